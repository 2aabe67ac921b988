"""A project saved from the page or opened in it: alone, or in a zip where names are not enough."""

import io
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path, PureWindowsPath
from typing import Any, NamedTuple

from ..engine import SITE_OPTIONS, Form, Option
from ..errors import InputError
from ..files import MEGABYTE, Finder, bare_name, read_bytes, reading_only
from ..i18n import Message, listed
from ..project.file import Project, Work, files_among, read_project
from ..project.writing import whole_text
from ..tabular.toml_file import read_toml
from ..works import CALCULATIONS
from .chapter import FILE_NAME
from .kept import NEVER_CHOSEN, content_of, with_digests
from .uploads import MAX_UPLOAD, Uploads, digest_of, named_twice, tidy

ARCHIVE_NAME = FILE_NAME.with_suffix(".zip").name


class Opened(NamedTuple):
    project: Project
    site_files: dict[str, tuple[str, bytes]]  # by field
    kept: list[bytes]  # of its works


def _on_disk(path: str) -> str:
    """Windows and macOS take names that differ by case, or in how accents are stored, for one."""
    return unicodedata.normalize("NFC", tidy(path)).casefold()


def _renamed(
    options: dict[str, Any], known: Mapping[str, Option], rename: Callable[[str], str]
) -> dict[str, Any]:
    return options | {
        key: list(map(rename, value)) if isinstance(value, list) else rename(value)
        for key, value in options.items()
        if known[key].kind is Form.FILE
    }


def _moved(work: Work, rename: Callable[[str], str]) -> Work:
    return work._replace(options=_renamed(work.options, CALCULATIONS[work.kind].options, rename))


def _refuse_outside(path: str) -> None:
    if PureWindowsPath(path).anchor or path.startswith("../"):
        raise InputError(
            Message(
                "The project must be packed with its files, and {file} lies outside its folder. "
                "Name that file without a folder, and add its work again.",
                file=path,
            )
        )


def _laid_out(works: list[Work], taken: dict[str, str]) -> Iterator[Work]:
    """Each beside the project, or in the first numbered folder where its names are free."""
    for work in works:
        own = work.digests or {}
        for number in count(1):
            folder = f"{number}/" * (number > 1)
            placed = {folder + path: digest for path, digest in own.items()}
            if all(taken.get(_on_disk(path), digest) == digest for path, digest in placed.items()):
                break
            for path in own:
                _refuse_outside(path)
        for path, digest in placed.items():
            if taken.setdefault(_on_disk(path), digest) != digest:
                raise named_twice(bare_name(path))
        yield _moved(work, lambda path: folder + tidy(path))._replace(digests=placed)  # noqa: B023


def saved(project: Project, uploads: Uploads) -> tuple[str, bytes]:
    """The project file; in a zip with its files, unless each name means one content."""
    site = {
        tidy(path): uploads.find(path) for _key, path in files_among(project.site, SITE_OPTIONS)
    }
    taken = {_on_disk(path): digest_of(c) if c else NEVER_CHOSEN for path, c in site.items()}
    works = list(_laid_out(project.works, taken | {FILE_NAME.name: "itself"}))
    digests = {path: digest for work in works for path, digest in (work.digests or {}).items()}
    text = whole_text(project._replace(works=works)).encode()
    is_outdated = any(
        digests[path] not in (NEVER_CHOSEN, digest_of(content))
        for name, content in uploads.named
        for path in digests
        if _on_disk(bare_name(path)) == _on_disk(name)
    )
    if not (is_outdated or any("/" in path for work in works for _key, path in work.files)):
        return FILE_NAME.name, text
    files = {path: content_of(path, digest, uploads) for path, digest in digests.items()}
    files |= {path: read_bytes(path, MAX_UPLOAD) for path in site}
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(FILE_NAME.name, text)
        for path in {_on_disk(path): path for path in files}.values():
            _refuse_outside(path)
            archive.writestr(path, files[path])
    return ARCHIVE_NAME, packed.getvalue()


def _unpacked(name: str) -> dict[str, bytes]:
    content = read_bytes(name, MAX_UPLOAD)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            entries = [e for e in archive.infolist() if not bare_name(e.filename).startswith("._")]
            if sum(entry.file_size for entry in entries) <= MAX_UPLOAD:
                return {tidy(entry.filename): archive.read(entry) for entry in entries}
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError):
        raise InputError(
            Message("{file} is damaged, or has a password. Make the zip again.", file=name)
        ) from None
    raise InputError(
        Message(
            "{file} unpacks to more than {limit} MB. Leave in it only the project and its files.",
            file=name,
            limit=MAX_UPLOAD // MEGABYTE,
        )
    )


def _projects_among(names: list[str]) -> Iterator[str]:
    return (n for n in names if n.lower().endswith(".toml") and "ground" not in read_toml(n))


def _from_archive(name: str) -> tuple[Project, Finder]:
    files = _unpacked(name)
    alike = {_on_disk(path): content for path, content in files.items()}

    def find(path: str) -> bytes | None:
        return files.get(tidy(path), alike.get(_on_disk(path)))

    with reading_only(find):
        if len(projects := list(_projects_among(list(files)))) != 1:
            raise InputError(
                Message(
                    "{file} must hold one project file, and holds: {projects}. Make the zip again.",
                    file=name,
                    projects=listed(projects) or "0",
                )
            )
        return read_project(Path(projects[0])), find


def _without_folders(project: Project, uploads: Uploads) -> tuple[Project, Finder]:
    """Files chosen together have none: no two that the project reads may differ only by theirs."""
    probe = Uploads(uploads.named)
    for work in project.works:
        with_digests(work, probe.find)
    for _key, path in files_among(project.site, SITE_OPTIONS):
        with suppress(InputError):
            probe.find(path)
    if probe.confusion:
        raise InputError(
            Message(
                "{cause} Or open a zip that holds the project with its folders.",
                cause=probe.confusion.message,
            )
        )
    works = [_moved(work, bare_name) for work in project.works]
    return project._replace(works=works), lambda path: Uploads(uploads.named).find(path)


def opened(names: list[str], uploads: Uploads) -> Opened:
    """From among the files chosen with it, or from a zip."""
    name = next(_projects_among(names), names[0])
    if name.lower().endswith(".zip"):
        project, find = _from_archive(name)
    else:
        project, find = _without_folders(read_project(Path(name)), uploads)
    works = [with_digests(work, find) for work in project.works]
    paths = dict.fromkeys(path for work in works for path in work.digests or ())
    site_files = {
        key: (bare_name(path), content)
        for key, path in files_among(project.site, SITE_OPTIONS)
        if (content := find(path)) is not None
    }
    site = _renamed(project.site, SITE_OPTIONS, bare_name)
    kept = [content for content in map(find, paths) if content is not None]
    return Opened(project._replace(path=FILE_NAME, site=site, works=works), site_files, kept)
