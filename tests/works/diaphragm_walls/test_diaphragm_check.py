import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from soil_by_hand import WATER, passive, reduced, tand, wedge_thrust

import geoseis

SAND = {"excavation": 5, "phi": 32, "gamma": 19}
SITE = {"ag": 0.25, "f0": 2.4, "soil": "A"}
FORCES = ("moment", "shear", "anchor_force")
STEP = 0.001


def row(**options):
    (only,) = geoseis.diaphragm_check(**options).rows
    return only


def codes(**options):
    return [note.code for note in geoseis.diaphragm_check(**options).notes]


@pytest.fixture
def strata(write):
    def make(*layers, header="thickness,gamma,gamma_sat,phi,cohesion"):
        return write(
            "strata.csv", "\n".join([header, *(",".join(map(str, row)) for row in layers)])
        )

    return make


def integrated(layers, floor, anchor=None, q=0.0, water=99, factor=1.0, kh=0.0, seeping_to=None):
    """A smooth wall, millimetre by millimetre: the depth of equilibrium, the greatest moment and
    the anchor's force. The soil is impervious, and each depth has its own worst plane."""
    z = np.arange(STEP / 2, 14, STEP)
    bases = np.cumsum([layer[0] for layer in layers])
    _h, gamma, gamma_sat, phi, c = np.array(layers)[np.searchsorted(bases[:-1], z)].T
    phi, c, is_wet = np.arctan(np.tan(np.radians(phi)) / factor), c / factor, z > water
    weight, front_water = np.where(is_wet, gamma_sat, gamma), max(water, floor)
    gradient = (front_water - water) / (2 * seeping_to - water - front_water) if seeping_to else 0
    behind = WATER * (z - water).clip(0) * (1 - gradient)
    front = WATER * (z - front_water).clip(0) * (1 + gradient)
    stress = np.cumsum(weight) * STEP - weight * STEP / 2 + q - behind
    buried = weight * (z > floor)
    front_stress = np.cumsum(buried) * STEP - buried * STEP / 2 - front
    tilt = kh * np.where(is_wet, gamma_sat / (gamma_sat - WATER), 1)
    plane = np.radians(np.arange(15, 80, 0.25))[:, None]
    pushing = stress * (np.tan(plane - phi) + tilt) / np.tan(plane)
    active = (pushing - c * np.cos(phi) / np.sin(plane) / np.cos(plane - phi)).max(axis=0)
    pairs = np.degrees(np.column_stack([phi, np.arctan(tilt)]))
    distinct, which = np.unique(pairs, axis=0, return_inverse=True)
    kp = np.array([passive(p, 0, t) for p, t in distinct])[which.ravel()]
    net = active.clip(0) - (kp * front_stress + 2 * c * np.sqrt(kp)) * (z > floor) + behind - front
    shear = np.cumsum(net) * STEP
    moment = np.cumsum(shear) * STEP
    turning = moment if anchor is None else np.cumsum(net * (z - anchor))
    end = np.flatnonzero((z > floor) & (turning <= 0))[0]
    force = None if anchor is None else shear[end]
    bending = moment - (force * (z - anchor).clip(0) if force else 0)
    return z[end], np.abs(bending[:end]).max(), force


def test_a_cantilever_in_sand_in_closed_form():
    found = row(kh=0, **SAND)
    for phi, suffix, key in ((reduced(32), "_static", "static"), (32, "", "seismic")):
        ka = tand(45 - phi / 2) ** 2
        assert found[f"embedment_{key}"] == approx(0.5 + 1.2 * 5.5 / (ka ** (-2 / 3) - 1))
        assert found[f"moment{suffix}"] == approx(19 * ka * 5.5**3 / 6 / (1 - ka) ** 2, 1e-5)


