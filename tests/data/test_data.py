"""Importing, downloading and storing the data sets."""

import csv
import hashlib
import http.server
import io
import shutil
import sys
import threading
from pathlib import Path

import openpyxl
import pytest
import xlwt
from pytest import approx

from geoseis.data import download
from geoseis.hazard import kinds, store

QUERY = "site --lat 41.31956 --lon 16.28376 --soil C --limit-state SLV --format json"
ZONES = b"COMUNE;COD_ISTAT_COMUNE;ZONA_SISMICA\nBarletta;110002;3S\n"


@pytest.fixture
def rows(sample_grid):
    header, *nodes = csv.reader(sample_grid.read_text().splitlines())
    return [header, *([float(cell) for cell in node] for node in nodes)]


def save(rows, path):
    if path.suffix == ".csv":
        path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
        return path
    book = xlwt.Workbook() if path.suffix == ".xls" else openpyxl.Workbook()
    sheet = book.add_sheet("grid") if path.suffix == ".xls" else book.active
    for down, row in enumerate(rows):
        for across, value in enumerate(row):
            if path.suffix == ".xls":
                sheet.write(down, across, value)
            else:
                sheet.cell(down + 1, across + 1, value)
    book.save(path)
    return path


def in_tenths(rows):
    return [rows[0]] + [
        [round(v * 10, 6) if at >= 3 and at % 3 == 0 else v for at, v in enumerate(row)]
        for row in rows[1:]
    ]


PERIOD_ROW = [
    cell for t in (30, 50, 72, 101, 140, 201, 475, 975, 2475) for cell in (f"TR = {t}", "", "")
]
NAME_ROW = ["ag", "F0", "Tc*"] * 9
LAYOUTS = {
    "plain": lambda rows: rows,
    "objectid": lambda rows: [[at or "OBJECTID", *row] for at, row in enumerate(rows)],
    "periods above": lambda rows: [["", "", "", *PERIOD_ROW], *rows],
    "decree": lambda rows: [["", "", "", *PERIOD_ROW], ["ID", "LON", "LAT", *NAME_ROW], *rows[1:]],
    "names below": lambda rows: [
        ["ID", "LON", "LAT", *PERIOD_ROW],
        ["", "", "", *NAME_ROW],
        *rows[1:],
    ],
}


@pytest.mark.parametrize("tenths", [False, True])
@pytest.mark.parametrize("extension", ["csv", "xls", "xlsx"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_imports_alike(run, rows, tmp_path, sample_grid, layout, extension, tenths):
    path = save(LAYOUTS[layout](in_tenths(rows) if tenths else rows), tmp_path / f"g.{extension}")
    outcome = run("data import", path)
    assert ("tenths of g" in outcome.out) == tenths
    assert "NOT the complete official grid" in outcome.out
    assert run(QUERY).json["rows"] == run(QUERY, "--grid", sample_grid).json["rows"]


def change(row, column, value):
    def edit(rows):
        rows[row][column] = value
        return rows

    return edit


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (change(2, 21, 1.48), "one unit"),
        (change(2, 0, 31010), "repeated"),
        (change(2, 0, 31013), "where its ID"),
        (change(2, 1, 41.3), "outside Italy"),
        (change(2, 4, 0.25), "F0 or Tc*"),
        (change(2, 6, 0.001), "does not grow"),
        (change(2, 5, "x"), "line 3"),
        (change(2, 5, "nan"), "finite"),
        (lambda rows: [*rows[:4], rows[4][:10]], "line 5"),
        (lambda rows: [row[:-3] for row in rows], "neither the grid"),
        (lambda rows: rows[:1], "too few rows"),
    ],
)
def test_a_bad_import_leaves_the_old_grid(run, refused, rows, tmp_path, sample_grid, edit, cause):
    run("data import", sample_grid)
    before = (store.data_folder() / "grid.npz").read_bytes()
    assert cause in refused("data import", save(edit(rows), tmp_path / "bad.csv"))
    assert [path.read_bytes() for path in store.data_folder().iterdir()] == [before]


