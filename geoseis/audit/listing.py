"""The differences that a check found, for the writers."""

from collections.abc import Sequence
from typing import Any

from ..engine import Quantity
from ..engine.chunk import chunk_of
from ..i18n import _
from ..works import WORK_OPTIONS, as_keys
from ..writing.document import Block, Header, Items, Paragraph, Table, UserText, text_headers
from ..writing.figures import NO_VALUE, column_blocks, compared_figure, note_blocks
from ..writing.printable import Printable
from .check import Audit


def _worded(row: dict[str, Any]) -> dict[str, Any]:
    return row | {"explanation": row["explanation"] and as_keys(row["explanation"])}


def printable_audit(audit: Audit, keys: Sequence[str], inputs: dict[str, Any]) -> Printable:
    def blocks(digits: int | None) -> list[Block]:
        differing = [row for row in audit.differences if row["key"]]
        summary = _(
            "Figures checked: {count}. Differences: {differing}.",
            count=audit.compared,
            differing=len(differing),
        )
        found: list[Block] = [Paragraph(summary)]
        if differing:
            headers = [Header(_("Line")), *text_headers(_("Limit state"), _("Quantity"))]
            headers += [
                Header(_("Printed")),
                Header(_("Computed")),
                *text_headers(_("Likely cause")),
            ]
            rows = [
                (
                    *(str(row["line"]), row["limit_state"] or NO_VALUE, UserText(row["key"])),
                    *(
                        compared_figure(row["printed"], None),
                        compared_figure(row["computed"], digits, 5),
                    ),
                    row["cause"] or NO_VALUE,
                )
                for row in differing
            ]
            found.append(Table("", headers, rows))
        if causes := {row["cause"]: row["explanation"] for row in differing if row["cause"]}:
            found.append(
                Items(_("Likely causes"), [f"{code}: {why}" for code, why in causes.items()])
            )
        if errors := [row for row in audit.differences if not row["key"]]:
            texts = [
                _("line {line}: {cause}", line=row["line"], cause=as_keys(row["explanation"]))
                for row in errors
            ]
            found.append(Items(_("Rows that could not be checked"), texts))
        return found + column_blocks(audit.columns) + note_blocks(audit.notes)

    return Printable(
        keys,
        lambda: [chunk_of(list(map(_worded, audit.differences)), keys)],
        blocks,
        inputs,
        lambda: audit.notes,
        lambda: {"compared": audit.compared, "columns": audit.columns},
        {"computed": Quantity("", "", 5)},
        options=WORK_OPTIONS,
        columns=audit.columns,
    )
