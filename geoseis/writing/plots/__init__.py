"""Plots, which come out the same whatever the user's settings for matplotlib."""

import contextlib
import io
import os
import threading
from collections.abc import Callable
from pathlib import Path

_FOLDER = Path(__file__).parent
_backend = os.environ.pop("MPLBACKEND", None)
with contextlib.chdir(_FOLDER):  # the first place where matplotlib looks for its settings
    import matplotlib
os.environ.update({"MPLBACKEND": _backend} if _backend else {})

from matplotlib.figure import Figure  # noqa: E402

from ...engine.result import Result  # noqa: E402
from .canvas import DPI  # noqa: E402
from .history import history_plot  # noqa: E402
from .newmark import newmark_plot  # noqa: E402
from .profile import profile_plot  # noqa: E402
from .section import section_plot  # noqa: E402
from .site import site_plot  # noqa: E402
from .spectrum import spectrum_plot  # noqa: E402

PLOTS: dict[str, Callable[[Result], Figure]] = {
    "site": site_plot,
    "soil": profile_plot,
    "spectrum": spectrum_plot,
    "history": history_plot,
    "section": section_plot,
    "newmark": newmark_plot,
}
_drawing = threading.Lock()  # matplotlib's settings are global


def image(draw: Callable[[], Figure], kind: str = "png") -> bytes:
    buffer = io.BytesIO()
    with _drawing, matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rc_file(_FOLDER / "matplotlibrc")
        draw().savefig(buffer, format=kind, dpi=DPI)
    return buffer.getvalue()


def plot_of(result: Result, kind: str = "png") -> bytes:
    return image(lambda: PLOTS[result.command](result), kind)
