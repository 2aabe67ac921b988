"""A TOML file as people type it, with refusals that name the line."""

import re
import tomllib
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from ..errors import InputError, located, quoted, suggestion
from ..files import MEGABYTE, read_bytes
from ..i18n import Message, listed
from .names import plain
from .text import decode

_MAX_BYTES = MEGABYTE
# Text pasted from Word or a web page brings no-break spaces around its keys.
_PASTED_SPACES = re.compile(r"^[^\n\"'#]*", re.MULTILINE)
_DECIMAL_COMMA = re.compile(r"\s*[\w-]+\s*=\s*([+-]?\d+,\d+)\s*(#.*)?")
_TEXT = re.compile(r'"""(?s:.*?)"""|\'\'\'(?s:.*?)\'\'\'|"(?:[^"\\\n]|\\.)*+"|\'[^\'\n]*\'|#.*')
# The parser takes memory as the square of a key's parts, and fails on a very long integer.
_EXCESSIVE = re.compile(r"(?:\.[^.,=\n]*+){16}|\w{200}")


def read_toml(path: str | Path) -> dict[str, Any]:
    text = decode(read_bytes(path, _MAX_BYTES), path)
    with located(path):
        return _parse(text)


def _parse(text: str) -> dict[str, Any]:
    bare = _TEXT.sub(lambda found: "t" + "\n" * found[0].count("\n"), text)
    if found := _EXCESSIVE.search(bare):
        raise InputError(
            Message(
                "line {line} has a key of more than 16 parts, or a key or number of more than 200 "
                "characters. Shorten it.",
                line=bare.count("\n", 0, found.start()) + 1,
            )
        )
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


def check_version(version: object, latest: int) -> None:
    if isinstance(version, int) and version > latest:
        raise InputError(
            Message(
                "format_version {version} needs a newer geoseis. Upgrade geoseis to read it.",
                version=version,
            )
        )
    if str(version) != str(latest):
        raise InputError(Message("The file must start with format_version = 1. Add that line."))


def refuse_unknown(
    section: dict[str, Any], known: Collection[str], names: Mapping[str, str] = {}
) -> None:
    for key in section:
        if key not in known:
            meant = names.get(plain(key), key.lower())
            raise InputError(
                Message(
                    "{key} is not a key of this section. {suggestion}Its keys are: {keys}.",
                    key=quoted(key),
                    suggestion=suggestion(meant, known),
                    keys=listed(known),
                )
            )


def text_of(section: dict[str, Any], key: str) -> str:
    text = section.get(key, "")
    if not isinstance(text, str):
        raise InputError(Message("{key} must be text. Put it in quotes.", key=key))
    return text.strip()


def sections(content: dict[str, Any], key: str, many: bool) -> list[dict[str, Any]]:
    found = content.get(key, [] if many else {})
    tables = found if many and isinstance(found, list) else [found]
    if not all(isinstance(section, dict) for section in tables):
        heading = f"[[{key}]]" if many else f"[{key}]"
        raise InputError(
            Message("{key} is a section. Start it with {heading}.", key=key, heading=heading)
        )
    return tables
