"""Seeded sections as a geologist would draw them: rough ground, thin seams, strong contrasts.

Each kind is drawn with its toe on the left; `job` then mirrors and shifts some of them.
"""

import json
from functools import partial

import numpy as np
from job_parts import (
    at,
    bedrock,
    below,
    clay_seam,
    hillside,
    line,
    slope,
    soil,
    surveyed,
    tan,
    traffic,
    with_seam,
)
from outline_jobs import OUTLINE_KINDS

FIRST_OUTLINE_JOB = 200


def cover_by_depth(rng):
    trend, depth = hillside(rng, (13, 19), rng.choice([2.0, 2.5, 5.0])), rng.uniform(3, 9)
    layers = [soil(rng, "Coltre", 19, (23, 29), (4, 10)), bedrock(rng, depth=depth)]
    water = below(trend, depth * rng.uniform(0.3, 0.8))
    return {"ground": surveyed(rng, trend), "water": water, "layers": layers}


def cover_by_boreholes(rng):
    trend, count = hillside(rng, (13, 20), rng.choice([2.0, 5.0])), rng.integers(5, 12)
    rockhead = below(trend, rng.uniform(2.5, 11, count), count)
    layers = [soil(rng, "Coltre", 19, (22, 28), (4, 10)), bedrock(rng, top=rockhead)]
    water = below(trend, rng.uniform(2, 4), 15)
    return {"ground": surveyed(rng, trend), "water": water, "layers": layers}


def dipping_seam(rng):
    height = rng.uniform(10, 25)
    ground = slope(height, rng.uniform(24, 36), rise=rng.uniform(0, 6))
    x, host = ground[[0, -1], 0], soil(rng, "Argille", 20, (25, 31), (15, 35))
    top = line(x, (x - 40) * tan(rng.uniform(3, 12)) - rng.uniform(0.5, 3))
    return {"ground": ground, "layers": [host, *with_seam(rng, host, top, rng.uniform(0.1, 0.5))]}


def hillside_seam(rng, shape):
    trend, depth = hillside(rng, (9, 14)), rng.uniform(5, 10)
    thickness, x = rng.uniform(0.1, 0.5), trend[:, 0]
    if shape == "depth":
        upper, lower = {"depth": depth}, {"depth": depth + thickness}
    else:
        bent = below(trend, depth + rng.uniform(-2, 2, 14), 14)
        wavy = below(trend, depth + rng.uniform(0.7, 2) * np.sin(x / rng.uniform(6, 16)))
        top = bent if shape == "bent" else wavy
        upper, lower = {"top": top}, {"top": top - line(0, thickness)}
    layers = [
        soil(rng, "Coltre", 19, (26, 30), (10, 18)),
        clay_seam(rng, **upper),
        soil(rng, "Argille azzurre", 21, (25, 29), (40, 70), **lower),
    ]
    water = below(trend, rng.uniform(2.5, 5))
    return {"ground": surveyed(rng, trend), "water": water, "layers": layers}


def outcrop(rng):
    height = rng.uniform(12, 25)
    ground = slope(height, rng.uniform(30, 45), rise=rng.uniform(0, 6))
    exit_x = 40 + rng.uniform(0.1, 0.5) * (ground[2, 0] - 40)
    x, host = ground[[0, -1], 0], soil(rng, "Marne", 21, (28, 34), (22, 50))
    top = line(x, at(ground, exit_x) + (x - exit_x) * tan(rng.uniform(3, 12)))
    return {"ground": ground, "layers": [host, *with_seam(rng, host, top, rng.uniform(0.1, 0.4))]}


def flysch(rng):
    trend = hillside(rng, (15, 21))
    x, host = trend[[0, -1], 0], soil(rng, "Arenaria", 22, (33, 38), (40, 90))
    level = at(trend, x.mean()) + (x - x.mean()) * tan(rng.uniform(6, 12)) + rng.uniform(0, 8)
    layers = [host]
    for _ in range(rng.integers(3, 6)):
        layers += with_seam(rng, host, line(x, level), rng.uniform(0.2, 0.5))
        level = level - rng.uniform(5, 12)
    water = below(trend, rng.uniform(8, 18), 15)
    return {"ground": surveyed(rng, trend), "water": water, "layers": layers}


