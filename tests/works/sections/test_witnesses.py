"""The search on realistic sections, each with surfaces that a separate program found."""

import json
import tomllib
from pathlib import Path

import pytest
from sections import solved

HERE = Path(__file__).with_name("realistic")
WITNESSES = json.loads((HERE / "witnesses.json").read_text(encoding="utf-8"))
KEYS = {"static": "fs_static", "seismic": "fs", "kc": "kc"}
QUICK = ("lens-3",)


def section_of(name, cases):
    paths = (folder / f"{name}.toml" for folder in (HERE, cases / "sections"))
    return tomllib.loads(next(filter(Path.exists, paths)).read_text(encoding="utf-8"))


def figure(result, case):
    return result.rows[1][KEYS[case]]


@pytest.mark.parametrize("name", WITNESSES)
def test_a_witness_that_is_given_has_its_value(name, cases):
    for case, witness in WITNESSES[name].items():
        given = section_of(name, cases) | {"surface": {"points": witness["points"]}}
        tolerance = {"abs": 0.002} if case == "kc" else {"rel": 0.005}
        found = figure(solved(given, 0.1, 0.05), case)
        assert found == pytest.approx(witness["value"], **tolerance), case


@pytest.mark.parametrize(
    "name", [pytest.param(n, marks=[] if n in QUICK else pytest.mark.long) for n in WITNESSES]
)
def test_the_search_is_not_above_a_witness(name, cases):
    result = solved(section_of(name, cases), 0.1, 0.05)
    for case, witness in WITNESSES[name].items():
        limit = witness["value"] + 0.005 if case == "kc" else witness["value"] * 1.02
        assert figure(result, case) <= limit, case
    # Far below, it would be a false root: the one lowest here is a slab that slides by Janbu.
    for case in WITNESSES[name].keys() - {"kc"}:
        assert figure(result, case) > 0.8 * WITNESSES[name][case]["value"], case
