"""What a result holds beside its rows. These are plain dictionaries at the API and in JSON."""

from typing import Any, TypeAlias, TypedDict

Row: TypeAlias = dict[str, Any]


class Position(TypedDict):
    lat: float
    lon: float


class Node(Position):
    id: int
    distance: float
    weight: float


class ComuneFacts(TypedDict):
    name: str
    province: str
    istat: str
    legal_zone: str | None
    zones_origin: dict[str, str] | None


class Details(TypedDict, total=False):
    """Each is there only where it applies. A list of rows is a table, keyed by quantities."""

    comune: ComuneFacts
    wgs84: Position
    ed50: Position
    island: str
    grid: Row
    nodes: list[Node]
    topo: str
    return_periods: list[Row]
    thresholds: list[Row]
    subsoil: Row
    layers: list[Row]
    parameters: list[Row]
    catalogue: dict[str, str]
    place: Row
    surfaces: list[Row]
    summary: Row
    action: Row
    storeys: list[Row]
    curves: dict[str, str]
    columns: list[dict[str, str | None]]
