"""The tables of a section's result."""

from ...engine import Quantity, Row
from ...i18n import Message, _, fixed, listed
from ...ntc.slope_checks import SEISMIC_MARGIN, STATIC_MARGIN
from ...writing.document import Table
from ...writing.figures import filled, table_of
from .options import METHODS, STRENGTHS
from .section import SectionResult

_CASES = {
    "static": Message("static"),
    "critical": Message("critical"),
    "seismic": Message("seismic"),
    "design": Message("static, A2+M2"),
    "deep": Message("deep"),
    "small-slide": Message("set apart"),
}
_NOT_IN_THE_SUM = ("slice", "base_level", "weight", "side_thrust", "side_shear")
_ARMS = {
    "vertical": "vertical_arm",
    "horizontal": "horizontal_arm",
    "normal": "normal_arm",
    "shear": "shear_arm",
}


def verdict_tables(result: SectionResult, digits: int | None = None) -> list[Table]:
    """The two checks of a cut, each against what the code asks."""
    seismic = [row for row in result.rows if row.get("meets_seismic") is not None and row["worse"]]
    checks = [
        (_("Static, with A2 and M2 (§6.8.2)"), row["fs_design"], STATIC_MARGIN, row["meets_static"])
        for row in result.rows[:1]
        if row.get("fs_design")
    ]
    checks += [
        (_("Seismic (§7.11.4)"), row["fs"], SEISMIC_MARGIN, row["meets_seismic"]) for row in seismic
    ]
    rows = [
        {"check": name, "fs": fs, "least": least, "outcome": _("met") if is_met else _("NOT met")}
        for name, fs, least, is_met in checks
    ]
    quantities = {
        "check": Quantity(_("Check")),
        "fs": Quantity("FS"),
        "least": Quantity(_("Required"), "", 1),
    }
    quantities["outcome"] = Quantity(_("Outcome"))
    is_limited = result.surfaces.section.is_limited
    caption = (
        _("Checks of NTC 2018, on a limited search") if is_limited else _("Checks of NTC 2018")
    )
    return [table_of(caption, rows, quantities, digits, quantities)] if rows else []


def _case_name(row: Row) -> str:
    return f"{_CASES[row['case']]} {row['limit_state'] or ''}".strip()


def _surface_table(
    caption: str, result: SectionResult, surfaces: list[Row], keys: list[str], digits: int | None
) -> Table:
    rows = [
        row
        | {
            "limit_state": None,
            "method": str(METHODS[row["method"]]),
            "shape": _("circle") if row["circle"] else _("polyline"),
            "start": row["points"][0][0],
            "end": row["points"][-1][0],
            "strength": row["strength"] and str(STRENGTHS[row["strength"]]),
        }
        for row in surfaces
    ]
    quantities = result.calculation.quantities | {
        "case": Quantity(_("Case")),
        "rank": Quantity("n", "", 0),
        "cohesion": Quantity("c'", "kPa", 1),
        "phi": Quantity("φ'", "°", 1),
        "su": Quantity("c_u", "kPa", 1),
        "method": Quantity(_("Method")),
        "shape": Quantity(_("Shape")),
        "start": Quantity(_("From"), "m", 1),
        "end": Quantity(_("To"), "m", 1),
        "depth": Quantity(_("Depth"), "m", 1),
        "strength": Quantity(_("Strength")),
    }
    keys = [*keys, "fs", "shape", "start", "end", "depth", *filled(rows, ["strength"])]
    keys += ["method"] * any(row["method"] != result.inputs["method"] for row in surfaces)
    return table_of(caption, rows, keys, digits, quantities)


def surface_table(result: SectionResult, digits: int | None = None) -> Table:
    rows = [row | {"case": _case_name(row)} for row in result.described]
    return _surface_table(_("Critical surfaces"), result, rows, ["case", "kh", "kv"], digits)


def least_safe_tables(result: SectionResult, digits: int | None = None) -> list[Table]:
    caption = _(
        "The least safe distinct surfaces, with k_h = {kh} and k_v = {kv}",
        kh=fixed(result.governing.kh, 4),
        kv=fixed(result.governing.kv, 4),
    )
    rows = [row | {"rank": number} for number, row in enumerate(result.least_safe, 1)]
    return [_surface_table(caption, result, rows, ["rank"], digits)] if len(rows) > 1 else []


