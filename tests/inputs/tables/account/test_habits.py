"""Tables with known values and publishers' habits at random, some of them with one fault too.

Habits must change no value and raise no warning. A fault must leave the values right, or be named
with its line. The oracle is the generator, which also knows the cell that it put each value in.
"""

import csv
import io
import random
import re
from dataclasses import dataclass, field, replace
from itertools import pairwise

import pytest

from rectreport.errors import InputError
from rectreport.inputs import trace_region
from tests.inputs.tables.workbooks import Styled, ods, xls, xlsx

NAMES = ("Alder", "Birch", "Cedar", "Damson", "Elder", "Hazel", "Juniper", "Larch")
GRAPH = f"graph: {{edges: {[list(pair) for pair in pairwise(NAMES)]}}}"
BOOKS = {"xlsx": xlsx, "xls": xls, "ods": ods}
SCALES = {"": 1, " (thousands)": 1000, ", in lakh": 10**5, " ('000)": 1000}
KEYS = (str, str.upper, "{} [1]".format, " {} ".format)


@dataclass(eq=False)
class Row:
    cells: dict[str, object]
    order: list[str]
    is_fault: bool = False
    raw: str | None = None
    region: str | None = None
    """Set if it is the row that this region's value must come from."""
    hidden: bool = False


@dataclass
class Table:
    random: random.Random
    form: str
    rows: list[Row] = field(default_factory=list)
    truth: dict[str, int] = field(default_factory=dict)

    def maybe(self, chance=0.4):
        return self.random.random() < chance

    def some_row(self):
        return self.random.choice([row for row in self.rows if row.region][1:-2])


def indian(number):
    head, tail = str(number)[:-3], str(number)[-3:]
    return ",".join([*reversed([it[::-1] for it in re.findall("..?", head[::-1])]), tail])


