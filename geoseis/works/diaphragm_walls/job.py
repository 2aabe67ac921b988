"""The wall and its soils, from the options, and the cases that it is tried under."""

import math
from collections.abc import Iterator
from contextlib import nullcontext
from itertools import product
from typing import NamedTuple

import numpy as np

from ...engine import Ledger, Request
from ...errors import InputError, located
from ...i18n import Message
from ...mechanics.earth_pressure import PERVIOUS, WATER
from ...mechanics.embedded_wall import MAX_EMBEDMENT, Case, Embedded, Stratum
from ...ntc import partial_factors
from ...ntc.base import NOISE
from ..checks import options
from .layer import Layer

CLAUSE = "§6.5.2.2"
_CONTRAST = 10


class Job(NamedTuple):
    layers: list[Layer]
    strata: tuple[Stratum, ...]
    excavation: float
    floor: float  # as lowered
    anchor: float | None
    water: float
    surcharge: float
    psi2: float
    is_pervious: bool | None

    def walls(
        self, load_factor: float, strength_factor: float = 1.0, kh: float = 0, kh_passive: float = 0
    ) -> list[Embedded]:
        """One combination, in each state of what is not known."""
        return list(map(Embedded, self._cases(load_factor, strength_factor, kh, kh_passive)))

    def _cases(self, load: float, strength: float, kh: float, kh_passive: float) -> Iterator[Case]:
        strata = tuple(stratum.weakened(strength) for stratum in self.strata)
        is_shaken = math.isfinite(self.water) and kh + kh_passive > 0
        kinds = (False, True) if self.is_pervious is None else (self.is_pervious,)
        # Above a low anchor, a surcharge holds the toe back.
        may_help = self.anchor is not None and self.anchor > self.floor / 2
        flows: list[tuple[bool, float | None]] = [(False, None)]
        if self.water < self.floor:
            flows += [(True, None), *((False, top) for top in self._aquifers()[:1])]
        for surcharge, is_pervious, (has_seepage, aquifer) in product(
            dict.fromkeys([load * self.surcharge, *[0.0] * may_help]),
            kinds if is_shaken else (False,),
            flows,
        ):
            yield Case(
                strata=strata,
                floor=self.floor,
                anchor=self.anchor,
                water=self.water,
                surcharge=surcharge,
                kh=kh,
                kh_passive=kh_passive,
                is_pervious=is_pervious,
                has_seepage=has_seepage,
                aquifer=aquifer,
            )

    def _aquifers(self) -> list[float]:
        """The tops of layers under the floor that are far more pervious than one over them. Unless
        it is pumped, such a layer keeps its head."""
        under = [stratum for stratum in self.strata if stratum.base > self.floor]
        return [
            under[at - 1].base
            for at in range(1, len(under))
            if under[at].permeability >= _CONTRAST * min(s.permeability for s in under[:at])
        ]


def stated_embedment(request: Request) -> float | None:
    if not request.has("height"):
        return request.optional_number("embedment")
    height, excavation = (request.numbers(key).item() for key in ("height", "excavation"))
    if not 0 <= height - excavation <= MAX_EMBEDMENT:
        raise InputError(
            Message(
                "--height {height} m is the whole wall's, so it must be from --excavation, "
                "{excavation} m, to 60 m more. Check both.",
                height=height,
                excavation=excavation,
            )
        )
    return round(height - excavation, 9)


