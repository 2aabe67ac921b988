"""What programs see of a release: exit statuses, keys, columns, figures and note codes.

Run with a release installed, it records that release:

    python tests/released/recording.py tests/released/COMMIT.json

What the record of another release already holds is left out.
"""

import contextlib
import csv
import inspect
import io
import json
import os
import re
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

from typer.main import get_command

import geoseis
from geoseis.cli.main import app, main
from geoseis.web.actions import ACTIONS
from geoseis.web.app import create_app

ROOT = Path(__file__).parent.parent.parent
HAND = "--ag 0.141 --f0 2.571 --tc 0.383 --soil C"
POINT = "--lat 41.31956 --lon 16.28376 --soil E --grid cases/barletta-nodes.csv"
WORKS = {
    "site sito": "",
    "slope pendio": "--topo T2 --relative-height 0.5",
    "cut scavo": "--life 10",
    "wall muro": "--use-class III",
    "diaphragm paratia": "--height 12 --displacement 0.03 --alpha 0.9 --beta 0.6 --anchor-length 8",
    "tie-beam collegamenti": "--nsd 2000 --nsd 2500",
    "thrust spinta": "--phi 32 --gamma 19 --height 4 --restrained",
    "stability stabilita": "--slope 18 --depth 2.5 --phi 28 --cohesion 5 --gamma 19 --water 1",
    "spectrum spettro": "--q 1.5 --period 0.1 --period 1",
}
SLOPE = (
    "format_version = 1\nground = 'ground.csv'\nbase = 0\nwater = [[0, 9], [20, 9], [70, 16]]\n"
    "loads = [{from = 41, to = 45, q = [10, 20]}]\n"
    "layers = [{name = 'Cover', gamma = 19, gamma_sat = 20, phi = 30, cohesion = 8},\n"
    "{top = [[0, 7], [70, 12]], gamma = 20, su = 70}]\n"
)
FILES = {
    "ground.csv": "distance,elevation\n0,10\n20,10\n40,20\n70,20\n",
    "slope.toml": SLOPE,
    "circle.toml": SLOPE + "surface = {circle = [26, 32, 24.5]}",
    "points.toml": SLOPE + "surface = {points = [[20, 10], [34, 12], [46, 20]]}\n"
    "crack = {depth = 2, water = 1}",
    "pulse.txt": "0\n0.1\n0.3\n0.3\n0.1\n-0.2\n-0.2\n0\n0\n",
    "timed.csv": "time,acceleration\n0,0\n0.1,2\n0.2,3\n0.3,-2\n0.4,0\n0.5,0\n",
    "vs.txt": "200 10\n400 10\n900 20\n",
    "catalogue.csv": "EqID,Year,Mo,Da,EpicentralArea,LatDef,LonDef,MwDef,IoDef\n"
    "A,1700,3,20,Piana,41.2,16.2,6.3,9\nB,1400,,,Costa,41.4,16.1,,7-8\n",
    "felt.csv": "EqID,MDPplaceID,MDPplaceName,MDPlat,MDPlon,MDPint\nA,P1,Borgo,41.32,16.28,7-8\n",
    "works.toml": "format_version = 1\n[site]\nag = 0.141\nf0 = 2.571\ntc = 0.383\nsoil = 'C'\n"
    "[[works]]\nname = 'A'\nwork = 'building'\nq0 = 3\nperiod = 0.4\nstorey = [[3, 900]]\n"
    "[[works]]\nname = 'B'\nwork = 'section'\nsection = 'circle.toml'\n"
    "[[works]]\nname = 'C'\nwork = 'newmark'\nkc = 0.05\n",
    "curves.csv": "curve,x,value\nC,0,1\nC,40,0.5\nbeta,0,1\nbeta,0.2,0.4\n",
    "jobs.csv": "id,work,ag,f0,soil,nsd,mine\n1,wall,0.2,2.5,B,,a\n2,tie-beam,0.2,2.5,C,900,b\n"
    "3,slope,0.2,2.5,Z,,c\n",
    "points.csv": "id,lat,lon,comune,soil\nP1,41.31956,16.28376,,B\nP2,,,Olbia,C\n",
    "printed.csv": "work,ag,f0,soil,topo,amax,kh\nslope,0.141,2.571,C,T2,0.209,0.050\n",
    "agreeing.csv": "work,ag,f0,soil,kh\nwall,0.2,2.5,C,0.106\n",
}
CATALOGUE = "data import catalogue.csv && data import felt.csv &&"
# A better search changes figures, notes and surfaces: of these, only the keys are a promise.
SEARCHES = [
    "section slope.toml --kh 0.1 --method bishop --format json",
    f"sezione slope.toml {HAND} --search circular --min-depth 1 --cut --format csv",
    "newmark --section slope.toml --method janbu --search circular --amax 0.4 --format csv",
]
COMMANDS = [
    *(
        line
        for names, own in WORKS.items()
        for name, alias in [names.split()]
        for line in (
            f"{name} {HAND} {own} --format json --explain",
            f"{name} {POINT} {own} --format json",
            f"{alias} --island Elba --soil A {own} --code 2008 --format csv",
        )
    ),
    f"slope {HAND} --format tsv --decimal-comma --digits 3",
    f"--lang it slope {HAND} --beta 0.1 --format json",
    f"SLOPE {HAND} --soil C --lang=it --format=csv -o -",
    "stabilità --kh 0.1 --kv 0.02 --slope 20 --su 30 --gamma 19 --depth 3 --format json",
    f"stability {HAND} --slope 20 --phi 30 --cut --format csv",
    "thrust --kh 0.2 --phi 30 --delta 20 --backfill 5 --psi 85 --format csv",
    f"diaphragm {HAND} --curves curves.csv --height 12 --displacement 0.03 --format json",
    f"diaphragm {HAND} --critical-acceleration 0.1 --format csv",
    f"tie-beam {POINT} --nsd 900 --e-as C --format csv",
    f"wall {HAND} --amax 0.3 --cu 2 --limit-state SLD --format json",
    f"site {POINT} --crs ed50 --interpolation ruled --return-period 600 --format json",
    f"site {HAND} --inclination 35 --relief-height 50 --ridge --format csv",
    "site --x 500000 --y 4400000 --crs utm32n --soil B --format csv",
    "site --comune Olbia --profile cases/projects/profile.csv --depth 1 --format json",
    "soil --layer 10:200 --layer 10:400 --layer inf:900 --format json",
    "sottosuolo cases/projects/profile.csv --reference-depth 2 --code 2008 --format csv",
    f"spectrum {HAND} --component vertical --design --bridge --step 1 --format csv",
    f"spectrum {HAND} --component displacement --damping 10 --period 7 --format csv",
    f"spectrum {HAND} --q0 3 --irregular --step 1 --bare --units m/s2",
    f"spectrum {HAND} --limit-state SLD --q-sld 1.2 --step 1 --format csv",
    "batch jobs.csv --format csv",
    "batch jobs.csv --topo T2 --format json",
    "batch points.csv --work wall --grid cases/barletta-nodes.csv --format geojson",
    "batch cases/projects/sites.csv --grid cases/barletta-nodes.csv --format csv",
    "batch --template new.xlsx",
    "check printed.csv --format json",
    "check agreeing.csv --format csv",
    f"init new.toml {HAND}",
    "report cases/projects/barletta.toml --format csv",
    "relazione cases/projects/by-hand.toml --format json",
    "report cases/projects/by-hand.toml -o chapter.html",
    "verify --format csv",
    "data import cases/barletta-nodes.csv",
    "dati status --format json",
    "--version",
    *("--help", "-h", "help", "", "data", "slope -h"),
    *("slope --ag 1.5 --f0 2.5 --soil C", f"wall {HAND} --limit-state SLO", "slop", "batch no.csv"),
    *(f"slope {HAND} --soil B", f"slope {HAND} --nope", "site --lat 42 --lon 13 --soil A"),
    f"building {HAND} --structure steel-frame --storey 3:1200 --storey 6:900 --format json",
    f"edificio {HAND} --structure concrete-frame --ductility A --bays 2 --irregular "
    "--irregular-plan --storey 3:900 --top-displacement 0.02 --format csv",
    f"building {HAND} --structure concrete-walls --wall-aspect 1.5 --period 0.3 --format csv",
    f"building {HAND} --q0 3 --q-sld 1.2 --limit-state SLD --period 0.3 --format csv",
    f"spectrum {HAND} --structure concrete-frame --storeys 3 --overstrength 1.2 "
    "--step 1 --format csv",
    f"{CATALOGUE} history --lat 41.3 --lon 16.3 --radius 30 --min-magnitude 6 --format json",
    f"{CATALOGUE} storia --comune Barletta --felt --format csv",
    f"{CATALOGUE} data remove felt && data status --format json",
    f"data import curves.csv && diaphragm {HAND} --height 12 --displacement 0.03 --format csv",
    f"section circle.toml {HAND} --cut --format json --explain",
    "section --section points.toml --kh 0.1 --kv 0.02 --format json",
    *(
        f"sezione circle.toml --kh 0.1 --method {method} --format csv"
        for method in ("morgenstern-price", "bishop", "janbu", "janbu-corrected")
    ),
    f"section points.toml {HAND} --beta 0.3 --cut --code 2008 --plot a.svg --format csv",
    *SEARCHES,
    *("section --template new.toml", "section points.toml --kh 0 --method bishop"),
    "newmark pulse.txt --kc 0.1 --units g --dt 0.1 --format json",
    f"spostamenti --record timed.csv --kc 0.05 --units m/s2 --scale {HAND} --format csv",
    "newmark --kc 0.1 --amax 0.4 --magnitude 6.5 --format json --explain",
    "newmark --section points.toml --amax 0.5 --format csv",
    *("newmark pulse.txt --kc 0.1", "history --comune Barletta", "help slope"),
    "report works.toml --format csv",
    "site --coord '41.31956, 16.28376' --sottosuolo B --grid cases/barletta-nodes.csv --format csv",
    "thrust --kh 0.1 --phi 30 --gamma 19 --height 4 --surcharge 10 --format csv",
    "soil vs.txt --columns vs,thickness --format csv",
    "batch jobs.csv --column soil=soil --ignore nsd --format csv",
    *(
        f"batch points.csv --work wall --grid cases/barletta-nodes.csv -o a.{kind}"
        for kind in ("gpkg", "kml")
    ),
]
SITE = {"ag": 0.141, "f0": 2.571, "tc": 0.383, "soil": "C"}
FUNCTIONS = {
    "site": SITE,
    "slope": SITE | {"ag": [0.05, 0.15], "beta": 0.3},
    "cut": {"island": "Ustica", "soil": "B"},
    "wall": SITE | {"restrained": True},
    "diaphragm": SITE | {"alpha": 0.9, "beta": 0.6},
    "tie_beam": SITE | {"nsd": 2000, "nsd2": 2500},
    "thrust": {"kh": 0.1, "phi": 30, "gamma": 19, "height": 4},
    "stability": SITE | {"slope": 20, "phi": 30},
    "spectrum": SITE | {"period": [0.1, 1]},
    "soil": {"layers": [[15, 300], [20, 900]], "depth": 1},
    "building": SITE | {"structure": "steel-frame", "storey": [[3, 1200], [6, 900]]},
    "history": {"lat": 41.3, "lon": 16.3, "radius": 30},
    "section": {"section": "points.toml", "kh": 0.1, "method": "janbu"},
    "newmark": {"record": ["pulse.txt"], "kc": 0.1, "units": "g", "dt": 0.1},
}
# Sentences may be reworded, and these depend on the day or the machine.
FREE = {"message", "explanation", "reason", "remark", "formula", "numbers", "error"}
FREE |= {"version", "date", "folder"}


