"""The reader's messages in the page's words: there is no file to edit, and fields have labels."""

from collections.abc import Mapping
from copy import copy

from ....engine.editor import At
from ....i18n import Message

FIRST_SOIL = Message(
    "Only the first soil lies from the ground down. Each of the others needs a line, a depth or "
    "an outline."
)
_LINES = {
    "ground": Message("The ground"),
    "top": Message("A soil's top"),
    "outline": Message("The outline"),
    "water": Message("The water table"),
    "points": Message("The given surface"),
}
_COLUMNS = {"distance": Message("distance"), "elevation": Message("elevation")}


def in_other_words(values: Mapping[str, object]) -> dict[str, Message]:
    """By how the English starts. A test holds each start to the source."""
    return {
        "The first layer starts at the ground.": FIRST_SOIL,
        "The first layer that is no outline": FIRST_SOIL,
        "The section has no soil.": Message("Add a soil."),
        "Every layer is an outline.": Message("Add the soil that lies around the outlines."),
        "The layer has no strength.": Message("Give φ′ and c′, or c_u."),
        "su is 0.": Message("c_u is 0. Give the undrained strength, or leave it empty."),
        "su_gradient needs su": Message("Δc_u needs c_u, the strength at the soil's top. Give it."),
        "{first} and {second} contradict": Message("r_u is for φ′ and c′. Leave it empty."),
        "psi2 is for a variable load.": Message("ψ2 is for a load Q. Choose Q, or leave it empty."),
        "base {base} is not below": Message(
            "The base is not below the ground at ({x}; {y}). Lower it.", **values
        ),
        "water {water} m is more than": Message(
            "The water is higher than the crack is deep. Lower it."
        ),
        "circle takes the centre's": Message("Give a radius above 0."),
        "water is shorter than the ground.": Message(
            "The water table is shorter than the ground. It is continued level, and along the "
            "ground where that is lower."
        ),
        "{key} reaches only": Message(
            "{key} reaches only {highest} m, below the base of the model.", **values
        ),
        "If it ends at the ground, as a lens": Message(
            "If it ends at the ground, as a lens does, choose “it is cut off”."
        ),
        "Between {start} and {end} m the outline hangs": Message(
            "Between {start} and {end} m the outline hangs in the air, by up to {height} m. Draw "
            "it down to the ground, or draw what is under it, or choose “it is cut off”.",
            **values,
        ),
        "Say which in the section": Message("Keep only two columns: distance and elevation."),
        "{file} holds several profiles": Message(
            "{file} holds several profiles: {names}. Keep the rows of one.", **values
        ),
        "{cause} Write it as in": Message("{cause} Choose below.", **values),
        "{file}: it is unclear which layer": Message(
            "{file}: which layer holds the ground?", **values
        ),
        "The layer's name alone stands": Message("All its other lines can be left out at once."),
        "{file}: layer {layer} has no line that": Message(
            "{file}: layer {layer} has no open line that could be the ground. Open the file "
            "again, and choose another.",
            **values,
        ),
        "{file}: it is unclear what {thing}": Message(
            "{file}: what does {thing} of layer {layer}{hidden} stand for, at {span}?", **values
        ),
        "Check these: a drawing": Message(
            "Check these: if the drawing has another scale, choose it."
        ),
        "The line has a z": Message(
            "The line has a z, from {low} to {high}. Which is the elevation?", **values
        ),
        "In metres, the line would be": Message(
            "In metres, the line would be {length} m long and {relief} m high. In what unit is it"
            " drawn?",
            **values,
        ),
        "The drawing says {text}": Message(
            "The drawing says {text}. How many times are its heights enlarged?", **values
        ),
        "The line is at y = {y}": Message(
            "The line is at y = {y}, as on a map, and a plan is no section. If it is a section, "
            "it can be moved to the origin.",
            **values,
        ),
        "To change any of this, save": Message("Check the fields below."),
        "[surface] has no true solution": Message(
            "The given surface has no true solution: nothing drives it, or it rises too steeply "
            "at its toe. Flatten the toe, or have it searched."
        ),
        "[surface] {text} misses": Message(
            "The given surface must leave the ground at both ends, within the section and with no"
            " overhang, and have soil above it."
        ),
        "[surface] goes below base": Message(
            "The given surface goes below the base of the model, at ({x}; {y}). Lower the base, "
            "or raise the surface.",
            **values,
        ),
    }


def bare(message: Message, table: str = "") -> Message:
    """Without the part of the file, or the `table`, that it arose in: it stands at its field."""
    place, cause = message.values.get("place"), message.values.get("cause")
    is_placed = isinstance(place, str) and (place.startswith("[") or place == table)
    return bare(cause, table) if is_placed and isinstance(cause, Message) else message


def reworded(message: Message) -> Message:
    values = {k: reworded(v) if isinstance(v, Message) else v for k, v in message.values.items()}
    key = str(values.get("key"))
    if key in _COLUMNS or (key in _LINES and message.template.startswith("{key}")):
        values["key"] = (_LINES | _COLUMNS)[key]
    same, others = copy(message), in_other_words(values)
    same.values = values
    return next((others[start] for start in others if message.template.startswith(start)), same)


def sentences(*messages: Message | None) -> str:
    return " ".join(str(reworded(message)) for message in messages if message)


def place_of(message: Message) -> At | None:
    return At("surface", 0, "way") if message.template.startswith("[surface]") else None
