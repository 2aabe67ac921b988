"""A section for each work: the rule that holds for it, its data, its tables and its notes."""

from ..engine import SITE_OPTIONS, Form, Result
from ..i18n import _
from ..project.file import Work
from ..works import view_of
from ..works.site.prose import own_profile
from ..writing.chapter.data_tables import data_table
from ..writing.chapter.draft import Draft
from ..writing.document import Heading, Table, UserText, verbatim


def name_of(work: Work, result: Result) -> str:
    """To stand within a caption or a sentence."""
    return verbatim(work.name) if work.name else str(result.calculation.title)


def work_section(draft: Draft, work: Work, result: Result, site: Result) -> None:
    view, name = view_of(result), name_of(work, result)
    draft.add(Heading(UserText(work.name) or view.title, 2))
    own_profile(draft, result, site, name)
    rule, data = view.rule(draft), _data(work, result, site)
    if rule or data:
        draft.say(rule, data and _("The data are {where}.", where=draft.in_next_tables(1)))
    draft.add(*data)
    view.describe(draft, name)
    tables = [table.of(name) for table in view.chapter_tables(site)]
    where = draft.in_next_tables(len(tables))
    draft.say(_("The results are {where}.", where=where), view.pointer(draft.next_figure()))
    draft.add(*tables)
    draft.remarks(view.reported_notes())
    view.illustrate(draft, name)


def _data(work: Work, result: Result, site: Result) -> list[Table]:
    """Its options, but for lists of pairs or of files, which its own tables give."""
    options = result.calculation.own_options.items()
    own = [key for key, o in options if not (o.repeatable and o.kind in (Form.PAIR, Form.FILE))]
    changed = work.options.keys() | (set(result.defaults) - site.inputs.keys())
    of_site = (changed & SITE_OPTIONS.keys()) - {"limit_state"}
    return data_table(_("{name}: data", name=name_of(work, result)), result, own, of_site)
