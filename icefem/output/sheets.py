"""Rows of results as CSV or xlsx, in which a user's text stays text and never becomes a formula."""

import csv
import math
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from icefem.case.document import Document
from icefem.version import __version__

Records = Sequence[Mapping[str, Any]]

_WIDEST_COLUMN = 60


def summary_records(facts: Mapping[str, Any], document: Document | None, warnings: Sequence[str]) -> Records:
    """The first sheet of a workbook."""
    titles = [(label.lower(), text) for label, text in document.entries()] if document else []
    rows = [*facts.items(), *titles, ("icefem", __version__), *(("warning", each) for each in warnings)]
    return [{"item": item, "value": value} for item, value in rows]


def flattened(record: Mapping[str, Any]) -> dict[str, Any]:
    """A JSON object as one row: `shape` inside `gev` gives `gev.shape`, and a pair `a` gives `a.1`, `a.2`."""
    row: dict[str, Any] = {}
    for key, value in record.items():
        if isinstance(value, list) and all(isinstance(item, str) for item in value):
            value = "; ".join(value)
        elif isinstance(value, list):
            value = dict(enumerate(value, start=1))
        if isinstance(value, Mapping):
            row |= {f"{key}.{inner}": item for inner, item in flattened(value).items()}
        else:
            row[key] = value
    return row


def write_csv(path: Path, records: Records) -> None:
    """With a byte-order mark, for Excel. Text that would start a formula gets an apostrophe."""
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        for row in _grid(records):
            csv.writer(file).writerow(
                "'" + cell if isinstance(cell, str) and re.match(r"\s*[=+\-@]|[\t\r]", cell) else cell
                for cell in row
            )


def write_xlsx(path: Path, sheets: Mapping[str, Records]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font

    book = Workbook()
    book.remove(book.active)
    for title, records in sheets.items():
        sheet = book.create_sheet(title)
        grid = _grid(records)
        for number, row in enumerate(grid, start=1):
            for column, value in enumerate(row, start=1):
                cell = sheet.cell(number, column)
                if isinstance(value, str):
                    cell.value = ILLEGAL_CHARACTERS_RE.sub(" ", value)
                    cell.data_type = "s"
                else:
                    cell.value = value
                if number == 1:
                    cell.font = Font(bold=True)
                    texts = (len(each[column - 1]) for each in grid if isinstance(each[column - 1], str))
                    sheet.column_dimensions[cell.column_letter].width = (
                        min(max(10, *texts), _WIDEST_COLUMN) + 2
                    )
        sheet.freeze_panes = "A2"
    book.save(path)


def _grid(records: Records) -> list[list[Any]]:
    rows = [flattened(record) for record in records]
    keys = list(dict.fromkeys(key for row in rows for key in row))
    # A pair or an object that is null in some rows needs no column of its own.
    keys = [key for key in keys if not any(other.startswith(f"{key}.") for other in keys)]
    return [keys, *([_finite(row.get(key)) for key in keys] for row in rows)]


def _finite(value: Any) -> Any:
    return None if isinstance(value, float) and not math.isfinite(value) else value
