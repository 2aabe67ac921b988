"""What the rest of a table says against its being one profile, from the top down."""

import re
from itertools import pairwise

from ...errors import InputError, quoted
from ...i18n import Message
from ...tabular.cells import Line, as_label, as_text, is_blank
from ...tabular.meaning import Column, FileNote
from ...tabular.names import words
from ...tabular.table import Table
from ...tabular.units import factor, split_unit
from .layers import PROPERTIES

NOT_A_LAYERS = (
    r"^(?!.*\b(?:vp|p|eq|vseq|vs30|30|media|mean|average|modul\w*|min|max|dev|std|err\w*)\b).*"
)
_VELOCITY = re.compile(NOT_A_LAYERS + r"\b(?:vsh?\d?|vel\w* (?:onde )?s|shear wave vel\w*)\b")
_SUMMARY = re.compile(r"(?:media|mean|average|totale?)$|v ?s ?(?:30|eq)")
_NUMBERING = re.compile(r"(?:n[ro]?|num\w*|id)? ?(?:(?:sismo)?strato|layer)? ?(?:n[ro]?|id)?")
_SURVEY = re.compile(
    r"\b(?:stendimento|stesa|prova|profilo|sondaggio|linea|sito|indagine|modello|misura|masw|hvsr"
    r"|test|survey|line|site|station|profile|model|borehole)\b"
)


def _words(text: str) -> str:
    return " ".join(words(text))


def without_summary(table: Table, lines: list[Line]) -> list[Line]:
    """A mean under the layers would pass for one more."""
    kept = list(lines)
    while kept[1:] and _SUMMARY.match(_words(label := as_text(kept[-1][1][0]))):
        text = Message("The row {label} is not a layer, and is left out.", label=quoted(label))
        table.notes.append(FileNote("column-assumed", text))
        kept.pop()
    return kept


def refuse_other_velocity(table: Table, lines: list[Line]) -> None:
    """Such as a second survey's, or a down-hole's of each interval beside its running mean."""
    if not (own := table.column("vs")) or table.is_untitled:
        return
    for column in table.columns:
        unit = split_unit(column.title, "m/s")[1] or column.unit
        if column.key or not _VELOCITY.search(_words(column.title)):
            continue
        pairs = [(row[own.position], row[column.position]) for _number, row in lines]
        differs = any(a != b and not is_blank(b) and PROPERTIES["vs"].fits(b) for a, b in pairs)
        if differs and (not unit or factor(unit, "m/s")):
            raise InputError(
                Message(
                    "{file}: the columns {first} and {second} could both be the layers' V_s. "
                    "Remove the one that is not, such as a running mean or another profile's.",
                    file=table.name,
                    first=quoted(own.label),
                    second=quoted(column.label),
                )
            )


def refuse_disorder(table: Table, lines: list[Line]) -> None:
    """Thicknesses alone stack up in any order, and two profiles as well as one."""
    for line in sorted(table.repeated_headers):
        if lines and lines[0][0] < line < lines[-1][0]:
            raise _several(table, line, Message("the header"))
    for column in table.columns:
        labels = [(line, as_label(row[column.position])) for line, row in lines]
        labels = [(line, label) for line, label in labels if label]
        if column.key or not column.title:
            continue
        if _NUMBERING.fullmatch(_words(column.title)):
            _check_numbers(table, column, [(n, int(t)) for n, t in labels if t.isdecimal()])
        elif _SURVEY.search(_words(column.title)) and _are_names(labels, len(lines)):
            line = next(line for line, label in labels if label != labels[0][1])
            raise _several(table, line, quoted(column.label))


def _are_names(labels: list[tuple[int, str]], rows: int) -> bool:
    """Each heads a run of rows, where a layer's own figure or test would change with every row."""
    names = [label for _line, label in labels]
    runs = 1 + sum(first != second for first, second in pairwise(names))
    return 1 < runs == len(set(names)) <= rows / 2


def _check_numbers(table: Table, column: Column, numbers: list[tuple[int, int]]) -> None:
    falls = [line for (_line, above), (line, number) in pairwise(numbers) if number < above]
    if falls and len(falls) == len(numbers) - 1:
        raise InputError(
            Message(
                "{file}: the numbers in {title} fall from row to row. List and number the layers "
                "from the top down.",
                file=table.name,
                title=quoted(column.label),
            )
        )
    if falls:
        raise _several(table, falls[0], quoted(column.label))


def _several(table: Table, line: int, sign: object) -> InputError:
    return InputError(
        Message(
            "{place}: by {sign}, another profile starts here. Give each its own file or sheet; if "
            "they are one, remove {sign} there, or add a column of depths.",
            place=table.place(line),
            sign=sign,
        )
    )
