"""The slip surfaces of a section's drawing: where each runs, its style and its legend."""

from typing import Any, NamedTuple

import numpy as np

from ....engine import Row
from ....i18n import _, fixed
from ....mechanics.slope.model import Model
from ....mechanics.slope.surface import Outcome
from ....ntc.base import Floats
from ....writing.plots.canvas import typeset
from ..options import METHODS, STRENGTHS
from ..section import SectionResult

_RED, _BROWN = "#c4121f", "#5a2300"
_MARK = {"color": _RED, "linestyle": "", "markerfacecolor": "none", "markersize": 8}
# Boundaries are thin, grey and unbroken, so no surface is. A second style is for the earthquake.
_STYLES: dict[str, list[dict[str, Any]]] = {
    "governing": [{"color": _RED, "linewidth": 1.4, "zorder": 6}],
    "static": [{"color": "black", "dashes": (5, 3)}],
    "critical": [{"color": "#1b7837", "dashes": (6, 2, 1, 2)}],
    "design": [{"color": "#762a83", "dashes": (5, 1.5, 1, 1.5, 1, 1.5)}],
    "deep": [{"color": _BROWN, "linewidth": 1.3, "dashes": (on, 1.5)} for on in (2, 7)],
    "small-slide": [_MARK | {"marker": marker, "zorder": 7} for marker in "oD"],
    "rival": [{"color": "#cf4a54", "dashes": (0.1, 2.6), "dash_capstyle": "round", "zorder": 4}],
}


class Trace(NamedTuple):
    kind: str
    points: Floats  # from left to right; one alone marks a place
    depth: float
    label: str
    style: dict[str, Any]


def traces_of(result: SectionResult, model: Model) -> list[Trace]:
    """The governing surface comes first."""
    case, outcome = result.governing, result.critical.outcome
    assert outcome is not None
    label = _("{method}: FS = {fs}", method=METHODS[outcome.method], fs=fixed(outcome.value, 3))
    label += _action(case.kh, case.kv) + _strength(outcome.surface.model.section.strength)
    governing = _of_outcome("governing", outcome, label, model)
    traces = [governing]
    for row in result.described:
        if row["case"] in _STYLES:
            trace = _of_row(row, outcome.method, model)
            is_same = trace.kind != "small-slide" and _coincide(trace, governing)
            traces.append(trace._replace(style=governing.style) if is_same else trace)
    rivals = result.surfaces.rivals(case)
    for number, rival in enumerate(rivals):
        span = "–".join(dict.fromkeys(fixed(other.value, 2) for other in (rivals[0], rivals[-1])))
        label = "" if number else _("Other surfaces: FS = {span}", span=span)
        traces.append(_of_outcome("rival", rival, label, model))
    return traces


def _action(kh: float, kv: float) -> str:
    return f" (k_h = {fixed(kh, 4)}; k_v = {fixed(kv, 4)})"


def _strength(strength: str | None) -> str:
    return f", {STRENGTHS[strength]}" if strength else ""


def _style(kind: str, is_seismic: bool = False) -> dict[str, Any]:
    return {"linewidth": 1, "zorder": 5} | _STYLES[kind][-1 if is_seismic else 0]


def _of_outcome(kind: str, outcome: Outcome, label: str, model: Model) -> Trace:
    points = _with_crack(outcome.surface.model.actual(outcome.edges), model)
    return Trace(kind, points, float(outcome.slices.depth.max()), typeset(label), _style(kind))


def _of_row(row: Row, method: str, model: Model) -> Trace:
    kind, points, fs = row["case"], np.array(row["points"]), fixed(row["fs"], 3)
    action = _action(row["kh"], row["kv"]) if row["kh"] else ""
    label = {
        "static": f"{_('FS static')} = {fs}",
        "critical": f"k_c = {fixed(row['kh'], 4)}",
        "design": f"FS A2+M2 = {fs}",
        "deep": _("Deep surface: FS = {fs}", fs=fs) + action,
        "small-slide": _("Small slide, set apart: FS = {fs}", fs=fs) + action,
    }[kind]
    label += f", {METHODS[row['method']]}" * (row["method"] != method)
    label += _strength(row["strength"])
    points = points.mean(axis=0)[None] if kind == "small-slide" else _with_crack(points, model)
    return Trace(kind, points, row["depth"], typeset(label), _style(kind, bool(row["kh"])))


def _with_crack(points: Floats, model: Model) -> Floats:
    """Up to the ground at each end, unless it comes out of a vertical face."""
    x, y = points[[0, -1]].T
    sides = model.ground_at(x - model.origin + np.array([[-1e-3], [1e-3]])) + model.section.base
    first, last = np.column_stack([x, np.maximum(sides.min(axis=0), y)])
    return np.vstack([first, points, last])


def _coincide(first: Trace, second: Trace) -> bool:
    """Within the width of the line, so that one would hide the other."""
    lines = [trace.points[1:-1] for trace in (first, second)]
    x = np.concatenate([line[:, 0] for line in lines])
    gap = np.abs(np.interp(x, *lines[0].T) - np.interp(x, *lines[1].T)).max()
    shift = np.abs(lines[0][[0, -1]] - lines[1][[0, -1]]).max()
    return bool(max(gap, shift) < 0.01 * second.depth)
