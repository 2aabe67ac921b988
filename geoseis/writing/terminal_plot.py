"""Spectra drawn with characters."""

import plotext

from ..engine.result import Result
from ..i18n import local_decimals
from ..works.buildings.spectrum import Spectrum
from .document import Drawing
from .presentation import ordinate_quantity
from .terminal import can_encode

_HEIGHT = 20
_MARKERS = {"SLO": ".", "SLD": "+", "SLV": "*", "SLC": "o"}
_ASCII_FRAME = str.maketrans("─│┌┐└┘├┤┬┴┼", "-|+++++++++")


def spectrum_drawing(result: Result, width: int, encoding: str) -> Drawing:
    assert isinstance(result, Spectrum)
    plotext.clear_figure()
    plotext.theme("clear")
    plotext.limit_size(False, False)
    plotext.plot_size(min(width, 100) - 1, _HEIGHT)
    key = []
    for name, (periods, values) in result.curves.items():
        marker = _MARKERS.get(name, "*")
        plotext.plot(periods.tolist(), values.tolist(), marker=marker)
        key.append(f"{marker} {name}")
    quantity = ordinate_quantity(result)
    plotext.title(f"{quantity.symbol} [{quantity.unit}]   {'  '.join(key)}")
    plotext.xlabel("T [s]")
    plotext.ylim(0, None)
    text = local_decimals(plotext.uncolorize(plotext.build())).rstrip()
    return Drawing(text if can_encode(text, encoding) else text.translate(_ASCII_FRAME))
