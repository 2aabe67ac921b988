"""Seeded sections with outlines, a c_u that grows with depth, two strengths, or a limited search.

Where an outline meets the ground, both are on whole centimetres, so that rounding opens no gap.
"""

import numpy as np
from job_parts import at, bedrock, below, hillside, line, slope, soil, surveyed, tan, traffic

CONCRETE = {"name": "Muro", "gamma": 25, "phi": 45, "cohesion": 500}


def decimetres(rng, low, high):
    return round(rng.uniform(low, high), 1)


def ring(rng, points):
    """As users write a polygon: from any corner, either way round, closed or not."""
    points = np.roll(np.array(points, float), rng.integers(len(points)), axis=0)
    points = points[:: rng.choice([1, -1])]
    return np.vstack([points, points[:1]]) if rng.random() < 0.5 else points


def lens(rng, start, end, thickness, waves=0.25):
    """Pointed at both ends, about an axis that wavers."""
    share = np.linspace(0, 1, rng.integers(4, 9))
    swell = thickness * np.sin(np.pi * share) ** 0.5
    axis = np.add(start, np.outer(share, np.subtract(end, start)))
    axis += line(0, swell * rng.uniform(-waves, waves, len(share)))
    half = line(0, swell / 2)
    return ring(rng, [*(axis - half), *(axis + half)[-2:0:-1]])


def weak(rng, outline):
    return soil(rng, "Lente argillosa", 18.5, (13, 19), (0, 5), outline=outline)


def under(trend, x, depth):
    return x, at(trend, x) - depth


def weak_lens(rng):
    height = rng.uniform(10, 20)
    ground = slope(height, rng.uniform(23, 31), rise=rng.uniform(0, 5))
    run = ground[2, 0] - 40
    start = under(ground, 40 + run * rng.uniform(-0.1, 0.15), rng.uniform(1.5, 3))
    end = under(ground, 40 + run * rng.uniform(0.8, 1.2), height * rng.uniform(0.5, 0.9))
    layers = [
        soil(rng, "Sabbie limose", 19, (29, 34), (8, 16), gamma_sat=20.5),
        weak(rng, lens(rng, start, end, rng.uniform(0.3, 1.5))),
    ]
    water = line(ground[:, 0], 0.4 * ground[:, 1] - 2)
    return {"ground": ground, "water": water, "layers": layers}


def lens_outcrop(rng):
    height, batter = round(rng.uniform(10, 20)), rng.choice([1.2, 1.5, 2.0])
    ground = line(np.cumsum([0, 40, batter * height, 70]), [0, 0, height, height + 3])
    low, thickness = decimetres(rng, 0.1 * height, 0.4 * height), decimetres(rng, 0.3, 1.0)
    mouth = [(40 + batter * y, y) for y in (low, low + thickness)]
    run = batter * height * rng.uniform(0.7, 1.2) * np.array([0.35, 0.7, 1])
    floor = line(mouth[0][0] + run, low + run * tan(rng.uniform(3, 10)) + rng.uniform(-0.2, 0.2, 3))
    roof = floor[1::-1] + line(0, thickness * np.array([0.6, 1]))
    layers = [
        soil(rng, "Limi sabbiosi", 19.5, (29, 34), (14, 26)),
        weak(rng, ring(rng, [mouth[0], *floor, *roof, mouth[1]])),
    ]
    return {"ground": ground, "layers": layers}


def several_lenses(rng):
    trend = hillside(rng, (16, 21))
    layers = [
        soil(rng, "Sabbie limose", 19.5, (30, 34), (8, 14)),
        bedrock(rng, depth=rng.uniform(9, 12)),
    ]
    x, depth = trend[-1, 0] * rng.uniform(0.2, 0.3), rng.uniform(3, 5)
    for _ in range(rng.integers(2, 5)):
        length, deeper = rng.uniform(16, 30), depth + rng.uniform(0, 2.5)
        start, end = under(trend, x, depth), under(trend, x + length, deeper)
        layers.append(weak(rng, lens(rng, start, end, rng.uniform(0.5, 1.5))))
        x, depth = x + length * rng.uniform(0.7, 1.2), max(deeper - rng.uniform(0, 2.5), 3)
    # A channel of gravel has cut through the last lens, and so replaces a part of it.
    middle = np.add(start, end) / 2
    channel = lens(rng, middle - [3, 1], middle + np.array([3, 1]), 2.5, waves=0)
    layers.append(soil(rng, "Ghiaia", 21, (36, 40), (0, 0), outline=channel))
    water = below(trend, rng.uniform(5, 8), 15)
    return {"ground": surveyed(rng, trend), "water": water, "layers": layers}


