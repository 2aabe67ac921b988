"""A program written against a release keeps working. This says nothing of being right."""

import pytest
import recording
from pytest import approx
from reuse import reusing

RECORDS = recording.records()
# Lists that may gain entries, and what tells their entries apart.
GROWING = {"notes": ("code",), "steps": ("key", "limit_state"), "surfaces": ("case",)}
# Lists whose entries gain keys only at their end.
ORDERED = ("columns", "keys", "rows", "properties", "surfaces", "slices")
# Roots that an iteration finds, to its own tolerance.
ITERATED = ("section", "sezione", "works.toml")


def assert_kept(old, new, name="", rel=1e-9):
    """All that was there still is, in its order. New keys and columns come last."""
    if isinstance(old, dict):
        kept = [key for key in new if key in old]
        assert kept == list(old), name
        if name in ORDERED:
            assert list(new)[: len(old)] == kept, name
        for key in old:
            assert_kept(old[key], new[key], key, rel)
    elif isinstance(old, list):
        if name in GROWING:
            known = [[item[key] for key in GROWING[name]] for item in old]
            new = [item for item in new if [item[key] for key in GROWING[name]] in known]
        assert len(new) == len(old), name
        for before, after in zip(old, new, strict=True):
            assert_kept(before, after, name, rel)
    elif name == "notes":
        assert set((old or "").split()) <= set((new or "").split())
    else:
        assert new == (approx(old, rel=rel) if isinstance(old, float) else old), name


def recorded(prefix):
    return [
        pytest.param(key.removeprefix(prefix), old, id=f"{release} {key}")
        for release, entries in RECORDS.items()
        for key, old in entries.items()
        if key.startswith(prefix)
    ]


def tolerance(subject):
    return 1e-5 if any(word in subject for word in ITERATED) else 1e-9


@pytest.mark.parametrize(("line", "old"), recorded("$ "))
def test_commands(line, old):
    recording.prepare_folder()
    with reusing():
        assert_kept(old, recording.observe_command(line), rel=tolerance(line))


@pytest.mark.parametrize(("name", "old"), recorded("geoseis."))
def test_functions(name, old):
    recording.prepare_folder()
    assert_kept(old, recording.observe_function(name), rel=tolerance(name))


@pytest.mark.parametrize("release", RECORDS)
def test_names(release):
    names, old = recording.observe_names(), RECORDS[release]["names"]
    for owner in old:
        assert set(old[owner]) <= set(names[owner]), owner
    assert names["Step"][: len(old["Step"])] == old["Step"]
