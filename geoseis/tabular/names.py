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


def words(text: str) -> list[str]:
    """Plain words, cut at punctuation and where a capital starts one, as in CodiceIstat."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", unicodedata.normalize("NFC", text))
    return [word for part in re.split(r"[\W_]+", spaced) if (word := plain(part))]
