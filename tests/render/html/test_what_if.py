"""A reader's own numbers and winners, in Chromium."""

import io
import math
import re
from dataclasses import replace
from urllib.parse import quote, urlsplit
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import rectreport
from rectreport.core.areas import realise
from rectreport.errors import InputError
from rectreport.model.presentation import Colouring, TallyOptions
from rectreport.model.sizes import panel_areas
from rectreport.render import check_presentation, figure_html
from rectreport.render.html.bundler import bundle
from tests.render import seeing
from tests.render.html.night import COLOURS, write_election
from tests.render.making import NAMES, cartogram, divided, rough, single

# At full precision, which an SVG element does not keep.
BOXES = "(it => it.shapes.boxesOf(it.frame))(document.querySelector('.rr').rectreport.pictures[0])"
PAGE = "embed/what-if.html"
SEATS = single("seats", (9, 4, 3, 6, 1, 2, 5), unit="seats")
WINNERS = Colouring(
    "category", ("Whig", "Tory", None, "Whig", "Tory", "Tory", "Whig"),
    category_colours={"Whig": "#e08a00", "Tory": "#0050a0"},
)  # fmt: skip


@pytest.fixture(scope="module")
def election(tmp_path_factory):
    folder = tmp_path_factory.mktemp("election")
    project = write_election(folder, called=51, what_if=True, tally={"majority": 270})
    return folder / "report" / PAGE, rectreport.build(project)


@pytest.fixture
def shires(built, visit):
    def open_page(fragment="", panels=(SEATS,), **keys):
        return visit(built(cartogram(panels, what_if=True, **keys)) / PAGE, fragment)

    return open_page


def boxes(page):
    return np.array(page.evaluate(BOXES))


def paste(page, text):
    page.locator(".rr-try-paste").evaluate(
        "(it, text) => ((it.value = text), it.dispatchEvent(new Event('input')))", text
    )


def pasted(names, values):
    return "\n".join(f"{name}\t{value!r}" for name, value in zip(names, values, strict=True))


def words(page, selector):
    return " ".join(page.locator(selector).first.inner_text().split())


def touching(drawn):
    shared = np.minimum(drawn[:, None, 2:], drawn[:, 2:]) - np.maximum(
        drawn[:, None, :2], drawn[:, :2]
    )
    return {*map(tuple, np.argwhere((shared.min(axis=2) == 0) & (shared.max(axis=2) > 0)).tolist())}


def seeded_values(seed, count, spread):
    random = np.random.default_rng(seed)
    powers = random.random(count) if seed % 2 else random.integers(0, 2, count)
    values = spread**powers * (random.random(count) > (0, 0.1, 0.6)[seed % 3])
    values[random.choice(count, 2, replace=False)] = 1, spread
    return values.astype(float).tolist()


def assert_as_python_draws(drawn, made, values):
    """Python's solver has the same layout, and the same shares of sea."""
    published = seeing.areas(made.realisations[0].boxes)
    sea = published[len(values) :] / published[: len(values)].sum()
    areas = np.append(panel_areas(replace(made.project.panels[0], values=tuple(values))), sea)
    wanted = realise(made.arrangement.layout, areas, aspect=made.arrangement.aspect, tolerance=1e-6)
    ours, theirs = seeing.areas(drawn), seeing.areas(wanted)
    assert np.abs((ours / ours.sum()) / (theirs / theirs.sum()) - 1).max() < 1e-6
    unit = [(it - np.tile(it[:, :2].min(0), 2)) / np.ptp(it[:, ::2]) for it in (drawn, wanted)]
    assert np.abs(unit[0] - unit[1]).max() < 1e-3  # a page's frame is rounded


def test_the_key_goes_when_even_one_would_be_too_large_for_it(shires):
    page = shires(panels=[single("seats", (90, 40, 30, 60, 10, 20, 50))])
    assert page.locator(".rr-key .rr-square").is_visible()
    paste(page, pasted(NAMES, [1] * len(NAMES)))
    assert words(page, ".rr-total") == "Total: 7" and words(page, ".rr-key") == ""


