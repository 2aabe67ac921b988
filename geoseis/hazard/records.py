"""Accelerograms: ITACA and ESM, the older ITACA, PEER's AT2, and plain columns."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..errors import InputError, located, quoted
from ..files import MEGABYTE, read_bytes
from ..i18n import Message
from ..ntc.base import GRAVITY, Floats
from ..tabular.text import decode

UNITS = {"g": 1.0, "m/s2": 1 / GRAVITY, "cm/s2": 0.01 / GRAVITY}
MAX_SAMPLES, MAX_PEAK = 1_000_000, 5.0  # g
_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,3})?")
_VERTICAL = re.compile(r"(?:^|[\s,_-])(?:UP|DWN|DOWN|UD|V|Z|VER\w*|[A-Z]{2}Z)$", re.IGNORECASE)
_NOT_A_HISTORY = re.compile(
    r"spe[ct]tr|veloc|displac|spostam|period|\bPSA\b|frequenc", re.IGNORECASE
)
_UNIT = re.compile(r"(?<![a-z])(?:(cm|m)/s(?:ec)?(?:\^?2|²|/s(?:ec)?)|(gal)\b|g\b)", re.IGNORECASE)


class Record(NamedTuple):
    name: str
    step: float  # s
    acceleration: Floats  # g


class _Content(NamedTuple):
    samples: Floats
    step: float | None
    unit: str | None


def read_record(path: str, unit: str | None, step: float | None) -> Record:
    """`unit` and `step` are for a file that lacks them, and must agree with one that has them."""
    lines = decode(read_bytes(path, 50 * MEGABYTE), path).strip("\n\x1a").split("\n")
    with located(path):
        header = {
            key.strip().upper(): value.strip()
            for key, _colon, value in (line.partition(":") for line in lines[:120])
        }
        if "SAMPLING_INTERVAL_S" in header or "NDATA" in header:
            content = _esm(lines, header)
        elif "TIME INCREMENT (S)" in header:
            content = _older_itaca(lines, header)
        elif len(lines) > 3 and "NPTS" in lines[3].upper():
            content = _peer(lines)
        else:
            content = _columns(lines)
        return Record(Path(path).name, *_settled(content, unit, step))


def _settled(content: _Content, unit: str | None, step: float | None) -> tuple[float, Floats]:
    if (unit := unit or content.unit) is None:
        raise InputError(
            Message("The unit of the accelerations is not stated. Give --units g, m/s2 or cm/s2.")
        )
    if (step := step or content.step) is None:
        raise InputError(Message("There are no times. Give the step between samples as --dt."))
    if unit != (content.unit or unit) or abs(step / (content.step or step) - 1) > 1e-3:
        raise InputError(
            Message(
                "The file states {unit} and a step of {step} s, which --units or --dt "
                "contradicts. Leave it out.",
                unit=content.unit or "–",
                step=content.step or "–",
            )
        )
    acceleration = content.samples * UNITS[unit]
    if not 2 <= len(acceleration) <= MAX_SAMPLES or not 1e-5 <= step <= 10:
        raise InputError(
            Message(
                "A record has from 2 to {limit} samples, at a step above 0. Check the file.",
                limit=MAX_SAMPLES,
            )
        )
    if not 0 < (peak := float(np.abs(acceleration).max())) <= MAX_PEAK:
        raise InputError(
            Message(
                "Its peak would be {peak} g, which is no earthquake's. Check the unit.",
                peak=round(peak, 3),
            )
        )
    return step, acceleration


def _unit_in(text: str) -> str | None:
    found = _UNIT.search(text)
    return found and ("cm/s2" if found[2] else f"{found[1].lower()}/s2" if found[1] else "g")


def _refuse_other(kind: str, component: str) -> None:
    if _NOT_A_HISTORY.search(kind):
        raise InputError(
            Message(
                "This is {text}, not acceleration against time. Use the accelerogram.",
                text=quoted(kind.strip()),
            )
        )
    if _VERTICAL.search(component.strip()):
        raise InputError(
            Message(
                "{text} is a vertical component. Use a horizontal one.",
                text=quoted(component.strip()),
            )
        )


def _samples(lines: list[str], first: int) -> Floats:
    """Numbers in any columns, even where they touch."""
    for number, line in enumerate(lines[first : first + MAX_SAMPLES + 1], first + 1):
        if _NUMBER.sub("", line).strip():
            raise InputError(
                Message(
                    "line {line}, {text}, is not a row of numbers. Mend or remove it.",
                    line=number,
                    text=quoted(line),
                )
            )
    return np.array(_NUMBER.findall("\n".join(lines[first : first + MAX_SAMPLES + 1])), dtype=float)


def _counted(samples: Floats, count: str | None, step: str | None, unit: str | None) -> _Content:
    if not (count and count.isdecimal() and step and _NUMBER.fullmatch(step) and float(step) > 0):
        raise InputError(
            Message("The header lacks the number of samples or their step. Use an unedited copy.")
        )
    if str(len(samples)) != count.lstrip("0"):
        raise InputError(
            Message(
                "The header announces {count} samples, but there are {found}: the file is cut "
                "short or edited. Fetch it again.",
                count=count[:12],
                found=len(samples),
            )
        )
    return _Content(samples, float(step), unit)


def _esm(lines: list[str], header: dict[str, str]) -> _Content:
    _refuse_other(header.get("DATA_TYPE", ""), header.get("STREAM", ""))
    first = 1 + max(at for at, line in enumerate(lines[:120]) if ":" in line)
    if (unit := _unit_in(stated := header.get("UNITS", ""))) is None and stated:
        raise InputError(
            Message(
                "This is {text}, not acceleration against time. Use the accelerogram.",
                text=quoted(stated),
            )
        )
    return _counted(
        _samples(lines, first), header.get("NDATA"), header.get("SAMPLING_INTERVAL_S"), unit
    )


def _older_itaca(lines: list[str], header: dict[str, str]) -> _Content:
    kind = "".join(lines[9:10])
    _refuse_other(kind, header.get("ORIENTATION", ""))
    return _counted(
        _samples(lines, 10),
        header.get("NUMBER OF DATA"),
        header["TIME INCREMENT (S)"],
        _unit_in(kind),
    )


def _peer(lines: list[str]) -> _Content:
    _refuse_other(lines[2], lines[1].split("(")[0])
    count, step, *_rest = (*_NUMBER.findall(lines[3]), None, None)
    return _counted(_samples(lines, 4), count, step, _unit_in(lines[2]))


def _columns(lines: list[str]) -> _Content:
    first = next(
        (at for at, line in enumerate(lines) if re.fullmatch(r"[\d\s.,;eE+\"-]*\d[\s,;\"]*", line)),
        0,
    )
    title = lines[first - 1] if first else ""
    _refuse_other(title, "")
    body = "\n".join(lines[first:]).replace('"', "")
    # With no point anywhere, a comma is the decimal mark, unless it alone parts two columns.
    if "." not in body and (
        re.search(r"[;\t]|\d +[\d+-]", body) or not re.search(r",\s*[+-]|,\s", body)
    ):
        body = body.replace(",", ".")
    rows = [*[""] * first, *re.sub(r"[,;]", " ", body).split("\n")]
    samples, widths = _samples(rows, first), {len(row.split()) for row in rows} - {0}
    if widths not in ({1}, {2}) or len(samples) % max(widths):
        raise InputError(
            Message(
                "A plain record has one column, or time and acceleration, in every row. Check the "
                "file."
            )
        )
    if widths == {1}:
        return _Content(samples, None, _unit_in(title))
    times, values = samples.reshape(-1, 2).T
    step = float(times[-1] - times[0]) / max(len(times) - 1, 1)
    if step <= 0 or np.abs(times - times[0] - step * np.arange(len(times))).max() > 0.3 * step:
        raise InputError(
            Message(
                "The times are not evenly spaced: this may be a spectrum, or rows are missing. "
                "Use an accelerogram."
            )
        )
    return _Content(values, step, _unit_in(title))
