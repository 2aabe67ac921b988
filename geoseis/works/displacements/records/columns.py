"""Which columns of an accelerogram's table are its times and its horizontal accelerations."""

import re
from itertools import pairwise
from typing import NamedTuple

from ....errors import InputError, quoted
from ....i18n import Message, listed
from ....tabular.delimited import cut_at_spaces
from ....tabular.meaning import Column, Field, Reader, Told
from ....tabular.units import factor, split_unit, unit_named, worth
from .header import (
    ACCELERATION_BASES,
    is_horizontal,
    is_vertical,
    not_acceleration,
    refuse_other_quantity,
    vertical,
)

_FIELDS = {
    "time": Field(
        ("t", "tempo", "tempi"), near=r"^(?!.*acc).*\b(?:time|temp[oi]|t)\d*\b", unit="s", many=True
    ),
    "number": Field(("n", "nr", "no", "i", "id", "index", "indice", "sample", "campione", "step")),
    "period": Field(("periodo", "f", "freq", "frequency", "frequenza"), near=r"\b(?:period|freq)"),
    "other": Field(
        ("v", "d", "u", "sa", "se", "sd", "sv", "psa"),
        near=r"^(?!.*acc).*\b(?:vel|dis|spo|spe[ct]t|se\b|sa\b|psa|arias|stress|strain)",
        many=True,
    ),
    "acceleration": Field(("a", "ag"), near=r"acc|^a[xyzhv]?\b", unit="g", many=True),
}


class Motion(NamedTuple):
    position: int
    title: str
    unit: str | None
    says_horizontal: bool


class Layout(NamedTuple):
    times: list[Column]
    motions: list[Motion]
    left_out: list[str]  # the titles of vertical components


def titles_in(line: str, width: int, may_be_words: bool) -> list[str] | None:
    """The line as a title for each of `width` columns, if it can be cut so.

    Above a motion written along the rows, a sentence may have as many words by chance.
    """
    line = line.strip().lstrip("#%! ").rstrip(",;\t ").replace('"', "")
    if re.search(r"[=:]|npts|^->", line, re.IGNORECASE) or not 0 < len(line) < 2000:
        return None
    cuts = [re.split(mark, line) for mark in (";", "\t+", " {2,}", ",")]
    by_words = cut_at_spaces(line)
    if width == 1:  # its title is a word or two, not a sentence about the record
        return [line] if len(by_words) < 3 and all(len(cut) == 1 for cut in cuts) else None
    cuts = [*cuts, by_words] if may_be_words else cuts[:2]
    return next(([title.strip() for title in cut] for cut in cuts if len(cut) == width), None)


def side_by_side(lines: list[str], first: int) -> list[str]:
    """The text of each table, where several stand in one, each from its own times or periods."""
    reader = Reader(_FIELDS, Told(offers=()), "")
    for at in range(first - 1, max(first - 3, -1), -1):  # a row of units may be in between
        mark = next((mark for mark in "\t;," if mark in lines[at]), "\t")
        titles = lines[at][:20_000].replace('"', "").split(mark)
        starts = [n for n, text in enumerate(titles) if reader.key_of(text) in ("time", "period")]
        spans = list(pairwise([*starts, len(titles)]))
        is_led = len(spans) > 1 and "acceleration" not in map(reader.key_of, titles[: starts[0]])
        if is_led and all(end > start + 1 for start, end in spans):
            rows = [line.split(mark) for line in lines[at:]]
            return [
                "\n".join([*lines[:at], *(mark.join(row[start:end]).strip(mark) for row in rows)])
                for start, end in spans
            ]
    return []


def layout_of(titles: list[str], is_acceleration: bool, is_timed: bool) -> Layout | None:
    """None if the titles are not known. `is_acceleration` is what the lines above them say."""
    bare = [Column(at, title, None, "") for at, title in enumerate(titles)]
    # "N" beside "E" is north, and "V" beside "H" is no velocity.
    axes = [c for c in bare[is_timed:] if _axis(c)]
    are_axes = sum(is_horizontal(word) for c in axes for word in _axis(c)) > 0 and len(axes) > 1
    plain = [column for column in bare if not (are_axes and column in axes)]
    samples = {column.position: [0.0] for column in bare}
    reader = Reader(_FIELDS, Told(offers=()), Message("the header"))
    settled = reader.settle(plain, samples)
    if is_timed and not any(column.key in ("time", "number", "period") for column in settled):
        if bare[0] not in settled or not (are_axes or any(column.key for column in settled)):
            return None  # a sentence, which happens to have as many words
        settled[0] = reader.measured(settled[0], "time")
    by_key = {key: [c for c in settled if c.key == key] for key in (*_FIELDS, None)}
    if by_key["period"]:
        raise not_acceleration(listed(titles))
    unknown = [*by_key[None], *(axes if are_axes else ())]
    stated = [column for column in unknown if _unit(column)[0] in ACCELERATION_BASES]
    found = [*by_key["acceleration"], *stated]
    if not found and by_key["other"]:
        raise not_acceleration(by_key["other"][0].title)
    if not found and not (by_key["time"] or by_key["number"] or are_axes):
        return None
    if not found and len(unknown) > 1 and not (is_acceleration or are_axes):
        raise InputError(
            Message(
                "None of its columns is known as the acceleration: {titles}. Name it acc.",
                titles=listed(map(quoted, titles)),
            )
        )
    found = sorted(found or unknown)
    upright = [column for column in found if any(map(is_vertical, _name_words(column)[-3:]))]
    if found and upright == found:
        raise vertical(found[0].title)
    times = sorted(by_key["time"], key=lambda column: column.rank)
    if times and times[0].unit and factor(times[0].unit, "s") is None:
        raise not_acceleration(listed(titles))
    motions = [_motion(column) for column in found if column not in upright]
    return Layout(times, motions, [column.title for column in upright])


def _name_words(column: Column) -> list[str]:
    name = split_unit(column.title, "g")[0]
    found = re.findall(
        r"U-D|[NSEW]-[NSEW]\b|[^\W_]+",
        name + " " + " ".join(re.findall(r"\((\w+)\)", column.title)),
    )
    return [
        re.sub(r"^(?i:acc|a)(?=[xyzvXYZV]$|[A-Z]{2}$)", "", word)
        for word in found
        if not unit_named(word)
    ]


def _axis(column: Column) -> list[str]:
    """Its one word, if that names a direction."""
    found = _name_words(column)
    is_axis = len(found) == 1 and not found[0].isdecimal()
    return [word for word in found if is_axis and (is_horizontal(word) or is_vertical(word))]


def _unit(column: Column) -> tuple[str, str]:
    """Its base, and the unit as stated."""
    stated = split_unit(column.title, "g")[1]
    is_axis = is_horizontal(stated) or is_vertical(stated)
    return worth(stated)[0], "" if is_axis else stated


def _motion(column: Column) -> Motion:
    refuse_other_quantity(column.title)
    base, stated = _unit(column)
    if stated and base not in ACCELERATION_BASES:
        raise not_acceleration(column.title)
    says_horizontal = any(is_horizontal(w) and not w.isdecimal() for w in _name_words(column))
    return Motion(column.position, column.title, unit_named(stated), says_horizontal)
