"""From process start to a saved picture: beside cartopy, at any level, in a batch, and very large."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from timing import Timing, binary_from_arguments, measure, median, print_table

BATCH_SCENES = 40
HARD_VIEWS = {
    "z8 from orbit": ["--zoom", "8"],
    "z30, close": ["--goto", "Berlin", "--zoom", "30"],
    "z14, tilted to the horizon": ["--goto", "Berlin", "--zoom", "14", "--tilt", "80", "--labels", "all"],
    "HEREtile z30 at the pole": ["--scheme", "here", "--zoom", "30", "--lat", "90", "--height", "0.5"],
}


def row(name: str, timing: Timing, ratio: str) -> list[str]:
    return [name, f"{timing.wall_s:.2f} s", f"{timing.peak_mb:.0f} MB", ratio]


def rows(binary: Path, folder: Path) -> Iterator[list[str]]:
    shot: list[str | Path] = [binary, "shot", folder / "out.png"]
    cartopy = median([sys.executable, Path(__file__).with_name("cartopy_figure.py"), folder / "cartopy.png"])
    yield row("z3 by cartopy", cartopy, "")
    single = median([*shot, "--zoom", "3"], 7)
    yield row("z3", single, f"{cartopy.wall_s / single.wall_s:.1f} times as fast")
    first = median([*shot, "--zoom", "3"], 7, env={"MESA_SHADER_CACHE_DISABLE": "true"})
    yield row("z3, with no shaders in the driver's cache", first, f"{cartopy.wall_s / first.wall_s:.1f} times as fast")

    coast = median([*shot, "--goto", "22.28, 114.16", "--zoom", "12"], 7)
    yield row("A coast at z12, with names", coast, f"{coast.wall_s / single.wall_s:.2f} × z3")

    base = median(shot, 7)
    yield row("z2", base, "")
    for name, view in HARD_VIEWS.items():
        timing = median([*shot, *view], 7)
        yield row(name, timing, f"{timing.wall_s / base.wall_s:.2f} × z2")

    scenes = [folder / f"scene-{number}.toml" for number in range(BATCH_SCENES)]
    for number, scene in enumerate(scenes):
        scene.write_text(f"version = 1\nzoom = 3\nlon = {number * 9 - 180}\n")
    batch = median([binary, "batch", folder / "batch", *scenes])
    yield row(f"A batch of {BATCH_SCENES} at z3", batch, f"{batch.wall_s / single.wall_s:.1f} single pictures")
    for name, side_px in [("large.png", 8192), ("large.jpg", 8192), ("largest.png", 16384)]:
        large = measure([binary, "shot", folder / name, "--zoom", "3", "--size", f"{side_px}x{side_px}"])
        yield row(f"{side_px} × {side_px} {Path(name).suffix[1:].upper()}", large, "")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        print_table(["Picture", "Time", "Peak memory", "Ratio"], rows(binary_from_arguments(), Path(folder)))


if __name__ == "__main__":
    main()
