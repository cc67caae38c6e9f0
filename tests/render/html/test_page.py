import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from rectreport.model.presentation import Annotation, Colouring, Grouping, Theme
from tests.render import seeing
from tests.render.making import NAMES, YEARS, cartogram, rough, series, single

GAPPY = YEARS | {"2010": (2_400_000, None, 1_300_000, 800_000, 0, 900_000, 75_000)}
SCRIPTS = [
    "北海道",
    "Республика Башкортостан",
    "الشرقية",
    "தமிழ்நாடு",
    "กรุงเทพมหานคร",
    "WWW Ωμέγα",
    "서울특별시",
]


def busy(**more):
    return cartogram(
        series(GAPPY),
        description="Who lived *where*. See [the census](https://example.org/census).",
        source="The [county office](https://example.org)",
        byline="The graphics desk",
        notes="Counted in spring.",
        colour=Colouring(by="change"),
        highlight=("r2",),
        groups=Grouping(tuple("aaabbbb")),
        annotations=(
            Annotation("r0", "The mills closed.", "people-2000"),
            Annotation("r4", "A town."),
            Annotation("r5", "The fens.", leader=True),
        ),
        **more,
    )


def region(page, panel, place):
    return page.locator(f'.rr-grid [data-panel="{panel}"] .rr-regions rect').nth(place)


def assert_marked(page, place):
    """In every picture, on the true map and in the table."""
    for picture in (".rr-player", *(f'.rr-grid [data-panel="{k}"]' for k in range(3))):
        ring = seeing.boxes(page, f"{picture} .rr-ring rect")[0]
        assert ring == pytest.approx(
            seeing.boxes(page, f"{picture} .rr-regions rect")[place], abs=0.1
        )
    outline = page.locator(".rr-locator > path").nth(place).get_attribute("d")
    expect(page.locator(".rr-located path").last).to_have_attribute("d", outline)
    expect(page.locator(".rr-active th")).to_have_text(NAMES[place])


def names_in_table(page):
    return page.locator(".rr-regional tbody th").all_inner_texts()


def test_hovering_marks_a_region_everywhere_with_its_value_share_and_rank(visit, shires):
    page = visit(shires / "index.html")
    region(page, 1, 1).hover()
    assert_marked(page, 1)
    assert page.locator(".rr-grid .rr-readout").all_inner_texts() == [
        "Eastmarch: 420,000 people · 13.8% of the total · rank 4 of 7",
        "Eastmarch: 1,900,000 people · 46.6% of the total · rank 1 of 7",
        "Eastmarch: 150,000 people · 2.7% of the total · rank 5 of 7",
    ]
    expect(page.locator(".rr-tip")).to_contain_text("People, 2000: 1,900,000 people")
    page.locator("h1").hover()
    expect(page.locator(".rr-tip")).to_be_hidden()
    expect(page.locator(".rr-ring").first).to_be_hidden()


def test_a_tap_pins_a_region_and_another_lets_go(visit, shires):
    page = visit(shires / "index.html", width=375, has_touch=True)
    region(page, 0, 3).tap()
    assert_marked(page, 3)
    expect(page.locator(".rr-tip")).to_be_visible()
    assert not seeing.scrolls_sideways(page)
    region(page, 0, 3).tap()
    expect(page.locator(".rr-active")).to_have_count(0)


def test_the_true_map_and_the_search_share_the_highlight(visit, shires):
    page = visit(shires / "index.html")
    page.locator(".rr-locator > path").nth(2).hover()
    assert_marked(page, 2)
    page.get_by_label("Find by name").fill("ILE D")
    assert_marked(page, 3)
    page.get_by_label("Find by name").fill("Atlantis")
    expect(page.get_by_role("status")).to_have_text("No match")


def test_the_keyboard_reaches_every_region(visit, shires):
    page = visit(shires / "index.html")
    page.locator(".rr-tab").last.focus()
    page.keyboard.press("Tab")
    assert_marked(page, 0)
    page.keyboard.press("ArrowRight")
    assert_marked(page, 1)
    page.keyboard.press("Home")
    heard = []
    for _ in NAMES:
        heard.append(page.evaluate("document.activeElement.ariaLabel").split(":")[0])
        page.keyboard.press("PageDown")
    assert heard == [
        name for _, name in sorted(zip(YEARS["1990"], NAMES, strict=True), reverse=True)
    ]
    page.keyboard.press("Escape")
    expect(page.locator(".rr-tip")).to_be_hidden()
    page.keyboard.press("Tab")
    expect(page.locator(".rr-find")).to_be_focused()


