"""Typer's commands and groups, with their names, help and errors in English or Italian."""

import sys
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import typer
from typer.core import TyperCommand, TyperGroup, TyperOption

from ..engine import Option
from ..engine.option import flag
from ..errors import InputError, MissingGridError, quoted, suggestion
from ..files import STANDARD_INPUT
from ..i18n import LANGUAGES, Message, _, switch_language, translatable, translated
from ..tabular.names import plain
from ..tabular.values import Choice
from ..works import CALCULATIONS
from ..writing.terminal import encodable
from . import streams

ITALIAN = {name: calculation.italian for name, calculation in CALCULATIONS.items()} | {
    "report": "relazione",
    "data": "dati",
}
OWN_PANEL, OUTPUT_PANEL = translatable("Options"), translatable("Output")
_PANEL_ORDER = {None: 0, OUTPUT_PANEL: 2}
_TYPERS_OWN = {
    "help": translatable("Show this help."),
    "install_completion": translatable("Install tab completion for this shell."),
    "show_completion": translatable("Print the script of tab completion."),
}


@dataclass
class Session:
    language: str | None = None  # as given with --lang


def _shown(text: str) -> str:
    """Fit for the console, and with no bracket that rich would take for a style."""
    from rich.markup import escape

    return escape(encodable(text, streams.encoding_of(sys.stdout)))


def _describe(option: Option) -> str:
    words = f": {', '.join(option.kind.words)}" if isinstance(option.kind, Choice) else ""
    parts = [f"{option.with_unit(option.label)}{words}.", str(option.help or "")]
    if option.repeatable:
        parts.append(_("Repeatable."))
    if option.default is not None:
        parts.append(_("Default: {value}.", value=option.default))
    return " ".join(filter(None, parts))


if TYPE_CHECKING:
    _Mixin = TyperCommand
else:
    _Mixin = object


class _Bilingual(_Mixin):
    """What commands and groups share. Typer makes new ones for each run, so they may be edited."""

    @property
    def declared(self) -> dict[str, Option]:
        return dict(getattr(self.callback, "declared", {}))

    def _values_given(self, ctx: Any, words: list[str]) -> dict[str, list[str]]:
        """Typer keeps only an option's last value, and reads none once it has met an error."""
        takers = {
            name: parameter
            for parameter in self.params
            if isinstance(parameter, TyperOption) and not parameter.is_flag
            for name in parameter.opts
        }
        given: dict[str, list[str]] = {}
        rest = iter(words)
        for word in rest:
            name, equals, value = word.partition("=")
            if not name.startswith("-") and not ctx.allow_interspersed_args:
                break
            name = f"--{ctx.token_normalize_func(name[2:])}" if name.startswith("--") else name
            if name in takers and not takers[name].multiple:
                given.setdefault(takers[name].name or "", []).append(
                    value if equals else next(rest, "")
                )
        return given

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        names = {plain(name): key for key, o in self.declared.items() for name in (key, *o.names)}
        spelt = {key: flag(key)[2:] for key in names.values()}
        ctx.token_normalize_func = lambda word: spelt.get(names.get(plain(word), ""), word.lower())
        if ctx.resilient_parsing:
            return super().parse_args(ctx, args)
        given = self._values_given(ctx, args)
        for code in given.get("lang", ()):
            ctx.obj.language = Choice(LANGUAGES).word(code, "--lang")
            switch_language(ctx.obj.language)
        for key, values in given.items():
            if other := next((value for value in values if value != values[0]), None):
                raise InputError(
                    (key in self.declared and self.declared[key].single)
                    or Message(
                        "{option} is given twice, as {first} and {second}. Keep one.",
                        option=flag(key),
                        first=quoted(values[0]),
                        second=quoted(other),
                    )
                )
        ctx.meta["reads_input"] = STANDARD_INPUT in args
        try:
            return super().parse_args(ctx, args)
        except typer.TyperException as error:
            raise InputError(self._usage_fault(ctx.command_path, error, given)) from None

    def _usage_fault(self, command: str, error: Any, given: dict[str, list[str]]) -> Message:
        if parameter := getattr(error, "param", None):
            if parameter.name not in given:
                example = self.epilog
                return Message(
                    "The file is missing. For example: geoseis {example}", example=example
                )
            return Message(
                "{option} {text} is not a whole number from {low} to {high}. Give one.",
                option=flag(parameter.name),
                text=quoted(given[parameter.name][0]),
                low=parameter.min,
                high=parameter.max,
            )
        if hasattr(error, "possibilities"):
            near = "".join((error.possibilities or [])[:1])
            return Message(
                "{option} is not an option. {suggestion}See: {command} --help",
                option=error.option_name,
                command=command,
                suggestion=Message("Did you mean {word}? ", word=near) if near else "",
            )
        return Message(
            "{option} lacks its value, or takes none. See: {command} --help",
            option=getattr(error, "option_name", ""),
            command=command,
        )

    def get_usage(self, ctx: Any) -> str:
        return super().get_usage(ctx).replace("Usage:", _("Usage:"))

    def format_help(self, ctx: Any, formatter: Any) -> None:
        streams.standard_output()
        parameters: list[Any] = self.get_params(ctx)
        for parameter in parameters:
            option = self.declared.get(parameter.name)
            text = _TYPERS_OWN.get(parameter.name) or parameter.help or ""
            parameter.help = _shown(_describe(option) if option else translated(text))
            parameter.hidden |= not parameter.help
            if getattr(parameter, "is_flag", False):
                parameter.metavar = ""
        self.params.sort(key=lambda p: _PANEL_ORDER.get(vars(p)["rich_help_panel"], 1))
        for parameter in parameters:
            parameter.rich_help_panel = _shown(translated(parameter.rich_help_panel or OWN_PANEL))
        paragraphs = [translated(text) for text in (self.help or "").split("\n\n")]
        if "soil" in self.declared:
            paragraphs.append(_("Options also take their Italian names, such as --sottosuolo."))
        self.help = _shown("\n\n".join(paragraphs))
        self.epilog = _shown(_("Example:") + f"\n\ngeoseis {self.epilog}")
        super().format_help(ctx, formatter)


