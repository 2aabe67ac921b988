"""Curves drawn with characters."""

import plotext

from ..i18n import local_decimals
from .document import Curves, Drawing
from .terminal import can_encode

_HEIGHT = 20
_MARKERS = {"SLO": ".", "SLD": "+", "SLV": "*", "SLC": "o"}
_ASCII_FRAME = str.maketrans("─│┌┐└┘├┤┬┴┼", "-|+++++++++")


def drawing_of(curves: Curves, width: int, encoding: str) -> Drawing:
    plotext.clear_figure()
    plotext.theme("clear")
    plotext.limit_size(False, False)
    plotext.plot_size(min(width, 100) - 1, _HEIGHT)
    key = []
    for name, (periods, values) in curves.lines.items():
        marker = _MARKERS.get(name, "*")
        plotext.plot(periods.tolist(), values.tolist(), marker=marker)
        key.append(f"{marker} {name}")
    plotext.title(f"{curves.ordinate}   {'  '.join(key)}")
    plotext.xlabel("T [s]")
    plotext.ylim(0, None)
    text = local_decimals(plotext.uncolorize(plotext.build())).rstrip()
    return Drawing(text if can_encode(text, encoding) else text.translate(_ASCII_FRAME))
