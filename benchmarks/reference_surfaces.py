"""The surfaces that the reference tries: their rules, random ones, and random changes to one.

A surface is a table of knots from toe to head: x, y, and the boundary that the knot is tied to,
or 0. Between two knots tied to the same boundary it follows that boundary.
"""

from typing import NamedTuple

import numpy as np
from reference_model import TINY
from reference_slices import cell_of, compiled, level

STEEPEST_TOE, STEEPEST_HEAD, SHARPEST_CORNER = np.radians([55.0, 80.0, 60.0])
MAX_KNOTS = 24


class Profile(NamedTuple):
    """The ground by its own length, since x cannot tell the points of a vertical face apart."""

    length: np.ndarray
    x: np.ndarray
    y: np.ndarray
    landmarks: np.ndarray  # indices of the sharp corners and the outcrops
    shortest: float  # of the slides that count
    limits: np.ndarray  # [toe, head]: the least and greatest x
    places: np.ndarray  # the same as lengths, for the ends of the knots


def build_profile(model, limits):
    layers = model.guides
    left = model.y[:, :layers]
    right = left + model.slope[:, :layers] * np.diff(model.x)[:, None]
    points, landmarks = [(model.x[0], left[0, 0])], []
    for x, before, after in zip(model.x[1:-1], right[:-1], left[1:], strict=True):
        face = np.r_[before[0], after[0], after if after[0] > before[0] else before]
        face = np.sort(face[face >= face[:2].min()])[:: 1 if after[0] > before[0] else -1]
        points += [(x, y) for y in face[np.r_[True, abs(np.diff(face)) > 10 * TINY]]]
    x, y = np.array([*points, (model.x[-1], right[-1, 0])]).T.copy()
    turns = abs(np.diff(np.arctan2(np.diff(y), np.diff(x))))
    for i in range(1, len(x) - 1):
        sides = [[level(model, k, x[i] + d) for k in range(layers)] for d in (-1e-5, 1e-5)]
        exposed = [np.sum(np.array(side) > side[0] - TINY) for side in sides]
        if turns[i - 1] > 0.2 or exposed[0] != exposed[1] or x[i] in (x[i - 1], x[i + 1]):
            landmarks.append(i)
    length = np.r_[0, np.cumsum(np.hypot(np.diff(x), np.diff(y)))]
    # The knots go on past a crack, up to the ground.
    reach = limits + np.array([[-TINY, TINY], [-TINY, TINY + 5 * model.crack_depth]])
    places = np.interp(reach, x, length)
    return Profile(length, x, y, np.array([0, *landmarks]), min(2.0, np.ptp(y) / 5), limits, places)


@compiled
def on_ground(profile, length):
    i = cell_of(profile.length, length)
    share = (length - profile.length[i]) / (profile.length[i + 1] - profile.length[i])
    share = min(max(share, 0.0), 1.0)
    x, y = profile.x, profile.y
    return x[i] + share * (x[i + 1] - x[i]), y[i] + share * (y[i + 1] - y[i])


@compiled
def length_at(profile, x, y):
    i = cell_of(profile.x, x - TINY)
    if profile.x[i + 1] < x + TINY:
        return profile.length[i + 1] + abs(y - profile.y[i + 1])
    return profile.length[i] + np.hypot(x - profile.x[i], y - profile.y[i])


@compiled
def trace(model, knots, path):
    """Writes the broken line in `path`. Returns its count of points, or 0 if it breaks a rule."""
    edges, slopes = model.x, model.slope
    n, before, has_followed = 1, 0.0, False
    path[0, 0], path[0, 1] = knots[0, 0], knots[0, 1]
    for i in range(1, len(knots)):
        line, first = int(knots[i, 2]), n
        is_following = line > 0 and knots[i - 1, 2] == line
        if is_following:
            for cell in range(cell_of(edges, knots[i - 1, 0]) + 1, cell_of(edges, knots[i, 0]) + 1):
                bends = abs(slopes[cell, line] - slopes[cell - 1, line]) > 1e-6
                if bends and knots[i - 1, 0] + 1e-3 < edges[cell] < knots[i, 0] - 1e-3:
                    path[n, 0], path[n, 1] = edges[cell], model.y[cell, line]
                    n += 1
        path[n, 0], path[n, 1] = knots[i, 0], knots[i, 1]
        n += 1
        for j in range(first, n):
            run = path[j, 0] - path[j - 1, 0]
            if not run >= 1e-3 or path[j, 1] < model.base:
                return 0
            angle = np.arctan((path[j, 1] - path[j - 1, 1]) / run)
            # Convex only along a boundary, or where it steps up to one from an earlier ride.
            least_turn = -SHARPEST_CORNER if is_following and has_followed else -1e-9
            if not -STEEPEST_TOE <= angle <= STEEPEST_HEAD:
                return 0
            if j > 1 and not least_turn <= angle - before <= SHARPEST_CORNER:
                return 0
            before, has_followed = angle, has_followed or is_following
    return n


