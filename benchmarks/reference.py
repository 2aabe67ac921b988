"""A slow search for the least safe surface, which shares no code or idea with the product's.

It draws many random surfaces, keeps the best of each family, size and place, and anneals them in
rounds that narrow the field. Its result is an upper bound on the minimum, like any search's.
"""

from typing import NamedTuple

import numpy as np
from reference_model import analyses, build_model
from reference_slices import DEPTH, LOADED, Case, compiled, cut, empty_slices
from reference_solver import given_figure, near_root, spencer
from reference_surfaces import MAX_KNOTS, build_profile, changed, random_surface, trace

CASES = {
    "static": Case(),
    "seismic": Case(0.1, -0.05, is_seismic=True),
    "kc": Case(is_seismic=True, seeks_kc=True),
}
TRIALS = 45_000  # for each case and direction
# Surfaces kept, steps for each, most knots, first temperature (as a share of FS), and price.
ROUNDS = [(80, 700, 7, 0.02, 30.0), (24, 2700, 10, 0.008, 150.0), (7, 9000, 16, 0.003, 1000.0)]
PLANES_ROUND = (3, 1000, 2, 0.003, 1e6)
LAST_ROUND = (3, 8000, MAX_KNOTS, 0.0005, 1e6)
SLICES, LEAST_DEPTH = 8, 0.02
KC_PER_FS = 0.3  # roughly
# Far tighter than a given surface's, or the search would dig into that margin.
MARGIN = 1e-5


class Found(NamedTuple):
    value: float
    sign: int
    knots: np.ndarray


@compiled
def seed(number):
    np.random.seed(number)


@compiled
def figure(model, profile, knots, case, price, path, s):
    """FS or k_c; infinite if a rule is broken.

    Most blocks on a seam have no root. They pay `price` for the moment that is left, which leads
    the walk to the few that have one.
    """
    if np.hypot(knots[-1, 0] - knots[0, 0], knots[-1, 1] - knots[0, 1]) < profile.shortest:
        return np.inf
    points = trace(model, knots, path)
    if points == 0:
        return np.inf
    n, unfit, head = cut(model, path[:points], case, True, SLICES, MARGIN, s)
    if n == 0 or unfit > 1e-4 or s[DEPTH, :n].max() < LEAST_DEPTH:
        return np.inf
    for end, x in enumerate((path[0, 0], head)):
        if not profile.limits[end, 0] - 1e-6 <= x <= profile.limits[end, 1] + 1e-6:
            return np.inf
    value = spencer(s, n, case)
    if s[LOADED, :n].max() > 0:
        n, _, _ = cut(model, path[:points], case, False, SLICES, MARGIN, s)
        value = min(value, spencer(s, n, case))
    if value < np.inf:
        return value
    value, moment = near_root(s, n, case)
    return value + (0.005 + price * moment) * (KC_PER_FS if case.seeks_kc else 1.0)


@compiled
def best_trials(model, profile, case, trials, path, s):
    """The best random surface of each niche, so that one mechanism cannot crowd out the rest."""
    values, surfaces = {}, {}
    for _ in range(trials):
        knots = random_surface(model, profile)
        if knots[-1, 1] < knots[0, 1] - 0.05 * (knots[-1, 0] - knots[0, 0]):
            continue
        value = figure(model, profile, knots, case, 10.0, path, s)
        if value < np.inf:
            key = niche(knots)
            if key not in values or value < values[key]:
                values[key], surfaces[key] = value, knots
    return [(values[key], surfaces[key]) for key in values]


@compiled
def niche(knots):
    size = np.floor(np.log2(knots[-1, 0] - knots[0, 0]))
    place = (knots[0, 0] + knots[-1, 0]) / 2 // 2**size
    return len(knots), int(knots[1, 2]), int(knots[-2, 2]), int(size), int(place)


