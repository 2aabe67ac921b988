"""Spectra in tables, as curves and in the chapter."""

from collections.abc import Sequence
from functools import partial

from ...engine import Quantity, Row
from ...errors import InputError
from ...i18n import Message, _, fixed
from ...ntc.base import GRAVITY
from ...tabular.values import Choice
from ...writing.chapter.data_tables import data_phrase, data_table
from ...writing.chapter.draft import GAP, Draft, Formula
from ...writing.document import Block, Curves, Heading, Table
from ...writing.figures import filled, table_of
from ..site.tables import action_tables
from ..site.views import WorkView
from .spectrum import PARAMETER_KEYS, Spectrum

SPECTRUM = Formula(
    rf"S_e = a_g \cdot S \cdot \eta \cdot F_0 {GAP} T_C = C_C \cdot T_c^* "
    rf"{GAP} T_B = \frac{{T_C}}{{3}} {GAP} T_D = 4 a_g + 1.6",
    "§3.2.3.2",
    Message(
        "where S_e is the ordinate between T_B and T_C, S is S_S·S_T, η accounts for damping and "
        "C_C for the subsoil. The ordinates fall as 1/T up to T_D, and as 1/T² beyond."
    ),
    ("tb", "tc", "td"),
)
VERTICAL_SPECTRUM = Formula(
    rf"S_\text{{ve}} = a_g \cdot S_T \cdot \eta \cdot F_v {GAP} "
    r"F_v = 1.35 \cdot F_0 \sqrt{a_g}",
    "§3.2.3.2",
    Message(
        "where S_ve is the ordinate between T_B and T_C, and η accounts for damping. The periods "
        "are fixed, and the subsoil does not count."
    ),
    (),
)


class SpectrumView(WorkView):
    result: Spectrum
    in_tables = ("period",)

    @property
    def title(self) -> str:
        return self.result.name.capitalize()

    @property
    def quantities(self) -> dict[str, Quantity]:
        return super().quantities | {"value": self.result.ordinate}

    def blocks(self, with_action: bool = True) -> list[Block]:
        rows = self.result.parameters
        blocks: list[Block] = [*action_tables(rows, self.digits), self._parameters()]
        if self.result.component == "horizontal":
            blocks.append(self.table(_("Ground motion"), rows, ("limit_state", "dg", "vg")))
        return [*blocks, self._ordinates(_("Ordinates"))]

    def _parameters(self) -> Table:
        rows = self.result.parameters
        hidden = ("dg", "vg") if self.result.component != "displacement" else ("fv", "plateau")
        keys = [key for key in filled(rows, ("limit_state", *PARAMETER_KEYS)) if key not in hidden]
        return self.table(_("Parameters: {spectrum}", spectrum=self.result.name), rows, keys)

    def _ordinates(self, caption: str) -> Table:
        """The limit states side by side, each with its own periods."""
        by_state: dict[str, list[Row]] = {}
        for row in self.result.rows:
            by_state.setdefault(row["limit_state"] or "", []).append(row)
        quantities: dict[str, Quantity] = {}
        rows: list[Row] = [{} for _row in max(by_state.values(), key=len)]
        for state, points in by_state.items():
            for key in ("period", "value"):
                quantity = self.quantities[key]
                quantities[state + key] = quantity._replace(
                    symbol=f"{quantity.symbol} {state}".strip()
                )
                for row, point in zip(rows, points, strict=False):
                    row[state + key] = point[key]
        return table_of(caption, rows, quantities, self.digits, quantities, anchors=0)

    def chart(self) -> Curves:
        ordinate = self.result.ordinate
        return Curves(self.title, f"{ordinate.symbol} [{ordinate.unit}]", self.result.curves)

    def bare(self, units: str | None) -> str:
        if len(self.result.curves) > 1:
            raise InputError(Message("--bare holds one curve. Give one --limit-state."))
        if units and self.result.component == "displacement":
            raise InputError(
                Message("--units would be ignored: displacements are in m. Leave it out.")
            )
        scale = GRAVITY if units and Choice(("g", "m/s2")).word(units, "--units") != "g" else 1.0
        decimals = 8 if self.digits is None else self.digits
        return "".join(
            f"{fixed(row['period'], 6)}\t{fixed(row['value'] * scale, decimals)}\n"
            for row in self.result.rows
        )

    @classmethod
    def write_section(cls, draft: Draft, results: Sequence[Spectrum]) -> None:
        from .plot import spectra_plot

        draft.add(Heading(_("Response spectra")))
        draft.say(
            _("A response spectrum gives the peak response of an oscillator against its period T.")
        )
        components = {result.component for result in results}
        if components - {"vertical"}:
            draft.formula(_("The horizontal one has"), SPECTRUM)
        if "vertical" in components:
            draft.formula(_("The vertical one has"), VERTICAL_SPECTRUM)
        draft.say(
            "displacement" in components
            and _(
                "That of displacements follows from the horizontal one up to T_E, and then tends "
                "to d_g."
            ),
            any(result.is_design for result in results)
            and _("In a design spectrum η is 1/q, and no ordinate is below 0.2·ag (§3.2.3.5)."),
            _("{figure} draws the spectra.", figure=draft.next_figure()),
        )
        draft.figure(partial(spectra_plot, results), _("Response spectra at the site"))
        for result in results:
            cls(result).write(draft)

    def write(self, draft: Draft) -> None:
        result, name = self.result, self.result.name
        has_ordinates = result.inputs.keys() & {"period", "step"}
        keys = set(self.calculation.own_options) - {"component", "period", "step", "design"}
        is_plain = keys & result.inputs.keys() <= set(result.defaults)
        data = [] if is_plain else data_table(_("Data: {name}", name=name), result, keys)
        assumed = is_plain and data_phrase(result, keys)
        first, second = (draft.next_table(len(data) + later) for later in (0, 1))
        draft.say(
            _("{table} has the parameters of the {name}.", table=first, name=name),
            has_ordinates and _("{table} has its ordinates.", table=second),
            data and _("The data are {where}.", where=draft.in_next_tables(1)),
            assumed and _("It assumes {data}.", data=assumed),
        )
        draft.add(*data, self._parameters())
        if has_ordinates:
            draft.add(self._ordinates(_("Ordinates: {name}", name=name)))
        draft.remarks(result.notes)
