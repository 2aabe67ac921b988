"""Slips are planted by working the figures out wrongly here, not by the product."""

import json

import made_up_grid as reference
import pytest

CHECK = "check --format json"
# ag 0.18, F0 2.5, soil C, T2: S_S 1.43, a_max 0.30888.
SITE = {"ag": "0.180", "f0": "2.500", "soil": "C", "topo": "T2"}
AMAX = 1.43 * 1.2 * 0.18


def table(*rows):
    def cell(value):
        return f"{value:.3f}" if isinstance(value, float) else str(value)

    return "\n".join([",".join(rows[0]), *(",".join(map(cell, row.values())) for row in rows)])


def causes(outcome):
    assert outcome.status == (1 if outcome.json["rows"] else 0)
    return {row["cause"] for row in outcome.json["rows"]}


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ({"work": "wall", "amax": AMAX, "beta": 0.38, "kh": 0.38 * AMAX}, set()),
        ({"work": "wall", "amax": "0.31", "kh": "0.12", "kv": "±0.06"}, set()),
        ({"work": "wall", "limit_state": "SLO", "amax": AMAX, "kh": "--", "kv": 0}, set()),
        ({"work": "wall", "kh": 0.38 * AMAX + 0.002}, {None}),
        ({"work": "slope", "beta": "0.2"}, {None}),
        ({"work": "wall", "amax": AMAX, "beta": 0.24, "kh": 0.24 * AMAX}, {"beta-2008"}),
        ({"work": "wall", "limit_state": "SLC", "kh": 0.24 * AMAX}, {"beta-2008"}),
        ({"work": "cut", "beta": 0.24, "kh": 0.24 * AMAX}, {"slope-beta-for-cut"}),
        ({"work": "slope", "beta": 0.28, "kh": 0.28 * AMAX}, {"beta-row-by-amax"}),
        ({"work": "wall", "code": 2008, "kh": 0.31 * AMAX}, {"beta-row-by-amax"}),
        ({"work": "slope", "st": 1.2, "amax": AMAX / 1.2, "kh": 0.2 * AMAX}, {"st-left-out"}),
        ({"work": "slope", "amax": AMAX * 9.81, "kh": 0.24 * AMAX}, {"amax-in-ms2"}),
        ({"work": "slope", "amax": AMAX, "kh": 0.24 * AMAX * 9.81}, {"amax-in-ms2"}),
        ({"work": "slope", "ag": 1.8, "amax": AMAX}, {"ag-in-tenths"}),
        ({"work": "slope", "ag": 1.8, "ss": 1.0, "amax": 1.8 * 1.2}, {"ag-in-tenths"}),
        ({"work": "slope", "ag": 0.5, "ss": 1.5, "amax": 0.09}, {"ag-in-tenths"}),
        ({"work": "cut", "limit_state": "SLD", "kh": 0.38 * AMAX}, {"other-limit-state"}),
        (
            {"work": "tie-beam", "limit_state": "SLV", "nsd": 100, "axial_force": "12.4"},
            {"other-limit-state"},
        ),
        ({"work": "diaphragm", "alpha": 0.4, "beta": 0.3, "kh": 0.12 * AMAX}, {"floor-missed"}),
        ({"work": "slope", "soil": "Z", "kh": 0.1}, {"error"}),
        ({"kh": 0.1}, {"error"}),
    ],
)
def test_figures_against_each_other(run, write, row, cause):
    assert causes(run(CHECK, write("a.csv", table(SITE | row)))) == cause


def test_ss_rounded_to_two_decimals_is_allowed_for(run, write):
    # S_S is 1.4825; the tool used 1.48.
    row = {"work": "slope", "ag": "0.14100", "f0": "2.57100", "soil": "C", "ss": "1.480"}
    printed = {"amax": f"{1.48 * 0.141:.5f}", "kh": f"{0.24 * 1.48 * 0.141:.5f}"}
    assert causes(run(CHECK, write("a.csv", table(row | printed)))) == set()
    assert causes(run(CHECK, write("a.csv", table(row | {"amax": "0.20850"})))) == {None}


