"""The wall, its fill and the ground under it, from the options. Impossible ones are refused."""

from typing import Any, NamedTuple

import numpy as np

from ...engine import Ledger, Request, Spot
from ...errors import refuse_where
from ...i18n import Message
from ...mechanics import bearing
from ...mechanics.bearing import Ground
from ...mechanics.earth_pressure import WATER
from ...mechanics.retaining_wall import Fill, Retained, Wall
from ...ntc.base import Floats, Indices, Mask, exceeds
from ...ntc.partial_factors import HOLDS_WATER
from ..checks import options
from ..walls.thrust import refuse_friction

_BACKS = (50.0, 110.0)  # ψ: beyond, one plane wedge on the back no longer gives the thrust
_ZERO: Floats = np.zeros(1)


class Job(NamedTuple):
    retained: Retained
    grounds: dict[str, Ground]  # by strength
    friction: Floats | None  # under the base, as an angle; None where it is undrained alone
    psi2: Floats
    is_pervious: Mask | None  # None if it is not known
    water: Floats  # above the base, and negative below it
    base_weights: tuple[Floats, Floats]  # γ and γ_sat

    def of_sites(self, sites: Indices) -> "Job":
        def some(value: Any) -> Any:
            if isinstance(value, tuple):
                return getattr(value, "_make", tuple)(map(some, value))
            return value[sites] if np.size(value) > 1 else value

        whole, grounds, *others = self
        retained = Retained(*some((whole.wall, whole.fill, whole.toe_gamma)))
        return Job(
            retained, {key: some(ground) for key, ground in grounds.items()}, *map(some, others)
        )


def job_of(ledger: Ledger) -> Job:
    request, wall = ledger.request, _wall(ledger.request)
    water = wall.height - _water_depth(ledger)
    fill = _fill(ledger, wall, water)
    gamma, gamma_sat = weights = _base_weights(
        ledger, fill, water > -bearing.WATER_REACH * wall.width
    )
    retained = Retained(wall, fill, gamma)
    _refuse_bare_heel(retained)
    depth, table = wall.embedment, np.maximum(wall.embedment - water, 0)
    fall, grounds = np.radians(options.optional(request, "front_slope", 0.0)), {}
    friction = request.numbers("base_friction") if request.has("base_friction") else None
    if (phi := _base_phi(ledger)) is not None:
        friction = options.base_friction(request, phi)
        grounds["drained"] = Ground(
            True,
            np.radians(phi),
            request.numbers("base_cohesion"),
            bearing.overburden(depth, table, gamma, gamma_sat - WATER),
            bearing.unit_weight(-water, wall.width, gamma, gamma_sat),
            fall,
        )
    if request.has("base_su"):
        total = bearing.overburden(depth, table, gamma, gamma_sat)
        grounds["undrained"] = Ground(False, _ZERO, request.numbers("base_su"), total, _ZERO, fall)
    psi2 = request.numbers("psi2") if request.has("surcharge") else _ZERO
    friction = None if friction is None else np.radians(friction)
    return Job(retained, grounds, friction, psi2, options.is_pervious(request), water, weights)


def _wall(request: Request) -> Wall:
    height, top, psi = (request.numbers(key) for key in ("stem_height", "stem_top", "psi"))
    toe, heel, slab = (request.numbers(key) for key in ("toe_length", "heel_length", "slab"))
    refuse_where(
        (psi < _BACKS[0]) | (psi > _BACKS[1]),
        lambda site: Message(
            "--psi {value} leans too far for a wedge on the back of a wall. Give {low} to {high}°.",
            value=Spot(0, site)(psi),
            low=_BACKS[0],
            high=_BACKS[1],
        ),
    )
    batter = np.where(psi == 90, 0, height / np.tan(np.radians(psi)))
    wall = Wall(
        stem_height=height,
        stem_top=top,
        stem_base=options.optional(request, "stem_base", top),
        toe=toe,
        heel=heel,
        slab=slab,
        batter=batter,
        unit_weight=request.numbers("gamma_wall"),
        embedment=request.numbers("embedment"),
    )
    _refuse_impossible(wall)
    # A ψ in whole degrees misses an upright face by a little.
    return wall._replace(batter=np.minimum(batter, wall.stem_base - top))


def _refuse_impossible(wall: Wall) -> None:
    least = wall.stem_top + wall.batter
    refuse_where(
        exceeds(least, wall.stem_base + 0.01 * wall.stem_height * (wall.batter > 0)),
        lambda site: Message(
            "The stem would overhang its face: with --stem-top {top} m and its back as it is, "
            "--stem-base must be at least {least} m. Check both, and --psi.",
            top=Spot(0, site)(wall.stem_top),
            least=float(np.ceil(Spot(0, site)(least) * 100 - 1e-9) / 100),
        ),
    )
    refuse_where(
        (wall.slab == 0) & (wall.toe + wall.heel > 0),
        lambda _site: Message("A toe or a heel needs a slab to be made of. Give --slab."),
    )
    refuse_where(
        (wall.heel > 0) & (wall.heel + wall.batter < 0),
        lambda site: Message(
            "The back leans out beyond a heel of {heel} m. Check --heel-length and --psi.",
            heel=Spot(0, site)(wall.heel),
        ),
    )
    refuse_where(
        wall.embedment >= wall.height,
        lambda site: Message(
            "--embedment {value} m buries the wall, which is {height} m high with its slab. Give "
            "the depth of its base below the ground in front.",
            value=Spot(0, site)(wall.embedment),
            height=Spot(0, site)(wall.height),
        ),
    )


