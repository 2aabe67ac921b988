"""Limit equilibrium of a slope's section, on many slip surfaces at a time.

Lengths are in m, forces in kN/m and stresses in kPa. Inside, a mass always slides to the left: the
other direction is the mirrored section. A list of points is (points, 2), with x before y. Other
arrays have the shape that their module states, unless they state their own.
"""
