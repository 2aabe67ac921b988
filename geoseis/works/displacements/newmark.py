"""The permanent displacement of a slope as a rigid block, on records or by empirical relations."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from ...engine import (
    ACTION_KEYS,
    Calculation,
    Form,
    Ledger,
    Note,
    Option,
    Quantity,
    Request,
    Result,
    Row,
    progress,
)
from ...engine.result import columns_of_rows, plain_value
from ...engine.site_options import HAZARD_SOURCES, MAX_AMAX
from ...errors import InputError, located
from ...i18n import Message, listed
from ...mechanics import newmark as mechanics
from ...ntc.base import Floats
from ...tabular.values import Choice, Number
from ..sections.options import SECTION_OPTIONS
from ..site.action import seismic_action

if TYPE_CHECKING:
    from ...mechanics.slope.section import Section
    from ...tabular.meaning import FileNote
    from .records import Record, Recording

LEAST_RECORDS, MAX_RECORDS = 7, 200
_LARGE_SCALE = 10  # our own mark for a note; no figure of the code
_WEAK_PEAK = 0.01  # g
_COARSE_STEP = 0.025  # s; likewise
POLARITIES = {"normal": 1.0, "reversed": -1.0}
_RELATION = "10^({constant}{size})·(1 − {kc_over_amax})^{rest}·({kc_over_amax})^{ratio} / 100"


class Displacements(Result):
    """`histories` has each record as applied, in its worse polarity, and the block's path."""

    histories: list[tuple["Record", Floats]]
    summary: Row
    action: Row  # empty with no site
    section: "Section | None"

    @property
    def inputs(self) -> dict[str, Any]:
        """One step for all records is a number, as it was before each could have its own."""
        inputs = super().inputs
        return inputs | {"dt": inputs["dt"][0]} if len(inputs.get("dt", ())) == 1 else inputs


def newmark(request: Request) -> Displacements:
    if request.sites > 1:
        raise InputError(Message("A displacement is for one site. Give single values, not arrays."))
    ledger = _action(request)
    kc, section = _critical_coefficient(ledger)
    amax = ledger["amax"].item() if "amax" in ledger.figures else None
    histories: list[tuple[Record, Floats]] = []
    summary: Row = {"kc": kc, "amax": amax, "limit_state": ledger.states[0]}
    if amax is not None:
        ledger.derive("kc_over_amax", ledger["kc"] / amax, "{kc} / {amax}")
    if request.has("record"):
        rows = _on_records(ledger, amax, histories)
        worse = [path[-1] for _record, path in histories]
        summary |= {"mean": float(np.mean(worse)), "greatest": float(max(worse))}
    else:
        rows = _screening(ledger)
    keys = ACTION_KEYS if "tr" in ledger.figures else ()
    action = {key: plain_value(ledger.figures[key].item()) for key in keys}
    ledger.publish(summary=summary, **{"action": action} if action else {})
    ledger.note(
        "order-of-magnitude",
        Message(
            "The displacement is an order of magnitude, and the code fixes no threshold for it "
            "(Circolare C7.11.3.5)."
        ),
    )
    result = Displacements(
        ledger, columns_of_rows(rows, rows[0], ("record", "polarity", "relation"))
    )
    result.histories, result.summary = histories, summary
    result.action, result.section = action, section
    return result


def _action(request: Request) -> Ledger:
    if any(request.has(key) for source in HAZARD_SOURCES for key in source):
        ledger = seismic_action(request, ("SLV",))
        if len(ledger.states) > 1:
            raise InputError(
                Message("A displacement is for one limit state. Give one --limit-state.")
            )
        return ledger
    ledger = Ledger(request)
    if request.has("amax"):
        ledger.take("amax")
    return ledger


def _critical_coefficient(ledger: Ledger) -> tuple[float, "Section | None"]:
    if not ledger.request.has("section"):
        return float(ledger.take("kc").item()), None
    from ..sections.surfaces import Surfaces

    surfaces = Surfaces(ledger)
    surfaces.find({})
    kc = surfaces.critical_coefficient()
    if not kc > 0:
        raise InputError(
            Message(
                "{file} has no critical coefficient: it fails with no earthquake, and would never "
                "stop. See: geoseis section",
                file=ledger.request.text("section"),
            )
        )
    ledger.derive("kc", np.array([kc]), remark=Message("From the section."))
    return kc, surfaces.section