def test_areas_are_pythons_and_a_universal_layout_keeps_its_contacts(election, visit):
    path, report = election
    page, ids = visit(path), list(report.project.geography.index)
    before = touching(boxes(page))
    assert report.arrangement.layout.is_one_sided and len(before) > 300
    for seed in range(18):
        values = seeded_values(seed, len(ids), 1e6 if seed < 12 else 1e7)
        paste(page, pasted(ids, values))
        assert words(page, ".rr-try-faults") == ""
        assert_as_python_draws(drawn := boxes(page), report, values)
        assert touching(drawn) == before
        land = drawn[: len(ids)]
        assert land[:, 0].min() > -1e-6 and land[:, 2].max() < 1000 + 1e-6


def test_a_fitted_layout_says_which_borders_have_broken(built, visit):
    made = rough(30, 1, 5, seed=2, what_if=True)
    names = [region.name for region in made.project.geography.regions]
    borders = [(it.first, it.second) for it in made.project.geography.borders]
    made = replace(made, fidelity=replace(made.fidelity, holding=tuple(borders), guaranteed=()))
    page = visit(built(made) / PAGE)
    held = {(int(a[1:]), int(b[1:])) for a, b in borders} & touching(boxes(page))
    for seed in range(4):
        paste(page, pasted(names, values := seeded_values(seed, 30, 1e6)))
        assert_as_python_draws(drawn := boxes(page), made, values)
        said = re.findall(r"(\d+) – Region number (\d+)", words(page, ".rr-try-faults"))
        broken = {tuple(sorted(pair)) for pair in held - touching(drawn)}
        assert broken and {(int(a), int(b)) for a, b in said} == broken


def test_a_path_to_270_by_mouse_and_keyboard_then_by_its_address(election, visit):
    page = visit(election[0], width=375)
    tally, top = ".rr-tally .rr-tallies", seeing.on_screen(page, ".rr-map")[0, 1]
    assert words(page, tally) == "Democratic 306 Republican 232"
    assert words(page, ".rr-whose") == "Published figures"
    place = list(election[1].project.geography.index).index("42")
    pennsylvania = page.locator(".rr-regions rect").nth(place)
    pennsylvania.click()
    assert words(page, tally) == "Democratic 286 Republican 252"
    assert pennsylvania.get_attribute("fill") == COLOURS["Republican"]
    assert words(page, ".rr-whose") == "A reader’s own numbers, not the published figures"
    pennsylvania.press("Enter")
    assert words(page, tally) == "Democratic 286 Undecided 20 Republican 232"
    assert seeing.on_screen(page, ".rr-map")[0, 1] == top and not seeing.scrolls_sideways(page)
    assert "Pennsylvania: Undecided. Democratic: 286" in page.text_content(".rr-try-voice")
    page.get_by_label("Place").select_option("Texas")
    page.get_by_label("Number", exact=True).fill("100")
    page.get_by_label("Winner").select_option("Democratic")
    assert words(page, tally) == "Democratic 386 Undecided 20 Republican 194"
    assert words(page, ".rr-total") == "Total: 600 votes"
    assert (
        words(page, ".rr-readout")
        == "Texas: 100 votes · Democratic · 16.7% of the total · rank 1 of 51"
    )
    square = seeing.on_screen(page, ".rr-square")
    texas = seeing.on_screen(page, ".rr-ring rect")[:1]
    worth = float(words(page, ".rr-key").split()[1])
    assert seeing.areas(square) / seeing.areas(texas) == pytest.approx(worth / 100, rel=0.25)

    page.wait_for_url(re.compile(r"w\.48"))
    shared = visit(election[0], "#" + urlsplit(seeing.address(page)).fragment)
    assert words(shared, tally) == words(page, tally) and (boxes(shared) == boxes(page)).all()
    page.get_by_role("button", name="Reset").click()
    assert words(page, tally) == "Democratic 306 Republican 232"
    page.wait_for_url(re.compile("#region=48$"))
    assert words(page, ".rr-whose") == "Published figures"
    assert page.get_by_label("Number", exact=True).input_value() == "38"


