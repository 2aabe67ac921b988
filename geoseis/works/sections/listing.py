"""The surfaces of a result as rows, for its tables and for programs."""

from typing import TypeAlias

from ...engine import Row
from ...mechanics.slope import methods
from ...mechanics.slope.slices import Case
from ...mechanics.slope.surface import Outcome
from .surfaces import Surfaces

Named: TypeAlias = list[tuple[str, str | None, Case]]  # each case, after its name and limit state


def describe(outcome: Outcome) -> Row:
    """In the section's own coordinates, from left to right."""
    model, circle = outcome.surface.model, outcome.surface.circle
    points = outcome.surface.points if circle is None else outcome.edges
    return {
        "method": outcome.method,
        "lambda": outcome.inclination if outcome.method in methods.RIGOROUS else None,
        "depth": float(outcome.slices.depth.max()),
        "circle": None
        if circle is None
        else [*model.actual(circle[None, :2])[0].tolist(), float(circle[2])],
        "points": model.actual(points).tolist(),
        "strength": model.section.strength,
    }


def reported(surfaces: Surfaces, named: Named, beside: dict[Case, str | None]) -> list[Row]:
    """The critical surfaces; then, for the cases in `beside`, those that are reported with them."""
    found = surfaces.found
    shown = [(*name, found[name[2]].outcome) for name in dict.fromkeys(named) if name[2] in found]
    for case, state in reversed(beside.items()):
        shown += [("deep", state, case, found[case].deep)]
        shown += [("small-slide", state, case, found[case].small)]
    rows = []
    for name, state, case, outcome in shown:
        if outcome:
            kh, fs = (
                (max(outcome.value, 0.0), 1.0) if case.seeks_critical else (case.kh, outcome.value)
            )
            figures = {"case": name, "limit_state": state, "kh": kh, "kv": case.kv, "fs": fs}
            rows.append(figures | describe(outcome))
    return rows


def by_strength(surfaces: Surfaces, named: Named) -> list[Row]:
    rows = []
    for name, state, case in dict.fromkeys(named):
        if len(surfaces.by_strength) > 1 and case in surfaces.found:
            kh = None if case.seeks_critical else case.kh
            row: Row = {"case": name, "limit_state": state, "kh": kh, "kv": case.kv}
            for strength, found in surfaces.by_strength.items():
                outcome = found[case].outcome
                row[str(strength)] = outcome and max(outcome.value, 0.0)
            rows.append(row)
    return rows


def least_safe(surfaces: Surfaces, case: Case) -> list[Row]:
    found = [] if surfaces.is_given else surfaces.found[case].least_safe()
    return [{"fs": outcome.value} | describe(outcome) for outcome in found]
