import pytest
from marks import marked_long

SPECTRUM = "spectrum --island Elba --soil B --plot"


@pytest.mark.parametrize(
    "settings",
    [
        b"text.usetex: True\nlines.linewidth: 9\nsavefig.bbox: tight\n",
        *marked_long(b"font.size: \xe8\n"),
    ],
)
def test_a_users_matplotlibrc_changes_nothing(process, write, tmp_path, settings):
    process(SPECTRUM, "plain.png")
    write("matplotlibrc", settings)
    done = process(SPECTRUM, "styled.png", env={"MPLBACKEND": "none-such"})
    assert (done.returncode, done.stderr) == (0, b"")
    assert (tmp_path / "styled.png").read_bytes() == (tmp_path / "plain.png").read_bytes()
