"""A verdict, as it is shown: first, and with what it leaves out."""

from collections.abc import Container, Sequence

from ...engine import Note, Quantity, Result, Row, Spot
from ...engine.result import plain_value
from ...i18n import Message, _
from ...ntc.base import NOISE
from ...writing.chapter.draft import Draft, Formula
from ...writing.document import Answer, Block, Paragraph, Table
from ...writing.figures import decimals_of, figure_text, filled, table_of
from ..site.views import WorkView
from .verdict import CHECKS, STRENGTHS, VERDICT, Checked

DRAINED_BEARING = Formula(
    r"q_\text{lim} = g \cdot \left(c' N_c s_c i_c z_c + \sigma_v N_q s_q i_q z_q + "
    r"\frac{1}{2} \gamma' B' N_\gamma s_\gamma i_\gamma z_q\right)",
    "EN 1997-1 D",
    Message(
        "where B' is the shorter side of the base that is centred under the load, and σ_v and γ' "
        "are the effective stress at the base and the weight below it. The factors N are for the "
        "friction angle, s for the shape, i for the load's inclination, z for the soil's inertia "
        "(Paolucci and Pecker) and g for ground that falls away (Vesic). Appendix A works out "
        "those that are not 1."
    ),
    (),
)
UNDRAINED_BEARING = Formula(
    r"q_\text{lim} = g \cdot \left((\pi + 2) \, c_u s_c i_c z_c + \sigma_v\right)",
    "EN 1997-1 D",
    Message(
        "where σ_v is the total stress at the base. The factor s is for the shape, i for the "
        "load's inclination, z for the soil's inertia and g for ground that falls away."
    ),
    (),
)
_VALIDATION = Note(
    "",
    Message(
        "For footings and walls, the published cases of Appendix B test the mechanics alone: none "
        "follows NTC 2018 whole, and none is seismic."
    ),
)
_RATIO = Quantity("R_d/E_d")


def capital(text: object) -> str:
    return str(text)[:1].upper() + str(text)[1:]


def _is_beside_verdict(note: Note) -> bool:
    return note.code == "not-checked" or note.code.startswith("verdict-")


class CheckView(WorkView):
    result: Checked
    ratio = _RATIO
    titles = CHECKS

    def __init__(self, result: Result, digits: int | None = None) -> None:
        super().__init__(result, digits)
        self.rows = result.rows  # which builds them anew each time

    @property
    def at(self) -> int:
        """The row that is quoted: one that fails; else that of SLV, or one with a verdict."""
        rows, least = self.rows, self.result.least

        def precedence(at: int) -> tuple[bool, bool, bool, float]:
            meets, ratio = rows[at]["meets"], plain_value(Spot(at, 0)(least))
            return meets is not False, rows[at].get("limit_state") != "SLV", not meets, ratio or 0

        return min(range(len(rows)), key=precedence)

    @property
    def row(self) -> Row:
        return self.rows[self.at]

    @property
    def notes(self) -> list[Note]:
        return [note for note in self.result.notes if not _is_beside_verdict(note)]

    @property
    def lead(self) -> int:
        return 3 + len(self.reservations())

    def verdict(self) -> str:
        row = self.row
        outcome = _("no verdict") if row["meets"] is None else VERDICT["meets"].words[row["meets"]]
        if row["governs"] is None:
            return str(outcome)
        return _("{outcome}; {check} governs", outcome=outcome, check=CHECKS[row["governs"]])

    def figures(self, without: Container[str] = ()) -> list[tuple[str, str]]:
        row, least = self.row, plain_value(Spot(self.at, 0)(self.result.least))
        found = [] if least is None else [(self.ratio, self.shown_ratio(least))]
        keys = (key for key in self.calculation.answer if key not in without)
        found += [(self.quantities[key], row[key]) for key in filled([row], keys)]
        return [(str(q.symbol), figure_text(value, q, self.digits)) for q, value in found]

    def shown_ratio(self, ratio: float | None) -> float | None:
        """One that fails is never printed as 1."""
        step = 10.0 ** -decimals_of(self.ratio, self.digits)
        return ratio if ratio is None or ratio >= 1 - NOISE else min(ratio, 1 - step)

    def headline(self) -> str:
        return capital(", ".join(filter(None, (self.row.get("limit_state"), self.verdict()))))

    def answer(self) -> list[Answer]:
        return [Answer(self.headline(), self.figures())]

    def summary(self, without: Container[str]) -> str:
        figures = (
            f"{symbol} = {text}".replace(" ", "\xa0") for symbol, text in self.figures(without)
        )
        return "; ".join(filter(None, (capital(self.verdict()), *figures)))

    def reservations(self) -> list[Note]:
        return list(filter(_is_beside_verdict, self.result.notes))

    def blocks(self, with_action: bool = True) -> list[Block]:
        beside = [Paragraph(note.message) for note in self.reservations()]
        return [*beside, *super().blocks(with_action)]

    def reported_notes(self) -> list[Note]:
        return self.notes

    def state_verdict(self, draft: Draft) -> None:
        statements = (note.statement for note in self.reservations())
        outcome = _("Outcome: {verdict}.", verdict=self.verdict())
        alone = _("No loads are given, so these are design resistances, with no verdict.")
        draft.say(outcome if self.verdict() else alone, *statements)

    def append_workings(self, draft: Draft, name: str) -> None:
        draft.remarks([_VALIDATION], once=True)

    def bearing_formulas(self, draft: Draft, strengths: Container[str]) -> None:
        if "drained" in strengths:
            draft.formula(_("In drained soil the bearing capacity is"), DRAINED_BEARING)
        if "undrained" in strengths:
            draft.formula(_("In undrained soil the bearing capacity is"), UNDRAINED_BEARING)

    def check_name(self, check: Row, among: Sequence[Row]) -> str:
        """With what tells it from the others."""
        states = {other["limit_state"] for other in among} - {None}
        strengths = {other["strength"] for other in among} - {None}
        parts = [
            capital(self.titles[check["check"]]),
            len(states) > 1 and check["limit_state"],
            len(strengths) > 1 and STRENGTHS.get(check["strength"]),
        ]
        return ", ".join(map(str, filter(None, parts)))

    def check_table(self, caption: str, checks: Sequence[Row]) -> list[Table]:
        rows = [
            check
            | {"check": self.check_name(check, checks), "limit_state": None}
            | {"meets": self.outcome(check), "ratio": self.shown_ratio(check["ratio"])}
            for check in checks
        ]
        quantities = {
            "check": Quantity(_("Check")),
            "ratio": _RATIO,
            "meets": VERDICT["meets"],
            "case": Quantity(_("Case"), "", 0),
            "action": Quantity("E_d", "", 1),
            "gamma_r": Quantity("γ_R", "", 2),
            "resistance": Quantity("R_d", "", 1),
            "unit": Quantity(_("Unit")),
        }
        keys = filled(rows, quantities)
        return [table_of(caption, rows, keys, self.digits, quantities)] if rows else []

    def outcome(self, check: Row) -> bool | None:
        """No single check is called met or failed where the whole has no verdict."""
        rows = self.rows
        own = [r for r in rows if check["limit_state"] in (None, r.get("limit_state"))]
        if all(row["meets"] is None for row in own):
            return None
        return check["ratio"] is None or check["ratio"] >= 1 - NOISE
