"""A building in tables and in the chapter."""

from ...engine import Quantity, Result, Row
from ...i18n import Message, _
from ...writing.chapter.draft import GAP, Draft, Formula
from ...writing.document import Block, Table
from ...writing.figures import table_of
from ..site.views import WorkView
from .building import Building
from .spectrum_view import SpectrumView

BASE_SHEAR = Formula(
    rf"F_h = S_d(T_1) \cdot W \cdot \lambda {GAP} F_i = F_h \frac{{z_i W_i}}{{\Sigma \, z_j W_j}}",
    "§7.3.3.2",
    Message(
        "where S_d is the design ordinate, in g, at the period T_1, W is the weight, and each "
        "storey has the height z_i and the weight W_i. λ is 0.85 with three floors or more and "
        "T_1 below 2·T_C, and otherwise 1."
    ),
    ("base_shear",),
)


class BuildingView(WorkView):
    result: Building
    caption = Message("Behaviour factor and base shear")
    in_tables = ("storey", "period")
    also_answering = ("sd",)  # it has forces, and no q, where its spectrum stays elastic

    @property
    def quantities(self) -> dict[str, Quantity]:
        forces = (key for key in self.result.keys if key.startswith("force_"))
        return super().quantities | dict.fromkeys(forces, self.calculation.symbols["force"])

    def tables(self) -> list[Block]:
        return [*super().tables(), *self._storeys()]

    def chapter_tables(self, site: Result) -> list[Table]:
        return super().chapter_tables(site) + self._storeys()

    def _storeys(self) -> list[Table]:
        """From the top down, with a force for each limit state."""
        symbols, rows = self.calculation.symbols, dict[float, Row]()
        columns = {key: symbols[key] for key in ("z", "weight")}
        for storey in self.result.storeys:
            symbol = f"F_i {storey['limit_state'] or ''}".strip()
            columns[symbol] = symbols["force"]._replace(symbol=symbol)
            rows.setdefault(storey["z"], storey | {"limit_state": None})[symbol] = storey["force"]
        top_down = list(rows.values())[::-1]
        table = table_of(_("Forces on the storeys"), top_down, columns, self.digits, columns)
        return [table] if rows else []

    def rule(self, draft: Draft) -> str:
        lead = _(
            "For a building that is regular in height, the static method gives the base shear and "
            "the storeys' forces"
        )
        draft.formula(lead, BASE_SHEAR)
        if self.result.inputs.get("ductility") == "ND":
            return _("The structure is designed as non-dissipative (§7.3.1).")
        return _(
            "The behaviour factor q is q0, reduced by a fifth if the building is irregular in "
            "height (§7.3.1)."
        )


VIEWS = {"spectrum": SpectrumView, "building": BuildingView}
