"""The differences between printed and recomputed figures, each with its likely cause."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import count
from typing import Any, NamedTuple

from ..batch.columns import table_notes
from ..batch.named_works import read_for_its_works
from ..batch.rerun import keys_of
from ..engine import Note, Row
from ..engine.result import plain_value
from ..engine.site_options import HAZARD_OPTIONS, MAX_AG
from ..errors import InputError, MissingGridError
from ..files import MEGABYTE, read_bytes
from ..i18n import Message
from ..tabular.meaning import Told
from ..tabular.table import parse_table
from ..tabular.text import decode, is_workbook
from ..works.site.base_hazard import HAZARD_KEYS
from ..works.site.placing import TOWN_CENTRE
from .claims import CORNER_KEYS, FIELDS, Claim, claims_from_table
from .geostru import claims_from_report, is_geostru_report
from .recompute import (
    Figures,
    Scenario,
    agrees,
    recompute,
    site_of,
    with_any_soil,
    with_limit_state,
)
from .slips import SLIPS, Slip, in_g

KEYS = ("line", "limit_state", "key", "printed", "computed", "cause", "explanation")
_MAX_BYTES = 20 * MEGABYTE
_FIRST_PASS = 0.25  # of the progress bar; the search for causes takes the rest


class Audit(NamedTuple):
    compared: int
    differences: list[Row]  # with KEYS; a row that could not be recomputed has the cause "error"
    notes: list[Note]
    columns: Sequence[dict[str, str | None]]


class _Checked(NamedTuple):
    claim: Claim
    figures: Figures
    differing: set[str]


def check(
    path: str,
    defaults: Mapping[str, Any],
    told: Told,
    advance: Callable[[float], None] = lambda _share: None,
) -> Audit:
    """`advance` is given the share that is done."""
    claims, notes, columns = _read(path, defaults, told)
    differences: list[Row] = []
    by_site: dict[str, list[_Checked]] = defaultdict(list)
    compared = 0
    for done, claim in enumerate(claims):
        advance(_FIRST_PASS * done / len(claims))
        try:
            checked = _check(claim)
        except MissingGridError:
            raise
        except InputError as error:
            row = {"line": claim.line, "cause": "error", "explanation": error.message}
            differences.append(dict.fromkeys(KEYS) | row)
            continue
        by_site[repr([claim.options.get(key) for key in HAZARD_OPTIONS])].append(checked)
        compared += len(claim.printed.keys() - (() if claim.is_located else HAZARD_KEYS))
    faulty = [site for site in by_site.values() if any(checked.differing for checked in site)]
    ticks = count(1)
    total = len(SLIPS) * sum(map(len, faulty))
    for site in faulty:
        differences += _differences(
            site, lambda: advance(_FIRST_PASS + (1 - _FIRST_PASS) * min(next(ticks) / total, 1))
        )
    if not compared and not differences:
        raise InputError(
            Message(
                "{file} has no figure to check. Add the printed results as columns named by "
                "their keys, such as ss, amax or kh.",
                file=path,
            )
        )
    if any("ag" in claim.printed and not claim.is_located for claim in claims):
        text = Message("Where no site is given, ag, F0 and Tc* are taken as printed.")
        notes.append(Note("hazard-not-checked", text))
    if any("comune" in claim.options for claim in claims):
        notes.append(TOWN_CENTRE)
    return Audit(compared, sorted(differences, key=lambda row: row["line"]), notes, columns)


def _read(
    path: str, defaults: Mapping[str, Any], told: Told
) -> tuple[list[Claim], list[Note], list[dict[str, str | None]]]:
    content = read_bytes(path, _MAX_BYTES)
    is_text = not (is_workbook(content) or told.sheet or told.meanings or told.ignored)
    if is_text and is_geostru_report(text := decode(content, path)):
        return *claims_from_report(text, path, defaults), []
    read = partial(parse_table, content, path, told=told)
    table, _works = read_for_its_works(read, FIELDS, told, defaults)
    return claims_from_table(table, defaults), table_notes(table), table.meanings


def _check(claim: Claim) -> _Checked:
    if claim.error:
        raise InputError(claim.error)
    known = {*keys_of([claim.work]), *CORNER_KEYS}
    for key, printed in claim.printed.items():
        if key not in known and printed.value:
            raise InputError(
                Message(
                    "{key} is not a figure of {work}. Name the work in a column, or as an option.",
                    key=key,
                    work=claim.work,
                )
            )
    claim = with_any_soil(with_limit_state(claim))
    if claim.is_located or claim.witnesses:
        claim = claim._replace(site=site_of(Scenario(claim)))
    if claim.witnesses and claim.site:
        claim.witnesses.hear(claim.site, 1)
    ag = claim.printed.get("ag")
    is_impossible = not claim.is_located and ag is not None and ag.value > MAX_AG
    figures = recompute(Scenario(in_g(claim) if is_impossible else claim))
    return _Checked(claim, figures, _differing(claim, figures))


def _differing(claim: Claim, figures: Figures) -> set[str]:
    return {key for key, printed in claim.printed.items() if not agrees(key, printed, figures)}


def _explained(slip: Slip, checked: _Checked) -> set[str] | None:
    """The differences that a slip removes; None if the row's other figures rule it out."""
    best = None
    with suppress(InputError):  # the slip may lead outside the grid or a table
        for figures in slip.variants(checked.claim, checked.figures):
            left = _differing(checked.claim, figures)
            if left - checked.differing - set(slip.spared):
                continue
            if slip.of_the_site and left & set(HAZARD_KEYS):
                continue
            best = max(best or set(), checked.differing - left, key=len)
    return best


def _differences(site: list[_Checked], tick: Callable[[], None]) -> list[Row]:
    faulty = [checked for checked in site if checked.differing]
    causes: dict[Slip, list[set[str]]] = {}
    for slip in SLIPS:
        explained = []
        for checked in faulty:
            explained.append(_explained(slip, checked))
            tick()
        if slip.of_the_site and any(explained):
            sound = (_explained(slip, checked) for checked in site if not checked.differing)
            if None in explained or None in sound:
                continue
        causes[slip] = [keys or set() for keys in explained]
    rows = []
    for position, (claim, figures, differing) in enumerate(faulty):
        for key in filter(differing.__contains__, claim.printed):
            fitting = [slip for slip, keys in causes.items() if key in keys[position]]
            cause = max(fitting, key=lambda slip: sum(map(len, causes[slip])), default=None)
            rows.append(
                {
                    "line": claim.printed[key].line,
                    "limit_state": claim.options.get("limit_state"),
                    "key": key,
                    "printed": claim.printed[key].value,
                    "computed": plain_value(figures[key].item(0)) if key in figures else None,
                    "cause": cause.code if cause else None,
                    "explanation": cause.explanation if cause else None,
                }
            )
    return rows
