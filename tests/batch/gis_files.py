"""GIS files as other programs write them. The .dbf is written here, byte by byte."""

import struct
import zipfile
from pathlib import Path

import numpy as np
from pyogrio import raw

# Cagliari, in WGS84 and in Gauss-Boaga. At 475 years all of Sardinia has ag = 0.05 g.
DEGREES, METRES = (9.1217, 39.2238), (1510535.0, 4341630.0)
CSV = "batch --format csv --limit-state SLV"


def point(position=DEGREES):
    return struct.pack("<BIdd", 1, 1, *position)


LINE = struct.pack("<BII4d", 1, 2, 2, 9, 39, 9, 40)


def layer(path, columns, shapes=None, crs="EPSG:4326", kind="Point", **options):
    rows = len(next(iter(columns.values())))
    shapes = np.array(shapes or [point()] * rows, dtype=object)
    fields = [
        np.array(v, dtype=object if isinstance(v[0], str) else None) for v in columns.values()
    ]
    Path(path).parent.mkdir(exist_ok=True)
    raw.write(
        path,
        shapes,
        fields,
        list(columns),
        geometry_type=kind,
        crs=crs,
        encoding="utf-8",
        **options,
    )
    return path


def shapefile(path, columns, encoding, cpg=None, language=0, width=20):
    """Of one point, with names cut at 10 bytes and values at `width`, whatever they hold there."""
    layer(path, {"a": ["a"]})
    header = struct.pack(
        "<4BIHH17xB2x", 3, 126, 1, 1, 1, 33 + 32 * len(columns), 1 + width * len(columns), language
    )
    for name in columns:
        header += struct.pack("<10sxc4xB15x", name.encode(encoding), b"C", width)
    values = b"".join(value.encode(encoding)[:width].ljust(width) for value in columns.values())
    Path(path).with_suffix(".dbf").write_bytes(header + b"\r " + values + b"\x1a")
    Path(path).with_suffix(".cpg").unlink()
    if cpg:
        Path(path).with_suffix(".cpg").write_text(cpg)
    return path


def zipped(name, *patterns):
    with zipfile.ZipFile(name, "w") as archive:
        for path in (path for pattern in patterns for path in sorted(Path().glob(pattern))):
            archive.write(path)
    return name


def kml(*contents):
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2">'
        f"<Document><name>Indagini</name>{''.join(contents)}</Document></kml>"
    )


def folder(name, *contents):
    return f"<Folder><name>{name}</name>{''.join(contents)}</Folder>"


POINT = "<Point><coordinates>\n\t9.1217,39.2238,0 </coordinates></Point>"


def placemark(name, shape=POINT, more="", **data):
    values = "".join(f'<Data name="{key}"><value>{v}</value></Data>' for key, v in data.items())
    return (
        f'<Placemark id="ID_{name}"><name>{name}</name>{more}'
        f"<ExtendedData>{values}</ExtendedData>{shape}</Placemark>"
    )


def column(outcome, title):
    assert outcome.status == 0, outcome.err
    return [row[title] for row in outcome.rows]


SS = {"A": 1.0, "B": 1.2, "C": 1.5, "D": 1.8}  # Tab. 3.2.IV, at its upper limits


def soils(outcome):
    """As they were computed."""
    letters = {factor: soil for soil, factor in SS.items()}
    return "".join(letters[float(factor)] for factor in column(outcome, "ss"))
