"""A table of strata, as reports have it: the right column, or a refusal."""

import openpyxl
import pytest
from pytest import approx

from geoseis import InputError
from geoseis.works.diaphragm_walls.strata import read_strata


def figures(path, has_water=False):
    return [layer[:5] for layer in read_strata(str(path), has_water).layers]


@pytest.mark.parametrize(
    "text",
    [
        "thickness,gamma,phi,cohesion,gamma_sat\n2.5,18,28,5,19\n10,20,34,0,21",
        "Spessore (m);γ (kN/m³);φ' (°);c' (kPa);γsat\n2,5;18;28;5;19\n10;20;34;-;21",
        "Da;A;Peso di volume;Ø;Coesione;Peso di volume (saturo)\n"
        "0;2,5;18;28;5;19\n2,5;12,5;20;34;;21",
        "Prof. strato;γn;γ';γd;φ' picco;φ' res;c' picco;γ sat\n"
        "2,5;18;9;15;28;20;5;19\n12,5;20;11;17;34;25;0;21",
        "Potenza;γ;φ';c';φ' caratt.;c' caratt.;γsat\n2,5;18;31;9;28;5;19\n10;20;37;2;34;0;21",
        "h;γ;φk;φd;ck;cd;γsat;Nspt;E (MPa)\n2,5;18;28;23;5;4;19;9;12\n10;20;34;28;0;0;21;30;40",
        "Strati\nh;γ;Angolo di resistenza al taglio;c';Cu;γsat\n2,5;18;28;5;60;19\n10;20;34;0;;21",
    ],
)
def test_the_same_strata_under_many_headers(write, text):
    assert figures(write("s.csv", text)) == [(2.5, 18, 28, 5, 19), (12.5, 20, 34, 0, 21)]


@pytest.mark.parametrize(
    "title",
    [
        *("cu", "Coesione Cu (kPa)", "Coesione (cu) [kPa]", "Cu coesione", "Coesione Su", "c_u"),
        *("Coesione totale", "Coesione non drenata", "c (UU)", "c' residua", "Undrained cohesion"),
    ],
)
def test_no_other_cohesion_is_taken_for_the_drained_one(write, title):
    assert figures(write("s.csv", f"h;gamma;phi;{title}\n9;19;27;80")) == [(9, 19, 27, 0, None)]


@pytest.mark.parametrize("is_merged", [True, False])
def test_nor_one_under_a_heading_that_says_undrained(tmp_path, is_merged):
    book = openpyxl.Workbook()
    book.active.append(["", "", "Condizioni drenate", "Condizioni non drenate", None])
    book.active.append(["Spessore", "γ", "φ", "φ", "Coesione (kPa)"])
    book.active.append([9, 19, 27, 0, 80])
    if is_merged:
        book.active.merge_cells("D1:E1")
    book.save(tmp_path / "s.xlsx")
    assert figures(tmp_path / "s.xlsx") == [(9, 19, 27, 0, None)]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("γ (t/m³);c' (kg/cm²)", "2;0,1"),
        ("γ [kg/mc];c' [t/mq]", "2000;1"),
        ("γ g/cm3;c' kPa", "2;9,81"),
    ],
)
def test_technical_units_are_converted_with_a_note(write, header, cells):
    strata = read_strata(str(write("s.csv", f"h;phi;{header}\n9;27;{cells}")), False)
    assert strata.layers[0][:4] == approx((9, 19.62, 27, 9.81))
    assert "unit-converted" in [note.code for note in strata.notes]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("h;γ';φ\n9;11;30", "no column for: gamma"),
        ("h;γ;φ residuo\n9;19;20", "no column for: phi"),
        ("h;γ;φ min;φ max\n9;19;28;33", "both mean phi"),
        ("h;γ;φ (rad)\n9;19;0,5", "states the unit"),
        ("h;γ;φ\n9;1,9;30", "line 2.*out of range"),
        ("h;γ;φ\n2;19;30\n9;19;", "line 3.*has no phi"),
        ("h;γ;φ\n0;19;30\n9;19;30", "no thickness"),
        ("da;a;γ;φ\n0;2;19;30\n3;9;19;30", "gap"),
        ("h;γ;φ;Falda (m)\n9;19;30;1,5", "--water-depth"),
        ("Sondaggio;h;γ;φ\nS1;9;19;30\nS2;9;19;30", "several boreholes"),
        ("h;γ;φ\n" + "1;19;30\n" * 51, "from 1 to 50 layers"),
    ],
)
def test_refusals(write, text, said):
    with pytest.raises(InputError, match=said):
        figures(write("s.csv", text))


@pytest.mark.parametrize(
    ("under", "taken"),
    [
        (("medio", "caratteristico"), 5),
        (("BT", "LT"), 5),
        (("TE", "TT"), 60),
        (("max", "min"), None),
    ],
)
def test_a_heading_that_is_merged_over_two_columns_holds_for_both(tmp_path, under, taken):
    book = openpyxl.Workbook()
    for row in (
        ["Spessore", "γ", "φ'", "Coesione (kPa)"],
        [None, None, None, *under],
        [9, 19, 27, 60, 5],
    ):
        book.active.append(row)
    for cells in ("A1:A2", "B1:B2", "C1:C2", "D1:E1"):
        book.active.merge_cells(cells)
    book.save(tmp_path / "s.xlsx")
    if taken:
        assert figures(tmp_path / "s.xlsx") == [(9, 19, 27, taken, None)]
    else:
        with pytest.raises(InputError, match="both mean cohesion"):
            figures(tmp_path / "s.xlsx")


def test_a_column_called_layer_names_them_unless_it_numbers_them(write):
    for cell, name in (("Limo", "Limo"), ("1", "")):
        path = write("s.csv", f"Strato;h;γ;φ\n{cell};9;19;27")
        assert read_strata(str(path), False).layers[0].name == name
