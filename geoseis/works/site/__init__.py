"""The seismic action at a site, which every work starts from."""

from . import site

CALCULATIONS = [site.CALCULATION]
