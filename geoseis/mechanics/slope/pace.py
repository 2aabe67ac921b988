"""About how far a series of searches has come, though none knows its own length beforehand."""

from collections.abc import Callable

_LAST = 0.1  # of the whole: for the searches that only the others' results call for
_OVERRUN = 0.2  # of a search: what is left when it has taken the usual number of steps


class Pace:
    """`report` is told at every step, and may raise to stop the search."""

    def __init__(self, report: Callable[[float], None], searches: int, usual_steps: int) -> None:
        self._report, self._left, self._usual = report, searches, usual_steps
        self._start, self._width, self._steps = 0.0, (1 - _LAST) / searches, 0

    def step(self) -> None:
        self._steps += 1
        ratio = self._steps / self._usual
        done = (1 - _OVERRUN) * ratio if ratio < 1 else 1 - _OVERRUN / ratio**2
        self._report(self._start + self._width * done)

    def end_search(self) -> None:
        self._start, self._steps, self._left = self._start + self._width, 0, self._left - 1
        if not self._left:
            self._width = _LAST
