"""The strengths of some layers at which a slope just fails, with no earthquake.

The least FS over the surfaces met so far gives a strength. A search at that strength then confirms
it, or adds a surface that is less safe. A strength is one figure: a cohesion, or a tan φ.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from .analysis import STATIC, Analysis
from .model import Model
from .section import Section
from .surface import Outcome, Surface, evaluate

_COHESIONS, _FRICTIONS = (0.01, 50_000.0), (0.001, float(np.tan(np.radians(60))))
_STEPS = np.outer(10.0 ** np.arange(-1, 5), [1, 2, 5]).ravel()  # kPa
_NEAR_ZERO = (0.2, 0.5)  # steps: most landslides lie there, and the curve bends most
_MOST_PAIRS, _ROUNDS, _WATCHED, _ITERATIONS = 9, 6, 4, 40
_EXACT, _CONFIRMED, _NEAR = 1e-5, 0.002, 0.02  # of FS


class Failure(NamedTuple):
    cohesion: float
    phi: float
    outcome: Outcome


class NoFailureError(Exception):
    """No strength in range gives FS = 1. The `outcome` is at the strength that comes nearest."""

    def __init__(self, outcome: Outcome | None) -> None:
        self.outcome = outcome


def _root(excess: Callable[[float], float], guess: float, low: float, high: float) -> float:
    """Of a rising function, or the bound nearest to it. It is about straight where it is finite."""
    at = min(max(guess, low), high)
    known = [(at, excess(at))]
    for _ in range(_ITERATIONS):
        at, gap = known[-1]
        under = max((x for x, y in known if y < 0), default=None)
        over = min((x for x, y in known if y > 0), default=None)
        if abs(gap) < _EXACT or under == high or over == low:
            break
        before, gap_before = known[-2] if len(known) > 1 else (0.0, -1.0)
        step = gap * (at - before) / (gap - gap_before) if gap != gap_before else np.nan
        at, left, right = at - step, under or low, over or high
        if not left < at < right:
            at = low if under is None else high if over is None else float(np.sqrt(left * right))
        known.append((at, excess(at)))
    return min(known, key=lambda pair: abs(pair[1]))[0]


class BackAnalysis:
    def __init__(
        self,
        section: Section,
        layers: Sequence[int],
        analyse: Callable[[Section], Analysis],
        report: Callable[[float], None],
    ) -> None:
        """`section` has one strength in each layer; those numbered `layers` share the unknown."""
        self._section, self._layers, self._analyse = section, layers, analyse
        self._report, self._done = report, 0.0
        first = analyse(section)
        self._method, self._pool = first.method, list[Surface](first.given)

    def _trial(self, cohesion: float, friction: float) -> Section:
        phi = float(np.degrees(np.arctan(friction)))
        layers = [
            layer._replace(cohesion=cohesion, phi=phi) if at in self._layers else layer
            for at, layer in enumerate(self._section.layers)
        ]
        return self._section._replace(layers=layers)

    def _figure(self, outcome: Outcome) -> float:
        """A searched surface that has lost its root must not pass for the least safe."""
        return outcome.value if self._section.has_surface else outcome.rank

    def _tried(self, trial: Section, surfaces: Sequence[Surface]) -> list[Outcome]:
        """The least safe first."""
        self._report(self._done)
        model_of = cache(partial(Model, trial))
        moved = (s._replace(model=model_of(s.model.sign < 0)) for s in surfaces)
        return sorted((evaluate(s, STATIC, self._method) for s in moved), key=self._figure)

    def _searched(self, trial: Section) -> Outcome | None:
        """Its surface joins the others."""
        if trial.has_surface:
            return None
        outcome = self._analyse(trial).least(STATIC, partial(self._report, self._done))
        self._pool += [outcome.surface] if outcome else []
        return outcome

    def _solved(
        self, trial_at: Callable[[float], Section], guess: float, bounds: tuple[float, float]
    ) -> tuple[float, Outcome]:
        if not self._pool and not self._searched(trial_at(guess)):
            raise NoFailureError(None)
        for _ in range(_ROUNDS):
            watched = [o.surface for o in self._tried(trial_at(guess), self._pool)[:_WATCHED]]

            def excess(strength: float, watched: list[Surface] = watched) -> float:
                figure = self._figure(self._tried(trial_at(strength), watched)[0])
                # With next to no strength, the methods have no root.
                return figure - 1 if np.isfinite(figure) or strength > bounds[0] else -1.0

            guess = _root(excess, guess, *bounds)
            self._searched(trial := trial_at(guess))
            least = self._tried(trial, self._pool)[0]
            if self._figure(least) > excess(guess) + 1 - _CONFIRMED:
                break
        if not abs(self._figure(least) - 1) < (_CONFIRMED if guess in bounds else _NEAR):
            raise NoFailureError(least if np.isfinite(least.value) else None)
        return guess, least

    def without_friction(self) -> Failure:
        first = self._section.layers[self._layers[0]].cohesion
        trial_at = partial(self._trial, friction=0.0)
        cohesion, outcome = self._solved(trial_at, max(first, 20), _COHESIONS)
        return Failure(cohesion, 0.0, outcome)

    def pairs(self) -> Iterator[Failure]:
        """From no friction to no cohesion, at round cohesions that have a φ up to 60°."""
        yield (first := self.without_friction())
        step = _STEPS[_STEPS.searchsorted(first.cohesion / _MOST_PAIRS)]
        shares = np.append(np.arange(first.cohesion / step - 0.25), _NEAR_ZERO)
        cohesions, friction = np.unique((step * shares).round(1))[::-1], 0.05
        for at, cohesion in enumerate(cohesions.tolist(), 1):
            self._done = at / (len(cohesions) + 1)
            try:
                trial_at = partial(self._trial, cohesion)
                friction, outcome = self._solved(trial_at, friction, _FRICTIONS)
            except NoFailureError:
                continue
            yield Failure(cohesion, float(np.degrees(np.arctan(friction))), outcome)
