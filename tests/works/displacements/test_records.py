"""One made-up motion, as data banks and programs write it. Another program gave its slides."""

import io
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from sections import codes

import geoseis

MOTION = np.loadtxt(Path(__file__).parents[2] / "inputs" / "set-1.txt")  # g, at 0.01 s
OTHER = np.roll(MOTION, 37) * 0.6
RIGHT = pytest.approx([5.66, 6.49], rel=0.01)  # cm, with k_c 0.06
BARE = {"units": "g", "dt": 0.01}


def centimetres(records, **options):
    return 100 * geoseis.newmark(records, kc=0.06, **options)["displacement"]


def rows(form):
    """`form` may hold t, ms, the number n, the motion as a (g) or cm, and another motion b."""
    samples = enumerate(zip(MOTION, OTHER, strict=True))
    return "".join(
        form.format(t=n / 100, ms=10 * n, n=n + 1, a=a, cm=981 * a, b=b) + "\n"
        for n, (a, b) in samples
    )


def wrapped(width, form="{:14.6E}"):
    return "".join(
        "".join(map(form.format, MOTION[at : at + width])) + "\n"
        for at in range(0, len(MOTION), width)
    )


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("time-not-seconds.txt", {}),
        ("esd.cor", {}),
        ("peer-long-header.AT2", {}),
        ("count-and-step.txt", {"units": "g"}),
        ("strata-accelTs.csv", {"units": "g"}),
        ("many-per-line.txt", {"units": "cm/s2", "dt": 0.01}),
    ],
)
def test_exports(inputs, name, options):
    assert centimetres(inputs / name, **options) == RIGHT


def test_a_count_is_not_the_peak(inputs):
    options = {"units": "cm/s2", "dt": 0.01, "amax": 0.25, "scale": True}
    assert centimetres(inputs / "count-first.txt", **options) == pytest.approx([6.44, 7.32], 0.01)


SEISMOSIGNAL = (
    "Earthquake: Prova\nRecording station: 090 CDMG STATION 1\nFrequency range: 0.1-25.0 Hz\n"
)
LAYOUTS = {
    "count and step on two lines": ("1200\n0.01\n" + rows("{a}"), {"units": "g"}),
    "step before count": ("0.01 1200\n" + wrapped(5), {"units": "g"}),
    "count above two columns": ("1200\n" + rows("{t} {a}"), {"units": "g"}),
    "count as a float": ("1.2000e+03\n" + rows("{a}"), BARE),
    "a short last row": (wrapped(7), BARE),
    "two to a line": (wrapped(2), BARE),
    "fields that touch": (wrapped(8, "{:9.6f}"), BARE),
    "Fortran's D": (wrapped(5).replace("E", "D"), BARE),
    "a sentence of five words": ("Accelerogramma registrato a Borgo Alto\n" + wrapped(5), BARE),
    "pairs along the rows": (
        "\n".join(map(" ".join, np.reshape(rows("{t} {a}").splitlines(), (-1, 3)))),
        {"units": "g"},
    ),
    "numbered samples": (rows("{n} {a}"), BARE),
    "SeismoSignal": (SEISMOSIGNAL + "Time[s] Accel[g]\n" + rows("{t}\t{a}"), {}),
    "a row of units": ("Tempo;Acc\nms;cm/s2\n" + rows("{ms};{cm}").replace(".", ","), {}),
    "bare units": ("t_ms acc_gal\n" + rows("{ms} {cm}"), {}),
    "velocity beside": ("Time (s),Vel (cm/s),Acc (g),Disp (cm)\n" + rows("{t},{b},{a},{b}"), {}),
    "vertical beside": ("t;UP (g);EW (g)\n" + rows("{t};{b};{a}"), {}),
    "a step in words": ("Passo (ms): 10\nUnità di misura: g\nPGA = 2.2 m/s2\n" + rows("{a}"), {}),
    "times under any title": ("x;acc (g)\n" + rows("{t};{a}"), {}),
    "a rate": ("# Sampling rate: 100 Hz\n# Acceleration in cm/s/s\n" + rows("{cm}"), {}),
    "spectrum-compatible": ("Accelerogramma spettrocompatibile\n" + rows("{t} {a}"), BARE),
    "a town's name": ("Stazione G. Marconi, Verona\n" + rows("{t} {cm}"), {"units": "cm/s2"}),
    "an end mark": (rows("{t} {a}") + "*** End Data ***\n", {"units": "g"}),
    "ESD's velocities": (
        "sampling period: 0.010000s\nnumber of samples: 1200\nunits: g\n"
        f"-> corrected acceleration time histories\n{wrapped(5)}"
        f"-> corrected velocity time histories\n{wrapped(5)}STOP\n",
        {},
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_other_layouts(write, layout):
    text, options = LAYOUTS[layout]
    assert centimetres(write("a.txt", text), **options) == RIGHT


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Tempo (s)", "a (g)"], *([n / 100, a] for n, a in enumerate(MOTION))]:
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert centimetres("a.xlsx") == RIGHT


def test_each_horizontal_column_is_a_record(write):
    result = geoseis.newmark(
        write("a.csv", "t,N,E,Z\n" + rows("{t},{a},{b},{b}")), kc=0.06, units="g"
    )
    assert list(result["record"][::2]) == ["a.csv (N)", "a.csv (E)"]
    assert 100 * result["displacement"][:2] == RIGHT
    assert "records-left-out" in codes(result) and "component-assumed" not in codes(result)


REFUSALS = {
    "orientation": ("Orientation : Vertical\n" + rows("{a}"), "vertical"),
    "an early line": ("Componente verticale\nBorgo Alto\nt a\n" + rows("{t} {a}"), "vertical"),
    "a channel": ("# IT.XXX..HNZ\n" + rows("{a}"), "vertical"),
    "a title's end": ("# Time Series: Prova 1990 - BGA-V\n" + rows("{t},{a}"), "vertical"),
    "a column": ("t (s);acc_z (g)\n" + rows("{t};{a}"), "vertical"),
    "a velocity": ("Velocità\nBorgo Alto 1990\n" + rows("{a}"), "not acceleration"),
    "its column": ("t;v\n" + rows("{t};{a}"), "not acceleration"),
    "its unit": ("t (s);Borgo (cm/s)\n" + rows("{t};{a}"), "not acceleration"),
    "counts": ("Units: counts\n" + rows("{a}"), "not acceleration"),
    "periods": ("T (s);Se (g)\n" + rows("{t};{a}"), "not acceleration"),
    "a bare spectrum": (rows("{t} 0.{n}"), "all above 0"),
    "bare milliseconds": (rows("{ms} {a}"), "no accelerogram's"),
    "bare components": (rows("{a} {b} {b}"), "3 columns"),
    "bare components with times": (rows("{t} {a} {b}"), "3 columns"),
    "two bare components": (rows("{a} {b}"), "2 columns"),
    "a count that is wrong": ("1500\n" + rows("{cm}"), "announces 1500"),
    "a row is missing": (rows("{t} {a}").replace("3.0 ", "3.01 "), "not evenly"),
    "a fault near the top": ("0.001\n#N/D\n" + rows("{a}"), "line 2"),
    "two steps": ("dt = 0.02\n" + rows("{t} {a}"), "Mend one"),
}


@pytest.mark.parametrize("fault", REFUSALS)
def test_refusals(write, fault):
    text, cause = REFUSALS[fault]
    with pytest.raises(geoseis.InputError, match=cause):
        centimetres(write("a.txt", text), **BARE)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("vertical-peer.AT2", "vertical"),
        ("vertical-itaca1.DAT", "vertical"),
        ("strata-velTs.csv", "not acceleration"),
    ],
)
def test_other_motions_are_refused_whatever_their_name(refused, write, inputs, name, cause):
    assert cause in refused("newmark --kc 0.06", write("a.txt", (inputs / name).read_bytes()))


