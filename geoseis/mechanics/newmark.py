"""The displacement of a rigid block that slides downhill only. Accelerations in g, lengths in m."""

from typing import NamedTuple

import numpy as np

from ..ntc.base import GRAVITY, Floats

_FINEST_STEP, _MOST_SAMPLES = 0.001, 2_000_000  # s


class Relation(NamedTuple):
    """log10 D[cm] = constant + log10[(1 − r)^rest · r^ratio] + magnitude·M, with r = k_c/a_max."""

    title: str
    constant: float
    rest: float
    ratio: float
    sigma: float  # of log10 D
    magnitude: float = 0.0


RELATIONS = {
    "ambraseys-menu-1988": Relation("Ambraseys & Menu 1988", 0.90, 2.53, -1.09, 0.30),
    "jibson-2007-6": Relation("Jibson 2007, eq. 6", 0.215, 2.341, -1.438, 0.510),
    "jibson-2007-7": Relation("Jibson 2007, eq. 7", -2.710, 2.335, -1.478, 0.454, 0.424),
}
MAGNITUDE_RANGE = (5.3, 7.6)


def empirical(relation: Relation, ratio: float, magnitude: float) -> float:
    if ratio >= 1:
        return 0.0
    scale = 10 ** (relation.constant + relation.magnitude * magnitude)
    return float(scale * (1 - ratio) ** relation.rest * ratio**relation.ratio / 100)


def sliding(acceleration: Floats, step: float, critical: float) -> Floats:
    """The displacement at each sample, and last that at which the block comes to rest.

    The block's velocity is the integral of a − k_c, less the lowest that this has been so far.
    """
    parts = int(
        np.clip(np.ceil(step / _FINEST_STEP), 1, max(_MOST_SAMPLES // len(acceleration), 1))
    )
    samples = np.arange(len(acceleration))
    fine = np.interp(np.arange(samples[-1] * parts + 1) / parts, samples, acceleration)

    def integral(rate: Floats) -> Floats:
        return np.append(0, np.cumsum(rate[1:] + rate[:-1]) * step / parts / 2)

    free = integral(GRAVITY * (fine - critical))
    velocity = free - np.minimum.accumulate(free)
    displacement = integral(velocity)
    at_rest = displacement[-1] + velocity[-1] ** 2 / (2 * GRAVITY * critical)
    return np.append(displacement[::parts], at_rest)
