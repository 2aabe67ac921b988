"""A project in a zip, with its files. It is read in memory, and never extracted."""

import io
import posixpath
import unicodedata
import zipfile
import zlib
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ..errors import InputError, located, placed, refusing
from ..files import MEGABYTE, Finder, bare_name, read_bytes, reading_only
from ..i18n import Message, listed
from ..tabular.toml_file import read_toml
from .file import Project, read_project

MAX_BYTES, MAX_FILES = 50 * MEGABYTE, 1000
# Python unpacks the other methods with no bound on memory.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_DAMAGE = (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError)


def is_archive(path: str | Path) -> bool:
    return str(path).lower().endswith(".zip")


def tidy(path: str) -> str:
    """One spelling of a path, on any system."""
    return posixpath.normpath(path.replace("\\", "/"))


def on_disk(path: str) -> str:
    """Windows and macOS take names that differ by case, or in how accents are stored, for one."""
    return unicodedata.normalize("NFC", tidy(path)).casefold()


def projects_among(names: Iterable[str]) -> Iterator[str]:
    return (n for n in names if n.lower().endswith(".toml") and "ground" not in read_toml(n))


def _check(name: str, entries: list[zipfile.ZipInfo]) -> None:
    if len(entries) > MAX_FILES or sum(entry.file_size for entry in entries) > MAX_BYTES:
        text = Message(
            "{file} unpacks to more than {limit} MB, or {count} files. Leave in it only the "
            "project and its files.",
            file=name,
            limit=MAX_BYTES // MEGABYTE,
            count=MAX_FILES,
        )
    elif any(entry.compress_type not in _METHODS for entry in entries):
        text = Message(
            "{file} has an unusual compression. Make the zip again, with the usual one (Deflate).",
            file=name,
        )
    elif len({tidy(entry.filename) for entry in entries}) < len(entries):
        text = Message("{file} holds two files of one name. Make the zip again.", file=name)
    else:
        return
    raise InputError(text)


def _unpacked(name: str) -> dict[str, bytes]:
    content, files = read_bytes(name, MAX_BYTES), {}
    damaged = Message("{file} is damaged, or has a password. Make the zip again.", file=name)
    with refusing(_DAMAGE, damaged), zipfile.ZipFile(io.BytesIO(content)) as archive:
        entries = [e for e in archive.infolist() if not bare_name(e.filename).startswith("._")]
        _check(name, entries)
        for entry in entries:
            with archive.open(entry) as stream:  # its stated size may be false
                files[tidy(entry.filename)] = stream.read(entry.file_size + 1)
    return files


def read_archive(name: str) -> tuple[Project, Finder]:
    """The project, and what finds the files that it names."""
    files = _unpacked(name)
    alike = {on_disk(path): content for path, content in files.items()}

    def find(path: str) -> bytes | None:
        return files.get(tidy(path), alike.get(on_disk(path)))

    with reading_only(find):
        with located(name):
            if len(projects := list(projects_among(files))) == 1:
                return read_project(Path(projects[0])), find
        raise InputError(
            Message(
                "{file} must hold one project file, and holds: {projects}. Make the zip again.",
                file=name,
                projects=listed(projects) or "0",
            )
        )


def _cause_of(message: Message) -> Message:
    cause = message.values.get("cause")
    return _cause_of(cause) if isinstance(cause, Message) else message


@contextmanager
def opened_project(path: Path, outside: Collection[str] = ()) -> Iterator[Project]:
    """Within the block a zip's project reads from the zip alone, but for the paths `outside`."""
    if not is_archive(path):
        yield read_project(path)
        return
    project, in_archive = read_archive(str(path))
    missing: list[str] = []

    def find(name: str) -> bytes | None:
        if Path(name) in map(Path, outside):
            with reading_only(None):
                return read_bytes(name, MAX_BYTES)
        content = in_archive(name)
        missing[:] = [name] * (content is None)
        return content

    try:
        with reading_only(find):
            yield project
    except InputError as error:
        if not (missing and _cause_of(error.message).values.get("file") == bare_name(missing[0])):
            raise
        text = Message("{file} is not in the zip. Add it, and try again.", file=tidy(missing[0]))
        raise InputError(placed(path, text)) from None