def lens_across(rng):
    trend, depth = hillside(rng, (15, 20)), rng.uniform(4, 6)
    x = trend[-1, 0] * rng.uniform(0.3, 0.5) + np.array([0, rng.uniform(30, 55)])
    depths = rng.permutation([depth - rng.uniform(1, 2), depth + rng.uniform(1.5, 4)])
    ends = line(x, at(trend, x) - depths)
    place = {"depth": depth} if rng.random() < 0.5 else {"top": below(trend, depth, 14)}
    cover = soil(rng, "Coltre", 19, (27, 31), (8, 14))
    others = [
        weak(rng, lens(rng, *ends, rng.uniform(0.6, 1.6))),
        soil(rng, "Argille marnose", 21, (30, 34), (60, 90), **place),
    ]
    # An outline also replaces the layers that are listed after it.
    layers = [cover, *others[:: rng.choice([1, -1])]]
    water = below(trend, rng.uniform(3, 5), 15)
    return {"ground": surveyed(rng, trend), "water": water, "layers": layers}


def boulder(rng):
    """A block or a cemented lens, where the slide would otherwise pass."""
    height = rng.uniform(9, 16)
    ground = slope(height, rng.uniform(27, 36), rise=rng.uniform(0, 4))
    run, depth = ground[2, 0] - 40, height * rng.uniform(0.27, 0.36)
    centre = np.array(under(ground, 40 + run * rng.uniform(0.35, 0.65), depth))
    if rng.random() < 0.5:
        angles = np.linspace(0, 2 * np.pi, 9, endpoint=False)
        radii = depth * rng.uniform(0.4, 0.7, (9, 1))
        outline = ring(rng, centre + radii * line(np.cos(angles), np.sin(angles)))
    else:
        half = run * rng.uniform(0.2, 0.3) * np.array([1, 0.3])
        outline = lens(rng, centre - half, centre + half, 0.6 * depth)
    layers = [
        soil(rng, "Limo argilloso", 19, (23, 28), (9, 17)),
        soil(rng, "Conglomerato", 23, (38, 44), (150, 400), outline=outline),
    ]
    return {"ground": ground, "layers": layers}


def gravity_wall(rng):
    """The wall and its backfill stand on the natural ground, and carry a road."""
    height, foot = decimetres(rng, 3, 6), -decimetres(rng, 0.6, 1.2)
    heel, rise = 30 + round(height * rng.uniform(0.55, 0.7), 1), decimetres(rng, 0, 0.3)
    bank = heel + round(rng.uniform(2, 5))
    hill = bank + round(height * rng.uniform(2, 3))
    ground = line([0, 20, bank, hill, hill + 40], [-1.5, 0, 0, height, height + rng.uniform(3, 9)])
    wall = [(30, foot + rise), (heel, foot), (heel, height), (heel - 0.7, height), (30, 0.3)]
    fill = [(heel, 0), (bank, 0), (hill, height), (heel, height)]
    built = [
        soil(rng, "Riempimento", 19, (32, 36), (0, 0), outline=ring(rng, fill)),
        {**CONCRETE, "gamma": 23, "outline": ring(rng, wall)},
    ]
    layers = [
        soil(rng, "Limo argilloso", 19, (24, 29), (6, 14), gamma_sat=20),
        bedrock(rng, depth=rng.uniform(4, 8)),
        *built[:: rng.choice([1, -1])],
    ]
    water, loads = below(ground, rng.uniform(1.5, 4)), [traffic(rng, heel + 1, hill - 1)]
    return {"ground": ground, "water": water, "layers": layers, "loads": loads}


