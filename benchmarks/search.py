"""The search for slip surfaces beside a slow reference, on realistic jobs. Exits 1 on a miss.

pip install ".[bench]"
python benchmarks/search.py FOLDER                  jobs 0 to 259
python benchmarks/search.py FOLDER 20:29            jobs 20 to 29, both included
python benchmarks/search.py FOLDER --references     only the reference's side

The reference's answers are kept in FOLDER and reused. Delete them if the jobs change.
"""

import argparse
import json
import sys
from pathlib import Path

import numpy as np
from jobs import limited_job, toml
from reference import CASES, reference
from reference_model import analyses
from reference_slices import Case
from reference_solver import given_figure

COLUMNS = {"static": "fs_static", "seismic": "fs", "kc": "kc"}
MISS = {"static": 0.02, "seismic": 0.02, "kc": 0.005}
SAME_FS, SAME_KC, SAME_PLACE = 0.01, 0.003, 0.01


def stored_reference(path, number, kind, section, limits):
    if not path.exists():
        # Renamed once whole, so that a run alongside never reads half of it.
        unfinished = path.with_suffix(".part")
        unfinished.write_text(json.dumps({"kind": kind, **reference(section, limits, number)}))
        unfinished.replace(path)
    return json.loads(path.read_text())


def options(limits):
    return {end: f"{low}:{high}" for end, (low, high) in limits.items()}


def run_product(path, limits):
    """Returns the figure of each case, and the surfaces."""
    import geoseis  # here, so that the references do not depend on it

    result = geoseis.section(path, kh=0.1, kv=0.05, **options(limits))
    return {name: result.rows[1][key] for name, key in COLUMNS.items()}, result.details["surfaces"]


def gap(name, ours, theirs):
    """A difference for k_c, which is None where the slope fails at rest; a ratio for FS."""
    if name == "kc":
        return (ours or 0.0) - theirs
    return np.inf if ours is None else ours / theirs - 1


def shown(name, size):
    return f"{size:+.4f}" if name == "kc" else f"{size:+.1%}"


def surface_points(surface):
    if not surface["circle"]:
        return surface["points"]
    (x, y, radius), ends = surface["circle"], np.array(surface["points"])[[0, -1], 0]
    angles = np.linspace(*np.arcsin(np.clip((ends - x) / radius, -1, 1)), 400)
    return np.column_stack([x + radius * np.sin(angles), y - radius * np.cos(angles)])


def disagreements(section, surfaces):
    """Our surfaces by the reference's solver: a result far below the reference must be real."""
    for surface in surfaces:
        kh, kv, method = float(surface["kh"]), float(surface["kv"]), surface["method"]
        seeks_kc = surface["case"] == "critical"
        case = CASES["kc"] if seeks_kc else Case(kh, kv, is_seismic=bool(kh or kv))
        ours = kh if seeks_kc else surface["fs"]
        analysed = analyses(section)[surface.get("strength")]
        theirs = given_figure(analysed, surface_points(surface), case, method)
        if method == "bishop" and not abs(ours - theirs) < SAME_FS:
            # It has no Bishop. Ours stands in on arcs so flat that Janbu gives the same.
            theirs = given_figure(analysed, surface_points(surface), case, "janbu")
        if abs(ours - theirs) > (SAME_KC if seeks_kc else SAME_FS * ours):
            found = f"{theirs:.4f}" if np.isfinite(theirs) else "no true root"
            yield f"{surface['case']}, k_v {kv:g}, {method}: ours {ours:.4f}, its solver {found}"


def trespasses(limits, surfaces):
    """Our surfaces that end outside the limits, and so may be lower than the reference's."""
    for surface in surfaces:
        toe, head = sorted([surface["points"][0], surface["points"][-1]], key=lambda end: end[1])
        for end, (low, high) in limits.items():
            x = (toe if end == "toe" else head)[0]
            if not low - SAME_PLACE <= x <= high + SAME_PLACE:
                yield f"{surface['case']}: our {end} is at {x:.2f}, outside {low}:{high}"


def on_given_surface(path, section, name, points):
    """Tells a miss of the search from a difference between the solvers."""
    given = path.with_suffix(f".{name}.toml")
    given.write_text(toml({**section, "surface": {"points": points}}))
    try:
        figures, surfaces = run_product(given, {})
    except Exception as error:
        return f"an error: {error}"
    methods = ", ".join(sorted({surface["method"] for surface in surfaces}))
    return f"{figures[name]} ({methods})"


def compare(path, section, limits, answers):
    """Prints a job. Returns its gap in each case, and whether the solvers disagree."""
    label = f"{path.stem} {answers['kind']:18}"
    try:
        figures, surfaces = run_product(path, limits)
    except Exception as error:
        print(f"{label} MISS: {error!r}", flush=True)
        return {"static": np.inf}, False
    values = {name: answers[name]["value"] for name in CASES if answers[name]}
    gaps = {name: gap(name, figures[name], value) for name, value in values.items()}
    cells = [f"{name} {values[name]:.3f} {shown(name, size):>7}" for name, size in gaps.items()]
    print(label, *cells, sep="  ", flush=True)
    for name, size in gaps.items():
        if size > MISS[name]:
            given = on_given_surface(path, section, name, answers[name]["points"])
            print(f"    MISS {name}: ours {figures[name]}; on the reference's surface {given}")
    lines = [*disagreements(section, surfaces), *trespasses(limits, surfaces)]
    for line in lines:
        print(f"    DISAGREE {line}")
    return gaps, bool(lines)


def summarise(results):
    """Returns whether there is a miss."""
    misses = set()
    for name, limit in MISS.items():
        gaps = {number: found[name] for number, (found, _) in results.items() if name in found}
        above, sizes = [number for number in gaps if gaps[number] > limit], list(gaps.values())
        misses.update(above)
        if gaps:
            print(
                f"{name}: {len(gaps)} jobs, median {shown(name, np.median(sizes))}, from "
                f"{shown(name, min(sizes))} to {shown(name, max(sizes))}; "
                f"{sum(size < -limit for size in sizes)} well below, {len(above)} missed {above}"
            )
    print("The solvers disagree on:", [number for number in results if results[number][1]])
    print(f"{len(misses)} of {len(results)} jobs missed")
    return bool(misses)


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("jobs", nargs="?", default="0:259", metavar="FIRST:LAST")
    parser.add_argument("--references", action="store_true")
    arguments, results = parser.parse_args(), {}
    first, last = map(int, arguments.jobs.split(":"))
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for number in range(first, last + 1):
        (kind, section, limits), path = limited_job(number), arguments.folder / f"{number:03}.toml"
        flags = "".join(f"# Run with --{end} {span}\n" for end, span in options(limits).items())
        path.write_text(flags + toml(section))
        answers = stored_reference(path.with_suffix(".json"), number, kind, section, limits)
        if arguments.references:
            cells = [f"{name} {answers[name]['value']:.3f}" for name in CASES if answers[name]]
            print(f"{path.stem} {kind:18}", *cells, sep="  ", flush=True)
        else:
            results[number] = compare(path, section, limits, answers)
    return int(not arguments.references and summarise(results))


if __name__ == "__main__":
    sys.exit(main())
