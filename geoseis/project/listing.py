"""A project's summary, for the writers."""

from typing import Any

from ..engine import ACTION_KEYS, SITE_OPTIONS, Note
from ..engine.chunk import chunk_of
from ..errors import placed
from ..works import view_of
from ..works.site.tables import action_tables, location_facts
from ..writing.document import Block, Facts, Heading, UserText
from ..writing.figures import input_facts, note_blocks
from ..writing.printable import Printable
from .file import Work
from .study import Study


def printable_study(study: Study) -> Printable:
    """The works' rows, or the site's if there are no works."""
    results = study.works or [(Work("", "site", {}), study.site)]
    rows = [
        {"name": work.name, "work": work.kind, **row}
        for work, result in results
        for row in result.rows
    ]
    keys = list(
        dict.fromkeys(["name", "work", *ACTION_KEYS, *(key for row in rows for key in row)])
    )

    def notes() -> list[Note]:
        named = [
            note._replace(text=placed(work.name or work.kind, note.statement), scope=())
            for work, result in study.works
            for note in result.notes
            if note.message not in [other.message for other in study.site.notes]
        ]
        return [*study.site.notes, *named]

    def blocks(digits: int | None) -> list[Block]:
        site = study.site
        found: list[Block] = [
            Heading(UserText(study.project.title or study.project.path.name)),
            Facts(input_facts(site.inputs, site.defaults, SITE_OPTIONS) + location_facts(site)),
            *action_tables(site.rows, digits),
        ]
        for work, result in study.works:
            found.append(
                Heading(UserText(f"{work.name} – {result.calculation.title}".lstrip(" –")), 2)
            )
            has_own_site = bool(work.options.keys() - set(result.calculation.own_options))
            found += view_of(result, digits).blocks(with_action=has_own_site)
        return found + note_blocks(notes())

    def extras() -> dict[str, Any]:
        return {
            "title": study.project.title,
            "grid": study.site.details.get("grid"),
            "site": study.site.to_dict(),
            "spectra": [result.to_dict() for result in study.spectra],
            "works": [{"name": work.name, **result.to_dict()} for work, result in study.works],
            "history": [result.to_dict() for result in study.histories],
        }

    return Printable(
        keys,
        lambda: [chunk_of(rows, keys)],
        blocks,
        study.site.inputs,
        notes,
        extras,
        {
            key: quantity
            for _work, result in results
            for key, quantity in result.calculation.quantities.items()
            if key in result.keys
        },
        defaults=study.site.defaults,
        options=SITE_OPTIONS,
    )
