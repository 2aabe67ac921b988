"""`geoseis data`: the data sets that are installed once."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ..engine import SITE_OPTIONS
from ..errors import InputError
from ..i18n import Message, _, listed, translatable
from ..tabular.values import Choice
from . import streams
from .output import deliver, take_output
from .parameters import Language, command

app = typer.Typer(
    help=translatable("Install the national grid and other data"), epilog="data download"
)


_SETS = Choice(
    ("grid", "zones", "curves", "catalogue", "felt"),
    {
        "reticolo": "grid",
        "zone": "zones",
        "curve": "curves",
        "catalogo": "catalogue",
        "cpti15": "catalogue",
        "dbmi15": "felt",
    },
)


@app.callback(invoke_without_command=True)
def overview(context: typer.Context, lang: Language = None) -> None:
    if context.invoked_subcommand is None:
        context.get_help()


@command(app, "status", translatable("Say what is installed"), "data status", prints=True)
def status(context: typer.Context, **given: Any) -> None:
    from ..data.listing import printable_status

    output = take_output(context, given)
    deliver(printable_status(), output)


@command(
    app,
    "download",
    translatable("Fetch the national grid, the seismic zones and the earthquake catalogue"),
    "data download",
)
def download_sets() -> None:
    from ..data.download import download
    from ..data.listing import install

    for name in ("grid", "zones"):
        streams.say(install(download(name)))
    try:
        streams.say(install(download("catalogue")))
    except InputError as error:
        streams.warn(
            _("Only history needs the catalogue, which is not there. {cause}", cause=error)
        )


@command(
    app,
    "import",
    translatable("Install a file of your own: grid, zones, curves of α and β, CPTI15 or DBMI15"),
    "data import spettri2008.xls",
    options={"sheet": SITE_OPTIONS["sheet"]},
)
def import_file(
    file: Annotated[Path, typer.Argument(metavar="FILE", readable=False)], **given: Any
) -> None:
    from ..data.importing import import_data_set
    from ..data.listing import install
    from ..tabular.meaning import Told

    data, notes = import_data_set(file, Told(given.get("sheet"), offers=("--sheet",)))
    for note in notes:
        streams.warn(_("Note [{code}]: {message}", code=note.code, message=note.text))
    streams.say(install(data))


@command(app, "remove", translatable("Take an installed data set out again"), "data remove curves")
def remove(
    name: Annotated[
        str | None,
        typer.Argument(metavar="|".join(_SETS.words), autocompletion=lambda: _SETS.words),
    ] = None,
) -> None:
    from ..data.listing import removed_text
    from ..hazard import store

    if name is None:
        raise InputError(Message("Name what to remove: {names}.", names=listed(_SETS.words)))
    name = _SETS.word(name, "data remove")
    streams.say(removed_text(name, store.remove(name)))