def generate(seed):
    chance = random.Random(seed)
    table = Table(chance, chance.choice([",", ",", ";", "\t", *BOOKS]))
    order = chance.choice([["key", "v", "w", "sum"], ["key", "sum", "w", "v"], ["key", "v", "w"]])
    is_long = table.maybe(0.3)
    order = [order[0], *["mode"] * is_long, *order[1:], *["note"] * table.maybe()]
    scale, size = chance.choice(list(SCALES)), chance.choice([900, 90_000, 90_000_000])
    header = {"key": "Area", "mode": "Mode", "v": f"Homes{scale}", "w": "Shops", "sum": "Total"}
    table.rows.append(Row(header | {"note": "Note"}, order))

    def add(key, v, w, mode="All", **more):
        cells = {"key": key, "mode": mode, "v": v, "w": w, "sum": v + w, "note": "final"}
        table.rows.append(Row(cells, order, **more))

    figures = {name: [chance.randint(size // 9, size) for _ in "vw"] for name in NAMES}
    has_blocks, spelt = table.maybe(0.3), chance.choice(KEYS)
    for label, names in (("Uplands", NAMES[:4]), ("Lowlands", NAMES[4:])):
        for name in names:
            v, w = figures[name]
            table.truth[name] = v * SCALES[scale]
            add(spelt(name), v, w, region=name)
            if is_long and table.maybe(0.7):
                add(spelt(name), v // 3, w // 3, "Owned")
                add(spelt(name), v - v // 3, w - w // 3, "Rented")
        if has_blocks and not is_long:
            add(label, *(sum(figures[name][k] for name in names) for k in (0, 1)))
        if label == "Uplands" and table.maybe(0.2):
            table.rows.append(replace(table.rows[0]))
    if table.maybe(0.6):
        add(
            "Total",
            *(sum(it[k] for it in figures.values()) + chance.randint(-2, 2) for k in (0, 1)),
        )
        table.rows.insert(chance.choice([1, len(table.rows)]), table.rows.pop())
    keys = f'value: "Homes{scale}", decimal: point' + ", aggregate: sum" * is_long
    return table, keys


def abroad(table):
    row = table.some_row()
    key = table.random.choice(["Abroad", "Not allocated", "Shipping", "Quay"])
    cells = row.cells | {"key": key, "v": 77, "w": 3, "sum": 80}
    table.rows.insert(table.rows.index(row), Row(cells, row.order, is_fault=True))


def misspelt(table):
    row = table.some_row()
    row.cells["key"], row.is_fault = row.region[0] + row.region[2:0:-1] + row.region[3:], True


def second_header(table):
    first = table.rows.index(table.some_row())
    table.rows.insert(first, replace(table.rows[0], is_fault=True))
    for row in table.rows[first:]:
        row.order = [{"v": "w", "w": "v"}.get(it, it) for it in row.order]


def short_line(table):
    row = table.some_row()
    row.is_fault = table.form not in BOOKS
    if row.is_fault:
        row.order = [it for it in row.order if it != "v"]


def stray_quote(table):
    row = table.some_row()
    if table.form not in BOOKS and "note" in row.order:
        row.raw, row.is_fault = '"so-called', True


def hidden_row(table):
    row = table.some_row()
    if table.form in BOOKS:
        extra = Row(row.cells | {"mode": "Void"}, row.order, is_fault=True, hidden=True)
        table.rows.insert(table.rows.index(row) + 1, extra)


def slipped_digit(table):
    """It can be noticed only by a total."""
    row = table.some_row()
    totals = [it for it in table.rows if it.cells["key"] == "Total"]
    if totals or "sum" in row.order:
        row.cells["v"] *= 10
        for it in (row, *totals):
            it.is_fault = True


def written(table):
    """The file, and each row's number in it."""
    dresses = [str, "{:,}".format, indian, lambda it: f"{it:,}".replace(",", " "), "{}*".format]
    if table.form in BOOKS:
        dresses += [int, int, lambda it: Styled(str(it), leading="2")]
    dress = table.random.choice(dresses)
    lines = table.random.choice([[], [["Buildings"], []], [["Buildings"], ["Source: census"]]])
    numbers = {}
    for row in table.rows:
        cells = [dress(it) if type(it) is int else it for it in map(row.cells.get, row.order)]
        cells[0] = Styled(cells[0], hides_row=True) if row.hidden else cells[0]
        lines += [[]] * table.maybe(0.05) + [[*cells[:-1], "RAW"] if row.raw else cells]
        numbers[row] = len(lines)
    lines += [[], ["1 Provisional"]] * table.maybe()
    if table.form in BOOKS:
        return BOOKS[table.form](Data=lines), numbers
    text = io.StringIO()
    csv.writer(text, delimiter=table.form).writerows(lines)
    return text.getvalue().replace("RAW", '"so-called'), numbers


def project(keys):
    # With `missing` set there is no general warning to hide behind.
    return f"{GRAPH}\ndatasets: [{{id: d, file: t.csv, missing: placeholder, {keys}}}]"


def values_of(found):
    return dict(zip(found.geography.index, found.panels[0].values, strict=True))


def test_habits_change_nothing_and_every_value_is_traced(load, tmp_path):
    for seed in range(100):
        table, keys = generate(seed)
        content, numbers = written(table)
        found = load(project(keys), t_csv=content)
        assert (values_of(found), found.warnings) == (table.truth, ()), seed
        row = table.some_row()
        [traced] = trace_region(tmp_path / "p.yaml", row.region).values
        cell = f"{'ABCDE'[row.order.index('v')]}{numbers[row]}"
        assert [origin.cell for origin in traced.origins] == [cell], seed


@pytest.mark.parametrize(
    "fault", [abroad, misspelt, second_header, short_line, stray_quote, hidden_row, slipped_digit]
)
def test_a_fault_is_named_with_its_line(load, fault):
    tried = 0
    for seed in range(45):
        table, keys = generate(seed)
        fault(table)
        content, numbers = written(table)
        if not (lines := [numbers[row] for row in table.rows if row.is_fault]):
            continue
        try:
            said = load(project(keys), t_csv=content).warnings
        except InputError as error:
            said = [str(error)]
        places = rf"t\.csv.*(line|row|too:) ({'|'.join(map(str, lines))})\b"
        assert any(re.search(places, it) for it in said), (seed, said)
        tried += 1
    assert tried > 5
