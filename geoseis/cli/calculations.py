"""A command for each calculation, from its declaration."""

import os
import sys
from contextlib import ExitStack
from glob import escape, glob
from itertools import starmap
from pathlib import Path
from typing import Annotated, Any

import typer

from ..engine import Calculation, Export, Form, Note, Sample
from ..engine.option import flag
from ..errors import InputError, contradiction
from ..files import refuse_existing, same_file, written_whole
from ..i18n import Message, _, current_language, language, listed, translatable
from ..works import CALCULATIONS, calculate, view_of
from ..writing.document import Block
from ..writing.view import View
from . import streams
from .output import Output, deliver, destination, take_output, warn_notes, write_new
from .parameters import command, output_option

app = typer.Typer()

_PLOT_KINDS = (".png", ".svg", ".pdf")


def _add_command(calculation: Calculation) -> None:
    sample, export = calculation.sample, calculation.export
    plot_help = translatable("Draw a PNG, SVG or PDF.")
    if calculation.has_dxf:
        plot_help = translatable("Draw a PNG, SVG or PDF; or a DXF, for CAD.")

    def run(
        context: typer.Context,
        files: Annotated[list[str] | None, typer.Argument(metavar="FILE")] = None,
        explain: Annotated[
            bool,
            output_option(
                "--explain", help=translatable("Show each step: formula, numbers and clause.")
            ),
        ] = False,
        plot: Annotated[
            Path | None,
            output_option(metavar="FILE", readable=False, help=plot_help),
        ] = None,
        bare: Annotated[
            bool,
            output_option(
                "--bare", help=translatable("Two columns alone, for a structural program.")
            ),
        ] = False,
        bare_units: Annotated[
            str | None,
            output_option(
                "--units", metavar="g|m/s2", help=translatable("With --bare. Default: g.")
            ),
        ] = None,
        template: Annotated[
            Path | None, typer.Option(metavar="FILE", help=sample and sample.help.template)
        ] = None,
        exported: Annotated[
            Path | None,
            output_option(
                export.option if export else "--export",
                metavar="FILE",
                readable=False,
                help=export.help.template if export else "",
            ),
        ] = None,
        **given: Any,
    ) -> None:
        if template and sample:
            if files and sample.text_from:
                _take_files(calculation, files, given)
            source = given.pop(calculation.argument, None) if sample.text_from else None
            if given or plot or explain or (files and not source):
                raise InputError(
                    Message("--template takes the name of a new file, and no other option.")
                )
            _write_template(sample, template, source)
            return
        if files:
            _take_files(calculation, files, given)
        for key, option in calculation.options.items():
            if option.kind is Form.FILE and option.repeatable and key in given:
                given[key] = [name for pattern in given[key] for name in _matching(pattern)]
        if bare:
            if "format" in given or explain:
                raise contradiction("--bare", "--explain" if explain else "--format")
            given["format"] = "table"
        elif bare_units:
            raise InputError(Message("--units applies only to --bare. Give both, or neither."))
        output = take_output(context, given, ("table",)) if bare else take_output(context, given)
        _check_plot(plot, output, calculation.has_dxf)
        if exported and export:
            _check_export(exported, export)
        with streams.progress():
            view = view_of(calculate(calculation.name, given), output.digits)
        with ExitStack() as stack:
            if plot:
                with language(current_language(), decimal_comma=output.decimal_comma):
                    picture = view.picture(plot.suffix.lower()[1:])
                stack.enter_context(written_whole(plot)).write(picture)
            if exported:
                stack.enter_context(written_whole(exported)).write(view.exported().encode())
            if bare:
                _deliver_bare(view, output, bare_units)
            else:
                deliver(view.printable(explain), output, _drawings(view, output))

    without = ["bare", "bare_units"] * (not calculation.has_bare) + ["template"] * (not sample)
    without += ["files"] * (not calculation.argument) + ["plot"] * (not calculation.plot)
    without += ["exported"] * (not export)
    command(
        app,
        calculation.name,
        calculation.title.template,
        f"{calculation.name} {calculation.example}",
        about=calculation.about.template if calculation.about else "",
        options=calculation.options,
        prints=True,
        panel=translatable("One site"),
        without=without,
    )(run)


for _calculation in CALCULATIONS.values():
    _add_command(_calculation)


def _matching(pattern: str) -> list[str]:
    """The shells of Windows leave a pattern such as *.ASC to the program."""
    if os.path.exists(pattern):
        return [pattern]
    # Brackets are far more often part of a folder's name than a set of letters.
    literal = escape(pattern).replace("[*]", "*").replace("[?]", "?")
    return sorted(filter(os.path.isfile, glob(literal) or glob(pattern))) or [pattern]


def _take_files(calculation: Calculation, files: list[str], given: dict[str, Any]) -> None:
    key = calculation.argument
    if calculation.options[key].repeatable:
        given[key] = [*files, *given.get(key, ())]
        return
    first, *others = dict.fromkeys([*files, given.setdefault(key, files[0])])
    if others:
        raise InputError(
            Message(
                "{first} and {second} are two files for {option}. Keep one, and put a name with "
                "spaces in quotes.",
                first=first,
                second=others[0],
                option=flag(key),
            )
        )


def _write_template(sample: Sample, path: Path, source: str | None) -> None:
    refuse_existing(path)
    if path.suffix.lower() in (".dxf", ".mod"):
        raise InputError(
            Message(
                "--template {file} names the file to write. Put the one to read before it: "
                "FILE --template {name}.",
                file=path,
                name=sample.name,
            )
        )
    text, notes = sample.text_from(source) if source and sample.text_from else (sample.text(), [])
    write_new(path, text.encode())
    for note in starmap(Note, notes):
        streams.warn(_("Note [{code}]: {message}", code=note.code, message=note.message))


def _check_plot(path: Path | None, output: Output, has_dxf: bool) -> None:
    if path is None:
        return
    *others, last = kinds = [*_PLOT_KINDS, *[".dxf"] * has_dxf]
    if path.suffix.lower() not in kinds or (output.path and same_file(path, output.path)):
        raise InputError(
            Message(
                "--plot {file} needs a name of its own that ends in {others} or {last}.",
                file=path,
                others=listed(others),
                last=last,
            )
        )


def _check_export(path: Path, export: Export) -> None:
    """The user goes on to edit such a file, so none is ever replaced."""
    if path.suffix.lower() != Path(export.name).suffix:
        raise InputError(
            Message(
                "{option} {file} needs a name such as {name}.",
                option=export.option,
                file=path,
                name=export.name,
            )
        )
    refuse_existing(path)


def _deliver_bare(view: View, output: Output, units: str | None) -> None:
    with language("en", decimal_comma=output.decimal_comma):
        text = view.bare(units)
    with destination(output.path) as stream:
        stream.write(text.encode())
    warn_notes(view.printable(explain=False))


def _drawings(view: View, output: Output) -> list[Block]:
    if output.format != "table" or not output.is_screen or not (curves := view.chart()):
        return []
    from ..writing.terminal_plot import drawing_of

    return [drawing_of(curves, streams.width(), streams.encoding_of(sys.stdout))]
