"""The reference's Spencer and Janbu. Every root is bracketed, so none depends on a guess."""

import numpy as np
from reference_model import build_model
from reference_slices import (
    BOND,
    BOUNDARY_MARGIN,
    COHESION,
    COS,
    DRIVE,
    DRIVE_K,
    LOADED,
    MOMENT,
    MOMENT_K,
    RESIST,
    RESIST_K,
    SIN,
    TAN_PHI,
    WEIGHT,
    X,
    Y,
    compiled,
    cut,
    empty_slices,
)

LEAST_LAMBDA, GREATEST_LAMBDA = -0.1, 4.0
SCAN_STEP = 0.1  # radians of the interslice forces' inclination
FINE_SLICES = 100


@compiled
def divisor(s, i, lam, mobilised):
    """m_alpha over the cosine of the inclination. `mobilised` is 1 / FS."""
    return s[COS, i] + lam * s[SIN, i] + (s[SIN, i] - lam * s[COS, i]) * s[TAN_PHI, i] * mobilised


@compiled
def thrust(s, i, lam, mobilised, kh):
    """The horizontal push that a slice can take from its neighbours."""
    resist, drive = s[RESIST, i] + kh * s[RESIST_K, i], s[DRIVE, i] + kh * s[DRIVE_K, i]
    return (resist * mobilised - drive) / divisor(s, i, lam, mobilised)


@compiled
def balancing_strength(s, n, lam, kh, start):
    """1 / FS for equilibrium of forces, kept between zero and the first pole."""
    low, high = 0.0, 50.0
    for i in range(n):
        fall = (lam * s[COS, i] - s[SIN, i]) * s[TAN_PHI, i]
        if fall * high > s[COS, i] + lam * s[SIN, i]:
            high = (s[COS, i] + lam * s[SIN, i]) / fall if fall > 0 else 0.0
    mobilised = start if start < high else high / 2
    for _ in range(40):
        if high - low < 1e-9 or high < 0.01:
            break
        total, rate = 0.0, 0.0
        for i in range(n):
            resist, drive = s[RESIST, i] + kh * s[RESIST_K, i], s[DRIVE, i] + kh * s[DRIVE_K, i]
            inverse = 1 / divisor(s, i, lam, mobilised)
            push = (resist * mobilised - drive) * inverse
            total += push
            rate += (resist - push * (s[SIN, i] - lam * s[COS, i]) * s[TAN_PHI, i]) * inverse
        low, high = (low, mobilised) if total > 0 else (mobilised, high)
        mobilised -= total / rate
        if rate > 0 and abs(total / rate) < 1e-5 * mobilised:
            return mobilised
        if not low < mobilised < high:
            mobilised = (low + high) / 2
    return np.nan


@compiled
def balancing_kh(s, n, lam, mobilised):
    """The forces are linear in k_h, so it needs no iteration."""
    spare, rate, poles = 0.0, 0.0, 0
    for i in range(n):
        inverse = 1 / divisor(s, i, lam, mobilised)
        spare += (s[RESIST, i] * mobilised - s[DRIVE, i]) * inverse
        rate += (s[DRIVE_K, i] - s[RESIST_K, i] * mobilised) * inverse
        poles += inverse < 0
    return spare / rate if poles == 0 and rate > 0 else np.nan


@compiled
def unbalanced_moment(s, n, lam, case, start):
    """Balances the forces. Returns the moment that is left, 1 / FS and k_h."""
    if case.seeks_kc:
        mobilised, kh = 1.0, balancing_kh(s, n, lam, 1.0)
    else:
        mobilised, kh = balancing_strength(s, n, lam, case.kh, start), case.kh
    moment = 0.0
    for i in range(n):
        moment += thrust(s, i, lam, mobilised, kh) * (s[Y, i] - lam * s[X, i])
        moment -= s[MOMENT, i] + kh * s[MOMENT_K, i]
    return moment, mobilised, kh


@compiled
def is_true_root(s, n, lam, mobilised, kh, is_strict):
    """m_alpha is at least 0.2 on slices that rise to the toe, and positive elsewhere.

    When strict, "rise" is measured from the interslice forces. A search needs that, or it makes
    a root out of one sliver whose m_alpha is nearly zero. It also keeps clear of every limit,
    so that its surface still has the root on other slices.
    """
    between, tension, bond, weight = 0.0, 0.0, 0.0, 0.0
    slack = 0.1 * is_strict
    floor = 0.2 * (1 + slack) * np.sqrt(1 + lam * lam)
    for i in range(n):
        rises = s[SIN, i] < max(lam, 0.0) * s[COS, i] * is_strict
        if not divisor(s, i, lam, mobilised) > floor * rises:
            return False
        between += thrust(s, i, lam, mobilised, kh)
        tension, bond, weight = max(tension, -between), max(bond, s[BOND, i]), weight + s[WEIGHT, i]
    # No more than the cohesion of the strongest vertical cut, with a little for soil that has none.
    if tension > (bond + 0.01 * weight) * (1 - slack) or lam < LEAST_LAMBDA * (1 - slack):
        return False
    if lam >= 0:
        return True
    return 1 - balancing_strength(s, n, 0.0, kh, mobilised) / mobilised <= 0.03 * (1 - slack)


