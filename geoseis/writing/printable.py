"""What a command hands to the writers: rows for machines, and blocks for people."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..engine import Note, Option, Quantity
from ..engine.chunk import Chunk, Values
from ..ntc.base import Floats
from .document import Block

SIGNIFICANT_DIGITS = 12  # all that is meant, and none of the binary noise


class Printable(NamedTuple):
    """Notes and extras are read after the rows, since a batch learns them as it goes."""

    keys: Sequence[str]
    chunks: Callable[[], Iterable[Chunk]]
    blocks: Callable[[int | None], list[Block]]  # given the digits to show
    inputs: Mapping[str, Any]
    notes: Callable[[], Sequence[Note]]
    extras: Callable[[], Mapping[str, Any]] = dict
    quantities: Mapping[str, Quantity] = {}  # of the keys that are figures
    defaults: Sequence[str] = ()
    steps: Callable[[], list[str]] = list
    most_rows: int = 0  # if the rows may be very many
    options: Mapping[str, Option] = {}  # what the inputs are
    columns: Sequence[Mapping[str, str | None]] = ()  # of the file read, with their meanings


def tidy(values: Floats, decimals: int | None) -> Floats:
    """Rounded to the decimals asked for, a half away from zero; else only rid of noise."""
    values = np.where(np.isfinite(values), values, np.nan)
    if decimals is not None:
        units = np.floor(np.round(np.abs(values) * 10**decimals, 7) + 0.5)
        return np.asarray(np.copysign(units, values) / 10**decimals + 0.0)
    magnitude = np.log10(np.abs(values), out=np.zeros(values.shape), where=values != 0)
    scale = 10 ** np.clip(SIGNIFICANT_DIGITS - 1 - np.floor(magnitude), 0, 22)
    return np.asarray(np.rint(values * scale) / scale)


def tidy_columns(source: Printable, chunk: Chunk, digits: int | None) -> list[Values]:
    """`digits` rounds computed figures, never a user's own columns."""
    columns: list[Values] = []
    for key, values in zip(source.keys, chunk.columns, strict=True):
        is_figure = key in source.quantities
        if not isinstance(values, list):
            columns.append(tidy(values, digits if is_figure else None))
        elif is_figure and float in set(map(type, values)):
            # Figures beside the unreadable text of a row that failed.
            numbers = np.array([v if isinstance(v, float) else np.nan for v in values])
            pairs = zip(tidy(numbers, digits).tolist(), values, strict=True)
            columns.append([number if isinstance(v, float) else v for number, v in pairs])
        else:
            columns.append(values)
    return columns
