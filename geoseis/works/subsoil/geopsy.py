"""The layered models that Geopsy writes: a count, then thickness, V_p, V_s and density."""

import re
from itertools import islice

from ...errors import InputError, located
from ...i18n import Message
from .layers import LENGTH, PROPERTIES, Layer, checked

MAX_MODELS = 50_000
_START = re.compile(
    r"(?:[ \t]*(?:#.*)?\n)*[ \t]*\d{1,4}[ \t]*\n(?:[ \t]*#.*\n)*[ \t]*(?:[\d.e+-]+[ \t]+){3}\d"
)
_MISFIT = re.compile(r"value\s*=\s*(\d[\d.]*(?:e[+-]?\d+)?)", re.IGNORECASE)


def is_geopsy(text: str) -> bool:
    return bool(_START.match(text[:20_000]))


def read_models(text: str, name: object) -> list[list[Layer]]:
    """The best first, by their misfit."""
    models: list[tuple[float | None, list[Layer]]] = []
    misfit, lines = None, enumerate(text.split("\n"), 1)
    for number, line in lines:
        if found := _MISFIT.search(line):
            misfit = float(found[1])
        if not (count := line.partition("#")[0].strip()):
            continue
        with located(Message("{file}, line {line}", file=name, line=number)):
            rows = (cells for _number, row in lines if (cells := row.partition("#")[0].split()))
            wanted = int(count) if count.isdecimal() and len(count) < 5 else 0
            models.append((misfit, _layers(list(islice(rows, wanted)), wanted)))
            if len(models) > MAX_MODELS:
                raise InputError(
                    Message(
                        "There are more than {limit} models. Export the best.", limit=MAX_MODELS
                    )
                )
        misfit = None
    if len(models) > 1 and any(value is None for value, _layers in models):
        raise InputError(
            Message("{file} has several models, and no misfit to choose by. Keep one.", file=name)
        )
    return [layers for _misfit, layers in sorted(models, key=lambda model: model[0] or 0)]


def _layers(rows: list[list[str]], count: int) -> list[Layer]:
    broken = InputError(
        Message(
            "This is not a whole model of Geopsy: the number of layers, then a row of thickness, "
            "V_p, V_s and density for each. For another layout, add a header, or give "
            "--columns to the command soil."
        )
    )
    try:
        numbers = [(float(row[0]), float(row[1]), float(row[2]), row[3]) for row in rows]
    except (ValueError, IndexError):
        raise broken from None
    if not 0 < count == len(rows) or any(not vp > vs for _h, vp, vs, _density in numbers):
        raise broken
    layers = [Layer(thickness, vs) for thickness, _vp, vs, _density in numbers]
    if not all(
        LENGTH.fits(layer.thickness) and PROPERTIES["vs"].fits(layer.vs) for layer in layers
    ):
        raise broken
    # Geopsy ignores the last thickness: that layer is the half-space.
    return checked([*layers[:-1], layers[-1]._replace(thickness=float("inf"))])