def test_a_failed_write_leaves_the_old_grid(run, refused, sample_grid, made_up_grid, monkeypatch):
    def disk_full(stream, **_arrays):
        stream.write(b"half")
        raise OSError(28, "No space left on device")

    run("data import", sample_grid)
    monkeypatch.setattr(store.np, "savez", disk_full)
    assert "No space left" in refused("data import", made_up_grid)
    assert len(list(store.data_folder().iterdir())) == 1
    assert run(QUERY).status == 0


def test_with_no_grid_both_commands_are_named(refused, run):
    message = refused(QUERY)
    assert "geoseis data download" in message
    assert "geoseis data import" in message
    assert [row["installed"] for row in run("data status --format json").json["rows"]] == [
        False,
        False,
    ]


def test_the_environment_can_name_a_grid(run, sample_grid, monkeypatch):
    monkeypatch.setenv("GEOSEIS_GRID", str(sample_grid))
    assert run(QUERY).json["notes"][0]["code"] == "grid-not-official"
    assert "GEOSEIS_GRID" in run("data status").out


def test_damaged_and_newer_data(run, refused, sample_grid, write, monkeypatch):
    run("data import", sample_grid)
    write("data/grid.npz", (store.data_folder() / "grid.npz").read_bytes()[:500])
    assert "damaged" in refused(QUERY)
    assert "damaged" in run("data status").out
    with monkeypatch.context() as patch:
        patch.setattr(store, "FORMAT_VERSION", 99)
        run("data import", sample_grid)
    assert "newer geoseis" in refused(QUERY)


def test_data_of_format_version_1_opens(run):
    shutil.copytree(Path(__file__).parent.parent / "stored" / "v1", store.data_folder())
    assert run(QUERY).json["rows"][0]["ag"] == approx(0.141, abs=0.0005)
    assert store.installed(kinds.Zones).by_istat == {"110002": "2A-3A-3B"}


def test_curves_and_earthquakes_of_format_version_1_open(run):
    shutil.copytree(Path(__file__).parent.parent / "stored" / "v1", store.data_folder())
    wall = "diaphragm --ag 0.2 --f0 2.5 --soil C --height 20 --displacement 0.05 --format json"
    (row,) = run(wall).json["rows"]
    # Halfway from 1 to 0.5, and a quarter of the way from 1 to 0.4.
    assert (row["alpha"], row["beta"]) == approx((0.75, 0.85))
    (near,) = run("history --lat 41.2 --lon 16.2 --radius 5 --format json").json["rows"]
    assert (near["date"], near["area"], near["mw"], near["io"]) == ("1700-03-20", "Piana", 6.3, "9")
    (felt,) = run("history --lat 41.32 --lon 16.28 --felt --format json").json["rows"]
    assert (felt["event_id"], felt["intensity"]) == ("A", "7-8")


def test_the_official_grid_is_known_by_its_numbers(run, national_grid, write):
    text = national_grid.read_text()
    second_copy = ',,,,,"TR = 30",,,"TR = 50"\n' + text
    assert "The complete official grid" in run("data import", write("a.csv", second_copy)).out
    assert run("data status --format json").json["rows"][0]["official"] is True
    lines = text.splitlines()
    lines[-1] += "1"
    assert "NOT the official" in run("data import", write("b.csv", "\n".join(lines))).out


