import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import geoseis

INF = math.inf


def codes(result):
    return {note.code for note in result.notes}


@pytest.mark.parametrize(
    ("layers", "category"),
    [
        *[([(INF, 99.9)], None), ([(INF, 100)], "D"), ([(INF, 180)], "D"), ([(INF, 180.1)], "C")],
        *[([(INF, 360)], "C"), ([(INF, 360.1)], "B"), ([(INF, 799)], "B"), ([(INF, 800)], "A")],
        ([(0.1, 360)] * 300, "C"),
        ([(3, 200), (INF, 800)], "A"),
        ([(3.01, 200), (INF, 800)], "E"),
        ([(15, 300), (INF, 900)], "E"),
        ([(15, 100), (1, 900)], "E"),
        ([(15, 360), (INF, 900)], "E"),
        ([(15, 400), (INF, 900)], "B"),
        ([(15, 90), (INF, 900)], None),
        ([(30, 300), (INF, 900)], "E"),
        ([(30.01, 300), (INF, 900)], "C"),
        ([(9.999999, 250), (9.999999, 260), (10, 270)], "C"),  # 29.999998 m is not bedrock
        ([(15, 100), (15, 700)], "D"),  # the arithmetic mean would give B
        ([(2, 900), (INF, 200)], "C"),  # a stiff crust is not bedrock
    ],
)
def test_categories_of_2018(layers, category):
    result = geoseis.soil(layers)
    assert result.value("category") == category
    assert ("site-response-study" in codes(result)) == (category is None)


def test_the_mean_and_what_each_layer_adds():
    result = geoseis.soil([(12, 150), (10, 300), (INF, 600)], depth=2)
    assert result.value("vs_eq") == approx(30 / (10 / 150 + 10 / 300 + 10 / 600))
    assert [layer["share"] for layer in result.details["layers"]] == approx(
        [400 / 7, 200 / 7, 100 / 7]
    )
    assert result.value("nearest_boundary") == 360


def test_notes():
    assert codes(geoseis.soil([(INF, 360)])) == {"on-boundary"}
    assert codes(geoseis.soil([(INF, 185)])) == {"near-boundary"}
    (note,) = geoseis.soil([(5, 300), (5, 200), (5, 300), (INF, 250)]).notes
    assert (note.code, "2, 4" in note.message) == ("velocity-inversion", True)


@pytest.mark.parametrize(
    ("layers", "category"),
    [
        *[(["inf:801"], "A"), (["inf:800"], "B"), (["inf:360"], "C"), (["inf:180"], "C")],
        *[(["inf:179"], "D"), (["inf:100"], "D"), (["inf:99"], None)],
        *[(["3:700", "inf:1000"], "A"), (["4:700", "inf:1000"], None)],
        *[(["20:300", "5:900"], "E"), (["21:300", "inf:900"], None), (["31:300", "inf:900"], "C")],
        *[
            (["inf:nspt=51"], "B"),
            (["inf:nspt=50"], "C"),
            (["inf:nspt=15"], "C"),
            (["inf:nspt=14"], "D"),
        ],
        *[(["inf:cu=251"], "B"), (["inf:cu=250"], "C"), (["inf:cu=70"], "C"), (["inf:cu=69"], "D")],
        *[(["inf:cu=21"], "D"), (["inf:cu=20"], None), (["10:nspt=20", "inf:900"], "E")],
        (["10:nspt=60", "20:cu=60"], "D"),
    ],
)
def test_categories_of_2008(layers, category):
    assert geoseis.soil(layers, code=2008).value("category") == category


def test_means_of_2008_run_over_their_own_layers():
    row = geoseis.soil(["5:nspt=10", "10:cu=100", "10:nspt=40", "inf:cu=200"], code=2008).rows[0]
    assert (row["nspt30"], row["cu30"], row["vs30"]) == (approx(20), approx(120), None)
    result = geoseis.soil(["25:300", "inf:900"], code=2008)
    assert result.value("vs30") == approx(337.5)
    assert "alone gives C" in result.notes[0].message


LAYERS = st.lists(
    st.tuples(st.integers(1, 30).map(lambda n: n / 2), st.integers(80, 1200)),
    min_size=1,
    max_size=6,
)


@given(LAYERS, st.integers(1, 9), st.sampled_from([2018, 2008]), st.integers(0, 5))
def test_splitting_a_layer_changes_nothing(layers, tenths, code, depth):
    (thickness, vs), *below = [*layers, (INF, layers[-1][1])]
    split = [(thickness * tenths / 10, vs), (thickness * (10 - tenths) / 10, vs), *below]
    whole = geoseis.soil([(thickness, vs), *below], code=code, depth=depth).rows[0]
    assert geoseis.soil(split, code=code, depth=depth).rows[0] == approx(whole, abs=1e-5)


@pytest.mark.parametrize(
    "content",
    [
        "thickness,vs\n5,150\n10,300\ninf,600\n",
        "Strato;Spessore [m];Vs [m/s];Vp\n1;5,0;150;400\n2;10,0;300;700\n3;;600;1.200\n",
        "h\tVs\n5\t150\n10\t300\n0\t600\n",
        "Profondità (m);Vs\n5;150\n15;300\n35;600\n",
        "da;a;Vs\n0;5;150\n5;15;300\n15;∞;600\n",
        "top,vs\n0,150\n5,300\n15,600\n",
        "MASW\nProf. (m)  Spessore (m)  Vs (m/s)\n 5.00  5.00  150\n15.00 10.00  300\n oo oo 600\n",
        "h\tVs\n5.000\t150.000\n10.000\t300.000\n20.000\t600.000\n",
    ],
)
def test_profiles_as_programs_export_them(run, write, content):
    row = run("soil --format json", write("p.txt", content)).json["rows"][0]
    assert (row["vs_eq"], row["h"], row["category"]) == (approx(3600 / 11), 30, "C")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("thickness,vs\n10,150\n10,300\n", "half-space"),
        ("from,to,vs\n0,5,150\n6,40,300\n", "gap"),
        ("depth,vs\n0,150\n5,300\n", '"from"'),
        ("depth,thickness,vs\n5,5,150\n40,10,300\n", "not the base"),
        ("thickness,vs\ninf,150\n10,300\n", "only the last"),
        ("thickness,vs\n40,0.3\n", "line 2"),
        ("thickness,vs (km/s)\n40,30\n", "km/s"),
        ("thickness;vs\n2,5;200\n40;1.200\n", "could be 1200"),
        ("thickness,nspt\n40,30\n", "--code 2008"),
        ("vs,vp\n40,30\n", "thickness"),
    ],
)
def test_doubtful_profiles_are_refused(refused, write, content, cause):
    assert cause in refused("soil", write("p.csv", content))


def test_a_profile_stands_in_for_the_soil(run, refused, write):
    slope = "slope --ag 0.2 --f0 2.5 --format json"
    path = write("p.csv", "thickness,vs\n15,300\ninf,900\n")
    assert run(slope, "--profile", path).json["rows"] == run(f"{slope} --soil E").json["rows"]
    assert run(slope, "--profile", path, "--depth", 13).json["rows"][0]["ss"] == 1
    assert "site-response" in refused(slope, "--profile", write("q.csv", "thickness,vs\ninf,90\n"))
    assert "THICKNESS:VS" in refused("soil --layer 30")
