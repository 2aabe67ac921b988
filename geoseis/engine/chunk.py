"""Rows on their way out, held by column so that millions of them stay cheap."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ..ntc.base import Floats, Indices
from .details import Row

Values: TypeAlias = Floats | list[Any]  # numbers with NaN for no value, or anything with None


class Chunk(NamedTuple):
    columns: list[Values]
    lines: Indices | None = None  # of the input file
    points: Floats | None = None  # (rows, 2) WGS84 longitude and latitude


def chunk_of(rows: Sequence[Row], keys: Sequence[str]) -> Chunk:
    columns: list[Values] = []
    for key in keys:
        values = [row.get(key) for row in rows]
        if all(value is None or isinstance(value, float) for value in values):
            columns.append(np.array(values, dtype=float))
        else:
            columns.append(values)
    return Chunk(columns)


def as_list(values: Values) -> list[Any]:
    if isinstance(values, list):
        return values
    return list(np.where(np.isfinite(values), values, np.array(None)).tolist())
