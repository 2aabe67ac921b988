"""Sections whose factor of safety is known in closed form.

A wedge of clay slides on the plane from (10, 0) to (30, 10). At rest FS = su·L / (γ·A·sin α), which
with L / sin α = 50 m and γ = 20 kN/m³ is 2.5·su / A.
"""

import docx

GENTLE, STEEP = (f"distance,elevation\n0,0\n10,0\n{crest},10\n40,10\n" for crest in (20, 15))
FS = {GENTLE: "1.950", STEEP: "1.300", "weak": "1.150"}  # A = 50 and 75 m²; su = 39, 39 and 23 kPa


def wedge(su=39, ground="terreno.csv"):
    return (
        f"format_version = 1\nground = '{ground}'\nbase = -5\n[[layers]]\ngamma = 20\nsu = {su}\n"
        "[surface]\npoints = [[10, 0], [30, 10]]\n"
    )


TO_SEARCH = {"pendio.toml": wedge().partition("[surface]")[0], "terreno.csv": GENTLE}
TO_SEARCH_IN_A_PROJECT = (
    "format_version = 1\n[site]\nag = 0.2\nf0 = 2.5\nsoil = 'C'\n"
    "[[works]]\nwork = 'section'\nsection = 'pendio.toml'\n"
)


def figures_in(chapter):
    """Which of those its tables hold, in their order."""
    tables = docx.Document(chapter).tables
    cells = (cell.text for table in tables for row in table.rows for cell in row.cells)
    return list(dict.fromkeys(text for text in cells if text in FS.values()))
