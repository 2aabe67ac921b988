"""Which line of a drawing a section means. All lines of one drawing get one scale and origin."""

from typing import Any, NamedTuple

import numpy as np

from .....errors import InputError, quoted
from .....i18n import Message, joined, listed
from .....ntc.base import Floats
from .....tabular.meaning import FileNote
from ..water import ROUNDING
from .chains import bridged, chains_of, is_closed, is_level, upper_side
from .entities import CadLayer, Entities
from .names import is_ground, kinds_in, may_be_ground, rank_as_ground
from .scale import check_axes, check_scale, echo, out_of_plane, scale_of
from .source import ChoiceError, Source

_MOST_LISTED = 30
_GAP, _GAP_IN_GROUND = 0.1, 0.02  # of the ground's length. Past a wider one lies another section


class Drawn(NamedTuple):
    layer: CadLayer
    points: Floats  # (points, 3), as in the drawing
    gap: float = 0  # the widest that was bridged, in the drawing's units


def span_of(line: Floats) -> str:
    """Its ends, or the corners of the box around a closed one."""
    ends = [line.min(axis=0), line.max(axis=0)] if is_closed(line) else line[[0, -1]]
    left, right = sorted(np.array(ends)[:, :2].round(2).tolist())
    return "({:.10g}; {:.10g}) – ({:.10g}; {:.10g})".format(*left, *right)


