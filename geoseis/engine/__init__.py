"""What a calculation is made of. The other folders take these names from here."""

from .calculation import Calculation, on_use
from .declaration import Export, Sample
from .details import Position, Row
from .ledger import EMPTY, Ledger, Note, Spot
from .option import Form, Option
from .quantities import ACTION_KEYS, Quantity
from .request import Request
from .result import Result
from .site_options import SITE_OPTIONS

__all__ = [
    "ACTION_KEYS",
    "EMPTY",
    "SITE_OPTIONS",
    "Calculation",
    "Export",
    "Form",
    "Ledger",
    "Note",
    "Option",
    "Position",
    "Quantity",
    "Request",
    "Result",
    "Row",
    "Sample",
    "Spot",
    "on_use",
]
