"""The code's classes and categories, described in words."""

from ...engine import Result
from ...i18n import Message
from ...ntc.tables import SOILS, TOPOGRAPHIES

USE_CLASSES = {
    "I": Message("constructions where people are only occasionally present"),
    "II": Message("constructions with ordinary occupancy and no essential public function"),
    "III": Message("constructions with large occupancy, or whose failure has serious consequences"),
    "IV": Message("constructions with important public or strategic functions"),
}
LIMIT_STATES = {
    "SLO": Message("Operation"),
    "SLD": Message("Damage"),
    "SLV": Message("Life safety"),
    "SLC": Message("Collapse prevention"),
}
RELIEFS = {
    "T1": Message("level ground, or a slope or relief with a mean inclination of up to 15°"),
    "T2": Message("a slope with a mean inclination above 15°"),
    "T3": Message("a narrow ridge with a mean inclination of 15° to 30°"),
    "T4": Message("a narrow ridge with a mean inclination above 30°"),
}


def soil_of(result: Result) -> str:
    return SOILS[int(result.ledger["soil"].item())]


def topography_of(result: Result) -> str | None:
    """None where a site-response study stands in for it."""
    category = result.ledger.figures.get("topo")
    return None if category is None else TOPOGRAPHIES[int(category.item())]