def test_the_table_sorts_both_ways_with_missing_values_last(visit, built):
    page = visit(built(busy()) / "index.html")
    header = page.locator(".rr-regional thead button")
    header.filter(has_text="2010").first.click()
    assert names_in_table(page) == [NAMES[k] for k in (0, 2, 5, 3, 6, 4, 1)]
    header.filter(has_text="2010").first.press("Enter")
    assert names_in_table(page) == [NAMES[k] for k in (4, 6, 3, 5, 2, 0, 1)]
    header.first.click()
    assert names_in_table(page) == [NAMES[k] for k in (6, 1, 5, 3, 4, 0, 2)]


def test_without_javascript_the_panels_and_table_show_and_no_dead_control(visit, shires):
    page = visit(shires / "index.html", width=375, java_script_enabled=False)
    expect(page.locator(".rr-map:visible")).to_have_count(3)
    expect(page.locator(".rr-table tbody tr:visible")).to_have_count(7)
    expect(page.locator("button:visible, input:visible")).to_have_count(0)
    assert len(seeing.checked_labels(page)) >= 15


@pytest.mark.parametrize("width", [320, 375, 1280])
def test_labels_fit_and_nothing_scrolls_sideways(visit, built, width):
    long = "Llanfairpwllgwyngyllgogerychwyrndrobwllllantysiliogogogoch" * 2
    page = visit(
        built(rough(70, 5, 500, seed=1, title=long, notes=long)) / "index.html", width=width
    )
    page.locator("details").evaluate_all("all => all.forEach(details => details.open = true)")
    assert len(seeing.checked_labels(page)) > 100
    assert not seeing.scrolls_sideways(page)


@pytest.mark.parametrize("font", [None, "Wide Sans", "monospace"])
def test_labels_fit_in_any_script_and_font(visit, built, font):
    folder = built(cartogram(names=SCRIPTS, theme=Theme(font=font)))
    for script in (True, False):
        page = visit(folder / "index.html", width=375, java_script_enabled=script)
        assert len(seeing.checked_labels(page)) >= 15
    # A sheet labels its panels alike, so it leaves out a label that fits only some of them.
    assert len(seeing.checked_labels(visit(folder / "multiples.svg"), seeing.IN_FILE)) >= 14


def test_labels_are_fitted_again_when_the_window_narrows(visit, built):
    page = visit(built(rough(40, 1, 50, seed=2)) / "index.html")
    wide = seeing.checked_labels(page)
    page.set_viewport_size({"width": 375, "height": 700})
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    assert len("".join(seeing.checked_labels(page))) < len("".join(wide))


@pytest.mark.parametrize(
    ("scheme", "theme", "name"),
    [
        ("light", Theme(), "index.html"),
        ("dark", Theme(), "index.html"),
        ("dark", Theme(), "embed/morph.html"),
        ("light", Theme(background="#fff1e5", accent="gold"), "index.html"),
    ],
)
def test_axe_finds_no_violation(visit, built, scheme, theme, name):
    page = visit(built(busy(theme=theme)) / name, color_scheme=scheme)
    page.locator("details").evaluate_all("all => all.forEach(details => details.open = true)")
    page.locator(".rr-regions rect").first.click()
    results = Axe().run(page, options=seeing.WCAG)
    assert results.violations_count == 0, results.generate_report()


def test_dark_follows_the_reader_and_print_is_light_without_controls(visit, shires):
    page = visit(shires / "index.html", color_scheme="dark")
    expect(page.locator("body")).to_have_css("background-color", "rgb(21, 24, 28)")
    page.emulate_media(media="print")
    expect(page.locator("body")).to_have_css("background-color", "rgb(255, 255, 255)")
    expect(page.locator(".rr-play")).to_be_hidden()
    expect(page.locator(".rr-map:visible")).to_have_count(3)


def test_the_page_says_how_faithful_it_is_by_name(visit, shires):
    page = visit(shires / "index.html")
    lost = page.locator("details", has_text="Lost: 1")
    assert lost.locator("li").all_text_contents() == ["Coast – North Riding"]
    expect(page.locator("details", has_text="not neighbours: 1")).to_be_visible()
    expect(page.get_by_text("further than 0.0001% from its exact size")).to_be_visible()


def test_the_page_alone_still_downloads_its_data_and_picture(visit, shires, tmp_path):
    (tmp_path / "alone.html").write_bytes((shires / "index.html").read_bytes())
    page = visit(tmp_path / "alone.html")
    for label, name in (("Data (CSV)", "data.csv"), ("Picture (SVG)", "multiples.svg")):
        with page.expect_download() as download:
            page.get_by_role("link", name=label).click()
        assert download.value.path().read_bytes() == (shires / name).read_bytes()


