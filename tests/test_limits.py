"""Past a limit comes a quick, clear refusal, in little memory."""

import sys

import pytest

HAND = "ag,f0,soil"


def test_a_small_table_needs_little_memory(capped, write):
    assert capped("batch --format csv", write("a.csv", f"{HAND}\n0.1,2.5,A\n")).status == 0


@pytest.mark.parametrize(
    "line", ["a." * 30_000 + "a = 1", f"[{'a.' * 30_000}a]", "life = " + "9" * 5000], ids=range(3)
)
def test_toml_that_would_swamp_the_parser(capped, write, line):
    outcome = capped("report", write("a.toml", f"format_version = 1\n{line}\n"))
    assert (outcome.status, "line 2" in outcome.err) == (2, True)


@pytest.mark.parametrize(
    ("titles", "cells", "cause"),
    [
        pytest.param(
            "".join(f",c{at}" for at in range(16_380)),
            ",x" * 16_380,
            "16384",
            marks=pytest.mark.long,
        ),
        (",memo", "," + "x" * 40_000, "32767"),
    ],
    ids=["columns", "text"],
)
def test_more_than_excel_holds(capped, write, tmp_path, titles, cells, cause):
    outcome = capped("batch -o a.xlsx", write("a.csv", f"{HAND}{titles}\n0.1,2.5,A{cells}\n"))
    assert (outcome.status, cause in outcome.err) == (2, True)
    assert not (tmp_path / "a.xlsx").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="it limits the size of files as POSIX does")
@pytest.mark.parametrize("size", [500, 4000])
def test_a_workbook_that_cannot_be_written(process, tmp_path, size):
    def fill_disk():
        import resource

        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    done = process("slope --island Elba --soil B -o a.xlsx", preexec_fn=fill_disk, python=["-B"])
    assert (done.returncode, b"Traceback" in done.stderr) == (2, False)
    assert b"cannot be written" in done.stderr
    assert list(tmp_path.iterdir()) == []
