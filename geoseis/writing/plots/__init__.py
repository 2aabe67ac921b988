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

from .canvas import DPI  # noqa: E402

_drawing = threading.Lock()  # matplotlib's settings are global


def image(draw: Callable[[], Figure], kind: str = "png") -> bytes:
    buffer = io.BytesIO()
    with _drawing, matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rc_file(_FOLDER / "matplotlibrc")
        draw().savefig(buffer, format=kind, dpi=DPI)
    return buffer.getvalue()
