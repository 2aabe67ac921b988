"""Response spectra."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...i18n import _, general
from ...writing.plots.canvas import STYLES, WIDTH, axis_label, finish, typeset
from .spectrum import Spectrum


def spectrum_plot(result: Spectrum) -> Figure:
    figure = Figure((WIDTH, 3.5), layout="constrained")
    _draw(figure.subplots(), result)
    return figure


def spectra_plot(results: Sequence[Spectrum]) -> Figure:
    """Two to a row."""
    columns, rows = min(len(results), 2), (len(results) + 1) // 2
    figure = Figure((WIDTH, min(2.4 * rows, 8.5)), layout="constrained")
    for number, result in enumerate(results, 1):
        _draw(figure.add_subplot(rows, columns, number), result)
    return figure


def _draw(axes: Axes, result: Spectrum) -> None:
    for (name, curve), row in zip(result.curves.items(), result.parameters, strict=True):
        label = name if row["q"] is None else f"{name}, q = {general(row['q'], 3)}"
        axes.plot(*curve, label=typeset(label), linewidth=1.5, **STYLES.get(name, STYLES["SLV"]))
    axes.margins(x=0)
    axes.set_ylim(bottom=0)
    axes.set_title(result.name.capitalize(), fontsize=10)
    axes.legend(fontsize=8, handlelength=3.5)
    finish(axes, _("Period, T") + " [s]", axis_label(result.ordinate))
