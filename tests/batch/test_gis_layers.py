"""No layer, folder, attribute or edit of a GIS file is lost."""

import shutil
import sqlite3
import struct
from contextlib import closing
from pathlib import Path

import pytest
from gis_files import (
    CSV,
    LINE,
    METRES,
    POINT,
    column,
    folder,
    kml,
    layer,
    placemark,
    point,
    shapefile,
    soils,
    zipped,
)

from geoseis.batch.run import Batch
from geoseis.errors import InputError
from geoseis.files import reading_only


@pytest.mark.parametrize(
    ("encoding", "cpg", "language"),
    [
        *[("utf-8", cpg, 0) for cpg in (None, "UTF-8", "65001", "1252")],
        *[("cp1252", cpg, 0) for cpg in (None, "1252", "ANSI 1252", "88591", "UTF-8", "System")],
        ("utf-8", None, 0x57),
        ("cp1252", None, 0x57),
        ("cp850", None, 2),
        ("cp850", "OEM 850", 0),
    ],
)
def test_accents_in_a_shapefile(run, encoding, cpg, language):
    texts = {"località": "Forlì", "nota": "Cantù è 45°", "soil": "C"}
    outcome = run(CSV, shapefile("a.shp", texts, encoding, cpg, language))
    assert {title: column(outcome, title)[0] for title in texts} == texts


def test_a_cut_within_a_character(run):
    path = shapefile("a.shp", {"profondità": "20", "nome": "Forlì", "soil": "C"}, "utf-8", width=5)
    outcome = run(CSV, path)
    assert (column(outcome, "profondit"), column(outcome, "nome")) == (["20"], ["Forl"])


def test_a_shapefile_must_be_whole(refused, inputs):
    assert "lacks siti.dbf" in refused(f"{CSV} --soil C", inputs / "shape-no-dbf.zip")
    layer("a.shp", {"soil": ["C", "D"]}), layer("b.shp", {"soil": ["C"]})
    whole = Path("a.dbf").read_bytes()
    for damaged in (whole[:-50], whole[:20], Path("b.dbf").read_bytes()):
        Path("a.dbf").write_bytes(damaged)
        assert "not a readable GIS file" in refused(f"{CSV} --soil A a.shp")
    Path("a.dbf").unlink(), Path("a.shx").unlink()
    assert "lacks a.shx, a.dbf" in refused(f"{CSV} --soil A a.shp")


@pytest.mark.parametrize(
    ("name", "title", "expected"),
    [
        ("shape-no-cpg.zip", "nome", ["Forlì"]),
        ("shape-accent.zip", "profondit", ["20"]),
        ("shape-two-folders.zip", "layer", ["lotto1/punti", "lotto2/punti"]),
        ("folders.kml", "Name", ["S1", "S2", "M1", "H1"]),
        ("points-and-line.kml", "Name", ["S1", "S2"]),
    ],
)
def test_samples(run, inputs, national_grid, name, title, expected):
    outcome = run(f"{CSV} --soil B --work slope --grid", national_grid, inputs / name)
    assert column(outcome, title) == expected
    assert ("[not-points]" in outcome.err) == ("line" in name)


def test_each_layer_of_a_zip_has_its_own_columns_and_system(run, refused, write):
    layer("z/a.shp", {"nome": ["S1"], "soil": ["B"], "classe": ["argilla"]})
    layer(
        "z/b.shp", {"NOME": ["S2"], "suolo": ["C"], "classe": ["IV"]}, [point(METRES)], "EPSG:3003"
    )
    layer("z/c.gpkg", {"terreno": ["D"]})
    layer("z/d.shp", {"a": ["strada"]}, [LINE], kind="LineString")
    write("z/e.kml", kml(placemark("S4", soil="A"))), write("z/f.csv", "lat,lon\n")
    Path("z/b.dbf").rename("z/B.DBF"), Path("z/d.dbf").unlink()
    outcome = run(f"{CSV} --column terreno=soil", zipped("z.zip", "z/*"))
    assert soils(outcome) == "BCDA"
    assert column(outcome, "nome") == ["S1", "S2", "", ""]
    assert column(outcome, "tr") == ["475", "949", "475", "475"]
    assert column(outcome, "layer") == ["z/a", "z/b", "z/c/c", "z/e/Indagini"]
    assert "left out: z/d (1)" in outcome.err and "not read: z/f.csv" in outcome.err
    assert [soils(run(f"{CSV} z.zip --sheet", sheet)) for sheet in ("b", "z/a", "5")] == list("CBA")
    assert "z/a, z/b" in refused(f"{CSV} z.zip --sheet x")
    assert 'no column "terra"' in refused(f"{CSV} z.zip --column terra=soil")


def test_crs_serves_the_layers_that_lack_one(run, refused):
    layer("a.shp", {"soil": ["B"]}), layer("b.shp", {"soil": ["C"]}, [point(METRES)])
    Path("b.prj").unlink()
    assert "z.zip (b) has no reference system" in refused(CSV, zipped("z.zip", "[ab].*"))
    assert soils(run(f"{CSV} z.zip --crs gauss-boaga")) == "BC"