@pytest.fixture
def server(monkeypatch):
    """A stand-in on loopback. Map a path's end to its content, or to "truncated" or "stalled"."""
    files, release = {}, threading.Event()

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            content = next((body for name, body in files.items() if self.path.endswith(name)), None)
            if content is None:
                self.send_error(404)
                return
            self.send_response(200)
            self.send_header(
                "Content-Length", str(len(content) if isinstance(content, bytes) else 999)
            )
            self.end_headers()
            self.wfile.write(content if isinstance(content, bytes) else b"ID,LON")
            if content == "stalled":
                release.wait(5)

        def log_message(self, *_arguments):
            pass

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as listening:
        threading.Thread(target=listening.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("GEOSEIS_MIRROR", f"http://127.0.0.1:{listening.server_port}")
        yield files
        release.set()
        listening.shutdown()


@pytest.fixture
def sample_copies(monkeypatch, sample_grid, server):
    grid = sample_grid.read_bytes()
    server.update({"first": grid, "second": grid, "zones": ZONES})
    copies = {
        name: download.Copy(name, hashlib.sha256(body).hexdigest()) for name, body in server.items()
    }
    monkeypatch.setattr(
        download,
        "COPIES",
        {
            "grid": (copies["first"], copies["second"]),
            "zones": (copies["zones"],),
            "catalogue": (download.Copy("none", "0" * 64),),
        },
    )
    monkeypatch.setattr(download, "TIMEOUT", 0.5)
    return server


FAULTS = [
    (None, "404"),
    ("truncated", "cut short"),
    (b"other", "checksum"),
    ("stalled", "stopped answering"),
]


@pytest.mark.parametrize(("fault", "cause"), FAULTS)
def test_download_falls_back_then_fails_cleanly(run, refused, sample_copies, fault, cause):
    sample_copies["first"] = fault
    assert run("data download").status == 0
    grid, zones = run("data status --format json").json["rows"]
    assert (grid["source"].endswith("/second"), zones["count"]) == (True, 1)
    sample_copies["second"] = fault
    assert refused("data download").count(cause) == 2
    assert run(QUERY).status == 0


@pytest.mark.parametrize(("answer", "status"), [("y\n", 0), ("\n", 2)])
def test_a_terminal_is_offered_the_download(run, sample_copies, monkeypatch, answer, status):
    monkeypatch.setattr(sys, "stdin", io.StringIO(answer))
    monkeypatch.setattr("geoseis.cli.streams.is_terminal", lambda stream: stream is not sys.stdout)
    outcome = run(QUERY)
    assert (outcome.status, "Download it now" in outcome.err) == (status, True)
    assert status or outcome.json["rows"]


def test_the_pinned_checksums_are_those_of_the_public_files(run, server, public_data):
    for name in ("spettri2008.csv", "classificazione2024.csv", "CPTI15_v4.0.csv"):
        server[name] = (public_data / name).read_bytes()
    assert run("data download").status == 0
    grid, zones, catalogue = run("data status --format json").json["rows"]
    assert (grid["official"], zones["count"], catalogue["count"]) == (True, 7899, 4894)


def test_a_failed_catalogue_never_costs_the_grid(run, sample_copies):
    outcome = run("data download")
    assert (outcome.status, "catalogue" in outcome.err) == (0, True)
    assert run(QUERY).status == 0


@pytest.mark.parametrize("name", ["headerless.txt", "other-id.csv", "quoted-header.csv"])
def test_the_other_public_layouts_of_the_grid(run, inputs, sample_grid, name):
    assert run("data import", inputs / f"grid-{name}").status == 0
    assert store.load_grid().fingerprint == store.load_grid(sample_grid).fingerprint


@pytest.mark.parametrize("is_altered", [False, True])
def test_a_rounded_copy_is_official_and_says_so(run, write, national_grid, is_altered):
    rows = [line.split(",")[1:] for line in national_grid.read_text().splitlines()[1:]]
    rows[500][22] = float(rows[500][22]) + 0.02 * is_altered
    decimals = [0, 4, 3, *[3, 2, 2] * 9]
    lines = (
        " ".join(f"{float(v):.{d}f}" for v, d in zip(row, decimals, strict=True)) for row in rows
    )
    assert ("rounded" in run("data import", write("a.txt", "\n".join(lines))).out) != is_altered
    notes = run("site --comune Norcia --soil A --format json").json["notes"]
    assert notes[-1]["code"] == ("grid-not-official" if is_altered else "grid-rounded")
