"""A minimiser for many starts at once: the evolution strategy with covariance adaptation."""

from collections.abc import Callable

import numpy as np

from ...ntc.base import Floats

_SETTLED = 1e-4  # the spread of the best values, which are near 1 or below it
_SEED = 2018  # the same input always gives the same result


def minimise(
    objective: Callable[[Floats], Floats],
    starts: Floats,
    spread: Floats,
    population: int,
    generations: int,
) -> tuple[Floats, Floats]:
    """The best point met from each start, and its value.

    `objective` takes (starts, population, dimensions). `spread` is (starts, dimensions,
    dimensions), and turns unit noise into the first steps.
    """
    chains, size = starts.shape
    weights = np.log(population / 4 + 0.5) - np.log(np.arange(1, population // 4 + 1))
    weights /= weights.sum()
    mass = 1 / (weights**2).sum()
    path_rate = (mass + 2) / (size + mass + 5)
    shape_rate = min(1.0, 2 * (mass + 1 / mass - 2) / ((size + 2) ** 2 + mass) + 0.05)
    line_rate = 2 / ((size + 1.3) ** 2 + mass)
    random, rows = np.random.default_rng(_SEED), np.arange(chains)
    mean, best, least = starts.copy(), starts.copy(), np.full(chains, np.inf)
    spread, path, identity = spread.copy(), np.zeros(starts.shape), np.eye(size)
    for _ in range(generations):
        # Every start gets the same noise, so its course does not depend on the others.
        noise = random.standard_normal((population, size))
        noise[0] = 0
        steps = np.einsum("cij,pj->cpi", spread, noise)
        values = objective(mean[:, None] + steps)
        order = np.argsort(values, axis=1, kind="stable")[:, : len(weights)]
        is_better = values[rows, order[:, 0]] < least
        best[is_better] = (mean + steps[rows, order[:, 0]])[is_better]
        least = np.minimum(least, values[rows, order[:, 0]])
        leading = np.take_along_axis(values, order, axis=1)
        if (leading[:, -1] - least < _SETTLED).all():
            break
        is_valid = np.isfinite(leading)
        chosen = noise[order] * is_valid[:, :, None]
        move = np.einsum("p,cpi->ci", weights, chosen)
        mean = np.where(is_valid[:, :1], mean + np.einsum("cij,cj->ci", spread, move), best)
        path = (1 - path_rate) * path + np.sqrt(path_rate * (2 - path_rate) * mass) * move
        change = shape_rate * (np.einsum("p,cpi,cpj->cij", weights, chosen, chosen) - identity)
        change += line_rate * (np.einsum("ci,cj->cij", path, path) - identity)
        growth = np.exp(np.clip(path_rate / 2 * ((path**2).sum(axis=1) / size - 1), -0.5, 0.4))
        spread = growth[:, None, None] * (spread @ (identity + change / 2))
    return best, least
