from dataclasses import replace
from pathlib import Path

import pytest

from rectreport.errors import InputError
from rectreport.model.presentation import Annotation, Colouring, Theme
from rectreport.render import check_presentation, report_files
from rectreport.render.text.words import ENGLISH
from tests.render.making import YEARS, cartogram, series, single

FOOTER = "{%% block footer %%}%s{%% endblock %%}"


def page(**presentation):
    return report_files(cartogram(**presentation))["index.html"].decode()


@pytest.mark.parametrize(
    ("presentation", "message"),
    [
        ({"locale": "klingon"}, "locale: 'klingon' is not a known locale"),
        ({"locale": "../en"}, "locale: "),
        ({"theme": Theme(accent="blurple")}, "theme.accent: 'blurple' is not a colour"),
        ({"theme": Theme(palette=("red", "url(x)"))}, "theme.palette: "),
        ({"theme": Theme(font="x;}body{color:red")}, "theme.font: "),
        ({"panels": series(format="%d")}, "dataset 'people', format: '%d' is not a number format"),
        ({"words": {"paly": "Los"}}, "words.paly: .* Did you mean 'play'"),
        ({"words": {"total": "{sum}"}}, "words.total: {sum} cannot be filled in"),
        ({"highlight": ("r9",)}, "highlight: 'r9' is no region"),
        (
            {"annotations": (Annotation("r0", "x", "peple"),)},
            "annotations: .* Did you mean 'people'",
        ),
        (
            {"colour": Colouring(by="ratio", of="people", to="cars")},
            "colour.to: 'cars' is no dataset",
        ),
        ({"colour": Colouring(by="change", breaks=(1, 1))}, "colour.breaks: "),
        ({"colour": Colouring(by="change", palette=("red",))}, "colour.palette: "),
        (
            {"colour": Colouring(by="column", numbers=(None,) * 7)},
            "colour: no region has a number",
        ),
        (
            {"colour": Colouring(by="change"), "panels": [single("a", YEARS["1990"])]},
            "colour: .*follows",
        ),
        (
            {"colour": Colouring("category", ("Upland",) * 7, category_colours={"upland": "red"})},
            "colour.colours.upland: .* Did you mean 'Upland'",
        ),
        ({"template": "\n{% block footer %}"}, "template: line 2"),
        ({"template": "{% block foter %}{% endblock %}"}, "template: .* Did you mean 'footer'"),
        ({"template": "<p>Hello</p>"}, "template: it replaces no block"),
        ({"template": FOOTER % "{{ titel }}"}, "template: .* Did you mean 'title'"),
        ({"template": FOOTER % "{% include 'secret.txt' %}"}, "template: .* read no other file"),
    ],
)
def test_a_bad_setting_is_found_before_any_layout(presentation, message):
    project = replace(cartogram(**presentation).project, path=Path("shires.yaml"))
    with pytest.raises(InputError, match=f"^shires.yaml: {message}"):
        check_presentation(project)


@pytest.mark.parametrize(
    "expression",
    ["title.__class__.__mro__", "panels.clear()", "1 / 0", "9 ** 9 ** 9 ** 9", "'x' * 99999999999"],
)
def test_a_template_that_leaves_the_sandbox_or_fails_gets_a_message(expression):
    with pytest.raises(InputError, match=r"^template: "):
        page(template=FOOTER % f"{{{{ {expression} }}}}")


def test_a_template_replaces_one_block_and_keeps_the_rest():
    html = page(
        title="A & B",
        template="{% block header %}<p id=own>{{ title }}</p>{{ super() }}{% endblock %}",
    )
    assert "<p id=own>A &amp; B</p>" in html and "<h1" in html and "rr-table" in html


def test_every_word_of_the_page_can_be_replaced(visit, built):
    made = cartogram(
        series(YEARS | {"2020": (0, None, 1e6, 1e6, 1e6, 1e6, 1e6)}, "人口", "人"),
        names=list("甲乙丙丁戊己庚"),
        title="題",
        source="元",
        locale="ja",
        colour=Colouring(by="change"),
        words=dict.fromkeys(ENGLISH, "語"),
    )
    shown = visit(built(made) / "index.html")
    shown.locator(".rr-regions rect").first.hover()
    texts = shown.locator(".rr").evaluate(
        """root => (root.querySelector("textarea").remove(), [root.textContent,
            ...[...root.querySelectorAll("*")].map(each => each.ariaLabel ?? "")].join())"""
    )
    assert not [char for char in texts if char.isascii() and char.isalpha()]


def test_the_theme_and_the_projects_css_reach_the_page(visit, built):
    theme = Theme(
        font="Verdana", heading_font="Georgia, serif", background="ivory", palette=("tan", "teal")
    )
    shown = visit(
        built(cartogram(theme=theme, css=".rr-title { font-size: 50px }")) / "index.html",
        color_scheme="dark",
    )
    style = "(element, name) => getComputedStyle(element)[name]"
    assert shown.locator("h1").evaluate(style, "font").endswith("50px / 59px Georgia, serif")
    assert shown.locator("body").evaluate(style, "backgroundColor") == "rgb(255, 255, 240)"
    assert (
        shown.locator(".rr-labels text").first.evaluate(style, "fontFamily")
        == "Verdana, sans-serif"
    )
    fills = shown.locator(".rr-regions rect").evaluate_all(
        "all => all.map(r => r.getAttribute('fill'))"
    )
    assert set(fills) == {"#d2b48c", "#008080"}


def test_the_manual_lists_every_word():
    manual = (Path(__file__).parents[2] / "site_src" / "languages.md").read_text("utf-8")
    assert [key for key, text in ENGLISH.items() if f"| `{key}` | `{text}` |" not in manual] == []
