"""What `wall-check` takes and gives."""

from ...engine import Calculation, Export, Option, Quantity, Request, on_use
from ...i18n import Message
from ...tabular.values import Number
from ..checks import bearing_steps, options
from ..checks.verdict import RATIOS, VERDICT
from ..pseudostatic.both_signs import COHESION, GAMMA, KH, KV, PHI, SIGNED_KEYS, SU, instead_of_site
from ..pseudostatic.coefficients import BETA, COEFFICIENTS
from ..site.action import BY_HAND
from ..walls import thrust, wall

_THICKNESS, _REACH = Number(0.05, 20, "m"), Number(0, 20, "m")


def _needs(request: Request) -> list[str]:
    needed = ["stem_height", "stem_top", "phi", "gamma"]
    needed += ["base_phi"] * (request.has("base_cohesion") and request.has("base_su"))
    return needed + ["kh"] * request.has("kv")


CALCULATION = Calculation(
    name="wall-check",
    italian="verifica-muro",
    rank=16,
    title=Message("Check of a retaining wall"),
    example=(
        f"{BY_HAND} --stem-height 4 --stem-top 0.4 --toe-length 0.8 --heel-length 2 --slab 0.5 "
        "--embedment 1 --phi 32 --gamma 19 --base-phi 32 --base-gamma 19"
    ),
    compute=on_use(f"{__package__}.check:wall_check"),
    own_options={
        "stem_height": Option(
            Number(0.2, 30, "m"),
            Message("Height of the stem, h_s"),
            Message("Above the slab."),
            ("altezza fusto", "altezza elevazione"),
        ),
        "stem_top": Option(
            _THICKNESS,
            Message("Stem at the top, s_1"),
            names=("spessore in testa", "spessore testa"),
        ),
        "stem_base": Option(
            _THICKNESS,
            Message("Stem at its foot, s_2"),
            Message("Left out, as at the top."),
            ("spessore al piede", "spessore piede"),
        ),
        "toe_length": Option(
            _REACH, Message("Toe, b_1"), Message("In front of the stem."), ("mensola di valle",), 0
        ),
        "heel_length": Option(
            _REACH, Message("Heel, b_2"), Message("Behind the stem."), ("mensola di monte",), 0
        ),
        "slab": Option(
            Number(0, 5, "m"),
            Message("Thickness of the slab, t"),
            names=("spessore fondazione",),
            default=0,
        ),
        "psi": thrust.PSI,
        "gamma_wall": Option(
            GAMMA.kind, Message("Unit weight of the wall, γ_m"), None, ("peso muro",), 25
        ),
        "embedment": options.EMBEDMENT._replace(default=0),
        "phi": PHI._replace(label=Message("Friction angle of the fill, φ")),
        "gamma": GAMMA._replace(label=Message("Unit weight of the fill, γ")),
        "gamma_sat": options.GAMMA_SAT,
        "backfill": thrust.BACKFILL,
        "delta": thrust.DELTA._replace(help=Message("For a wall with no heel.")),
        "thrust_angle": Option(
            Number(0, 60, "°"),
            Message("Inclination of the thrust behind a heel, δ_v"),
            Message("Left out, the fill's slope."),
            ("inclinazione spinta",),
        ),
        "surcharge": thrust.SURCHARGE._replace(help=Message("Uniform and variable, on the fill.")),
        "psi2": options.PSI2,
        "water_depth": options.WATER_DEPTH,
        "permeability": options.PERMEABILITY,
        "base_phi": Option(
            PHI.kind,
            Message("Friction angle under the base, φ_f"),
            Message("With no strength given there, the fill's."),
            ("phi fondazione", "angolo di attrito fondazione"),
        ),
        "base_cohesion": Option(
            COHESION.kind,
            Message("Cohesion under the base, c_f"),
            None,
            ("coesione fondazione",),
            0,
        ),
        "base_su": Option(
            SU.kind,
            Message("Undrained strength under the base, c_u"),
            Message("Beside --base-phi, both are checked."),
            ("cu fondazione",),
        ),
        "base_gamma": Option(
            GAMMA.kind,
            Message("Unit weight under the base, γ_f"),
            Message("Left out, the fill's."),
            ("gamma fondazione", "peso di volume fondazione"),
        ),
        "base_friction": options.BASE_FRICTION,
        "front_slope": options.FRONT_SLOPE,
        "beta": BETA,
        "restrained": wall.RESTRAINED,
        "kh": KH,
        "kv": KV,
    },
    keys={
        **COEFFICIENTS,
        "kh_overturning": wall.CALCULATION.keys["kh_overturning"],
        **RATIOS,
        "kc": Quantity("k_c", "", 4),
        "bearing_at_kc": Quantity(Message("Bearing at k_c")),
        "overturning_at_kc": Quantity(Message("Overturning at k_c")),
        **VERDICT,
    },
    symbols={
        **{
            key: quantity._replace(
                unit=quantity.unit + "/m" * quantity.unit.startswith(("kN", "m²"))
            )
            for key, quantity in bearing_steps.SYMBOLS.items()
            if key != "effective_weight"
        },
        "effective_weight": bearing_steps.SYMBOLS["effective_weight"],
        "kv_overturning": wall.CALCULATION.keys["kv_overturning"],
        "soil_kh": COEFFICIENTS["kh"],
        "stabilising": Quantity("M_s", "kNm/m", 1),
        "toppling": Quantity("M_r", "kNm/m", 1),
        "resisting_moment": Quantity("R_d", "kNm/m", 1),
    },
    answer=("kh", "kc"),
    alternatives=(instead_of_site("beta"), (("beta",), ("restrained",))),
    without_site=SIGNED_KEYS,
    needs=_needs,
    gives_verdict=True,
    plot="plot:wall_plot",
    export=Export(
        "--as-section", "muro.toml", Message("Write the wall as a section, for global stability.")
    ),
    about=Message(
        "Sliding, overturning and bearing of a gravity or cantilever wall, static and seismic."
    ),
)
