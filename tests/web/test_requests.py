"""The page's requests, with no browser."""

import html
import io
import mimetypes
import re
import shlex
import signal
import socket
import sys
import tempfile
import tomllib
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from urllib.parse import urlencode, urlsplit
from urllib.request import urlopen

import pytest
from asking import BY_HAND, answer_of, ask, downloaded, fields_of
from marks import marked_long
from serving import served

from geoseis.hazard.data_sets import read_grid
from geoseis.project.archive import opened_project
from geoseis.web import clipboard
from geoseis.web.app import MAX_UPLOAD, create_app
from geoseis.works import CALCULATIONS, editor_of
from geoseis.writing.document import Header, Table

PROFILE = "thickness,vs\n15,300\n,900\n"


@pytest.fixture
def client():
    app = create_app("en")
    app.testing = True
    return app.test_client()


@pytest.fixture
def do(client):
    return partial(ask, client)


def test_an_address_gives_the_result_with_no_script(client):
    page = client.get("/?work=slope&ag=0.141&f0=2.571&soil=C&topo=T2").text
    # 0.24 · (1.7 − 0.6 · 2.571 · 0.141) · 1.2 · 0.141
    assert answer_of(page) == "SLV kh = 0.0602 kv = ±0.0301 amax = 0.251 g"
    assert "geoseis slope --ag 0.141 --f0 2.571 --soil C --topo T2<" in page


@pytest.mark.parametrize(
    "address",
    [
        "work=muro&comune=Barletta&soil=c&limit_state=SLV&limit_state=SLD&restrained=true",
        "work=rilevato&" + urlencode({"coord": "41°19'10.4\"N 16°17'01.5\"E"}) + "&soil=B&life=100",
        "work=tie-beam&ag=0,195&f0=2.483&soil=C&nsd=2000&nsd2=2500",
        "work=thrust&kh=0.1&phi=32&backfill=-5&gamma=19&height=400cm",
        "work=building&island=Elba&soil=B&structure=concrete-frame&storey=3:1200%3B6:900",
        "work=soil&layer=15:300&layer=inf:900",
        "work=newmark&kc=0.1&amax=0.4",
        "work=spectrum&island=Elba&soil=B&q=1.5&limit_state=SLV",
    ],
)
def test_the_command_shown_gives_the_same_figures(address, client, run, sample_grid):
    run("data import", sample_grid)
    page = client.get(f"/?{address}").text
    command = html.unescape(re.search(r'id="command">(?:py -m )?geoseis (.*?)<', page)[1])
    outcome = run(*shlex.split(command), "--format", "markdown")
    shown = re.findall(r'<td class="number">([^<]*)', page)
    printed = iter(cell.strip() for cell in outcome.out.split("|"))
    assert len(shown) > 4
    assert all(figure in printed for figure in shown)


@pytest.mark.parametrize("name", CALCULATIONS)
def test_every_option_has_a_labelled_field(name, client):
    page = client.get(f"/?work={name}").text
    for key, option in CALCULATIONS[name].options.items():
        if editor_of(name) and key == CALCULATIONS[name].argument:
            assert 'id="editor"' in page
            continue
        assert page.count(f'id="field-{key}"') == 1
        assert f'for="field-{key}"' in page or option.kind.name in ("FLAG", "PAIR")


@pytest.mark.parametrize(
    ("change", "field", "cause"),
    [
        ({"ag": "1.41"}, "ag", "0.141"),
        ({"f0": ""}, "f0", "“Spectral amplification, F0” is missing. Give"),
        ({"soil": "S1"}, "soil", "site-response study"),
        ({"beta": "x"}, "beta", '"x"'),
        ({"by": "comune", "comune": "Barleta"}, "comune", "Barletta"),
        ({"by": "coord", "coord": "here"}, "coord", '"here"'),
        ({"by": "coord", "coord": "41.3, 16.2"}, "coord", "national grid"),
        ({"soil": "", "profile": "vs.csv"}, "profile", "not been uploaded"),
        ({"topp": "T4"}, "", "Did you mean topo?"),
        ({"soil": ["A", "B"]}, "soil", "twice"),
        ({"work": "tunnel"}, "", "tunnel"),
    ],
)
def test_a_refusal_stands_at_its_field_and_leaves_no_figure(change, field, cause, do):
    reply = do("answer", BY_HAND | change)
    assert cause in reply["refusals"][field]
    assert answer_of(reply["result"]) is None


