"""The sections on the site: what the code asks, what holds here, and then the figures."""

from ...engine import Quantity, Result
from ...i18n import Message, _, fixed, general
from ...ntc.tables import SOILS, TOPOGRAPHIES
from ...writing.chapter.data_tables import data_phrase, data_table
from ...writing.chapter.draft import AMAX, GAP, Draft, Formula
from ...writing.document import Heading, Items
from ...writing.figures import WORDS, degrees_text, figures_in_line, filled, input_text, table_of
from ...writing.view import governing_row
from ..subsoil.views import SUBSOILS, write_profile
from .tables import location_facts, threshold_texts

RETURN_PERIOD = Formula(
    rf"V_R = \max(V_N \cdot C_U; 35) {GAP} "
    r"T_R = \min\left(\max\left(-\frac{V_R}{\ln(1 - P_\text{VR})}; 30\right); 2475\right)",
    "§2.4, §3.2.1",
    Message(
        "where V_N is the nominal life, C_U the use coefficient, V_R the reference period, and "
        "P_VR the probability of exceedance within it. T_R is in whole years, within the range of "
        "the hazard tables."
    ),
    ("vr", "tr"),
)
PEAK_ACCELERATION = Formula(
    rf"{AMAX} = S_S \cdot S_T \cdot a_g",
    "§3.2.3.2.1",
    Message(
        "where S_S is the stratigraphic amplification, which follows from the subsoil category "
        "and from F0·ag within the code's limits, and S_T is the topographic one, which falls to "
        "1 at the foot of a relief."
    ),
    ("amax",),
)
_USE_CLASSES = {
    "I": Message("constructions where people are only occasionally present"),
    "II": Message("constructions with ordinary occupancy and no essential public function"),
    "III": Message("constructions with large occupancy, or whose failure has serious consequences"),
    "IV": Message("constructions with important public or strategic functions"),
}
_LIMIT_STATES = {
    "SLO": Message("Operation"),
    "SLD": Message("Damage"),
    "SLV": Message("Life safety"),
    "SLC": Message("Collapse prevention"),
}
_RELIEFS = {
    "T1": Message("level ground, or a slope or relief with a mean inclination of up to 15°"),
    "T2": Message("a slope with a mean inclination above 15°"),
    "T3": Message("a narrow ridge with a mean inclination of 15° to 30°"),
    "T4": Message("a narrow ridge with a mean inclination above 30°"),
}
_GROUND_NOTES = (
    *("velocity-inversion", "on-boundary", "near-boundary", "thin-cover", "bedrock-extended"),
    *("many-models", "column-assumed", "low-relief", "relief-assumed-high"),
)


def _state_rows(site: Result) -> list[dict[str, object]]:
    probabilities = site.ledger["pvr"].ravel().tolist()
    return [
        row | {"pvr": 100 * pvr, "meaning": str(_LIMIT_STATES[row["limit_state"]])}
        for row, pvr in zip(site.rows, probabilities, strict=True)
    ]


def hazard(draft: Draft, site: Result, map_reference: str) -> None:
    draft.add(Heading(_("Design life and base seismic hazard")))
    rows, inputs = site.rows, site.inputs
    if "return_period" in inputs:
        draft.say(
            _("The action is taken at a return period of {years} years.", years=rows[0]["tr"])
        )
    else:
        rows = _state_rows(site)
        use = _("Its use coefficient is C_U = {cu}.", cu=site.ledger["cu"].item())
        if name := inputs.get("use_class"):
            use = _(
                "It is in use class {name}, that of {meaning}, so C_U = {cu}.",
                name=name,
                meaning=_USE_CLASSES[name],
                cu=site.ledger["cu"].item(),
            )
        lead = _("The construction has a nominal life of {life} years.", life=inputs["life"])
        states = _(
            "The code has two serviceability limit states, at which it must stay in operation "
            "(SLO) or suffer only limited damage (SLD), and two ultimate ones, at which it must "
            "safeguard life (SLV) or avoid collapse (SLC). Each has its own return period"
        )
        draft.formula(f"{lead} {use} {states}", RETURN_PERIOD)
    draft.say(
        _(
            "The hazard on level rock is described by the peak acceleration ag, the greatest "
            "spectral amplification F0, and the period Tc* at which the constant-velocity branch "
            "of the spectrum begins."
        ),
        _source(site, map_reference),
        _("{table} gives the result.", table=draft.next_table()),
    )
    keys = filled(rows, ("limit_state", "meaning", "pvr", "tr", "ag", "f0", "tc_star"))
    quantities = site.calculation.quantities
    quantities |= {"meaning": Quantity(_("Meaning")), "pvr": Quantity("P_VR", "%", 0)}
    draft.add(
        table_of(_("Return periods and base hazard at the site"), rows, keys, None, quantities)
    )
    draft.remarks((note for note in site.notes if note.code not in _GROUND_NOTES), once=True)


