import csv

import made_up_grid as reference
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import geoseis
from geoseis.hazard.store import load_grid

INSIDE = st.floats(1.001, 4.999).filter(lambda value: 0.001 < value % 1 < 0.999)
METHODS = st.sampled_from(["weighted", "ruled"])


def at(grid, row, column, **options):
    lat, lon = reference.position(np.asarray(row), np.asarray(column))
    return geoseis.site(lat=lat, lon=lon, crs="ed50", soil="A", grid=grid, **options)


def hazard(result):
    return [result.value(key) for key in ("ag", "f0", "tc_star")]


@given(INSIDE, INSIDE, st.integers(30, 2475), METHODS)
def test_both_interpolations_match_a_plain_derivation(made_up_grid, row, column, period, method):
    result = at(made_up_grid, row, column, return_period=period, interpolation=method)
    assert hazard(result) == approx(getattr(reference, method)(row, column, period), rel=1e-9)
    assert result.value("interpolation") == method
    at_nodes = np.array([reference.at_node(p, period) for p in reference.corners(row, column)])
    assert (at_nodes.min(axis=0) <= hazard(result)).all()
    assert (at_nodes.max(axis=0) >= hazard(result)).all()


@pytest.mark.parametrize("method", ["weighted", "ruled"])
def test_every_node_returns_itself(made_up_grid, method):
    rows, columns = np.array(list(reference.NODES)).T
    for position, period in enumerate(reference.PERIODS):
        result = at(made_up_grid, rows, columns, return_period=period, interpolation=method)
        expected = [list(values[position]) for values in reference.NODES.values()]
        assert np.transpose(hazard(result)).tolist() == expected


@given(
    st.lists(
        st.tuples(INSIDE, INSIDE, st.integers(10, 200), st.sampled_from("ABCDE")),
        min_size=2,
        max_size=5,
    ),
    METHODS,
)
def test_arrays_equal_scalars(made_up_grid, sites, method):
    def compute(row, column, life, soil):
        lat, lon = reference.position(np.asarray(row), np.asarray(column))
        options = {"grid": made_up_grid, "interpolation": method}
        return geoseis.wall(lat=lat, lon=lon, life=life, soil=soil, **options).rows

    together = compute(*map(list, zip(*sites, strict=True)))
    alone = [row for site in sites for row in compute(*site)]
    assert together == alone


def test_many_sites_take_the_same_values_as_few(made_up_grid):
    rows, columns = np.random.default_rng(0).uniform(1, 5, (2, 20_000))
    many = at(made_up_grid, rows, columns, life=75)["ag"]
    assert many[::4000] == approx(
        at(made_up_grid, rows[::4000], columns[::4000], life=75)["ag"], rel=1e-13
    )


def test_the_cell_is_used_and_not_the_nearest_nodes(made_up_grid):
    site = reference.position(2.05, 2.3)
    nearest = sorted(
        reference.NODES, key=lambda p: reference.haversine(site, reference.position(*p))
    )
    cell = reference.corners(2.05, 2.3)
    assert set(nearest[:4]) != set(cell)
    nodes = at(made_up_grid, 2.05, 2.3).details["nodes"]
    assert {node["id"] for node in nodes} == {reference.node_id(*place) for place in cell}
    assert sum(node["weight"] for node in nodes) == approx(1)


def test_a_cell_with_three_nodes(made_up_grid):
    result = at(made_up_grid, 0.8, 0.7, return_period=475)
    assert hazard(result) == approx(reference.weighted(0.8, 0.7, 475))
    assert "three-node-cell" in [note.code for note in result.notes]
    places = reference.corners(0.8, 0.7)
    plane = np.linalg.solve(
        [[1, *reference.position(*p)] for p in places], [reference.at_node(p, 475) for p in places]
    )
    ruled = at(made_up_grid, 0.8, 0.7, return_period=475, interpolation="ruled")
    assert hazard(ruled) == approx(np.array([1, *reference.position(0.8, 0.7)]) @ plane)


@pytest.mark.parametrize("place", [(0.3, 0.3), (-0.01, 3), (3, 7.01), (6.5, 6.5), (30, 30)])
def test_outside_the_cells_is_refused(made_up_grid, place):
    with pytest.raises(geoseis.InputError, match="outside the grid"):
        at(made_up_grid, *place)


