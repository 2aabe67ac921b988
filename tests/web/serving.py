"""`geoseis web` in a process of its own, on a free port."""

import subprocess
import sys
from contextlib import contextmanager


@contextmanager
def served():
    words = [sys.executable, "-m", "geoseis", "web", "--port", "0", "--no-browser"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(words, text=True, **pipes) as server:
        try:
            yield server, server.stdout.readline().strip()
        finally:
            server.kill()
