"""Pictures of an exact size, and in a font that travels with them."""

import io
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from rectreport.errors import InputError
from rectreport.model.presentation import Font, Theme
from rectreport.render import check_presentation, report_files
from rectreport.render.exports.painting import Painter
from rectreport.render.scene.scene import build_scene
from rectreport.render.sizes import Canvas
from rectreport.render.svg.sheets import multiples_svg, panel_svg, panel_svgs
from tests.fonts.making import block_font
from tests.render import seeing
from tests.render.making import YEARS, cartogram, series, single

HOUSE = Path(__file__).parents[3] / "site_src/examples/house-style"
KARLA = {
    "theme": Theme(font="House"),
    "fonts": tuple(
        Font("House", (HOUSE / f"Karla-{name}.otf").read_bytes(), (weight, weight))
        for name, weight in (("Regular", 400), ("Bold", 700))
    ),
}
LONG = "A line of words that runs on past the edge of a picture. " * 3


def image(png):
    return Image.open(io.BytesIO(png))


def title_ink(**presentation):
    """The dark pixels of the title's line."""
    with Painter(build_scene(cartogram([single("one", YEARS["1990"])], **presentation))) as painter:
        png = painter.png(multiples_svg(painter.scene))
    return np.array(image(png).convert("L"))[20:62] < 128


def test_every_png_has_the_size_that_was_asked_for():
    files = report_files(cartogram(), exports=["png"], size="433x771")
    assert [image(files[name]).size for name in files if name.endswith("png")] == [(433, 771)] * 4


def test_without_a_size_the_panels_of_a_series_are_still_alike():
    assert (
        len({svg.partition("viewBox")[2][:20] for _, svg in panel_svgs(build_scene(cartogram()))})
        == 1
    )


@pytest.mark.parametrize("size", [(1080, 1080), (1080, 1920), (1200, 630), (3000, 300), (100, 100)])
def test_all_the_words_fit_and_the_layout_is_only_scaled(visit, tmp_path, size):
    scene = build_scene(cartogram(description=LONG, notes=LONG, source="The office"))
    for name, svg in (
        ("one", panel_svg(scene, scene.views[2], Canvas(*size))),
        ("all", multiples_svg(scene, Canvas(*size))),
    ):
        (tmp_path / f"{name}.svg").write_text(svg, "utf-8")
        page = visit(tmp_path / f"{name}.svg")
        rects = seeing.on_screen(page, "[id$=regions] rect")
        texts = seeing.on_screen(page, "#title text, #source text, [id$=caption] text")
        drawn = np.vstack([rects, texts])
        assert (drawn >= 0).all() and (drawn[:, 2:] <= size).all()
        assert not seeing.overlapping(texts, rects).any()
        last, land = seeing.boxes(page, "[id$=regions] rect")[-7:], scene.views[2].rooms
        assert last / last.max() == pytest.approx(land / land.max(), abs=1e-3)


@pytest.mark.parametrize(
    ("exports", "size", "message"),
    [
        (["png"], "1080", "like 1080x1080"),
        (["png"], (0, 500), "from 100"),
        ([], "500x500", "--export"),
    ],
)
def test_a_size_that_cannot_be_used_is_refused(exports, size, message):
    with pytest.raises(InputError, match=f"--size: .*{message}"):
        check_presentation(cartogram().project, exports=exports, size=size)


def test_a_shared_link_has_a_picture():
    files = report_files(cartogram(preview=True, url="https://example.org/a/index.html"))
    assert image(files["preview.png"]).size == (1200, 630)
    assert b'og:image" content="https://example.org/a/preview.png"' in files["index.html"]


@pytest.mark.parametrize("name", ["embed/multiples.html", "multiples.svg"])
def test_a_carried_font_loads_and_is_the_one_that_was_measured(visit, built, name):
    made = cartogram(series(), title="Wide Words", **KARLA)
    page = visit(built(made) / name)
    width = page.evaluate(
        """async () => {
            await document.fonts.load("bold 100px House");
            const context = new OffscreenCanvas(1, 1).getContext("2d");
            context.font = "bold 100px House, monospace";
            return context.measureText("Île d'Ouest").width / 100;
        }"""
    )
    assert width == pytest.approx(
        build_scene(made).style.look.ruler.width("Île d'Ouest", True), rel=0.03
    )


def test_exports_use_it_and_an_absent_glyph_changes_nothing_else():
    plain = title_ink(title="Mapping CO", **KARLA)
    end = np.flatnonzero(plain.any(axis=0))[-1]
    assert (title_ink(title="Mapping CO")[:, :end] != plain[:, :end]).mean() > 0.05
    for absent in "₂ₓ★Ж":
        ink = title_ink(title=f"Mapping CO{absent}", **KARLA)
        assert (ink[:, :end] != plain[:, :end]).mean() < 0.002 and ink[:, end + 2 :].sum() > 15


def split_by_range(*ranges):
    """Karla for each of these ranges of characters, as a font service splits a family."""
    return tuple(replace(font, ranges=(each,)) for each in ranges for font in KARLA["fonts"])


@pytest.mark.parametrize("order", [1, -1])
def test_a_family_that_is_split_over_files_is_drawn_and_measured_as_a_whole(order):
    split = KARLA | {"fonts": split_by_range(*[(0, 0x7F), (0x100, 0x17F)][::order])}
    whole, parts = (title_ink(title="Čech", **fonts) for fonts in (KARLA, split))
    assert (whole != parts).sum() < 0.1 * whole.sum()
    rulers = [build_scene(cartogram(**fonts)).style.look.ruler for fonts in (KARLA, split)]
    assert rulers[0].width("Čech", True) == rulers[1].width("Čech", True)


@pytest.mark.parametrize("family", ["House", "Second"])
def test_another_carried_file_draws_what_the_first_is_not_for(visit, built, tmp_path, family):
    path = block_font(tmp_path / "blocks.ttf", "Blocks", dict.fromkeys(range(0x21, 0x7F), 2000))
    blocks = Font(family, path.read_bytes(), (700, 700), ranges=((0x30, 0x39),))
    fonts = (*split_by_range((0, 0x2F), (0x3A, 0xFF)), blocks)
    given = {"theme": Theme(font="House, Second"), "fonts": fonts}
    letters, mixed = (title_ink(title=title, **given) for title in ("ab", "ab1"))
    assert (letters != title_ink(title="ab", **KARLA)).sum() < 0.1 * letters.sum()
    assert mixed.sum() > 3 * letters.sum()
    made = cartogram(**given)
    width = visit(built(made) / "embed/multiples.html").evaluate(
        """async () => {
            const context = new OffscreenCanvas(1, 1).getContext("2d");
            await document.fonts.load(context.font = "bold 100px House, Second", "ab1");
            return context.measureText("ab1").width / 100;
        }"""
    )
    assert width == pytest.approx(build_scene(made).style.look.ruler.width("ab1", True), rel=0.03)


def test_a_file_for_characters_that_are_never_shown_is_left_out():
    made = cartogram(**KARLA | {"fonts": split_by_range((0, 0xFF), (0x1E00, 0x1EFF))})
    assert report_files(made)["multiples.svg"].count(b"@font-face") == 2
