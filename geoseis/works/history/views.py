"""The earthquakes of a place, in a table and in the chapter."""

from collections.abc import Sequence

from ...engine import Row
from ...i18n import _, fixed, general
from ...writing.chapter.draft import Draft
from ...writing.document import Block, Heading, Table, UserText, verbatim
from ..site.views import WorkView
from .history import History

_KEYS = ("date", "area", "distance", "mw", "io", "intensity")
_MOST_EVENTS = 12


class HistoryView(WorkView):
    result: History

    def tables(self) -> list[Block]:
        return [self._events(rows)] if (rows := self.result.rows) else []

    def _events(self, rows: list[Row]) -> Table:
        rows = [row | {"area": row["area"] and UserText(row["area"])} for row in rows]
        caption = _("Earthquakes (CPTI15, INGV)")
        if place := self.result.place:
            caption = UserText(_("Intensities at {name} (DBMI15, INGV)", name=place["name"]))
        return self.table(caption, rows, (key for key in _KEYS if key in self.result.keys))

    @classmethod
    def write_section(cls, draft: Draft, results: Sequence[History]) -> None:
        draft.add(Heading(_("Seismic history")))
        for result in results:
            cls(result).write(draft)

    def write(self, draft: Draft) -> None:
        rows, place = self.result.rows, self.result.place
        if place:
            lead = _(
                "Earthquakes observed at {name}, in the macroseismic database DBMI15 (INGV): "
                "{count}.",
                name=verbatim(place["name"]),
                count=len(rows),
            )
        else:
            lead = _(
                "The parametric catalogue of Italian earthquakes, CPTI15 (INGV), gives the "
                "epicentres since the year 1000, not their effects at the site. Those within "
                "{radius} km, with a magnitude M_w of {least} or more, number {count}.",
                radius=general(self.result.inputs["radius"]),
                least=general(self.result.inputs["min_magnitude"]),
                count=len(rows),
            )
        if not rows:
            draft.say(lead)
            return
        strongest = sorted(rows, key=lambda row: -(row["mw"] or 0))
        listed_rows = rows if place else [row for row in rows if row in strongest[:_MOST_EVENTS]]
        draft.say(
            lead,
            strongest[0]["mw"]
            and _(
                "The strongest is that of {year} ({area}), of M_w {mw}, at {distance} km.",
                year=strongest[0]["date"][:4],
                area=verbatim(strongest[0]["area"]),
                mw=fixed(strongest[0]["mw"], 2),
                distance=fixed(strongest[0]["distance"] or 0, 0),
            ),
            _("{figure} shows where and when they occurred.", figure=draft.next_figure()),
            _("{table} lists them, with their epicentral intensity I_o.", table=draft.next_table())
            if len(listed_rows) == len(rows)
            else _(
                "{table} lists the {count} strongest, with their epicentral intensity I_o.",
                table=draft.next_table(),
                count=len(listed_rows),
            ),
        )
        caption = _("Earthquakes felt at the place") if place else _("Earthquakes near the site")
        draft.figure(self.plot, caption)
        draft.add(self._events(listed_rows))
        draft.remarks(n for n in self.result.notes if n.code != "epicentres-not-effects")


VIEWS = {"history": HistoryView}
