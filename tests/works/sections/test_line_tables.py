"""One hillside, as surveys and GIS tools export it."""

import json

import numpy as np
import openpyxl
import pytest
from sections import saved, static

from geoseis import InputError
from geoseis.works.sections.reading.file import read_section

LINE = [[0, 200], [30, 200], [60, 218], [75, 219], [150, 222]]
HILL = {"base": 180, "layers": [{"gamma": 19, "phi": 28, "cohesion": 10}]}


def table(header, form, between=",", points=LINE):
    """`form` may hold d, z, the map's x and y, the step p, the number n and a wrong elevation w."""
    rows, steps = [header] * bool(header), np.diff([d for d, _z in points], prepend=0)
    for n, ((d, z), p) in enumerate(zip(points, steps, strict=True), 1):
        values = {"x": 350000 + 0.6 * d, "y": 4700000 + 0.8 * d, "w": z - 3 - d / 50}
        rows.append(form.format(d=d, z=z, p=p, n=n, **values))
    return "\n".join(rows).replace(",", between) + "\n"


@pytest.fixture
def read(write):
    def call(text, key="ground", **told):
        write("t.csv", text)
        given = {"file": "t.csv", **told} if told else "t.csv"
        section, notes = read_section(saved(HILL | {"ground": LINE} | {key: given}))
        return getattr(section, key), " ".join(f"{note.code} {note.text}" for note in notes)

    return call


@pytest.mark.parametrize(
    "name", ["km.csv", "slm.csv", "dist-progr.csv", "two-z.csv", "coords.txt", "nodata.txt"]
)
def test_exports(read, inputs, name):
    assert read((inputs / f"ground-{name}").read_bytes())[0].tolist() == LINE


def test_kilometres_give_the_factor_of_metres(inputs):
    ground = {"ground": str(inputs / "ground-km.csv")}
    assert static(HILL | ground, method="bishop") == pytest.approx(1.354, rel=0.01)


QPROF = "prof_id,prof_label,rec_id,x,y,cds2d,{},cds3d,dirslop"


@pytest.mark.parametrize(
    "text",
    [
        table(QPROF.format("z"), "1,,{n},{x},{y},{d},{z},{w},0"),
        table(QPROF.format("tinitaly_10m"), "1,A,{n},{x},{y},{d},{z},{w},0"),
        table("fid,id,distance,angle,SAMPLE_1", "{n},1,{d},36.9,{z}"),
        table("ID,DIST,DIST_SURF,X,Y,Z", "{n},{d},{w},{x},{y},{z}"),
        table("OID,FIRST_DIST,FIRST_Z,SEC_DIST,SEC_Z", "{n},{d},{z},0,0"),
        table("Distanza,Progressiva,Quota", "{p},{d},{z}", ";"),
        table("Distanza,Dist. progr.,Quota terreno", "{p},{d},{z}", "\t"),
        table("Progressiva m,Quota m s.l.m.", "{d},{z}", ";"),
        table("Progressiva,Quota\n(cm),(m slm)", "{d}00,{z}", ";"),
        table("x,y", "{d},{z}"),
        table("x,y,z", "{d},0,{z}"),
        table("Est,Nord,Quota", "{x},{y},{z}"),
        table("distance,elevation\n-2,-9999\n-1,nan", "{d},{z}") + "151,\n152,-3.4028235e+38\n",
        table("", "{d},{z}", " "),
    ],
    ids=range(14),
)
def test_other_layouts(read, text):
    assert read(text)[0] == pytest.approx(np.array(LINE))


def test_the_user_says_which_column(read):
    text = table("Progressiva,Quota terreno,Quota falda", "{d},{z},{w}")
    with pytest.raises(InputError, match=r'could both be.*elevation = "…"'):
        read(text)
    assert read(text, elevation="quota terreno")[0].tolist() == LINE
    assert read(text, elevation=2)[0].tolist() == LINE
    assert read(text, "water", elevation="Quota falda")[0][-1].tolist() == [150, 216]
    bare = table("", "{n},{z},{d}")
    assert read(bare, distance=3, elevation=2)[0].tolist() == LINE


