"""The site itself: ground motion, the whole hazard curve, and the thresholds a report quotes."""

import numpy as np

from ...engine import EMPTY, Calculation, Ledger, Request, Result, Row, Spot
from ...engine.quantities import SITE_QUANTITIES
from ...i18n import Message
from ...ntc import thresholds
from ...ntc.return_period import TABULATED_PERIODS
from ...ntc.tables import clause
from .action import result_of, seismic_action
from .base_hazard import HAZARD_KEYS
from .ground_motion import add_ground_motion


def site(request: Request) -> Result:
    ledger = seismic_action(request)
    if ledger["cc"] is EMPTY:
        ledger.note(
            "ground-motion-not-given",
            Message("d_g and v_g are left empty: they need Tc* and the code's own amplification."),
            None if request.has("amax") else Message("Give --tc."),
        )
    else:
        add_ground_motion(ledger)
    if request.sites == 1:
        if ledger.location is not None:
            periods = np.array(TABULATED_PERIODS, dtype=float)[:, None]
            curve = ledger.location.hazard(periods)[:, :, 0].T.tolist()
            ledger.details["return_periods"] = [
                {"tr": period, **dict(zip(HAZARD_KEYS, values, strict=True))}
                for period, values in zip(TABULATED_PERIODS, curve, strict=True)
            ]
        ledger.details["thresholds"] = _thresholds(ledger) + _hazard_zone(ledger)
    return result_of(ledger)


def _thresholds(ledger: Ledger) -> list[Row]:
    if "SLV" not in ledger.states:
        return []
    slv = Spot(ledger.states.index("SLV"), 0)
    amax, ag = slv(ledger["amax"]), slv(ledger["ag"])
    found = [
        (
            "liquefaction_check_waived",
            amax,
            thresholds.liquefaction_check_waived(amax),
            "§7.11.3.4.2",
        )
    ]
    if ledger.request.text("code") == "2018":
        found += [
            ("simplified_design", amax, thresholds.simplified_design_allowed(amax), "§7.0"),
            ("vertical_component", ag, thresholds.vertical_component_applies(ag), "§3.2.3.1"),
        ]
    return [dict(zip(("code", "value", "result", "clause"), row, strict=True)) for row in found]


def _hazard_zone(ledger: Ledger) -> list[Row]:
    known = ledger.details.get("return_periods") or [
        {"tr": Spot(0, 0)(ledger["tr"]), "ag": Spot(0, 0)(ledger["ag"])}
    ]
    return [
        {
            "code": "hazard_zone",
            "value": row["ag"],
            "result": thresholds.hazard_zone(row["ag"]),
            "clause": clause("hazard_zone"),
        }
        for row in known
        if row["tr"] == thresholds.ZONE_RETURN_PERIOD
    ]


CALCULATION = Calculation(
    name="site",
    italian="sito",
    rank=1,
    title=Message("Seismic action at the site"),
    example="--lat 41.31956 --lon 16.28376 --soil C",
    compute=site,
    keys={key: SITE_QUANTITIES[key] for key in ("dg", "vg")},
    answer=("ag", "amax"),
    plot="plot:site_plot",
)
