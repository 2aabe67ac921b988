"""A batch's own output, read again: its results are not taken for options."""

from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..engine import ACTION_KEYS
from ..tabular.meaning import Column
from ..tabular.table import Table
from ..works import WORKS

INPUT_SUFFIX = "_input"


def keys_of(works: Collection[str]) -> list[str]:
    """The results of these works, each once, in the order of a batch's columns."""
    own = (key for name, work in WORKS.items() if name in works for key in work.keys)
    return list(dict.fromkeys([*ACTION_KEYS, *own]))


_RESULTS = {*keys_of([name for name, work in WORKS.items() if not work.gives_verdict])}
_RESULTS |= {"notes", "error", "comune_found"}


def _name(column: Column) -> str:
    return column.title.split(" [")[0]


def is_own_output(table: Table) -> bool:
    return {"amax_ms2", "notes", "error"} <= set(map(_name, table.columns))


def restore_inputs(table: Table) -> None:
    """Where an option and a result share a name, the option's column is the one with the suffix."""
    for key in ("nsd", "anchor_length"):
        given = [column for column in table.columns if column.title == key + INPUT_SUFFIX]
        if (result := table.column(key)) and (given or key == "anchor_length"):
            table.assign(result, None)
        for column in given:
            table.assign(column, key)


def is_result(column: Column, works: Collection[str]) -> bool:
    return column.key in (None, "tr") and _name(column) in {*_RESULTS, *keys_of(works)}


def forget_results(values: dict[str, NDArray[Any]], notes: list[str]) -> None:
    """Empty the cells that were computed, and keep those that the notes show were given."""

    def noted(code: str) -> NDArray[np.bool_]:
        return np.array([code in text.split() for text in notes])

    def filled(key: str) -> NDArray[np.bool_]:
        column = values.get(key, np.full(len(notes), np.nan))
        return np.asarray(column != "" if column.dtype == object else ~np.isnan(column))

    is_located = filled("lat") | filled("x") | filled("coord") | filled("island")
    is_located |= noted("town-centre")
    is_read = noted("users-curves")
    gave_beta = noted("beta-given") | (filled("alpha") & ~noted("beta-assumed") & ~is_read)
    computed = {
        **dict.fromkeys(("ag", "f0", "tc"), is_located),
        **dict.fromkeys(("kh", "kv"), filled("amax") & filled("ag")),
        "khi": filled("period") | filled("seismic_shear"),
        "amax": ~noted("amax-from-study"),
        "alpha": noted("alpha-assumed") | is_read,
        "beta": ~gave_beta | filled("critical_acceleration"),
    }
    for key in computed.keys() & values.keys():
        values[key][computed[key]] = np.nan
    if "kv" in values:
        values["kv"] = np.abs(values["kv"])
