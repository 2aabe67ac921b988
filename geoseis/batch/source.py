"""The table of a batch: a spreadsheet, or the points of a GIS file."""

from collections.abc import Mapping

from ..files import read_bytes
from ..tabular import gis
from ..tabular.cells import MAX_FILE_BYTES
from ..tabular.meaning import Told
from ..tabular.table import Table, parse_table
from . import rerun
from .columns import FIELDS, corner_period_column
from .layers import table_of_layers


def read_jobs(path: str, told: Told, defaults: Mapping[str, object]) -> Table:
    content = read_bytes(path, MAX_FILE_BYTES)
    if gis.kind_of(content):
        layers, notes = gis.read_points(content, path, told.sheet)
        table = table_of_layers(layers, path, told, defaults)
        table.notes += notes
    else:
        table = parse_table(content, path, FIELDS, told)
    if (corner := corner_period_column(table, "tc")) and not told.meanings:
        table.assign(corner, None)
    if rerun.is_own_output(table):
        rerun.restore_inputs(table)
    return table
