"""No published worked example was found: these figures are worked by hand from the tables."""

import pytest
from pytest import approx

import geoseis

SITE = {"ag": 0.153, "f0": 2.439, "tc": 0.310, "soil": "B"}
FLOORS = [(3, 1000), (6, 1000), (9, 1000)]
FRAME = SITE | {"structure": "concrete-frame", "bays": 2, "storey": FLOORS}


def codes(result):
    return {note.code for note in result.notes}


def test_a_concrete_frame_by_hand():
    (row,) = geoseis.building(ductility="B", **FRAME).rows
    assert (row["q"], round(row["t1"], 3), round(row["sd"], 4)) == (approx(3.9), 0.390, 0.1148)
    assert round(row["base_shear"], 1) == 292.8
    assert [row[f"force_{n}"] for n in (1, 2, 3)] == approx(
        [row["base_shear"] * n / 6 for n in (1, 2, 3)]
    )


@pytest.mark.parametrize(
    ("options", "q", "note"),
    [
        ({"structure": "concrete-frame", "ductility": "A", "bays": 1}, 4.5 * 1.2, None),
        ({"structure": "concrete-frame", "storey": FLOORS[:1]}, 3 * 1.1, None),
        ({"structure": "concrete-frame"}, 3 * 1.2, "frame-assumed"),
        ({"structure": "concrete-frame", "bays": 3, "irregular_plan": True}, 3 * 1.15, None),
        (
            {"structure": "concrete-many-walls", "ductility": "A", "wall_aspect": 1.4},
            4.4 * 0.8,
            None,
        ),
        ({"structure": "concrete-coupled-walls", "wall_aspect": 5}, 3 * 1.2, None),
        ({"structure": "concrete-torsional"}, 1, "wall-factor-assumed"),
        ({"structure": "steel-frame", "bays": 2}, 4, None),
        ({"structure": "steel-eccentric", "ductility": "A"}, 5 * 1.2, None),
        ({"structure": "precast-panels", "ductility": "A"}, 4, "overstrength-assumed"),
        ({"structure": "masonry-plain"}, 1.75 * 1.7, None),
        (
            {"structure": "masonry-confined-capacity", "irregular": True},
            3.9 * 0.8,
            "static-method-irregular",
        ),
        ({"structure": "concrete-frame", "ductility": "ND"}, 1.5, None),
        ({"structure": "masonry-plain", "ductility": "ND"}, 1.75 * 2 / 3, None),
        ({"structure": "concrete-frame", "ductility": "ND", "code": 2008}, 1, None),
        ({"q0": 2.5}, 2.5, "period-assumed"),
    ],
)
def test_the_behaviour_factor(options, q, note):
    result = geoseis.building(**SITE | {"storey": FLOORS} | options)
    assert (result.value("q"), codes(result)) == (approx(q), {note} - {None})


def test_the_static_method_has_limits():
    # T_C is 1.1·0.31^0.8 = 0.431 s.
    plateau = 0.153 * 1.2 * 2.439 / 3.9
    long = geoseis.building(top_displacement=0.25, **FRAME)
    assert long.value("base_shear") == approx(plateau * 0.431 / 1.0 * 3000, rel=1e-3)
    too_long = geoseis.building(period=3.0, **FRAME)
    assert (too_long.value("base_shear"), too_long.value("sd")) == (None, approx(0.2 * 0.153))
    assert "static-method-period" in codes(too_long)


def test_service_limit_states_stay_elastic():
    rows = geoseis.building(island="Elba", soil="A", q0=3, period=0.2, storey=FLOORS[:1]).rows
    assert [row["q"] for row in rows] == [None, None, 3, 3]
    assert rows[1]["base_shear"] == approx(1000 * rows[1]["ag"] * rows[1]["f0"])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"storey": [(45, 100)]}, "40 m"),
        ({"storey": ["3:100", "3:200"]}, "this height"),
        ({"storey": ["3"]}, "HEIGHT:WEIGHT"),
        ({"code": 2008}, "--q0"),
        ({"q0": 3}, "--structure would be ignored"),
        ({"structure": "masonry-plain", "ductility": "A"}, "no ductility classes"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(geoseis.InputError, match=cause):
        geoseis.building(**FRAME | options)


def test_the_spectrum_takes_the_same_structure():
    options = {"structure": "concrete-frame", "ductility": "B", "bays": 2, "storeys": 3}
    result = geoseis.spectrum(period=0.39, **SITE | options)
    assert round(result.value("value"), 4) == 0.1148
