"""Any figure as the colour, the label, the tooltip or a note, as readers get them."""

import re

import pytest

import rectreport
from rectreport.cli import main
from tests.figuring import (
    EAST,
    GROUPS,
    MOVES,
    PEOPLE,
    RATE,
    STATES,
    VOTES,
    rate_of,
    rows,
    signed,
    write_project,
)
from tests.render import seeing
from tests.samples import contents

FILLS = "all => all.map(each => each.getAttribute('fill'))"
BOTH = [
    {"of": "rate", "scale": "continuous", "ends": ["Losing", "Gaining"]},
    {"of": "moves", "palette": "viridis"},
]


def report_of(folder, *datasets, **keys):
    rectreport.build(write_project(folder, *datasets, **keys), strict=True)
    return folder / "report"


def texts_in(file):
    return re.findall(r">([^<>]+)<", file.read_text("utf-8"))


def fills(page, within=".rr-player"):
    return page.eval_on_selector_all(f"{within} .rr-regions rect", FILLS)


def test_labels_groups_and_notes_give_the_rate_of_the_totals(tmp_path):
    notes = [
        {"group": "east", "text": "At {rate} in {time}"},
        {"region": "Bremen", "text": "{name} has {rate:.2f}", "heading": False},
        {"text": "All: {rate}", "at": "top-left"},
        {"text": "No marker, {and no figure}"},
    ]
    keys = {"title": "{people} in {time}", "groups": GROUPS, "labels": {"value": "rate"}}
    folder, table = report_of(tmp_path, annotations=notes, **keys), rows()
    said, everyone = (
        texts_in(folder / "panels/people-2010.svg"),
        sum(table[it, 2020]["people"] for it in STATES),
    )
    east, whole, bavaria = (signed(rate_of(table, it, 2010)) for it in (EAST, STATES, ["DE-BY"]))
    assert {f"{everyone:,} in 2020", east, bavaria, f"East: At {east} in 2010"} <= set(said)
    assert f"Bremen has {signed(rate_of(table, ['DE-HB'], 2010), '.2f')}" in said
    assert (
        f"Labels: Per thousand · Overall: {whole}" in said and "No marker, {and no figure}" in said
    )
    assert f"All: {whole}" in said and not [it for it in said if re.fullmatch(r"[\d.]+[KM]", it)]


def test_a_placed_note_lies_in_its_corner_and_off_the_land(tmp_path, visit):
    notes = [{"text": it, "at": it} for it in ("top-left", "bottom-right")]
    page = visit(report_of(tmp_path, annotations=notes) / "embed/panels/people-2020.html")
    land = seeing.on_screen(page, ".rr-regions rect")
    middle = (land[:, :2].min(axis=0) + land[:, 2:].max(axis=0)) / 2
    for name, sign in (("top-left", -1), ("bottom-right", 1)):
        box = page.locator(".rr-map text", has_text=name).bounding_box()
        x, y, right, bottom = box["x"], box["y"], box["x"] + box["width"], box["y"] + box["height"]
        assert (x - middle[0]) * sign > 0 and (y - middle[1]) * sign > 0
        assert not any(a < right and x < c and b < bottom and y < d for a, b, c, d in land)


def test_a_reader_switches_colours_and_the_address_follows(tmp_path, visit):
    folder = report_of(tmp_path, colour=BOTH, labels={"value": "colour"}, true_map=True)
    (alone := tmp_path / "alone").mkdir()
    expected = fills(
        visit(report_of(alone, colour=BOTH[1]) / "index.html", reduced_motion="reduce")
    )
    page = visit(folder / "index.html", reduced_motion="reduce")
    first = fills(page)
    page.locator(".rr-player .rr-choice", has_text="Moves").click()
    assert fills(page) == expected != first and "colour=moves" in seeing.address(page)
    assert page.locator(".rr-player .rr-legend:visible b").inner_text() == "Moves"
    assert "viridis, by" in page.inner_text(".rr-credits")
    assert page.get_attribute("a[download='multiples.svg']", "href") == "multiples-moves.svg"
    assert set(expected) <= set(
        re.findall(r"#\w{6}", (folder / "multiples-moves.svg").read_text("utf-8"))
    )
    page.locator(".rr-tab", has_text="2010").click()
    assert fills(page) == fills(page, ".rr-grid [data-panel='0']")
    assert f"{rows()['DE-BW', 2010]['moves']:,}".replace("-", "−")[:2] in page.inner_html(
        ".rr-player .rr-labels"
    )
    assert fills(visit(folder / "embed/morph.html", "#colour=moves&panel=people-2020")) == expected
    assert not seeing.scrolls_sideways(visit(folder / "index.html", width=320))