def _records(ledger: Ledger) -> list["Record"]:
    from .records import read_recordings, settled

    request, paths = ledger.request, ledger.request.value("record")
    unit, steps = (
        request.optional_text("units"),
        request.value("dt") if request.has("dt") else [None],
    )
    too_many = InputError(Message("Give each record once, and at most {limit}.", limit=MAX_RECORDS))
    if len(paths) > MAX_RECORDS or len(set(paths)) < len(paths):
        raise too_many
    if len(steps) not in (1, len(paths)):
        raise InputError(
            Message(
                "There are {steps} steps for {files} files. Give --dt once for all, or once for "
                "each file in turn.",
                steps=len(steps),
                files=len(paths),
            )
        )
    notes: list[FileNote] = []
    found: list[tuple[int, Recording]] = []
    for at, path in enumerate(paths):
        found += [(at, recording) for recording in read_recordings(path, notes)]
        if len(found) > MAX_RECORDS:
            raise too_many
    # In a mixed set, an option given once is for the files that lack it.
    some_lack_unit = any(len(recording.units) != 1 for _at, recording in found)
    some_lack_step = len(steps) == 1 and any(recording.step is None for _at, recording in found)
    records = []
    for at, recording in found:
        with located(recording.name):
            own_unit = some_lack_unit and len(recording.units) == 1
            step = None if some_lack_step and recording.step else steps[at % len(steps)]
            records.append(settled(recording, None if own_unit else unit, step))
    ledger.note_file(notes)
    unnamed = listed(one.name for _at, one in found if not one.says_horizontal)
    raw = listed(one.name for _at, one in found if one.is_unprocessed)
    coarse = listed(record.name for record in records if record.step > _COARSE_STEP)
    doubts = {
        "component-assumed": Message(
            "These name no component, and are taken as horizontal: {names}.", names=unnamed
        ),
        "records-unprocessed": Message(
            "These are not corrected, and an offset biases a displacement: {names}.", names=raw
        ),
        "coarse-step": Message(
            "These have a step above {limit} s, too long to hold a strong motion's peaks: {names}.",
            limit=_COARSE_STEP,
            names=coarse,
        ),
    }
    ledger.notes += [Note(code, text) for code, text in doubts.items() if text.values["names"]]
    return records


def _on_records(
    ledger: Ledger, amax: float | None, histories: list[tuple["Record", Floats]]
) -> list[Row]:
    request, kc = ledger.request, ledger["kc"].item()
    if (is_scaled := request.is_set("scale")) and amax is None:
        raise InputError(Message("--scale needs a_max. Give a site, or --amax."))
    records, rows = _records(ledger), []
    for done, record in enumerate(records):
        progress.report(done / len(records))
        peak = float(np.abs(record.acceleration).max())
        scale, runs = amax / peak if is_scaled and amax else 1.0, []
        for polarity, sign in POLARITIES.items():
            applied = record._replace(acceleration=sign * scale * record.acceleration)
            runs.append((applied, mechanics.sliding(applied.acceleration, record.step, kc)))
            figures = {
                "pga": peak,
                "scale": scale,
                "displacement": runs[-1][1][-1],
                "dt": record.step,
            }
            rows.append({"record": record.name, "polarity": polarity, **figures})
        histories.append(max(runs, key=lambda run: run[1][-1]))
    ledger.note(
        "records-are-the-users",
        Message(
            "The choice of the records is the user's: they must be real ones, and suit the site "
            "(§3.2.3.6)."
        ),
    )
    if len(records) < LEAST_RECORDS:
        ledger.note(
            "few-records",
            Message(
                "The Circolare asks for at least seven records, and there are {count}.",
                count=len(records),
            ),
        )
    if (largest := max(row["scale"] for row in rows)) > _LARGE_SCALE:
        ledger.note(
            "large-scale-factor",
            Message(
                "A record is scaled {factor} times: a weak motion, magnified, may not have the "
                "duration and frequencies of a strong one.",
                factor=round(largest),
            ),
        )
    if weak := {row["record"]: None for row in rows if row["pga"] * row["scale"] < _WEAK_PEAK}:
        ledger.note(
            "weak-record",
            Message(
                "These have a peak under {limit} g: {names}.", limit=_WEAK_PEAK, names=listed(weak)
            ),
            Message("Check their unit."),
        )
    if amax is not None and not is_scaled:
        ledger.note(
            "records-not-scaled",
            Message("The records are used as they are, not scaled to a_max."),
            Message("Give --scale."),
        )
    return rows


