"""A project saved from the page or opened in it: in a zip with its files, if it has any."""

import io
import zipfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path, PureWindowsPath
from typing import Any, NamedTuple

from ..engine import SITE_OPTIONS, Form, Option
from ..errors import InputError
from ..files import Finder, bare_name, read_bytes
from ..i18n import Message, _
from ..project.archive import is_archive, on_disk, projects_among, read_archive, tidy
from ..project.file import Project, Work, files_among, read_project
from ..project.writing import whole_text
from ..works import CALCULATIONS
from .chapter import FILE_NAME
from .kept import NEVER_CHOSEN, content_of, with_digests
from .uploads import MAX_UPLOAD, Uploads, digest_of, named_twice

ARCHIVE_NAME = FILE_NAME.with_suffix(".zip").name


class Opened(NamedTuple):
    project: Project
    site_files: dict[str, tuple[str, bytes]]  # by field
    kept: list[bytes]  # of its works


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
            if all(taken.get(on_disk(path), digest) == digest for path, digest in placed.items()):
                break
            for path in own:
                _refuse_outside(path)
        for path, digest in placed.items():
            if taken.setdefault(on_disk(path), digest) != digest:
                raise named_twice(bare_name(path))
        yield _moved(work, lambda path: folder + tidy(path))._replace(digests=placed)  # noqa: B023


def saved(project: Project, uploads: Uploads, packs: bool) -> tuple[str, bytes, str]:
    """A name, its content and any advice. Unless it `packs`, or if its files cannot be packed, the
    project goes alone, provided that each name means one content."""
    site = {
        tidy(path): uploads.find(path) for _key, path in files_among(project.site, SITE_OPTIONS)
    }
    taken = {on_disk(path): digest_of(c) if c else NEVER_CHOSEN for path, c in site.items()}
    works = list(_laid_out(project.works, taken | {FILE_NAME.name: "itself"}))
    digests = {path: digest for work in works for path, digest in (work.digests or {}).items()}
    text = whole_text(project._replace(works=works)).encode()
    is_outdated = any(
        digests[path] not in (NEVER_CHOSEN, digest_of(content))
        for name, content in uploads.named
        for path in digests
        if on_disk(bare_name(path)) == on_disk(name)
    )
    is_ambiguous = is_outdated or any("/" in path for work in works for _key, path in work.files)
    if not (is_ambiguous or (packs and (digests or site))):
        return FILE_NAME.name, text, ""
    try:
        files = {path: content_of(path, digest, uploads) for path, digest in digests.items()}
        files |= {path: read_bytes(path, MAX_UPLOAD) for path in site}
        packed = _packed({FILE_NAME.name: text} | files)
    except InputError as error:
        if is_ambiguous:
            raise
        return FILE_NAME.name, text, _("It goes without its files. {cause}", cause=error)
    advice = _("It holds its files, and opens as it is: here, or with geoseis report.")
    return ARCHIVE_NAME, packed, advice


def _packed(files: Mapping[str, bytes]) -> bytes:
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for path in {on_disk(path): path for path in files}.values():
            _refuse_outside(path)
            archive.writestr(path, files[path])
    return packed.getvalue()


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
    name = next(projects_among(names), names[0])
    if is_archive(name):
        project, find = read_archive(name)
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
