"""The options of a site, declared once for commands, batches, projects and the API."""

from ..i18n import Message
from ..ntc.base import GRAVITY
from ..ntc.tables import LIMIT_STATES, SOILS, TOPOGRAPHIES, USE_CLASSES
from ..tabular.values import Choice, Number
from .option import Alternatives, Form, Option

MAX_AG = 0.63  # the grid reaches 0.625 g
MAX_AMAX = 1.5
INTERPOLATIONS = {"weighted": Message("weighted mean"), "ruled": Message("ruled surface")}


def _ag_too_high(value: float) -> Message:
    if value / 10 > MAX_AG:
        return Message(
            "--ag {value} is beyond any Italian site (at most {limit} g). Give ag in g.",
            value=value,
            limit=MAX_AG,
        )
    return Message(
        "--ag {value} is beyond any Italian site (at most {limit} g). If it is in tenths of g, "
        "as in the grid, use {tenths}; if in m/s², use {metric}.",
        value=value,
        limit=MAX_AG,
        tenths=value / 10,
        metric=round(value / GRAVITY, 3),
    )


def amax_too_high(value: float) -> Message:
    return Message(
        "--amax {value} is too high to be in g at this site. If it is in m/s², use {metric}.",
        value=value,
        metric=round(value / GRAVITY, 3),
    )


_NEEDS_STUDY = Message(
    "Soils S1 and S2 need a site-response study. Give its result as --amax, with the --soil "
    "category (A to E) that the study supports."
)

