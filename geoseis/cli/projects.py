"""The commands around a report: `init`, `report` and `verify`."""

from contextlib import ExitStack
from pathlib import Path
from typing import Annotated, Any, TypeAlias

import typer

from ..engine import SITE_OPTIONS
from ..errors import InputError, MissingGridError
from ..files import refuse_existing
from ..i18n import Message, _, language, listed, translatable
from ..works import advising_keys, in_keys
from . import streams
from .output import FORMATS, deliver, destination, take_output, warn_notes, write_new
from .parameters import command

app = typer.Typer()

_DOCUMENTS = ("docx", "html")
_PANEL = translatable("Spreadsheets and reports")
_GRID = {"grid": SITE_OPTIONS["grid"]}

ProjectFile: TypeAlias = Annotated[Path, typer.Argument(metavar="PROJECT.toml", readable=False)]


@command(
    app,
    "init",
    translatable("Start a project file"),
    "init progetto.toml --lat 41.31956 --lon 16.28376 --soil C",
    options=SITE_OPTIONS,
    panel=_PANEL,
)
def init(path: ProjectFile, **given: Any) -> None:
    from ..project.archive import is_archive
    from ..project.file import Project
    from ..project.study import study
    from ..project.writing import placeholders_for, project_text

    if is_archive(path):
        raise InputError(Message("{file} would not be a zip. Name it FILE.toml.", file=path))
    refuse_existing(path)
    examples = placeholders_for(given)
    missing_grid = None
    try:
        study(Project(path, "", "", "", [], given | examples, [], []))
    except MissingGridError as error:
        missing_grid = error  # the file is right, and works once the grid is there
    write_new(path, project_text(given, path).encode())
    if examples:
        streams.warn(
            _("These values are examples, not this site's: {keys}.", keys=listed(examples))
        )
    if missing_grid:
        streams.warn(missing_grid)


@command(
    app,
    "report",
    translatable("The seismic chapter of a relazione, from a project file"),
    "report progetto.toml -o relazione.docx",
    about=translatable(
        "With -o FILE.docx or FILE.html it writes the chapter, in Italian unless --lang en. "
        "Otherwise it prints a summary of the works. The project may be a zip with its files."
    ),
    options=_GRID,
    prints=True,
    panel=_PANEL,
)
def report(
    context: typer.Context,
    path: ProjectFile,
    template: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", readable=False, help=translatable("Your letterhead, as .docx or .dotx.")
        ),
    ] = None,
    **given: Any,
) -> None:
    from ..project.archive import opened_project
    from ..project.listing import printable_study
    from ..project.study import study

    output = take_output(context, given, (*FORMATS, *_DOCUMENTS))
    if template and output.format != "docx":
        raise InputError(Message("--template is for a Word report. Give -o FILE.docx."))
    if output.format in _DOCUMENTS and output.digits is not None:
        raise InputError(Message("--digits is for the summary, not the document. Leave it out."))
    grid = given.get("grid")
    outside = [str(file) for file in (grid, template) if file]
    with ExitStack() as reading:
        with advising_keys(), streams.progress():
            project = reading.enter_context(opened_project(path, outside))
            computed = study(project, grid)
        for result in computed.results:
            result.notes[:] = [
                note._replace(text=in_keys(note.text), hint=note.hint and in_keys(note.hint))
                for note in result.notes
            ]
        if output.format not in _DOCUMENTS:
            deliver(printable_study(computed), output)
            return
        from ..report import document

        with language(output.language or "it", decimal_comma=output.decimal_comma):
            content = document(computed, output.format, template, grid)
    with destination(output.path) as stream:
        stream.write(content)
    warn_notes(printable_study(computed))


@command(
    app,
    "verify",
    translatable("Recompute the published validation cases"),
    "verify -o verifica.md",
    options=_GRID,
    prints=True,
    panel=_PANEL,
)
def verify(context: typer.Context, **given: Any) -> int:
    from ..audit.case_listing import printable_cases
    from ..audit.verify import FAILED, KEYS, verify

    output = take_output(context, given)
    cases = verify(given.get("grid"))
    deliver(printable_cases(cases, KEYS), output)
    return 1 if any(case.status == FAILED for case in cases) else 0
