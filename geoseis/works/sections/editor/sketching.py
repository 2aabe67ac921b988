"""The section that the fields hold so far. The file's own reader judges it."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ....engine import progress
from ....engine.editor import At, Filled, Sketch
from ....errors import InputError
from ....i18n import _
from ....mechanics.slope.model import Model
from ....mechanics.slope.section import Section
from ....tabular.meaning import FileNote
from ..reading.content import Content, file_text
from ..reading.file import section_of
from ..reading.lines import assumed_base
from .fields import Fields
from .parts import SOIL_FIGURES
from .wording import FIRST_SOIL, bare, reworded, sentences

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_NO_ROW = -1
_LINES = {"top", "depth"}
_FIGURE_OF = {"": "water", "depth": "depth", "circle": "radius"}  # that a way is refused at


def sketch(filled: Filled) -> Sketch:
    fields = Fields(filled)
    content = {key: value for key, value in fields.content.items() if value not in ([], {})}
    read = _what_stands(fields) if fields.ground is not None else None
    if read is None:
        return Sketch(None, fields.refusals, fields.remarks, [], None)
    section, notes = read
    is_unfinished = (row in fields.unfinished or row == _NO_ROW for row in fields.rows["layers"])
    unfinished = [at for at, is_so in enumerate(is_unfinished) if is_so]
    return Sketch(
        None if fields.refusals else file_text(content).encode(errors="replace"),
        fields.refusals,
        fields.remarks,
        list(dict.fromkeys(sentences(note.text, note.hint) for note in notes)),
        partial(_svg, section, unfinished),
    )


def _stand_in(layer: Content, row: int) -> Content:
    """Only to be drawn: its figures are neither shown nor saved, and tell it from other soils."""
    figures = {blank.key for blank in SOIL_FIGURES}
    return {k: v for k, v in layer.items() if k not in figures} | {"gamma": 6 + row / 99, "su": 1}


def _what_stands(fields: Fields) -> tuple[Section, list[FileNote]] | None:
    """Whatever the reader refuses is set aside, and the rest is read again."""
    pairs = zip(fields.content["layers"], fields.rows["layers"], strict=True)
    layers = [_stand_in(layer, row) if row in fields.unfinished else layer for layer, row in pairs]
    content = fields.content | {"layers": layers, "loads": list(fields.content["loads"])}
    while True:
        try:
            return section_of(content, "")
        except InputError as error:
            if not _set_aside(error, content, fields):
                return None


def _set_aside(error: InputError, content: Content, fields: Fields) -> bool:
    """Whether anything is left to draw."""
    refuse = partial(fields.refuse, message=error.message)
    cause = bare(error.message)
    match error.keys:
        case ("layers", int(at), *_rest):
            row, layer = fields.rows["layers"][at], content["layers"][at]
            is_misplaced = reworded(cause).template == FIRST_SOIL.template
            refuse(At("layers", row, "way" if is_misplaced else "points"))
            if is_misplaced and layer.keys() & _LINES:  # drawn as the first, to spare the next
                content["layers"][at] = {k: v for k, v in layer.items() if k not in _LINES}
            else:
                del content["layers"][at], fields.rows["layers"][at]
        case ("layers",):
            if len(content["layers"]) == fields.soils:  # or else the refusal of one says it all
                refuse(At("layers"))
            content["layers"].insert(0, _stand_in({}, _NO_ROW))
            fields.rows["layers"].insert(0, _NO_ROW)
        case ("loads", int(at), *_rest):
            refuse(At("loads", fields.rows["loads"][at], "from" if cause.values else "psi2"))
            del content["loads"][at], fields.rows["loads"][at]
        case ("base",) if content["base"] != assumed_base(np.array(content["ground"]), []):
            refuse(At("ground", 0, "base"))
            content["base"] = assumed_base(np.array(content["ground"]), [])
        case ("water" | "crack" | "surface" as part, *_rest):
            way = "" if part == "crack" else fields.text(At(part, 0, "way"))
            refuse(At(part, 0, _FIGURE_OF.get(way, "points")))
            del content[part]
        case _:
            refuse(At("ground", 0, "points"))
            return False
    return True


def _svg(section: Section, unfinished: list[int]) -> bytes:
    from ....writing.plots import image

    return image(partial(_figure, section, unfinished), "svg")


def _figure(section: Section, unfinished: list[int]) -> "Figure":
    from ....writing.plots.canvas import RED
    from ..drawing.plot import drawing
    from ..drawing.soils import Soil

    progress.may_stop()  # it may have waited for the drawings of earlier keys
    figure = drawing(Model(section), [])
    soils = (Soil(at + 1, section.layers[at], []) for at in unfinished)
    waiting = {soil.legend: _("{soil}: to be completed", soil=soil.numbered) for soil in soils}
    for text in (text for legend in figure.legends for text in legend.get_texts()):
        text.set_text(waiting.get(text.get_text(), text.get_text()))
    given = section.points
    if section.circle is not None:
        (x, y, radius), turn = section.circle, np.linspace(np.pi, 2 * np.pi, 361)
        given = np.column_stack([x + radius * np.cos(turn), y + radius * np.sin(turn)])
    if given is not None:
        across, up = given.T
        buried = np.where(up <= np.interp(across, *section.ground.T), up, np.nan)
        figure.axes[0].plot(across, up, color=RED, linewidth=0.5, linestyle=":", zorder=5)
        figure.axes[0].plot(across, up if section.circle is None else buried, color=RED, zorder=5)
    return figure
