"""The `geoseis` command: one Typer app."""

import sys
from collections.abc import Sequence
from copy import copy
from typing import Annotated

import typer

from ..i18n import _, translatable
from ..version import __version__
from ..works import CALCULATIONS, USUAL
from . import calculations, data, projects, streams, tables
from .bilingual import Group
from .parameters import Language, command
from .program import Program

app = typer.Typer(
    name="geoseis",
    cls=Program,
    help=translatable("Seismic figures for a relazione geotecnica, under NTC 2018 and NTC 2008."),
    epilog=f"{USUAL.name} {USUAL.example}",
    context_settings={"help_option_names": ["--help", "-h"]},
    suggest_commands=False,
    pretty_exceptions_enable=False,
)
app.add_typer(calculations.app)
app.add_typer(tables.app)
app.add_typer(projects.app)
app.add_typer(data.app, name="data", cls=Group)


@app.callback(invoke_without_command=True)
def overview(
    context: typer.Context,
    lang: Language = None,
    version: Annotated[
        bool, typer.Option("--version", help=translatable("Print the version."))
    ] = False,
) -> None:
    if version:
        streams.say(f"geoseis {__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        context.get_help()


@command(
    app, "web", translatable("Open the page in your browser"), "web", panel=translatable("One site")
)
def web(
    port: Annotated[
        int,
        typer.Option(
            metavar="N",
            min=0,
            max=65535,
            show_default=False,
            help=translatable("Default: 8018; 0 takes any free one."),
        ),
    ] = 8018,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help=translatable("Only print the address."))
    ] = False,
) -> None:
    from ..web.server import serve

    def announce(address: str) -> None:
        streams.say(address)
        streams.standard_output().flush()
        streams.warn(_("Keep this window open while you use the page. Ctrl-C stops it."))

    serve(port, announce, opens_browser=not no_browser)


@command(app, "help", translatable("A command's options, and an example"), f"help {USUAL.name}")
def show_help(
    context: typer.Context,
    names: Annotated[list[str] | None, typer.Argument(metavar="COMMAND")] = None,
) -> None:
    root = context.find_root()
    with root.command.make_context(root.info_name, [*(names or ()), "--help"], obj=root.obj) as new:
        root.command.invoke(new)


def _narrowed(word: str) -> typer.Typer:
    """To the calculation that a word names: building every command takes longer than an answer."""
    names = [name for name, c in CALCULATIONS.items() if word in (name, c.italian)]
    if not names:
        return app
    narrow = copy(app)
    narrow.registered_groups = []
    narrow.registered_commands = [
        c for c in calculations.app.registered_commands if c.name in names
    ]
    return narrow


def main(words: Sequence[str] | None = None) -> int:
    first = (sys.argv[1:] if words is None else words)[:1]
    return int(_narrowed("".join(first))(words, prog_name="geoseis", standalone_mode=False))
