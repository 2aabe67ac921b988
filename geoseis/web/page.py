"""All that the templates show, worked out from one request's fields."""

from contextlib import suppress
from urllib.parse import quote, urlencode

from flask import current_app
from werkzeug.datastructures import MultiDict

from ..engine import SITE_OPTIONS, Form, Note, progress
from ..errors import InputError
from ..hazard.overview import grid_if_any
from ..i18n import _, current_language
from ..project.file import Project
from ..works import CALCULATIONS, SITE, SPECTRUM, calculate, editor_of, view_of
from ..writing.document import Block, Figure, Paragraph
from ..writing.view import View
from . import atlas, chapter, form, tools
from .answer import Answer, answer_to, in_words, place_only
from .chart import Chart, chart_of
from .command_line import command_of
from .editing import NAME, Editing, is_of_rows
from .uploads import Uploads


class Page:
    atlas, form, tools, calculations = atlas, form, tools, CALCULATIONS

    def __init__(self, values: MultiDict[str, str], uploads: Uploads) -> None:
        self.uploads = uploads
        self.fill(values)

    def fill(self, values: MultiDict[str, str]) -> None:
        self.values, self.entry = MultiDict(values), form.Entry(values)
        self._answer: Answer | None = None
        self.is_wanted = "_search" in values  # an edited file is computed only when asked
        editor = editor_of(self.entry.calculation.name)
        # A request may also name a file that comes with it.
        is_uploaded = self.uploads.named and self.entry.calculation.argument in self.entry.texts
        is_edited = editor and (NAME in values or not is_uploaded)
        self.editing = Editing(editor, self.entry, values) if editor and is_edited else None

    @property
    def edited(self) -> list[tuple[str, str]]:
        """An editor's fields, which the page carries while another work is in view."""
        shown = {f"_{key}" for key in self.entry.rows}
        pairs = self.values.items(multi=True)
        return [(k, v) for k, v in pairs if is_of_rows(k) and k.partition(".")[0] not in shown]

    @property
    def own_keys(self) -> list[str]:
        """Rows come first, since they are what a work is made of."""
        calculation = self.entry.calculation
        keys = [k for k in calculation.own_options if not self.editing or k != calculation.argument]
        return sorted(keys, key=lambda key: key not in self.entry.rows)

    def text(self, name: str) -> str:
        return self.values.get(name, "").strip()

    def in_words(self, message: object) -> str:
        return in_words(message, SITE_OPTIONS | self.entry.calculation.options)

    @property
    def answer(self) -> Answer:
        # No cached_property: in Python 3.11 its one lock makes every request wait for a search.
        if self._answer is None:
            self._answer = (
                self.editing.answer(self.uploads.find, self.is_wanted)
                if self.editing
                else answer_to(self.entry)
            )
        return self._answer

    def postpone_answer(self) -> bool:
        """If it may take long, which only one with files of its own does."""
        own = {} if self.editing else self.entry.calculation.own_options
        if is_slow := any(own[key].kind is Form.FILE for key in own.keys() & self.entry.options):
            self._answer = place_only(self.entry)
        return is_slow

    @property
    def shown(self) -> View:
        assert self.answer.result is not None
        return view_of(self.answer.result)

    @property
    def findings(self) -> list[Block]:
        """What stands beside a verdict is advice, and names fields as a note does."""
        blocks, lead = self.shown.findings(), self.shown.lead
        return [
            Paragraph(self.in_words(block.text))
            if at < lead and isinstance(block, Paragraph)
            else block
            for at, block in enumerate(blocks)
        ]

    @property
    def fails(self) -> bool:
        result = self.shown.result
        return result.calculation.gives_verdict and False in result["meets"]

    @property
    def notes(self) -> list[Note]:
        notes = self.shown.notes
        return list(map(self.editing.reworded, notes)) if self.editing else notes

    @property
    def exported(self) -> str:
        return "data:application/octet-stream," + quote(self.shown.exported())

    def address_in(self, language: str) -> str:
        pairs = {"work": self.entry.calculation.name, **self.entry.options}
        if self.editing:
            del pairs[self.entry.calculation.argument]
        pairs |= {"lang": language} if language != current_app.config["LANGUAGE"] else {}
        return "/?" + urlencode(pairs, doseq=True)

    @property
    def address(self) -> str:
        return self.address_in(current_language())

    @property
    def command(self) -> str:
        return command_of(self.shown.result, self.entry.options)

    @property
    def drawings(self) -> list[Block | Chart]:
        """The calculation's own, or else the site's elastic spectrum."""
        view = self.shown
        if curves := view.chart():
            return [chart_of(curves)]
        if view.calculation.plot and view.calculation is not SITE:  # which has the map
            progress.may_stop()
            with suppress(InputError):  # nothing to draw, as the notes say
                return [Figure(view.picture(), view.title)]
            return []
        site, inputs = self.entry.site, view.result.inputs
        if "ag" in site and "limit_state" in inputs:
            site["limit_state"] = inputs["limit_state"]
        if "ag" in site and "tc" not in site:
            return [Paragraph(_("Give Tc* to see the spectrum."))]
        with suppress(InputError):
            curves = view_of(calculate(SPECTRUM.name, site)).chart()
        return [chart_of(curves)] if curves else []

    @property
    def site(self) -> "atlas.Site | None":
        return atlas.site_of(self.answer.located)

    @property
    def view(self) -> "atlas.View":
        is_new = self.site and not self.text("_view")
        return self.site.view if is_new and self.site else atlas.View.parse(self.text("_view"))

    @property
    def grid_fault(self) -> str:
        try:
            return "" if grid_if_any() else _("The national hazard grid is not installed.")
        except InputError as error:
            return str(error)

    @property
    def project(self) -> Project:
        """With the form's site, as it was typed."""
        site, label = self.entry.site, self.text("_comune")
        texts = {key: self.text(f"_{key}") for key in ("title", "client", "author")}
        site = ({"comune": label} if label else {}) | site
        listed = chapter.started(chapter.from_text(self.text("_project")), site)
        return listed._replace(site=site, **texts)  # type: ignore[arg-type]

    @property
    def listed_at(self) -> int | None:
        """The line of the list that the work in view came from, or went to."""
        with suppress(InputError):
            return chapter.line_of(self.project, self.text("_listed"), self.entry.calculation.name)
        return None

    @property
    def listed_site(self) -> str:
        """A warning, if the work of that line has its own site."""
        at = self.listed_at
        work = None if at is None else chapter.work_at(self.project, at)
        if not work or not (data := chapter.data_of(chapter.own_site(work), work.kind)):
            return ""
        return _(
            "In the chapter this work keeps its own {data}. Here it takes the form's.", data=data
        )

    @property
    def lines(self) -> list[chapter.Line]:
        if not self.text("_project"):
            return []
        try:
            return list(chapter.lines(self.project, self.uploads, has_site=bool(self.entry.site)))
        except InputError as error:
            return [chapter.Line("", "", "", refusal=error)]
