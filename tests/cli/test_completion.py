"""--install-completion, against a stand-in for PowerShell."""

import codecs
import subprocess

import pytest
import shellingham


class PowerShell:
    def __init__(self, profile):
        self.profile, self.policy, self.commands = profile, "RemoteSigned", []

    def run(self, command, **_options):
        self.commands.append(" ".join(command))
        answer = f"{str(self.profile).encode().hex('-').upper()}\r\n{self.policy}\r\n"
        return subprocess.CompletedProcess(command, 0, answer.encode())


@pytest.fixture(params=["powershell", "pwsh"])
def shell(request, monkeypatch, tmp_path):
    shell = PowerShell(tmp_path / "Niccolò D'Amico" / "profile.ps1")
    monkeypatch.setattr(shellingham, "detect_shell", lambda: (request.param, "x.exe"))
    monkeypatch.setattr(subprocess, "run", shell.run)
    yield shell
    assert not any("set-" in command.lower() for command in shell.commands)


def test_it_is_installed_once(run, shell, capsys):
    assert [run("--install-completion").status for _twice in range(2)] == [0, 0]
    assert shell.profile.read_text().count("Register-ArgumentCompleter") == 1
    with pytest.raises(SystemExit, match="0"):
        run("--show-completion")
    assert capsys.readouterr().out.strip() == shell.profile.read_text().strip()


@pytest.mark.parametrize(
    ("mark", "encoding"), [(codecs.BOM_UTF16_LE, "utf-16-le"), (b"", "cp1252")]
)
def test_a_profile_keeps_its_text(run, shell, mark, encoding):
    shell.profile.parent.mkdir()
    shell.profile.write_bytes(mark + "cd Città".encode(encoding))
    run("--install-completion")
    text = shell.profile.read_bytes().removeprefix(mark).decode(encoding)
    assert text.startswith("cd Città\r\nImport-Module")


@pytest.mark.parametrize("policy", ["Restricted", "AllSigned"])
def test_a_policy_that_blocks_profiles_is_left_to_the_user(refused, shell, policy):
    shell.policy = policy
    message = refused("--install-completion")
    assert policy in message and "Set-ExecutionPolicy RemoteSigned -Scope CurrentUser" in message
    assert not shell.profile.parent.exists()


def test_no_answer(refused, shell):
    shell.policy = ""
    assert "--show-completion" in refused("--install-completion")


def test_other_shells_are_as_typer_installs_them(run, monkeypatch, tmp_path):
    monkeypatch.setattr(shellingham, "detect_shell", lambda: ("fish", "fish"))
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    with pytest.raises(SystemExit, match="0"):
        run("--install-completion")
    assert "geoseis" in (tmp_path / ".config/fish/completions/geoseis.fish").read_text()
