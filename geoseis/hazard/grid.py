"""The hazard grid of Allegato B: nodes in ED50, with ag, F0 and Tc* at nine return periods."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..ntc.base import Floats, Indices
from ..ntc.tables import shipped_folder
from .interpolation import great_circle, unit_vectors
from .lattice import Lattice

OFFICIAL_NODES = 10_751
# Of the numbers, not of a file: any layout or unit of the same table has this fingerprint.
OFFICIAL_FINGERPRINT = "9af7540364175c0ee571e37232c25e30281e52e745939675f7a91af51861f388"


def digest(name: str, numbers: Floats) -> str:
    """Of one quantity at every node, so that each can be rounded in its own way."""
    import hashlib

    content = name.encode() + np.rint(numbers * 1e7).astype("<i8").tobytes()
    return hashlib.sha256(content).hexdigest()[:16]


class Origin(NamedTuple):
    """Where a data set came from."""

    source: str
    sha256: str
    date: str = ""
    ag_unit: str = ""  # "g" or "g/10", as found in a grid's source


class Grid:
    """Nodes sorted by ID. `values` is (node, return period, [ag in g, F0, Tc* in s])."""

    def __init__(
        self, ids: Indices, lat: Floats, lon: Floats, values: Floats, origin: Origin
    ) -> None:
        self.ids = ids
        self.lat = lat
        self.lon = lon
        self.values = values
        self.origin = origin

    @cached_property
    def lattice(self) -> Lattice:
        return Lattice(self.ids, self.lat, self.lon)

    @cached_property
    def _vectors(self) -> Floats:
        return unit_vectors(self.lat, self.lon)

    def distances(self, nodes: Indices, lat: Floats, lon: Floats) -> Floats:
        """Metres from sites in ED50 to the nodes at these positions."""
        return great_circle(self._vectors.take(nodes, axis=1), unit_vectors(lat, lon))

    @property
    def is_official(self) -> bool:
        """Whether this is the complete national grid: the reference copy's numbers, or rounded."""
        return self.fingerprint == OFFICIAL_FINGERPRINT or self.is_rounded

    @cached_property
    def is_rounded(self) -> bool:
        if len(self.ids) != OFFICIAL_NODES or self.fingerprint == OFFICIAL_FINGERPRINT:
            return False
        known = (shipped_folder("tables") / "grid-digests.txt").read_text(encoding="ascii").split()
        return all(digest(name, numbers) in known for name, numbers in self.quantities.items())

    @property
    def quantities(self) -> dict[str, Floats]:
        values = dict(zip(("ag", "f0", "tc"), self.values.transpose(2, 0, 1), strict=True))
        return {"id": self.ids.astype(float), "lat": self.lat, "lon": self.lon, **values}

    @cached_property
    def fingerprint(self) -> str:
        import hashlib

        digest = hashlib.sha256()
        for numbers in (self.ids, self.lat, self.lon, self.values):
            digest.update(np.rint(numbers * 1e7).astype("<i8").tobytes())
        return digest.hexdigest()
