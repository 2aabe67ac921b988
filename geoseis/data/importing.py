"""A user's copy of any data set that can be installed."""

from pathlib import Path

from ..hazard.data_sets import data_set_from, table_in
from ..hazard.kinds import DataSet
from ..tabular.meaning import FileNote, Told
from ..works.walls import curves


def import_data_set(path: Path, told: Told) -> tuple[DataSet, list[FileNote]]:
    table, origin = table_in(path, told, **curves.FIELDS)
    if table.column("curve"):
        return curves.curves_from(table, origin), table.notes
    return data_set_from(table, origin), []
