"""Fonts from the theme and from a style sheet: each is carried and used, or a message says why."""

import shutil
from pathlib import Path

import pytest

import rectreport

HOUSE = Path(__file__).parents[3] / "site_src/examples/house-style"
FACE = "@font-face { font-family: 'My Sans'; src: url(Karla-Regular.otf) }"
USE = "body { font-family: My Sans, serif }"


@pytest.fixture
def styled(tmp_path):
    shutil.copytree(HOUSE, tmp_path / "house")

    def styled(css, **settings):
        (tmp_path / "house/a.css").write_text(css)
        graph, values = {"edges": [["a", "b"]]}, {"v": {"a": 1, "b": 2}}
        css = str(tmp_path / "house/a.css")
        return rectreport.make_project(None, values, graph=graph, css=css, **settings)

    return styled


def test_a_file_in_the_theme_gives_way_to_its_family(styled):
    found = styled("", theme={"font": f"{HOUSE / 'Karla-Bold.otf'}, serif"}).presentation
    [font] = found.fonts
    assert (found.theme.font, font.weights) == ("Karla, serif", (700, 700))


def test_a_local_file_is_carried_and_a_remote_one_is_left_to_the_browser(styled):
    found = styled(
        "@font-face { font-family: 'My Sans'; font-weight: bold; unicode-range: U+0-7F, u+4??;\n"
        "  src: local(X), url(gone.woff2), url('Karla-Regular.otf?v=2') format('opentype') }\n"
        "@font-face { font-family: Far; src: url(https://example.org/far.woff2) }\n"
        ".rr { --rr-heading-font: My Sans, serif }"
    ).presentation
    [font] = found.fonts
    assert (font.family, font.weights) == ("My Sans", (700, 700))
    assert font.ranges == ((0, 0x7F), (0x400, 0x4FF))
    assert found.theme.heading_font == "My Sans, serif"
    assert "far.woff2" in found.css_head and "Karla" not in found.css + found.css_head


@pytest.mark.parametrize(
    "css",
    [
        FACE + USE,
        f"@layer fonts {{ {FACE} }} @layer base {{ @layer text {{ {USE} }} }}",
        f"@supports (display: grid) {{ @media screen {{ {FACE + USE} }} }}",
        FACE + USE + "@media print { body { font-family: Other } }",
        FACE + "body { font: italic 700 1rem/1.4 'My Sans', serif !important }",
        FACE + "html > body { font: large My Sans, serif }",
        FACE + "body { font: clamp(1rem, 2vw, 2rem) / normal My Sans, serif }",
        FACE + 'BODY { FONT-FAMILY: "MY SANS", serif }',
        FACE + "body { font: 1em var(--Brand) } :root { --Brand: 'my sans', serif }",
        "@import 'parts/b.css' layer(fonts);" + USE,
    ],
)
def test_the_font_of_the_page_is_found_however_it_is_set(styled, tmp_path, css):
    (tmp_path / "house/parts").mkdir()
    (tmp_path / "house/parts/b.css").write_text(
        "@import url(../a.css);" + FACE.replace("Karla", "../Karla")
    )
    project = styled(css)
    found = project.presentation
    assert [font.family for font in found.fonts] == ["My Sans"]
    assert (found.theme.font, project.warnings) == ("My Sans, serif", ())
    assert "Karla" not in found.css and "body" in found.css.lower()


def test_a_family_has_one_spelling(styled):
    bold = "@font-face { font-family: MY SANS; src: url(Karla-Bold.otf) }"
    found = styled(FACE + bold, theme={"font": "my sans"}).presentation
    assert [found.theme.font, *(font.family for font in found.fonts)] == ["My Sans"] * 3


def test_a_remote_sheet_comes_first_in_the_page_where_a_browser_heeds_it(styled):
    rule = '@import url("https://example.org/fonts.css");'
    project = styled(rule + "body { font-family: Far }")
    assert project.presentation.theme.font == "Far"
    assert f"<style>{rule}" in rectreport.realise(project).html()


@pytest.mark.parametrize(
    ("css", "words"),
    [
        ("@import 'gone.css';", "line 1: @import: there is no file"),
        ("\n@font-face { font-family: A; src: url(a.eot) }", "line 2: @font-face: a.eot cannot"),
    ],
)
def test_a_file_that_cannot_be_carried_is_named(styled, css, words):
    [warning] = styled(css).warnings
    assert words in warning


def test_fonts_that_the_pictures_do_not_use_are_remarked_on(styled):
    assert "theme: {font: My Sans}" in "".join(styled(FACE).notes)
    assert "theme" not in "".join(styled(FACE + USE).notes)
