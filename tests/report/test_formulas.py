"""Every typeset formula is true: with the job's values, it gives the printed figures.

Each reading below is what a formula's legend tells a reviewer to put into it. It gives, for each
row that the formula is about, the value of every symbol, and that on the left is then compared.
"""

import math
import re
from importlib import import_module
from pathlib import Path
from pkgutil import walk_packages

import numpy as np
import pytest
from latex import equations, evaluate

from geoseis import works
from geoseis.project.file import Project, Work
from geoseis.project.study import study
from geoseis.report.chapter import chapter
from geoseis.works.sections import tables as slopes
from geoseis.works.walls import views as formulas
from geoseis.writing.chapter.draft import Draft, Formula
from geoseis.writing.document import Equation, Heading

MODULES = [import_module(found.name) for found in walk_packages(works.__path__, "geoseis.works.")]
FORMULAS = {f.latex: key for m in MODULES for key, f in vars(m).items() if isinstance(f, Formula)}
SYMBOLS = {
    "a_g": "ag",
    "F_0": "f0",
    "Tcstar": "tc_star",
    "S_S": "ss",
    "S_T": "st",
    "C_C": "cc",
    "a_max": "amax",
    "k_h": "kh",
    "k_v": "kv",
    "T_B": "tb",
    "T_C": "tc",
    "T_D": "td",
    "varphi": "phi",
    "K_ae": "kae",
    "P_ae": "thrust",
    "FS": "fs",
    "F_v": "fv",
    "T_R": "tr",
}


def rows(result, needing, table=None):
    for row in table or result.rows:
        if row.get(needing) is not None:
            known = result.inputs | row
            yield known | {symbol: known.get(key) for symbol, key in SYMBOLS.items()}


def column(table, key):
    return np.array([row[key] for row in table])


def return_period(result):
    use = result.inputs.get("cu") or {"I": 0.7, "II": 1, "IV": 2}[result.inputs["use_class"]]
    for row in rows(result, "tr"):
        chance = {"SLO": 0.81, "SLD": 0.63, "SLV": 0.1, "SLC": 0.05}[row["limit_state"]]
        yield row | {"V_N": row["life"], "C_U": use, "V_R": result.ledger["vr"][0], "P_VR": chance}


def layer_mean(key, of_layer, symbol, layer_symbol):
    def read(result):
        subsoil = result.details["subsoil"]
        layers = [layer for layer in result.details["layers"] if layer[of_layer]]
        if subsoil[key] is not None:
            values = {"h_i": column(layers, "counted"), layer_symbol: column(layers, of_layer)}
            yield values | {symbol: subsoil[key], "H": min(subsoil["bedrock_depth"] or 30, 30)}

    return read


def spectrum(result):
    for row in rows(result, "plateau", result.details["parameters"]):
        is_vertical = result.inputs["component"] == "vertical"
        yield row | {"S": row["s"], "S_ve" if is_vertical else "S_e": row["plateau"]}


def diaphragm(result):
    for row in rows(result, "kh"):
        yield from (row, row | {"alpha": 1, "k_h": row["kh_passive"]})


def wedges(result):
    """In the earthquake, and at rest."""
    for case in result.details.get("cases", ()):
        own = {"i": result.inputs["backfill"], "varphi": result.inputs["phi"], "K_ae": case["k"]}
        yield result.inputs | case | own | {"k_h": case["kh"], "k_v": case["kv"]}
    for row in rows(result, "kae"):
        row |= {"i": row["backfill"], "H": row.get("height"), "q": row.get("surcharge", 0)}
        yield row
        yield row | {
            "theta": 0,
            "k_h": 0,
            "k_v": 0,
            "K_ae": row["ka"],
            "P_ae": row["thrust_static"],
        }


def is_steep(row):
    return row["i"] > row["phi"] - row["theta"]


