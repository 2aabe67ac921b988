"""The list of works. It travels as the text of a project file, and takes the form's site."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ..engine.site_options import HAZARD_SOURCES
from ..errors import InputError
from ..files import reading_only
from ..i18n import _
from ..project.file import Project, Work, read_project
from ..project.study import Study, study
from ..project.writing import allows_a_spectrum, whole_text
from ..works import CALCULATIONS, SPECTRUM, view_of
from ..writing.figures import input_facts
from .form import Entry, stored
from .kept import reading_for, with_digests
from .uploads import Uploads

FILE_NAME = Path("progetto.toml")
EMPTY = Project(FILE_NAME, "", "", "", [], {}, [], [])
_DIGESTS = "\n# digests: "  # a last line, which no saved project has


class Line(NamedTuple):
    name: str
    title: str
    data: str
    answer: str = ""
    refusal: object = None


def to_text(project: Project) -> str:
    digests = [work.digests for work in project.works]
    return whole_text(project) + f"{_DIGESTS}{json.dumps(digests)}\n" * any(digests)


def from_text(text: str) -> Project:
    with reading_only({FILE_NAME.name: text.encode(errors="replace")}):
        project = read_project(FILE_NAME) if text.strip() else EMPTY
    _before, is_there, digests = text.partition(_DIGESTS)
    if not is_there:
        return project
    pairs = zip(project.works, json.loads(digests), strict=True)
    return project._replace(works=[work._replace(digests=own) for work, own in pairs])


def computed(project: Project, uploads: Uploads) -> Study:
    return study(project, reading_for=lambda work: reading_for(work, project.site, uploads))


def started(project: Project, site: Mapping[str, Any]) -> Project:
    """A new chapter has the elastic spectrum, where the site gives one."""
    is_new = project is EMPTY and allows_a_spectrum(site)
    return project._replace(spectra=[{"component": "horizontal"}]) if is_new else project


def with_entry(project: Project, entry: Entry, name: str, uploads: Uploads) -> Project:
    calculation = entry.calculation
    keys = set(calculation.own_options)
    if calculation.has_own_state and "ag" in entry.options:
        keys |= {*HAZARD_SOURCES[0], "amax"}  # by hand, they are of one limit state
    own = stored({k: v for k, v in entry.options.items() if k in keys}, calculation.options)
    return project.with_added(with_digests(Work(name, calculation.name, own), uploads.find))


def without(project: Project, at: int) -> Project:
    """By its place among the lines."""
    spectra = [options for place, options in enumerate(project.spectra) if place != at]
    works = [w for place, w in enumerate(project.works, len(project.spectra)) if place != at]
    return project._replace(spectra=spectra, works=works)


def _data(options: Mapping[str, Any], kind: str) -> str:
    facts = input_facts(options, (), CALCULATIONS[kind].options)
    return "; ".join(f"{label}: {value}" for label, value in facts)


def lines(project: Project, uploads: Uploads, has_site: bool) -> Iterator[Line]:
    for options in project.spectra:
        yield Line("", str(SPECTRUM.title), _data(options, SPECTRUM.name))
    for work in project.works:
        line = Line(work.name, str(CALCULATIONS[work.kind].title), _data(work.options, work.kind))
        try:
            reading_for(work, project.site, uploads)  # refuses if a file is gone
            if CALCULATIONS[work.kind].is_slow or not has_site:
                yield line._replace(answer=_("Computed with the chapter."))
                continue
            alone = project._replace(spectra=[], works=[work], history=None)
            result = computed(alone, uploads).works[0][1]
            yield line._replace(answer="".join(answer.text for answer in view_of(result).answer()))
        except InputError as error:
            yield line._replace(refusal=str(error).removeprefix(f"{FILE_NAME}: "))
