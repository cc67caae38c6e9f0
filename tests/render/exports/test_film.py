import io
import shutil
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image, ImageSequence

from rectreport.common import feedback
from rectreport.common.feedback import Console, Feedback
from rectreport.errors import InputError
from rectreport.model.presentation import Annotation
from rectreport.render import check_presentation
from rectreport.render.animation.moves import solve_moves
from rectreport.render.exports import paint_process, workers
from rectreport.render.exports.film import Gif, Shot, film_files
from rectreport.render.exports.morph_film import morph_shots
from rectreport.render.exports.painting import Painter, with_quick_hatching
from rectreport.render.scene.scene import build_scene
from rectreport.render.sizes import Canvas
from rectreport.render.svg.elements import Element, document
from rectreport.render.svg.marks import hatching
from tests.render.making import cartogram, series
from tests.render.truemap.shaping import mapped

needs_ffmpeg = pytest.mark.skipif(not shutil.which("ffmpeg"), reason="ffmpeg is not installed")
posix = pytest.mark.skipif(sys.platform == "win32", reason="the stand-in is a shell script")
RED, GREEN, BLUE = (201, 66, 58), (32, 176, 64), (47, 107, 179)


@pytest.fixture(scope="module")
def painter():
    with Painter(build_scene(cartogram())) as made:
        yield made


def card(colour, frames=1):
    rect = Element("rect", width=120, height=100, fill=f"rgb{colour}")
    return Shot(lambda: document(120, 100, [rect]), frames)


def film(painter, shots, kinds, canvas=Canvas(120, 100), told=None):  # noqa: B008
    return film_files(painter, shots, kinds, "film", canvas, told or Feedback())


def frames_of(gif):
    frames = ImageSequence.Iterator(Image.open(io.BytesIO(gif)))
    return [(np.array(frame.convert("RGB")), frame.info["duration"]) for frame in frames]


@needs_ffmpeg
@pytest.mark.parametrize("cores", [1, 3])
def test_each_distinct_picture_is_painted_once_for_both_and_keeps_its_place(
    painter, monkeypatch, cores
):
    painted, png = [], workers.Workers.png
    monkeypatch.setattr(workers, "_cores", lambda: cores)
    monkeypatch.setattr(
        workers.Workers, "png", lambda self, svg: painted.append(svg) or png(self, svg)
    )
    greys = [(level,) * 3 for level in range(0, 250, 40)]
    shots = [card(RED, 3), card(RED), card(GREEN), *map(card, greys), card(RED, 2), card(BLUE)]
    files = film(painter, shots, ["gif", "mp4"])
    assert len(painted) == 3 + len(greys)
    wanted = [(RED, 4), (GREEN, 1), *((grey, 1) for grey in greys), (RED, 2), (BLUE, 1)]
    seen = [(tuple(pixels[50, 60]), stay / 40) for pixels, stay in frames_of(files["film.gif"])]
    assert seen == wanted
    command = ["ffmpeg", "-v", "error", "-i", "-", "-f", "rawvideo", "-pix_fmt", "rgb24", "-"]
    raw = subprocess.run(command, input=files["film.mp4"], capture_output=True, check=True).stdout
    video = np.frombuffer(raw, np.uint8).reshape(-1, 100, 120, 3)[:, 50, 60].astype(int)
    assert abs(video - [colour for colour, stay in wanted for _ in range(stay)]).max() <= 4


@needs_ffmpeg
def test_with_no_size_the_gif_is_smaller_than_the_video_that_it_shares_frames_with(painter):
    files = film(painter, [card(RED), card(BLUE)], ["gif", "mp4"], None)
    assert frames_of(files["film.gif"])[0][0].shape == (100, 120, 3)
    command = ["ffprobe", "-v", "error", "-show_entries", "stream=width,height", "-of", "csv", "-"]
    assert b"180,150" in subprocess.check_output(command, input=files["film.mp4"])


@pytest.mark.parametrize("canvas", [Canvas(301, 451), Canvas(480, 270)])
def test_painting_only_the_rows_that_move_gives_the_same_film(monkeypatch, canvas):
    monkeypatch.setattr("rectreport.render.exports.film.RATE", 4)
    note = Annotation("r0", "A remark above the land", leader=True)
    with Painter(build_scene(mapped(series()[:2], annotations=(note,)))) as painter:
        shots = morph_shots(painter.scene, solve_moves(painter.scene.views), canvas)
        whole = [shot._replace(rows=None) for shot in shots]
        films = [frames_of(film(painter, it, ["gif"], canvas)["film.gif"]) for it in (shots, whole)]
    assert sum(bool(shot.rows) for shot in shots) > len(shots) / 3
    for (quick, stay), (slow, its_stay) in zip(*films, strict=True):
        assert stay == its_stay and (abs(quick.astype(int) - slow) > 30).mean() < 1e-4


