"""The symbol, unit and usual decimals of every figure, by its output key."""

from typing import NamedTuple

from ..i18n import Message, _


class Quantity(NamedTuple):
    symbol: str | Message
    unit: str = ""
    decimals: int = 3


QUANTITIES = {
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
    # Works
    "beta": Quantity("β"),
    "kh": Quantity("k_h", "", 4),
    "kv": Quantity("k_v", "", 4),
    "kh_overturning": Quantity(Message("k_h overturning"), "", 4),
    "kv_overturning": Quantity(Message("k_v overturning"), "", 4),
    "alpha": Quantity("α"),
    "alpha_beta": Quantity("α·β"),
    "kh_passive": Quantity(Message("k_h passive"), "", 4),
    "critical_acceleration": Quantity("a_c", "g"),
    "static_length": Quantity("L_s", "m", 2),
    "anchor_length": Quantity("L_e", "m", 2),
    "coefficient": Quantity("c", "", 1),
    "nsd": Quantity("N_sd", "kN", 2),
    "axial_force": Quantity("±N", "kN", 2),
    # Field checks
    "phi": Quantity("φ", "°"),
    "delta": Quantity("δ", "°"),
    "psi": Quantity("ψ", "°"),
    "backfill": Quantity("i", "°"),
    "gamma": Quantity("γ", "kN/m³"),
    "height": Quantity("H", "m"),
    "theta": Quantity("θ", "°", 2),
    "ka": Quantity("K_a"),
    "kae": Quantity("K_ae"),
    "kpe": Quantity("K_pe"),
    "thrust_static": Quantity("P_a", "kN/m", 1),
    "thrust": Quantity("P_ae", "kN/m", 1),
    "increment": Quantity("ΔP", "kN/m", 1),
    "static_height": Quantity("h(P_a)", "m", 2),
    "increment_height": Quantity("h(ΔP)", "m", 2),
    "wood_increment": Quantity("ΔP Wood", "kN/m", 1),
    "worse": Quantity(Message("Worse")),
    "slope": Quantity("i", "°"),
    "depth": Quantity("z", "m", 2),
    "cohesion": Quantity("c", "kPa"),
    "water": Quantity("h_w", "m"),
    "weight": Quantity("W", "kPa"),
    "pore_pressure": Quantity("u", "kPa"),
    "fs_static": Quantity(Message("FS static")),
    "fs": Quantity("FS"),
    "kc": Quantity("k_c", "", 4),
    "kc_over_amax": Quantity("k_c/a_max"),
    # Spectra
    "s": Quantity("S"),
    "damping": Quantity("ξ", "%", 1),
    "eta": Quantity("η"),
    "q": Quantity("q", "", 2),
    "q0": Quantity("q0", "", 2),
    "kr": Quantity("K_R", "", 1),
    "fv": Quantity("F_v"),
    "tb": Quantity("T_B", "s"),
    "tc": Quantity("T_C", "s"),
    "td": Quantity("T_D", "s"),
    "te": Quantity("T_E", "s", 1),
    "plateau": Quantity("Plateau", "g"),
    "period": Quantity("T", "s"),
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