class Drawing:
    """`sources` are all that the section says of this drawing, by key, with the ground first."""

    def __init__(self, path: str, sources: list[tuple[str, Source]]) -> None:
        self._shared = _agreed([source for _key, source in sources])
        self.cad = Entities(path)
        self._chains: dict[str, list[Floats]] = {}
        placing = (s for s in sources if s[1].told.keys() & {"start_distance", "start_elevation"})
        key, source = self._first = next(placing, sources[0])
        self.ground: Drawn | None = None
        self.source, self._other_grounds = sources[0][1], list[Floats]()
        if sources[0][0] == "ground":
            self.ground = self._drawn(*sources[0])
            self._other_grounds = self._beside(self.ground)
        first = self._drawn(key, source)
        source = Source(source.file, source.told | {"layer": first.layer.name})
        check_axes(first.points, source, self._shared)
        self.scale = scale_of(first.points, self._shared)
        check_scale(first.points, self.scale, source, self._shared, self.cad)

    def line(self, key: str, source: Source, notes: list[FileNote]) -> Floats:
        """(points, 2). A closed line ends on its first point."""
        chosen = self._drawn(key, source)
        layer, drawn, _gap = chosen
        check_axes(drawn, Source(source.file, source.told | {"layer": layer.name}), self._shared)
        if not self.scale.is_in_plane(drawn):
            raise out_of_plane()
        points = self.placed(drawn)
        place = Message("Layer {layer} of {file}", layer=quoted(layer.name), file=self.cad.name)
        notes.append(echo(place, points, (key, source) == self._first))
        notes += self.gap_notes(chosen)
        if count := len(self.lines(layer, key == "ground")) - 1:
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

    def gap_notes(self, drawn: Drawn) -> list[FileNote]:
        text = Message(
            "A line of layer {layer} has gaps of up to {gap} m, which are bridged straight.",
            layer=quoted(drawn.layer.name),
            gap=round(drawn.gap * self._shared.get("units", 1), 2),
        )
        return [FileNote("drawing-read", text)] * bool(drawn.gap)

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

    def lines(self, layer: CadLayer, as_ground: bool = False) -> list[Drawn]:
        """From left to right, and from the top down."""
        if layer.name not in self._chains:
            gap = ROUNDING / self._shared.get("units", 1)
            self._chains[layer.name] = chains_of(self.cad.pieces(layer), gap)
        chains = self._chains[layer.name]
        if self._shared.get("up") == "z" or not chains:
            lines = [(line, 0.0) for line in chains]
        elif as_ground or self.ground is None or layer is self.ground.layer:
            length = float(max(np.ptp(line[:, 0]) for line in chains))
            lines = bridged(chains, _GAP_IN_GROUND * length, _GAP * length)
        else:
            reach, lines = _GAP * float(np.ptp(self.ground.points[:, 0])), []
            are_ours = list(map(self.is_ours, chains))
            for is_ours in (True, False):
                own = [line for at, line in enumerate(chains) if are_ours[at] == is_ours]
                lines += bridged(own, reach * is_ours, reach * is_ours)
        lines.sort(key=lambda line: (line[0][:, 0].min(), -line[0][:, 1].max()))
        return [Drawn(layer, *line) for line in lines]

    def _beside(self, ground: Drawn) -> list[Floats]:
        """The boxes of other sections' grounds. What is much shorter is a stray line or a mark,
        and what is level is a rule of a table."""
        own = _box(ground.points)
        lines = [line.points for line in self.lines(ground.layer, as_ground=True)]
        boxes = [_box(line) for line in lines if not (is_level(line) or is_closed(line))]
        return [
            box
            for box in boxes
            if box[1, 0] > own[1, 0] / 4 and (np.abs(box[0] - own[0]) > box[1] + own[1]).any()
        ][:_MOST_LISTED]

    def is_ours(self, line: Floats) -> bool:
        """Of several sections in a drawing, a line belongs to that whose ground is nearest."""
        if self.ground is None:
            return True
        boxes = np.array([_box(self.ground.points), *self._other_grounds])
        middle, half = _box(line)
        off = np.abs(boxes[:, 0] - middle)
        apart = np.hypot(*(off - boxes[:, 1]).clip(min=0).T)
        return bool(off[0, 0] <= boxes[0, 1, 0] + half[0] and apart[0] <= apart.min())

    def _drawn(self, key: str, source: Source) -> Drawn:
        layer = self._layer(key, source)
        every = self.lines(layer, key == "ground")
        lines = [line for line in every if _suits(key, line.points)]
        if key == "ground" and all(is_level(line.points) for line in lines):
            rings = (line for line in every if is_closed(line.points))
            sides = (ring._replace(points=upper_side(ring.points)) for ring in rings)
            lines += [side for side in sides if not is_level(side.points)]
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
        is_open = key == "ground" or len(lines) == 1
        near = [line for line in lines if is_open or self.is_ours(line.points)]
        if number not in numbered and (number or len(near) != 1):
            raise self._which_line(layer, [line.points for line in lines], source)
        return numbered[number] if number else near[0]

    def _which_line(self, layer: CadLayer, lines: list[Floats], source: Source) -> ChoiceError:
        longest = max(np.ptp(line[:, 0]) for line in lines) or 1

        def rank(at: int) -> tuple[float, ...]:
            line = lines[at]
            share = round(float(np.ptp(line[:, 0]) / longest), 1)
            return not self.is_ours(line), is_level(line), -share, -round(line[:, 1].max(), 2)

        likely = sorted(range(len(lines)), key=rank)[:10]
        text = Message(
            "{file}: layer {layer} has {count} separate lines. The longest are {lines}. Join any "
            "that are parts of one, or choose one by its number.",
            file=self.cad.name,
            layer=quoted(layer.name),
            count=len(lines),
            lines=listed(
                Message("{number}: closed, within {span}", number=at + 1, span=span_of(lines[at]))
                if is_closed(lines[at])
                else f"{at + 1}: {span_of(lines[at])}"
                for at in likely
            ),
        )
        return source.unclear(text, [source.choice(layer=layer.name, line=at + 1) for at in likely])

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
            return [layer for layer in shown if "water" in kinds_in(layer.name)]
        named = [layer for layer in shown if is_ground(layer.name)]
        rivals = [layer for layer in shown if may_be_ground(layer.name) and layer not in named]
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
        layers.sort(key=lambda layer: (layer.is_hidden, rank_as_ground(layer.name)))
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
