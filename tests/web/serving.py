"""`geoseis web` in a process of its own, on a free port."""

import json
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.request import urlopen

ENDLESS = [str(Path(__file__).with_name("endless.py"))]


def wait_for(address, job, is_running):
    """Until that calculation has made some progress, or is gone from the server."""
    for _ in range(3000):
        with urlopen(f"{address}progress?job={job}", timeout=60) as response:
            share = json.load(response)["share"]
        if share if is_running else share is None:
            return
        time.sleep(0.02)
    raise AssertionError(f"{job} stays at {share}")


@contextmanager
def served(program=("-m", "geoseis")):
    words = [sys.executable, *program, "web", "--port", "0", "--no-browser"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(words, text=True, **pipes) as server:
        try:
            yield server, server.stdout.readline().strip()
        finally:
            server.kill()
