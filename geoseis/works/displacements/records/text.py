"""The records of one text: its header, its columns and its figures must agree."""

import re
from typing import NamedTuple

import numpy as np

from ....errors import InputError, placed
from ....i18n import Message, listed
from ....ntc.base import Floats
from ....tabular.meaning import FileNote
from ....tabular.table import converted
from ....tabular.units import unit_named
from .columns import Layout, Motion, layout_of, side_by_side, titles_in
from .header import Header, OtherMotionError, not_acceleration, read_header, vertical
from .samples import (
    MAX_SAMPLES,
    Body,
    first_row,
    read_body,
    runs_along_rows,
    step_of,
    too_many_samples,
    without_preamble,
)

STEPS = (1e-5, 0.1)  # s
_VERTICAL_NAME = re.compile(
    r"(?:^|[-_. ])(?:UP|DWN|UD|[BEHS][GHLN]Z|(?i:vert|vertical[ei]?))(?=[-_. ]|$)"
    r"|[-_. ][Zz]\.\w+$|^\d{6}za(?![a-z])"
)
_OTHER_NAME = re.compile(
    r"\.(?:[VD]T2|VEL|DIS|SA|SD|PSV)(?:\.|$)|(?:vel|disp|strain|stress)Ts", re.I
)


class Recording(NamedTuple):
    """A record as its file has it."""

    name: str
    samples: Floats
    step: float | None
    units: list[str]  # more than one if the file contradicts itself
    says_horizontal: bool
    is_unprocessed: bool


def from_text(text: str, name: str, notes: list[FileNote]) -> list[Recording]:
    lines = text.rstrip("\n\x1a").split("\n")
    found: list[Recording] = []
    others: list[OtherMotionError] = []
    for table in side_by_side(lines, first_row(lines)):
        try:
            found += _from_lines(table.rstrip("\n").split("\n"), name, notes, is_titled=True)
        except OtherMotionError as error:
            others.append(error)
    if others and not found:
        raise others[0]
    if others:
        text_of_note = Message(
            "{file}: tables that are not horizontal accelerations are left out: {count}.",
            file=name,
            count=len(others),
        )
        notes.append(FileNote("records-left-out", text_of_note))
    names = [recording.name for recording in found]
    return [
        recording._replace(name=f"{recording.name} {at}")
        if names.count(recording.name) > 1
        else recording
        for at, recording in enumerate(found, 1)
    ] or _from_lines(lines, name, notes)


def _from_lines(
    lines: list[str], name: str, notes: list[FileNote], is_titled: bool = False
) -> list[Recording]:
    """A record that `is_titled` takes its column's title, even if it is the only one."""
    first = first_row(lines)
    above = [line for line in lines[:first] if line.strip(' \t,;"-=#*')]
    body = read_body(lines, first, is_sectioned=bool(above) and "->" in above[-1])
    body, count, step = without_preamble(body)
    titles, above = _titles(above, body)
    header = read_header(above)
    layout = titles and layout_of(titles, header.says_acceleration, body.is_timed)
    if titles and not layout:
        header = read_header([*above, " ".join(titles)])
    header = header._replace(length=header.length or count, step=header.step or step)
    times, motions = _by_titles(body, layout) if layout else _by_figures(body, header)
    if layout:
        notes += left_out_note(name, layout.left_out)
        if layout.times and layout.times[0].scale != 1:
            note = converted(layout.times[0], "s")
            notes.append(note._replace(text=placed(name, note.text)))
    step = _step(times, header.step)
    recordings = []
    for motion, samples in motions:
        says_horizontal = header.says_horizontal or motion.says_horizontal
        check_name(
            name, says_horizontal, header.says_acceleration or bool(header.units or motion.unit)
        )
        _check_samples(samples, header.length)
        recordings.append(
            Recording(
                f"{name} ({motion.title})" if is_titled or motions[1:] else name,
                samples,
                step,
                list(dict.fromkeys([*header.units, *filter(None, [motion.unit])])),
                says_horizontal,
                header.is_unprocessed,
            )
        )
    return recordings


def _titles(above: list[str], body: Body) -> tuple[list[str] | None, list[str]]:
    """The columns' titles, with the units of a row below them, and the lines that are left."""
    width = body.widths[0]
    may_be_words = width == 1 or not runs_along_rows(body.whole_rows)
    upper, last = (titles_in(line, width, may_be_words) for line in ["", "", *above][-2:])
    if upper and last and all(unit_named(text.strip("()[]")) for text in last):
        return [f"{a} [{b.strip('()[]')}]" for a, b in zip(upper, last, strict=True)], above[:-2]
    return last, above[:-1] if last else above


