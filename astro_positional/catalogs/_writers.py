"""A writer for each format, taking a table in chunks."""

import functools
from collections.abc import Callable, Iterator
from pathlib import Path

from astropy.table import Table, vstack

from ._csv import write_csv

Writer = Callable[[Iterator[Table], Path], None]


def _delimited(delimiter: str, chunks: Iterator[Table], path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        write_csv(chunks, file, delimiter)


def _whole(format: str, chunks: Iterator[Table], path: Path) -> None:
    vstack(list(chunks)).write(path, format=format)


_WRITERS: dict[str, Writer] = {
    ".csv": functools.partial(_delimited, ","),
    ".tsv": functools.partial(_delimited, "\t"),
    ".ecsv": functools.partial(_whole, "ascii.ecsv"),
    ".fits": functools.partial(_whole, "fits"),
    ".parquet": functools.partial(_whole, "parquet"),
    ".vot": functools.partial(_whole, "votable"),
}


def writer_for(path: Path) -> Writer:
    """The writer of the format that the extension names."""
    if path.suffix.lower() not in _WRITERS:
        raise ValueError(f"cannot tell the format of {path}: end it in {', '.join(_WRITERS)}")
    return _WRITERS[path.suffix.lower()]
