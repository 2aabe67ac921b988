"""The recomputed published cases, for the writers."""

from collections import Counter
from collections.abc import Sequence

from ..engine.chunk import chunk_of
from ..i18n import Message, _
from ..version import __version__
from ..writing.document import Block, Header, Heading, Paragraph, Table, UserText, text_headers
from ..writing.figures import compared_figure
from ..writing.printable import Printable
from .verify import FAILED, NOT_RUN, PASSED, Case

STATUS_WORDS = {
    PASSED: Message("passed"),
    FAILED: Message("FAILED"),
    NOT_RUN: Message("not run"),
}


def case_summary(cases: Sequence[Case]) -> str:
    counts = Counter(case.status for case in cases)
    return _(
        "Cases passed: {passed}; failed: {failed}; not run for want of the national "
        "grid: {not_run}.",
        passed=counts[PASSED],
        failed=counts[FAILED],
        not_run=counts[NOT_RUN],
    )


def printable_cases(cases: Sequence[Case], keys: Sequence[str]) -> Printable:
    def blocks(digits: int | None) -> list[Block]:
        found: list[Block] = [Heading(_("Verification of geoseis {version}", version=__version__))]
        headers = text_headers(_("At"), _("Quantity"))
        headers += [Header(_("Printed")), Header(_("Computed")), Header(_("Tolerance"))]
        headers += text_headers(_("Outcome"))
        for case in cases:
            found.append(Heading(f"{case.id}: {STATUS_WORDS[case.status]}", 2))
            found.append(Paragraph(UserText(case.source)))
            rows = [
                (
                    row["at"],
                    UserText(row["key"]),
                    compared_figure(row["printed"], None, 7),
                    compared_figure(row["computed"], digits, 7),
                    compared_figure(row["tolerance"], None, 2),
                    str(STATUS_WORDS[row["status"]]),
                )
                for row in case.rows
            ]
            found += [] if case.status == NOT_RUN else [Table("", headers, rows)]
        return [*found, Paragraph(case_summary(cases))]

    rows = [row for case in cases for row in case.rows]
    return Printable(keys, lambda: [chunk_of(rows, keys)], blocks, {}, list)