def test_jrc_a7_at_the_depth_of_equilibrium_and_not_at_the_printed_one():
    """The report rounds d up to 2.01 m, and so prints 81.7 and 303; at the exact d its formulas
    give 83.7 and 314. It does not reduce δ."""
    delta = math.degrees(math.atan(1.25 * tand(20)))
    job = {"kh": 0, "excavation": 8, "anchor_depth": 0, "phi": 38, "gamma": 20, "delta": delta}
    for embedment in (None, 6):
        case = geoseis.diaphragm_check(embedment=embedment, **job).details["cases"][0]
        assert (case["anchor_force"], case["moment"]) == (approx(83.7, 0.001), approx(314, 0.002))


LAYERS = [(2, 18, 19, 28, 0), (4, 19, 20, 26, 12), (30, 20, 21, 35, 0)]


@pytest.mark.parametrize("anchor", [None, 1.5, 3.2])
@pytest.mark.parametrize("water", [99, 7])
def test_layers_against_pressures_integrated_numerically(strata, anchor, water):
    job = {"excavation": 5, "over_excavation": 0.5, "anchor_depth": anchor, "kh": 0.12}
    job |= {"surcharge": 15, "psi2": 0.4, "water_depth": water, "permeability": 1e-5}
    found, longer = row(strata=strata(*LAYERS), **job), 1.2 if anchor is None else 1

    def worst(q, **own):
        loads = (q, 0) if anchor == 3.2 else (q,)
        figures = [integrated(LAYERS, 5.5, anchor, load, water, **own) for load in loads]
        return [max(column) if column[0] else None for column in zip(*figures, strict=True)]

    weak, firm, shaken = worst(19.5, factor=1.25), worst(15 * 1.5 / 1.3), worst(6, kh=0.12)
    assert found["embedment_static"] == approx(0.5 + longer * (weak[0] - 5.5), abs=0.003)
    assert found["moment_static"] == approx(max(weak[1], 1.3 * firm[1]), 0.003)
    assert found["embedment_seismic"] == approx(0.5 + longer * (shaken[0] - 5.5), abs=0.006)
    assert found["moment"] == approx(shaken[1], 0.005)
    if anchor:
        assert found["anchor_force_static"] == approx(max(weak[2], 1.3 * firm[2]), 0.003)
        assert found["anchor_force"] == approx(shaken[2], 0.005)


def test_cohesion_does_not_help_more_in_an_earthquake():
    layers = [(30, 20, 20, 25, 20)]
    found = row(kh=0.3, excavation=5, phi=25, gamma=20, cohesion=20)
    assert found["moment"] == approx(integrated(layers, 5.5, kh=0.3)[1], 0.01)
    # One rigid wedge behind the face, with the worst crack. By 2·c′·√K_ae it would be 64 kN/m.
    plane, crack = np.radians(np.arange(15, 80, 0.5))[:, None], np.arange(0, 5.5, 0.02)
    weight, lean = 20 * (5.5**2 - crack**2) / 2 / np.tan(plane), plane - math.radians(25)
    holding = 20 * (5.5 - crack) / np.sin(plane) * math.cos(math.radians(25)) / np.cos(lean)
    wedge = (weight * (np.tan(lean) + 0.3) - holding).max()
    levels = geoseis.diaphragm_check(kh=0.3, excavation=5, phi=25, gamma=20, cohesion=20).pressures
    face = [(p["depth"], p["active"]) for p in levels if p["case"] == levels[-1]["case"]]
    depth, active = np.array([point for point in face if point[0] <= 5.5]).T
    assert 75 < wedge <= np.trapezoid(active, depth) < 1.1 * wedge


def test_a_rough_wall_takes_curved_surfaces_and_m2_reduces_its_friction():
    job = SAND | {"phi": 35, "delta": 23, "kh": 0.15}
    details = geoseis.diaphragm_check(**job).details
    toes = {row["case"]: row for row in details["pressures"]}
    by_name = {case["combination"]: toes[case["case"]] for case in details["cases"]}
    assert by_name["A2+M2"]["kp"] == approx(passive(reduced(35), reduced(23)))
    assert by_name["seismic"]["kp"] == approx(passive(35, 23, math.degrees(math.atan(0.15))))
    wedge = wedge_thrust(35, 23, 0, 1, 2, kh=0.15) * math.cos(math.radians(23))
    assert by_name["seismic"]["ka"] == approx(wedge, 1e-6)


