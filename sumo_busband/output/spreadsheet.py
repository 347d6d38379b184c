"""CSV that a spreadsheet opens as data, whatever the names in it."""

import csv
from collections.abc import Iterable, Mapping
from io import StringIO

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")
"""A spreadsheet takes a cell that begins with one of these for a formula."""


def csv_bytes(rows: Iterable[Mapping[str, object]]) -> bytes:
    """A header of every key in order of appearance, then the rows. None and missing values are empty cells."""
    table = list(rows)
    columns = list(dict.fromkeys(column for row in table for column in row))
    stream = StringIO()
    writer = csv.writer(stream)
    writer.writerow(map(_cell, columns))
    for row in table:
        writer.writerow(_cell(row.get(column)) for column in columns)
    return stream.getvalue().encode()


def _cell(value: object) -> object:
    """Text that would be run as a formula gets a leading apostrophe. Numbers, negative ones too, stay numbers."""
    if isinstance(value, str) and (value.startswith(FORMULA_STARTS) or value.lstrip().startswith(FORMULA_STARTS)):
        return f"'{value}"
    return value
