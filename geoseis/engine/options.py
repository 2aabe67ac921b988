"""Every option, declared once for the command line, batch columns, project files and the API."""

import re
from enum import Enum, auto
from typing import NamedTuple

from ..i18n import Message
from ..ntc import spectra
from ..ntc.base import GRAVITY
from ..ntc.tables import LIMIT_STATES, SOILS, TOPOGRAPHIES, USE_CLASSES
from ..tabular.values import Choice, Number

MAX_AG = 0.63  # the grid reaches 0.625 g
MAX_AMAX = 1.5
INTERPOLATIONS = {"weighted": Message("weighted mean"), "ruled": Message("ruled surface")}


class Form(Enum):
    """Options that are neither a Number nor a Choice."""

    FLAG = auto()
    FILE = auto()
    TEXT = auto()
    PLACE = auto()
    CRS = auto()
    LAYER = auto()


class Option(NamedTuple):
    kind: Number | Choice | Form
    label: Message
    help: Message | None = None  # said after the label
    names: tuple[str, ...] = ()  # other titles of its column
    default: object = None
    shared: bool = False  # a Choice that cannot differ between the sites of one calculation
    repeatable: bool = False

    @property
    def per_site(self) -> bool:
        varies = isinstance(self.kind, Number | Choice) or self.kind is Form.PLACE
        return varies and not (self.shared or self.repeatable)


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
_POSITIVE_SHARE = Number(0, 1, above_low=True)
_LOAD = Number(0, 1e7, "kN")

OPTIONS = {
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
        Number(0, 90, "°"),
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
    # Works
    "beta": Option(
        _POSITIVE_SHARE, Message("Reduction β"), Message("In place of the code's value.")
    ),
    "restrained": Option(
        Form.FLAG, Message("Wall that cannot move"), names=("vincolato", "muro rigido")
    ),
    "height": Option(
        Number(0, 200, "m", above_low=True), Message("Total height, H"), names=("altezza",)
    ),
    "displacement": Option(
        Number(0, 999, "m"), Message("Tolerable displacement, u_s"), names=("spostamento", "us")
    ),
    "alpha": Option(
        _POSITIVE_SHARE, Message("Deformability α"), Message("From Fig. 7.11.2."), ("alfa",)
    ),
    "critical_acceleration": Option(
        Number(0, MAX_AMAX, "g", above_low=True),
        Message("Critical acceleration, a_c"),
        Message("Gives β = a_c / a_max."),
        ("accelerazione critica",),
    ),
    "curves": Option(
        Form.FILE,
        Message("Curves of α and β"),
        Message("Your own digitisation, with the columns curve, x and value."),
        ("curve",),
    ),
    "e_as": Option(Choice(("C", "D")), Message("Soil E counts as"), names=("e come",)),
    "anchor_length": Option(
        Number(0, 200, "m", above_low=True),
        Message("Static free length of an anchor, L_s"),
        names=("lunghezza libera", "lunghezza tirante"),
    ),
    "nsd": Option(
        _LOAD, Message("Vertical load"), Message("Twice for the mean of two."), ("carico", "nsd1")
    ),
    "nsd2": Option(_LOAD, Message("Second vertical load"), names=("carico 2",)),
    # Field checks
    "kh": Option(
        Number(0, MAX_AMAX), Message("Horizontal coefficient, k_h"), Message("In place of a site.")
    ),
    "kv": Option(
        Number(0, 0.9),
        Message("Vertical coefficient, k_v"),
        Message("Its magnitude; left out, half of k_h."),
    ),
    "phi": Option(
        Number(0, 60, "°"), Message("Friction angle, φ"), names=("fi", "angolo di attrito")
    ),
    "delta": Option(Number(0, 60, "°"), Message("Wall friction, δ"), default=0),
    "backfill": Option(
        Number(-60, 60, "°"),
        Message("Slope of the fill, i"),
        names=("inclinazione terrapieno",),
        default=0,
    ),
    "psi": Option(
        Number(10, 170, "°"),
        Message("Angle of the back face, ψ"),
        Message("From the horizontal; below 90 when the fill rests on it."),
        ("inclinazione paramento",),
        90,
    ),
    "gamma": Option(Number(5, 35, "kN/m³"), Message("Unit weight, γ"), names=("peso di volume",)),
    "slope": Option(
        Number(0.1, 89, "°"),
        Message("Inclination of the slope, i"),
        names=("inclinazione pendio",),
    ),
    "depth": Option(
        Number(0.01, 200, "m"),
        Message("Vertical depth of the slip surface, z"),
        names=("profondita scorrimento",),
    ),
    "cohesion": Option(
        Number(0, 5000, "kPa"), Message("Cohesion, c'"), names=("coesione",), default=0
    ),
    "su": Option(
        Number(0, 5000, "kPa", above_low=True),
        Message("Undrained strength"),
        Message("In place of --phi, --cohesion and --water."),
        ("coesione non drenata", "resistenza non drenata"),
    ),
    "water": Option(
        Number(0, 200, "m"),
        Message("Water above the slip surface, h_w"),
        names=("altezza falda", "hw"),
        default=0,
    ),
    "cut": Option(
        Form.FLAG,
        Message("Cut or embankment"),
        Message("Take β as for a cut, not a natural slope."),
        ("fronte di scavo",),
    ),
    # Profiles and spectra
    "layer": Option(
        Form.LAYER,
        Message("Layer"),
        Message("From the top; inf for a half-space. NTC 2008 also takes 5:nspt=20 or 5:cu=80."),
        repeatable=True,
    ),
    "component": Option(
        Choice(
            ("horizontal", "vertical", "displacement"),
            {"orizzontale": "horizontal", "verticale": "vertical", "spostamento": "displacement"},
        ),
        Message("Component"),
        default="horizontal",
        shared=True,
    ),
    "damping": Option(Number(0.5, 50, "%"), Message("Damping, ξ"), default=5),
    "q": Option(Number(1, 10), Message("Behaviour factor, q"), Message("For a design spectrum.")),
    "q0": Option(Number(1, 10), Message("Basic behaviour factor, q0"), Message("In place of --q.")),
    "irregular": Option(Form.FLAG, Message("Irregular in height"), Message("With --q0.")),
    "design": Option(
        Form.FLAG, Message("Vertical design spectrum"), Message("With the code's q of 1.5.")
    ),
    "bridge": Option(Form.FLAG, Message("Bridge"), Message("With --design: q is 1.")),
    "q_sld": Option(
        Number(1, spectra.MAX_Q_SLD), Message("Behaviour factor at SLD"), Message("NTC 2018 only.")
    ),
    "period": Option(
        Number(0, 20, "s"),
        Message("Period, T"),
        Message("Left out, points that include the corner periods."),
        repeatable=True,
    ),
    "step": Option(Number(0.001, 1, "s"), Message("Fixed step of the period")),
}

