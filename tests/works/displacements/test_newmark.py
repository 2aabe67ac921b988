import csv

import numpy as np
import pytest
from sections import PLAIN, codes, saved, solved

import geoseis

STEP = 0.001
PULSE = np.concatenate([np.full(500, 0.3), np.zeros(100)])  # it ends before the block stops
CLOSED_FORM = 9.81 * 0.4995**2 * 0.3 * (0.3 - 0.1) / (2 * 0.1)


def lines(values, form="{:.6f}"):
    return "\n".join(map(form.format, values)) + "\n"


def esm(**changes):
    header = {"EVENT_NAME": "A: test", "SAMPLING_INTERVAL_S": STEP, "NDATA": len(PULSE)}
    header |= {"STREAM": "HNE", "UNITS": "cm/s^2", "DATA_TYPE": "ACCELERATION", "USER5": ""}
    text = "".join(f"{key}: {value}\n" for key, value in (header | changes).items())
    return text + lines(PULSE * 981)


def peer(component="000", kind="ACCELERATION TIME SERIES IN UNITS OF G"):
    rows = ("".join(f"{value:15.7E}" for value in row) for row in PULSE.reshape(-1, 5))
    head = f"PEER NGA\nTest, 1/1/2000, Station, {component}\n{kind}\nNPTS=  600, DT=  .0010 SEC,\n"
    return head + "\n".join(rows)


def older_itaca():
    head = "Event : x\n" * 4 + "Orientation : NS\nStatus : x\nTime Increment (s) : 0.001\n"
    head += "Number of Data : 600\nPGA (m/s/s) : 2.9\nAccelaration time series in m/s/s\n"
    rows = ("".join(f"{value:14.7E}" for value in row) for row in -9.81 * PULSE.reshape(-1, 5))
    return head + "\n".join(rows)


TIMED = [(at * STEP, value) for at, value in enumerate(PULSE)]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (esm(), {}),
        (esm().replace("\n", "\r\n"), {}),
        (peer(), {}),
        (older_itaca(), {}),
        (lines(PULSE * 9.81), {"units": "m/s2", "dt": STEP}),
        (lines(PULSE).replace(".", ","), {"units": "g", "dt": STEP}),
        (lines(TIMED, "{0[0]:.3f} {0[1]}"), {"units": "g"}),
        ("t (s);a (g)\n" + lines(TIMED, "{0[0]:.3f};{0[1]}").replace(".", ","), {}),
    ],
    ids=range(8),
)
def test_a_rectangular_pulse_in_each_format(text, options, write):
    result = geoseis.newmark(write("pulse.txt", text), kc=0.1, **options)
    assert sorted(result["displacement"]) == pytest.approx([0, CLOSED_FORM], rel=1e-3)
    assert result["pga"] == pytest.approx(0.3)
    assert {"few-records", "records-are-the-users"} <= codes(result)


@pytest.mark.parametrize(
    ("text", "words", "cause"),
    [
        (esm(STREAM="HNZ"), "", "vertical"),
        (peer("UP"), "", "vertical"),
        (esm(DATA_TYPE="ACCELERATION RESPONSE SPECTRUM"), "", "not acceleration against time"),
        (esm(UNITS="cm/s"), "", "not acceleration against time"),
        (peer(kind="VELOCITY TIME SERIES IN UNITS OF CM/S"), "", "not acceleration against time"),
        ("0.01 0.3\n0.02 0.4\n0.1 0.7\n1 0.2\n", "--units g", "spectrum"),
        (esm()[:-900], "", "cut short"),
        (peer()[:-76], "", "cut short"),
        (esm(), "--units g", "contradicts"),
        (lines(PULSE), "--dt 0.01", "--units"),
        (lines(PULSE), "--units g", "--dt"),
        (lines(PULSE * 981), "--units g --dt 0.01", "Check the unit"),
        (esm(), "--scale", "a_max"),
    ],
    ids=range(13),
)
def test_refusals(text, words, cause, write, refused):
    assert cause in " ".join(refused(f"newmark --kc 0.1 {words}", write("a.txt", text)).split())


def test_records_are_scaled_and_the_mean_is_of_each_ones_worse(write):
    records = [write("a.txt", esm()), write("b.txt", older_itaca())]
    result = geoseis.newmark(records, kc=0.2, amax=0.6, scale=True)
    assert result["scale"] == pytest.approx(2)
    summary = result.to_dict()["summary"]
    assert [summary["mean"], summary["greatest"]] == pytest.approx([2 * CLOSED_FORM] * 2, rel=1e-3)
    assert "large-scale-factor" not in codes(result)
    weak = geoseis.newmark(
        write("c.txt", lines(PULSE / 50)), units="g", dt=STEP, kc=0.2, amax=0.6, scale=True
    )
    assert "scaled 100 times" in " ".join(note.message for note in weak.notes)
    assert "records-not-scaled" in codes(geoseis.newmark(records, kc=0.2, amax=0.6))


def test_slammer(public_data):
    with open(public_data / "records" / "slammer-results.csv") as stream:
        rows = list(csv.DictReader(stream))
    assert rows
    for row in rows:
        record = public_data / "records" / row["record"]
        result = geoseis.newmark(record, kc=row["kc"], amax=row["pga"], scale=True)
        expected = [float(row["normal_cm"]), float(row["reversed_cm"])]
        assert 100 * result["displacement"] == pytest.approx(expected, rel=0.03, abs=0.3)


def test_real_files_have_the_peak_that_their_headers_state(public_data):
    for pattern, key, unit in (("*.ASC", "PGA_CM/S^2", 981), ("*.cor.acc", "PGA (m/s/s)", 9.81)):
        (record,) = (public_data / "records").glob(pattern)
        line = next(line for line in record.read_text().splitlines() if line.startswith(key))
        peak = abs(float(line.split(":")[1])) / unit
        assert geoseis.newmark(record, kc=0.1)["pga"] == pytest.approx(peak, rel=1e-4)


def test_the_empirical_relations():
    result = geoseis.newmark(kc=0.1, amax=0.4, magnitude=6.5)
    assert 100 * result["displacement"] == pytest.approx([17.384, 6.142, 4.407], abs=5e-4)
    assert "empirical-screening" in codes(result)
    assert list(geoseis.newmark(kc=0.4, amax=0.3, magnitude=6)["displacement"]) == [0, 0, 0]
    beyond = geoseis.newmark(kc=0.1, amax=0.4, magnitude=5)
    assert beyond.rows[2]["displacement"] is None
    assert "magnitude-needed" in codes(beyond)


def test_the_critical_coefficient_may_come_from_a_section(refused):
    summary = geoseis.newmark(section=saved(PLAIN), method="bishop", amax=0.4).details["summary"]
    assert summary["kc"] == solved(PLAIN, method="bishop").rows[0]["kc"]
    weak = saved(PLAIN | {"layers": [{"gamma": 19, "phi": 15}]})
    assert "never" in refused("newmark --amax 0.4 --method bishop --section", weak)


def test_plots(run, write, tmp_path):
    for words in ((write("$a_.txt", esm()),), ("--amax", 0.4)):
        assert run("newmark --kc 0.1 --plot d.png", *words).status == 0
        assert (tmp_path / "d.png").read_bytes().startswith(b"\x89PNG")
        (tmp_path / "d.png").unlink()
