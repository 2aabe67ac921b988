"""The commands that go through a table of jobs: `batch` and `check`."""

from pathlib import Path
from typing import Annotated, Any, TypeAlias

import typer

from ..errors import InputError, MissingGridError
from ..i18n import Message, _, translatable
from ..works import WORK_OPTIONS, WORKS, advising_keys, as_keys, parse_option
from . import streams
from .output import FORMATS, GIS_FORMATS, deliver, take_output, write_new
from .parameters import command

app = typer.Typer()

_PANEL = translatable("Spreadsheets and reports")
_BATCH_EXAMPLE = "batch siti.xlsx --work slope -o risultati.xlsx"
_ERRORS_SHOWN = 10
_PRINTED = ("ag", "f0", "tc", "kh", "kv")

Work: TypeAlias = Annotated[
    str | None,
    typer.Option(
        "--work",
        "--opera",
        metavar="NAME",
        help=translatable("For rows that name no work: a command, such as wall. Default: site."),
        autocompletion=lambda: list(WORKS),
    ),
]


Meanings: TypeAlias = Annotated[
    list[str] | None,
    typer.Option(
        "--column",
        metavar="HEADER=KEY",
        help=translatable("What a column means, as in Nord=lat. Repeatable."),
    ),
]
Ignored: TypeAlias = Annotated[
    list[str] | None,
    typer.Option(
        "--ignore", metavar="HEADER", help=translatable("A column to pass through. Repeatable.")
    ),
]


@command(
    app,
    "batch",
    translatable("Many sites from a spreadsheet"),
    _BATCH_EXAMPLE,
    about=translatable(
        "FILE is CSV, TSV, xlsx, xls, ods, a GIS file of points, or - for standard input: one job "
        "to a row, with columns named as the options. An option given here is the default for its "
        "column. -o also writes .geojson, .gpkg and .kml."
    ),
    options=WORK_OPTIONS,
    prints=True,
    panel=_PANEL,
)
def batch(
    context: typer.Context,
    file: Annotated[str | None, typer.Argument(metavar="FILE")] = None,
    work: Work = None,
    meanings: Meanings = None,
    ignored: Ignored = None,
    template: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help=translatable("Write a workbook to fill in, with drop-down lists.")
        ),
    ] = None,
    **given: Any,
) -> int:
    from ..batch.listing import printable_batch
    from ..batch.run import BLOCK_ROWS, Batch
    from ..tabular.meaning import Told

    given = {"work": work} | given if work else given
    if template:
        return _template(template, is_alone=not (given or file))
    if file is None:
        raise InputError(
            Message("The file is missing. For example: geoseis {example}", example=_BATCH_EXAMPLE)
        )
    output = take_output(context, given, (*FORMATS, *GIS_FORMATS))
    told = Told(given.pop("sheet", None), meanings or (), ignored or ())
    jobs = Batch(file, given, told)
    total = jobs.table.approximate_length
    with streams.progress(is_wanted=not output.is_screen and total > BLOCK_ROWS) as advance:
        jobs.on_progress = lambda line: advance(line / total)
        deliver(printable_batch(jobs), output)
    if not jobs.failed:
        return 0
    if output.format != "table" or output.path:
        for error in jobs.first_errors[:_ERRORS_SHOWN]:
            streams.warn(as_keys(error))
    streams.warn(_("Rows that failed: {failed} of {count}.", failed=jobs.failed, count=jobs.done))
    return 1


def _template(path: Path, is_alone: bool) -> int:
    from ..batch.template import blank_workbook

    if not is_alone or path.suffix.lower() != ".xlsx":
        raise InputError(
            Message("--template takes the name of a new .xlsx file, and nothing else.")
        )
    write_new(path, blank_workbook())
    return 0


@command(
    app,
    "check",
    translatable("Check the figures that someone printed"),
    "check stampati.csv --work wall",
    about=translatable(
        "FILE is a table with the columns of a batch and any result keys, or a text report of "
        "GeoStru PS. The exit status is 1 if a figure differs."
    ),
    options={key: option for key, option in WORK_OPTIONS.items() if key not in _PRINTED},
    prints=True,
    panel=_PANEL,
)
def check(
    context: typer.Context,
    file: Annotated[str, typer.Argument(metavar="FILE")],
    work: Work = None,
    meanings: Meanings = None,
    ignored: Ignored = None,
    **given: Any,
) -> int:
    from ..audit.check import KEYS, check
    from ..audit.listing import printable_audit
    from ..tabular.meaning import Told

    output = take_output(context, given)
    given = {"work": work} | given if work else given
    inputs = given | {"file": file}
    told = Told(given.pop("sheet", None), meanings or (), ignored or ())
    for key in given.keys() - {"work"}:
        parse_option(key, given[key])
    with advising_keys(MissingGridError), streams.progress() as advance:
        audit = check(file, given, told, advance)
    deliver(printable_audit(audit, KEYS, inputs), output)
    return 1 if audit.differences else 0
