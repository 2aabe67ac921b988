"""The distances along a section of points that were surveyed in plan."""

import numpy as np

from ....ntc.base import Floats

_ASIDE = 0.05  # of the extent: a point this near a leg is off the line, and not a bend in it
_SLACK = 0.1  # m: the top of a wall may be surveyed just behind its foot
MOST_LEGS = 6


def projected(points: Floats) -> tuple[Floats, float] | None:
    """Along a few straight legs, and how far aside the worst point is; None if it takes more legs.

    The steps from point to point would sum to more, and so flatten the slope.
    """
    tolerance = _ASIDE * float(np.hypot(*np.ptp(points, axis=0)))
    distances, aside = np.zeros(len(points)), 0.0
    legs, count = [(0, len(points) - 1)], 1
    while legs:
        first, last = legs.pop()
        steps = points[first : last + 1] - points[first]
        if not (length := np.hypot(*steps[-1])):
            return None
        east, north = steps[-1] / length
        offsets = np.abs(steps @ [north, -east])
        if offsets.max() > tolerance:
            bend = first + int(offsets.argmax())
            legs += [(bend, last), (first, bend)]
            if (count := count + 1) > MOST_LEGS:
                return None
        else:
            distances[first : last + 1] = distances[first] + steps @ [east, north]
            aside = max(aside, float(offsets.max()))
    reached = np.maximum.accumulate(distances)
    return np.where(reached - distances <= _SLACK, reached, distances), aside