class Command(_Bilingual, TyperCommand):
    allow_extra_args = True  # so that they are refused in our own words

    def invoke(self, ctx: Any) -> Any:
        if ctx.args:
            raise InputError(
                Message(
                    "{word} was not expected. Put a value with spaces in quotes, and see: "
                    "{command} --help",
                    word=quoted(ctx.args[0]),
                    command=ctx.command_path,
                )
            )
        try:
            return super().invoke(ctx)
        except MissingGridError:
            question = _("The national grid is not installed. Download it now (2.5 MB)? [y/N]")
            if ctx.meta["reads_input"] or not streams.confirms(question):
                raise
        from ..data.download import download
        from ..data.listing import install

        streams.warn(install(download("grid")))
        return super().invoke(ctx)


class Group(_Bilingual, TyperGroup):
    def resolve_command(self, ctx: Any, args: list[str]) -> tuple[str | None, Any, list[str]]:
        known = {
            plain(word): name for name in self.commands for word in (name, ITALIAN.get(name, name))
        }
        name = known.get(plain(args[0]))
        if name is None and not ctx.resilient_parsing:
            words = [*self.commands, *(ITALIAN[name] for name in self.commands if name in ITALIAN)]
            raise InputError(
                Message(
                    "{word} is not a command. {suggestion}See: {parent} --help",
                    word=quoted(args[0]),
                    suggestion=suggestion(args[0], words),
                    parent=ctx.command_path,
                )
            )
        return super().resolve_command(ctx, [name or args[0], *args[1:]])

    def format_help(self, ctx: Any, formatter: Any) -> None:
        commands: dict[str, Any] = dict(self.commands)
        self.commands = dict(sorted(commands.items(), key=lambda item: not item[1].rich_help_panel))
        others = translatable("Other commands") if ctx.parent is None else translatable("Commands")
        for name, command in commands.items():
            command.name = f"{name}, {ITALIAN[name]}" if name in ITALIAN else name
            command.short_help = _shown(translated(command.help.split("\n\n")[0]))
            command.rich_help_panel = translated(command.rich_help_panel or others)
        super().format_help(ctx, formatter)
