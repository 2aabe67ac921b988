import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

import geoseis

WALL = {"phi": 30, "gamma": 20, "height": 6}


def trial_wedges(phi, delta, backfill, psi, kh, kv, passive=False, surcharge=0):
    """Thrusts on a wall of unit height and weight, from the equilibrium of planar wedges.

    The heel is the origin and the fill lies towards +x. Inertia drives an active wedge against
    the wall, and a passive wedge away from it: the unfavourable direction in both.
    """
    phi, delta, backfill, psi = np.radians([phi, delta, backfill, psi])
    top = np.array([-1 / np.tan(psi), 1])
    sense = -1 if passive else 1

    def thrusts(plane):
        length = (top[1] * np.cos(backfill) - top[0] * np.sin(backfill)) / np.sin(plane - backfill)
        weight = 0.5 * length * np.abs(top[0] * np.sin(plane) - top[1] * np.cos(plane))
        weight += surcharge * (length * np.cos(plane) - top[0])
        load = weight * np.array([[-sense * kh], [-(1 + kv)]])
        # Across the direction of the soil's reaction, the wall's push alone balances the load.
        across = np.array([np.cos(plane - sense * phi), np.sin(plane - sense * phi)])
        push = np.pi / 2 - psi + sense * delta
        share = np.cos(push) * across[0] + np.sin(push) * across[1]
        return -(load * across).sum(axis=0) / np.where(share > 1e-9, share, np.nan)

    # One plane in a hundred, and then all those about the worst.
    planes = np.linspace(backfill, np.pi - psi, 200_001)[1:-1]
    worst = 100 * np.nanargmax(sense * thrusts(planes[::100]))
    near = thrusts(planes[max(worst - 100, 0) : worst + 101])
    return near[~np.isnan(near)]


ANGLES = st.tuples(st.integers(22, 42), st.integers(-10, 15), st.floats(0, 0.3))


@given(ANGLES, st.integers(0, 20), st.integers(70, 105))
def test_the_active_thrust_is_the_worst_trial_wedge(angles, delta, psi):
    phi, backfill, kh = angles
    assume(backfill < phi - math.degrees(math.atan(kh / (1 - kh / 2))) - 1)
    options = {"phi": phi, "delta": delta, "backfill": backfill, "psi": psi}
    for row in geoseis.thrust(kh=kh, gamma=20, height=1, **options).rows:
        assert row["thrust"] == approx(
            20 * trial_wedges(**options, kh=kh, kv=row["kv"]).max(), rel=1e-5
        )
        assert row["ka"] == approx(2 * trial_wedges(**options, kh=0, kv=0).max(), rel=1e-5)


@given(ANGLES, st.integers(0, 20), st.integers(70, 105), st.integers(0, 60))
def test_a_surcharge_loads_the_worst_trial_wedge(angles, delta, psi, surcharge):
    phi, backfill, kh = angles
    assume(backfill < phi - math.degrees(math.atan(kh / (1 - kh / 2))) - 1)
    options = {"phi": phi, "delta": delta, "backfill": backfill, "psi": psi}
    for row in geoseis.thrust(kh=kh, gamma=20, height=2, surcharge=surcharge, **options).rows:
        for key, action in (("thrust", (kh, row["kv"])), ("thrust_static", (0, 0))):
            wedges = trial_wedges(*options.values(), *action, surcharge=surcharge / 40)
            assert row[key] == approx(80 * wedges.max(), rel=1e-5)


def test_a_surcharge_raises_the_thrust_on_the_wall():
    # 120 kN/m of soil at 2 m, and 20 kPa · 6 m / 3 = 40 kN/m at 3 m.
    row = geoseis.thrust(kh=0.1, surcharge=20, **WALL).rows[0]
    assert (row["thrust_static"], row["static_height"]) == approx((160, 2.25))


@given(ANGLES)
def test_the_passive_coefficient_is_the_weakest_trial_wedge(angles):
    phi, backfill, kh = angles
    assume(phi + backfill > math.degrees(math.atan(kh / (1 - kh / 2))) + 1)
    for row in geoseis.thrust(kh=kh, phi=phi, backfill=backfill).rows:
        weakest = trial_wedges(phi, 0, backfill, 90, kh, row["kv"], passive=True).min()
        assert row["kpe"] == approx(2 * weakest / (1 + row["kv"]), rel=1e-5)


def test_an_earthquake_lowers_the_passive_resistance():
    assert geoseis.thrust(phi=30, kh=[0, 0.2], kv=0)["kpe"][:, 0] == approx([3, 2.63], abs=0.005)


def test_both_signs_and_where_the_thrusts_act():
    down, up = geoseis.thrust(ag=0.2, f0=2.5, soil="A", **WALL).rows
    assert (down["kh"], down["kv"], up["kv"]) == approx((0.076, 0.038, -0.038))
    assert (down["worse"], up["worse"], down["thrust"] > up["thrust"]) == (True, False, True)
    assert (down["thrust_static"], down["increment"]) == approx((120, down["thrust"] - 120))
    assert (down["static_height"], down["increment_height"], down["wood_increment"]) == (2, 2, None)


@pytest.mark.parametrize("source", [{"ag": 0.2, "f0": 2.5, "soil": "A"}, {"kh": 0.2}])
def test_a_restrained_wall(source):
    row = geoseis.thrust(restrained=True, **source, **WALL).rows[0]
    assert (row["kh"], row["wood_increment"], row["increment_height"]) == approx((0.2, 144, 3))


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"delta": 10}, "passive-not-given"),
        ({"psi": 80}, "passive-not-given"),
        ({"backfill": -28}, "passive-without-solution"),
    ],
)
def test_where_there_is_no_passive_coefficient(options, code):
    result = geoseis.thrust(kh=0.1, **WALL, **options)
    assert [row["kpe"] for row in result.rows] == [None, None]
    assert code in [note.code for note in result.notes]


@pytest.mark.parametrize(
    "options",
    [
        {"psi": 30, "delta": 25},
        {"psi": 160},
        {"psi": 20, "backfill": -30},
        {"delta": 31},
        {"phi": 0},
        {"soil": "A"},
        {"kv": -0.1},
    ],
)
def test_walls_with_no_solution_are_refused(options):
    with pytest.raises(geoseis.InputError):
        geoseis.thrust(**{"kh": 0.2} | WALL | options)
