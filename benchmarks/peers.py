"""The same slope, as other programs take it. Only their public functions are called."""

import contextlib
import io
import tempfile
from pathlib import Path

import numpy as np

from geoseis.mechanics.slope.model import Model
from geoseis.mechanics.slope.section import Section


def quietly(job, *arguments, **options):
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        return job(*arguments, **options)


def xslope_model(section: Section, kh: float = 0.0, kv: float = 0.0) -> dict:
    """Through its workbook, which is the only input that it supports."""
    from xslope import fileio, generators

    model = Model(section)
    # To the millimetre: it refuses layers that overlap by the rounding of its workbook.
    x, kept = np.unique((model.x + model.origin).round(3), return_index=True)
    tops = (model.tops[:, kept] + section.base).round(3)
    content = {
        "unit_system": "si",
        "gamma_water": section.gamma_water,
        "tcrack_depth": 0.0,
        "tcrack_water": 0.0,
        "k_seismic": kh,
        "k_vertical": kv,
        "max_depth": section.base,
        "materials": [
            {"name": f"soil {at}", "gamma": layer.gamma, "option": "mc", "c": layer.cohesion}
            | {"phi": layer.phi, "u": "none" if section.water is None else "piezo"}
            for at, layer in enumerate(model.layers)
        ],
        "profile_lines": [
            {"mat_id": at, "coords": np.column_stack([x, top]).tolist()}
            for at, top in enumerate(tops)
        ],
        "piezo_line": [] if section.water is None else section.water.tolist(),
        "circles": [{"Xo": x.mean(), "Yo": 2 * tops.max() - section.base, "Depth": section.base}],
    }
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder) / "slope.xlsx")
        quietly(fileio.save_slope_data_to_xlsx, content, path)
        data = quietly(fileio.load_slope_data, path)
    data["circles"] = quietly(generators.generate_starting_circles, data)
    return data


def xslope_circles(data: dict, method: str) -> dict:
    from xslope.search import circular_search

    return quietly(circular_search, data, method)[0][0]


def xslope_on_circle(data: dict, method: str, circle: list) -> float:
    from xslope import solve
    from xslope.slice import generate_slices

    across, up, radius = circle
    given = {"Xo": across, "Yo": up, "R": radius, "Depth": up - radius}
    is_cut, slices = quietly(generate_slices, data, circle=given, debug=False)
    is_solved, found = quietly(getattr(solve, method), slices[0]) if is_cut else (False, None)
    return found["FS"] if is_solved else np.nan


def lythosle_circles(section: Section, method: str) -> float:
    from lythosle import AnalysisOptions, SlopeModel, analyze

    (soil,) = section.layers
    material = {"unit_weight": soil.gamma, "cohesion": soil.cohesion, "friction_angle": soil.phi}
    model = SlopeModel.from_dict(
        {
            "profile": section.ground.tolist(),
            "materials": [{"name": "soil", **material}],
            "layers": [{"material": "soil"}],
        }
    )
    options = AnalysisOptions.from_dict({"methods": [method], "search": {"method": method}})
    return analyze(model, options).critical_fs


def pyslope_circles(section: Section, iterations: int) -> float:
    """Bishop only, on one face between two flats."""
    from pyslope import Material, Slope

    (soil,), (length, height) = section.layers, section.ground[2] - section.ground[1]
    slope = Slope(height=float(height), angle=None, length=float(length))
    depth = float(section.ground[2, 1] - section.base)
    slope.set_materials(Material(soil.gamma, soil.phi, soil.cohesion, depth))
    slope.update_analysis_options(iterations=iterations)
    quietly(slope.analyse_slope)
    return slope.get_min_FOS()
