"""The options that calculations declare, and those of the output, as Typer parameters."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, TypeAlias

import typer

from ..engine import Form, Option
from ..engine.option import Series, first_of, flag, split_twice
from ..engine.site_options import DESIGN_OPTIONS, GROUND_OPTIONS, HAZARD_OPTIONS
from ..i18n import LANGUAGES, translatable
from ..tabular.values import Choice, Number
from .bilingual import OUTPUT_PANEL, Command
from .output import FORMATS, MAX_DIGITS

Function: TypeAlias = Callable[..., int | None]

_PANELS = (
    (HAZARD_OPTIONS, translatable("Where the hazard comes from (give one source)")),
    (GROUND_OPTIONS, translatable("The ground")),
    (DESIGN_OPTIONS, translatable("The design")),
)
_METAVARS = {Form.FILE: "FILE", Form.PAIR: "N:N"}

Language: TypeAlias = Annotated[
    str | None,
    typer.Option(
        metavar="en|it",
        help=translatable("Left out, the system's language."),
        autocompletion=lambda: LANGUAGES,
    ),
]


def output_option(*flags: str, help: str, **settings: Any) -> Any:
    return typer.Option(*flags, help=help, rich_help_panel=OUTPUT_PANEL, **settings)


def _output(
    *,
    format: Annotated[
        str | None,
        output_option(
            metavar="NAME",
            help=translatable("table (the default), csv, tsv, json, markdown or latex."),
            autocompletion=lambda: FORMATS,
        ),
    ] = None,
    output: Annotated[
        Path | None,
        output_option(
            "--output",
            "-o",
            metavar="FILE",
            readable=False,
            help=translatable("Write to a file, in the format of its extension (also .xlsx)."),
        ),
    ] = None,
    decimal_comma: Annotated[
        bool,
        output_option("--decimal-comma", help=translatable('Decimal commas; CSV then uses ";".')),
    ] = False,
    digits: Annotated[
        int | None,
        output_option(metavar="N", min=0, max=MAX_DIGITS, help=translatable("Decimals to show.")),
    ] = None,
) -> None:
    """The parameters of every command that prints a result."""


def _comuni(incomplete: str) -> list[str]:
    from ..hazard.comuni import names_starting

    return names_starting(incomplete)


def _islands() -> list[str]:
    from ..hazard.islands import islands

    return [island.name for island in islands()]


def _parameter(key: str, options: Mapping[str, Option]) -> inspect.Parameter:
    """Values stay texts here: a request reads 0,141 or 3cm as it does in a spreadsheet."""
    option, flags = options[key], [flag(key)]
    kind = option.kind
    if key == "reference_depth" and "depth" not in options:
        flags.append("--depth")
    complete: Callable[..., Iterable[str]] | None
    complete = {"comune": _comuni, "island": _islands}.get(key)  # type: ignore[assignment]
    if isinstance(kind, Choice):
        complete = lambda: kind.words  # noqa: E731
    annotation: object = list[str] if option.repeatable or option.twice or option.spans else str
    metavar = _METAVARS.get(kind, "TEXT") if isinstance(kind, Form) else "NAME"
    info = typer.Option(
        None,
        *flags,
        metavar=None if kind is Form.FLAG else "N" if isinstance(kind, Number) else metavar,
        autocompletion=complete,
        rich_help_panel=next((title for keys, title in _PANELS if key in keys), None),
    )
    annotation = bool if kind is Form.FLAG else annotation
    return inspect.Parameter(
        key, inspect.Parameter.KEYWORD_ONLY, default=info, annotation=annotation
    )


def command(
    app: typer.Typer,
    name: str,
    summary: str,
    example: str,
    *,
    about: str = "",
    options: Mapping[str, Option] = {},
    prints: bool = False,
    panel: str | None = None,
    without: Iterable[str] = (),
) -> Callable[[Function], Function]:
    """Add a command. Its `**given` gets the `options`, and if it `prints`, those of the output."""

    def add(function: Function) -> Function:
        own = dict(inspect.signature(function).parameters)
        for key in ("given", *without):
            own.pop(key, None)

        @wraps(function)
        def run(**arguments: Any) -> int | None:
            del arguments["lang"]
            given = {
                key: value
                for key, value in arguments.items()
                if key in own or not (value is None or value is False or value == [])
            }
            for key in given.keys() & options.keys():
                given |= split_twice(key, options[key], given[key]) if options[key].twice else {}
                given |= {key: Series(given[key])} if options[key].spans else {}
            return function(**given)

        keyword = inspect.Parameter.KEYWORD_ONLY
        parameters = [p.replace(kind=keyword) for p in own.values()]
        parameters += [
            _parameter(key, options)
            for key in options
            if key not in own and key == first_of(key, options)
        ]
        parameters += inspect.signature(_output).parameters.values() if prints else ()
        parameters.append(inspect.Parameter("lang", keyword, default=None, annotation=Language))
        run.__annotations__ = {}
        vars(run).update(__signature__=inspect.Signature(parameters), declared=options)
        text = "\n\n".join(filter(None, (summary, about)))
        app.command(name, cls=Command, help=text, epilog=example, rich_help_panel=panel)(run)
        return function

    return add
