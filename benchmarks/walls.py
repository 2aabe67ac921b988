"""Retaining walls against slipsurface-wall: speed, and the cause of each difference over 1%.

pip install ".[bench]"
python benchmarks/walls.py

That program is under the AGPL, and is only called here. Exits 1 if the target is missed, or if a
difference has no cause.
"""

import copy
import math
import sys
from collections import Counter
from collections.abc import Collection

import numpy as np
from measuring import best_times, missed, report
from slipsurface.wall.config import DEFAULT_CONFIG
from slipsurface.wall.engine import RetainingWall

import geoseis
from geoseis.mechanics import bearing
from geoseis.mechanics.retaining_wall import Shaking

WALLS, SAMPLE, COMPARED = 100_000, 300, 200
PSI2, WATER = 0.3, 9.81
CHECKS = ("sliding", "overturning", "bearing")
# What the peer does otherwise.
CONVENTIONS = {
    "lift": "An upward k_v overturns; here it lightens the stabilising weights",
    "soil": "Bearing leaves out the soil's inertia",
    "mass": "The surcharge over the heel has no inertia",
    "load": "Bearing always has the surcharge on the heel; here it is tried with and without",
    "arm": "The whole seismic increment acts at a third of the height",
    "theta": "The submerged fill takes the dry θ, with no hydrodynamic thrust",
    "front": "The water in front pushes back",
    "level": "Under a rising fill, all the soil below the table is submerged",
}


def random_walls(count: int) -> dict[str, np.ndarray]:
    """Half have a surcharge, a third a rising fill and a quarter water."""
    random = np.random.default_rng(2)
    height = random.uniform(2.5, 8, count)

    def some(share: float, low: float, high: float) -> np.ndarray:
        return random.uniform(low, high, count) * (random.random(count) < share)

    slab, top = height * random.uniform(0.08, 0.13, count), random.uniform(0.25, 0.4, count)
    water = some(0.25, 0.1, 0.5) * height
    return {
        "stem_height": height - slab,
        "slab": slab,
        "embedment": slab,
        "stem_top": top,
        "stem_base": top + height * random.uniform(0, 0.06, count),
        "toe_length": height * random.uniform(0.1, 0.25, count),
        "heel_length": height * random.uniform(0.45, 0.8, count),
        "phi": random.uniform(30, 38, count),
        "gamma": random.uniform(17, 20, count),
        "gamma_sat": np.full(count, 21.0),
        "backfill": some(0.33, 3, 12),
        "surcharge": some(0.5, 5, 20),
        "water_depth": np.where(water > 0, height - water, 99),
        "base_phi": random.uniform(28, 36, count),
        "base_cohesion": some(0.5, 0, 10),
        "base_gamma": random.uniform(18, 21, count),
        "kh": random.uniform(0.02, 0.12, count),
    }


def peer_config(wall: dict[str, float], kh: float) -> dict:
    config, height = copy.deepcopy(DEFAULT_CONFIG), wall["stem_height"] + wall["slab"]
    water = max(height - wall["water_depth"], 0)
    config["geometry"] |= {"H": height, "t_top": wall["stem_top"], "t_bot": wall["stem_base"]}
    config["geometry"] |= {"toe": wall["toe_length"], "heel": wall["heel_length"], "D": 0.0}
    config["geometry"] |= {"t_f": wall["slab"], "backslope": wall["backfill"], "taper": "front"}
    config["loads"]["q_live"] = wall["surcharge"] * PSI2
    soils, weight = config["soils"], wall["base_gamma"]
    soils["backfill"] |= {key: wall[key] for key in ("gamma", "gamma_sat", "phi")}
    soils["foundation"] = {"gamma": weight, "gamma_sat": weight, "phi": wall["base_phi"]}
    soils["foundation"]["c"] = wall["base_cohesion"]
    soils |= {"water_back": water, "water_front": min(water, wall["slab"]), "water_depth": 99.0}
    config["options"] |= {"bearing_method": "ec7", "base_friction": 1.0, "base_adhesion": 0.0}
    config["seismic"] |= {"enabled": kh > 0, "kh_manual": kh, "dyn_height": 1 / 3, "psi_live": 1.0}
    return config


def run_peer(config: dict) -> dict:
    """Its checks alone: no slip circles, no reinforcement and no search for a heel."""
    return RetainingWall(config).run(with_heel=False, with_global=False, with_design=False)


def each(walls: dict[str, np.ndarray], count: int) -> list[dict[str, float]]:
    return [{key: values.item(at) for key, values in walls.items()} for at in range(count)]


def speed() -> None:
    walls = random_walls(WALLS)
    configs = [peer_config(wall, wall["kh"]) for wall in each(walls, SAMPLE)]
    ours, theirs = best_times(
        lambda: geoseis.wall_check(psi2=PSI2, **walls),
        lambda: [run_peer(config) for config in configs],
        repeats=3,
    )
    theirs *= WALLS / SAMPLE
    detail = f"{ours:.2f} s, {theirs:.0f} s"
    report("100,000 walls: times faster than the loop", theirs / ours, 100, detail, at_least=True)