def lenses(rng, count):
    trend, host = hillside(rng, (17, 23)), soil(rng, "Sabbie limose", 19.5, (30, 34), (8, 14))
    start, depth = trend[-1, 0] * rng.uniform(0.35, 0.55), rng.uniform(3, 5)
    layers = [host]
    for _ in range(count):
        length = rng.uniform(25, 50)
        corners = start + length * np.array([0, 0.25, 0.75, 1])
        x = np.unique(np.r_[np.linspace(0, trend[-1, 0], 14), corners].round(1))
        thickness = np.interp(x, corners.round(1), [0, 1, 1, 0]) * rng.uniform(0.5, 1.5)
        layers += with_seam(rng, host, line(x, at(trend, x) - depth), thickness)
        # The next lens is deeper and downhill, so that one slide can step through both.
        start, depth = start - rng.uniform(25, 45), depth + rng.uniform(2, 4)
    return {"ground": surveyed(rng, trend), "layers": layers}


def rock_face(rng, degrees):
    height = rng.uniform(12, 28)
    ground = slope(height, rng.uniform(*degrees), 30, 100, rng.uniform(0, 12))
    x, host = ground[[0, -1], 0], soil(rng, "Calcare", 24, (36, 42), (200, 400))
    top = line(x, height * rng.uniform(0.1, 0.5) + (x - 30) * tan(rng.uniform(14, 26)))
    seam = soil(rng, "Interstrato", 20, (20, 26), (5, 20), top=top)
    foot = {**host, "top": top - line(0, rng.uniform(0.1, 0.5))}
    return {"ground": ground, "layers": [host, seam, foot]}


def wall(rng, reach):
    height, toe, behind = rng.uniform(3, 6), rng.uniform(*reach), rng.uniform(*reach) + 30
    heel, foot = toe + height * rng.uniform(0.5, 0.7), -rng.uniform(0.6, 1.2)
    end, crest = toe + behind, height + behind * tan(rng.uniform(6, 17))
    ground = line([0, toe, toe, toe + 0.6, end], [-0.1 * toe, 0, height, height, crest])
    outline = line([0, toe, toe, heel, heel, end], [5, 0, foot, foot, height + 5, crest + 5])
    layers = [
        {"name": "Muro", "gamma": 24, "phi": 45, "cohesion": 500},
        soil(rng, "Limo argilloso", 19, (24, 30), (5, 12), top=outline),
        bedrock(rng, top=below(ground, 9, 2)),
    ]
    water = line([0, toe, end], [-0.1 * toe - 2, -1.5, crest - 5])
    loads = [traffic(rng, heel + 1, heel + 9)]
    return {"ground": ground, "water": water, "layers": layers, "loads": loads}


def embankment(rng):
    height = rng.uniform(3, 6)
    side = height * rng.uniform(1.5, 2)
    x = np.cumsum([0, 40, side, rng.uniform(10, 24), side, 40])
    tops = -np.cumsum([0, *rng.uniform([0.8, 2, 0.3, 3], [2, 5, 1, 8])])
    su = round((20 * height + 20) * rng.uniform(0.19, 0.3))
    beds = [
        {"name": "Crosta", "gamma": 18.5, "su": 2 * su},
        {"name": "Argilla molle", "gamma": 17, "su": su},
        {"name": "Torba", "gamma": 12, "su": round(su * rng.uniform(0.5, 0.8))},
        {"name": "Argilla", "gamma": 17.5, "su": round(1.4 * su)},
        {"name": "Ghiaia", "gamma": 20, "phi": 38, "cohesion": 0},
    ]
    beds = [{**bed, "top": line(x[[0, -1]], top)} for bed, top in zip(beds, tops, strict=True)]
    return {
        "ground": line(x, [0, 0, height, height, 0, 0]),
        "water": line(x[[0, -1]], -1),
        "layers": [soil(rng, "Rilevato", 20, (33, 37), (3, 8)), *beds],
        "loads": [traffic(rng, x[2] + 1, x[3] - 1)],
    }


def river_bank(rng):
    height, level = rng.uniform(6, 10), rng.uniform(1, 3)
    run = height * rng.uniform(1.6, 2.3)
    x = np.cumsum([0, 8, 6, 21, run, 5, 6, 60])
    ground = line(x, [4, 3.5, 0, 0, height, height, height - 1.5, height - 1.5])
    # The pond ends inside the bank, so that all free water is level.
    shore = 35 + run * level / height + 0.1
    water = line([0, shore, shore + 8, x[-1]], [level, level, level + 1, level + 1.4])
    layers = [
        soil(rng, "Limo sabbioso", 18.5, (27, 32), (3, 8), gamma_sat=20),
        soil(rng, "Argilla limosa", 19, (20, 25), (5, 10), top=line(x[[0, -1]], [2, 3])),
        soil(rng, "Ghiaia", 21, (34, 38), (0, 0), top=line(x[[0, -1]], -rng.uniform(2, 5))),
    ]
    return {"ground": ground, "water": water, "layers": layers}


