"""The earthquakes of a site: where they were, and when."""

import math
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ...engine import Result
from ...errors import InputError
from ...hazard.catalogue import codes_among, degree_of
from ...hazard.land import land_mask
from ...i18n import Message, _, general
from ...writing.plots.canvas import RED, WIDTH, finish, typeset
from ..site.maps import LAND, finish_map

_KM_PER_DEGREE = 111.2
_LABELLED = 3
_HIGHEST_DEGREE = 12
_HEIGHT, _CODE_HEIGHT = 3.0, 0.14  # inches


def history_plot(result: Result) -> Figure:
    if not result.rows:
        raise InputError(
            Message("--plot has no earthquake to draw. Widen the search, or leave it out.")
        )
    codes = codes_among(row["intensity"] for row in result.rows if "intensity" in row)
    strip = _CODE_HEIGHT * (len(codes) + 0.6) if codes else 0
    figure = Figure((WIDTH, _HEIGHT + strip / 2), layout="constrained")
    ratios = [_HEIGHT - 0.6 - strip / 2, strip] if codes else [1]
    grid = figure.add_gridspec(len(ratios), 2, width_ratios=[1, 1.15], height_ratios=ratios)
    _draw_map(figure.add_subplot(grid[:, 0]), result)
    _draw_timeline(when := figure.add_subplot(grid[0, 1]), result)
    if codes:
        _draw_codes(figure.add_subplot(grid[1, 1], sharex=when), result, codes)
        when.set_xlabel("")
        when.tick_params(labelbottom=False)
    return figure


def _area(magnitude: float) -> float:
    return float(14 * 3.2 ** (magnitude - 5))


def _draw_map(axes: Axes, result: Result) -> None:
    site, events = result.details["wgs84"], [row for row in result.rows if row["lat"] is not None]
    reach = result.inputs.get("radius") or max([20, *(row["distance"] for row in events)])
    north = reach / _KM_PER_DEGREE
    east = north / math.cos(math.radians(site["lat"]))
    across = np.linspace(-1.1, 1.1, 300)
    lat, lon = site["lat"] + across * north, site["lon"] + across * east
    extent = (lon[0], lon[-1], lat[0], lat[-1])
    colours = ListedColormap(["white", LAND])
    axes.imshow(land_mask(lat, lon), colours, vmin=0, vmax=1, origin="lower", extent=extent)
    if "radius" in result.inputs:
        turn = np.linspace(0, 2 * np.pi, 120)
        axes.plot(
            site["lon"] + east * np.cos(turn),
            site["lat"] + north * np.sin(turn),
            "k:",
            linewidth=0.8,
        )
    rings = partial(axes.scatter, facecolors="none", edgecolors=RED)
    areas = [_area(row["mw"] or 4) for row in events]
    rings([row["lon"] for row in events], [row["lat"] for row in events], areas, linewidths=0.8)
    for magnitude in (5, 6, 7):
        rings([], [], _area(magnitude), label=typeset(f"M_w {magnitude}"))
    finish_map(axes, site["lat"], site["lon"])
    axes.set_aspect(east / north)
    axes.xaxis.set_major_locator(MaxNLocator(4))
    axes.legend(
        fontsize=7,
        ncols=4,
        loc="lower center",
        bbox_to_anchor=(0.5, 1),
        frameon=False,
        columnspacing=0.6,
        handletextpad=0.2,
    )


def _draw_codes(axes: Axes, result: Result, codes: list[str]) -> None:
    """A row for each code, apart from the degrees: none is given a place on their scale."""
    rows = [row for row in result.rows if row["intensity"].upper() in codes]
    years = [int(row["date"][:4]) for row in rows]
    places = [codes.index(row["intensity"].upper()) for row in rows]
    axes.plot(years, places, "o", color=RED, markerfacecolor="white", markersize=3)
    axes.margins(x=0.08)
    finish(axes, _("Year"), _("No degree").replace(" ", "\n"))
    axes.set_yticks(range(len(codes)), [code or "?" for code in codes], fontsize=7)
    axes.set_ylim(len(codes) - 0.3, -0.7)


def _draw_timeline(axes: Axes, result: Result) -> None:
    is_felt = "intensity" in result.keys
    pairs = (
        (int(row["date"][:4]), degree_of(row["intensity"]) if is_felt else row["mw"])
        for row in result.rows
    )
    points = [(year, size) for year, size in pairs if size is not None]
    years, sizes = np.array(points).reshape(-1, 2).T
    floor = 1 if is_felt else math.floor(2 * min(sizes, default=5) - 0.2) / 2
    axes.vlines(years, floor, sizes, color="0.45", linewidth=0.6)
    axes.plot(years, sizes, "o", color=RED, markersize=3)
    labelled: list[int] = []
    for year, size in sorted(points, key=lambda point: -point[1]):
        if len(labelled) < _LABELLED and all(
            abs(year - other) > np.ptp(years) / 8 for other in labelled
        ):
            axes.annotate(
                general(year),
                (year, size),
                (0, 4),
                textcoords="offset points",
                ha="center",
                fontsize=7,
            )
            labelled.append(year)
    axes.margins(0.08, 0.12)
    axes.set_ylim(floor, None if points else _HIGHEST_DEGREE)
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    finish(
        axes, _("Year"), _("Intensity at the place") if is_felt else typeset(_("Magnitude, M_w"))
    )
