"""Natural slopes and cuts: their coefficients, and the infinite slope."""

from . import cut, slope, stability

CALCULATIONS = [slope.CALCULATION, cut.CALCULATION, stability.CALCULATION]
