"""A chapter being written. It numbers its tables and figures, and gives each formula once."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from ...engine import Note
from ...i18n import Message, _, listed, local_decimals
from ..document import Block, Equation, Figure, Paragraph, Remark, Table, reference

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Plot

AMAX = r"a_\text{max}"
GAP = r"\qquad"

# These speak of how a file was read, or repeat the prose.
_NOT_FOR_A_REPORT = {
    *("near-column", "column-does-not-fit", "other-sheets", "geopsy-model", "placeholders"),
    *("island", "interpolation-weighted", "interpolation-ruled", "ground-motion-not-given"),
    *("amax-from-study", "beta-given", "history-left-out"),
}


class Formula(NamedTuple):
    """It must give the printed figures as it stands, limits included."""

    latex: str
    clause: str
    legend: Message
    keys: tuple[str, ...]  # the figures that it gives
    covers: "Formula | None" = None  # a special case, which need not be given after it


class Draft:
    def __init__(self) -> None:
        self.blocks: list[Block] = []
        self.formulas: list[Formula] = []
        self._said: set[str] = set()

    def add(self, *blocks: Block) -> None:
        self.blocks += blocks

    def say(self, *sentences: object) -> None:
        self.add(Paragraph(" ".join(str(sentence) for sentence in sentences if sentence)))

    def _next(self, kind: type[Table | Figure]) -> int:
        return 1 + sum(isinstance(block, kind) for block in self.blocks)

    def next_table(self, later: int = 0) -> str:
        return f"{_('Table')}\xa0{reference('table', self._next(Table) + later)}"

    def in_next_tables(self, count: int) -> str:
        return _in_tables(self._next(Table) + later for later in range(count))

    def in_earlier_tables(self, tables: Sequence[Table]) -> str:
        """Where all of these stand already, under other captions; or empty."""
        given = [(block.headers, block.rows) for block in self.blocks if isinstance(block, Table)]
        contents = [(table.headers, table.rows) for table in tables]
        if not contents or any(content not in given for content in contents):
            return ""
        return _in_tables([given.index(content) + 1 for content in contents])

    def next_figure(self) -> str:
        return f"{_('Figure')}\xa0{reference('figure', self._next(Figure))}"

    def figure(self, draw: Callable[[], "Plot"], caption: str) -> None:
        from ..plots import image

        self.add(Figure(image(draw), caption))

    def formula(self, lead: str, formula: Formula) -> None:
        """With the sentence that leads to it, unless it has been given already."""
        if any(formula in (given, given.covers) for given in self.formulas):
            return
        self.formulas.append(formula)
        self.say(f"{lead} ({formula.clause}):" if formula.clause else f"{lead}:")
        latex = re.sub(r"\d+,\d+", r"\\text{\g<0>}", local_decimals(formula.latex))
        self.add(Equation(latex), Paragraph(str(formula.legend)))

    def remarks(
        self, notes: Iterable[Note], codes: Collection[str] | None = None, once: bool = False
    ) -> None:
        """With `once`, a note holds for the whole site and is not given again."""
        texts = [
            note.statement
            for note in notes
            if note.code not in _NOT_FOR_A_REPORT
            and (codes is None or note.code in codes)
            and not _names_a_key(note.text)
        ]
        if texts := [text for text in dict.fromkeys(texts) if text not in self._said]:
            self.add(Remark(" ".join(texts)))
        self._said.update(texts if once else ())


def _in_tables(numbers: Iterable[int]) -> str:
    *others, last = (reference("table", number) for number in numbers)
    if not others:
        return _("in Table {number}", number=last).replace(f" {last}", f"\xa0{last}")
    return _("in Tables {numbers} and {last}", numbers=listed(others), last=last)


def _names_a_key(text: Message) -> bool:
    """Those of a user's file mean nothing to the reader."""
    inner = (value for value in text.values.values() if isinstance(value, Message))
    return bool(text.values.keys() & {"key", "keys"}) or any(map(_names_a_key, inner))