def test_the_name_speaks_where_the_header_is_silent(write):
    assert "component-assumed" in codes(
        geoseis.newmark(write("a.txt", rows("{a}")), kc=0.1, **BARE)
    )
    for name in ("BGA-UP.txt", "IT.BGA..HNZ.txt", "RSN1_BGA090.VT2"):
        with pytest.raises(geoseis.InputError, match=name):
            centimetres(write(name, rows("{a}")), **BARE)


def test_the_zip_of_a_data_bank(inputs, write):
    path = inputs / "esm-download.zip"
    result = geoseis.newmark(path, kc=0.06)
    assert 100 * result["displacement"] == pytest.approx([5.66, 6.49, 2.72, 3.41], rel=0.01)
    assert "HNZ" in next(n.message for n in result.notes if n.code == "records-left-out")

    source = zipfile.ZipFile(path)
    east = source.read(source.namelist()[0]).decode()

    def packed(members):
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w") as archive:
            for name, text in members.items():
                archive.writestr(name, text)
        return write("b.zip", content.getvalue())

    others = {
        "readme.txt": "Terms of use",
        "logo.png": b"\x89PNG\r\n\x1a\n\0\0",
        "e.VEL.ASC": east.replace("ACCELERATION", "VELOCITY"),
        "e.X.ACC.ASC": east.replace("USER5", "PROCESSING: none\nUSER5"),
    }
    assert centimetres(packed(others | {"folder/e.ASC": east})) == RIGHT
    with pytest.raises(geoseis.InputError, match=r"e\.ASC.*cut short"):
        centimetres(packed(others | {"e.ASC": east[:-500]}))
    with pytest.raises(geoseis.InputError, match="no horizontal accelerogram"):
        centimetres(packed({"readme.txt": "Terms of use"}))


