"""Imports run one way, and what is common to all calculations names none of them."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import geoseis
from geoseis.engine.site_options import SITE_OPTIONS
from geoseis.works import CALCULATIONS, WORK_OPTIONS, WORK_QUANTITIES, WORKS, view_class
from geoseis.writing.view import View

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
TREES = {
    path.relative_to(PACKAGE).with_suffix("").parts: ast.parse(path.read_text(encoding="utf-8"))
    for path in PACKAGE.rglob("*.py")
}
COMMON = ("engine", "writing", "report", "web", "cli")


def imported_by(module):
    """Wherever the import stands: at the top, in a function, or for the type checker alone."""
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = (*module[: -node.level], *filter(None, (node.module or "").split(".")))
            for alias in node.names:
                forms = ((*base, alias.name), (*base, alias.name, "__init__"), base)
                yield next((form for form in forms if form in TREES), (*base, "__init__"))


IMPORTS = {module: set(imported_by(module)) for module in TREES}
EDGES = [(module, other) for module, others in IMPORTS.items() for other in others]


def test_folders_import_only_from_those_below():
    assert len(EDGES) > 500
    assert {other for _module, other in EDGES} <= TREES.keys()
    assert [(a, b) for a, b in EDGES if a[0] != b[0] and LEVEL[a[0]] <= LEVEL[b[0]]] == []


def test_no_modules_form_a_circle():
    assert len(list(TopologicalSorter(IMPORTS).static_order())) == len(TREES)


def test_no_subjects_form_a_circle_or_ask_for_the_list_of_them():
    needs = {}
    for module, other in EDGES:
        if module[0] == other[0] == "works" and module[1] != other[1]:
            needs.setdefault(module[1], set()).add(other[1])
    order = list(TopologicalSorter(needs).static_order())
    assert order.index("site") < order.index("walls")
    assert "__init__" not in set().union(*needs.values())


@pytest.mark.parametrize("folder", COMMON)
def test_what_is_common_names_no_calculation(folder):
    names = CALCULATIONS.keys() - SITE_OPTIONS.keys()  # soil is also an option of every site
    texts = {
        node.value
        for module, tree in TREES.items()
        if module[0] == folder
        for node in ast.walk(tree)
        if isinstance(node, ast.Constant)
    }
    for path in (*(PACKAGE / folder).rglob("*.html"), *(PACKAGE / folder).rglob("*.js")):
        texts.update(re.findall(r"""["']([\w-]+)["']""", path.read_text(encoding="utf-8")))
    # Every calculation starts from a site: the chapter opens with it, and the page has its map.
    assert names & texts <= ({"site"} if folder == "web" else set())
    subjects = {b[1] for a, b in EDGES if a[0] == folder and b[0] == "works"}
    assert subjects <= {"__init__", "site"}


def test_each_calculation_has_its_place_and_the_views_that_it_declares():
    assert len({calculation.rank for calculation in CALCULATIONS.values()}) == len(CALCULATIONS)
    for name, calculation in CALCULATIONS.items():
        view = view_class(name)
        assert (view.bare is not View.bare) == calculation.has_bare, name


def test_among_works_a_key_has_one_meaning():
    for work in WORKS.values():
        for key, option in work.options.items():
            shared = WORK_OPTIONS[key]
            assert (option.kind, option.names) == (shared.kind, shared.names), key
            assert option.per_site == shared.per_site, key
        assert work.keys.items() <= WORK_QUANTITIES.items()
