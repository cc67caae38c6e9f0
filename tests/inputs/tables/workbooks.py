"""The same sheets written as each kind of workbook."""

import io
import zipfile
from dataclasses import dataclass
from functools import cache
from html import escape

import xlsxwriter
import xlwt


@dataclass(frozen=True)
class Styled:
    value: object
    code: str = "General"
    rows: int = 1
    """How many rows it is merged over."""
    footnote: str = ""
    leading: str = ""
    """A raised mark before the value."""
    hides_row: bool = False


def _cells(rows):
    for k, row in enumerate(rows):
        for j, cell in enumerate(row):
            if cell is not None:
                yield k, j, cell if isinstance(cell, Styled) else Styled(cell)


def xlsx(**sheets):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for k, j, cell in _cells(rows):
                style = book.add_format({"num_format": cell.code})
                if cell.rows > 1:
                    sheet.merge_range(k, j, k + cell.rows - 1, j, "", style)
                if cell.hides_row:
                    sheet.set_row(k, options={"hidden": True})
                if cell.footnote or cell.leading:
                    raised = book.add_format({"font_script": 1})
                    runs = [raised, cell.leading] * bool(cell.leading) + [cell.value]
                    runs += [raised, cell.footnote] * bool(cell.footnote)
                    sheet.write_rich_string(k, j, *runs)
                else:
                    sheet.write(k, j, cell.value, style)
    return data.getvalue()


def xls(**sheets):
    book, data, style_of = xlwt.Workbook(), io.BytesIO(), cache(xlwt.easyxf)
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        for k, j, cell in _cells(rows):
            style = style_of(num_format_str=cell.code)
            sheet.row(k).hidden |= cell.hides_row
            if cell.footnote or cell.leading:
                raised = xlwt.easyfont("escapement superscript")
                runs = [(cell.leading, raised), (cell.value, xlwt.Font()), (cell.footnote, raised)]
                sheet.write_rich_text(k, j, [run for run in runs if run[0]])
            elif cell.rows > 1:
                sheet.write_merge(k, k + cell.rows - 1, j, j, cell.value, style)
            else:
                sheet.write(k, j, cell.value, style)
    book.save(data)
    return data.getvalue()


def ods(**sheets):
    blank = '<table:table-cell table:number-columns-repeated="16000"/>'
    tables = "".join(
        f'<table:table table:name="{title}">'
        + "".join(
            f"<table:table-row{_visibility(row)}>{''.join(map(_xml, row))}{blank}</table:table-row>"
            for row in rows
        )
        + f'<table:table-row table:number-rows-repeated="1048000">{blank}</table:table-row>'
        + "</table:table>"
        for title, rows in sheets.items()
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    style = '<style:text-properties style:text-position="super 58%"/>'
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><style:style style:name="T1">{style}</style:style>'
            f"{tables}</office:document-content>",
        )
    return data.getvalue()


def _visibility(row):
    return ' table:visibility="filter"' * any(getattr(cell, "hides_row", False) for cell in row)


def _xml(cell):
    if cell is None:
        return "<table:covered-table-cell/>"
    cell = cell if isinstance(cell, Styled) else Styled(cell)
    if str(cell.value).startswith("="):
        return f'<table:table-cell table:formula="of:{cell.value}"/>'
    kind = "percentage" if cell.code.endswith("%") else "float"
    typed = (
        f'"{kind}" office:value="{cell.value}"' if not isinstance(cell.value, str) else '"string"'
    )
    comment = "<office:annotation><text:p>9</text:p></office:annotation>"
    raised = '<text:span text:style-name="T1">{}</text:span>'.format
    text = raised(cell.leading) + escape(str(cell.value)) + raised(cell.footnote)
    return (
        f'<table:table-cell table:number-rows-spanned="{cell.rows}" office:value-type={typed}>'
        f"{comment}<text:p>{text}</text:p></table:table-cell>"
    )


def edited(book, *replacements):
    """A zipped workbook with some of its XML replaced, as other programs would write it."""
    data = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as old, zipfile.ZipFile(data, "w") as new:
        texts = {name: old.read(name).decode() for name in old.namelist()}
        for before, after in replacements:
            assert any(before in text for text in texts.values()), before
            texts = {name: text.replace(before, after) for name, text in texts.items()}
        for name, text in texts.items():
            new.writestr(name, text)
    return data.getvalue()
