"""The commands that compute one site: the works, `soil` and `spectrum`."""

import sys
from functools import partial
from pathlib import Path

from ..calculations import CALCULATIONS, calculate
from ..engine.result import Result
from ..errors import InputError, contradiction
from ..files import same_file, written_whole
from ..i18n import Message, current_language, fixed, language
from ..ntc.base import GRAVITY
from ..tabular.values import Choice
from ..writing.document import Block
from ..writing.printable import printable_result
from . import streams
from .command import OUTPUT, Arguments, Spec, Switch, switches_of
from .output import Output, deliver, destination, output_switches, take_output, warn_notes

_PLOT_KINDS = ("png", "svg", "pdf")
_EXPLAIN = Switch("explain", "", Message("Show each step: formula, numbers and clause."), OUTPUT)
_PLOT = Switch("plot", "FILE", Message("Draw a PNG, SVG or PDF."), OUTPUT)
_UNITS = Choice(("g", "m/s2"))
_EXTRA_SWITCHES = {
    "site": [_PLOT],
    "soil": [_PLOT],
    "spectrum": [
        _PLOT,
        Switch("bare", "", Message("Two columns alone, for a structural program."), OUTPUT),
        Switch("units", "|".join(_UNITS.words), Message("With --bare. Default: g."), OUTPUT),
    ],
}


def spec_of(name: str) -> Spec:
    calculation = CALCULATIONS[name]
    switches = [*switches_of(calculation.options), *output_switches(), _EXPLAIN]
    return Spec(
        calculation.title,
        f"{name} {calculation.example}",
        partial(_run, name),
        switches + _EXTRA_SWITCHES.get(name, []),
        "[FILE]" if name == "soil" else "",
        calculation.about,
    )


def _run(name: str, arguments: Arguments) -> int:
    explain, units = arguments.pop("explain", False), arguments.pop("units", None)
    is_bare = arguments.pop("bare", False)
    if is_bare:
        if "format" in arguments or explain:
            raise contradiction("--bare", "--explain" if explain else "--format")
        arguments["format"] = "table"
    elif units:
        raise InputError(Message("--units applies only to --bare. Give both, or neither."))
    output = take_output(arguments, ("table",)) if is_bare else take_output(arguments)
    plot = _plot_path(arguments.pop("plot", None), output)
    if "file" in arguments and arguments.setdefault("profile", arguments["file"]) != arguments.pop(
        "file"
    ):
        raise InputError(Message("FILE and --profile name two profiles. Keep one."))
    result = calculate(name, arguments)
    if plot is None:
        _deliver(result, output, explain, is_bare, units)
        return 0
    from ..writing.plots import PLOTS, image

    with language(current_language(), decimal_comma=output.decimal_comma):
        picture = image(PLOTS[name](result), plot.suffix.lower()[1:])
    with written_whole(plot) as stream:
        stream.write(picture)
        _deliver(result, output, explain, is_bare, units)
    return 0


def _plot_path(given: str | None, output: Output) -> Path | None:
    if given is None:
        return None
    path = Path(given)
    if path.suffix.lower()[1:] not in _PLOT_KINDS or (output.path and same_file(path, output.path)):
        raise InputError(
            Message(
                "--plot {file} needs a name of its own that ends in .png, .svg or .pdf.", file=path
            )
        )
    return path


def _deliver(
    result: Result, output: Output, explain: bool, is_bare: bool, units: str | None
) -> None:
    source = printable_result(result, explain)
    if is_bare:
        text = _two_columns(result, output, units)
        with destination(output.path) as stream:
            stream.write(text.encode())
        warn_notes(source)
    else:
        deliver(source, output, _drawings(result, output))


def _drawings(result: Result, output: Output) -> list[Block]:
    if result.command != "spectrum" or output.format != "table" or not output.is_screen:
        return []
    from ..writing.terminal_plot import spectrum_drawing

    return [spectrum_drawing(result, streams.width(), streams.encoding_of(sys.stdout))]


def _two_columns(result: Result, output: Output, units: str | None) -> str:
    if len(result.details["parameters"]) > 1:
        raise InputError(Message("--bare holds one curve. Give one --limit-state."))
    if units and result.inputs["component"] == "displacement":
        raise InputError(Message("--units would be ignored: displacements are in m. Leave it out."))
    scale = GRAVITY if units and _UNITS.word(units, "--units") != "g" else 1.0
    decimals = 8 if output.digits is None else output.digits
    with language("en", decimal_comma=output.decimal_comma):
        return "".join(
            f"{fixed(row['period'], 6)}\t{fixed(row['value'] * scale, decimals)}\n"
            for row in result.rows
        )
