"""From what the fields hold to the keys of a file. Each field is refused on its own."""

from collections.abc import Iterator
from contextlib import contextmanager

from ....engine.editor import At, Filled
from ....errors import InputError
from ....i18n import Message, _, general
from ....ntc.base import Floats
from ....tabular.meaning import FileNote
from ..reading.content import Content
from ..reading.figures import NUMBERS
from ..reading.file import FORMAT_VERSION, MAX_LOADS, section_of
from ..reading.layers import MAX_LAYERS
from ..reading.line_columns import COORDINATE
from ..reading.lines import assumed_base
from .parts import CIRCLE, PARTS, SOIL_FIGURES
from .points import read_points, table_name
from .wording import FIRST_SOIL, bare, sentences

_ANY_SLOPE = {"format_version": FORMAT_VERSION, "ground": [[0, 0], [1, 1]], "base": -1}
_KINDS = {**NUMBERS, "q_end": NUMBERS["q"], **{blank.key: COORDINATE for blank in CIRCLE}}


class Fields:
    """`content` has all that was not refused; `rows` says which row each of its tables is from."""

    def __init__(self, filled: Filled) -> None:
        self._filled, self.soils = filled, len(filled["layers"])
        self.refusals: dict[At, str] = {}
        self.remarks: dict[At, str] = {}
        self.rows: dict[str, list[int]] = {"layers": [], "loads": []}
        self.unfinished: set[int] = set()  # rows of soils that have a place, but not their figures
        self.content: Content = {"format_version": FORMAT_VERSION}
        self.ground: Floats | None = None
        self._read_ground()
        self._read_water()
        self.content["layers"] = list(self._layers())
        self.content["loads"] = list(self._loads())
        self.content["crack"] = self._crack()
        self.content["surface"] = self._surface()

    def text(self, at: At) -> str:
        return self._filled[at.part][at.row or 0][at.blank].strip()

    def refuse(self, at: At, message: Message) -> None:
        self.refusals.setdefault(at, sentences(bare(message, table_name())))

    @contextmanager
    def _at(self, at: At) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.refuse(at, error.message)

    def _is_sound(self, part: str, row: int) -> bool:
        return not any(at[:2] == (part, row) for at in self.refusals)

    def _figures(self, part: str, row: int, *keys: str, needed: int = 0) -> dict[str, float]:
        """Those that are given. The first few are `needed`."""
        labels, found = {blank.key: blank.label for blank in PARTS[part].blanks}, {}
        for number, key in enumerate(keys):
            with self._at(at := At(part, row, key)):
                if text := self.text(at):
                    found[key] = _KINDS[key].one(text, f"“{labels[key]}”")
                elif number < needed:
                    self.refuse(at, Message("Give “{label}”.", label=labels[key]))
        return found

    def _points(self, part: str, row: int, key: str) -> Floats | None:
        at, notes = At(part, row, "points"), list[FileNote]()
        if not self.text(at):
            self.refuse(at, Message("Paste or type the points."))
            return None
        with self._at(at):
            text = self._filled[part][row]["points"]
            points = read_points(text, key, self.ground, self.content.get("base"), notes)
            low, high = points.min(axis=0).round(2), points.max(axis=0).round(2)
            echo = _(
                "{count} points: distances from {left} to {right} m, elevations from {low} to "
                "{high} m.",
                count=len(points),
                left=general(low[0]),
                right=general(high[0]),
                low=general(low[1]),
                high=general(high[1]),
            )
            # The echo says how two bare columns were read.
            said = [n for n in notes if _keys_of(n) != "distance, elevation"]
            texts = (sentences(bare(note.text, table_name()), note.hint) for note in said)
            self.remarks[at] = " ".join([echo, *texts])
            return points
        return None

    def _read_ground(self) -> None:
        self.ground = self._points("ground", 0, "ground")
        base = self._figures("ground", 0, "base").get("base")
        if self.ground is None:
            return
        self.content |= {"ground": self.ground.tolist(), "base": base}
        if base is None:
            self.content["base"] = assumed_base(self.ground, [])
        if not self.text(at := At("ground", 0, "base")):
            self.remarks[at] = _(
                "Left empty, the base of the model is at {level} m.", level=self.content["base"]
            )

    def _read_water(self) -> None:
        way, line = self.text(At("water", 0, "way")), None
        if way == "line":
            line = self._points("water", 0, "water")
        elif way == "depth":
            depth = self._figures("water", 0, "depth", needed=1)
            if depth and self.ground is not None:
                line = (self.ground - [0, depth["depth"]]).round(6)
        if line is not None:
            self.content["water"] = line.tolist()
        self.content |= self._figures("water", 0, "gamma_water")

    def _numbered(self, part: str, limit: int) -> range:
        if len(self._filled[part]) > limit:
            self.refuse(
                At(part), Message("There can be {limit} at most. Remove some.", limit=limit)
            )
        return range(min(len(self._filled[part]), limit))

    def _layers(self) -> Iterator[Content]:
        is_first = True
        for row in self._numbered("layers", MAX_LAYERS):
            way, name = (self.text(At("layers", row, key)) for key in ("way", "name"))
            given = At("layers", row, "depth" if way == "depth" else "points")
            if is_first and way in ("top", "depth") and not self.text(given):
                self.refuse(At("layers", row, "way"), FIRST_SOIL)
                way = "ground"
            figures, place = self._soil(row), self._place(row, way)
            is_first &= way == "outline"
            if place is not None:
                self.rows["layers"].append(row)
                yield ({"name": name} if name else {}) | place | figures

    def _place(self, row: int, way: str) -> Content | None:
        if way == "depth":
            return self._figures("layers", row, "depth", needed=1) or None
        if way not in ("top", "outline"):
            return {}
        points, clip = self._points("layers", row, way), self.text(At("layers", row, "clip"))
        clipping = {"clip": clip == "true"} if clip and way == "outline" else {}
        return None if points is None else {way: points.tolist(), **clipping}

    def _soil(self, row: int) -> dict[str, float]:
        """Its figures are tried on any slope, so that they need not wait for the ground."""
        before = len(self.refusals)
        figures = self._figures("layers", row, *(blank.key for blank in SOIL_FIGURES), needed=1)
        if not any(At("layers", row, blank.key) in self.refusals for blank in SOIL_FIGURES[2:]):
            try:
                section_of(_ANY_SLOPE | {"layers": [{"gamma": 20} | figures]}, "")
            except InputError as error:
                self.refuse(At("layers", row, str(error.keys[-1])), error.message)
        if len(self.refusals) > before:
            self.unfinished.add(row)
        return figures

    def _loads(self) -> Iterator[Content]:
        for row in self._numbered("loads", MAX_LOADS):
            load: Content = self._figures("loads", row, "from", "to", "q", "q_end", needed=3)
            load |= {"kind": self.text(At("loads", row, "kind"))}
            load |= self._figures("loads", row, "psi2")
            if self._is_sound("loads", row):
                if "q_end" in load:
                    load["q"] = [load["q"], load.pop("q_end")]
                self.rows["loads"].append(row)
                yield load

    def _crack(self) -> Content:
        has_water = bool(self.text(At("crack", 0, "water")))
        figures = self._figures("crack", 0, "depth", "water", needed=has_water)
        return figures if self._is_sound("crack", 0) else {}

    def _surface(self) -> Content:
        way = self.text(At("surface", 0, "way"))
        if way == "circle":
            circle = self._figures("surface", 0, *(blank.key for blank in CIRCLE), needed=3)
            return {"circle": list(circle.values())} if len(circle) == 3 else {}
        points = self._points("surface", 0, "points") if way == "points" else None
        return {} if points is None else {"points": points.tolist()}


def _keys_of(note: FileNote) -> object:
    return bare(note.text, table_name()).values.get("keys")
