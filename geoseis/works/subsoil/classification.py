"""The subsoil category of a layered profile, with the reason for it."""

import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from ...engine import EMPTY, Ledger, Row
from ...engine.ledger import WORKING_DIGITS
from ...engine.result import plain_value
from ...errors import InputError
from ...i18n import Message, general, listed
from ...ntc import subsoil
from ...ntc.base import Floats
from ...ntc.subsoil import AVERAGING_DEPTH
from .layers import Layer, parse_layers

CLAUSE = "§3.2.2"
_BOUNDARIES = (subsoil.VS_D, subsoil.VS_C, subsoil.VS_B, subsoil.VS_BEDROCK)
_NEAR_BOUNDARY = 5.0  # percent
_REASONS_2018 = {
    "A": Message("Bedrock lies within 3 m."),
    "B": Message("V_s,eq is above 360 m/s, up to 800 m/s."),
    "C": Message("V_s,eq is above 180 m/s, up to 360 m/s, and bedrock is deeper than 30 m."),
    "D": Message("V_s,eq is from 100 to 180 m/s, and bedrock is deeper than 30 m."),
    "E": Message("V_s,eq is from 100 to 360 m/s, and bedrock lies within 30 m."),
    None: Message("V_s,eq is outside 100 to 800 m/s, and no bedrock lies within 3 m."),
}
KEYS = {
    "2018": ("vs_eq", "h", "category", "bedrock_depth"),
    "2008": ("vs_eq", "h", "category", "bedrock_depth", "vs30", "nspt30", "cu30"),
}


class _Ground(NamedTuple):
    """The layers below the reference plane, with depths counted from it."""

    number: list[int]  # as the user listed them
    top: Floats
    base: Floats
    vs: Floats
    nspt: Floats
    cu: Floats

    def within(self, depth: float) -> Floats:
        """How much of each layer lies above a depth."""
        return np.maximum(np.minimum(self.base, depth) - self.top, 0)

    def mean(self, values: Floats, depth: float) -> float:
        """Over the layers that have the property; NaN if none does."""
        thickness = self.within(depth)
        counted = (thickness > 0) & ~np.isnan(values)
        return (
            subsoil.harmonic_mean(thickness[counted], values[counted])
            if counted.any()
            else math.nan
        )

    def lacking(self, values: Floats, depth: float) -> list[int]:
        return [
            self.number[at] for at in np.flatnonzero((self.within(depth) > 0) & np.isnan(values))
        ]


def category_from_profile(ledger: Ledger) -> str:
    category, reason = classify(ledger)
    if category is None:
        raise InputError(
            Message(
                "--profile fits no subsoil category. {reason} A site-response study is needed: "
                "give its result as --amax, with --soil.",
                reason=reason,
            )
        )
    return category


def classify(ledger: Ledger) -> tuple[str | None, Message]:
    request = ledger.request
    layers, rivals = (
        (parse_layers(request.value("layer")), []) if request.has("layer") else _read(ledger)
    )
    category, reason = _classify_layers(ledger, layers)
    if rivals:
        _note_spread(ledger, [layers, *rivals])
    return category, reason


def _read(ledger: Ledger) -> tuple[list[Layer], list[list[Layer]]]:
    from ...tabular.meaning import Told
    from .profile import read_profile

    request = ledger.request
    order = request.text("columns").replace(";", ",").split(",") if request.has("columns") else ()
    profile = read_profile(
        request.text("profile"),
        Told(request.optional_text("sheet"), order=order, offers=("--sheet",)),
    )
    ledger.note_file(profile.notes)
    if profile.columns:
        ledger.details["columns"] = list(profile.columns)
    return profile.layers, list(profile.rivals)


def _note_spread(ledger: Ledger, models: list[list[Layer]]) -> None:
    counts = Counter(_classify_layers(Ledger(ledger.request), model)[0] or "–" for model in models)
    ledger.note(
        "many-models",
        Message(
            "Of {count} models, the one with the least misfit is taken. Their categories: "
            "{spread}.",
            count=len(models),
            spread=listed(f"{category} {count}" for category, count in counts.most_common()),
        ),
    )