def back_analysis_tables(result: SectionResult, digits: int | None = None) -> list[Table]:
    if not (found := result.back_analysis):
        return []
    caption = _(
        "Back-analysis: the strengths of layer {layer} that give FS = 1",
        layer=listed(str(at + 1) for at in found.layers),
    )
    keys = filled(found.rows, ["cohesion", "phi", "su"])
    return [_surface_table(caption, result, found.rows, keys, digits)]


def strength_tables(result: SectionResult, digits: int | None = None) -> list[Table]:
    rows = [
        row
        | {"case": "k_c" if row["case"] == "critical" else f"FS {_case_name(row)}"}
        | {"limit_state": None}
        for row in result.strengths
    ]
    quantities = result.calculation.quantities | {
        "case": Quantity(_("Case")),
        **{key: Quantity(str(word).capitalize()) for key, word in STRENGTHS.items()},
    }
    keys = ["case", "kh", "kv", *STRENGTHS]
    return [table_of(_("Drained and undrained"), rows, keys, digits, quantities)] if rows else []


def governing_surface(result: SectionResult) -> Row:
    case = result.governing
    return next(
        row
        for row in result.described
        if (row["case"], row["kh"], row["kv"]) == ("seismic", case.kh, case.kv)
    )


def surface_text(result: SectionResult) -> str:
    """As the section file takes it, with digits enough to give the same figure."""
    surface = governing_surface(result)
    if surface["circle"]:
        return f"circle = {[round(value, 6) for value in surface['circle']]}"
    points = listed(f"[{round(x, 5)},{round(y, 5)}]" for x, y in surface["points"])
    return f"points = [{points}]"


def slice_sum(result: SectionResult) -> str:
    strength, shear = (sum(row[key] for row in result.slices) for key in ("strength", "shear"))
    surface = governing_surface(result)
    text = _(
        "From the toe up: V and H are the loads on a slice, N and S the forces on its base, and "
        "R = c·l + (N − u·l)·tan φ. ΣR / ΣS = {strength} / {shear} = {ratio}.",
        strength=fixed(strength, 2),
        shear=fixed(shear, 2),
        ratio=fixed(strength / shear, 3),
    )
    if surface["lambda"] is not None:
        return f"{text} λ = {fixed(surface['lambda'], 4)}."
    if surface["method"] != "janbu-corrected":
        return text
    factor = fixed(surface["fs"] * shear / strength, 4)
    return text + " " + _("Janbu's correction is {factor}.", factor=factor)


def slice_table(result: SectionResult, digits: int | None = None, is_brief: bool = False) -> Table:
    """A brief one fits a page, and still holds every term of the sum."""
    left_out = (*_ARMS.values(), *_NOT_IN_THE_SUM * is_brief)
    keys = [key for key in result.slices[0] if key not in left_out]
    caption = _(
        "Slices, with k_h = {kh} and k_v = {kv}",
        kh=fixed(result.governing.kh, 4),
        kv=fixed(result.governing.kv, 4),
    )
    return table_of(caption, result.slices, keys, digits, result.calculation.quantities)


def moment_sum(result: SectionResult) -> str:
    vertical, horizontal, normal, shear = (
        sum(row[force] * row[arm] for row in result.slices) for force, arm in _ARMS.items()
    )
    text = _(
        "About the point ({x}; {y}), Σ(V·a_V + H·a_H) = {driving} kNm/m drives the slide, and "
        "Σ(N·a_N + S·a_S) = {resisting} kNm/m resists it.",
        x=fixed(result.pole[0], 3),
        y=fixed(result.pole[1], 3),
        driving=fixed(vertical + horizontal, 1),
        resisting=fixed(normal + shear, 1),
    )
    if governing_surface(result)["method"].startswith("janbu"):
        return text + " " + _("Janbu's method balances the forces, and not these moments.")
    return text


def arm_table(result: SectionResult, digits: int | None = None) -> Table:
    keys = ["slice", *(key for pair in _ARMS.items() for key in pair)]
    return table_of(_("Lever arms"), result.slices, keys, digits, result.calculation.quantities)
