"""A wall's checks in tables and in the chapter."""

from collections.abc import Sequence

from ...engine import Quantity, Result, Row
from ...i18n import Message, _, fixed, listed
from ...writing.chapter.draft import Draft, Formula
from ...writing.document import Block, Heading, Table
from ...writing.figures import filled, table_of
from ..checks.verdict import CHECKS
from ..checks.views import CheckView
from ..pseudostatic.prose import reduction
from ..walls.views import MONONOBE_OKABE, SEISMIC_ANGLE
from .check import WallCheck

WALL_SLIDING = Formula(
    r"R_d = \frac{V \cdot \tan \delta_b}{\gamma_R}",
    "§6.5.3.1.1, §7.11.6.2",
    Message(
        "where V is the load on the base and δ_b its friction; the action is the horizontal load, "
        "H. Undrained, c_u·B' stands for V·tan δ_b."
    ),
    (),
)
FORCES = {
    "stem": Message("Stem"),
    "slab": Message("Slab"),
    "fill": Message("Fill on the heel"),
    "surcharge": Message("Surcharge on the heel"),
    "surcharge_inertia": Message("Inertia of the surcharge"),
    "toe_soil": Message("Soil on the toe"),
    "soil_thrust": Message("Thrust of the fill"),
    "surcharge_thrust": Message("Thrust of the surcharge"),
    "water": Message("Thrust of the water"),
    "hydrodynamic": Message("Hydrodynamic thrust"),
    "uplift": Message("Uplift"),
}
_FORCE_COLUMNS = {
    "force": Quantity(Message("Force")),
    "factor": Quantity(Message("Factor"), "", 2),
    "vertical": Quantity("V", "kN/m", 1),
    "x": Quantity("x", "m"),
    "horizontal": Quantity("H", "kN/m", 1),
    "y": Quantity("y", "m"),
    "stabilising": Quantity("M_s", "kNm/m", 1),
    "overturning": Quantity("M_r", "kNm/m", 1),
}
_CASE_COLUMNS = {
    "case": Quantity(Message("Case"), "", 0),
    "kh": Quantity("k_h", "", 4),
    "kv": Quantity("k_v", "", 4),
    "height": Quantity("h", "m", 2),
    "delta": Quantity("δ", "°", 1),
    "theta": Quantity("θ", "°", 2),
    "k": Quantity("K", "", 4),
    "theta_submerged": Quantity("θ'", "°", 2),
    "k_submerged": Quantity("K'", "", 4),
    "submerged_weight": Quantity("γ'", "kN/m³", 2),
    "eccentricity": Quantity("e", "m"),
}
_COEFFICIENTS = ("beta", "kh", "kv", "kh_overturning", "kc")


