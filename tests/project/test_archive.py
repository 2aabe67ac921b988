"""A project in a zip, on the command line."""

import io
import struct
import tracemalloc
import zipfile

import docx
import pytest
from pytest import approx

PROJECT = (
    "format_version = 1\n[site]\nag = 0.2\nf0 = 2.5\nprofile = 'dati/vs.csv'\n"
    "[[works]]\nwork = 'wall'\n"
)
FILES = {"lavoro/p.toml": PROJECT, "lavoro/dati/Vs.csv": "thickness,vs\n,900\n"}


def zipped(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def test_it_is_read_as_it_is(run, write, tmp_path):
    rows = run("report --format json", write("p.zip", zipped(FILES))).json["rows"]
    assert rows[0]["kh"] == approx(0.38 * 0.2)  # on rock
    assert [path.name for path in tmp_path.iterdir()] == ["p.zip"]


def test_the_grid_and_the_letterhead_are_outside_it(run, write, sample_grid, tmp_path):
    project = "format_version = 1\n[site]\ncomune = 'Barletta'\nsoil = 'C'\n"
    letterhead = docx.Document()
    letterhead.add_paragraph("Studio Rossi")
    letterhead.save(tmp_path / "carta.docx")
    words = ("--template", "carta.docx", "-o", "r.docx", "--grid", sample_grid)
    assert run("report", write("p.zip", zipped({"p.toml": project})), *words).status == 0
    assert docx.Document(tmp_path / "r.docx").paragraphs[0].text == "Studio Rossi"


def test_a_file_beside_it_does_not_stand_in(refused, write):
    write("vs.csv", FILES["lavoro/dati/Vs.csv"])
    packed = write("p.zip", zipped({"p.toml": PROJECT.replace("dati/", "")}))
    assert "vs.csv is not in the zip" in refused("report", packed)


def test_it_is_never_written_over(refused, write):
    packed = write("p.zip", zipped(FILES))
    assert "is an input" in refused("report --format csv -o", packed, packed)
    assert "would not be a zip" in refused("init new.zip")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (PROJECT.encode(), "damaged"),
        (zipped(FILES | dict.fromkeys(map(str, range(999)), "")), "1000 files"),
        (zipped(FILES, zipfile.ZIP_BZIP2), "unusual compression"),
        (zipped(FILES | {"lavoro/./p.toml": PROJECT}), "two files of one name"),
        (zipped({"p.toml": PROJECT + "["}), "p.zip: p.toml: line 8"),
    ],
    ids=range(5),
)
def test_refusals(content, cause, refused, write):
    assert cause in " ".join(refused("report", write("p.zip", content)).split())


def test_a_large_content_is_never_unpacked(refused, write):
    packed = bytearray(zipped({"big": bytes(51_000_000)}))
    assert "more than 50 MB" in refused("report", write("p.zip", bytes(packed)))
    struct.pack_into("<I", packed, packed.rindex(b"PK\x01\x02") + 24, 10)  # its stated size
    tracemalloc.start()
    try:
        assert "damaged" in refused("report", write("p.zip", bytes(packed)))
        assert tracemalloc.get_traced_memory()[1] < 20_000_000
    finally:
        tracemalloc.stop()