def test_pairs_are_rows_of_fields(client, do):
    page = client.get("/?work=soil&layer=5:200;10:nspt=20&layer=inf:900:cu=80:7").text
    cells = re.findall(r'name="_layer\.\w+"[^>]* value="([^"]*)"', page)
    assert cells[:12] == ["5", "200", "", "", "10", "", "20", "", "inf", "900:7", "", "80"]
    rows = {"_layer.thickness": ["10", "", "inf"], "_layer.vs": ["200", "", "400"]}
    reply = do("answer", {"work": "soil"} | rows)
    assert "= 300" in answer_of(reply["result"])  # 30 / (10/200 + 20/400)
    assert reply["address"] == "/?work=soil&layer=10%3A200&layer=inf%3A400"
    for last, spot, cause in (("", "vs#2", "Complete this row"), ("9", "vs#2", "vs 9 is out of")):
        refusals = do("answer", {"work": "soil"} | rows | {"_layer.vs": ["200", "", last]})
        assert refusals["refusals"][f"_layer.{spot}"].startswith(cause)


def test_a_result_with_nothing_to_draw(client, run, made_up_catalogue):
    run("data import", made_up_catalogue)
    assert 'class="plot"' in client.get("/?work=history&comune=Barletta").text
    assert 'id="command"' in client.get("/?work=history&comune=Aosta").text


def test_only_the_place_in_view_is_used(do):
    reply = do("answer", by="hand", comune="Norcia")
    assert reply["address"] == f"/?{urlencode(BY_HAND)}"
    assert do("answer", comune="Norcia")["refusals"]


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.test"},
        {"Host": "localhost.example.test"},
        {"Origin": "http://example.test"},
        {"Origin": "http://localhost:81"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
    ],
)
def test_strangers_are_refused(headers, client):
    assert client.post("/do/answer", headers={"Origin": "http://localhost"}).status_code == 200
    assert client.post("/do/answer", headers=headers).status_code == 403
    assert client.get("/", headers=headers).status_code == (403 if "Host" in headers else 200)


def test_no_request_names_a_file_of_the_machine(client, do, write, run, sample_grid, tmp_path):
    profile, ground = write("vs.csv", PROFILE), write("ground.csv", "x,z\n0,10\n20,10\n30,20\n")
    run("data import", sample_grid)
    site = {"work": "site", "lat": "41.31956", "lon": "16.28376"}
    assert answer_of(do("answer", site, {"vs.csv": PROFILE}, profile="vs.csv")["result"])
    named = [{"profile": str(name)} for name in (profile, "vs.csv", "-")]
    named += [
        {"soil": "C", "grid": str(grid)} for grid in (sample_grid, tmp_path / "data/grid.npz")
    ]
    for options in named:
        assert "not been uploaded" in client.get("/", query_string=site | options).text
    project = f"format_version = 1\n[site]\nag = 0.1\nf0 = 2.5\nprofile = '{profile}'"
    section = f"format_version = 1\nground = '{ground}'\nbase = 0\n[[layers]]\ngamma = 20\nsu = 50"
    for reply in (
        do("open", files={"p.toml": project}),
        do("section", files={"s.toml": section}),
        do("batch", files={"b.csv": f"ag,f0,profile\n0.1,2.5,{profile}\n"}),
        do("check", files={"c.csv": f"ag,f0,profile,amax\n0.1,2.5,{profile},0.1\n"}),
        do("chapter", _template=str(profile)),
        *(do(action, _subject=str(profile)) for action in ("profile", "import", "batch", "open")),
    ):
        assert "not been uploaded" in reply["text"]


