"""The data installed in the user's folder. Every format version stays readable for good."""

import json
import os
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from ..errors import InputError, MissingGridError, refusing
from ..files import mark_as_input, reading_only, reads_uploads, written_whole
from ..i18n import Message
from .grid import Grid, Origin
from .kinds import Catalogue, Curves, DataSet, Felt, Zones

FORMAT_VERSION = 1
GRID_FILE = "grid.npz"


# All but the grid are stored as NAME.json, with their content under that name.
KINDS: dict[str, type[DataSet]] = {
    "grid": Grid,
    "zones": Zones,
    "curves": Curves,
    "catalogue": Catalogue,
    "felt": Felt,
}
_DAMAGE = (OSError, ValueError, KeyError, TypeError)
_Listed = TypeVar("_Listed", Zones, Curves, Catalogue, Felt)


def name_of(kind: type[DataSet]) -> str:
    return next(name for name in KINDS if KINDS[name] is kind)


def _path_of(name: str) -> Path:
    return data_folder() / (GRID_FILE if name == "grid" else f"{name}.json")


def data_folder() -> Path:
    if folder := os.environ.get("GEOSEIS_DATA_DIR"):
        return Path(folder)
    from platformdirs import user_data_path

    return user_data_path("geoseis", appauthor=False)


def install(data: DataSet) -> None:
    """Store a validated data set. The old one stays until the new one is whole."""
    folder = data_folder()
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            Message(
                "The data folder {folder} cannot be made ({cause}). Set GEOSEIS_DATA_DIR to a "
                "folder that you can write to.",
                folder=folder,
                cause=error.strerror,
            )
        ) from None
    header = {"format_version": FORMAT_VERSION, "origin": data.origin._asdict()}
    if not isinstance(data, Grid):
        name = name_of(type(data))
        with written_whole(_path_of(name)) as stream:
            stream.write(json.dumps(header | {name: data[0]}).encode())
        return
    with written_whole(folder / GRID_FILE) as stream:
        text = np.array(json.dumps(header | {"fingerprint": data.fingerprint}))
        np.savez(stream, header=text, ids=data.ids, lat=data.lat, lon=data.lon, values=data.values)


def remove(name: str) -> bool:
    """Whether there was such a data set to take out."""
    path = _path_of(name)
    was_there = path.exists()
    path.unlink(missing_ok=True)
    return was_there


def grid_path(given: str | None = None) -> Path:
    """The file of the grid in use: the one given, else GEOSEIS_GRID, else the installed one."""
    chosen = given or os.environ.get("GEOSEIS_GRID")
    return Path(chosen) if chosen else data_folder() / GRID_FILE


def load_grid(given: str | None = None) -> Grid:
    path = grid_path(given)
    if given and reads_uploads():
        from .data_sets import read_grid

        return read_grid(path)
    if not (given or os.environ.get("GEOSEIS_GRID") or path.exists()):
        raise MissingGridError(
            Message(
                "This site needs the national hazard grid, which is not installed. Run "
                '"geoseis data download", or "geoseis data import FILE" with a copy that you '
                "have. Without it, give --ag and --f0."
            )
        )
    mark_as_input(path)
    with reading_only(None):
        return _read_grid(path, _stamp(path))


def installed_by_name(name: str) -> DataSet | None:
    path = _path_of(name)
    if not path.exists():
        return None
    mark_as_input(path)
    return (
        _read_grid(path, _stamp(path)) if name == "grid" else _read_listed(name, path, _stamp(path))
    )


def installed(kind: type[_Listed]) -> _Listed | None:
    data = installed_by_name(name_of(kind))
    return data if isinstance(data, kind) else None


@lru_cache(maxsize=8)
def _read_listed(name: str, path: Path, _stamp: tuple[int, ...]) -> DataSet:
    kind: Any = KINDS[name]
    with refusing(_DAMAGE, _damaged(path)):
        stored = json.loads(path.read_bytes())
        origin = _origin(stored, path)
        data: DataSet = kind(dict(stored[name]), origin)
        return data


def _stamp(path: Path) -> tuple[int, ...]:
    """What tells the cache that a file has changed."""
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_ino, status.st_mtime_ns, status.st_size


@lru_cache(maxsize=4)
def _read_grid(path: Path, _stamp: tuple[int, ...]) -> Grid:
    if path.suffix != ".npz":
        from .data_sets import read_grid

        return read_grid(path)
    from zipfile import BadZipFile

    with refusing((*_DAMAGE, EOFError, BadZipFile), _damaged(path)):
        with open(path, "rb") as stream, np.load(stream) as stored:
            header = json.loads(stored["header"].item())
            origin = _origin(header, path)
            grid = Grid(stored["ids"], stored["lat"], stored["lon"], stored["values"], origin)
        grid.fingerprint = header["fingerprint"]  # the archive's own checksums guard the numbers
        return grid


def _origin(header: dict[str, Any], path: Path) -> Origin:
    if header["format_version"] > FORMAT_VERSION:
        raise InputError(
            Message("{file} was written by a newer geoseis. Upgrade geoseis to read it.", file=path)
        )
    return Origin(**header["origin"])


def _damaged(path: Path) -> Message:
    return Message(
        '{file} is damaged or unreadable. Install it again with "geoseis data download" or '
        '"geoseis data import FILE".',
        file=path,
    )
