"""A cell means what the spreadsheet shows."""

import math

import openpyxl
import pytest
import xlsxwriter
import xlwt
from pytest import approx

BATCH = "batch --format csv"


def test_a_percentage_is_a_gradient(run, inputs):
    rows = run(BATCH, inputs / "slope-percent.xlsx").rows
    assert float(rows[0]["slope"]) == approx(math.degrees(math.atan(0.6)))
    assert [round(float(row["fs"]), 2) for row in rows if row["worse"] == "true"] == [0.86, 0.86]


@pytest.mark.parametrize(
    ("name", "failing"),
    [
        ("formula-uncalculated.xlsx", 1),
        ("formula-shared.xlsx", 4),
        ("formula-uncalculated.xls", 1),
        ("error-cells.xlsx", 3),
        ("error-cells.ods", 3),
    ],
)
def test_a_cell_with_no_value_fails_its_row(run, inputs, name, failing):
    errors = [row["error"] for row in run(BATCH, inputs / name).rows if not row["amax"]]
    assert len(errors) == failing
    assert all(("save it" if "formula" in name else "#N/") in error for error in errors)


def test_a_formula_with_its_value_is_read(run):
    with xlsxwriter.Workbook("a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["ag", "f0", "soil", "topo", "relative_height"])
        sheet.write_row(1, 0, [0.1, 2.5, "A", "T4"])
        sheet.write_formula("E2", "=8/10", book.add_format({"num_format": "0%"}), 0.8)
    assert run(BATCH, "a.xlsx").rows[0]["st"] == "1.32"


def test_degrees_in_the_formats_of_a_spreadsheet(run, inputs, sample_grid):
    outcome = run(f"{BATCH} --limit-state SLV --grid", sample_grid, inputs / "degrees-as-time.xlsx")
    rows = {row["id"]: row for row in outcome.rows}
    # Under hh:mm:ss the cell holds 41 hours and shows 17.
    assert "lat" in rows.pop("p2")["error"]
    for row in rows.values():
        assert (float(row["lat"]), float(row["lon"])) == approx((41.31956, 16.28376), abs=2e-5)


def test_formats_in_an_old_workbook(run):
    book = xlwt.Workbook()
    sheet = book.add_sheet("s")
    cells = {"lat": (39.25 / 24, "[h]:mm:ss"), "lon": (9.5 / 24, "hh:mm:ss"), "slope": (1, "0%")}
    for at, (title, (value, pattern)) in enumerate(cells.items()):
        sheet.write(0, at, title)
        sheet.write(1, at, value, xlwt.easyxf(num_format_str=pattern))
    book.save("a.xls")
    row = run(f"{BATCH} --work stability --phi 30 --soil B a.xls").rows[0]
    assert [row[title] for title in cells] == ["39.25", "9.5", "45"]


@pytest.mark.parametrize("kind", ["ods", "xls", "xlsx", "near.xlsx"])
def test_a_stray_far_cell_is_refused_in_little_memory(capped, inputs, kind):
    path = inputs / f"stray-cell.{kind}"
    if kind == "near.xlsx":
        book, path = openpyxl.Workbook(), kind
        book.active.append(["ag", "f0", "soil"])
        book.active["Z1000000"] = "x"
        book.save(path)
    outcome = capped(BATCH, path)
    assert (outcome.status, "stray cells" in outcome.err) == (2, True)
