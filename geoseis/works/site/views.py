"""The site's view, and what the view of every work shows of its site."""

from ...engine import Row
from ...i18n import Message, _
from ...writing.document import Block, Items
from ...writing.view import View
from ..subsoil.views import profile_blocks
from .tables import action_tables, location_facts, node_table, threshold_texts


class WorkView(View):
    def action_rows(self) -> list[Row]:
        return self.result.rows

    def blocks(self, with_action: bool = True) -> list[Block]:
        return [*self.tables(), *action_tables(self.action_rows(), self.digits) * with_action]

    def facts(self) -> list[tuple[str, str]]:
        return location_facts(self.result) + super().facts()

    def grounds(self) -> list[Block]:
        return [*profile_blocks(self.result, self.digits, {}), *super().grounds()]


class SiteView(WorkView):
    caption = Message("Ground motion")

    def blocks(self, with_action: bool = True) -> list[Block]:
        return [*action_tables(self.result.rows, self.digits) * with_action, *self.tables()]

    def grounds(self) -> list[Block]:
        blocks, details = super().grounds(), self.result.details
        if "nodes" in details:
            blocks.append(node_table(self.result))
        if curve := details.get("return_periods"):
            blocks.append(self.table(_("Hazard by return period"), curve, curve[0]))
        if thresholds := threshold_texts(self.result):
            blocks.append(Items(_("Thresholds"), thresholds))
        return blocks


VIEWS = {"site": SiteView}