def test_no_tip_hides_the_next_region_from_a_finger(election, visit):
    place = list(election[1].project.geography.index).index("42")
    phone = visit(election[0], width=375, has_touch=True, is_mobile=True)
    phone.locator(".rr-regions rect").nth(place).tap()
    expect(phone.locator(".rr-readout")).to_contain_text("Pennsylvania: 20 votes · Republican")
    expect(phone.locator(".rr-tip")).to_be_hidden()
    desk = visit(election[0])
    desk.locator(".rr-regions rect").nth(place).hover()
    expect(desk.locator(".rr-tip")).to_be_visible()


def test_a_third_column_does_not_join_the_second(election, visit):
    page = visit(election[0])
    paste(page, 'Texas,40,250\nOhio,"1,200"\nUtah, 1,300\nIowa,7,')
    assert words(page, ".rr-try-faults") == "Not a number of zero or more: Texas (40 | 250)"
    assert words(page, ".rr-total") == f"Total: {538 - 18 - 6 - 6 + 1200 + 1300 + 7:,} votes"


def test_downloads_say_whose_numbers_they_are(election, visit):
    page = visit(election[0], "#n.48=100&w.48=Democratic", width=375)
    before = seeing.on_screen(page, ".rr-map")

    def download(kind):
        with page.expect_download() as event:
            page.get_by_role("button", name=f"Picture ({kind})").click()
        return event.value.path().read_bytes()

    file = ElementTree.fromstring(download("SVG"))
    texts = ["".join(it.itertext()) for it in file.findall(".//{*}text")]
    assert {"A reader’s own numbers, not the published figures", "406", "194", "Texas100"} <= set(
        texts
    )
    assert "Published figures" not in texts
    image = Image.open(io.BytesIO(download("PNG"))).convert("RGB")
    assert image.size == (2 * int(file.get("width")), 2 * int(file.get("height")))
    counts = {"#" + bytes(it).hex(): count for count, it in image.getcolors(1 << 24)}
    assert counts["#ffd84d"] > 10_000  # the notice
    assert counts[COLOURS["Democratic"]] / counts[COLOURS["Republican"]] == pytest.approx(
        406 / 194, rel=0.1
    )
    assert (seeing.on_screen(page, ".rr-map")[:, ::2] == before[:, ::2]).all()


def test_pasted_text_is_checked_line_by_line_and_stays_text(shires):
    page = shires(colour=WINNERS)
    trap = "<img src=x onerror=alert(1)>"
    lines = [
        "Shire\tSeats", "north riding\t1,000", '"ILE D\'OUEST","2,500.5"', "r4 7", "Coast;0",
        f"{trap}\t5", "constructor\t1", f"Fenland\t{trap}", "Eastmarch\t1,5", "Southwold\t-3",
        "Southwold\t1\t2", "Eastmarch\tWhig", "Fenland\t8", "Fenland\t9",
    ]  # fmt: skip
    paste(page, "\r\n".join(lines))
    assert page.locator(".rr-try-faults p").all_inner_texts() == [
        f"Not recognised: Shire; {trap}; constructor",
        f"Not a number of zero or more: Fenland ({trap}); Eastmarch (1,5); Southwold (-3); "
        "Southwold (1 | 2)",
        "Given more than once, so not used: Fenland",
    ]
    areas = seeing.areas(boxes(page))
    assert areas[:6] / areas[0] * 1000 == pytest.approx([1000, 4, 3, 2500.5, 7, 2])
    assert words(page, ".rr-tallies") == "Whig 3,504.5 Tory 9 Undecided 3 Zero (not to scale)"
    paste(page, "Coast\t6")  # what was pasted before is taken back
    assert words(page, ".rr-total") == "Total: 31 seats"