@pytest.mark.parametrize(
    ("changes", "lowered"),
    [({}, 0.5), ({"excavation": 3}, 0.3), ({"anchor_depth": 1}, 0.4), ({"excavation": 9}, 0.5)],
)
def test_the_floor_is_lowered(changes, lowered):
    assert row(kh=0, **SAND | changes)["over_excavation"] == approx(lowered)


def test_leaving_that_out_understates_the_moment_and_is_said():
    job = SAND | {"kh": 0, "over_excavation": 0}
    assert row(**job)["moment"] / row(kh=0, **SAND)["moment"] == approx((5 / 5.5) ** 3, 1e-4)
    assert "verdict-over-excavation" in codes(**job)


def test_the_worse_of_still_water_and_seepage():
    job = SAND | {"kh": 0, "anchor_depth": 1, "water_depth": 1, "gamma_sat": 20}
    toe, layers = 5 + row(**job)["embedment_seismic"], [(30, 19, 20, 32, 0)]
    assert integrated(layers, 5.4, 1, water=1, seeping_to=toe)[0] == approx(toe, abs=0.003)
    assert integrated(layers, 5.4, 1, water=1)[0] < toe - 0.03


def test_a_tight_layer_takes_the_head(strata):
    job = {"kh": 0, "excavation": 7, "anchor_depth": 1.5, "water_depth": 1.5}
    layers = [(7.5, 19, 20, 33, 0), (30, 19, 19, 27, 5)]
    assert "verdict-seepage-layers" in codes(strata=strata(*layers), **job)
    even = row(strata=strata(*layers), **job)["embedment"]
    header = "thickness,gamma,gamma_sat,phi,cohesion,permeability"
    path = strata((*layers[0], 1e-2), (*layers[1], 1e-9), header=header)
    result = geoseis.diaphragm_check(strata=path, **job)
    assert result.value("embedment") > even + 0.5
    # All 6 m stand at the floor, and none of it at the toe.
    case = next(case["case"] for case in result.details["cases"] if case["has_seepage"])
    water = {
        row["depth"]: row["water"] for row in result.details["pressures"] if row["case"] == case
    }
    assert (water[7.5], water[max(water)]) == approx((6 * WATER, 0), abs=1e-3)


@pytest.mark.parametrize(("clay", "meets"), [(13.4, True), (7.4, None)])
def test_gravel_under_clay_keeps_its_head(strata, clay, meets):
    header = "thickness,gamma,gamma_sat,phi,cohesion,permeability"
    path = strata((clay, 19, 19, 27, 5, 1e-9), (30, 20, 21, 38, 0, 1e-4), header=header)
    job = {"kh": 0, "excavation": 5, "anchor_depth": 1, "water_depth": 2.4, "strata": path}
    result = geoseis.diaphragm_check(**job)
    assert (result.value("meets"), "verdict-floor-lifts" in codes(**job)) == (meets, not meets)
    if meets:
        case = next(case["case"] for case in result.details["cases"] if case["aquifer"])
        toe = [row for row in result.details["pressures"] if row["case"] == case][-1]
        # The 3 m of head are lost evenly over the 8 m of clay in front.
        depth = toe["depth"] - 5.4
        assert toe["front_stress"] == approx((19 - WATER * (1 + 3 / 8)) * depth)
        assert toe["water"] == approx(3 * WATER * (1 - depth / 8))


def test_pervious_soil_adds_its_hydrodynamic_thrust_on_both_sides():
    job = SAND | {"kh": 0.1, "anchor_depth": 1, "water_depth": 5.4, "permeability": 0.01}
    result = geoseis.diaphragm_check(**job)
    top, toe = result.details["pressures"][-2:]
    height, (first, last) = toe["depth"] - 5.4, (top["water"], toe["water"])
    assert (first + last) / 2 * height == approx(2 * 7 / 12 * 0.1 * WATER * height**2)
    assert (first + 2 * last) / (3 * (first + last)) == approx(0.6)
    assert row(**job | {"permeability": None})["embedment_seismic"] == result.value(
        "embedment_seismic"
    )


