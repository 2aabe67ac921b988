"""A program written against a release keeps working. This says nothing of being right."""

import json
from pathlib import Path

import pytest
import recording
from pytest import approx

RECORDED = json.loads(Path(__file__).with_name("9e85ebc.json").read_text(encoding="utf-8"))
# Lists that may gain entries, and what tells their entries apart.
GROWING = {"notes": ("code",), "steps": ("key", "limit_state")}


def assert_kept(old, new, name=""):
    """All that was there still is, in its order. New keys and columns come last."""
    if isinstance(old, dict):
        kept = [key for key in new if key in old]
        assert kept == list(old), name
        if name in ("columns", "keys", "rows", "properties"):
            assert list(new)[: len(old)] == kept, name
        for key in old:
            assert_kept(old[key], new[key], key)
    elif isinstance(old, list):
        if name in GROWING:
            known = [[item[key] for key in GROWING[name]] for item in old]
            new = [item for item in new if [item[key] for key in GROWING[name]] in known]
        assert len(new) == len(old), name
        for before, after in zip(old, new, strict=True):
            assert_kept(before, after, name)
    elif name == "notes":
        assert set((old or "").split()) <= set((new or "").split())
    else:
        assert new == (approx(old, rel=1e-9) if isinstance(old, float) else old), name


@pytest.mark.parametrize("line", [key[2:] for key in RECORDED if key.startswith("$")])
def test_commands(line):
    recording.prepare_folder()
    assert_kept(RECORDED[f"$ {line}"], recording.observe_command(line))


@pytest.mark.parametrize("name", recording.FUNCTIONS)
def test_functions(name):
    assert_kept(RECORDED[f"geoseis.{name}"], recording.observe_function(name))


def test_names():
    names = recording.observe_names()
    for owner, old in RECORDED["names"].items():
        assert set(old) <= set(names[owner]), owner
    assert names["Step"][:7] == RECORDED["names"]["Step"]
