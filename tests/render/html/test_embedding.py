"""Figures inside other people's pages: inline, and in frames."""

import pytest
from playwright.sync_api import expect

from rectreport.errors import InputError
from rectreport.model.presentation import Theme
from rectreport.render import figure_html
from tests.render import seeing
from tests.render.making import cartogram

UNRULY = """<style>
body { font: italic 30px/3 serif; color: red; text-transform: uppercase; letter-spacing: 4px }
.host.page figure, .host.page h2, .host.page p, .host.page td { margin: 50px; display: table }
.host svg { width: 20px; height: 20px } .host rect, .host text { fill: red; font-size: 90px }
.host button { display: none } .host summary::before { content: "x"; display: block; height: 9em }
</style>"""
MEASURES = """() => [...document.querySelectorAll(".rr, .rr *")].map(element => {
    const { width, height } = element.getBoundingClientRect(), style = getComputedStyle(element);
    return [Math.round(width), Math.round(height), style.fill, style.color];
})"""
LOOK = "element => [...getComputedStyle(element)].map(name => getComputedStyle(element)[name])"


@pytest.fixture
def host(visit, tmp_path):
    def open_host(body, head="", **options):
        path = tmp_path / "host.html"
        page = f'<!doctype html><meta charset=utf-8>{head}<body><div class="host page">{body}</div>'
        path.write_text(page, "utf-8")
        return visit(path, **options)

    return open_host


def test_two_figures_keep_their_own_state_and_theme(host):
    plain, themed = (
        cartogram(),
        cartogram(theme=Theme(background="#102030"), css=".rr-title{color:lime}"),
    )
    page = host(
        figure_html(plain, "morph", prefix="a") + figure_html(themed, "report", prefix="b"),
        reduced_motion="reduce",
    )
    page.locator("#b .rr-tab").nth(2).click()
    page.locator("#b .rr-regions rect").first.click()
    expect(page.locator("#a .rr-stack .rr-current b")).to_have_text("1990")
    expect(page.locator("#b .rr-stack .rr-current b")).to_have_text("2010")
    expect(page.locator("#a .rr-ring")).to_be_hidden()
    expect(page.locator("#a .rr-title")).to_have_css("color", "rgb(27, 31, 36)")
    expect(page.locator("#b .rr-title")).to_have_css("color", "rgb(0, 255, 0)")
    ids = page.locator("[id]").evaluate_all("all => all.map(element => element.id)")
    assert len(ids) == len(set(ids)) and "#" not in seeing.address(page)
    page.evaluate("location.hash = 'a.panel=people-2000'")
    expect(page.locator("#a .rr-stack .rr-current b")).to_have_text("2000")
    expect(page.locator("#b .rr-stack .rr-current b")).to_have_text("2010")


def test_a_figure_and_its_host_leave_each_other_alone(host):
    figure = figure_html(cartogram(css="p, h2 { color: blue }"), "report", prefix="one")
    assert host(figure, UNRULY).evaluate(MEASURES) == host(figure).evaluate(MEASURES)
    own = "<h2 id=own>Mine</h2>"
    alone, beside = (host(body).locator("#own").evaluate(LOOK) for body in (own, own + figure))
    assert alone == beside


@pytest.mark.parametrize("mark", [("data-md-color-scheme", "slate"), ("data-bs-theme", "dark")])
def test_an_inline_figure_follows_its_host_into_the_dark_and_not_the_system(host, mark):
    page = host(figure_html(cartogram(), "multiples", prefix="one"), color_scheme="dark")
    expect(page.locator(".rr")).to_have_css("background-color", "rgb(255, 255, 255)")
    page.evaluate("mark => document.body.setAttribute(...mark)", list(mark))
    expect(page.locator(".rr")).to_have_css("background-color", "rgb(21, 24, 28)")


def test_a_figure_starts_once_however_often_a_site_runs_its_scripts(host):
    page = host("")
    page.evaluate(
        """figure => {
            for (const visit of [1, 2]) {
                document.querySelector(".host").innerHTML = figure;
                for (const old of [...document.scripts, ...document.scripts]) {
                    const script = document.createElement("script");
                    script.textContent = old.textContent;
                    document.head.append(script);
                    script.remove();
                }
            }
        }""",
        figure_html(cartogram(), "people-2000", prefix="1 odd}prefix"),
    )
    page.locator(".rr-regions rect").nth(1).hover()
    expect(page.locator(".rr-tip")).to_contain_text("1,900,000 people")
    assert page.locator(".rr-map").bounding_box()["width"] > 600


def test_links_lead_into_the_folder_of_downloads_if_there_is_one():
    made = cartogram()
    assert 'href="../files/morph.svg"' in figure_html(
        made, "morph", prefix="a", downloads="../files"
    )
    assert "morph.svg" not in figure_html(made, "report", prefix="a")


def test_an_unknown_view_is_refused_with_a_suggestion():
    with pytest.raises(InputError, match="Did you mean 'people-2000'"):
        figure_html(cartogram(), "peple-2000", prefix="a")


def test_the_snippets_size_each_frame_to_its_own_figure(visit, shires, host):
    report = visit(shires / "index.html")
    report.get_by_text("Embed a figure").click()
    snippets = []
    for label in ("Side by side", "People, 2010"):
        report.locator(".rr-embedding select").select_option(label=label)
        snippets.append(report.locator("textarea").input_value())
    page = host("".join(snippets), width=375)
    for width in (375, 900):
        page.set_viewport_size({"width": width, "height": 3000})
        for frame in page.frames[1:]:
            frame.wait_for_function("Math.abs(document.body.offsetHeight - innerHeight) <= 1")
            assert not seeing.scrolls_sideways(frame)
    assert [frame.locator(".rr-map").count() for frame in page.frames[1:]] == [3, 1]