def infinite_slope(result):
    for row in rows(result, "fs"):
        cosine = math.cos(math.radians(row["slope"]))
        row |= {
            "i": row["slope"],
            "W": row.get("gamma", 1) * row.get("depth", 1) * cosine,
            "u": 9.81 * row.get("water", 0) * cosine**2,
            "c": row.get("su") or row["cohesion"],
            "varphi": row.get("phi", 0),
        }
        yield from (row, row | {"k_h": 0, "k_v": 0, "FS": row["fs_static"]})
        if row["kc"]:
            yield row | {"k_h": row["kc"], "k_v": 0, "FS": 1}


def slices(result):
    keys = {"c": "cohesion", "l": "base_length", "N": "normal", "u": "pore_pressure"}
    keys |= {"varphi": "phi", "S": "shear"}
    correction = re.search(r"correction is ([\d.]+\d)", slopes.slice_sum(result))
    yield {symbol: column(result.slices, key) for symbol, key in keys.items()} | {
        "FS": min(column(result.rows, "fs")),
        "f_0": float(correction[1]) if correction else 1,
    }


def building(result):
    for row in rows(result, "base_shear"):
        storeys = [s for s in result.details["storeys"] if s["limit_state"] == row["limit_state"]]
        z, weights = column(storeys, "z"), column(storeys, "weight")
        is_short = row["t1"] < 2 * row["cc"] * row["tc_star"]
        yield {
            "S_d": row["sd"],
            "W": weights.sum(),
            "F_h": row["base_shear"],
            "z_i": z,
            "z_j": z,
            "W_i": weights,
            "W_j": weights,
            "F_i": column(storeys, "force"),
            "lambda": 0.85 if len(z) >= 3 and is_short else 1,
        }


def capacities(strength):
    def read(result):
        for row in (*result.details.get("capacities", ()), *result.details.get("checks", ())):
            if "q_lim" in row and strength in (None, row["strength"]):
                inputs, base = result.inputs, "base_" * (result.command == "wall-check")
                names = {"c": "c", "q": "q", "g": "gamma"}
                yield row | {
                    **{f"{f}_{t}": row[f.lower() + n] for f in "Nsiz" for t, n in names.items()},
                    "g": (1 - math.tan(math.radians(inputs.get("front_slope", 0)))) ** 2,
                    "c": inputs.get(f"{base}cohesion"),
                    "c_u": inputs.get(f"{base}su"),
                    "sigma_v": row["overburden"],
                    "gamma": inputs["gamma"],
                    "B": min(row["effective_width"], inputs.get("length", 99)),
                    "A": row["effective_area"],
                    "gamma_R": row["gamma_r"],
                    "R_d": row["resistance"],
                    "pi": math.pi,
                }

    return read


def wall_sliding(result):
    for check in result.details["checks"]:
        if check["check"].startswith("sliding") and check["strength"] == "drained":
            normal = result.details["cases"][check["case"] - 1]["normal"]
            own = {"V": normal, "delta_b": result.inputs["base_phi"], "gamma_R": check["gamma_r"]}
            yield own | {"R_d": check["resistance"]}


def pressures(result):
    keys = {"K_a": "ka", "K_c": "k_cohesion", "K_p": "kp", "c": "cohesion", "sigma_v": "stress"}
    keys |= {"sigma_f": "front_stress", "sigma_a": "active", "sigma_p": "passive"}
    return (
        {symbol: row[key] for symbol, key in keys.items()} for row in result.details["pressures"]
    )


