"""No name of a file stands for the wrong content: in the list, the chapter or a download."""

import base64
import io
import zipfile
from functools import partial

import pytest
from asking import ask, downloaded, fields_of
from wedges import FS, GENTLE, STEEP, figures_in, wedge

from geoseis.project.file import read_project
from geoseis.project.study import study
from geoseis.web.app import create_app

SITE = {"ag": "0.05", "f0": "2.5", "soil": "A"}
FIRST = {"pendio.toml": wedge(), "terreno.csv": GENTLE}
HEAD = "format_version = 1\n[site]\nag = 0.05\nf0 = 2.5\n"


@pytest.fixture
def do():
    app = create_app("en")
    app.testing = True
    return partial(ask, app.test_client())


def listed(do, *choices, work="section", key="section", **fields):
    """The form after each choice was added, and all the contents that the browser then holds."""
    form, kept = SITE | {"work": work, **fields}, []
    for files in choices:
        reply = do("add", form | {key: next(iter(files))}, files, kept)
        form["_project"] = fields_of(reply["works"])["_project"]
        kept += files.values()
    return form, kept


def extracted(reply, folder):
    """What the command line computes from a saved zip."""
    assert (reply["download"][0], reply["download_type"]) == ("progetto.zip", "application/zip")
    with zipfile.ZipFile(io.BytesIO(downloaded(reply))) as archive:
        names = archive.namelist()
        assert len({name.lower() for name in names}) == len(names)
        archive.extractall(folder)
    return [result for _work, result in study(read_project(folder / "progetto.toml")).works]


def at_rest(results):
    return [f"{result.rows[0]['fs_static']:.3f}" for result in results]


def zipped(files):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return {"p.zip": packed.getvalue()}


def project_of(*sections, site="soil = 'A'\n"):
    return HEAD + site + "".join(f"[[works]]\nwork='section'\nsection='{s}'\n" for s in sections)


@pytest.mark.long
def test_the_chapter_gives_each_section_its_own_figure(do):
    others = FIRST | {"terreno.csv": STEEP}, FIRST | {"pendio.toml": wedge(23)}
    form, kept = listed(do, FIRST, *others)
    chapter = downloaded(do("chapter", form, others[-1], kept))
    assert figures_in(io.BytesIO(chapter)) == [FS[GENTLE], FS[STEEP], FS["weak"]]


@pytest.mark.parametrize(
    ("second", "figure"),
    [
        (FIRST | {"pendio.toml": wedge(23)}, FS["weak"]),
        ({"Pendio.toml": wedge(23), "terreno.csv": GENTLE}, FS["weak"]),
        ({"altro.toml": wedge(), "terreno.csv": STEEP}, FS[STEEP]),
        ({"altro.toml": wedge(ground="TERRENO.csv"), "TERRENO.csv": STEEP}, FS[STEEP]),
        ({"pendio.toml": wedge(ground="rilievo/terreno.csv"), "terreno.csv": STEEP}, FS[STEEP]),
    ],
)
def test_a_saved_project_tells_them_apart(second, figure, do, tmp_path):
    form, kept = listed(do, FIRST, second)
    reply = do("pack", form, second, kept)
    assert at_rest(extracted(reply, tmp_path / "saved")) == [FS[GENTLE], figure]
    opened = do("open", {}, {"progetto.zip": downloaded(reply)})
    kept = [base64.b64decode(content) for _field, _name, content in opened["files"]]
    again = do("pack", fields_of(opened["body"]), kept=kept)
    assert at_rest(extracted(again, tmp_path / "again")) == [FS[GENTLE], figure]


def test_a_project_is_packed_with_its_files(do, run, write, tmp_path):
    form, kept = listed(do, FIRST, FIRST, {"altro.toml": wedge(23), "terreno.csv": GENTLE})
    packed = write("progetto.zip", downloaded(do("pack", form, FIRST, kept)))
    rows = run("report --format json", packed).json["rows"]
    assert [f"{row['fs_static']:.3f}" for row in rows[::2]] == [FS[GENTLE], FS[GENTLE], FS["weak"]]
    assert do("save", form, FIRST, kept)["download"][0] == "progetto.toml"  # as it was released
    alone = do("pack", form)
    assert (alone["download"][0], b"digests" in downloaded(alone)) == ("progetto.toml", False)
    assert "goes without its files" in alone["text"]
    edited = do("pack", form, FIRST | {"terreno.csv": STEEP}, kept)
    assert at_rest(extracted(edited, tmp_path)) == [FS[GENTLE], FS[GENTLE], FS["weak"]]


