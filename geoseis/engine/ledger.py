"""The record that a calculation keeps as it goes: figures, the steps behind them, and notes."""

from collections.abc import Callable, Iterable, Mapping
from itertools import starmap
from string import Formatter
from typing import TYPE_CHECKING, Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from ..i18n import Message, general, listed, local_decimals
from ..ntc.base import Floats, Mask
from .details import Details
from .quantities import Quantity
from .request import Request

if TYPE_CHECKING:
    from ..hazard.location import Location

EMPTY: Floats = np.full(1, np.nan)  # a figure that the code does not give
WORKING_DIGITS = 5


class Spot(NamedTuple):
    """One row at one site. Arrays are (rows, sites), or any shape that broadcasts to it."""

    row: int
    site: int

    def __call__(self, values: Any) -> Any:
        grid = np.atleast_2d(values)
        return grid.item(min(self.row, grid.shape[0] - 1), min(self.site, grid.shape[1] - 1))

    def shown(self, values: Any) -> str:
        return general(self(values), WORKING_DIGITS)


Remark = Message | Callable[[Spot], Message | None] | None


class Step(NamedTuple):
    """How a figure came about, ready to print."""

    key: str
    limit_state: str | None
    formula: str  # empty for a figure that was looked up or given
    numbers: str
    value: float
    clause: str
    remark: str


class Note(NamedTuple):
    """`code` is stable. `where` marks the (rows, sites) concerned; None is all of them."""

    code: str
    text: Message
    hint: Message | None = None  # the way out
    where: Mask | None = None
    scope: tuple[tuple[str | None, str, float | None], ...] = ()  # limit state, symbol, value

    @property
    def statement(self) -> str:
        """The note without its way out."""
        places = []
        for state, symbol, value in self.scope:
            figure = "" if value is None else f"{symbol} = {general(value, 6)}"
            places.append(f"{state} ({figure})" if state and figure else state or figure)
        where = listed(filter(None, places))
        return f"{where}: {self.text}" if where else str(self.text)

    @property
    def message(self) -> str:
        return f"{self.statement} {self.hint}" if self.hint else self.statement


class _Derivation(NamedTuple):
    key: str
    value: Floats
    formula: str
    operands: dict[str, Any]
    clause: str
    remark: Remark
    numbers: Callable[[Spot], str] | None
    signed: bool
    free: Floats | None


class Ledger:
    """A row for each limit state, or two where both signs of k_v are tried."""

    def __init__(self, request: Request, states: tuple[str | None, ...] = (None,)) -> None:
        self.request = request
        self.states = states
        self.figures: dict[str, NDArray[Any]] = {}
        self.notes: list[Note] = []
        self.details: Details = {}
        self.location: Location | None = None
        self.sources: dict[str, tuple[Message, object, str]] = {}  # by checksum: what, whose, file
        self.signed = False  # set once the figures depend on the sign of k_v
        self.stride = 1  # in a table over some options, only each state's first row has steps
        self._derivations: list[_Derivation] = []

    def __getitem__(self, key: str) -> Floats:
        return self.figures[key]

    def take(self, key: str) -> Floats:
        """An option, entered as a figure that formulas can name."""
        self.figures[key] = self.request.numbers(key)
        return self.figures[key]

    def publish(self, **details: object) -> None:
        """A subject's own details, for programs. Its views read its own kind of result."""
        cast(dict[str, object], self.details).update(details)

    def at_states(self, *states: str | None) -> Mask:
        return np.array([[state in states] for state in self.states])

    def derive(
        self,
        key: str,
        value: Floats,
        formula: str = "",
        clause: str = "",
        remark: Remark = None,
        numbers: Callable[[Spot], str] | None = None,
        free: Floats | None = None,
        **constants: Any,
    ) -> Floats:
        """Enter a figure. In `formula`, {name} is an earlier figure or one of `constants`.

        `free` is what the formula gives before a limit; where one acted, the step shows it.
        """
        names = [name for _text, name, _spec, _conversion in Formatter().parse(formula) if name]
        operands = {name: constants[name] if name in constants else self[name] for name in names}
        self._derivations.append(
            _Derivation(key, value, formula, operands, clause, remark, numbers, self.signed, free)
        )
        self.figures[key] = value
        return value

    def note(
        self,
        code: str,
        text: Message,
        hint: Message | None = None,
        where: Mask | None = None,
        show: tuple[str, Floats] | None = None,
    ) -> None:
        """Add a note if it concerns any row. For one site, `show` quotes a symbol's value."""
        if where is not None and not where.any():
            return
        for at, said in enumerate(self.notes):
            # One note that arises in several places concerns them all.
            is_same = said.code == code and str(said.text) == str(text)
            if is_same and not show and said.where is not None and where is not None:
                where = where | said.where
                del self.notes[at]
                break
        scope: dict[str | None, tuple[str | None, str, float | None]] = {}
        if where is not None:
            rows = np.broadcast_to(np.atleast_2d(where).any(axis=1), len(self.states))
            show = show if self.request.sites == 1 else None
            by_row = not rows.all() or (show is not None and np.ndim(show[1]) == 2)
            for row in np.flatnonzero(rows).tolist():
                state = self.states[row] if by_row else None
                symbol, value = (show[0], Spot(row, 0)(show[1])) if show else ("", None)
                scope.setdefault(state, (state, symbol, value))
        self.notes.append(Note(code, text, hint, where, tuple(scope.values())))

    def note_file(self, notes: Iterable[tuple[str, Message, Message | None]]) -> None:
        """What a reader of files remarked, each once."""
        said = {note.message for note in self.notes}
        fresh = {note.message: note for note in starmap(Note, notes)}
        self.notes += [note for message, note in fresh.items() if message not in said]

    def steps(self, site: int) -> list[Step]:
        """Steps common to all limit states first, then those of each."""
        several = len(set(self.states)) > 1
        quantities = self.request.calculation.quantities
        common, by_state = [], []
        for row, state in list(enumerate(self.states))[:: self.stride]:
            is_second_sign = self.signed and row % 2 == 1
            for derivation in self._derivations:
                spot = Spot(row, site)
                if np.isnan(spot(derivation.value)):
                    continue
                if several and derivation.value.ndim < 2:
                    if row == 0:
                        common.append(_step(derivation, None, spot, quantities))
                elif not is_second_sign or (derivation.signed and derivation.value.ndim == 2):
                    by_state.append(_step(derivation, state, spot, quantities))
        return common + by_state


def _step(
    derivation: _Derivation, state: str | None, spot: Spot, quantities: Mapping[str, Quantity]
) -> Step:
    numbers, symbols = {}, {}
    for name, operand in derivation.operands.items():
        quantity = quantities.get(name)
        shown = spot.shown(operand(spot) if callable(operand) else operand)
        shown += "°" if quantity and quantity.unit == "°" else ""
        numbers[name] = f"({shown})" if shown.startswith("-") and quantity else shown
        symbols[name] = quantity.symbol if quantity else numbers[name]
    template = local_decimals(derivation.formula)
    if derivation.free is not None and (gap := spot(derivation.free) - spot(derivation.value)):
        limit = spot.shown(derivation.value)
        template = template and f"{'min' if gap > 0 else 'max'}({template}; {limit})"
    formula = template.format_map(symbols)
    worked = derivation.numbers(spot) if derivation.numbers else template.format_map(numbers)
    remark = derivation.remark(spot) if callable(derivation.remark) else derivation.remark
    return Step(
        derivation.key,
        state,
        formula,
        "" if worked == formula else worked,
        spot(derivation.value),
        derivation.clause,
        str(remark or ""),
    )
