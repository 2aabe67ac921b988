"""The widths of a table's columns, in points, such that no figure breaks in any usual font.

The font is the letterhead's, or that of the document which the chapter is pasted into. So texts
are measured in the widest there is, Verdana, by way of the DejaVu Sans that matplotlib carries.
"""

import re
from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
from matplotlib import font_manager

from ...ntc.base import Floats
from ..document import Facts, Table, UserText, text_headers
from .spacing import bound_runs

SIZE, SMALL_SIZE = 8.5, 7.5
PADDING = 3.0  # on each side of a cell
_BORDER = 1.0
_VERDANA = 1.05  # its letters and digits, over DejaVu's
_AS_WIDE_AS_A_DIGIT = "/-()[]Ij"  # nearly, in Verdana
_RAISED = 0.7  # the size of a subscript or an exponent
_LONGEST_NAME = 12.0  # em; a user's longer word, such as a file's name, may be cut


class Part(NamedTuple):
    """A table, or those of its columns that fit the page together."""

    table: Table
    widths: list[float]
    size: float


def parts_of(table: Table, room: float) -> list[Part]:
    """Whole if it fits, in smaller type if need be; else split, each part with its anchors."""
    needs = _needs(table)
    anchors = {*range(table.anchors), *table.also_repeated}
    others = [at for at in range(len(table.headers)) if at not in anchors]
    for count, size in product(range(1, max(len(others), 1) + 1), (SIZE, SMALL_SIZE)):
        groups = [sorted([*anchors, *group.tolist()]) for group in np.array_split(others, count)]
        if all(_points(needs, size)[0, group].sum() <= room for group in groups):
            break
    return [_part(table, group, needs, size, room) for group in groups]


def facts_part(facts: Facts, room: float) -> Part:
    (part,) = parts_of(Table("", text_headers("", ""), facts.pairs), room)
    return part


def _part(table: Table, columns: list[int], needs: Floats, size: float, room: float) -> Part:
    rows = [[row[at] for at in columns] for row in table.rows]
    chosen = table._replace(headers=[table.headers[at] for at in columns], rows=rows)
    return Part(chosen, _shared(_points(needs, size)[:, columns], room).tolist(), size)


def _points(needs: Floats, size: float) -> Floats:
    return needs * size + 2 * PADDING + _BORDER


def _shared(needs: Floats, room: float) -> Floats:
    """The first need is met even if the table then runs into the margins."""
    widths: Floats = needs[0]
    for wanted in needs[1:]:
        lack, spare = wanted - widths, max(room - widths.sum(), 0)
        if lack.sum() > spare:
            # Short texts get their line first, and long ones share the rest.
            shares = np.cumsum(np.sort(lack)) + np.sort(lack) * np.arange(len(lack))[::-1]
            level = np.interp(spare, [0, *shares], [0, *np.sort(lack)])
            return np.asarray(widths + np.minimum(lack, level))
        widths = wanted
    return np.asarray(widths + (room - widths.sum()) / len(widths))


def _needs(table: Table) -> Floats:
    """(4, columns) in em: to break no figure; no word; no cell's line; nor the title's."""
    needs = np.zeros((4, len(table.headers)))
    for at, header in enumerate(table.headers):
        word, line = _extent(header.text(), True)
        cells = [(word, word, word, line)]
        for position, row in enumerate(table.rows):
            word, line = _extent(row[at], position in table.strong)
            word = line if header.numeric else word
            is_users = isinstance(row[at], UserText) or "\ue000" in row[at]
            cells.append((min(word, _LONGEST_NAME) if is_users else word, word, line, line))
        needs[:, at] = np.max(cells, axis=0)
    return needs


def _extent(text: str, is_bold: bool) -> tuple[float, float]:
    """Of the longest word, and of the whole."""
    words = list(_words(text, is_bold))
    return max(words), sum(words) + _width(" ", is_bold) * (len(words) - 1)


def _words(text: str, is_bold: bool) -> Iterator[float]:
    """The width of each piece between the spaces at which a line may end."""
    width = 0.0
    for run in bound_runs(text):
        for at, word in enumerate(re.split("[ \t\n]", run.text)):
            if at:
                yield width
                width = 0.0
            scale = _RAISED if run.position in ("sub", "sup") else 1
            width += scale * sum(_width(letter, is_bold) for letter in word)
    yield width


@cache
def _width(letter: str, is_bold: bool) -> float:
    face = font_manager.FontProperties(family="DejaVu Sans", weight="bold" if is_bold else "normal")
    font = font_manager.get_font(font_manager.findfont(face))
    code = ord("0" if letter in _AS_WIDE_AS_A_DIGIT else letter)
    if not font.get_char_index(code):
        return 1.0
    font.set_size(100, 72)
    return _VERDANA * font.load_char(code).linearHoriAdvance / 2**16 / 100
