"""The project file: a site, the spectra wanted, and named works. Every version stays readable."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ..engine import SITE_OPTIONS, Form, Option
from ..engine.option import Series, beside, parse_value, split_twice
from ..errors import InputError, located
from ..i18n import Message, listed
from ..tabular.names import plain
from ..tabular.toml_file import check_version, read_toml, refuse_unknown, sections, text_of
from ..tabular.values import Choice
from ..works import CALCULATIONS, SPECTRUM, WORK_OPTIONS, choice_among

FORMAT_VERSION = 1
_TEXTS = ("title", "client", "author")
_TOP_KEYS = (
    "format_version",
    *_TEXTS,
    "placeholders",
    "site",
    "spectra",
    "works",
    "history",
    "arithmetic",
)
_ARITHMETIC = Choice(("governing", "all"), {"tutti": "all"})
_WORKS = {
    name: c for name, c in CALCULATIONS.items() if name not in ("soil", "spectrum", "history")
}
_WORK = choice_among(_WORKS)
_SPECTRUM_KEYS = {
    **SPECTRUM.own_options,
    "limit_state": SITE_OPTIONS["limit_state"],
}
_OTHER_NAMES = {plain(word): key for key, option in WORK_OPTIONS.items() for word in option.names}


class Work(NamedTuple):
    name: str
    kind: str
    options: dict[str, Any]
    digests: Mapping[str, str] | None = None  # on the page: of each file that it reads, by path

    @property
    def files(self) -> list[tuple[str, str]]:
        return files_among(self.options, CALCULATIONS[self.kind].options)


class Project(NamedTuple):
    path: Path
    title: str
    client: str
    author: str
    placeholders: list[str]  # keys whose values are still the examples of `init`
    site: dict[str, Any]
    spectra: list[dict[str, Any]]
    works: list[Work]
    history: dict[str, Any] | None = {}  # noqa: RUF012 - None leaves the section out
    shows_all_steps: bool = False

    def with_added(self, work: Work) -> "Project":
        """In the part of the file that holds its kind."""
        match work.kind:
            case "spectrum":
                return self._replace(spectra=[*self.spectra, work.options])
            case "history":
                return self._replace(history=work.options)
            case "site" | "soil":
                raise InputError(Message("Every chapter has this already. Choose a work."))
        return self._replace(works=[*self.works, work])


def files_among(options: Mapping[str, Any], known: Mapping[str, Option]) -> list[tuple[str, str]]:
    """Each file that the options name, after its key."""
    return [
        (key, path)
        for key, value in options.items()
        if known[key].kind is Form.FILE
        for path in (value if isinstance(value, list) else [value])
    ]


def read_project(path: Path) -> Project:
    content = read_toml(path)
    with located(path):
        check_version(content.get("format_version"), FORMAT_VERSION)
        refuse_unknown(content, _TOP_KEYS)
        title, client, author = (text_of(content, key) for key in _TEXTS)
        with located("[site]"):
            site = _options(sections(content, "site", many=False)[0], SITE_OPTIONS, path)
        spectra = []
        for number, section in enumerate(sections(content, "spectra", many=True), 1):
            with located(f"[[spectra]] {number}"):
                spectra.append(_options(section, _SPECTRUM_KEYS, path))
        works = []
        for number, section in enumerate(sections(content, "works", many=True), 1):
            with located(f"[[works]] {number}"):
                works.append(_work(section, path))
        history = None
        if content.get("history") is not False:
            with located("[history]"):
                section = sections(content, "history", many=False)[0]
                history = _options(section, CALCULATIONS["history"].own_options, path)
        is_whole = _ARITHMETIC.word(content.get("arithmetic", "governing"), "arithmetic") == "all"
    marked = content.get("placeholders", [])
    placeholders = [str(key) for key in (marked if isinstance(marked, list) else [marked])]
    return Project(
        path, title, client, author, placeholders, site, spectra, works, history, is_whole
    )


def _work(section: dict[str, Any], path: Path) -> Work:
    if "work" not in section:
        raise InputError(Message("work is missing. Give one of: {works}.", works=listed(_WORKS)))
    kind = _WORK.word(section["work"], "work")
    refuse_unknown(
        section, ("name", "work", *_WORKS[kind].own_options, *SITE_OPTIONS), _OTHER_NAMES
    )
    options = {key: value for key, value in section.items() if key not in ("name", "work")}
    known = _WORKS[kind].options
    for key, value in list(options.items()):
        is_pair = isinstance(value, list) and len(value) == 2 and f"{key}2" not in options
        options |= split_twice(key, known[key], value) if is_pair and known[key].twice else {}
    return Work(text_of(section, "name"), kind, _options(options, known, path))


def _options(section: dict[str, Any], known: Mapping[str, Option], path: Path) -> dict[str, Any]:
    refuse_unknown(section, known, _OTHER_NAMES)
    options = {}
    for key, value in section.items():
        if known[key].spans and isinstance(value, list | str):
            value = Series(value if isinstance(value, list) else [value])
        is_listed = known[key].repeatable or known[key].spans
        items = value if isinstance(value, list) and is_listed else [value]
        if known[key].kind is Form.PAIR:
            items = [
                ":".join(map(str, item)) if isinstance(item, list) else str(item) for item in items
            ]
            value = items
        if not all(isinstance(item, str | int | float) for item in items):
            single = Message("{key} takes a single number or text. Give one.", key=key)
            raise InputError(known[key].single or single)
        parsed = parse_value(key, known[key], value)
        options[key] = beside(path, known[key], parsed) if known[key].kind is Form.FILE else value
    return options
