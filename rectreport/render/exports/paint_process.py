"""A process that paints each SVG that it is sent. It is run as a script, and imports only resvg.

Its arguments are the folder that holds resvg-py, and then font files.
"""

import sys
from typing import IO

HEAD = 8


def send(stream: IO[bytes], message: bytes) -> None:
    stream.write(len(message).to_bytes(HEAD) + message)
    stream.flush()


def receive(stream: IO[bytes]) -> bytes:
    """Nothing, if the other end has gone."""
    length = int.from_bytes(stream.read(HEAD))
    message = stream.read(length)
    return message if len(message) == length else b""


def paint(svg: str, fonts: list[str]) -> bytes:
    import resvg_py

    return bytes(resvg_py.svg_to_bytes(svg_string=svg, font_files=fonts))


def main(folder: str, *fonts: str) -> None:
    sys.path.append(folder)
    while svg := receive(sys.stdin.buffer):
        send(sys.stdout.buffer, paint(svg.decode(), list(fonts)))


if __name__ == "__main__":
    main(*sys.argv[1:])
