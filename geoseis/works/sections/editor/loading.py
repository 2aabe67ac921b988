"""From a file to the fields. What has no field is refused, since saving would lose it."""

from contextlib import suppress
from pathlib import PureWindowsPath

import numpy as np

from ....engine.editor import Filled, Loaded
from ....engine.parts import Texts
from ....errors import InputError, contradiction, located
from ....i18n import Message, _
from ....tabular.toml_file import read_toml, refuse_unknown, sections, text_of
from ....tabular.values import Choice
from ..reading.content import ChoiceError, Content, content_of
from ..reading.lines import listed_points
from ..reading.rings import closes
from .choices import other_scales, titled
from .parts import CIRCLE, PARTS, SOIL_FIGURES
from .points import figure_text, points_text
from .wording import reworded, sentences

_NAMING_OTHERS = (".toml", ".mod", ".dxf")  # in this order, ahead of the files that come with them
_FIGURES = tuple(blank.key for blank in SOIL_FIGURES)
_PLACES = ("top", "depth", "outline")
_KIND = Choice(("G1", "G2", "Q"))


def _main_among(names: list[str]) -> str:
    for ending in (*_NAMING_OTHERS, ""):
        if len(found := [name for name in names if name.lower().endswith(ending)]) == 1:
            return found[0]
        if found:
            break
    raise InputError(Message("Choose one section at a time, with the files that it names."))


def load(names: list[str], choice: str, present: Filled) -> Loaded:
    name = _main_among(names)
    path, stem = f"{name}:{choice}" if choice else name, PureWindowsPath(name).stem
    try:
        content, notes = content_of(path)
    except ChoiceError as error:
        return Loaded(None, stem, [sentences(error.message)], titled(path, error.choices))
    except InputError as error:  # advice on a section's own file holds, since that is to be mended
        raise (
            error if name.lower().endswith(".toml") else InputError(reworded(error.message))
        ) from None
    with located(name):
        filled = _Filling(content).filled()
    if _is_ground_alone(content):  # the soils and the rest stay as they were typed
        filled = present | {"ground": [filled["ground"][0] | {"base": ""}]}
    said = [sentences(note.text, note.hint) for note in notes if note.code != "soils-missing"]
    return Loaded(filled, stem, said, other_scales(path))


def _is_ground_alone(content: Content) -> bool:
    has_soils = any(layer.keys() - {"name"} for layer in content.get("layers", []))
    return not (has_soils or content.keys() - {"format_version", "ground", "base", "layers"})


def _texts(table: Content, *keys: str) -> Texts:
    return {key: figure_text(table[key]) for key in keys if key in table}


class _Filling:
    def __init__(self, content: Content) -> None:
        self._content, self._ground = content, np.array(content["ground"])

    def filled(self) -> Filled:
        content = self._content
        refuse_unknown(content, ("format_version", "base", "gamma_water", *PARTS))
        crack, surface = (sections(content, key, many=False)[0] for key in ("crack", "surface"))
        refuse_unknown(crack, ("depth", "water"))
        water = {"way": "line", **self._points(content, "water")} if "water" in content else {}
        rows = {
            "ground": [self._points(content, "ground") | _texts(content, "base")],
            "layers": list(map(self._layer, sections(content, "layers", many=True))),
            "water": [water | _texts(content, "gamma_water")],
            "loads": list(map(_load, sections(content, "loads", many=True))),
            "crack": [_texts(crack, *crack)],
            "surface": [self._surface(surface)],
        }
        return {key: [PARTS[key].row(**row) for row in own] for key, own in rows.items()}

    def _points(self, table: Content, key: str) -> Texts:
        points, base = listed_points(table[key], key).tolist(), self._content.get("base")
        ground = None if key == "ground" else self._ground
        level = base if isinstance(base, int | float) else None
        return {"points": points_text(points, key, ground, level)}

    def _layer(self, table: Content) -> Texts:
        refuse_unknown(table, ("name", *_PLACES, "clip", *_FIGURES))
        way, *others = [key for key in _PLACES if key in table] or ["ground"]
        if others:
            raise contradiction(way, others[0])
        if way == "top" and closes(listed_points(table["top"], "top")):
            way, table = "outline", table | {"outline": table["top"]}
        row = {"name": text_of(table, "name"), "way": way} | _texts(table, "depth", *_FIGURES)
        if "clip" in table:
            if not (way == "outline" and isinstance(table["clip"], bool)):
                raise InputError(
                    Message(
                        "clip is for an outline, and takes true or false. Mend it, or leave it out."
                    )
                )
            row["clip"] = str(table["clip"]).lower()
        return row | (self._points(table, way) if way in ("top", "outline") else {})

    def _surface(self, table: Content) -> Texts:
        refuse_unknown(table, ("circle", "points"))
        if len(table) > 1:
            raise contradiction("circle", "points")
        if "circle" not in table:
            return {"way": "points", **self._points(table, "points")} if table else {}
        circle = table["circle"]
        figures = circle if isinstance(circle, list) and len(circle) == 3 else [circle]
        pairs = zip(CIRCLE, figures, strict=False)
        return {"way": "circle", **{blank.key: figure_text(value) for blank, value in pairs}}


def _load(table: Content) -> Texts:
    refuse_unknown(table, ("from", "to", "q", "kind", "psi2"))
    if isinstance(q := table.get("q"), list) and len(q) == 2:
        table = table | {"q": q[0], "q_end": q[1]}
    kind = _KIND.word(table.get("kind", "G1"), "kind")
    return _texts(table, "from", "to", "q", "q_end", "psi2") | {"kind": kind}


def summary(path: str) -> str:
    """Its soils and their strengths, and its water. Of another program's file, nothing."""
    with suppress(InputError):
        content, soils = read_toml(path), []
        for number, layer in enumerate(sections(content, "layers", many=True), 1):
            own = (b for b in SOIL_FIGURES[2:5] if b.key in layer)
            figures = "; ".join(f"{b.label} = {figure_text(layer[b.key])}" for b in own)
            name = text_of(layer, "name") or f"{_('Layer')} {number}"
            soils.append(f"{name} ({figures})")
        return ", ".join([*soils, _("with water") if "water" in content else _("no water table")])
    return ""
