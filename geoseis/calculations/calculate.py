"""The one path from options to a result, for every command, batch row, project and API call."""

from collections.abc import Mapping
from importlib import import_module
from typing import NamedTuple

from ..engine.options import SITE_OPTIONS
from ..engine.request import Request
from ..engine.result import Result
from ..i18n import Message
from ..tabular.values import Choice

ACTION_KEYS = ("limit_state", "tr", "ag", "f0", "tc_star", "ss", "cc", "st", "amax", "amax_ms2")


class Calculation(NamedTuple):
    title: Message
    italian: str
    function: str  # "module:name", imported on use
    own_options: tuple[str, ...] = ()
    own_keys: tuple[str, ...] = ()
    site_options: tuple[str, ...] = SITE_OPTIONS

    @property
    def options(self) -> tuple[str, ...]:
        return self.site_options + self.own_options


WORKS = {
    "site": Calculation(
        Message("Seismic action at the site"), "sito", "site:site", (), ("dg", "vg")
    ),
    "slope": Calculation(
        Message("Natural slope"),
        "pendio",
        "common.coefficients:slope",
        ("beta",),
        ("beta", "kh", "kv"),
    ),
    "cut": Calculation(
        Message("Cut or embankment"),
        "scavo",
        "common.coefficients:cut",
        ("beta",),
        ("beta", "kh", "kv"),
    ),
    "wall": Calculation(
        Message("Retaining wall"),
        "muro",
        "common.coefficients:wall",
        ("beta", "restrained"),
        ("beta", "kh", "kv", "kh_overturning", "kv_overturning"),
    ),
    "diaphragm": Calculation(
        Message("Diaphragm wall"),
        "paratia",
        "diaphragm:diaphragm",
        (
            "height",
            "displacement",
            "alpha",
            "beta",
            "critical_acceleration",
            "curves",
            "e_as",
            "anchor_length",
        ),
        ("alpha", "beta", "alpha_beta", "kh", "kh_passive", "kv", "anchor_length"),
    ),
    "tie-beam": Calculation(
        Message("Foundation tie beams"),
        "collegamenti",
        "tie_beam:tie_beam",
        ("nsd", "nsd2", "e_as"),
        ("coefficient", "nsd", "axial_force"),
    ),
    "thrust": Calculation(
        Message("Earth thrust on a wall"),
        "spinta",
        "thrust:thrust",
        ("phi", "delta", "backfill", "psi", "gamma", "height", "restrained", "beta", "kh", "kv"),
        (
            "beta",
            "kh",
            "kv",
            "theta",
            "ka",
            "kae",
            "kpe",
            "thrust_static",
            "thrust",
            "increment",
            "static_height",
            "increment_height",
            "wood_increment",
            "worse",
        ),
    ),
    "stability": Calculation(
        Message("Stability of an infinite slope"),
        "stabilita",
        "stability:stability",
        ("slope", "depth", "phi", "cohesion", "su", "gamma", "water", "cut", "beta", "kh", "kv"),
        ("beta", "kh", "kv", "fs_static", "fs", "kc", "kc_over_amax", "worse"),
    ),
}
CALCULATIONS = WORKS | {
    "soil": Calculation(
        Message("Subsoil category"),
        "sottosuolo",
        "soil:soil",
        ("profile", "sheet", "layer", "reference_depth", "code"),
        site_options=(),
    ),
    "spectrum": Calculation(
        Message("Response spectrum"),
        "spettro",
        "spectrum:spectrum",
        (
            "component",
            "damping",
            "q",
            "q0",
            "irregular",
            "design",
            "bridge",
            "q_sld",
            "period",
            "step",
        ),
    ),
}
WORK = Choice(
    tuple(WORKS), {work.italian: name for name, work in WORKS.items()} | {"rilevato": "cut"}
)


def calculate(
    command: str, options: Mapping[str, object], inherited: Mapping[str, object] | None = None
) -> Result:
    calculation = CALCULATIONS[command]
    request = Request(command, calculation.options, options, inherited)
    module, function = calculation.function.split(":")
    result: Result = getattr(import_module(f".{module}", __package__), function)(request)
    request.finish()
    return result
