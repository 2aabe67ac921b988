"""Where a line of the chapter may not end: between a figure and its sign, symbol or unit."""

import re
from collections.abc import Iterator

from ..document import Run, UserText, runs

_UNITS = "g|s|m|cm|km|kN|kNm|kPa|years|anni|N|E"
_FIGURE = r"\(?[±−]?\d"
_BONDS = (
    # Word ends a line after a hyphen, and not after a minus.
    (r"(?<![^\s(=])-(?=\d)", "−"),
    (rf"(?<=[\d°]) (?=(?:{_UNITS})\b)", "\xa0"),
    (rf"(?<![^\s(])([^\s·]{{1,7}}) (?=[=≥≤<] {_FIGURE})", "\\1\xa0"),
    (rf"([=≥≤<+−]|\bsin|\bcos|\btan|\bTab\.|\bFig\.|\beq\.) (?={_FIGURE})", "\\1\xa0"),
    (r"(\(−?[\d.,]+;) (?=−?[\d.,]+\))", "\\1\xa0"),  # a point
)
_NOT_OURS = "([\ue000\ue002][^\ue001]*\ue001)"


def bound_runs(text: str) -> Iterator[Run]:
    """A figure that stands alone keeps its hyphen, which a spreadsheet can read."""
    if isinstance(text, UserText) or re.fullmatch(r"-[\d.,]+", text):
        return runs(text)
    parts = re.split(_NOT_OURS, text)
    for pattern, bound in _BONDS:
        parts[::2] = [re.sub(pattern, bound, part) for part in parts[::2]]
    return runs("".join(parts))
