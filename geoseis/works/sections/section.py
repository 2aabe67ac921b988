"""The stability of a slope's section: factors of safety, k_c, and the verdict."""

from typing import TYPE_CHECKING, Any

import numpy as np

from ...engine import (
    EMPTY,
    SITE_OPTIONS,
    Calculation,
    Ledger,
    Quantity,
    Request,
    Result,
    Row,
    Sample,
    Spot,
    progress,
)
from ...errors import InputError
from ...i18n import Message, listed
from ...ntc import slope_checks
from ...ntc.base import Floats, exceeds, falls_short
from ..pseudostatic.both_signs import KH, KV, SIGNED_KEYS, mark_worse, signed_coefficients
from ..pseudostatic.coefficients import BETA, CUT
from ..site.action import BY_HAND, columns_of, require_answer
from ..slopes import stability
from .options import BACK_ANALYSIS, METHODS, SECTION_OPTIONS
from .sample import section_text, section_text_from

if TYPE_CHECKING:
    from ...mechanics.slope.analysis import Critical
    from ...mechanics.slope.slices import Case
    from .back_analysis import Strengths
    from .surfaces import Surfaces

_OF_A_SITE = tuple(key for key in SITE_OPTIONS if key != "code")
_VERDICT_KEYS = {
    "fs_design": Quantity("FS A2+M2"),
    "meets_static": Quantity(Message("Static check")),
    "meets_seismic": Quantity(Message("Seismic check")),
}


class SectionResult(Result):
    """`governing` is the worse sign of k_v, whose surface is drawn and cut into `slices`."""

    surfaces: "Surfaces"
    governing: "Case"
    slices: list[Row]
    pole: list[float]  # of the slices' lever arms
    described: list[Row]  # each surface that is reported
    least_safe: list[Row]  # of the governing case; none for a given surface
    back_analysis: "Strengths | None"
    strengths: list[Row]  # each case's figure, drained and undrained, if a layer has both

    @property
    def critical(self) -> "Critical":
        return self.surfaces.found[self.governing]

    def to_dict(self, *, explain: bool = False) -> dict[str, Any]:
        return super().to_dict(explain=explain) | (
            {"slices": self.slices, "pole": self.pole} if explain else {}
        )


