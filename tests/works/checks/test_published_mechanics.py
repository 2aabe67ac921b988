"""Published figures whose conventions are not the product's, against the mechanics alone. Those
that a command can give are in cases/structures.json. All were read second-hand."""

import math

import numpy as np
import pytest
from pytest import approx
from soil_by_hand import passive

from geoseis.mechanics import bearing, earth_pressure
from geoseis.mechanics.embedded_wall import Case, Embedded, Stratum
from geoseis.mechanics.retaining_wall import Fill, Retained, Shaking, Wall, resultant_of


def arrays(*values):
    return [np.array([value], dtype=float) for value in values]


def angles(*values):
    return arrays(*map(math.radians, values))


def capacity(phi, c, q, gamma, width, length, v, h, e):
    ground = bearing.Ground(True, *angles(phi), *arrays(c, q, gamma, 0))
    length = arrays(length)[0] if length else bearing.STRIP
    loads = bearing.Loads(*arrays(v, h, v * e))
    return bearing.capacity(ground, *arrays(width), length, loads, *arrays(0))


def forces(sizes, gamma_wall, phi, slope, gamma, q, factors):
    """`sizes`: the stem's height, top and foot; toe, heel and slab."""
    wall = Wall(*arrays(*sizes, 0, gamma_wall, 0))
    retained = Retained(wall, Fill(*angles(phi, slope, slope), *arrays(gamma, gamma, q, 0)), 0)
    found = [
        f._replace(vertical=f.vertical * factor, horizontal=f.horizontal * factor)
        for f in retained.forces(Shaking())
        if (factor := factors.get(f.group))
    ]
    return retained, found, resultant_of(found)


def test_jrc_a4_factored():
    """Bond, Schuppener, Scarpelli and Orr (2013), EUR 26227 EN, A.4, DA1-1."""
    factors = {"weight": 1.35, "thrust": 1.35, "load_thrust": 1.5}
    _wall, found, total = forces((6, 0.7, 0.7, 0.95, 2.25, 0.8), 25, 32.5, 20, 19, 5, factors)
    thrust = resultant_of([force for force in found if force.group != "weight"])
    assert (total.normal, total.shear) == (approx(716.9, 0.003), approx(274.6, 0.003))
    assert thrust.overturning - thrust.stabilising == approx(332.5, 0.003)


def test_fhwa_10_3_in_feet_and_pounds():
    """FHWA NHI-06-089 (2006), Example 10-3."""
    sizes, factors = (18, 1.6, 2.3, 2.3, 8.5, 2.3), {"weight": 1, "thrust": 1}
    wall, found, total = forces(sizes, 150, 30, 10, 115, 0, factors)
    eccentricity = total.on_base(wall.width).moment / total.normal
    mean = total.normal / wall.width
    computed = [wall.height, wall.coefficients(Shaking()).dry, total.shear]
    computed += [total.normal * math.tan(math.radians(28.5)) / total.shear]
    computed += [mean * (1 + 6 * eccentricity / wall.width)]
    computed += [sum(force.vertical for force in found if force.group == "weight")]
    assert np.ravel(computed) == approx([21.8, 0.35, 9418.9, 1.72, 3318.1, 28112.6], 0.005)


def test_gec_11_seismic_thrust():
    """FHWA GEC-11 (2009), Example E7. Its block takes another k_h, and is left out."""
    wall = Wall(*arrays(25.64, 18, 18, 0, 0, 0, 0, 0.125, 0))
    retained = Retained(wall, Fill(*angles(30, 30, 0), *arrays(0.125, 0.125, 0, 0)), 0)
    _block, thrust = retained.forces(Shaking(*arrays(0.206, 0)))
    assert np.hypot(thrust.vertical, thrust.horizontal) == approx(19.65, 0.003)
    assert thrust.vertical + 0.125 * 18 * 25.64 == approx(67.52, 0.003)


def test_htw_13_leaves_cohesion_out_of_the_inclination():
    """HTW Dresden, foundation exercise 13, by DIN 4017."""
    found = capacity(30, 0, 20, 10, 1.5, None, 170.337, 40.877, 0.36221725)
    terms = found.cohesion._replace(stress=12), found.overburden, found.weight
    assert np.ravel([term.inclination for term in terms]) == approx([0.553, 0.578, 0.439], 0.001)
    assert sum(term.value for term in terms) * found.contact.area == approx(346.622, 0.001)


def test_sachpazis_takes_a_metre_of_strip_as_a_pad_with_no_shape_factors():
    found = capacity(25, 17, 8, 20, 0.8, 1, 165.6, 13.5, 0.138647)
    terms = found.cohesion, found.overburden, found.weight
    assert np.ravel([term.inclination for term in terms]) == approx([0.87, 0.882, 0.817], 0.002)
    assert sum(term.value / term.shape for term in terms) == approx(420.0, 0.002)


def test_fhwa_8_1_but_for_vesics_n_gamma():
    found = capacity(20, 500, 625, 125, 6, None, 1, 0, 0)
    vesic = found.weight._replace(capacity=5.4)
    assert found.cohesion.value + found.overburden.value + vesic.value == approx(13425, 0.003)


@pytest.mark.parametrize(
    ("phi", "resultants"),
    [(30, (4.44, 4.93, 5.8)), (35, (6.16, 7.09, 8.85)), (37, (7.11, 8.31, 10.66))],
)
def test_lancellottas_table(phi, resultants):
    for share, printed in zip((1 / 2, 2 / 3, 1), resultants, strict=True):
        horizontal = earth_pressure.curved_passive(*angles(phi, share * phi, 0, 0))
        assert horizontal / math.cos(math.radians(share * phi)) == approx(printed, 0.0015)


def test_the_coefficients_of_jrc_a7_and_of_pyec7():
    for phi, kp, ka in ((38, 7.39, 0.21), (32, 5.18, 0.26)):
        assert earth_pressure.curved_passive(*angles(phi, 20, 0, 0)) == approx(kp, 0.001)
        assert earth_pressure.curved_active(*angles(phi, 20)) == approx(ka, abs=0.005)
    assert earth_pressure.curved_passive(*angles(30, 20, 18, 0)) == approx(6.953729817225818, 1e-9)


@pytest.mark.parametrize("kh", [0, 0.1, 0.2, 0.4])
def test_seismic_passive_is_never_above_the_plane_wedge(kh):
    theta = math.degrees(math.atan(kh))
    smooth = earth_pressure.curved_passive(*angles(30, 0, 0, theta))
    assert smooth <= earth_pressure.passive_coefficient(*angles(30, 0, theta)) + 1e-12
    assert earth_pressure.curved_passive(*angles(30, 15, 0, theta)) == approx(
        passive(30, 15, theta)
    )


@pytest.mark.parametrize(("lower", "printed"), [(15.9, 212.088659), (9.52335, 209.573303)])
def test_das_14_moments(lower, printed):
    """Das, Examples 14.2 and 14.1, as XC computes them. Equal water on both sides only lightens
    the soil. Their depths are by another method; the greatest moment is not."""
    phi = math.radians(32)
    strata = Stratum(2, 15.9, 15.9, phi, 0, 0), Stratum(math.inf, lower, lower, phi, 0, 0)
    found = Embedded(Case(strata, 5, None, math.inf, 0)).diagrams()
    assert found.moment.max() == approx(printed, 1e-4)
