"""A diaphragm wall's checks in tables and in the chapter."""

import math
from collections.abc import Container

from ...engine import Quantity, Result, Row
from ...i18n import Message, _, general
from ...mechanics.embedded_wall import LENGTHENING
from ...writing.chapter.draft import Draft, Formula
from ...writing.document import Block, Heading, Paragraph, Table, UserText
from ...writing.figures import figure_text, filled, table_of
from ..checks.verdict import VERDICT
from ..checks.views import CheckView
from ..walls.views import DIAPHRAGM
from .check import DiaphragmCheck

PRESSURES = Formula(
    r"\sigma_a = \max(K_a \sigma_v - K_c c'; 0) \qquad "
    r"\sigma_p = K_p \sigma_f + 2 c' \sqrt{K_p}",
    "§6.5.3.1.2, §7.11.6.3",
    Message(
        "where σ_v and σ_f are the effective vertical stresses behind and in front. The "
        "coefficients are horizontal: K_p is Lancellotta's, on curved surfaces, and K_a is the "
        "greater of its static twin and Mononobe-Okabe's. K_c is 2·√K_a, unless in the earthquake "
        "a trial wedge with cohesion pushes more: then both are its own. The water's pressure is "
        "added."
    ),
    (),
)
_COEFFICIENTS = ("alpha", "beta", "kh", "kh_passive", "kh_forces", "kc", "beta_from_kc")
_STRATA = {
    "number": Quantity("n", "", 0),
    "name": Quantity(Message("Layer")),
    "base": Quantity(Message("Its base"), "m", 2),
    "gamma": Quantity("γ", "kN/m³", 1),
    "gamma_sat": Quantity("γ_sat", "kN/m³", 1),
    "phi": Quantity("φ'", "°", 1),
    "cohesion": Quantity("c'", "kPa", 1),
    "delta": Quantity("δ", "°", 1),
    "permeability": Quantity("k", "m/s"),
}
_CASES = {
    "case": Quantity(Message("Case"), "", 0),
    "combination": Quantity(Message("Combination")),
    "kh": Quantity("k_h", "", 4),
    "factor": Quantity(Message("Factor"), "", 1),
    "equilibrium_depth": Quantity("z_0", "m", 2),
    "moment": Quantity("M", "kNm/m", 1),
    "moment_depth": Quantity("z_M", "m", 2),
    "shear": Quantity("V", "kN/m", 1),
    "anchor_force": Quantity("T", "kN/m", 1),
}
_PRESSURES = {
    "depth": Quantity("z", "m"),
    "cohesion": Quantity("c'", "kPa", 1),
    "stress": Quantity("σ_v", "kPa", 1),
    "ka": Quantity("K_a", "", 4),
    "k_cohesion": Quantity("K_c"),
    "active": Quantity("σ_a", "kPa", 1),
    "front_stress": Quantity("σ_f", "kPa", 1),
    "kp": Quantity("K_p"),
    "passive": Quantity("σ_p", "kPa", 1),
    "water": Quantity("Δu", "kPa", 1),
    "net": Quantity(Message("Net"), "kPa", 1),
}


