"""What the lines above an accelerogram's samples say of it, in any program's words."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ....errors import InputError, quoted
from ....i18n import Message
from ....tabular.names import words
from ....tabular.units import BRACKETS, unit_named, units_in, worth

ACCELERATION_BASES = ("g", "m/s²")
_FIGURE = r"(\d*[.,]?\d+(?:e[+-]?\d+)?)"
_UNIT_OR_BRACKET = r"[ _]*[(\[]?(?:in )?({})?\b[)\]]?"
_STEP_NAME = (
    r"sampl\w*[ _](?:interval|period|step|time)|time[ _]?(?:increment|step|interval)"
    r"|d\.?t|delta[ _]?t?|(?:passo|intervallo|periodo|tempo) di campionamento|passo(?: temporale)?"
)
_RATE_NAME = r"sampl\w*[ _](?:rate|freq\w*)|frequenza di campionamento"
_COUNT_NAME = (
    r"ndata|npts|n(?:umber|o\.?|um\w*\.?) (?:of|di) (?:data|samples|points|campioni|punti|dati)"
)
_TIME = _UNIT_OR_BRACKET.format("ms|msec|s|sec|secs|seconds|secondi")
_STEP = re.compile(rf"\b(?:{_STEP_NAME}){_TIME}\s*[:=;,\s]\s*{_FIGURE}\s*(ms)?", re.IGNORECASE)
_RATE = re.compile(
    rf"\b(?:{_RATE_NAME})[ _]*[(\[]?(?:hz|sps)?[)\]]?\s*[:=;,\s]\s*{_FIGURE}", re.IGNORECASE
)
_COUNT = re.compile(rf"\b(?:{_COUNT_NAME})(?: points)?\s*[:=;,\s]\s*(\d{{1,12}})\b", re.IGNORECASE)
_COUNT_AND_STEP = re.compile(rf"(\d{{1,12}})[\s,]+{_FIGURE}\s+npts[\s,]+dt", re.IGNORECASE)

_ABOUT_THE_DATA = re.compile(
    r"\b(?:data type|type of data|quantity|output|content|series|histor\w+|grandezza)\b"
    r"|\btipo(?: di)? dat[oi]\b|^(?:type|tipo|data|dati|title|titolo|descri\w+)$"
)
_ABOUT_THE_UNIT = re.compile(r"^(?:\w+ )?(?:units?|unita(?: di misura)?)$")
_ABOUT_THE_AXIS = re.compile(
    r"\b(?:stream|comp\w*|cmp|orient\w+|chan\w*|canale|dir\w*|ax[ie]s|asse)\b"
)
_ACCELERATION = re.compile(r"accel|\bacc\b", re.IGNORECASE)
_SPECTRUM = re.compile(r"spe[ct]tr|fourier|\bPS[AV]\b|transfer f|\barias\b|husid", re.IGNORECASE)
_OTHER_HISTORY = re.compile(r"veloc|displac|spostam|stress|strain|deformaz|tension", re.IGNORECASE)
_ONLY_MENTIONED = re.compile(
    r"compatib|match|target|scal(?:ed|at)|peak|picco|\bmax|mass?im|ini[tz]ial|\bond[ae]\b|wave"
    r"|\bvs ?30|filt|instrum|sensor",
    re.IGNORECASE,
)
_VERTICAL_CODE = re.compile(r"UP|DWN|DOWN|U-?D|V|Z|VER(?:T\w*)?|VRT|[A-Z]{2}Z", re.IGNORECASE)
_VERTICAL_WORD = re.compile(r"\b(?:UP|DWN|U-D|[BEHS][GHLN]Z|(?i:vertical[ei]?(?! array)))\b")
_HORIZONTAL = re.compile(
    r"[NS]-?[NS]|[EW]-?[EW]|EO|[NSEWXYLTH][12]?|[A-Z]{2}[EN123]|\d{1,3}|S?[NP]|F[NP]|[NS]\d\d[EW]"
    r"|(?:horiz|orizz|long|tra[ns]|nor|east|est)\w*",
    re.IGNORECASE,
)
_UNPROCESSED = re.compile(
    r"unprocessed|uncorrected|non corrett|^processing ?: ?none", re.IGNORECASE
)
_NOT_PHYSICAL = re.compile(r"\b(?:counts?|conteggi|m?volts?)\b", re.IGNORECASE)


class OtherMotionError(InputError):
    """A sound file, but not of a horizontal acceleration."""


class Header(NamedTuple):
    length: int | None = None  # in samples
    step: float | None = None
    units: Sequence[str] = ()  # of acceleration, each once
    says_acceleration: bool = False
    says_horizontal: bool = False
    is_unprocessed: bool = False


class _Line(NamedTuple):
    key: str  # in plain words; none for a line of free text
    value: str
    text: str


def _lines(texts: Sequence[str]) -> Iterator[_Line]:
    for text in (text[:300].strip(' \t#%!*/;,"') for text in texts):
        found = re.match(r"([^:=]{1,45})[:=](?!\d\d\b(?![.,]))(.*)", text)
        key, value = (" ".join(words(found[1])), found[2].strip()) if found else ("", text)
        # ESM's own fields for commands and citations may hold any word.
        if not re.match(r"user\d|original|data (?:cit|creat|lic)", key):
            yield _Line(key, value, text)


def read_header(texts: Sequence[str]) -> Header:
    """Refuses a header that shows anything but a horizontal acceleration against time."""
    lines = list(_lines(texts))
    about = [line for line in lines if not line.key or _ABOUT_THE_DATA.search(line.key)]
    for line in about:
        refuse_other_quantity(line.text)
    are_horizontal = [_is_horizontal(line, line in about) for line in lines]
    whole = "\n".join(line.text for line in lines)
    return Header(
        *_count_and_step(whole),
        units=_units(lines, about),
        says_acceleration=any(_ACCELERATION.search(line.text) for line in about),
        says_horizontal=any(are_horizontal),
        is_unprocessed=any(_UNPROCESSED.search(line.text) for line in lines),
    )


def not_acceleration(text: str) -> OtherMotionError:
    return OtherMotionError(
        Message(
            "This is {text}, not acceleration against time. Use the accelerogram.",
            text=quoted(text.strip()),
        )
    )


def vertical(text: str) -> OtherMotionError:
    return OtherMotionError(
        Message("{text} is a vertical component. Use a horizontal one.", text=quoted(text.strip()))
    )


def refuse_other_quantity(text: str) -> None:
    is_other = _OTHER_HISTORY.search(text) and not _ACCELERATION.search(text)
    if (is_other or _SPECTRUM.search(text)) and not _ONLY_MENTIONED.search(text):
        raise not_acceleration(text)


def is_vertical(word: str) -> bool:
    return bool(_VERTICAL_CODE.fullmatch(word))


def is_horizontal(word: str) -> bool:
    return bool(_HORIZONTAL.fullmatch(word))


def _is_horizontal(line: _Line, is_title: bool) -> bool:
    """PEER ends its title with the component, before any remark in brackets."""
    parts = re.findall(r"U-D|[NSEW]-[NSEW]\b|[^\W_]+", BRACKETS.sub(" ", line.value))
    is_axis = bool(_ABOUT_THE_AXIS.search(line.key))
    named = parts[:2] + parts[-1:] if is_axis else parts[-1:] if is_title else []
    after_word = re.findall(r"\b(?:comp(?:onente?|\.)?|chan(?:nel)?)\s+([^\W_]+)", line.value, re.I)
    before_word = re.findall(r"([^\W_]+)\s+comp(?:onent)?\b", line.value, re.IGNORECASE)
    codes = [*named, *after_word, *before_word]
    # In a title, only a short word in capitals is a code.
    short = [code for code in codes if is_axis or (len(code) < 5 and code.isupper())]
    if any(map(is_vertical, short)) or _VERTICAL_WORD.search(line.text.replace("_", " ")):
        raise vertical(line.value or line.text)
    return any(map(is_horizontal, codes)) and (
        is_axis or "," in line.text or "-" in line.text or bool(after_word + before_word)
    )


def _count_and_step(text: str) -> tuple[int | None, float | None]:
    def figure(digits: str) -> float:
        return float(digits.replace(",", "."))

    if both := _COUNT_AND_STEP.search(text):
        return int(both[1]), figure(both[2])
    count, step, rate = (pattern.search(text) for pattern in (_COUNT, _STEP, _RATE))
    seconds = 1 / figure(rate[1]) if rate and figure(rate[1]) else None
    if step:
        is_ms = (step[1] or step[3] or "").lower().startswith("ms")
        seconds = figure(step[2]) / (1000 if is_ms else 1)
    return int(count[1]) if count else None, seconds


def _units(lines: list[_Line], about: list[_Line]) -> list[str]:
    found: list[str] = []
    for line in lines:
        is_field = bool(_ABOUT_THE_UNIT.match(line.key) and line.value)
        if not (is_field or line in about) or (not is_field and _ONLY_MENTIONED.search(line.text)):
            continue
        stated = [unit_named(unit[0]) or "" for unit in units_in(line.text) if _is_stated(unit)]
        own = [unit for unit in stated if worth(unit)[0] in ACCELERATION_BASES]
        is_other = any(worth(unit)[0] == "m/s" for unit in stated) and not line.key
        is_time_only = is_field and re.match("time|tempo", line.key)
        if (
            not own
            and not is_time_only
            and (is_field or is_other or _NOT_PHYSICAL.search(line.text))
        ):
            raise not_acceleration(line.value)
        found += own
    return list(dict.fromkeys(found))


def _is_stated(unit: re.Match[str]) -> bool:
    """Not that of one figure, as in "0.25 g", and no initial, as in "G. Marconi"."""
    before = unit.string[: unit.start()].lower()
    if re.search(r"\d\s*$", before):
        return False
    return len(unit[0]) > 2 or bool(re.search(r"(?:\bin|\bof|[(\[:=_]|acc\w*\.?)\s*$", before))
