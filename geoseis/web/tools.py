"""What becomes of a dropped file."""

import io
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..audit.check import KEYS, check
from ..audit.listing import printable_audit
from ..batch.listing import printable_batch
from ..batch.run import Batch
from ..engine import SITE_OPTIONS, Calculation, Form, Option, progress
from ..i18n import Message, _
from ..tabular.meaning import Told
from ..tabular.values import Choice
from ..works import ANY_OPTION, CALCULATIONS, WORKS, as_keys, calculate, view_of
from ..writing.document import Block, Figure, Items, Paragraph, UserText
from ..writing.figures import column_blocks, note_blocks
from ..writing.workbook import write_workbook
from .form import WAY_OF, Field, field_of

OPTIONS = {
    "work": Option(Choice(tuple(WORKS)), Message("Work of the rows that name none")),
    "soil": SITE_OPTIONS["soil"]._replace(label=Message("Subsoil of the rows that name none")),
    **{key: SITE_OPTIONS[key] for key in ("code", "crs", "sheet")},
    "column": Option(
        Form.TEXT, Message("What a column means"), Message("As in Nord=lat."), repeatable=True
    ),
    "ignore": Option(Form.TEXT, Message("Columns to pass through"), repeatable=True),
    "columns": ANY_OPTION["columns"],
}
# Those that need no site come first.
DROPS = sorted((c for c in CALCULATIONS.values() if c.drop), key=lambda c: len(c.site_keys))
_PREFIX = "_file_"
_ERRORS_SHOWN = 10
_BLOCK_ROWS = 500  # between two chances to stop: a workbook is slow to write


def fields(values: Mapping[str, str]) -> list[Field]:
    work, *others = (
        field_of(_PREFIX + k, o, values.get(_PREFIX + k, "")) for k, o in OPTIONS.items()
    )
    return [work._replace(choices=[(name, str(w.title)) for name, w in WORKS.items()]), *others]


def _given(values: Mapping[str, str], *keys: str) -> dict[str, str]:
    return {key: text for key in keys if (text := values.get(_PREFIX + key, "").strip())}


def _of_a_table(values: Mapping[str, str]) -> tuple[dict[str, str], Told]:
    meanings, ignored = (
        [item.strip() for item in values.get(_PREFIX + key, "").split(";") if item.strip()]
        for key in ("column", "ignore")
    )
    told = Told(_given(values, "sheet").get("sheet"), meanings, ignored)
    return _given(values, "work", "soil", "code", "crs"), told


def batch(name: str, values: Mapping[str, str]) -> tuple[list[Block], tuple[str, bytes]]:
    jobs, workbook = Batch(name, *_of_a_table(values)), io.BytesIO()
    jobs.block_rows = _BLOCK_ROWS
    jobs.on_progress = lambda line: progress.report(line / max(line, jobs.table.approximate_length))
    write_workbook(printable_batch(jobs), workbook, None)
    count = _("Rows that failed: {failed} of {count}.", failed=jobs.failed, count=jobs.done)
    blocks: list[Block] = [Paragraph(count), *column_blocks(jobs.table.meanings)]
    if errors := [UserText(as_keys(error)) for error in jobs.first_errors[:_ERRORS_SHOWN]]:
        blocks.append(Items(_("Errors"), errors))
    saved = Path(name).stem + "-" + _("results") + ".xlsx"
    return blocks + note_blocks(jobs.notes), (saved, workbook.getvalue())


def checked(name: str, values: Mapping[str, str]) -> list[Block]:
    audit = check(name, *_of_a_table(values), progress.report)
    return printable_audit(audit, KEYS, {}).blocks(None)


def dropped(
    calculation: Calculation, name: str, values: Mapping[str, str], site: Mapping[str, Any]
) -> list[Block]:
    """Of a calculation's FILE: at the form's site if it takes one, else as the fields say."""
    remarks: list[Block] = []
    if "lat" not in calculation.options:
        site = _given(values, *OPTIONS.keys() & calculation.options.keys())
    elif not site.keys() & WAY_OF.keys():
        site = dict.fromkeys(calculation.without_site[:2], 0)
        remarks = [Paragraph(_("No place is chosen above, so this is with no earthquake."))]
    view = view_of(calculate(calculation.name, {calculation.argument: name, **site}))
    progress.may_stop()
    title, answer, *rest = view.whole()
    return [*remarks, title, answer, Figure(view.picture(), view.title), *rest]
