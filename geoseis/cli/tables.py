"""The commands that go through a table of jobs: `batch` and `check`."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..batch.run import BLOCK_ROWS, Batch
from ..calculations import WORK_OPTIONS, WORKS, as_keys, parse_option
from ..errors import InputError
from ..files import refuse_existing, written_whole
from ..i18n import Message, _
from ..writing.listings.batch import printable_batch
from . import streams
from .command import Arguments, Spec, Switch, switches_of
from .output import FORMATS, TEXT_FORMATS, deliver, output_switches, take_output

_WORK = Switch("work", "|".join(WORKS), Message("For rows that name no work. Default: site."))
_ERRORS_SHOWN = 10


def _batch(arguments: Arguments) -> int:
    if "template" in arguments:
        return _template(arguments)
    if "file" not in arguments:
        raise InputError(
            Message("The file is missing. For example: geoseis {example}", example=BATCH.example)
        )
    output = take_output(arguments, (*FORMATS, "geojson"))
    path, sheet = arguments.pop("file"), arguments.pop("sheet", None)
    batch = Batch(path, arguments, sheet)
    with _progress(batch, is_shown=not output.is_screen):
        deliver(printable_batch(batch), output)
    if not batch.failed:
        return 0
    if output.format != "table" or output.path:
        for error in batch.first_errors[:_ERRORS_SHOWN]:
            streams.warn(as_keys(error))
    streams.warn(_("Rows that failed: {failed} of {count}.", failed=batch.failed, count=batch.done))
    return 1


@contextmanager
def _progress(batch: Batch, is_shown: bool) -> Iterator[None]:
    total = batch.table.approximate_length
    if not (is_shown and streams.is_terminal(sys.stderr) and total > BLOCK_ROWS):
        yield
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(_("Computing"), total=total)
        batch.on_progress = lambda line: bar.update(task, completed=line)
        yield


def _template(arguments: Arguments) -> int:
    from ..writing.workbook import write_template

    path = Path(arguments["template"])
    if arguments.keys() - {"template", "lang"} or path.suffix.lower() != ".xlsx":
        raise InputError(
            Message("--template takes the name of a new .xlsx file, and nothing else.")
        )
    refuse_existing(path)
    with written_whole(path) as stream:
        write_template(stream)
    streams.warn(_("Written: {file}", file=path))
    return 0


def _check(arguments: Arguments) -> int:
    from ..audit.check import KEYS, check
    from ..writing.listings.audit import printable_audit

    output = take_output(arguments)
    inputs = dict(arguments)
    path, sheet = arguments.pop("file"), arguments.pop("sheet", None)
    for key in arguments.keys() - {"work"}:
        parse_option(key, arguments[key])
    audit = check(path, arguments, sheet)
    deliver(printable_audit(audit, KEYS, inputs), output)
    return 1 if audit.differences else 0


BATCH = Spec(
    Message("Many sites from a spreadsheet"),
    "batch siti.xlsx --work slope -o risultati.xlsx",
    _batch,
    [
        _WORK,
        Switch("template", "FILE", Message("Write a workbook to fill in, with drop-down lists.")),
        *switches_of(WORK_OPTIONS),
        *output_switches((*TEXT_FORMATS, "geojson")),
    ],
    "[FILE]",
    Message(
        "FILE is CSV, TSV, xlsx, xls or ods, or - for standard input: one job to a row, with "
        "columns named as the options. An option given here is the default for its column."
    ),
)
CHECK = Spec(
    Message("Check the figures that someone printed"),
    "check stampati.csv --work wall",
    _check,
    [
        _WORK,
        *switches_of(key for key in WORK_OPTIONS if key not in ("ag", "f0", "tc", "kh", "kv")),
        *output_switches(),
    ],
    "FILE",
    Message(
        "FILE is a table with the columns of a batch and any result keys, or a text report of "
        "GeoStru PS. The exit status is 1 if a figure differs."
    ),
)
