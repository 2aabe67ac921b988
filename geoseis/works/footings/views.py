"""A footing in tables and in the chapter."""

from collections.abc import Container

from ...engine import Quantity, Result, Row
from ...i18n import Message, _, general
from ...writing.chapter.draft import AMAX, Draft, Formula
from ...writing.document import Answer, Block, Paragraph, Table
from ...writing.figures import figure_text, filled, table_of
from ..checks.verdict import STRENGTHS
from ..checks.views import CheckView
from .footing import Footing

SOIL_COEFFICIENT = Formula(
    rf"k_\text{{hk}} = \beta \cdot {AMAX}",
    "Circolare 2009",
    Message("where β is the β_s of natural slopes (Tab. 7.11.I), and a_max is in g."),
    ("khk",),
)
RESISTANCE = Formula(
    r"R_d = \frac{q_\text{lim} \cdot A'}{\gamma_R}",
    "§6.4.2.1, §7.11.5.3.1",
    Message(
        "where A' is the area that is centred under the load. The design pressure q_d is R_d/A'."
    ),
    (),
)
_STATIC = ("q_lim_static", "q_design_static", "resistance_static")
_SEISMIC = ("q_lim", "q_design", "resistance")
_RATIOS = ("bearing_static", "sliding_static", "bearing", "sliding")
_PER_METRE = {"kN": "kN/m", "kNm": "kNm/m", "m²": "m²/m"}


