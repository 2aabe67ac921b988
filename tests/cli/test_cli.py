"""What users type, and what they get."""

import csv
import json
import os
import re
import shlex
import subprocess
import sys

import openpyxl
import pytest
from marks import marked_long
from pytest import approx

HAND = "--ag 0.141 --f0 2.571 --soil C"
SLOPE = f"slope {HAND}"
KH = 0.24 * (1.7 - 0.6 * 2.571 * 0.141) * 0.141
ACTION = ["limit_state", "tr", "ag", "f0", "tc_star", "ss", "cc", "st", "amax", "amax_ms2"]
CALLS = {
    "site": ["dg", "vg"],
    "slope": ["beta", "kh", "kv"],
    "cut": ["beta", "kh", "kv"],
    "wall": ["beta", "kh", "kv", "kh_overturning", "kv_overturning"],
    "diaphragm --anchor-length 8": [
        "alpha",
        "beta",
        "alpha_beta",
        "kh",
        "kh_passive",
        "kv",
        "anchor_length",
    ],
    "tie-beam --nsd 2000 --nsd 2500": ["coefficient", "nsd", "axial_force"],
}
OTHER_CALLS = [
    "thrust --phi 30 --gamma 19 --height 4 --restrained",
    "stability --slope 20 --phi 30",
    "spectrum",
]
COMMANDS = [*(call.split()[0] for call in (*CALLS, *OTHER_CALLS)), "building"]


@pytest.mark.parametrize("call", CALLS)
def test_the_keys_of_the_contract(run, call):
    output = run(f"{call} {HAND} --format json").json
    assert list(output["rows"][0]) == ACTION + CALLS[call]
    assert output["inputs"]["topo"] == "T1"
    assert "topo" in output["defaults"]


@pytest.mark.parametrize("language", ["en", "it"])
@pytest.mark.parametrize("call", [*CALLS, *OTHER_CALLS])
def test_tables_fit_80_columns_uncut(run, sample_grid, call, language):
    outcome = run(
        f"{call} --comune Barletta --soil E --explain --lang {language} --grid", sample_grid
    )
    assert outcome.status == 0
    assert max(map(len, outcome.out.splitlines())) <= 80
    assert "…" not in outcome.out
    assert ("weighted mean" if language == "en" else "media pesata") in outcome.out


def test_the_answer_comes_first_and_slv_stands_out(run):
    lines = run("wall --island Elba --soil A").out.splitlines()
    assert lines[2] == "SLV:  k_h = 0.0190   k_v = ±0.0095   a_max = 0.050 g"
    assert {line[:3] for line in lines if line.endswith("<")} == {"SLV"}
    assert sum("efault" in line for line in lines) == 1


def test_the_values_read_are_repeated(run):
    assert re.search(r"ag +0.35 g", run("slope --ag 0,35 --f0 2.5 --soil C").out)


def test_spellings(run):
    plain = run(f"{SLOPE} --topo T2 --use-class II --format json").json["rows"]
    for words in ("--topo t2 --use-class 2", "--topo 2 --use-class ii --code NTC2018"):
        assert (
            run(f"pendio --ag 0,141 --f0 2,571 --soil c {words} --format json").json["rows"]
            == plain
        )


