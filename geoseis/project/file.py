"""The project file: a site, the spectra wanted, and named works. Every version stays readable."""

import re
import tomllib
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ..calculations import CALCULATIONS, WORK, WORK_OPTIONS, WORKS
from ..engine.option import Form, Option, beside, parse_value
from ..engine.site_options import SITE_OPTIONS
from ..errors import InputError, located, quoted, suggestion
from ..files import MEGABYTE, read_bytes
from ..i18n import Message, listed
from ..tabular.names import plain
from ..tabular.table import vocabulary_of
from ..tabular.text import decode

FORMAT_VERSION = 1
_MAX_BYTES = MEGABYTE
_TEXTS = ("title", "client", "author")
_TOP_KEYS = ("format_version", *_TEXTS, "placeholders", "site", "spectra", "works")
_SPECTRUM_KEYS = {
    **CALCULATIONS["spectrum"].own_options,
    "limit_state": SITE_OPTIONS["limit_state"],
}
# Text pasted from Word or a web page brings no-break spaces around its keys.
_PASTED_SPACES = re.compile(r"^[^\n\"'#]*", re.MULTILINE)
_DECIMAL_COMMA = re.compile(r"\s*[\w-]+\s*=\s*([+-]?\d+,\d+)\s*(#.*)?")


class Work(NamedTuple):
    name: str
    kind: str
    options: dict[str, Any]


class Project(NamedTuple):
    path: Path
    title: str
    client: str
    author: str
    placeholders: list[str]  # keys whose values are still the examples of `init`
    site: dict[str, Any]
    spectra: list[dict[str, Any]]
    works: list[Work]


def read_project(path: Path) -> Project:
    text = decode(read_bytes(path, _MAX_BYTES), path)
    with located(path):
        content = _parse(text)
        _check_version(content.get("format_version"))
        _refuse_unknown(content, _TOP_KEYS)
        title, client, author = (_text(content, key) for key in _TEXTS)
        with located("[site]"):
            site = _options(_sections(content, "site", many=False)[0], SITE_OPTIONS, path)
        spectra = []
        for number, section in enumerate(_sections(content, "spectra", many=True), 1):
            with located(f"[[spectra]] {number}"):
                spectra.append(_options(section, _SPECTRUM_KEYS, path))
        works = []
        for number, section in enumerate(_sections(content, "works", many=True), 1):
            with located(f"[[works]] {number}"):
                works.append(_work(section, path))
    marked = content.get("placeholders", [])
    placeholders = [str(key) for key in (marked if isinstance(marked, list) else [marked])]
    return Project(path, title, client, author, placeholders, site, spectra, works)


def _parse(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(_PASTED_SPACES.sub(lambda found: found[0].replace("\xa0", " "), text))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        lines = text.split("\n")
        place = re.search(r"line (\d+)", str(error))
        number = int(place[1]) if place else len(text.rstrip().split("\n"))
        line = lines[number - 1].strip()
        if comma := _DECIMAL_COMMA.fullmatch(line):
            cause = Message(
                "{number} has a decimal comma. In this file, write it with a point: {mended}.",
                number=comma[1],
                mended=comma[1].replace(",", "."),
            )
        else:
            cause = Message(
                "{text} is not valid TOML. Write key = value, each key once, with text in straight "
                'quotes (soil = "C") and / in paths.',
                text=quoted(line),
            )
        raise InputError(Message("line {line}: {cause}", line=number, cause=cause)) from None


def _check_version(version: object) -> None:
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise InputError(
            Message(
                "format_version {version} needs a newer geoseis. Upgrade geoseis to read it.",
                version=version,
            )
        )
    if str(version) != str(FORMAT_VERSION):
        raise InputError(Message("The file must start with format_version = 1. Add that line."))


def _refuse_unknown(section: dict[str, Any], known: Collection[str]) -> None:
    for key in section:
        if key not in known:
            names = vocabulary_of({name: option.names for name, option in WORK_OPTIONS.items()})
            meant = names.get(plain(key), key.lower())
            raise InputError(
                Message(
                    "{key} is not a key of this section. {suggestion}Its keys are: {keys}.",
                    key=quoted(key),
                    suggestion=suggestion(meant, known),
                    keys=listed(known),
                )
            )


def _text(section: dict[str, Any], key: str) -> str:
    text = section.get(key, "")
    if not isinstance(text, str):
        raise InputError(Message("{key} must be text. Put it in quotes.", key=key))
    return text.strip()


def _sections(content: dict[str, Any], key: str, many: bool) -> list[dict[str, Any]]:
    found = content.get(key, [] if many else {})
    sections = found if many and isinstance(found, list) else [found]
    if not all(isinstance(section, dict) for section in sections):
        heading = f"[[{key}]]" if many else f"[{key}]"
        raise InputError(
            Message("{key} is a section. Start it with {heading}.", key=key, heading=heading)
        )
    return sections


def _work(section: dict[str, Any], path: Path) -> Work:
    if "work" not in section:
        raise InputError(Message("work is missing. Give one of: {works}.", works=listed(WORKS)))
    kind = WORK.word(section["work"], "work")
    _refuse_unknown(section, ("name", "work", *WORKS[kind].own_options, *SITE_OPTIONS))
    options = {key: value for key, value in section.items() if key not in ("name", "work")}
    if isinstance(loads := options.get("nsd"), list) and len(loads) == 2 and "nsd2" not in options:
        options["nsd"], options["nsd2"] = loads
    return Work(_text(section, "name"), kind, _options(options, WORKS[kind].options, path))


def _options(section: dict[str, Any], known: Mapping[str, Option], path: Path) -> dict[str, Any]:
    _refuse_unknown(section, known)
    options = {}
    for key, value in section.items():
        items = value if isinstance(value, list) and known[key].repeatable else [value]
        if not all(isinstance(item, str | int | float) for item in items):
            raise InputError(Message("{key} takes a single number or text. Give one.", key=key))
        parsed = parse_value(key, known[key], value)
        options[key] = beside(path, known[key], parsed) if known[key].kind is Form.FILE else value
    return options
