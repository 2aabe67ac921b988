"""A latitude and a longitude in one text, as a map copies them. A link is read, never opened."""

import re
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import unquote_plus

from ..errors import InputError, quoted
from ..i18n import Message
from ..tabular.numbers import NumberError, is_number, parse_angle

_LONGEST_LINK, _LONGEST_PAIR = 4000, 100
_LINK = re.compile(r"https?://|www\.|geo:|[\w.]+\.[a-z]{2,}/", re.IGNORECASE)
_DEGREES = r"(-?\d+\.\d+)"
# The marked point, where a link has one, is not the centre of the view.
_MARKS = (
    rf".*!3d{_DEGREES}!4d{_DEGREES}",
    rf"mlat={_DEGREES}.*mlon={_DEGREES}",
    rf"(?:[?&](?:q|query|destination|daddr|coordinate)=(?:loc:)?|^geo:){_DEGREES}\s*,\s*{_DEGREES}",
)
_NAMED_PLACE = re.compile(r"/(?:place|search)/([^/?]+)")
_CENTRES = (
    rf"(?:@|[?&](?:ll|center|cp)=){_DEGREES}[,~]{_DEGREES}",
    rf"#map=[\d.]+/{_DEGREES}/{_DEGREES}",
)
_SEPARATOR = re.compile(r"\s*[,;/]\s*|\s+|(?<=[NSEWO])(?=\d)")
_LABEL = re.compile(r"\b(?:LAT|LON|LNG)[A-Z]*\.?\s*[:=]?")


class Pair(NamedTuple):
    lat: float
    lon: float
    is_link: bool = False
    is_view_centre: bool = False


def parse_pair(text: str) -> Pair:
    text = text.strip()
    if _LINK.match(text):
        if pair := _from_link(unquote_plus(text[:_LONGEST_LINK])):
            return pair
        raise InputError(
            Message(
                "--coord {text} is a link with no coordinates in it, and links are never opened. "
                "Open it yourself, and copy the point's coordinates.",
                text=quoted(text),
            )
        )
    if pair := _from_text(text):
        return pair
    raise InputError(
        Message(
            "--coord {text} is not one latitude and one longitude. Write them in quotes, as "
            '"41.31956, 16.28376".',
            text=quoted(text),
        )
    )


def _from_link(link: str) -> Pair | None:
    for pattern in _MARKS:
        if found := re.search(pattern, link):
            return Pair(float(found[1]), float(found[2]), True)
    if (place := _NAMED_PLACE.search(link)) and (pair := _from_text(place[1])):
        return pair._replace(is_link=True)
    for pattern in _CENTRES:
        if found := re.search(pattern, link):
            return Pair(float(found[1]), float(found[2]), True, True)
    return None


def _from_text(text: str) -> Pair | None:
    """The only way to cut the text into two angles that are written alike."""
    text = text.upper().strip("()[] ")
    if len(text) > _LONGEST_PAIR or is_number(text):
        return None
    is_reversed = text.startswith(("LON", "LNG"))
    text = _LABEL.sub("", text).strip()
    readings = set()
    for cut in _SEPARATOR.finditer(text):
        halves = [text[: cut.start()], text[cut.end() :]][:: -1 if is_reversed else 1]
        if re.search("[EWO]", halves[0]) and re.search("[NS]", halves[1]):
            halves.reverse()
        if len({len(re.findall(r"[\d.,]*\d", half)) for half in halves}) == 1:
            with suppress(NumberError):
                readings.add(Pair(parse_angle(halves[0], "NS"), parse_angle(halves[1], "EWO")))
    return readings.pop() if len(readings) == 1 else None