def _screening(ledger: Ledger) -> list[Row]:
    request, ratio = ledger.request, ledger["kc_over_amax"].item()
    magnitude = ledger.take("magnitude").item() if request.has("magnitude") else math.nan
    low, high = mechanics.MAGNITUDE_RANGE
    rows = []
    for name, relation in mechanics.RELATIONS.items():
        value = math.nan
        if not relation.magnitude or low <= magnitude <= high:
            value = mechanics.empirical(relation, ratio, magnitude if relation.magnitude else 0)
        formula = _RELATION.replace(
            "{size}", " + {factor}·{magnitude}" if relation.magnitude else ""
        )
        ledger.derive(
            "displacement",
            np.array([value]),
            formula if ratio < 1 and not math.isnan(value) else "",
            relation.title,
            constant=relation.constant,
            factor=relation.magnitude,
            rest=relation.rest,
            ratio=relation.ratio,
        )
        rows.append({"relation": name, "displacement": value, "sigma": relation.sigma})
    ledger.note(
        "empirical-screening",
        Message(
            "This is a screening by empirical relations, none calibrated on Italian records; σ is "
            "the scatter of log10 D. It does not give the β of Fig. 7.11.3."
        ),
        Message("For an analysis, give accelerograms."),
    )
    if not low <= magnitude <= high:
        ledger.note(
            "magnitude-needed",
            Message("Jibson's eq. 7 is left empty: it needs a magnitude from 5.3 to 7.6."),
            Message("Give --magnitude."),
        )
    return rows


_DISPLACEMENT = Quantity("D", "m", 4)
CALCULATION = Calculation(
    name="newmark",
    italian="spostamenti",
    rank=10,
    title=Message("Displacement of a rigid block"),
    example="--kc 0.1 --amax 0.4 --magnitude 6.5",
    compute=newmark,
    own_options={
        "record": Option(
            Form.FILE, Message("Accelerogram"), names=("accelerogramma",), repeatable=True
        ),
        "kc": Option(
            Number(0.0001, MAX_AMAX),
            Message("Critical coefficient, k_c"),
            Message("Or give --section."),
        ),
        **SECTION_OPTIONS,
        "scale": Option(Form.FLAG, Message("Records scaled to a_max"), names=("scala",)),
        "units": Option(
            Choice(("g", "m/s2", "cm/s2"), {"gal": "cm/s2"}),
            Message("Unit of plain records"),
            names=("unita",),
            shared=True,
            titles={"m/s2": "m/s²", "cm/s2": "cm/s²"},
        ),
        "dt": Option(
            Number(1e-5, 10, "s"),
            Message("Step of records with no times"),
            Message("Once for all, or once for each file."),
            names=("passo",),
            repeatable=True,
        ),
        "magnitude": Option(
            Number(3, 9.5), Message("Magnitude, M"), Message("With no records."), ("magnitudo",)
        ),
    },
    keys={
        "record": Quantity(Message("Record")),
        "polarity": Quantity(Message("Polarity")),
        "pga": Quantity("PGA", "g", 4),
        "scale": Quantity(Message("Scale")),
        "relation": Quantity(Message("Relation")),
        "displacement": _DISPLACEMENT,
        "sigma": Quantity("σ"),
        "dt": Quantity("Δt", "s", 4),
    },
    symbols={
        "kc": Quantity("k_c", "", 4),
        "kc_over_amax": Quantity("k_c/a_max"),
        "mean": _DISPLACEMENT._replace(symbol=Message("D mean")),
        "greatest": _DISPLACEMENT._replace(symbol=Message("D greatest")),
    },
    answer=("mean", "greatest", "kc", "amax"),
    alternatives=((("kc",), tuple(SECTION_OPTIONS)),),
    without_site=("amax", "record"),
    needs=lambda request: [] if request.has("section") else ["kc"],
    argument="record",
    about=Message(
        "Each FILE is an accelerogram: ITACA or ESM (also its zip), PEER, ESD, or plain columns. "
        "With none, three empirical relations give a screening."
    ),
    is_work=False,
    is_slow=True,
    plot="plot:newmark_plot",
)
