"""The symbol, unit and usual decimals of a figure, and those of a site's figures."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..i18n import Message, _


class Quantity(NamedTuple):
    symbol: str | Message
    unit: str = ""
    decimals: int = 3
    words: Mapping[Any, Message] = {}  # of one that is no number: its values, as people read them


ACTION_KEYS = ("limit_state", "tr", "ag", "f0", "tc_star", "ss", "cc", "st", "amax", "amax_ms2")
SITE_QUANTITIES = {
    "limit_state": Quantity(Message("Limit state")),
    "life": Quantity("V_N", "years", 0),
    "cu": Quantity("C_U", "", 1),
    "vr": Quantity("V_R", "years", 1),
    "pvr": Quantity("P_VR", "", 2),
    "tr": Quantity("T_R", "years", 0),
    "ag": Quantity("ag", "g"),
    "f0": Quantity("F0"),
    "tc_star": Quantity("Tc*", "s"),
    "ss": Quantity("S_S"),
    "cc": Quantity("C_C"),
    "st": Quantity("S_T"),
    "relative_height": Quantity("h/H"),
    "amax": Quantity("a_max", "g"),
    "amax_ms2": Quantity("a_max", "m/s²"),
    "interpolation": Quantity(Message("Interpolation")),
    "dg": Quantity("d_g", "m"),
    "vg": Quantity("v_g", "m/s"),
    "tb": Quantity("T_B", "s"),
    "tc": Quantity("T_C", "s"),
    "td": Quantity("T_D", "s"),
    # Subsoil
    "vs_eq": Quantity("V_s,eq", "m/s", 1),
    "vs30": Quantity("V_s,30", "m/s", 1),
    "nspt30": Quantity("N_SPT,30", "", 1),
    "cu30": Quantity("c_u,30", "kPa", 1),
    "h": Quantity("H", "m", 2),
    "bedrock_depth": Quantity(Message("Bedrock"), "m", 2),
    "category": Quantity(Message("Category")),
    "nearest_boundary": Quantity(Message("Nearest boundary"), "m/s", 0),
    "boundary_margin": Quantity(Message("Margin"), "%", 1),
    "layer": Quantity(Message("Layer"), "", 0),
    "top": Quantity(Message("From"), "m", 2),
    "base": Quantity(Message("To"), "m", 2),
    "vs": Quantity("V_s", "m/s", 0),
    "nspt": Quantity("N_SPT", "", 0),
    "undrained_strength": Quantity("c_u", "kPa", 0),
    "counted": Quantity("h_i", "m", 2),
    "travel_time": Quantity("h_i/V_s", "s", 4),
    "share": Quantity(Message("Share"), "%", 1),
    # Nodes
    "id": Quantity(Message("Node"), "", 0),
    "lat": Quantity(Message("Latitude"), "°", 5),
    "lon": Quantity(Message("Longitude"), "°", 5),
    "distance": Quantity(Message("Distance"), "m", 1),
    "node_weight": Quantity(Message("Weight"), "", 4),
}


def unit_name(unit: str) -> str:
    return _("years") if unit == "years" else unit