def benches(rng):
    steps = [(0, 0), (25, 0)]
    for _ in range(rng.integers(3, 6)):
        height = rng.uniform(4, 8)
        steps += [(height / tan(rng.uniform(40, 65)), height), (rng.uniform(3, 7), 0)]
    ground = np.cumsum([*steps, (50, 3)], axis=0)
    top = line(ground[[0, -1], 0], ground[-1, 1] * rng.uniform(0.2, 0.6) + np.array([-3, 3]))
    layers = [
        soil(rng, "Sabbie cementate", 19, (31, 36), (10, 20)),
        soil(rng, "Argille marnose", 21, (24, 29), (20, 45), top=top),
    ]
    return {"ground": ground, "layers": layers}


def road_cut(rng):
    trend = hillside(rng, (13, 19), 2.0)
    ground, start = surveyed(rng, trend), round(trend[-1, 0] * rng.uniform(0.3, 0.7))
    toe, road = start + rng.uniform(7, 11), at(ground, start)
    crest = toe + rng.uniform(2, 4)
    cut = line([start, toe, crest], [road, road, at(ground, crest)])
    ground = np.vstack([ground[ground[:, 0] < start], cut, ground[ground[:, 0] > crest + 0.1]])
    rockhead = below(trend, rng.uniform(5, 9, 16), 16)
    layers = [soil(rng, "Detrito", 19, (28, 33), (5, 11)), bedrock(rng, top=rockhead)]
    return {"ground": ground, "layers": layers, "loads": [traffic(rng, start + 1, toe - 1)]}


def houses(rng):
    trend = hillside(rng, (12, 18), 2.0)
    layers = [
        soil(rng, "Coltre", 19, (23, 28), (7, 13)),
        soil(rng, "Argille", 20, (24, 27), (25, 45), top=below(trend, rng.uniform(5, 9), 15)),
    ]
    starts = trend[-1, 0] * rng.uniform(0.3, 0.5) + np.array([0, rng.uniform(20, 40)])
    loads = [{"from": x, "to": x + rng.uniform(8, 15), "q": rng.integers(30, 110)} for x in starts]
    water = below(trend, rng.uniform(2.5, 5), 15)
    return {"ground": surveyed(rng, trend), "water": water, "layers": layers, "loads": loads}


def tension_crack(rng):
    height, depth = rng.uniform(7, 13), rng.uniform(1, 3)
    ground, su = slope(height, rng.uniform(28, 50)), round(height * rng.uniform(4, 6.5))
    undrained = {"name": "Argilla", "gamma": 19, "su": su}
    clay = undrained if rng.random() < 0.5 else soil(rng, "Argilla", 19, (22, 27), (15, 28))
    layers = [clay, bedrock(rng, top=line(ground[[0, -1], 0], -rng.uniform(1, 6)))]
    crack = {"depth": depth, "water": depth * rng.choice([0, 0.5, 1])}
    return {"ground": ground, "layers": layers, "crack": crack}


def pore_ratio(rng):
    ground = slope(rng.uniform(10, 22), rng.uniform(17, 26), rise=rng.uniform(0, 5))
    top = line(ground[[0, -1], 0], [-rng.uniform(3, 8), rng.uniform(-3, 8)])
    clay = soil(rng, "Argilla", 19.5, (22, 28), (8, 18), ru=rng.uniform(0.15, 0.4))
    return {"ground": ground, "layers": [clay, bedrock(rng, top=top)]}


def clean_sand(rng):
    ground = slope(rng.uniform(6, 16), rng.uniform(20, 31))
    x = ground[[0, -1], 0]
    layers = [
        soil(rng, "Sabbia", 18, (31, 37), (0, 0), gamma_sat=20),
        soil(rng, "Ghiaia", 21, (38, 42), (0, 0), top=line(x, -rng.uniform(2, 6))),
    ]
    return {"ground": ground, "water": line(x, [-1, rng.uniform(-1, 2)]), "layers": layers}


