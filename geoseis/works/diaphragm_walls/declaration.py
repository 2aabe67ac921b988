"""What `diaphragm-check` takes and gives."""

from ...engine import SITE_OPTIONS, Calculation, Form, Option, Quantity, Request, on_use
from ...errors import InputError
from ...i18n import Message
from ...tabular.values import Number
from ..checks import options
from ..checks.verdict import VERDICT
from ..pseudostatic.both_signs import COHESION, GAMMA, KH, PHI
from ..site.action import BY_HAND
from ..walls import diaphragm, thrust

_OF_THE_ACTION = ("alpha", "beta", "critical_acceleration", "displacement", "curves", "e_as")
_ONE_SOIL = ("phi", "cohesion", "gamma", "gamma_sat")
_SEVERAL_SUPPORTS = Message(
    "--anchor-depth takes one depth. A wall with several supports needs an analysis of soil-wall "
    "interaction, which limit equilibrium is not."
)
_USUAL = diaphragm.CALCULATION


def _needs(request: Request) -> list[str]:
    if request.has("excavation") and not any(map(request.has, ("strata", *_ONE_SOIL))):
        raise InputError(Message("The soil is missing. Give --phi and --gamma, or --strata."))
    return ["excavation", *(() if request.has("strata") else ("phi", "gamma"))]


CALCULATION = Calculation(
    name="diaphragm-check",
    italian="verifica-paratia",
    rank=17,
    title=Message("Check of a diaphragm wall"),
    example=f"{BY_HAND} --excavation 4 --phi 32 --gamma 19 --delta 16",
    compute=on_use(f"{__package__}.check:diaphragm_check"),
    own_options={
        "excavation": Option(
            Number(0.2, 40, "m"), Message("Retained height, h"), names=("altezza di scavo", "scavo")
        ),
        "embedment": options.EMBEDMENT._replace(
            label=Message("Embedment, d"),
            help=Message("Below the floor as designed. Left out, the least that is needed."),
        ),
        "height": _USUAL.own_options["height"]._replace(help=Message("In place of --embedment.")),
        "anchor_depth": Option(
            Number(0, 40, "m"),
            Message("Depth of the anchor, a"),
            Message("Below the top. Left out, a cantilever."),
            ("profondita tirante",),
            single=_SEVERAL_SUPPORTS,
        ),
        "over_excavation": Option(
            Number(0, 10, "m"),
            Message("Over-excavation, Δh"),
            Message("Left out, that of §6.5.2.2."),
            ("sovrascavo",),
        ),
        "strata": Option(
            Form.FILE,
            Message("Strata"),
            Message(
                "In place of one soil: a table with the columns thickness, gamma and phi, and "
                "optionally cohesion, gamma_sat, delta, permeability and name."
            ),
            ("strati", "stratigrafia"),
        ),
        "phi": PHI,
        "cohesion": COHESION,
        "gamma": GAMMA,
        "gamma_sat": options.GAMMA_SAT,
        "delta": thrust.DELTA,
        "surcharge": thrust.SURCHARGE._replace(help=Message("Uniform and variable, on the fill.")),
        "psi2": options.PSI2,
        "water_depth": options.WATER_DEPTH,
        "permeability": options.PERMEABILITY,
        **{key: _USUAL.own_options[key] for key in _OF_THE_ACTION},
        "kh": KH,
    },
    keys={
        **{key: _USUAL.keys[key] for key in ("alpha", "beta", "kh", "kh_passive")},
        "over_excavation": Quantity("Δh", "m", 2),
        "embedment_static": Quantity(Message("d static"), "m", 2),
        "embedment_seismic": Quantity(Message("d seismic"), "m", 2),
        "embedment": Quantity("d", "m", 2),
        "moment_static": Quantity(Message("M static"), "kNm/m", 1),
        "moment": Quantity(Message("M seismic"), "kNm/m", 1),
        "shear_static": Quantity(Message("V static"), "kN/m", 1),
        "shear": Quantity(Message("V seismic"), "kN/m", 1),
        "anchor_force_static": Quantity(Message("T static"), "kN/m", 1),
        "anchor_force": Quantity(Message("T seismic"), "kN/m", 1),
        "kh_forces": Quantity(Message("k_h for the forces"), "", 4),
        "kc": Quantity("k_c", "", 4),
        "beta_from_kc": Quantity(Message("β from k_c")),
        **VERDICT,
    },
    symbols={key: _USUAL.keys[key] for key in ("alpha_beta", "kv")},
    answer=("kh", "kc"),
    alternatives=(
        (("kh",), (*SITE_OPTIONS, *_OF_THE_ACTION)),
        (("beta",), ("critical_acceleration",)),
        (("embedment",), ("height",)),
        (("strata",), _ONE_SOIL),
    ),
    without_site=("kh",),
    needs=_needs,
    is_work=False,
    gives_verdict=True,
    plot="plot:diaphragm_plot",
    about=Message(
        "The embedment, moment and anchor force of a cantilever or singly anchored wall, by limit "
        "equilibrium, in drained soil under level ground."
    ),
)