PLACE = (2.05, 2.3)
STATES = {"SLO": 30, "SLD": 50, "SLV": 475, "SLC": 975}
NEAREST = [(2, 2), (2, 3), (3, 2), (1, 2)]


@pytest.mark.parametrize(
    ("crs", "hazard", "cause"),
    [
        ("ed50", lambda period: reference.weighted(*PLACE, period), set()),
        ("wgs84", lambda period: reference.weighted(*PLACE, period), {"wgs84-as-ed50"}),
        ("ed50", lambda period: reference.ruled(*PLACE, period), {"other-interpolation"}),
        ("ed50", lambda period: reference.weighted(*PLACE, period, NEAREST), {"nearest-nodes"}),
    ],
)
def test_slips_in_the_hazard(run, write, made_up_grid, crs, hazard, cause):
    lat, lon = map(repr, reference.position(*PLACE))
    rows = [
        {"lat": lat, "lon": lon, "crs": crs, "soil": "A", "limit_state": state}
        | dict(zip(("ag", "Fo", "Tc*"), hazard(period), strict=True))
        for state, period in STATES.items()
    ]
    assert causes(run(CHECK, write("a.csv", table(*rows)), "--grid", made_up_grid)) == cause


@pytest.mark.parametrize(
    ("printed", "cause"),
    [
        ({"axial_force": 0.2 * 1000 * 0.1967}, set()),
        ({"axial_force": 0.2 * 1000 * 0.15}, {"other-limit-state"}),
        ({"ag": 0.15, "axial_force": 30.0}, {"other-limit-state"}),
        ({"ag": 1.967}, {"ag-in-tenths"}),
    ],
)
def test_tie_beams_at_slv(run, write, printed, cause):
    row = {"work": "collegamenti", "island": "Ustica", "soil": "A", "nsd": 1000} | printed
    assert causes(run(CHECK, write("a.csv", table(row)))) == cause


def test_a_site_given_as_options(run, write):
    path = write("a.csv", "limit_state,ag\nSLV,0.150\nSLC,0.150\n")
    (row,) = run(f"{CHECK} --island Ustica --soil A", path).json["rows"]
    assert (row["line"], row["key"], row["printed"], row["computed"]) == (3, "ag", 0.15, 0.1967)


def test_a_site_study_given_as_an_option(run, write):
    path = write("a.csv", table(SITE | {"work": "wall", "topo": "T1", "kh": 0.38 * 0.4}))
    assert causes(run(f"{CHECK} --amax 0.4", path)) == set()


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_a_batchs_own_output_agrees(run, write, name):
    jobs = write(
        "jobs.csv",
        "work,island,soil,beta,amax,nsd,nsd2,anchor_length,phi,slope,kh,gamma,height\n"
        "wall,Ustica,B,0.5,,,,,,,,,\nslope,Ustica,B,,0.3,,,,,,,,\ntie-beam,Elba,E,,,100,300,,,,,,\n"
        "diaphragm,Elba,C,0.5,,,,8,,,,,\nthrust,Ustica,C,,,,,,30,,,19,4\nthrust,,,,,,,,30,,0.1,19,4\n"
        "stability,Ustica,D,,,,,,30,20,,,\nsite,Lipari,D,,,,,,,,,,\n",
    )
    assert run("batch -o", name, jobs).status == 0
    output = run(CHECK, name).json
    assert (output["rows"], output["compared"] > 300) == ([], True)


def test_the_row_limit(run, refused, write, monkeypatch):
    monkeypatch.setattr("geoseis.audit.claims.MAX_CLAIMS", 2)
    row = SITE | {"amax": AMAX}
    assert run(CHECK, write("a.csv", table(row, row))).status == 0
    assert "limit of 2 rows" in refused(CHECK, write("a.csv", table(row, row, row)))


def test_a_file_with_no_figures_is_not_a_pass(refused, write):
    assert "no figure" in refused(CHECK, write("a.csv", table(SITE)))


