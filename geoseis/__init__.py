"""Seismic figures for a relazione geotecnica under NTC 2018 and NTC 2008."""

from .api import (
    SiteOptions,
    building,
    cut,
    diaphragm,
    diaphragm_check,
    footing,
    history,
    newmark,
    section,
    site,
    slope,
    soil,
    spectrum,
    stability,
    thrust,
    tie_beam,
    wall,
    wall_check,
)
from .engine import Note, Result
from .engine.ledger import Step
from .errors import InputError, MissingGridError, NoAnswerError
from .i18n import language
from .version import __version__

__all__ = [
    "InputError",
    "MissingGridError",
    "NoAnswerError",
    "Note",
    "Result",
    "SiteOptions",
    "Step",
    "__version__",
    "building",
    "cut",
    "diaphragm",
    "diaphragm_check",
    "footing",
    "history",
    "language",
    "newmark",
    "section",
    "site",
    "slope",
    "soil",
    "spectrum",
    "stability",
    "thrust",
    "tie_beam",
    "wall",
    "wall_check",
]
