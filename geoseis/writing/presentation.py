"""A result as blocks. The commands print them all; the report picks from the same pieces."""

from collections.abc import Iterator
from typing import Any

from ..engine.details import Row
from ..engine.quantities import ACTION_KEYS, Quantity
from ..engine.result import Result
from ..i18n import Message, _, fixed
from . import slopes
from .document import Answer, Block, Facts, Heading, Items, Paragraph, Table, UserText
from .figures import (
    WORDS,
    column_blocks,
    degrees_text,
    figure_text,
    filled,
    input_facts,
    note_blocks,
    step_blocks,
    table_of,
)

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
_THRUST_KEYS = ("thrust_static", "thrust", "increment", "static_height", "increment_height")
_ALWAYS_SHOWN = ("kh", "kv", "coefficient", "axial_force", "kae", "fs", "category")


def result_blocks(result: Result, digits: int | None, explain: bool) -> list[Block]:
    steps = explanation_blocks(result, digits) if explain else []
    return finding_blocks(result, digits) + steps + note_blocks(result.notes)


def finding_blocks(result: Result, digits: int | None) -> list[Block]:
    """The answer first; then what it rests on."""
    title = f"{result.calculation.title} – NTC {result.inputs.get('code', '')}"
    blocks: list[Block] = [Heading(title.removesuffix(" – NTC ")), *answer_blocks(result, digits)]
    blocks += [*own_blocks(result, digits), *profile_blocks(result, digits), *input_blocks(result)]
    if result.command == "site" and "nodes" in result.details:
        blocks.append(node_table(result))
    if "return_periods" in result.details:
        blocks.append(return_period_table(result, digits))
    if thresholds := threshold_texts(result):
        blocks.append(Items(_("Thresholds"), thresholds))
    return blocks


def explanation_blocks(result: Result, digits: int | None) -> list[Block]:
    steps = step_blocks(result.steps(), result.calculation.quantities)
    slices = slopes.slice_blocks(result, digits) if result.command == "section" else []
    return [Heading(_("Steps"), 2), *steps, *slices] if steps else []


def own_blocks(result: Result, digits: int | None, with_action: bool = True) -> list[Block]:
    """A calculation's own tables, and that of the seismic action."""
    rows = [result.details["action"]] if "action" in result.details else result.rows
    action = list(action_tables(rows, digits)) if with_action and rows else []
    match result.command:
        case "soil":
            return []
        case "site":
            return [*action, *work_tables(result, digits)]
        case "spectrum":
            return [*spectrum_parameter_tables(result, digits), ordinate_table(result, digits)]
        case "history":
            return [event_table(result, rows, digits)] if rows else []
        case "section":
            return [*slopes.section_blocks(result, digits), *action]
        case "newmark":
            return [slopes.displacement_table(result, digits), *action]
    return [*work_tables(result, digits), *storey_tables(result, digits), *action]


def governing_row(result: Result) -> Row:
    """That of SLV, else the last that has an answer; of the two signs of k_v, the worse."""
    if "summary" in result.details:
        return result.details["summary"]
    key = result.calculation.answer[0]
    rows = [row for row in result.rows if row.get(key) is not None] or result.rows
    rows = [row for row in rows if row.get("worse")] or rows
    return next((row for row in rows if row.get("limit_state") == "SLV"), rows[-1])


def answer_blocks(result: Result, digits: int | None = None) -> list[Answer]:
    calculation = result.calculation
    if not calculation.answer:
        return []
    row, figures = governing_row(result), []
    for key in filled([row], calculation.answer):
        quantity = calculation.quantities[key]
        sign = "±" if key == "kv" and "worse" not in row else ""
        figures.append((str(quantity.symbol), sign + figure_text(row[key], quantity, digits)))
    return [Answer(row.get("limit_state") or "", figures)] if figures else []


def input_blocks(result: Result) -> list[Block]:
    """The values as they were read, so that a slip of the shell shows; then the defaults."""
    options, defaults = result.calculation.options, result.defaults
    shown_elsewhere = ("layer", "record", "storey", "period", "comune", "coord")
    inputs = {key: value for key, value in result.inputs.items() if key not in shown_elsewhere}
    given = {key: value for key, value in inputs.items() if key not in defaults}
    facts = location_facts(result) + input_facts(given, (), options)
    blocks: list[Block] = [Facts(facts)] if facts else []
    assumed = [
        # The symbol alone, where the label ends in one.
        f"{label.rpartition(', ')[2]} {text}"
        for key in defaults
        if key not in ("code", "limit_state") or (key == "limit_state" and len(inputs[key]) == 1)
        for label, text in input_facts({key: inputs[key]}, (), options)
    ]
    if assumed:
        blocks.append(Paragraph(_("Defaults: {values}.", values="; ".join(assumed))))
    return blocks + column_blocks(result.details.get("columns", ()))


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


def return_period_table(result: Result, digits: int | None = None) -> Table:
    keys = ("tr", "ag", "f0", "tc_star")
    return table_of(_("Hazard by return period"), result.details["return_periods"], keys, digits)


def action_tables(rows: list[Row], digits: int | None = None) -> Iterator[Table]:
    if "amax" in rows[0]:
        distinct = list({row["limit_state"]: row for row in rows}.values())
        yield table_of(_("Seismic action"), distinct, ACTION_KEYS, digits)


