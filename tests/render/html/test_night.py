"""Open pages follow live.json, on a server of the test's own that can misbehave."""

import json
import re
import threading
from dataclasses import replace
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

import rectreport
from rectreport.model.presentation import Colouring, Live
from rectreport.realising.panels import as_rectangles
from rectreport.render import figure_html, report_files
from tests import figuring
from tests.render import seeing
from tests.render.conftest import write
from tests.render.html.night import COLOURS, STATES, build, won, write_election
from tests.render.making import BOXES, YEARS, cartogram, rough, series
from tests.render.truemap.shaping import mapped

SPY = """() => {
window.asked = [];
const plain = fetch;
window.fetch = (...all) => (asked.push(Date.now()), plain(...all));
const later = setTimeout;
window.waits = 0;
window.setTimeout = (act, wait) => ((waits += wait >= 1000), later(act, wait));
}"""
FILLS = "all => all.map(each => each.getAttribute('fill'))"


class Host(SimpleHTTPRequestHandler):
    def do_GET(self):
        answer = self.server.answer
        if "live.json?" in self.path:
            self.server.asked.append(self.headers)
        if "live.json?" not in self.path or answer == "the file":
            super().do_GET()
        elif isinstance(answer, int):
            self.send_error(answer)
        elif answer != "nothing":
            self.send_response(200)
            self.end_headers()
            self.wfile.write(answer)

    def end_headers(self):
        for name, value in () if self.path.endswith(".htm") else self.server.headers.items():
            self.send_header(name, value)
        self.send_header("Cache-Control", "max-age=0")
        super().end_headers()

    def log_message(self, *_):
        pass


@pytest.fixture
def host(tmp_path):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Host, directory=tmp_path)) as server:
        server.answer, server.headers, server.asked = "the file", {}, []
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def reader(browser, host):
    """Opens a page whose clock stands still, and waits for its first answer."""
    context, trouble = browser.new_context(viewport={"width": 1280, "height": 900}), []
    address = f"http://127.0.0.1:{host.server_port}/"
    context.route(
        lambda url: not url.startswith(address),
        lambda route: (trouble.append(route.request.url), route.abort()),
    )
    context.clock.install(time=0)
    context.clock.pause_at(1000)

    def open_page(path):
        page = context.new_page()
        page.on("pageerror", lambda error: trouble.append(error.stack))
        page.goto(address + path)
        expect(page.locator(".rr-current-figures, .rr-stale").first).to_be_visible()
        page.evaluate(SPY)
        return page

    yield open_page
    context.close()
    assert trouble == []


def answered(page, before):
    for _ in range(3000):
        if page.evaluate("waits") > before:
            return
        page.wait_for_timeout(5)
    pytest.fail("the page never finished asking")


def ask(page, settle=True):
    """As when the connection comes back, which is at once."""
    before = page.evaluate("waits")
    page.evaluate("dispatchEvent(new Event('online'))")
    answered(page, before)
    if settle:
        page.clock.fast_forward(950)


def totals(page):
    text = " ".join(page.locator("figcaption .rr-tallies").first.inner_text().split())
    words = text.split()
    return {party: int(words[words.index(party) + 1]) for party in COLOURS}


def edition(time, panels=None, **more):
    return report_files(cartogram(panels, live=Live(30, time), **more))


def grown(factor):
    return series({year: (its[0] * factor, *its[1:]) for year, its in YEARS.items()})


