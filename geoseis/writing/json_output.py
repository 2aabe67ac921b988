"""JSON, a row to a line, in ASCII so that any console or pipe carries them."""

import json
from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO

from ..engine import Row
from ..engine.chunk import Chunk, as_list
from ..version import __version__
from .printable import Printable, tidy_columns

_encode = json.JSONEncoder(default=str, allow_nan=False).encode


def rows_of(source: Printable, chunk: Chunk, digits: int | None) -> Iterator[Row]:
    columns = [as_list(values) for values in tidy_columns(source, chunk, digits)]
    for values in zip(*columns, strict=True):
        row: Row = {key: None if v == "" else v for key, v in zip(source.keys, values, strict=True)}
        if isinstance(row.get("tr"), float):
            row["tr"] = int(row["tr"])
        yield row


def _write_member(stream: BinaryIO, key: str, value: Any, end: str = ",") -> None:
    is_table = isinstance(value, Iterator) or (
        isinstance(value, list) and value and isinstance(value[0], dict)
    )
    stream.write(f'  "{key}": '.encode())
    if is_table:
        _write_lines(stream, value)
    else:
        stream.write(_encode(value).encode())
    stream.write(f"{end}\n".encode())


def _write_lines(stream: BinaryIO, items: Iterable[Any]) -> None:
    stream.write(b"[")
    for position, item in enumerate(items):
        stream.write(f"{',' if position else ''}\n    {_encode(item)}".encode())
    stream.write(b"\n  ]")


def write_members(source: Printable, stream: BinaryIO, first: dict[str, Any]) -> None:
    stream.write(b"{\n")
    for key, value in first.items():
        _write_member(stream, key, value)
    notes = [{"code": note.code, "message": note.message} for note in source.notes()]
    for key, value in {"notes": notes, **source.extras()}.items():
        _write_member(stream, key, value)
    _write_member(stream, "version", __version__, end="")
    stream.write(b"}\n")


def write_json(source: Printable, stream: BinaryIO, digits: int | None) -> None:
    rows = (row for chunk in source.chunks() for row in rows_of(source, chunk, digits))
    write_members(source, stream, {"inputs": source.inputs, "rows": rows})