def cantilever_wall(rng, degrees=(9, 15)):
    """An L or an inverted T, often with a key, dug into a hillside. Its face is at x = 60."""
    height, grade = decimetres(rng, 3.5, 6), tan(rng.uniform(*degrees))
    ground = line([0, 60, 160], [-60 * grade, 0, 100 * grade])
    toe, heel = 60 - rng.choice([0, 0.8, 1.2]), 60 + round(height * rng.uniform(0.55, 0.8), 1)
    slab = -decimetres(rng, 0.5, 0.9)
    foot, tip = slab - 0.6, slab - 0.6 - decimetres(rng, 0.5, 1)
    corners = [(toe, foot), (heel, foot)]
    if rng.random() < 0.7:
        key = rng.choice([60.5, heel - 0.7])
        corners[1:1] = [(key, foot), (key, tip), (key + 0.5, tip), (key + 0.5, foot)]
    wall = [*corners, (heel, slab), (60.5, slab), (60.3, height), (60, height)]
    wall += [(60, slab), (toe, slab)] if toe < 60 else []
    # The fill starts inside the stem and ends under the ground: the wall replaces the overlap.
    end = 60 + height / grade
    fill = [(60.2, slab), (heel + 0.5, slab), under(ground, heel + 3, 0.3)]
    fill += [(end, height - 0.3), (end, height), (60.2, height)]
    layers = [
        soil(rng, "Coltre", 19, (25, 30), (7, 14)),
        bedrock(rng, depth=rng.uniform(5, 9)),
        soil(rng, "Riempimento", 19, (32, 36), (0, 0), outline=ring(rng, fill)),
        {**CONCRETE, "outline": ring(rng, wall)},
    ]
    water, loads = below(ground, rng.uniform(2.5, 5)), [traffic(rng, 61.5, 69)]
    return {"ground": ground, "water": water, "layers": layers, "loads": loads}


def fill_on_clay(rng):
    height, sunk = decimetres(rng, 3, 6), rng.choice([0, 0, 0.6])
    side = round(height * rng.uniform(1.5, 2), 1)
    x = np.cumsum([0, 40, side, round(rng.uniform(10, 24)), side, 40])
    fill = [(x[4], 0), (x[3], height), (x[2], height), (x[1], 0)]
    fill += [(x[1] + 2, -sunk), (x[4] - 2, -sunk)] if sunk else []
    su = round((20 * height + 20) * rng.uniform(0.13, 0.2))
    clay = {"name": "Argilla molle", "gamma": 17, "su": su, "su_gradient": rng.uniform(1, 2.5)}
    crust = {"name": "Crosta", "gamma": 18.5, "su": 2 * su}
    layers = [clay] if rng.random() < 0.5 else [crust, {**clay, "depth": rng.uniform(0.8, 1.5)}]
    layers.append(soil(rng, "Ghiaia", 20, (36, 40), (0, 0), depth=rng.uniform(10, 18)))
    layers.append(soil(rng, "Rilevato", 20, (33, 37), (3, 8), outline=ring(rng, fill)))
    if rng.random() < 0.6:
        # Under both sides; the clay beneath it keeps the depth from its own top.
        level = -rng.uniform(2.2, 3)
        sand = lens(rng, (x[1] - 3, level), (x[4] + 3, level - 0.5), 0.7)
        layers.append(soil(rng, "Sabbia", 19, (30, 33), (0, 0), outline=sand))
    ground, loads = line(x[[0, -1]], 0), [traffic(rng, x[2] + 1, x[3] - 1)]
    return {"ground": ground, "water": below(ground, 1), "layers": layers, "loads": loads}


