"""Sections for the tests, as dictionaries with the keys of the file."""

import json
import tomllib
from pathlib import Path

import numpy as np

import geoseis

SAND = {"gamma": 19, "phi": 32, "cohesion": 6}
PLAIN = {"ground": [[0, 10], [20, 10], [40, 20], [70, 20]], "base": 0, "layers": [SAND]}


def published(cases, name):
    return tomllib.loads((cases / "sections" / f"{name}.toml").read_text(encoding="utf-8"))


def inline(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {inline(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(inline, value)) + "]"
    return json.dumps(value)


def saved(section, name="section.toml"):
    lines = (f"{key} = {inline(value)}" for key, value in ({"format_version": 1} | section).items())
    Path(name).write_text("\n".join(lines), encoding="utf-8")
    return name


def solved(section, kh=0, kv=0, **options):
    return geoseis.section(saved(section), kh=kh, kv=kv, **options)


def static(section, **options):
    return solved(section, **options).rows[0]["fs_static"]


def codes(result):
    return {note.code for note in result.notes}


def random_section(seed):
    """Two or three soils under a broken face, with water and a load."""
    draw = np.random.default_rng(seed).uniform
    x = np.cumsum([0, draw(20, 30), draw(8, 15), draw(8, 15), draw(25, 35)]).round(2)
    y = np.cumsum([20, 0, draw(3, 7), draw(3, 7), draw(0, 2)]).round(2)
    layers = []
    for number in range(2 + seed % 2):
        layers.append({"gamma": draw(17, 21), "phi": draw(22, 36), "cohesion": draw(6, 20)})
        if number:
            layers[-1]["top"] = [[0, 20 - 3 * number], [x[-1], draw(22, 28) - 3 * number]]
    return {
        "ground": np.column_stack([x, y]).tolist(),
        "base": 5,
        "water": [[0, 18], [x[1], 19], [x[-1], draw(19, 24)]],
        "layers": layers,
        "loads": [{"from": x[3] + 1, "to": x[3] + 9, "q": [draw(0, 30), draw(0, 30)]}],
    }


def moved(section, sign, across, up):
    def line(points):
        return [[sign * x + across, y + up] for x, y in points][::sign]

    loads = []
    for load in section["loads"]:
        start, end = (sign * load[key] + across for key in ("from", "to")[::sign])
        loads.append({"from": start, "to": end, "q": load["q"][::sign]})
    return {
        "ground": line(section["ground"]),
        "water": line(section["water"]),
        "base": section["base"] + up,
        "layers": [s | {"top": line(s["top"])} if "top" in s else s for s in section["layers"]],
        "loads": loads,
    }
