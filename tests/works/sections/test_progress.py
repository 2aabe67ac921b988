"""What a long calculation tells of its course, and how it is stopped."""

import pytest
from sections import PLAIN, saved

import geoseis
from geoseis.engine.progress import reporting_to
from geoseis.project.file import read_project
from geoseis.project.study import study


class StoppedError(Exception):
    pass


def test_a_listener_stops_a_search_within_its_first_case():
    shares = []

    def listen(share):
        shares.append(share)
        if len(shares) == 5:
            raise StoppedError

    with reporting_to(listen), pytest.raises(StoppedError):
        geoseis.section(saved(PLAIN), kh=0.1)
    assert (len(shares), shares[-1] < 0.02) == (5, True)


def test_the_searches_of_a_project_share_one_bar(write):
    work = f"[[works]]\nwork = 'section'\nsection = '{saved(PLAIN)}'\nmethod = 'bishop'\n"
    site = "format_version = 1\n[site]\nag = 0.1\nf0 = 2.5\nsoil = 'A'\n"
    project = write("p.toml", site + work + "[[works]]\nwork = 'wall'\n" + work)
    shares = []
    with reporting_to(shares.append):
        study(read_project(project))
    assert shares == sorted(shares)
    assert (shares[len(shares) // 2 - 1], shares[-1]) == (0.5, 1)
