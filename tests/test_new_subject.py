"""One folder is all that a calculation needs: tests/toy, put into a copy of the package."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import geoseis

ROOT = Path(__file__).parent.parent
# On soil A and flat ground a_max is ag, so the push is 0.2 · 50 kN.
SITE = "--ag 0.2 --f0 2.5 --soil A"
PROJECT = """format_version = 1
site = {ag = 0.2, f0 = 2.5, soil = "A"}
works = [{name = "Masso 1", work = "boulder", load = 50}]
"""
SCRIPT = f"""
from geoseis.cli.main import main
from geoseis.web.app import create_app

assert main("masso {SITE} --load 50 --explain --plot a.png -o command.txt".split()) == 0
assert main("batch jobs.csv {SITE} -o batch.json".split()) == 0
assert main("report project.toml --lang en -o chapter.html".split()) == 0
page = create_app("en").test_client().get("/?work=boulder&ag=0.2&f0=2.5&soil=A&load=50")
open("page.html", "wb").write(page.data)
"""


def test_a_toy_gets_its_command_form_column_and_chapter(write):
    package = Path(shutil.copytree(Path(geoseis.__file__).parent, "geoseis"))
    shutil.copytree(ROOT / "tests" / "toy", package / "works" / "toy")
    for folder in ("tables", "cases"):
        shutil.copytree(ROOT / folder, package / folder, dirs_exist_ok=True)
    write("jobs.csv", "work,load\nwall,\nboulder,50\n")
    write("project.toml", PROJECT)
    environment = os.environ | {"PYTHONPATH": os.getcwd()}
    done = subprocess.run([sys.executable, "-c", SCRIPT], env=environment, capture_output=True)
    assert done.returncode == 0, done.stderr

    command, batch, chapter, page = (
        Path(name).read_text(encoding="utf-8")
        for name in ("command.txt", "batch.json", "chapter.html", "page.html")
    )
    assert "F = W·a_max = 50·0.2 = 10 kN" in command
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")
    rows = json.loads(batch)["rows"]
    assert [row["push"] for row in rows] == [None, 10]
    assert list(rows[0])[-3:] == ["push", "notes", "error"]
    for text in ("A boulder is pushed by", "Masso 1: results", "Masso 1: the push at", ">10.0<"):
        assert text in chapter
    for text in ('name="load"', "Weight of the boulder", "10.0 kN", "data:image/png"):
        assert text in page
