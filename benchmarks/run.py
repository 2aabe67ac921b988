"""Speed as ratios to a baseline measured in the same run. Exits 1 if a target is missed.

pip install ".[bench]"
python benchmarks/run.py GRID.csv
python benchmarks/run.py --editor     # that part alone, which needs no grid
"""

import compileall
import csv
import json
import os
import platform
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import urlopen

import numpy as np
from measuring import COMMAND, best_times, missed, peak_memory, process, ratio, report

import geoseis
from geoseis.hazard.store import load_grid

MILLION = 1_000_000
CHECKED_ROWS = 10_000
BARE_COMMAND = (
    "import numpy, typer, rich.table{}\ndef main(ag: float = 0): print(ag)\ntyper.run(main)"
)
SECTIONS = Path(__file__).parents[1] / "tests/works/sections/realistic"
EDITED = ("dem-cover-1", "wall-on-hillside-1", "flysch-1")
SOILS = np.array(list("ABCDE"))


def random_sites(count: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Points and soils spread over the complete cells of the whole grid."""
    grid, random = load_grid(), np.random.default_rng(1)
    around = [grid.ids + 222 * south + east for south in (-1, 0, 1) for east in (-1, 0, 1)]
    nodes = random.choice(np.flatnonzero(np.isin(around, grid.ids).all(axis=0)), count)
    lat, lon = (axis[nodes] + random.uniform(-0.03, 0.03, count) for axis in (grid.lat, grid.lon))
    return lat, lon, random.choice(SOILS, count)


def start_up() -> None:
    for name, site, imports in (
        ("one answer by hand", "--ag 0.141 --f0 2.571", ""),
        ("one answer by coordinates", "--lat 41.31956 --lon 16.28376", ", pyproj"),
    ):
        ours = process(*COMMAND, "slope", "--soil", "C", *site.split())
        times = best_times(
            ours, process(sys.executable, "-c", BARE_COMMAND.format(imports)), repeats=25
        )
        ratio(f"{name} / bare Typer", *times, 1.25)


def checks() -> None:
    wall = "--stem-height 4 --stem-top 0.4 --heel-length 2.5 --slab 0.5 --surcharge 10"
    for name, own in (
        ("footing", "--width 1.5 --embedment 1 --cohesion 5 --period 0.3 --q 3"),
        ("wall-check", wall),
        ("diaphragm-check", "--excavation 5 --anchor-depth 1 --embedment 5"),
    ):
        words = f"{name} --ag 0.141 --f0 2.571 --tc 0.383 --soil C --phi 32 --gamma 19 {own}"
        bare = process(sys.executable, "-c", BARE_COMMAND.format(""))
        times = best_times(process(*COMMAND, *words.split()), bare, repeats=25)
        ratio(f"one {name} / bare Typer", *times, 1.25)


def page() -> None:
    """What the script asks for at each key: the answer, its tables, notes, steps and spectrum."""
    words = [*COMMAND, "web", "--port", "0", "--no-browser"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as server:
        address = server.stdout.readline().decode().strip()
        for name, site in (
            ("by hand", {"ag": "0.141", "f0": "2.571", "tc": "0.383", "soil": "C"}),
            ("by comune", {"comune": "Barletta", "soil": "C"}),
        ):
            fields = urlencode({"work": "slope", **site}).encode()

            def answer(fields: bytes = fields) -> None:
                with urlopen(f"{address}do/answer", fields) as response:
                    assert b"<polyline" in response.read()

            command = process(*COMMAND, "slope", *(f"--{k}={v}" for k, v in site.items()))
            ratio(f"page, warm / command, {name}", *best_times(answer, command, repeats=15), 0.2)
        server.terminate()


def editor() -> None:
    """What the script asks for at each key of a section: its checks, notes and drawing."""
    # Here, so that they add nothing to the memory that `--locate` measures.
    from geoseis.web.editing import fields_of
    from geoseis.works import editor_of

    section = editor_of("section")
    site = {"ag": "0.141", "f0": "2.571", "soil": "C"}
    command = process(*COMMAND, "slope", *(f"--{k}={v}" for k, v in site.items()))
    words = [*COMMAND, "web", "--port", "0", "--no-browser"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as server:
        address = server.stdout.readline().decode().strip()
        for name in EDITED:
            filled = section.load([str(SECTIONS / f"{name}.toml")], "", section.start).filled
            pairs = [("work", "section"), *site.items(), *fields_of(section, filled, name)]

            fields = urlencode(pairs).encode()

            def redraw(fields: bytes = fields) -> None:
                with urlopen(f"{address}do/answer", fields) as response:
                    reply = json.load(response)
                assert not reply["refusals"]
                assert "image/svg" in dict(reply["parts"])["sketch"]

            ratio(f"redrawing {name} / command", *best_times(redraw, command, repeats=10), 1)
        server.terminate()


def by_hand() -> None:
    from pyntc.actions.seismic import seismic_soil_amplification
    from pyntc.checks.seismic_design import pseudostatic_coefficients

    random = np.random.default_rng(2)
    ag, f0 = random.uniform(0.02, 0.4, MILLION), random.uniform(2.2, 3, MILLION)
    sites = list(zip(ag.tolist(), f0.tolist(), strict=True))

    def loop() -> list[float]:
        found = []
        for site_ag, site_f0 in sites:
            ss = seismic_soil_amplification("C", site_ag, site_f0, 0.3)[0]
            beta = 0.20 if site_ag <= 0.1 else 0.24 if site_ag <= 0.2 else 0.28
            found.append(pseudostatic_coefficients(site_ag * 9.81, ss, 1.0, beta)[0])
        return found

    def arrays() -> np.ndarray:
        return geoseis.slope(ag=ag, f0=f0, soil="C").value("kh")

    np.testing.assert_allclose(arrays(), loop(), rtol=1e-12)
    ours, baseline = best_times(arrays, loop, repeats=5)
    detail = f"{baseline:.3f} s / {ours:.3f} s"
    report("norma-ntc loop / a million sites by hand", baseline / ours, 20, detail, at_least=True)


def locate(lat: np.ndarray, lon: np.ndarray, soil: np.ndarray) -> np.ndarray:
    return geoseis.slope(lat=lat, lon=lon, soil=soil)["kh"]


def by_coordinates() -> None:
    from scipy.spatial import cKDTree

    grid, sites = load_grid(), random_sites(MILLION)
    tree, points = cKDTree(np.column_stack([grid.lat, grid.lon])), np.column_stack(sites[:2])
    ours, baseline, tenth = best_times(
        lambda: locate(*sites),
        lambda: tree.query(points, k=4),
        lambda: locate(*(values[: MILLION // 10] for values in sites)),
        repeats=5,
    )
    ratio("a million points / cKDTree", ours, baseline, 2)
    ratio("  a million / ten times 100,000", ours, 10 * tenth, 1.3)
    peak_memory("  peak memory", sys.executable, __file__, "--locate")


def write_sites(path: Path, count: int) -> None:
    lat, lon, soil = random_sites(count)
    with open(path, "w", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(["id", "lat", "lon", "soil", "topo"])
        writer.writerows(
            (f"S{at:07}", f"{lat[at]:.6f}", f"{lon[at]:.6f}", soil[at], f"T{at % 4 + 1}")
            for at in range(count)
        )


def batch(folder: Path) -> None:
    small, large, output = (folder / name for name in ("small.csv", "large.csv", "out.csv"))
    write_sites(small, MILLION // 10)
    write_sites(large, MILLION)
    words = [*COMMAND, "batch", "--work", "slope", "-o", output]
    process(*words, small)()
    # The baseline gets its cells as ready texts, so it formats no number and starts no process.
    with open(output, newline="") as stream:
        cells = list(csv.reader(stream))

    def read_and_write() -> None:
        with open(small, newline="") as source, open(folder / "copy.csv", "w", newline="") as copy:
            for _row in csv.reader(source):
                pass
            csv.writer(copy).writerows(cells)

    ours, baseline = best_times(process(*words, small), read_and_write, repeats=5)
    ratio("batch of 100,000 / csv module", ours, baseline, 1.5)
    ratio(
        "  a million / ten times 100,000",
        *best_times(process(*words, large), repeats=2),
        10 * ours,
        1.3,
    )
    peak_memory("  peak memory", *words, large)


def check(folder: Path) -> None:
    """Rows whose k_h is off, so that every slip is tried, against the same rows unspoilt."""
    lat, lon, soil = random_sites(CHECKED_ROWS)
    result = geoseis.wall(lat=lat, lon=lon, soil=soil, limit_state="SLV")
    times = []
    for error in (0.005, 0):
        with open(folder / "printed.csv", "w", newline="") as stream:
            figures = [np.round(result.value(key), 3) for key in ("ag", "f0", "amax")]
            rows = zip(
                lat, lon, soil, *figures, np.round(result.value("kh") + error, 4), strict=True
            )
            csv.writer(stream).writerows([("lat", "lon", "soil", "ag", "f0", "amax", "kh"), *rows])
        words = [*COMMAND, "check", folder / "printed.csv", "--work", "wall", "--format", "csv"]
        start = time.perf_counter()
        assert subprocess.run(words, capture_output=True).returncode == bool(error)
        times.append(time.perf_counter() - start)
    ratio("check of 10,000 that differ / that agree", *times, 10)


def main() -> int:
    if sys.argv[1:] == ["--locate"]:
        locate(*random_sites(MILLION))
        return 0
    if sys.argv[1:] == ["--editor"]:
        editor()
        return 1 if missed else 0
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    print(f"Python {platform.python_version()}, numpy {np.__version__}, {platform.machine()}")
    compileall.compile_dir(Path(geoseis.__file__).parent, quiet=1)  # as pip does on installing
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("GEOSEIS_GRID", None)
        os.environ["GEOSEIS_DATA_DIR"] = folder
        process(*COMMAND, "data", "import", sys.argv[1])()
        parts = [start_up, checks, page, editor, by_hand, by_coordinates]
        parts += [lambda: batch(Path(folder)), lambda: check(Path(folder))]
        for part in parts:
            part()
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
