"""The list of works. It travels as the text of a project file, and takes the form's site."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ..calculations import CALCULATIONS
from ..engine.option import Form, Option
from ..engine.site_options import HAZARD_SOURCES, SITE_OPTIONS
from ..errors import InputError
from ..files import bare_name, reading_only
from ..i18n import Message, _
from ..project.file import Project, Work, read_project
from ..project.study import study
from ..tabular.toml_file import read_toml
from ..writing.figures import input_facts
from ..writing.presentation import answer_blocks
from ..writing.project_file import allows_a_spectrum
from .form import Entry, stored

FILE_NAME = Path("progetto.toml")
EMPTY = Project(FILE_NAME, "", "", "", [], {}, [], [])
_SLOW = ("section", "newmark")  # these are not computed again at every key


class Line(NamedTuple):
    name: str
    title: str
    data: str
    answer: str = ""
    refusal: object = None


def from_text(text: str) -> Project:
    with reading_only({FILE_NAME.name: text.encode(errors="replace")}):
        return read_project(FILE_NAME) if text.strip() else EMPTY


def opened(names: list[str]) -> Project:
    """From among the files chosen with it, which as uploads have no folders."""

    def bare(options: dict[str, Any], known: Mapping[str, Option]) -> dict[str, Any]:
        return options | {
            key: list(map(bare_name, value)) if isinstance(value, list) else bare_name(value)
            for key, value in options.items()
            if known[key].kind is Form.FILE
        }

    projects = (n for n in names if n.lower().endswith(".toml") and "ground" not in read_toml(n))
    project = read_project(Path(next(projects, names[0])))
    works = [
        w._replace(options=bare(w.options, CALCULATIONS[w.kind].options)) for w in project.works
    ]
    return project._replace(path=FILE_NAME, site=bare(project.site, SITE_OPTIONS), works=works)


def started(project: Project, site: Mapping[str, Any]) -> Project:
    """A new chapter has the elastic spectrum, where the site gives one."""
    is_new = project is EMPTY and allows_a_spectrum(site)
    return project._replace(spectra=[{"component": "horizontal"}]) if is_new else project


def with_entry(project: Project, entry: Entry, name: str) -> Project:
    calculation = entry.calculation
    keys = set(calculation.own_options)
    if calculation.name == "tie-beam" and "ag" in entry.options:
        keys |= {*HAZARD_SOURCES[0], "amax"}  # by hand they are of SLC, and the site's of SLV
    own = stored({k: v for k, v in entry.options.items() if k in keys}, calculation.options)
    match calculation.name:
        case "spectrum":
            return project._replace(spectra=[*project.spectra, own])
        case "history":
            return project._replace(history=own)
        case "site" | "soil":
            raise InputError(Message("Every chapter has this already. Choose a work."))
    return project._replace(works=[*project.works, Work(name, calculation.name, own)])


def without(project: Project, at: int) -> Project:
    """By its place among the lines."""
    spectra = [options for place, options in enumerate(project.spectra) if place != at]
    works = [w for place, w in enumerate(project.works, len(project.spectra)) if place != at]
    return project._replace(spectra=spectra, works=works)


def _data(options: Mapping[str, Any], kind: str) -> str:
    facts = input_facts(options, (), CALCULATIONS[kind].options)
    return "; ".join(f"{label}: {value}" for label, value in facts)


def lines(project: Project, has_site: bool) -> Iterator[Line]:
    for options in project.spectra:
        yield Line("", str(CALCULATIONS["spectrum"].title), _data(options, "spectrum"))
    for work in project.works:
        line = Line(work.name, str(CALCULATIONS[work.kind].title), _data(work.options, work.kind))
        if work.kind in _SLOW or not has_site:
            yield line._replace(answer=_("Computed with the chapter."))
            continue
        try:
            result = study(project._replace(spectra=[], works=[work], history=None)).works[0][1]
            yield line._replace(answer="".join(answer.text for answer in answer_blocks(result)))
        except InputError as error:
            yield line._replace(refusal=str(error).removeprefix(f"{FILE_NAME}: "))
