"""A work keeps the content that it was computed from, whatever is chosen later under its names.

The list holds the digest of each file that a work reads, and the browser holds the contents.
"""

from collections.abc import Mapping
from contextlib import AbstractContextManager, suppress
from typing import Any

from ..engine import SITE_OPTIONS
from ..errors import InputError
from ..files import Finder, bare_name, reading_only
from ..i18n import Message
from ..project.archive import tidy
from ..project.file import Work, files_among
from ..works import CALCULATIONS
from .uploads import Uploads, digest_of, named_twice

NEVER_CHOSEN = ""  # in place of a digest


def with_digests(work: Work, find: Finder) -> Work:
    """Of the files that it names, and of those that they name."""
    digests = {}

    def noting(path: str) -> bytes | None:
        content = find(path)
        digests[tidy(path)] = NEVER_CHOSEN if content is None else digest_of(content)
        return content

    for key, path in work.files:
        with reading_only(noting), suppress(InputError):  # the calculation will say it
            noting(path)
            if read := CALCULATIONS[work.kind].options[key].reads:
                read(path)
    return work._replace(digests=digests)


def content_of(path: str, digest: str, uploads: Uploads) -> bytes:
    if digest == NEVER_CHOSEN:
        text = Message(
            "{file} has not been uploaded. Open the project again together with it, or open a zip "
            "that holds the project with its folders.",
            file=bare_name(path),
        )
    elif digest not in uploads.by_digest:
        text = Message(
            "{file}, as it was when this work was added, has not been uploaded. Choose that file "
            "again above, or remove the work and add it anew.",
            file=bare_name(path),
        )
    else:
        return uploads.by_digest[digest]
    raise InputError(text)


def reading_for(
    work: Work, site: Mapping[str, Any], uploads: Uploads
) -> AbstractContextManager[None]:
    """The work's own files as they were, and the site's as the form has them now."""
    digests = work.digests or {}
    own = {path: content_of(path, digest, uploads) for path, digest in digests.items()}
    for key, path in files_among(site, SITE_OPTIONS):
        if key not in work.options and tidy(path) in own and uploads.find(path) != own[tidy(path)]:
            raise named_twice(path)
    return reading_only(lambda path: own[tidy(path)] if tidy(path) in own else uploads.find(path))
