import csv
import gc
import io
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
from advice import missing_options
from hypothesis import HealthCheck, settings
from made_up_grid import write_grid
from reuse import chapter_drafted_once, reusing

from geoseis.cli.main import main

ROOT = Path(__file__).parent.parent
settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=60,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")


def pytest_configure():
    # The workers, which inherit this, already take a core each.
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(name, "1")


def pytest_collection_finish():
    # As the program does: the libraries live as long as the process.
    gc.freeze()
    gc.set_threshold(200_000)


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def rows(self):
        return list(csv.DictReader(io.StringIO(self.out)))


def split(words):
    """A first text is a command line; what follows is taken as it is."""
    return [*words[0].split(), *map(str, words[1:])]


@pytest.fixture(autouse=True)
def clean_environment(monkeypatch, tmp_path):
    for name in ("GEOSEIS_GRID", "NO_COLOR", "PYTHONIOENCODING"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("GEOSEIS_DATA_DIR", str(tmp_path / "data"))
    # No test may reach the real addresses, even by mistake.
    monkeypatch.setenv("GEOSEIS_MIRROR", "http://127.0.0.1:9")
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("LANGUAGE", "en")
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def run(capsys):
    """Every command that any test runs is also held to advice that it can follow."""

    def call(*words):
        with reusing():
            outcome = Outcome(main(split(words)), *capsys.readouterr())
        assert not missing_options(split(words), outcome.out + outcome.err)
        return outcome

    return call


@pytest.fixture
def shared_chapters(monkeypatch):
    """For tests that write the same project many times, and leave its drafting unpatched."""
    monkeypatch.setattr("geoseis.report.chapter", chapter_drafted_once)


@pytest.fixture
def refused(run):
    """The message of a command that must exit 2 with nothing on standard output."""

    def call(*words):
        outcome = run(*words)
        assert (outcome.status, outcome.out) == (2, "")
        return outcome.err

    return call


@pytest.fixture
def process():
    """The command in a process of its own, for what depends on real streams or imports."""

    def call(*words, python=(), env=None, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
        command = [sys.executable, *python, "-m", "geoseis", *split(words)]
        return subprocess.run(command, env=os.environ | (env or {}), timeout=120, **options)

    return call


@pytest.fixture
def write(tmp_path):
    def call(name, content, encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return call


@pytest.fixture(scope="session")
def cases():
    return ROOT / "cases"


@pytest.fixture(scope="session")
def sample_grid(cases):
    return cases / "barletta-nodes.csv"


@pytest.fixture(scope="session")
def made_up_grid(tmp_path_factory):
    return write_grid(tmp_path_factory.mktemp("grid") / "made-up.csv")


@pytest.fixture(scope="session")
def public_data():
    folder = os.environ.get("GEOSEIS_TEST_DATA")
    if not folder:
        pytest.skip("GEOSEIS_TEST_DATA does not name a folder with the public data sets")
    return Path(folder)


@pytest.fixture(scope="session")
def national_grid(public_data):
    return public_data / "spettri2008.csv"


@pytest.fixture(scope="session")
def inputs():
    """Small files in the forms that users and their programs write."""
    return ROOT / "tests" / "inputs"


@pytest.fixture
def capped(process):
    """A process that may not grow much past its libraries, where the system can say so."""

    def cap():
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (350_000_000,) * 2)

    def call(*words):
        limit = cap if sys.platform == "linux" else None
        done = process(*words, preexec_fn=limit, env={"OPENBLAS_NUM_THREADS": "1"})
        return Outcome(done.returncode, done.stdout.decode(), done.stderr.decode())

    return call


@pytest.fixture
def made_up_catalogue(write):
    return write(
        "catalogue.csv",
        "Year,Mo,Da,Ho,EpicentralArea,LatDef,LonDef,IoDef,MwDef,EqID\n"
        "1700,3,20,24,Piana,41.2,16.2,,6.3,17000320_2400_000\n"
        "1400,,,,Costa,41.4,16.1,7-8,5.5,14000000_0000_000\n"
        "1500,5,,,Ignota,,,,,15000500_0000_000\n"
        "1600,5,1,,Collina,41.3,16.2,6,,16000501_0000_000\n"
        "1800,1,2,,Debole,41.3,16.4,5,4.2,18000102_0000_000\n"
        "1900,1,2,,Lontana,40.5,15.5,10,6.9,19000102_0000_000\n",
    )