def test_sizes_beyond_the_limit_leave_the_picture(shires):
    page = shires()
    paste(page, "Coast\t50")
    before = boxes(page)
    for text, said in [
        ("Coast\t1e9", "10,000,000 times"),
        ("Coast\t1e-300", "10,000,000 times"),
        (pasted(NAMES, [0] * 7), "above zero"),
        (pasted(NAMES, [1e308] * 7), "at most"),
        ("Coast\t1e999", "Not a number"),
        ("x" * 500_001, "500,000 characters"),
    ]:
        paste(page, f"{text}" if "999" not in text else f"{text}\nCoast\t50")
        assert said in words(page, ".rr-try-faults") and (boxes(page) == before).all()


def test_the_address_is_not_trusted(shires):
    trap = "<img src=x onerror=alert(1)>"
    parts = [
        "n.r0=20",
        "n.r1=-4",
        "n.r2=NaN",
        "n.__proto__=1",
        f"w.r3={quote(trap)}",
        "w.r4=Whig",
        "%",
    ]
    page = shires("#" + "&".join(parts), colour=WINNERS)
    assert page.locator(".rr-try-faults p").all_inner_texts() == [
        f"Not recognised: __proto__; {trap}",
        "Not a number of zero or more: Eastmarch (-4); Southwold (NaN)",
    ]
    assert words(page, ".rr-tallies") == "Whig 32 Tory 6 Undecided 3"
    page.evaluate("location.hash = 'n.r0=1e999'")
    expect(page.locator(".rr-try-faults")).to_contain_text("at most")


def test_it_speaks_the_reports_language_and_reads_its_commas(shires):
    page = shires(locale="de")
    page.get_by_label("Zahl", exact=True).fill("1.234,5")
    assert words(page, ".rr-whose") == "Eigene Eingaben, nicht die veröffentlichten Zahlen"
    assert "1.255,5 seats" in words(page, ".rr-total")
    page.get_by_label("Zahl", exact=True).fill("1.5")
    assert words(page, ".rr-try-faults") == "Keine Zahl ab null: 1.5"
    assert page.locator(".rr-try-winner").count() == 0


def test_numbers_are_read_only_if_they_can_mean_one_thing(browser):
    nan = math.nan
    cases = {
        (".", ","): {
            "1,234.5": 1234.5, "12,34,567": 1234567, "1 234": 1234, ".5": 0.5, "5.": 5, "+7": 7,
            "$1,200": 1200, "1.5E+3": 1500, "１２": 12, "١٢٣": 123, "1'000": 1000, "0": 0, "007": 7,
            "1,5": nan, "0,500": nan, "1,23": nan, "1.234,5": nan, "1.2.3": nan, "": nan, ".": nan,
            "0x10": nan, "Infinity": nan, "-1": nan, "12%": nan, "3m": nan, "1 2": nan, "²": nan,
        },
        (",", "."): {"1.234,5": 1234.5, "1,234": 1.234, "1.234": 1234, "3 €": 3, "1.5": nan},
        (",", "\u202f"): {"1 234,5": 1234.5, "1\u00a0234": 1234, "1.234": nan},
    }  # fmt: skip
    exports = bundle("script/what-if/numbers.js").removesuffix(";")
    read = f"""([point, group, texts]) => {{
        const style = {{ before: "", after: "", factor: 1, decimals: 0 }};
        const numerals = new ({exports}.Numerals)("en", {{ point, group }}, style);
        return texts.map(text => numerals.read(text));
    }}"""
    with browser.new_page() as page:
        for marks, wanted in cases.items():
            found = dict(zip(wanted, page.evaluate(read, [*marks, list(wanted)]), strict=True))
            assert found == pytest.approx(wanted, nan_ok=True)


