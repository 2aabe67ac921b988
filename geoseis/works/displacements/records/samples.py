"""The samples of an accelerogram: where they start, and how they are laid out."""

import re
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from ....errors import InputError, quoted
from ....i18n import Message
from ....ntc.base import Floats

MAX_SAMPLES = 1_000_000
MAX_HEADER_LINES = 200
_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,3})?")
_ROW = re.compile(r'[\s,;"]*[+-]?[.,]?\d(?:[\d\s.,;"+-]|(?<=[\d.])[eEdD](?=[+-]?\d))*')
_PROSE = re.compile(r"[^\W\d]{2}.*(?:[:=]|\W[^\W\d]{2})")
_END = re.compile(r"\s*(?:->|STOP\b|\W*END\b|/&)", re.IGNORECASE)
_ESD_START = re.compile(r"\s*->.*acceleration time hist", re.IGNORECASE)
_FORTRAN = str.maketrans("dD", "ee", '"')
_LEAST_COUNT = 16


class NoSamplesError(InputError):
    """A text of another kind."""


class Body(NamedTuple):
    """The figures in the order written."""

    figures: Floats
    widths: list[int]  # of each row

    @property
    def whole_rows(self) -> Floats:
        """As if each were as wide as the first."""
        width = self.widths[0]
        return self.figures[: len(self.figures) // width * width].reshape(-1, width)

    @property
    def is_timed(self) -> bool:
        """Whether the first of several columns rises, as times do."""
        first = self.whole_rows[:, 0]
        return self.widths[0] > 1 and len(first) > 2 and bool(np.mean(np.diff(first) > 0) > 0.9)


def first_row(lines: list[str]) -> int:
    """A header may hold a row of figures, but more of the header then follows at once."""
    head = lines[:MAX_HEADER_LINES]
    start = next((at + 1 for at, line in enumerate(head) if _ESD_START.match(line)), 0)
    for at in range(start, len(head)):
        after = lines[at + 1 : at + 5]
        if _ROW.fullmatch(head[at]) and not any(
            _PROSE.search(line[:200]) and not _END.match(line) for line in after
        ):
            return at
    raise NoSamplesError(
        Message(
            "No rows of numbers start in its first {limit} lines. Use an accelerogram as text: "
            "ESM, ITACA, PEER, ESD, or plain columns.",
            limit=MAX_HEADER_LINES,
        )
    )


def read_body(lines: list[str], first: int, is_sectioned: bool) -> Body:
    """Numbers in any columns, even where they touch. In ESD's files, velocities come after."""
    rows = list(
        takewhile(lambda line: not _END.match(line), lines[first : first + 2 * MAX_SAMPLES])
    )
    rest = (line for line in lines[first + len(rows) + 1 :] if line.strip())
    if len(rows) > MAX_SAMPLES + 2:
        raise too_many_samples()
    if not is_sectioned and next(rest, None):
        raise _not_numbers(lines, first + len(rows))
    text = "\n".join(rows).translate(_FORTRAN).replace("−", "-")
    # A comma is the decimal mark where something else parts the columns, or where none can.
    is_parted = bool(re.search(r"\d[;\t]+ *[\d+-]" if "." in text else r"[;\t]|\d +[\d+-]", text))
    is_parted |= not re.search(r"\.|,\s*[+-]|,\s", text)
    texts = (text.replace(",", ".") if is_parted else text).replace(",", " ").replace(";", " ")
    found: list[str] = []
    widths = []
    for at, row in enumerate(texts.split("\n"), first):
        if _NUMBER.sub("", row).strip() or re.search(r"\.\d*\.", row):
            raise _not_numbers(lines, at)
        if numbers := _NUMBER.findall(row):
            found += numbers
            widths.append(len(numbers))
        if len(found) > 8 * MAX_SAMPLES:
            raise too_many_samples()
    return _without_card_numbers(Body(np.array(found, dtype=float), widths))


def _without_card_numbers(body: Body) -> Body:
    """SHAKE ends each line with its number. A count of samples may come before the first."""
    ends = np.cumsum(body.widths) - 1
    for skipped in range(3 if len(ends) > 10 else 0):
        numbers = body.figures[ends[skipped:]]
        if body.widths[skipped] > 4 and (numbers == np.arange(1, len(numbers) + 1)).all():
            widths = [width - (at >= skipped) for at, width in enumerate(body.widths)]
            return Body(np.delete(body.figures, ends[skipped:]), widths)
    return body


def too_many_samples() -> InputError:
    return InputError(
        Message("A record has from 2 to {limit} samples. Check the file.", limit=MAX_SAMPLES)
    )


def _not_numbers(lines: list[str], at: int) -> InputError:
    return InputError(
        Message(
            "line {line}, {text}, is not a row of numbers. Mend it; if another record starts "
            "there, give each its own file.",
            line=at + 1,
            text=quoted(lines[at]),
        )
    )


def without_preamble(body: Body) -> tuple[Body, int | None, float | None]:
    """Without a count of samples, and maybe their step, on the first line or two."""
    figures, widths = body
    for rows in (1, 2):
        size = sum(widths[:rows])
        rest = Body(figures[size:], widths[rows:])
        if size > 2 or not rest.widths:
            break
        count, step = max(figures[:size]), min(figures[:size]) if size == 2 else None
        is_count = count >= _LEAST_COUNT and count.is_integer() and (step is None or step > 0)
        if is_count and count in (len(rest.widths), len(rest.figures)):
            return rest, int(count), step and float(step)
    # Even a count that is wrong is no sample, if it towers over them.
    for rows in (1, 2):
        size = sum(widths[:rows])
        count = max(figures[:size])
        others = np.abs(figures[size:][widths[-1] == 2 :: 1 + (widths[-1] == 2)])
        is_whole = size <= 2 and count >= _LEAST_COUNT and count.is_integer()
        if is_whole and others.size and (count > 2 * others.max() or _is_alone(count, others)):
            return Body(figures[size:], widths[rows:]), int(count), None
    return body, None, None


def _is_alone(count: float, others: Floats) -> bool:
    """A whole number, far from the fractions that follow it."""
    start = others[:10]
    return bool(count > 10 * start.max() and (start % 1).any())


def step_of(times: Floats) -> float | None:
    """The step, if the figures rise evenly but for rounding."""
    step = float(times[-1] - times[0]) / max(len(times) - 1, 1)
    is_even = np.abs(times - times[0] - step * np.arange(len(times))).max() <= 0.3 * step
    return step if step > 0 and is_even else None


def runs_along_rows(rows: Floats) -> bool:
    """One motion is smoother from a figure to the next than from a row to the next."""
    along, down = np.diff(rows.ravel()), np.diff(rows, axis=0)
    return bool(len(rows) > 1 and np.mean(along**2) < 0.8 * np.mean(down**2))
