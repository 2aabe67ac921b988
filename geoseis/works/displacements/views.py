"""Displacements in a table, as a plot and in the chapter."""

from ...engine import Note, Result, Row
from ...i18n import Message, _
from ...mechanics.newmark import RELATIONS
from ...writing.chapter.draft import Draft
from ...writing.document import Table, UserText
from ..sections.description import restated, write_description
from ..site.views import WorkView
from .newmark import Displacements

_POLARITIES = {"normal": Message("as recorded"), "reversed": Message("reversed")}


class DisplacementView(WorkView):
    result: Displacements
    in_tables = ("record",)
    drawing = Message("displacement of the block")

    @property
    def row(self) -> Row:
        return self.result.summary

    def action_rows(self) -> list[Row]:
        return [self.result.action]

    def chapter_tables(self, site: Result) -> list[Table]:
        return self.tables()

    @property
    def caveat(self) -> str:
        section = self.result.section
        return _("limited search") if section and section.is_limited else ""

    def tables(self) -> list[Table]:
        rows = [
            row | {"record": UserText(row["record"]), "polarity": str(_POLARITIES[row["polarity"]])}
            if "record" in row
            else row | {"relation": RELATIONS[row["relation"]].title}
            for row in self.result.rows
        ]
        caption = (
            _("Displacements") if self.result.histories else _("Displacements, as a screening")
        )
        return [self.table(caption, rows, self.result.keys)]

    def rule(self, draft: Draft) -> str:
        text = _(
            "The mass is taken as a rigid block, which slides downhill while the acceleration "
            "exceeds k_c (§7.11.3.5.2)."
        )
        if "record" in self.result.keys:
            text += " " + _(
                "Each record is tried in both polarities, and the mean is of the worse."
            )
        (answer,) = self.answer()
        figures = "; ".join(f"{symbol} = {value}" for symbol, value in answer.figures)
        if self.result.section:
            text += " " + _("The section gives k_c, as the k_h at which FS = 1 with k_v = 0.")
        return text + " " + _("For this work {figures}.", figures=figures)

    def describe(self, draft: Draft, name: str) -> None:
        if self.result.section:
            write_description(draft, self.result.section, name)

    def reported_notes(self) -> list[Note]:
        return list(map(restated, self.result.notes))


VIEWS = {"newmark": DisplacementView}
