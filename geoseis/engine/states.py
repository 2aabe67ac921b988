"""Limit states, in letters or in words."""

import re

import numpy as np

from ..ntc.tables import LIMIT_STATES
from ..tabular.cells import Cell, as_text
from ..tabular.names import words
from ..tabular.values import Choice

_WORDS = {
    **{state.lower(): state for state in LIMIT_STATES},
    **dict.fromkeys(("operativita", "operational", "operability"), "SLO"),
    **dict.fromkeys(("danno", "damage"), "SLD"),
    **dict.fromkeys(("salvaguardia", "safety"), "SLV"),
    **dict.fromkeys(("collasso", "collapse"), "SLC"),
}
_FILLERS = {
    "stato",
    "stati",
    "limite",
    "di",
    "del",
    "della",
    "dal",
    "e",
    "ed",
    "vita",
    "umana",
    "sl",
}
_FILLERS |= {"prevenzione", "limit", "state", "and", "life", "prevention", "limitation", "near"}
_DOTTED = re.compile(r"\bS\.\s?L\.\s?([ODVC])\b", re.IGNORECASE)
_PERIOD = re.compile(
    r"(?:\bT_?R\s*[=:]?\s*)?\b(\d{2,4})\b\s*(?:anni|years)?(?!\s*%)", re.IGNORECASE
)


def states_in(text: str) -> tuple[str, ...]:
    """Those that a text names, in their usual order; none if it says anything else."""
    found = {
        _WORDS.get(word) for word in words(_DOTTED.sub(r"SL\1", text[:200])) if word not in _FILLERS
    }
    return () if None in found else tuple(state for state in LIMIT_STATES if state in found)


def split_period(text: str) -> tuple[str, float | None]:
    """A cell such as "SLV (475 anni)" as its limit state and its return period."""
    found = _PERIOD.search(text[:200])
    rest = text[: found.start()] + text[found.end() :] if found else ""
    return (rest, float(found[1])) if found and len(states_in(rest)) == 1 else (text, None)


def names_states(cell: Cell) -> bool:
    return bool(states_in(split_period(as_text(cell))[0]))


def parse_states(given: object, name: str) -> tuple[str, ...]:
    found: set[str] = set()
    for text in map(str, np.asarray(given, dtype=object).ravel().tolist() or [""]):
        found.update(states_in(text) or [Choice(LIMIT_STATES).word(text, name)])  # which refuses
    return tuple(state for state in LIMIT_STATES if state in found)