def test_a_plainer_name_wins_with_a_note(read):
    line, notes = read(table("Progressiva,Quota progetto,Quota", "{d},{w},{z}"))
    assert line.tolist() == LINE
    assert 'from "Quota", not from "Quota progetto"' in notes


def test_the_user_says_which_profile(read):
    dsm, dtm = table("", "dsm,{d},{w}"), table("", "dtm,{d},{z}")
    pairs = zip(dsm.splitlines(True), dtm.splitlines(True), strict=True)
    for rows in (dsm + dtm, "".join(map("".join, pairs))):
        with pytest.raises(InputError, match='several profiles: "dsm", "dtm"'):
            read(f"layer,distance,elevation\n{rows}")
        assert read(f"layer,distance,elevation\n{rows}", profile="dtm")[0].tolist() == LINE
    stretches = table("layer,distance,elevation", "road,{d},{z}").replace("road", "field", 2)
    assert read(stretches)[0].tolist() == LINE


def test_the_user_says_which_sheet(read, tmp_path):
    book = openpyxl.Workbook()
    for sheet, lift in ((book.active, 5), (book.create_sheet("B"), 0)):
        for row in [["distance", "elevation"], *([d, z + lift] for d, z in LINE)]:
            sheet.append(row)
    book.save(tmp_path / "b.xlsx")
    content = (tmp_path / "b.xlsx").read_bytes()
    assert "other-sheets" in read(content)[1]
    assert read(content, sheet="B")[0].tolist() == LINE


@pytest.mark.parametrize(
    ("text", "key", "cause"),
    [
        (table("", "{n},{x},{y},{z}"), "ground", "none is known to be the distance"),
        (table("", "{x},{y},{z}"), "ground", "none is known to be the elevation"),
        (table("X,Y", "{x},{y}"), "ground", "none is known to be the elevation"),
        (table("x,y,z", "{x},{y},0"), "ground", "none is known to be the distance"),
        (table("x,y,z", "13.{n},42.{n},{z}"), "ground", "none is known to be the distance"),
        (table("Dist. parziale,Quota", "{n},{z}"), "ground", "must start at 0"),
        (table("x,y,z", "{x},{y},{w}"), "water", "none is known to be the distance"),
        (table("", "{d}e-3,{z}"), "ground", "not metres"),
        (table("distance (deg),z", "{d},{z}"), "ground", "states the unit"),
        (table("distance,z", "{d},{z}").replace("218", "None"), "ground", "between 30 and 75"),
        (table("distance,z", "{d},{z}").replace("218", "21B"), "ground", "line 4"),
        ("distance,z\n" + "1,1\n" * 100_002, "ground", "more than 100000 points"),
    ],
    ids=range(12),
)
def test_refusals(read, text, key, cause):
    with pytest.raises(InputError, match=cause):
        read(text, key)


def distances_from(line, points):
    """The least distance of each point from a broken line."""
    starts, spans = line[:-1], np.diff(line, axis=0)
    offsets = points[:, None] - starts
    shares = ((offsets * spans).sum(axis=2) / (spans**2).sum(axis=1)).clip(0, 1)
    return np.linalg.norm(offsets - shares[..., None] * spans, axis=2).min(axis=1)