def test_a_story_and_a_fragment_name_a_colour(tmp_path, visit):
    steps = [{"text": "At **{rate}**"}, {"text": "Then", "colour": "moves"}, {"text": "Still"}]
    report = rectreport.build(write_project(tmp_path, colour=BOTH, story=steps))
    (tmp_path / "site.html").write_text(
        "<meta charset=utf-8>" + report.html("people", colour="moves"), "utf-8"
    )
    figure = visit(tmp_path / "site.html")
    assert "2020" in figure.inner_text(".rr-name") and not figure.locator(".rr-choice").count()
    page = visit(tmp_path / "report/embed/story.html", reduced_motion="reduce")
    assert page.locator(".rr-text strong").inner_text() == signed(rate_of(rows(), STATES))
    assert "Losing" in page.inner_text(".rr-stage .rr-current .rr-legend")
    for _ in range(2):
        page.click(".rr-next")
        assert page.inner_text(".rr-stage .rr-current .rr-legend b") == "Moves"
        assert fills(page, ".rr-stage") == fills(figure, ".rr")


def test_a_tooltip_is_the_projects_own_text(tmp_path, visit):
    tooltip = "<b>{name}</b> has {people} people\nand ranks {rank}"
    page = visit(
        report_of(tmp_path, tooltip=tooltip, labels={"value": "rate"}) / "index.html",
        "#region=DE-BY",
    )
    table = rows()
    rank = 1 + sum(rate_of(table, [it]) > rate_of(table, ["DE-BY"]) for it in STATES)
    said = f"<b>Bavaria</b> has {table['DE-BY', 2020]['people']:,} people · and ranks {rank}"
    assert page.inner_text(".rr-player .rr-readout") == said


def test_the_election_map_counts_rows_that_are_not_on_it(tmp_path):
    table = rows()
    table["Abroad", 2020] = {
        "people": 1,
        "moves": 1,
        "Union": 900_000,
        "SPD": 10_000,
        "valid": 910_000,
    }
    table["DE-HB", 2020] |= {"Union": 500, "SPD": 500, "valid": 1100}
    keys = {
        "colour": {"by": "winner", "shade": "lead"},
        "tally": {"also": ["Abroad"], "format": ".2%"},
    }
    report = rectreport.build(
        write_project(tmp_path, [VOTES], table, title="{votes.SPD}", **keys), strict=True
    )
    now = [row for (_, year), row in table.items() if year == 2020]
    union, spd, valid = (sum(row[it] for row in now) for it in ("Union", "SPD", "valid"))
    said = texts_in(tmp_path / "report/multiples.svg")
    assert {
        f"{union / valid:.2%}",
        f"{spd / valid:.2%}",
        f"{spd:,}",
        f"Total: {valid:,}",
        "Tie",
    } <= set(said)
    assert any("not on the map: Abroad" in it for it in said)
    shades = {}
    for feature in report.__geo_interface__["features"]:
        row = table[feature["id"], 2020]
        lead = 100 * (row["Union"] - row["SPD"]) / row["valid"]
        kind = (lead > 0) - (lead < 0), sum(abs(lead) >= it for it in (5, 15, 30))
        assert (
            shades.setdefault(kind, feature["properties"]["fill"]) == feature["properties"]["fill"]
        )
    assert len(set(shades.values())) == len(shades) > 4
    with pytest.raises(rectreport.InputError, match="no table has a row whose key is 'Abraod'"):
        rectreport.load(write_project(tmp_path, [VOTES], table, tally={"also": ["Abraod"]}))


def test_a_winner_that_is_in_no_part_gets_a_warning(tmp_path):
    table = rows()
    table["DE-BY", 2020]["valid"] *= 3
    (warning,) = rectreport.load(write_project(tmp_path, [VOTES], table, colour="winner")).warnings
    assert "in Bavaria, the votes of others" in warning


