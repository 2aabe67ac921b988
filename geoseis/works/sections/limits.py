"""The stretches of ground to which `--toe` and `--head` limit a search."""

from ...engine import Request
from ...engine.option import flag
from ...errors import InputError, quoted
from ...i18n import Message, joined
from ...mechanics.slope.section import Section
from .reading.line_columns import COORDINATE

ENDS = ("toe", "head")


def limited(section: Section, request: Request) -> Section:
    toe, head = (_stretch(request, key, section) for key in ENDS)
    return section._replace(toe=toe, head=head)


def _stretch(request: Request, key: str, section: Section) -> tuple[float, float] | None:
    if (text := request.optional_text(key)) is None:
        return None
    if len(parts := text.split(":")) != 2:
        raise InputError(
            Message(
                "{option} {text} is not two distances. Give them with a colon between, as 20:45.",
                option=flag(key),
                text=quoted(text),
            )
        )
    start, end = sorted(float(COORDINATE.parse(part, flag(key))[0]) for part in parts)
    low, high = section.ground[[0, -1], 0].tolist()
    if end < low or start > high:
        raise InputError(
            Message(
                "{option} {text} is outside the ground, which is from {low} to {high} m. Give "
                "distances within it.",
                option=flag(key),
                text=text,
                low=low,
                high=high,
            )
        )
    return max(start, low), min(end, high)


def limits_text(section: Section) -> Message:
    parts = [Message("The search was limited: a slide elsewhere may be less safe.")]
    if section.toe:
        start, end = section.toe
        parts.append(
            Message("Surfaces come out between {start} and {end} m.", start=start, end=end)
        )
    if section.head:
        start, end = section.head
        parts.append(Message("Surfaces start between {start} and {end} m.", start=start, end=end))
    return joined(parts)
