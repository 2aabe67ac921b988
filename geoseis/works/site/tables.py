"""The tables and facts of a site."""

from ...engine import ACTION_KEYS, Result, Row
from ...i18n import Message, _, fixed
from ...writing.document import Table, UserText
from ...writing.figures import degrees_text, table_of

_THRESHOLDS = {
    ("liquefaction_check_waived", True): Message(
        "a_max at SLV is below 0.1 g: liquefaction need not be checked"
    ),
    ("liquefaction_check_waived", False): Message(
        "a_max at SLV is not below 0.1 g: this condition does not waive the liquefaction check"
    ),
    ("simplified_design", True): Message(
        "ag·S at SLV is at most 0.075 g: simplified design is allowed"
    ),
    ("simplified_design", False): Message(
        "ag·S at SLV is above 0.075 g: simplified design is not allowed"
    ),
    ("vertical_component", True): Message(
        "ag at SLV is at least 0.15 g: for structures, the vertical component can apply"
    ),
    ("vertical_component", False): Message(
        "ag at SLV is below 0.15 g: for structures, the vertical component does not apply"
    ),
}


def location_facts(result: Result, with_topography: bool = True) -> list[tuple[str, str]]:
    details = result.details
    facts: list[tuple[str, str]] = []
    if comune := details.get("comune"):
        name = f"{comune['name']} ({comune['province']}), ISTAT {comune['istat']}".removesuffix(
            ", ISTAT "
        )
        facts.append((_("Comune"), UserText(name)))
        if comune["legal_zone"]:
            facts.append((_("Legal seismic zone"), comune["legal_zone"]))
    if "wgs84" in details:
        facts.append(("WGS84", degrees_text(details["wgs84"])))
    if "ed50" in details:
        facts.append(("ED50", degrees_text(details["ed50"])))
    if "island" in details and "island" not in result.inputs:
        facts.append((_("Island"), details["island"]))
    if with_topography and "topo" in details:
        facts.append((_("Topographic category"), details["topo"]))
    return facts


def node_table(result: Result) -> Table:
    nodes = [{**node, "node_weight": node["weight"]} for node in result.details["nodes"]]
    keys = ("id", "lat", "lon", "distance", "node_weight")
    return table_of(_("Nodes of the site's cell (ED50)"), nodes, keys)


def threshold_texts(result: Result) -> list[str]:
    texts = []
    for row in result.details.get("thresholds", ()):
        text = _THRESHOLDS.get((row["code"], row["result"])) or Message(
            "ag at 475 years falls in the range of zone {zone}; the comune's legal zone is set by "
            "its region and may differ",
            zone=row["result"],
        )
        texts.append(f"{text} ({fixed(row['value'], 4)} g; {row['clause']}).")
    return texts


def action_tables(rows: list[Row], digits: int | None) -> list[Table]:
    distinct = list({row["limit_state"]: row for row in rows if "amax" in row}.values())
    return [table_of(_("Seismic action"), distinct, ACTION_KEYS, digits)] if distinct else []
