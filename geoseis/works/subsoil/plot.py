"""The velocity profile."""

import math

import numpy as np
from matplotlib.figure import Figure

from ...engine import Result
from ...engine.quantities import SITE_QUANTITIES
from ...errors import InputError
from ...i18n import Message, _, fixed, general
from ...ntc.subsoil import AVERAGING_DEPTH
from ...writing.plots.canvas import STYLES, WIDTH, axis_label, finish, typeset


def profile_plot(result: Result, height: float = 3.8) -> Figure:
    layers = [layer for layer in result.details["layers"] if layer["vs"] is not None]
    if not layers:
        raise InputError(Message("--plot draws V_s, and the profile has none. Leave it out."))
    subsoil = result.details["subsoil"]
    bottom = max(1.1 * AVERAGING_DEPTH, layers[-1]["base"] or 1.15 * layers[-1]["top"])
    figure = Figure((WIDTH, height), layout="constrained")
    axes = figure.subplots()
    steps = [
        (layer["vs"] or math.nan, depth)
        for layer in result.details["layers"]
        for depth in (layer["top"], layer["base"] or bottom)
    ]
    axes.plot(*np.array(steps).T, color="black", linewidth=1.8, label=typeset("V_s"))
    if mean := subsoil["vs_eq"]:
        symbol = SITE_QUANTITIES["vs30" if "vs30" in subsoil else "vs_eq"].symbol
        label = typeset(f"{symbol} = {fixed(mean, 1)} m/s")
        axes.plot([mean, mean], [0, subsoil["h"]], label=label, **STYLES["SLC"])
        axes.axhline(subsoil["h"], label=f"H = {general(subsoil['h'], 4)} m", **STYLES["SLO"])
    axes.set_xlim(left=0)
    axes.set_ylim(bottom, 0)
    axes.set_title(_("Subsoil category") + f": {subsoil['category'] or '–'}", fontsize=10)
    axes.legend(fontsize=8, handlelength=3.5)
    finish(axes, axis_label(SITE_QUANTITIES["vs"]), _("Depth [m]"))
    return figure
