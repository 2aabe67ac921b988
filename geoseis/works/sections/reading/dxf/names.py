"""What the name of a CAD layer tells of its lines."""

import re

from .....tabular.names import plain, words

OWN = re.compile(r"(?:TOP|OUTLINE)_(\d+)_?")  # as --plot writes it
_GROUND = re.compile(
    r"\d*(?:(?:profilo|linea|sup|superficie)?(?:del)?"
    r"(?:ground|terreno|topografi[ac]+o?|topo|pianocampagna|pc)|profilo)"
)
_SCREE = re.compile(r"(?:detrit|brecc|deposit)\w* (?:di )?falda|falda (?:di )?detrit\w*")
_BOTTOM = r"base|letto|fondo|bottom"
_KINDS = {
    "water": r"falda|water|groundwater|acqua|piezo\w*|freatic\w*",
    "level": r"livell[oi]|level|max|min|piena|invaso|lago|gwl|wl",
    "soil": r"argill\w*|sabbi\w*|ghiai\w*|lim[oi]|limos\w*|marn\w*|calcar\w*|arenari\w*|tuf[oi]|"
    r"flysch|conglomerat\w*|scist\w*|torb[ae]|rocci\w*|substrato|bedrock|rock|clay|sand|gravel|"
    r"silt|marl|peat|tetto|strat[oi]\d*",
    # A line that is named for one of these is as often its bottom as its top.
    "body": r"coltr[ei]|copertura|detrit\w*|riport[oi]|rilevat[oi]|alluvion\w*|colluvi\w*|"
    r"lent[ei]|frana|cover|fill|embankment|lens",
    "wall": r"mur[oi]|wall|gabbion\w*",
    "boundary": r"limit[ei]|contatt[oi]|boundary",
    "bottom": _BOTTOM,
    "cut": r"scav[oi]|sbancament[oi]|sterr[oi]|cut|excavation",
    "design": r"progett\w*|design|modificat[oa]|futur[oa]|post",
    "ground": r"ground|terren[oi]|topog\w*|profil\w*|attual[ei]|stato",
    # What a section may have, and a drawing cannot give.
    "apart": r"(?:sovrac+)?aric(?:o|hi)|caric(?:o|hi)|loads?|surcharge|crack|"
    r"scivolamento|scorrimento",
    "sheet": r"^surface|axes|grid|frame|texts?|dim|defpoints|griglia|reticolo|cornice|cartiglio|"
    r"squadratura|test[io]|candele|fincatura|legenda|sondaggi\w*|"
    r"fondamentale|riferimento",
}

MATTER = {"water", "soil", "body", "wall", "boundary"}


def kinds_in(name: str) -> set[str]:
    if OWN.match(name):
        return {"soil"}
    text = _SCREE.sub("detrito", " ".join(words(name)))
    return {kind for kind, known in _KINDS.items() if re.search(rf"\b(?:{known})\b", text)}


def is_ground(name: str) -> bool:
    return bool(_GROUND.fullmatch(plain(name)))


def may_be_ground(name: str) -> bool:
    kinds = kinds_in(name)
    is_named = kinds & {"ground", "design", "cut"} or re.search("terren|profil", plain(name))
    return bool(is_named) and not kinds & {"soil", "water", "wall"} and name[:8] != "SURFACE_"


def rank_as_ground(name: str) -> tuple[bool, ...]:
    """The likelier is the less. The works are checked on the ground as they leave it."""
    kinds = kinds_in(name)
    is_other = bool(kinds - {"ground", "design"} or re.search(r"terreno\W*\d", name.lower()))
    is_named = may_be_ground(name) or "sezion" in plain(name)
    return is_other, "design" not in kinds, not is_ground(name), not is_named


def soil_name(name: str, is_bottom: bool = False) -> str:
    own = rf"(?i)(?<![a-z])(?:{_BOTTOM})(?![a-z])[\W_]*(?:(?:del\w*|dei|di|of)[\W_]+)?"
    return re.sub(own if is_bottom else OWN, "", name, count=1).strip(" _-") or name
