"""The soils of a section's file."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ....errors import InputError, about, contradiction, located, quoted
from ....i18n import Message
from ....mechanics.slope.section import Layer
from ....ntc.base import Floats
from ....tabular.toml_file import refuse_unknown, text_of
from .figures import figure
from .lines import Lines
from .rings import Ring, Standing, closes, ring_of

MAX_LAYERS = 20
_PLACES = ("top", "depth", "outline")
_STRENGTHS = ("phi", "cohesion", "su", "su_gradient", "ru")
_KEYS = ("name", *_PLACES, "clip", "gamma", "gamma_sat", *_STRENGTHS)


def title_of(layer: Layer, at: int) -> str:
    return f"{at + 1} {quoted(layer.name)}" if layer.name else str(at + 1)


@contextmanager
def _in_layer(at: int, *keys: str) -> Iterator[None]:
    with located(f"[[layers]] {at + 1}"), about("layers", at, *keys):
        yield


def read_layers(tables: list[dict[str, Any]], lines: Lines) -> tuple[list[Layer], Floats]:
    """With the ground, which an outline may have raised."""
    layers, rings = list[Layer](), dict[int, Ring]()
    for at, table in enumerate(tables):
        with _in_layer(at):
            refuse_unknown(table, _KEYS)
            top, outline = _place(table, lines, layers)
            layers.append(_soil(table)._replace(top=top, outline=outline))
            is_clipped = _clip(table, outline is not None)
            if outline is not None:
                rings[at] = Ring(outline, title_of(layers[-1], at), is_clipped)
    if not tables:
        text = Message("The section has no soil. Add a [[layers]] section.")
        raise InputError(text, keys=("layers",))
    if len(rings) == len(layers):
        text = Message("Every layer is an outline. Add the soil that lies around them.")
        raise InputError(text, keys=("layers",))
    if not rings:
        return layers, lines.ground
    standing, rising = Standing(lines.ground, rings), []
    for at in rings:
        with _in_layer(at, "outline" if "outline" in tables[at] else "top"):
            rising += [at] * standing.rises(at, lines.base)
            standing.check_what_is_left(at)
    ground = standing.raised_by(rising)
    lines.notes += standing.notes
    return layers, ground


def _place(
    table: dict[str, Any], lines: Lines, before: list[Layer]
) -> tuple[Floats | None, Floats | None]:
    """Its top, or its outline."""
    key, *others = [key for key in _PLACES if key in table] or [""]
    if others:
        raise contradiction(key, others[0])
    points = lines.points(table, key) if key in ("top", "outline") else None
    if points is not None and (key == "outline" or closes(points)):
        drawn = [layer.outline for layer in before if layer.outline is not None]
        with about(key):
            return None, ring_of(points, [lines.ground, *drawn])
    if key and before and all(layer.outline is not None for layer in before):
        text = Message(
            "The first layer that is no outline starts at the ground, and the outlines replace "
            "it where they lie. Leave out its {key}.",
            key=key,
        )
        raise InputError(text, keys=(key,))
    if bool(key) != any(layer.outline is None for layer in before):
        raise InputError(
            Message(
                "The first layer starts at the ground. Give each of the others, and only those, a "
                "top, a depth or an outline."
            ),
            keys=(key or "top",),
        )
    if points is not None:
        return lines.top(table, points), None
    return (lines.ground - [0, figure(table, "depth")] if key else None), None


def _clip(table: dict[str, Any], is_outline: bool) -> bool | None:
    clip = table.get("clip")
    if clip is not None and not (is_outline and isinstance(clip, bool)):
        raise InputError(
            Message("clip is for an outline, and takes true or false. Mend it, or leave it out."),
            keys=("clip",),
        )
    return clip


def _soil(table: dict[str, Any]) -> Layer:
    phi, cohesion, su, gradient, ru = (figure(table, key, 0) for key in _STRENGTHS)
    is_drained, is_undrained = bool(phi or cohesion), "su" in table
    if "su_gradient" in table and not is_undrained:
        text = Message("su_gradient needs su, the strength at the layer's top. Give it.")
        raise InputError(text, keys=("su",))
    if is_drained and is_undrained and not (su or gradient):
        text = Message("su is 0. Give the undrained strength, or leave it out.")
        raise InputError(text, keys=("su",))
    if not (is_drained or su or gradient):
        text = Message("The layer has no strength. Give phi and cohesion, or su.")
        raise InputError(text, keys=("su" if is_undrained else "phi",))
    if "ru" in table and not is_drained:
        with about("ru"):
            raise contradiction("su", "ru")
    gamma = figure(table, "gamma")
    layer = Layer(
        name=text_of(table, "name"),
        top=None,
        gamma=gamma,
        gamma_sat=figure(table, "gamma_sat", gamma),
        cohesion=cohesion,
        phi=phi,
        ru=ru if "ru" in table else None,
        su=su if is_undrained else None,
        su_gradient=gradient,
    )
    return layer if is_drained else layer.undrained()
