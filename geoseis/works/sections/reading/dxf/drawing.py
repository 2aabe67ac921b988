"""Which line of a drawing a section means. All lines of one drawing get one scale and origin."""

import re
from typing import Any, NamedTuple

import numpy as np

from .....errors import InputError, quoted
from .....i18n import Message, joined, listed
from .....ntc.base import Floats
from .....tabular.meaning import FileNote
from .....tabular.names import plain, words
from ..water import ROUNDING
from .chains import chains_of, is_closed
from .entities import CadLayer, Entities
from .scale import check_axes, check_scale, echo, out_of_plane, scale_of
from .source import ChoiceError, Source

_MOST_LISTED = 30
_GROUND = re.compile(
    r"(?:profilo|linea|sup|superficie)?(?:del)?"
    r"(?:ground|terreno|topografi[ac]+o?|topo|pianocampagna|pc)|profilo"
)
_ANOTHER_GROUND = re.compile(r"ground$|terren|topog|profil|progett|design|scav|attual|futur|stato")
_WATER = re.compile(r"\b(?:falda|water|groundwater|acqua|piezo\w*|freatic\w*)\b")


class Drawn(NamedTuple):
    layer: CadLayer
    points: Floats  # (points, 3), as in the drawing
    others: list[Floats]  # the lines of its layer that it was chosen from


def is_water(layer: CadLayer) -> bool:
    return bool(_WATER.search(" ".join(words(layer.name))))


