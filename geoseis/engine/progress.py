"""How far a long calculation has come, for whoever wants to show it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_listener: ContextVar[Callable[[float], None] | None] = ContextVar("progress", default=None)


@contextmanager
def reporting_to(listener: Callable[[float], None]) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def part(start: float, end: float) -> Iterator[None]:
    """What the block reports is a share of that stretch of the whole."""
    whole = _listener.get() or (lambda _share: None)
    with reporting_to(lambda share: whole(start + share * (end - start))):
        yield


def report(share: float) -> None:
    """The listener may raise, to stop the calculation."""
    if listener := _listener.get():
        listener(share)


def may_stop() -> None:
    """Before a slow step that reports nothing."""
    report(0)
