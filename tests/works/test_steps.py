"""Every printed equation is true: its numbers, worked out here, give its printed result."""

import math
import random
import re

import pytest

import geoseis
from geoseis.ntc.tables import shipped_folder
from geoseis.works import CALCULATIONS, calculate

SECTION = shipped_folder("cases") / "sections" / "fredlund-krahn-water.toml"
NUMBER = re.compile(r"(?<![\w.])\d+(?:\.\d+)?(?:e[+-]\d+)?")
FUNCTIONS = {
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "sqrt", "log10", "exp", "pi")},
    "ln": math.log,
    "atan": lambda ratio: math.degrees(math.atan(ratio)),
    "sin2": lambda angle: math.sin(angle) ** 2,
    "tan2": lambda angle: math.tan(angle) ** 2,
    "cos2": lambda angle: math.cos(angle) ** 2,
}
SPELLINGS = [
    (r"(sin|cos|tan)²", r"\g<1>2 "),
    (r"(sin2|cos2|sin|cos|tan) ?([\d.e-]+°)", r"\1(\2)"),
    (r"√([\d.]+)", r"sqrt(\1)"),
    (r"([\d.]+(?:e-\d+)?)°", r"(\1*DEGREE)"),
]
SIGNS = str.maketrans(
    {"·": "*", "−": "-", "[": "(", "]": ")", ";": ",", "±": "", "½": "0.5", "π": "pi"}
    | {"²": "**2", "³": "**3", "^": "**", "√": "sqrt"}
)


def evaluate(text):
    for pattern, python in SPELLINGS:
        text = re.sub(pattern, python, text)
    return eval(text.translate(SIGNS), FUNCTIONS | {"DEGREE": math.pi / 180})


def half_digit(number):
    """Figures are printed to five significant digits."""
    return 0.5 * 10 ** (math.floor(math.log10(abs(number))) - 4) if number else 0


def assert_true(step):
    value, slack = evaluate(step.numbers), 0.5 if step.key == "tr" else half_digit(step.value)
    for found in NUMBER.finditer(step.numbers):
        moved = float(found[0]) + half_digit(float(found[0]))
        text = f"{step.numbers[: found.start()]}{moved:.12f}{step.numbers[found.end() :]}"
        slack += abs(evaluate(text) - value)
    assert abs(value - step.value) <= slack + 1e-12, step


def random_site(draw, grid):
    site = draw.choice(
        [
            {
                "ag": draw.uniform(0.02, 0.4),
                "f0": draw.uniform(2.2, 3),
                "tc": draw.uniform(0.2, 0.5),
            },
            {"lat": draw.uniform(41.31, 41.34), "lon": draw.uniform(16.23, 16.28), "grid": grid},
            {"island": draw.choice(["Elba", "Stromboli"])},
        ]
    )
    return site | {
        "soil": draw.choice("ABCDE"),
        "topo": draw.choice(["T1", "T2", "T4"]),
        "relative_height": draw.random(),
        "life": draw.choice([10, 50, 100]),
        "use_class": draw.choice(["I", "II", "IV"]),
        "code": draw.choice([2008, 2018, 2018]),
    }


OWN = {
    "building": lambda u: (
        {"structure": ["concrete-frame", "concrete-walls", "steel-frame"][int(u(0, 3))]}
        | {"ductility": ["A", "B", "ND"][int(u(0, 3))], "storey": [(3, u(500, 900)), (6, 700)]}
        | [{"period": u(0.05, 4)}, {"top_displacement": u(0.001, 0.2)}, {}][int(u(0, 3))]
    ),
    "diaphragm": lambda u: {"alpha": u(0.2, 1), "beta": u(0.2, 1), "anchor_length": u(3, 20)},
    "tie-beam": lambda u: {"nsd": u(100, 900), "nsd2": u(100, 900)},
    "thrust": lambda u: (
        {"phi": u(25, 40), "backfill": u(-10, 30), "gamma": u(17, 21), "height": u(2, 8)}
        | ({"delta": u(0, 20), "psi": u(80, 100)} if u(0, 1) > 0.5 else {"restrained": True})
        | ({"surcharge": u(0, 40)} if u(0, 1) > 0.5 else {})
    ),
    "stability": lambda u: (
        {"slope": u(10, 35), "phi": u(20, 40), "cohesion": u(0, 20)}
        | {"gamma": u(17, 21), "depth": u(2, 5), "water": u(0, 2)}
    ),
    "footing": lambda u: (
        {"width": u(1, 3), "embedment": u(0.5, 2), "gamma": u(17, 21), "water_depth": u(0, 5)}
        | {"phi": u(20, 38), "cohesion": u(0, 15), "su": u(30, 120), "front_slope": u(0, 15)}
        | ({"length": u(1, 5), "soil_inertia": True} if u(0, 1) > 0.5 else {})
        | {"period": u(0.05, 3), "q": u(1, 4)}
        | (
            {"load": u(50, 500), "shear": u(0, 90), "moment": u(0, 90), "seismic_load": u(50, 400)}
            if u(0, 1) > 0.4
            else {}
        )
    ),
    "wall-check": lambda u: (
        {"stem_height": u(2, 6), "stem_top": u(0.3, 1), "heel_length": u(0.5, 4), "slab": 0.5}
        | {"phi": u(28, 38), "gamma": u(17, 21), "surcharge": u(0, 20), "water_depth": u(1, 9)}
        | {"base_phi": u(24, 36), "base_cohesion": u(0, 10), "base_su": u(40, 150)}
    ),
    "diaphragm-check": lambda u: (
        {"excavation": u(3, 7), "phi": u(28, 38), "gamma": u(17, 21), "beta": u(0.3, 1)}
        | ({"anchor_depth": u(0, 1.5)} if u(0, 1) > 0.5 else {})
    ),
    "section": lambda u: {"section": SECTION, "method": "bishop", "cut": u(0, 1) > 0.5},
    "newmark": lambda u: {"kc": u(0.01, 0.2), "magnitude": u(5.3, 7.6)},
    "spectrum": lambda u: [{"q0": u(1.5, 5)}, {"damping": u(1, 40)}, {"component": "vertical"}][
        int(u(0, 3))
    ],
}
WITHOUT_SITE = {
    "soil": lambda u: {"layer": [(u(2, 9), u(120, 400)), (u(2, 30), u(200, 700)), (math.inf, 900)]},
}


@pytest.mark.parametrize("command", sorted(CALCULATIONS.keys() - {"history"}))
def test_every_step_of_every_calculation(command, sample_grid):
    draw, checked = random.Random(command), 0
    for _ in range(40):
        if command in WITHOUT_SITE:
            options = WITHOUT_SITE[command](draw.uniform)
        else:
            options = random_site(draw, sample_grid) | OWN.get(command, lambda _u: {})(draw.uniform)
        try:
            steps = calculate(command, options).steps()
        except geoseis.InputError:
            continue
        for step in filter(lambda step: step.numbers, steps):
            assert_true(step)
            checked += 1
    assert checked >= 30


def test_a_limit_shows_in_its_equation():
    site = geoseis.site(
        ag=0.037709, f0=2.5166, soil="C", life=100, use_class="IV", limit_state="SLC"
    )
    numbers = {step.key: step.numbers for step in site.steps()}
    assert numbers["ss"] == "min(1.7 − 0.6·2.5166·0.037709; 1.5)"
    assert numbers["tr"] == "min(−200 / ln(1 − 0.05); 2475)"
