"""The user's language: messages from a gettext catalogue, and numbers as they are read."""

import gettext
import locale
import math
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

LANGUAGES = ("en", "it")
_WINDOWS_ITALIAN = 0x10

_language: ContextVar[str] = ContextVar("language", default="en")
_comma: ContextVar[bool] = ContextVar("decimal_comma", default=False)


@contextmanager
def language(code: str, *, decimal_comma: bool = False) -> Iterator[None]:
    """Within the block, notes and errors read in English ("en") or Italian ("it")."""
    if code not in LANGUAGES:
        raise ValueError(f"{code!r} is not one of {LANGUAGES}")
    language_token = _language.set(code)
    comma_token = _comma.set(decimal_comma or code == "it")
    try:
        yield
    finally:
        _comma.reset(comma_token)
        _language.reset(language_token)


def switch_language(code: str) -> None:
    """For the rest of the enclosing `language` block."""
    _language.set(code)
    _comma.set(code == "it")


def current_language() -> str:
    return _language.get()


def system_language() -> str:
    """Italian if the environment or the system's display language is; otherwise English."""
    for variable in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        if name := os.environ.get(variable):
            return "it" if name.lower().startswith("it") else "en"
    if sys.platform == "win32":
        import ctypes

        primary = ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0x3FF
        return "it" if primary == _WINDOWS_ITALIAN else "en"
    return "it" if (locale.getlocale()[0] or "").lower().startswith("it") else "en"


@cache
def _catalogue(code: str) -> gettext.NullTranslations:
    if code == "en":
        return gettext.NullTranslations()
    return gettext.translation("geoseis", Path(__file__).parent / "locale", [code])


def local_decimals(text: str) -> str:
    """A formula or a number with the current decimal mark."""
    return re.sub(r"(?<=\d)\.(?=\d)", ",", text) if _comma.get() else text


def fixed(value: float, decimals: int) -> str:
    """A number rounded as by hand or in a spreadsheet: a half goes away from zero."""
    if math.isinf(value):
        return "∞"
    scale = 10**decimals
    units = math.floor(round(abs(value) * scale, 7) + 0.5)
    return local_decimals(f"{'-' if value < 0 and units else ''}{units / scale:.{decimals}f}")


def general(value: float, significant: int = 10) -> str:
    """A number with no trailing zeros."""
    if abs(value) >= 10**significant and abs(value) < 1e15:
        return fixed(value, 0)
    return local_decimals(f"{value + 0.0:.{significant}g}")


class Message:
    """A sentence that takes its language when it is read."""

    __slots__ = ("template", "values")

    def __init__(self, template: str, /, **values: object) -> None:
        self.template = template
        self.values = values

    def __str__(self) -> str:
        values = {
            name: general(value) if isinstance(value, float) else value
            for name, value in self.values.items()
        }
        return _catalogue(_language.get()).gettext(self.template).format_map(values)

    def __repr__(self) -> str:
        return repr(str(self))


def _(template: str, /, **values: object) -> str:
    """A sentence in the current language."""
    return str(Message(template, **values))


def translatable(text: str) -> str:
    """Marks a text for the catalogue, where a library needs a plain string."""
    return text


def translated(text: str) -> str:
    return text and _catalogue(_language.get()).gettext(text)


def listed(items: Iterable[object]) -> str:
    return ", ".join(str(item) for item in items)


def joined(sentences: Iterable[Message]) -> Message:
    """Sentences one after the other, which take their language when they are read."""
    parts = {f"part{at}": sentence for at, sentence in enumerate(sentences)}
    return Message(" ".join(f"{{{name}}}" for name in parts), **parts)
