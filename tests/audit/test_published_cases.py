import pytest
from reuse import case_run_once

from geoseis.audit import verify

CASES = verify.published_cases()
# Searches of a second or more. The three that `verify` runs are in the default run.
LONG = {"acads-1c-1d-1c", "acads-1c-1d-1d", "acads-1c-1d-kc", "acads-3-3a", "acads-4-static"}
LONG |= {"dw-fig-14-7-shallow", "loukidis-2-f", "loukidis-2-kc"}


@pytest.mark.parametrize(
    "case",
    [pytest.param(c, id=c["id"], marks=[pytest.mark.long] * (c["id"] in LONG)) for c in CASES],
)
def test_published_figures(case, request):
    grid = request.getfixturevalue("national_grid") if case.get("grid") == "national" else None
    rows = case_run_once(case, grid, has_national_grid=True).rows
    assert rows
    assert [row for row in rows if row["status"] != "passed"] == []


def test_cases_that_need_the_grid_are_not_run_without_it(run, sample_grid):
    national = {case["id"] for case in CASES if case.get("grid") == "national"}
    for words in ((), ("--grid", sample_grid)):
        outcome = run("verify --format json", *words)
        assert outcome.status == 0
        for row in outcome.json["rows"]:
            assert row["status"] == ("not run" if row["case"] in national else "passed")
            assert row["source"]
    assert "barletta-hazard: not run" in run("verify").out


def test_verify_fails_on_a_figure_outside_its_tolerance(run, monkeypatch):
    case = next(case for case in verify.published_cases() if case["id"] == "tie-beam-soil-b")
    case["runs"][0]["expected"][0]["printed"]["axial_force"] += 0.01
    monkeypatch.setattr(verify, "published_cases", lambda: [case])
    outcome = run("verify")
    assert outcome.status == 1
    assert "FAILED" in outcome.out
