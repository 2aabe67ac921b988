"""Natural slopes and cuts: their coefficients, and the infinite slope."""

from . import slope, stability

CALCULATIONS = [slope.SLOPE, slope.CUT, stability.CALCULATION]
