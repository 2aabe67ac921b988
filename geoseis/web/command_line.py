"""The command that gives the same result as the page."""

import os
import re
import shlex
from collections.abc import Collection

from ..engine import Result
from ..engine.option import first_of, flag


def _quoted(text: str) -> str:
    if os.name != "nt":
        return shlex.quote(text)
    # Both shells of Windows obey these even within quotes.
    return text if re.fullmatch(r"[\w.:+-]+", text) else '"' + re.sub('["“”„$`%]', "", text) + '"'


def command_of(result: Result, given: Collection[str]) -> str:
    """Numbers take a point, which PowerShell needs; a link or a sexagesimal pair becomes two."""
    calculation = result.calculation
    options = {key: value for key, value in result.inputs.items() if key in given}
    if "coord" in options and not re.fullmatch(r"[\d., ]+", options["coord"]):
        point = result.details["ed50"] if options.get("crs") == "ed50" else result.details["wgs84"]
        del options["coord"]
        options = {**point, **options}
    words = ["py", "-m", "geoseis"] if os.name == "nt" else ["geoseis"]
    words.append(calculation.name)
    for key, value in options.items():
        for item in value if isinstance(value, list) else [value]:
            text = repr(item).removesuffix(".0") if isinstance(item, float) else str(item)
            if key != calculation.argument or text.startswith("-"):
                words.append(flag(first_of(key, calculation.options)))
            words += [_quoted(text)] * (item is not True)
    return " ".join(words)
