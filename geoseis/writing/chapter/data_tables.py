"""The options of a calculation in words, as a reader who has never seen the program needs them."""

from collections.abc import Collection

from ...engine import Option, Result
from ...engine.option import name_and_symbol
from ...engine.quantities import unit_name
from ...i18n import _, general
from ...tabular.values import Number
from ..document import Table, text_headers
from ..figures import input_text


def data_table(
    caption: str, result: Result, keys: Collection[str], of_site: Collection[str] = ()
) -> list[Table]:
    """Those of `keys` that were used, then those that replace the site's; no table if none was."""
    options, inputs, rows = result.calculation.options, result.inputs, []
    for key in (key for group in (keys, of_site) for key in inputs if key in group):
        note = _("in place of the site's") if key in of_site else ""
        note = _("assumed by default") if key in result.defaults else note
        rows.append(
            (*name_and_symbol(options[key]), *_value_and_unit(options[key], inputs[key]), note)
        )
    headers = text_headers(_("Datum"), _("Symbol"), _("Value"), _("Unit"), _("Remark"))
    return [Table(caption, headers, rows).without_columns_of("")] if rows else []


def data_phrase(result: Result, keys: Collection[str]) -> str:
    """A few plain figures and classes, to follow a label."""
    parts = []
    for key in (key for key in result.inputs if key in keys):
        option = result.calculation.options[key]
        name, symbol = name_and_symbol(option)
        value = input_text(option, result.inputs[key])
        parts.append(f"{name[0].lower()}{name[1:]} {symbol and f'{symbol} = '}{value}")
    return "; ".join(parts)


def _value_and_unit(option: Option, value: float | list[float]) -> tuple[str, str]:
    if not isinstance(option.kind, Number):
        return input_text(option, value, file_name_only=True), ""
    values = value if isinstance(value, list) else [value]
    return "; ".join(map(general, values)), unit_name(option.kind.unit)
