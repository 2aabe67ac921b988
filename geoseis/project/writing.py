"""Project files: the commented one of `init`, and any project written out again."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..engine import SITE_OPTIONS, Form
from ..engine.option import as_input
from ..engine.site_options import HAZARD_SOURCES
from ..i18n import _
from ..tabular.values import Choice
from ..works import SPECTRUM, WORK_OPTIONS, parse_option
from .file import FORMAT_VERSION, Project

# Stand-ins that let a new file run at once. The report is marked as a draft while they remain.
_EXAMPLE_HAZARD = {"ag": 0.141, "f0": 2.571, "tc": 0.383}
_EXAMPLE_SOIL = {"soil": "C"}
_OFFERED = ("topo", "life", "use_class", "code")


def placeholders_for(options: Mapping[str, Any]) -> dict[str, Any]:
    has_hazard = any(key in options for source in HAZARD_SOURCES for key in source)
    has_soil = "soil" in options or "profile" in options
    return ({} if has_hazard else _EXAMPLE_HAZARD) | ({} if has_soil else _EXAMPLE_SOIL)


def _toml(value: Any) -> str:
    """JSON's texts, numbers and lists are also TOML's."""
    return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f").removesuffix(".0")


def _entry(key: str, value: Any, prefix: str = "") -> str:
    option = SPECTRUM.options[key]
    comment = option.with_unit(option.label)
    if isinstance(option.kind, Choice):
        comment += f": {', '.join(option.kind.words)}"
    return f"{f'{prefix}{key} = {_toml(value)}':<26} # {comment}"


def _relative(path: str, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # on another drive
        return Path(path).resolve().as_posix()


def _site_lines(options: Mapping[str, Any], folder: Path) -> list[str]:
    lines = []
    for key in SITE_OPTIONS:
        if key in options:
            option = WORK_OPTIONS[key]
            value = as_input(option, parse_option(key, options[key]))
            is_file = WORK_OPTIONS[key].kind is Form.FILE
            lines.append(_entry(key, _relative(value, folder) if is_file else value))
        elif key in _OFFERED:
            lines.append(_entry(key, WORK_OPTIONS[key].default, "# "))
    return lines


def allows_a_spectrum(site: Mapping[str, Any]) -> bool:
    return "amax" not in site and ("tc" in site or "ag" not in site)


def whole_text(project: Project) -> str:
    top = {
        "format_version": FORMAT_VERSION,
        **{key: getattr(project, key) for key in ("title", "client", "author", "placeholders")},
        "arithmetic": "all" * project.shows_all_steps,
    }
    top = {key: value for key, value in top.items() if value}
    parts = [("", top | ({"history": False} if project.history is None else {}))]
    parts += [("[site]", project.site)] * bool(project.site)
    parts += [("[history]", project.history)] if project.history else []
    parts += [("[[spectra]]", options) for options in project.spectra]
    parts += [("[[works]]", {"name": w.name, "work": w.kind, **w.options}) for w in project.works]
    return "\n".join(
        f"{title}\n".lstrip() + "".join(f"{key} = {_toml(value)}\n" for key, value in part.items())
        for title, part in parts
    )


def project_text(options: Mapping[str, Any], path: Path) -> str:
    examples = placeholders_for(options)
    site = {**options, **examples}
    has_spectrum = allows_a_spectrum(site)
    lines = [
        "# " + _("Make the report with: geoseis report FILE.toml -o relazione.docx"),
        "# " + _("Numbers take a decimal point. A line that starts with # is ignored."),
        f"format_version = {FORMAT_VERSION}",
        "title = " + _toml(_("Seismic characterisation")),
        '# client = ""',
        '# author = ""',
    ]
    if examples:
        lines.append("# " + _("These keys hold examples. Replace them, then delete the next line."))
        lines.append(f"placeholders = {_toml(list(examples))}")
    lines += [
        "",
        "[site]",
        "# " + _("Give lat and lon, or comune, or island, or ag, f0 and tc; and soil, or profile."),
        *_site_lines(site, path.absolute().parent),
        "",
        "# " + _("A section for each spectrum. Add q = 1.5, say, for a design spectrum."),
        f"{'' if has_spectrum else '# '}[[spectra]]",
        _entry("component", "horizontal", "" if has_spectrum else "# "),
        "",
        "# " + _("A section for each work, with its command's options; any key of the site"),
        "# " + _("given here replaces the site's for that work. Remove the # to use this one."),
        "# [[works]]",
        "# name = " + _toml(_("Retaining wall")),
        '# work = "wall"  # slope, cut, wall, diaphragm, footing, wall-check, section…',
    ]
    return "\n".join(lines) + "\n"
