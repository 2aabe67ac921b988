"""The declaration of a calculation. Commands, batch columns and project keys follow from it."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from ..i18n import Message
from .option import Alternatives, Option
from .quantities import SITE_QUANTITIES, Quantity
from .request import Request
from .result import Result
from .site_options import SITE_OPTIONS


class Calculation(NamedTuple):
    name: str
    italian: str
    title: Message
    example: str  # options that run as they are
    compute: Callable[[Request], Result]
    own_options: Mapping[str, Option] = {}
    keys: Mapping[str, Quantity] = {}  # of its rows, after those of the seismic action
    symbols: Mapping[str, Quantity] = {}  # other figures that its steps and tables name
    answer: tuple[str, ...] = ()  # the figures that people read first
    site_options: Mapping[str, Option] = SITE_OPTIONS
    alternatives: Alternatives = ()
    without_site: tuple[str, ...] = ()  # options that stand in for a site
    needs: Callable[[Request], Iterable[str]] = lambda _request: ()  # given the options so far
    argument: str = ""  # the option that the command takes as FILE
    about: Message | None = None
    is_work: bool = True  # takes arrays of sites, and so can be a row of a batch
    has_plot: bool = False

    @property
    def options(self) -> dict[str, Option]:
        return {**self.site_options, **self.own_options}

    @property
    def quantities(self) -> dict[str, Quantity]:
        return {**SITE_QUANTITIES, **self.symbols, **self.keys}
