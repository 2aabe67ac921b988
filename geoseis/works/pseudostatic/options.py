"""Options that more than one calculation takes."""

from ...engine import Form, Option
from ...engine.site_options import MAX_AMAX
from ...i18n import Message
from ...tabular.values import Choice, Number

SHARE = Number(0, 1, above_low=True)

BETA = Option(SHARE, Message("Reduction β"), Message("In place of the code's value."))
CUT = Option(
    Form.FLAG,
    Message("Cut or embankment"),
    Message("Take β as for a cut, not a natural slope."),
    ("fronte di scavo",),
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
