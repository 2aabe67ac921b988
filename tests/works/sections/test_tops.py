"""A top that another layer's top cuts off."""

import re
import tomllib

import pytest
from pytest import approx
from sections import PLAIN, SAND, codes, saved, solved

from geoseis.works.sections.reading.file import read_section

LEVEL = [[0, 6], [70, 6]]


def notes_of(*tops):
    layers = [SAND, *(SAND | {"top": top} for top in tops)]
    return [str(note.text) for note in read_section(saved(PLAIN | {"layers": layers}))[1]]


def test_the_figure_stands_and_the_note_names_both_layers_and_the_place(inputs):
    section = tomllib.loads((inputs / "tops-cross.toml").read_text(encoding="utf-8"))
    result = solved(section, method="bishop")
    assert result.rows[0]["fs_static"] == approx(1.557, rel=0.01)  # by a separate program
    (note,) = (note.message for note in result.notes if note.code == "tops-cross")
    # The clay passes 196 a quarter of the way from x = 30 to 50, and ends at 219.
    assert re.search(r'35(\.1)? and 150 m.* 2 "Ghiaia di fondovalle".* 23 m.* 3 "Argilla"', note)
    section["layers"][1]["top"] = [[0, 196], [35, 196], [50, 208], [75, 216], [150, 219]]
    as_hinted = solved(section, method="bishop")
    assert as_hinted.rows[0]["fs_static"] == approx(1.15, rel=0.01)
    assert "tops-cross" not in codes(as_hinted)


@pytest.mark.parametrize(
    "tops",
    [
        ([[0, 15], [70, 15]], [[0, 12], [70, 12]]),  # cut by the ground
        ([[0, 12], [70, 25]], [[0, 15], [20, 15], [70, 21]]),  # crossing in the air
        ([[0, -5], [70, 8]], [[0, -2], [70, 1]]),  # crossing under the base
        (LEVEL, [[0, 6], [20, 6], [30, 3], [40, 6], [70, 6]]),  # a lens
        ([[0, 5], [70, 9]], [[0, 5], [20, 6.15], [30, 3], [40, 7.29], [70, 9]]),  # rounded
        ([[0, 2], [30, 2], [30, 9], [70, 9]], [[0, 2], [29.99, 2], [30, 9], [70, 8]]),  # a step
    ],
)
def test_tops_that_do_not_cross_in_the_soil(tops):
    assert notes_of(*tops) == []


def test_only_the_part_under_the_ground_counts():
    # The ground is 10 up to x = 20, and at 12 from x = 24; the second top is always higher.
    (note,) = notes_of([[0, 12], [70, 12]], [[0, 50], [70, 50]])
    assert re.search(r"Between 24(\.1)? and 70 m.* 8 m", note)


def test_one_note_names_all_that_a_top_cuts_off():
    (note,) = notes_of([[0, 9], [70, 9]], LEVEL, [[0, 3], [70, 8]], [[0, 2], [70, 7]])
    assert re.search(r"layer 3 cuts off, by up to 2 m, .* layer 4, 5:", note)
