"""Figures, inputs and steps as the texts that people read."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from ..engine import Form, Note, Option, Position, Quantity, Row
from ..engine.ledger import WORKING_DIGITS, Step
from ..engine.quantities import SITE_QUANTITIES, unit_name
from ..engine.site_options import INTERPOLATIONS
from ..i18n import Message, _, fixed, general
from ..tabular.cells import as_text
from ..tabular.values import Number
from .document import Block, Header, Items, Paragraph, Table, UserText

NO_VALUE = "–"
_MOST_NAMED = 100
WORDS = {
    **INTERPOLATIONS,
    "wgs84": "WGS84",
    "ed50": "ED50",
    "gauss-boaga": "Gauss-Boaga",
}


def shown(value: Any, decimals: int) -> str:
    if value is None:
        return NO_VALUE
    if isinstance(value, bool):
        return _("yes") if value else ""
    return fixed(value, decimals) if isinstance(value, int | float) else _word(value)


def _word(value: object) -> str:
    return value if isinstance(value, UserText) else str(WORDS.get(str(value), value))


def _in_words(value: Any, quantity: Quantity) -> Any:
    return quantity.words.get(value, value) if quantity.words else value


def decimals_of(quantity: Quantity, digits: int | None) -> int:
    """`digits` replaces the usual decimals of every figure that has any."""
    return digits if digits is not None and quantity.decimals else quantity.decimals


def table_of(
    caption: str,
    rows: Sequence[Row],
    keys: Iterable[str],
    digits: int | None = None,
    quantities: Mapping[str, Quantity] = SITE_QUANTITIES,
    anchors: int = 1,
) -> Table:
    headers, columns = [], []
    for key in keys:
        quantity = quantities[key]
        values = [_in_words(row.get(key), quantity) for row in rows]
        is_text = any(isinstance(value, str | bool | Message) for value in values)
        numeric = not (is_text or quantity.words)
        headers.append(Header(_word(quantity.symbol), unit_name(quantity.unit), numeric))
        columns.append([shown(value, decimals_of(quantity, digits)) for value in values])
    strong = [
        at
        for at, row in enumerate(rows)
        if row.get("limit_state") == "SLV" and len(rows) > 1 and row.get("worse", True)
    ]
    return Table(caption, headers, list(zip(*columns, strict=True)), anchors, strong)


def figure_text(value: Any, quantity: Quantity, digits: int | None = None) -> str:
    """A figure with its unit."""
    text = shown(_in_words(value, quantity), decimals_of(quantity, digits))
    return text + ("°" if quantity.unit == "°" else f" {unit_name(quantity.unit)}".rstrip())


def filled(rows: Sequence[Row], keys: Iterable[str]) -> list[str]:
    """The keys that have a value in some row."""
    return [key for key in keys if any(row.get(key) is not None for row in rows)]


def input_text(option: Option | None, value: Any, *, file_name_only: bool = False) -> str:
    kind = option.kind if option else None
    if isinstance(value, list | tuple):
        return "; ".join(input_text(option, item, file_name_only=file_name_only) for item in value)
    if isinstance(value, bool):
        return _("yes")
    if isinstance(value, float) and isinstance(kind, Number):
        space = "" if kind.unit in ("", "°", "%") else " "
        return f"{general(value)}{space}{unit_name(kind.unit)}"
    if kind in (Form.FILE, Form.PLACE, Form.TEXT):
        return UserText(Path(value).name if file_name_only and kind is Form.FILE else value)
    if option and isinstance(value, str) and value in option.titles:
        return str(option.titles[value])
    return _word(as_text(value) if isinstance(value, float) else value)


def input_facts(
    inputs: Mapping[str, Any],
    defaults: Sequence[str],
    options: Mapping[str, Option],
) -> list[tuple[str, str]]:
    facts = []
    for key, value in inputs.items():
        text = input_text(options.get(key), value)
        label = str(options[key].label) if key in options else key
        facts.append((label, _("{value} (default)", value=text) if key in defaults else text))
    return facts


def step_value(step: Step, quantity: Quantity) -> str:
    return figure_text(general(step.value, WORKING_DIGITS + (quantity.unit == "kN")), quantity)


def step_text(step: Step, quantities: Mapping[str, Quantity]) -> str:
    """Symbol = formula = numbers = value, then the clause and any remark."""
    quantity = quantities[step.key]
    value = step_value(step, quantity)
    numbers = "" if step.numbers == value.split()[0] else step.numbers
    equation = " = ".join(filter(None, (str(quantity.symbol), step.formula, numbers, value)))
    return "  ".join(filter(None, (equation, step.clause and f"({step.clause})", step.remark)))


def step_blocks(steps: Sequence[Step], quantities: Mapping[str, Quantity]) -> list[Block]:
    return [
        Items(state or "", [step_text(step, quantities) for step in group])
        for state, group in groupby(steps, key=lambda step: step.limit_state)
    ]


def note_blocks(notes: Sequence[Note]) -> list[Block]:
    return [Items(_("Notes"), [note.message for note in notes])] if notes else []


def degrees_text(point: Position) -> str:
    return f"{fixed(point['lat'], 6)}° N; {fixed(point['lon'], 6)}° E"


def compared_figure(value: Any, digits: int | None, significant: int = 10) -> str:
    if not isinstance(value, int | float):
        return value or NO_VALUE
    return general(value if digits is None else round(value, digits), significant)


def column_text(columns: Sequence[Mapping[str, str | None]]) -> str:
    """Which columns of a file were read, as what, and which were not."""
    read = [
        str(c["column"]) if c["column"] == c["read_as"] else f"{c['column']} = {c['read_as']}"
        for c in columns
        if c["read_as"]
    ]
    text = _("Columns read: {columns}.", columns="; ".join(read))
    if others := [str(column["column"]) for column in columns if not column["read_as"]]:
        text += " " + _("Passed through: {columns}.", columns="; ".join(others[:_MOST_NAMED]))
    return UserText(text + " …" * (len(others) > _MOST_NAMED))


def column_blocks(columns: Sequence[Mapping[str, str | None]]) -> list[Block]:
    return [Paragraph(column_text(columns))] if columns else []


def figures_in_line(row: Row, keys: Iterable[str], quantities: Mapping[str, Quantity]) -> str:
    texts = (f"{quantities[key].symbol} = {figure_text(row[key], quantities[key])}" for key in keys)
    return "; ".join(text.replace(" ", "\xa0") for text in texts)
