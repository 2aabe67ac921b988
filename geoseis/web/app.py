"""The routes, and what guards them."""

import base64
from collections.abc import Iterator
from contextlib import contextmanager
from http import HTTPStatus
from typing import Any

from flask import Flask, Response, abort, current_app, render_template, request, send_from_directory
from werkzeug.exceptions import HTTPException

from ..files import MEGABYTE, reading_only
from ..hazard.comuni import names_starting
from ..i18n import LANGUAGES, _, current_language, language
from ..version import __version__
from ..writing.document import runs
from . import actions, atlas, clipboard
from .content_types import content_type
from .page import Page
from .running import AbandonedError, Running
from .uploads import MAX_UPLOAD, Uploads

_MOST_SUGGESTIONS = 15
_LONGEST_FIELD = 10 * MEGABYTE  # a pasted table
_MOST_FIELDS = 50_000  # a profile may have 10,000 rows
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'; "
    "style-src-attr 'unsafe-inline'",  # a copied table has styles for Excel
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def create_app(usual_language: str) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config.update(
        MAX_CONTENT_LENGTH=MAX_UPLOAD + MEGABYTE,
        MAX_FORM_MEMORY_SIZE=_LONGEST_FIELD,
        MAX_FORM_PARTS=_MOST_FIELDS,
        LANGUAGE=usual_language,
        RUNNING=Running(),
    )
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.globals.update(
        _=_,
        runs=runs,
        clipboard=clipboard,
        current_language=current_language,
        base64=_base64,
        kind_of=lambda block: type(block).__name__,
        too_large=_too_large,
        limit=MAX_UPLOAD,
        version=__version__,
    )
    app.before_request(_refuse_strangers)
    app.after_request(_with_headers)
    app.register_error_handler(HTTPException, _in_words)
    app.register_error_handler(AbandonedError, lambda _error: ("", HTTPStatus.NO_CONTENT))
    app.get("/")(_page)
    app.get("/static/<path:filename>")(_static)
    app.post("/do/<name>")(_act)
    app.get("/progress")(_progress)
    app.get("/comuni")(_suggestions)
    app.get("/map")(_map_detail)
    app.get("/map.png")(_map_picture)
    return app


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()


def _too_large() -> str:
    return _(
        "The page takes {limit} MB of files at a time. For more, use the command line.",
        limit=MAX_UPLOAD // MEGABYTE,
    )


def _refuse_strangers() -> None:
    """Another site can make the browser call this port, or point a name of its own at it."""
    port = f":{request.environ['SERVER_PORT']}".removesuffix(":80")
    if request.headers.get("Host") not in (f"127.0.0.1{port}", f"localhost{port}"):
        abort(403)
    own = f"http://{request.headers['Host']}"
    is_own = request.headers.get("Sec-Fetch-Site", "same-origin") == "same-origin"
    if request.method == "POST" and not (is_own and request.headers.get("Origin", own) == own):
        abort(403)


def _with_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response


@contextmanager
def _in_language() -> Iterator[None]:
    code = request.args.get("lang")
    with language(code if code in LANGUAGES else current_app.config["LANGUAGE"]):
        yield


def _in_words(error: HTTPException) -> Response:
    with _in_language():
        texts = {
            403: _("This page answers only itself, at the address that geoseis web printed."),
            413: _too_large(),
            500: _("geoseis failed on this input. Its window says where; please report it."),
        }
    return Response(texts.get(error.code or 0, error.name), error.code, mimetype="text/plain")


def _page() -> str:
    with _in_language(), reading_only({}):
        return render_template("page.html", page=Page(request.args, Uploads()))


def _static(filename: str) -> Response:
    return send_from_directory("static", filename, mimetype=content_type(filename))


def _act(name: str) -> dict[str, Any]:
    """The parts of the page to replace, by id, and any file to save."""
    if name not in actions.ACTIONS:
        abort(404)
    uploads = Uploads(
        [(file.filename or "", file.read()) for file in request.files.getlist("_uploads")],
        [file.read() for file in request.files.getlist("_kept")],
    )
    has_hung_up = request.environ.get("waitress.client_disconnected", lambda: False)
    watching = current_app.config["RUNNING"].watching(request.args.get("job", ""), has_hung_up)
    with _in_language(), reading_only(uploads.find), watching:
        page, action = Page(request.form, uploads), actions.ACTIONS[name]
        outcome = action.outcome(page)
        # The script asks for a slow answer apart, so that the form is drawn at once.
        is_postponed = (
            outcome.is_whole_page and "_postpone" in request.form and page.postpone_answer()
        )
        names = ["body"] if outcome.is_whole_page else list(action.parts)
        if name == "answer" and page.editing and not page.is_wanted:
            names.append("sketch")
        parts = [(part, render_template(f"{part}.html", page=page)) for part in names]
        if place := outcome.place or action.place:
            parts.append((place, render_template("outcome.html", outcome=outcome, page=page)))
        content: dict[str, Any] = {"parts": parts}
        if name == "answer" or outcome.is_whole_page:
            content |= {"refusals": page.answer.refusals, "address": page.address}
            content |= {"remarks": page.editing.remarks} if page.editing else {}
        if is_postponed:
            content["is_postponed"] = True
        if outcome.download:
            content["download"] = [outcome.download[0], _base64(outcome.download[1])]
            content["download_type"] = content_type(outcome.download[0])
        if outcome.files:
            content["files"] = [[*names, _base64(file)] for *names, file in outcome.files]
        return content


def _progress() -> dict[str, float | None]:
    return {"share": current_app.config["RUNNING"].share_of(request.args.get("job", ""))}


def _suggestions() -> list[str]:
    start = request.args.get("start", "").strip()
    return names_starting(start)[:_MOST_SUGGESTIONS] if len(start) > 1 else []


def _map_detail() -> str:
    return render_template("towns.html", view=atlas.View.parse(request.args.get("view")))


def _map_picture() -> Response:
    return Response(atlas.picture(atlas.View.parse(request.args.get("view"))), mimetype="image/png")
