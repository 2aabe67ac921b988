"""What each column means, settled from its header and its values together."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from typing import NamedTuple, TypeAlias

from ..errors import InputError, quoted, suggestion
from ..i18n import Message, listed
from .cells import Cell, is_error
from .names import plain, words
from .numbers import is_number, parse_number
from .units import BRACKETS, factor, split_unit

_MISSPELT, _SIMILAR = 0.9, 0.82  # the first is read, the second only noted; "codice" is not "code"
_MOST_SPELT_COLUMNS = 200
# How a column came by its meaning, from the surest.
TOLD, NAMED, NAMED_WITH_UNIT, LOOSE, NEAR, BY_VALUES = range(6)


class Field(NamedTuple):
    """What a reader looks for. Its key is one of its names."""

    names: tuple[str, ...] = ()  # read whatever the column holds
    loose: tuple[str, ...] = ()  # everyday words, read only if the values fit
    near: str = ""  # a pattern in the words of a longer header, read only if the values fit
    fits: Callable[[Cell], bool] | None = None
    anywhere: bool = False  # known by its values, under any header or none
    spare: str = ""  # the key of a second such column; with none, two are refused
    unit: str = ""  # what it is read in
    many: bool = False  # every such column gets the key, and the reader chooses
    unlike: tuple[str, ...] = ()  # names that only look like it


Fields: TypeAlias = Mapping[str, Field]


class Told(NamedTuple):
    """What the user says of a file, which overrules what it seems to say."""

    sheet: str | None = None
    meanings: Sequence[str] = ()  # HEADER=key
    ignored: Sequence[str] = ()
    order: Sequence[str] = ()  # the key of each column in turn; "-" skips one
    offers: Sequence[str] = ("--sheet", "--column", "--ignore")  # the only ones that advice names

    @property
    def sheet_option(self) -> str | None:
        return next((option for option in self.offers if option.endswith("sheet")), None)


class Column(NamedTuple):
    position: int
    title: str
    key: str | None  # None for a column of the user's own
    unit: str  # what the header states
    scale: float = 1.0  # from that unit to its field's
    rank: int = TOLD

    @property
    def label(self) -> str:
        return self.title or f"column_{self.position + 1}"


class FileNote(NamedTuple):
    code: str
    text: Message
    hint: Message | None = None


def _spellings(title: str) -> list[str]:
    """With its star and without, since Tc* is not T_C; with what it has in brackets and without."""
    texts = (title, BRACKETS.sub("", title))
    return [plain(text.replace("*", star)) for star in ("star", "") for text in texts]


def _in_scale(cell: Cell, scale: float) -> Cell:
    if isinstance(cell, str):
        return parse_number(cell, lambda _mark: True) * scale if is_number(cell) else cell
    return cell * scale


class Reader:
    """Settles the columns of tables that may have these fields."""

    def __init__(self, fields: Fields, told: Told, name: object) -> None:
        self.fields, self.told, self.name = fields, told, name
        self._units = {field.unit for field in fields.values()} - {""}
        self._loose: dict[str, list[str]] = {}
        self._sure: dict[str, str] = {}
        for key, field in fields.items():
            for word in field.loose:
                self._loose.setdefault(_spellings(word)[0], []).append(key)
            self._sure |= {
                _spellings(w)[0]: key for w in (key, *field.names) if w not in field.loose
            }
        self._meanings: dict[str, str | None] = dict.fromkeys(told.ignored)
        for text in told.meanings:
            header, equals, key = text.rpartition("=")
            if not equals:
                raise InputError(
                    Message("--column {text} needs the form HEADER=option.", text=quoted(text))
                )
            self._meanings[header] = self.key_named(key)
        self.notes: list[FileNote] = []

    def key_named(self, name: str) -> str:
        spelt = _spellings(name)[0]
        loose = spelt if spelt in self.fields else "".join(self._loose.get(spelt, ())[:1])
        if key := self._sure.get(spelt) or loose:
            return key
        raise InputError(
            Message(
                "{name} is not a meaning that a column can have. {suggestion}Use one of: {keys}.",
                name=quoted(name),
                suggestion=suggestion(name, self.fields),
                keys=listed(self.fields),
            )
        )

    def _fit(self, key: str, column: Column, values: Sequence[Cell]) -> bool:
        """Most of them, so that one slip does not change what a column is."""
        fits, known = self.fields[key].fits, [cell for cell in values if not is_error(cell)]
        if (scale := self.measured(column, key).scale) != 1:
            known = [_in_scale(cell, scale) for cell in known]
        return fits is None or 2 * sum(map(fits, known)) >= len(known)

    def unit_of(self, key: str | None) -> str:
        return self.fields[key].unit if key else ""

    def measured(self, column: Column, key: str | None) -> Column:
        """The column with this meaning, and the unit that its header then states."""
        if not (wanted := self.unit_of(key)):
            return column._replace(key=key, scale=1.0)
        title = f"{column.title} ({column.unit})" if column.unit else column.title
        stated = split_unit(title, wanted)[1]
        return column._replace(key=key, unit=stated, scale=factor(stated, wanted) or 1.0)

    def _named(self, title: str) -> tuple[int, list[str]]:
        """How sure a header is, and the keys that it may mean."""
        for spelt in _spellings(title):
            if spelt in self._sure:
                return NAMED, [self._sure[spelt]]
            if spelt in self._loose:
                return LOOSE, self._loose[spelt]
        for unit in self._units if len(title) < 60 else ():
            name = _spellings(split_unit(title, unit)[0])[0]
            keys = [self._sure[name]] if name in self._sure else self._loose.get(name, [])
            fields = {key: self.fields[key] for key in keys}
            if keys := [k for k, f in fields.items() if f.unit == unit and title not in f.unlike]:
                return NAMED_WITH_UNIT if name in self._sure else NEAR, keys
        # A sentence is no header, nor is a whole row that was cut at the wrong delimiter.
        bare = BRACKETS.sub("", title)
        is_sentence = re.search(r"\w\w\w\w\. ", bare) and len(bare.split()) > 4
        is_title = not (is_sentence or re.search(r"[;\t|]|,\S", bare)) and len(title) < 60
        text = " ".join(words(title)) if is_title else ""
        return NEAR, [k for k, f in self.fields.items() if f.near and re.search(f.near, text)]

    def key_of(self, title: str) -> str | None:
        """What a header means by itself."""
        return next(iter(self._named(title)[1]), None)

    def score(self, titles: Sequence[str]) -> int:
        """How many fields a row would name, if it were the header."""
        found = set(map(self.key_of, titles)) - {None}
        told = {plain(header) for header in self._meanings} & set(map(plain, titles))
        return len(found) + len(told)

    def _told_of(self, columns: Sequence[Column]) -> dict[int, str | None]:
        found: dict[int, str | None] = {}
        for header, key in self._meanings.items():
            same = [c for c in columns if header.strip() in (c.title, c.label)]
            same = same or [c for c in columns if plain(header) in _spellings(c.label)]
            if not same:
                raise InputError(
                    Message(
                        "{file} has no column {title}. Its columns are: {titles}.",
                        file=self.name,
                        title=quoted(header),
                        titles=listed(quoted(column.label) for column in columns[:40]),
                    )
                )
            found |= {column.position: key for column in same}
        return found

    def _claims(
        self, column: Column, values: Sequence[Cell], spell: bool
    ) -> Iterator[tuple[int, str]]:
        rank, keys = self._named(column.title)
        if rank == NEAR and spell and not keys:
            spelt = _spellings(column.title)[-1]
            near = get_close_matches(spelt, self._sure, n=1, cutoff=_MISSPELT)
            keys = [self._sure[name] for name in near if self.fields[self._sure[name]].fits]
        for key in keys if values or rank < NEAR else ():
            if rank < LOOSE or self._fit(key, column, values):
                yield rank, key
        if not all(map(is_error, values)):
            anywhere = (key for key, field in self.fields.items() if field.anywhere)
            yield from ((BY_VALUES, key) for key in anywhere if self._fit(key, column, values))

    def settle(
        self, columns: Sequence[Column], samples: Mapping[int, Sequence[Cell]]
    ) -> list[Column]:
        """The columns with their keys. `samples` holds some filled cells of each."""
        told, spell = self._told_of(columns), len(columns) <= _MOST_SPELT_COLUMNS
        claims = [(TOLD, c.position, key, c) for c in columns if (key := told.get(c.position))]
        for column in columns:
            if column.position not in told:
                claim = next(self._claims(column, samples[column.position], spell), None)
                claims += [(claim[0], column.position, claim[1], column)] if claim else []
        taken: dict[str, tuple[int, Column]] = {}
        settled: dict[int, Column] = {}
        for rank, position, key, column in sorted(claims):
            key = self.fields[key].spare or key if key in taken else key
            if key not in taken or self.fields[key].many:
                taken.setdefault(key, (rank, column))
                settled[position] = self.measured(column, key)._replace(rank=rank)
            elif taken[key][0] == rank:
                raise self._doubled(taken[key][1], column, key)
        for column in columns:
            if spell and column.position not in settled.keys() | told.keys():
                self._note_unread(column, samples[column.position], taken)
        return [settled.get(column.position, column) for column in columns]

    def _doubled(self, first: Column, second: Column, key: str) -> InputError:
        advice = Message("Rename or remove one.")
        if "--ignore" in self.told.offers:
            advice = Message("Rename, remove or --ignore one.")
        return InputError(
            Message(
                "{file}: the columns {first} and {second} both mean {key}. {advice}",
                advice=advice,
                file=self.name,
                first=quoted(first.label),
                second=quoted(second.label),
                key=key,
            )
        )

    def _note_unread(
        self, column: Column, values: Sequence[Cell], taken: Mapping[str, object]
    ) -> None:
        rank, keys = self._named(column.title)
        near = get_close_matches(_spellings(column.title)[-1], self._sure, n=1, cutoff=_SIMILAR)
        meant = next(iter([*keys, *(self._sure[name] for name in near)]), None)
        if meant is None or not values or (meant in taken and rank >= NEAR):
            return
        hint = Message("If it means {key}, rename it so, or give --column.", key=meant)
        if "--column" not in self.told.offers:
            hint = Message("If it means {key}, rename it so.", key=meant)
        title = quoted(column.title)
        if keys and not self._fit(meant, column, values):
            text = Message("The column {title} is not read: its values do not fit.", title=title)
            self.notes.append(FileNote("column-does-not-fit", text, hint))
        else:
            text = Message("The column {title} is not read.", title=title)
            self.notes.append(FileNote("near-column", text, hint))
