"""Names compared as people mean them."""

import re
import unicodedata

_NOT_PLAIN = re.compile(r"[^a-z0-9]")
_GREEK = str.maketrans(
    {"α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "φ": "phi", "ψ": "psi", "θ": "theta"}
)


def plain(name: str) -> str:
    """Lower-case letters and digits alone: no accents, spaces, apostrophes or punctuation."""
    if not name.isascii():
        name = unicodedata.normalize("NFKD", name).casefold().translate(_GREEK)
    return _NOT_PLAIN.sub("", name.lower())
