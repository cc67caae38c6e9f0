"""Datasets that are worked out from others, against Python's own arithmetic."""

import json
import random
import re
from fractions import Fraction

import pytest

import rectreport
from rectreport.cli import main
from rectreport.model.figures import Figures
from rectreport.model.formula import parse_formula
from rectreport.model.project import Panel
from tests import oracle
from tests.figuring import MOVES, PEOPLE, RATE, STATES, VOTES, rate_of, rows, write_project


def figures_of(project):
    ids = list(project.geography.index)
    panels = (*project.panels, *project.undrawn)
    return {panel.id: dict(zip(ids, panel.figures, strict=True)) for panel in panels}


def derived(formula, **keys):
    return {"id": "f", "formula": formula, "draw": False, **keys}


def random_formula(dice, depth):
    if not depth or dice.random() < 0.2:
        return dice.choice(["a", "b", "c", "2", "7"])
    first, second = (random_formula(dice, depth - 1) for _ in range(2))
    forms = (
        "{} + {}",
        "{} - {}",
        "{} * {}",
        "{} / {}",
        "({})/{}",
        "-{}",
        "abs({})",
        "min({},{})",
        "max({}, {})",
    )
    return dice.choice(forms).format(first, second)


def exactly(text, **names):
    """None for a blank or a division by zero."""
    try:
        return eval(re.sub(r"\d", r"F(\g<0>)", text), {"F": Fraction}, names)
    except (ZeroDivisionError, TypeError):
        return None


@pytest.mark.parametrize("seed", range(6))
def test_regions_and_their_whole_agree_with_exact_arithmetic(seed):
    dice = random.Random(seed)
    for _ in range(60):
        columns = {it: [dice.choice([None, 0, *range(-9, 30)]) for _ in range(6)] for it in "abc"}
        figures = Figures([Panel(id, tuple(it), id, id) for id, it in columns.items()], 6)
        text = "a + " + random_formula(dice, 4)
        bound = figures.bound(parse_formula(text), None)
        used = {it: columns[it] for it in re.findall(r"\b[abc]\b", text)}
        whole = [k for k in range(6) if all(it[k] is not None for it in used.values())]
        for k, found in enumerate(figures.row(bound)):
            own = {id: Fraction(it[k]) for id, it in used.items()} if k in whole else None
            expected = own and exactly(text, **own)
            assert found == (expected if expected is None else pytest.approx(float(expected))), text
        totals = {id: Fraction(sum(it[k] for k in whole)) for id, it in used.items()}
        expected = exactly(text, **totals) if whole else None
        found = figures.whole(bound).value
        assert found == (expected if expected is None else pytest.approx(float(expected))), text


def test_times_parts_panels_and_totals(tmp_path):
    table = rows()
    formulas = {
        "growth": "people - previous(people)",
        "index": "people / first(people)",
        "share": "people / total(people)",
        "net-lead": "(votes.Union - votes.SPD) / votes",
        "chosen": "`people-2010` * `net-lead`",
    }
    listed = [derived(text, id=id) for id, text in reversed(formulas.items())]
    project = write_project(tmp_path, [PEOPLE, *listed, VOTES | {"draw": False}])
    found = figures_of(rectreport.load(project))
    assert "growth-2010" not in found and set(found["index-2010"].values()) == {1}
    everyone = sum(table[it, 2020]["people"] for it in STATES)
    for state in STATES:
        then, now = table[state, 2010], table[state, 2020]
        lead = (now["Union"] - now["SPD"]) / now["valid"]
        names = ("growth-2020", "index-2020", "share-2020", "net-lead", "chosen")
        people = now["people"]
        assert [found[it][state] for it in names] == pytest.approx(
            [
                people - then["people"],
                people / then["people"],
                people / everyone,
                lead,
                then["people"] * lead,
            ]
        )


def test_a_merged_region_has_the_rate_of_its_totals(tmp_path):
    merged = {"builtin": "germany", "merge": {"Capital": ["DE-BE", "DE-BB"]}}
    found = figures_of(rectreport.load(write_project(tmp_path, map=merged)))
    assert found["rate-2020"]["Capital"] == pytest.approx(rate_of(rows(), ["DE-BE", "DE-BB"]))


