"""What a command hands to the writers: rows for machines, and blocks for people."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..engine.chunk import Chunk, Values, chunk_of
from ..engine.ledger import Note
from ..engine.option import Option
from ..engine.quantities import Quantity
from ..engine.result import Result
from ..ntc.base import Floats
from ..works import WORK_OPTIONS, WORK_QUANTITIES
from .document import Block
from .figures import step_text
from .presentation import ordinate_quantity, result_blocks

SIGNIFICANT_DIGITS = 12  # all that is meant, and none of the binary noise


class Printable(NamedTuple):
    """Notes and extras are read after the rows, since a batch learns them as it goes."""

    keys: Sequence[str]
    chunks: Callable[[], Iterable[Chunk]]
    blocks: Callable[[int | None], list[Block]]  # given the digits to show
    inputs: Mapping[str, Any]
    notes: Callable[[], Sequence[Note]]
    extras: Callable[[], Mapping[str, Any]] = dict
    quantities: Mapping[str, Quantity] = WORK_QUANTITIES  # of the keys that are figures
    defaults: Sequence[str] = ()
    steps: Callable[[], list[str]] = list
    most_rows: int = 0  # if the rows may be very many
    options: Mapping[str, Option] = WORK_OPTIONS  # what the inputs are
    columns: Sequence[Mapping[str, str | None]] = ()  # of the file read, with their meanings


def printable_result(result: Result, explain: bool) -> Printable:
    def extras() -> dict[str, Any]:
        whole = result.to_dict(explain=explain)
        return {
            key: value for key, value in whole.items() if key not in ("inputs", "rows", "notes")
        }

    def steps() -> list[str]:
        found = result.steps() if explain else []
        return [f"{step.limit_state or ''} {step_text(step, quantities)}".strip() for step in found]

    quantities = result.calculation.quantities
    quantities |= {key: quantities["force"] for key in result.keys if key.startswith("force_")}
    if result.command == "spectrum":
        quantities["value"] = ordinate_quantity(result)
    return Printable(
        result.keys,
        lambda: [chunk_of(result.rows, result.keys)],
        lambda digits: result_blocks(result, digits, explain),
        result.inputs,
        lambda: result.notes,
        extras,
        quantities,
        result.defaults,
        steps,
        options=result.calculation.options,
        columns=result.details.get("columns", ()),
    )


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
