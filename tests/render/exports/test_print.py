"""Printed files, as poppler and MuPDF read them."""

import io
import re
import shutil
import subprocess
from itertools import combinations
from pathlib import Path
from xml.etree.ElementTree import fromstring

import numpy as np
import pytest
import resvg_py
import shapely
from PIL import Image, ImageFilter

import rectreport
from rectreport import InputError, render
from rectreport.cli import main
from rectreport.model.presentation import Annotation, Colouring, Font, Theme
from rectreport.render.exports import pdf
from rectreport.render.svg.printing import stripes_path
from tests.fonts.making import block_font
from tests.render.making import YEARS, cartogram, divided, rough, series, single

needs_readers = pytest.mark.skipif(
    not (shutil.which("mutool") and shutil.which("pdftoppm")),
    reason="poppler and MuPDF are not both installed",
)
SVG = "{http://www.w3.org/2000/svg}"
JAPANESE = ["北海道", "青森県", "東京都", "神奈川県", "京都府", "大阪府", "沖縄県"]
CONTRASTING = Colouring(category_colours={"Whig": "#10204a", "Tory": "#ffe9a0"})
CHANGING = Colouring(
    "category", category_rows=(tuple("aaabbbb"), tuple("bbabbaa"), tuple("aaaabbb")),
    mark_changes=True, totals="regions",
)  # fmt: skip
CROWDED_SCALE = Colouring(
    "column", numbers=tuple(range(7)), breaks=tuple(1e6 + k / 8 for k in range(9)), format="{:,.3f}"
)


def japanese():
    """In a font file of its own, whose widths all differ so that each character has a glyph."""
    widths = {
        ord(char): 960 + k for k, char in enumerate(dict.fromkeys("人口" + "".join(JAPANESE)))
    }
    widths |= {code: 480 + code for code in range(32, 127)}
    font = Font("Blocks", block_font(io.BytesIO(), "Blocks", widths).getvalue())
    look = {"fonts": (font,), "theme": Theme(font="Blocks"), "colour": CROWDED_SCALE}
    return cartogram(names=JAPANESE, title="人口", **look)


def tiled():
    seats = {"CA": 52, "NV": 4, "OR": 6, "UT": 4, "AZ": 9}
    graph = {"edges": [("CA", "NV"), ("CA", "OR"), ("NV", "OR"), ("NV", "UT"), ("UT", "AZ")]}
    return rectreport.plot(seats, graph=graph, tiles=1, layout={"exact": True})


DRAWINGS = {
    "rectangles": lambda: cartogram(
        colour=CHANGING, annotations=(Annotation("r0", "CO₂ #set <b> $x$"),), source="A census"
    ),
    "parts": lambda: cartogram(divided(), colour=CONTRASTING),
    "japanese": japanese,
    "tiles": tiled,
}


def run(*command):
    done = subprocess.run(list(map(str, command)), capture_output=True, check=True)
    assert b"rror" not in done.stderr, done.stderr
    return done.stdout


def written(folder, drawing, kind, width, panel=None):
    path = folder / f"picture.{kind}"
    path.write_bytes(render.picture_file(drawing, kind, panel, width))
    return path


def by_mupdf(path, width):
    return Image.open(
        io.BytesIO(
            run("mutool", "draw", "-q", "-w", width, "-h", 9999, "-F", "png", "-o", "-", path)
        )
    )


def worst_difference(first, second):
    """In blurred greys, as no two programs smooth edges alike."""
    first, second = (
        np.asarray(it.convert("L").resize(first.size).filter(ImageFilter.BoxBlur(7)), float)
        for it in (first, second)
    )
    return np.abs(first - second).max()


