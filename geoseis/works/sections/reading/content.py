"""A section as the keys of its file, with every line listed: what is edited, and saved."""

import json
from typing import Any

from ....errors import InputError, located, quoted
from ....i18n import Message, _
from ....tabular.meaning import FileNote
from ....tabular.toml_file import check_version, read_toml, sections
from .dxf.source import ChoiceError as ChoiceError
from .dxf.source import source_of
from .dxf.whole import drawing_content
from .file import FORMAT_VERSION
from .kinds import is_table
from .line_table import water_column
from .lines import MAX_POINTS, Lines, lines_in
from .ssap import is_model, model_content

Content = dict[str, Any]
_WIDTH = 100


def content_of(path: str) -> tuple[Content, list[FileNote]]:
    """Of a section's file, an SSAP model, a table or a drawing ("name.dxf:LAYER"); from the last
    two, the layers have no figures. It names no other file. Only `section_of` tells whether it is
    a sound section. Where a drawing leaves something open, the refusal is a `ChoiceError`."""
    if source_of(path) or is_table(path):
        content, notes = _started_from(path)
    elif is_model(path):
        content, notes = model_content(path)
    else:
        return _listed(path)
    return {"format_version": FORMAT_VERSION} | content, notes


def _listed(path: str) -> tuple[Content, list[FileNote]]:
    content = read_toml(path)
    with located(path):
        check_version(content.get("format_version"), FORMAT_VERSION)
        sections(content, "layers", many=True)
        sections(content, "surface", many=False)
        lines = Lines(content, path)
        # All are read first: a drawing takes its scale from whichever line gives it.
        listed = [
            (table, key, _points(lines, table, key))
            for table, key in lines_in(content)
            if isinstance(table[key], str | dict) and key != "ground"
        ]
        for table, key, points in listed:
            table[key] = points
        return content | {"ground": lines.ground.round(6).tolist()}, lines.notes


def _points(lines: Lines, table: Content, key: str) -> Any:
    points = lines.points(table, key)
    return (lines.read(table, key) if len(points) > MAX_POINTS else points).round(6).tolist()


def _started_from(path: str) -> tuple[Content, list[FileNote]]:
    lines = Lines({"ground": path}, "", has_base=False)
    content: Content = {"ground": lines.ground.round(6).tolist(), "base": lines.base}
    for drawing in lines.drawings.values():
        content |= drawing_content(drawing, lines.ground, lines.notes)
    if not lines.drawings and (title := water_column(path)):
        try:
            water = {"water": {"file": path, "elevation": title}}
            content["water"] = _points(lines, water, "water")
            text = Message("The water table is read from {title}.", title=quoted(title))
        except InputError as error:
            text = Message("The water table is left out. {cause}", cause=error.message)
        lines.notes.append(FileNote("column-assumed", text))
    content["layers"] = [
        {"name": _("Layer") + f" {at}"} | layer
        for at, layer in enumerate(content.pop("layers", [{}]), 1)
    ]
    text = Message(
        "The soils have no figures yet. Give each its gamma and its strength, and check base, "
        "which is at {base} m.",
        base=content["base"],
    )
    return content, [*lines.notes, FileNote("soils-missing", text)]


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