def test_a_night_with_a_cut_file_an_outage_and_another_layout(tmp_path, host, reader):
    write_election(tmp_path, live=30)
    build(tmp_path, 0)
    page = reader("report/index.html#region=42")
    status, rects = page.locator(".rr-status"), page.locator(".rr-regions rect")
    assert set(rects.evaluate_all(FILLS)) == {"#c3c5c8"}
    expect(page.locator(".rr-legend")).to_have_text("No result yet")
    at_first = seeing.boxes(page, ".rr-regions rect")

    early = build(tmp_path, 12)
    ask(page)
    assert totals(page) == won(12)
    assert seeing.boxes(page, ".rr-regions rect") == pytest.approx(at_first, abs=0.01)
    heard = status.locator("[role=status]").text_content()
    assert heard.startswith("Updated") and f"Democratic: {won(12)['Democratic']}" in heard

    middle, late = build(tmp_path, 25), build(tmp_path, 40)
    host.answer = middle
    ask(page)
    picture = rects.evaluate_all(FILLS)
    other = tmp_path / "other"
    other.mkdir()
    write_election(other, live=30, map={"builtin": "us-states", "exclude": ["Alaska"]})
    mixed = late.replace(b'"updated":1', b'"updated":2')
    assert mixed != late and json.loads(mixed)
    for answer, words in [
        (late[: len(late) // 2], "Not updating"),
        (b"", "Not updating"),
        (b"<h1>Sign in to this network</h1>", "Not updating"),
        (mixed, "Not updating"),
        (early, "Not updating"),
        (503, "Not updating"),
        ("nothing", "Not updating"),
        (build(other, 51), "The map has changed"),
    ]:
        host.answer = answer
        ask(page)
        expect(status).to_contain_text(words)
        assert totals(page) == won(25) and rects.evaluate_all(FILLS) == picture
        assert status.get_by_role("button").is_visible() == ("changed" in words)
        host.answer = middle
        ask(page)
        expect(status).to_have_class("rr-status rr-current-figures")

    host.answer = "the file"
    build(tmp_path, 51, PA=80)
    ask(page)
    assert totals(page) == {"Democratic": 306 + 60, "Republican": 232}
    assert "Pennsylvania: 80 votes · Democratic" in page.locator(".rr-readout").inner_text()
    votes = [80 if it["state"] == "PA" else int(it["electoral_votes"]) for it in STATES]
    areas = seeing.areas(seeing.boxes(page, ".rr-regions rect"))
    assert np.sort(areas) / areas.sum() == pytest.approx(np.sort(votes) / 598, rel=3e-3)
    assert page.evaluate("asked.length") == 19  # so the page was never loaded again


@pytest.mark.parametrize("path", ["index.html", "fragment.html", "embed/panels/people-2000.html"])
def test_an_open_page_comes_to_match_a_fresh_one(tmp_path, reader, path):
    def publish(time, panels, winners):
        colour = Colouring("category", winners, totals="values", mark_changes=True)
        made = cartogram(panels, live=Live(30, time), colour=colour)
        write(tmp_path, report_files(made))
        fragment = figure_html(made, "report", prefix="mine", downloads=".")
        (tmp_path / "fragment.html").write_text(f"<meta charset=utf-8>{fragment}", "utf-8")

    publish(1000, grown(1), (None,) * 7)
    page = reader(path)
    later = grown(9)
    later[1] = replace(later[1], values=(*later[1].values[:5], 0, None))
    publish(2000, later, ("Whig", "<img src=x onerror=alert(1)>", None, *["Tory"] * 4))
    ask(page)
    fresh = reader(path)
    assert "<img src=x" in fresh.inner_text(".rr")
    for each in (page, fresh):
        each.evaluate("document.querySelector('.rr-status [role=status]').remove()")
    assert sorted(page.inner_text(".rr").split()) == sorted(fresh.inner_text(".rr").split())
    drawn, wanted = (
        np.sort(seeing.boxes(each, ".rr-regions rect"), axis=0) for each in (page, fresh)
    )
    assert drawn == pytest.approx(wanted, abs=0.2)


@pytest.mark.parametrize("where", ["-1", "-0.5"])
def test_the_true_map_takes_new_colours_and_flows_into_the_new_rectangles(tmp_path, reader, where):
    def publish(time, factor, winners):
        colour = Colouring("category", winners, mark_changes=True)
        write(tmp_path, report_files(mapped(grown(factor), live=Live(30, time), colour=colour)))

    def outlines(page):
        script = "all => all.map(it => [it.getAttribute('fill'), it.getAttribute('d')])"
        return page.locator(".rr-player .rr-lands path").evaluate_all(script)

    publish(1000, 1, (None,) * 7)
    page = reader(address := f"index.html#panel=people-2000&t={where}")
    before = outlines(page)
    publish(2000, 9, ("Whig", None, *["Tory"] * 5))
    ask(page)
    fresh = reader(address)
    assert page.input_value(".rr-slider") == where
    assert before != outlines(page) == outlines(fresh)
    for each in (page, fresh):
        each.locator(".rr-tab").last.click()
    page.clock.fast_forward(5000)
    page.clock.fast_forward(5000)
    expect(page.locator(".rr-player .rr-outlines")).to_be_hidden()
    assert seeing.boxes(page) == pytest.approx(seeing.boxes(fresh))
    areas, values = np.sort(seeing.areas(seeing.boxes(page))), np.sort(grown(9)[-1].values)
    assert areas / areas.sum() == pytest.approx(values / values.sum(), rel=3e-3)


def test_it_morphs_and_the_readers_panel_zoom_choice_and_order_stay(tmp_path, reader):
    def publish(time, seed):
        made = rough(60, 2, 20, 1, live=Live(30, time))
        if seed:  # the same layout, with its panels' numbers exchanged
            panels = [replace(b, id=a.id) for a, b in pairwise([*made.project.panels] * 2)][:2]
            made = replace(made, project=replace(made.project, panels=tuple(panels)))
            made = as_rectangles(made.project, made.arrangement, made.realisations[::-1])
        write(tmp_path, report_files(made))

    publish(1000, 0)
    page = reader("index.html#panel=p1&region=r7")
    page.locator(".rr-player .rr-zoom-in").click()
    sort = page.locator(".rr-regional .rr-sort").last
    sort.press("Enter")
    page.locator(".rr-player .rr-map").scroll_into_view_if_needed()
    start, end = (
        seeing.boxes(page),
        seeing.boxes(page, ".rr-grid [data-panel='0'] .rr-regions rect"),
    )
    publish(2000, 1)
    ask(page, settle=False)
    page.clock.run_for(450)
    share, error = seeing.share_of_the_way(seeing.boxes(page), start, end)
    assert 0.3 < share < 0.7 and error < 0.01
    page.clock.fast_forward(500)
    assert seeing.boxes(page) == pytest.approx(end, abs=0.2)
    assert page.locator(".rr-slider").input_value() == "1"
    assert page.locator(".rr-caption.rr-current b").first.inner_text() == "P0"
    assert page.locator(".rr-player .rr-map").get_attribute("viewBox").split()[2] == "500"
    assert page.locator(".rr-active th").inner_text() == "Region number 7"
    expect(sort).to_be_focused()
    cells = page.locator(".rr-regional td:last-child").all_inner_texts()
    numbers = [float(cell.replace(",", "")) for cell in cells]
    assert numbers == sorted(numbers, reverse=True)


def test_on_tiles_results_arrive_under_a_readers_own_winners(tmp_path, reader):
    write_election(tmp_path, live=30, what_if=True, tiles=1, tally={"majority": 270})
    build(tmp_path, 0)
    page = reader("report/embed/what-if.html")
    shapes, texas = page.locator(".rr-regions path"), [it["state"] for it in STATES].index("TX")
    outlines = shapes.evaluate_all("all => all.map(each => each.getAttribute('d'))")
    shapes.nth(texas).click()
    assert totals(page) == {"Democratic": 38, "Republican": 0}
    assert page.locator(".rr-try-number, .rr-try-paste").count() == 0
    build(tmp_path, 51)
    ask(page)
    assert totals(page) == {"Democratic": 306 + 38, "Republican": 232 - 38}
    assert shapes.evaluate_all(FILLS) == [
        COLOURS["Democratic" if k == texas else it["winner"]] for k, it in enumerate(STATES)
    ]
    assert shapes.evaluate_all("all => all.map(each => each.getAttribute('d'))") == outlines
    page.get_by_role("button", name="Reset").click()
    assert totals(page) == won(51)


def test_retries_back_off_and_a_hidden_tab_does_not_ask(tmp_path, host, reader):
    write(tmp_path, edition(1000))
    page = reader("embed/panels/people-1990.html")

    def waits(count):
        page.evaluate("asked.length = 0")
        ask(page, settle=False)
        while (made := page.evaluate("asked.length")) <= count:
            before = page.evaluate("waits")
            page.clock.run_for(5000)
            if page.evaluate("asked.length") > made:
                answered(page, before)
        return np.diff(page.evaluate("asked")) / 1000

    host.answer = 500
    longest = np.array([60, 120, 240, 300])
    assert ((0.8 * longest <= (seen := waits(4))) & (seen <= longest + 5)).all()
    host.answer = "the file"
    assert waits(2) == pytest.approx([30, 30], abs=5)

    show = """hidden => {
        Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
        asked.length = 0;
        document.dispatchEvent(new Event("visibilitychange"));
    }"""
    page.evaluate(show, True)
    page.clock.run_for(3_600_000)
    assert page.evaluate("asked") == []
    page.evaluate(show, False)
    assert page.evaluate("asked.length") == 1


def test_the_same_regions_arranged_otherwise_are_another_layout(tmp_path, reader):
    write(tmp_path, edition(1000))
    page = reader("index.html")
    before = seeing.boxes(page)
    write(tmp_path, edition(2000, grown(3), boxes=[BOXES[1], BOXES[0], *BOXES[2:]]))
    ask(page)
    assert (seeing.boxes(page) == before).all()
    page.get_by_role("button", name="Reload").click()
    expect(page.locator(".rr-current-figures")).to_be_visible()
    assert (seeing.boxes(page) != before).any()


def test_a_page_on_disk_asks_nothing_and_gives_its_time_in_its_language(built, visit):
    folder = built(cartogram(live=Live(30, 1_604_458_800_000), locale="de"))
    page = visit(folder / "index.html", timezone_id="Europe/Berlin")
    assert page.inner_text(".rr-status").strip() == "Stand: 04.11.2020, 04:00:00"


def test_a_report_that_uses_neither_carries_neither(shires):
    assert not (shires / "live.json").exists() and not (shires / "embed/what-if.html").exists()
    for path in shires.rglob("*.html"):
        text = path.read_text("utf-8")
        traces = ("fetch(", "live.json", "data-renewed", "rr-status", "what-if", "DOMParser")
        assert [trace for trace in traces if trace in text] == []


@pytest.mark.parametrize("ending", [{}, {"live": "final"}])
def test_the_end_of_the_night_reaches_an_open_page(tmp_path, reader, ending):
    write_election(tmp_path, live=30)
    build(tmp_path, 40)
    page = reader("report/embed/panels/votes.html")
    write_election(tmp_path, **ending)
    for _ in range(2):  # a later build must not take it away again
        build(tmp_path, 51)
    ask(page)
    assert totals(page) == won(51) and page.inner_text(".rr-status").startswith("Final figures")
    page.clock.run_for(600_000)
    page.evaluate("dispatchEvent(new Event('online'))")
    assert page.evaluate("asked.length") == 1
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.reload()
    page.clock.run_for(60_000)
    assert totals(page) == won(51) and asked == [seeing.address(page)]


def test_a_page_whose_file_has_gone_offers_to_reload(tmp_path, host, reader):
    write(tmp_path, edition(1000))
    page, host.answer = reader("index.html"), 404
    ask(page)
    expect(page.get_by_role("button", name="Reload")).to_be_visible()


def test_a_call_outlasts_a_result_that_agrees_and_is_then_corrected(tmp_path, reader):
    write_election(tmp_path, live=30, what_if=True, tally={"majority": 270})
    build(tmp_path, 0)
    page, table = reader("report/embed/what-if.html#w.01=Republican"), tmp_path / "results.csv"
    build(tmp_path, 1)
    ask(page)
    expect(page.locator(".rr-yours")).to_be_hidden()
    table.write_text(table.read_text().replace("Republican", "Democratic"))
    rectreport.build(tmp_path / "project.yaml")
    ask(page)
    expect(page.locator(".rr-yours")).to_be_visible()
    assert totals(page) == {"Democratic": 0, "Republican": 9}
    assert seeing.address(page).endswith("#w.01=Republican")


def test_readers_ask_as_a_cache_can_answer_from_a_sandbox_under_the_manuals_policy(
    tmp_path, host, browser
):
    manual = (Path(__file__).parents[3] / "site_src/live.md").read_text("utf-8")
    host.headers = dict(re.findall(r"^(Content-Security-Policy|Access-[\w-]+): (.+)", manual, re.M))
    sandbox = re.search(r'sandbox="[^"]+"', manual)[0]
    write_election(tmp_path, live=1, what_if=True, tally=True)
    build(tmp_path, 0)
    frame = f'<iframe {sandbox} src="report/embed/what-if.html" width=900 height=1200></iframe>'
    (tmp_path / "article.htm").write_text(frame)
    with browser.new_context() as context:
        page, said = context.new_page(), []
        page.on("console", lambda it: "favicon" in it.location["url"] or said.append(it.text))
        page.goto(f"http://127.0.0.1:{host.server_port}/article.htm")
        build(tmp_path, 51)
        inside = page.frame_locator("iframe")
        expect(inside.locator(".rr-tally")).to_contain_text("306", timeout=20_000)
        with page.expect_download():
            inside.get_by_role("button", name="Picture (PNG)").click()
        assert said == [] and len(host.headers) == 2
        policy = host.headers["Content-Security-Policy"]
        host.headers["Content-Security-Policy"] = policy.replace(" blob:", "")
        page.reload()
        inside.get_by_role("button", name="Picture (PNG)").click()
        expect(inside.locator(".rr-try-faults")).to_contain_text("blocked the PNG")
    assert host.asked and not any(it["Cache-Control"] or it["Pragma"] for it in host.asked[:2])


def test_a_chosen_colour_and_a_quoted_figure_follow_the_night(tmp_path, reader):
    colours, table = ["rate", {"of": "moves", "palette": "Greens"}], figuring.rows()
    project = figuring.write_project(tmp_path, title="At {rate}", colour=colours, live=30)
    rectreport.build(project)
    page = reader("report/index.html#colour=moves")
    table["DE-BY", 2020]["moves"] = 90_000
    figuring.write_table(tmp_path, table)
    rectreport.build(project)
    ask(page)
    rate = figuring.signed(figuring.rate_of(table, figuring.STATES))
    expect(page.locator("h1")).to_have_text(f"At {rate}")
    fresh = reader("report/index.html#colour=moves")
    rects = [it.locator(".rr-player .rr-regions rect") for it in (page, fresh)]
    assert rects[0].evaluate_all(FILLS) == rects[1].evaluate_all(FILLS)
    assert rects[0].evaluate_all(FILLS).count("#00441b") == 1
    assert page.inner_text(".rr-legends") == fresh.inner_text(".rr-legends")
