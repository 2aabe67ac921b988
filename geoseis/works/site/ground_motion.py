"""The corner periods of a site's spectrum, and the peak motion of its ground."""

from ...engine import Ledger
from ...ntc import spectra

SPECTRA_CLAUSE = "§3.2.3.2–3.2.3.5"


def add_corner_periods(ledger: Ledger) -> None:
    tb, tc, td = spectra.corner_periods(ledger["cc"], ledger["tc_star"], ledger["ag"])
    ledger.derive("tc", tc, "{cc}·{tc_star}", SPECTRA_CLAUSE)
    ledger.derive("tb", tb, "{tc} / 3", SPECTRA_CLAUSE)
    ledger.derive("td", td, "4·{ag} + 1.6", SPECTRA_CLAUSE)


def add_ground_motion(ledger: Ledger) -> None:
    """The corner periods of the horizontal spectrum, d_g and v_g."""
    add_corner_periods(ledger)
    amax, tc, td = ledger["amax"], ledger["tc"], ledger["td"]
    dg, vg = spectra.ground_displacement(amax, tc, td), spectra.ground_velocity(amax, tc)
    ledger.derive("dg", dg, "0.025·9.81·{amax}·{tc}·{td}", SPECTRA_CLAUSE)
    ledger.derive("vg", vg, "0.16·9.81·{amax}·{tc}", SPECTRA_CLAUSE)
