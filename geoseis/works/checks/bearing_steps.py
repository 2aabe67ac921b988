"""The working of a bearing capacity, step by step."""

from functools import partial

import numpy as np

from ...engine import Ledger, Quantity, Row, Spot
from ...i18n import Message
from ...mechanics import bearing
from ...mechanics.bearing import STRIP, Capacity, Ground, Loads
from ...ntc.base import Floats, Mask

SOURCE = "EN 1997-1 D"
SYMBOLS = {
    "base_width": Quantity("B", "m"),
    "base_length": Quantity("L", "m"),
    "vertical": Quantity("V", "kN", 1),
    "horizontal": Quantity("H", "kN", 1),
    "base_moment": Quantity("M", "kNm", 1),
    "eccentricity": Quantity("e", "m"),
    "effective_width": Quantity("B'", "m"),
    "effective_area": Quantity("A'", "m²"),
    "side_ratio": Quantity("r"),
    "exponent": Quantity("m"),
    "friction_angle": Quantity("φ'", "°"),
    "drained_cohesion": Quantity("c'", "kPa"),
    "undrained_cohesion": Quantity("c_u", "kPa"),
    "overburden": Quantity("σ_v", "kPa", 1),
    "effective_weight": Quantity("γ'", "kN/m³", 2),
    "soil_kh": Quantity("k_hk", "", 4),
    "uprightness": Quantity("x"),
    **{f"n{term[0]}": Quantity(f"N_{term[1]}", "", 2) for term in ("cc", "qq", "gγ")},
    **{f"{f}_{t[0]}": Quantity(f"{f}_{t[1]}") for f in "siz" for t in ("cc", "qq", "gγ")},
    "fall": Quantity("i_f", "°"),
    "fall_factor": Quantity("g"),
    "limit_pressure": Quantity("q_lim", "kPa", 1),
    "gamma_r": Quantity("γ_R", "", 2),
    "design_action": Quantity("E_d", "kN", 1),
    "design_resistance": Quantity("R_d", "kN", 1),
    "design_ratio": Quantity("R_d/E_d"),
    "sliding_angle": Quantity("δ_b", "°"),
}


class Steps:
    """Those of one situation. A seismic one belongs to its limit state even if no site enters."""

    def __init__(self, ledger: Ledger, is_static: bool) -> None:
        self._ledger, self._is_static = ledger, is_static
        self.known: dict[str, Floats | float] = {}

    def add(
        self,
        key: str,
        value: Floats,
        formula: str = "",
        clause: str = "",
        remark: Message | None = None,
    ) -> None:
        self.known[key] = value
        kept = self._ledger.figures.get(key)
        shaped = value if self._is_static else np.atleast_2d(value)
        self._ledger.derive(key, shaped, formula, clause, remark, None, None, **self.known)
        if kept is not None:
            self._ledger.figures[key] = kept

    def add_where(self, key: str, value: Floats, formula: str, holds: Mask, why: Message) -> None:
        """With its formula where that `holds`; elsewhere it is what it is, for that reason."""
        self.add(key, np.where(holds, value, np.nan), formula, SOURCE)
        self.add(key, np.where(holds, np.nan, value), "", SOURCE, why)
        self.known[key] = value


def add_capacity(
    steps: Steps,
    ground: Ground,
    base: tuple[Floats, Floats],
    loads: Loads,
    kh: Floats,
    found: Capacity,
) -> None:
    """Factors that are 1 for every job are left out."""
    (width, length), contact, add = base, found.contact, partial(steps.add, clause=SOURCE)
    steps.known |= {
        "base_width": width,
        "base_length": length,
        "vertical": loads.vertical,
        "horizontal": np.abs(loads.horizontal),
        "base_moment": np.abs(loads.moment),
        "friction_angle": np.degrees(ground.phi),
        "drained_cohesion" if ground.is_drained else "undrained_cohesion": ground.cohesion,
        "soil_kh": kh,
        "fall": np.degrees(ground.fall),
        "effective_width": contact.width,
        "effective_area": contact.area,
        "side_ratio": contact.ratio,
        "exponent": contact.exponent,
    }
    is_pad, is_inclined, is_shaken = length is not STRIP, loads.horizontal.any(), bool(kh.any())
    if loads.moment.any():
        eccentricity = np.where(loads.vertical > 0, contact.eccentricity, np.nan)
        add("eccentricity", eccentricity, "{base_moment} / {vertical}")
        outside = Message("The load falls outside the base.")
        formula = "{base_width} − 2·{eccentricity}"
        steps.add_where("effective_width", contact.width, formula, contact.width > 0, outside)
    if is_pad:
        sides = "({effective_width}; {base_length})"
        add("effective_area", contact.area, "{effective_width}·{base_length}")
        add("side_ratio", contact.ratio, f"min{sides} / max{sides}")
    stress = (
        Message("Effective, at the base.") if ground.is_drained else Message("Total, at the base.")
    )
    add("overburden", ground.overburden, remark=stress)
    terms = (_drained if ground.is_drained else _undrained)(
        steps, ground, found, is_pad, bool(is_inclined), is_shaken
    )
    formula = " + ".join(terms)
    if ground.fall.any():
        steps.add("fall_factor", found.fall, "(1 − tan {fall})²", "Vesic")
        formula = f"{{fall_factor}}·({formula})"
    lost = Message("The base fails outright.")
    steps.add_where("limit_pressure", found.pressure, formula, found.pressure > 0, lost)


