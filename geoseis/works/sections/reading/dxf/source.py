"""What a section says of a line in a drawing: "rilievo.dxf:LAYER:units=mm", or a table of keys."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from .....errors import InputError, quoted
from .....i18n import Message
from .....tabular.toml_file import refuse_unknown
from .....tabular.values import Choice, Number
from ..figures import one_figure
from ..line_columns import COORDINATE

UNITS = {"m": 1.0, "cm": 0.01, "mm": 0.001}
_NAME = re.compile(r"(.*?\.dxf)(?::(.*))?", re.IGNORECASE | re.DOTALL)  # C:\ comes before it
_NUMBERS = {
    "units": Number(1e-6, 1000),
    "exaggeration": Number(0.01, 100),
    "start_distance": COORDINATE,
    "start_elevation": COORDINATE,
}
SHARED_KEYS = (*_NUMBERS, "up")
ROLES = ("water", "top", "bottom", "outline", "cut", "fill", "skip")  # each lists layers


class ChoiceError(InputError):
    """The drawing leaves something open. Each of `choices` settles it, after the file's name and
    a colon: a layer's name, with any keys that it needs."""

    def __init__(self, message: Message, *, choices: Iterable[str] = (), **rest: Any) -> None:
        super().__init__(message, **rest)
        self.choices = list(choices)


class Source(NamedTuple):
    file: str
    told: dict[str, Any]  # the other keys, as they were given

    @property
    def layer(self) -> str | None:
        return str(self.told["layer"]).strip() if "layer" in self.told else None

    def shared(self) -> dict[str, Any]:
        """The keys that hold for the whole drawing."""
        return {key: _value(key, self.told[key]) for key in SHARED_KEYS if key in self.told}

    def roles(self) -> dict[str, str]:
        """By the layer or the line that is given one, in lower case."""
        return {
            label.strip().casefold(): role
            for role in ROLES
            for label in str(self.told.get(role, "")).split(",")
            if label.strip()
        }

    def with_role(self, role: str, label: str) -> str:
        return self.choice(**{role: f"{self.told[role]},{label}" if role in self.told else label})

    def choice(self, **changes: object) -> str:
        told = self.told | changes
        return ":".join([str(told.pop("layer", "")), *(f"{k}={v}" for k, v in told.items())])

    def unclear(self, text: Message, choices: list[str]) -> ChoiceError:
        """With the first of the choices as an example."""
        name = f'"{self.file}:{choices[0]}"'
        whole = Message("{cause} Write it as in {example}.", cause=text, example=name)
        return ChoiceError(whole, choices=choices)


def source_of(given: object) -> Source | None:
    """None if it names no drawing."""
    keys = dict(given) if isinstance(given, dict) else {"file": given}
    name = keys.pop("file", None)
    if not (found := isinstance(name, str) and _NAME.fullmatch(name)):
        return None
    told: dict[str, Any] = {}
    for part in filter(str.strip, (found[2] or "").split(":")):
        key, value = map(str.strip, part.split("=", 1)) if "=" in part else ("layer", part)
        if key in told or key in keys:
            raise InputError(
                Message("{name} gives {key} twice. Keep one.", name=quoted(name), key=key)
            )
        told[key] = value
    refuse_unknown(told | keys, ("layer", "line", *SHARED_KEYS, *ROLES))
    return Source(found[1], told | keys)


def _value(key: str, given: Any) -> float | str:
    if key == "up":
        return Choice(("y", "z")).word(given, key)
    if key == "units" and isinstance(given, str) and given.isalpha():
        return UNITS[Choice(tuple(UNITS)).word(given, key)]
    return one_figure(_NUMBERS[key], given, key)
