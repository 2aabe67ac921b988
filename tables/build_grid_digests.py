"""Rebuild grid-digests.txt: checksums of the official grid, as copies of it may be rounded.

python tables/build_grid_digests.py spettri2008.csv
"""

import sys
from decimal import ROUND_HALF_DOWN, ROUND_HALF_EVEN, ROUND_HALF_UP, Decimal
from pathlib import Path

import numpy as np

from geoseis.hazard.data_sets import read_grid
from geoseis.hazard.grid import OFFICIAL_FINGERPRINT, digest

# Decimals, from the fewest that a copy may keep. The decree prints ag in tenths of g.
DECIMALS = {"id": (), "lat": (3, 4), "lon": (3, 4, 5), "ag": (3, 4), "f0": (2, 3), "tc": (2, 3, 4)}


def roundings(values: np.ndarray, decimals: int) -> list[np.ndarray]:
    """Programs differ in what they do with a half."""
    numbers, step = values.ravel().tolist(), Decimal(10) ** -decimals
    exact = [
        [float(Decimal(repr(number)).quantize(step, mode)) for number in numbers]
        for mode in (ROUND_HALF_UP, ROUND_HALF_EVEN, ROUND_HALF_DOWN)
    ]
    binary = [[round(number, decimals) for number in numbers], np.round(numbers, decimals)]
    return [np.reshape(rounded, values.shape) for rounded in (*exact, *binary)]


def main() -> None:
    grid, digests = read_grid(Path(sys.argv[1])), set()
    assert grid.fingerprint == OFFICIAL_FINGERPRINT
    for name, values in grid.quantities.items():
        copies = [values]
        for decimals in DECIMALS[name]:
            if name == "ag":
                copies += [tenths / 10 for tenths in roundings(np.round(values * 10, 9), decimals)]
            copies += roundings(values, decimals + (name == "ag"))
        if name in ("lat", "lon"):
            pairs = zip(roundings(values, 4), roundings(values, 3), strict=True)
            copies += [np.where(values < 10, *pair) for pair in pairs]  # five significant digits
        digests |= {digest(name, copy) for copy in copies}
    text = "\n".join(sorted(digests)) + "\n"
    Path(__file__).with_name("grid-digests.txt").write_text(text, encoding="ascii")


if __name__ == "__main__":
    main()
