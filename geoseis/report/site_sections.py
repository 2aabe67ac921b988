"""The sections on the site: what the code asks, what holds here, and then the figures."""

from functools import partial

from ..engine.quantities import Quantity
from ..engine.result import Result
from ..i18n import _, fixed, general
from ..writing import presentation
from ..writing.chapter import formulas
from ..writing.chapter.data_tables import data_phrase, data_table
from ..writing.chapter.draft import Draft
from ..writing.document import Heading, Items, verbatim
from ..writing.figures import WORDS, degrees_text, filled, table_of
from ..writing.plots.history import history_plot
from ..writing.plots.profile import profile_plot
from ..writing.plots.spectrum import spectra_plot
from . import words

_GROUND_NOTES = (
    *("velocity-inversion", "on-boundary", "near-boundary", "thin-cover", "bedrock-extended"),
    *("many-models", "column-assumed", "low-relief", "relief-assumed-high"),
)
_MOST_EVENTS = 12


def _state_rows(site: Result) -> list[dict[str, object]]:
    probabilities = site.ledger["pvr"].ravel().tolist()
    return [
        row | {"pvr": 100 * pvr, "meaning": str(words.LIMIT_STATES[row["limit_state"]])}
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
                meaning=words.USE_CLASSES[name],
                cu=site.ledger["cu"].item(),
            )
        lead = _("The construction has a nominal life of {life} years.", life=inputs["life"])
        states = _(
            "The code has two serviceability limit states, at which it must stay in operation "
            "(SLO) or suffer only limited damage (SLD), and two ultimate ones, at which it must "
            "safeguard life (SLV) or avoid collapse (SLC). Each has its own return period"
        )
        draft.formula(f"{lead} {use} {states}", formulas.RETURN_PERIOD)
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
        profile(draft, site, lead)
    else:
        soil = words.soil_of(site)
        stated = _(
            "The author assigns the site to category {name}: {meaning}.",
            name=soil,
            meaning=words.SUBSOILS[soil],
        )
        draft.say(f"{lead} (§3.2.2).", stated)
    keys = ("inclination", "relief_height", "ridge", "relative_height")
    relief = data_table(_("Data of the relief"), site, keys)
    draft.say(_relief(site), relief and _("The data are {where}.", where=draft.in_next_tables(1)))
    draft.add(*relief)
    draft.remarks(site.notes, _GROUND_NOTES, once=True)


def profile(draft: Draft, result: Result, lead: str = "", name: str = "") -> None:
    layers, subsoil, soil = (
        result.details["layers"],
        result.details["subsoil"],
        words.soil_of(result),
    )
    formula = formulas.VELOCITY_2008 if "vs30" in subsoil else formulas.VELOCITY
    draft.formula(lead or _("The subsoil is classed by its mean velocity"), formula)
    if subsoil.get("nspt30") is not None:
        draft.formula(_("For coarse soils the mean blow count is"), formulas.BLOW_COUNT)
    if subsoil.get("cu30") is not None:
        draft.formula(_("For fine soils the mean strength is"), formulas.UNDRAINED_STRENGTH)
    quantities = result.calculation.quantities
    means = [
        f"{quantities[key].symbol} = {fixed(subsoil[key], 1)} {quantities[key].unit}".strip()
        for key in (("vs30", "nspt30", "cu30") if "vs30" in subsoil else ("vs_eq",))
        if subsoil[key] is not None
    ]
    has_plot = not name and any(layer["vs"] for layer in layers)
    where = draft.next_table() + (f", {draft.next_figure()}" if has_plot else "")
    draft.say(
        _("The profile ({where}) gives {means}.", where=where, means="; ".join(means))
        if means
        else _("The profile is in {where}.", where=where),
        subsoil["reason"],
        _("The category is therefore {name}: {meaning}.", name=soil, meaning=words.SUBSOILS[soil]),
    )
    keys = filled(layers, ("layer", "top", "base", "vs", "nspt", "undrained_strength", "counted"))
    caption = _("Layers below the reference plane")
    draft.add(table_of(f"{name}: {caption.lower()}" if name else caption, layers, keys))
    if has_plot:
        draft.figure(partial(profile_plot, result, 2.0), _("Shear-wave velocity profile"))


