"""Holds the reference's outlines and strengths to figures found another way. Exits 1 on a gap.

python benchmarks/check_reference.py
"""

import sys

import numpy as np
from jobs import FIRST_OUTLINE_JOB, job
from matplotlib.path import Path
from outline_jobs import OUTLINE_KINDS
from reference import CASES
from reference_model import analyses, build_model
from reference_slices import COHESION, WEIGHT, cut, empty_slices
from reference_solver import given_figure
from scipy.integrate import quad

GROUND = [[0, 0], [20, 0], [40, 10], [70, 10]]
SILT = {"name": "silt", "gamma": 19, "gamma_sat": 21, "phi": 30, "cohesion": 10}
CLAY = {"name": "clay", "gamma": 17, "phi": 16, "cohesion": 3}


def section(*layers, ground=GROUND, **more):
    return {"ground": ground, "base": -30, "layers": list(layers), **more}


def both_ways(name, outlined, topped, points):
    for case_name, case in CASES.items():
        figures = [given_figure(each, points, case) for each in (outlined, topped)]
        yield f"{name}, {case_name}", *figures, 1e-6


def lens_as_tops():
    roof, floor = [[22, -1], [30, 1], [42, 3]], [[22, -1], [28, -1], [36, 0.5], [42, 3]]
    water = [[0, -0.5], [20, -0.5], [70, 6]]
    outlined = section(SILT, {**CLAY, "outline": floor + roof[1::-1]}, water=water)
    topped = section(SILT, {**CLAY, "top": roof}, {**SILT, "top": floor}, water=water)
    yield from both_ways("On a lens's floor", outlined, topped, [[18, 0], *floor, [47, 10]])
    across = [[17, 0], [24, -2], [33, -1], [40, 3], [46, 10]]
    yield from both_ways("Across a lens", outlined, topped, across)


def fill_as_ground():
    """The load and the crack rise with the fill; `depth` stays under the natural ground."""
    level = [[0, 0], [70, 0]]
    more = {"loads": [{"from": 41, "to": 50, "q": 20}], "crack": {"depth": 1.5, "water": 1}}
    fill = {**SILT, "gamma": 20, "outline": [*GROUND[1:], [70, 0]]}
    outlined = section(SILT, {**CLAY, "depth": 2}, fill, ground=level, **more)
    tops = {**SILT, "top": level}, {**CLAY, "top": [[0, -2], [70, -2]]}
    topped = section({**SILT, "gamma": 20}, *tops, **more)
    points = [[12, 0], [19, -4], [29, -4], [38, 0], [46, 10]]
    yield from both_ways("A fill", outlined, topped, points)


def circle_in_clay():
    """With no friction, FS is a ratio of moments. The clay starts under a crust, or at the face."""
    (a, b, radius), su, gradient = (26, 18, 24), 20, 2.5
    clay = {
        "name": "clay",
        "gamma": 18,
        "su": su,
        "su_gradient": gradient,
        "top": [[0, 7], [70, 7]],
    }
    crust = {"name": "crust", "gamma": 18, "su": 40}
    lens = {**crust, "su": 5, "outline": [[22, -1], [32, -1], [32, -3], [22, -3]]}
    ends = np.arcsin([-np.sqrt(1 - (b / radius) ** 2), np.sqrt(1 - ((b - 10) / radius) ** 2)])

    def on_arc(angle):
        x = a + radius * np.sin(angle)
        return x, b - radius * np.cos(angle), np.interp(x, *np.transpose(GROUND))

    def resisting(angle):
        _, y, ground = on_arc(angle)
        return radius**2 * (40 if y > 7 else su + gradient * (min(ground, 7) - y))

    def driving(angle, kh):
        x, y, ground = on_arc(angle)
        return 18 * (ground - y) * (x - a + kh * (b - (ground + y) / 2)) * radius * np.cos(angle)

    points = np.transpose(on_arc(np.linspace(*ends, 600))[:2])
    for kh in (0.0, 0.1):
        exact = quad(resisting, *ends, limit=200)[0] / quad(driving, *ends, (kh,), limit=200)[0]
        found = given_figure(section(crust, clay, lens), points, CASES["static"]._replace(kh=kh))
        yield f"A circle in clay with su_gradient, k_h {kh}", found, exact, 1e-4


