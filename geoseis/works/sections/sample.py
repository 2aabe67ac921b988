"""The commented section that `section --template` writes."""

import textwrap

from ...i18n import _
from ...tabular.meaning import FileNote


def section_text() -> str:
    cover, clay = _("Cover"), _("Stiff clay")
    lines = [
        ("", _("An example: replace every figure. Units are m, kPa, kN/m³ and degrees.")),
        ("", _("Numbers take a decimal point. A line that starts with # is ignored.")),
        ("format_version = 1", ""),
        ("", ""),
        ("", _('Points of distance and elevation, or a table of them: ground = "ground.csv"')),
        ("ground = [[0, 25], [25, 25], [55, 37], [90, 39]]", ""),
        ("base = 12", _("no surface goes below it")),
        ("water = [[0, 23], [25, 23.5], [55, 30], [90, 32]]", _("optional")),
        ("", ""),
        (
            "",
            _(
                "From the top down. Each layer may also have gamma_sat, and ru in place of the "
                "water."
            ),
        ),
        ("[[layers]]", ""),
        (f'name = "{cover}"', ""),
        ("gamma = 19", ""),
        ("phi = 28", ""),
        ("cohesion = 8", ""),
        ("", ""),
        ("[[layers]]", ""),
        (f'name = "{clay}"', ""),
        ("top = [[0, 20], [25, 21], [90, 33]]", _("or depth = 3, below the ground")),
        ("gamma = 20", ""),
        ("su = 110", _("undrained; beside phi and cohesion, both are analysed")),
        ("# su_gradient = 2", _("its growth, in kPa for each metre below the top")),
        ("", ""),
        ("# [[layers]]", _("a lens, a fill or a wall, which replaces what it overlaps")),
        ("# outline = [[30, 24], [45, 26], [50, 30], [38, 27]]", ""),
        ("# gamma = 18", ""),
        ("# phi = 20", ""),
        ("", ""),
        ("[[loads]]", _("optional")),
        ("from = 58", ""),
        ("to = 68", ""),
        ("q = 20", _("or [20, 40], at each end")),
        ('kind = "G1"', _("or G2, or Q with its psi2")),
        ("", ""),
        ("# [crack]", _("a tension crack, and the height of water in it")),
        ("# depth = 2", ""),
        ("# water = 0", ""),
        ("", ""),
        ("# [surface]", _("a known surface, in place of the search")),
        ("# circle = [32, 62, 38]", _("centre and radius; or points = [[x, y], [x, y]]")),
    ]
    texts = (f"{code:<26} # {comment}".lstrip() if comment else code for code, comment in lines)
    return "\n".join(texts) + "\n"


def section_text_from(path: str) -> tuple[str, list[FileNote]]:
    """What a model, a drawing or a table holds. The notes stay in it, as comments."""
    from .reading.content import content_of, file_text

    content, notes = content_of(path)
    text = file_text(content)
    if any(note.code == "soils-missing" for note in notes):
        drained, weight = _("or su, in kPa, for an undrained soil"), _("remove # and fill in")
        blanks = f"# gamma =      # kN/m³; {weight}\n# phi =        # °\n"
        text = text.replace(
            "[[layers]]\n", f"[[layers]]\n{blanks}# cohesion =   # kPa; {drained}\n"
        )
        below = _("This soil lies BELOW the line, down to the next top.")
        text = text.replace("\ntop = ", f"\n# {below}\ntop = ")
    remarks = ("".join(filter(str.isprintable, str(note.text))) for note in notes)
    comments = [f"# {line}\n" for remark in remarks for line in textwrap.wrap(remark, 98)]
    return "".join(comments) + text, notes