def _relief(site: Result) -> str:
    category = words.topography_of(site)
    if category is None:
        return _("The effect of the topography is part of the site-response study.")
    text = _(
        "The topographic category is {name}: {meaning}.",
        name=category,
        meaning=words.RELIEFS[category],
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
        draft.formula(lead, formulas.PEAK_ACCELERATION)
    row = presentation.governing_row(site)
    thresholds = presentation.threshold_texts(site)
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


def spectra(draft: Draft, results: list[Result]) -> None:
    draft.add(Heading(_("Response spectra")))
    draft.say(
        _("A response spectrum gives the peak response of an oscillator against its period T.")
    )
    components = {result.inputs["component"] for result in results}
    if components - {"vertical"}:
        draft.formula(_("The horizontal one has"), formulas.SPECTRUM)
    if "vertical" in components:
        draft.formula(_("The vertical one has"), formulas.VERTICAL_SPECTRUM)
    draft.say(
        "displacement" in components
        and _(
            "That of displacements follows from the horizontal one up to T_E, and then tends "
            "to d_g."
        ),
        any(map(presentation.is_design, results))
        and _("In a design spectrum η is 1/q, and no ordinate is below 0.2·ag (§3.2.3.5)."),
        _("{figure} draws the spectra.", figure=draft.next_figure()),
    )
    draft.figure(partial(spectra_plot, results), _("Response spectra at the site"))
    for result in results:
        name, has_ordinates = (
            presentation.spectrum_name(result),
            result.inputs.keys() & {"period", "step"},
        )
        keys = set(result.calculation.own_options) - {"component", "period", "step", "design"}
        is_plain = keys & result.inputs.keys() <= set(result.defaults)
        data = [] if is_plain else data_table(_("Data: {name}", name=name), result, keys)
        assumed = is_plain and data_phrase(result, keys)
        draft.say(
            _(
                "{table} has the parameters of the {name}.",
                table=draft.next_table(len(data)),
                name=name,
            ),
            has_ordinates
            and _("{table} has its ordinates.", table=draft.next_table(len(data) + 1)),
            data and _("The data are {where}.", where=draft.in_next_tables(1)),
            assumed and _("It assumes {data}.", data=assumed),
        )
        draft.add(*data, presentation.spectrum_parameter_table(result))
        if has_ordinates:
            draft.add(
                presentation.ordinate_table(result, None)._replace(
                    caption=_("Ordinates: {name}", name=name)
                )
            )
        draft.remarks(result.notes)


def history(draft: Draft, result: Result) -> None:
    rows, place = result.rows, result.details.get("place")
    if place:
        lead = _(
            "Earthquakes observed at {name}, in the macroseismic database DBMI15 (INGV): {count}.",
            name=verbatim(place["name"]),
            count=len(rows),
        )
    else:
        lead = _(
            "The parametric catalogue of Italian earthquakes, CPTI15 (INGV), gives the epicentres "
            "since the year 1000, not their effects at the site. Those within {radius} km, with "
            "a magnitude M_w of {least} or more, number {count}.",
            radius=general(result.inputs["radius"]),
            least=general(result.inputs["min_magnitude"]),
            count=len(rows),
        )
    if not rows:
        draft.say(lead)
        return
    strongest = sorted(rows, key=lambda row: -(row["mw"] or 0))
    listed_rows = rows if place else [row for row in rows if row in strongest[:_MOST_EVENTS]]
    draft.say(
        lead,
        strongest[0]["mw"]
        and _(
            "The strongest is that of {year} ({area}), of M_w {mw}, at {distance} km.",
            year=strongest[0]["date"][:4],
            area=verbatim(strongest[0]["area"]),
            mw=fixed(strongest[0]["mw"], 2),
            distance=fixed(strongest[0]["distance"] or 0, 0),
        ),
        _("{figure} shows where and when they occurred.", figure=draft.next_figure()),
        _("{table} lists them, with their epicentral intensity I_o.", table=draft.next_table())
        if len(listed_rows) == len(rows)
        else _(
            "{table} lists the {count} strongest, with their epicentral intensity I_o.",
            table=draft.next_table(),
            count=len(listed_rows),
        ),
    )
    caption = _("Earthquakes felt at the place") if place else _("Earthquakes near the site")
    draft.figure(partial(history_plot, result), caption)
    draft.add(presentation.event_table(result, listed_rows))
    draft.remarks(result.notes)
