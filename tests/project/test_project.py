import tomllib
from pathlib import Path

import pytest
from pytest import approx

HEAD = 'format_version = 1\n[site]\nag = 0.2\nf0 = 2.5\nsoil = "A"\n'
SUMMARY = "report --format json"


def test_a_file_of_format_version_1_opens(run):
    output = run(SUMMARY, Path(__file__).parent.parent / "stored" / "v1" / "project.toml").json
    slope, wall, ties = output["rows"]
    assert (slope["name"], slope["kh"]) == ("Slope", approx(0.24 * 1.4 * 1.1 * 0.2))
    assert wall["kh"] == approx(1.1 * 0.2)
    assert (ties["limit_state"], ties["axial_force"]) == (
        "SLC",
        approx(0.4 * 200 * 1.34 * 1.1 * 0.25),
    )
    assert [row["value"] for row in output["spectra"][0]["rows"]] == approx([0.308, 0.385])


@pytest.mark.parametrize(
    "options",
    [
        "--ag 0,2 --f0 2.5 --soil c --topo 2",
        "--island Elba --soil B --limit-state slv --limit-state SLD --code 2008 --lang it",
        "--lat 39°13'N --lon 9.1 --profile p.csv --depth 1 --inclination 20 --ridge",
    ],
)
def test_init_writes_a_file_that_works(run, write, tmp_path, options):
    write("p.csv", "thickness,vs\ninf,200\n")
    (tmp_path / "job").mkdir()
    assert run(f"init job/a.toml {options}").status == 0
    site = run(f"{SUMMARY} job/a.toml").json["site"]["rows"]
    assert site == [approx(row) for row in run(f"site {options} --format json").json["rows"]]


def test_examples_left_by_init_mark_the_report_as_a_draft(run, tmp_path):
    assert "examples" in run("init a.toml").err
    assert tomllib.loads((tmp_path / "a.toml").read_text("utf-8"))["format_version"] == 1
    assert run("report a.toml -o a.html").status == 0
    assert "BOZZA" in (tmp_path / "a.html").read_text("utf-8")


def test_init_never_overwrites_nor_writes_a_bad_file(run, refused, write, tmp_path):
    assert "already exists" in refused("init", write("a.toml", "mine"))
    assert (tmp_path / "a.toml").read_text() == "mine"
    assert "--soil" in refused("init b.toml --soil Z")
    assert not (tmp_path / "b.toml").exists()
    assert "data download" in run("init c.toml --comune Roma --soil A").err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_saved_by_notepad(run, write, encoding):
    text = ('title\xa0= "Città"\n' + HEAD).replace("\n", "\r\n")
    assert run(SUMMARY, write("a.toml", text, encoding)).json["title"] == "Città"


@pytest.mark.parametrize(
    ("text", "causes"),
    [
        (HEAD + "life = 50,5\n", ["line 6", "decimal comma", "50.5"]),
        (HEAD + "topo = T2\n", ["line 6", "quotes"]),
        (HEAD + 'tpo = "T2"\n', ['"tpo"', "Did you mean topo"]),
        (HEAD + "vita_nominale = 50\n", ["Did you mean life"]),
        (HEAD + 'topo = "T9"\n', ["[site]", 'topo "T9"']),
        (HEAD + "life = [50, 100]\n", ["life", "single"]),
        (HEAD + "life = true\n", ["life"]),
        (HEAD + "life = nan\n", ["life"]),
        (HEAD + "[[work]]\n", ["Did you mean works"]),
        (HEAD + '[[works]]\nname = "a"\n', ["work is missing"]),
        (HEAD + '[[works]]\nwork = "slope"\nnsd = 3\n', ["[[works]] 1", '"nsd"']),
        (HEAD + "[[spectra]]\n", ["[[spectra]] 1", "tc"]),
        (HEAD.replace("= 1", "= 2"), ["newer"]),
        ("[site]\n", ["format_version"]),
        ("format_version = 1\nsite = 3\n", ["[site]"]),
    ],
)
def test_faults_are_named(refused, write, text, causes):
    message = refused("report", write("a.toml", text))
    assert [cause for cause in causes if cause not in message] == []


@pytest.mark.parametrize(
    "work",
    [
        'work = "tie-beam"\nnsd = 100',
        'work = "wall"\nlimit_state = "SLD"',
        'work = "wall"\nlife = 100',
        'work = "wall"\nag = 0.1',
    ],
)
def test_a_hazard_by_hand_is_never_lent_to_another_limit_state(refused, write, work):
    assert "[[works]]" in refused("report", write("a.toml", f"{HEAD}[[works]]\n{work}\n"))


def test_works_override_the_site(run, write):
    text = (
        'format_version = 1\n[site]\nisland = "Ustica"\nsoil = "A"\nlimit_state = "SLV"\n'
        'topo = "T2"\n'
        '[[works]]\nwork = "tie-beam"\nnsd = 100\n'
        '[[works]]\nwork = "slope"\nisland = "Elba"\ncu = 1\n'
        '[[works]]\nwork = "wall"\namax = 0.3\n'
        '[[works]]\nwork = "thrust"\nkh = 0.1\nphi = 30\n'
    )
    rows = run(SUMMARY, write("a.toml", text)).json["rows"]
    assert [row["limit_state"] for row in rows] == ["SLC", "SLV", "SLV", None, None]
    assert [row["amax"] for row in rows[:3]] == approx([0.1967 * 1.2, 0.06, 0.3])
    assert run("report a.toml -o a.html").status == 0


def test_a_comune_far_from_the_coordinates_is_noted(run, write):
    text = 'format_version = 1\n[site]\nlat = 39.22\nlon = 9.12\nsoil = "A"\ncomune = "Roma"\n'
    assert "far-from-comune" in run("report --format csv", write("a.toml", text)).err
