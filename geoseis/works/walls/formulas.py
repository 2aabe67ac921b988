"""The formulas of walls that the chapter typesets."""

from ...i18n import Message
from ...writing.chapter.draft import AMAX, Formula

DIAPHRAGM = Formula(
    rf"k_h = \max(\alpha \cdot \beta; 0.2) \cdot {AMAX}",
    "§7.11.6.3.1",
    Message(
        "where α accounts for the deformability of the ground (Fig. 7.11.2 of the code) and β for "
        "the displacement that the wall can bear (Fig. 7.11.3). For passive resistance α is 1, "
        "and k_v may be taken as 0."
    ),
    ("alpha_beta", "kh"),
)
ANCHOR = Formula(
    rf"L_e = L_s \cdot (1 + 1.5 \cdot {AMAX})",
    "§7.11.6.4",
    Message("where L_s and L_e are an anchor's free length in static and in seismic conditions."),
    ("anchor_length",),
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
    rf"\Delta P_\text{{Wood}} = {AMAX} \cdot \gamma \cdot H^2",
    "Wood",
    Message("where a_max is in g."),
    ("wood_increment",),
)
