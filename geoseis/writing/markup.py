"""Blocks as Markdown or LaTeX, to paste into a document."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from tabulate import tabulate

from .document import (
    Answer,
    Block,
    Facts,
    Heading,
    Items,
    Paragraph,
    Table,
    UserText,
    printable,
    runs,
)
from .terminal import GREEK

_MARKDOWN_SPECIAL = re.compile(r"[\\`*_\[\]<>|#&~$!]")
# In our own texts only these could be taken for markup; k_h reads better unescaped.
_MARKDOWN_RISKY = re.compile(r"[\\`*|&$]|<(?=\S)|\](?=\()|(?<![^\W_])_")
_COMMANDS = GREEK | {
    "φ": "varphi",
    "Δ": "Delta",
    "Σ": "Sigma",
    "√": "surd",
    "≤": "leq",
    "≥": "geq",
    "·": "cdot",
    "±": "pm",
    "∞": "infty",
}
_LATEX = str.maketrans(
    {letter: f"$\\{name}$" for letter, name in _COMMANDS.items()}
    | {letter: f"\\{letter}" for letter in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}"}
    | {"−": "$-$", "–": "--", "°": r"$^\circ$", "²": "$^2$", "³": "$^3$", "§": r"\S{}"}
    | {"½": "$1/2$", "*": "{*}", "\n": " ", "\ufffd": "?"}
)


def _markdown_text(text: str) -> str:
    special = _MARKDOWN_SPECIAL if isinstance(text, UserText) else _MARKDOWN_RISKY
    return special.sub(r"\\\g<0>", printable(text)).replace("\n", " ")


def _latex_text(text: str) -> str:
    commands = {"sub": r"\textsubscript{%s}", "sup": r"\textsuperscript{%s}", "": "%s"}
    return "".join(commands[run.position] % run.text.translate(_LATEX) for run in runs(text))


class Markup(NamedTuple):
    """In each pattern, %s stands for the content."""

    text: Callable[[str], str]
    bold: str
    headings: tuple[str, str]
    entry: str
    entries: str
    table: str  # tabulate's name for it

    def render(self, blocks: Sequence[Block]) -> str:
        return "\n\n".join(part for block in blocks for part in self._parts(block) if part) + "\n"

    def _parts(self, block: Block) -> Iterator[str]:
        match block:
            case Heading():
                yield self.headings[block.level > 1] % self.text(block.text)
            case Answer():
                yield self.bold % self.text(block.text.replace("   ", "; "))
            case Paragraph():
                yield self.text(block.text)
            case Facts():
                yield self._list([": ".join(map(self.text, pair)) for pair in block.pairs])
            case Items():
                yield block.title and self.bold % self.text(block.title)
                yield self._list(list(map(self.text, block.items)))
            case Table():
                yield block.caption and self.bold % self.text(block.caption)
                yield tabulate(
                    [list(map(self.text, row)) for row in block.rows],
                    [self.text(header.text()) for header in block.headers],
                    tablefmt=self.table,
                    disable_numparse=True,
                    colalign=["right" if header.numeric else "left" for header in block.headers],
                )

    def _list(self, entries: list[str]) -> str:
        return self.entries % "\n".join(self.entry % entry for entry in entries) if entries else ""


_SECTIONS = (r"\subsection*{%s}", r"\subsubsection*{%s}")
_ITEMIZE = "\\begin{itemize}\n%s\n\\end{itemize}"  # a fragment needs no package
MARKUPS = {
    "markdown": Markup(_markdown_text, "**%s**", ("## %s", "### %s"), "- %s", "%s", "pipe"),
    "latex": Markup(_latex_text, r"\textbf{%s}", _SECTIONS, r"  \item %s", _ITEMIZE, "latex_raw"),
}