@pytest.mark.parametrize(("noise", "cell"), [(0, 0), (0.02, 0), (0, 0.5)])
def test_lidar_is_thinned_within_the_tolerance_stated(read, noise, cell):
    d = np.linspace(0, 150, 20_001)
    z = np.interp(d // cell * cell if cell else d, *np.transpose(LINE))
    points = np.column_stack([d, z + np.random.default_rng(0).normal(0, noise, len(d))]).round(4)
    line, notes = read(
        "distance,elevation\n" + "\n".join(json.dumps(p)[1:-1] for p in points.tolist())
    )
    tolerance = float(notes.split("further than ")[1].split()[0]) / 100
    assert len(line) <= 5000 and tolerance <= (0.05 if noise else 0.01)
    assert distances_from(line, points[::37]).max() <= tolerance
    assert line[[0, -1]].tolist() == points[[0, -1]].tolist()


@pytest.mark.parametrize(
    ("text", "told", "note"),
    [
        (table("X,Y,Z", "{d},{z},0"), {}, "this is a drawing"),
        (table("X,Y,Z", "{d},{z},0"), {"distance": "X"}, "this is a drawing"),
        (table("Punto,Distanza parziale (m),Quota", "{n},{p},{z}"), {}, "sums"),
        (table("Parziale,Quota", "{p},{z}"), {"distance": "Parziale"}, "sums"),
        (table("Elevation,Distance (Segment),Distance (Total)", "{z},{p},{d}"), {}, ""),
    ],
)
def test_drawings_and_field_books(read, text, told, note):
    line, notes = read(text, **told)
    assert (line.tolist(), note in notes) == (LINE, True)


def surveyed(plan):
    rows = (f"{350000 + x},{4700000 + y},{z}" for (x, y), (_d, z) in zip(plan, LINE, strict=True))
    return "Est,Nord,Quota\n" + "\n".join(rows)


def test_points_beside_the_line_do_not_lengthen_it(read):
    line, notes = read(surveyed([(0, 0), (30, 4), (60, -4), (75, 4), (150, 0)]))
    assert line == pytest.approx(np.array(LINE))
    assert "up to 4 m off" in notes
    bent = read(surveyed([(0, 0), (30, 0), (60, 0), (69, 12), (114, 72)]))[0]
    assert bent == pytest.approx(np.array(LINE))


def test_points_out_of_order_or_scattered(read):
    with pytest.raises(InputError, match="turns back at its point 3"):
        read(surveyed([(0, 0), (36, 48), (18, 24), (45, 60), (90, 120)]))
    cloud = "".join(f"{350000 + n},{4700000 + 40 * (n % 2)},{200 + n}\n" for n in range(20))
    with pytest.raises(InputError, match="do not follow one line"):
        read("x,y,z\n" + cloud)


@pytest.mark.parametrize(
    ("title", "told", "cause"),
    [
        ("Soggiacenza (m)", {"elevation": "2"}, "holds depths"),
        ("Quota falda dal p.c. (m)", {}, "holds depths"),
        ("Livello (m)", {"elevation": "2"}, "below base"),
        ("Quota falda", {}, "below base"),
    ],
)
def test_depths_are_not_taken_for_elevations(read, title, told, cause):
    with pytest.raises(InputError, match=cause):
        read(f"Progressiva;{title}\n0;1\n60;5\n150;5\n", "water", **told)


def test_a_listed_line_below_the_base_is_noted():
    notes = read_section(saved(HILL | {"ground": LINE, "water": [[0, 1], [150, 5]]}))[1]
    assert [note.code for note in notes] == ["line-below-base"]


def test_a_zero_for_a_missing_reading(read):
    with pytest.raises(InputError, match="no data between 30 and 75 m"):
        read("distance,elevation\n0,199\n30,199\n60,0\n75,214\n150,217\n", "water")
    dense = "distance,elevation\n0,200\n30,200\n31,0\n32,201\n150,222\n"
    assert read(dense)[0][:, 1].tolist() == [200, 200, 201, 222]


@pytest.mark.parametrize(
    "ground", [[[0, 0], [9, 0], [10, 40], [90, 45]], [[0, 30], [40, 0], [50, 0], [90, 30]]]
)
def test_a_cliff_and_a_valley_keep_their_zeros(write, ground):
    write("t.csv", table("distance,elevation", "{d},{z}", points=ground))
    section = read_section(saved(HILL | {"ground": "t.csv", "base": -10}))[0]
    assert section.ground.tolist() == ground
