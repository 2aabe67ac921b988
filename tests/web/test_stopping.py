"""Long calculations tell their progress, and end when nobody waits for them."""

import io
from functools import partial
from http.client import HTTPConnection
from urllib.parse import urlencode, urlsplit
from urllib.request import urlopen

import pytest
from asking import BY_HAND, answer_of, ask
from serving import ENDLESS, served, wait_for
from wedges import TO_SEARCH, TO_SEARCH_IN_A_PROJECT
from werkzeug.datastructures import FileStorage, MultiDict
from werkzeug.test import encode_multipart

from geoseis.web.app import create_app

SECTION = BY_HAND | {"work": "section", "section": "pendio.toml", "_subject": "pendio.toml"}


def form(fields, files):
    parts = [("_uploads", FileStorage(io.BytesIO(c.encode()), name)) for name, c in files.items()]
    boundary, body = encode_multipart(MultiDict([*fields.items(), *parts]))
    return body, {"Content-Type": f"multipart/form-data; boundary={boundary}"}


def test_abandoned_searches_end_and_the_server_answers_meanwhile():
    actions = ["answer", "page", "add", "section", "chapter"] * 2
    with served(ENDLESS) as (server, address):
        connections = [HTTPConnection(urlsplit(address).netloc) for _ in actions]
        for job, (action, connection) in enumerate(zip(actions, connections, strict=True)):
            sent = form(SECTION | {"_project": TO_SEARCH_IN_A_PROJECT}, TO_SEARCH)
            connection.request("POST", f"/do/{action}?job={job}", *sent)
            wait_for(address, job, is_running=True)
        with urlopen(f"{address}?{urlencode(BY_HAND)}", timeout=60) as response:
            assert "0.0602" in answer_of(response.read().decode())
        for job, connection in enumerate(connections):
            wait_for(address, job, is_running=True)
            connection.close()
            wait_for(address, job, is_running=False)
        server.kill()
        assert "Error" not in server.stderr.read()


@pytest.mark.parametrize(
    ("action", "fields", "files"),
    [
        ("batch", {}, {"t.csv": "ag,f0,soil\n" + "0.2,2.5,C\n" * 3000}),
        ("check", {}, {"t.csv": "work,ag,f0,soil,kh\n" + "wall,0.2,2.5,C,0.1064\n" * 50}),
        ("answer", SECTION | {"work": "newmark"}, TO_SEARCH),
    ],
    ids=["batch", "check", "newmark"],
)
def test_it_stops_part_of_the_way(action, fields, files):
    app, seen = create_app("en"), []
    app.testing = True

    def has_hung_up():
        seen.append(app.config["RUNNING"].share_of("j"))
        return bool(seen[-1])

    body, headers = form({"_subject": "t.csv"} | fields, files)
    environ = {"waitress.client_disconnected": has_hung_up}
    client = app.test_client()
    reply = client.post(f"/do/{action}?job=j", data=body, headers=headers, environ_base=environ)
    assert (reply.status_code, 0 < seen[-1] < 0.5) == (204, True)
    assert client.get("/progress?job=j").json == {"share": None}


def test_the_form_and_the_list_wait_for_no_search(monkeypatch):
    monkeypatch.delattr("geoseis.mechanics.slope.analysis.search")
    app = create_app("en")
    app.testing = True
    do = partial(ask, app.test_client(), fields=SECTION, files=TO_SEARCH)
    assert do("page", _postpone="true")["is_postponed"]
    assert "pendio.toml" in do("add", _answered="true")["works"]
    assert "pendio.toml" in do("list", _project=TO_SEARCH_IN_A_PROJECT)["works"]
    assert "0.0602" in answer_of(do("page", fields=BY_HAND, _postpone="true")["body"])
