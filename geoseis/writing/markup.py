"""Blocks as Markdown or LaTeX, to paste into a document."""

import re
from collections.abc import Callable, Sequence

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


def _tabulated(table: Table, escape: Callable[[str], str], style: str) -> str:
    return tabulate(
        [[escape(cell) for cell in row] for row in table.rows],
        [escape(header.text()) for header in table.headers],
        tablefmt=style,
        disable_numparse=True,
        colalign=["right" if header.numeric else "left" for header in table.headers],
    )


def _entries(block: Facts | Items, escape: Callable[[str], str]) -> tuple[str, list[str]]:
    if isinstance(block, Items):
        return escape(block.title), [escape(item) for item in block.items]
    return "", [f"{escape(label)}: {escape(value)}" for label, value in block.pairs]


def markdown(blocks: Sequence[Block]) -> str:
    parts = []
    for block in blocks:
        match block:
            case Heading():
                parts.append(f"{'#' * (block.level + 1)} {_markdown_text(block.text)}")
            case Answer():
                parts.append(f"**{_markdown_text(block.text.replace('   ', '; '))}**")
            case Paragraph():
                parts.append(_markdown_text(block.text))
            case Facts() | Items():
                title, entries = _entries(block, _markdown_text)
                parts += [title and f"**{title}**", "\n".join(f"- {entry}" for entry in entries)]
            case Table():
                parts.append(block.caption and f"**{_markdown_text(block.caption)}**")
                parts.append(_tabulated(block, _markdown_text, "pipe"))
    return "\n\n".join(filter(None, parts)) + "\n"


def latex(blocks: Sequence[Block]) -> str:
    """A fragment that needs no package."""
    parts = []
    for block in blocks:
        match block:
            case Heading():
                command = "subsubsection" if block.level > 1 else "subsection"
                parts.append(f"\\{command}*{{{_latex_text(block.text)}}}")
            case Answer():
                parts.append(f"\\textbf{{{_latex_text(block.text.replace('   ', '; '))}}}")
            case Paragraph():
                parts.append(_latex_text(block.text))
            case Facts() | Items():
                title, entries = _entries(block, _latex_text)
                items = "".join(f"  \\item {entry}\n" for entry in entries)
                parts.append(title and f"\\textbf{{{title}}}")
                parts.append(items and f"\\begin{{itemize}}\n{items}\\end{{itemize}}")
            case Table():
                parts.append(block.caption and f"\\textbf{{{_latex_text(block.caption)}}}")
                parts.append(_tabulated(block, _latex_text, "latex_raw"))
    return "\n\n".join(filter(None, parts)) + "\n"
