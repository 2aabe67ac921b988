"""Made-up CAD drawings."""

import ezdxf
import numpy as np
import pytest

from geoseis.works.sections.reading.content import ChoiceError, content_of

GROUND = [[0, 200], [30, 200], [60, 218], [75, 219], [150, 222]]
TOP, DEEP, WATER = [[0, 195], [150, 212]], [[0, 188], [150, 201]], [[0, 196], [150, 208]]
LENS = [[28, 198], [45, 197], [62, 208], [50, 207], [28, 198]]


class Cad:
    def __init__(self, version="R2010", units=0):
        self.document = ezdxf.new(version, units=units)
        self.space = self.document.modelspace()

    def line(self, layer, points, by=(1, 1), shift=(0, 0)):
        points = (np.array(points) * by + shift).tolist()
        closed = points[0] == points[-1]
        self.space.add_polyline2d(
            points[: -1 if closed else None], close=closed, dxfattribs={"layer": layer}
        )
        return self

    def saved(self, **options):
        self.document.saveas("r.dxf", **options)
        return "r.dxf"


def said(notes):
    return " ".join(str(note.text) for note in notes)


def unclear(name):
    with pytest.raises(ChoiceError) as error:
        content_of(name)
    return error.value
