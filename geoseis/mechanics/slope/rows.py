"""Some of the surfaces of a record whose arrays all have a row for each surface."""

from typing import TypeVar

import numpy as np

from ...ntc.base import Indices, Mask

Record = TypeVar("Record")


def rows_of(record: Record, rows: Indices | Mask | slice) -> Record:
    if not isinstance(record, tuple):
        return record  # None, or a value that all the surfaces share
    fields = [part[rows] if type(part) is np.ndarray else rows_of(part, rows) for part in record]
    return type(record)(*fields)


def with_rows(record: Record, rows: Indices, part: Record) -> Record:
    """With `part` in the place of those rows. The record itself is left as it is."""
    if isinstance(record, tuple) and isinstance(part, tuple) and rows.size:
        pairs = zip(record, part, strict=True)
        return type(record)(*[with_rows(old, rows, new) for old, new in pairs])
    if isinstance(record, np.ndarray):
        record = record.copy()
        record[rows] = part
    return record