@compiled
def log_uniform(low, high):
    return low * (high / low) ** np.random.random()


@compiled
def random_place(profile):
    if np.random.random() < 0.35:
        return profile.length[profile.landmarks[np.random.randint(len(profile.landmarks))]]
    return np.random.random() * profile.length[-1]


@compiled
def allowed_place(profile, end, place):
    """`place` if that end may lie there; otherwise one where it may, often at a limit."""
    low, high = profile.places[end]
    if np.isinf(profile.limits[end, 0]) or low <= place <= high:
        return place
    return min(max(low + (high - low) * np.random.uniform(-0.2, 1.2), low), high)


@compiled
def place_near(model, profile, end, x):
    place = length_at(profile, x, level(model, 0, x))
    if np.random.random() < 0.3:
        marks = profile.length[profile.landmarks]
        place = marks[np.argmin(np.abs(marks - place))]
    return allowed_place(profile, end, place)


@compiled
def tie(model, knots, i, line):
    knots[i, 1], knots[i, 2] = level(model, line, knots[i, 0]), line


@compiled
def along_outlines(model, profile):
    """A block on the guide of one outline or of two: it is drawn from there to the ground."""
    rides = 1 if np.random.random() < 0.7 else 2
    knots, first = np.zeros((2 + 2 * rides, 3)), model.guides - len(model.reaches)
    for i in range(1, 2 * rides, 2):
        guide = np.random.randint(len(model.reaches))
        low, high = model.reaches[guide, 0] + 1e-4, model.reaches[guide, 1] - 1e-4
        shares = np.array([np.random.uniform(-0.5, 0.6), np.random.uniform(0.4, 1.5)])
        knots[i : i + 2, 0] = low + (high - low) * np.sort(np.clip(shares, 0, 1))
        tie(model, knots, i, first + guide)
        tie(model, knots, i + 1, first + guide)
    for end, i, run in ((0, 1, -log_uniform(0.7, 6)), (-1, -2, log_uniform(0.3, 2.5))):
        x = knots[i, 0] + run * (level(model, 0, knots[i, 0]) - knots[i, 1] + 0.02)
        knots[end, 0], knots[end, 1] = on_ground(profile, place_near(model, profile, end, x))
    return knots


@compiled
def random_surface(model, profile):
    """A plane, a bowl, or a block that rides on one boundary or on two in steps."""
    if len(model.reaches) and np.random.random() < 0.4:
        return along_outlines(model, profile)
    toe = allowed_place(profile, 0, random_place(profile))
    room = max(profile.length[-1] - toe, profile.shortest)
    span = log_uniform(profile.shortest, room) if np.random.random() < 0.5 else 0.0
    head = allowed_place(profile, 1, toe + span if span else random_place(profile))
    x0, y0 = on_ground(profile, toe)
    x1, y1 = on_ground(profile, head)
    if x1 < x0:
        x0, y0, x1, y1 = x1, y1, x0, y0
    draw, layers = np.random.random(), model.guides - len(model.reaches)
    is_bowl = draw < 0.4 or layers == 1
    knots = np.zeros((2 if draw < 0.05 else 6 if is_bowl or draw > 0.85 else 4, 3))
    knots[0, 0], knots[0, 1], knots[-1, 0], knots[-1, 1] = x0, y0, x1, y1
    if is_bowl:
        sag = np.random.uniform(0, 0.6) ** 2 if np.random.random() < 0.9 else 0.02
        for i in range(1, len(knots) - 1):
            share = (i + np.random.uniform(-0.3, 0.3)) / (len(knots) - 1)
            drop = 4 * share * (1 - share) * sag
            knots[i, 0] = x0 + share * (x1 - x0) + drop * (y1 - y0) / 2
            knots[i, 1] = y0 + share * (y1 - y0) - drop * (x1 - x0)
        return knots
    lower = np.random.randint(1, layers)
    upper = lower if len(knots) == 4 else np.random.randint(1, layers)
    knots[1, 0] = x0 + (abs(y0 - level(model, lower, x0 + 1e-3)) + 0.02) * log_uniform(0.7, 6)
    knots[-2, 0] = x1 - (abs(y1 - level(model, upper, x1)) + 0.02) * log_uniform(0.3, 2.5)
    if len(knots) == 6:
        knots[2:4, 0] = knots[1, 0] + np.sort(np.random.random(2)) * (knots[4, 0] - knots[1, 0])
    for i in range(1, len(knots) - 1):
        tie(model, knots, i, lower if i < 3 else upper)
    return knots