def valley(rng):
    heights = rng.uniform(10, 22, 2)
    runs = heights / tan(rng.uniform(20, 33, 2))
    x = np.cumsum([0, 45, runs[0], rng.uniform(6, 20), runs[1], 45])
    shape = line(x, [heights[0] + 2, heights[0], 0, 0, heights[1], heights[1] + 2])
    trend, host = below(shape, 0, 60), soil(rng, "Limi argillosi", 19.5, (25, 30), (10, 20))
    top = line(x[[0, -1]], rng.uniform(-6, 5, 2))
    layers = [host, *with_seam(rng, host, top, rng.uniform(0.2, 0.6))]
    water = line(x, 0.5 * shape[:, 1] - 1.5)
    return {"ground": surveyed(rng, trend), "water": water, "layers": layers}


KINDS = {
    "cover-by-depth": cover_by_depth,
    "dipping-seam": dipping_seam,
    "wall": partial(wall, reach=(20, 35)),
    "bent-seam": partial(hillside_seam, shape="bent"),
    "embankment": embankment,
    "lens": partial(lenses, count=1),
    "rock-face": partial(rock_face, degrees=(65, 86)),
    "cover-by-boreholes": cover_by_boreholes,
    "outcrop": outcrop,
    "river-bank": river_bank,
    "flysch": flysch,
    "road-cut": road_cut,
    "wavy-seam": partial(hillside_seam, shape="wavy"),
    "vertical-face": partial(rock_face, degrees=(90, 90)),
    "benches": benches,
    "two-lenses": partial(lenses, count=2),
    "wall-on-hillside": partial(wall, reach=(110, 200)),
    "houses": houses,
    "seam-by-depth": partial(hillside_seam, shape="depth"),
    "crack": tension_crack,
    "ru": pore_ratio,
    "sand": clean_sand,
    "valley": valley,
}


def water_under_ground(water, ground):
    """Lowers the line where sparse readings would put it above a hollow of the ground."""
    excess = np.max(at(water, ground[:, 0]) - ground[:, 1])
    return water - line(0, max(excess + 0.2, 0))


def moved(section, is_mirrored, offset):
    width = section["ground"][-1, 0]

    def move(points):
        return (line(width - points[:, 0], points[:, 1])[::-1] if is_mirrored else points) + offset

    for part in (section, *section["layers"]):
        part.update(
            {key: move(part[key]) for key in ("ground", "water", "top", "outline") if key in part}
        )
    for load in section.get("loads", []):
        load["from"], load["to"] = move(line([load["from"], load["to"]], 0))[:, 0]
    for end, span in section.get("limits", {}).items():
        section["limits"][end] = move(line(span, 0))[:, 0]
    return section


def plain(value):
    """Python's own types, rounded to the centimetre as on a drawing."""
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [plain(item) for item in value]
    return value if isinstance(value, str) else np.round(value, 2).tolist()


def limited_job(number):
    """Returns the kind, the section with the keys of its file, and the limits of its search."""
    kinds, first = (KINDS, 0) if number < FIRST_OUTLINE_JOB else (OUTLINE_KINDS, FIRST_OUTLINE_JOB)
    rng, kind = np.random.default_rng(number), list(kinds)[(number - first) % len(kinds)]
    section = kinds[kind](rng)
    if "water" in section and kind != "river-bank":
        section["water"] = water_under_ground(section["water"], section["ground"])
    offset = rng.integers([100, 50], [3000, 1500]) * (rng.random() < 0.3)
    section = moved(section, rng.random() < 0.5, offset)
    base = np.floor(section["ground"][:, 1].min() - 25)
    limits = section.pop("limits", {})
    return kind, plain({"format_version": 1, "base": base, **section}), plain(limits)


def job(number):
    """Returns the kind and the section."""
    return limited_job(number)[:2]


def toml(section):
    """The text of the section file. JSON's numbers, strings and arrays are also TOML's."""
    head, tables = [], []

    def pairs(table):
        return [f"{key} = {json.dumps(value)}" for key, value in table.items()]

    for key, value in section.items():
        if isinstance(value, dict):
            tables += ["", f"[{key}]", *pairs(value)]
        elif key in ("layers", "loads"):
            tables += [row for table in value for row in ("", f"[[{key}]]", *pairs(table))]
        else:
            head += pairs({key: value})
    return "\n".join(head + tables) + "\n"
