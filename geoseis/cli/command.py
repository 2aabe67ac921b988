"""Commands built from the declared options, with help in the user's language."""

import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import click

from ..calculations import CALCULATIONS, WORK_OPTIONS
from ..engine.option import Form, flag
from ..engine.quantities import unit_name
from ..engine.site_options import DESIGN_OPTIONS, GROUND_OPTIONS, HAZARD_OPTIONS
from ..errors import InputError, quoted
from ..i18n import LANGUAGES, Message, _
from ..tabular.values import Choice, Number
from ..writing.terminal import encodable
from . import streams

Arguments = dict[str, Any]
OWN, OUTPUT = Message("Options"), Message("Output")
_GROUPS = (
    (HAZARD_OPTIONS, Message("Where the hazard comes from (give one source)")),
    (GROUND_OPTIONS, Message("The ground")),
    (DESIGN_OPTIONS, Message("The design")),
)
_METAVARS = {
    Form.FILE: "FILE",
    Form.TEXT: "NAME",
    Form.PLACE: "NAME",
    Form.CRS: "NAME",
    Form.LAYER: "THICKNESS:VS",
}


class Switch(NamedTuple):
    """An option on the command line. With no metavar it takes no value."""

    key: str
    metavar: str
    help: Callable[[], str] | Message
    group: Message = OWN
    repeatable: bool = False
    flags: tuple[str, ...] = ()  # if not just the key's own

    @property
    def spellings(self) -> tuple[str, ...]:
        return self.flags or (flag(self.key),)


LANGUAGE = Switch("lang", "|".join(LANGUAGES), Message("Left out, the system's language."), OUTPUT)


class Spec(NamedTuple):
    summary: Message
    example: str
    run: Callable[[Arguments], int]
    switches: Sequence[Switch] = ()
    argument: str = ""  # its name in the usage line; in brackets if it is optional
    about: Message | None = None


def switch_of(key: str) -> Switch:
    option = (CALCULATIONS["soil"].options | CALCULATIONS["spectrum"].options | WORK_OPTIONS)[key]
    kind = option.kind

    def describe() -> str:
        unit = f" [{unit_name(kind.unit)}]" if isinstance(kind, Number) and kind.unit else ""
        parts = [f"{option.label}{unit}.", str(option.help or "")]
        if option.repeatable:
            parts.append(_("Repeatable."))
        if option.default is not None:
            parts.append(_("Default: {value}.", value=option.default))
        return " ".join(filter(None, parts))

    if isinstance(kind, Choice):
        metavar = "|".join(kind.words)
    else:
        metavar = "N" if isinstance(kind, Number) else _METAVARS.get(kind, "")
    group = next((title for keys, title in _GROUPS if key in keys), OWN)
    return Switch(key, metavar, describe, group, option.repeatable or key == "nsd")


def switches_of(keys: Iterable[str]) -> list[Switch]:
    keys = [key for key in keys if key != "nsd2"]
    switches = [switch_of(key) for key in keys]
    if "reference_depth" in keys and "depth" not in keys:
        at = keys.index("reference_depth")
        switches[at] = switches[at]._replace(flags=("--depth", "--reference-depth"))
    return switches


def run_command(name: str, spec: Spec, words: Sequence[str]) -> int:
    switches = [*spec.switches, LANGUAGE]
    parameters: list[click.Parameter] = [
        click.Option([*switch.spellings, switch.key], multiple=True)
        if switch.metavar
        else click.Option([*switch.spellings, switch.key], is_flag=True)
        for switch in switches
    ]
    parameters += [click.Option(["--help", "-h"], is_flag=True), click.Argument(["rest"], nargs=-1)]
    try:
        command = click.Command(name, params=parameters, add_help_option=False)
        parsed = command.make_context(name, list(words)).params
    except click.UsageError as error:
        raise InputError(_usage_fault(name, error)) from None
    if parsed["help"]:
        print_help(f"{name} {spec.argument}".strip(), spec, switches)
        return 0
    arguments = {s.key: _value(s, parsed[s.key]) for s in switches if parsed[s.key]}
    if loads := arguments.pop("nsd", None):
        arguments |= _loads(loads)
    return spec.run(arguments | _argument(name, spec, parsed["rest"]))


def _value(switch: Switch, given: Any) -> Any:
    if switch.repeatable or not switch.metavar:
        return given
    if len(set(given)) > 1:
        raise InputError(
            Message(
                "{option} is given twice, as {first} and {second}. Keep one.",
                option=switch.spellings[-1],
                first=quoted(given[0]),
                second=quoted(next(value for value in given if value != given[0])),
            )
        )
    return given[0]


def _loads(loads: Sequence[str]) -> Arguments:
    if len(loads) > 2:
        raise InputError(Message("A tie beam links two elements. Give --nsd once or twice."))
    return dict(zip(("nsd", "nsd2"), loads, strict=False))


def _argument(name: str, spec: Spec, rest: Sequence[str]) -> Arguments:
    if extra := rest[1 if spec.argument else 0 :]:
        raise InputError(
            Message(
                "{word} was not expected. Put a value with spaces in quotes, and see: "
                "geoseis {command} --help",
                word=quoted(extra[0]),
                command=name,
            )
        )
    if not rest and spec.argument and not spec.argument.startswith("["):
        raise InputError(
            Message("The file is missing. For example: geoseis {example}", example=spec.example)
        )
    return {"file": rest[0]} if rest else {}


def _usage_fault(name: str, error: click.UsageError) -> Message:
    option = getattr(error, "option_name", "")
    if isinstance(error, click.NoSuchOption):
        near = "".join((error.possibilities or [])[:1])
        return Message(
            "{option} is not an option of {command}. {suggestion}See: geoseis {command} --help",
            option=option,
            command=name,
            suggestion=Message("Did you mean {word}? ", word=near) if near else "",
        )
    return Message(
        "{option} lacks its value, or takes none. See: geoseis {command} --help",
        option=option,
        command=name,
    )


def show_help(
    usage: str, texts: Sequence[object], sections: dict[str, list[tuple[str, str]]], example: str
) -> None:
    encoding = streams.encoding_of(sys.stdout)
    formatter = click.HelpFormatter(width=min(streams.width(), 100) - 1)
    formatter.write(_("Usage: geoseis {usage}", usage=usage) + "\n")
    for text in filter(None, texts):
        formatter.write_paragraph()
        formatter.write_text(encodable(str(text), encoding))
    for title, entries in sections.items():
        with formatter.section(title):
            fitted = [(term, encodable(text, encoding)) for term, text in entries]
            formatter.write_dl(fitted, col_max=26)
    formatter.write("\n" + _("Example:") + f"\n  geoseis {example}")
    streams.say(formatter.getvalue())


def print_help(usage: str, spec: Spec, switches: Sequence[Switch]) -> None:
    sections: dict[str, list[tuple[str, str]]] = {}
    for switch in sorted(switches, key=lambda switch: switch.group is not OWN):
        term = f"{', '.join(switch.spellings)} {switch.metavar}".strip()
        text = switch.help() if callable(switch.help) else str(switch.help)
        sections.setdefault(str(switch.group), []).append((term, text))
    usage = _("{command} [options]", command=usage)
    show_help(usage, (f"{spec.summary}.", spec.about), sections, spec.example)