class Drawing:
    """`sources` are all that the section says of this drawing, by key, with the ground first."""

    def __init__(self, path: str, sources: list[tuple[str, Source]]) -> None:
        self._shared = _agreed([source for _key, source in sources])
        self.cad = Entities(path)
        self._chains: dict[str, list[Floats]] = {}
        placing = (s for s in sources if s[1].told.keys() & {"start_distance", "start_elevation"})
        key, source = self._first = next(placing, sources[0])
        self.ground: Drawn | None = None
        if sources[0][0] == "ground":
            self.ground = self._drawn(*sources[0])
        first = self._drawn(key, source)
        source = Source(source.file, source.told | {"layer": first.layer.name})
        check_axes(first.points, source, self._shared)
        self.scale = scale_of(first.points, self._shared)
        check_scale(first.points, self.scale, source, self._shared, self.cad)

    def line(self, key: str, source: Source, notes: list[FileNote]) -> Floats:
        """(points, 2). A closed line ends on its first point."""
        layer, drawn, _others = self._drawn(key, source)
        check_axes(drawn, Source(source.file, source.told | {"layer": layer.name}), self._shared)
        if not self.scale.is_in_plane(drawn):
            raise out_of_plane()
        points = self.placed(drawn)
        place = Message("Layer {layer} of {file}", layer=quoted(layer.name), file=self.cad.name)
        notes.append(echo(place, points, (key, source) == self._first))
        if count := len(self.chains(layer)) - 1:
            text = Message(
                "{place} has other lines, which are left out: {count}.", place=place, count=count
            )
            notes.append(FileNote("drawing-left-out", text))
        if key == "ground" and self._shared.get("up") is None and drawn[0, 2]:
            text = Message(
                "{place} lies at z = {z}, as a contour line does. It is taken for a section.",
                place=place,
                z=round(drawn[0, 2], 2),
            )
            notes.append(FileNote("drawing-read", text))
        return points

    def placed(self, drawn: Floats) -> Floats:
        """A face that was meant to be vertical may overhang by a hair."""
        points = self.scale.of(drawn)
        sign = 1 if points[-1, 0] > points[0, 0] else -1
        reached = sign * np.maximum.accumulate(sign * points[:, 0])
        if np.abs(reached - points[:, 0]).max() <= ROUNDING:
            points[:, 0] = reached
        return points

    def layers(self) -> list[CadLayer]:
        """Those that are shown, and have lines."""
        return [layer for layer in self.cad.layers.values() if layer.shapes and not layer.is_hidden]

    def chains(self, layer: CadLayer) -> list[Floats]:
        """From left to right, and from the top down."""
        if layer.name not in self._chains:
            lines = chains_of(self.cad.pieces(layer), ROUNDING / self._shared.get("units", 1))
            lines.sort(key=lambda line: (line[:, 0].min(), -line[:, 1].max()))
            self._chains[layer.name] = lines
        return self._chains[layer.name]

    def of_this_section(self, lines: list[Floats]) -> list[Floats]:
        """Of several sections in a drawing, a line belongs to that whose ground is nearest."""
        if self.ground is None or len(lines) * len(self.ground.others) > 100_000:
            return lines
        own, *others = map(_box, [self.ground.points, *self.ground.others])
        # What is much shorter is a stray line, or a mark, and no section.
        boxes = np.array([own, *(box for box in others if box[1, 0] > own[1, 0] / 4)])

        def is_ours(line: Floats) -> bool:
            middle, half = _box(line)
            off = np.abs(boxes[:, 0] - middle)
            apart = np.hypot(*(off - boxes[:, 1]).clip(min=0).T)
            return bool(off[0, 0] <= own[1, 0] + half[0] and apart[0] <= apart.min())

        return list(filter(is_ours, lines))

    def _drawn(self, key: str, source: Source) -> Drawn:
        layer = self._layer(key, source)
        lines = [line for line in self.chains(layer) if _suits(key, line)]
        if not lines:
            raise InputError(
                Message(
                    "{file}: layer {layer} has no line that could be the {key}. An outline is "
                    "closed; the ground, the water and a surface are open, and not vertical.",
                    file=self.cad.name,
                    layer=quoted(layer.name),
                    key=key,
                )
            )
        number = str(source.told.get("line", ""))
        numbered = {str(at): line for at, line in enumerate(lines, 1)}
        near = lines if key == "ground" or len(lines) == 1 else self.of_this_section(lines)
        if number not in numbered and (number or len(near) != 1):
            raise self._which_line(layer, lines, source)
        chosen = numbered[number] if number else near[0]
        return Drawn(layer, chosen, [line for line in lines if line is not chosen])

    def _which_line(self, layer: CadLayer, lines: list[Floats], source: Source) -> ChoiceError:
        longest = sorted(range(len(lines)), key=lambda at: -np.ptp(lines[at][:, 0]))[:10]
        ends = {at + 1: sorted(lines[at][[0, -1], :2].round(2).tolist()) for at in sorted(longest)}
        text = Message(
            "{file}: layer {layer} has {count} separate lines. The longest are {lines}. Join any "
            "that are parts of one, or choose one by its number.",
            file=self.cad.name,
            layer=quoted(layer.name),
            count=len(lines),
            lines=listed(
                "{}: ({:.10g}; {:.10g}) – ({:.10g}; {:.10g})".format(number, *left, *right)
                for number, (left, right) in ends.items()
            ),
        )
        return source.unclear(text, [source.choice(layer=layer.name, line=n) for n in ends])

    def _layer(self, key: str, source: Source) -> CadLayer:
        if source.layer is not None:
            if (named := self.cad.layers.get(source.layer.casefold())) and named.shapes:
                return named
            cause = Message(
                "{file} has no lines on a layer {layer}.",
                file=self.cad.name,
                layer=quoted(source.layer),
            )
        elif len(likely := self._likely(key)) == 1:
            return likely[0]
        else:
            cause = Message(
                "{file}: it is unclear which layer holds the {key}.", file=self.cad.name, key=key
            )
        raise self._which_layer(cause, source)

    def _likely(self, key: str) -> list[CadLayer]:
        shown = self.layers()
        if len(shown) == 1:
            return shown if key == "ground" or self.ground is None else []
        if key == "water":
            return list(filter(is_water, shown))
        named = [layer for layer in shown if _GROUND.fullmatch(plain(layer.name))]
        rivals = [
            layer
            for layer in shown
            if _ANOTHER_GROUND.search(plain(layer.name))
            and not (layer in named or re.match(r"(?:TOP|OUTLINE|SURFACE)_", layer.name))
        ]
        return named if key == "ground" and not rivals else []

    def _which_layer(self, cause: Message, source: Source) -> InputError:
        layers = [layer for layer in self.cad.layers.values() if layer.shapes]
        if not layers:
            return InputError(
                Message(
                    "{file} has no lines in model space. Draw the section there, as polylines.",
                    file=self.cad.name,
                )
            )
        layers.sort(key=lambda layer: (layer.is_hidden, not _GROUND.search(plain(layer.name))))
        held = [
            Message(
                "{layer}{hidden}: lines {lines}, other objects {others}.",
                layer=quoted(layer.name),
                hidden=Message(" (hidden)") if layer.is_hidden else "",
                lines=len(layer.shapes),
                others=layer.others,
            )
            for layer in layers[:_MOST_LISTED]
        ]
        count = Message("Layers with lines: {count}.", count=len(layers))
        choices = [source.choice(layer=layer.name) for layer in layers]
        return source.unclear(joined([cause, count, *held]), choices)


def _suits(key: str, line: Floats) -> bool:
    if is_closed(line):
        return key in ("top", "outline")
    across, north, up = np.ptp(line, axis=0) > 1e-5
    return key != "outline" and bool(across or (north and up))


def _box(line: Floats) -> Floats:
    """Its middle, and half its size."""
    low, high = line[:, :2].min(axis=0), line[:, :2].max(axis=0)
    return np.array([(high + low) / 2, (high - low) / 2])


def _agreed(sources: list[Source]) -> dict[str, Any]:
    shared: dict[str, Any] = {}
    for source in sources:
        for key, value in source.shared().items():
            if shared.setdefault(key, value) != value:
                raise InputError(
                    Message(
                        "The lines of {file} are given two values of {key}. Give it once: it "
                        "holds for the whole drawing.",
                        file=source.file,
                        key=key,
                    )
                )
    return shared