def resummed(job, check: str, kh: float, conventions: Collection[str]) -> float:
    """Our own forces, summed by some of the peer's conventions."""
    retained, ratios = copy.copy(job.retained), []
    fill, ground, width = retained.fill, job.grounds["drained"], retained.width
    has_load = [True] if check == "bearing" and "load" in conventions else [False, True]
    for kv in (kh / 2, -kh / 2):
        for is_pervious in (False,) if "theta" in conventions else (False, True):
            shaking = Shaking(np.array([kh]), np.array([kv]), np.array([is_pervious]))
            for is_loaded in has_load:
                parts = _parts(retained, shaking, is_loaded, conventions)
                if "front" in conventions and (front := min(fill.water, retained.wall.embedment)):
                    parts.append((0, 0, -WATER * front.item() ** 2 / 2, front.item() / 3))
                v, x, h, y = np.array(parts, dtype=float).T
                holding = v.clip(0) @ x - h.clip(max=0) @ y
                toppling = h.clip(0) @ y - v.clip(max=0) @ x
                loads = [v.sum(), h.sum(), v.sum() * width.item() / 2 - holding + toppling]
                loads = bearing.Loads(*np.array(loads)[:, None])
                shaken = np.array([kh * ("soil" not in conventions)])
                force = bearing.capacity(ground, width, bearing.STRIP, loads, shaken).force.item()
                found = v.sum() * math.tan(job.friction.item()) / h.sum(), holding / toppling
                ratios.append((*found, force / v.sum())[CHECKS.index(check)])
    return min(ratios)


def _parts(retained, shaking: Shaking, is_loaded: bool, conventions: Collection[str]) -> list:
    """(V, x, H, y) of each force."""

    class Changed(type(retained)):
        def _submerged_weight(self):
            plain = self.fill.gamma_sat - WATER
            return plain if "level" in conventions else super()._submerged_weight()

        def coefficients(self, shaking):
            found = super().coefficients(shaking)
            return found._replace(submerged=found.dry) if "theta" in conventions else found

    changed, parts = Changed(retained.wall, retained.fill, retained.toe_gamma), []
    at_rest = {force.name: force for force in changed.forces(Shaking())}
    for force in changed.forces(shaking):
        share = PSI2 if force.group in ("heel_load", "load_thrust") else 1
        v, h, x, y = (value.item() for value in force[2:])
        v0, h0, _x, y0 = (value.item() for value in at_rest.get(force.name, force)[2:])
        if force.name == "surcharge":
            v = (v0 if "mass" in conventions else v) * is_loaded
        elif force.name == "surcharge_inertia":
            h *= "mass" not in conventions
        elif force.group == "weight" and "lift" in conventions:
            parts.append((v - v0, x, 0, 0))
            v = v0
        elif force.name.endswith("_thrust") and "arm" in conventions:
            parts.append((0, 0, share * (h - h0), changed.height.item() / 3))
            h, y = h0, y0
        parts.append((share * v, x, share * h, y))
    return parts


def compare() -> None:
    causes, gaps, unexplained, left = Counter(), {}, 0, []
    for wall in each(random_walls(COMPARED), COMPARED):
        for situation, kh in (("at rest", 0.0), ("shaken", wall["kh"])):
            found = run_peer(peer_config(wall, kh))
            theirs = (found["seismic"] or found)["stability"]
            result = geoseis.wall_check(psi2=PSI2, **wall | {"kh": kh})
            raised = geoseis.wall_check(psi2=PSI2, **wall | {"kh": kh / 1.5})
            for check in CHECKS:
                ours = (raised if check == "overturning" else result).value(check)
                ours, peer = ours * (1.2 if check == "bearing" else 1), theirs[check]["value"]
                gaps.setdefault((situation, check), []).append(ours / peer - 1)
                if abs(ours / peer - 1) <= 0.01:
                    continue
                alike = resummed(result.job, check, kh, CONVENTIONS)
                left.append(abs(alike / peer - 1))
                unexplained += left[-1] > 0.01
                others = {k: CONVENTIONS.keys() - {k} for k in CONVENTIONS}
                effects = {
                    k: abs(resummed(result.job, check, kh, o) - alike) for k, o in others.items()
                }
                causes[max(effects, key=effects.__getitem__)] += 1
    for (situation, check), found in gaps.items():
        spread = "  ".join(f"{gap:+7.2%}" for gap in np.percentile(found, (0, 50, 100)))
        print(f"{situation:<9}{check:<13}{spread}  over 1%: {(np.abs(found) > 0.01).sum()}")
    for key, count in causes.most_common():
        print(f"{count:4}  {CONVENTIONS[key]}")
    report("differences with no cause", unexplained, 0, f"the most that is left: {max(left):.3%}")


if __name__ == "__main__":
    compare()
    speed()
    sys.exit(1 if missed else 0)
