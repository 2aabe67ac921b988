"""Blocks as text that fits a terminal, whatever its width and code page."""

import io
import os
import unicodedata
from collections.abc import Iterator, Sequence

from rich import box
from rich.cells import cell_len
from rich.console import Console, Group, RenderableType
from rich.table import Table as RichTable
from rich.text import Text

from .document import Answer, Block, Drawing, Facts, Heading, Items, Paragraph, Table, printable

USUAL_WIDTH = 80
_GAP = 2
_STRONG = "bold cyan"
_MARK = "<"  # what stands out must do so without colour too
_NARROWEST_TEXT = 22  # a column of sentences wraps down to this
GREEK = {letter: unicodedata.name(letter).split()[-1].lower() for letter in "αβγδηθσξφψ"}
GREEK["λ"] = "lambda"  # Unicode has "lamda"
_SPELT_OUT = GREEK | {
    "Δ": "d",
    "Σ": "sum ",
    "√": "sqrt ",
    "∞": "inf",
    "−": "-",
    "–": "-",
    "≤": "<=",
    "≥": ">=",
    "·": "*",
    "±": "+/-",
    "½": "0.5",
    "…": "...",
    "°": " deg",
    "§": "par. ",
    "²": "^2",
    "³": "^3",
    "×": "x",
    "’": "'",
}


def encodable(text: str, encoding: str) -> str:
    """Safe text, with what the console cannot show spelt out."""
    text = printable(text)
    if can_encode(text, encoding):
        return text
    return "".join(
        letter if can_encode(letter, encoding) else _spelt_out(letter) for letter in text
    )


def can_encode(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


def _spelt_out(letter: str) -> str:
    bare = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return _SPELT_OUT.get(letter) or bare or "?"


def render(
    blocks: Sequence[Block], width: int = USUAL_WIDTH, encoding: str = "utf-8", styled: bool = False
) -> str:
    styled = styled and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    console = Console(
        file=(buffer := io.StringIO()),
        width=width,
        height=25,
        force_terminal=styled,
        color_system="standard" if styled else None,
        legacy_windows=False,
    )
    layout = _Layout(width, encoding)
    for block in blocks:
        if isinstance(block, Drawing):
            buffer.write(f"{block.text}\n\n")
        for part in layout.parts(block):
            console.print(part)
            console.print()
    return "\n".join(line.rstrip() for line in buffer.getvalue().rstrip().split("\n")) + "\n"


class _Layout:
    def __init__(self, width: int, encoding: str) -> None:
        self._width = width
        self._encoding = encoding
        rule = "─" if can_encode("─", encoding) else "-"
        self._box = box.Box(f"    \n    \n {rule * 2} \n    \n    \n    \n    \n    \n", ascii=True)

    def _text(self, text: str, style: str = "") -> Text:
        return Text(encodable(text, self._encoding), style)

    def parts(self, block: Block) -> Iterator[RenderableType]:
        match block:
            case Heading():
                yield self._text(block.text, "bold")
            case Answer():
                yield self._text(block.text, _STRONG)
            case Paragraph():
                yield self._text(block.text)
            case Facts():
                yield self._pairs("", block.pairs, _GAP)
            case Items():
                yield self._pairs(block.title, [("-", item) for item in block.items], 1)
            case Table():
                for position, columns in enumerate(self._split(block)):
                    yield self._table(block, columns, "" if position else block.caption)

    def _pairs(self, title: str, pairs: Sequence[tuple[str, str]], gap: int) -> RenderableType:
        grid = RichTable.grid(padding=(0, gap))
        grid.add_column(overflow="fold")
        grid.add_column(overflow="fold")
        for label, value in pairs:
            grid.add_row(self._text(label), self._text(value))
        return self._titled(title, grid)

    def _titled(self, title: str, body: RenderableType) -> RenderableType:
        return Group(self._text(title, "bold"), body) if title else body

    def _least_width(self, table: Table, column: int) -> int:
        header = table.headers[column]
        texts = [*header.text().split(), *(row[column] for row in table.rows)]
        widest = max(cell_len(encodable(text, self._encoding)) for text in texts or [""])
        return widest if header.numeric else min(widest, _NARROWEST_TEXT)

    def _split(self, table: Table) -> Iterator[list[int]]:
        """Groups of columns that fit the width: a figure is never cut short."""
        widths = [self._least_width(table, at) + _GAP for at in range(len(table.headers))]
        anchors = list(range(table.anchors))
        room = self._width - (_GAP + len(_MARK) if table.strong else 0)
        group = anchors.copy()
        for column in range(table.anchors, len(widths)):
            is_full = sum(widths[at] for at in (*group, column)) - _GAP > room
            if is_full and len(group) > len(anchors):
                yield group
                group = anchors.copy()
            group.append(column)
        yield group

    def _table(self, table: Table, columns: list[int], caption: str) -> RenderableType:
        drawn = RichTable(box=self._box, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
        for at in columns:
            header, least = table.headers[at], self._least_width(table, at)
            is_prose = not header.numeric and least == _NARROWEST_TEXT
            drawn.add_column(
                self._text(header.text("\n")),
                justify="right" if header.numeric else "left",
                overflow="fold",
                width=None if is_prose else least,
            )
        if table.strong:
            drawn.add_column(width=len(_MARK))
        for position, row in enumerate(table.rows):
            cells = [self._text(row[at]) for at in columns]
            if position in table.strong:
                drawn.add_row(*cells, _MARK, style=_STRONG)
            else:
                drawn.add_row(*cells)
        return self._titled(caption, drawn)
