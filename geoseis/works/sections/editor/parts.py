"""The fields of a section. A figure's blank has the key of the file."""

from ....engine.editor import Filled
from ....engine.parts import Blank, Part
from ....i18n import Message

_PASTE = Message("Paste two columns, distance and elevation in m, or type a point on each line")

SOIL_FIGURES = (
    Blank("gamma", "γ", "kN/m³", Message("Unit weight")),
    Blank("gamma_sat", "γ_sat", "kN/m³", Message("Below the water; left empty, it is γ")),
    Blank("phi", "φ′", "°", Message("Angle of shearing resistance")),
    Blank("cohesion", "c′", "kPa", Message("Effective cohesion")),
    Blank("su", "c_u", "kPa", Message("Undrained strength, at the soil's top")),
    Blank("su_gradient", "Δc_u", "kPa/m", Message("Its growth for each metre below the top")),
    Blank("ru", "r_u", "", Message("Pore pressure ratio, in place of the water table")),
)
CIRCLE = (
    Blank("x", Message("Centre, distance"), "m", shown_with=("way", "circle")),
    Blank("y", Message("Centre, elevation"), "m", shown_with=("way", "circle")),
    Blank("radius", Message("Radius"), "m", shown_with=("way", "circle")),
)


def _points(label: Message, *ways: str) -> Blank:
    shown_with = ("way", *ways) if ways else ()
    return Blank("points", label, hint=_PASTE, kind="points", shown_with=shown_with)


def _way(label: Message, **choices: Message) -> Blank:
    return Blank("way", label, kind="select", choices=choices)


PARTS = {
    "ground": Part(
        Message("Ground surface"),
        (
            _points(Message("Points of the ground")),
            Blank("base", Message("Base of the model"), "m", Message("No surface goes below it")),
        ),
    ),
    "layers": Part(
        Message("Soils"),
        (
            Blank("name", Message("Name"), kind="text"),
            _way(
                Message("It lies"),
                top=Message("below a line of elevations"),
                depth=Message("below a depth"),
                outline=Message("in an outline (lens, wall)"),
                ground=Message("from the ground down"),
            ),
            *SOIL_FIGURES,
            _points(Message("Points of its top or outline"), "top", "outline"),
            Blank("depth", Message("Depth of its top"), "m", shown_with=("way", "depth")),
            Blank(
                "clip",
                Message("Above the ground"),
                kind="select",
                choices={
                    "": Message("automatic"),
                    "true": Message("it is cut off"),
                    "false": Message("it raises the ground"),
                },
                shown_with=("way", "outline"),
            ),
        ),
        Message("From the top down. Give φ′ and c′, or c_u; with both, each is analysed."),
        Message("Add a soil"),
        Message("Layer"),
    ),
    "water": Part(
        Message("Water"),
        (
            _way(
                Message("Its level"),
                none=Message("none"),
                line=Message("a line of elevations"),
                depth=Message("at a depth below the ground"),
            ),
            Blank("depth", Message("Depth of the water"), "m", shown_with=("way", "depth")),
            Blank("gamma_water", "γ_w", "kN/m³", Message("Left empty, it is 9.81")),
            _points(Message("Points of the water table"), "line"),
        ),
    ),
    "loads": Part(
        Message("Loads"),
        (
            Blank("from", Message("From x"), "m"),
            Blank("to", Message("To x"), "m"),
            Blank("q", "q", "kPa"),
            Blank("q_end", Message("Final q"), "kPa", Message("Left empty, the load is uniform")),
            Blank(
                "kind", Message("Kind"), kind="select", choices={k: k for k in ("G1", "G2", "Q")}
            ),
            Blank("psi2", "ψ_2", "", Message("The share of a load Q in an earthquake; else 1")),
        ),
        adding=Message("Add a load"),
        each=Message("Load"),
    ),
    "crack": Part(
        Message("Tension crack"),
        (
            Blank("depth", Message("Depth of the crack"), "m"),
            Blank("water", Message("Height of water in it"), "m"),
        ),
    ),
    "surface": Part(
        Message("Slip surface"),
        (
            _way(
                Message("Kind"),
                search=Message("searched"),
                circle=Message("a given circle"),
                points=Message("a given line"),
            ),
            *CIRCLE,
            _points(Message("Points of the surface"), "points"),
        ),
    ),
}
START: Filled = {key: [] if part.adding else [part.row()] for key, part in PARTS.items()}
START["layers"] = [PARTS["layers"].row(way="ground")]
