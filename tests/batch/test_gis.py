import json
import shutil
import struct
import zipfile
from pathlib import Path

import numpy as np
import pytest
from pyogrio import raw
from pytest import approx

SITE = "batch --format json --limit-state SLV"
# Cagliari, in WGS84 and in Gauss-Boaga.
DEGREES, METRES = (9.1217, 39.2238), (1510535.0, 4341630.0)
KML = """<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document><Placemark>
<name>Città</name><ExtendedData><Data name="soil"><value>C</value></Data></ExtendedData>
<Point><coordinates>9.1217,39.2238,12</coordinates></Point></Placemark></Document></kml>"""
GPX = """<?xml version="1.0"?><gpx version="1.1" creator="x" xmlns="http://www.topografix.com/GPX/1/1">
<wpt lat="39.2238" lon="9.1217"><name>Città</name></wpt>
<trk><trkseg><trkpt lat="40" lon="9"/><trkpt lat="40.1" lon="9"/></trkseg></trk></gpx>"""


def layer(name, point=METRES, crs="EPSG:3003"):
    shapes = np.array([struct.pack("<BIdd", 1, 1, *point)], dtype=object)
    fields = [np.array([text], dtype=object) for text in ("Città", "C")]
    raw.write(
        name, shapes, fields, ["name", "soil"], geometry_type="Point", crs=crs, encoding="utf-8"
    )
    return name


def geojson(geometry, **members):
    feature = {"type": "Feature", "geometry": geometry, "properties": {"soil": "C"}}
    return json.dumps({"type": "FeatureCollection", "features": [feature], **members})


@pytest.fixture
def files(write):
    write("a.kml", KML), write("a.gpx", GPX)
    layer("a.shp"), layer("a.gpkg"), layer("a.geojson")
    with zipfile.ZipFile("a.kmz", "w") as archive:
        archive.writestr("doc.kml", KML)
    with zipfile.ZipFile("a.zip", "w") as archive:
        for ending in ("shp", "shx", "dbf", "prj", "cpg"):
            archive.write(f"a.{ending}", f"punti/a.{ending}")


@pytest.mark.parametrize("kind", ["geojson", "kml", "kmz", "gpx", "gpkg", "shp", "zip"])
def test_points_are_read_in_their_own_system(run, files, kind):
    assert run(f"batch a.{kind} --soil C --limit-state SLV -o out.geojson").status == 0
    (feature,) = json.loads(Path("out.geojson").read_bytes())["features"]
    assert feature["geometry"]["coordinates"] == approx(DEGREES, abs=0.002)
    assert "Città" in feature["properties"].values()
    assert feature["properties"]["amax"] == approx(1.5 * 0.05)


def test_refusals(run, refused, write, files):
    line = {"type": "LineString", "coordinates": [[9, 39], [9, 40]]}
    assert "only lines or polygons" in refused(SITE, write("line.geojson", geojson(line)))
    assert "EPSG:3003" in refused(f"{SITE} a.shp --crs utm32n")
    Path("a.prj").unlink()
    assert "no reference system" in refused(f"{SITE} a.shp")
    assert run(f"{SITE} a.shp --crs gauss-boaga").status == 0
    assert "not a readable GIS file" in refused(SITE, write("cut.geojson", geojson(line)[:60]))


def test_a_file_cannot_point_elsewhere(refused, write, files):
    point = {"type": "Point", "coordinates": DEGREES}
    linked = geojson(
        point, crs={"type": "link", "properties": {"href": "a.prj", "type": "esriwkt"}}
    )
    assert "not a readable GIS file" in refused(SITE, write("link.geojson", linked))
    source = "<OGRVRTDataSource><OGRVRTLayer name='a'><SrcDataSource>a.shp</SrcDataSource>"
    shutil.copy(write("v.vrt", f"{source}</OGRVRTLayer></OGRVRTDataSource>"), "v.kml")
    assert "no header" in refused(f"{SITE} v.kml")


@pytest.mark.parametrize("kind", ["geojson", "gpkg"])
def test_a_gis_can_take_our_fields(run, kind):
    import openpyxl

    book = openpyxl.Workbook()
    for row in (["id", "fid", "ag", "F0", "soil"], [12, "x", 0.1, 2.5, "A"]):
        book.active.append(row)
    book.save("a.xlsx")
    assert run(f"batch a.xlsx -o out.{kind}").status == 0
    meta, _ids, _shapes, fields = raw.read(f"out.{kind}")
    found = {name: values[0] for name, values in zip(meta["fields"], fields, strict=True)}
    assert len({name.lower() for name in found}) == len(found)
    assert (found["f0"], found["F0_input"], repr(found["id"].item())) == (2.5, 2.5, "12")
