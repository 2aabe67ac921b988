"""A section as the keys of its file, with every line listed: what is edited, and saved."""

import json
from typing import Any

from ....errors import located
from ....tabular.meaning import FileNote
from ....tabular.toml_file import check_version, read_toml, sections
from .file import FORMAT_VERSION
from .lines import MAX_POINTS, Lines

Content = dict[str, Any]
_WIDTH = 100


def content_of(path: str) -> tuple[Content, list[FileNote]]:
    """It names no other file. Only `section_of` tells whether it is a sound section."""
    content = read_toml(path)
    with located(path):
        check_version(content.get("format_version"), FORMAT_VERSION)
        lines = Lines(content, path)
        tables = [content, *sections(content, "layers", True), *sections(content, "surface", False)]
        for table in tables:
            for key in ("ground", "water", "top", "outline", "points"):
                if key == "ground" and table is content:
                    table[key] = lines.ground.round(6).tolist()
                elif isinstance(table.get(key), str | dict):
                    points = lines.points(table, key)
                    points = lines.read(table, key) if len(points) > MAX_POINTS else points
                    table[key] = points.round(6).tolist()
        return content, lines.notes


def file_text(content: Content) -> str:
    def is_table(value: object) -> bool:
        return isinstance(value[0] if isinstance(value, list) and value else value, dict)

    parts = [_entries({key: value for key, value in content.items() if not is_table(value)})]
    for key, value in content.items():
        if is_table(value):
            title, tables = (
                (f"[[{key}]]", value) if isinstance(value, list) else (f"[{key}]", [value])
            )
            parts += [f"{title}\n{_entries(table)}" for table in tables]
    return "\n".join(parts)


def _entries(table: Content) -> str:
    lines = []
    for key, value in table.items():
        line = f"{key} = {_toml(value)}"
        if len(line) > _WIDTH and isinstance(value, list):
            line = f"{key} = [\n" + "".join(f"  {_toml(item)},\n" for item in value) + "]"
        lines.append(line + "\n")
    return "".join(lines)


def _toml(value: Any) -> str:
    """JSON's texts and numbers are also TOML's."""
    if isinstance(value, list):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f").removesuffix(".0")