@pytest.mark.parametrize("tooltip", ["", "{name}: {people}, {rate}, {share}, {rank}"])
@pytest.mark.parametrize(
    "scale", [{"breaks": [-4, -1, 0, 1, 4]}, {"breaks": [-20, 20], "scale": "continuous"}]
)
def test_a_what_if_says_what_a_build_of_the_readers_numbers_says(tmp_path, visit, tooltip, scale):
    share = {"id": "share", "formula": "people / total(people)", "format": ".2%", "draw": False}
    keys = {
        "title": "At {rate:+.3f}",
        "colour": {"of": "rate", **scale},
        "labels": {"value": "rate"},
    }
    keys |= {"what_if": True, "tooltip": tooltip}

    def seen(folder, table, fragment):
        folder.mkdir()
        page = visit(
            report_of(folder, [PEOPLE, MOVES, RATE, share], table, **keys) / "embed/what-if.html",
            fragment,
        )
        readings = page.evaluate(
            "(r => r.data.ids.map((_, k) => r.reading(r.pictures[0].panel, k)))"
            "(document.querySelector('.rr').rectreport)"
        )
        briefs = page.evaluate("document.querySelector('.rr').rectreport.pictures[0].panel.briefs")
        return (
            readings,
            briefs,
            fills(page, ".rr"),
            page.inner_text("h1"),
            page.inner_text(".rr-labelled"),
        )

    table = rows()
    table["DE-BY", 2020]["people"], table["DE-SN", 2020]["people"] = 400_000, 31_000_000
    tried = seen(tmp_path / "tried", rows(), "#n.DE-BY=400000&n.DE-SN=31000000")
    assert tried == seen(tmp_path / "built", table, "")


def test_a_bare_figure_and_a_report_with_no_outline(tmp_path):
    one = [PEOPLE | {"times": "latest", "title": "Residents"}]
    folder = report_of(tmp_path, one, heading=False, true_map="never")
    svg = (folder / "multiples.svg").read_text("utf-8")
    assert not re.search(r"<text[^>]*>[^<]*(Residents|Total|2020)", svg) and ">Bavaria<" in svg
    assert not [name for name, it in contents(folder).items() if b'class="rr-locator"' in it]
    svg = (report_of(tmp_path, one, title="") / "multiples.svg").read_text("utf-8")
    assert 'id="title"' not in svg and ">Residents<" in svg and "Total: " in svg


def test_a_change_names_its_times_and_the_size_error_needs_asking_for(tmp_path, capsys):
    project = write_project(tmp_path, [PEOPLE], colour="change")
    for flags in ([], ["--verbose"]):
        assert main(["build", str(project), *flags]) == 0
        assert ("Worst size error" in capsys.readouterr().err) == bool(flags)
    assert "Change since 2010" in texts_in(tmp_path / "report/multiples.svg")


def test_plot_takes_formulas_and_a_list_of_colours(tmp_path):
    table = rows()
    frame = {"state": STATES} | {
        it: [table[id, 2020][it] for id in STATES] for it in ("people", "moves")
    }
    datasets = [{"value": "people"}, {"value": "moves", "draw": False}, RATE]
    figure = rectreport.plot(
        frame, datasets=datasets, colour=["rate", {"column": "moves"}], map="germany"
    )
    found = {it["id"]: it["properties"]["rate"] for it in figure.__geo_interface__["features"]}
    assert found == pytest.approx({id: rate_of(table, [id]) for id in STATES})
    assert "Per thousand" in figure.svg() and "Per thousand" not in figure.svg(colour="moves")
    figure.save(tmp_path / "saved.yaml")
    assert rectreport.build(tmp_path / "saved.yaml").__geo_interface__ == figure.__geo_interface__


@pytest.mark.parametrize("is_long", [False, True])
def test_init_writes_the_election_map_for_votes_by_party(tmp_path, monkeypatch, is_long):
    monkeypatch.chdir(tmp_path)
    table = {state: row for (state, year), row in rows().items() if year == 2020}
    table["Abroad"] = {"Union": 4000, "SPD": 300}
    lines = [
        "state,SPD votes,Union votes",
        *(f"{id},{it['SPD']},{it['Union']}" for id, it in table.items()),
    ]
    if is_long:
        lines = [
            "state,party,votes",
            *(f"{id},{p},{it[p]}" for id, it in table.items() for p in ("SPD", "Union")),
        ]
    (tmp_path / "votes.csv").write_text("\n".join(lines))
    assert main(["build", "votes.csv", "--strict"]) == 0
    union, spd = (sum(it[party] for it in table.values()) for party in ("Union", "SPD"))
    said = texts_in(tmp_path / "report/multiples.svg")
    assert {f"{union / (union + spd):.1%}", "Lead, in percentage points"} <= set(said)
    assert f"Total: {union + spd:,}" in " ".join(said)