def _drained(
    steps: Steps, ground: Ground, found: Capacity, is_pad: bool, is_inclined: bool, is_shaken: bool
) -> list[str]:
    add, has_cohesion = partial(steps.add, clause=SOURCE), ground.cohesion.any()
    c, q, g = found.cohesion, found.overburden, found.weight
    add("effective_weight", ground.unit_weight, remark=Message("Under the base."))
    add("nq", q.capacity, "exp(π·tan {friction_angle})·tan²(45° + {friction_angle} / 2)")
    add("ng", g.capacity, "2·({nq} − 1)·tan {friction_angle}")
    side = "min({effective_width}; {base_length})" if is_pad else "{effective_width}"
    terms = [
        "{drained_cohesion}·{nc}",
        "{overburden}·{nq}",
        f"½·{{effective_weight}}·{side}·{{ng}}",
    ]
    if has_cohesion:
        add("nc", c.capacity, "({nq} − 1) / tan {friction_angle}")
    if is_pad:
        add("s_q", q.shape, "1 + {side_ratio}·sin {friction_angle}")
        add("s_g", g.shape, "1 − 0.3·{side_ratio}")
        if has_cohesion:
            add("s_c", c.shape, "({s_q}·{nq} − 1) / ({nq} − 1)")
        terms = [f"{term}·{{s_{of}}}" for term, of in zip(terms, "cqg", strict=True)]
    if is_inclined:
        holding = "({vertical} + {effective_area}·{drained_cohesion} / tan {friction_angle})"
        formula = "1 − {horizontal} / " + (holding if has_cohesion else "{vertical}")
        upright, slides = np.maximum(found.uprightness, 0), Message("The base slides.")
        steps.add_where("uprightness", upright, formula, upright > 0, slides)
        if is_pad:
            along = "{effective_width} / {base_length}"
            add("exponent", found.contact.exponent, f"(2 + {along}) / (1 + {along})")
        add("i_q", q.inclination, "{uprightness}^{exponent}" if is_pad else "{uprightness}²")
        add("i_g", g.inclination, "{i_q}·{uprightness}")
        if has_cohesion:
            add("i_c", c.inclination, "{i_q} − (1 − {i_q}) / ({nq} − 1)")
        terms = [f"{term}·{{i_{of}}}" for term, of in zip(terms, "cqg", strict=True)]
    if is_shaken:
        formula = f"max(1 − {{soil_kh}} / tan {{friction_angle}}; 0)^{bearing.INERTIA_EXPONENT}"
        steps.add("z_q", q.inertia, formula, "Paolucci–Pecker")
        if has_cohesion:
            _add_shaken_cohesion(steps, found)
        terms = [f"{term}·{{z_{of}}}" for term, of in zip(terms, "cqq", strict=True)]
    return terms if has_cohesion else terms[1:]


def _undrained(
    steps: Steps, _ground: Ground, found: Capacity, is_pad: bool, is_inclined: bool, is_shaken: bool
) -> list[str]:
    term = "(π + 2)·{undrained_cohesion}"
    if is_pad:
        steps.add("s_c", found.cohesion.shape, "1 + 0.2·{side_ratio}", SOURCE)
        term += "·{s_c}"
    if is_inclined:
        formula = "½·(1 + √(1 − {horizontal} / ({effective_area}·{undrained_cohesion})))"
        slides = Message("The base slides.")
        steps.add_where(
            "i_c", found.cohesion.inclination, formula, found.uprightness > 1e-4, slides
        )
        term += "·{i_c}"
    if is_shaken:
        _add_shaken_cohesion(steps, found)
        term += "·{z_c}"
    return [term, "{overburden}"]


def _add_shaken_cohesion(steps: Steps, found: Capacity) -> None:
    formula = f"1 − {bearing.INERTIA_ON_COHESION}·{{soil_kh}}"
    steps.add("z_c", found.cohesion.inertia, formula, "Paolucci–Pecker")


def add_ratio(steps: Steps, action: Floats, resistance: Floats, ratio: Floats) -> None:
    steps.known |= {"design_action": action, "design_resistance": np.maximum(resistance, 0)}
    finite = np.where(np.isinf(ratio), np.nan, ratio)
    steps.add("design_ratio", finite, "{design_resistance} / {design_action}")


def listed_capacity(spot: Spot, ground: Ground, loads: Loads, found: Capacity) -> Row:
    """For programs, and for the drawing."""
    figures = {
        **loads._asdict(),
        "eccentricity": np.where(loads.vertical > 0, found.contact.eccentricity, np.nan),
        "effective_width": found.contact.width,
        "effective_area": found.contact.area,
        "overburden": ground.overburden,
        "q_lim": found.pressure,
        "ultimate": found.force,
    }
    for name, term in (("c", found.cohesion), ("q", found.overburden), ("gamma", found.weight)):
        factors = zip("nsiz", term[1:], strict=True)
        figures |= {f"{letter}{name}": value for letter, value in factors}
        figures[f"term_{name}"] = term.value
    return {key: None if np.isnan(spot(value)) else spot(value) for key, value in figures.items()}