def _fixed(content, name=""):
    if name == "slices":  # how a mass is cut is no promise
        return dict.fromkeys(content[0])
    if name == "points":
        return _fixed([content[0], content[-1]])
    if isinstance(content, dict):
        return {key: bool(v) if key in FREE else _fixed(v, key) for key, v in content.items()}
    if isinstance(content, list | tuple):
        return [_fixed(item) for item in content]
    if hasattr(content, "tolist"):
        return content.tolist()
    return content.replace("\\", "/") if isinstance(content, str) else content


def _cell(text):
    try:
        return float(text)
    except ValueError:
        return text


def prepare_folder():
    shutil.copytree(ROOT / "cases", "cases")
    for name, text in FILES.items():
        Path(name).write_text(text, encoding="utf-8")


def _run(line):
    out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8") for _stream in range(2))
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = main(shlex.split(line))
    return status, *(stream.detach().getvalue().decode() for stream in (out, err))


def _keys_only(seen):
    if "columns" in seen:
        return {key: seen[key] for key in ("status", "columns")}
    firsts = {key: dict.fromkeys(seen["output"][key][0]) for key in ("rows", "surfaces")}
    return {"status": seen["status"], "output": dict.fromkeys(seen["output"]) | firsts}


def observe_command(lines):
    """Of several commands joined by &&, the last."""
    for line in lines.split(" && "):
        status, text, remarks = _run(line)
    seen = {"status": status}
    seen["notes"] = [{"code": code} for code in re.findall(r"^Not[ea] \[(.*?)\]", remarks, re.M)]
    if text and "json" in line:
        seen["output"] = _fixed(json.loads(text))
    elif text and re.search("format.[ct]sv", line):
        header, *rows = csv.reader(io.StringIO(text), delimiter="\t" if "tsv" in line else ",")
        seen["columns"] = dict.fromkeys(header)
        if not line.startswith("verify"):  # its cases grow, and have tests of their own
            seen["rows"] = _fixed([dict(zip(header, map(_cell, r), strict=True)) for r in rows])
    elif "--bare" in line or seen["status"] == 2:
        seen["output"] = text
    return _keys_only(seen) if line in SEARCHES else seen


