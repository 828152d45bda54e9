"""What the benchmarks share: timing a command, and printing a Markdown table. Unix only."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]

# A child starts with its parent's peak memory, so a bare interpreter (about 8 MB) starts the command.
LAUNCHER = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ), 0)
wall = time.perf_counter() - start
with open(sys.argv[1], "w") as report:
    print(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss, file=report)
sys.exit(os.waitstatus_to_exitcode(status))
"""


@dataclass(frozen=True)
class Timing:
    """One run of a command."""

    wall_s: float
    cpu_s: float
    peak_mb: float
    stdout: str


def measure(
    command: Command,
    *,
    stdin: Path | None = None,
    pipe_to: Command | None = None,
    env: Mapping[str, str] | None = None,
) -> Timing:
    """Runs a command once, and raises if it fails. `env` adds to the environment.

    With `pipe_to`, `stdout` is that command's; the times and memory are still the first one's.
    """
    with tempfile.NamedTemporaryFile("r") as report, open(stdin or os.devnull, "rb") as source:
        process = subprocess.Popen(
            [sys.executable, "-IS", "-c", LAUNCHER, report.name, *command],
            stdin=source,
            stdout=subprocess.PIPE,
            env={**os.environ, **(env or {})},
        )
        with process:
            if pipe_to:
                output = subprocess.check_output(pipe_to, stdin=process.stdout)
            else:
                output = process.communicate()[0]
        if process.returncode != 0:
            raise subprocess.CalledProcessError(process.returncode, command)
        wall_s, cpu_s, peak = map(float, report.read().split())
    peak_bytes = peak if sys.platform == "darwin" else peak * 1024
    return Timing(wall_s, cpu_s, peak_bytes / 1e6, output.decode())


def median(
    command: Command,
    runs: int = 3,
    *,
    stdin: Path | None = None,
    pipe_to: Command | None = None,
    env: Mapping[str, str] | None = None,
) -> Timing:
    """The run with the median wall time."""
    timings = [measure(command, stdin=stdin, pipe_to=pipe_to, env=env) for _ in range(runs)]
    return sorted(timings, key=lambda timing: timing.wall_s)[runs // 2]


def binary_from_arguments() -> Path:
    """The program to measure: a benchmark's one argument."""
    if len(sys.argv) != 2:
        sys.exit(f"usage: {sys.argv[0]} PATH_TO_BINARY")
    return Path(sys.argv[1]).resolve()


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints a Markdown table, each row as soon as it is ready."""
    print("|", " | ".join(header), "|")
    print("|" + "---|" * len(header), flush=True)
    for row in rows:
        print("|", " | ".join(map(str, row)), "|", flush=True)
    print()