def test_workers_paint_in_processes_that_end_with_them(monkeypatch):
    monkeypatch.setattr(workers, "_cores", lambda: 2)
    svgs = [card(colour).draw() for colour in (RED, GREEN, BLUE)]
    wanted = [paint_process.paint(svg, []) for svg in svgs]
    monkeypatch.setattr(paint_process, "paint", None)
    with workers.Workers([], 100) as pool:
        assert list(pool.map(pool.png, svgs)) == wanted
    assert pool._processes and all(it.poll() is not None for it in pool._processes.values())


@pytest.mark.parametrize("python", ["", "/no/such/python", shutil.which("false")])
def test_frames_are_painted_though_no_process_can_be_started(painter, monkeypatch, python):
    monkeypatch.setattr(workers, "_cores", lambda: 2)
    monkeypatch.setattr(sys, "executable", python)
    assert len(frames_of(film(painter, [card(RED), card(BLUE)], ["gif"])["film.gif"])) == 2


@pytest.mark.parametrize("seed", range(3))
def test_a_gif_has_fills_exactly_and_edges_nearly(seed):
    random, gif, wanted = np.random.default_rng(seed), Gif(25), []
    pixels, fills = np.full((200, 240, 3), 255, np.uint8), random.integers(0, 250, (4, 3))
    for step in range(12):
        x, y = random.integers(0, 150, 2)
        # The fills come in pairs that are hard to tell apart, and one frame changes nothing.
        if step != 5:
            pixels[y : y + 50, x : x + 50] = fills[step % 4]
            pixels[y : y + 50, x + 25 : x + 50] += 2
            pixels[y, x : x + 50] = np.linspace(fills[step % 4], 255, 50)
        gif.add(Image.fromarray(pixels), 1)
        wanted.append(pixels.astype(int))
    for (seen, _), truth in zip(frames_of(gif.finish()), wanted, strict=True):
        errors = abs(seen - truth).max(axis=2)
        assert errors.max() <= 10 and (errors > 0).mean() < 0.05
        assert errors[-1, -1] == 0


def test_quick_hatching_looks_like_the_pattern():
    rects = [Element("rect", width=90, height=90, fill=fill) for fill in ("#fff", "url(#hatching)")]
    svg = document(90, 90, [hatching("hatching", 13), *rects])
    assert "pattern" not in with_quick_hatching(svg)
    slow, quick = (
        np.array(Image.open(io.BytesIO(paint_process.paint(each, []))).convert("L")).ravel()
        for each in (svg, with_quick_hatching(svg))
    )
    assert abs(slow.mean() - quick.mean()) < 3 and np.corrcoef(slow, quick)[0, 1] > 0.8


def test_progress_gives_the_time_left(monkeypatch):
    clock = iter([0, 50, 100, 150, 200])
    monkeypatch.setattr(feedback.time, "monotonic", lambda: next(clock))
    stream = io.StringIO()
    with Console(stream=stream).task("Drawing") as progress:
        for done in (0.25, 0.5, 0.75, 1):
            progress(done)
    monkeypatch.undo()
    ends = ["25%, 2 min left", "50%, 2 min left", "75%, 50 s left", "100%"]
    assert stream.getvalue().splitlines() == [f"Drawing: {end}" for end in ends]


def stand_in(tmp_path, monkeypatch, script):
    (tmp_path / "ffmpeg").write_text(f"#!/bin/sh\n{script}\n")
    (tmp_path / "ffmpeg").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))


@posix
def test_an_ffmpeg_without_the_encoder_is_refused_before_any_work(tmp_path, monkeypatch):
    stand_in(tmp_path, monkeypatch, "echo ' V....D libx264rgb  RGB'; echo ' V..... mpeg4  MPEG-4'")
    with pytest.raises(InputError, match=r"--export mp4: .*lacks the H\.264 encoder libx264"):
        check_presentation(cartogram().project, exports=["mp4"])


@posix
@pytest.mark.parametrize("frames", [1, 50])
def test_an_ffmpeg_that_fails_is_quoted(painter, tmp_path, monkeypatch, frames):
    stand_in(tmp_path, monkeypatch, "echo 'No space left' >&2; exit 1")
    with pytest.raises(InputError, match="--export mp4: ffmpeg failed: No space left"):
        film(painter, [card(RED, frames)], ["mp4"])