def two_strengths(rng):
    """The analyses come close, so that one can govern at rest and the other in an earthquake."""
    height = rng.uniform(6, 12)
    ground = slope(height, rng.uniform(24, 34), rise=rng.uniform(0, 3))
    x, su = ground[[0, -1], 0], round(height * rng.uniform(3.6, 5.6))
    clay = soil(rng, "Argilla", 19.5, (22, 27), (8, 16), su=su, su_gradient=rng.uniform(0, 2))
    stiff = soil(rng, "Argilla dura", 20, (24, 28), (18, 30), su=round(su * rng.uniform(1.3, 2)))
    layers = [
        soil(rng, "Sabbia limosa", 18.5, (30, 34), (3, 7)),
        {**clay, "top": line(x, height - rng.uniform(1, 2.5))},
        {**stiff, "top": line(x, -rng.uniform(1, 4, 2))},
        bedrock(rng, top=line(x, -rng.uniform(6, 10))),
    ]
    water = line(ground[:, 0], rng.uniform(0.3, 0.7) * ground[:, 1] - 1)
    crack = {"crack": {"depth": rng.uniform(1, 2)}} if rng.random() < 0.4 else {}
    return {"ground": ground, "water": water, "layers": layers, **crack}


def toe_at_wall(rng):
    """A steeper bank further up is less safe than the wall, and is not the question."""
    section = cantilever_wall(rng, degrees=(12, 15))
    level, bank = at(section["ground"], 110), rng.uniform(8, 12)
    crest = 110 + bank / tan(rng.uniform(36, 44))
    above = line([110, crest, 170], level + np.array([0, bank, bank + 4]))
    section["ground"] = np.vstack([section["ground"][:2], above])
    limits = {"toe": [60 - rng.choice([3, 6, 15]), rng.choice([59, 61])]}
    if rng.random() < 0.6:
        limits["head"] = [62, 100]
    return {**section, "limits": limits}


def toe_at_bench(rng):
    steps = [(0, 0), (25, 0)]
    for _ in range(rng.integers(3, 5)):
        height = rng.uniform(4, 7)
        steps += [(height / tan(rng.uniform(38, 55)), height), (rng.uniform(4, 7), 0)]
    ground = np.cumsum([*steps, (50, 3)], axis=0)
    top = line(ground[[0, -1], 0], ground[-1, 1] * rng.uniform(0.2, 0.5) + np.array([-3, 3]))
    layers = [
        soil(rng, "Sabbie cementate", 19, (30, 34), (5, 11)),
        soil(rng, "Argille marnose", 21, (23, 27), (15, 28), top=top),
    ]
    bench = 2 * rng.integers(1, len(steps) // 2 - 1)
    limits = {"toe": ground[bench : bench + 2, 0] + 0.5}
    if rng.random() < 0.5:
        limits["head"] = ground[-2, 0] + np.array([2, 20])
    return {"ground": ground, "layers": layers, "limits": limits}


def head_behind_house(rng):
    """Only slides that take the house with them count."""
    height = rng.uniform(8, 15)
    ground = slope(height, rng.uniform(26, 38), rise=rng.uniform(0, 5))
    front = ground[2, 0] + rng.uniform(3, 8)
    back = front + rng.uniform(8, 12)
    layers = [
        soil(rng, "Limo argilloso", 19, (22, 27), (8, 15)),
        bedrock(rng, top=line(ground[[0, -1], 0], [-rng.uniform(3, 7), rng.uniform(-3, 3)])),
    ]
    crack = {"crack": {"depth": rng.uniform(1, 2.5), "water": 0.5}} if rng.random() < 0.5 else {}
    return {
        "ground": ground,
        "water": line(ground[:, 0], 0.6 * ground[:, 1] - 1.5),
        "layers": layers,
        "loads": [{"from": front, "to": back, "q": rng.integers(30, 80)}],
        "limits": {"head": [back, back + rng.uniform(8, 25)]},
        **crack,
    }


OUTLINE_KINDS = {
    "weak-lens": weak_lens,
    "gravity-wall": gravity_wall,
    "fill-on-clay": fill_on_clay,
    "toe-at-bench": toe_at_bench,
    "lens-outcrop": lens_outcrop,
    "cantilever-wall": cantilever_wall,
    "two-strengths": two_strengths,
    "head-behind-house": head_behind_house,
    "several-lenses": several_lenses,
    "toe-at-wall": toe_at_wall,
    "lens-across": lens_across,
    "boulder": boulder,
}