def plane_with_two_strengths():
    """A wedge 10 m high, under a face of 1:2 and on a plane of 1:3."""
    weight, length, angle = 19 * 50, np.hypot(30, 10), np.arctan(1 / 3)
    resisting = {
        "drained": 10 * length + weight * np.cos(angle) * np.tan(np.radians(30)),
        # The plane's mean depth is the wedge's area over its width.
        "undrained": (15 + 2 * 50 / 30) * length,
    }
    for strength, one in analyses(section({**SILT, "su": 15, "su_gradient": 2})).items():
        found = given_figure(one, [[20, 0], [50, 10]], CASES["static"])
        yield f"A plane, {strength}", found, resisting[strength] / (weight * np.sin(angle)), 1e-4


def painted(drawn, x, y):
    """The layer at each point of a grid, by matplotlib's polygons; -1 in the air."""
    grid, top = np.full(x.shape, -1), np.inf
    ground = np.interp(x, *np.transpose(drawn["ground"]))
    for number, layer in enumerate(drawn["layers"]):
        if "outline" not in layer:
            own = np.interp(x, *np.transpose(layer["top"])) if "top" in layer else ground
            top = np.minimum(top, own - layer.get("depth", 0))
            grid[y < top] = number
    for number, layer in enumerate(drawn["layers"]):
        if "outline" in layer:
            inside = Path(layer["outline"]).contains_points(np.column_stack([x.flat, y.flat]))
            grid[inside.reshape(x.shape)] = number
    return grid


def weights_of_jobs():
    """The weight above a level line under each kind's outlines, against a count of points."""
    for number in range(FIRST_OUTLINE_JOB, FIRST_OUTLINE_JOB + len(OUTLINE_KINDS)):
        kind, drawn = job(number)
        corners = [corner for layer in drawn["layers"] for corner in layer.get("outline", [])]
        if not corners:
            continue
        drawn = {key: drawn[key] for key in ("ground", "base", "layers")}
        low, high = np.min(corners, axis=0) - 1, np.max(corners, axis=0) + np.array([1, 15])
        x, y = np.meshgrid(*np.linspace(low, high, 2001)[1::2].T)
        gammas = np.array([*(layer["gamma"] for layer in drawn["layers"]), 0])
        counted = gammas[painted(drawn, x, y)].mean() * np.prod(high - low)
        for sign in (1, -1):
            path, s = (
                np.sort([[sign * low[0], low[1]], [sign * high[0], low[1]]], 0),
                empty_slices(),
            )
            n, _, _ = cut(build_model(drawn, sign), path, CASES["static"], True, 20, 1e-3, s)
            yield f"Weight of {kind}, side {sign}", s[WEIGHT, :n].sum(), counted, 2e-3


def start_under_a_fill():
    """A fill that has sunk 1 m has replaced the clay there, so c_u starts from its floor."""
    clay = {"name": "clay", "gamma": 17, "su": 10, "su_gradient": 2}
    fill = {**SILT, "outline": [[20, -1], [40, -1], [40, 3], [20, 3]]}
    model, s = build_model(section(clay, fill, ground=[[0, 0], [70, 0]]), 1), empty_slices()
    for name, x, exact in (("beside", 5.0, 10 + 2 * 4), ("under", 25.0, 10 + 2 * 3)):
        cut(model, np.array([[x, -4], [x + 5, -4]]), CASES["static"], True, 1, 1e-3, s)
        yield f"c_u {name} a sunken fill", s[COHESION, 0], exact, 1e-9


CHECKS = [
    lens_as_tops,
    fill_as_ground,
    circle_in_clay,
    start_under_a_fill,
    plane_with_two_strengths,
    weights_of_jobs,
]


def main():
    gaps = 0
    for check in CHECKS:
        for name, found, expected, tolerance in check():
            agrees = abs(found / expected - 1) < tolerance
            print(f"{name:48}{found:14.5f}{expected:14.5f}", "" if agrees else "GAP", flush=True)
            gaps += not agrees
    return int(gaps > 0)


if __name__ == "__main__":
    sys.exit(main())
