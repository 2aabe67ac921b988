"""A soil as the user describes it."""

from typing import NamedTuple

from ...i18n import Message


class Layer(NamedTuple):
    """Angles are in degrees. None is a figure that was left out."""

    base: float
    gamma: float
    phi: float
    cohesion: float = 0.0
    gamma_sat: float | None = None
    delta: float | None = None
    permeability: float | None = None
    place: Message | None = None  # in its file
    name: str = ""