@pytest.mark.parametrize(
    ("words", "causes"),
    [
        ("slope --ag nan --f0 2.5 --soil C", ["--ag", "nan"]),
        ("slope --ag inf --f0 2.5 --soil C", ["--ag", "inf"]),
        ("slope --ag 1e999 --f0 2.5 --soil C", ["--ag", "finite"]),
        ("slope --ag -0,1 --f0 2.5 --soil C", ["--ag -0.1", "above 0"]),
        ("slope --ag 1.539 --f0 2.5 --soil C", ["0.1539", "0.157"]),
        ("slope --ag 0.1 --soil C", ["--f0"]),
        ("slope --ag 0.1 --f0 2.5", ["--soil"]),
        ("slope --soil C", ["--ag", "--lat", "--comune"]),
        ("slope --ag 0.1 --f0 2.5 --soil F", ['"F"', "A, B, C, D, E"]),
        ("slope --ag 0.1 --f0 2.5 --soil S2", ["--amax"]),
        ("slope --lat 12.5 --lon 41.9 --soil C", ["swapped", "--lat 41.9 --lon 12.5"]),
        ("slope --lat 48.85 --lon 2.35 --soil C", ["outside Italy"]),
        ("slope --lat 41.9 --soil C", ["--lon"]),
        ("thrust --ag 0.1 --height 4", ["--f0", "--soil", "--phi", "--gamma"]),
        ("stability --x 500000", ["--y", "--crs", "--soil", "--slope", "--phi"]),
        ("spectrum --f0 2.5", ["--ag", "--tc", "--soil"]),
        ("slope --x 500000 --y 4400000 --soil C", ["--crs"]),
        ("slope --x 4400000 --y 500000 --crs utm32n --soil C", ["easting"]),
        ("slope --lat 39.2 --lon 9.1 --crs utm32n --soil C", ["--x"]),
        ("slope --x 1 --y 1 --crs EPSG:99999 --soil C", ["EPSG:99999"]),
        ("slope --island Sicilia --soil C", ["on the grid"]),
        ("slope --island Elba --interpolation ruled --soil C", ["--interpolation", "ignored"]),
        (f"{SLOPE} --lat 41 --lon 12", ["--ag", "--lat", "contradict"]),
        (f"{SLOPE} --use-class II --cu 1", ["contradict"]),
        (f"{SLOPE} --return-period 475 --life 50", ["contradict"]),
        (f"{SLOPE} --soil B", ["twice"]),
        (f"{SLOPE} --limit-state SLV --limit-state SLD", ["one limit state"]),
        (f"{SLOPE} --crs ed50", ["--crs", "ignored"]),
        (f"{SLOPE} --relative-height 0.5", ["--topo"]),
        (f"{SLOPE} --amax 0.3 --topo T2", ["--topo", "ignored"]),
        (f"{SLOPE} --amax 1.38", ["m/s²", "0.141"]),
        (f"{SLOPE} --depth 2", ["ignored"]),
        (f"{SLOPE} --topo -2", ["-2"]),
        (f"{SLOPE} --bta 0.3", ["--beta"]),
        (f"{SLOPE} --beta", ["--beta", "value"]),
        (f"{SLOPE} extra", ["extra"]),
        (f"{SLOPE} --digits -1", ["--digits"]),
        (f"{SLOPE} --format json --decimal-comma", ["ignored"]),
        (f"{SLOPE} --format json -o a.csv", ["contradicts"]),
        (f"{SLOPE} -o a.pdf", [".xlsx"]),
        (f"{SLOPE} -o nowhere/a.csv", ["folder"]),
        (f"{SLOPE} --lang fr", ["en, it"]),
        (f"wall {HAND} --restrained --beta 0.5", ["contradict"]),
        (f"wall {HAND} --limit-state SLO", ["--beta"]),
        (f"tie-beam {HAND}", ["--nsd"]),
        (f"tie-beam {HAND} --nsd 1.250", ["1250"]),
        (f"tie-beam {HAND} --nsd 1 --nsd 2 --nsd 3", ["twice"]),
        (f"tie-beam {HAND} --nsd 1 --e-as C", ["not E"]),
        ("slop", ["slope"]),
        ("data erase", ["erase"]),
        ("report", ["file is missing", "progetto.toml"]),
        (f"{SLOPE} --sottosuolo B", ["--soil", "twice"]),
        (f"{SLOPE} --digits x", ["--digits", '"x"', "0 to 12"]),
    ],
)
def test_refusals_name_the_value_and_the_way_out(refused, words, causes):
    message = refused(words)
    assert [cause for cause in causes if cause not in message] == []


