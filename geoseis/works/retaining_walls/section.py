"""A wall as a section's file, for its global stability."""

import math
import textwrap
from typing import Any

from ...i18n import _
from ..sections.reading.content import file_text
from ..sections.reading.file import FORMAT_VERSION
from .check import WallCheck
from .shape import Point, shape_of

_REACH = 4  # of the wall's size, on each side and below
_STRONG = {"cohesion": 1000, "phi": 45}  # no figure of concrete: it keeps surfaces out of the wall


def section_text(result: WallCheck) -> str:
    job, inputs = result.job, result.inputs
    wall, fill = job.retained.wall, job.retained.fill
    reach = math.ceil(_REACH * max(wall.height.item(), wall.width.item()))
    shape = shape_of(job, reach, reach)
    ground = _points([*shape.front, *shape.face, *shape.behind])
    end = ground[-1][0]
    content: dict[str, Any] = {"format_version": FORMAT_VERSION, "ground": ground}
    content["base"] = math.floor(min(0, *(y for _x, y in ground))) - reach
    if shape.water and job.water.item() > content["base"]:
        content["water"] = _points(shape.water)
    under: dict[str, Any] = {"name": _("Foundation soil")}
    heel = wall.width.item()
    under["top"] = _points([*shape.front, (shape.front[-1][0], 0), (heel, 0), (end, 0)])
    under |= _weights(*(weight.item() for weight in job.base_weights))
    if drained := job.grounds.get("drained"):
        under |= {
            "phi": round(math.degrees(drained.phi.item()), 9),
            "cohesion": drained.cohesion.item(),
        }
    if undrained := job.grounds.get("undrained"):
        under["su"] = undrained.cohesion.item()
    content["layers"] = [
        {
            "name": _("Fill"),
            **_weights(fill.gamma.item(), fill.gamma_sat.item()),
            "phi": inputs["phi"],
        },
        under,
        {"name": _("Wall"), "outline": _points(shape.outline), "gamma": inputs["gamma_wall"]}
        | _STRONG,
    ]
    if inputs.get("surcharge"):
        start = round(shape.behind[0][0], 4)
        load = {"from": start, "to": end, "q": inputs["surcharge"], "kind": "Q"}
        content["loads"] = [load | {"psi2": inputs["psi2"]}]
    remarks = [
        _(
            "For global stability: geoseis section THIS.toml --cut --min-depth {depth}, with the "
            "site's options. That depth leaves out slides in the skin of the fill.",
            depth=max(round(wall.height.item() / 2), 1),
        ),
        _(
            "Only the wall is known. The ground goes on as it starts, the fill stands for all the "
            "soil behind the wall, and the foundation soil for all below its base: replace them "
            "with those of the site. The wall's strength only keeps slip surfaces out of it."
        ),
    ]
    comments = [f"# {line}\n" for remark in remarks for line in textwrap.wrap(remark, 98)]
    return "".join(comments) + file_text(content)


def _weights(gamma: float, gamma_sat: float) -> dict[str, float]:
    return {"gamma": gamma} | ({"gamma_sat": gamma_sat} if gamma_sat != gamma else {})


def _points(line: list[Point]) -> list[list[float]]:
    return [list(p) for p in dict.fromkeys((round(x, 4) + 0.0, round(y, 4) + 0.0) for x, y in line)]
