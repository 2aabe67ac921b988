"""A unit counts wherever a header states it."""

import openpyxl
import pytest

import geoseis

LAYERS = [(2, 150), (6, 240), (9, 380), (13, 560)]
VS_30 = 30 / sum(thickness / vs for thickness, vs in LAYERS)
THRUST = "batch --work thrust --kh 0.1 --phi 30 --gamma 19 --format json"


def codes(result):
    return {note.code for note in result.notes}


def profile(header, metre=1, speed=1, between=";"):
    rows = (f"{thickness * metre:.6f}{between}{vs * speed:.6f}" for thickness, vs in LAYERS)
    return "\n".join([header, *rows])


@pytest.mark.parametrize(
    ("header", "metre", "speed"),
    [
        *[(f"{title};Vs", 100, 1) for title in ("Spessore cm", "spessore_cm", "H [cm]", "hi, cm")],
        *[(f"{title};Vs", 100, 1) for title in ("thicknessCm", "Spessore in centimetri", "H CM")],
        ("spessore_cm_strato;Vs", 100, 1),
        ("Spessore (cm) (MASW);Vs", 100, 1),
        ("Spessore;Vs\ncm;m/s", 100, 1),
        ("thickness_km;vs_km_s", 1e-3, 1e-3),
        ("H (mm);Vs km/s", 1000, 1e-3),
        ("Thickness (ft);Vs (ft/sec)", 1 / 0.3048, 1 / 0.3048),
    ],
)
def test_lengths_and_speeds_are_converted(write, header, metre, speed):
    result = geoseis.soil(profile=write("p.csv", profile(header, metre, speed)))
    assert result.value("vs_eq") == pytest.approx(VS_30, abs=0.05)
    assert "unit-converted" in codes(result)


@pytest.mark.parametrize(
    "header", ["H m;Vs m/s", "h_m;vs_ms", "Spessore (m);V_s", "H [ m ];Vs_mps"]
)
def test_the_right_unit_needs_no_note(write, header):
    result = geoseis.soil(profile=write("p.csv", profile(header)))
    assert result.value("vs_eq") == pytest.approx(VS_30, abs=0.05)
    assert "unit-converted" not in codes(result)


def test_a_profile_in_centimetres(inputs):
    result = geoseis.soil(profile=inputs / "vs-unit-suffix.csv")
    assert (result.value("category"), round(result.value("vs_eq"), 1)) == ("C", 352.0)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (profile("Spessore cm  Vs m/s", 100, between=" "), {}),
        (profile("Sp. cm;Vel.", 100), {"columns": "thickness,vs"}),
        ("Spessore cm;Vs\n200;150\n600 cm;240\n9 m;380\n1300;560", {}),
        ("Profondità cm;Vs\n0-200;150\n200-800;240\n8-17 m;380\n> 1700;560", {}),
    ],
    ids=["spaces", "an order given", "cells with units", "ranges"],
)
def test_other_layouts(write, text, options):
    result = geoseis.soil(profile=write("p.txt", text), **options)
    assert result.value("vs_eq") == pytest.approx(VS_30, abs=0.05)


def test_a_merged_cell_gives_its_unit_to_the_columns_below(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Profondità (cm)", None, "Vs"], ["da", "a"], [0, 200, 150], [200, 3000, 300]]:
        book.active.append(row)
    for cells in ("A1:B1", "C1:C2"):
        book.active.merge_cells(cells)
    book.save(tmp_path / "p.xlsx")
    assert geoseis.soil(profile="p.xlsx").value("vs_eq") == pytest.approx(
        30 / (2 / 150 + 28 / 300), 1e-3
    )


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("Spessore_cm (m);Vs", '"m, cm"'),
        ("Spessore pollici;Vs", '"pollici"'),
        ("Spessore;Vs cm", '"cm"'),
        ("Spessori in cm\nSpessore;Vs", "names a unit"),
    ],
)
def test_a_doubtful_unit_is_refused(refused, write, header, cause):
    assert cause in " ".join(refused("soil", write("p.csv", profile(header))).split())


@pytest.mark.parametrize("title", ["Sondaggio al km 12+300", "Diametro (mm): 101", "Prova in foro"])
def test_other_titles_state_no_unit(write, title):
    result = geoseis.soil(profile=write("p.csv", profile(f"{title}\nSpessore;Vs")))
    assert result.value("vs_eq") == pytest.approx(VS_30, abs=0.05)


@pytest.mark.parametrize("header", ["altezza_cm,phi", "height (cm),phi", "height,phi\ncm,°"])
def test_a_batch_converts_and_can_be_read_again(run, write, header):
    expected = geoseis.thrust(kh=0.1, phi=30, gamma=19, height=4.5).rows[0]["thrust"]
    jobs = write("jobs.csv", f"{header}\n450,30\n")
    outcome = run(THRUST, jobs).json
    assert outcome["rows"][0]["thrust"] == pytest.approx(expected)
    assert "unit-converted" in [note["code"] for note in outcome["notes"]]
    run(THRUST.replace("--format json", "-o out.csv"), jobs)
    assert run(THRUST, "out.csv").json["rows"][0]["thrust"] == pytest.approx(expected)


@pytest.mark.parametrize("title", ["sovraccarico t/m2", "surcharge_MPa", "delta_rad", "backfill %"])
def test_no_other_quantity_is_converted_or_passed_over(refused, write, title):
    assert "states the unit" in refused(THRUST, write("jobs.csv", f"height,{title}\n4,0.2\n"))


@pytest.mark.parametrize("title", ["gamma_s", "beta_m", "amax_ms2", "phi_m"])
def test_a_subscript_is_no_unit(run, write, title):
    columns = run(THRUST, write("jobs.csv", f"height,{title}\n4,1\n")).json["columns"]
    assert columns[1] == {"column": title, "read_as": None}


def test_check_compares_in_the_unit_printed(run, write):
    site = geoseis.site(ag=0.2, f0=2.5, tc=0.3, soil="A", limit_state="SLV").rows[0]
    assert site["dg"] == pytest.approx(0.025 * 0.2 * 9.81 * 0.3 * 2.4)  # 3.5 cm
    for printed, status in (("3.5", 0), ("3.7", 1)):
        table = write("r.csv", f"ag,f0,tc*,soil,dg_cm\n0.200,2.50,0.300,A,{printed}\n")
        assert run("check", table).status == status