def _source(site: Result, map_reference: str) -> str:
    if "nodes" in site.details:
        return _(
            "The code tabulates them on a national grid, in the ED50 datum, where the site is at "
            "{point}. They are interpolated between the nodes of its cell ({figure}) by the "
            "{method}, and logarithmically between return periods (Allegato A).",
            point=degrees_text(site.details["ed50"]),
            figure=map_reference,
            method=WORDS[site.inputs["interpolation"]],
        )
    if "island" in site.details:
        return _("The site is on an island with uniform hazard (Allegato B, Tabella 2).")
    return _("The values were supplied by the author, not read from the grid.")


def ground(draft: Draft, site: Result) -> None:
    draft.add(Heading(_("Subsoil and topographic category")))
    lead = _(
        "The ground under a site changes the motion that reaches it. The code classes the subsoil "
        "by the mean velocity of shear waves below the reference plane"
    )
    if "layers" in site.details:
        write_profile(draft, site, lead)
    else:
        soil = _soil_of(site)
        stated = _(
            "The author assigns the site to category {name}: {meaning}.",
            name=soil,
            meaning=SUBSOILS[soil],
        )
        draft.say(f"{lead} (§3.2.2).", stated)
    keys = ("inclination", "relief_height", "ridge", "relative_height")
    relief = data_table(_("Data of the relief"), site, keys)
    draft.say(_relief(site), relief and _("The data are {where}.", where=draft.in_next_tables(1)))
    draft.add(*relief)
    draft.remarks(site.notes, _GROUND_NOTES, once=True)


def _relief(site: Result) -> str:
    category = _topography_of(site)
    if category is None:
        return _("The effect of the topography is part of the site-response study.")
    text = _(
        "The topographic category is {name}: {meaning}.",
        name=category,
        meaning=_RELIEFS[category],
    )
    if "topo" in site.defaults:
        return text + " " + _("The project names none, so this is assumed.")
    return text


def amplification(draft: Draft, site: Result) -> None:
    draft.add(Heading(_("Peak acceleration at the site")))
    if "amax" in site.inputs:
        draft.say(_("The peak acceleration a_max comes from a site-response study."))
    else:
        lead = _(
            "Without a site-response study, the two categories give the peak acceleration at the "
            "surface"
        )
        draft.formula(lead, PEAK_ACCELERATION)
    row = governing_row(site)
    thresholds = threshold_texts(site)
    draft.say(
        _(
            "{table} gives it for each limit state; at {state} it is {amax} g.",
            table=draft.next_table(),
            state=row["limit_state"] or f"T_R = {row['tr']}",
            amax=fixed(row["amax"], 3),
        ),
        row["dg"] and _("d_g and v_g are the peak displacement and velocity of the ground."),
    )
    keys = filled(
        site.rows, ("limit_state", "ag", "ss", "cc", "st", "amax", "amax_ms2", "dg", "vg")
    )
    draft.add(table_of(_("Amplification and ground motion"), site.rows, keys))
    if thresholds:
        draft.add(Items(_("Against the code's thresholds:"), thresholds))


def summary_facts(site: Result) -> list[tuple[str, str]]:
    inputs, row = site.inputs, governing_row(site)
    facts = [fact for fact in location_facts(site, False) if fact[0] not in ("WGS84", "ED50")]
    if "island" in inputs:
        facts.append((_("Island"), site.details["island"]))
    if "wgs84" in site.details:
        facts.append((_("Coordinates") + " WGS84", degrees_text(site.details["wgs84"])))
    if "x" in inputs:
        system = input_text(site.calculation.options["crs"], inputs["crs"])
        facts.append(
            (
                f"{_('Coordinates')} {system}",
                f"E = {general(inputs['x'])} m; N = {general(inputs['y'])} m",
            )
        )
    if "life" in inputs:
        use = f"C_U = {general(site.ledger['cu'].item())}"
        life = _(
            "V_N = {life} years; {use}; V_R = {period} years",
            life=inputs["life"],
            use=_("use class {name}", name=inputs["use_class"]) if "use_class" in inputs else use,
            period=site.ledger["vr"].item(),
        )
        facts.append((_("Design life"), life))
    facts.append((_("Subsoil category"), _soil_of(site)))
    if topography := _topography_of(site):
        facts.append((_("Topographic category"), topography))
    label = _("Action at {state}", state=row["limit_state"] or f"T_R = {row['tr']}")
    keys = filled([row], ("tr", "ag", "f0", "tc_star", "amax"))
    facts.append((label, figures_in_line(row, keys, site.calculation.quantities)))
    silent = set(site.defaults) - {"code", "crs", "interpolation", "limit_state"}
    if assumed := data_phrase(site, silent):
        facts.append((_("Assumed, where the project is silent"), assumed))
    return facts


def own_profile(draft: Draft, work: Result, site: Result, name: str) -> None:
    if work.details.get("layers") not in (None, site.details.get("layers")):
        write_profile(draft, work, name=name)


def _soil_of(result: Result) -> str:
    return SOILS[int(result.ledger["soil"].item())]


def _topography_of(result: Result) -> str | None:
    """None where a site-response study stands in for it."""
    category = result.ledger.figures.get("topo")
    return None if category is None else TOPOGRAPHIES[int(category.item())]
