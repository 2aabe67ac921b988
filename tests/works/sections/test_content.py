"""A section's keys, read whole and written out again."""

import tomllib

import pytest
from sections import PLAIN, SAND, saved

import geoseis
from geoseis.works.sections.reading.content import content_of, file_text
from geoseis.works.sections.reading.file import section_of


def test_every_shipped_section_is_written_as_it_was_read(cases):
    paths = [*(cases / "sections").glob("*.toml"), cases / "projects" / "pendio.toml"]
    for path in paths:
        original = tomllib.loads(path.read_text(encoding="utf-8"))
        assert tomllib.loads(file_text(original)) == original
    assert len(paths) > 20


def test_a_name_stays_text():
    content = {"layers": [{"name": 'Argilla "blu" 2.0\n\\ è\x7f', "clip": True}]}
    assert tomllib.loads(file_text(content)) == content


def test_lines_in_tables_are_listed(write):
    write("ground.csv", "distance,elevation\n0,10\n20,10\n40,20\n70,20\n")
    write("lens.csv", "distance,elevation\n22,8\n34,8.5\n46,14\n33,12\n")
    section = PLAIN | {"ground": "ground.csv", "layers": [SAND, SAND | {"outline": "lens.csv"}]}
    content, _notes = content_of(saved(section))
    assert content["ground"] == PLAIN["ground"]
    assert content["layers"][1]["outline"] == [[22, 8], [34, 8.5], [46, 14], [33, 12]]


@pytest.mark.parametrize(
    ("change", "keys"),
    [
        ({"base": 15}, ("base",)),
        ({"ground": [[0, 1], [5, 2], [4, 3], [9, 9]]}, ("ground",)),
        ({"layers": [SAND, SAND | {"depth": 2, "phi": 99}]}, ("layers", 1, "phi")),
        ({"layers": [{"phi": 30}]}, ("layers", 0, "gamma")),
        ({"loads": [{"from": 1, "to": 2, "q": -1}]}, ("loads", 0, "q")),
        ({"crack": {"depth": "deep"}}, ("crack", "depth")),
    ],
)
def test_a_refusal_leads_to_its_value(change, keys):
    with pytest.raises(geoseis.InputError) as refusal:
        section_of({"format_version": 1} | PLAIN | change, "")
    assert refusal.value.keys == keys
