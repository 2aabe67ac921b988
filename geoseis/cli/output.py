"""Where and in which format a command's result goes."""

import codecs
import io
import os
import stat
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple, cast

import typer

from ..errors import InputError
from ..files import refuse_existing, written_whole
from ..i18n import Message, _, current_language, language, listed
from ..tabular.values import Choice
from ..writing import terminal
from ..writing.document import Block
from ..writing.figures import column_text
from ..writing.printable import Printable
from . import streams

TEXT_FORMATS = ("table", "csv", "tsv", "json", "markdown", "latex")
FORMATS = (*TEXT_FORMATS, "xlsx")
GIS_FORMATS = ("geojson", "gpkg", "kml")
_FOR_PEOPLE = ("table", "markdown", "latex")
_FOR_MACHINES = ("csv", "tsv", "json", *GIS_FORMATS)
_EXTENSIONS = {"txt": "table", "md": "markdown", "tex": "latex", "htm": "html"}
MAX_DIGITS = 12


class Output(NamedTuple):
    format: str
    path: Path | None
    decimal_comma: bool
    digits: int | None
    language: str | None  # as given with --lang

    @property
    def is_screen(self) -> bool:
        return self.path is None and streams.is_terminal(sys.stdout)


def take_output(
    context: typer.Context, arguments: dict[str, Any], formats: Sequence[str] = FORMATS
) -> Output:
    """Remove the output options from `arguments`, and check that they agree."""
    given = arguments.pop("output", "-")
    path = None if str(given) == "-" else given
    chosen = _format(arguments.pop("format", None), path, formats)
    decimal_comma = arguments.pop("decimal_comma", False)
    if decimal_comma and chosen in ("json", "xlsx", *GIS_FORMATS):
        raise InputError(
            Message(
                "--decimal-comma would be ignored: {format} holds real numbers. Leave it out.",
                format=chosen,
            )
        )
    return Output(chosen, path, decimal_comma, arguments.pop("digits", None), context.obj.language)


def _format(named: str | None, path: Path | None, formats: Sequence[str]) -> str:
    chosen = named and Choice(tuple(formats), _EXTENSIONS).word(named, "--format")
    if path is None:
        if chosen in ("xlsx", "docx", "gpkg"):
            raise InputError(Message("--format {format} needs a file. Give -o.", format=chosen))
        return chosen or "table"
    extension = path.suffix.lower().removeprefix(".")
    implied = _EXTENSIONS.get(extension, extension)
    if chosen and implied in formats and implied not in (chosen, "table"):
        raise InputError(
            Message(
                "--format {format} contradicts the extension of {file}. Leave it out.",
                format=chosen,
                file=path,
            )
        )
    if not chosen and implied not in formats:
        usual = {"table": "txt", "markdown": "md", "latex": "tex"}
        raise InputError(
            Message(
                "The extension of {file} names no format. Use one of {extensions}, or --format.",
                file=path,
                extensions=listed(f".{usual.get(name, name)}" for name in formats),
            )
        )
    return chosen or implied


@contextmanager
def destination(path: Path | None, may_be_large: bool = False) -> Iterator[BinaryIO]:
    """A file or standard output, which gets the whole result or nothing."""
    if path is not None:
        with written_whole(path) as file:
            yield file
        return
    with _scratch_file() if may_be_large else io.BytesIO() as draft:
        yield draft
        draft.seek(0)
        streams.standard_output().flush()
        while piece := draft.read(1 << 20):
            sys.stdout.buffer.write(piece)


def write_new(path: Path, content: bytes) -> None:
    """A file for the user to fill in, which never replaces one."""
    refuse_existing(path)
    with written_whole(path) as stream:
        stream.write(content)
    streams.warn(_("Written: {file}", file=path))


def _scratch_file() -> BinaryIO:
    import tempfile

    return cast(BinaryIO, tempfile.TemporaryFile())


def deliver(source: Printable, output: Output, drawings: Sequence[Block] = ()) -> None:
    # What machines read is in English unless --lang says otherwise, whatever the system's locale.
    code = (output.language or "en") if output.format in _FOR_MACHINES else current_language()
    with language(code, decimal_comma=output.decimal_comma and output.format in _FOR_PEOPLE):
        if output.format in _FOR_PEOPLE:
            _deliver_blocks([*source.blocks(output.digits), *drawings], output)
            return
        with destination(output.path, source.most_rows > 0) as stream:
            _write_rows(source, output, stream)
    if output.format in ("csv", "tsv"):
        for step in source.steps():
            streams.warn(step)
    if output.format in ("csv", "tsv", "xlsx", *GIS_FORMATS):
        warn_notes(source)


def warn_notes(source: Printable) -> None:
    if source.columns:
        streams.warn(column_text(source.columns))
    for note in source.notes():
        streams.warn(_("Note [{code}]: {message}", code=note.code, message=note.message))


def _deliver_blocks(blocks: list[Block], output: Output) -> None:
    if output.format == "table" and output.path is None:
        encoding = streams.encoding_of(sys.stdout)
        text = terminal.render(blocks, streams.width(), encoding, streams.takes_styles())
        streams.standard_output().write(text)
        return
    if output.format == "table":
        text = terminal.render(blocks)
    else:
        from ..writing.markup import MARKUPS

        text = MARKUPS[output.format].render(blocks)
    if output.is_screen:
        streams.say(text.rstrip())
        return
    with destination(output.path) as stream:
        stream.write(text.encode())


def _write_rows(source: Printable, output: Output, stream: BinaryIO) -> None:
    if output.format == "xlsx":
        from ..writing.workbook import write_workbook

        write_workbook(source, stream, output.digits)
    elif output.format == "json":
        from ..writing.json_output import write_json

        write_json(source, stream, output.digits)
    elif output.format in GIS_FORMATS:
        from ..writing.gis import write_points

        write_points(source, stream, output.format, output.digits)
    else:
        from ..writing.delimited import write_delimited

        if output.decimal_comma and (output.path or _is_redirected_to_new_file()):
            stream.write(codecs.BOM_UTF8)  # without it, Excel garbles accents
        write_delimited(
            source,
            stream,
            tabs=output.format == "tsv",
            decimal_comma=output.decimal_comma,
            digits=output.digits,
            for_terminal=output.is_screen,
        )


def _is_redirected_to_new_file() -> bool:
    try:
        status = os.fstat(streams.standard_output().fileno())
    except (OSError, ValueError):
        return False
    return stat.S_ISREG(status.st_mode) and status.st_size == 0
