"""The table of a batch: a spreadsheet, or the points of a GIS file."""

from collections.abc import Callable, Mapping
from functools import partial

from ..files import read_bytes
from ..tabular import gis
from ..tabular.cells import MAX_FILE_BYTES
from ..tabular.meaning import Fields, FileNote, Told
from ..tabular.table import Table, parse_table
from . import rerun
from .columns import FIELDS, corner_period_column
from .layers import table_of_layers
from .named_works import read_for_its_works


def read_jobs(path: str, told: Told, defaults: Mapping[str, object]) -> tuple[Table, set[str]]:
    """With the works that it names."""
    content = read_bytes(path, MAX_FILE_BYTES)
    read: Callable[[Fields], Table] = partial(parse_table, content, path, told=told)
    notes: list[FileNote] = []
    if gis.kind_of(content):
        layers, notes = gis.read_points(content, path, told.sheet)
        read = partial(table_of_layers, layers, path, told, defaults)
    table, works = read_for_its_works(read, FIELDS, told, defaults)
    table.notes += notes
    if (corner := corner_period_column(table, "tc")) and not told.meanings:
        table.assign(corner, None)
    if rerun.is_own_output(table):
        rerun.restore_inputs(table)
    return table, works