def test_csv_and_tsv_hold_the_result_alone(run):
    outcome = run(f"wall {HAND} --code 2008 --format csv --explain")
    assert float(outcome.rows[0]["kh"]) == approx(KH, rel=1e-10)
    assert (len(outcome.rows), outcome.rows[0]["tr"], outcome.rows[0]["kh_overturning"]) == (
        1,
        "475",
        "",
    )
    assert "overturning-not-separate" in outcome.err
    assert "k_h = β·a_max" in outcome.err
    assert (
        run(f"{SLOPE} --format tsv --decimal-comma")
        .out.split("\n")[1]
        .startswith("SLV\t475\t0,141\t")
    )
    assert run(f"{SLOPE} --format csv --decimal-comma --digits 2").out.endswith(";0,24;0,05;0,03\n")


def test_a_half_rounds_up_as_in_a_spreadsheet(run):
    words = "slope --ag 0.0625 --f0 2.5 --soil A --digits 3"
    assert re.search(r"SLV +0.200 +0.013 +0.006", run(words).out)
    assert run(f"{words} --format csv").rows[0]["kh"] == "0.013"


def test_markdown_and_latex(run, tmp_path):
    assert re.search(
        r"\| SLV +\| 0,240 \| 0,0502 \|", run(f"{SLOPE} --format markdown --decimal-comma").out
    )
    assert run(f"thrust {HAND} --phi 30 --explain -o a.tex").out == ""
    text = (tmp_path / "a.tex").read_text(encoding="ascii")
    assert r"k\textsubscript{h}" in text
    assert text.count(r"\begin{") == text.count(r"\end{") > 2


@pytest.mark.parametrize(
    "call", [SLOPE, "soil --layer inf:200", f"spectrum {HAND} --tc 0.3", "verify", "data status"]
)
def test_every_command_writes_a_workbook(run, call):
    assert run(f"{call} -o a.xlsx").status == 0
    results, about = openpyxl.load_workbook("a.xlsx").worksheets
    assert (results.freeze_panes, results.max_row > 1) == ("A2", True)
    assert "geoseis" in [row[0].value for row in about]


def test_a_workbook_holds_real_numbers(run):
    run(f"{SLOPE} -o a.xlsx")
    header, row = openpyxl.load_workbook("a.xlsx").worksheets[0]
    cells = {title.value: cell for title, cell in zip(header, row, strict=True)}
    assert (cells["kh"].value, cells["kh"].number_format) == (approx(KH), "0.0000")
    assert cells["ag [g]"].value == 0.141


@pytest.mark.parametrize("command", [*COMMANDS, "soil"])
def test_the_example_in_each_help_runs(run, sample_grid, command):
    run("data import", sample_grid)
    words = shlex.split(run(f"{command} --help").out.split("Example:")[1])
    assert words[:2] == ["geoseis", command]
    assert run(*words[1:]).status == 0


@pytest.mark.parametrize(
    "command", ["", "batch", "check", "init", "report", "verify", "data", "data import"]
)
def test_other_help_has_an_example(run, command):
    assert re.search(r"Example:\s+geoseis ", run(f"{command} --help").out)


@pytest.mark.parametrize("topic", ["slope", "pendio", "data import", ""])
def test_help_is_also_a_command(run, topic):
    assert run(f"help {topic}") == run(f"{topic} --help")
    assert run(f"help {topic} --lang it") == run(f"{topic} --help --lang it")


@pytest.mark.parametrize("command", ["", "diaphragm", "batch", "report", "data", "data import"])
def test_italian_help_has_no_english_left(run, command):
    text = run(f"{command} --help --lang it").out
    assert re.findall(r"Usage|Options|Commands|Arguments|Show|required|default| the ", text) == []
    assert "…" not in text


