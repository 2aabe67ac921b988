"""Names that a shapefile has cut to 10 bytes."""

import pytest
from gis_files import CSV, column, layer, shapefile
from pytest import approx

from geoseis.batch.columns import FIELDS

pytestmark = pytest.mark.filterwarnings("ignore:Normalized/laundered field name")


def read_as(outcome):
    assert outcome.status < 2, outcome.err
    return {c["column"]: c["read_as"] for c in outcome.json["columns"]}


@pytest.mark.parametrize(
    ("name", "kh"), [("shape-short-names.zip", 0.1318), ("shape-accent.zip", 0.0805)]
)
def test_samples(run, inputs, national_grid, name, kh):
    outcome = run(f"{CSV} --work slope --grid", national_grid, inputs / name)
    assert float(*column(outcome, "kh")) == approx(kh, abs=5e-5)


@pytest.mark.parametrize("space", ["_", " "])
def test_as_gdal_cuts_and_numbers_them(run, space):
    columns = {
        "categoria topografica": ["T4"],
        "categoria sottosuolo": ["C"],
        "vita nominale": [100],
        "classe d'uso": [4],
        "descrizione": ["pozzo"],
    }
    path = layer("a.shp", {name.replace(" ", space): v for name, v in columns.items()})
    outcome = run(CSV, path)
    # T_R = -100 · 2 / ln(0.9)
    assert [column(outcome, key) for key in ("st", "ss", "tr")] == [["1.4"], ["1.5"], ["1898"]]
    assert outcome.err.count("[name-cut]") == 4


@pytest.mark.parametrize("kind", ["shp", "gpkg", "geojson"])
def test_as_arcgis_numbers_them_and_other_formats_inherit_them(run, kind):
    path = layer(f"a.{kind}", {"CATEGORIA_": ["C"], "CATEGORIA1": ["T2"], "STATO_LIMI": ["SLD"]})
    outcome = run("batch --format csv", path)
    assert [column(outcome, key) for key in ("st", "ss", "tr")] == [["1.2"], ["1.5"], ["50"]]


def test_by_values_alone(run, refused):
    outcome = run(f"{CSV} --soil A", layer("a.shp", {"morfologia": ["T4"], "cat_sismic": ["D"]}))
    assert column(outcome, "st") == ["1.4"]
    assert '"cat_sismic" is not read' in outcome.err and "means soil" in outcome.err
    assert "may mean topo" in refused(
        f"{CSV} --soil A", layer("a.shp", {"id_trincea": ["T1", "T2"]})
    )


@pytest.mark.parametrize(
    ("work", "title", "value", "key"),
    [
        ("slope", "inclinazio", 25, "inclination"),
        ("slope", "periodo_di", 75, "return_period"),  # or the periodo di riferimento
        ("slope", "coefficien", 1.5, "cu"),
        ("slope", "categoria_", 2, "topo"),
        ("slope", "categoria_", "T2 - pendio", "topo"),
        ("slope", "vita_nomin", "lunga", "life"),
        ("stability", "coesione_n", 50, "su"),  # one letter away from coesione
        ("stability", "profondit", 3, "depth"),
    ],
)
def test_what_is_in_doubt_is_refused_with_a_way_out(run, refused, work, title, value, key):
    path, words = layer("a.shp", {title: [value]}), f"batch --format json --soil A --work {work}"
    assert f'--column "{title}={key}", or --ignore "{title}"' in refused(words, path)
    assert read_as(run(words, path, "--column", f"{title}={key}"))[title] == key
    assert read_as(run(words, path, "--ignore", title))[title] is None


def test_two_that_were_cut_alike(refused):
    path = layer("a.shp", {"categoria_sottosuolo": ["B"], "categoria_stradale": ["C"]})
    assert "both mean soil" in refused(CSV, path)


def test_a_unit_that_may_be_lost_is_stated(run):
    path = layer("a.shp", {"coesione_kg_cm2": [0.2], "peso_di_volume": [19], "phi": [30]})
    err = run(f"{CSV} --soil A --work stability --slope 20 --depth 3", path).err
    assert "read as cohesion [kPa]" in err and "read as gamma [kN/m³]" in err


@pytest.mark.long
def test_no_known_name_is_lost_in_silence(run):
    from geoseis.works import WORK_OPTIONS, WORKS

    values = ("C", "T2", "IV", "SLV", "yes", "wall", "0.5", "2", "100")
    for key in WORK_OPTIONS.keys() & FIELDS.keys() - {"lat", "lon", "coord", "crs", "comune"}:
        work = next(work for work in WORKS.values() if key in work.options)
        words = f"{CSV} --soil A" + f" --work {work.name}" * work.gives_verdict
        for name in (name for name in (key, *FIELDS[key].names) if len(name) > 10):
            for value in [value for value in values if FIELDS[key].fits(value)][:1]:
                outcome = run(words, shapefile("a.shp", {name: value}, "utf-8"))
                assert f'column "{name[:10].strip()}"' in outcome.err, name


def test_a_topography_under_a_name_that_suggests_another(run):
    columns = {"classe_d_1": ["T4"], "muro_vinco": ["SI"]}
    outcome = run(f"{CSV} --soil A --work wall", layer("a.shp", columns))
    assert [column(outcome, key) for key in ("st", "beta")] == [["1.4"], ["1"]]