def test_uploads_leave_nothing_and_have_a_limit(
    client, do, inputs, sample_grid, tmp_path, monkeypatch
):
    monkeypatch.setenv("GEOSEIS_GRID", str(sample_grid))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    points = {"points.geojson": (inputs / "points.geojson").read_bytes(), "big": bytes(10**6)}
    assert downloaded(do("batch", files=points, _file_soil="C")).startswith(b"PK")
    assert list(tmp_path.iterdir()) == []
    large = {"_uploads": (io.BytesIO(bytes(MAX_UPLOAD + 2 * 10**6)), "large.csv")}
    response = client.post("/do/batch", data=large)
    assert (response.status_code, "50 MB" in response.text) == (413, True)


def test_users_text_stays_text(client, do):
    text = "\"'><i id=own>{{ 7*7 }}"
    replies = [
        client.get("/", query_string={k: text}).text for k in ("comune", "soil", text, "_title")
    ]
    replies += [
        do("add", _name=text)["works"],
        do("batch", files={"a.csv": f"ag,{text[1:]}\n1,2"})["dropped"],
    ]
    for markup in replies:
        assert "<i id" not in markup
        assert "&lt;i id" in markup
    table = Table("", [Header("name", numeric=False), Header("k")], [("=1+1\t<b>", "-0.5")])
    assert clipboard.as_text(table) == "name\tk\n'=1+1 <b>\t-0.5\n"
    assert "<b>" not in clipboard.as_html(table)


def test_dropped_files(do, cases):
    assert answer_of(do("profile", files={"vs.csv": PROFILE})["dropped"]).startswith("Category = E")
    printed = {"c.csv": "work,ag,f0,soil,kh\nwall,0.2,2.5,C,0.1064\nwall,0.2,2.5,C,0.2\n"}
    assert "Differences: 1" in do("check", files=printed)["text"]
    blank = {"s.toml": downloaded(do("blank-section"))}
    assert answer_of(do("section", {}, blank)["dropped"])
    assert downloaded(do("blank-workbook")).startswith(b"PK")
    section = {"s.toml": (cases / "sections/fredlund-krahn-dry.toml").read_bytes()}
    at_rest = do("section", {}, section)
    assert ("no earthquake" in at_rest["text"], "FS = 2.07" in at_rest["text"]) == (True, True)
    assert "kh = 0.0602" in do("section", files=section)["text"]


@pytest.mark.parametrize("name", [*marked_long("barletta.toml"), "by-hand.toml"])
def test_a_project_is_opened_and_saved_whole(name, do, cases, run, write):
    paths = [
        cases / "projects" / name,
        cases / "projects/profile.csv",
        cases / "barletta-nodes.csv",
    ]
    files = {path.name: path.read_bytes() for path in paths}
    fields = fields_of(do("open", files=files)["body"])
    reply = do("pack", fields, files)
    saved = write(reply["download"][0], downloaded(reply))
    before, after = (run("report --format csv", path).out for path in (paths[0], saved))
    assert before == after != ""
    with opened_project(paths[0]) as first, opened_project(saved) as second:
        assert (first.title, first.spectra) == (second.title, second.spectra)
    assert downloaded(do("chapter", fields, files)).startswith(b"PK")


def test_works_are_added_and_removed(do):
    project = ""
    for work in ({"work": "wall", "beta": "0,5"}, {"work": "tie-beam", "nsd": "2000"}, {}):
        project = fields_of(do("add", BY_HAND | work, _project=project)["works"])["_project"]
    project = fields_of(do("remove", _project=project, _subject="2")["works"])["_project"]
    saved = tomllib.loads(downloaded(do("save", _project=project, _title='"A"')).decode())
    assert (saved["title"], saved["site"]["ag"]) == ('"A"', 0.141)
    assert [work["work"] for work in saved["works"]] == ["wall", "tie-beam"]
    assert (saved["works"][0]["beta"], saved["works"][1]["ag"]) == (0.5, 0.141)
    assert "no result yet" in do("add", ag="x")["text"]