READINGS = {
    "RETURN_PERIOD": return_period,
    "VELOCITY": layer_mean("vs_eq", "vs", "V_seq", "V_si"),
    "VELOCITY_2008": layer_mean("vs30", "vs", "V_s30", "V_si"),
    "BLOW_COUNT": layer_mean("nspt30", "nspt", "N_SPT30", "N_SPTi"),
    "UNDRAINED_STRENGTH": layer_mean("cu30", "undrained_strength", "c_u30", "c_ui"),
    "PEAK_ACCELERATION": lambda result: rows(result, "amax"),
    "SPECTRUM": spectrum,
    "VERTICAL_SPECTRUM": spectrum,
    "SEISMIC_COEFFICIENTS": lambda result: (
        row | {"k_v": abs(row["kv"])} for row in rows(result, "kh")
    ),
    "DIAPHRAGM": diaphragm,
    "ANCHOR": lambda result: (
        row | {"L_s": result.inputs["anchor_length"], "L_e": row["anchor_length"]}
        for row in rows(result, "kh")
    ),
    "TIE_BEAM": lambda result: (
        row | {"N": row["axial_force"], "c": row["coefficient"], "N_sd": row["nsd"]}
        for row in rows(result, "axial_force")
    ),
    "SEISMIC_ANGLE": wedges,
    "MONONOBE_OKABE": lambda result: (row for row in wedges(result) if not is_steep(row)),
    "STEEP_FILL": lambda result: filter(is_steep, wedges(result)),
    "THRUST": wedges,
    "LOADED_THRUST": wedges,
    "WOOD": lambda result: (
        row | {"DP_Wood": row["wood_increment"], "a_max": row["a_max"] or row["kh"]}
        for row in wedges(result)
    ),
    "INFINITE_SLOPE": infinite_slope,
    "SLICES": slices,
    "CORRECTED_SLICES": slices,
    "BASE_SHEAR": building,
    "SOIL_COEFFICIENT": lambda result: (row | {"k_hk": row["khk"]} for row in rows(result, "khk")),
    "DRAINED_BEARING": capacities("drained"),
    "UNDRAINED_BEARING": capacities("undrained"),
    "RESISTANCE": capacities(None),
    "WALL_SLIDING": wall_sliding,
    "PRESSURES": pressures,
}

SECTION = str(Path(__file__).parents[2] / "cases" / "projects" / "pendio.toml")
FILL = {"phi": 32, "gamma": 19, "height": 4}
ANGLES = {"delta": 15, "psi": 82, "backfill": 12}
COVER = {"slope": 18, "gamma": 19, "depth": 2.5}
FOOTING = {"width": 2, "embedment": 1, "phi": 28, "cohesion": 5, "su": 80, "gamma": 19}
WALL = {"stem_height": 3, "stem_top": 0.4, "heel_length": 3, "slab": 0.5, "phi": 34, "gamma": 19}
STOREYS = ["3:900", "6:800", "9:500"]
WORKS = [
    *((kind, own) for kind in ("slope", "cut", "wall") for own in ({}, {"beta": 0.7})),
    ("wall", {"restrained": True, "topo": "T4"}),
    ("diaphragm", {"alpha": 0.9, "beta": 0.6, "anchor_length": 8}),
    ("diaphragm", {"alpha": 0.35, "beta": 0.4}),
    ("tie-beam", {"nsd": 2000, "nsd2": 2500}),
    *(
        ("thrust", FILL | angles | load | action)
        for angles in ({}, ANGLES, {"backfill": 29.5}, {"backfill": 35})
        for load in ({}, {"surcharge": 25})
        for action in ({}, {"restrained": True}, {"kh": 0.2, "kv": 0.05, "restrained": True})
    ),
    ("thrust", {"phi": 30, "kh": 0.1}),
    ("stability", {"slope": 20, "phi": 33}),
    ("stability", COVER | {"phi": 28, "cohesion": 5, "water": 1, "cut": True}),
    ("stability", COVER | {"su": 30}),
    *(
        ("section", {"section": SECTION, "method": method})
        for method in ("spencer", "morgenstern-price", "bishop", "janbu", "janbu-corrected")
    ),
    ("footing", FOOTING | {"khi": 0.2, "soil_inertia": True, "front_slope": 10}),
    ("footing", FOOTING | {"length": 1.5, "load": 300, "shear": 40, "moment": 30}),
    ("wall-check", WALL | {"backfill": 8, "base_phi": 28, "base_cohesion": 5, "base_su": 80}),
    ("diaphragm-check", {"excavation": 5, "phi": 28, "cohesion": 8, "gamma": 19, "beta": 0.5}),
    ("building", {"q0": 3, "storey": STOREYS}),
    ("building", {"q0": 3, "storey": STOREYS, "period": 1.0}),
    ("building", {"structure": "steel-frame", "storey": STOREYS[:2], "ductility": "ND"}),
]
SPECTRA = [{}, {"damping": 10}, {"q": 3}, {"component": "vertical", "design": True}]
PROFILES = {
    "deep.csv": "thickness,vs\n6,180\n20,320\n14,410\n",
    "rock.csv": "thickness,vs\n6,180\n9,320\ninf,900\n",
    "tests.csv": "thickness,nspt,cu\n8,20,\n10,,120\n15,35,\n",
}
SITES = [
    {"soil": "D", "life": 10, "use_class": "I", "topo": "T2", "relative_height": 0.4},
    {"soil": "B", "life": 100, "use_class": "IV"},
    {"soil": "A", "cu": 1.2},
    *({"profile": name, "code": code} for name in list(PROFILES)[:2] for code in (2018, 2008)),
    {"profile": "tests.csv", "code": 2008},
]


