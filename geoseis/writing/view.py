"""How a result is shown: as tables, as a plot, and as a part of the chapter."""

from collections.abc import Container, Iterable, Sequence
from pkgutil import resolve_name
from typing import Any, cast

from ..engine import Note, Quantity, Result, Row
from ..engine.chunk import chunk_of
from ..i18n import Message, _
from .chapter.draft import Draft
from .document import Answer, Block, Curves, Facts, Heading, Paragraph, Plot, Table
from .figures import (
    column_blocks,
    figure_text,
    figures_in_line,
    filled,
    input_facts,
    note_blocks,
    step_blocks,
    step_text,
    table_of,
)
from .printable import Printable

_OF_THE_ACTION = ("tr", "ag", "f0", "ss", "st")


class View:
    """What suits any calculation. A subject's view overrides what is its own."""

    caption = Message("Coefficients")
    always_shown: tuple[str, ...] = ()  # keys that keep their column when it is empty
    in_tables: tuple[str, ...] = ()  # options that the list of inputs need not repeat
    shown_apart: tuple[str, ...] = ()  # keys that the chapter's table of results leaves out
    also_answering: tuple[str, ...] = ()  # keys that earn a row its place in that table
    drawing: Message | None = None  # the caption of its plot, if the chapter has it

    def __init__(self, result: Result, digits: int | None = None) -> None:
        self.result, self.digits = result, digits
        self.calculation = result.calculation

    @property
    def title(self) -> str:
        return str(self.calculation.title)

    @property
    def caveat(self) -> str:
        """A few words without which its answer must not be quoted."""
        return ""

    @property
    def quantities(self) -> dict[str, Quantity]:
        return self.calculation.quantities

    @property
    def row(self) -> Row:
        return governing_row(self.result)

    @property
    def notes(self) -> list[Note]:
        """Those that its blocks have not given already."""
        return self.result.notes

    @property
    def lead(self) -> int:
        """How many of its findings the page puts before the notes and the drawing: the title, the
        answer and its first table. A spectrum's tables follow its chart."""
        return 3 if self.calculation.answer else 1

    def summary(self, without: Container[str]) -> str:
        """Its answer in one cell, beside the keys that have their own."""
        keys = (key for key in self.calculation.answer if key not in without)
        return figures_in_line(self.row, filled([self.row], keys), self.quantities)

    def table(self, caption: str, rows: Sequence[Row], keys: Iterable[str]) -> Table:
        return table_of(caption, rows, keys, self.digits, self.quantities)

    def tables(self) -> Sequence[Block]:
        return self.row_table(str(self.caption), self.calculation.keys)

    def row_table(self, caption: str, keys: Iterable[str]) -> list[Block]:
        """Of those keys that have a figure, after what tells the rows apart."""
        rows = self.result.rows
        kept = [key for key in keys if key in self.always_shown or filled(rows, [key])]
        anchors = filled(rows, ["limit_state"]) + ["kv"] * ("worse" in self.result.keys)
        table = self.table(caption, rows, dict.fromkeys(anchors + kept))
        return [table._replace(anchors=len(anchors))] if kept else []

    def blocks(self, with_action: bool = True) -> list[Block]:
        """Its own tables, and any of the seismic action."""
        return list(self.tables())

    def answer(self) -> list[Answer]:
        if not self.calculation.answer:
            return []
        row, figures = self.row, []
        for key in filled([row], self.calculation.answer):
            quantity = self.quantities[key]
            sign = "±" if key == "kv" and "worse" not in row else ""
            figures.append(
                (str(quantity.symbol), sign + figure_text(row[key], quantity, self.digits))
            )
        state = ", ".join(filter(None, (row.get("limit_state"), self.caveat)))
        return [Answer(state, figures)] if figures else []

    def facts(self) -> list[tuple[str, str]]:
        result, hidden = self.result, (*self.in_tables, *self.result.defaults, "comune", "coord")
        given = {key: value for key, value in result.inputs.items() if key not in hidden}
        return input_facts(given, (), self.calculation.options)

    def grounds(self) -> list[Block]:
        """The values as they were read, so that a slip of the shell shows; then the defaults."""
        inputs, facts = self.result.inputs, self.facts()
        blocks: list[Block] = [Facts(facts)] if facts else []
        assumed = [
            # The symbol alone, where the label ends in one.
            f"{label.rpartition(', ')[2]} {text}"
            for key in self.result.defaults
            if key != "code" and (key != "limit_state" or len(inputs[key]) == 1)
            for label, text in input_facts({key: inputs[key]}, (), self.calculation.options)
        ]
        if assumed:
            blocks.append(Paragraph(_("Defaults: {values}.", values="; ".join(assumed))))
        return blocks + column_blocks(self.result.details.get("columns", ()))

    def findings(self) -> list[Block]:
        """The answer first; then what it rests on."""
        title = f"{self.calculation.title} – NTC {self.result.inputs.get('code', '')}"
        heading = Heading(title.removesuffix(" – NTC "))
        return [heading, *self.answer(), *self.blocks(), *self.grounds()]

    def steps(self) -> list[Block]:
        return step_blocks(self.result.steps(), self.quantities)

    def whole(self, explain: bool = False) -> list[Block]:
        steps = self.steps() if explain else []
        heading = [Heading(_("Steps"), 2)] if steps else []
        return [*self.findings(), *heading, *steps, *note_blocks(self.notes)]

    def printable(self, explain: bool) -> Printable:
        result, quantities = self.result, self.quantities

        def extras() -> dict[str, Any]:
            whole = result.to_dict(explain=explain)
            return {key: whole[key] for key in whole if key not in ("inputs", "rows", "notes")}

        def steps() -> list[str]:
            found = result.steps() if explain else []
            return [f"{s.limit_state or ''} {step_text(s, quantities)}".strip() for s in found]

        return Printable(
            result.keys,
            lambda: [chunk_of(result.rows, result.keys)],
            lambda digits: type(self)(result, digits).whole(explain),
            result.inputs,
            lambda: result.notes,
            extras,
            quantities,
            result.defaults,
            steps,
            options=self.calculation.options,
            columns=result.details.get("columns", ()),
        )

    def chart(self) -> Curves | None:
        """Curves that a terminal and the page draw for themselves."""
        return None

    def bare(self, units: str | None) -> str:
        """The two columns of a calculation that `has_bare`."""
        raise NotImplementedError

    def exported(self) -> str:
        """The file of a calculation that has an `export`."""
        raise NotImplementedError

    def plot(self) -> Plot:
        """Its module is loaded only now: matplotlib takes longer to load than an answer."""
        draw = resolve_name(f"{type(self).__module__.rpartition('.')[0]}.{self.calculation.plot}")
        return cast(Plot, draw(self.result))

    def picture(self, kind: str = "png") -> bytes:
        from .plots import image

        return image(self.plot, kind)

    def rule(self, draft: Draft) -> str:
        """Writes the formulas that are new, and returns what holds for this work."""
        return ""

    def describe(self, draft: Draft, name: str) -> None:
        """Writes the data that its options only name."""

    def chapter_tables(self, site: Result) -> list[Table]:
        """The rows that have an answer, with the action as far as it differs from the site's."""
        answers = (*self.calculation.answer[:1], *self.also_answering)
        rows = [row for row in self.result.rows if filled([row], answers)] or self.result.rows
        of_site = {row["limit_state"]: row for row in site.rows}
        action = [
            key
            for key in filled(rows, _OF_THE_ACTION)
            if any(row[key] != of_site.get(row["limit_state"], {}).get(key) for row in rows)
        ]
        own = [key for key in self.calculation.keys if key not in self.shown_apart]
        keys = filled(rows, ["limit_state", *action, "amax", *own])
        table = self.table(_("Results"), rows, keys)
        return [table._replace(also_repeated=[keys.index("kv")] if "worse" in keys else [])]

    def reported_notes(self) -> list[Note]:
        return self.result.notes

    def pointer(self, figure: str) -> str:
        """The sentence that refers to what `illustrate` draws."""
        return _("See {figure}.", figure=figure) if self.drawing else ""

    def illustrate(self, draft: Draft, name: str) -> None:
        if self.drawing:
            draft.figure(self.plot, f"{name}: {self.drawing}")

    def append_workings(self, draft: Draft, name: str) -> None:
        """Writes what a reviewer needs beyond the steps."""

    @classmethod
    def write_section(cls, draft: Draft, results: Sequence[Any]) -> None:
        """Of results that have a section of the chapter to themselves, not among the works."""
        raise NotImplementedError


def governing_row(result: Result) -> Row:
    """That of SLV, else the last that has an answer; of the two signs of k_v, the worse."""
    answer = result.calculation.answer[:1]
    rows = [row for row in result.rows if filled([row], answer)] or result.rows
    rows = [row for row in rows if row.get("worse")] or rows
    return next((row for row in rows if row.get("limit_state") == "SLV"), rows[-1])
