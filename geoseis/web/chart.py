"""Curves for the template to draw as SVG, which keeps up with typing."""

from typing import NamedTuple

import numpy as np
from matplotlib.ticker import MaxNLocator

from ..i18n import general
from ..ntc.base import Floats
from ..writing.document import Curves

_LEFT, _RIGHT, _BOTTOM, _TOP = 50, 548, 200, 22  # within the template's view box


class Chart(NamedTuple):
    title: str
    ordinate: str
    curves: dict[str, str]  # the points of each limit state
    across: list[tuple[float, str]]  # ticks
    up: list[tuple[float, str]]


def _axis(ticks: Floats, start: float, end: float) -> list[tuple[float, str]]:
    return [
        (round(start + t / ticks[-1] * (end - start), 1), general(t, 4)) for t in ticks.tolist()
    ]


def chart_of(given: Curves) -> Chart:
    periods, values = (
        np.asarray(
            MaxNLocator(count).tick_values(0, max(c[at].max() for c in given.lines.values()))
        )
        for at, count in enumerate((8, 5))
    )
    curves = {}
    for name, (period, value) in given.lines.items():
        x = _LEFT + period / periods[-1] * (_RIGHT - _LEFT)
        y = _BOTTOM + value / values[-1] * (_TOP - _BOTTOM)
        curves[name] = " ".join(map("{:.1f},{:.1f}".format, x.tolist(), y.tolist()))
    return Chart(
        given.title,
        given.ordinate,
        curves,
        _axis(periods, _LEFT, _RIGHT),
        _axis(values, _BOTTOM, _TOP),
    )
