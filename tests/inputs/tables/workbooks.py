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
                if cell.footnote:
                    raised = book.add_format({"font_script": 1})
                    sheet.write_rich_string(k, j, cell.value, raised, cell.footnote)
                else:
                    sheet.write(k, j, cell.value, style)
    return data.getvalue()


def xls(**sheets):
    book, data, style_of = xlwt.Workbook(), io.BytesIO(), cache(xlwt.easyxf)
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        for k, j, cell in _cells(rows):
            style = style_of(num_format_str=cell.code)
            if cell.footnote:
                raised = xlwt.easyfont("escapement superscript")
                sheet.write_rich_text(k, j, [cell.value, (cell.footnote, raised)])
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
            f"<table:table-row>{''.join(map(_xml, row))}{blank}</table:table-row>" for row in rows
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
    raised = f'<text:span text:style-name="T1">{cell.footnote}</text:span>'
    return (
        f'<table:table-cell table:number-rows-spanned="{cell.rows}" office:value-type={typed}>'
        f"{comment}<text:p>{escape(str(cell.value))}{raised}</text:p></table:table-cell>"
    )
