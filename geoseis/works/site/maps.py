"""Italy's hazard with the site on it, beside the site's cell."""

import math

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, Colormap
from matplotlib.figure import Figure

from ...engine import Result
from ...hazard import overview
from ...hazard.islands import find_island, islands
from ...i18n import _, general
from ...writing.plots.canvas import WIDTH, finish, typeset
from .plot import draw_cell

LEVELS = [0.001, 0.05, 0.075, 0.1, 0.125, 0.15, 0.175, 0.2, 0.225, 0.25, 0.3]
LAND = "#e4e2dc"
EXTENT = (overview.WEST, overview.EAST, overview.SOUTH, overview.NORTH)


def hazard_colours() -> tuple[Colormap, BoundaryNorm]:
    colours = colormaps["YlOrRd"].with_extremes(under=LAND, bad=(0, 0, 0, 0))
    return colours, BoundaryNorm(LEVELS, colours.N)


def finish_map(axes: Axes, lat: float, lon: float) -> None:
    """With the site, which is at this point."""
    axes.plot(lon, lat, "*", color="black", markeredgecolor="white", markersize=13, label=_("Site"))
    finish(axes, _("Longitude") + " [°]", _("Latitude") + " [°]")
    axes.grid(False)


def hazard_map(result: Result) -> Figure:
    details, location = result.details, result.ledger.location
    grid = (location and location.grid) or overview.grid_if_any()
    figure = Figure((WIDTH, 3.6), layout="constrained")
    axes = figure.add_subplot(1, 1 + ("nodes" in details), 1)
    raster, (colours, norm) = overview.hazard_raster(grid), hazard_colours()
    drawn = axes.imshow(
        raster, colours, norm, origin="lower", extent=EXTENT, interpolation="nearest"
    )
    axes.contour(~np.isnan(raster), [0.5], colors="0.35", linewidths=0.3, extent=EXTENT)
    if "wgs84" in details:
        finish_map(axes, details["wgs84"]["lat"], details["wgs84"]["lon"])
    else:
        box = islands()[find_island(details["island"])]
        finish_map(axes, (box.lat_min + box.lat_max) / 2, (box.lon_min + box.lon_max) / 2)
    axes.set_aspect(1 / math.cos(math.radians(42)))
    bar = figure.colorbar(drawn, ax=axes, shrink=0.9, aspect=25)
    bar.set_ticks(LEVELS[1::2], labels=list(map(general, LEVELS[1::2])), fontsize=8)
    bar.set_label(typeset(_("ag at 475 years [g]")), fontsize=8)
    if "nodes" in details:
        draw_cell(figure.add_subplot(1, 2, 2), result)
    return figure
