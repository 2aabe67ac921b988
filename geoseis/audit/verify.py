"""The published cases that ship with the package, recomputed."""

import json
from collections.abc import Iterator
from contextlib import nullcontext
from typing import Any, NamedTuple

from ..engine import Row
from ..files import reading_only
from ..hazard.overview import grid_if_any
from ..ntc.base import NOISE
from ..ntc.tables import shipped_folder
from ..works import calculate

PASSED, FAILED, NOT_RUN = "passed", "failed", "not run"
KEYS = ("case", "at", "key", "printed", "computed", "tolerance", "status", "source")
_ALL_KEYS = "*"


class Case(NamedTuple):
    id: str
    source: str
    rows: list[Row]  # one for each figure, with KEYS

    @property
    def status(self) -> str:
        found = {row["status"] for row in self.rows}
        return next(status for status in (FAILED, NOT_RUN, PASSED) if status in found)


def published_cases() -> list[dict[str, Any]]:
    files = sorted(shipped_folder("cases").glob("*.json"))
    return [case for file in files for case in json.loads(file.read_text(encoding="utf-8"))]


def verify(grid: str | None = None, for_report: bool = False) -> list[Case]:
    national = grid_if_any(grid)
    has_grid = national is not None and national.is_official and not national.is_rounded
    # Searches for slip surfaces take seconds each, and every report recomputes its cases.
    left_out = ("tests_only", "not_in_reports") if for_report else ("tests_only",)
    cases = [case for case in published_cases() if not any(map(case.get, left_out))]
    return [run_case(case, grid, has_grid) for case in cases]


def run_case(case: dict[str, Any], grid: str | None, has_national_grid: bool) -> Case:
    grids = {"national": grid, "sample": shipped_folder("cases") / "barletta-nodes.csv", None: None}
    can_run = has_national_grid or case.get("grid") != "national"
    rows = []
    for run in case["runs"]:
        options = case.get("options", {}) | run["options"]
        if "section" in options:
            options["section"] = shipped_folder("cases") / options["section"]
        output = None
        if can_run:
            # The user's grid may be an upload; every other file here is the package's own.
            with nullcontext() if case.get("grid") == "national" else reading_only(None):
                inherited = {"grid": grids[case.get("grid")]}
                output = calculate(run["command"], options, inherited).to_dict()
        for expected in run["expected"]:
            rows += [
                {"case": case["id"], **row, "source": case["source"]}
                for row in _compare(expected, case["tolerance"] | run.get("tolerance", {}), output)
            ]
    return Case(case["id"], case["source"], rows)


def _compare(
    expected: dict[str, Any], tolerances: dict[str, Any], output: dict[str, Any] | None
) -> Iterator[Row]:
    for key, printed in expected["printed"].items():
        tolerance = tolerances.get(key, tolerances.get(_ALL_KEYS))
        if isinstance(printed, str):
            tolerance = None
        elif isinstance(tolerance, str):
            tolerance = abs(printed) * float(tolerance.removesuffix("%")) / 100
        computed, status = None, NOT_RUN
        if output is not None:
            part = output[expected.get("in", "rows")]
            computed = (part[expected["row"]] if "row" in expected else part)[key]
            if tolerance is None or computed is None:
                agrees = computed == printed
            else:
                agrees = abs(computed - printed) <= tolerance + NOISE
            status = PASSED if agrees else FAILED
        yield {
            "at": expected["at"],
            "key": key,
            "printed": printed,
            "computed": computed,
            "tolerance": tolerance,
            "status": status,
        }
