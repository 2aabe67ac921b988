"""A section as it is made on the page."""

from ....engine.editor import Editor
from ....i18n import Message
from .loading import load, summary
from .parts import PARTS, START
from .sketching import sketch
from .wording import place_of, reworded

EDITOR = Editor(
    parts=PARTS,
    start=START,
    name="pendio.toml",
    invitation=Message(
        "Paste the ground from a spreadsheet, or drop here a table, a DXF drawing, an SSAP model "
        "with its files, or a section saved before."
    ),
    button=Message("Compute the factor of safety"),
    sketch=sketch,
    load=load,
    summary=summary,
    reworded=reworded,
    place_of=place_of,
    exports={"dxf": Message("Download the drawing as DXF")},
)