def observe_function(name):
    _run("data import catalogue.csv")
    function = getattr(geoseis, name)
    result = function(**FUNCTIONS[name])
    parameters = inspect.signature(function).parameters
    return {
        "parameters": {key: parameters[key].kind.name for key in sorted(parameters)},
        "keys": dict.fromkeys(result.keys),
        "shape": list(result[result.keys[-1]].shape),
        "details": dict.fromkeys(result.details),
        "output": _fixed(result.to_dict(explain=True)),
    }


def _options(command, name):
    yield name, sorted(word for p in command.params for word in p.opts if word.startswith("-"))
    for word, inner in getattr(command, "commands", {}).items():
        yield from _options(inner, f"{name} {word}")


def observe_names():
    result = geoseis.site(**SITE)
    rules = create_app("en").url_map.iter_rules()
    return {
        "module": sorted(geoseis.__all__),
        "SiteOptions": sorted(geoseis.SiteOptions.__annotations__),
        "Result": [name for name in dir(result) if not name.startswith("_")],
        "Note": [*geoseis.Note._fields, "message", "statement"],
        "Step": list(geoseis.Step._fields),
        "routes": sorted(f"{method} {rule}" for rule in rules for method in rule.methods),
        "actions": sorted(ACTIONS),
        **dict(_options(get_command(app), "geoseis")),
    }


def _in_new_folder(observe, subject):
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        os.environ |= {"GEOSEIS_DATA_DIR": str(Path(folder) / "data"), "LANGUAGE": "en"}
        prepare_folder()
        return observe(subject)


def records():
    paths = sorted(Path(__file__).parent.glob("*.json"))
    return {path.stem: json.loads(path.read_text(encoding="utf-8")) for path in paths}


def record(path):
    entries = {"names": observe_names()}
    entries |= {f"geoseis.{name}": _in_new_folder(observe_function, name) for name in FUNCTIONS}
    entries |= {f"$ {line}": _in_new_folder(observe_command, line) for line in COMMANDS}
    others = [other for release, other in records().items() if release != path.stem]
    lines = (
        f"{json.dumps(key)}: {json.dumps(seen)}"
        for key, seen in entries.items()
        if all(json.dumps(other.get(key)) != json.dumps(seen) for other in others)
    )
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    record(Path(sys.argv[1]).resolve())