Motions = list[tuple[Motion, Floats]]
_UNTITLED = Motion(0, "", None, False)


def _table(body: Body) -> Floats:
    if len(set(body.widths)) > 1:
        raise InputError(
            Message(
                "Its rows do not all hold the same number of values. Fill the gaps, or give each "
                "record its own file."
            )
        )
    return body.figures.reshape(-1, body.widths[0])


def _by_titles(body: Body, layout: Layout) -> tuple[Floats | None, Motions]:
    table = _table(body)
    if not layout.motions:
        raise not_acceleration(listed(time.title for time in layout.times))
    times = [table[:, time.position] * time.scale for time in layout.times]
    if not all(np.allclose(times[0], other) for other in times):
        raise InputError(
            Message("It has several columns of times, which differ. Give each record its own file.")
        )
    return next(iter(times), None), [(m, table[:, m.position]) for m in layout.motions]


def _by_figures(body: Body, header: Header) -> tuple[Floats | None, Motions]:
    """One motion, written down one column or along the rows, with its times or without."""
    figures, (width, *widths) = body
    is_wrapped = set(widths[:-1]) <= {width} and max(body.widths) == width
    rows = body.whole_rows
    if width % 2 == 0 and len(figures) % 2 == 0 and is_wrapped and step_of(figures[::2]):
        return figures[::2], [(_UNTITLED, figures[1::2])]
    if not is_wrapped or (body.is_timed and width == 2):
        return _table(body)[:, 0], [(_UNTITLED, figures[1::2])]
    is_counted = header.length is not None and header.length != len(rows)
    if width > 1 and (body.is_timed or not (is_counted or runs_along_rows(rows))):
        raise InputError(
            Message(
                "It has {count} columns, and no header says which is the acceleration. Add one, "
                "as: Time (s); Acc NS (g); Acc EW (g); Acc UP (g).",
                count=width,
            )
        )
    return None, [(_UNTITLED, figures)]


def _step(times: Floats | None, stated: float | None) -> float | None:
    if times is None:
        return stated
    if (step := step_of(times)) is None:
        raise InputError(
            Message(
                "The times are not evenly spaced: this may be a spectrum, or rows are missing. "
                "Use an accelerogram."
            )
        )
    if step == 1 and times[0] in (0, 1):
        return stated  # the samples are only numbered
    if stated and not np.isclose(step, [stated, 1000 * stated], rtol=0.01).any():  # s, or ms
        raise InputError(
            Message(
                "The header states a step of {stated} s, but the times have {step}. Mend one.",
                stated=stated,
                step=step,
            )
        )
    check_step(stated or step)
    return stated or float(f"{step:.10g}")


def check_name(name: str, says_horizontal: bool, says_acceleration: bool) -> None:
    """Where the header is silent, the file's name may not be."""
    if not says_acceleration and _OTHER_NAME.search(name):
        raise not_acceleration(name)
    if not says_horizontal and _VERTICAL_NAME.search(name):
        raise vertical(name)


def _check_samples(samples: Floats, count: int | None) -> None:
    if not 2 <= len(samples) <= MAX_SAMPLES:
        raise too_many_samples()
    if count is not None and count != len(samples):
        raise InputError(
            Message(
                "The header announces {count} samples, but there are {found}: the file is cut "
                "short or edited. Fetch it again.",
                count=count,
                found=len(samples),
            )
        )
    if len(samples) > 2 and samples[1:].min() > 0 and np.ptp(samples[1:]) > 0:
        raise OtherMotionError(
            Message(
                "Its values are all above 0: this may be a spectrum, or a record with an offset. "
                "Use a corrected accelerogram."
            )
        )


def check_step(step: float) -> None:
    if not STEPS[0] <= step <= STEPS[1] * 1.001:
        raise InputError(
            Message(
                "A step of {step} s is no accelerogram's, which is at most {limit} s. Give it in "
                "seconds, or state its unit in the header, as Time (ms).",
                step=step,
                limit=STEPS[1],
            )
        )


def some_of(names: list[str]) -> str:
    return listed([*names[:12], *["…"] * (len(names) > 12)])


def left_out_note(name: str, names: list[str]) -> list[FileNote]:
    text = Message(
        "{file}: only processed horizontal accelerations are used. Left out: {names}.",
        file=name,
        names=some_of(names),
    )
    return [FileNote("records-left-out", text)] if names else []