@compiled
def anneal(model, profile, knots, case, steps, most_knots, heat, price, path, s):
    value = figure(model, profile, knots, case, price, path, s)
    best_value, best = value, knots
    for step in range(steps):
        temperature = heat * 0.01 ** (step / steps) * (KC_PER_FS if case.seeks_kc else best_value)
        new = changed(model, profile, knots, most_knots)
        new_value = figure(model, profile, new, case, price, path, s)
        if new_value < value - temperature * np.log(np.random.random()):
            value, knots = new_value, new
            if value < best_value:
                best_value, best = value, knots
    return best_value, best


def leaders(field, count):
    """The best `count`, of which no more than a third are the same slide."""
    kept = []
    for found in sorted(field, key=lambda found: found.value):
        ends = found.knots[[0, -1], 0]
        twins = sum(
            other.sign == found.sign
            and abs(other.knots[[0, -1], 0] - ends).max() < 0.15 * np.ptp(ends)
            for other in kept
        )
        if len(kept) < count and twins < max(2, count // 3):
            kept.append(found)
    return kept


class Search:
    def __init__(self, section, limits):
        self.section = section
        models = {sign: build_model(section, sign) for sign in (1, -1)}
        ends = np.array([limits.get(end, (-np.inf, np.inf)) for end in ("toe", "head")], float)
        self.sides = {
            sign: (model, build_profile(model, np.sort(sign * ends)))
            for sign, model in models.items()
        }
        self.path, self.s = np.empty((len(models[1].x) + 2 * MAX_KNOTS, 2)), empty_slices()

    def trials(self, case):
        return [
            Found(value, sign, knots)
            for sign, side in self.sides.items()
            for value, knots in best_trials(*side, case, TRIALS, self.path, self.s)
        ]

    def annealed(self, found, case, *schedule):
        side = self.sides[found.sign]
        value, knots = anneal(*side, found.knots, case, *schedule, self.path, self.s)
        return Found(value, found.sign, knots)

    def round(self, field, case, count, *schedule):
        return [self.annealed(found, case, *schedule) for found in leaders(field, count)]

    def answer(self, field, case):
        """The best on fine slices, of the points as they are stored."""
        answers, case = [], case._replace(is_strict=False)
        for found in field:
            count = trace(self.sides[found.sign][0], found.knots, self.path)
            points = (self.path[:count] * [found.sign, 1])[:: found.sign].round(6).tolist()
            answers.append({"value": given_figure(self.section, points, case), "points": points})
        return min(answers, key=lambda answer: answer["value"])


def analyse(section, limits):
    cases = {name: case._replace(is_strict=True) for name, case in CASES.items()}
    search, finalists, answers = Search(section, limits), [], dict.fromkeys(CASES)
    for case in cases.values():
        if case.seeks_kc and search.answer(finalists, cases["static"])["value"] < 1:
            break
        field = search.trials(case)
        # Kept apart: a plane needs no root, but loses that right at its first bend.
        planes = [found for found in field if len(found.knots) == 2]
        finalists += search.round(planes, case, *PLANES_ROUND)
        for schedule in ROUNDS:
            field = search.round(field, case, *schedule)
        finalists += field
    for name, case in cases.items():
        if case.seeks_kc and answers["static"]["value"] < 1:
            break
        field = [search.annealed(found, case, 500, *LAST_ROUND[2:]) for found in finalists]
        field += search.round(field, case, *LAST_ROUND)
        # The finalists too: a plane that has gained knots may be none once they are rounded.
        answers[name] = search.answer(field + finalists, case)
    return answers


def reference(section, limits, number=0):
    """The value, points and strength of each case; k_c is None where the slope fails at rest.

    `limits` may hold the least and greatest distance of the "toe" and of the "head".
    """
    seed(number)
    found = {strength: analyse(one, limits) for strength, one in analyses(section).items()}
    answers = dict.fromkeys(CASES)
    for name in CASES:
        if all(each[name] for each in found.values()):
            strength = min(found, key=lambda strength: found[strength][name]["value"])
            answers[name] = {**found[strength][name], "strength": strength}
    return answers