def section(request: Request) -> SectionResult:
    from ...mechanics.slope.analysis import CRITICAL, STATIC
    from ...mechanics.slope.slices import Case
    from . import listing
    from .slice_forces import slice_rows
    from .surfaces import Surfaces

    if request.sites > 1:
        raise InputError(Message("A section is for one site. Give single values, not arrays."))
    is_cut = request.is_set("cut")
    if request.has("back_analysis") and not any(map(request.has, (*SIGNED_KEYS, *_OF_A_SITE))):
        request.value("kh", 0)
    ledger = signed_coefficients(request, "cut" if is_cut else "slope", ("SLV",))
    spots = [Spot(row, 0) for row in range(len(ledger.states))]
    shakes = [(spot(ledger["kh"]), spot(ledger["kv"])) for spot in spots]
    cases = [Case(kh, kv, is_seismic=bool(kh or kv)) for kh, kv in shakes]
    if all(np.isnan(case.kh) for case in cases):
        ledger.figures["fs"] = EMPTY
        require_answer(ledger, "fs")
    has_verdict = is_cut and request.text("code") == "2018"
    design = Case(
        drained_factor=slope_checks.DRAINED_FACTOR,
        undrained_factor=slope_checks.UNDRAINED_FACTOR,
        load_factors=slope_checks.LOAD_FACTORS,
    )
    required = {case: 0.0 for case in cases if not np.isnan(case.kh)}
    if has_verdict:
        checked = (
            c for c, state in zip(cases, ledger.states, strict=True) if state in ("SLV", None)
        )
        required |= {case: slope_checks.SEISMIC_MARGIN for case in checked if case in required}
        required[design] = slope_checks.STATIC_MARGIN
    rows = [row for row, case in enumerate(cases) if case in required]
    rows = [row for row in rows if ledger.states[row] == "SLV"] or rows
    surfaces = Surfaces(ledger)
    back_analysis = _found(ledger, surfaces, required, ranked=[cases[row] for row in rows])

    def by_method(row_cases: list["Case"]) -> Message:
        outcomes = (surfaces.found[case].outcome for case in row_cases if case in surfaces.found)
        used = dict.fromkeys(outcome.method for outcome in outcomes if outcome)
        names = listed(METHODS[method] for method in used or [surfaces.method])
        return Message("By {method}, on the critical surface.", method=names)

    def enter(key: str, row_cases: list["Case"]) -> Floats:
        outcomes = [None if np.isnan(c.kh) else surfaces.found[c].outcome for c in row_cases]
        values = np.array([[outcome.value if outcome else np.nan] for outcome in outcomes])
        return ledger.derive(key, values if key == "fs" else values[0], remark=by_method(row_cases))

    enter("fs_static", [STATIC])
    kc = np.array([surfaces.critical_coefficient()])
    kc = ledger.derive("kc", kc, remark=by_method([CRITICAL]))
    if "amax" in ledger.figures:
        ledger.derive("kc_over_amax", kc / ledger["amax"], "{kc} / {amax}")
    fs = enter("fs", cases)
    if np.isnan(fs).all():
        raise _without_solution(request, surfaces.is_given)
    mark_worse(ledger, -np.nan_to_num(fs, nan=np.inf))
    ledger.note("fs-below-1", Message("FS is below 1."), where=falls_short(fs, 1))
    named: listing.Named = [("static", None, STATIC)]
    named += [("critical", None, CRITICAL)] * bool(kc[0] >= 0)
    named += [("seismic", state, case) for state, case in zip(ledger.states, cases, strict=True)]
    if has_verdict:
        named.append(("design", None, design))
        _add_verdict(ledger, enter("fs_design", [design]), fs)
    else:
        _note_no_verdict(ledger, is_cut)
    _note_saturation(ledger, surfaces)
    row = min(
        range(len(cases)),
        key=lambda at: (np.isnan(fs[at, 0]), ledger.states[at] != "SLV", fs[at, 0]),
    )
    beside = {cases[row]: ledger.states[row]} | {STATIC: None}
    keys = [*stability.CALCULATION.keys, *[*_VERDICT_KEYS] * is_cut]
    result = SectionResult(ledger, columns_of(ledger, keys))
    result.described = listing.reported(surfaces, named, beside)
    ledger.publish(surfaces=result.described)
    result.strengths = listing.by_strength(surfaces, named)
    if result.strengths:
        ledger.publish(strengths=result.strengths)
    result.surfaces, result.governing = surfaces, cases[row]
    assert result.critical.outcome is not None
    result.least_safe = listing.least_safe(surfaces, cases[row])
    ledger.publish(least_safe=result.least_safe)
    result.back_analysis = back_analysis
    if back_analysis:
        ledger.publish(back_analysis=back_analysis.rows)
    result.slices, result.pole = slice_rows(result.critical.outcome, cases[row])
    return result


def _found(
    ledger: Ledger, surfaces: "Surfaces", required: dict["Case", float], ranked: list["Case"]
) -> "Strengths | None":
    """Finds the critical surfaces; and any back-analysis, whose layer is checked first."""
    if (name := ledger.request.optional_text("back_analysis")) is None:
        surfaces.find(required, ranked)
        return None
    from .back_analysis import back_analysed, layers_named

    layers = layers_named(surfaces.section, name)
    with progress.part(0, 0.25):
        surfaces.find(required, ranked)
    with progress.part(0.25, 1):
        return back_analysed(ledger, surfaces, layers)


def _without_solution(request: Request, is_given: bool) -> InputError:
    if is_given:
        return InputError(
            Message(
                "[surface] has no true solution: nothing drives it, or it rises too steeply at "
                "its toe (m_α below 0.2). Flatten the toe, or leave the surface to the search."
            )
        )
    if request.has("toe") or request.has("head"):
        return InputError(
            Message(
                "No slip surface within the limits has a solution. --toe is a slide's lower end, "
                "and --head its upper: check them, or widen them."
            )
        )
    return InputError(
        Message(
            "No slip surface of {file} has a solution. Check that something drives a slide, and "
            "--min-depth.",
            file=request.text("section"),
        )
    )


