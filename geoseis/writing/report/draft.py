"""A chapter being written. It numbers its tables and figures, and gives each formula once."""

import re
from collections.abc import Callable, Collection, Iterable

from matplotlib.figure import Figure as Plot

from ...engine.ledger import Note
from ...engine.result import Result
from ...i18n import _, local_decimals
from .. import plots
from ..document import Block, Equation, Figure, Paragraph, Remark, Table, reference, verbatim
from ..figures import input_facts
from .formulas import Formula

# These speak of how a file was read, or repeat the prose.
_NOT_FOR_A_REPORT = {
    *(
        "near-column",
        "column-does-not-fit",
        "other-sheets",
        "geopsy-model",
        "placeholders",
        "island",
    ),
    *("interpolation-weighted", "interpolation-ruled", "ground-motion-not-given", "thrust-limits"),
    *("amax-from-study", "epicentres-not-effects", "beta-given", "history-left-out"),
}


class Draft:
    def __init__(self) -> None:
        self.blocks: list[Block] = []
        self.formulas: list[Formula] = []
        self._said: set[str] = set()

    def add(self, *blocks: Block) -> None:
        self.blocks += blocks

    def say(self, *sentences: object) -> None:
        self.add(Paragraph(" ".join(str(sentence) for sentence in sentences if sentence)))

    def next_table(self, later: int = 0) -> str:
        count = sum(isinstance(block, Table) for block in self.blocks)
        return f"{_('Table')}\xa0{reference('table', count + 1 + later)}"

    def next_figure(self) -> str:
        count = sum(isinstance(block, Figure) for block in self.blocks)
        return f"{_('Figure')}\xa0{reference('figure', count + 1)}"

    def figure(self, draw: Callable[[], Plot], caption: str) -> None:
        self.add(Figure(plots.image(draw), caption))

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
            if note.code not in _NOT_FOR_A_REPORT and (codes is None or note.code in codes)
        ]
        if texts := [text for text in dict.fromkeys(texts) if text not in self._said]:
            self.add(Remark(" ".join(texts)))
        self._said.update(texts if once else ())


def data_text(result: Result, keys: Collection[str], marks_defaults: bool = True) -> str:
    """Some of a result's inputs, within a sentence."""
    inputs = {key: value for key, value in result.inputs.items() if key in keys}
    defaults = result.defaults if marks_defaults else ()
    facts = input_facts(inputs, defaults, result.calculation.options, file_name_only=True)
    parts = []
    for label, value in facts:
        name, _comma, symbol = label.partition(", ")
        name = name if name[1:2].isupper() or "_" in name.split()[0] else name[0].lower() + name[1:]
        parts.append(
            f"{name} {symbol} = {verbatim(value)}" if symbol else f"{name}: {verbatim(value)}"
        )
    return "; ".join(parts)
