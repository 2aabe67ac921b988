"""The critical surface of a section, whichever way it faces."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from . import circles, polylines
from .circles import Task
from .methods import BISHOP, RIGOROUS
from .section import Model, Section
from .slices import Case
from .surface import Outcome, Surface, evaluate, given_surfaces, spans

STEPS_PER_CASE = 3
# A direction whose coarse pass is this much safer than the other's is not searched further.
_FAR_SAFER = 1.5
_FAR_SAFER_CRITICAL = 0.2


class Critical(NamedTuple):
    outcome: Outcome | None  # None if no surface has a solution
    runners_up: Sequence[Surface] = ()
    least_unsolved: float = np.inf


class Analysis:
    def __init__(
        self,
        section: Section,
        method: str,
        is_general: bool = False,
        min_depth: float = 0.0,
        advance: Callable[[], None] = lambda: None,
    ) -> None:
        self.models = [Model(section), Model(section, is_mirrored=True)]
        self.is_given = section.has_surface
        self.given = (
            [s for model in self.models for s in given_surfaces(model)] if self.is_given else []
        )
        self._method, self._min_depth, self._advance = method, min_depth, advance
        self._is_general = is_general and method != BISHOP

    def critical(self, case: Case, others: Sequence[Surface] = ()) -> Critical:
        """`others`, the critical surfaces of other cases, are tried too."""
        surfaces, starts, least_unsolved = (
            (self.given, [], np.inf) if self.is_given else self._search(case)
        )
        outcomes = [evaluate(surface, case, self._method) for surface in (*surfaces, *others)]
        # Where the method has no solution, a circle keeps Bishop's; a searched polyline is dropped.
        kept = [
            outcome
            for outcome in outcomes
            if np.isfinite(outcome.value)
            and (
                self.is_given
                or outcome.surface.circle is not None
                or outcome.method == self._method
            )
        ]
        kept.sort(key=lambda outcome: round(outcome.value, 9))
        runners_up = [outcome.surface for outcome in kept[1:]] + starts
        return Critical(kept[0], runners_up, least_unsolved) if kept else Critical(None)

    def rivals(self, critical: Critical, case: Case) -> list[Outcome]:
        """The least safe surfaces that lie apart from the critical one, and from each other."""
        assert critical.outcome is not None
        others = (evaluate(surface, case, self._method) for surface in critical.runners_up)
        kept = [critical.outcome]
        for other in sorted(others, key=lambda outcome: outcome.value):
            if other.value < _FAR_SAFER * kept[0].value and all(_lie_apart(other, k) for k in kept):
                kept.append(other)
        return kept[1:]

    def _search(self, case: Case) -> tuple[list[Surface], list[Surface], float]:
        """The best surfaces, those of the coarse pass, and the least figure left unsolved."""
        tasks = [Task(model, case, self._method, self._min_depth) for model in self.models]
        surfaces: list[Surface] = []
        coarse: list[Surface] = []
        least_unsolved = np.inf
        with np.errstate(all="ignore"):
            firsts = [circles.first_circles(task) for task in tasks]
            best = min(values.min(initial=np.inf) for _trials, values in firsts)
            limit = best + _FAR_SAFER_CRITICAL if case.seeks_critical else best * _FAR_SAFER
            for task, (starts, values) in zip(tasks, firsts, strict=True):
                if not len(values) or (values[0] > limit and not self._has_own_face(task.model)):
                    continue
                coarse += circles.surfaces_of(task.model, starts)
                trials = circles.refine(task, starts)
                surfaces += map(_as_if_given, circles.surfaces_of(task.model, trials))
                self._advance()
                if self._is_general:
                    search = polylines.Search(task)
                    best_two = circles.distinct_best(trials, np.arange(len(trials.floor)) * 1.0, 2)
                    surfaces += search.run(trials.of(best_two), self._advance)
                    least_unsolved = min(least_unsolved, search.least_unsolved)
        return surfaces, coarse, least_unsolved if self._method in RIGOROUS else np.inf

    def _has_own_face(self, model: Model) -> bool:
        """A weak band can make a face fail that circles find safe."""
        rise = (model.ground - np.minimum.accumulate(model.ground)).max()
        return bool(
            self._is_general and len(model.layers) > 1 and rise > 0.2 * np.ptp(model.ground)
        )


def _lie_apart(first: Outcome, second: Outcome) -> bool:
    ends = [o.surface.model.actual(o.edges)[[0, -1], 0] for o in (first, second)]
    depths = [o.slices.depth.max() for o in (first, second)]
    is_shifted = np.abs(ends[0] - ends[1]).sum() > 0.1 * np.ptp(ends[1])
    return bool(is_shifted or abs(depths[0] - depths[1]) > 0.15 * depths[1])


def _as_if_given(surface: Surface) -> Surface:
    """The arc as a reader of its centre and radius would cut it, if that is the same mass."""
    assert surface.circle is not None
    across, _up, radius = surface.circle
    ends = np.clip([across - radius, across + radius], 0, surface.model.width)
    arcs = spans(surface._replace(points=np.column_stack([ends, ends])))
    return min(arcs, key=lambda arc: np.abs(arc.points - surface.points).sum(), default=surface)
