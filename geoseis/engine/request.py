"""What the user asked for, parsed and checked. Every option given must end up being used."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from ..errors import InputError, contradiction, refuse_where
from ..i18n import Message, joined
from ..ntc.base import Floats, Indices, Mask
from ..tabular.values import parse_flag
from .declaration import Declaration
from .option import Form, Option, Series, as_input, flag, is_given, parse_value
from .site_options import HAZARD_SOURCES, SITE_ALTERNATIVES

_EVERYWHERE = np.ones(1, dtype=bool)


class Request:
    """The options of one calculation over one or many sites.

    `inherited` options (a batch's defaults, a project's site) give way to the request's own, and
    are dropped where they do not apply. Any other option that would be ignored is refused.
    """

    def __init__(
        self,
        calculation: Declaration,
        options: Mapping[str, object],
        inherited: Mapping[str, object] | None = None,
    ) -> None:
        self.calculation = calculation
        self.command = calculation.name
        self.options = calculation.options
        own = {key: value for key, value in options.items() if is_given(value)}
        given = {key: value for key, value in (inherited or {}).items() if is_given(value)} | own
        given = {
            key: value
            for key, value in given.items()
            if key in self.options
            and (self.options[key].kind is not Form.FLAG or parse_flag(value, flag(key)))
        }
        self._own = own.keys() & given.keys()
        self._settle_alternatives(given)
        self.shape = _common_shape(given, self.options)
        self.sites = math.prod(self.shape)
        self._values = {
            key: parse_value(key, self.options[key], value, self.shape)
            for key, value in given.items()
        }
        self.used: set[str] = set()
        self._defaulted: set[str] = set()

    def has(self, key: str) -> bool:
        """Whether the user gave the option. Asking does not count as using it."""
        return key in self._values and key not in self._defaulted

    def value(self, key: str, default: object = None) -> Any:
        """The option's value, or its default, which the result then lists as one."""
        if key not in self._values:
            default = self.options[key].default if default is None else default
            if default is None:
                raise InputError(self._missing(key))
            self._values[key] = _parsed_default(key, self.options[key], default)
            self._defaulted.add(key)
        self.used.add(key)
        return self._values[key]

    def numbers(self, key: str) -> Floats:
        """One value for all sites, or one each."""
        values: Floats = self.value(key)
        return values

    def choices(self, key: str) -> Indices:
        positions: Indices = self.value(key)
        return positions

    def text(self, key: str) -> str:
        return str(self.value(key))

    def optional_text(self, key: str) -> str | None:
        return self.text(key) if self.has(key) else None

    def optional_number(self, key: str) -> float | None:
        return self.numbers(key).item() if self.has(key) else None

    def is_set(self, key: str) -> bool:
        return self.has(key) and bool(self.value(key))

    def refuse_unused(self, key: str, reason: Message, where: Mask = _EVERYWHERE) -> None:
        if key in self._own:
            refuse_where(where, lambda _site: ignored(key, reason))

    def finish(self) -> None:
        """Refuse whatever the calculation never read."""
        for key in self._values:
            if key not in self.used:
                self.refuse_unused(key, Message("it does not apply with the other options given"))

    @property
    def inputs(self) -> dict[str, Any]:
        """The options used, defaults included, as plain values or arrays."""
        return {
            key: as_input(self.options[key], self._values[key], self.shape)
            for key in self.options
            if key in self.used
        }

    @property
    def defaults(self) -> list[str]:
        return [key for key in self.options if key in self._defaulted]

    def _missing(self, key: str) -> Message:
        label = self.options[key].label
        return Message("{option} is missing ({label}). Give it.", option=flag(key), label=label)

    def refuse_missing(self, needed: Iterable[str], with_site: bool = False) -> None:
        """All at once, so that one more run is enough."""
        with_site |= "lat" in self.options and not any(map(self.has, self.calculation.without_site))
        faults = [*(self._missing_of_site() if with_site else ())]
        faults += [self._missing(key) for key in needed if not self.has(key)]
        if faults:
            raise InputError(joined(faults))

    def _missing_of_site(self) -> Iterator[Message]:
        source = next((keys for keys in HAZARD_SOURCES if any(map(self.has, keys))), None)
        if source is not None:
            yield from (self._missing(key) for key in source[:2] if not self.has(key))
        elif "ag" in self.options:
            yield Message(
                "The site is missing. Give --ag and --f0, --lat and --lon, --coord, --x and --y "
                "with --crs, --comune, or --island."
            )
        else:
            yield Message(
                "The place is missing. Give --lat and --lon, --coord, --x and --y with --crs, or "
                "--comune."
            )
        if source and "x" in source and not self.has("crs"):
            yield Message(
                "--x and --y need --crs, such as utm33n, gauss-boaga or EPSG:3004. Give it."
            )
        if "soil" in self.options and not (self.has("soil") or self.has("profile")):
            yield Message("The subsoil category is missing. Give --soil (A to E), or a --profile.")

    def _settle_alternatives(self, given: dict[str, object]) -> None:
        for groups in (*self.calculation.alternatives, *SITE_ALTERNATIVES):
            present = [keys for group in groups if (keys := [k for k in group if k in given])]
            kept = [keys for keys in present if self._own.intersection(keys)] or present
            if len(kept) > 1:
                first, second = (max(keys, key=self._own.__contains__) for keys in kept[:2])
                raise contradiction(flag(first), flag(second))
            for keys in present:
                if keys not in kept:
                    for key in keys:
                        del given[key]


_DEFAULTS: dict[tuple[str, object], Any] = {}


def _parsed_default(key: str, option: Option, default: object) -> Any:
    """Parsed once: a check makes a hundred thousand requests."""
    if (key, default) not in _DEFAULTS:
        _DEFAULTS[key, default] = parse_value(key, option, default)
    return _DEFAULTS[key, default]


def ignored(key: str, reason: Message) -> Message:
    return Message(
        "{option} would be ignored: {reason}. Leave it out.", option=flag(key), reason=reason
    )


def _common_shape(given: Mapping[str, Any], options: Mapping[str, Option]) -> tuple[int, ...]:
    try:
        shape = np.broadcast_shapes(
            *(
                np.shape(value)
                for key, value in given.items()
                if options[key].per_site and not isinstance(value, Series)
            )
        )
    except ValueError:
        shape = (0,)
    if 0 in shape:
        raise InputError(
            Message(
                "The arrays are empty or differ in shape. Give one value, or one for each site."
            )
        )
    return shape
