"""The standard streams, which may be a console in any code page, a pipe, or closed."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TextIO

from ..engine.progress import reporting_to
from ..errors import InputError
from ..i18n import Message, _
from ..tabular.names import plain
from ..writing.terminal import USUAL_WIDTH, encodable


def is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def encoding_of(stream: TextIO | None) -> str:
    return (stream and stream.encoding) or "utf-8"


def standard_output() -> TextIO:
    if sys.stdout is None:
        raise InputError(Message("Standard output is closed. Open it, or write a file with -o."))
    return sys.stdout


def width() -> int:
    columns = os.environ.get("COLUMNS", "")
    if columns.isdecimal() and int(columns):
        return max(int(columns), 40)
    try:
        return max(os.get_terminal_size(standard_output().fileno()).columns or USUAL_WIDTH, 40)
    except (OSError, ValueError):
        return USUAL_WIDTH


def takes_styles() -> bool:
    if not is_terminal(sys.stdout):
        return False
    if sys.platform == "win32":
        from rich.console import detect_legacy_windows

        return not detect_legacy_windows()
    return True


def say(text: object) -> None:
    """A line of the result."""
    print(encodable(str(text), encoding_of(sys.stdout)), file=standard_output())


def warn(text: object) -> None:
    """A line that is not part of the result."""
    if sys.stderr is not None:
        print(encodable(str(text), encoding_of(sys.stderr)), file=sys.stderr)


def confirms(question: str) -> bool:
    """False where there is nobody to ask."""
    if not (is_terminal(sys.stdin) and is_terminal(sys.stderr)):
        return False
    warn(question)
    return plain(sys.stdin.readline()) in ("y", "yes", "s", "si")


@contextmanager
def progress(is_wanted: bool = True) -> Iterator[Callable[[float], None]]:
    """A bar on standard error, if that is a terminal. It takes the share that is done."""
    if not (is_wanted and is_terminal(sys.stderr)):
        yield lambda _share: None
        return
    with ExitStack() as stack:
        started: list[Callable[[float], None]] = []

        def advance(share: float) -> None:
            """The bar starts with its first step: most calculations have none."""
            if not started:
                from rich.console import Console
                from rich.progress import Progress

                bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
                task = stack.enter_context(bar).add_task(_("Computing"), total=1)
                started.append(lambda done: bar.update(task, completed=done))
            started[0](share)

        with reporting_to(advance):
            yield advance
