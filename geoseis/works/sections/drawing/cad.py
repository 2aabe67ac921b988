"""A section as a DXF: in its own coordinates, in metres, with a layer for each of its lines."""

import io
import re
from typing import Any

import numpy as np

from ....engine import Row
from ....i18n import _, fixed, general
from ....mechanics.slope.lines import Line, corners_of
from ....mechanics.slope.model import Model
from ....mechanics.slope.section import Layer, Section
from ....ntc.base import Floats
from ..cad_library import load_ezdxf
from ..options import METHODS, STRENGTHS
from ..section import SectionResult

_RED, _GREEN, _BLUE, _MAGENTA, _PLAIN, _GREY, _ORANGE, _BROWN = 1, 3, 5, 6, 7, 8, 30, 34
_TEXT_HEIGHT = 1 / 110  # of the section's size
_CASES = {"static": _PLAIN, "critical": _GREEN, "design": _MAGENTA, "seismic": _RED}


def section_dxf(result: SectionResult) -> bytes:
    section = result.surfaces.section
    # No two soils are alike here, so that the model keeps every top.
    strata = [s._replace(gamma=at) for at, s in enumerate(section.layers) if s.outline is None]
    model = Model(section._replace(layers=strata))
    sheet = _Sheet(section)
    sheet.line("GROUND", _PLAIN, section.ground)
    sheet.line("BASE", _GREY, np.column_stack([section.ground[[0, -1], 0], [section.base] * 2]))
    if model.water is not None:
        sheet.line("WATER", _BLUE, _corners(model, model.water))
    tops = iter(model.tops[1:])
    for number, layer in enumerate(section.layers, 1):
        name = f"{number}_{_legal(layer.name)}".rstrip("_")
        if layer.outline is not None:
            sheet.line(f"OUTLINE_{name}", _ORANGE, layer.outline, is_closed=True)
        elif layer.top is not None:
            sheet.line(f"TOP_{name}", _BROWN, _corners(model, next(tops)))
        sheet.legend(f"{number}. {layer.name or _('Layer')}: {_figures(layer)}", _PLAIN)
    _number_soils(sheet, section)
    _draw_loads(sheet, section)
    for row in result.described:
        if row["case"] != "seismic" or row["kh"] or row["kv"]:  # else it is the static one again
            _draw_surface(sheet, section, row)
    _draw_axes(sheet, section)
    return sheet.content()


class _Sheet:
    def __init__(self, section: Section) -> None:
        load_ezdxf()
        from ezdxf.filemanagement import new

        self.document: Any = new("R2010", units=6)  # metres; its texts are UTF-8
        self.document.styles.get("Standard").dxf.font = "arial.ttf"  # the default has no Greek
        self.space = self.document.modelspace()
        self._corner = np.array([section.ground[0, 0], section.base])
        self._size = section.ground.max(axis=0) - self._corner
        self.height = float(f"{self._size.max() * _TEXT_HEIGHT:.2g}")
        self._legends = 0

    def on(self, layer: str, colour: int) -> dict[str, str]:
        if layer not in self.document.layers:
            self.document.layers.add(layer, color=colour)
        return {"layer": layer}

    def line(self, layer: str, colour: int, points: Any, is_closed: bool = False) -> None:
        self.space.add_lwpolyline(
            np.asarray(points).tolist(), "xy", close=is_closed, dxfattribs=self.on(layer, colour)
        )

    def text(self, text: str, place: Any, align: str, colour: int = _PLAIN) -> None:
        from ezdxf.enums import TextEntityAlignment

        settings = self.on("TEXTS", _PLAIN) | ({} if colour == _PLAIN else {"color": colour})
        entity = self.space.add_text(_literal(text), height=self.height, dxfattribs=settings)
        entity.set_placement(tuple(map(float, place)), align=TextEntityAlignment[align])

    def legend(self, text: str, colour: int) -> None:
        self._legends += 1
        self.text(text, self._corner - [0, (4 + 2 * self._legends) * self.height], "LEFT", colour)

    def content(self) -> bytes:
        below = (6 + 2 * self._legends) * self.height
        middle = self._corner + (self._size - [0, below]) / 2
        view = 1.2 * max(self._size[1] + below, self._size[0] / 1.5)
        self.document.set_modelspace_vport(float(view), middle.tolist())
        low, high = self._corner - [8 * self.height, below], self._corner + self._size
        self.space.reset_extents((*low.tolist(), 0), (*(high + 4 * self.height).tolist(), 0))
        stream = io.StringIO(newline="\r\n")
        self.document.write(stream)
        return stream.getvalue().encode(errors="replace")


def _legal(name: str) -> str:
    return re.sub(r"[^\w-]+", " ", name)[:60].strip()


def _literal(text: str) -> str:
    """In CAD, %%d is a degree, %< a field, ^J a line's end and \\U+ a letter."""
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    text = re.sub(r"\\(?=[UuMm]\+)", r"\\U+005C", text).replace("^", "^ ")
    return re.sub(r"%+(?=<)|%{2,}", lambda found: "%%%" * len(found[0]), text)[:250]


