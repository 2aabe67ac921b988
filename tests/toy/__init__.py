"""A small subject, which a test puts among the works: the force of inertia on a boulder."""

from geoseis.engine import Calculation, Option, Quantity
from geoseis.i18n import Message
from geoseis.tabular.values import Number
from geoseis.works.site.action import BY_HAND, result_of, seismic_action


def boulder(request):
    ledger = seismic_action(request)
    ledger.derive("push", ledger.take("load") * ledger["amax"], "{load}·{amax}")
    return result_of(ledger)


CALCULATIONS = [
    Calculation(
        name="boulder",
        italian="masso",
        rank=99,
        title=Message("Push on a boulder"),
        example=f"{BY_HAND} --load 50",
        compute=boulder,
        own_options={"load": Option(Number(0, 999, "kN"), Message("Weight of the boulder, W"))},
        keys={"push": Quantity("F", "kN", 1)},
        symbols={"load": Quantity("W", "kN")},
        answer=("push",),
        plot="plot:push_plot",
    )
]