def work_tables(result: Result, digits: int | None = None) -> Iterator[Table]:
    rows, own = result.rows, result.calculation.keys
    keys = [key for key in own if key in _ALWAYS_SHOWN or filled(rows, [key])]
    anchors = filled(rows, ["limit_state"])
    if "worse" in keys:
        anchors.append("kv")
    thrusts = [key for key in keys if key in (*_THRUST_KEYS, "wood_increment")]
    captions = {"site": _("Ground motion"), "tie-beam": _("Axial force")}
    captions["building"] = _("Behaviour factor and base shear")
    for caption, part in (
        (captions.get(result.command, _("Coefficients")), [k for k in keys if k not in thrusts]),
        (_("Thrusts, and their heights above the base"), thrusts),
    ):
        if part:
            shown = dict.fromkeys(anchors + part)
            yield table_of(
                caption, rows, shown, digits, result.calculation.quantities, len(anchors)
            )


def event_table(result: Result, rows: list[Row], digits: int | None = None) -> Table:
    keys = [
        key for key in ("date", "area", "distance", "mw", "io", "intensity") if key in result.keys
    ]
    rows = [row | {"area": row["area"] and UserText(row["area"])} for row in rows]
    caption = _("Earthquakes (CPTI15, INGV)")
    if place := result.details.get("place"):
        caption = UserText(_("Intensities at {name} (DBMI15, INGV)", name=place["name"]))
    return table_of(caption, rows, keys, digits, result.calculation.quantities)


def storey_tables(result: Result, digits: int | None = None) -> Iterator[Table]:
    """The storeys from the top down, with a force for each limit state."""
    quantities = result.calculation.quantities
    rows: dict[float, Row] = {}
    for storey in reversed(result.details.get("storeys", ())):
        key = f"force {storey['limit_state'] or ''}"
        quantities[key] = quantities["force"]._replace(symbol=key.replace("force", "F_i").strip())
        rows.setdefault(storey["z"], {"z": storey["z"], "weight": storey["weight"]})[key] = storey[
            "force"
        ]
    if rows:
        keys = ["z", "weight", *(key for key in reversed(quantities) if key.startswith("force "))]
        yield table_of(_("Forces on the storeys"), list(rows.values()), keys, digits, quantities)


def profile_blocks(result: Result, digits: int | None = None) -> list[Block]:
    if "layers" not in result.details:
        return []
    layers, subsoil = result.details["layers"], result.details["subsoil"]
    summary = subsoil | (result.rows[0] if result.command == "soil" else {})
    hidden = ("reason", "vs_eq") if "vs30" in summary else ("reason",)
    keys = [key for key in filled([summary], summary) if key not in hidden]
    return [
        table_of(_("Layers below the reference plane"), layers, filled(layers, layers[0]), digits),
        table_of(_("Subsoil category"), [summary], dict.fromkeys(["category", *keys]), digits),
        Paragraph(f"{subsoil['reason']} (§3.2.2)"),
    ]


def spectrum_parameter_table(result: Result, digits: int | None = None) -> Table:
    from ..works.buildings.spectrum import PARAMETER_KEYS

    rows = result.details["parameters"]
    hidden = ("dg", "vg") if result.inputs["component"] != "displacement" else ("fv", "plateau")
    keys = [key for key in filled(rows, ("limit_state", *PARAMETER_KEYS)) if key not in hidden]
    return table_of(
        _("Parameters: {spectrum}", spectrum=spectrum_name(result)),
        rows,
        keys,
        digits,
        result.calculation.quantities,
    )


def spectrum_parameter_tables(result: Result, digits: int | None) -> Iterator[Table]:
    rows = result.details["parameters"]
    yield from action_tables(rows, digits)
    yield spectrum_parameter_table(result, digits)
    if result.inputs["component"] == "horizontal":
        yield table_of(_("Ground motion"), rows, ("limit_state", "dg", "vg"), digits)


def is_design(result: Result) -> bool:
    return any(row["q"] is not None for row in result.details["parameters"])


def spectrum_name(result: Result) -> str:
    component = result.inputs["component"]
    if component == "displacement":
        return _("elastic displacement spectrum")
    if is_design(result):
        return _("{component} design spectrum", component=WORDS[component])
    return _("{component} elastic spectrum", component=WORDS[component])


def ordinate_quantity(result: Result) -> Quantity:
    if result.inputs["component"] == "displacement":
        return Quantity("S_De", "m", 4)
    return Quantity("S_d" if is_design(result) else "S_e", "g")


def ordinate_table(result: Result, digits: int | None) -> Table:
    """The limit states side by side, each with its own periods."""
    by_state: dict[Any, list[Row]] = {}
    for row in result.rows:
        by_state.setdefault(row["limit_state"] or "", []).append(row)
    ordinate, period = ordinate_quantity(result), result.calculation.symbols["period"]
    quantities: dict[str, Quantity] = {}
    rows: list[Row] = [{} for _row in max(by_state.values(), key=len)]
    for state, points in by_state.items():
        for key, quantity in (("period", period), ("value", ordinate)):
            quantities[state + key] = quantity._replace(symbol=f"{quantity.symbol} {state}".strip())
            for row, point in zip(rows, points, strict=False):
                row[state + key] = point[key]
    return table_of(_("Ordinates"), rows, quantities, digits, quantities, anchors=0)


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