def _add_verdict(ledger: Ledger, design: Floats, fs: Floats) -> None:
    static = None if np.isnan(design[0]) else not falls_short(design, slope_checks.STATIC_MARGIN)[0]
    ledger.figures["meets_static"] = np.array([static], dtype=object)
    applies = ledger.at_states("SLV", None) & ~np.isnan(fs)
    is_short = falls_short(fs, slope_checks.SEISMIC_MARGIN)
    ledger.figures["meets_seismic"] = np.where(applies, ~is_short, np.array(None))
    ledger.note(
        "cut-checks",
        Message(
            "NTC 2018 asks of cuts and embankments FS ≥ 1.1 at rest, with the factors A2 and M2 "
            "(§6.8.2), and FS ≥ 1.2 at SLV, with none (§7.11.4)."
        ),
    )
    if static is False:
        ledger.note("static-check-not-met", Message("The static check is not met."))
    ledger.note(
        "fs-below-margin", Message("The seismic check is not met."), where=applies & is_short
    )


def _note_no_verdict(ledger: Ledger, is_cut: bool) -> None:
    if is_cut:
        ledger.note(
            "verdict-not-given",
            Message("The factors of NTC 2008 are not in geoseis, so there is no verdict."),
        )
    else:
        ledger.note("designer-margin", Message("The designer sets the margin of safety."))


def _note_saturation(ledger: Ledger, surfaces: "Surfaces") -> None:
    soils = surfaces.section.layers
    is_wet = surfaces.section.water is not None or any(
        s.ru or s.undrained().is_undrained for s in soils
    )
    if is_wet and "amax" in ledger.figures:
        ledger.note(
            "post-seismic-analysis",
            Message(
                "In saturated soil with a_max above 0.15 g, Circolare C7.11.3.5 also asks for a "
                "static analysis after the earthquake, with reduced strength. It gives no "
                "formula, and none is made here."
            ),
            where=exceeds(ledger["amax"], slope_checks.POST_SEISMIC_AMAX),
        )


CALCULATION = Calculation(
    name="section",
    italian="sezione",
    rank=9,
    title=Message("Stability of a section"),
    example=f"pendio.toml {BY_HAND} --plot pendio.png",
    compute=section,
    own_options={
        **SECTION_OPTIONS,
        "cut": CUT,
        "beta": BETA,
        "kh": KH,
        "kv": KV,
        "back_analysis": BACK_ANALYSIS,
    },
    keys={**stability.CALCULATION.keys, **_VERDICT_KEYS},
    symbols={
        "slice": Quantity("n", "", 0),
        "x": Quantity("x", "m", 2),
        "base_level": Quantity("y", "m", 2),
        "base_length": Quantity("l", "m"),
        "base_angle": Quantity("α", "°", 2),
        "weight": Quantity("W", "kN/m", 2),
        "vertical": Quantity("V", "kN/m", 2),
        "horizontal": Quantity("H", "kN/m", 2),
        "pore_pressure": Quantity("u", "kPa", 2),
        "cohesion": Quantity("c", "kPa", 1),
        "phi": Quantity("φ", "°", 1),
        "side_thrust": Quantity("E", "kN/m", 2),
        "side_shear": Quantity("X", "kN/m", 2),
        "normal": Quantity("N", "kN/m", 2),
        "strength": Quantity("R", "kN/m", 2),
        "shear": Quantity("S", "kN/m", 2),
        "vertical_arm": Quantity("a_V", "m"),
        "horizontal_arm": Quantity("a_H", "m"),
        "normal_arm": Quantity("a_N", "m"),
        "shear_arm": Quantity("a_S", "m"),
    },
    answer=("fs", "fs_static", "kh", "kc"),
    alternatives=((SIGNED_KEYS, (*_OF_A_SITE, "beta")),),
    without_site=(*SIGNED_KEYS, "back_analysis"),
    needs=lambda _request: ["section"],
    argument="section",
    about=Message(
        "FILE is the section, or an SSAP model. --template writes one to start from, also from a "
        "DXF or a table."
    ),
    is_work=False,
    is_slow=True,
    plot="drawing.plot:section_plot",
    has_dxf=True,
    drop=(
        Message("Section"),
        Message("Drop or choose one, with its tables, to see its critical surface."),
    ),
    sample=Sample(
        "pendio.toml",
        section_text,
        Message("Write a section to start from: an example, or what FILE holds."),
        Message("A section to start from"),
        section_text_from,
    ),
)
