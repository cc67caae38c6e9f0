"""A time that is spread over two columns, such as a year and a quarter."""

import re

from rectreport.inputs.reading import Place
from rectreport.inputs.tables.table import DataTable
from rectreport.inputs.tables.times import moment

JOINER = " + "
NUMBERED_PERIODS = {
    "{} Q{}": r"quarter|qtr|q|quartal|trimestre|kwartaal|kvartal|四半期|분기",
    "{}-{:0>2}": r"month|monat|mois|mes[e]?|mês|maand|månad|月|월",
    "{}-W{:0>2}": r"week|wk|woche|kw|semaine|semana|settimana",
}
"""How to write a period that is given as a bare number, and the headings that it has."""


def with_combined_time(table: DataTable, name: str | None, place: Place) -> DataTable:
    """For a name such as `year + quarter`, the table with one more column of that name."""
    if name is None or JOINER not in name or name in table.names:
        return table
    year, period = (table.column(part, place) for part in name.split(JOINER, 1))
    pairs = zip(table.texts(year), table.texts(period), strict=True)
    form = _form(table.names[period])
    return table.with_column(name, [_written(*pair, form) for pair in pairs])


def name_of_combined_time(table: DataTable, rows: list[int], columns: list[int]) -> str | None:
    """Two of these columns, if one holds years and the other divides them."""
    distinct = {k: {table.texts(k)[row] for row in rows} for k in columns}
    years = [k for k in columns if all(len(moment(it) or ()) == 1 for it in distinct[k])]
    for year in years[:1]:
        some = next(iter(distinct[year]))
        for k, texts in distinct.items():
            form = _form(table.names[k])
            if k in years or len(texts) < 2 or (not form and any(map(str.isdigit, texts))):
                continue
            if all(len(moment(_written(some, it, form)) or ()) == 2 for it in texts):
                return table.names[year] + JOINER + table.names[k]
    return None


def _form(heading: str) -> str | None:
    forms = (it for it, words in NUMBERED_PERIODS.items() if re.fullmatch(words, heading.lower()))
    return next(forms, None)


def _written(year: str, period: str, form: str | None) -> str:
    if not year or not period:
        return year
    return (
        form.format(year, period.lstrip("0")) if form and period.isdigit() else f"{year} {period}"
    )
