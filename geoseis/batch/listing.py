"""A batch, for the writers."""

from ..engine import Quantity, Row
from ..engine.chunk import as_list
from ..errors import InputError
from ..i18n import Message, _
from ..tabular.cells import as_text
from ..works import WORK_OPTIONS, WORK_QUANTITIES
from ..writing.document import Block, Items, UserText
from ..writing.figures import column_blocks, filled, table_of
from ..writing.printable import Printable
from .run import Batch

MAX_READABLE_JOBS = 1000
_MOST_ROWS_PER_JOB = 8


def printable_batch(batch: Batch) -> Printable:
    return Printable(
        batch.keys,
        batch.chunks,
        lambda digits: _batch_blocks(batch, digits),
        {"file": str(batch.table.name), **batch.given},
        lambda: batch.notes,
        lambda: {
            "jobs": batch.done,
            "failed": batch.failed,
            "grid": batch.grid,
            "columns": batch.table.meanings,
        },
        {key: WORK_QUANTITIES[key] for key in batch.result_keys},
        most_rows=_MOST_ROWS_PER_JOB * batch.table.approximate_length,
        options=WORK_OPTIONS,
        columns=batch.table.meanings,
    )


def _batch_rows(batch: Batch) -> list[tuple[int, Row]]:
    rows: list[tuple[int, Row]] = []
    for chunk in batch.chunks():
        if batch.done > MAX_READABLE_JOBS:
            raise InputError(
                Message(
                    "More than {limit} jobs are too many for a table to read. Use -o FILE.xlsx, "
                    "-o FILE.csv or --format csv.",
                    limit=MAX_READABLE_JOBS,
                )
            )
        assert chunk.lines is not None
        for line, *values in zip(chunk.lines.tolist(), *map(as_list, chunk.columns), strict=True):
            rows.append((line, dict(zip(batch.keys, values, strict=True))))
    return rows


def _batch_blocks(batch: Batch, digits: int | None) -> list[Block]:
    computed = _batch_rows(batch)
    own = [
        title for title, column in batch.titles.items() if column.key in (None, "work", "comune")
    ]
    own += ["comune_found"] * ("comune_found" in batch.keys)
    rows = [
        {"line": line}
        | {key: None if row["error"] else row[key] for key in batch.result_keys}
        | {
            f" {title}": UserText(as_text("" if row[title] is None else row[title]))
            for title in own
        }
        | {"notes": row["notes"] or None, "error": _("see below") if row["error"] else None}
        for line, row in computed
    ]
    quantities = WORK_QUANTITIES | {f" {title}": Quantity(UserText(title)) for title in own}
    quantities |= {"line": Quantity(_("Line"), "", 0), "notes": Quantity(_("Notes"))}
    quantities["error"] = Quantity(_("Error"))
    keys = ["line", "limit_state", *(f" {title}" for title in own)]
    keys += filled(rows, [*batch.result_keys[1:], "notes", "error"])
    blocks: list[Block] = [
        table_of("", rows, keys, digits, quantities, anchors=2)._replace(strong=())
    ]
    blocks += column_blocks(batch.table.meanings)
    if batch.notes:
        blocks.append(Items(_("Notes"), [f"{note.code}: {note.message}" for note in batch.notes]))
    if errors := [UserText(row["error"]) for _line, row in computed if row["error"]]:
        blocks.append(Items(_("Errors"), errors))
    return blocks
