"""Profiles as field software writes them."""

import pytest
from pytest import approx

SOIL = "soil --format json"
VS_EQ = 30 / (4 / 150 + 10 / 250 + 16 / 500)


def category(outcome):
    row = outcome.json["rows"][0]
    return row["vs_eq"], row["category"]


@pytest.mark.parametrize("name", ["geopsy.txt", "long-header.csv", "ranges.tsv", "dash.tsv"])
def test_layouts(run, inputs, name):
    assert category(run(SOIL, inputs / f"profile-{name}")) == (approx(VS_EQ), "C")


@pytest.mark.parametrize(
    "text",
    [
        "d,vs\n4,150\n10,250\n16,500\n",
        "d,vs\n4,150\n10,250\n0,500\n",
        "d,vs\n4,150\n14,250\n30,500\n",
        "d,vs\n0,150\n4,250\n14,500\n",
        "Profondità;Vs\n0-4;150\n4,0 - 14,0;250\n> 14;500\n",
        "Spessore,P Wave Velocity,S Wave Velocity\n4,400,150\n10,600,250\n16,1200,500\n",
    ],
)
def test_depths_in_other_words(run, write, text):
    assert category(run(SOIL, write("a.csv", text))) == (approx(VS_EQ), "C")


def test_a_column_d_that_could_be_either_is_refused(run, refused, write):
    path = write("a.csv", "d,vs\n4,150\n14,250\n40,500\n")
    assert "thicknesses or depths" in refused(SOIL, path)
    assert category(run(f"{SOIL} --columns depth,vs", path))[0] == approx(VS_EQ)


@pytest.mark.parametrize("name", ["merged", "merged-header"])
def test_merged_cells_count_once(run, inputs, name):
    expected = 30 / (8 / 250 + 22 / 520)
    assert category(run(SOIL, inputs / f"profile-{name}.xlsx")) == (approx(expected), "B")


def test_the_order_of_bare_columns_is_never_guessed(run, refused, inputs, write):
    path = inputs / "profile-headerless.txt"
    message = refused(SOIL, path)
    assert "4  150  0.02" in message and "--columns" in message
    assert category(run(f"{SOIL} --columns thickness,vs", path))[0] == approx(VS_EQ)
    path = write("a.txt", "4 400 150\n10 600 250\n0 1200 500\n")
    assert category(run(f"{SOIL} --columns spessore,-,vs", path))[0] == approx(VS_EQ)


def test_the_best_of_many_models_and_their_spread(run, write):
    text = "".join(
        f"# Layered model {at}: value={misfit}\n2\n10 900 {vs} 1900\n0 1400 500 2000\n"
        for at, (misfit, vs) in enumerate([(0.9, 400), (0.2, 150), (0.5, 160)])
    )
    outcome = run(SOIL, write("a.txt", text))
    assert category(outcome) == (approx(30 / (10 / 150 + 20 / 500)), "C")
    assert "C 2, B 1" in outcome.json["notes"][-1]["message"]


@pytest.mark.parametrize("title", ["Profondità (m)", "top", "d"])
@pytest.mark.parametrize(
    "rows",
    [
        "0;150 4;150 4;250 14;250 14;500 35;500",
        "0;150 4;150 4;250 14;250 14;500",
        "0;150 4;150 4,001;250 14;250 14,001;500 inf;500",
        "0;150 2;150 4;150 4;250 9;250 14;250 14;500 30;500",
    ],
)
def test_a_profile_drawn_as_steps(run, write, title, rows):
    if (title, "inf" in rows) == ("top", True):
        rows = rows.replace("inf", "99")
    path = write("a.csv", "\n".join([f"{title};Vs", *rows.split()]))
    assert category(run(SOIL, path)) == (approx(VS_EQ), "C")


def test_steps_as_a_survey_exports_them(run, inputs):
    expected = 30 / (2 / 150 + 6 / 240 + 14 / 380 + 8 / 560)
    assert category(run(SOIL, inputs / "vs-steps.csv")) == (approx(expected), "C")


def test_a_gradient_is_no_step(refused, write):
    path = write("a.csv", "depth,vs\n0,150\n4,200\n4,250\n30,400\n")
    assert "line 2" in refused(SOIL, path)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Prova;Spessore;Vs\nHV1;4;380\nHV1;8;520\nHV2;5;160\nHV2;25;240", "line 4: by"),
        ("Prova;Spessore;Vs\nHV1;4;380\n;8;520\nHV2;5;160\n;25;240", "line 4: by"),
        ("Strato;Spessore;Vs\n1;4;380\n2;8;520\n1;5;160\n2;25;240", "line 4: by"),
        ("Spessore;Vs\n4;380\n8;520\n\nSpessore;Vs\n5;160\n25;240", "line 5: by the header"),
        ("N.;Spessore;Vs\n3;25;520\n2;8;240\n1;6;150", "from the top down"),
        ("Spessore;Vs;Spessore 2;Vs2\n4;300;5;160\n26;420;25;240", "could both be"),
        ("Profondità;Vs;Vs intervallo (m/s)\n8;480;480\n30;333;300", "could both be"),
        ("Strato;Spessore;Vs\n1;5;250\n2;15;340\nMedia;20;312", "20 m"),
    ],
)
def test_tables_that_are_not_one_profile_from_the_top_down(refused, write, text, cause):
    assert cause in refused(SOIL, write("p.csv", text))


@pytest.mark.parametrize(
    "text",
    [
        "Spessore\tVs\n4\t150\n10\t250\n16\t500\n\nVs_eq(0.0-30.0)=304m/s",
        "Strato;Profondità;Vsh\n1;4;150\n2;14;250\n3;30;500\nVs30;30;304",
        "Litologia;Prova;Spessore;Vs\nLimo;SPT1;4;150\nLimo;SPT2;10;250\nSabbia media;;16;500",
        "Spessore;Vs;Vs media;Vp;Tempo onde S (ms)\n"
        "4;150;150;400;27\n10;250;210;600;67\n16;500;304;900;99",
        "Profondità;Vs\n4;150\n14;250\nProfondità;Vs\n30;500",
    ],
)
def test_what_stands_beside_a_profile(run, write, text):
    assert category(run(SOIL, write("p.txt", text))) == (approx(VS_EQ), "C")