def test_a_step_for_each_file(run, refused, inputs):
    files, command = [inputs / "set-1.txt", inputs / "set-2.txt"], "newmark --kc 0.06 --units g"
    outcome = run(f"{command} --format json --dt 0.01 --dt 0.005", *files).json
    assert [row["dt"] for row in outcome["rows"]] == [0.01, 0.01, 0.005, 0.005]
    assert [100 * row["displacement"] for row in outcome["rows"][2:]] == RIGHT
    assert run(f"{command} --format json --dt 0.01", *files).json["inputs"]["dt"] == 0.01
    assert "3 steps for 2 files" in refused(f"{command} --dt 0.01 --dt 0.01 --dt 0.01", *files)


def test_a_step_that_is_too_long(inputs):
    assert "coarse-step" in codes(geoseis.newmark(inputs / "set-1.txt", kc=0.1, units="g", dt=0.1))
    with pytest.raises(geoseis.InputError, match="no accelerogram's"):
        centimetres(inputs / "set-1.txt", units="g", dt=5)


def test_in_a_mixed_set_the_options_are_for_the_files_that_lack_them(inputs):
    found = centimetres([inputs / "esd.cor", inputs / "set-2.txt"], units="g", dt=0.005)
    assert (found[:2], found[2:]) == (RIGHT, RIGHT)


@pytest.mark.parametrize("words", ["", "--record"])
def test_wildcards_in_a_folder_with_brackets(run, write, tmp_path, words):
    (tmp_path / "Lavori [2024]").mkdir()
    for name in "ba":
        write(f"Lavori [2024]/{name}.txt", "t (s),a (g)\n" + rows("{t},{a}"))
    outcome = run(f"newmark --kc 0.06 --format json {words}", "Lavori [2024]/*.txt")
    assert [row["record"] for row in outcome.json["rows"][::2]] == ["a.txt", "b.txt"]


@pytest.mark.parametrize("titles", ["Tempo (s);Acc 1 (g);Tempo 2 (s);Acc 2 (g)", "t1;a;t2;a"])
def test_records_side_by_side_keep_their_own_steps(write, titles):
    # The same samples at twice the step slide four times as far.
    lines = [f"{n / 100};{a};{n / 50};{a}" for n, a in enumerate(MOTION)]
    lines += [f";;{n / 50};0" for n in range(len(MOTION), len(MOTION) + 9)]
    found = centimetres(write("r.csv", "\n".join([titles, *lines])), units="g")
    assert (found[:2], found[2:] / 4) == (RIGHT, RIGHT)


def test_times_after_their_records_are_not_mispaired(write):
    lines = [f"{a};{n / 100};{a};{n / 50}" for n, a in enumerate(MOTION)]
    with pytest.raises(geoseis.InputError, match="several columns of times"):
        centimetres(write("r.csv", "\n".join(["a 1;Tempo 1;a 2;Tempo 2", *lines])), units="g")


def test_a_spectrum_beside_the_record_is_left_out(write):
    lines = [f"{n / 100}\t{a}" + f"\t\t{n / 10}\t0.5" * (n < 40) for n, a in enumerate(MOTION)]
    path = write("r.txt", "\n".join(["Time (s)\tAcceleration (g)\t\tPeriod (s)\tPSA (g)", *lines]))
    assert centimetres(path) == RIGHT
    assert "records-left-out" in codes(geoseis.newmark(path, kc=0.06))


def test_every_sheet_may_hold_a_record():
    book = openpyxl.Workbook()
    book.active.append(["PGA", 0.25])
    for title in ("Input 1", "Verticale", "Input 2"):
        sheet = book.create_sheet(title)
        for row in [("Time (s)", "Acc (g)"), *zip(np.arange(1200) / 100, MOTION, strict=True)]:
            sheet.append(row)
    book.save("r.xlsx")
    result = geoseis.newmark("r.xlsx", kc=0.06)
    assert result["record"][::2].tolist() == ["r.xlsx, Input 1", "r.xlsx, Input 2"]
    assert 100 * result["displacement"][2:] == RIGHT
    assert "Left out: Sheet, Verticale." in result.notes[0].message


@pytest.mark.parametrize("head", ["", "Prova\n1200 0.01\n"])
def test_the_numbers_of_shake_cards_are_not_samples(write, head):
    cards = (f"{line}{n:7}" for n, line in enumerate(wrapped(8, "{:9.6f}").splitlines(), 1))
    assert centimetres(write("r.acc", head + "\n".join(cards)), **BARE) == RIGHT


def test_a_peak_too_weak_for_its_unit_is_noted(inputs):
    given = {"kc": 0.06, "dt": 0.01, "units": "cm/s2"}
    assert "weak-record" in codes(geoseis.newmark(inputs / "set-1.txt", **given))
    assert "weak-record" not in codes(geoseis.newmark(inputs / "set-1.txt", kc=0.06, **BARE))


def test_a_vertical_of_rexel_is_known_by_its_name(write):
    with pytest.raises(geoseis.InputError, match="vertical"):
        centimetres(write("000055za_record.txt", rows("{t} {a}")), units="g")