def _classify_layers(ledger: Ledger, layers: list[Layer]) -> tuple[str | None, Message]:
    request = ledger.request
    code, plane = request.text("code"), request.numbers("reference_depth")
    if plane.size > 1:
        raise InputError(Message("A profile takes one reference plane. Give a single depth."))
    ground = _below(layers, plane.item())
    first_rock = subsoil.bedrock_layer(ground.vs, code)
    bedrock = math.inf if first_rock is None else float(ground.top[first_rock])
    if ground.base[-1] < AVERAGING_DEPTH:
        _require_bedrock(ledger, ground, bedrock)
    depth = min(bedrock, AVERAGING_DEPTH) if code == "2018" else AVERAGING_DEPTH
    ledger.figures |= {"h": np.array([depth]), "bedrock_depth": np.array([bedrock])}
    category, reason = (_classify_2018 if code == "2018" else _classify_2008)(
        ledger, ground, bedrock
    )
    ledger.figures["category"] = np.array([category], dtype=object)
    if category is None:
        ledger.note(
            "site-response-study",
            Message(
                "The profile fits no category: a site-response study is needed. {reason}",
                reason=reason,
            ),
        )
    _note_inversions(ledger, ground)
    if bedrock > subsoil.MAX_ROCK_COVER:
        _note_boundary(ledger)
    ledger.details["subsoil"] = {
        key: plain_value(ledger.figures.get(key, EMPTY).item()) for key in KEYS[code]
    } | {"reason": reason}
    ledger.details["layers"] = _contributions(ground, depth)
    return category, reason


def _below(layers: list[Layer], plane: float) -> _Ground:
    thickness, vs, nspt, cu = np.array(layers).T
    base = np.array([subsoil.snap_depth(depth) for depth in np.cumsum(thickness) - plane])
    kept = np.flatnonzero(base > 0)
    if not kept.size:
        raise InputError(
            Message(
                "The reference plane at {depth} m is below the whole profile. Check its depth.",
                depth=plane,
            )
        )
    top = np.concatenate([[0.0], base[kept][:-1]])
    return _Ground((kept + 1).tolist(), top, base[kept], vs[kept], nspt[kept], cu[kept])


def _require_bedrock(ledger: Ledger, ground: _Ground, bedrock: float) -> None:
    if math.isinf(bedrock):
        raise InputError(
            Message(
                "The profile ends {depth} m below the reference plane, above both 30 m and "
                "bedrock. Extend it, or give its last layer the thickness inf (a half-space).",
                depth=round(float(ground.base[-1]), 3),
            )
        )
    if ledger.request.text("code") == "2008":
        ground.base[-1] = AVERAGING_DEPTH
        ledger.note("bedrock-extended", Message("The bedrock is taken to continue down to 30 m."))


def _add_mean(ledger: Ledger, key: str, ground: _Ground, values: Floats, symbol: str) -> float:
    depth = ledger["h"].item()
    mean = ground.mean(values, depth)
    terms = [(h, v) for h, v in zip(ground.within(depth), values, strict=True) if h > 0 and v > 0]

    def numbers(_spot: object) -> str:
        ratios = (f"{general(h, WORKING_DIGITS)}/{general(v, WORKING_DIGITS)}" for h, v in terms)
        return f"{general(sum(h for h, _v in terms), WORKING_DIGITS)} / ({' + '.join(ratios)})"

    ledger.derive(key, np.array([mean]), f"Σh_i / Σ(h_i/{symbol})", CLAUSE, numbers=numbers)
    return mean


def _classify_2018(ledger: Ledger, ground: _Ground, bedrock: float) -> tuple[str | None, Message]:
    if lacking := ground.lacking(ground.vs, AVERAGING_DEPTH):
        raise InputError(
            Message(
                "NTC 2018 classifies by velocity alone, and these layers have none: {layers}. "
                "Give their V_s; N_SPT and c_u need --code 2008.",
                layers=listed(lacking),
            )
        )
    vs_eq = _add_mean(ledger, "vs_eq", ground, ground.vs, "V_s")
    category = subsoil.category_2018(vs_eq, bedrock)
    if category == "A":
        ledger.note(
            "thin-cover",
            Message("In category A, V_s,eq is that of the cover alone, and empty on bare rock."),
        )
    return category, _REASONS_2018[category]


