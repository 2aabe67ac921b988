import math
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import geoseis

ROCK = {"ag": 0.2, "f0": 2.5, "tc": 0.3, "soil": "A"}  # T_B 0.1, T_C 0.3, T_D 2.4 s
SITES = st.fixed_dictionaries(
    {
        "ag": st.floats(0.01, 0.59),
        "f0": st.floats(2.2, 3.27),
        "tc": st.floats(0.095, 0.6),
        "soil": st.sampled_from("ABCDE"),
        "topo": st.sampled_from(["T1", "T2", "T4"]),
    }
)
COMPONENTS = st.sampled_from(["horizontal", "vertical"])


def values(**options):
    return geoseis.spectrum(**options)["value"].tolist()


def test_each_branch():
    assert values(**ROCK, period=[0, 0.05, 0.2, 0.6, 3]) == approx([0.2, 0.35, 0.5, 0.25, 0.04])
    fv = 1.35 * 2.5 * math.sqrt(0.2)
    vertical = values(**ROCK | {"soil": "D"}, component="vertical", period=[0, 0.1, 0.3, 2])
    assert vertical == approx([0.2 * fv * share for share in (1 / 2.5, 1, 0.5, 0.0375)])


@pytest.mark.parametrize(
    ("damping", "eta"), [(5, 1), (15, 0.5**0.5), (28, (10 / 33) ** 0.5), (29, 0.55)]
)
def test_damping(damping, eta):
    assert values(**ROCK, damping=damping, period=[0, 0.2]) == approx([0.2, 0.5 * eta])


@pytest.mark.parametrize(("soil", "te"), [("A", 4.5), ("B", 5), ("C", 6), ("D", 6), ("E", 6)])
def test_displacement(soil, te):
    site = ROCK | {"soil": soil}
    dg, acceleration = geoseis.site(**site).value("dg"), values(**site, period=1)[0]
    found = values(**site, component="displacement", period=[1, te, (te + 10) / 2, 10, 15])
    plateau = dg / 0.025 * 2.5 / (2 * math.pi) ** 2
    assert found == approx([acceleration * 9.81 / (2 * math.pi) ** 2, plateau, 1.75 * dg, dg, dg])


@given(SITES, COMPONENTS, st.floats(1, 30))
def test_continuous_at_the_corners(site, component, damping):
    options = site | {"component": component, "damping": damping}
    result = geoseis.spectrum(**options)
    for key in ("tb", "tc", "td"):
        corner = result.details["parameters"][0][key]
        assert corner in result["period"]
        before, at, after = values(**options, period=[corner - 1e-9, corner, corner + 1e-9])
        assert (before, after) == approx((at, at), rel=1e-6)


@given(SITES, st.floats(1, 6))
def test_the_spectrum_starts_at_amax(site, q):
    amax = geoseis.site(**site).value("amax")
    assert values(**site, period=0) + values(**site, q=q, period=0) == approx([amax, amax])


@given(SITES, COMPONENTS, st.floats(1, 6))
def test_the_design_floor_holds(site, component, q):
    assert min(values(**site, component=component, q=q)) >= 0.2 * site["ag"]


@pytest.mark.parametrize(
    ("options", "factors"),
    [
        ({"q": 3}, [None, None, 3, 3]),
        ({"q0": 3, "irregular": True}, [None, None, 2.4, 2.4]),
        ({"q0": 3, "q_sld": 1.5}, [None, 1.5, 3, 3]),
        ({"component": "vertical", "design": True}, [None, None, 1.5, 1.5]),
        ({"component": "vertical", "design": True, "bridge": True}, [None, None, 1, 1]),
    ],
)
def test_behaviour_factors(options, factors):
    result = geoseis.spectrum(island="Ustica", soil="A", period=4, **options)
    assert [row["q"] for row in result.details["parameters"]] == approx(factors)
    assert result["value"][0] < 0.2 * 0.0429  # SLO has no floor


@pytest.mark.parametrize(
    "words",
    [
        *(
            "--period 4.1",
            "--q 2 --q0 2",
            "--irregular",
            "--q 2 --damping 10",
            "--q 0.5",
            "--design",
        ),
        *("--component displacement --q 2", "--limit-state SLD --q-sld 1.2 --code 2008"),
        *("--limit-state SLD --q-sld 1.6", "--amax 0.3", "--units g", "--step 0.1 --period 1"),
        *("--plot a.jpg", "--bare --format csv"),
    ],
)
def test_refusals(refused, words):
    assert "--" in refused(f"spectrum --ag 0.2 --f0 2.5 --tc 0.3 --soil A {words}")


def test_the_floor_is_noted_only_where_it_acts():
    assert [note.code for note in geoseis.spectrum(**ROCK, q=2).notes] == ["design-floor"]
    assert geoseis.spectrum(**ROCK | {"soil": "D"}, q=1).notes == []


def test_the_steps_of_a_design_spectrum():
    steps = {step.key: step for step in geoseis.spectrum(**ROCK, q0=5, irregular=True).steps()}
    assert (steps["q"].formula, steps["q"].numbers) == ("q0·K_R", "5·0.8")
    assert steps["plateau"].value == approx(0.125)  # below S(0), so not the spectrum's maximum


def test_tc_is_needed_only_horizontally(run, refused):
    assert "--tc" in refused("spectrum --ag 0.2 --f0 2.5 --soil A")
    assert run("spectrum --ag 0.2 --f0 2.5 --soil A --component vertical").status == 0


def test_a_bare_file_at_a_fixed_step(run, refused, tmp_path):
    run("spectrum --ag 0.2 --f0 2.5 --tc 0.3 --soil A --bare --units m/s2 --step 0.1 -o s.txt")
    rows = [
        list(map(float, line.split())) for line in (tmp_path / "s.txt").read_text().splitlines()
    ]
    assert (len(rows), rows[0], rows[2], rows[-1][0]) == (41, [0, 1.962], [0.2, 4.905], 4)
    assert "--limit-state" in refused("spectrum --island Elba --soil A --bare")


@pytest.mark.parametrize(
    ("call", "name", "start"),
    [
        ("spectrum --island Elba --soil A --q 2", "a.png", b"\x89PNG"),
        ("soil --layer 10:200 --layer inf:900", "a.svg", b"<?xml"),
        ("site --island Elba --soil A", "a.PDF", b"%PDF"),
    ],
)
def test_plots(run, tmp_path, call, name, start):
    assert run(f"{call} --plot {name}").status == 0
    assert (tmp_path / name).read_bytes().startswith(start)


def test_a_plot_is_in_the_users_language_and_survives_greyscale():
    from geoseis.works.buildings.plot import spectrum_plot

    with geoseis.language("it"):
        (axes,) = spectrum_plot(geoseis.spectrum(island="Elba", soil="A")).axes
    assert axes.get_xlabel() == "Periodo, T [s]"
    assert len({line.get_linestyle() for line in axes.lines}) == 4


def test_a_terminal_gets_the_curves(run, monkeypatch):
    monkeypatch.setattr("geoseis.cli.streams.is_terminal", lambda stream: stream is sys.stdout)
    text = run("spectrum --island Elba --soil A").out
    assert "* SLV" in text
    assert text.count("*") > 40