@pytest.fixture
def typeset(monkeypatch, sample_grid, write):
    """A project's study, and the formulas that stand under each heading of its chapter."""
    monkeypatch.setattr(Draft, "figure", lambda *_: None)
    for name, text in PROFILES.items():
        write(name, text)

    def make(site, spectra=(), works=()):
        site = {"lat": 41.32, "lon": 16.28, "grid": str(sample_grid)} | site
        works = [Work(str(at), kind, own) for at, (kind, own) in enumerate(works)]
        found = study(Project(Path("a.toml"), "", "", "", [], site, spectra, works, None))
        under = {}
        for block in chapter(found, []):
            if isinstance(block, Heading):
                given = under[block.text] = []
            elif isinstance(block, Equation):
                given.append(block.latex)
        return found, under

    return make


def assert_true(latex, result):
    """Returns the formula's name if it had figures to give."""
    readings = list(READINGS[FORMULAS[latex]](result))
    for values in readings:
        for symbol, right in equations(latex):
            # T_R is printed in whole years, and Janbu's correction with four decimals.
            slack = {"abs": 0.5} if symbol == "T_R" else {"rel": 5e-5 if "f_0" in right else 1e-6}
            assert evaluate(right, values) == pytest.approx(values[symbol], **slack), (
                symbol,
                values,
            )
    return {FORMULAS[latex]} if readings else set()


def test_every_formula_gives_the_printed_figures(typeset):
    checked = set()
    for site in SITES:
        found, under = typeset(site)
        for latex in (latex for given in under.values() for latex in given):
            checked |= assert_true(latex, found.site)
    for code in (2018, 2008):
        for own in SPECTRA:
            found, under = typeset({"soil": "C", "code": code}, [own])
            (latex,) = under["Response spectra"]
            checked |= assert_true(latex, found.spectra[0])
        for work in WORKS:
            found, under = typeset({"soil": "C", "topo": "T2", "code": code}, works=[work])
            ((_work, result),) = found.works
            for latex in under["0"]:
                checked |= assert_true(latex, result)
            if work[0] == "thrust":
                assert (formulas.STEEP_FILL.latex in under["0"]) == any(
                    map(is_steep, wedges(result))
                )
    assert checked == set(FORMULAS.values())


@pytest.mark.parametrize(
    ("kind", "plain", "general", "symbol"),
    [
        ("thrust", FILL, {"surcharge": 25}, "P_ae"),
        ("section", {"section": SECTION}, {"method": "janbu-corrected"}, "FS"),
    ],
)
@pytest.mark.parametrize("order", [(0, 1, 0, 1), (1, 0, 1)])
def test_the_last_formula_given_holds_for_each_work(typeset, kind, plain, general, symbol, order):
    works = [(kind, plain | general if is_general else plain) for is_general in order]
    found, under = typeset({"soil": "C"}, works=works)
    given = []
    for work, result in found.works:
        given += [latex for latex in under[work.name] if next(equations(latex))[0] == symbol]
        assert assert_true(given[-1], result)
    assert len(set(given)) == len(given)
