"""The lines, soils and loads of which the jobs are drawn."""

import numpy as np


def line(x, y):
    return np.column_stack(np.broadcast_arrays(x, y)).astype(float)


def at(points, x):
    return np.interp(x, *np.transpose(points))


def tan(degrees):
    return np.tan(np.radians(degrees))


def soil(rng, name, gamma, phi, cohesion, **more):
    """A drained layer, with its strength drawn from two ranges."""
    strength = {"phi": round(rng.uniform(*phi)), "cohesion": round(rng.uniform(*cohesion))}
    return {"name": name, "gamma": gamma, **strength, **more}


def bedrock(rng, **place):
    return soil(rng, "Substrato", 22, (32, 40), (80, 300), **place)


def clay_seam(rng, **place):
    return soil(rng, "Livello argilloso", 19, (13, 20), (0, 4), **place)


def with_seam(rng, host, top, thickness):
    """The two layers that put a seam in `host`: the seam, and the host again below it."""
    return [clay_seam(rng, top=top), {**host, "top": top - line(0, thickness)}]


def traffic(rng, start, end):
    psi2 = rng.choice([0.0, 0.2, 0.3])
    return {"from": start, "to": end, "q": rng.choice([10, 20, 30]), "kind": "Q", "psi2": psi2}


def hillside(rng, degrees, step=5.0):
    """The smooth trend of a hillside with swells, flatter at both ends."""
    x = np.arange(0, rng.uniform(180, 450), step)
    swells = sum(
        rng.uniform(0.05, 0.2) * np.sin(2 * np.pi * (x / rng.uniform(60, 220) + rng.random()))
        for _ in range(3)
    )
    taper = np.clip(np.minimum(x, x[-1] - x) / 45, 0.15, 1)
    return line(x, np.cumsum(tan(rng.uniform(*degrees)) * (1 + swells) * taper) * step)


def surveyed(rng, trend):
    """The trend with the noise of a DEM."""
    return trend + line(0, rng.normal(0, rng.uniform(0.05, 0.25), len(trend)))


def below(trend, depth, count=None):
    x = trend[:, 0] if count is None else np.linspace(trend[0, 0], trend[-1, 0], count)
    return line(x, at(trend, x) - depth)


def slope(height, degrees, before=40.0, after=70.0, rise=0.0):
    crest = before + height / tan(degrees)
    return line([0, before, crest, crest + after], [0, 0, height, height + rise])
