"""What each line in a section stands for: as the keys tell, as its layer's name leaves in no doubt,
or else asked."""

from collections import defaultdict

import numpy as np

from .....errors import InputError, quoted
from .....i18n import Message, joined, listed
from .....ntc.base import Floats
from .chains import is_closed, is_level
from .drawing import Drawing, span_of
from .entities import CadLayer
from .found import Found, ends_on, hatches_of, is_line, label_of, lines_of, nearness
from .names import MATTER, OWN, is_ground, kinds_in, may_be_ground
from .source import ChoiceError, Source

MEANINGS = {
    "water": Message("the water table"),
    "top": Message("the top of a soil, which lies below it"),
    "bottom": Message("the bottom of a soil, which lies above it"),
    "outline": Message("the outline of a soil or a wall"),
    "cut": Message("a cut, down to which the ground is dug"),
    "fill": Message("a fill, which stands on the ground"),
    "base": Message("the base"),
    "skip": Message("nothing that is to be read"),
}
_MOST_ON_A_LAYER = 6  # more may be a pattern


class Roles:
    """`taken` has the lines of each role, and `skipped` the layers that are passed over whole."""

    def __init__(self, drawing: Drawing, ground: Floats) -> None:
        assert drawing.ground is not None
        self._drawing, self._ground = drawing, ground
        self._near = nearness(ground)
        self._source = Source(
            drawing.source.file, drawing.source.told | {"layer": drawing.ground.layer.name}
        )
        self._told = self._source.roles()
        self._named = {label.split("/")[0] for label in self._told}
        self._check_names()
        self.taken = defaultdict[str, list[Found]](list)
        self.skipped: list[str] = []
        layers = list(filter(self._is_read, drawing.cad.layers.values()))
        self._lines = {layer.name: lines_of(drawing, layer, ground) for layer in layers}
        found = [line for lines in self._lines.values() for line in lines]
        self._waters = [f for f in found if self._is_water(f) and self._role_told(f) != "skip"]
        self._chosen = [f for f in found if self._role_told(f) == "water"]
        # The water first, then the longest, from the top down.
        found.sort(key=lambda f: (not self._is_water(f), -round(f.share, 1), -f.heights.sum()))
        for line in found:
            self._take(line)
        known = [ground, *(line.points for line in found)]
        for layer in layers:
            if self._told.get(label_of(layer).casefold()) != "skip":
                self._take_rest(layer, known)

    def _check_names(self) -> None:
        labels = {label_of(layer).casefold() for layer in self._drawing.cad.layers.values()}
        for name in sorted(self._named - labels):
            raise InputError(
                Message(
                    "{file} has no layer {layer}. Mend its name after the colon.",
                    file=self._drawing.cad.name,
                    layer=quoted(name),
                )
            )

    def _is_read(self, layer: CadLayer) -> bool:
        kinds, label = kinds_in(layer.name), label_of(layer).casefold()
        if self._told.get(label) == "skip" and not any(f"{label}/" in key for key in self._told):
            self.skipped.append(layer.name)
            return False
        # As --plot writes them.
        if layer.name in ("LOADS", "CRACK") and "axes" in self._drawing.cad.layers:
            self.skipped.append(layer.name)
            return False
        is_aside = layer.is_hidden or "sheet" in kinds
        return label in self._named or bool(kinds & MATTER) or not is_aside

    def _is_water(self, found: Found) -> bool:
        return "water" in kinds_in(found.layer.name) and is_line(found)

    def _spans(self, found: Found, other: Found) -> bool:
        """Whether it is drawn over nearly all of the other's distances."""
        own, wanted = (f.points[[0, -1], 0].clip(*self._ground[[0, -1], 0]) for f in (found, other))
        return bool(np.ptp(own.clip(*wanted)) >= 0.9 * np.ptp(wanted))

    def _role_told(self, found: Found) -> str | None:
        labels = (label_of(found.layer, part).casefold() for part in (found.number, None))
        told = (self._told.get(label) for label in labels)
        return next((role for role in told if role in self._possible(found)), None)

    def _take(self, found: Found) -> None:
        role = self._role_told(found) or self._plain_role(found)
        if role is None or (role == "water" and self.taken["water"]):
            raise self._which_role(found)
        self.taken[role].append(found)

    def _take_rest(self, layer: CadLayer, known: list[Floats]) -> None:
        """Its hatches, and what it holds that cannot be read."""
        kinds, lines = kinds_in(layer.name), self._lines[layer.name]
        hatches = hatches_of(self._drawing, layer, self._ground, known)
        for at, hatch in enumerate(hatches, len(lines) + 1):
            lines.append(hatch._replace(number=at))
            self._take(lines[-1])
        for kind in sorted(layer.unread):
            if self._told.get(label_of(layer, kind).casefold()) != "skip":
                text = Message(
                    "{file}: layer {layer} has an object that cannot be read ({kind}). If it is "
                    "part of the section, bind or explode it in CAD, or trace it as a polyline. "
                    "Otherwise skip it.",
                    file=self._drawing.cad.name,
                    layer=quoted(layer.name),
                    kind=kind,
                )
                raise self._unclear(text, [("skip", label_of(layer, kind))])
            self.skipped.append(label_of(layer, kind))
        if not lines and self._is_missed(layer, kinds):
            raise self._not_read(layer)

    def _is_missed(self, layer: CadLayer, kinds: set[str]) -> bool:
        """Whether it is named for something, of which it has only marks in the section."""
        if "sheet" in kinds or not kinds & {*MATTER, "apart"}:
            return False
        pieces = filter(self._drawing.is_ours, self._drawing.cad.pieces(layer))
        if "water" in kinds or "apart" in kinds:
            return not ("water" in kinds and self.taken["water"]) and any(True for _ in pieces)
        lowest = self._ground[:, 1].min() - np.ptp(self._ground[:, 0]) / 10  # above the legend
        lines = (self._drawing.placed(piece).T for piece in pieces)
        return any(((y > lowest) & (y < np.interp(x, *self._ground.T))).any() for x, y in lines)

    def _possible(self, found: Found) -> list[str]:
        if is_closed(found.points):
            return ["outline", "skip"]
        if not is_line(found):
            return ["skip"]
        low, high = found.heights
        roles = ["top", "bottom"] * bool(low < -self._near / 10)
        if ends_on(found.points, self._ground, self._near):
            roles += ["cut"] * bool(high <= self._near) + ["fill"] * bool(low >= -self._near)
        return [*roles, "water", "skip"]

    def _plain_role(self, found: Found) -> str | None:
        name, points = found.layer.name, found.points
        kinds, lines = kinds_in(name), self._lines[name]
        if self._is_water(found) and self._chosen:
            return "skip" if self._spans(self._chosen[0], found) else None
        if found.layer.is_hidden or found.is_hatch or len(lines) > _MOST_ON_A_LAYER:
            return None
        if is_closed(points):
            is_buried = found.heights[1] <= self._near or "wall" in kinds or OWN.match(name)
            is_soil = kinds & MATTER and kinds - {"ground", "design"} <= MATTER - {"water"}
            return "outline" if is_soil and is_buried else None
        if not is_line(found):
            return None
        if OWN.match(name):
            return "top"
        if name == "BASE" and is_level(points) and points[0, 1] <= self._ground[:, 1].min():
            return "base"
        if kinds - {"level", "design"} == {"water"}:
            return "water" if len(self._waters) == 1 and found.share > 0.5 else None
        is_alone = found.share > 0.95 or sum(not is_closed(f.points) for f in lines) == 1
        if not is_alone or found.heights[0] > -self._near:
            return None
        if "bottom" in kinds and kinds - {"bottom"} and kinds <= {"bottom", "soil", "body"}:
            return "bottom"
        is_bowl = ends_on(points, self._ground, self._near)
        return "top" if kinds - {"ground", "boundary"} == {"soil"} and not is_bowl else None

    def _which_role(self, found: Found) -> ChoiceError:
        layer, kinds = found.layer, kinds_in(found.layer.name)
        if "apart" in kinds:
            return self._not_read(layer)
        roles, lines = self._possible(found), self._lines[layer.name]
        # A lake, or a piece of the water table, must not replace the whole.
        is_part = not all(self._spans(found, water) for water in self.taken["water"])
        if is_part or (self._chosen and self._role_told(found) != "water"):
            roles = [role for role in roles if role != "water"]
        is_bowl = "cut" in roles
        likely = {
            "water": kinds & {"water", "level"},
            "skip": is_ground(layer.name) or kinds & {"water", "level"},
            "fill": True,
            "cut": may_be_ground(layer.name),
            "bottom": "bottom" in kinds or "body" in kinds or is_bowl,
        }
        order = [role for role, is_likely in likely.items() if is_likely]
        roles.sort(key=lambda role: order.index(role) if role in order else len(order))
        label = label_of(layer, found.number if len(lines) > 1 or found.is_hatch else None)
        answers = [(role, label) for role in roles]
        text = Message(
            "{file}: it is unclear what {thing} of layer {layer}{hidden} stands for, at {span}. "
            "Give one of these keys: {keys}.",
            file=self._drawing.cad.name,
            thing=Message("a hatch") if found.is_hatch else Message("a line"),
            layer=quoted(layer.name),
            hidden=Message(" (hidden)") if layer.is_hidden else "",
            span=span_of(found.points),
            keys=listed(
                Message("{key} ({meaning})", key=f"{role}={label}", meaning=MEANINGS[role])
                for role in roles
            ),
        )
        texts = [text]
        if len(lines) > 1 and not any(map(self._plain_role, lines)):
            answers.append(("skip", label_of(layer)))
            texts.append(Message("The layer's name alone stands for all its other lines."))
        if not (is_closed(found.points) or found.share > 0.95 or {"cut", "fill"} & set(roles)):
            texts.append(Message("If it is part of a longer line or of a ring, join them in CAD."))
        return self._unclear(joined(texts), answers)

    def _not_read(self, layer: CadLayer) -> ChoiceError:
        text = Message(
            "{file}: layer {layer} is named for something that matters, and that cannot be read "
            "from what it holds. Skip it, and then add to the section any load, crack, slip "
            "surface, water or soil that it stands for.",
            file=self._drawing.cad.name,
            layer=quoted(layer.name),
        )
        return self._unclear(text, [("skip", label_of(layer))])

    def _unclear(self, text: Message, answers: list[tuple[str, str]]) -> ChoiceError:
        source = self._source
        choices = [
            source.choice(water=label) if role == "water" else source.with_role(role, label)
            for role, label in answers
        ]
        return source.unclear(text, choices)
