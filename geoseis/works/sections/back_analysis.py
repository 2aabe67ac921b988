"""What strength a landslide has: `--back-analysis`."""

from typing import NamedTuple

from ...engine import Ledger, Row, progress
from ...errors import InputError, quoted
from ...i18n import Message, listed
from ...mechanics.slope.back_analysis import BackAnalysis, Failure, NoFailureError
from ...mechanics.slope.section import DRAINED, UNDRAINED, Section
from .listing import describe
from .reading.layers import title_of
from .surfaces import Surfaces


class Strengths(NamedTuple):
    """Those of a layer that give FS = 1."""

    layers: list[int]
    title: str
    rows: list[Row]  # pairs of cohesion and phi, from no cohesion up; then any su
    given: tuple[float, float] | None  # the section's own cohesion and phi


def layers_named(section: Section, name: str) -> list[int]:
    """All that bear the name; or else the one of that number."""
    names = [layer.name.casefold() for layer in section.layers]
    for keys in (names, [str(at + 1) for at in range(len(names))]):
        if found := [at for at, key in enumerate(keys) if key and key == name.strip().casefold()]:
            return found
    raise InputError(
        Message(
            "--back-analysis {name} is no layer. Give the number or the name of one of: {layers}.",
            name=quoted(name),
            layers=listed(title_of(layer, at) for at, layer in enumerate(section.layers)),
        )
    )


def back_analysed(ledger: Ledger, surfaces: Surfaces, layers: list[int]) -> Strengths:
    section, soil = surfaces.section, surfaces.section.layers[layers[0]]
    name = listed(title_of(section.layers[at], at) for at in layers)
    kinds = [DRAINED] * (not soil.is_undrained) + [UNDRAINED] * soil.undrained().is_undrained
    rows, faults = list[Row](), list[Message]()
    for at, kind in enumerate(kinds):
        with progress.part(at / len(kinds), (at + 1) / len(kinds)):
            part = section.with_strength(kind)
            analysis = BackAnalysis(part, layers, surfaces.analysis_of, progress.report)
            try:
                found = [*analysis.pairs()] if kind == DRAINED else [analysis.without_friction()]
            except NoFailureError as error:
                faults.append(_fault(error, name))
            else:
                rows += [_row(failure, kind) for failure in reversed(found)]
    if not rows:
        raise InputError(faults[0])
    for fault in faults:
        ledger.note("back-analysis-incomplete", fault)
    ledger.note(
        "back-analysis",
        Message(
            "The back-analysis takes the ground, the water and the loads as those at failure, "
            "with no earthquake. The other figures are with the strengths as given."
        ),
    )
    if not surfaces.is_given:
        ledger.note(
            "back-analysis-by-search",
            Message(
                "Each strength of the back-analysis has its own least safe surface: the one to "
                "take is that whose surface matches the landslide."
            ),
        )
    return Strengths(layers, name, rows, None if soil.is_undrained else (soil.cohesion, soil.phi))


def _row(failure: Failure, kind: str) -> Row:
    pair = {"cohesion": failure.cohesion, "phi": failure.phi}
    strength = pair if kind == DRAINED else {"su": failure.cohesion}
    return strength | {"fs": failure.outcome.value} | describe(failure.outcome)


def _fault(error: NoFailureError, layer: str) -> Message:
    if error.outcome is None:
        return Message(
            "No strength of layer {layer} gives FS = 1: the method has no solution. Try "
            "--method janbu.",
            layer=layer,
        )
    (start, _), *_inner, (end, _) = describe(error.outcome)["points"]
    told = {"layer": layer, "start": round(start, 1), "end": round(end, 1)}
    told["fs"] = round(error.outcome.value, 2)
    if error.outcome.value > 1:
        return Message(
            "No strength of layer {layer} gives FS = 1: however weak it is, the other layers hold "
            "the slide from {start} to {end} m, with FS = {fs}. Check that the surface runs "
            "inside it, and the water, or name another layer.",
            **told,
        )
    return Message(
        "No strength of layer {layer} gives FS = 1: however strong it is, a slide from {start} "
        "to {end} m has FS = {fs}. Check the other layers, or give the landslide's surface.",
        **told,
    )