@needs_readers
@pytest.mark.parametrize(("width", "points"), [("85mm", 240.945), ("18 cm", 510.236)])
@pytest.mark.parametrize("name", DRAWINGS)
def test_a_pdf_is_fit_to_print(tmp_path, name, width, points):
    drawing = DRAWINGS[name]()
    path = written(tmp_path, drawing, "pdf", width)
    info = run("pdfinfo", path).decode()
    assert float(re.search(r"Page size: +([\d.]+)", info)[1]) == pytest.approx(points, abs=0.001)
    assert re.search(r"Pages: +1\n", info)
    fonts = run("pdffonts", path).decode().splitlines()[2:]
    assert fonts and all(line.split()[-5:-2] == ["yes"] * 3 for line in fonts)
    assert len(run("pdfimages", "-list", path).splitlines()) == 2

    page = fromstring(run("mutool", "draw", "-q", "-F", "stext", "-o", "-", path))
    assert min(float(font.get("size")) for font in page.iter("font")) >= 6
    across = [float(x) for char in page.iter("char") for x in char.get("quad").split()[::2]]
    assert min(across) >= 0 and max(across) <= points
    largest = drawing.project.geography.regions[0].name.split()[0]
    assert largest in "".join(char.get("c") for char in page.iter("char"))
    assert largest in "".join(run("pdftotext", "-raw", path, "-").decode().split())

    poppler = Image.open(
        io.BytesIO(run("pdftoppm", "-png", "-scale-to-x", 900, "-scale-to-y", -1, path))
    )
    assert worst_difference(poppler, by_mupdf(path, 900)) < 45


@needs_readers
def test_users_text_stays_text(tmp_path):
    path = written(tmp_path, DRAWINGS["rectangles"](), "pdf", "85mm")
    assert "CO₂#set<b>$x$" in "".join(run("pdftotext", "-raw", path, "-").decode().split())


@needs_readers
@pytest.mark.parametrize("name", ["rectangles", "parts"])
def test_mupdf_draws_the_svg_as_resvg_does(tmp_path, name):
    """That takes in halos, hatching and anchors."""
    path = written(tmp_path, DRAWINGS[name](), "svg", 1200, "people-2000")
    resvg = Image.open(io.BytesIO(bytes(resvg_py.svg_to_bytes(svg_string=path.read_text("utf-8")))))
    assert worst_difference(resvg, by_mupdf(path, 1200)) < 45