def test_with_no_grid_the_page_says_so_and_imports_one(client, do, sample_grid):
    assert "is not installed" in client.get("/").text
    assert client.get("/map.png").data.startswith(b"\x89PNG")
    assert "download failed" in do("download")["text"]
    site = {"work": "site", "comune": "Barletta", "soil": "C"}
    reply = do("import", site, {"grid.csv": sample_grid.read_bytes()})
    assert "is not installed" not in reply["body"]
    assert answer_of(reply["body"])


def test_the_download_button_installs_the_grid(do, sample_grid, monkeypatch):
    monkeypatch.setattr("geoseis.web.actions.download", lambda _name: read_grid(sample_grid))
    assert answer_of(do("download", {"work": "site", "comune": "Barletta", "soil": "C"})["body"])


def test_the_map_names_towns_as_it_zooms_in(client):
    assert "<text" not in client.get("/map?view=nan 0 inf 1").text
    assert ">Perugia<" in client.get("/map?view=3000 3000 4000 3000").text
    assert ">Norcia<" in client.get("/map?view=4876 4434 200 150").text


def test_the_page_names_no_other_host():
    folder = Path(create_app("en").root_path)
    texts = [path.read_text(encoding="utf-8") for path in folder.glob("[st]*/*.*")]
    assert len(texts) > 10
    assert not any("://" in text for text in texts)


def test_types_do_not_depend_on_the_registry(client, do, monkeypatch):
    mimetypes.init()
    for ending in (".js", ".css", ".png", ".html", ".json", ".toml", ".xlsx", ".docx"):
        monkeypatch.setitem(mimetypes.types_map, ending, "text/plain")
    assert mimetypes.guess_type("page.js")[0] == "text/plain"
    usual = {".js": "text/javascript", ".css": "text/css"}
    static = (Path(client.application.root_path) / "static").iterdir()
    types = {f"/static/{path.name}": usual[path.suffix] for path in static}
    types |= {"/": "text/html", "/map.png": "image/png", "/comuni": "application/json"}
    for address, expected in types.items():
        with client.get(address) as response:
            assert (response.status_code, response.mimetype) == (200, expected)
    assert do("blank-section")["download_type"] == "application/toml"
    assert do("blank-workbook")["download_type"].endswith("spreadsheetml.sheet")
    assert do("chapter")["download_type"].endswith("wordprocessingml.document")
    assert client.get("/static/none.js").status_code == 404


def test_only_this_command_imports_the_server(process):
    imported = process("slope --ag 0.1 --f0 2.5 --soil A", python=["-X", "importtime"]).stderr
    assert b"typer" in imported
    assert not re.search(b"flask|waitress", imported)


def test_a_busy_port(refused):
    with socket.create_server(("127.0.0.1", 0)) as holder:
        port = holder.getsockname()[1]
        assert f"Port {port} cannot be used" in refused("web --no-browser --port", port)


def test_languages_do_not_mix_and_ctrl_c_stops_it():
    with served() as (server, address):
        assert urlsplit(address).hostname == "127.0.0.1"

        def page(language):
            with urlopen(f"{address}?{urlencode(BY_HAND)}&lang={language}") as response:
                return response.read().decode()

        alone = [page("en"), page("it")]
        assert ("0.0602" in alone[0], "0,0602" in alone[1]) == (True, True)
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(page, ["en", "it"] * 20)) == alone * 20
        if sys.platform != "win32":
            server.send_signal(signal.SIGINT)
            assert server.wait(20) == 0
            assert "Traceback" not in server.stderr.read()
