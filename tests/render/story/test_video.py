"""A story as a captioned GIF and MP4."""

import io
import json
import shutil
import subprocess
from dataclasses import replace
from xml.etree.ElementTree import fromstring

import numpy as np
import pytest
from PIL import Image, ImageSequence

from rectreport.model.presentation import Step
from rectreport.render import report_files
from rectreport.render.exports.film import RATE
from rectreport.render.exports.story_film import story_shots
from rectreport.render.scene.scene import build_scene
from rectreport.render.sizes import Canvas
from tests.render import seeing
from tests.render.making import YEARS, series
from tests.render.story.telling import FROM_THE_MAP, STEPS, told


def group(svg, name):
    return fromstring(svg).find(f".//*[@id='frame-{name}']")


def words(svg, name):
    return " ".join(group(svg, name).itertext())


def rests(made, canvas=None):
    shots = story_shots(build_scene(made), canvas)
    return [(shot.draw(), shot.frames / RATE) for shot in shots if shot.frames > 1]


def test_it_rests_on_each_step_with_its_text_and_its_panel():
    found = rests(told())
    said = [
        "It began small.",
        "Then the east grew.",
        "The middle was all but empty.",
        "That is all.",
    ]
    assert [words(svg, "text") for svg, _ in found] == said
    for (svg, _), step in zip(found, STEPS, strict=True):
        rects = sorted(group(svg, "regions"), key=lambda rect: rect.get("id"))
        sizes = np.array([float(it.get("width")) * float(it.get("height")) for it in rects])
        values = np.array(YEARS[step.panel[-4:]])
        assert sizes / sizes.sum() == pytest.approx(values / values.sum(), rel=2e-3)
        assert ("=" in words(svg, "caption")) == (not step.zoom), "a close-up's key would be wrong"
    assert "Only 40,000" in words(found[2][0], "notes")


def test_no_frame_that_has_outlines_shows_a_key_or_a_value():
    shots = story_shots(build_scene(told(FROM_THE_MAP)), None)
    frames = [shot.draw() for k, shot in enumerate(shots) if shot.frames > 1 or k % 10 == 0]
    exact = [svg for svg in frames if group(svg, "lands") is None]
    assert [words(svg, "text") for svg in exact] == ["The people."] and len(set(frames)) > 10
    for svg in frames:
        assert ("=" in words(svg, "caption")) == ("1.9M" in words(svg, "labels")) == (svg in exact)


def test_a_step_stays_long_enough_to_read_unless_it_says_how_long():
    texts = ("Short.", "word " * 40, "字" * 40, "word " * 40)
    steps = [Step(text, "people-1990") for text in texts]
    steps[-1] = replace(steps[-1], seconds=2)
    short, long, chinese, given = (seconds for _, seconds in rests(told(steps)))
    assert 2 <= short < 4 and 10 < long < 20 and 6 < chinese < long and given == 2


@pytest.mark.parametrize("canvas", [Canvas(1080, 1920), Canvas(1280, 720), Canvas(400, 400)])
def test_long_text_fits_any_size_clear_of_the_picture(visit, tmp_path, canvas):
    steps = [STEPS[0], Step("A long sentence <b>that</b> goes on & on. " * 8, "people-2000")]
    (path := tmp_path / "frame.svg").write_text(rests(told(steps), canvas)[1][0], "utf-8")
    page = visit(path)
    lines = seeing.on_screen(page, "#frame-text text")
    assert (lines[:, :2] >= 0).all() and (lines[:, 2:] <= canvas).all()
    assert not seeing.overlapping(lines, seeing.on_screen(page, "#map, #title")).any()
    assert "<b>that</b>" in page.locator("#frame-text").text_content()


@pytest.mark.skipif(not shutil.which("ffprobe"), reason="ffmpeg is not installed")
def test_one_panel_is_enough_for_a_vertical_video_and_a_gif(tmp_path):
    first = Step("One.", "people-1990", seconds=1)
    steps = [first, replace(first, text="Two.", seconds=2)]
    files = report_files(told(steps, series()[:1]), exports=["gif", "mp4"], size="180x320")
    gif = Image.open(io.BytesIO(files["story.gif"]))
    assert gif.size == (180, 320)
    assert [frame.info["duration"] for frame in ImageSequence.Iterator(gif)] == [1000, 2000]
    (video := tmp_path / "story.mp4").write_bytes(files["story.mp4"])
    probe = ["ffprobe", "-v", "error", "-show_streams", "-of", "json", str(video)]
    (stream,) = json.loads(subprocess.check_output(probe))["streams"]
    assert (stream["codec_name"], stream["width"], stream["height"]) == ("h264", 180, 320)
    assert float(stream["duration"]) == pytest.approx(3, abs=0.05)
