"""A file of records, be it a text, a workbook or a zip, and its records in g."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple

import numpy as np

from ....errors import InputError, located, refusing
from ....files import MEGABYTE, read_bytes
from ....i18n import Message, listed
from ....ntc.base import GRAVITY, Floats
from ....tabular.cells import as_text
from ....tabular.meaning import FileNote, Told
from ....tabular.text import decode, is_workbook
from ....tabular.units import unit_named, worth
from .header import OtherMotionError
from .samples import MAX_SAMPLES, NoSamplesError
from .text import Recording, check_name, check_step, from_text, left_out_note, some_of

MAX_PEAK = 5.0  # g
_SHORT_SHEET = 50  # rows
_MAX_BYTES, _MAX_MEMBERS = 50 * MEGABYTE, 5000
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError)


class Record(NamedTuple):
    name: str
    step: float  # s
    acceleration: Floats  # g


def read_recordings(path: str, notes: list[FileNote]) -> list[Recording]:
    content = read_bytes(path, _MAX_BYTES)
    if not is_workbook(content):
        text = decode(content, path)
        with located(path):
            return from_text(text, Path(path).name, notes)
    if archive := _archive_of_records(content, path):
        with located(path):
            return _from_archive(archive, Path(path).name, notes)
    sheets = _sheets(content, path)
    with located(path):
        return _from_sheets(sheets, Path(path).name, notes)


def settled(recording: Recording, unit: str | None, step: float | None) -> Record:
    """`unit` and `step` are for a file that lacks them, and must agree with one that has them."""
    stated, unit = recording.units, unit and unit_named(unit)
    if unit is None and len(stated) != 1:
        raise InputError(
            Message(
                "The header states more than one unit: {units}. Give the right one as --units.",
                units=listed(stated),
            )
            if stated
            else Message(
                "The unit of the accelerations is not stated. Give --units g, m/s2 or cm/s2."
            )
        )
    if (step := step or recording.step) is None:
        raise InputError(Message("There are no times. Give the step between samples as --dt."))
    if (unit and stated and unit not in stated) or abs(step / (recording.step or step) - 1) > 1e-3:
        raise InputError(
            Message(
                "The file states {unit} and a step of {step} s, which --units or --dt "
                "contradicts. Leave it out.",
                unit=listed(stated) or "–",
                step=recording.step or "–",
            )
        )
    check_step(step)
    base, size = worth(unit or stated[0])
    acceleration = recording.samples * (size if base == "g" else size / GRAVITY)
    if not 0 < (peak := float(np.abs(acceleration).max())) <= MAX_PEAK:
        raise InputError(
            Message(
                "Its peak would be {peak} g, which is no earthquake's. Check the unit.",
                peak=round(peak, 3),
            )
        )
    return Record(recording.name, step, acceleration)


def _archive_of_records(content: bytes, path: str) -> zipfile.ZipFile | None:
    from ....tabular.workbook import is_spreadsheet, refuse_large_archive

    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except (zipfile.BadZipFile, ValueError, OSError):
        if content.startswith(b"PK"):
            raise InputError(_damaged(path)) from None
        return None
    refuse_large_archive(archive, path)
    return None if is_spreadsheet(archive) else archive


def _damaged(name: str) -> Message:
    return Message("{file} is damaged, or has a password. Fetch it again, or unpack it.", file=name)


def _members(archive: zipfile.ZipFile, may_nest: bool = True) -> Iterator[tuple[str, bytes]]:
    for entry in sorted(archive.infolist(), key=lambda entry: entry.filename):
        if entry.is_dir() or re.search(r"(?:^|/)(?:__MACOSX|\.)", entry.filename):
            continue
        with refusing(_DAMAGE, _damaged(entry.filename)), archive.open(entry) as stream:
            content = stream.read(_MAX_BYTES + 1)
        is_zip = may_nest and content.startswith(b"PK\x03\x04")
        if is_zip and (inner := _archive_of_records(content, entry.filename)):
            yield from _members(inner, may_nest=False)
        else:
            yield entry.filename.replace("\\", "/"), content


def _from_archive(archive: zipfile.ZipFile, name: str, notes: list[FileNote]) -> list[Recording]:
    """A download also holds the vertical components, velocities, spectra and a list."""
    found: list[Recording] = []
    left_out: list[str] = []
    for count, (member, content) in enumerate(_members(archive)):
        bare = PurePosixPath(member).name
        is_taken = any(recording.name == bare for recording in found)
        try:
            text = decode(content, member) if len(content) <= _MAX_BYTES else ""
        except InputError:
            text = ""
        with located(member):
            try:
                found += from_text(text, member if is_taken else bare, notes)
            except (OtherMotionError, NoSamplesError):
                left_out.append(bare)
        if count >= _MAX_MEMBERS or sum(r.samples.size for r in found) > 20 * MAX_SAMPLES:
            raise InputError(Message("It holds too much. Unpack it, and give the records wanted."))
    processed = [recording for recording in found if not recording.is_unprocessed] or found
    left_out += [r.name for r in found if r.is_unprocessed and processed is not found]
    if not processed:
        raise InputError(
            Message(
                "It holds no horizontal accelerogram as text, only: {names}. Download the "
                "accelerations in ASCII.",
                names=some_of(left_out) or "–",
            )
        )
    notes += left_out_note(name, left_out)
    return processed


def _sheets(content: bytes, path: str) -> dict[str, str]:
    """The text of each that is not empty, by its title."""
    from ....tabular.workbook import Workbook

    workbook, texts = Workbook(content, path), {}
    for title in workbook.sheet_names(Told()):
        if rows := dict(workbook.sheet(title).lines):
            cells = (map(as_text, rows.get(at + 1, ())) for at in range(max(rows)))
            texts[title] = "\n".join("\t".join(row).rstrip("\t") for row in cells)
    return texts or {"": ""}


def _from_sheets(sheets: dict[str, str], name: str, notes: list[FileNote]) -> list[Recording]:
    """Every sheet may hold records. Beside a long one, a short one is a cover or a summary."""
    long = {title: text for title, text in sheets.items() if text.count("\n") >= _SHORT_SHEET}
    found: dict[str, list[Recording]] = {}
    faults: list[InputError] = []
    for title, text in (long or sheets).items():
        try:
            with located(title):
                own = from_text(text, f"{name}, {title}" if len(long) > 1 else name, notes)
                check_name(title, all(record.says_horizontal for record in own), True)
            found[title] = own
        except (OtherMotionError, NoSamplesError) as error:
            faults.append(error)
    if not found:
        raise faults[0]
    notes += left_out_note(name, [title for title in sheets if title not in found])
    return [recording for recordings in found.values() for recording in recordings]
