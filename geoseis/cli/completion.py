"""--install-completion. Typer's own sets PowerShell's execution policy to Unrestricted."""

import codecs
from pathlib import Path
from typing import Any

import typer

from ..errors import InputError
from ..files import written_whole
from ..i18n import Message, _
from . import streams

_POWERSHELLS = ("powershell", "pwsh")
_RUNS_PROFILES = ("RemoteSigned", "Unrestricted", "Bypass")
# In hexadecimal, since the console's code page would garble a name such as Niccolò.
_QUESTION = (
    "[BitConverter]::ToString([Text.Encoding]::UTF8.GetBytes($PROFILE)); "
    "[string](Get-ExecutionPolicy)"
)
_VARIABLE = "_GEOSEIS_COMPLETE"
_MARKS = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}


def install(context: Any, parameter: Any, value: Any) -> Any:
    from typer import completion

    if not value or context.resilient_parsing:
        return value
    shell = str(value) if isinstance(value, str) else _shell()
    if shell not in _POWERSHELLS:
        return completion.install_callback(context, parameter, shell or value)
    profile, policy = _ask(shell)
    if policy not in _RUNS_PROFILES:
        # A profile that may not run would open every new window with an error.
        raise InputError(
            Message(
                "PowerShell's execution policy is {policy}, which blocks the profile that "
                "completion needs, so nothing was changed. If you want to allow your own scripts, "
                'run "Set-ExecutionPolicy RemoteSigned -Scope CurrentUser", and try again.',
                policy=policy,
            )
        )
    script = completion.get_completion_script(  # type: ignore[attr-defined]
        prog_name="geoseis", complete_var=_VARIABLE, shell=shell
    )
    _add(script, profile)
    streams.say(_("Tab completion is in {file}, and starts with the next window.", file=profile))
    raise typer.Exit


def _shell() -> str | None:
    import shellingham

    try:
        return str(shellingham.detect_shell()[0])
    except shellingham.ShellDetectionFailure:
        return None


def _ask(shell: str) -> tuple[Path, str]:
    """Where the profile is, and the policy in force."""
    import subprocess

    try:
        command = [shell, "-NoProfile", "-NonInteractive", "-Command", _QUESTION]
        answer = subprocess.run(command, capture_output=True, check=True, timeout=60).stdout
        path, policy = answer.decode("utf-8-sig").split()
        return Path(bytes.fromhex(path.replace("-", "")).decode()), policy
    except (OSError, ValueError, subprocess.SubprocessError):
        raise InputError(
            Message(
                "PowerShell did not say where its profile is. Add to it what geoseis "
                "--show-completion prints."
            )
        ) from None


def _add(script: str, profile: Path) -> None:
    """Once, and in the profile's own encoding: Windows PowerShell often writes UTF-16."""
    content = profile.read_bytes() if profile.exists() else b""
    encoding = _MARKS.get(content[:2], "ascii")
    if _VARIABLE.encode(encoding) not in content:
        profile.parent.mkdir(parents=True, exist_ok=True)
        with written_whole(profile) as stream:
            stream.write(content + f"\n{script}\n".replace("\n", "\r\n").encode(encoding))
