"""The claims in a text report of GeoStru PS, whose a_max is in m/s²."""

import re
from collections.abc import Mapping
from typing import Any

from ..engine import Note
from ..errors import InputError, located, placed, quoted
from ..i18n import Message
from ..ntc.tables import LIMIT_STATES
from ..tabular.names import plain
from ..tabular.values import parse_flag
from ..works import WORK
from .claims import Claim, Printed, printed_figure

_OPTIONS = {
    "latitudine": "lat",
    "longitudine": "lon",
    "classe": "use_class",
    "vitanominale": "life",
    "categoriasottosuolo": "soil",
    "categoriatopografica": "topo",
    "murorigido": "restrained",
    "tipodielaborazione": "kind",
}
_FIGURES = {"fo": "f0", "tc": "tc_star", "amax": "amax_ms2"} | {
    key: key for key in ("tr", "ag", "f0", "ss", "cc", "st", "kh", "kv", "beta")
}
_WORKS = {
    "fronti": "cut",
    "rilevat": "cut",
    "pendi": "slope",
    "sostegno": "wall",
    "muri": "wall",
}
_LIMIT_STATE = re.compile(rf"(?:.*\()?({'|'.join(LIMIT_STATES)})\)?")
_UNIT = re.compile(r"\s*(\[.*\]|anni)$")


def is_geostru_report(text: str) -> bool:
    start = plain(text[:4000])
    return "parametrisismici" in start and "sitoinesame" in start


def claims_from_report(
    text: str, name: object, defaults: Mapping[str, Any]
) -> tuple[list[Claim], list[Note]]:
    options, figures = _scan(text, name)
    kind, notes = options.pop("kind", ""), []
    work = next((work for word, work in _WORKS.items() if word in plain(kind)), None)
    if work is None and "work" in defaults:
        work = WORK.word(defaults["work"], "--work")
    if work is None:
        text_of_note = Message(
            "For {kind}, only the site's figures are checked.", kind=quoted(kind)
        )
        notes.append(Note("work-not-checked", text_of_note))
        for printed in figures.values():
            for key in ("kh", "kv", "beta"):
                printed.pop(key, None)
    if edition := re.search(r"20[01]8", kind):
        options["code"] = edition[0]
    elif "code" not in defaults:
        assumed = Message("The report names no edition: NTC 2018 is taken.")
        notes.append(Note("edition-assumed", assumed, Message("Give --code for another.")))
    if parse_flag(options.pop("restrained", "0"), "Muro rigido") and work == "wall":
        options["restrained"] = True
    inherited = {key: value for key, value in defaults.items() if key != "work"}
    claims = [
        Claim(
            min(figure.line for figure in printed.values()),
            work or "site",
            options | {"limit_state": state},
            printed,
            inherited,
        )
        for state, printed in figures.items()
        if printed
    ]
    return claims, notes


def _scan(text: str, name: object) -> tuple[dict[str, Any], dict[str, dict[str, Printed]]]:
    options: dict[str, Any] = {}
    figures: dict[str, dict[str, Printed]] = {}
    state, datum = None, "ed50"
    for number, line in enumerate(text.split("\n"), 1):
        label, _colon, value = (part.strip() for part in line.partition(":"))
        key, value = plain(label), _UNIT.sub("", value)
        place = Message("{file}, line {line}", file=name, line=number)
        if heading := _LIMIT_STATE.fullmatch(label):
            state = heading[1]
        elif key == "coordinatewgs84":
            datum = "wgs84"  # as the user typed them: these replace the converted ones
        elif key in _OPTIONS and value:
            if key == "tipodielaborazione" and "kind" in options:
                cause = Message("A second report starts here. Check one report at a time.")
                raise InputError(placed(place, cause))
            options[_OPTIONS[key]] = value
            if key == "latitudine":
                options["crs"] = datum
        elif key in _FIGURES and state:
            with located(place):
                figure = printed_figure(_FIGURES[key], value, number)
            if figure:
                figures.setdefault(state, {})[_FIGURES[key]] = figure
    return options, figures