def test_options_take_italian_names_in_any_case(run):
    plain = run(f"{SLOPE} --topo T2 --life 100 --use-class 3 --limit-state SLD --format json")
    words = "--topografia T2 --vita-nominale 100 --CLASSE-USO 3 --stato-limite=SLD --Format json"
    for f0 in ("--F0", "--fo", "--Fo"):
        assert run(f"pendio --ag 0.141 {f0} 2.571 --sottosuolo C {words}") == plain


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("sp", "spectrum"),
        ("data st", "status"),
        ("pendio --topo T", "T1 T2 T3 T4"),
        ("wall --restr", "--restrained"),
        ("wall --comune Barlet", "Barletta"),
    ],
)
def test_the_shell_completes(process, typed, offered):
    env = {"COMP_WORDS": f"geoseis {typed}", "COMP_CWORD": str(len(typed.split()))}
    done = process("", env=env | {"_GEOSEIS_COMPLETE": "complete_bash"})
    assert done.stdout.decode().split() == offered.split()


@pytest.mark.parametrize("form", ["markdown", "latex"])
def test_redirected_markup_is_utf8_as_in_a_file(process, tmp_path, form):
    words = f"stability {HAND} --slope 20 --phi 30 --lang it --format {form}"
    piped = process(words, env={"PYTHONIOENCODING": "cp1252"}).stdout
    process(f"{words} -o saved.txt")
    assert piped == (tmp_path / "saved.txt").read_bytes()
    assert "Stabilità".encode() in piped


@pytest.mark.parametrize("words", [SLOPE, f"{SLOPE} --format csv", "--help", "--version"])
def test_a_closed_standard_output_is_refused(refused, monkeypatch, words):
    monkeypatch.setattr(sys, "stdout", None)
    assert "closed" in refused(words)


def test_a_file_needs_no_standard_streams(run, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert run(f"wall {HAND} --code 2008 -o a.csv").status == 0
    assert (tmp_path / "a.csv").exists()


@pytest.mark.parametrize("encoding", ["cp1252", *marked_long("cp850", "ascii")])
def test_a_console_that_is_not_utf8(process, encoding):
    env = {"PYTHONIOENCODING": encoding}
    done = process("thrust --island Elba --soil C --phi 30 --explain --lang it", env=env)
    lines = done.stdout.decode(encoding).splitlines()
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"beta" in done.stdout
    assert b"?" not in done.stdout
    assert max(map(len, lines)) <= 80
    assert json.loads(process(f"diaphragm {HAND} --format json", env=env).stdout)["notes"]
    assert process("diaphragm --help", env=env).returncode == 0


@pytest.mark.parametrize("form", ["table", "csv"])
def test_a_closed_pipe_is_quiet(process, form):
    reading, writing = os.pipe()
    os.close(reading)
    done = process(f"{SLOPE} --format {form}", stdout=writing)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")


def test_styles_only_on_a_terminal_without_no_color(run, monkeypatch):
    assert "\x1b" not in run(SLOPE).out
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr("geoseis.cli.streams.takes_styles", lambda: True)
    assert "\x1b[1m" in run(SLOPE).out
    monkeypatch.setenv("NO_COLOR", "1")
    assert "\x1b" not in run(SLOPE).out


def test_csv_redirected_for_excel_starts_with_a_bom(process, tmp_path):
    with open(tmp_path / "a.csv", "wb") as stream:
        process(f"{SLOPE} --format csv --decimal-comma", stdout=stream)
    with open(tmp_path / "a.csv", encoding="utf-8") as stream:
        assert next(csv.reader(stream, delimiter=";"))[0] == "\ufefflimit_state"


HEAVY = {
    "matplotlib",
    "plotext",
    "docx",
    "jinja2",
    "pooch",
    "xlsxwriter",
    "python_calamine",
    "pyproj",
}


@pytest.mark.parametrize("call", [SLOPE, f"spectrum {HAND} --tc 0.3", "soil --layer inf:200"])
def test_a_command_imports_only_what_it_needs(process, call):
    imported = set(
        re.findall(r"\| +(\w+)", process(call, python=["-X", "importtime"]).stderr.decode())
    )
    assert "numpy" in imported
    assert imported & HEAVY == set()


def test_the_api_imports_no_terminal_library():
    script = "import geoseis, sys; geoseis.slope(island='Elba', soil='A'); print(*sys.modules)"
    imported = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert "geoseis.api" in imported
    assert imported & {"typer", "click", "rich", *HEAVY} == set()
