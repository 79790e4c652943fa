"""Plain CSV that a spreadsheet does not run, and that reads back as it was."""

import json
import re
from collections.abc import Iterable
from typing import Any, TextIO

import numpy as np
from astropy.table import Table
from astropy.time import Time

from .._boundary.quantities import mask_of

# Apostrophes already there get one more, so that taking one off always restores the text.
_FORMULA = re.compile(r"'*(?:\s*[-+=@＝＋－＠]|[\t\r])")
_HARMLESS = re.compile(
    r"[-+] ?\.?\d[\d.,: hdms°'\"′″]*(?:[eE][-+]?\d+)?"  # a number or an angle
    r"|-\d{4,}-\d\d-\d\d(?:[T ][\d:.]+)?"  # a date before the year 0
)


def defused(text: str) -> str:
    """``text``, behind an apostrophe if a spreadsheet would take it for a formula."""
    return f"'{text}" if _FORMULA.match(text) and not _HARMLESS.fullmatch(text) else text


def restored(text: str) -> str:
    """The inverse of `defused`."""
    return text[1:] if text[:1] == "'" and defused(text[1:]) == text else text


def _cell(value: Any) -> str:
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, list):
        return json.dumps(value, default=str)
    return "" if value is None else str(value)


def cells_of(column: Any) -> list[str]:
    """A column as text, with every digit of a number, and nothing where it is masked."""
    mask = mask_of(column)
    values = column.value if isinstance(column, Time) else column
    values = np.asarray(getattr(values, "unmasked", values))
    if values.ndim == 1 and (values.dtype.kind in "iubU" or values.dtype == float):
        cells = list(map(str, values.tolist()))
    else:
        cells = list(map(_cell, values))
    if mask is not None and mask.ndim == 1:
        for row in np.flatnonzero(mask).tolist():
            cells[row] = ""
    return cells


def _safe(cells: Iterable[str]) -> list[str]:
    # Spreadsheets in many countries split at semicolons, whatever the file's extension.
    needs_quotes = re.compile(r'[",;\t\r\n]|^[#\s]|\s$').search
    return [
        '"' + cell.replace('"', '""') + '"' if needs_quotes(cell) else cell
        for cell in map(defused, cells)
    ]


def write_csv(chunks: Iterable[Table], file: TextIO, delimiter: str = ",") -> None:
    """Write a header and the rows of tables with the same columns to an open file."""
    for number, chunk in enumerate(chunks):
        if number == 0:
            file.write(delimiter.join(_safe(chunk.colnames)) + "\n")
        columns = [
            cells_of(column)
            if column.ndim == 1 and getattr(column, "dtype", np.dtype("O")).kind in "iufb"
            else _safe(cells_of(column))
            for column in chunk.itercols()
        ]
        if len(chunk):
            file.write("\n".join(map(delimiter.join, zip(*columns, strict=True))) + "\n")
