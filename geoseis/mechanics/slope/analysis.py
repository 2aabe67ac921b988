"""The critical surfaces of a section in all its cases, whichever way it faces."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from .figures import HANDICAP
from .given import given_surfaces, in_weaker_soil
from .methods import BISHOP
from .model import Model
from .neighbours import APART, are_apart, extent_of, neighbours
from .pace import Pace
from .search import FAR_SAFER, Candidate, search, search_on
from .section import Section
from .slices import Case
from .surface import Outcome, Surface, evaluate
from .task import Size, Task, length_of

STATIC, CRITICAL = Case(), Case(is_seismic=True, seeks_critical=True)
SMALL_SLIDE, SMALL_SHARE = 2.0, 0.2  # m, and of the relief
SKIN = 0.5  # m
AT_LIMIT = 0.01  # m: rounding a surface can move its ends
_LISTED, _MOST_RIVALS, _LEADERS = 10, 4, 3
_STEPS_OF_CIRCLES, _STEPS_OF_LINES = 35, 220  # in a usual search
_SPARE = 1.003  # rounding must not take a surface that is at a limit of size beyond it
# As shares of FS.
_WORTH_A_SEARCH, _NOTABLE, _WEAKER = 0.003, 0.005, 0.05


class Critical(NamedTuple):
    outcome: Outcome | None  # None if no surface has a solution
    others: Sequence[Outcome] = ()  # the least safe first, and none below the outcome
    small: Outcome | None = None  # less safe, but set apart
    unsolved: Outcome | None = None  # has no root, and is lower by Janbu, who leaves out side shear
    is_superficial: bool = False
    deep: Outcome | None = None  # beside a superficial outcome
    moved: Outcome | None = None  # a given surface, in a weaker soil that it runs along

    def against(self, required: float) -> "Critical":
        """No check is met over a surface that falls short, though it has no root or was moved."""
        if self.outcome and _least(self.moved) < required <= self.outcome.value:
            return self._replace(outcome=self.moved)
        if self.outcome and _least(self.unsolved) < required <= self.outcome.value:
            return self._replace(outcome=self.unsolved, unsolved=None)
        return self

    def least_safe(self) -> list[Outcome]:
        """The critical surface, and the next that lie apart from it and from each other."""
        return _distinct([self.outcome, *self.others]) if self.outcome else []

    def rivals(self) -> list[Outcome]:
        """Those of them that are close enough to draw, and are not drawn already."""
        first, *others = self.least_safe()
        close = [o for o in others if o.value < (1 + FAR_SAFER) * first.value]
        return [o for o in close if not self.deep or _lie_apart(o, self.deep, APART)][:_MOST_RIVALS]


def worst_of(found: Sequence[Critical]) -> Critical:
    """Of one case, with each kind of strength. One with no figure leaves the case with none."""
    if len(found) == 1 or not all(critical.outcome for critical in found):
        return min(found, key=lambda critical: critical.outcome is not None)
    worst, other = sorted(found, key=lambda critical: _least(critical.outcome))
    assert other.outcome is not None

    def below(*outcomes: Outcome | None) -> Outcome | None:
        least = min(outcomes, key=_least)
        return least if _least(least) < _least(worst.outcome) else None

    deep = other.deep if other.is_superficial else other.outcome
    return worst._replace(
        others=sorted([*worst.others, other.outcome, *other.others], key=_least),
        small=below(worst.small, other.small),
        unsolved=below(worst.unsolved, other.unsolved),
        moved=min(worst.moved, other.moved, key=_least),
        deep=min(worst.deep, deep, key=_least) if worst.is_superficial else None,
    )


def _least(outcome: Outcome | None) -> float:
    return outcome.value if outcome else np.inf


class Analysis:
    """Every surface that any case finds is tried in all of them."""

    def __init__(
        self, section: Section, method: str, is_general: bool = False, min_depth: float = 0.0
    ) -> None:
        self._models = [Model(section), Model(section, is_mirrored=True)]
        self.method, self._is_general = method, is_general and method != BISHOP
        self._is_given, self.has_obstacles = section.has_surface, bool(self._models[0].obstacles)
        self.given = [s for model in self._models if self._is_given for s in given_surfaces(model)]
        shortest = min(SMALL_SLIDE, SMALL_SHARE * float(np.ptp(section.ground[:, 1])))
        self.size = Size() if self._is_given else Size(shortest, least_depth=min_depth)
        self.deep_size = self.size._replace(least_depth=max(shortest, SKIN, min_depth))
        self._pool = [Candidate(surface) for surface in self.given]
        self._outcomes = dict[Case, list[Outcome]]()
        self._on_step: Callable[[], None] = lambda: None

    def critical(
        self,
        cases: Sequence[Case],
        report: Callable[[float], None] = lambda _share: None,
        ranked: Sequence[Case] = (),
    ) -> dict[Case, Critical]:
        """`report` is told the share that is done, many times a second. It may raise, to stop.
        For the worst of the `ranked` cases, the next least safe surfaces are sought too."""
        cases = list(dict.fromkeys(cases))
        if self._is_given:
            return {case: self._of_given(case) for case in cases}
        pace = Pace(report, len(cases), _STEPS_OF_LINES if self._is_general else _STEPS_OF_CIRCLES)
        self._on_step = pace.step
        with np.errstate(all="ignore"):
            self._search_all(cases, pace)
            shallow = [case for case in cases if self._is_superficial(case)]
            for case in shallow:
                self._search(case, self.deep_size)
            if ranked:
                self._add_neighbours(min(ranked, key=lambda c: _least(self._best(c, self.size))))
            shallow = [case for case in shallow if self._is_superficial(case)]
            # What is listed must hold its own figure in every case, even where it has no rank.
            winners = [self._best(case, self.size) for case in cases]
            winners += [self._best(case, self.deep_size) for case in shallow]
            listed = [outcome.surface for outcome in winners if outcome]
            found = {case: self._critical(case, listed) for case in cases}
            for case in shallow:
                deep = self._best(case, self.deep_size)
                # The skin has any number of slides, all alike.
                others = [o for o in found[case].others if o.depth >= self.deep_size.least_depth]
                found[case] = found[case]._replace(is_superficial=True, deep=deep, others=others)
            self._add_small_slides(found)
        report(1)
        return found

    def _of_given(self, case: Case) -> Critical:
        if (outcome := next(iter(self._solved(case)), None)) is None:
            return Critical(None)
        surface = None if case.seeks_critical else in_weaker_soil(outcome.surface)
        moved = evaluate(surface, case, self.method) if surface else None
        is_lower = _least(moved) < (1 - _WEAKER) * outcome.value
        return Critical(outcome, moved=moved if is_lower else None)

    def least(self, case: Case, on_step: Callable[[], None]) -> Outcome | None:
        """By one search, with nothing beside it."""
        self._on_step = on_step
        with np.errstate(all="ignore"):
            self._search(case, self.size)
            return self._best(case, self.size)

    def _search_all(self, cases: list[Case], pace: Pace) -> None:
        own = dict[Case, Outcome | None]()
        for case in cases:
            at_rest = self._best(STATIC, self.size) if case.seeks_critical else None
            if not (at_rest and at_rest.value < 1):
                self._search(case, self.size)
                own[case] = self._best(case, self.size)
            pace.end_search()
        for case, before in own.items():
            best = self._best(case, self.size)
            if best and before and case.shifted(best.value, _WORTH_A_SEARCH) < before.value:
                start = next(c.start for c in self._pool if c.surface is best.surface)
                self._pool += search_on(self._task(case, self.size), start) if start else []

    def _add_neighbours(self, case: Case) -> None:
        size = self.deep_size if self._is_superficial(case) else self.size
        if leaders := _distinct(o for o in self._of_size(case, size) if o.value == o.rank):
            own = [outcome.surface for outcome in leaders[:_LEADERS]]
            starts = [c.start for c in self._pool if c.start and any(c.surface is s for s in own)]
            task = self._task(case, size)
            self._pool += neighbours(task, self._models, leaders, starts, _LISTED + 4)

    def _task(self, case: Case, size: Size) -> Task:
        least_depth, longest = size.least_depth * _SPARE, size.longest / _SPARE
        spared = Size(shortest=size.shortest * _SPARE, longest=longest, least_depth=least_depth)
        return Task(self._models[0], case, self.method, size=spared, on_step=self._on_step)

    def _search(self, case: Case, size: Size) -> None:
        known = [c.start for c in self._pool if c.start] if self._is_general else None
        self._pool += search(self._task(case, size), self._models, known)

    def _solved(self, case: Case) -> list[Outcome]:
        """Those with a figure, the least safe first."""
        tried = self._outcomes.setdefault(case, [])
        for candidate in self._pool[len(tried) :]:
            self._on_step()
            tried.append(evaluate(candidate.surface, case, self.method))
        return sorted((o for o in tried if np.isfinite(o.value)), key=lambda o: round(o.value, 9))

    def _of_size(self, case: Case, size: Size) -> list[Outcome]:
        return [
            outcome
            for outcome in self._solved(case)
            if size.holds(outcome.slices).item()
            and outcome.surface.model.reaches(outcome.edges[None, [0, -1], 0], AT_LIMIT).item()
        ]

    def _best(self, case: Case, size: Size) -> Outcome | None:
        """The first in rank; or another slide, if it is less safe even with side shear."""
        outcomes = self._of_size(case, size)
        first = min(outcomes, key=lambda outcome: round(outcome.rank, 9), default=None)
        for outcome in outcomes:
            assert first is not None
            is_less_safe = outcome.rank <= case.shifted(first.rank, HANDICAP)
            if outcome is first or (is_less_safe and _lie_apart(outcome, first, 0.1)):
                return outcome
        return None

    def _critical(self, case: Case, listed: list[Surface]) -> Critical:
        outcomes = self._of_size(case, self.size)
        best = next((o for o in outcomes if any(o.surface is other for other in listed)), None)
        if best is None:
            return Critical(None)
        others = [o for o in outcomes if o is not best and best.value <= o.value == o.rank]
        lower = (o for o in outcomes if o.value < best.value and o.method != self.method)
        return Critical(outcome=best, others=others, unsolved=next(lower, None))

    def _is_superficial(self, case: Case) -> bool:
        """Whether its least safe slide is in the skin of the slope, or as short as one may be."""
        outcome = None if case.seeks_critical else self._best(case, self.size)
        if outcome is None or outcome.depth >= self.deep_size.least_depth:
            return False
        length = length_of(outcome.slices).item()
        return outcome.depth < max(SKIN, 0.01 * length) or length < 1.1 * self.size.shortest

    def _add_small_slides(self, found: dict[Case, Critical]) -> None:
        """They are sought at rest, since an earthquake does more harm to a large mass."""
        size = Size(longest=self.size.shortest, least_depth=self.size.least_depth)
        if STATIC not in found or size.least_depth >= size.longest:
            return
        at_rest = found[STATIC].outcome
        limit = float(STATIC.shifted(at_rest.value, FAR_SAFER)) if at_rest else np.inf
        self._pool += search(
            self._task(STATIC, size), self._models, [] if self._is_general else None, limit
        )
        for case, critical in found.items():
            small, main = self._best(case, size), critical.outcome
            if small and (not main or case.shifted(small.value, _NOTABLE) < main.value):
                found[case] = critical._replace(small=small)


def _lie_apart(first: Outcome, second: Outcome, share: float) -> bool:
    return bool(are_apart(extent_of(first), extent_of(second), share))


def _distinct(outcomes: Iterable[Outcome]) -> list[Outcome]:
    """The first that lie apart from all those before them."""
    kept = list[Outcome]()
    for outcome in outcomes:
        if len(kept) < _LISTED and all(_lie_apart(outcome, other, APART) for other in kept):
            kept.append(outcome)
    return kept