@pytest.mark.parametrize(
    ("island", "point", "expected"),
    [
        ("Sardegna", (39.22, 9.12), (0.05, 2.88, 0.34)),
        ("isola d'Elba", (42.81, 10.31), (0.05, 2.88, 0.34)),
        ("Santo Stefano", (40.797, 13.43), (0.06, 2.92, 0.476)),
        ("ustica", (38.71, 13.19), (0.15, 2.5, 0.4)),
        ("Filicudi", (38.57, 14.57), (0.2471, 2.7, 0.4)),
        ("Vulcano", (38.41, 14.96), (0.22, 2.58, 0.306)),
    ],
)
def test_islands_need_no_grid(island, point, expected):
    options = {"soil": "A", "limit_state": "SLV"}
    assert tuple(hazard(geoseis.site(island=island, **options))) == expected
    assert tuple(hazard(geoseis.site(lat=point[0], lon=point[1], **options))) == expected


@pytest.mark.parametrize("method", ["weighted", "ruled"])
def test_islands_and_grid_in_one_array(sample_grid, method):
    result = geoseis.site(
        lat=[39.22, 41.31956],
        lon=[9.12, 16.28376],
        soil="A",
        grid=sample_grid,
        interpolation=method,
    )
    assert result.value("ag", "SLV") == approx([0.05, 0.141], abs=0.001)
    assert result.value("interpolation", "SLV").tolist() == [None, method]


def test_sicily_takes_the_same_datum_shift():
    """A geocentric shift of 87, 98, 121 m moves the latitude by Molodensky's abridged formula."""
    from geoseis.hazard.coordinates import from_geographic

    lat, lon = np.radians([37.5, 14.0])
    shift = -87 * np.sin(lat) * np.cos(lon) - 98 * np.sin(lat) * np.sin(lon) + 121 * np.cos(lat)
    shift += (6378137 * (1 / 297 - 1 / 298.257223563) + 251 / 298.257) * np.sin(2 * lat)
    ed50 = from_geographic(np.array([37.5]), np.array([14.0]), "wgs84")[1]
    assert (ed50.lat[0] - 37.5) * 110_990 == approx(shift, abs=0.3)


def test_every_comune_gets_an_answer(national_grid, public_data):
    with open(public_data / "comuni-crosscheck.csv", encoding="utf-8") as stream:
        lat, lon = np.array([(r["lat"], r["lon"]) for r in csv.DictReader(stream)], dtype=float).T
    for method in ("weighted", "ruled"):
        result = geoseis.site(lat=lat, lon=lon, soil="B", grid=national_grid, interpolation=method)
        assert result["amax"].shape == (7899, 4)
        assert (result["amax"] > 0).all()
        assert [note.code for note in result.notes] == ["island"]


def test_every_national_node_returns_itself(national_grid):
    table = np.loadtxt(national_grid, delimiter=",", skiprows=1)
    options = {"crs": "ed50", "soil": "A", "return_period": 2475, "grid": national_grid}
    result = geoseis.site(lat=table[:, 3], lon=table[:, 2], **options)
    assert np.transpose(hazard(result)) == approx(table[:, -3:] / [10, 1, 1], rel=1e-12)


def test_points_near_the_edges_of_every_national_cell_stay_in_it(national_grid):
    grid = load_grid(str(national_grid))
    cells = grid.ids[:, None] + [0, 1, 223, 222]
    corners = np.searchsorted(grid.ids, cells[np.isin(cells, grid.ids).all(axis=1)])
    for turn in range(4):
        weights = np.roll([0.9997, 0.0001, 0.0001, 0.0001], turn)
        found = grid.lattice.corners(grid.lat[corners] @ weights, grid.lon[corners] @ weights)
        assert (corners == found.T).all()


@pytest.mark.parametrize("point", [(42.0, 9.1), (43.0, 15.5), (46.95, 7.45), (35.9, 14.4)])
def test_abroad_and_open_sea_are_refused(national_grid, point):
    with pytest.raises(geoseis.InputError, match="at sea or abroad"):
        geoseis.site(lat=point[0], lon=point[1], soil="A", grid=national_grid)


def test_a_site_that_the_grid_reaches_beyond_the_coast_is_noted(sample_grid):
    result = geoseis.site(lat=[41.31956, 41.348], lon=16.28376, soil="A", grid=sample_grid)
    (note,) = (note for note in result.notes if note.code == "not-on-italian-land")
    assert note.where.tolist() == [False, True]


def test_lugano_is_on_the_grid_but_abroad(national_grid):
    result = geoseis.site(lat=46.004, lon=8.94, soil="A", grid=national_grid)
    assert [note.code for note in result.notes] == ["not-on-italian-land"]
