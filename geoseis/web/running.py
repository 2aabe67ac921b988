"""The calculations under way: how far each has come, and whether anyone still waits for it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..engine.progress import reporting_to


class AbandonedError(Exception):
    """The browser hung up: it was told to stop, asked for something newer, or left the page."""


class Running:
    def __init__(self) -> None:
        self._shares: dict[str, float] = {}

    def share_of(self, job: str) -> float | None:
        """None if no calculation has that name."""
        return self._shares.get(job)

    @contextmanager
    def watching(self, job: str, is_abandoned: Callable[[], bool]) -> Iterator[None]:
        """The block is stopped at its first report after it is abandoned."""

        def listen(share: float) -> None:
            if is_abandoned():
                raise AbandonedError
            self._shares[job] = share or self._shares.get(job, 0.0)  # 0 only asks whether to go on

        try:
            listen(0)
            with reporting_to(listen):
                yield
        finally:
            self._shares.pop(job, None)
