"""Response spectra."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...engine.result import Result
from ...i18n import _, general
from ...works.buildings.spectrum import Spectrum
from ..presentation import ordinate_quantity, spectrum_name
from .canvas import STYLES, WIDTH, axis_label, finish, typeset


def spectrum_plot(result: Result) -> Figure:
    figure = Figure((WIDTH, 3.5), layout="constrained")
    _draw(figure.subplots(), result)
    return figure


def spectra_plot(results: list[Result]) -> Figure:
    """Two to a row."""
    columns, rows = min(len(results), 2), (len(results) + 1) // 2
    figure = Figure((WIDTH, min(2.4 * rows, 8.5)), layout="constrained")
    for number, result in enumerate(results, 1):
        _draw(figure.add_subplot(rows, columns, number), result)
    return figure


def _draw(axes: Axes, result: Result) -> None:
    assert isinstance(result, Spectrum)
    for (name, curve), row in zip(result.curves.items(), result.details["parameters"], strict=True):
        label = name if row["q"] is None else f"{name}, q = {general(row['q'], 3)}"
        axes.plot(*curve, label=typeset(label), linewidth=1.5, **STYLES.get(name, STYLES["SLV"]))
    axes.margins(x=0)
    axes.set_ylim(bottom=0)
    axes.set_title(spectrum_name(result).capitalize(), fontsize=10)
    axes.legend(fontsize=8, handlelength=3.5)
    finish(axes, _("Period, T") + " [s]", axis_label(ordinate_quantity(result)))
