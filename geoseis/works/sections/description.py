"""A slope's section as it was computed, so that a reviewer needs no file to compute it again."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...engine import Note
from ...i18n import Message, _, general
from ...mechanics.slope.lines import Line, thinned
from ...mechanics.slope.section import Section
from ...ntc.base import Floats
from ...writing.chapter.draft import Draft
from ...writing.document import Header, Table, UserText, text_headers
from ...writing.figures import NO_VALUE

_LOAD_KINDS = {
    "G1": Message("permanent (G1)"),
    "G2": Message("permanent, non-structural (G2)"),
    "Q": Message("variable (Q)"),
}
_MOST_POINTS = 200  # of a line: half a page
_POINTS_IN_A_ROW = 20  # a row never runs over the end of a page
_TOLERANCES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5)  # m
_LINE_DECIMALS, _SURFACE_DECIMALS = 3, 5  # a surface that grazes a seam needs them all

_Row = tuple[str, str]


def write_description(draft: Draft, section: Section, name: str) -> None:
    geometry = Table(_("Geometry and water"), _geometry_headers(), list(_geometry(section)))
    loads = [_loads(section)] if section.loads else []
    tables = [table.of(name) for table in (_soils(section), geometry, *loads)]
    if where := draft.in_earlier_tables(tables):
        draft.say(_("The section is that described {where}.", where=where))
        return
    draft.say(
        _(
            "The section is described {where}. A layer runs from its top down to the next, and "
            "never rises above the ground or the tops before it; γ_sat holds below the water "
            "table.",
            where=draft.in_next_tables(len(tables)),
        ),
        any(layer.outline is not None for layer in section.layers)
        and _("An outline replaces what it overlaps, earlier outlines too, up to the ground."),
        any(layer.su_gradient for layer in section.layers)
        and _("c_u is that at a layer's top, and grows by Δc_u for each metre below it."),
        any(load.kind == "Q" for load in section.loads)
        and _("A variable load counts only where it does harm, and in an earthquake for ψ_2·q."),
    )
    draft.add(*tables)


def restated(note: Note) -> Note:
    """With none of the keys of the section's file, which mean nothing to the reader."""
    if note.code == "line-thinned":
        text = Message(
            "A surveyed line of {count} points is thinned to {kept}: none is further than "
            "{tolerance} cm from the line used.",
            **{name: value for name, value in note.text.values.items() if name != "key"},
        )
    elif note.code == "line-continued":
        text = Message(
            "A line that is shorter than the section is continued level; the water table, along "
            "the ground where that is lower."
        )
    else:
        return note
    return note._replace(text=text)


def geometry_of(circle: Sequence[float] | None, points: Floats) -> Table:
    rows = _surface(_("Slip surface"), circle, points)
    return Table(_("Critical surface in the earthquake"), _geometry_headers(), rows)


def _geometry_headers() -> list[Header]:
    return text_headers(_("Element"), _("Description, with points as (x; elevation) in m"))


def _soils(section: Section) -> Table:
    headers = [Header(_("Layer")), *text_headers(_("Soil"))]
    headers += [Header("γ", "kN/m³"), Header("γ_sat", "kN/m³"), Header("c'", "kPa")]
    headers += [Header("φ'", "°"), Header("c_u", "kPa"), Header("Δc_u", "kPa/m"), Header("r_u")]
    rows = []
    for number, layer in enumerate(section.layers, 1):
        drained = (None, None) if layer.is_undrained else (layer.cohesion, layer.phi)
        undrained = (layer.cohesion if layer.is_undrained else layer.su, layer.su_gradient or None)
        figures = map(_figure, (layer.gamma, layer.gamma_sat, *drained, *undrained, layer.ru))
        rows.append([str(number), UserText(layer.name or NO_VALUE), *figures])
    return Table(_("Soils"), headers, rows).without_columns_of(NO_VALUE)


def _loads(section: Section) -> Table:
    headers = [*text_headers(_("Kind of load")), Header(_("From"), "m"), Header(_("To"), "m")]
    headers += [Header(_("q at the start"), "kPa"), Header(_("q at the end"), "kPa"), Header("ψ_2")]
    rows = [
        [
            str(_LOAD_KINDS[load.kind]),
            *map(_figure, (load.start, load.end, *load.q, load.psi2 if load.kind == "Q" else None)),
        ]
        for load in section.loads
    ]
    return Table(_("Loads on the ground"), headers, rows).without_columns_of(NO_VALUE)


def _figure(value: float | None) -> str:
    return NO_VALUE if value is None else general(value)


def _geometry(section: Section) -> Iterator[_Row]:
    yield from _line(_("Ground surface"), section.ground)
    for number, layer in enumerate(section.layers, 1):
        if layer.outline is not None:
            name = _("Outline of layer {number}", number=number)
            yield from _line(name, np.vstack([layer.outline, layer.outline[:1]]))
        if layer.top is None:
            continue
        name = _("Top of layer {number}", number=number)
        gap = section.ground - layer.top if layer.top.shape == section.ground.shape else None
        if gap is not None and np.allclose(gap, [0, gap[0, 1]], rtol=0) and gap[0, 1] > 0:
            yield name, _("{depth} m below the ground", depth=round(float(gap[0, 1]), 6))
        else:
            yield from _line(name, layer.top)
    yield _("Base of the model"), _("at the elevation of {level} m", level=section.base)
    if section.water is None:
        yield _("Water table"), _("no water table")
    else:
        yield from _line(_("Water table"), section.water)
    if section.water is not None or section.crack_water:
        yield _("Unit weight of water"), f"γ_w = {general(section.gamma_water)} kN/m³"
    if section.crack_depth:
        sizes = {"depth": section.crack_depth, "water": section.crack_water}
        yield _("Tension crack"), _("{depth} m deep, with {water} m of water", **sizes)
    if section.has_surface:
        yield from _surface(_("Given slip surface"), section.circle, section.points)


def _surface(name: str, circle: Sequence[float] | None, points: Floats | None) -> list[_Row]:
    if circle is None:
        assert points is not None
        return list(_line(name, points, _SURFACE_DECIMALS))
    centre, radius = _point(circle[:2], _SURFACE_DECIMALS), round(circle[2], _SURFACE_DECIMALS)
    return [
        (name, _("circle of centre {centre} and radius {radius} m", centre=centre, radius=radius))
    ]


def _line(name: str, points: Floats, decimals: int = _LINE_DECIMALS) -> Iterator[_Row]:
    if len(points) > _MOST_POINTS:
        text, points = _abridged(points)
        yield name, text
        name = ""
    for start in range(0, len(points), _POINTS_IN_A_ROW):
        listed = points[start : start + _POINTS_IN_A_ROW].tolist()
        yield "" if start else name, " ".join(_point(point, decimals) for point in listed)


def _abridged(points: Floats) -> tuple[str, Floats]:
    for tolerance in _TOLERANCES:
        if kept := thinned(Line(*points.T), tolerance, _MOST_POINTS):
            text = _(
                "{count} points, none further than {tolerance} cm from the line through these:",
                count=len(points),
                tolerance=round(100 * tolerance),
            )
            return text, np.column_stack(kept)
    return _("{count} points, too many to list: see the survey", count=len(points)), points[:0]


def _point(point: Sequence[float], decimals: int) -> str:
    return "({}; {})".format(*(general(round(value, decimals), 13) for value in point))
