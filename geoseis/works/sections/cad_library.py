"""ezdxf, which on import reads any ezdxf.ini, and lists the system's fonts if it has no cache."""

import configparser
import io
import logging
import sys
from contextlib import redirect_stdout
from importlib import import_module

from ...errors import InputError
from ...i18n import Message


def load_ezdxf() -> None:
    """Before any import from it. It would print, and exit, on an ezdxf.ini in UTF-16."""
    if "ezdxf" in sys.modules:
        return
    for name in ("ezdxf", "fontTools"):
        logging.getLogger(name).addHandler(logging.NullHandler())
    try:
        with redirect_stdout(io.StringIO()):
            import_module("ezdxf")
    except (SystemExit, configparser.Error, ValueError, OSError):
        raise InputError(
            Message(
                "ezdxf, the library for DXF, cannot read its own files. Remove ezdxf.ini from this "
                "folder or from .config/ezdxf in your home folder, and .cache/ezdxf beside it."
            )
        ) from None
