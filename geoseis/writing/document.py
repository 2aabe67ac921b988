"""What people read, as blocks that the terminal, Markdown, LaTeX, HTML and Word each lay out."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from ..ntc.base import Floats

if TYPE_CHECKING:
    import matplotlib.figure

Plot: TypeAlias = "matplotlib.figure.Figure"  # which is loaded only to draw


class UserText(str):
    """The user's own words, in which nothing is a symbol or markup."""


class Heading(NamedTuple):
    text: str
    level: int = 1  # 0 is the title
    label: str = ""  # in place of a number; an appendix starts a page


class Paragraph(NamedTuple):
    text: str


class Remark(NamedTuple):
    """A note, which stands beside the figures that it concerns."""

    text: str


class Equation(NamedTuple):
    latex: str


class Answer(NamedTuple):
    """The figures that were asked for, as (symbol, value with its unit)."""

    state: str
    figures: Sequence[tuple[str, str]]

    @property
    def text(self) -> str:
        figures = "   ".join(f"{symbol} = {value}" for symbol, value in self.figures)
        return f"{self.state}:  {figures}" if self.state else figures


class Facts(NamedTuple):
    pairs: Sequence[tuple[str, str]]


class Header(NamedTuple):
    name: str
    unit: str = ""
    numeric: bool = True

    def text(self, separator: str = " ") -> str:
        return f"{self.name}{separator}[{self.unit}]" if self.unit else self.name


def text_headers(*names: str) -> list[Header]:
    return [Header(name, numeric=False) for name in names]


class Table(NamedTuple):
    caption: str
    headers: Sequence[Header]
    rows: Sequence[Sequence[str]]
    anchors: int = 1  # leading columns that are repeated if the table must be split
    strong: Sequence[int] = ()  # the rows that stand out
    also_repeated: Sequence[int] = ()  # other columns that tell its rows apart, in a report

    def of(self, name: str) -> "Table":
        return self._replace(caption=f"{name}: {self.caption[0].lower()}{self.caption[1:]}")

    def without_columns_of(self, blank: str) -> "Table":
        kept = [at for at in range(len(self.headers)) if any(row[at] != blank for row in self.rows)]
        rows = [[row[at] for at in kept] for row in self.rows]
        return self._replace(headers=[self.headers[at] for at in kept], rows=rows)


class Items(NamedTuple):
    title: str
    items: Sequence[str]


class Figure(NamedTuple):
    png: bytes
    caption: str


class Drawing(NamedTuple):
    """A chart made of characters, for a terminal alone."""

    text: str


class Curves(NamedTuple):
    """Against the period, by limit state."""

    title: str
    ordinate: str
    lines: Mapping[str, tuple[Floats, Floats]]


class BlankSpace(NamedTuple):
    """Room for the professional to write in."""

    label: str


Block: TypeAlias = (
    Heading
    | Remark
    | Equation
    | Answer
    | Paragraph
    | Facts
    | Table
    | Items
    | Figure
    | Drawing
    | BlankSpace
)

_CONTROL = "[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
_SYMBOL = (
    r"(?<![A-Za-z_/\\.-])(?:"
    r"([A-Za-zαβγδσφψ])_((?:s,eq|s,30|SPT,30|u,30|max|sat|lim|SPT|VR|De|ae|pe|ve|sd|hi|hk|[A-Za-z012γ]))"
    r"|(a)(g)|([Fq])(0)|(T)(c)(?=\*))(?![A-Za-z0-9_])"
    r"|(?<=/)([A-Za-zα])_(max|SPT|[sud1])\b"
    r"|\^(-?[\d.,]*\d)"
)


class Run(NamedTuple):
    text: str
    position: str = ""  # "sub", "sup", or for a number in a reference "table" or "figure"


def verbatim(text: object) -> str:
    """The user's words, to stand within a sentence of a report."""
    return "\ue000" + re.sub("[\ue000-\ue002]", "", str(text)) + "\ue001"


def reference(kind: str, number: int) -> str:
    """The number of a "table" or a "figure", to stand within a sentence of a report."""
    return f"\ue002{kind} {number}\ue001"


def printable(text: str) -> str:
    """Text without the control characters that a terminal would obey or a document reject."""
    return str(text) if text.isprintable() else re.sub(_CONTROL, "\ufffd", text)


def runs(text: str) -> Iterator[Run]:
    """A text split so that symbols such as k_h and ag get real subscripts."""
    if isinstance(text, UserText):
        yield Run(printable(text))
        return
    for part in re.split("([\ue000\ue002][^\ue001]*)\ue001", printable(text)):
        if part.startswith("\ue002"):
            yield Run(*reversed(part[1:].split()))
        else:
            yield from [Run(part[1:])] if part.startswith("\ue000") else _symbols(part)


def _symbols(text: str) -> Iterator[Run]:
    start = 0
    for match in re.finditer(_SYMBOL, text):
        *letter, small = (group for group in match.groups() if group)
        yield Run(text[start : match.start()] + "".join(letter))
        yield Run(small, "sub" if letter else "sup")
        start = match.end()
    yield Run(text[start:])
