import csv

import pytest
from made_up_grid import haversine
from pyproj import Transformer
from pytest import approx

import geoseis
from geoseis.hazard.comuni import comuni, find_comune


@pytest.mark.parametrize(
    ("typed", "istat"),
    [
        *((name, "040012") for name in ("Forlì", "FORLI", "forli'", " Forlí ", "40012", "040012")),
        *((name, "066049") for name in ("L'Aquila", "l’aquila", "L`Aquila", "L Aquila")),
        *((name, "021008") for name in ("Bolzano", "Bozen", "Bolzano/Bozen", "Bolzano - Bozen")),
        *[("Zgonik", "032005"), ("None", "001168"), ("Napoli (NA)", "063049"), ("Re", "103060")],
        *[("Cameri (NO)", "003032"), ("Cameri NO", "003032"), ("San Zenone al Po", "018145")],
        *[("Castro (LE)", "075096"), ("castro bg", "016065"), ("Paternò", "087033")],
    ],
)
def test_names_as_people_type_them(typed, istat):
    assert find_comune(typed).istat == istat


@pytest.mark.parametrize("name", ["Castro", "Livo", "Peglio", "Samone", "San Teodoro", "Paterno"])
def test_a_double_lists_its_choices(name, refused):
    assert refused("site --soil A --comune", name).count('" = ') == 2


def test_near_misses_are_suggested_and_never_taken(refused):
    assert "Barletta (BT)" in refused("site --soil A --comune Barleta")
    assert "Roma (RM)" in refused("site --soil A --comune", "Roma (MI)")


def test_every_comune_is_found_by_name_and_province():
    assert [c for c in comuni().values() if find_comune(str(c)) != c] == []


def test_the_town_centre_is_only_a_stand_in():
    result = geoseis.site(comune="Cagliari", soil="A")
    assert result.value("ag", "SLV") == 0.05
    assert "town-centre" in [note.code for note in result.notes]


def test_town_centres_agree_with_another_table(public_data):
    with open(public_data / "comuni-crosscheck.csv", encoding="utf-8") as stream:
        other = {r["istat"]: (float(r["lat"]), float(r["lon"])) for r in csv.DictReader(stream)}
    near = sum(haversine(point, comuni()[code][3:5]) <= 2000 for code, point in other.items())
    assert near / len(other) >= 0.99


def test_every_town_centre_is_in_a_whole_cell_or_on_an_island(national_grid):
    result = geoseis.site(comune=list(comuni()), soil="A", grid=national_grid)
    assert {note.code for note in result.notes} == {"town-centre", "island", "comune-merged"}


def test_the_legal_zone_is_not_the_hazard_zone(run, write):
    run("data import", write("z.csv", "COD_ISTAT_COMUNE;ZONA_SISMICA\n92009;2A-3A-3B\n"))
    output = run("site --comune Cagliari --soil A --format json").json
    assert output["comune"]["legal_zone"] == "2A-3A-3B"
    assert output["thresholds"][-1]["result"] == 4
    assert "2A-3A-3B" in run("site --comune Cagliari --soil A").out


@pytest.mark.parametrize(
    "lat",
    ["39°45'36\"N", "39° 45′ 36,0″", "N 39°45.6'", "39 45 36", "39:45:36", "39º45’36''n", "39,76°"],
)
def test_angles_as_on_maps_and_gps_units(lat):
    point = geoseis.site(lat=lat, lon="9°06'E", soil="A").details["wgs84"]
    assert point == approx({"lat": 39.76, "lon": 9.1})


@pytest.mark.parametrize(
    "lat", ["39°61'", "39°45'60\"", "39.5°30'", "39.45.36", "9°06'E", "39°45'S"]
)
def test_doubtful_angles_are_refused(lat):
    with pytest.raises(geoseis.InputError, match="--lat"):
        geoseis.site(lat=lat, lon=9.1, soil="A")


@pytest.mark.parametrize(
    ("name", "code"),
    [
        *[("EPSG:32633", 32633), ("UTM 33N", 32633), ("32633", 32633), ("rdn2008-utm33n", 7792)],
        *[
            ("EPSG:6708", 6708),
            ("Gauss-Boaga Est", 3004),
            ("gauss-boaga", 3004),
            ("EPSG:7794", 7794),
        ],
    ],
)
def test_projected_coordinates(name, code, sample_grid):
    x, y = Transformer.from_crs(4326, code, always_xy=True).transform(16.28376, 41.31956)
    point = geoseis.site(x=x, y=y, crs=name, soil="A", grid=sample_grid).details["wgs84"]
    assert point == approx({"lat": 41.31956, "lon": 16.28376}, abs=1e-6)


def test_an_ed50_map_needs_no_datum_shift(sample_grid):
    x, y = Transformer.from_crs(4230, 23033, always_xy=True).transform(16.28459, 41.32053)
    point = geoseis.site(x=x, y=y, crs="ed50-utm33n", soil="A", grid=sample_grid).details["ed50"]
    assert point == approx({"lat": 41.32053, "lon": 16.28459}, abs=1e-9)


def test_a_false_easting_lies_on_its_central_meridian():
    for x, crs in ((500_000, "utm32n"), (1_500_000, "gauss-boaga")):
        point = geoseis.site(x=x, y=4_400_000, crs=crs, soil="A").details["wgs84"]
        assert point["lon"] == approx(9, abs=0.001)


@pytest.mark.parametrize(
    ("typed", "found"),
    [
        *[("Reggio Calabria", "Reggio di Calabria (RC)"), ("H501", "Roma (RM)")],
        *[("S.Maria Capua Vetere", "Santa Maria Capua Vetere (CE)"), ("Monza (MI)", "Monza (MB)")],
        *[("Castro (Lecce)", "Castro (LE)"), ("Cesena (FO)", "Cesena (FC)")],
        *[("Popoli", "Popoli Terme (PE)"), ("Brione (TN)", "Brione (TN)")],
        *[("Sanluri (VS)", "Sanluri (SU)"), ("Sovizzo", "Sovizzo (VI)")],
    ],
)
def test_everyday_names_old_provinces_and_codes(typed, found):
    assert str(find_comune(typed)) == found


def test_a_former_namesake_is_named(national_grid):
    notes = geoseis.site(comune="Valverde", soil="A", grid=national_grid).notes
    assert "Valverde (PV)" in next(note.message for note in notes if note.code == "former-namesake")