def test_a_divided_region_goes_whole_to_a_side_and_comes_back(shires):
    panel = divided()[0]
    page = shires(panels=[panel], tally=TallyOptions())
    published = words(page, ".rr-tally .rr-tallies")
    page.locator(".rr-regions rect").first.click()
    whigs = panel.values[0] + sum(panel.parts[0].values[1:])
    assert words(page, ".rr-tally .rr-swatch") == f"Whig {whigs:,.0f}"
    drawn = [
        seeing.path_boxes(it.get_attribute("d")) for it in page.locator(".rr-parts path").all()
    ]
    share = seeing.areas(drawn[0]).sum() / sum(seeing.areas(it).sum() for it in drawn)
    assert share == pytest.approx(whigs / sum(panel.values), rel=2e-3)
    for _ in ("Tory", "Other", "Undecided", "as published"):
        page.locator(".rr-regions rect").first.click()
    assert words(page, ".rr-tally .rr-tallies") == published


def test_a_colour_worked_out_from_a_published_size_is_worked_out_again(shires):
    panels = [SEATS, single("people", (5, 9, 2, 7, 4, 8, 1))]
    page = shires("#n.r0=1&region=r0", panels, colour=Colouring("ratio", of="seats", to="people"))
    assert page.locator(".rr-regions rect").first.get_attribute("fill") == "#f1eecb"
    assert "0.20" in words(page, ".rr-readout") and "1.8" not in words(page, ".rr-readout")


def test_two_in_a_sites_page_keep_apart(tmp_path, visit):
    made = cartogram([SEATS], what_if=True, colour=WINNERS)
    figures = [figure_html(made, "what-if", prefix=prefix) for prefix in ("one", "two")]
    (tmp_path / "site.html").write_text("<meta charset=utf-8>" + "".join(figures), "utf-8")
    page = visit(tmp_path / "site.html", "#two.n.r0=19")
    page.locator("#one .rr-regions rect").first.click()
    assert [words(page, f"#{it} .rr-tallies")[:7] for it in ("one", "two")] == [
        "Whig 11",
        "Whig 30",
    ]
    link = page.evaluate("document.querySelector('#one .rr').rectreport.address()")
    assert link.endswith("#two.n.r0=19&one.region=r0&one.w.r0=Tory")
    with pytest.raises(InputError, match="what_if: true"):
        figure_html(cartogram(), "what-if", prefix="none")


@pytest.mark.parametrize(("colour", "noted"), [(Colouring(), 1), (WINNERS, 0)])
def test_a_build_says_if_there_is_nothing_to_change(colour, noted):
    project = cartogram([replace(SEATS, tile=1)], what_if=True, colour=colour).project
    assert sum("nothing to change" in note for note in check_presentation(project)) == noted


@pytest.mark.parametrize("text", ["1,5", "100000000000"])
def test_a_number_that_is_refused_leaves_none_of_its_digits_applied(shires, text):
    page = shires()
    before, field = boxes(page), page.get_by_label("Number", exact=True)
    field.select_text()
    field.press_sequentially(text)
    expect(field).to_have_attribute("aria-invalid", "true")
    expect(page.locator(".rr-try-faults p")).to_have_count(1)
    assert (boxes(page) == before).all()


def test_the_majority_follows_the_sizes_and_reaching_it_is_marked(visit, election):
    page = visit(election[0])
    assert words(page, ".rr-majority") == "Majority: 270 ✓ Democratic"
    paste(page, "Texas\t112")
    assert words(page, ".rr-majority") == "Majority: 307"  # 306 each
    paste(page, "Texas\t113")
    assert words(page, ".rr-majority") == "Majority: 307 ✓ Republican"


def test_pasted_faults_are_listed_until_that_text_changes(shires):
    page = shires(colour=WINNERS)
    paste(page, "Atlantis\t4\nCoast\t7")
    page.locator(".rr-regions rect").first.click()
    page.get_by_label("Number", exact=True).fill("3")
    assert words(page, ".rr-try-faults") == "Not recognised: Atlantis"
    paste(page, "Coast\t7")
    assert page.locator(".rr-try-faults p").count() == 0
