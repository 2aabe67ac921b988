"""The formulas of the chapter, each with its clause and what its symbols mean.

Each must give the printed figures as it stands, limits included: tests/writing/test_formulas.py.
"""

from typing import NamedTuple

from ...i18n import Message


class Formula(NamedTuple):
    latex: str
    clause: str
    legend: Message
    keys: tuple[str, ...]  # the figures that it gives
    covers: "Formula | None" = None  # a special case, which need not be given after it


_AMAX = r"a_\text{max}"
_GAP = r"\qquad"

RETURN_PERIOD = Formula(
    rf"V_R = \max(V_N \cdot C_U; 35) {_GAP} "
    r"T_R = \min\left(\max\left(-\frac{V_R}{\ln(1 - P_\text{VR})}; 30\right); 2475\right)",
    "§2.4, §3.2.1",
    Message(
        "where V_N is the nominal life, C_U the use coefficient, V_R the reference period, and "
        "P_VR the probability of exceedance within it. T_R is in whole years, within the range of "
        "the hazard tables."
    ),
    ("vr", "tr"),
)
VELOCITY = Formula(
    r"V_\text{s,eq} = \frac{H}{\Sigma \, h_i / V_{s,i}}",
    "§3.2.2",
    Message(
        "where h_i and V_s are each layer's thickness and velocity, and H is the depth of bedrock "
        "(V_s of 800 m/s or more), or 30 m if that is deeper."
    ),
    ("vs_eq",),
)
VELOCITY_2008 = Formula(
    r"V_\text{s,30} = \frac{30}{\Sigma \, h_i / V_{s,i}}",
    "§3.2.2",
    Message("where h_i and V_s are the thickness and velocity of each layer in the first 30 m."),
    ("vs30",),
)
BLOW_COUNT = Formula(
    r"N_\text{SPT,30} = \frac{\Sigma \, h_i}{\Sigma \, h_i / N_\text{SPT,i}}",
    "§3.2.2",
    Message("where the sums are over the layers of the first 30 m that have a blow count N_SPT."),
    ("nspt30",),
)
UNDRAINED_STRENGTH = Formula(
    r"c_\text{u,30} = \frac{\Sigma \, h_i}{\Sigma \, h_i / c_{u,i}}",
    "§3.2.2",
    Message("where the sums are over the layers of the first 30 m that have a strength c_u."),
    ("cu30",),
)
PEAK_ACCELERATION = Formula(
    rf"{_AMAX} = S_S \cdot S_T \cdot a_g",
    "§3.2.3.2.1",
    Message(
        "where S_S is the stratigraphic amplification, which follows from the subsoil category "
        "and from F0·ag within the code's limits, and S_T is the topographic one, which falls to "
        "1 at the foot of a relief."
    ),
    ("amax",),
)
SPECTRUM = Formula(
    rf"S_e = a_g \cdot S \cdot \eta \cdot F_0 {_GAP} T_C = C_C \cdot T_c^* "
    rf"{_GAP} T_B = \frac{{T_C}}{{3}} {_GAP} T_D = 4 a_g + 1.6",
    "§3.2.3.2",
    Message(
        "where S_e is the ordinate between T_B and T_C, S is S_S·S_T, η accounts for damping and "
        "C_C for the subsoil. The ordinates fall as 1/T up to T_D, and as 1/T² beyond."
    ),
    ("tb", "tc", "td"),
)
VERTICAL_SPECTRUM = Formula(
    rf"S_\text{{ve}} = a_g \cdot S_T \cdot \eta \cdot F_v {_GAP} "
    r"F_v = 1.35 \cdot F_0 \sqrt{a_g}",
    "§3.2.3.2",
    Message(
        "where S_ve is the ordinate between T_B and T_C, and η accounts for damping. The periods "
        "are fixed, and the subsoil does not count."
    ),
    (),
)
COEFFICIENTS = Formula(
    rf"k_h = \beta \cdot {_AMAX} {_GAP} k_v = \pm 0.5 \cdot k_h",
    "§7.11.3.5.2, §7.11.4, §7.11.6.2.1",
    Message(
        "where k_h and k_v are the horizontal and vertical seismic coefficients, a_max is in g, "
        "and β is the reduction allowed to a work that can bear some permanent displacement."
    ),
    ("kh", "kv"),
)
DIAPHRAGM = Formula(
    rf"k_h = \max(\alpha \cdot \beta; 0.2) \cdot {_AMAX}",
    "§7.11.6.3.1",
    Message(
        "where α accounts for the deformability of the ground (Fig. 7.11.2 of the code) and β for "
        "the displacement that the wall can bear (Fig. 7.11.3). For passive resistance α is 1, "
        "and k_v may be taken as 0."
    ),
    ("alpha_beta", "kh"),
)
ANCHOR = Formula(
    rf"L_e = L_s \cdot (1 + 1.5 \cdot {_AMAX})",
    "§7.11.6.4",
    Message("where L_s and L_e are an anchor's free length in static and in seismic conditions."),
    ("anchor_length",),
)
TIE_BEAM = Formula(
    rf"N = \pm c \cdot N_\text{{sd}} \cdot {_AMAX}",
    "§7.2.5",
    Message(
        "where N_sd is the mean of the vertical loads on the linked elements, and c depends on "
        "the subsoil category."
    ),
    ("axial_force",),
)
MONONOBE_OKABE = Formula(
    r"K_\text{ae} = \frac{\sin^2(\psi + \varphi - \theta)}{\cos\theta \, \sin^2\psi \, "
    r"\sin(\psi - \theta - \delta) {\left[1 + \sqrt{\frac{\sin(\varphi + \delta) "
    r"\sin(\varphi - i - \theta)}{\sin(\psi - \theta - \delta) \sin(\psi + i)}}\right]}^2}",
    "Mononobe-Okabe",
    Message(
        "where φ is the friction angle, δ the wall friction, i the slope of the fill and ψ that "
        "of the back face. With θ = 0 it gives the static K_a; K_pe is its passive counterpart."
    ),
    ("kae", "ka"),
)
SEISMIC_ANGLE = Formula(
    r"\theta = \arctan\left(\frac{k_h}{1 + k_v}\right)",
    "",
    Message("where k_v is negative when it lightens the soil."),
    ("theta",),
)
STEEP_FILL = Formula(
    r"K_\text{ae} = \frac{\sin^2(\psi + \varphi - \theta)}{\cos\theta \, \sin^2\psi \, "
    r"\sin(\psi - \theta - \delta)}",
    "EN 1998-5",
    Message("which is the same formula without its root."),
    ("kae", "ka"),
)
THRUST = Formula(
    r"P_\text{ae} = \frac{1}{2} \gamma (1 + k_v) K_\text{ae} H^2",
    "",
    Message(
        "where γ is the fill's unit weight and H the wall's height. With K_a and k_v = 0 it gives "
        "the static P_a; ΔP is the difference."
    ),
    ("thrust", "thrust_static"),
)
LOADED_THRUST = Formula(
    r"P_\text{ae} = (1 + k_v) K_\text{ae} \left(\frac{1}{2} \gamma H^2 + "
    r"q H \frac{\sin\psi \, \cos i}{\sin(\psi + i)}\right)",
    "",
    Message(
        "where γ is the fill's unit weight, H the wall's height and q the surcharge, if any. With "
        "K_a and k_v = 0 it gives the static P_a; ΔP is the difference."
    ),
    (),  # the arithmetic has its own form, by way of Q
    THRUST,
)
WOOD = Formula(
    rf"\Delta P_\text{{Wood}} = {_AMAX} \cdot \gamma \cdot H^2",
    "Wood",
    Message("where a_max is in g."),
    ("wood_increment",),
)
INFINITE_SLOPE = Formula(
    r"\text{FS} = \frac{c + \left[W \left((1 + k_v) \cos i - k_h \sin i\right) - u\right] "
    r"\tan\varphi}{W \left((1 + k_v) \sin i + k_h \cos i\right)}",
    "",
    Message(
        "where i is the inclination, W the weight on a unit of the slip surface, u the pore "
        "pressure on it, and c and φ its strength (undrained, c_u and 0). The critical "
        "coefficient k_c is the k_h that gives FS = 1, with k_v = 0."
    ),
    ("fs", "fs_static"),
)
SLICES = Formula(
    r"\text{FS} = \frac{\Sigma \, [c \cdot l + (N - u \cdot l) \cdot \tan \varphi]}{\Sigma \, S}",
    "§7.11.3.5.2",
    Message(
        "where l is the length of a slice's base, N and S are the normal and shear forces that "
        "equilibrium asks of it, and u is the pore pressure."
    ),
    (),
)
CORRECTED_SLICES = Formula(
    SLICES.latex.replace("= ", "= f_0 ", 1),
    SLICES.clause,
    Message(
        "{legend} The factor f_0 is Janbu's correction, and is 1 in the other methods.",
        legend=SLICES.legend,
    ),
    (),
    SLICES,
)
BASE_SHEAR = Formula(
    rf"F_h = S_d(T_1) \cdot W \cdot \lambda {_GAP} F_i = F_h \frac{{z_i W_i}}{{\Sigma \, z_j W_j}}",
    "§7.3.3.2",
    Message(
        "where S_d is the design ordinate, in g, at the period T_1, W is the weight, and each "
        "storey has the height z_i and the weight W_i. λ is 0.85 with three floors or more and "
        "T_1 below 2·T_C, and otherwise 1."
    ),
    ("base_shear",),
)
