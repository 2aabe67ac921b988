"""What each panel of a section's drawing shows. All are to true scale."""

from typing import NamedTuple

import numpy as np

from ....i18n import _
from ....ntc.base import Floats
from .traces import Trace

FULL, HALF = 5.75, 2.6  # inches across a panel
_WHOLE_HEIGHT, _DETAIL_HEIGHT, _LEAST_HEIGHT = 3.4, 2.6, 0.9  # inches
_SKY = 0.4  # inches, for labels and loads
_LEGIBLE, _AMPLE = 0.28, 0.45  # inches of a slide's depth
_WORTH_A_DETAIL, _CLOSE_ENOUGH = 2.5, 8  # times larger than the overview
_END_WIDTH = 7  # depths of the slide
_SKIN, _LEAST_DEPTH = 0.1, 0.5  # m: a skin slide has no depth to show, or to frame it by


class Frame(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float
    scale: float  # inches to a metre
    title: str = ""

    @property
    def size(self) -> tuple[float, float]:
        return (self.right - self.left) * self.scale, (self.top - self.bottom) * self.scale

    @property
    def point(self) -> float:
        """The metres in a typographic point."""
        return 1 / (72 * self.scale)


def overview(skyline: Floats, base: float) -> Frame:
    (left, _lowest), (right, top) = skyline.min(axis=0), skyline.max(axis=0)
    scale = min(FULL / (right - left), (_WHOLE_HEIGHT - _SKY) / (top - base))
    return Frame(left, right, base, max(top + _SKY / scale, base + _LEAST_HEIGHT / scale), scale)


def details(whole: Frame, ground: Floats, traces: list[Trace]) -> list[Frame]:
    """None where the overview serves, and two where one would show a sliver again."""
    slides = [trace for trace in traces if trace.kind == "deep"]
    # A deep surface that the overview shows well must not shrink the governing one.
    slides = traces[:1] + [trace for trace in slides if trace.depth * whole.scale < _AMPLE]
    deepest = max(slides, key=lambda trace: trace.depth)
    depth = max(deepest.depth, min(_LEAST_DEPTH, (whole.top - whole.bottom) / 20))

    def around(points: Floats, width: float, title: str = "") -> Frame:
        return _around(points, depth, width, whole, ground)._replace(title=title)

    single = around(np.vstack([trace.points for trace in slides]), FULL)
    if depth * whole.scale >= (
        _AMPLE if single.scale > _WORTH_A_DETAIL * whole.scale else _LEGIBLE
    ):
        return []
    if depth * single.scale >= _LEGIBLE:
        return [single]
    x, y = deepest.points.T
    if deepest.depth < _SKIN and np.ptp(x) * whole.scale > _AMPLE:
        return []
    # A skin slide too long for the frame shows on the overview; one far away needs its own.
    is_long = np.ptp(slides[0].points[:, 0]) * whole.scale > _AMPLE
    deep = np.vstack([trace.points for trace in slides[1:] or slides])
    if depth * (alone := around(deep, FULL)).scale >= _LEGIBLE:
        return [alone] if is_long else sorted([around(deep, HALF), around(slides[0].points, HALF)])
    reach = min(_END_WIDTH * depth, np.ptp(x) / 2)
    titles = (_("toe"), _("head"))[:: 1 if y[0] < y[-1] else -1]
    ends = [
        around(np.column_stack([across, np.interp(across, x, y)]), HALF, title)
        for across, title in zip(
            np.linspace([x[0], x[-1] - reach], [x[0] + reach, x[-1]], axis=1), titles, strict=True
        )
    ]
    scale = min(end.scale for end in ends)
    return [end._replace(scale=scale) for end in ends]


def _around(points: Floats, depth: float, width: float, whole: Frame, ground: Floats) -> Frame:
    x, y = points.T
    margin = max(0.08 * np.ptp(x), 0.7 * depth)
    left, right = max(x.min() - margin, whole.left), min(x.max() + margin, whole.right)
    above = np.interp(np.linspace(x.min(), x.max(), 200), *ground.T)
    bottom, top = max(y.min() - 0.6 * depth, whole.bottom), max(above.max(), y.max())
    scale = min(width / (right - left), (_DETAIL_HEIGHT - _SKY) / (top - bottom))
    # A small slide is shown with what surrounds it.
    scale = min(scale, max(_CLOSE_ENOUGH * whole.scale, _AMPLE / depth))
    bottom = max(min(bottom, top - width / 4 / scale), whole.bottom)
    across = min(width / scale, whole.right - whole.left)
    left = np.clip((left + right - across) / 2, whole.left, whole.right - across)
    return Frame(left, left + across, bottom, top + _SKY / scale, scale)
