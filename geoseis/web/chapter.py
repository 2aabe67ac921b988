"""The list of works. It travels as the text of a project file, and takes the form's site."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ..engine.site_options import HAZARD_SOURCES
from ..errors import InputError
from ..files import Finder, bare_name, reading_only
from ..i18n import _
from ..project.file import Project, Work, read_project
from ..project.study import Study, study
from ..project.writing import allows_a_spectrum, whole_text
from ..works import CALCULATIONS, SPECTRUM, editor_of, view_of
from ..writing.figures import input_facts
from .form import Entry, stored
from .kept import reading_for, with_digests
from .uploads import Uploads, digest_of

FILE_NAME = Path("progetto.toml")
EMPTY = Project(FILE_NAME, "", "", "", [], {}, [], [])
_DIGESTS = "\n# digests: "  # a last line, which no saved project has


class Line(NamedTuple):
    name: str
    title: str
    data: str
    answer: str = ""
    refusal: object = None
    about: str = ""  # what its file holds, if the page can edit it
    is_editable: bool = False
    fills_editor: bool = False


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


def work_of(entry: Entry, name: str, find: Finder) -> Work:
    calculation = entry.calculation
    keys = set(calculation.own_options)
    if calculation.has_own_state and "ag" in entry.options:
        keys |= {*HAZARD_SOURCES[0], "amax"}  # by hand, they are of one limit state
    own = stored({k: v for k, v in entry.options.items() if k in keys}, calculation.options)
    return with_digests(Work(name, calculation.name, own), find)


def mark_of(work: Work) -> str:
    """It finds a work again, whatever is removed before it."""
    return digest_of(json.dumps(work, sort_keys=True).encode())[:16]


def line_of(project: Project, mark: str, kind: str) -> int | None:
    works = enumerate(project.works, len(project.spectra))
    return next((at for at, work in works if work.kind == kind and mark_of(work) == mark), None)


def work_at(project: Project, at: int) -> Work | None:
    return dict(enumerate(project.works, len(project.spectra))).get(at)


def own_site(work: Work) -> dict[str, Any]:
    own = CALCULATIONS[work.kind].own_options
    return {key: value for key, value in work.options.items() if key not in own}


def with_replaced(project: Project, at: int, work: Work) -> Project:
    works = enumerate(project.works, len(project.spectra))
    return project._replace(works=[work if place == at else other for place, other in works])


def without(project: Project, at: int) -> Project:
    """By its place among the lines."""
    spectra = [options for place, options in enumerate(project.spectra) if place != at]
    works = [w for place, w in enumerate(project.works, len(project.spectra)) if place != at]
    return project._replace(spectra=spectra, works=works)


def _as_floats(value: Any) -> Any:
    """A project file holds 4.0 as 4, and only a float is shown with its unit."""
    if isinstance(value, Mapping):
        return {key: _as_floats(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_as_floats, value))
    return float(value) if type(value) is int else value


def data_of(options: Mapping[str, Any], kind: str) -> str:
    facts = input_facts(_as_floats(options), (), CALCULATIONS[kind].options)
    return "; ".join(f"{label}: {value}" for label, value in facts)


def _versions(works: list[Work]) -> list[int]:
    """From 1, among works whose files have the same names and differ; otherwise 0."""
    names = [tuple(bare_name(path) for _key, path in work.files) for work in works]
    contents = [tuple((work.digests or {}).values()) for work in works]
    kinds: dict[tuple[str, ...], list[tuple[str, ...]]] = {}
    for name, content in dict.fromkeys(zip(names, contents, strict=True)):
        kinds.setdefault(name, []).append(content)
    pairs = zip(names, contents, strict=True)
    return [kinds[name].index(own) + 1 if len(kinds[name]) > 1 else 0 for name, own in pairs]


def lines(project: Project, uploads: Uploads, has_site: bool) -> Iterator[Line]:
    for options in project.spectra:
        yield Line("", str(SPECTRUM.title), data_of(options, SPECTRUM.name))
    for work, version in zip(project.works, _versions(project.works), strict=True):
        data = data_of(work.options, work.kind)
        data = _("{data} (version {number})", data=data, number=version) if version else data
        calculation = CALCULATIONS[work.kind]
        line = Line(work.name, str(calculation.title), data, is_editable=calculation.gives_verdict)
        try:
            with reading_for(work, project.site, uploads):  # refuses if a file is gone
                path = work.options.get(calculation.argument)
                if path and (editor := editor_of(work.kind)):
                    about = editor.summary(path)
                    line = line._replace(about=about, is_editable=True, fills_editor=True)
            if calculation.is_slow or not has_site:
                yield line._replace(answer=_("Computed with the chapter."))
                continue
            alone = project._replace(spectra=[], works=[work], history=None)
            result = computed(alone, uploads).works[0][1]
            yield line._replace(answer="".join(answer.text for answer in view_of(result).answer()))
        except InputError as error:
            yield line._replace(refusal=str(error).removeprefix(f"{FILE_NAME}: "))
