"""What `footing` takes and gives."""

from ...engine import Calculation, Form, Option, Quantity, Request, on_use
from ...engine.site_options import MAX_AMAX
from ...i18n import Message
from ...tabular.values import Number
from ..buildings import behaviour
from ..buildings.ordinate import PERIOD
from ..checks import bearing_steps, options
from ..checks.verdict import RATIOS, VERDICT
from ..pseudostatic.both_signs import COHESION, GAMMA, PHI, SU
from ..pseudostatic.coefficients import BETA, COEFFICIENTS
from ..site.action import BY_HAND

_SIDE = Number(0.1, 100, "m")
_LOAD = Number(0, 1e7, "kN", above_low=True)
_SHEAR, _MOMENT = Number(-1e7, 1e7, "kN"), Number(-1e7, 1e7, "kNm")
_SEVERAL = Message("For a table give several, as 1;1.5;2 or 1:3:0.5.")
_ACROSS = Message("Across the width.")


def _needs(request: Request) -> list[str]:
    needed = ["width", "embedment", "gamma"]
    needed += ["phi"] * (not request.has("su") or request.has("cohesion"))
    for prefix in ("", "seismic_"):
        needed += [f"{prefix}load"] * (
            request.has(f"{prefix}shear") or request.has(f"{prefix}moment")
        )
    needed += ["period"] * (request.has("q") or request.has("q_sld"))
    needed += ["tc"] * (request.has("period") and request.has("ag"))
    is_shaken = any(map(request.has, ("khi", "period")))
    return needed + ["seismic_shear"] * (request.has("seismic_load") and not is_shaken)


CALCULATION = Calculation(
    name="footing",
    italian="fondazione",
    rank=15,
    title=Message("Shallow footing"),
    example=f"{BY_HAND} --width 1.5 --embedment 1 --phi 30 --gamma 19 --khi 0.15",
    compute=on_use(f"{__package__}.footing:footing"),
    own_options={
        "width": Option(_SIDE, Message("Width, B"), _SEVERAL, ("larghezza",), spans=True),
        "length": Option(
            _SIDE, Message("Length, L"), Message("Left out, a strip."), ("lunghezza",)
        ),
        "square": Option(
            Form.FLAG, Message("Square pad"), Message("As long as it is wide."), ("quadrata",)
        ),
        "embedment": options.EMBEDMENT._replace(
            help=Message("Of the base, below the ground. For a table give several."), spans=True
        ),
        "phi": PHI,
        "cohesion": COHESION,
        "su": SU._replace(help=Message("Beside --phi, both are checked.")),
        "gamma": GAMMA,
        "gamma_sat": options.GAMMA_SAT,
        "water_depth": options.WATER_DEPTH._replace(
            help=Message("Below the ground. Left out, there is no water.")
        ),
        "front_slope": options.FRONT_SLOPE,
        "period": PERIOD._replace(
            help=Message("Of the building: k_hi is its design spectrum there.")
        ),
        "q": Option(
            Number(1, 10),
            Message("Behaviour factor, q"),
            names=("fattore di comportamento",),
            default=1,
        ),
        "q_sld": behaviour.Q_SLD,
        "khi": Option(
            Number(0, MAX_AMAX),
            Message("Inclination of the seismic load, k_hi"),
            Message("H/V at the base. It can stand for a site."),
        ),
        "load": Option(
            _LOAD,
            Message("Static vertical load, V"),
            Message("Design value at the base, with the footing's weight; per metre on a strip."),
            ("carico statico",),
        ),
        "shear": Option(_SHEAR, Message("Static shear, H"), _ACROSS, ("taglio",), 0),
        "moment": Option(_MOMENT, Message("Static moment, M"), _ACROSS, ("momento",), 0),
        "seismic_load": Option(
            _LOAD,
            Message("Seismic vertical load, V_E"),
            Message("Of the whole seismic combination."),
            ("carico sismico",),
        ),
        "seismic_shear": Option(
            _SHEAR, Message("Seismic shear, H_E"), Message("Left out, k_hi·V."), ("taglio sismico",)
        ),
        "seismic_moment": Option(
            _MOMENT, Message("Seismic moment, M_E"), _ACROSS, ("momento sismico",), 0
        ),
        "base_friction": options.BASE_FRICTION,
        "soil_inertia": Option(
            Form.FLAG,
            Message("Count the soil's inertia"),
            Message("With γ_R = 1.8, in drained soil."),
            ("inerzia del terreno",),
        ),
        "beta": BETA,
    },
    keys={
        "width": Quantity("B", "m", 2),
        "embedment": Quantity("D", "m", 2),
        "beta": COEFFICIENTS["beta"],
        "khi": Quantity("k_hi", "", 4),
        "khk": Quantity("k_hk", "", 4),
        "q_lim_static": Quantity(Message("q_lim static"), "kPa", 1),
        "q_design_static": Quantity(Message("q_d static"), "kPa", 1),
        "resistance_static": Quantity(Message("R_d static"), "kN", 1),
        "q_lim": Quantity(Message("q_lim seismic"), "kPa", 1),
        "q_design": Quantity(Message("q_d seismic"), "kPa", 1),
        "resistance": Quantity(Message("R_d seismic"), "kN", 1),
        **{key: RATIOS[key] for key in ("bearing_static", "sliding_static", "bearing", "sliding")},
        **VERDICT,
    },
    symbols={
        **bearing_steps.SYMBOLS,
        "q": behaviour.SYMBOLS["q"],
        "t1": Quantity("T_1", "s"),
        "eta": Quantity("η"),
        "sd": Quantity("S_d", "g", 4),
        "uplift": Quantity("U", "kN", 1),
    },
    answer=("khi",),
    alternatives=((("length",), ("square",)), (("khi",), ("period", "q", "q_sld"))),
    without_site=("khi", "load", "seismic_load"),
    needs=_needs,
    gives_verdict=True,
    plot="plot:footing_plot",
    about=Message(
        "The static and seismic design resistance of a strip or a pad, by EN 1997-1 Annex D. With "
        "the loads, whether bearing and sliding are met."
    ),
)
