"""What the plots share. Curves differ in their dashes, so they survive a greyscale printer."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter

from ...engine import Quantity
from ...engine.quantities import unit_name
from ...i18n import general
from ..document import printable, runs

WIDTH = 6.5  # inches: the text of an A4 page
DPI = 200
RED = "#b2182b"
STYLES: dict[str, dict[str, Any]] = {
    "SLO": {"color": "#1b7837", "linestyle": ":"},
    "SLD": {"color": "#2166ac", "linestyle": "-."},
    "SLV": {"color": "#000000", "linestyle": "-"},
    "SLC": {"color": RED, "linestyle": "--"},
}


def typeset(text: str) -> str:
    return "".join(
        rf"$_\mathregular{{{run.text.replace(',', '{,}')}}}$" if run.position else run.text
        for run in runs(text)
    )


def literal(text: str) -> str:
    """The user's words, which matplotlib must not take for mathematics."""
    return printable(text[:40]).replace("$", r"\$")


def axis_label(quantity: Quantity) -> str:
    unit = f" [{unit_name(quantity.unit)}]" if quantity.unit else ""
    return typeset(f"{quantity.symbol}{unit}")


def finish(axes: Axes, across: str, up: str) -> None:
    axes.set_xlabel(across, fontsize=9)
    axes.set_ylabel(up, fontsize=9)
    axes.tick_params(labelsize=8)
    axes.grid(color="0.88", linewidth=0.6)
    axes.set_axisbelow(True)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _place: general(round(value, 6))))
