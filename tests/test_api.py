import doctest
import inspect
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import geoseis
from geoseis.engine.site_options import SITE_OPTIONS
from geoseis.works import CALCULATIONS


def test_arrays_broadcast_and_keep_their_shape():
    result = geoseis.slope(ag=[[0.05], [0.15]], f0=2.5, soil=np.array(["A", "b", "C"]))
    assert result["kh"].shape == (2, 3, 1)
    assert result.value("kh") == approx(np.array([[0.01, 0.012, 0.015], [0.0405, 0.0432, 0.0531]]))
    assert result.steps(4)[-2].value == approx(0.0432)


def test_the_callers_arrays_are_neither_changed_nor_shared():
    ag = np.array([0.1, 0.2])
    result = geoseis.slope(ag=ag, f0=2.5, soil="A")
    ag[:] = 0.3
    assert result.value("ag").tolist() == [0.1, 0.2]
    assert not result["kh"].flags.writeable


def test_an_error_is_the_command_lines(refused):
    with pytest.raises(geoseis.InputError) as caught:
        geoseis.slope(ag=1.539, f0=2.5, soil="C")
    assert refused("slope --ag 1.539 --f0 2.5 --soil C") == f"Error: {caught.value}\n"


@pytest.mark.parametrize(
    "options",
    [
        {"ag": [0.1, np.nan, 0.1]},
        {"soil": ["A", "Z", "A"]},
        {"ag": [0.1, 0.5, 0.1]},
        {"ag": [0.1, None, "0,1"]},
    ],
)
def test_an_error_names_the_sites_at_fault(options):
    with pytest.raises(geoseis.InputError, match="position 1") as caught:
        geoseis.slope(**{"ag": 0.1, "f0": 2.5, "soil": "A"} | options)
    assert caught.value.sites.tolist() == [1]


@pytest.mark.parametrize(
    "options",
    [
        {"ag": [0.1, 0.2], "f0": [2.5] * 3},
        {"ag": []},
        {"ag": True},
        {"sooil": "A"},
        {"nsd": 3},
        {"limit_state": []},
    ],
)
def test_misuse_is_an_input_error(options):
    with pytest.raises(geoseis.InputError):
        geoseis.slope(**{"ag": 0.1, "f0": 2.5, "soil": "A"} | options)


def test_value_never_picks_a_row_by_itself():
    result = geoseis.slope(island="Elba", soil="A")
    assert result.value("kh", "slv") == approx(0.01)
    with pytest.raises(KeyError, match="4 rows"):
        result.value("kh")


@pytest.mark.parametrize("command", sorted(CALCULATIONS.keys() - {"soil", "history"}))
def test_each_function_takes_its_commands_options(command):
    parameters = inspect.signature(getattr(geoseis, command.replace("-", "_"))).parameters
    assert set(parameters) - {"options"} == set(CALCULATIONS[command].own_options)
    assert set(geoseis.SiteOptions.__annotations__) == set(SITE_OPTIONS)


def test_history_takes_a_place_and_no_soil():
    assert set(inspect.signature(geoseis.history).parameters) == set(
        CALCULATIONS["history"].options
    )


def test_the_examples_in_the_docs():
    page = Path(__file__).parent.parent / "docs" / "api.md"
    outcome = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert (outcome.failed, outcome.attempted > 5) == (0, True)