def test_others_win_nothing(tmp_path):
    table = {
        key: row | {"Others": row["valid"], "valid": 3 * row["valid"]}
        for key, row in rows().items()
    }
    votes = VOTES | {"parts": ["Union", "SPD", "Others"]}
    project = rectreport.load(write_project(tmp_path, [votes], table, colour="winner"))
    assert set(project.presentation.colour.category_rows[0]) == {"Union", "SPD"}
    assert "the true winner may be missing" in project.warnings[0]


def test_a_new_winner_of_votes_swaps_shares_with_the_old(tmp_path, visit):
    table = rows()
    keys = {"colour": "winner", "tally": True, "what_if": True, "title": "{votes.SPD}"}
    folder, bavaria = report_of(tmp_path, [VOTES], **keys), table["DE-BY", 2020]
    loser = min(("Union", "SPD"), key=bavaria.get)
    page = visit(folder / "embed/what-if.html", f"#w.DE-BY={loser}")
    bavaria["Union"], bavaria["SPD"] = bavaria["SPD"], bavaria["Union"]
    spd, valid = (sum(table[it, 2020][column] for it in STATES) for column in ("SPD", "valid"))
    assert page.inner_text("h1") == f"{spd:,}" and f"{spd / valid:.1%}" in page.inner_text(
        ".rr-tally"
    )


def test_braces_that_are_only_text_stay_as_they_were(tmp_path):
    notes = "`{people}` {{people}} {people: bold} [a](https://example.org/{time}/x)"
    page = (report_of(tmp_path, notes=notes) / "index.html").read_text("utf-8")
    assert "<code>{people}</code> {{people}} {people: bold}" in page and "/%7Btime%7D/x" in page
    (warning,) = rectreport.load(write_project(tmp_path, title="{peple}")).warnings
    assert "Did you mean 'people'" in warning


def test_an_overall_figure_that_lacks_a_region_is_marked(tmp_path):
    table = rows()
    table["DE-HE", 2020]["moves"] = ""
    said = texts_in(
        report_of(tmp_path, [PEOPLE, MOVES, RATE], table, colour="rate")
        / "embed/panels/people-2020.html"
    )
    rest = [it for it in STATES if it != "DE-HE"]
    assert f"Overall: {signed(rate_of(table, rest))}*" in said and any(
        it.startswith("* ") for it in said
    )


def test_groups_with_no_figure_can_be_exported(tmp_path):
    keys = {"colour": "winner", "labels": {"value": "colour"}, "groups": GROUPS}
    rectreport.build(write_project(tmp_path, [VOTES], **keys), exports=["png"])
    said = texts_in(tmp_path / "report/multiples.svg")
    assert (
        "Labels: Lead, in percentage points" in said
        and (tmp_path / "report/multiples.png").exists()
    )


def test_a_later_colour_keeps_its_categories_in_the_lock(tmp_path):
    def fills(**names):
        values = dict.fromkeys(STATES, "Mm") | names
        rectreport.build(write_project(tmp_path, colour=["rate", {"id": "c", "values": values}]))
        svg = (tmp_path / "report/multiples-c.svg").read_text("utf-8")
        return re.search(r'<rect fill="(#\w+)"[^>]* id="[^"]*-Bavaria"', svg)[1]

    assert fills(**{"DE-HB": "Nn"}) == fills(**dict.fromkeys(STATES[2:], "Aa"))


@pytest.mark.parametrize("shapes", [{"tiles": "auto"}, {"layout": {"shapes": "notched"}}])
def test_every_kind_of_shape_takes_its_winners_one_colour(tmp_path, visit, shapes):
    votes = {key: it for key, it in VOTES.items() if key != "where"} | {"time": "year"}
    folder = report_of(tmp_path, [votes], colour=["winner", "votes"], tally=True, **shapes)
    page, table = visit(folder / "embed/morph.html", reduced_motion="reduce"), rows()
    drawn = page.eval_on_selector_all(".rr-regions > *", FILLS)
    won = sum(table[it, 2020]["SPD"] > table[it, 2020]["Union"] for it in STATES)
    assert drawn.count("#c9423a") == won and not page.locator(".rr-parts path[d^=M]").count()
