"""The subsoil category of a layered profile."""

from ...engine import EMPTY, Calculation, Form, Ledger, Option, Request, Result
from ...engine.parts import Blank, Part
from ...errors import InputError
from ...i18n import Message


def soil(request: Request) -> Result:
    from .classification import KEYS, classify

    if not (request.has("profile") or request.has("layer")):
        raise InputError(Message("The profile is missing. Give a file, or --layer for each layer."))
    ledger = Ledger(request)
    classify(ledger)
    keys = (*KEYS[request.text("code")], "nearest_boundary", "boundary_margin")
    return Result(ledger, {key: ledger.figures.get(key, EMPTY) for key in keys})


CALCULATION = Calculation(
    name="soil",
    italian="sottosuolo",
    rank=11,
    title=Message("Subsoil category"),
    example="--layer 10:200 --layer 10:400 --layer inf:900",
    compute=soil,
    own_options={
        "columns": Option(
            Form.TEXT,
            Message("Order of the columns"),
            Message("For a file with no header, as thickness,vs; - skips one."),
        ),
        "layer": Option(
            Form.PAIR,
            Message("Layer"),
            Message(
                "From the top; inf for a half-space. NTC 2008 also takes 5:nspt=20 or 5:cu=80."
            ),
            repeatable=True,
            rows=Part(
                Message("Layers"),
                (
                    Blank("thickness", "h", "m", Message("Thickness")),
                    Blank("vs", "V_s", "m/s"),
                    Blank("nspt", "N_SPT", prefix="nspt="),
                    Blank("cu", "c_u", "kPa", prefix="cu="),
                ),
                Message(
                    "From the top; the thickness h is inf for a half-space. Only NTC 2008 takes "
                    "N_SPT and c_u."
                ),
                Message("Add a layer"),
            ),
        ),
    },
    answer=("category", "vs_eq"),
    site_keys=("profile", "sheet", "reference_depth", "code"),
    alternatives=((("profile",), ("layer",)),),
    argument="profile",
    is_work=False,
    plot="plot:profile_plot",
    drop=(Message("Velocity profile"), Message("Drop or choose one, to get its category.")),
    about=Message(
        "FILE is a table with vs, and thickness, or depth (of each layer's base), or from and "
        "to; or the models of Geopsy."
    ),
)
