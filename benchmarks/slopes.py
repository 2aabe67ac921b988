"""The search for slip surfaces beside other programs. Exits 1 if a target is missed.

pip install ".[bench]"
python benchmarks/slopes.py            speed
python benchmarks/slopes.py circles    random layered sections, against xslope
"""

import json
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import peers
from measuring import COMMAND, best_times, missed, peak_memory, process, ratio, report

from geoseis.mechanics.slope.analysis import Analysis
from geoseis.mechanics.slope.section import Layer, Section
from geoseis.mechanics.slope.slices import Case
from geoseis.works.sections.listing import describe

ACADS_1A = Section(
    np.array([[0.0, 25], [30, 25], [50, 35], [90, 35]]), 20, [Layer("", None, 20, 20, 3, 19.6)]
)
ROOT = Path(__file__).parent.parent
SAME_MINIMUM = 0.005
SECTIONS = 24


def least(section: Section, method: str, case: Case | None = None):
    case = case or Case()
    return Analysis(section, method).critical([case])[case].outcome


def circular_search(method: str) -> float:
    """Returns xslope's time."""
    ours, data = least(ACADS_1A, method).value, peers.xslope_model(ACADS_1A)
    jobs = {
        "xslope": lambda: peers.xslope_circles(data, method)["FS"],
        "lythosle": partial(peers.lythosle_circles, ACADS_1A, method),
    }
    if method == "bishop":
        # Its cheapest setting that reaches the minimum.
        for iterations in (500, 1000, 2000, 5000, 10_000, 20_000):
            jobs["pyslope"] = partial(peers.pyslope_circles, ACADS_1A, iterations)
            if jobs["pyslope"]() < ours * (1 + SAME_MINIMUM):
                break
    found = {}
    times = best_times(
        *(lambda name=name: found.update({name: jobs[name]()}) for name in jobs),
        *[partial(least, ACADS_1A, method)] * 3,
        repeats=3 if method == "bishop" else 1,
    )
    own, times = min(times[len(jobs) :]), dict(zip(jobs, times, strict=False))
    assert ours < min(found.values()) * (1 + SAME_MINIMUM)
    for name in jobs:
        print(f"  {name}, {method}: FS {found[name]:.4f} in {times[name]:.2f} s")
    detail = f"ours: FS {ours:.4f} in {own:.3f} s"
    report(f"fastest peer / circles by {method}", min(times.values()) / own, 10, detail, True)
    return times["xslope"]


def write_section(path: Path, points: int) -> Path:
    """ACADS 1(a); with more than its four points, roughened as a survey would be, and with a
    substratum that follows the ground."""
    ground = ACADS_1A.ground
    if points > len(ground):
        x = np.linspace(0, 90, points)
        noise = np.random.default_rng(3).normal(0, 0.02, points)
        ground = np.column_stack([x, np.interp(x, *ground.T) + noise])
    soil = "[[layers]]\ngamma = 20\nphi = 19.6\ncohesion = 3\n"
    soil += "[[layers]]\ndepth = 2\ngamma = 22\nphi = 35\ncohesion = 100\n" * (points > 4)
    path.write_text(f"format_version = 1\nground = {ground.tolist()}\nbase = 20\n{soil}")
    return path


def median_run() -> float:
    """The whole command's time on the realistic sections; and its memory on the slowest."""
    searches = json.loads((ROOT / "cases/searches.json").read_text(encoding="utf-8"))
    paths = sorted(ROOT.glob("tests/works/sections/realistic/*.toml"))
    paths += [ROOT / "cases" / case["options"]["section"] for case in searches]
    words = [*COMMAND, "section", "--kh", "0.1"]
    times = best_times(*(process(*words, path) for path in paths), repeats=1)
    slowest = paths[np.argmax(times)]
    print(
        f"  {len(paths)} sections, from {min(times):.1f} s to {max(times):.1f} s ({slowest.stem})"
    )
    peak_memory("  peak memory", *words, slowest, limit=0.5)
    return float(np.median(times))


def speed() -> None:
    circular_search("bishop")
    xslope = circular_search("spencer")
    with tempfile.TemporaryDirectory() as folder:
        words = [*COMMAND, "section", "--kh", "0.05", "--kv", "0.025"]
        plain, some, many = (write_section(Path(folder, f"{n}.toml"), n) for n in (4, 500, 5000))
        (whole,) = best_times(process(*words, plain, "--search", "circular"), repeats=5)
        ratio("whole command / one xslope Spencer search", whole, xslope, 0.5)
        ratio("default run, median section / that search", median_run(), xslope, 0.5)
        large, small = best_times(process(*words, many), process(*words, some), repeats=2)
        ratio("5,000 ground points / ten times 500", large, 10 * small, 1)
        peak_memory("  peak memory", *words, many, limit=0.5)


def random_section(random: np.random.Generator) -> tuple[Section, Case]:
    """Two to four soils under one face: some undrained, some a weak band; half with water."""
    height, draw = random.uniform(5, 25), random.uniform
    run = height * draw(1.2, 3)
    x = np.cumsum([0, 2.5 * height, run, 3 * height])
    ground = np.column_stack([x, np.array([0, 0, height, height * draw(1, 1.1)]) + 50])
    layers, top = [], ground[:, 1]
    for number in range(random.integers(2, 5)):
        gamma, soil = draw(17, 22), (draw(3, 25), draw(18, 36))
        if number and draw() < 0.25:
            soil = draw(3, 7) * height, 0.0
        if number:
            top = top - height * draw(0.05, 0.25) * draw(0.5, 1.5, 4)
        layers.append(Layer("", np.column_stack([x, top]) if number else None, gamma, gamma, *soil))
    water = ground - np.column_stack([0 * x, height * draw([0.02, 0.02, 0.3, 0.3], 0.6)])
    kh = draw(0.03, 0.15) * (draw() < 0.5)
    case = Case(kh, random.choice([-0.5, 0.5]) * kh, is_seismic=True)
    return Section(ground, 50 - 1.3 * height, layers, water if draw() < 0.5 else None), case


def on_circles(number: int) -> tuple[str, float, float]:
    section, case = random_section(np.random.default_rng(number))
    method, data = ("bishop", "spencer")[number % 2], peers.xslope_model(section, *case[:2])
    ours, theirs = least(section, method, case), peers.xslope_circles(data, method)["FS"]
    if abs(ours.value / theirs - 1) > 0.01:
        again = peers.xslope_on_circle(data, ours.method, describe(ours)["circle"])
        print(f"    xslope on our circle, by {ours.method}: {again:.4f}")
    return method, ours.value, theirs


def agreement(compare, numbers: range) -> None:
    gaps = {}
    for number in numbers:
        name, ours, theirs = compare(number)
        gap = 100 * (ours / theirs - 1)
        print(f"{number:3} {name:8} {ours:.4f} / {theirs:.4f} {gap:+.2f}%", flush=True)
        gaps.setdefault(name, []).extend([gap] if np.isfinite(gap) else [])
    for name, values in gaps.items():
        spread = ", ".join(f"{value:+.2f}" for value in np.percentile(values, [0, 10, 50, 90, 100]))
        detail = f"of {len(values)}; least, 10%, median, 90%, greatest: {spread}"
        print(f"{name}: {sum(value > 1 for value in values)} over 1% above xslope, {detail}")


if __name__ == "__main__":
    match sys.argv[1:]:
        case []:
            speed()
        case ["circles"]:
            agreement(on_circles, range(SECTIONS))
        case _:
            sys.exit(__doc__)
    sys.exit(bool(missed))