@compiled
def dragged(model, profile, knots):
    """Moves one knot, alone or drawing others after it, by a step of any size."""
    new, last = knots.copy(), len(knots) - 1
    i, span = np.random.randint(last + 1), np.hypot(knots[-1, 0] - knots[0, 0], np.ptp(knots[:, 1]))
    step = span * log_uniform(3e-4, 0.2) * np.random.randn()
    if i in (0, last):
        place = length_at(profile, knots[i, 0], knots[i, 1]) + step
        if np.random.random() < 0.15:
            place = profile.length[cell_of(profile.length, place) + np.random.randint(2)]
        low_place, high_place = profile.places[min(i, 1)]
        x, y = on_ground(profile, min(max(place, low_place), high_place))
        dx, dy = x - knots[i, 0], y - knots[i, 1]
    elif knots[i, 2] > 0:
        dx, dy = step, level(model, int(knots[i, 2]), knots[i, 0] + step) - knots[i, 1]
    elif np.random.random() < 0.4:
        # Along a segment, which so keeps its place in a seam or against a corner.
        j = i + 2 * np.random.randint(2) - 1
        dx, dy = step, step * (knots[j, 1] - knots[i, 1]) / (knots[j, 0] - knots[i, 0])
    else:
        dx, dy = step * np.random.randn() / 3, step / 3
    is_alone, is_rigid = np.random.random() < 0.35, np.random.random() < 0.3
    low = i - 1 if is_alone else np.random.randint(-1, i)
    high = i + 1 if is_alone else np.random.randint(i + 1, last + 2)
    for j in range(low + 1, high):
        anchor = low if j < i else high
        share = 1.0
        if not is_rigid and 0 <= anchor <= last:
            share = (knots[j, 0] - knots[anchor, 0]) / (knots[i, 0] - knots[anchor, 0])
        new[j, 0], new[j, 1] = knots[j, 0] + share * dx, knots[j, 1] + share * dy
        if j in (0, last) and j != i:
            place = length_at(profile, knots[j, 0], knots[j, 1]) + share * dx
            new[j, 0], new[j, 1] = on_ground(profile, place)
        elif knots[j, 2] > 0:
            tie(model, new, j, int(knots[j, 2]))
    return new


@compiled
def split(model, knots):
    """Adds a knot: on the boundary where the surface follows one, or a little under a segment."""
    i, share = np.random.randint(1, len(knots)), np.random.uniform(0.1, 0.9)
    new = np.concatenate((knots[:i], knots[i - 1 :]))
    new[i] = knots[i - 1] + share * (knots[i] - knots[i - 1])
    if knots[i, 2] == knots[i - 1, 2] > 0:
        tie(model, new, i, int(knots[i, 2]))
    else:
        new[i, 1] -= (knots[i, 0] - knots[i - 1, 0]) * log_uniform(1e-3, 0.15)
        new[i, 2] = 0
    return new


@compiled
def chamfered(model, knots, i):
    """Cuts off a corner, which is how a block's sharp wedges become curves."""
    new = np.concatenate((knots[: i + 1], knots[i:]))
    reach = min(knots[i, 0] - knots[i - 1, 0], knots[i + 1, 0] - knots[i, 0])
    for j, other in ((i, i - 1), (i + 1, i + 1)):
        share = np.random.uniform(0.05, 0.6) * reach / abs(knots[other, 0] - knots[i, 0])
        new[j] = knots[i] + share * (knots[other] - knots[i])
        new[j, 2] = 0
        if knots[other, 2] == knots[i, 2] > 0:
            tie(model, new, j, int(knots[i, 2]))
    return new


@compiled
def retied(model, knots, i):
    """Frees a tied knot, or ties a knot to a boundary, more often the nearest."""
    new, layers = knots.copy(), model.guides
    if layers == 1 or (knots[i, 2] > 0 and np.random.random() < 0.5):
        new[i, 2] = 0
        return new
    gaps = np.array([abs(level(model, k, knots[i, 0]) - knots[i, 1]) for k in range(1, layers)])
    line = 1 + np.argmin((gaps + 0.05) * np.random.random(layers - 1))
    if np.random.random() < 0.3:
        # Beside a vertex, on either side of a step such as a wall's heel.
        edge = cell_of(model.x, knots[i, 0]) + np.random.randint(2)
        new[i, 0] = model.x[edge] + (1e-4 if np.random.random() < 0.5 else -1e-4)
    tie(model, new, i, line)
    return new


@compiled
def changed(model, profile, knots, most_knots):
    draw = np.random.random()
    if draw < 0.04 and len(knots) < most_knots:
        return split(model, knots)
    if draw > 0.2 or len(knots) == 2:
        return dragged(model, profile, knots)
    i = np.random.randint(1, len(knots) - 1)
    if draw < 0.09 and len(knots) < most_knots:
        return chamfered(model, knots, i)
    if 0.09 < draw < 0.13:
        return np.concatenate((knots[:i], knots[i + 1 :]))
    return retied(model, knots, i)
