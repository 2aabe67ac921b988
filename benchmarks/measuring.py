"""Times as ratios to a baseline in the same run, each against its target."""

import subprocess
import sys
import time
from collections.abc import Callable

COMMAND = [sys.executable, "-m", "geoseis"]
# Run from a small parent: a child's peak memory starts from that of the process that forked it.
PEAK = (
    "import resource, subprocess, sys;"
    "subprocess.run(sys.argv[1:], check=True, capture_output=True);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)

missed = []


def best_times(*jobs: Callable[[], object], repeats: int) -> list[float]:
    """Each job's shortest time. They take turns, so a slow moment of the machine hits all."""
    times = [float("inf")] * len(jobs)
    for _ in range(repeats):
        for at, job in enumerate(jobs):
            start = time.perf_counter()
            job()
            times[at] = min(times[at], time.perf_counter() - start)
    return times


def process(*words: object) -> Callable[[], subprocess.CompletedProcess[bytes]]:
    return lambda: subprocess.run(list(map(str, words)), check=True, capture_output=True)


def report(name: str, value: float, limit: float, detail: str, at_least: bool = False) -> None:
    holds = value >= limit if at_least else value <= limit
    target = f"{'>=' if at_least else '<='} {limit}"
    print(f"{name:<46}{value:8.2f}  {target:<8}{'ok' if holds else 'MISSED':<8}{detail}")
    if not holds:
        missed.append(name)


def ratio(name: str, ours: float, baseline: float, limit: float) -> None:
    report(name, ours / baseline, limit, f"{ours:.3f} s / {baseline:.3f} s")


def peak_memory(name: str, *words: object, limit: float = 1) -> None:
    if sys.platform == "win32":
        print(f"{name}: not measured on Windows")
        return
    output = process(sys.executable, "-c", PEAK, *words)().stdout
    report(name, int(output) * (1 if sys.platform == "darwin" else 1024) / 1e9, limit, "GB")