class DiaphragmCheckView(CheckView):
    result: DiaphragmCheck
    ratio = Quantity(Message("d / d needed"))
    drawing = Message("the wall, to scale, with its net pressure, shear and moment")

    @property
    def is_sized_here(self) -> bool:
        return not self.result.inputs.keys() & {"embedment", "height"}

    def rounded_up(self, length: float | None) -> float | None:
        """A wall of the length that is printed must be long enough."""
        scale = 10 ** (2 if self.digits is None else self.digits)
        return None if length is None else math.ceil(length * scale - 1e-6) / scale

    def figures(self, without: Container[str] = ()) -> list[tuple[str, str]]:
        figures, least = super().figures(without), self.rounded_up(self.row["embedment"])
        if self.is_sized_here or not self.result.least[self.at, 0]:
            figures = [figure for figure in figures if figure[0] != str(self.ratio.symbol)]
        if not self.is_sized_here:
            return figures
        needed = figure_text(least, self.quantities["embedment"], self.digits)
        return [*[(_("least d"), needed)] * (least is not None), *figures]

    def tables(self) -> list[Block]:
        return [
            *self._verdict_tables(),
            *self.row_table(_("Coefficients"), _COEFFICIENTS),
            *self._strata_tables(),
        ]

    def _verdict_tables(self) -> list[Table]:
        by_state = {row.get("limit_state"): row for row in self.rows}
        checks, forces = [], []
        for check in self.result.checks:
            row, is_static = (
                by_state.get(check["limit_state"], self.row),
                "static" in check["check"],
            )
            own = {
                "check": self.check_name(check, self.result.checks),
                "ratio": self.shown_ratio(check["ratio"] or None),
            }
            own |= {"needed": self.rounded_up(check["needed"]), "meets": self.outcome(check)}
            checks.append(own if self.is_sized_here else own | {"embedment": row["embedment"]})
            name = _("Static") if is_static else check["limit_state"] or _("Seismic")
            keys = ("moment", "shear", "anchor_force")
            forces.append({"combination": name} | {k: row[k + "_static" * is_static] for k in keys})
        quantities = _CASES | {
            "check": Quantity(_("Check")),
            "needed": Quantity(_("d needed"), "m", 2),
            "embedment": self.quantities["embedment"],
            "ratio": self.ratio,
            "meets": VERDICT["meets"],
        }
        keys_of_checks = [
            "check",
            "needed",
            *["embedment", "ratio", "meets"] * (not self.is_sized_here),
        ]
        tables = [
            (_("Embedment below the floor as designed"), checks, keys_of_checks),
            (
                _("Greatest moment, shear and horizontal anchor force"),
                forces,
                filled(forces, _CASES),
            ),
        ]
        if self.result.job.anchor is None:
            tables[1] = (_("Greatest moment and shear"), *tables[1][1:])
        return [
            table_of(caption, rows, keys, self.digits, quantities)
            for caption, rows, keys in tables
            if keys[1:] and rows
        ]

    def _strata_tables(self) -> list[Table]:
        job = self.result.job
        rows = [
            layer._asdict()
            | {"number": number, "name": UserText(layer.name) or None}
            | {"gamma_sat": stratum.gamma_sat, "delta": math.degrees(stratum.delta)}
            | {"permeability": layer.permeability and general(layer.permeability, 3)}
            for number, (layer, stratum) in enumerate(zip(job.layers, job.strata, strict=True), 1)
        ]
        table = table_of(_("Strata"), rows, filled(rows, _STRATA), self.digits, _STRATA)
        return [table] * ("strata" in self.result.inputs)

    def case_name(self, case: Row) -> str:
        is_seismic = case["combination"] == "seismic"
        parts = [(case["limit_state"] or _("Seismic")) if is_seismic else case["combination"]]
        parts += [_("seepage")] * case["has_seepage"] + [_("pervious")] * case["is_pervious"]
        parts += [_("aquifer")] * (case["aquifer"] is not None)
        return ", ".join(parts)

    def _workings(self) -> list[Table]:
        cases = [
            c | {"combination": self.case_name(c), "limit_state": None} for c in self.result.cases
        ]
        if not cases:
            return []
        tables = [table_of(_("The cases"), cases, filled(cases, _CASES), self.digits, _CASES)]
        for case in self.result.cases:
            rows = [row for row in self.result.pressures if row["case"] == case["case"]]
            keys = [key for key in _PRESSURES if key == "depth" or any(row[key] for row in rows)]
            keys = [key for key in keys if key != "k_cohesion" or "cohesion" in keys]
            caption = _(
                "Case {number}: pressures, with a surcharge of {load} kPa",
                number=case["case"],
                load=round(case["surcharge"], 2),
            )
            tables.append(table_of(caption, rows, keys, self.digits, _PRESSURES))
        return tables

    def _legend(self) -> str:
        return _(
            "Depths are from the top. Each case balances at z_0, the toe or a cantilever's "
            "pivot, and its forces include its factor. Pressures vary linearly between rows; Δu is "
            "the water's, behind less in front."
        )

    def steps(self) -> list[Block]:
        tables = self._workings()
        lead: list[Block] = (
            [Heading(_("Pressures"), 2), Paragraph(self._legend())] if tables else []
        )
        return [*super().steps(), *lead, *tables]

    def rule(self, draft: Draft) -> str:
        self.state_verdict(draft)
        is_given = "kh" in self.result.inputs
        if not is_given:
            lead = _("On a diaphragm wall the equivalent horizontal acceleration is")
            draft.formula(lead, DIAPHRAGM)
        draft.formula(_("The active and passive pressures on an embedded wall are"), PRESSURES)
        sentences = [
            _("The seismic coefficients are given by the author.") * is_given,
            _(
                "The floor is lowered by {depth} (§6.5.2.2).",
                depth=figure_text(self.row["over_excavation"], self.quantities["over_excavation"]),
            ),
            _(
                "The cantilever turns about a pivot, and is made {factor} times as deep.",
                factor=LENGTHENING,
            )
            if self.result.job.anchor is None
            else _("The wall turns about its anchor, with free earth support."),
            _(
                "The static embedment takes A2+M2+R1, and the static forces are the greater of "
                "that combination's and A1+M1's. Forces are those at the depth of equilibrium: in "
                "the earthquake, at the lesser of a_max and the wall's critical acceleration k_c, "
                "and never below the code's k_h."
            ),
        ]
        return " ".join(filter(None, sentences))

    def describe(self, draft: Draft, name: str) -> None:
        if tables := self._strata_tables():
            draft.say(_("The soils are {where}.", where=draft.in_next_tables(1)))
            draft.add(tables[0].of(name))

    def chapter_tables(self, site: Result) -> list[Table]:
        rows = self.rows
        keys = filled(rows, ["limit_state", "amax", *_COEFFICIENTS])
        return [self.table(_("Seismic coefficients"), rows, keys), *self._verdict_tables()]

    def append_workings(self, draft: Draft, name: str) -> None:
        super().append_workings(draft, name)
        if tables := [table.of(name) for table in self._workings()]:
            where = draft.in_next_tables(len(tables))
            draft.say(_("The pressures are {where}.", where=where), self._legend())
            draft.add(*tables)


VIEWS = {"diaphragm-check": DiaphragmCheckView}