def _class_2008(ground: _Ground, depth: float) -> str | None:
    """By velocity if every layer has one; else the worse of N_SPT and c_u."""
    if depth == 0:
        return None
    if not ground.lacking(ground.vs, depth):
        return subsoil.class_by_vs30(ground.mean(ground.vs, depth))
    nspt, cu = ground.mean(ground.nspt, depth), ground.mean(ground.cu, depth)
    classes = [] if math.isnan(nspt) else [subsoil.class_by_nspt30(nspt)]
    classes += [] if math.isnan(cu) else [subsoil.class_by_cu30(cu)]
    return max(classes, default=None)


def _classify_2008(ledger: Ledger, ground: _Ground, bedrock: float) -> tuple[str | None, Message]:
    if not ground.lacking(ground.vs, AVERAGING_DEPTH):
        _add_mean(ledger, "vs30", ground, ground.vs, "V_s")
        ledger.figures["vs_eq"] = ledger["vs30"]
    elif lacking := ground.lacking(np.fmax(ground.nspt, ground.cu), min(bedrock, AVERAGING_DEPTH)):
        raise InputError(
            Message(
                "Some layers have no V_s, and these have neither N_SPT nor c_u: {layers}. Give "
                "V_s for all, or N_SPT or c_u for all.",
                layers=listed(lacking),
            )
        )
    _add_mean(ledger, "nspt30", ground, ground.nspt, "N_SPT")
    _add_mean(ledger, "cu30", ground, ground.cu, "c_u")
    by_mean = _class_2008(ground, AVERAGING_DEPTH) or "S2"
    by_cover = _class_2008(ground, min(bedrock, AVERAGING_DEPTH))
    category = subsoil.category_2008(by_mean, by_cover, bedrock)
    if category == "A":
        return category, Message("V_s,30 is above 800 m/s, with at most 3 m of cover.")
    if category == "E":
        return category, Message("Soil like C or D, at most 20 m thick, lies on bedrock.")
    if category:
        return category, Message(
            "The mean over 30 m falls in {category}, and the deposit is deeper than 30 m.",
            category=category,
        )
    if by_mean == "S1":
        return None, Message("The mean over 30 m falls in S1.")
    return None, Message(
        "The mean alone gives {category}, but the depth of bedrock does not fit it (S2).",
        category=by_mean,
    )


def _note_inversions(ledger: Ledger, ground: _Ground) -> None:
    if inverted := [ground.number[at + 1] for at in np.flatnonzero(np.diff(ground.vs) < 0)]:
        ledger.note(
            "velocity-inversion",
            Message(
                "Layers slower than the one above: {layers}. Strictly, a profile that does not "
                "stiffen with depth needs a site-response study.",
                layers=listed(inverted),
            ),
        )


def _note_boundary(ledger: Ledger) -> None:
    velocity = ledger.figures.get("vs_eq", EMPTY).item()
    if math.isnan(velocity):
        return
    boundary = min(_BOUNDARIES, key=lambda limit: abs(velocity / limit - 1))
    margin = 100 * (velocity / boundary - 1)
    ledger.figures |= {
        "nearest_boundary": np.array([boundary]),
        "boundary_margin": np.array([margin]),
    }
    if margin == 0:
        text = Message(
            "The velocity is exactly {limit} m/s, a category's boundary.", limit=boundary
        )
        ledger.note("on-boundary", text)
    elif abs(margin) < _NEAR_BOUNDARY:
        text = Message(
            "The velocity is close to {limit} m/s: a small error could change the category.",
            limit=boundary,
        )
        ledger.note("near-boundary", text)


def _contributions(ground: _Ground, depth: float) -> list[Row]:
    counted = ground.within(depth)
    time = counted / ground.vs
    total = time[counted > 0].sum()
    columns = {
        "layer": np.array(ground.number),
        "top": ground.top,
        "base": ground.base,
        "vs": ground.vs,
        "nspt": ground.nspt,
        "undrained_strength": ground.cu,
        "counted": counted,
        "travel_time": time,
        "share": 100 * time / (total or math.nan),
    }
    return [
        {key: plain_value(values.item(at)) for key, values in columns.items()}
        for at in range(len(counted))
    ]
