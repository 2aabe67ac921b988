"""The commands around a report: `init`, `report` and `verify`."""

from pathlib import Path

from ..audit.verify import FAILED, KEYS, verify
from ..calculations import as_keys
from ..engine.site_options import SITE_OPTIONS
from ..errors import InputError, MissingGridError
from ..files import refuse_existing, written_whole
from ..i18n import Message, _, language, listed
from ..project.file import Project, read_project
from ..project.study import Study, study
from ..writing.listings.cases import printable_cases
from ..writing.listings.study import printable_study
from . import streams
from .command import Arguments, Spec, Switch, switch_of, switches_of
from .output import FORMATS, Output, deliver, destination, output_switches, take_output, warn_notes

_DOCUMENTS = ("docx", "html")


def _init(arguments: Arguments) -> int:
    from ..writing.project_file import placeholders_for, project_text

    path = Path(arguments.pop("file"))
    arguments.pop("lang", None)
    refuse_existing(path)
    examples = placeholders_for(arguments)
    missing_grid = None
    try:
        study(Project(path, "", "", "", [], arguments | examples, [], []))
    except MissingGridError as error:
        missing_grid = error  # the file is right, and works once the grid is there
    with written_whole(path) as stream:
        stream.write(project_text(arguments, path).encode())
    streams.warn(_("Written: {file}", file=path))
    if examples:
        streams.warn(
            _("These values are examples, not this site's: {keys}.", keys=listed(examples))
        )
    if missing_grid:
        streams.warn(missing_grid)
    return 0


def _report(arguments: Arguments) -> int:
    output = take_output(arguments, (*FORMATS, *_DOCUMENTS))
    template = Path(arguments["template"]) if "template" in arguments else None
    if template and output.format != "docx":
        raise InputError(Message("--template is for a Word report. Give -o FILE.docx."))
    if output.format in _DOCUMENTS and output.digits is not None:
        raise InputError(Message("--digits is for the summary, not the document. Leave it out."))
    try:
        computed = study(read_project(Path(arguments["file"])), arguments.get("grid"))
    except MissingGridError:
        raise
    except InputError as error:
        raise InputError(Message("{cause}", cause=as_keys(error))) from None
    if output.format in _DOCUMENTS:
        _write_document(computed, output, template, arguments.get("grid"))
        warn_notes(printable_study(computed))
    else:
        deliver(printable_study(computed), output)
    return 0


def _write_document(
    computed: Study, output: Output, template: Path | None, grid: str | None
) -> None:
    from ..writing.chapter import chapter

    cases = verify(grid or computed.project.site.get("grid"))
    with language(output.language or "it", decimal_comma=output.decimal_comma):
        blocks = chapter(computed, cases)
        if output.format == "docx":
            from ..writing.word_report import word

            content = word(blocks, template, computed.project.author)
        else:
            from ..writing.html_report import html

            content = html(blocks)
    with destination(output.path) as stream:
        stream.write(content)


def _verify(arguments: Arguments) -> int:
    output = take_output(arguments)
    cases = verify(arguments.get("grid"))
    deliver(printable_cases(cases, KEYS), output)
    return 1 if any(case.status == FAILED for case in cases) else 0


_GRID = switch_of("grid")._replace(group=Message("Data"))
INIT = Spec(
    Message("Start a project file"),
    "init progetto.toml --lat 41.31956 --lon 16.28376 --soil C",
    _init,
    switches_of(SITE_OPTIONS),
    "PROJECT.toml",
)
REPORT = Spec(
    Message("The seismic chapter of a relazione, from a project file"),
    "report progetto.toml -o relazione.docx",
    _report,
    [
        Switch("template", "FILE", Message("Your letterhead, as .docx or .dotx.")),
        _GRID,
        *output_switches(),
    ],
    "PROJECT.toml",
    Message(
        "With -o FILE.docx or FILE.html it writes the chapter, in Italian unless --lang en. "
        "Otherwise it prints a summary of the works."
    ),
)
VERIFY = Spec(
    Message("Recompute the published validation cases"),
    "verify -o verifica.md",
    _verify,
    [_GRID, *output_switches()],
)