@compiled
def close_in(s, n, case, a, moment_a, b, moment_b, mobilised):
    """The Illinois rule between two values of lambda. Returns the figure, if the root is true."""
    scale = abs(moment_a) + abs(moment_b)
    for _ in range(30):
        lam = (a * moment_b - b * moment_a) / (moment_b - moment_a)
        moment, mobilised, kh = unbalanced_moment(s, n, lam, case, mobilised)
        if np.isnan(moment):
            break
        if abs(moment) < 1e-4 * scale and abs(lam - b) < 1e-3:
            if is_true_root(s, n, lam, mobilised, kh, case.is_strict):
                return kh if case.seeks_kc else 1 / mobilised
            break
        a, moment_a = (b, moment_b) if moment * moment_b < 0 else (a, moment_a / 2)
        b, moment_b = lam, moment
    return np.inf


@compiled
def spencer(s, n, case):
    """The figure at a true root; infinite if there is none.

    Of two roots the usual one wins, which is where the moment grows with lambda.
    """
    a, step, unusual = LEAST_LAMBDA, SCAN_STEP, np.inf
    moment_a, mobilised, _ = unbalanced_moment(s, n, a, case, 0.7)
    while a < GREATEST_LAMBDA and step > SCAN_STEP / 5:
        b = min(np.tan(np.arctan(a) + step), GREATEST_LAMBDA)
        moment_b, mobilised, _ = unbalanced_moment(s, n, b, case, mobilised)
        if np.isnan(moment_b) and not np.isnan(moment_a):
            step /= 2
            continue
        if np.isnan(moment_b) and b > 0.3:
            break
        if moment_a * moment_b <= 0:
            figure = close_in(s, n, case, a, moment_a, b, moment_b, mobilised)
            if figure < np.inf and moment_b > moment_a:
                return figure
            unusual = min(unusual, figure)
        a, moment_a = b, moment_b
    if unusual == np.inf and np.ptp(s[SIN, :n]) < 1e-4:
        return by_forces(s, n, case, s[SIN, 0] / s[COS, 0], 1.0)
    return unusual


@compiled
def near_root(s, n, case):
    """For a surface with no root: the figure that comes nearest, and its relative moment."""
    figure, least, mobilised = np.inf, np.inf, 0.7
    for lam in (0.85 * LEAST_LAMBDA, 0.1, 0.4, 0.8, 1.3):
        moment, mobilised, kh = unbalanced_moment(s, n, lam, case, mobilised)
        if abs(moment) < least and is_true_root(s, n, lam, mobilised, kh, case.is_strict):
            figure, least = kh if case.seeks_kc else 1 / mobilised, abs(moment)
    return figure, least / (s[WEIGHT, :n].sum() * np.hypot(s[X, n - 1], s[Y, n - 1]))


@compiled
def by_forces(s, n, case, lam, correction):
    if case.seeks_kc:
        figure = balancing_kh(s, n, lam, correction)
    else:
        figure = correction / balancing_strength(s, n, lam, case.kh, 0.7)
    return np.inf if np.isnan(figure) else figure


def janbu_correction(s, n, path):
    chord, offsets = path[-1] - path[0], path - path[0]
    sag = np.max(offsets @ [chord[1], -chord[0]]) / (chord @ chord)
    is_corrected = s[COHESION, :n].any() and s[TAN_PHI, :n].any()
    return 1 + 0.5 * (sag - 1.4 * sag**2) * is_corrected


def given_figure(section, points, case, method="spencer"):
    """FS or k_c of a surface in the section's coordinates, sliding whichever way is worse."""
    figures, s = [np.inf], empty_slices()
    for sign in (1, -1):
        model, path = build_model(section, sign), np.array(points, float) * [sign, 1]
        path = path[:: 1 if path[0, 0] < path[-1, 0] else -1].copy()
        for has_variable in (True, False):
            n, _, _ = cut(model, path, case, has_variable, FINE_SLICES, BOUNDARY_MARGIN, s)
            if n and np.sum(s[DRIVE, :n] + case.is_seismic * s[DRIVE_K, :n]) > 0:
                if method.startswith("janbu"):
                    correction = 1.0 if method == "janbu" else janbu_correction(s, n, path)
                    figures.append(by_forces(s, n, case, 0.0, correction))
                else:
                    # A root that only a sliver makes must not displace a sound one.
                    sound = spencer(s, n, case._replace(is_strict=True))
                    figures.append(sound if sound < np.inf else spencer(s, n, case))
            if not s[LOADED, :n].any():
                break
    return min(figures)
