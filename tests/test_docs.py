"""The README and the guide, typed as a new user would."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


@pytest.mark.parametrize(("name", "language"), [("README.md", "en"), ("docs/guida.md", "it")])
def test_the_commands_run_and_the_output_shown_is_real(
    run, monkeypatch, cases, sample_grid, name, language
):
    monkeypatch.setenv("LANGUAGE", language)
    shutil.copytree(cases, "cases")
    run("data import", sample_grid)
    blocks = "".join(re.findall(r"```(?:sh|bat)\n(.*?)```", page(name), re.DOTALL))
    outputs = []
    for line in re.findall(r"geoseis (.*)", blocks):
        # These need the network, a template that the user has filled in, and a browser.
        if not line.startswith(("data download", "batch siti.xlsx", "web")):
            outcome = run(*shlex.split(line, comments=True))
            assert outcome.status == 0, (line, outcome.err)
            outputs.append(outcome.out)
    assert len(outputs) > 5
    assert re.search(r"```text\n(.*?)```", page(name), re.DOTALL)[1] in outputs[0]


def test_the_reference_lists_every_note_code():
    source = "".join(path.read_text("utf-8") for path in (ROOT / "geoseis").rglob("*.py"))
    codes = set(re.findall(r'(?:[Nn]ote|_once)\(\s*"([a-z0-9-]+)"', source))
    assert len(codes) > 50
    assert [code for code in codes if f"`{code}`" not in page("docs/reference.md")] == []
