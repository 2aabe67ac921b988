"""Each folder imports only from those below it."""

import ast
from pathlib import Path

import geoseis

PACKAGE = Path(geoseis.__file__).parent
LAYERS = [
    {"ntc", "version", "i18n"},
    {"mechanics", "errors"},
    {"files"},
    {"tabular"},
    {"hazard"},
    {"engine"},
    {"writing"},
    {"works"},
    {"batch", "project", "data"},
    {"audit"},
    {"report"},
    {"api", "web"},
    {"cli", "__init__"},
    {"__main__"},
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names}


def imports():
    for path in PACKAGE.rglob("*.py"):
        parts = path.relative_to(PACKAGE).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts):
                yield path.name, parts[0], (node.module or node.names[0].name).split(".")[0]


def test_imports_run_one_way():
    found = list(imports())
    assert len(found) > 100
    assert [edge for edge in found if LEVEL[edge[1]] <= LEVEL[edge[2]]] == []


def test_among_works_a_key_has_one_meaning():
    from geoseis.works import WORK_OPTIONS, WORK_QUANTITIES, WORKS

    for work in WORKS.values():
        assert work.options.items() <= WORK_OPTIONS.items()
        assert work.keys.items() <= WORK_QUANTITIES.items()
