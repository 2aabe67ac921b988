"""Fetching the public data sets: the only use that geoseis makes of the network."""

import logging
import os
import tempfile
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError
from ..hazard.data_sets import data_set_from, table_in
from ..hazard.grid import Grid
from ..hazard.kinds import DataSet
from ..i18n import Message, _
from ..tabular.meaning import Told

HOST = "https://raw.githubusercontent.com"
TIMEOUT = 30.0  # seconds of silence


class Copy(NamedTuple):
    """A file with its checksum: SHA-256, unless it starts with the name of another."""

    path: str
    checksum: str
    host: str = HOST


COPIES = {
    "grid": (
        Copy(
            "ElioCi/quake1/f8112aa71a3843d81147509d4b180ab31b9c5e52/files/spettri2008.csv",
            "8e267d702452a81662d023ac0523f2cb67142fdeeac774c535c48db995e769af",
        ),
        Copy(
            "michelecoppino-cell/structural/43d09b8b591ee5f09c640eb81adbbcd0a51ae756/dati/"
            "spettri2008.csv",
            "9468fdce270dee67df1aefa8060e7f08fd467b314714490ddc351edf2a07aa22",
        ),
    ),
    "zones": (
        Copy(
            "ferdi2005/zonasismica/493a5d83a766d8e83ab3f8cfb11f9e1dcced9c11/"
            "classificazione2024.csv",
            "89f0d87944cecdb54598e52c10b96cbf53289105bae2d28a571fc1e1a9b86db0",
        ),
    ),
    "catalogue": (
        # INGV publishes no checksum: this one is a third party's.
        Copy(
            "CPTI15-DBMI15/data/CPTI15_v4.0.xlsx",
            "md5:c7e9a48ec7b348fec669ecf21906e3bc",
            "https://emidius.mi.ingv.it",
        ),
        Copy(
            "dhruvpai/dynamic-zipfian-profiler/c40a28cf285605c6ffa6e69a42ec10194fa81cb4/"
            "CPTI15_v4.0.csv",
            "3dbebf1f8322262864f96778a549867953977c8a926be65d6228099ac0128187",
        ),
    ),
}


def download(name: str) -> DataSet:
    """The first copy of a data set that arrives whole, validated but not yet installed."""
    import pooch

    pooch.get_logger().setLevel(logging.ERROR)
    failures = []
    for copy in COPIES[name]:
        host = (os.environ.get("GEOSEIS_MIRROR") or copy.host).rstrip("/")
        url = f"{host}/{copy.path}"
        with tempfile.TemporaryDirectory() as folder:
            try:
                fetched = pooch.retrieve(
                    url,
                    known_hash=copy.checksum,
                    fname="download.csv",
                    path=folder,
                    downloader=pooch.HTTPDownloader(timeout=TIMEOUT),
                )
            except (OSError, ValueError) as error:
                failures.append(f"\n  {url}: {_cause(error)}")
                continue
            try:
                data = data_set_from(*table_in(Path(fetched), Told(offers=())))
            except InputError:
                failures.append(f"\n  {url}: " + _("it is not in the layout expected"))
                continue
        if not isinstance(data, Grid):
            return data._replace(origin=data.origin._replace(source=url))
        data.origin = data.origin._replace(source=url)
        return data
    raise InputError(
        Message(
            "The download failed, and the installed copy, if any, is unchanged:{failures}\n"
            'Try again later, or fetch the file with a browser and run "geoseis data import FILE".',
            failures="".join(failures),
        )
    )


def _cause(error: Exception) -> Message:
    response = getattr(error, "response", None)
    if response is not None:
        return Message("the server answered {status}", status=response.status_code)
    if not isinstance(error, OSError):
        return Message("the checksum is wrong")
    if "timed out" in str(error):
        return Message("the server stopped answering")
    return Message("the connection failed or was cut short")
