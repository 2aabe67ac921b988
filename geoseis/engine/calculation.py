"""A calculation: its declaration, and the function that answers a request."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import cast

from .declaration import Declaration
from .request import Request
from .result import Result


def on_use(place: str) -> Callable[[Request], Result]:
    """The function at "module:function", so that a long module slows no other command's start."""
    return lambda request: cast(Result, resolve_name(place)(request))


@dataclass(frozen=True, kw_only=True, eq=False)
class Calculation(Declaration):
    compute: Callable[[Request], Result]
    needs: Callable[[Request], Iterable[str]] = lambda _request: ()  # given the options so far

    def run(self, options: Mapping[str, object], inherited: Mapping[str, object] | None) -> Result:
        request = Request(self, options, inherited)
        request.refuse_missing(self.needs(request))
        result = self.compute(request)
        request.finish()
        return result
