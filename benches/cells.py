"""Brazil's H3 cover beside the h3 package, and pictures of cells beside one of tiles."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from timing import binary_from_arguments, median, print_table

BRAZIL = Path(__file__).resolve().parent.parent / "docs/examples/brazil.geojson"
PEER = """
import json, sys, h3
data = json.load(open(sys.argv[1]))
shape = h3.geo_to_h3shape(data.get("features", [data])[0]["geometry"])
print("\\n".join(h3.h3shape_to_cells_experimental(shape, 7, "overlap")))
"""
# For each grid: a level that fills the picture with the smallest cells that are drawn, one of a few
# hundred metres, and the finest.
LEVELS = {"h3": (3, 9, 15), "s2": (6, 15, 30), "geohash": (3, 7, 12)}
ROUNDS = 5


def cover_rows(binary: Path) -> Iterator[list[str]]:
    peer = median([sys.executable, "-c", PEER, BRAZIL])
    ours = median([binary, "cover", BRAZIL, "--scheme", "h3", "--zoom", "7"])
    differing = set(peer.stdout.split()) ^ set(ours.stdout.split())
    for name, timing, remark in [
        ("h3", peer, ""),
        ("tileglobe", ours, f"{peer.wall_s / ours.wall_s:.1f} times as fast; {len(differing)} cells differ"),
    ]:
        yield [name, f"{len(timing.stdout.split()):,}", f"{timing.wall_s:.2f} s", f"{timing.peak_mb:.0f} MB", remark]


def picture_rows(binary: Path, folder: Path) -> Iterator[list[str]]:
    shot: list[str | Path] = [binary, "shot", folder / "out.png"]
    for grid, (dense, middle, finest) in LEVELS.items():
        base = median(shot, ROUNDS)
        views = [
            ["--zoom", str(dense)],
            ["--zoom", str(dense), "--flat", "1"],
            ["--zoom", str(middle), "--goto", "Berlin", "--tilt", "80"],
            ["--zoom", str(finest), "--goto", "Berlin"],
            ["--zoom", str(finest), "--lat", "90", "--height", "5"],
        ]
        timings = (median([*shot, "--scheme", grid, *view], ROUNDS) for view in views)
        yield [grid, *(f"{timing.wall_s / base.wall_s:.2f}" for timing in timings)]


def main() -> None:
    binary = binary_from_arguments()
    print_table(["Brazil at H3 level 7", "Cells", "Time", "Peak memory", "Ratio"], cover_rows(binary))
    with tempfile.TemporaryDirectory() as folder:
        header = ["Picture ÷ z2", "Dense", "Dense, unrolled", "To the horizon", "Finest", "Finest, at the pole"]
        print_table(header, picture_rows(binary, Path(folder)))


if __name__ == "__main__":
    main()
