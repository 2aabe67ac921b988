"""A GeoPackage as its GIS shows it: with the edits that are still in its -wal file."""

from contextlib import closing
from pathlib import Path

from ...files import bare_name
from ...i18n import Message

_JOURNAL_MODE = slice(18, 20)  # in SQLite's header
_WITH_LOG, _WITHOUT_LOG = b"\2\2", b"\1\1"


def may_have_log(content: bytes) -> bool:
    return content[_JOURNAL_MODE] == _WITH_LOG


def missing_log(name: str) -> tuple[Message, Message]:
    """What may have happened, and the way out."""
    return (
        Message(
            "{file} may have been copied while it was open, without its latest edits, which are "
            "in {log}.",
            file=name,
            log=f"{bare_name(name)}-wal",
        ),
        Message("Close it in the GIS and take it again, or export the layer to a new file."),
    )


def with_edits(content: bytes, log: bytes) -> bytes:
    """SQLite works on copies: on opening the user's files, it would write to them."""
    if not log:
        return content[: _JOURNAL_MODE.start] + _WITHOUT_LOG + content[_JOURNAL_MODE.stop :]
    import sqlite3
    import tempfile

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        copy = Path(folder, "copy")
        copy.write_bytes(content)
        Path(folder, "copy-wal").write_bytes(log)
        try:
            with closing(sqlite3.connect(copy)) as database:
                database.execute("PRAGMA journal_mode = DELETE").fetchall()
        except sqlite3.Error as error:
            raise ValueError from error
        return copy.read_bytes()