def job_of(ledger: Ledger) -> Job:
    request = ledger.request
    excavation, anchor = ledger.take("excavation").item(), request.optional_number("anchor_depth")
    if anchor is not None and anchor >= excavation:
        raise InputError(
            Message(
                "--anchor-depth {anchor} m is not above the floor, at {excavation} m. Give its "
                "depth below the top of the wall.",
                anchor=anchor,
                excavation=excavation,
            )
        )
    layers, water = _layers(ledger), options.optional(request, "water_depth", math.inf).item()
    bases = [*(layer.base for layer in layers[:-1]), math.inf]
    strata = []
    for layer, base in zip(layers, bases, strict=True):
        with located(layer.place) if layer.place else nullcontext():
            strata.append(_stratum(ledger, layer, base, is_wet=base > water))
    is_pervious = options.is_pervious(request)
    wet = [layer.permeability for layer, base in zip(layers, bases, strict=True) if base > water]
    kinds = {k and k >= PERVIOUS for k in wet}
    if is_pervious is None and kinds in ({True}, {False}):
        is_pervious = np.array([kinds.pop()])
    return Job(
        layers=layers,
        strata=tuple(strata),
        excavation=excavation,
        floor=excavation + _over_excavation(ledger, anchor),
        anchor=anchor,
        water=water,
        surcharge=request.optional_number("surcharge") or 0.0,
        psi2=request.numbers("psi2").item() if request.has("surcharge") else 0.0,
        is_pervious=None if is_pervious is None else bool(is_pervious.item()),
    )


def _over_excavation(ledger: Ledger, anchor: float | None) -> float:
    share, most = partial_factors.OVER_EXCAVATION_SHARE, partial_factors.MAX_OVER_EXCAVATION
    usual = np.minimum(share * (ledger["excavation"] - (anchor or 0)), most)
    if ledger.request.has("over_excavation"):
        given = ledger.request.numbers("over_excavation")
        ledger.note(
            "verdict-over-excavation",
            Message(
                "The floor is lowered by less than the {depth} m of §6.5.2.2.",
                depth=round(usual.item(), 3),
            ),
            where=given < usual - NOISE,
        )
        return ledger.derive("over_excavation", given, remark=Message("Given by the user.")).item()
    free = "{excavation}" if anchor is None else "({excavation} − {anchor_depth})"
    formula = f"min({share}·{free}; {most})"
    return ledger.derive("over_excavation", usual, formula, CLAUSE, anchor_depth=anchor).item()


def _layers(ledger: Ledger) -> list[Layer]:
    request = ledger.request
    if request.has("strata"):
        from .strata import read_strata

        strata = read_strata(request.text("strata"), request.has("water_depth"))
        ledger.note_file(strata.notes)
        ledger.details["columns"] = strata.columns
        return strata.layers
    gamma, phi, cohesion = (request.numbers(key).item() for key in ("gamma", "phi", "cohesion"))
    return [Layer(math.inf, gamma, phi, cohesion, request.optional_number("gamma_sat"))]


def _stratum(ledger: Ledger, layer: Layer, base: float, is_wet: bool) -> Stratum:
    delta = ledger.request.numbers("delta").item() if layer.delta is None else layer.delta
    gamma_sat = layer.gamma_sat or layer.gamma
    if layer.phi == 0:
        raise InputError(
            Message("φ' is 0, but this check is in drained soil. Give the drained φ' and c'.")
        )
    if delta > layer.phi:
        raise InputError(
            Message(
                "The wall friction δ, {delta}°, is above the soil's φ', {phi}°. Give at most that.",
                delta=delta,
                phi=layer.phi,
            )
        )
    if gamma_sat < layer.gamma or (is_wet and gamma_sat <= WATER + 1):
        raise InputError(
            Message(
                "Under water the soil would weigh {saturated} kN/m³, and above it {natural}. Give "
                "the whole saturated weight, not the submerged one.",
                saturated=gamma_sat,
                natural=layer.gamma,
            )
        )
    ledger.note(
        "gamma-sat-assumed",
        Message("Under water the soil is taken to weigh γ."),
        Message("Add a column gamma_sat.") if layer.place else Message("Give --gamma-sat."),
        where=np.array([is_wet and layer.gamma_sat is None]),
    )
    angles = math.radians(layer.phi), math.radians(delta)
    permeability = layer.permeability or 1.0
    return Stratum(base, layer.gamma, gamma_sat, angles[0], layer.cohesion, angles[1], permeability)
