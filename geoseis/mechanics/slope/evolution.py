"""A minimiser for many starts at once: the evolution strategy with covariance adaptation."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...ntc.base import Floats, Indices
from .rows import rows_of
from .slices import Case
from .task import Trials

_SETTLED = 2e-4  # the spread of the leading figures, as a share of FS
_SEED = 2018  # the same input always gives the same result


class Stage(NamedTuple):
    step: float  # the first, as a share of the usual one
    population: int
    generations: int
    starts: int  # at most
    slices: int
    lag: float  # a start is given up when it ends this far behind the best, or lags more before
    margin: float  # those further behind do not take part; like `lag`, a share of FS
    segments: int = 8  # of a broken line


def _moved(trials: Trials, points: Floats) -> Trials:
    """To the `points` (surfaces, dimensions): its two places, then its form."""
    return trials._replace(places=points[:, :2], form=points[:, 2:])


def minimise(
    objective: Callable[[Trials], Floats],
    starts: Trials,
    spread: Floats,
    stage: Stage,
    case: Case,
    to_beat: float = np.inf,
) -> Trials:
    """The best trial met from each start. `objective` gives their ranks, (surfaces,).

    `spread` is (starts, dimensions, dimensions), and turns unit noise into the usual first steps.
    """
    mean = np.hstack([starts.places, starts.form])
    (chains, size), population = mean.shape, stage.population
    weights = np.log(population // 3 + 0.5) - np.log(np.arange(1, population // 3 + 1))
    weights /= weights.sum()
    mass = 1 / (weights**2).sum()
    path_rate = (mass + 2) / (size + mass + 5)
    shape_rate = min(1.0, 2 * (mass + 1 / mass - 2) / ((size + 2) ** 2 + mass) + 0.05)
    line_rate = 2 / ((size + 1.3) ** 2 + mass)
    random = np.random.default_rng(_SEED)
    live: Indices = np.arange(chains)
    best, least = mean.copy(), np.full(chains, np.inf)
    spread, path, identity = stage.step * spread, 0 * mean, np.eye(size)
    for generation in range(1, stage.generations + 1):
        if not live.size:
            break
        # Every start gets the same noise, so its course does not depend on the others.
        noise = random.standard_normal((population, size))
        noise[0] = 0
        points = mean[:, None] + noise @ spread.transpose(0, 2, 1)
        trials = _moved(rows_of(starts, live.repeat(population)), points.reshape(-1, size))
        values = objective(trials).reshape(-1, population)
        order = np.argsort(values, axis=1, kind="stable")[:, : len(weights)]
        leading = np.take_along_axis(values, order, axis=1)
        is_better = leading[:, 0] < least[live]
        best[live[is_better]] = points[is_better, order[is_better, 0]]
        least[live[is_better]] = leading[is_better, 0]
        is_valid = np.isfinite(leading)
        chosen = noise[order] * is_valid[:, :, None]
        move = weights @ chosen
        mean = np.where(is_valid[:, :1], mean + np.einsum("cij,cj->ci", spread, move), best[live])
        path = (1 - path_rate) * path + np.sqrt(path_rate * (2 - path_rate) * mass) * move
        change = shape_rate * (chosen.transpose(0, 2, 1) * weights @ chosen - identity)
        change += line_rate * (path[:, :, None] * path[:, None] - identity)
        growth = np.exp(np.clip(path_rate / 2 * ((path**2).sum(axis=1) / size - 1), -0.5, 0.4))
        spread = growth[:, None, None] * (spread @ (identity + change / 2))
        lag = stage.lag * (stage.generations / generation) ** 1.5
        goes_on = ~(leading[:, -1] < case.shifted(least[live], _SETTLED))
        goes_on &= ~(least[live] > case.shifted(min(least.min(), to_beat), lag)) | (generation < 4)
        live, mean, spread, path = live[goes_on], mean[goes_on], spread[goes_on], path[goes_on]
    return _moved(starts, best)._replace(rank=least)
