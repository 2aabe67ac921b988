"""What a calculation gives back."""

import math
from collections.abc import Container, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .details import Details, Row
from .ledger import Ledger, Note, Step


def plain_value(value: Any) -> Any:
    """NaN and infinity, which stand for no value, as None."""
    return None if isinstance(value, float) and not math.isfinite(value) else value


def columns_of_rows(rows: list[Row], keys: Iterable[str], texts: Container[str]) -> dict[str, Any]:
    """For a result of one site, whose rows are not limit states."""
    kinds = {key: object if key in texts else float for key in keys}
    return {key: np.array([row[key] for row in rows], kind)[:, None] for key, kind in kinds.items()}


class Result:
    """Figures for one or many sites, with the inputs, notes and steps behind them."""

    def __init__(self, ledger: Ledger, columns: dict[str, NDArray[Any]]) -> None:
        self.ledger = ledger
        self._columns = columns
        self.command: str = ledger.request.command
        self.keys: tuple[str, ...] = tuple(columns)
        self.notes: list[Note] = ledger.notes
        self.details: Details = ledger.details
        self.calculation = ledger.request.calculation
        self.rows_per_site: int = max(np.atleast_2d(column).shape[0] for column in columns.values())

    @property
    def inputs(self) -> dict[str, Any]:
        """The options used, defaults included."""
        return self.ledger.request.inputs

    @property
    def defaults(self) -> list[str]:
        """Which of `inputs` were not given."""
        return self.ledger.request.defaults

    def __getitem__(self, key: str) -> NDArray[Any]:
        """A read-only array: the inputs' shape, then an axis of rows. NaN is no value."""
        request = self.ledger.request
        full = np.broadcast_to(self._columns[key], (self.rows_per_site, request.sites))
        return full.T.reshape(*request.shape, self.rows_per_site)

    def value(self, key: str, limit_state: str | None = None) -> Any:
        """A figure of the only row, or of a limit state's: a scalar or None, or an array."""
        rows = np.arange(self.rows_per_site)
        if limit_state is not None:
            rows = np.flatnonzero(self._columns["limit_state"] == limit_state.upper())
        if len(rows) != 1:
            raise KeyError(
                f"{len(rows)} rows match limit_state={limit_state!r}: name a limit state that "
                f"has one row, or use result[{key!r}] for all of them"
            )
        values = self[key][..., rows[0]]
        return values if values.ndim else plain_value(values.item())

    @property
    def rows(self) -> list[Row]:
        """Site after site. None is no value."""
        columns = [map(plain_value, self[key].ravel().tolist()) for key in self.keys]
        rows = [dict(zip(self.keys, row, strict=True)) for row in zip(*columns, strict=True)]
        for row in rows:
            if row.get("tr") is not None:
                row["tr"] = int(row["tr"])
        return rows

    def steps(self, site: int = 0) -> list[Step]:
        """Formula, numbers and clause of each figure at one site."""
        if not 0 <= site < self.ledger.request.sites:
            raise IndexError(f"site {site} is not among the {self.ledger.request.sites} computed")
        return self.ledger.steps(site)

    def to_dict(self, *, explain: bool = False) -> dict[str, Any]:
        """What `--format json` prints."""
        content = {
            "command": self.command,
            "inputs": self.inputs,
            "defaults": self.defaults,
            "rows": self.rows,
            "notes": [{"code": note.code, "message": note.message} for note in self.notes],
            **self.details,
        }
        if subsoil := self.details.get("subsoil"):
            content["subsoil"] = subsoil | {"reason": str(subsoil["reason"])}
        return (
            content | {"steps": [step._asdict() for step in self.steps()]} if explain else content
        )

    def __repr__(self) -> str:
        return (
            f"<Result of {self.command}: {self.ledger.request.sites} × {self.rows_per_site} rows>"
        )
