"""`cover --count` of one outline in three formats, and of a table with gaps."""

import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from timing import Timing, binary_from_arguments, median, print_table
from toolbox import seconds, write_coast

SIZES = (200_000, 2_000_000)
FORMATS = {"GeoJSON": "geojson", "Shapefile": "shp", "GeoPackage": "gpkg"}
TABLE_ROWS = 100_000
MAX_MB = 300
MAX_GROWTH = 12


def count(binary: Path, path: Path, *flags: str) -> Timing:
    return median([binary, "cover", path, "--zoom", "14", "--count", *flags], 5)


def outlines(binary: Path, folder: Path) -> Iterator[list[str]]:
    timings: dict[str, list[Timing]] = {name: [] for name in FORMATS}
    for vertices in SIZES:
        source = folder / f"coast-{vertices}.geojson"
        write_coast(source, vertices)
        for name, ending in FORMATS.items():
            path = source.with_suffix(f".{ending}")
            if path != source:
                limit = ["--config", "OGR_GEOJSON_MAX_OBJ_SIZE", "0"]
                subprocess.run(["ogr2ogr", *limit, path, source], check=True)
            timings[name].append(count(binary, path))
    reference = timings["GeoJSON"][-1]
    for name, (small, large) in timings.items():
        if large.stdout != reference.stdout:
            sys.exit(f"{name} gave {large.stdout!r}, but GeoJSON {reference.stdout!r}")
        share, growth = large.wall_s / reference.wall_s, large.wall_s / small.wall_s
        is_met = share <= 1 and growth <= MAX_GROWTH and large.peak_mb <= MAX_MB
        cells = [seconds(large), f"{share:.2f}", f"{large.peak_mb:.0f} MB", f"{growth:.1f}"]
        yield [name, *cells, "met" if is_met else "MISSED"]


def tables(binary: Path, folder: Path) -> Iterator[list[str]]:
    rng = random.Random(3)
    rows = [f"{rng.uniform(45, 55):.6f},{rng.uniform(5, 15):.6f},a" for _ in range(TABLE_ROWS)]
    gaps = [rng.choice([",,a", "NA,NA,a"]) if rng.random() < 0.1 else row for row in rows]
    # The warnings would bury the tables.
    quiet: list[str | Path] = ["sh", "-c", 'exec "$@" 2>/dev/null', "sh", binary, "cover"]
    timings = []
    for name, lines in [("clean", rows), ("gaps", gaps)]:
        path = folder / f"{name}.csv"
        path.write_text("\n".join(["lat,lon,name", *lines]))
        timings.append(median([*quiet, path, "--zoom", "14", "--count", "--skip-bad-rows"], 5))
    clean, spoilt = timings
    yield [seconds(clean), seconds(spoilt), f"{spoilt.wall_s / clean.wall_s:.2f}"]


def main() -> None:
    binary = binary_from_arguments()
    with tempfile.TemporaryDirectory() as folder:
        header = ["2,000,000 vertices", "Time", "Of GeoJSON's", "Memory", "Growth", "Targets"]
        print_table(header, outlines(binary, Path(folder)))
        header = ["100,000 clean rows", "A tenth blank or NA", "Ratio"]
        print_table(header, tables(binary, Path(folder)))


if __name__ == "__main__":
    main()
