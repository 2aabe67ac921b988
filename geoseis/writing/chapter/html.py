"""Blocks as one self-contained HTML page that prints on A4."""

import base64
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from jinja2 import Environment, StrictUndefined

from ...i18n import _, current_language
from ..document import Block
from .columns import facts_part, parts_of
from .equations import mathml
from .spacing import bound_runs

_WIDTH = 469.0  # points: A4 within the margins of report.html


def html(blocks: Sequence[Block]) -> bytes:
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["base64"] = lambda content: base64.b64encode(content).decode()
    source = Path(__file__).with_name("report.html").read_text(encoding="utf-8")
    page = environment.from_string(source).render(
        blocks=[(type(block).__name__, block) for block in blocks],
        runs=bound_runs,
        parts_of=partial(parts_of, room=_WIDTH),
        facts_part=partial(facts_part, room=_WIDTH),
        mathml=mathml,
        note_word=_("Note."),
        language=current_language(),
        table_word=_("Table"),
        continued=lambda table: _("{table} (continued)", table=table),
        figure_word=_("Figure"),
    )
    return page.encode()
