"""Where the top of a layer rises through that of an earlier one, which cuts it off."""

import numpy as np

from ....i18n import Message, listed
from ....mechanics.slope.section import Section
from ....tabular.meaning import FileNote
from .layers import title_of
from .water import REACH, ROUNDING

_SAMPLES = 5001  # tops also cross between their points


def crossed_tops(section: Section) -> list[FileNote]:
    """A note for each layer whose top cuts others off, between the ground and the base."""
    strata = {at: layer for at, layer in enumerate(section.layers) if layer.outline is None}
    lines = [section.ground if layer.top is None else layer.top for layer in strata.values()]
    left, right = section.ground[[0, -1], 0]
    x = np.concatenate([np.linspace(left, right, _SAMPLES), *(line[:, 0] for line in lines)])
    x = np.unique(x.clip(left, right))
    # Looking to each side, so that steep tops that coincide but for rounding do not cross.
    sides = x + np.array([[-REACH], [REACH]])
    tops = np.array([np.interp(sides, *line.T) for line in lines])
    tops = np.minimum(tops, tops[0]).clip(min=section.base)
    kept = np.minimum.accumulate(tops)
    lost = (tops - kept).min(axis=1)
    names = [title_of(layer, at) for at, layer in strata.items()]
    notes = []
    for cutter in range(1, len(lines) - 1):
        # Of tops that coincide, the first is named.
        is_cutter = (tops[cutter] < kept[cutter - 1]) & (tops[cutter] == kept)
        cut = lost * is_cutter.any(axis=1)
        layers, places = np.nonzero(cut > ROUNDING)
        if len(layers):
            text = Message(
                "Between {start} and {end} m, the top of layer {cutter} cuts off, by up to "
                "{height} m, the top of layer {layers}: a layer never rises above one that is "
                "listed before it.",
                start=round(x[places.min()], 1),
                end=round(x[places.max()], 1),
                cutter=names[cutter],
                height=round(cut.max(), 2),
                layers=listed(names[at] for at in np.unique(layers)),
            )
            hint = Message(
                "If that was not meant, draw the first top along the other where they meet."
            )
            notes.append(FileNote("tops-cross", text, hint))
    return notes