SITE_OPTIONS = {
    # Where the hazard comes from
    "ag": Option(
        Number(0, MAX_AG, "g", above_low=True, too_high=_ag_too_high),
        Message("Acceleration on rock, ag"),
        Message("By hand, for one limit state."),
        ("ag/g",),
    ),
    "f0": Option(Number(1, 4), Message("Spectral amplification, F0"), names=("fo",)),
    "tc": Option(
        Number(0.05, 1, "s"),
        Message("Period Tc*"),
        Message("Needed for C_C and spectra."),
        ("tc_star", "t*c"),
    ),
    "lat": Option(
        Number(-360, 360, "°", hemispheres="NS"),
        Message("Latitude"),
        Message("Decimal degrees, or degrees, minutes and seconds."),
        ("latitude", "latitudine"),
    ),
    "lon": Option(
        Number(-360, 360, "°", hemispheres="EWO"),
        Message("Longitude"),
        names=("longitude", "longitudine", "long", "lng"),
    ),
    "coord": Option(
        Form.PLACE,
        Message("Coordinates"),
        Message("Latitude and longitude as a map copies them, or the map's link."),
        ("coordinate", "coordinates", "lat lon", "lat long"),
    ),
    "x": Option(Number(0, 1e8, "m"), Message("Easting"), names=("est", "easting")),
    "y": Option(Number(0, 1e8, "m"), Message("Northing"), names=("nord", "northing")),
    "crs": Option(
        Form.CRS,
        Message("Reference system"),
        Message("wgs84, ed50, utm33n, ed50-utm33n, rdn2008-utm33n, gauss-boaga, EPSG:n."),
        ("datum", "epsg", "sistema di riferimento"),
        "wgs84",
    ),
    "comune": Option(
        Form.PLACE,
        Message("Comune"),
        Message('A name, "Castro (LE)" or an ISTAT code.'),
        ("municipality",),
    ),
    "island": Option(
        Form.PLACE, Message("Island"), Message("One with uniform hazard, such as Elba."), ("isola",)
    ),
    "interpolation": Option(
        Choice(
            tuple(INTERPOLATIONS),
            {"mediapesata": "weighted", "mediaponderata": "weighted"}
            | {"rigata": "ruled", "superficierigata": "ruled"},
        ),
        Message("Interpolation"),
        Message("Between the grid's nodes."),
        ("interpolazione",),
        "weighted",
        shared=True,
    ),
    "grid": Option(Form.FILE, Message("Grid file"), Message("In place of the installed grid.")),
    # The ground
    "soil": Option(
        Choice(SOILS, refusals={"s1": _NEEDS_STUDY, "s2": _NEEDS_STUDY}),
        Message("Subsoil category"),
        names=(
            "categoria sottosuolo",
            "categoria di sottosuolo",
            "sottosuolo",
            "suolo",
            "cat sottosuolo",
            "categoria suolo",
            "soil category",
            "subsoil category",
        ),
    ),
    "profile": Option(
        Form.FILE,
        Message("Velocity profile"),
        Message("In place of --soil."),
        ("profilo",),
    ),
    "sheet": Option(Form.TEXT, Message("Sheet"), Message("Of a workbook, by name or number.")),
    "reference_depth": Option(
        Number(0, 200, "m"),
        Message("Depth of the reference plane"),
        Message("Below the top of the profile."),
        ("piano di posa", "profondita piano di posa"),
        0,
    ),
    "topo": Option(
        Choice(TOPOGRAPHIES, {name[1]: name for name in TOPOGRAPHIES}),
        Message("Topographic category"),
        names=(
            "categoria topografica",
            "cat topografica",
            "topografia",
            "cat topo",
            "topography",
            "topographic category",
        ),
        default="T1",
    ),
    "inclination": Option(
        Number(0, 90, "°", is_gradient=True),
        Message("Mean inclination of the relief"),
        Message("In place of --topo."),
        ("inclinazione media",),
    ),
    "relief_height": Option(
        Number(0, 5000, "m"), Message("Height of the relief"), names=("altezza rilievo",)
    ),
    "ridge": Option(Form.FLAG, Message("Narrow ridge"), names=("cresta",)),
    "relative_height": Option(
        Number(0, 1),
        Message("Relative height, h/H"),
        Message("0 at the foot, 1 at the crest."),
        ("h/H", "altezza relativa", "quota relativa"),
        1,
    ),
    "amax": Option(
        Number(0, MAX_AMAX, "g", above_low=True, too_high=amax_too_high),
        Message("a_max of a site-response study"),
        Message("For one limit state."),
        symbol="a_max",
    ),
    # The design
    "life": Option(
        Number(0, 5000, "years", above_low=True),
        Message("Nominal life, V_N"),
        names=("vita nominale", "vita", "vn", "nominal life"),
        default=50,
    ),
    "use_class": Option(
        Choice(USE_CLASSES, {str(number): name for number, name in enumerate(USE_CLASSES, 1)}),
        Message("Use class"),
        names=("classe d'uso", "classe uso", "classe di uso", "classe"),
        default="II",
    ),
    "cu": Option(
        Number(0.7, 10),
        Message("Use coefficient, C_U"),
        Message("In place of --use-class."),
        ("coefficiente d'uso",),
    ),
    "code": Option(
        Choice(
            ("2018", "2008"),
            {"ntc2018": "2018", "ntc18": "2018", "ntc2008": "2008", "ntc08": "2008"},
        ),
        Message("NTC edition"),
        names=("normativa", "norma", "ntc", "edizione", "edition"),
        default="2018",
        shared=True,
    ),
    "limit_state": Option(
        Choice(LIMIT_STATES),
        Message("Limit state"),
        Message("Left out, all that apply; by hand, SLV (tie beams of NTC 2018: SLC)."),
        ("stato limite", "sl"),
        repeatable=True,
    ),
    "return_period": Option(
        Number(0, 1e5, "years", above_low=True),
        Message("Return period, T_R"),
        Message("In place of a limit state."),
        ("periodo di ritorno", "tempo di ritorno"),
    ),
}

HAZARD_SOURCES = (
    ("ag", "f0", "tc"),
    ("lat", "lon"),
    ("coord",),
    ("x", "y"),
    ("comune",),
    ("island",),
)
PLACE_KEYS = ("lat", "lon", "coord", "x", "y", "ag")  # beside these, a comune is only a label
HAZARD_OPTIONS = (
    *(key for source in HAZARD_SOURCES for key in source),
    *("crs", "interpolation", "grid"),
)
GROUND_OPTIONS = (
    *("soil", "profile", "sheet", "reference_depth"),
    *("topo", "inclination", "relief_height", "ridge", "relative_height", "amax"),
)
DESIGN_OPTIONS = ("life", "use_class", "cu", "code", "limit_state", "return_period")

SITE_ALTERNATIVES: Alternatives = (
    HAZARD_SOURCES,
    (("soil",), ("profile",)),
    (("topo",), ("inclination", "relief_height", "ridge")),
    (("use_class",), ("cu",)),
    (("limit_state", "life", "use_class", "cu"), ("return_period",)),
)
