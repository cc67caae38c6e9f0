"""The invariant: every cell that could be a region's value is drawn, or a message accounts for it.

Each table is written from a known truth, so the oracle is the generator and not the reader.
"""

import csv
import io
import re

from hypothesis import HealthCheck, event, example, given, settings
from hypothesis import strategies as st

from rectreport.errors import InputError
from tests.inputs.tables.workbooks import ods

NAMES = ("Ash", "Birch", "Cedar", "Dale", "Elm")
GRAPH = "graph: {edges: [[Ash, Birch], [Birch, Cedar], [Cedar, Dale], [Dale, Elm]]}"
AMOUNTS = st.integers(1, 999) | st.integers(1900, 2030) | st.integers(1000, 10**8)
DRESSES = ["{}", "{}", "{:,}", "{}[1]", "{:,}[a][2]", "{} p", "{}*", "${:,}", "{} (e)", " {} "]
BLANKS = ["", ":", "#N/A", "..", "n/a"]
UNREADABLE = ["#DIV/0!", "see note", "<5", "12-15"]
YEAR_LIKE = {"Ash": ("1972", 1972), "Dale": ("1", 1), "Elm": ("1900", 1900)}
SPELLINGS = [str, str, str.upper, "{} [1]".format, "{}x".format]


@st.composite
def cells(draw):
    """What is written, and the number that it means, if any."""
    kind, amount = draw(st.integers(0, 24)), draw(AMOUNTS)
    if kind < 21:
        return draw(st.sampled_from(DRESSES)).format(amount), amount
    return draw(st.sampled_from(BLANKS if kind < 24 else UNREADABLE)), None


@st.composite
def tables(draw):
    names = draw(st.permutations(NAMES))[: draw(st.integers(2, 5))]
    truth = {name: draw(cells()) for name in names}
    rows = [[draw(st.sampled_from(SPELLINGS))(name), text] for name, (text, _) in truth.items()]
    if draw(st.booleans()):
        rows.insert(draw(st.integers(0, len(rows))), ["Total", draw(cells())[0]])
    headers = [[], [["name", "v"]], [["", "People"], ["id", "v"]], [["name", "v"], ["", "each"]]]
    header = draw(st.sampled_from(headers))
    rows, keys = header + rows, "value: v" if header and draw(st.booleans()) else "unit: x"
    shape = draw(st.sampled_from(["plain", "plain", "noted", "swapped", "across"]))
    if shape == "noted":
        rows = [[*row, "note" if k < len(header) else ""] for k, row in enumerate(rows)]
    elif shape == "swapped":
        rows = [row[::-1] for row in rows]
    elif shape == "across" and len(header) < 2:
        rows = [list(row) for row in zip(*rows, strict=True)]
    above = draw(st.sampled_from([[], [["Trees"]], [["Trees"], ["Source", "Office"], []]]))
    below = draw(st.sampled_from([[], [[], ["Note: provisional"]]]))
    form = draw(st.sampled_from([",", ",", ";", "\t", "unquoted", "ods"]))
    if form == "unquoted" and not (header and shape != "noted"):
        form = ","  # with spare columns or no header, a split number leaves no certain trace
    return written(above + rows + below, form), keys, truth


def written(rows, form):
    if form == "ods":
        return ods(Data=rows)
    if form == "unquoted":
        return "".join(",".join(row) + "\n" for row in rows)
    text = io.StringIO()
    csv.writer(text, delimiter=form).writerows(rows)
    return text.getvalue()


@settings(max_examples=200, suppress_health_check=list(HealthCheck))
@given(tables())
@example(("v,name\neach,\n1972,Ashx\n1,Dale\n1900,Elm\n", "unit: x", YEAR_LIKE))
def test_every_value_is_drawn_or_accounted_for(load, case):
    table, keys, truth = case
    # With `missing` set there is no general warning to hide behind.
    dataset = f"{{id: d, file: t.csv, decimal: point, missing: placeholder, {keys}}}"
    try:
        project = load(f"{GRAPH}\ndatasets: [{dataset}]", t_csv=table)
    except InputError as error:
        event("refused")
        assert "t.csv" in str(error)
        return
    event("read")
    [panel], as_bytes = project.panels, table if isinstance(table, bytes) else table.encode()
    said = [it for it in (*project.notes, *project.warnings) if "no row for" not in it]
    # A misspelt first row such as `Ashx,1950` is a perfect header, so it is named as one.
    said += [it for it in project.guesses if re.search("(matched|named) by", it)]
    for name, value in zip(NAMES, panel.values, strict=True):
        text, meant = truth.get(name, ("", None))
        assert value in (meant, None)
        # Words beside a misspelt name hold no number, and at the top they are a header.
        is_words = text in UNREADABLE[1:] and f"{name}x".encode() in as_bytes
        if value is None and (meant is not None or text in UNREADABLE) and not is_words:
            assert any(re.search(rf"\b{name}x\b", it) for it in said)
