"""What each file that we serve is. `mimetypes` would ask Windows' registry, which any program may
have changed, and a browser refuses a script that is called plain text."""

from pathlib import PurePosixPath

_OFFICE = "application/vnd.openxmlformats-officedocument"
_TYPES = {
    ".css": "text/css",
    ".js": "text/javascript",
    ".docx": f"{_OFFICE}.wordprocessingml.document",
    ".dxf": "image/vnd.dxf",
    ".toml": "application/toml",
    ".xlsx": f"{_OFFICE}.spreadsheetml.sheet",
    ".zip": "application/zip",
}


def content_type(name: str) -> str:
    return _TYPES.get(PurePosixPath(name).suffix, "application/octet-stream")
