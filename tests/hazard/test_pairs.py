import pytest
from pytest import approx

import geoseis
from geoseis.hazard.pairs import parse_pair

CAGLIARI = (39.2238, 9.1217)  # 39°13'25.68", 9°07'18.12"


@pytest.mark.parametrize(
    "text",
    [
        *("39.2238, 9.1217", "39.2238,9.1217", "39.2238 9.1217", "(39.2238; 9.1217)"),
        *("39,2238 9,1217", "39,2238, 9,1217", "39,2238,9,1217", "39.2238\t9.1217"),
        *("39.2238° N, 9.1217° E", "9.1217E 39.2238N", "lon: 9.1217, lat: 39.2238"),
        *("39°13'25.68\"N 9°07'18.12\"E", "39 13 25.68 9 7 18.12", "N 39°13.428' E 9°07.302'"),
        "https://www.google.com/maps/place/Cagliari/@39.1,9.0,12z/data=!4m6!8m2!3d39.2238!4d9.1217",
        "https://www.google.com/maps/place/39%C2%B013'25.68%22N+9%C2%B007'18.12%22E/@39.1,9.0,17z",
        "https://www.google.com/maps/search/?api=1&query=39.2238%2C9.1217",
        "https://www.openstreetmap.org/?mlat=39.2238&mlon=9.1217#map=12/39.1/9.0",
        "geo:39.2238,9.1217?z=14",
    ],
)
def test_a_point_as_maps_copy_it(text):
    pair = parse_pair(text)
    assert (pair[:2], pair.is_view_centre) == (approx(CAGLIARI), False)


@pytest.mark.parametrize(
    "link",
    [
        "https://www.google.it/maps/@39.2238,9.1217,15z",
        "https://www.openstreetmap.org/#map=15/39.2238/9.1217",
        "https://www.bing.com/maps?cp=39.2238~9.1217&lvl=11",
    ],
)
def test_the_centre_of_a_view_is_noted(run, link):
    output = run("site --soil A --format json --coord", link).json
    assert tuple(output["wgs84"].values()) == CAGLIARI
    assert "map-view-centre" in [note["code"] for note in output["notes"]]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["39,9"], "not one latitude"),
        (["39.2 9.1 100"], "not one latitude"),
        (["https://maps.app.goo.gl/abc"], "never opened"),
        (["9.1217, 39.2238"], "swapped"),
        (["geo:39.2238,9.1217", "--crs", "ed50"], "WGS84"),
        (["39.2 9.1", "--lat", "39"], "contradict"),
    ],
)
def test_refusals(refused, words, cause):
    assert cause in refused("site --soil A --coord", *words)


@pytest.mark.parametrize(
    ("old", "new", "x", "y"), [(26591, 3003, 1510500, 4341600), (26592, 3004, 2361000, 4285500)]
)
def test_withdrawn_gauss_boaga_codes(old, new, x, y):
    found = [geoseis.site(x=x, y=y, crs=f"EPSG:{code}", soil="A").details for code in (old, new)]
    assert found[0]["wgs84"] == found[1]["wgs84"]


@pytest.mark.parametrize("length", ["3cm", "30 mm", "0,03m", "3 CM"])
def test_a_length_takes_its_unit(length):
    result = geoseis.diaphragm(ag=0.2, f0=2.5, soil="B", height="12m", displacement=length)
    assert result.inputs["displacement"] == 0.03