def geostru_report(kind="Stabilità dei pendii NTC 2008", beta=0.24):
    """Barletta's published SLV, in the layout of GeoStru PS."""
    lines = [
        *(
            "Parametri sismici",
            f"Tipo di elaborazione:\t{kind}",
            "Muro rigido:\t0",
            "Sito in esame.",
        ),
        *(
            "\tlatitudine:\t41,32053",
            "\tlongitudine:\t16,28459",
            "\tClasse:\t\t2",
            "\tVita nominale:\t50",
        ),
        *("\tCategoria sottosuolo: \tC", "\tCategoria topografica: \tT1"),
        *(
            "\tSalvaguardia della vita (SLV): ",
            "\tTr: \t475\t[anni]",
            "\tag: \t0,141 g",
            "\tTc*: \t0,383\t[s]",
        ),
        *(
            "Coefficienti Sismici",
            "\tSLV:",
            "\t\tSs: \t1,480",
            "\t\tCc: \t1,440",
            "\t\tAmax: \t2,043",
        ),
        *(
            f"\t\t{name}: \t{value:.3f}".replace(".", ",")
            for name, value in (("Kh", beta * 0.2083), ("Beta", beta))
        ),
        *("\tCoordinate WGS84", "\tlatitudine:\t41.31956", "\tlongitudine:\t16.28376"),
    ]
    return "\r\n".join(lines).encode("utf-16")


@pytest.mark.parametrize(
    ("kind", "beta", "cause"),
    [
        ("Stabilità dei pendii NTC 2008", 0.24, set()),
        ("Fronti di scavo e rilevati", 0.38, set()),
        ("Opere di sostegno NTC 2018", 0.24, {"beta-2008"}),
        ("Paratie NTC 2018", 0.5, set()),
    ],
)
def test_a_report_of_geostru(run, write, sample_grid, kind, beta, cause):
    outcome = run(CHECK, write("r.txt", geostru_report(kind, beta)), "--grid", sample_grid)
    assert causes(outcome) == cause
    assert outcome.json["compared"] == (6 if "Paratie" in kind else 8)


def test_no_false_alarm_on_a_real_report(run, public_data, national_grid):
    outcome = run(CHECK, public_data / "geostru-ps-roma.txt", "--grid", national_grid)
    assert (causes(outcome), outcome.json["compared"]) == (set(), 44)


@pytest.mark.parametrize("name", ["barletta-hazard", "vallo-di-nera-hazard"])
def test_no_false_alarm_on_published_tables(run, write, cases, national_grid, name):
    case = next(
        c for c in json.loads((cases / "reports.json").read_text("utf-8")) if c["id"] == name
    )
    options = {key: str(value) for key, value in case["options"].items()}
    rows = [
        options | {"limit_state": e["at"]} | e["printed"] for e in case["runs"][0]["expected"][:4]
    ]
    outcome = run(CHECK, write("a.csv", table(*rows)), "--grid", national_grid)
    assert (causes(outcome), outcome.json["compared"]) == (set(), 16)


def test_tc_star_is_told_from_t_c(run, write, inputs):
    output = run(f"{CHECK} --soil C", inputs / "check-two-tc.csv").json
    assert (output["rows"], output["compared"]) == ([], 4)
    wrong = (inputs / "check-two-tc.csv").read_text().replace("0,568", "0,400")
    assert [row["key"] for row in run(f"{CHECK} --soil C", write("a.csv", wrong)).json["rows"]] == [
        "tc"
    ]


def test_the_hazard_alone_needs_no_soil(run, inputs, national_grid):
    words = f"{CHECK} --lat 41.9 --lon 13.6 --grid"
    output = run(words, national_grid, inputs / "check-hazard-only.csv").json
    assert (output["rows"], output["compared"]) == ([], 4)


def test_linear_interpolation_in_the_return_period(run, inputs, national_grid):
    (row,) = run(CHECK, inputs / "check-linear-in-tr.csv", "--grid", national_grid).json["rows"]
    assert (round(row["computed"], 3), row["cause"]) == (0.405, "linear-in-tr")


def test_a_return_period_may_be_left_unrounded(run, inputs, write):
    """50 / −ln(0.9) is 474.56."""
    path = inputs / "tr-unrounded.csv"
    assert causes(run(CHECK, path)) == set()
    wrong = write("wrong.csv", path.read_text().replace("474,56", "474,36"))
    assert [row["key"] for row in run(CHECK, wrong).json["rows"]] == ["tr"]
