"""The curve of a back-analysis, under the drawing of its section."""

from matplotlib.figure import Figure

from ....i18n import _
from ....writing.plots.canvas import RED, finish, literal
from ..back_analysis import Strengths

HEIGHT = 2.6  # inches
_ABOVE, _BELOW = 0.4, 0.45


def draw(figure: Figure, found: Strengths) -> None:
    page = figure.get_figheight()
    axes = figure.add_axes((0.22, _BELOW / page, 0.6, (HEIGHT - _ABOVE - _BELOW) / page))
    cohesion, phi = ([row[key] for row in found.rows] for key in ("cohesion", "phi"))
    axes.plot(phi, cohesion, "o-", color=RED, markersize=3.5, label="FS = 1", clip_on=False)
    if found.given:
        axes.plot(*found.given[::-1], "ks", markersize=4, label=_("As given"), clip_on=False)
    axes.set_xlim(left=0)
    axes.set_ylim(bottom=0)
    title = _("Back-analysis of layer")
    axes.set_title(f"{title} {literal(found.title)}", fontsize=8, pad=3)
    axes.legend(fontsize=7, frameon=False)
    finish(axes, "φ' [°]", "c' [kPa]")
