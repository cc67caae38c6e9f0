import io
import json
import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image

from rectreport.errors import InputError
from rectreport.model.presentation import Step, Theme
from rectreport.render import check_presentation, report_files
from rectreport.render.exports import film, painting
from rectreport.render.sizes import Paper
from tests.render.making import YEARS, cartogram, series, single

TWO = series({year: YEARS[year] for year in ("1990", "2000")})


@pytest.fixture
def few_frames(monkeypatch):
    monkeypatch.setattr(film, "RATE", 2)


@pytest.mark.parametrize("font", [None, "A Font That Nobody Has"])
def test_a_png_has_its_fills_and_its_text(font):
    made = cartogram([single("one", YEARS["1990"])], theme=Theme(font=font, palette=("#88ccee",)))
    files = report_files(made, exports=["png"])
    pixels = np.array(Image.open(io.BytesIO(files["panels/one.png"])).convert("RGB"))
    assert "multiples.png" in files and pixels.shape[1] == 2 * 960
    assert (pixels == (0x88, 0xCC, 0xEE)).all(axis=2).mean() > 0.4
    assert (pixels[:130].max(axis=2) < 60).sum() > 1000


def test_a_gif_loops_for_as_long_as_the_morph(few_frames):
    files = report_files(cartogram(TWO), exports=["gif"], size=(401, 300))
    gif = Image.open(io.BytesIO(files["morph.gif"]))
    durations = [gif.seek(frame) or gif.info["duration"] for frame in range(gif.n_frames)]
    assert gif.size == (401, 300) and gif.info["loop"] == 0 and durations == [2000, 500, 500] * 2


@pytest.mark.skipif(not shutil.which("ffprobe"), reason="ffmpeg is not installed")
def test_an_mp4_is_a_video_that_phones_play(few_frames, tmp_path):
    files = report_files(cartogram(TWO), exports=["mp4"], size="540x960")
    (tmp_path / "a.mp4").write_bytes(files["morph.mp4"])
    command = ["ffprobe", "-v", "error", "-show_streams", "-of", "json", tmp_path / "a.mp4"]
    stream = json.loads(subprocess.check_output(command))["streams"][0]
    assert (stream["width"], stream["height"]) == (540, 960)
    tags = ("color_space", "color_primaries", "color_transfer", "color_range")
    assert [stream.get(tag) for tag in tags] == ["bt709", "bt709", "iec61966-2-1", "tv"]
    assert (stream["codec_name"], stream["pix_fmt"], stream["nb_frames"]) == (
        "h264",
        "yuv420p",
        "12",
    )


@pytest.mark.skipif(not shutil.which("ffmpeg"), reason="ffmpeg is not installed")
@pytest.mark.parametrize("player", ["bt709", "auto"])
def test_an_mp4_keeps_house_colours_in_a_player_that_assumes_or_reads_its_standard(
    few_frames, tmp_path, player
):
    made = cartogram(TWO, theme=Theme(palette=("#20b040",)))
    (tmp_path / "a.mp4").write_bytes(
        report_files(made, exports=["mp4"], size="400x400")["morph.mp4"]
    )
    decoding = f"scale=in_color_matrix={player}:flags=accurate_rnd+full_chroma_int"
    command = ["ffmpeg", "-v", "error", "-i", "a.mp4", "-vf", decoding, "-frames:v", "1", "a.png"]
    subprocess.run(command, cwd=tmp_path, check=True)
    pixels = np.array(Image.open(tmp_path / "a.png").convert("RGB")).astype(int)
    assert (abs(pixels - (0x20, 0xB0, 0x40)) <= 3).all(axis=2).mean() > 0.15


def test_what_is_not_installed_is_named(monkeypatch):
    project = cartogram().project
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match="--export mp4: ffmpeg is not on PATH"):
        check_presentation(project, exports=["mp4"])
    monkeypatch.setattr(painting, "_draws_text", lambda font: False)
    with pytest.raises(InputError, match="no font"):
        check_presentation(project, exports=["png"])
    monkeypatch.setattr(painting, "find_spec", lambda name: None)
    with pytest.raises(InputError, match="pip install resvg-py pillow"):
        check_presentation(project, exports=["png"])


@pytest.mark.parametrize(("kind", "message"), [("gif", "two panels or more"), ("pgn", "'png'")])
def test_an_export_that_cannot_be_made_is_refused(kind, message):
    with pytest.raises(InputError, match=message):
        check_presentation(cartogram(TWO[:1]).project, exports=[kind])


def test_what_would_be_too_large_is_refused_before_anything_is_drawn():
    with pytest.raises(InputError, match="--size: a PNG can be printed at most 1000mm wide"):
        check_presentation(cartogram().project, exports=["png"], size="120cm")
    story = (Step("A long look.", "people-1990", False, seconds=600),) * 7
    with pytest.raises(InputError, match="would last 71 minutes, and the limit is 60"):
        check_presentation(cartogram(story=story).project, exports=["gif"])
    tall = '<svg width="1000" height="1300">'
    width, height = painting.size_of(tall, painting.zoom_for(tall, Paper(1000, "mm")))
    assert width * height < Image.MAX_IMAGE_PIXELS