def test_a_table_outside_the_folder_is_not_packed(do):
    section = {"pendio.toml": wedge(ground="../terreno.csv")}
    form, kept = listed(do, section | {"terreno.csv": GENTLE}, section | {"terreno.csv": STEEP})
    assert "../terreno.csv lies outside" in do("pack", form, kept=kept)["text"]


def test_records_keep_their_content(do, tmp_path):
    pulses = [{"r.txt": "0\n" + f"{peak}\n" * 50 + "0\n" * 200} for peak in (0.2, 0.3)]
    form, kept = listed(do, *pulses, work="newmark", key="record", kc="0.1", units="g", dt="0.01")
    results = extracted(do("pack", form, pulses[1], kept), tmp_path)
    assert [result.rows[0]["pga"] for result in results] == [0.2, 0.3]


def test_other_content_never_stands_in_for_what_is_gone(do):
    form, _kept = listed(do, FIRST)
    for action in ("answer", "chapter"):
        reply = do(action, form, FIRST | {"terreno.csv": STEEP})
        assert "terreno.csv, as it was when this work was added" in reply["text"]
        assert "download" not in reply
    assert "as it was" not in do("answer", form, {"a": wedge(), "b": GENTLE})["text"]


def test_a_removed_work_takes_its_files_along(do, tmp_path):
    form, kept = listed(do, FIRST, FIRST | {"terreno.csv": STEEP})
    form |= fields_of(do("remove", form, kept=kept, _subject="0")["works"])
    assert at_rest(extracted(do("pack", form, FIRST, kept), tmp_path)) == [FS[STEEP]]


@pytest.mark.parametrize("names", [("a/p.toml", "b/p.toml"), ("a/p.toml", "b/q.toml")])
def test_a_project_with_like_names_in_two_folders_opens_only_as_a_zip(names, do, tmp_path):
    project = project_of(*names, site="profile = 'dati/vs.csv'\n")
    flat = {"x.toml": project, "p.toml": wedge(), "q.toml": wedge(), "terreno.csv": GENTLE}
    assert "have the same name" in do("open", {}, flat)["text"]
    files = dict.fromkeys(names, wedge()) | {"a/terreno.csv": GENTLE, "b/Terreno.csv": STEEP}
    files |= {"x.toml": project, "dati/vs.csv": "thickness,vs\n,900\n"}
    opened = do("open", {}, zipped({f"lavoro/{name}": text for name, text in files.items()}))
    site, *kept = [(*names, base64.b64decode(content)) for *names, content in opened["files"]]
    assert site[:2] == ("profile", "vs.csv")
    reply = do("pack", fields_of(opened["body"]), [site[1:]], [file[2] for file in kept])
    assert at_rest(extracted(reply, tmp_path)) == [FS[GENTLE], FS[STEEP]]


def test_a_work_opened_without_its_file_takes_no_other(do):
    form = fields_of(do("open", {}, {"x.toml": project_of("pendio.toml")})["body"])
    assert "Open the project again" in do("chapter", form, FIRST)["text"]


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"p.zip": b"PK\x03\x04"}, "damaged"),
        (zipped(FIRST), "must hold one project file"),
        (zipped({"a.toml": HEAD, "b.toml": HEAD}), "a.toml, b.toml"),
        (zipped({"a.toml": HEAD, "big": bytes(2000)}), "unpacks to more"),
    ],
)
def test_a_zip_that_is_no_project(files, cause, do, monkeypatch):
    monkeypatch.setattr("geoseis.project.archive.MAX_BYTES", 1000)
    assert cause in do("open", {}, files)["text"]


def test_a_batch_does_not_take_one_profile_for_two(do):
    table = "ag,f0,profile\n0.1,2.5,a/vs.csv\n0.1,2.5,b/vs.csv\n"
    reply = do("batch", {}, {"siti.csv": table, "vs.csv": "thickness,vs\n,900\n"})
    assert ("a/vs.csv and b/vs.csv" in reply["text"], "download" in reply) == (True, False)


def test_two_files_of_one_name_at_a_time_are_refused(do):
    form = SITE | {"work": "section", "section": "pendio.toml"}
    reply = do("answer", form, [*FIRST.items(), ("pendio.toml", wedge(23))])
    assert "two different files" in reply["refusals"]["section"]
    form, kept = listed(do, FIRST)
    form |= {"soil": "", "profile": "terreno.csv"}
    reply = do("chapter", form, {"terreno.csv": "thickness,vs\n,900\n"}, kept)
    assert "terreno.csv is the name of two" in reply["text"]
