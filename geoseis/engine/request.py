"""What the user asked for, parsed and checked. Every option given must end up being used."""

import math
import os
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..errors import InputError, contradiction, quoted, refuse_where, suggestion
from ..hazard.coordinates import crs_name
from ..i18n import Message
from ..ntc.base import Floats, Indices, Mask
from ..tabular.cells import as_label
from ..tabular.values import Choice, Number, parse_flag
from .options import ALTERNATIVES, OPTIONS, Form, flag

_EVERYWHERE = np.ones(1, dtype=bool)


class Request:
    """The options of one calculation over one or many sites.

    `inherited` options (a batch's defaults, a project's site) give way to the request's own, and
    are dropped where they do not apply. Any other option that would be ignored is refused.
    """

    def __init__(
        self,
        command: str,
        allowed: Sequence[str],
        options: Mapping[str, object],
        inherited: Mapping[str, object] | None = None,
    ) -> None:
        self.command = command
        own = {key: value for key, value in options.items() if _is_given(value)}
        given = {
            key: value
            for key, value in (inherited or {}).items()
            if key in allowed and _is_given(value)
        } | own
        _refuse_unknown(given)
        given = {
            key: value
            for key, value in given.items()
            if OPTIONS[key].kind is not Form.FLAG or parse_flag(value, flag(key))
        }
        self._own = own.keys() & given.keys()
        self._refuse_foreign(given, allowed)
        self._settle_alternatives(given)
        self.shape = _common_shape(given)
        self.sites = math.prod(self.shape)
        self._values = {key: parse_option(key, value, self.shape) for key, value in given.items()}
        self.used: set[str] = set()
        self._defaulted: set[str] = set()

    def has(self, key: str) -> bool:
        """Whether the user gave the option. Asking does not count as using it."""
        return key in self._values and key not in self._defaulted

    def value(self, key: str, default: object = None) -> Any:
        """The option's value, or its default, which the result then lists as one."""
        if key not in self._values:
            default = OPTIONS[key].default if default is None else default
            if default is None:
                raise self._missing(key)
            self._values[key] = parse_option(key, default, ())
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

    def is_set(self, key: str) -> bool:
        return self.has(key) and bool(self.value(key))

    def refuse_unused(self, key: str, reason: Message, where: Mask = _EVERYWHERE) -> None:
        if key in self._own:
            message = Message(
                "{option} would be ignored: {reason}. Leave it out.",
                option=flag(key),
                reason=reason,
            )
            refuse_where(where, lambda _site: message)

    def finish(self) -> None:
        """Refuse whatever the calculation never read."""
        for key in self._values:
            if key not in self.used:
                self.refuse_unused(key, Message("it does not apply with the other options given"))

    @property
    def inputs(self) -> dict[str, Any]:
        """The options used, defaults included, as plain values or arrays."""
        return {key: self._plain(key) for key in OPTIONS if key in self.used}

    @property
    def defaults(self) -> list[str]:
        return [key for key in OPTIONS if key in self._defaulted]

    def _plain(self, key: str) -> Any:
        option, value = OPTIONS[key], self._values[key]
        if not option.per_site:
            return list(value) if option.repeatable else value
        if isinstance(option.kind, Choice):
            value = np.array(option.kind.words)[value]
        return value.item() if value.size == 1 else value.reshape(self.shape)

    def _missing(self, key: str) -> InputError:
        return InputError(
            Message(
                "{option} is missing ({label}). Give it.",
                option=flag(key),
                label=OPTIONS[key].label,
            )
        )

    def _refuse_foreign(self, given: Mapping[str, object], allowed: Sequence[str]) -> None:
        for key in given:
            if key not in allowed:
                self.refuse_unused(key, Message("{work} does not use it", work=self.command))

    def _settle_alternatives(self, given: dict[str, object]) -> None:
        for groups in ALTERNATIVES:
            present = [keys for group in groups if (keys := [k for k in group if k in given])]
            kept = [keys for keys in present if self._own.intersection(keys)] or present
            if len(kept) > 1:
                first, second = (max(keys, key=self._own.__contains__) for keys in kept[:2])
                raise contradiction(flag(first), flag(second))
            for keys in present:
                if keys not in kept:
                    for key in keys:
                        del given[key]


def _is_given(value: object) -> bool:
    return value is not None and not (isinstance(value, tuple) and not value)


def _refuse_unknown(given: Mapping[str, object]) -> None:
    for key in given:
        if key not in OPTIONS:
            raise InputError(
                Message(
                    "{name} is not an option. {suggestion}Check its spelling.",
                    name=quoted(key),
                    suggestion=suggestion(key, OPTIONS),
                )
            )


def _common_shape(given: Mapping[str, Any]) -> tuple[int, ...]:
    try:
        shape = np.broadcast_shapes(
            *(np.shape(value) for key, value in given.items() if OPTIONS[key].per_site)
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


def parse_option(key: str, given: Any, shape: tuple[int, ...] = ()) -> Any:
    """An option's value as calculations take it: a flat array if it can differ by site."""
    option, name = OPTIONS[key], flag(key)
    kind = option.kind
    if option.per_site and np.ndim(given) and np.size(given) > 1 and np.shape(given) != shape:
        given = np.broadcast_to(given, shape)
    if isinstance(kind, Number):
        values = kind.parse(given if np.size(given) else "", name)
        return values.tolist() if option.repeatable else values
    if isinstance(kind, Choice):
        if option.repeatable:
            words = re.findall(r"[^\s,;+/]+", given) if isinstance(given, str) else given
            positions = kind.parse(words if np.size(words) else "", name)
            return tuple(kind.words[position] for position in sorted(set(positions.tolist())))
        return kind.word(given, name) if option.shared else kind.parse(given, name)
    if kind is Form.PLACE:
        names = np.asarray(given, dtype=object).ravel().tolist()
        return np.array([_as_name(item) for item in names], dtype=object)
    if kind is Form.CRS:
        return crs_name(_as_name(given))
    if kind is Form.LAYER:
        return [given] if isinstance(given, str) else list(given)
    if kind is Form.FLAG:
        return parse_flag(given, name)
    return os.fspath(given) if isinstance(given, os.PathLike) else _as_name(given)


def _as_name(given: object) -> str:
    return as_label(given if isinstance(given, float) else str(given))