def test_a_halo_is_a_copy_behind_its_label():
    svg = render.picture_file(DRAWINGS["parts"](), "svg", "people-2000", None).decode()
    (group,) = (it for it in fromstring(svg).iter() if it.get("id", "").endswith("-labels"))
    halos, labels = group[: len(group) // 2], group[len(group) // 2 :]
    assert "paint-order" not in svg and len(halos) > 3
    for halo, label in zip(halos, labels, strict=True):
        assert list(halo.itertext()) == list(label.itertext())
        assert halo.get("stroke") == halo.get("fill") != label.get("fill")
        assert label.get("stroke") is None


@pytest.mark.parametrize("width", [None, "85mm", "180mm"])
def test_small_multiples_share_their_key_and_labels(width):
    random = np.random.default_rng(0)
    years = {year: YEARS["1990"] * random.uniform(0.6, 1.6, 7).round(1) for year in YEARS}
    root = fromstring(
        render.picture_file(cartogram(series(years), colour=CHANGING), "svg", None, width)
    )
    texts = ["".join(it.itertext()) for it in root.iter(f"{SVG}text")]
    assert (sum(it.startswith("= ") for it in texts), texts.count("a"), texts.count("People")) == (
        1,
        1,
        1,
    )
    first, *others = (
        [(re.sub(r"[\d.]+[KM]", "#", "".join(it.itertext())), it.get("font-size")) for it in group]
        for group in root.iter()
        if group.get("id", "").endswith("-labels")
    )
    assert len(first) > 3 and others == [first, first]


def test_different_measures_keep_their_own_keys():
    panels = [single(name, values) for name, values in zip("ab", YEARS.values(), strict=False)]
    assert render.picture_file(cartogram(panels), "svg", None, "180mm").count(b">= ") == 2


def test_japanese_names_are_written_downwards_not_turned():
    boxes = [(k, 0, k + 1, 9) for k in range(14)]
    thin = cartogram([single("v", [1] * 14)], names=JAPANESE * 2, boxes=boxes)
    root = fromstring(render.picture_file(thin, "svg", None, "60mm"))
    label = next(it for it in root.iter(f"{SVG}text") if "".join(it.itertext()) == JAPANESE[0])
    downs = [float(span.get("y")) for span in label]
    assert label.get("transform") is None and len({span.get("x") for span in label}) == 1
    assert len(downs) == 3 and downs == sorted(set(downs))


def rings_of(path):
    """The corners of a path that is written in steps."""
    rings = [np.zeros((1, 2))]
    for ring in path.split("z")[:-1]:
        level = re.sub(r"h([-\d.]+)", r"l\1 0", ring).replace("v", "l0 ")
        steps = np.array(re.findall(r"-?[\d.]+", level), float).reshape(-1, 2)
        rings.append(rings[-1][0] + steps.cumsum(axis=0))
    return rings[1:]


@pytest.mark.parametrize("count", [2, 4, 7, 12])
def test_in_greyscale_any_two_categories_differ_in_lightness_or_stripes(count):
    colour = Colouring("category", categories=tuple(f"kind {k % count}" for k in range(12)))
    grey = rough(12, 1, 2, 0, colour=colour, theme=Theme(mode="greyscale"), labels="none")
    image = Image.open(io.BytesIO(render.picture_file(grey, "png", None, "180mm"))).convert("RGB")
    assert np.ptp(np.asarray(image), axis=2).max() == 0
    root = fromstring(render.picture_file(grey, "svg", None, "180mm"))
    (regions,) = (it for it in root.iter() if it.get("id", "").endswith("-regions"))
    looks = set()
    for shape, after in zip(regions, [*regions[1:], regions[0]], strict=True):
        if shape.get("id"):
            rings = rings_of(after.get("d", ""))
            steps = np.diff(rings[len(rings) // 2] if rings else np.zeros((0, 2)), axis=0)
            slope = max(steps.tolist(), key=lambda it: np.hypot(*it), default=None)
            looks.add((int(shape.get("fill")[1:3], 16), slope and abs(slope[1]) > 0.1))
    assert len(looks) == count
    assert all(a[1] != b[1] or abs(a[0] - b[0]) > 30 for a, b in combinations(looks, 2))


def test_too_many_categories_for_greys_are_refused():
    colour = Colouring("category", categories=tuple(map(str, range(13))))
    with pytest.raises(InputError, match="there are 13"):
        render.check_presentation(
            rough(13, 1, 2, 0, colour=colour, theme=Theme(mode="greyscale")).project
        )


def test_stripes_cover_their_share_of_a_shape_and_miss_its_hole():
    shape = shapely.box(0, 0, 90, 60).difference(shapely.box(30, 20, 50, 40))
    path = stripes_path({"d": "M0 0H90V60H0ZM30 20v20h20v-20z"}, 45, 2, 0.5)
    stripes = shapely.union_all([shapely.Polygon(ring) for ring in rings_of(path)])
    assert stripes.area == pytest.approx(shape.area / 4, rel=0.02)
    assert shape.buffer(0.01).contains(stripes)


def test_the_command_gives_every_picture_the_printed_width(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("p.yaml").write_text(
        "{graph: {edges: [[a, b]]}, datasets: [{id: v, values: {a: 1, b: 3}}]}"
    )
    assert main(["build", "p.yaml", "-q", "--export", "pdf,png", "--size", "3.5in"]) == 0
    for stem in ("report/multiples", "report/panels/v"):
        assert re.search(rb"/MediaBox ?\[0 0 252 ", Path(f"{stem}.pdf").read_bytes())
        assert fromstring(Path(f"{stem}.svg").read_bytes()).get("width") == "3.5in"
        with Image.open(f"{stem}.png") as image:
            assert (image.width, round(image.info["dpi"][0])) == (1050, 300)


@pytest.mark.parametrize(
    ("exports", "size", "said"),
    [(["pdf"], "800x600", "no pixels"), (["gif"], "85mm", "no printed"), (["pdf"], "8mm", "40mm")],
)
def test_a_size_that_does_not_suit_is_refused(exports, size, said):
    with pytest.raises(InputError, match=said):
        render.check_presentation(cartogram().project, exports=exports, size=size)


@pytest.mark.parametrize(
    ("width", "said"), [(850, "no pixels"), (85, "'85mm'"), ("wide", "'85mm'")]
)
def test_a_width_needs_its_unit(width, said):
    with pytest.raises(InputError, match=said):
        render.picture_file(cartogram(), "pdf", None, width)


def test_a_character_that_no_font_has_is_named():
    with pytest.raises(InputError, match="no installed font has \U00013000"):
        render.picture_file(cartogram(title="\U00013000"), "pdf", None, None)


def test_a_missing_extra_comes_with_its_command(monkeypatch):
    monkeypatch.setattr(pdf, "find_spec", lambda _: None)
    with pytest.raises(InputError, match=r"pip install .*typst"):
        render.picture_file(cartogram(), "pdf", None, None)
