"""The workbook to fill in for a batch."""

import io

from ..engine import Form
from ..engine.quantities import unit_name
from ..i18n import _, current_language
from ..tabular.values import Choice, Number
from ..works import WORK_OPTIONS, WORKS
from ..writing.workbook import new_sheet, new_workbook, write_pairs
from .columns import FIELDS

_TEMPLATE_ROWS = 5000
# Each column of the template, with its Italian title.
_TEMPLATE_COLUMNS = {
    "work": "opera",
    "lat": "latitudine",
    "lon": "longitudine",
    "crs": "datum",
    "comune": "comune",
    "ag": "ag",
    "f0": "F0",
    "tc": "Tc*",
    "soil": "categoria sottosuolo",
    "topo": "categoria topografica",
    "relative_height": "h/H",
    "life": "vita nominale",
    "use_class": "classe d'uso",
    "code": "normativa",
    "limit_state": "stato limite",
    "beta": "beta",
    "restrained": "vincolato",
    "height": "altezza",
    "alpha": "alfa",
    "displacement": "spostamento",
    "nsd": "Nsd",
    "e_as": "E come",
    "phi": "phi",
    "gamma": "peso di volume",
    "slope": "inclinazione pendio",
    "depth": "profondità scorrimento",
    "cohesion": "coesione",
    "water": "altezza falda",
}


def _choices(key: str) -> list[str]:
    is_italian = current_language() == "it"
    if key == "work":
        return [work.italian if is_italian else name for name, work in WORKS.items()]
    kind = WORK_OPTIONS[key].kind
    if kind is Form.FLAG:
        return [_("yes"), "no"]
    return list(kind.words) if isinstance(kind, Choice) else ["WGS84", "ED50"] * (key == "crs")


def _title(key: str) -> str:
    title = _TEMPLATE_COLUMNS.get(key, key) if current_language() == "it" else key
    kind = WORK_OPTIONS[key].kind if key in WORK_OPTIONS else None
    return f"{title} [{unit_name(kind.unit)}]" if isinstance(kind, Number) and kind.unit else title


def blank_workbook() -> bytes:
    with new_workbook(stream := io.BytesIO()) as book:
        titles = ["id", *map(_title, _TEMPLATE_COLUMNS)]
        as_text = book.add_format({"num_format": "@"})  # keeps an id's leading zeros
        sheet = new_sheet(
            book, _("Sites"), titles, [as_text, *(None for _key in _TEMPLATE_COLUMNS)]
        )
        for column, key in enumerate(_TEMPLATE_COLUMNS, 1):
            if choices := _choices(key):
                rule = {"validate": "list", "source": choices}
                sheet.data_validation(1, column, _TEMPLATE_ROWS, column, rule)
        guide = [
            ("", _("One job to a row. Give coordinates, or a comune, or ag and F0; and the soil.")),
            ("", _("Leave empty what does not apply. Any column below can be added.")),
            *(
                (_title(key), f"{WORK_OPTIONS[key].label}. {WORK_OPTIONS[key].help or ''}".strip())
                for key in FIELDS
                if key in WORK_OPTIONS
            ),
        ]
        write_pairs(book, _("Guide"), [_("Column"), _("Meaning")], guide)
    return stream.getvalue()
