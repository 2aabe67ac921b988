import ast
import gettext
from pathlib import Path
from string import Formatter

import pytest
from babel.messages.pofile import read_po
from jinja2 import Environment, nodes

import geoseis

PACKAGE = Path(geoseis.__file__).parent
CATALOGUE = PACKAGE / "locale" / "it" / "LC_MESSAGES" / "geoseis.po"
WALL = "wall --island Elba --soil C"


def source_messages():
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            is_message = isinstance(node, ast.Call) and getattr(node.func, "id", "") in (
                "_",
                "Message",
                "translatable",
            )
            if is_message and path.name != "i18n.py":
                yield node.args[0].value, {keyword.arg for keyword in node.keywords}
    for path in PACKAGE.rglob("*.html"):
        for node in Environment().parse(path.read_text(encoding="utf-8")).find_all(nodes.Call):
            if getattr(node.node, "name", "") == "_":
                yield node.args[0].value, {keyword.key for keyword in node.kwargs}


def fields(text):
    return {name for _text, name, _spec, _conversion in Formatter().parse(text) if name}


def test_every_message_is_translated_and_compiled():
    with open(CATALOGUE, "rb") as stream:
        italian = {m.id: m.string for m in read_po(stream) if m.id and not m.fuzzy}
    compiled = gettext.translation("geoseis", PACKAGE / "locale", ["it"])
    assert {text for text, _given in source_messages()} == set(italian)
    for text, given in source_messages():
        assert italian[text], text
        assert compiled.gettext(text) == italian[text]
        assert fields(italian[text]) == fields(text), text
        assert None in given or fields(text) <= given, text


def test_the_system_language_is_followed_unless_one_is_given(run, refused, monkeypatch):
    monkeypatch.delenv("LANGUAGE")
    monkeypatch.setenv("LC_ALL", "it_IT.UTF-8")
    assert "0,380" in run(WALL).out
    assert "Muro di sostegno" in run(WALL).out
    assert "Manca la categoria" in refused("muro --island Elba")
    assert "Esempio" in run("muro --help").out
    assert "0.380" in run(f"--lang en {WALL}").out


@pytest.mark.parametrize("form", ["json", "csv", "tsv"])
def test_machine_output_does_not_change_with_the_locale(run, write, monkeypatch, form):
    jobs = write("jobs.csv", "work,island,soil\nmuro,Elba,C\nmuro,Elba,Z\n")
    calls = (f"{WALL} --explain --format {form}",), (f"batch --format {form}", jobs)
    english = [run(*call).out for call in calls]
    monkeypatch.setenv("LANGUAGE", "it")
    assert [run(*call).out for call in calls] == english


def test_lang_translates_messages_but_no_key_or_code(run):
    english, italian = (run(f"{WALL} --format json --lang {code}").json for code in ("en", "it"))
    assert (italian["rows"], italian["inputs"]) == (english["rows"], english["inputs"])
    assert [note["code"] for note in italian["notes"]] == [n["code"] for n in english["notes"]]
    assert "isola" in italian["notes"][0]["message"]


@pytest.mark.parametrize(
    ("alias", "name"),
    [
        *[("sito", "site"), ("pendio", "slope"), ("scavo", "cut"), ("muro", "wall")],
        *[("paratia", "diaphragm"), ("collegamenti", "tie-beam"), ("spinta", "thrust")],
        *[("stabilita", "stability"), ("stabilità", "stability")],
    ],
)
def test_aliases(run, alias, name):
    assert f"geoseis {name} [OPTIONS]" in run(f"{alias} --help").out
