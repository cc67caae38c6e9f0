"""A GIF written a frame at a time, each holding only the pixels that changed."""

import struct
from typing import Any

import numpy as np

from rectreport.common.arrays import Ints

MOST_COLOURS, LONGEST_STAY = 255, 0xFFFF
CLOSE_ENOUGH, FEW_PIXELS = 10, 400
"""A colour on few pixels, as at a smoothed edge, may be replaced by one that is this near."""
KEEP_PIXELS = 1
FOR_EVER = b"!\xff\x0bNETSCAPE2.0\x03\x01\x00\x00\x00"


class Gif:
    """Pillow's own writer would hold every frame in memory until the last."""

    def __init__(self, rate: int) -> None:
        self._rate, self._frames = rate, 0
        self._chunks: list[bytes] = []
        self._before: Any = None

    def add(self, image: Any, frames: int) -> None:
        """`image` is in RGB, and stays for so many frames."""
        from PIL import GifImagePlugin, Image

        pixels = np.frombuffer(image.tobytes("raw", "RGBX"), "<u4").reshape(image.height, -1)
        if self._before is None:
            self._chunks += [b"GIF89a", struct.pack("<HHBBB", *image.size, 0x70, 0, 0), FOR_EVER]
            changed = np.ones(pixels.shape, dtype=bool)
        else:
            changed = pixels != self._before
            changed[0, 0] |= not changed.any()
        self._before = pixels
        rows, columns = (np.flatnonzero(changed.any(axis=axis)) for axis in (1, 0))
        window = np.s_[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
        palette, places = _palette(pixels[changed])
        indices = np.full(changed[window].shape, len(palette), dtype=np.uint8)
        indices[changed[window]] = places
        patch = Image.fromarray(indices)
        patch.putpalette([*palette.ravel().tolist(), 0, 0, 0])
        start, self._frames = self._frames, self._frames + frames
        hundredths = round(100 * self._frames / self._rate) - round(100 * start / self._rate)
        self._chunks += GifImagePlugin.getdata(
            patch,
            (int(columns[0]), int(rows[0])),
            duration=10 * min(hundredths, LONGEST_STAY),
            transparency=len(palette),
            disposal=KEEP_PIXELS,
            include_color_table=True,
        )

    def finish(self) -> bytes:
        return b"".join([*self._chunks, b";"])


def _palette(pixels: Any) -> tuple[Ints, Ints]:
    """Colours for these pixels, and each one's place among them.

    The colour that is missed most is added next. So fills are exact, and leave no trail where
    they meet the same fill from an earlier frame.
    """
    packed, places, counts = np.unique(pixels, return_inverse=True, return_counts=True)
    colours = packed.view(np.uint8).reshape(-1, 4)[:, :3].astype(np.int32)
    allowed = np.where(counts > FEW_PIXELS, 0, CLOSE_ENOUGH**2)
    errors, nearest = np.full(len(packed), 3 * 256**2), np.zeros(len(packed), dtype=int)
    red, green, blue = colours.T.copy()
    chosen: list[int] = []
    while len(chosen) < MOST_COLOURS and (missed := counts * errors * (errors > allowed)).any():
        k = int(missed.argmax())
        distances = (red - red[k]) ** 2 + (green - green[k]) ** 2 + (blue - blue[k]) ** 2
        nearest[distances < errors] = len(chosen)
        errors = np.minimum(errors, distances)
        chosen.append(k)
    return colours[chosen].astype(int), nearest[places]
