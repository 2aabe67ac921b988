"""From design actions and resistances to "met", "NOT met" or no verdict."""

from collections.abc import Iterable, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from ...engine import Ledger, Note, Quantity, Result, Row, Spot
from ...engine.result import plain_value
from ...i18n import Message, joined
from ...mechanics.bearing import Ground
from ...ntc.base import Floats, Indices, Mask, exceeds, falls_short
from ..site.action import columns_of

CHECKS = {
    "sliding_static": Message("static sliding"),
    "overturning_static": Message("static overturning"),
    "bearing_static": Message("static bearing"),
    "sliding": Message("seismic sliding"),
    "overturning": Message("seismic overturning"),
    "bearing": Message("seismic bearing"),
    "embedment_static": Message("static embedment"),
    "embedment_seismic": Message("seismic embedment"),
}
STRENGTHS = {"drained": Message("drained"), "undrained": Message("undrained")}
RATIOS = {
    "sliding_static": Quantity(Message("Static sliding")),
    "overturning_static": Quantity(Message("Static overturning")),
    "bearing_static": Quantity(Message("Static bearing")),
    "sliding": Quantity(Message("Seismic sliding")),
    "overturning": Quantity(Message("Seismic overturning")),
    "bearing": Quantity(Message("Seismic bearing")),
}
VERDICT = {
    "meets": Quantity(Message("Outcome"), words={True: Message("met"), False: Message("NOT met")}),
    "governs": Quantity(Message("Governing check"), words=CHECKS),
}
NOWHERE: Mask = np.zeros(1, dtype=bool)
LONG_TERM = Message("the long term (drained)")
SHORT_TERM = Message("the short term (undrained), if the soil is fine-grained")
LIQUEFACTION, GLOBAL_STABILITY = Message("liquefaction"), Message("global stability")
STRUCTURE, WEAKER_LAYER = Message("the structure's strength"), Message("a weaker layer below")
_OUTCOMES = np.array([False, True, None], dtype=object)


class Check(NamedTuple):
    """One check in one strength, under the worst of its combinations."""

    key: str  # of the rows
    strength: str | None
    action: Floats
    ultimate: Floats  # the resistance before γ_R
    margin: Floats | float  # γ_R
    unit: str
    case: Indices | None = None  # which combination

    @property
    def ratio(self) -> Floats:
        return ratio_of(self.ultimate / self.margin, self.action)


class Checked(Result):
    """For one job, `checks` lists each check of each row; `least` is each row's least ratio."""

    checks: list[Row]
    least: Floats

    def __init__(self, ledger: Ledger) -> None:
        super().__init__(ledger, columns_of(ledger, ledger.request.calculation.keys))
        self.checks, self.least = [], ledger["least"]

    def doubt(self, note: Note) -> None:
        """For a reason that only its caller knows. A work that fails still does."""
        outcomes = self.ledger.figures["meets"]
        outcomes[outcomes.astype(bool)] = None
        self.notes.append(note)


def ratio_of(resistance: Floats, action: Floats) -> Floats:
    """Infinite with no action."""
    with np.errstate(all="ignore"):
        return np.where(action <= 0, np.inf, np.maximum(resistance, 0) / action)


def least_ratios(checks: Iterable[Check]) -> dict[str, Floats]:
    ratios: dict[str, Floats] = {}
    for check in checks:
        ratio = check.ratio
        ratios[check.key] = np.minimum(ratios.get(check.key, ratio), ratio)
    return ratios


def add_ratios(ledger: Ledger, ratios: dict[str, Floats]) -> None:
    ledger.figures |= {
        key: np.where(np.isinf(ratio), np.nan, ratio) for key, ratio in ratios.items()
    }


class Verdict:
    """Gathers the reasons for giving none, each with its note."""

    def __init__(self, ledger: Ledger, states: Sequence[str]) -> None:
        """`states` are those that the code has the check for. With no site, SLV is meant."""
        self._ledger, self._withheld, self._unproven = ledger, NOWHERE, NOWHERE
        if "limit_state" not in ledger.figures:
            return
        if ledger.request.text("code") == "2008":
            self.withhold(
                "verdict-2008",
                Message(
                    "No verdict under NTC 2008: its partial factors are not built in, and these "
                    "figures take those of NTC 2018."
                ),
            )
        self.withhold(
            "verdict-limit-state",
            Message(
                "No verdict: this check is for {states}, whose factors these figures take.",
                states=", ".join(states),
            ),
            where=~ledger.at_states(*states),
        )

    def withhold(
        self, code: str, text: Message, hint: Message | None = None, where: Mask = ~NOWHERE
    ) -> None:
        self._ledger.note(code, text, hint, where)
        self._withheld = self._withheld | where

    def doubt(
        self, code: str, text: Message, hint: Message | None = None, where: Mask = ~NOWHERE
    ) -> None:
        """A work that fails still does, but none is met."""
        self._ledger.note(code, text, hint, where)
        self._unproven = self._unproven | where

    def doubt_slope(self, ground: Ground | None, kh: Floats) -> None:
        """Vesic's factor supposes that the drained ground in front stands by itself."""
        if ground is not None:
            self.doubt(
                "verdict-slope-unstable",
                Message(
                    "The ground in front is too steep to stand by friction (i_f > φ − θ): these "
                    "bearing resistances do not hold until its stability is shown."
                ),
                where=exceeds(
                    ground.fall, np.maximum(ground.phi - np.arctan(np.nan_to_num(kh)), 0)
                ),
            )

    def give(self, ratios: dict[str, Floats], unchecked: Iterable[Message]) -> None:
        ledger, keys = self._ledger, np.array([*ratios, None], dtype=object)
        least = reduce(np.fmin, ratios.values(), np.full((len(ledger.states), 1), np.nan))
        governing = np.full(least.shape, len(ratios))
        for at, ratio in reversed(list(enumerate(ratios.values()))):
            governing = np.where(ratio == least, at, governing)
        is_partial = reduce(np.logical_or, map(np.isnan, ratios.values()), np.isnan(least))
        is_met = ~falls_short(least, 1)
        is_open = self._withheld | (is_met & (self._unproven | is_partial))
        ledger.figures["meets"] = _OUTCOMES[np.where(is_open, 2, is_met)]
        ledger.figures |= {"governs": keys[governing], "least": least}
        first, *others = unchecked
        items = joined(
            [*(Message("{item};", item=item) for item in [first, *others[:-1]]), others[-1]]
        )
        ledger.note("not-checked", Message("Not checked: {items}.", items=items))


def listed_checks(ledger: Ledger, checks: Sequence[Check]) -> list[Row]:
    """Of one job. A static check is listed once, whatever the limit states."""
    rows = []
    for row, state in enumerate(ledger.states):
        spot = Spot(row, 0)
        for check in checks:
            is_static, ratio = check.key.endswith("_static"), spot(check.ratio)
            if np.isnan(ratio) or (is_static and row):
                continue
            rows.append(
                {
                    "check": check.key,
                    "limit_state": None if is_static else state,
                    "strength": check.strength,
                    "case": None if check.case is None else spot(check.case),
                    "action": spot(check.action),
                    "ultimate": spot(check.ultimate),
                    "gamma_r": spot(check.margin),
                    "resistance": spot(check.ultimate / check.margin),
                    "unit": check.unit,
                    "ratio": plain_value(ratio),
                }
            )
    return rows
