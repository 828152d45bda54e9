"""Pictures, frames and start-up beside an earlier build, whose path is in TILEGLOBE_BASELINE."""

import os
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from timing import Timing, binary_from_arguments, measure, print_table

VIEWS = {
    "z2": [],
    "z3": ["--zoom", "3"],
    "z8 from orbit": ["--zoom", "8"],
    "z30, close": ["--goto", "Berlin", "--zoom", "30"],
    "z14, tilted to the horizon": ["--goto", "Berlin", "--zoom", "14", "--tilt", "80", "--labels", "all"],
}


def in_turns(binaries: list[Path], runs: int, run: Callable[[Path], float]) -> list[float]:
    """Each binary's median. They take turns, so that a slow spell of the machine falls on both."""
    rounds = [[run(binary) for binary in binaries] for _ in range(runs)]
    return [statistics.median(results) for results in zip(*rounds)]


def mean_frame_ms(timing: Timing) -> float:
    # The first frames compile shaders and upload images.
    return statistics.mean(float(line.split()[0]) for line in timing.stdout.splitlines()[3:])


def change(old_ms: float, new_ms: float) -> str:
    digits = 1 if old_ms < 20 else 0
    return f"{old_ms:.{digits}f} to {new_ms:.{digits}f} ms, {new_ms / old_ms:.2f} ×"


def rows(binaries: list[Path], folder: Path) -> Iterator[list[str]]:
    for name, view in VIEWS.items():
        pictures_ms = in_turns(binaries, 7, lambda one: 1e3 * measure([one, "shot", folder / "a.png", *view]).wall_s)
        frames_ms = in_turns(binaries, 3, lambda one: mean_frame_ms(measure([one, "measure", "--frames", "20", *view])))
        yield [name, change(*pictures_ms), change(*frames_ms)]


def start_up_rows(binaries: list[Path]) -> Iterator[list[str]]:
    for words in ("cover --box 5,47,6,48 --zoom 8", "info 14/8800/5372"):
        times_ms = in_turns(binaries, 41, lambda one: 1e3 * measure([one, *words.split()]).wall_s)
        yield [f"`{words}`", change(*times_ms)]


def main() -> None:
    if "TILEGLOBE_BASELINE" not in os.environ:
        sys.exit("set TILEGLOBE_BASELINE to the path of an earlier build")
    binaries = [Path(os.environ["TILEGLOBE_BASELINE"]), binary_from_arguments()]
    with tempfile.TemporaryDirectory() as folder:
        print_table(["View", "Saved picture", "Frame"], rows(binaries, Path(folder)))
    print_table(["Command", "Time"], start_up_rows(binaries))


if __name__ == "__main__":
    main()
