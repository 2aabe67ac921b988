"""The user's own digitisation of Fig. 7.11.2 (α against H) and Fig. 7.11.3 (β against u_s)."""

from ...errors import InputError, located
from ...files import MEGABYTE, read_bytes
from ...hazard.grid import Origin
from ...hazard.kinds import Curves, origin_of
from ...i18n import Message
from ...tabular.meaning import Field, FileNote, Told
from ...tabular.table import Table, parse_table
from ...tabular.values import Choice, Number

BETA_CURVE = "beta"
FIELDS = {"curve": Field(("curva",)), "x": Field(unit="m"), "value": Field(("valore", "y"))}
_CURVE = Choice(("A", "B", "C", "D", BETA_CURVE))
_X = Number(0, 999, "m")
_VALUE = Number(0, 1, above_low=True)


def read_curves(path: str) -> tuple[Curves, list[FileNote]]:
    content = read_bytes(path, 10 * MEGABYTE)
    table = parse_table(content, path, FIELDS, Told(offers=()))
    return curves_from(table, origin_of(path, content)), table.notes


def curves_from(table: Table, origin: Origin) -> Curves:
    name, x, value = (table.column(key) for key in ("curve", "x", "value"))
    if not (name and x and value):
        raise InputError(
            Message(
                "{file} needs the columns curve (A, B, C, D or beta), x (H or u_s, in m) and "
                "value. Add the missing ones.",
                file=table.name,
            )
        )
    table.settle_units()
    points: dict[str, dict[float, float]] = {}
    for line, row in table.whole_rows():
        with located(table.place(line)):
            curve = points.setdefault(_CURVE.word(row[name.position], name.title), {})
            at, read = (
                _X.one(table.number(x, _X, row[x.position]), x.title),
                _VALUE.one(row[value.position], value.title),
            )
            if curve.setdefault(at, read) != read:
                raise InputError(
                    Message("The curve already has another value at x = {x}. Keep one.", x=at)
                )
    if not points:
        raise table.no_rows()
    return Curves({key: sorted(curve.items()) for key, curve in points.items()}, origin)