def _corners(model: Model, level: Floats) -> Floats:
    return model.actual(np.column_stack(corners_of(Line(model.x, level))))


def _figures(layer: Layer) -> str:
    parts = [f"γ = {general(layer.gamma)} kN/m³"]
    parts += [f"γsat = {general(layer.gamma_sat)} kN/m³"] * (layer.gamma_sat != layer.gamma)
    if not layer.is_undrained:
        parts += [f"φ' = {general(layer.phi)}°", f"c' = {general(layer.cohesion)} kPa"]
    if (undrained := layer.undrained()).is_undrained:
        growth = f" + {general(layer.su_gradient)} kPa/m" * bool(layer.su_gradient)
        parts.append(f"cu = {general(undrained.cohesion)} kPa{growth}")
    return "; ".join(parts + ([f"ru = {general(layer.ru)}"] if layer.ru else []))


def _number_soils(sheet: _Sheet, section: Section) -> None:
    """Each where it is thickest, away from the section's ends."""
    numbered = [layer._replace(gamma=at) for at, layer in enumerate(section.layers, 1)]
    model = Model(section._replace(layers=numbered))
    x = np.linspace(0, model.width, 403)[1:-1]
    levels = np.array([*(np.interp(x, model.x, top).clip(min=0) for top in model.tops), 0 * x])
    merit = -np.diff(levels, axis=0) * (x * (model.width - x))
    for number in range(1, len(numbered) + 1):
        own = merit * np.array([[layer.gamma == number] for layer in model.layers])
        band, at = np.unravel_index(own.argmax(), own.shape)
        if own[band, at] > 0:
            (place,) = model.actual(np.array([[x[at], levels[band : band + 2, at].mean()]]))
            sheet.text(str(number), place, "MIDDLE_CENTER")


def _draw_loads(sheet: _Sheet, section: Section) -> None:
    greatest = max((max(load.q) for load in section.loads), default=0) or 1
    for load in section.loads:
        x = section.ground[:, 0]
        ends = np.interp([load.start + 1e-9, load.end - 1e-9], *section.ground.T)
        within = section.ground[(x > load.start) & (x < load.end)]
        foot = np.vstack([[load.start, ends[0]], within, [load.end, ends[1]]])
        rise = np.interp(foot[:, 0], [load.start, load.end], load.q) / greatest * 2 * sheet.height
        crown = foot + rise[:, None] * [0, 1]
        sheet.line("LOADS", _MAGENTA, np.vstack([foot, crown[::-1]]), is_closed=True)
        text = "–".join(map(general, dict.fromkeys(load.q))) + f" kPa ({load.kind})"
        place = ((load.start + load.end) / 2, crown[:, 1].max() + sheet.height / 2)
        sheet.text(text, place, "CENTER", _MAGENTA)


def _draw_surface(sheet: _Sheet, section: Section, row: Row) -> None:
    sign = "" if not row["kv"] else "KV_PLUS" if row["kv"] > 0 else "KV_MINUS"
    parts = ("SURFACE", row["case"].upper().replace("-", "_"), row["limit_state"], sign)
    name, colour = "_".join(filter(None, parts)), _CASES.get(row["case"], _ORANGE)
    while name in sheet.document.layers:
        name += "_2"
    points = np.array(row["points"])
    if row["circle"]:
        *centre, radius = row["circle"]
        start, end = np.degrees(np.arctan2(*(points[[0, -1]] - centre).T[::-1])) % 360
        sheet.space.add_arc(centre, radius, start, end, dxfattribs=sheet.on(name, colour))
    else:
        sheet.line(name, colour, points)
    for x, y in points[[0, -1]] if section.crack_depth else ():
        if (ground := np.interp([x - 1e-3, x + 1e-3], *section.ground.T).min()) > y + 0.02:
            sheet.line("CRACK", _RED, [[x, y], [x, ground]])
    figures = [f"FS = {fixed(row['fs'], 3)}", f"kh = {fixed(row['kh'], 4)}"]
    figures += [f"kv = {fixed(row['kv'], 4)}", str(METHODS[row["method"]])]
    figures += [str(STRENGTHS[row["strength"]])] if row["strength"] else []
    sheet.legend(f"{name}: {'; '.join(figures)}", colour)


def _draw_axes(sheet: _Sheet, section: Section) -> None:
    (left, _y), (right, high), tick = section.ground[0], section.ground.max(axis=0), sheet.height
    least = 12 * tick
    step = next(s for s in np.array([1, 2, 5, 10]) * 10 ** np.floor(np.log10(least)) if s >= least)
    sheet.line("AXES", _GREY, [[left, section.base], [left, high]])
    for x in np.arange(np.ceil(left / step), right // step + 1) * step:
        sheet.line("AXES", _GREY, [[x, section.base], [x, section.base - tick]])
        sheet.text(general(x), (x, section.base - 1.5 * tick), "TOP_CENTER")
    for y in np.arange(np.ceil(section.base / step * 2), 2 * high // step + 1) * step / 2:
        sheet.line("AXES", _GREY, [[left - tick, y], [left, y]])
        sheet.text(general(y), (left - 1.5 * tick, y), "MIDDLE_RIGHT")
