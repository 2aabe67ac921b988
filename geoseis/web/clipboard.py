"""A table as Excel and Word paste it. Figures stay numbers, and words stay text."""

import re
from html import escape

from ..writing.document import Table, printable
from ..writing.figures import NO_VALUE

_AS_TEXT = r""" style='mso-number-format:"\@"'"""


def _rows(table: Table) -> list[list[tuple[str, bool]]]:
    """Each cell, and whether it is a figure."""
    rows = [[(header.text(), False) for header in table.headers]]
    for row in table.rows:
        cells = zip(row, table.headers, strict=True)
        rows.append([("" if cell == NO_VALUE else cell, header.numeric) for cell, header in cells])
    return [[(_inert(cell, is_figure), is_figure) for cell, is_figure in row] for row in rows]


def _inert(cell: str, is_figure: bool) -> str:
    text = re.sub(r"\s", " ", printable(cell)).strip()
    return f"'{text}" if not is_figure and text.startswith(("=", "+", "-", "@", '"')) else text


def as_text(table: Table) -> str:
    return "".join("\t".join(cell for cell, _is_figure in row) + "\n" for row in _rows(table))


def as_html(table: Table) -> str:
    lines = []
    for number, row in enumerate(_rows(table)):
        tag = "td" if number else "th"
        cells = (
            f"<{tag}{' align=right' if is_figure else _AS_TEXT}>{escape(cell)}</{tag}>"
            for cell, is_figure in row
        )
        lines.append(f"<tr>{''.join(cells)}</tr>")
    return f'<table border="1" style="border-collapse:collapse">{"".join(lines)}</table>'
