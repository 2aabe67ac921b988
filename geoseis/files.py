"""Reading a file within a limit, and writing one whole or not at all."""

import io
import os
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path, PureWindowsPath
from typing import BinaryIO

from .errors import InputError
from .i18n import Message

STANDARD_INPUT = "-"
MEGABYTE = 1_000_000
_REDIRECTED_INPUT = 0  # the descriptor, which a shell's "<" may have opened on a file

Finder = Callable[[str], bytes | None]  # the content at a path, if there is one

_files_read: ContextVar[set[str | Path | int] | None] = ContextVar("files_read", default=None)
_uploads: ContextVar[Finder | None] = ContextVar("uploads", default=None)


@contextmanager
def reading_only(uploads: Mapping[str, bytes] | Finder | None) -> Iterator[None]:
    """Within the block a file's name finds one of `uploads`, and nothing on the machine.

    None lifts that, for a file that the program names itself.
    """
    if isinstance(named := uploads, Mapping):
        token = _uploads.set(lambda path: named.get(bare_name(path)))
    else:
        token = _uploads.set(named)
    try:
        yield
    finally:
        _uploads.reset(token)


def reads_uploads() -> bool:
    return _uploads.get() is not None


def bare_name(path: str | Path) -> str:
    """Without the folders, however the system that wrote it spells them."""
    return PureWindowsPath(path).name


def is_file(path: Path) -> bool:
    find = _uploads.get()
    return path.is_file() if find is None else find(str(path)) is not None


@contextmanager
def protecting_inputs() -> Iterator[None]:
    """Within the block, no file that was read can be written over."""
    token = _files_read.set(set())
    try:
        yield
    finally:
        _files_read.reset(token)


def mark_as_input(path: str | Path | int) -> None:
    if (files := _files_read.get()) is not None:
        files.add(path)


def _refuse_input(path: Path) -> None:
    if os.path.isfile(path) and any(same_file(path, source) for source in _files_read.get() or ()):
        raise InputError(
            Message("{file} is an input, and is never overwritten. Choose another name.", file=path)
        )


def _read_past(stream: BinaryIO, limit: int) -> bytes:
    """In pieces: one call would reserve the whole limit, however small the file."""
    content = io.BytesIO()
    while content.tell() <= limit and (piece := stream.read(4 * MEGABYTE)):
        content.write(piece)
    return content.getvalue()


def _uploaded(find: Finder, path: str | Path) -> bytes:
    if (content := find(str(path))) is None:
        raise InputError(
            Message(
                "{file} has not been uploaded, and the page opens no other file. Choose it, "
                "together with any file that names it.",
                file=bare_name(path),
            )
        )
    return content


def read_bytes(path: str | Path, limit: int) -> bytes:
    """The content of a file, or of standard input for "-"."""
    size = 0
    try:
        if (find := _uploads.get()) is not None:
            content = _uploaded(find, path)
        elif str(path) == STANDARD_INPUT:
            mark_as_input(_REDIRECTED_INPUT)
            content = _read_past(sys.stdin.buffer, limit) if sys.stdin else b""
        else:
            mark_as_input(path)
            size = os.stat(path).st_size
            with open(path, "rb") as stream:
                content = _read_past(stream, limit) if size <= limit else b""
    except InputError:
        raise
    except (FileNotFoundError, ValueError):  # the latter is a name that no file can have
        raise InputError(
            Message("{file} does not exist. Check the name and the folder.", file=path)
        ) from None
    except OSError as error:
        raise InputError(
            Message(
                "{file} cannot be read ({cause}). Check that it is a file and is not locked.",
                file=path,
                cause=error.strerror,
            )
        ) from None
    if max(size, len(content)) > limit:
        raise InputError(
            Message(
                "{file} is larger than the limit of {limit} MB. Check that it is the right "
                "file, or split it.",
                file=path,
                limit=limit // MEGABYTE,
            )
        )
    return content


@contextmanager
def written_whole(path: Path) -> Iterator[BinaryIO]:
    """A stream that becomes `path` only if the block ends well."""
    _refuse_input(path)
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".geoseis-{os.urandom(6).hex()}.tmp")
    try:
        if path.exists() and not path.is_file():
            # A device or a pipe is written to, never replaced.
            with open(path, "wb") as stream:
                yield stream
            return
        try:
            with open(draft, "xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            _refuse_input(path)  # a batch may name more inputs as it goes
            if target.exists():
                draft.chmod(target.stat().st_mode)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            Message(
                "{file} cannot be written ({cause}). Check that the folder exists and that the "
                "file is not open in another program.",
                file=path,
                cause=error.strerror,
            )
        ) from None


def same_file(first: str | Path, second: str | Path | int) -> bool:
    try:
        return os.path.samefile(first, second)
    except (OSError, ValueError):
        return not isinstance(second, int) and os.path.abspath(first) == os.path.abspath(second)


def refuse_existing(path: Path) -> None:
    if os.path.lexists(path):
        raise InputError(
            Message(
                "{file} already exists, and is not overwritten. Choose another name.", file=path
            )
        )