def _refuse_bare_heel(retained: Retained) -> None:
    refuse_where(
        retained.height <= retained.wall.slab,
        lambda site: Message(
            "With --backfill {value}° the fill falls to the slab before the heel ends. Check it, "
            "and --heel-length.",
            value=round(float(np.degrees(Spot(0, site)(retained.fill.slope))), 6),
        ),
    )


def _water_depth(ledger: Ledger) -> Floats:
    request = ledger.request
    is_tight = options.optional(request, "permeability", 1.0) < HOLDS_WATER
    if request.has("water_depth"):
        depth = request.numbers("water_depth")
        ledger.note(
            "drainage-needed",
            Message(
                "A fill with k below 10⁻⁶ m/s keeps its water this low only with special drainage "
                "(§6.5.2.2)."
            ),
            where=is_tight & (depth > 0),
        )
        return depth
    ledger.note(
        "fill-saturated",
        Message("With k below 10⁻⁶ m/s the water is taken at the top of the wall (§6.5.2.2)."),
        Message("If the fill has special drainage, give --water-depth."),
        where=is_tight,
    )
    return np.where(is_tight, 0, np.inf)


def _fill(ledger: Ledger, wall: Wall, water: Floats) -> Fill:
    request = ledger.request
    phi, slope, gamma = (request.numbers(key) for key in ("phi", "backfill", "gamma"))
    refuse_where(
        (phi == 0) | (np.abs(slope) > phi),
        lambda site: Message(
            "A fill with --phi {phi} and no cohesion cannot stand at --backfill {slope}°. Check "
            "both.",
            phi=Spot(0, site)(phi),
            slope=Spot(0, site)(slope),
        ),
    )
    return Fill(
        phi=np.radians(phi),
        delta=np.radians(_thrust_angle(ledger, wall.heel > 0, phi, slope)),
        slope=np.radians(slope),
        gamma=gamma,
        gamma_sat=options.saturated_weight(ledger, gamma, water > 0),
        surcharge=options.optional(request, "surcharge", 0.0),
        water=np.maximum(water, 0),
    )


def _thrust_angle(ledger: Ledger, has_heel: Mask, phi: Floats, slope: Floats) -> Floats:
    request = ledger.request
    behind_heel, on_back = options.optional(request, "thrust_angle", slope), _ZERO
    if request.has("delta") or not has_heel.all():
        refuse_friction(phi, on_back := request.numbers("delta"))
    request.refuse_unused(
        "thrust_angle", Message("with no heel the thrust takes --delta"), ~has_heel
    )
    refuse_where(
        behind_heel > phi,
        lambda site: Message(
            "--thrust-angle {value} is above the fill's φ, {phi}°. Give at most that.",
            value=Spot(0, site)(behind_heel),
            phi=Spot(0, site)(phi),
        ),
    )
    ledger.note(
        "verdict-thrust-angle",
        Message(
            "The thrust is given a steeper inclination than the fill's slope. That raises every "
            "ratio, and a long heel does not mobilise it."
        ),
        where=has_heel & (behind_heel > slope),
    )
    ledger.note(
        "delta-not-used",
        Message(
            "Behind a heel the thrust acts in the fill, and not on the wall: δ is not used, and it "
            "leans as the fill slopes."
        ),
        Message("For another inclination give --thrust-angle."),
        where=has_heel
        & (on_back != slope)
        & (request.has("delta") and not request.has("thrust_angle")),
    )
    return np.where(has_heel, behind_heel, on_back)


def _base_phi(ledger: Ledger) -> Floats | None:
    request = ledger.request
    if request.has("base_phi"):
        options.refuse_frictionless(request.numbers("base_phi"), "base_phi", "base_su")
        return request.numbers("base_phi")
    if request.has("base_su"):
        return None
    ledger.note(
        "verdict-base-as-fill",
        Message("The soil under the base is taken to have the fill's φ."),
        Message("Give --base-phi, --base-su or both."),
    )
    return request.numbers("phi")


def _base_weights(ledger: Ledger, fill: Fill, is_wet: Mask) -> tuple[Floats, Floats]:
    request = ledger.request
    if request.has("base_gamma"):
        options.refuse_floating(gamma := request.numbers("base_gamma"), is_wet, "base_gamma")
        return gamma, gamma
    ledger.note(
        "base-gamma-assumed",
        Message("The soil under the base is taken to weigh as the fill does."),
        Message("Give --base-gamma."),
    )
    options.refuse_floating(fill.gamma_sat, is_wet, "gamma")
    return fill.gamma, fill.gamma_sat
