"""GIS files written and read again, in any folder, and where GDAL cannot be installed."""

import shutil
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import pytest
from gis_files import (
    CSV,
    column,
    kml,
    layer,
    placemark,
    soils,
    zipped,
)
from pytest import approx


@pytest.mark.parametrize("name", ["C:", "Niccolò D'Amico", 'a"b', "ciao!", "a;b", "a\\b"])
def test_no_folder_s_name_matters(run, write, monkeypatch, tmp_path, name):
    if sys.platform == "win32" and set(name) & set(':"\\'):
        name = "plain"
    (place := tmp_path / name).mkdir()
    write("a.csv", "id,lat,lon,soil\nS1,39.2,9.1,C\n")
    layer("a.shp", {"soil": ["C"]})
    monkeypatch.setattr(tempfile, "tempdir", str(place))
    for kind in ("gpkg", "kml", "geojson"):
        assert run("batch a.csv --limit-state SLV -o", place / f"!;à.{kind}").status == 0
        assert soils(run(CSV, place / f"!;à.{kind}")) == "C"
    assert soils(run(CSV, shutil.copy(zipped("a.zip", "a.[sdp]*"), place / "!;à.zip"))) == "C"
    assert len(list(place.iterdir())) == 4


def test_a_kml_that_we_write_is_labelled_and_reads_back(run, write):
    for header, row, label in [
        ("topo,lat,lon", "T4,39.2,9.1", "T4"),
        ("topo,lat,lon,Nome", "T4,39.2,9.1,Città", "Città"),
        ("topo,lat,lon,name", "T4,39.2,9.1,S1", "S1"),
    ]:
        run("batch --soil B --limit-state SLV -o a.kml", write("a.csv", f"{header}\n{row}\n"))
        assert ElementTree.parse("a.kml").findtext(".//{*}Placemark/{*}name") == label
        (amax,) = column(run(f"{CSV} --soil B a.kml"), "amax")
        assert float(amax) == approx(1.4 * 1.2 * 0.05)


def test_without_pyogrio(run, refused, write, monkeypatch):
    names = [layer(f"a.{kind}", {"soil": ["C"]}) for kind in ("geojson", "gpkg", "shp")]
    monkeypatch.setitem(sys.modules, "pyogrio", None)
    for words in (*names[1:], *(f"a.geojson -o b.{kind}" for kind in ("gpkg", "kml"))):
        assert "Windows on ARM. Use GeoJSON or CSV" in refused(f"batch {words}")
    assert list(Path().glob("*b.*")) == []
    assert run("batch a.geojson -o b.geojson").status == 0
    assert soils(run(CSV, write("a.kml", kml(placemark("S1", soil="C"))))) == "C"
