"""Rows of fields. Each row repeats the names, so the script moves rows and renames nothing."""

from itertools import zip_longest
from typing import NamedTuple

from werkzeug.datastructures import MultiDict

from ..engine.parts import Part, Texts


class Rows(NamedTuple):
    key: str
    part: Part
    texts: list[Texts]

    def name_of(self, blank: str) -> str:
        return f"_{self.key}.{blank}"

    def spot(self, row: int, blank: str = "") -> str:
        """Where a refusal stands: at that field, or else at the first of its row."""
        return f"{self.name_of(blank or self.part.blanks[0].key)}#{row}"

    def fields(self) -> list[tuple[str, str]]:
        return [(self.name_of(b.key), row[b.key]) for row in self.texts for b in self.part.blanks]


def rows_in(values: MultiDict[str, str], key: str, part: Part) -> Rows:
    rows, keys = Rows(key, part, []), [blank.key for blank in part.blanks]
    columns = zip_longest(*(values.getlist(rows.name_of(key)) for key in keys), fillvalue="")
    return rows._replace(texts=[dict(zip(keys, row, strict=True)) for row in columns])


def as_pair(part: Part, row: Texts) -> str:
    """As the command line takes it: 3:1200, or 5:nspt=20. An empty row gives nothing."""
    first, *others = (
        blank.prefix + text if (text := row[blank.key].strip()) else "" for blank in part.blanks
    )
    return ":".join([first, *filter(None, others)])


def as_row(part: Part, pair: str) -> Texts:
    """Whatever has no field of its own stays in the second, where it is refused."""
    first, *others = pair.split(":")
    row, rest = part.row() | {part.blanks[0].key: first}, []
    for text in others:
        own = (b for b in part.blanks if b.prefix and text.startswith(b.prefix) and not row[b.key])
        if (blank := next(own, None)) and text != blank.prefix:
            row[blank.key] = text.removeprefix(blank.prefix)
        else:
            rest.append(text)
    return row | {part.blanks[1].key: ":".join(rest)}