def test_one_panel_has_no_player_and_shows_without_javascript(visit, built):
    folder = built(cartogram([single("seats", YEARS["1990"])]))
    assert not (folder / "morph.svg").exists()
    page = visit(folder / "index.html", java_script_enabled=False)
    expect(page.locator(".rr-map:visible")).to_have_count(1)
    expect(page.locator(".rr-player")).to_have_count(0)


@pytest.mark.parametrize(
    ("boxes", "first", "second"),
    [
        ([(0, 0, 1, 1)], [5], [7]),
        ([(0, 0, 1, 1), (0, 1, 1, 2)], [1e-200, 3e-200], [0, 1e-200]),
        ([(0, 0, 1, 1), (1, 0, 2, 1)], [1e200, None], [2e200, 1e195]),
        ([(0, 0, 1, 1), (1, 0, 2, 1)], [1, 2], [3e6, 1e6]),
    ],
)
def test_the_smallest_layouts_and_the_strangest_numbers(visit, built, boxes, first, second):
    names = NAMES[: len(boxes)]
    made = cartogram(series({"1": first, "2": second}), names=names, boxes=boxes)
    page = visit(built(made) / "index.html", "#panel=people-1&t=0.5", width=375)
    ends = [seeing.boxes(page, f'.rr-grid [data-panel="{k}"] .rr-regions rect') for k in (0, 1)]
    assert seeing.areas(seeing.boxes(page)) == pytest.approx(
        sum(map(seeing.areas, ends)) / 2, rel=0.01
    )
    assert seeing.checked_labels(page) and not seeing.scrolls_sideways(page)


def test_the_page_writes_lakhs_and_a_single_seat(visit, built):
    people = single("people", (241_066_874, 5_381_733, 64_473, 1e7, 2e7, 3e7, 4e7), unit="people")
    seats = single("seats", (1, 2, 3, 1, 2, 3, 4), unit="Lok Sabha seats")
    page = visit(built(cartogram([people, seats], locale="en-IN")) / "index.html", "#region=r0")
    text = page.locator("main").inner_text()
    for words in ("24,10,66,874 people", "24.1 crore", "53,81,733", "1 Lok Sabha seat"):
        assert words in text
    assert not re.search(r"\b1 Lok Sabha seats", text)


def test_a_name_in_the_table_does_not_break_within_a_word(visit, built):
    names = ["北海道 神奈川県 鹿児島県", *NAMES[1:]]
    page = visit(built(cartogram(names=names, locale="ja")) / "index.html", width=320)
    tops = page.locator(".rr-regional [data-region='0'] th").evaluate(
        """cell => [...cell.textContent].map((_, at) => {
            const range = new Range();
            range.setStart(cell.firstChild, at);
            range.setEnd(cell.firstChild, at + 1);
            return range.getBoundingClientRect().top;
        })"""
    )
    assert [len(set(tops[word])) for word in (slice(3), slice(4, 8), slice(9, 13))] == [1, 1, 1]
    assert tops[0] < tops[-1]


@pytest.mark.parametrize(
    "name", ["index.html", "embed/morph.html", "embed/panels/people-1990.html"]
)
def test_a_name_is_found_however_saint_and_and_are_written(visit, built, name):
    names = ["Saint Lucia", "Bosnia and Herzegovina", "St. Kitts & Nevis", "Stockholm", *NAMES[4:]]
    page = visit(built(cartogram(names=names)) / name)
    for typed, place in {
        "St Lucia": 0, "st. luc": 0, "Bosnia & Herzegovina": 1, "bosnia an": 1,
        "Saint Kitts and Nevis": 2, "sto": 3,
    }.items():  # fmt: skip
        page.locator(".rr-find").fill(typed)
        expect(page.locator(".rr-readout").first).to_contain_text(names[place])


def test_the_table_scrolls_to_a_region_that_is_found_and_the_page_does_not(visit, built):
    page = visit(built(rough(60, 1, 30, seed=1)) / "index.html")
    page.locator(".rr-find").fill(page.locator(".rr-regional tbody th").nth(50).inner_text())
    row, frame = (seeing.on_screen(page, it)[0] for it in (".rr-active", ".rr-scroll"))
    assert frame[1] < row[1] < row[3] < frame[3] and page.evaluate("scrollY") == 0


def test_the_player_fits_a_laptop_and_its_buttons_a_finger(visit, shires):
    page = visit(shires / "index.html")
    page.set_viewport_size({"width": 1280, "height": 800})
    page.wait_for_function("document.querySelector('.rr-map').getBoundingClientRect().bottom < 800")
    _, top, _, bottom = seeing.on_screen(page, ".rr-player")[0]
    assert bottom - top < 800
    page.set_viewport_size({"width": 375, "height": 700})
    buttons = seeing.on_screen(page, ".rr-button:visible")
    assert len(buttons) > 5 and (buttons[:, 2:] - buttons[:, :2]).min() >= 44
