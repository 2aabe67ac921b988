"""A section's result in tables, as a drawing and in the chapter."""

import numpy as np

from ...engine import Note, Result
from ...i18n import Message, _
from ...writing.chapter.draft import Draft, Formula
from ...writing.document import Block, Heading, Paragraph, Table, UserText
from ...writing.figures import filled
from ..pseudostatic.prose import reduction
from ..site.views import WorkView
from . import tables
from .description import geometry_of, restated, write_description
from .section import SectionResult

SLICES = Formula(
    r"\text{FS} = \frac{\Sigma \, [c \cdot l + (N - u \cdot l) \cdot \tan \varphi]}{\Sigma \, S}",
    "§7.11.3.5.2",
    Message(
        "where l is the length of a slice's base, N and S are the normal and shear forces that "
        "equilibrium asks of it, and u is the pore pressure."
    ),
    (),
)
CORRECTED_SLICES = Formula(
    SLICES.latex.replace("= ", "= f_0 ", 1),
    SLICES.clause,
    Message(
        "{legend} The factor f_0 is Janbu's correction, and is 1 in the other methods.",
        legend=SLICES.legend,
    ),
    (),
    SLICES,
)
_FACTOR_KEYS = ("limit_state", "beta", "kh", "kv", "fs_static", "fs", "kc", "kc_over_amax", "worse")


class SectionView(WorkView):
    result: SectionResult
    shown_apart = ("fs_design", "meets_static", "meets_seismic")
    drawing = Message("the section, to scale, with its critical surfaces")

    @property
    def caveat(self) -> str:
        return _("limited search") if self.result.surfaces.section.is_limited else ""

    def tables(self) -> list[Block]:
        rows = [row for row in self.result.rows if row["kh"] is not None]
        return [
            *tables.back_analysis_tables(self.result, self.digits),
            *tables.verdict_tables(self.result, self.digits),
            self.table(_("Factors of safety"), rows, filled(rows, _FACTOR_KEYS)),
            *tables.strength_tables(self.result, self.digits),
            tables.surface_table(self.result, self.digits),
            *tables.least_safe_tables(self.result, self.digits),
            Paragraph(_("The surface of the worse sign, as [surface] takes it:")),
            Paragraph(UserText(tables.surface_text(self.result))),
        ]

    def picture(self, kind: str = "png") -> bytes:
        if kind != "dxf":
            return super().picture(kind)
        from .drawing.cad import section_dxf

        return section_dxf(self.result)

    def steps(self) -> list[Block]:
        sides = _("E and X are the forces on a slice's uphill side.")
        return [
            *super().steps(),
            Heading(_("Slices"), 2),
            Paragraph(f"{tables.slice_sum(self.result)} {sides}"),
            tables.slice_table(self.result, self.digits),
            Paragraph(tables.moment_sum(self.result)),
            tables.arm_table(self.result, self.digits),
        ]

    def rule(self, draft: Draft) -> str:
        text = reduction(draft, self.result, "cut" if self.result.inputs.get("cut") else "slope")
        lead = _("In limit equilibrium the mass is cut into slices, and its factor of safety is")
        methods = {surface["method"] for surface in self.result.described}
        draft.formula(lead, CORRECTED_SLICES if "janbu-corrected" in methods else SLICES)
        surfaces = (
            _("The slip surface is given by the author.")
            if self.result.surfaces.is_given
            else _("Each figure is the least over the surfaces searched.")
        )
        meaning = _("The critical coefficient k_c is the k_h that gives FS = 1, with k_v = 0.")
        return " ".join((text, _("Both signs of k_v are tried."), meaning, surfaces))

    def describe(self, draft: Draft, name: str) -> None:
        write_description(draft, self.result.surfaces.section, name)

    def chapter_tables(self, site: Result) -> list[Table]:
        return [
            *super().chapter_tables(site),
            *tables.verdict_tables(self.result),
            *tables.strength_tables(self.result),
            tables.surface_table(self.result),
            *tables.least_safe_tables(self.result),
            *tables.back_analysis_tables(self.result),
        ]

    def reported_notes(self) -> list[Note]:
        return list(map(restated, self.result.notes))

    def append_workings(self, draft: Draft, name: str) -> None:
        result = self.result
        if not result.surfaces.is_given:
            found, where = tables.governing_surface(result), draft.in_next_tables(1)
            draft.say(_("The surface of the worse sign of k_v is {where}.", where=where))
            draft.add(geometry_of(found["circle"], np.array(found["points"])).of(name))
        where = draft.in_next_tables(1)
        draft.say(_("The slices are {where}.", where=where), tables.slice_sum(result))
        draft.add(tables.slice_table(result, is_brief=True).of(name))
        where = draft.in_next_tables(1)
        draft.say(_("Their lever arms are {where}.", where=where), tables.moment_sum(result))
        draft.add(tables.arm_table(result).of(name))


VIEWS = {"section": SectionView}
