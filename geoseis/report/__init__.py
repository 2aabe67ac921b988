"""The seismic chapter of a relazione."""

from pathlib import Path

from ..audit.verify import verify
from ..project.study import Study
from .chapter import chapter


def document(
    study: Study, kind: str, template: Path | None = None, grid: str | None = None
) -> bytes:
    """The chapter as "docx" or "html", in the current language."""
    blocks = chapter(study, verify(grid or study.project.site.get("grid"), for_report=True))
    if kind == "docx":
        from ..writing.chapter.word import word

        return word(blocks, template, study.project.author)
    from ..writing.chapter.html import html

    return html(blocks)