class FootingView(CheckView):
    result: Footing
    in_tables = ("width", "embedment")

    @property
    def is_strip(self) -> bool:
        return not self.result.inputs.keys() & {"length", "square"}

    @property
    def is_table(self) -> bool:
        return self.result.ledger.stride > 1

    @property
    def has_loads(self) -> bool:
        return bool(self.result.inputs.keys() & {"load", "seismic_load"})

    @property
    def drawing(self) -> Message:  # type: ignore[override]
        if self.is_table:
            return Message("the design pressure against the width")
        return Message("the footing, to scale, with its loads")

    @property
    def quantities(self) -> dict[str, Quantity]:
        units = _PER_METRE if self.is_strip else {}
        usual = self.calculation.quantities.items()
        return {key: q._replace(unit=units.get(q.unit, q.unit)) for key, q in usual}

    @property
    def at(self) -> int:
        """With no loads, the least resistance among the limit states that the check is for."""
        rows = self.rows
        states = ("SLV", "SLD")
        rivals = [
            at
            for at, row in enumerate(rows)
            if row.get("limit_state") in states and row["resistance"]
        ]
        if self.has_loads or not rivals:
            return super().at
        return min(rivals, key=lambda at: rows[at]["resistance"])

    def verdict(self) -> str:
        if not self.has_loads:
            return ""
        if not self.is_table:
            return super().verdict()
        rows = self._of_state()
        if all(row["meets"] is None for row in rows):
            return _("no verdict")
        counts = {
            outcome: sum(row["meets"] is outcome for row in rows) for outcome in (True, False)
        }
        if not counts[True]:
            return _("NOT met by {count} of {total} footings", count=counts[False], total=len(rows))
        return _("met by {count} of {total} footings", count=counts[True], total=len(rows))

    def _of_state(self) -> list[Row]:
        state = self.row.get("limit_state")
        return [row for row in self.rows if row.get("limit_state") == state]

    def figures(self, without: Container[str] = ()) -> list[tuple[str, str]]:
        if self.has_loads and not self.is_table:
            return super().figures(without)
        row, quantities = self.row, self.quantities
        keys = ["khi", "khk"] if self.is_table else ["resistance_static", "resistance", "khi"]
        return [
            (str(quantities[key].symbol), figure_text(row[key], quantities[key], self.digits))
            for key in filled([row], keys)
        ]

    def answer(self) -> list[Answer]:
        return [answer for answer in super().answer() if answer.state or answer.figures]

    def tables(self) -> list[Block]:
        return [*self._own_tables(), *self.row_table(_("Coefficients"), self._coefficients())]

    def _coefficients(self) -> list[str]:
        return [] if self.is_table else ["beta", "khk", "khi"]

    def action_rows(self) -> list[Row]:
        return self.rows[:: self.result.ledger.stride]

    def _own_tables(self) -> list[Table]:
        if self.is_table:
            return [self._size_table()]
        return [*self.check_table(_("Checks"), self.result.checks), self._capacity_table()]

    def _size_table(self) -> Table:
        """One table, however many widths and depths."""
        rows = self.rows
        is_one_state = len(rows) == self.result.ledger.stride
        anchors = ["limit_state"] * (not is_one_state) + ["width", "embedment"]
        keys = [*_RATIOS, "meets"] if self.has_loads else [*_STATIC, *_SEISMIC]
        keys = (
            ["resistance_static", "resistance"] * self.has_loads
            + ["khi"] * (not is_one_state)
            + keys
        )
        rows = [row | {key: self.shown_ratio(row[key]) for key in _RATIOS} for row in rows]
        table = self.table(_("Resistance by width and depth"), rows, anchors + filled(rows, keys))
        return table._replace(anchors=len(anchors), strong=())

    def _capacity_table(self) -> Table:
        found = self.result.capacities
        has_states = len({row["limit_state"] for row in found} - {None}) > 1
        rows = []
        for row in found:
            name = _("Static") if row["check"].endswith("_static") else _("Seismic")
            name = row["limit_state"] or name if has_states else name
            area = row["effective_area"]
            rows.append(
                row
                | {"limit_state": None, "case": f"{name}, {STRENGTHS[row['strength']]}"}
                | {"q_design": row["resistance"] / area if area else 0.0}
            )
        shared = self.quantities
        quantities = {
            "case": Quantity(_("Case")),
            "effective_width": shared["effective_width"]._replace(decimals=2),
            "q_lim": shared["limit_pressure"],
            "gamma_r": shared["gamma_r"],
            "q_design": Quantity("q_d", "kPa", 1),
            "resistance": shared["design_resistance"],
        }
        return table_of(_("Bearing resistance"), rows, quantities, self.digits, quantities)

    def facts(self) -> list[tuple[str, str]]:
        options, row = self.calculation.options, self.row
        sizes = [(str(options[key].label), f"{general(row[key])} m") for key in self.in_tables]
        return [*sizes * (not self.is_table), *super().facts()]

    def _worked_for(self) -> str:
        row = self.rows[0]
        return _(
            "The steps are those of the first footing, with B = {width} m and D = {depth} m.",
            width=row["width"],
            depth=row["embedment"],
        )

    def steps(self) -> list[Block]:
        return [*[Paragraph(self._worked_for())] * self.is_table, *super().steps()]

    def rule(self, draft: Draft) -> str:
        inputs = self.result.inputs
        self.state_verdict(draft)
        if filled(self.rows, ["khk"]):
            draft.formula(
                _("The seismic coefficient of the soil under a footing is"), SOIL_COEFFICIENT
            )
        self.bearing_formulas(
            draft, ["drained"] * ("phi" in inputs) + ["undrained"] * ("su" in inputs)
        )
        draft.formula(_("The design resistance of a footing is"), RESISTANCE)
        sentences = [
            _("This is a strip: its forces are per metre.") * self.is_strip,
            _("The earthquake inclines the load by k_hi, which is H/V at the base."),
            _("It is taken as the design spectrum at the building's period.")
            * ("period" in inputs and "seismic_shear" not in inputs),
            _("The soil's inertia is counted, with γ_R = 1.8.")
            if inputs.get("soil_inertia") and "phi" in inputs
            else _("The soil's inertia is left out, with γ_R = 2.3."),
            _("Of the two strengths, the worse governs.") * (inputs.keys() >= {"phi", "su"}),
            _("Sliding is resisted by the base alone, with γ_R = 1.1.") * self.has_loads,
        ]
        return " ".join(filter(None, sentences))

    def chapter_tables(self, site: Result) -> list[Table]:
        rows = self.action_rows()
        keys = filled(rows, ["limit_state", "amax", "beta", "khk", "khi"])
        action = [self.table(_("Seismic coefficients"), rows, keys)] if keys else []
        return [*action, *self._own_tables()]

    def append_workings(self, draft: Draft, name: str) -> None:
        super().append_workings(draft, name)
        if self.is_table:
            draft.say(f"{name}.", self._worked_for())


VIEWS = {"footing": FootingView}
