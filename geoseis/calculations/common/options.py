"""Options that more than one calculation takes."""

from ...engine.option import Form, Option
from ...engine.site_options import MAX_AMAX
from ...i18n import Message
from ...tabular.values import Choice, Number

BY_HAND = "--ag 0.141 --f0 2.571 --soil C"  # the site of the examples
SHARE = Number(0, 1, above_low=True)

BETA = Option(SHARE, Message("Reduction β"), Message("In place of the code's value."))
RESTRAINED = Option(
    Form.FLAG,
    Message("Wall that cannot move"),
    names=("vincolato", "muro rigido", "muro vincolato"),
)
CUT = Option(
    Form.FLAG,
    Message("Cut or embankment"),
    Message("Take β as for a cut, not a natural slope."),
    ("fronte di scavo",),
)
WALL_HEIGHT = Option(
    Number(0, 200, "m", above_low=True), Message("Total height, H"), names=("altezza",)
)
E_AS = Option(Choice(("C", "D")), Message("Soil E counts as"), names=("e come",))
PHI = Option(Number(0, 60, "°"), Message("Friction angle, φ"), names=("fi", "angolo di attrito"))
GAMMA = Option(Number(5, 35, "kN/m³"), Message("Unit weight, γ"), names=("peso di volume",))
KH = Option(
    Number(0, MAX_AMAX), Message("Horizontal coefficient, k_h"), Message("In place of a site.")
)
KV = Option(
    Number(0, 0.9),
    Message("Vertical coefficient, k_v"),
    Message("Its magnitude; left out, half of k_h."),
)