def test_the_build_says_where_there_is_no_value(tmp_path):
    table = rows()
    table["DE-HB", 2020]["people"], table["DE-HH", 2010]["moves"] = 0, ""
    project = rectreport.load(write_project(tmp_path, table=table))
    found, notes = figures_of(project), "\n".join(project.notes)
    assert found["rate-2020"]["DE-HB"] is found["rate-2010"]["DE-HH"] is None
    assert "no value for Bremen in 2020, where it divides by zero" in notes
    assert "no value for Hamburg in 2010, where moves is blank" in notes


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("moves / peple", "no dataset 'peple'. Did you mean 'people'"),
        ("f + 1", "circle, as f uses f"),
        ("g", "circle"),
        ("moves /", "ends where a number or a dataset's id should follow"),
        ("(moves", "ends where ')' should follow"),
        ("moves ** 2", "at character 8"),
        ("1,000 * moves", "Write numbers like 1000"),
        ("__import__('os')", "no function '__import__'"),
        ("sum(moves)", "Did you mean 'total'"),
        ("abs(moves, people)", "takes one figure"),
        ("previous(votes)", "needs a dataset with several times"),
        ("previous(previous(people))", "too few times"),
        ("(" * 40 + "moves" + ")" * 40, "nested more than the limit"),
        ("moves" + " + 1" * 300, "longer than the limit"),
        ("1" + "+1" * 499, "more than the limit"),
        ("1e999", "too large"),
        ("people-2021 - 1", "no dataset 'people-2021'"),
    ],
    ids=lambda it: it[:20],
)
def test_a_bad_formula_is_an_error_with_its_line(tmp_path, formula, words):
    project = write_project(tmp_path, [PEOPLE, MOVES, VOTES])
    others = [
        "- {id: f, draw: false, formula: " + json.dumps(formula) + "}",
        "- {id: g, formula: f}",
    ]
    lines = [*project.read_text().splitlines(), *others]
    project.write_text("\n".join(lines))
    with pytest.raises(rectreport.InputError, match=re.escape(words)) as caught:
        rectreport.load(project)
    assert re.search(rf"line ({len(lines) - 1}|{len(lines)}): datasets.formula", str(caught.value))


def test_formulas_that_double_each_other_are_stopped(tmp_path):
    chain = [derived(f"f{k} * f{k}" if k else "people / people", id=f"f{k + 1}") for k in range(25)]
    with pytest.raises(rectreport.InputError, match="more than the limit of 200 terms"):
        rectreport.load(write_project(tmp_path, [PEOPLE, *chain]))


def test_check_traces_a_figure_through_its_formulas_to_its_cells(tmp_path, capsys):
    project = write_project(tmp_path, [PEOPLE, MOVES, RATE, derived("rate - previous(rate)")])
    assert main(["check", str(project), "--region", "Bremen", "--json"]) == 0
    (traced,) = [
        it
        for it in json.loads(capsys.readouterr().out)["region"]["values"]
        if it["panel"] == "f-2020"
    ]
    assert sorted(it["cell"] for it in traced["origins"]) == ["C10", "C11", "D10", "D11"]
    table = rows()
    assert traced["value"] == pytest.approx(
        rate_of(table, ["DE-HB"]) - rate_of(table, ["DE-HB"], 2010)
    )
    assert traced["conversions"][0] == "worked out as rate - previous(rate)"


@pytest.mark.parametrize(
    "dataset", [MOVES | {"times": "latest"}, derived("people - previous(people)")]
)
def test_gains_and_losses_have_their_amounts_as_areas(tmp_path, dataset):
    table, undrawn = rows(), PEOPLE | {"draw": False}
    with pytest.raises(rectreport.InputError, match="signed: true"):
        rectreport.load(write_project(tmp_path, [undrawn, dataset | {"draw": True}]))
    rectreport.build(
        write_project(tmp_path, [undrawn, dataset | {"draw": True, "signed": True}]), strict=True
    )
    growth = {it: table[it, 2020]["people"] - table[it, 2010]["people"] for it in STATES}
    expected = growth if "formula" in dataset else {it: table[it, 2020]["moves"] for it in STATES}
    layout = oracle.read_layout(tmp_path / "report")
    oracle.assert_sound(layout)
    (panel,) = layout["panels"]
    assert {
        it["id"]: it["sign"] * it["value"] for it in panel["rects"] if "value" in it
    } == expected
    svg = (tmp_path / "report/multiples.svg").read_text("utf-8").replace("−", "-")
    gains, net = sum(it for it in expected.values() if it > 0), sum(expected.values())
    assert all(it in svg for it in (f">{gains:+,}<", f">{net - gains:,}<", f"Net: {net:+,}"))
    fills = re.findall(r'<rect fill="(#\w+)"[^>]* id="panel-1-[^"]*-(\d+)-', svg)
    signs = [it["sign"] for it in panel["rects"] if "sign" in it]
    assert (
        len({(fill, signs[int(k) - 1]) for fill, k in fills}) == len({it for it, _ in fills}) == 2
    )


