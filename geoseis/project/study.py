"""Everything that a project asks for, computed once so that its report cannot contradict itself."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, nullcontext
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from ..engine import Note, Result, progress
from ..engine.site_options import DESIGN_OPTIONS, HAZARD_SOURCES, PLACE_KEYS
from ..errors import InputError, located, quoted
from ..hazard import store
from ..hazard.comuni import find_comune
from ..hazard.interpolation import between
from ..hazard.kinds import Catalogue
from ..i18n import Message, listed
from ..tabular.values import parse_flag
from ..works import CALCULATIONS, calculate, parse_option
from ..works.site.placing import describe_comune
from .file import Project, Work

_SOURCE_KEYS = {key for source in HAZARD_SOURCES for key in source}
_FAR_FROM_TOWN = 25_000.0  # m


class Study(NamedTuple):
    project: Project
    site: Result
    spectra: list[Result]
    works: list[tuple[Work, Result]]
    histories: list[Result]  # the earthquakes nearby, then those felt

    @property
    def results(self) -> list[Result]:
        return [
            self.site,
            *self.spectra,
            *(result for _work, result in self.works),
            *self.histories,
        ]


def study(
    project: Project,
    grid: str | None = None,
    reading_for: Callable[[Work], AbstractContextManager[None]] = lambda _work: nullcontext(),
) -> Study:
    """Each work is computed within `reading_for` it, which may give it files of its own."""
    chosen = {"grid": grid} if grid else {}
    site_options = {key: value for key, value in project.site.items() if key not in chosen}
    with located(project.path):
        with located("[site]"):
            site = _calculate("site", site_options, chosen)
        shared = _without_label(site_options) | chosen
        spectra, works = [], []
        for number, options in enumerate(project.spectra, 1):
            with located(f"[[spectra]] {number}"):
                spectra.append(_within(site, shared, "spectrum", options))
        for number, (work, stretch) in enumerate(_stretches(project.works), 1):
            place = f"[[works]] {quoted(work.name) if work.name else number}"
            with located(place), progress.part(*stretch), reading_for(work):
                works.append((work, _within(site, shared, work.kind, work.options)))
        with located("[history]"):
            histories = _histories(project, site)
    if project.placeholders:
        text = Message(
            "These values are examples, not this site's: {keys}.", keys=listed(project.placeholders)
        )
        hint = Message("Replace them, then delete the placeholders line of the project file.")
        site.notes.insert(0, Note("placeholders", text, hint))
    return Study(project, site, spectra, works, histories)


def _stretches(works: list[Work]) -> Iterator[tuple[Work, tuple[float, float]]]:
    """Of the progress bar. Only a work with files of its own can take long."""
    ends = list(accumulate((bool(work.files) for work in works), initial=0))
    return zip(works, pairwise(end / max(ends[-1], 1) for end in ends), strict=True)


def _histories(project: Project, site: Result) -> list[Result]:
    """Left out, with a note if it was asked for, where there is no catalogue or no position."""
    if project.history is None:
        return []
    place = {"comune": project.site["comune"]} if "comune" in project.site else {}
    place = {**site.details["wgs84"]} if "wgs84" in site.details else place
    if not place or store.installed(Catalogue) is None:
        if project.history:
            text = Message(
                "The seismic history is left out: it needs the site's position and the catalogue."
            )
            site.notes.append(
                Note("history-left-out", text, Message('"geoseis data download" installs it.'))
            )
        return []
    options = dict(project.history)
    is_felt = parse_flag(options.pop("felt", False), "felt")
    near = calculate("history", place | options)
    return [near, calculate("history", place | {"felt": True})] if is_felt else [near]


def _without_label(options: Mapping[str, Any]) -> dict[str, Any]:
    is_label = any(key in options for key in PLACE_KEYS)
    return {key: value for key, value in options.items() if key != "comune" or not is_label}


def _calculate(command: str, options: Mapping[str, Any], inherited: Mapping[str, Any]) -> Result:
    """Beside coordinates or a hazard given by hand, a comune only names the place and its zone."""
    own = _without_label(options)
    result = calculate(command, own, inherited)
    if len(own) < len(options):
        comune = find_comune(str(options["comune"]))
        result.details["comune"] = describe_comune(comune.code)
        point, centre = result.details.get("wgs84"), (comune.lat, comune.lon)
        if point and between((point["lat"], point["lon"]), centre) > _FAR_FROM_TOWN:
            text = Message("The site is over 25 km from the centre of {name}.", name=comune)
            result.notes.append(Note("far-from-comune", text, Message("Check the coordinates.")))
    return result


def _within(site: Result, shared: dict[str, Any], command: str, own: Mapping[str, Any]) -> Result:
    """A work or a spectrum, inheriting from the site only what still holds for it."""
    inherited = dict(shared)
    if _SOURCE_KEYS & _without_label(own).keys():
        inherited = {key: value for key, value in shared.items() if key not in _SOURCE_KEYS}
    fixed = [key for key in ("ag", "amax") if key in inherited and key not in own]
    if "kh" in own:
        fixed = []
    if fixed and "limit_state" in site.inputs:
        inherited["limit_state"] = site.inputs["limit_state"]
    elif CALCULATIONS[command].has_own_state:
        inherited.pop("limit_state", None)
    for key in fixed:
        depends_on = {*DESIGN_OPTIONS} - {"code"}
        if key == "amax":
            depends_on |= _SOURCE_KEYS | {"soil", "profile"}
        for changed in sorted(depends_on & own.keys()):
            value, usual = parse_option(changed, own[changed]), site.inputs.get(changed)
            if usual is None or value != parse_option(changed, usual):
                raise InputError(
                    Message(
                        "{changed} differs from the site's, whose {key} was given by hand and "
                        "does not follow it. Give this section its own {key}.",
                        changed=changed,
                        key=key,
                    )
                )
    return _calculate(command, own, inherited)