def test_a_longer_wall_carries_more_up_to_amax():
    job = SITE | SAND | {"beta": 0.4}
    least, longer, longest = (row(embedment=d, **job) for d in (None, 8.2, 20))
    assert 0.1 < least["kc"] < longer["kc"] < 0.25 < longest["kc"]
    for found, kh in ((least, least["kc"]), (longer, longer["kc"]), (longest, 0.25)):
        assert found["kh_forces"] == approx(kh)
        assert found["moment"] == approx(row(kh=kh, **SAND)["moment"])
        assert found["moment_static"] == least["moment_static"]
    assert "longer-carries-more" in codes(**job)
    short = row(embedment=7, **SITE | SAND)
    assert (short["kc"] < 0.25, short["kh_forces"], short["meets"]) == (True, 0.25, False)


def test_alpha_reduces_only_the_active_side():
    details = geoseis.diaphragm_check(alpha=0.6, **SITE, **SAND).details
    toe = details["pressures"][-1]
    assert toe["ka"] == approx(wedge_thrust(32, 0, 0, 1, 2, kh=0.15), 1e-6)
    assert toe["kp"] == approx(passive(32, 0, math.degrees(math.atan(0.25))))


@pytest.mark.parametrize("own", [{}, {"alpha": 0.7}, {"anchor_depth": 1, "embedment": 3.2}])
def test_kc_gives_the_beta_at_which_the_wall_is_just_long_enough(own):
    job = SITE | SAND | {"ag": 0.35, "embedment": 8.5} | own
    found = row(**job)
    assert found["beta_from_kc"] == approx(found["kc"] / 0.35)
    assert "displacement-to-accept" in codes(**job)
    again = row(critical_acceleration=found["kc"], **job)
    assert again["embedment_seismic"] == approx(job["embedment"], abs=1e-5)


soils = st.tuples(st.floats(17, 20), st.floats(26, 38), st.sampled_from([0, 4, 15]))
jobs = st.fixed_dictionaries(
    {"excavation": st.floats(3, 7), "kh": st.floats(0, 0.15)},
    optional={
        "anchor_depth": st.floats(0, 1.5),
        "water_depth": st.floats(2, 12),
        "surcharge": st.floats(0, 20),
        "delta": st.floats(0, 18),
    },
)


@settings(max_examples=12)
@given(soils, jobs, st.floats(0.3, 12))
def test_splitting_a_layer_changes_nothing(strata, soil, job, depth):
    gamma, phi, cohesion = soil
    halves = strata(*((h, gamma, 21, phi, cohesion) for h in (round(depth, 2), 80)))
    whole = row(gamma=gamma, gamma_sat=21, phi=phi, cohesion=cohesion, **job)
    for key, value in row(strata=halves, **job).items():
        assert value == (approx(whole[key], 1e-4, 1e-6) if isinstance(value, float) else whole[key])


@pytest.mark.long
@settings(max_examples=12)
@given(soils, jobs)
def test_more_kh_or_a_weaker_soil_never_shortens_the_wall(soil, job):
    job |= dict(zip(("gamma", "phi", "cohesion"), soil, strict=True))
    found = row(**job)
    for change in (
        {"kh": job["kh"] + 0.03},
        {"phi": job["phi"] - 2, "cohesion": job["cohesion"] / 2},
    ):
        changed = row(**job | change)
        for key in ("embedment_static", "embedment_seismic"):
            assert (changed[key] or math.inf) >= found[key] - 1e-6


