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
    """The site's, each where it applies; a subject's own follow. A list of rows is a table."""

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
    columns: list[dict[str, str | None]]
