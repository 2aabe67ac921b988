"""The block's displacement: against time on records, or against k_c by the relations."""

from itertools import cycle

import numpy as np
from matplotlib.figure import Figure

from ...i18n import _, fixed
from ...mechanics.newmark import RELATIONS, empirical
from ...writing.plots.canvas import STYLES, WIDTH, finish, literal, typeset
from .newmark import Displacements
from .records import Record

_NAMED = 10


def newmark_plot(result: Displacements) -> Figure:
    return _on_records(result) if result.histories else _by_relations(result)


def _on_records(result: Displacements) -> Figure:
    kc = result.summary["kc"]
    histories = sorted(result.histories, key=lambda history: -history[1][-1])
    figure = Figure((WIDTH, 3.7), layout="constrained")
    shaking, sliding = figure.subplots(2, sharex=True, height_ratios=[1, 1.3])
    worst = histories[0][0]
    shaking.plot(
        np.arange(len(worst.acceleration)) * worst.step, worst.acceleration, "k", linewidth=0.5
    )
    shaking.axhline(kc, label=typeset(f"k_c = {fixed(kc, 4)}"), linewidth=1, **STYLES["SLC"])
    shaking.set_title(literal(worst.name), fontsize=8)
    shaking.legend(fontsize=7, loc="upper right")
    for number, ((record, path), style) in enumerate(zip(histories, cycle(("-", "--", "-.", ":")))):
        label = f"\u200b{literal(record.name)}" if number < _NAMED else ""
        sliding.plot(np.arange(len(path)) * record.step, path, style, linewidth=1.1, label=label)
    sliding.legend(fontsize=6.5, loc="lower right")
    sliding.set_xlim(0, 1.2 * max(_end_of_shaking(record, kc) for record, _path in histories))
    finish(shaking, "", "a [g]")
    finish(sliding, _("Time") + " [s]", "D [m]")
    return figure


def _end_of_shaking(record: Record, kc: float) -> float:
    """Records often go on long after the block has stopped."""
    size = np.abs(record.acceleration)
    last = np.flatnonzero(size >= min(kc, 0.15 * size.max()))[-1]
    return float(last + 1) * record.step


def _by_relations(result: Displacements) -> Figure:
    summary, magnitude = result.summary, result.inputs.get("magnitude", 0)
    ratio = summary["kc"] / summary["amax"]
    figure = Figure((WIDTH, 2.8), layout="constrained")
    axes, ratios = figure.subplots(), np.linspace(min(0.05, ratio), 0.9, 100)
    for row, style in zip(result.rows, STYLES.values(), strict=False):
        if row["displacement"] is not None:
            relation = RELATIONS[row["relation"]]
            axes.semilogy(
                ratios,
                [empirical(relation, r, magnitude) for r in ratios],
                label=relation.title,
                **style,
            )
    axes.axvline(ratio, color="0.3", linewidth=0.8, label=typeset(f"k_c/a_max = {fixed(ratio, 3)}"))
    axes.legend(fontsize=8, handlelength=3)
    finish(axes, typeset("k_c/a_max"), "D [m]")
    return figure