class WallCheckView(CheckView):
    result: WallCheck
    drawing = Message("the wall, to scale, with its forces")
    titles = CHECKS | {
        "overturning_at_kc": Message("overturning"),
        "bearing_at_kc": Message("bearing"),
    }

    def tables(self) -> list[Block]:
        return [
            *self._verdict_tables(),
            *self.row_table(_("Coefficients"), _COEFFICIENTS),
            *self._force_tables(self._cases_of(self.result.checks)),
        ]

    def steps(self) -> list[Block]:
        at_critical = self._force_tables(self._cases_of(self.result.at_critical))
        heading = [Heading(_("At the critical acceleration"), 2)] * bool(at_critical)
        return [*super().steps(), *heading, *at_critical]

    def _verdict_tables(self) -> list[Table]:
        shaken = sorted({case["kh"] for case in self._cases_of(self.result.at_critical)})
        caption = _(
            "Beside the verdict: the Circolare's checks, at k_h = {kh}",
            kh="; ".join(fixed(kh, 4) for kh in shaken),
        )
        return [
            *self.check_table(_("Checks"), self.result.checks),
            *self.check_table(caption, self.result.at_critical),
        ]

    def _cases_of(self, checks: Sequence[Row]) -> list[Row]:
        numbers = {check["case"] for check in checks}
        return [case for case in self.result.cases if case["case"] in numbers]

    def _force_tables(self, cases: list[Row]) -> list[Table]:
        if not cases:
            return []
        rows = [case | {"limit_state": None} for case in cases]
        caption = _("The thrust's coefficients, and the eccentricity, in each case")
        overview = table_of(caption, rows, filled(rows, _CASE_COLUMNS), self.digits, _CASE_COLUMNS)
        return [overview, *map(self._force_table, cases)]

    def _force_table(self, case: Row) -> Table:
        rows = []
        for force in (force for force in self.result.forces if force["case"] == case["case"]):
            lever, is_uplift = force["vertical"] * force["x"], force["force"] == "uplift"
            is_upright, is_level = abs(force["vertical"]) > 1e-9, bool(force["horizontal"])
            rows.append(
                {"force": FORCES[force["force"]], "factor": force["factor"]}
                | {key: force[key] for key in ("vertical", "x") if is_upright}
                | {key: force[key] for key in ("horizontal", "y") if is_level}
                | ({"stabilising": lever} if is_upright and not is_uplift else {})
                | ({"overturning": force["horizontal"] * force["y"]} if is_level else {})
                | ({"overturning": -lever} if is_uplift else {})
            )
        total = {"force": _("Total"), "vertical": case["normal"], "horizontal": case["shear"]}
        rows.append(total | {key: case[key] for key in ("stabilising", "overturning")})
        checks = (*self.result.checks, *self.result.at_critical)
        names = dict.fromkeys(self.titles[c["check"]] for c in checks if c["case"] == case["case"])
        caption = _("Case {number}: forces for {checks}", number=case["case"], checks=listed(names))
        return table_of(caption, rows, _FORCE_COLUMNS, self.digits, _FORCE_COLUMNS)

    def exported(self) -> str:
        from .section import section_text

        return section_text(self.result)

    def rule(self, draft: Draft) -> str:
        self.state_verdict(draft)
        text = reduction(draft, self.result, "wall")
        lead = _("The weight of the fill and its inertia lean from the vertical by the angle")
        draft.formula(lead, SEISMIC_ANGLE)
        lead = _("For a dry, cohesionless fill the coefficient of active thrust is")
        draft.formula(lead, MONONOBE_OKABE)
        draft.formula(_("The design resistance of a wall to sliding is"), WALL_SLIDING)
        self.bearing_formulas(draft, self.result.job.grounds)
        has_heel = bool(self.result.inputs["heel_length"])
        sentences = [
            text,
            _("The active thrust, by Mononobe-Okabe, acts on the vertical plane through the heel.")
            if has_heel
            else _("The active thrust, by Mononobe-Okabe, acts on the back of the wall."),
            _(
                "The static checks take A1+M1+R3, with the weights at 1 or 1.3, whichever is "
                "worse. The seismic ones take both signs of k_v, with the inertia of the wall and "
                "of what it carries, and of the soil in bearing. Overturning is about the toe, "
                "with its own k_h. The soil in front does not resist, and a variable load never "
                "stabilises."
            ),
            _(
                "Under water, tan θ is raised by the soil's weight over its submerged weight, and "
                "the water's thrust and uplift are added (EN 1998-5 Annex E)."
            )
            * self.result.job.retained.is_wet,
            _("The critical coefficient k_c is the k_h at which the wall starts to slide."),
        ]
        return " ".join(filter(None, sentences))

    def chapter_tables(self, site: Result) -> list[Table]:
        rows = self.rows
        keys = filled(rows, ["limit_state", "amax", *_COEFFICIENTS])
        return [self.table(_("Seismic coefficients"), rows, keys), *self._verdict_tables()]

    def append_workings(self, draft: Draft, name: str) -> None:
        super().append_workings(draft, name)
        tables = [table.of(name) for table in self._force_tables(self.result.cases)]
        draft.say(
            _("The forces are {where}.", where=draft.in_next_tables(len(tables))),
            _(
                "Each includes its factor, and in an earthquake its inertia. The arms x and y are "
                "from the toe; M_s stabilises and M_r overturns. The thrust acts on a plane of "
                "height h, at δ to its normal; a prime marks what holds under water."
            ),
        )
        draft.add(*tables)


VIEWS = {"wall-check": WallCheckView}