def test_a_weak_layer_under_the_pivot_lengthens_a_cantilever(strata):
    layers = [(5.6, 17, 17, 30, 0), (2.1, 15, 15, 30, 40), (50, 15, 15, 12, 0)]
    job = {"kh": 0, "excavation": 5.1, "surcharge": 10, "strata": strata(*layers)}
    toe, pivot = 5.1 + row(**job)["embedment_seismic"], integrated(layers, 5.6, q=10)[0]
    assert toe > 5.6 + 1.2 * (pivot - 5.6) + 0.1
    # At that length, with the pressures reversed below the worst pivot, moments just balance.
    z = np.arange(STEP / 2, toe, STEP)
    phi, c = np.where(z > 7.7, 12, 30), 40 * ((z > 5.6) & (z < 7.7))
    kp, front = np.tan(np.radians(45 + phi / 2)) ** 2, 15 * (z - 5.6).clip(0)
    behind, grip = 17 * z.clip(max=5.6) + front, 2 * c * np.sqrt(kp)
    forward = ((behind + 10 - grip) / kp).clip(0) - (kp * front + grip) * (z > 5.6)
    backward = kp * behind + grip - ((front - grip) / kp).clip(0)
    turning = [np.where(z < p, forward, backward) @ (p - z) * STEP for p in np.arange(6, toe, 0.02)]
    assert max(turning) == approx(0, abs=0.5)


def test_a_longer_wall_can_fail_where_a_shorter_one_holds(strata):
    path = strata((11, 20, 20, 36, 0), (30, 11, 11, 3, 0))
    job = {"kh": 0, "excavation": 7, "anchor_depth": 1, "strata": path}
    assert (row(**job)["meets"], "verdict-longer-fails" in codes(**job)) == (True, True)
    longer = job | {"embedment": 6}
    assert (row(**longer)["meets"], "verdict-weak-toe" in codes(**longer)) == (False, True)


@pytest.mark.parametrize(
    ("changes", "meets", "code"),
    [
        ({"embedment": 12}, True, "not-checked"),
        ({"embedment": 0.2}, False, "fails-at-rest"),
        ({"phi": 4}, False, "verdict-no-equilibrium"),
        ({"anchor_depth": 4}, None, "verdict-anchor-low"),
        ({"code": 2008}, None, "verdict-2008"),
        ({"limit_state": "SLD"}, None, "verdict-limit-state"),
        ({"ag": 0.4, "water_depth": 9, "embedment": 9}, False, "verdict-soil-unstable"),
        ({"cohesion": 80, "excavation": 3}, True, "relies-on-cohesion"),
    ],
)
def test_verdicts(changes, meets, code):
    job = SITE | SAND | changes
    assert (row(**job)["meets"], code in codes(**job)) == (meets, True)


def test_a_wall_of_the_printed_length_is_met(run):
    words = "diaphragm-check --kh 0.1 --excavation 4.3 --phi 31 --gamma 19"
    answer = run(words).out.splitlines()[2]
    printed = float(answer.partition("least d = ")[2].split()[0])
    for embedment, meets in ((printed, True), (printed - 0.01, False)):
        found = run(f"{words} --embedment {embedment} --format json").json
        assert found["rows"][0]["meets"] is meets


def test_the_verdict_names_what_it_did_not_check():
    result = geoseis.diaphragm_check(kh=0.1, anchor_depth=1, **SAND)
    text = next(note.message for note in result.notes if note.code == "not-checked")
    for word in ("displacements", "piping and heave", "pull-out", "vertical", "global stability"):
        assert word in text


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("--anchor-depth 1 --anchor-depth 3", "soil-wall interaction"),
        ("--anchor-depth 5", "is not above the floor"),
        ("--height 4", "is the whole wall's"),
        ("--delta 33", "above the soil's φ'"),
        ("--strata a.csv", "contradict"),
        ("--displacement 0.02", "Give --height"),
        ("--displacement 0.06 --embedment 5", "above 0.005·H = 0.05 m"),
        ("--gamma-sat 11 --water-depth 2", "not the submerged one"),
    ],
)
def test_refusals(refused, words, said):
    line = f"diaphragm-check --ag 0.2 --f0 2.4 --soil B --excavation 5 --phi 32 --gamma 19 {words}"
    assert said in " ".join(refused(line).split())


def test_several_walls_or_anchors_are_refused_from_python():
    with pytest.raises(geoseis.InputError, match="one wall"):
        geoseis.diaphragm_check(kh=[0.1, 0.2], **SAND)
    with pytest.raises(geoseis.InputError, match="soil-wall interaction"):
        geoseis.diaphragm_check(kh=0.1, anchor_depth=[1, 3], **SAND)
