"""The stability of a slope's section."""

from . import section

CALCULATIONS = [section.CALCULATION]
EDITORS = {section.CALCULATION.name: "editor:EDITOR"}
