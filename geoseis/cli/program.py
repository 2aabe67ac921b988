"""What surrounds every command: its language, and refusals as messages with an exit status."""

import errno
import os
import sys
from typing import Any

from ..errors import InputError
from ..files import protecting_inputs
from ..i18n import _, language, system_language
from . import completion, streams
from .bilingual import Group, Session

REFUSED = 2


class Program(Group):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        for parameter in self.params:
            if parameter.name == "install_completion":
                parameter.callback = completion.install
        return super().parse_args(ctx, args)

    def main(self, *args: Any, standalone_mode: bool = True, **settings: Any) -> int:
        # Values such as Tc* or a link are not patterns of file names, on Windows either.
        settings |= {"standalone_mode": False, "windows_expand_args": False, "obj": Session()}
        with language(system_language()), protecting_inputs():
            try:
                status = int(super().main(*args, **settings) or 0)
            except (InputError, OSError) as error:
                streams.warn(_("Error: {cause}", cause=error))
                status = REFUSED
        if standalone_mode:
            sys.exit(status)
        return status

    def invoke(self, ctx: Any) -> Any:
        try:
            status = super().invoke(ctx)
            if sys.stdout:
                sys.stdout.flush()
            return status
        except OSError as error:
            if error.filename is None and sys.stdout:
                # Python flushes standard output once more as it exits, and must not fail again.
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            # The reader has seen enough, as with `| head`. Windows reports that as EINVAL.
            closed = errno.EINVAL if os.name == "nt" else errno.EPIPE
            if error.filename is None and error.errno in (errno.EPIPE, closed):
                return 0
            raise
