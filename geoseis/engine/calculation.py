"""A calculation: its declaration, and the function that answers a request."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from .declaration import Declaration
from .request import Request
from .result import Result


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
