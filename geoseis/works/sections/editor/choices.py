"""The ways to read a drawing, as buttons."""

from ....i18n import _
from ..reading.dxf.roles import MEANINGS
from ..reading.dxf.source import source_of

_UNITS, _EXAGGERATIONS = ("m", "cm", "mm"), ("1", "2", "5", "10")


def _title(key: str, value: str) -> str:
    if key == "skip":
        return _("leave out {layer}", layer=value.rpartition(",")[2])
    if key in MEANINGS:
        return str(MEANINGS[key])
    titles = {
        "line": _("line {number}", number=value),
        "units": _("drawn in {unit}", unit=value),
        "exaggeration": _("heights × {factor}", factor=value),
        "up": _("the elevation is {axis}", axis=value),
        "start_distance": _("from the distance {value}", value=value),
        "start_elevation": _("from the elevation {value}", value=value),
    }
    return titles.get(key, value)


def titled(path: str, choices: list[str]) -> dict[str, str]:
    """Each by what it changes."""
    present, titles = source_of(path), {}
    for choice in choices:
        if present and (source := source_of(f"{present.file}:{choice}")):
            changes = [pair for pair in source.told.items() if pair not in present.told.items()]
            # A question about another line also writes down the ground's layer.
            changes = [pair for pair in changes if pair[0] in MEANINGS] or changes
            titles[choice] = ", ".join(_title(*pair) for pair in changes)
    return titles


def other_scales(path: str) -> dict[str, str]:
    """A drawing seldom says its scale, and one that reads well may still be wrong."""
    if (source := source_of(path)) is None:
        return {}
    unit, factor = source.told.get("units", "m"), source.told.get("exaggeration", "1")
    choices = [source.choice(units=other) for other in _UNITS if other != unit]
    choices += [source.choice(exaggeration=other) for other in _EXAGGERATIONS if other != factor]
    return titled(path, choices)
