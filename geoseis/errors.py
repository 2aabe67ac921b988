"""Refusals. Each names the value, the cause and the way out."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from .i18n import Message
from .ntc.base import Indices, Mask

_LONGEST_QUOTE = 60


class InputError(ValueError):
    """The input was refused. With arrays, `sites` holds the flat positions at fault. In a file of
    nested tables, `keys` may lead to the value at fault, as ("layers", 0, "phi")."""

    def __init__(
        self,
        message: Message,
        *,
        sites: Indices | None = None,
        describe: Callable[[int], Message] | None = None,
        keys: tuple[str | int, ...] = (),
    ) -> None:
        super().__init__(message)
        self.message = message
        self.sites, self.keys = sites, keys
        self._describe = describe

    def message_for(self, site: int) -> Message:
        """The cause at one of `sites`."""
        return self._describe(site) if self._describe else self.message

    def __str__(self) -> str:
        if self.sites is None:
            return str(self.message)
        where = Message(
            "Sites refused: {count}; the first is at position {first}. {cause}",
            count=len(self.sites),
            first=int(self.sites[0]),
            cause=self.message,
        )
        return str(where)


class NoAnswerError(InputError):
    """The code gives no value at any of the limit states asked for."""

    result: Any  # a Result, with the figures that do have one


class MissingGridError(InputError):
    """A site given by coordinates needs the national grid, and none is installed."""


def refuse_where(
    bad: Mask, describe: Callable[[int], Message], error: type[InputError] = InputError
) -> None:
    """Refuse the sites in a mask of shape (sites,) or (rows, sites), if there are any."""
    if not bad.any():
        return
    sites = np.flatnonzero(bad if bad.ndim == 1 else bad.any(axis=0))
    if bad.shape[-1] == 1:
        raise error(describe(0))
    raise error(describe(int(sites[0])), sites=sites, describe=describe)


def placed(place: object, cause: Message | str) -> Message:
    return Message("{place}: {cause}", place=place, cause=cause)


@contextmanager
def located(place: object) -> Iterator[None]:
    """Say in which file, line or section a refusal arose."""
    try:
        yield
    except MissingGridError:
        raise
    except InputError as error:
        raise type(error)(placed(place, error.message), keys=error.keys) from None


@contextmanager
def about(*keys: str | int) -> Iterator[None]:
    """Say under which keys a refusal arose, so that a form can put it beside its field."""
    try:
        yield
    except InputError as error:
        error.keys = (*keys, *error.keys)
        raise


@contextmanager
def refusing(faults: tuple[type[Exception], ...], message: Message) -> Iterator[None]:
    """Turn a library's own errors into a refusal. One that is a refusal already stays as it is."""
    try:
        yield
    except InputError:
        raise
    except faults:
        raise InputError(message) from None


def contradiction(first: str, second: str) -> InputError:
    return InputError(
        Message(
            "{first} and {second} contradict each other. Give only one of them.",
            first=first,
            second=second,
        )
    )


def quoted(value: object) -> str:
    """A user's value, short enough for a message."""
    text = str(value)
    return f'"{text[:_LONGEST_QUOTE]}…"' if len(text) > _LONGEST_QUOTE else f'"{text}"'


def suggestion(word: str, known: Iterable[str]) -> Message | str:
    """A sentence that offers the nearest known word, or nothing."""
    from difflib import get_close_matches

    near = get_close_matches(word, list(known), n=1)
    return Message("Did you mean {word}? ", word=near[0]) if near else ""