def test_the_latest_time_keeps_its_id(tmp_path):
    (panel,) = rectreport.load(write_project(tmp_path, [PEOPLE | {"times": "latest"}])).panels
    assert (panel.id, panel.step) == ("people", "2020")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"colour": {"by": "dataset"}}, "say which dataset"),
        ({"colour": {"of": "rate", "palette": "virdis"}}, "The palettes are viridis"),
        ({"colour": {"of": "rate", "breaks": "jenks"}}, "'natural'"),
        ({"colour": {"of": "rate", "shade": "lead"}}, "only a winner has a lead"),
        ({"colour": {"of": "rate", "classes": 40}}, "from 2 to 12"),
        ({"colour": "winner"}, "needs a dataset in parts"),
        ({"colour": [{"of": "rate", "id": "a"}, {"of": "moves", "id": "a"}]}, "has that id"),
        ({"labels": {"value": "rat"}}, "Did you mean 'rate'"),
        ({"labels": "rate"}, "labels: {value: rate}"),
        ({"colour": {"of": "moves / people"}}, "as its `formula`"),
        ({"tooltip": "{winner}"}, "needs a `colour` by `winner`"),
        ({"tooltip": "{nmae}"}, "Did you mean 'name'"),
        ({"title": "{rate:x}"}, "not a number format"),
        ({"annotations": [{"group": "East", "text": "x"}]}, "Add `groups`"),
        ({"annotations": [{"text": "x", "at": [2, 0]}]}, "from 0 to 1"),
        ({"story": [{"text": "x", "colour": "rate"}]}, "has no 'rate'"),
        ({"true_map": "never", "story": [{"text": "x", "true_map": True}]}, "never"),
    ],
)
def test_a_bad_use_of_a_figure_says_what_to_do(tmp_path, keys, words):
    with pytest.raises(rectreport.InputError, match=re.escape(words)):
        rectreport.load(write_project(tmp_path, **keys))


def test_columns_of_different_measures_on_one_scale_get_a_warning(tmp_path):
    def warnings(*columns):
        colour = {
            "file": "t.csv",
            "key": "state",
            "where": {"year": 2020},
            "columns": list(columns),
        }
        return rectreport.load(write_project(tmp_path, [PEOPLE], colour=colour)).warnings

    assert "different measures" in warnings("moves", "people")[0] and not warnings("Union", "SPD")


def test_panels_of_formulas_are_named_with_or_without_backticks(tmp_path):
    listed = [derived("rate-2020 - `rate-2010`"), derived("people-2020-people-2010-1", id="g")]
    found, table = (
        figures_of(rectreport.load(write_project(tmp_path, [PEOPLE, MOVES, RATE, *listed]))),
        rows(),
    )
    assert found["f"]["DE-BY"] == pytest.approx(
        rate_of(table, ["DE-BY"]) - rate_of(table, ["DE-BY"], 2010)
    )
    assert (
        found["g"]["DE-BY"] == table["DE-BY", 2020]["people"] - table["DE-BY", 2010]["people"] - 1
    )


def test_a_drawn_amount_is_added_up_and_names_its_period(tmp_path):
    size, table = derived("abs(people - previous(people))", draw=True), rows()
    rectreport.build(write_project(tmp_path, [PEOPLE | {"draw": False}, size]))
    total = sum(abs(table[it, 2020]["people"] - table[it, 2010]["people"]) for it in STATES)
    svg = (tmp_path / "report/multiples.svg").read_text("utf-8")
    assert f"Total: {total:,}" in svg and ">2010–2020<" in svg
