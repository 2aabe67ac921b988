"""What a calculation takes and gives. Commands, columns, keys and forms follow from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ..i18n import Message
from ..tabular.meaning import FileNote
from ..tabular.values import Number
from .option import Alternatives, Option, name_and_symbol
from .quantities import SITE_QUANTITIES, Quantity
from .site_options import SITE_OPTIONS


class Sample(NamedTuple):
    """A FILE to start from."""

    name: str
    text: Callable[[], str]
    help: Message  # of --template
    button: Message  # on the page
    # The same from a file of the user's, with notes on what was assumed.
    text_from: Callable[[str], tuple[str, list[FileNote]]] | None = None


class Export(NamedTuple):
    """A text file that its view writes from a result, for another calculation to read."""

    option: str  # as "--as-section"
    name: str  # on the page; the option's FILE ends as it does
    help: Message


@dataclass(frozen=True, kw_only=True, eq=False)
class Declaration:
    name: str
    italian: str
    rank: int  # its place in lists, and that of its columns: a new one goes last
    title: Message
    example: str  # options that run as they are
    own_options: Mapping[str, Option] = field(default_factory=dict)
    keys: Mapping[str, Quantity] = field(default_factory=dict)  # of its rows, after the action's
    symbols: Mapping[str, Quantity] = field(default_factory=dict)  # but for its options'
    answer: tuple[str, ...] = ()  # the figures that people read first
    site_keys: tuple[str, ...] = tuple(SITE_OPTIONS)  # the site's options that it takes
    alternatives: Alternatives = ()
    without_site: tuple[str, ...] = ()  # options that stand in for a site
    argument: str = ""  # the option that the command takes as FILE
    about: Message | None = None
    is_work: bool = True  # takes arrays of sites, and so can be a row of a batch
    # Its options are everyday words, as width and load are: they are columns only in a table that
    # names it. And no cell of its rows is ever passed over.
    gives_verdict: bool = False
    is_slow: bool = False  # so the page does not compute it again at every key
    has_own_state: bool = False  # its limit state is not that of its project's site
    plot: str = ""  # "module:function" in its subject's folder, which draws its result
    has_dxf: bool = False  # its view's picture can also be a drawing for CAD
    has_bare: bool = False  # its view gives two columns, for another program
    drop: tuple[Message, Message] | None = None  # title and text of where the page takes its FILE
    sample: Sample | None = None
    export: Export | None = None

    @cached_property
    def options(self) -> dict[str, Option]:
        return {**{key: SITE_OPTIONS[key] for key in self.site_keys}, **self.own_options}

    @property
    def quantities(self) -> dict[str, Quantity]:
        return {**self._of_options, **SITE_QUANTITIES, **self.symbols, **self.keys}

    @cached_property
    def _of_options(self) -> dict[str, Quantity]:
        return {
            key: Quantity(name_and_symbol(option)[1], option.kind.unit)
            for key, option in self.own_options.items()
            if isinstance(option.kind, Number)
        }