HAZARD_SOURCES = (("ag", "f0", "tc"), ("lat", "lon"), ("x", "y"), ("comune",), ("island",))
HAZARD_OPTIONS = (
    *(key for source in HAZARD_SOURCES for key in source),
    *("crs", "interpolation", "grid"),
)
GROUND_OPTIONS = (
    *("soil", "profile", "sheet", "reference_depth"),
    *("topo", "inclination", "relief_height", "ridge", "relative_height", "amax"),
)
DESIGN_OPTIONS = ("life", "use_class", "cu", "code", "limit_state", "return_period")
SITE_OPTIONS = HAZARD_OPTIONS + GROUND_OPTIONS + DESIGN_OPTIONS

# In each entry, options of different groups contradict each other.
ALTERNATIVES: tuple[tuple[tuple[str, ...], ...], ...] = (
    (("kh", "kv"), (*SITE_OPTIONS, "beta", "cut")),
    HAZARD_SOURCES,
    (("soil",), ("profile",), ("layer",)),
    (("topo",), ("inclination", "relief_height", "ridge")),
    (("use_class",), ("cu",)),
    (("limit_state", "life", "use_class", "cu"), ("return_period",)),
    (("beta",), ("restrained",), ("critical_acceleration",)),
    (("su",), ("phi", "cohesion", "water")),
    (("q",), ("q0",), ("design",)),
    (("period",), ("step",)),
)


def flag(key: str) -> str:
    return "--" + key.replace("_", "-")


def as_keys(message: object) -> str:
    """A message with its options spelt as columns and project files spell them."""

    def respell(match: re.Match[str]) -> str:
        key = match[1].replace("-", "_")
        return key if key in OPTIONS else match[0]

    return re.sub(r"--([a-z][a-z0-9-]*)", respell, str(message))
