"""The way out that a refusal names can be taken. `run` checks the options of every command."""

import io
import zipfile

import pytest
from advice import OPTION, commands, missing_options
from openpyxl import Workbook
from test_language import source_messages

SITE = "--ag 0.2 --f0 2.5"
SECTION = "format_version = 1\nground = '{}'\nlayers = [{{gamma = 19, phi = 30, cohesion = 5}}]\n"
PROJECT = "format_version = 1\n[site]\nag = 0.2\nf0 = 2.5\nsoil = 'B'\n[[works]]\n"
READERS = {
    "soil": "soil {}",
    "profile": f"slope {SITE} --profile {{}}",
    "grid": "slope --lat 42 --lon 13 --soil B --grid {}",
    "curves": f"diaphragm {SITE} --soil B --height 9 --displacement 0.02 --curves {{}}",
    "record": "newmark --kc 0.1 --record {}",
    "section": "section {} --kh 0",
    "ground": "section ground.toml --kh 0",
    "batch": "batch {} --work wall",
    "check": "check {}",
    "import": "data import {}",
    "report": "report {}",
    "report's ground": "report section-work.toml",
    "report's record": "report record-work.toml",
}


def zipped():
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("leggimi.txt", "Dati del cantiere")
    return content.getvalue()


def workbook(*sheets):
    book = Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


TITLES = ["spessore", "vs", "distanza", "quota", "curva", "x", "valore", "lat", "lon", "suolo"]
FAULTY = {
    "empty.csv": lambda: b"",
    "prose.txt": lambda: b"Relazione geologica\n",
    "unknown.csv": lambda: b"uno;due;tre\n1;2;3\n4;5;6\n",
    "untitled.txt": lambda: b"1 2 3 4 5 6 7\n2 3 4 5 6 7 8\n",
    "twice.csv": lambda: (";".join(TITLES * 2) + "\n" + ";".join(map(str, range(20)))).encode(),
    "words.csv": lambda: (";".join(TITLES) + "\n" + ";".join(["boh"] * 10)).encode(),
    "packed.zip": zipped,
    "sheets.xlsx": lambda: workbook([TITLES, ["boh"] * 10], [TITLES, ["mah"] * 10]),
    "scan.pdf": lambda: b"%PDF-1.4\n",
}


@pytest.mark.parametrize("reader", READERS)
def test_every_reader_advises_only_what_its_command_has(run, write, reader):
    for name, content in FAULTY.items():
        write(name, content())
        write("ground.toml", SECTION.format(name))
        write("section-work.toml", PROJECT + "work = 'section'\nsection = 'ground.toml'")
        write("record-work.toml", PROJECT + f"work = 'newmark'\nkc = 0.1\nrecord = '{name}'")
        outcome = run(line := READERS[reader].format(name))
        assert outcome.status, name
        assert not missing_options(line.split(), outcome.out + outcome.err), name
        assert "UTF-8" not in outcome.err, name


@pytest.mark.parametrize("reader", ["soil", "profile", "grid", "section", "ground", "import"])
def test_a_zip_is_told_to_be_unpacked(refused, write, reader):
    write("packed.zip", zipped())
    write("ground.toml", SECTION.format("packed.zip"))
    assert "Unpack it" in refused(READERS[reader].format("packed.zip"))


@pytest.mark.parametrize("name", [words[0] for words, own in commands().items() if "--lat" in own])
def test_advice_for_a_place(run, name):
    for place in ("", "--lat 42", "--lat 42 --lon 13", "--comune Castro", "--comune Nessuno"):
        outcome = run(line := f"{name} {place}")
        assert not missing_options(line.split(), outcome.out + outcome.err)


def test_a_project_or_a_table_is_advised_by_its_keys(run, refused, write):
    steep = write("steep.toml", PROJECT + "work = 'wall'\ninclination = 35")
    assert "Give relief_height." in run("report --format json", steep).out
    placed = write("placed.toml", "format_version = 1\n[site]\nlat = 42\nlon = 13\nsoil = 'B'")
    assert "give ag and f0." in refused("report", placed)
    printed = write("printed.csv", "lat,lon,soil,amax\n42,13,B,0.2\n")
    assert "give ag and f0." in refused("check", printed)


def test_no_message_names_an_option_that_no_command_has():
    named = {name for text, _given in source_messages() for name in OPTION.findall(text)}
    assert len(named) > 50
    assert named <= {"--help", "--sottosuolo"}.union(*commands().values())


def test_the_check_itself():
    assert missing_options(["section", "a.toml"], "Give --ignore, or --kh.") == {"--ignore"}
