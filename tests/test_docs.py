"""The README and the manual, typed and followed as a new user would."""

import re
import shlex
import shutil
from collections import Counter
from pathlib import Path

import pytest

import geoseis

ROOT = Path(__file__).parent.parent
MANUAL = sorted(ROOT.glob("docs/*.md"))
PAGES = [ROOT / "README.md", *MANUAL, ROOT / "cases/README.md", ROOT / "tables/README.md"]


def read(path):
    return (ROOT / path).read_text(encoding="utf-8")


def name_of(path):
    return path.relative_to(ROOT).as_posix()


def blocks(text, kinds):
    return re.findall(rf"^```(?:{kinds})\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def prose(text):
    return re.sub(r"^```.*?^```", "", text, flags=re.DOTALL | re.MULTILINE)


def commands_in_title(page):
    return re.findall(r"`([a-z-]+)`", read(page).splitlines()[0])


# A subject's page names its commands in its title.
SUBJECTS = [page for page in MANUAL if commands_in_title(page)]
PAGE_OF = {command: page for page in SUBJECTS for command in commands_in_title(page)}


@pytest.fixture
def typed(run, monkeypatch):
    """What the commands in a text print, in a folder like a clone."""
    for folder in ("cases", "docs/examples"):
        shutil.copytree(ROOT / folder, folder)

    def call(text, skipping=()):
        outputs = []
        for before, line in re.findall(r"(.*?)geoseis (.*)", "".join(blocks(text, "sh|bat"))):
            if line.startswith(skipping):
                continue
            with monkeypatch.context() as shell:
                for variable, value in re.findall(r"(\w+)=(\S+)", before):
                    shell.setenv(variable, value)
                outcome = run(*shlex.split(line, comments=True))
            assert outcome.status == 0, (line, outcome.err)
            outputs.append(outcome.out)
        return outputs

    return call


def assert_shown(text, output):
    """Whole lines, in order. A line of "…" stands for those left out."""
    (shown,) = blocks(text, "text")
    rest = "\n" + output
    for excerpt in filter(None, shown.split("…\n")):
        assert "\n" + excerpt in rest
        rest = "\n" + rest.split("\n" + excerpt, 1)[1]


@pytest.mark.parametrize(("name", "language"), [("README.md", "en"), ("docs/guida.md", "it")])
def test_the_commands_run_and_the_output_shown_is_real(
    run, typed, monkeypatch, sample_grid, name, language
):
    monkeypatch.setenv("LANGUAGE", language)
    run("data import", sample_grid)
    # These need the network, a template that the user has filled in, and a browser.
    outputs = typed(read(name), skipping=("data download", "batch siti.xlsx", "web"))
    assert len(outputs) > 5
    assert_shown(read(name), outputs[0])


@pytest.mark.parametrize("page", SUBJECTS, ids=name_of)
def test_a_subject_starts_with_an_example_that_needs_no_data_set(typed, tmp_path, page):
    opening = read(page).split("\n## ")[0]
    assert_shown(opening, "".join(typed(opening)))
    assert '<img src="pictures/' in opening
    # Made-up data must not reach the user's own folder, and from there a report.
    assert list((tmp_path / "data").glob("*")) == []


def test_every_calculation_has_a_page():
    functions = {name.replace("_", "-") for name in geoseis.__all__ if re.match("[a-z]", name)}
    assert set(PAGE_OF) == functions - {"language"}


@pytest.mark.parametrize("command", PAGE_OF)
def test_every_option_is_on_its_subjects_page_or_a_shared_one(run, monkeypatch, command):
    def options(text):
        return set(re.findall(r"--[a-z][a-z0-9-]*", text))

    monkeypatch.setenv("COLUMNS", "200")
    offered = set(re.findall(r"^\W{1,3}(--[a-z0-9-]+)", run("help", command).out, re.MULTILINE))
    assert len(offered) > 10
    pages = (PAGE_OF[command], "docs/site.md", "docs/subsoil.md", "docs/reference.md")
    assert offered - options(prose("".join(map(read, pages)))) == {"--help"}


def test_every_note_code_is_listed_once():
    source = "".join(map(read, (ROOT / "geoseis").rglob("*.py")))
    codes = set(re.findall(r'(?:[Nn]ote|_once)\(\s*"([a-z0-9-]+)"', source))
    assert len(codes) > 50
    lists = re.findall(r"^## Note codes\n(.*?)(?=^#|\Z)", "".join(map(read, MANUAL)), re.S | re.M)
    listed = Counter(re.findall(r"`([a-z][a-z0-9-]+)`", "".join(lists)))
    assert codes - set(listed) == set()
    assert [code for code, times in listed.items() if times > 1] == []
    assert [code for code in listed if f'"{code}"' not in source] == []


def anchors(page):
    """As GitHub makes them from headings."""
    headings = re.findall(r"^#+ (.*)", prose(read(page)), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """Each link or picture within the project, as its file and its anchor."""
    for target in re.findall(r'(?:\]\(|src=")([^)"]+)', prose(read(page))):
        if "://" not in target:
            path, _, anchor = target.partition("#")
            yield (page.parent / path).resolve() if path else page, anchor


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_every_link_and_anchor_resolves(page):
    for path, anchor in links(page):
        assert path.exists()
        assert not anchor or anchor in anchors(path), path


def test_the_readme_links_every_page_and_every_picture_is_shown():
    assert {page.resolve() for page in MANUAL} <= {path for path, _ in links(ROOT / "README.md")}
    shown = {path for page in PAGES for path, _ in links(page)}
    assert {picture.resolve() for picture in ROOT.glob("docs/pictures/*")} <= shown