def test_folders_of_a_kml(run, write):
    line = "<LineString><coordinates>9,39 9,40</coordinates></LineString>"
    link = "<NetworkLink><Link><href>{}</href></Link></NetworkLink>".format
    first = folder("Lotto 1", folder("Sondaggi", placemark("S1", soil="A")), placemark("T", line))
    both = placemark("S2", f"<MultiGeometry>{POINT}{POINT}</MultiGeometry>", sottosuolo="B")
    second = folder(
        "Lotto 2", folder("Sondaggi", both), folder("Sondaggi", placemark("S3", soil="C"))
    )
    write("doc.kml", kml(first, second, link("more.kml"), link("elsewhere.kml")))
    write("more.kml", kml(placemark("S4", soil="D")))
    outcome = run(f"{CSV} doc.kml")
    assert (soils(outcome), next(iter(outcome.rows[0]))) == ("ABBC", "Name")
    assert column(outcome, "layer")[::3] == ["Lotto 1/Sondaggi", "Lotto 2/Sondaggi (2)"]
    assert "Lotto 1 (1)" in outcome.err and "more.kml, elsewhere.kml" in outcome.err
    assert soils(run(f"{CSV} doc.kml --sheet", "lotto 2")) == "BBC"
    assert soils(run(f"{CSV} doc.kml --sheet sondaggi")) == "ABBC"
    packed = run(CSV, zipped("a.kmz", "*.kml"))
    assert (soils(packed), "not read: elsewhere.kml." in packed.err) == ("ABBCD", True)


def test_the_attributes_that_arcgis_puts_in_a_description(run, write):
    table = """<description><![CDATA[<html><body><table><tr style="x"><td>S1</td></tr><tr><td>
    <table><tr>\n<td>Name</td>\n<td>S1</td>\n</tr><tr bgcolor="#D4E4F3"><td>SOTTOSUOLO</td>
    <td><b>D</b></td></tr><tr><td>TOPO</td><td>&lt;Null&gt;</td></tr>
    <tr><td>VN</td><td>100</td></tr></table></td></tr></table></body></html>]]></description>"""
    text = kml(placemark("S1", more=table)).replace("<Document", '<Document xsi:schemaLocation="x"')
    outcome = run(f"{CSV} --soil A", write("a.kml", text))
    assert (soils(outcome), column(outcome, "tr")) == ("D", ["949"])


def test_bad_kml(refused, write):
    comma = placemark("S1", "<Point><coordinates>9,12,39,22</coordinates></Point>")
    assert '"S1" has the coordinates "9,12,39,22"' in refused(CSV, write("a.kml", kml(comma)))
    assert "not a readable GIS file" in refused(CSV, write("a.kml", kml(placemark("S1"))[:-20]))
    assert "no points" in refused(CSV, write("a.kml", kml(folder("Vuota"))))


def test_points_among_other_shapes(run):
    several = struct.pack("<BII", 1, 4, 2) + point() + point((9.0, 40.0))
    for name in ("a.gpkg", "a.geojson"):
        layer(name, {"soil": ["A", "B", "C"]}, [LINE, several, point()], kind="Unknown")
        outcome = run(CSV, name)
        assert (soils(outcome), column(outcome, "lat")[1]) == ("BBC", "40")
        assert "left out: a (1)" in outcome.err


def test_a_geopackage_names_its_other_layers(run):
    layer("a.gpkg", {"soil": ["B"]}), layer("a.gpkg", {"soil": ["C"]}, layer="altri")
    outcome = run(f"{CSV} a.gpkg")
    assert (soils(outcome), "not: altri" in outcome.err) == ("B", True)
    assert soils(run(f"{CSV} a.gpkg --sheet altri")) == "C"


def test_edits_in_the_log_of_a_geopackage(run):
    layer("a.gpkg", {"soil": ["A"]}, layer_options={"SPATIAL_INDEX": "NO"})
    with closing(sqlite3.connect("a.gpkg", isolation_level=None)) as gis:
        gis.execute("PRAGMA journal_mode = WAL")
        gis.execute("UPDATE a SET soil = 'D'")
        files = {name: Path(name).read_bytes() for name in ("a.gpkg", "a.gpkg-wal")}
        assert soils(run(f"{CSV} a.gpkg")) == "D"
        assert soils(run(CSV, zipped("a.zip", *files))) == "D"
        assert "[edits-may-be-missing]" in run(CSV, shutil.copy("a.gpkg", "b.gpkg")).err
        assert files == {name: Path(name).read_bytes() for name in files}
    assert soils(run(f"{CSV} a.gpkg")) == "D"
    with reading_only(files):
        assert next(iter(Batch("a.gpkg", {}).table))[1][0] == "D"
    with reading_only({"a.gpkg": files["a.gpkg"]}), pytest.raises(InputError, match="gpkg-wal"):
        Batch("a.gpkg", {})


def test_folders_that_spell_one_column_differently(run, write):
    first = folder("A", placemark("1", **{"Vita nominale (anni)": "100"}))
    second = folder("B", placemark("2", vita_nominale="100"))
    assert column(run(f"{CSV} --soil A", write("a.kml", kml(first, second))), "tr") == ["949"] * 2
