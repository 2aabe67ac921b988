"""The `geoseis` command: picks the language and the command, and turns refusals into messages."""

import errno
import gc
import os
import sys
from collections.abc import Mapping, Sequence

from ..calculations import CALCULATIONS
from ..errors import InputError, MissingGridError, quoted, suggestion
from ..files import STANDARD_INPUT, protecting_inputs
from ..i18n import LANGUAGES, Message, _, language, system_language
from ..tabular.names import plain
from ..tabular.values import Choice
from ..version import __version__
from . import streams
from .command import Spec, run_command, show_help

REFUSED, INTERRUPTED = 2, 130
_ALIASES = {calculation.italian: name for name, calculation in CALCULATIONS.items()} | {
    "relazione": "report",
    "dati": "data",
}
_OTHER_COMMANDS = ("batch", "init", "report", "check", "verify")
_HELP = ("--help", "-h", "help")


def run() -> int:
    """The program's entry point."""
    gc.freeze()  # the libraries live as long as the process: collections need not visit them
    return main()


def main(words: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if words is None else words)
    code = system_language()
    try:
        with language(code):
            code = _language_asked(words) or code
        with language(code), protecting_inputs():
            status = _run_offering_grid(words)
        sys.stdout.flush()
        return status
    except InputError as error:
        with language(code):
            streams.warn(_("Error: {cause}", cause=error))
        return REFUSED
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        if error.filename is None:
            # Python flushes standard output once more as it exits, and must not fail again.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        # The reader has seen enough, as with `| head`. Windows reports that as EINVAL.
        closed = errno.EINVAL if os.name == "nt" else errno.EPIPE
        if error.filename is None and error.errno in (errno.EPIPE, closed):
            return 0
        with language(code):
            streams.warn(_("Error: {cause}", cause=error))
        return REFUSED


def _language_asked(words: list[str]) -> str | None:
    """Read before all else, since even an error in the other options needs it."""
    for word, following in zip(words, [*words[1:], ""], strict=False):
        name, equals, value = word.partition("=")
        if name == "--lang":
            return Choice(LANGUAGES).word(value if equals else following, "--lang")
    return None


def _run_offering_grid(words: list[str]) -> int:
    try:
        return _run(words)
    except MissingGridError:
        can_ask = streams.is_terminal(sys.stdin) and streams.is_terminal(sys.stderr)
        if not can_ask or STANDARD_INPUT in words:
            raise
        streams.warn(_("The national grid is not installed. Download it now (2.5 MB)? [y/N]"))
        if plain(sys.stdin.readline()) not in ("y", "yes", "s", "si"):
            raise
    from .data import download_and_install

    streams.warn(download_and_install("grid"))
    return _run(words)


def _take_command(words: list[str]) -> tuple[str, list[str]]:
    """The command's word and the rest; --lang may stand before it."""
    at = 2 if words[:1] == ["--lang"] else int(bool(words) and words[0].startswith("--lang="))
    return "".join(words[at : at + 1]), words[:at] + words[at + 1 :]


def _run(words: list[str]) -> int:
    word, rest = _take_command(words)
    name = _ALIASES.get(plain(word), word.lower())
    if word == "--version":
        streams.say(f"geoseis {__version__}")
    elif not word or word in _HELP:
        _overview()
    elif name == "data":
        return _run_data(rest)
    elif name in CALCULATIONS or name in _OTHER_COMMANDS:
        return run_command(name, _spec(name), rest)
    else:
        raise _unknown(word, [*CALCULATIONS, *_OTHER_COMMANDS, "data", *_ALIASES], "geoseis")
    return 0


def _run_data(words: list[str]) -> int:
    from .data import DATA

    word, rest = _take_command(words)
    if word in DATA:
        return run_command(f"data {word}", DATA[word], rest)
    if word and word not in _HELP:
        raise _unknown(word, list(DATA), "geoseis data")
    show_help(f"data {'|'.join(DATA)}", (), {_("Commands"): _listing(DATA)}, "data download")
    return 0


def _unknown(word: str, known: list[str], parent: str) -> InputError:
    return InputError(
        Message(
            "{word} is not a command. {suggestion}See: {parent} --help",
            word=quoted(word),
            suggestion=suggestion(word, known),
            parent=parent,
        )
    )


def _spec(name: str) -> Spec:
    """Each command's module, and so its libraries, is imported only when it is needed."""
    if name in CALCULATIONS:
        from .calculations import spec_of

        return spec_of(name)
    if name in ("batch", "check"):
        from .tables import BATCH, CHECK

        return BATCH if name == "batch" else CHECK
    from .projects import INIT, REPORT, VERIFY

    return {"init": INIT, "report": REPORT, "verify": VERIFY}[name]


def _listing(specs: Mapping[str, Spec]) -> list[tuple[str, str]]:
    italian = {name: f", {alias}" for alias, name in _ALIASES.items()}
    return [(name + italian.get(name, ""), str(spec.summary)) for name, spec in specs.items()]


def _overview() -> None:
    specs = {name: _spec(name) for name in (*CALCULATIONS, *_OTHER_COMMANDS)}
    commands = [*_listing(specs), ("data, dati", _("Install the national grid and the zones"))]
    options = [
        ("--lang en|it", _("Left out, the system's language.")),
        ("--version", _("Print the version.")),
        ("--help", _("After a command: its options, and an example.")),
    ]
    show_help(
        _("COMMAND [options]"),
        (_("Seismic figures for a relazione geotecnica, under NTC 2018 and NTC 2008."),),
        {_("Commands"): commands, _("Options"): options},
        specs["slope"].example,
    )
