"""The file of a slope's section. Every format version stays readable."""

from typing import Any

from ....errors import InputError, about, contradiction, located
from ....i18n import Message
from ....mechanics.slope.model import Model
from ....mechanics.slope.section import Load, Section
from ....ntc.base import GRAVITY, Floats
from ....tabular.meaning import FileNote
from ....tabular.toml_file import check_version, read_toml, refuse_unknown, sections
from ....tabular.values import Choice
from .dxf.source import source_of
from .figures import figure, one_figure, required
from .kinds import is_table, without_soils
from .layers import MAX_LAYERS, read_layers
from .line_columns import COORDINATE
from .lines import Lines
from .ssap import is_model, model_content
from .tops import crossed_tops

FORMAT_VERSION = 1
MAX_LOADS, MAX_PARTS = 50, 60

_TOP_KEYS = (
    "format_version",
    "ground",
    "base",
    "water",
    "gamma_water",
    "layers",
    "loads",
    "crack",
    "surface",
)
_KIND = Choice(("G1", "G2", "Q"))


def read_section(path: str) -> tuple[Section, list[FileNote]]:
    if source_of(path) or is_table(path):
        raise without_soils(path)
    content, notes = model_content(path) if is_model(path) else (read_toml(path), [])
    version = {"format_version": FORMAT_VERSION} if is_model(path) else {}
    with located(path):
        section, remarks = section_of(version | content, path)
    return section, notes + remarks


def section_of(content: dict[str, Any], path: str) -> tuple[Section, list[FileNote]]:
    """From the keys of a file at `path`. A refusal's `keys` lead to the value at fault."""
    check_version(content.get("format_version"), FORMAT_VERSION)
    refuse_unknown(content, _TOP_KEYS)
    lines = Lines(content, path)
    layers, ground = read_layers(_at_most(content, "layers", MAX_LAYERS), lines)
    water = lines.water(content, ground) if "water" in content else None
    loads = []
    for at, table in enumerate(_at_most(content, "loads", MAX_LOADS)):
        with located(f"[[loads]] {at + 1}"), about("loads", at):
            loads.append(_load(table, ground))
    gamma_water = figure(content, "gamma_water", GRAVITY)
    section = Section(ground, lines.base, layers, water, gamma_water, loads)
    lines.notes += crossed_tops(section)
    _refuse_intricate(section)
    with located("[crack]"), about("crack"):
        section = _with_crack(section, sections(content, "crack", many=False)[0])
    with located("[surface]"), about("surface"):
        section = _with_surface(section, sections(content, "surface", many=False)[0], lines)
    return section, lines.notes


def _refuse_intricate(section: Section) -> None:
    """The search's time and memory grow with the parts into which outlines cut the layers."""
    has_outlines = any(layer.outline is not None for layer in section.layers)
    if has_outlines and (count := len(Model(section).layers)) > MAX_PARTS:
        text = Message(
            "The outlines cut the soils into {count} parts, and the limit is {limit}. Join or "
            "leave out those that matter least.",
            count=count,
            limit=MAX_PARTS,
        )
        raise InputError(text)


def _at_most(content: dict[str, Any], key: str, limit: int) -> list[dict[str, Any]]:
    found = sections(content, key, many=True)
    if len(found) > limit:
        raise InputError(
            Message(
                "There are more than {limit} {key}. Simplify the section.", limit=limit, key=key
            )
        )
    return found


def _load(table: dict[str, Any], ground: Floats) -> Load:
    refuse_unknown(table, ("from", "to", "q", "kind", "psi2"))
    start, end, q = figure(table, "from"), figure(table, "to"), required(table, "q")
    ends = q if isinstance(q, list) and len(q) == 2 else (q, q)
    first, last = (figure({"q": value}, "q") for value in ends)
    if not ground[0, 0] <= start < end <= ground[-1, 0]:
        raise InputError(
            Message(
                "A load from {start} to {end} must run left to right within the ground, which is "
                "from {low} to {high}.",
                start=start,
                end=end,
                low=ground[0, 0],
                high=ground[-1, 0],
            )
        )
    kind = _KIND.word(table.get("kind", "G1"), "kind")
    if "psi2" in table and kind != "Q":
        raise InputError(Message('psi2 is for a variable load. Add kind = "Q", or leave it out.'))
    return Load(start, end, (first, last), kind, figure(table, "psi2", 1))


def _with_crack(section: Section, table: dict[str, Any]) -> Section:
    refuse_unknown(table, ("depth", "water"))
    depth, water = figure(table, "depth", None if table else 0), figure(table, "water", 0)
    if water > depth:
        raise InputError(
            Message(
                "water {water} m is more than the crack's depth. Give its height in the crack.",
                water=water,
            )
        )
    return section._replace(crack_depth=depth, crack_water=water)


def _with_surface(section: Section, table: dict[str, Any], lines: Lines) -> Section:
    refuse_unknown(table, ("circle", "points"))
    if len(table) > 1:
        raise contradiction("circle", "points")
    if "points" in table:
        return section._replace(points=lines.read(table, "points"))
    if "circle" not in table:
        return section
    circle = (
        [one_figure(COORDINATE, value, "circle") for value in table["circle"]]
        if isinstance(table["circle"], list)
        else []
    )
    if len(circle) != 3 or circle[2] <= 0:
        raise InputError(
            Message(
                "circle takes the centre's x and elevation, and a radius above 0. Give those three."
            )
        )
    return section._replace(circle=circle)
