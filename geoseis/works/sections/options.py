"""How a section is analysed, for the commands that take one."""

from ...engine import Form, Option
from ...i18n import Message
from ...tabular.values import Choice, Number


def _read(path: str) -> object:
    from .reading.file import read_section

    return read_section(path)


METHODS: dict[str, str | Message] = {
    "spencer": "Spencer",
    "morgenstern-price": "Morgenstern-Price",
    "bishop": "Bishop",
    "janbu": "Janbu",
    "janbu-corrected": Message("Janbu, corrected"),
}
STRENGTHS = {"drained": Message("drained"), "undrained": Message("undrained")}
SEARCHES = {"general": Message("circles, then general surfaces"), "circular": Message("circles")}
SECTION_OPTIONS = {
    "section": Option(Form.FILE, Message("Section"), names=("sezione",), reads=_read),
    "method": Option(
        Choice(tuple(METHODS), {"janbucorretto": "janbu-corrected"}),
        Message("Method"),
        names=("metodo",),
        default="spencer",
        shared=True,
        titles=METHODS,
    ),
    "search": Option(
        Choice(tuple(SEARCHES), {"generale": "general", "circolare": "circular"}),
        Message("Search"),
        Message("Bishop searches circles only."),
        ("ricerca",),
        "general",
        shared=True,
        titles=SEARCHES,
    ),
    "min_depth": Option(
        Number(0, 999, "m"), Message("Least depth of a slide"), names=("profondita minima",)
    ),
    "toe": Option(
        Form.TEXT,
        Message("Toe between [m]"),
        Message("Only slides that come out within these distances, as 20:45."),
        ("piede",),
    ),
    "head": Option(
        Form.TEXT,
        Message("Head between [m]"),
        Message("Only slides that start within these distances, as 60:80."),
        ("testa",),
    ),
}
BACK_ANALYSIS = Option(
    Form.TEXT,
    Message("Back-analysis of layer"),
    Message("Its name or number: gives the strengths at which FS = 1, with no earthquake."),
    ("analisi a ritroso",),
)
