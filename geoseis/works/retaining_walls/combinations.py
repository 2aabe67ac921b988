"""The combinations that a wall is tried under, and the worst of them for each check."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import compress, product
from typing import NamedTuple, TypeAlias

import numpy as np

from ...mechanics import bearing
from ...mechanics.bearing import STRIP, Ground
from ...mechanics.retaining_wall import Force, Group, Resultant, Shaking, resultant_of
from ...ntc.base import Floats, Indices
from ...ntc.partial_factors import A1
from ..checks.verdict import ratio_of
from .job import Job

Factors: TypeAlias = Mapping[Group, Floats | float]
_ZERO: Floats = np.zeros(1)


class Combination(NamedTuple):
    shaking: Shaking
    factors: Factors
    resultant: Resultant


class Worst(NamedTuple):
    """Of one check. Each job has its own combination, which `case` counts from 0."""

    ratio: Floats
    action: Floats
    ultimate: Floats
    case: Indices
    resultant: Resultant


class Mode(NamedTuple):
    """A way to fail, in one strength."""

    name: str
    strength: str | None
    # The action, and the resistance before γ_R.
    balance: Callable[[Resultant, Floats], tuple[Floats, Floats]]


def static_factors() -> Iterator[Factors]:
    """Weights take 1 or 1.3. So does the thrust, with its water. A variable load, behind the heel
    or over it, and the soil on the toe may be there or not, so none of them ever stabilises."""
    permanent, variable = A1
    for thrust, load, weight, heel, toe in product(
        (permanent, 1.0), (variable, 0), (1.0, permanent), (0, variable), (0, 1)
    ):
        loads: Factors = {"load_thrust": load, "heel_load": heel, "toe": toe * weight}
        yield {"weight": weight, "thrust": thrust, "uplift": thrust, **loads}


def seismic_factors(psi2: Floats) -> Iterator[Factors]:
    for (load, heel), toe in product(((psi2, _ZERO), (psi2, psi2), (_ZERO, _ZERO)), (0, 1)):
        loads: Factors = {"load_thrust": load, "heel_load": heel, "toe": toe}
        yield {"weight": 1.0, "thrust": 1.0, "uplift": 1.0, **loads}


def shakings(job: Job, kh: Floats, kv: Floats) -> Iterator[Shaking]:
    """Both signs of k_v; under water, both kinds of soil unless the permeability says which. On a
    back that leans the thrust can stabilise, so there it is also tried with no increment."""
    nowhere, leans = np.zeros(1, dtype=bool), job.retained.lean != 0
    kinds, spared = [nowhere], [nowhere, leans] if leans.any() else [nowhere]
    if job.retained.is_wet:
        kinds = [nowhere, ~nowhere] if job.is_pervious is None else [job.is_pervious]
    for spares_fill, is_pervious, sign in product(spared, kinds, (-1, 1) if kv.any() else (1,)):
        yield Shaking(kh, sign * kv, is_pervious, spares_fill)


def combinations(
    job: Job, shaken: Iterable[Shaking], factors: list[Factors]
) -> Iterator[Combination]:
    """Those that differ for this wall. Undrained, a base may also be sealed against the uplift."""
    if "undrained" in job.grounds:
        factors = [*factors, *({**some, "uplift": 0.0} for some in factors)]
    distinct: list[tuple[Factors, list[Group]]] = []
    for shaking in shaken:
        groups: dict[Group, list[Force]] = {}
        for force in job.retained.forces(shaking):
            groups.setdefault(force.group, []).append(force)
        sums = {group: resultant_of(forces) for group, forces in groups.items()}
        distinct = distinct or _distinct(factors, list(sums))
        for some, acting in distinct:
            total = [_ZERO] * len(Resultant._fields)
            for group in acting:
                total = [
                    was + some[group] * more for was, more in zip(total, sums[group], strict=True)
                ]
            yield Combination(shaking, some, Resultant(*total))


def _distinct(factors: list[Factors], groups: list[Group]) -> list[tuple[Factors, list[Group]]]:
    """Each with the groups that act in it."""
    found: dict[tuple[float, ...], Factors] = {}
    for some in factors:
        values = (some[group] for group in groups)
        found.setdefault(tuple(v.max() if isinstance(v, np.ndarray) else v for v in values), some)
    return [(some, list(compress(groups, values))) for values, some in found.items()]


def modes_of(job: Job, names: Iterable[str]) -> list[Mode]:
    width, friction = job.retained.width, job.friction
    sliding, crushing = [], []
    if friction is not None:
        grip = np.tan(friction)
        sliding.append(Mode("sliding", "drained", lambda r, _kh: (r.shear, r.normal * grip)))
    for strength, ground in job.grounds.items():
        crushing.append(Mode("bearing", strength, _bearing(ground, width)))
        if not ground.is_drained:
            sliding.append(Mode("sliding", strength, _adhesion(ground, width)))
    overturning = Mode("overturning", None, lambda r, _kh: (r.overturning, r.stabilising))
    return [mode for mode in (*sliding, overturning, *crushing) if mode.name in names]


def _adhesion(
    ground: Ground, width: Floats
) -> Callable[[Resultant, Floats], tuple[Floats, Floats]]:
    def balance(resultant: Resultant, _kh: Floats) -> tuple[Floats, Floats]:
        contact = bearing.contact_of(width, STRIP, resultant.on_base(width))
        return resultant.shear, ground.cohesion * contact.width * (resultant.normal > 0)

    return balance


def _bearing(ground: Ground, width: Floats) -> Callable[[Resultant, Floats], tuple[Floats, Floats]]:
    def balance(resultant: Resultant, kh: Floats) -> tuple[Floats, Floats]:
        found = bearing.capacity(ground, width, STRIP, resultant.on_base(width), kh)
        return np.abs(resultant.normal), found.force  # a wall that floats has no resistance

    return balance


def worst_of(modes: list[Mode], tried: Iterable[Combination]) -> list[Worst]:
    """For each mode; on a tie, the first."""
    found: dict[int, Worst] = {}
    for case, (shaking, factors, resultant) in enumerate(tried):
        for at, mode in enumerate(modes):
            if mode.strength != "undrained" and not factors["uplift"]:
                continue
            action, ultimate = mode.balance(resultant, shaking.kh)
            new = Worst(ratio_of(ultimate, action), action, ultimate, np.full(1, case), resultant)
            found[at] = _worse(found[at], new) if at in found else new
    return [found[at] for at in range(len(modes))]


def _worse(old: Worst, new: Worst) -> Worst:
    is_worse = new.ratio < old.ratio
    if not is_worse.any():
        return old

    def either(first: Floats, second: Floats) -> Floats:
        return np.where(is_worse, second, first)

    return Worst(
        either(old.ratio, new.ratio),
        either(old.action, new.action),
        either(old.ultimate, new.ultimate),
        np.where(is_worse, new.case, old.case),
        Resultant(*map(either, old.resultant, new.resultant)),
    )
