"""Response spectra."""

from matplotlib.figure import Figure

from ...calculations.spectrum import Spectrum
from ...engine.result import Result
from ...i18n import _, general
from ..presentation import ordinate_quantity, spectrum_name
from .canvas import STYLES, WIDTH, axis_label, finish, typeset


def spectrum_plot(result: Result, height: float = 3.5) -> Figure:
    assert isinstance(result, Spectrum)
    figure = Figure((WIDTH, height), layout="constrained")
    axes = figure.subplots()
    for (name, curve), row in zip(result.curves.items(), result.details["parameters"], strict=True):
        label = name if row["q"] is None else f"{name}, q = {general(row['q'], 3)}"
        axes.plot(*curve, label=typeset(label), linewidth=1.5, **STYLES.get(name, STYLES["SLV"]))
    axes.margins(x=0)
    axes.set_ylim(bottom=0)
    axes.set_title(spectrum_name(result).capitalize(), fontsize=10)
    axes.legend(fontsize=8, handlelength=3.5)
    finish(axes, _("Period, T") + " [s]", axis_label(ordinate_quantity(result)))
    return figure
