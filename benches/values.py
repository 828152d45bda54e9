"""A tally beside DuckDB, its memory at ten times the rows, and frames with a million values."""

import shutil
import statistics
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import duckdb

from frames import ROUNDS, timed_frames
from timing import Timing, binary_from_arguments, measure, median, print_table

ROWS = 5_000_000
# West, south, width and height in degrees.
REGIONS = {"Europe": (-10, 35, 40, 25), "the world": (-180, -80, 360, 160)}
PEER = "import sys, duckdb; duckdb.execute(sys.argv[1].format(sys.argv[2]))"
QUERY = """
    SET enable_progress_bar = false;
    COPY (
        SELECT '10/' || x || '/' || y AS id, value, rows FROM (
            SELECT floor((lon + 180) / 360 * 1024)::INT AS x,
                   floor((1 - ln(tan(pi() / 4 + radians(lat) / 2)) / pi()) / 2 * 1024)::INT AS y,
                   avg(value) AS value, count(*) AS rows
            FROM read_csv('{}') GROUP BY x, y
        ) ORDER BY value DESC
    ) TO '/dev/stdout' (USE_TMP_FILE false)
"""
# In the second, the tiles are about the smallest that are drawn.
VIEWS = {
    "From orbit": ["--frame", "none"],
    "Filling the picture": ["--lat", "45", "--lon", "10", "--height", "6200km"],
    "To the horizon": ["--lat", "45", "--lon", "10", "--height", "1500km", "--tilt", "70"],
}


def share(seed: int) -> str:
    """SQL for a number from 0 to 1 that is scattered, and the same in every run."""
    return f"(hash(3 * range + {seed}) % 1000003 / 1000003)"


def write_points(path: Path, region: tuple[int, int, int, int]) -> None:
    west, south, width, height = region
    duckdb.execute(
        f"""COPY (
            SELECT round({south} + {height} * {share(0)}, 6) AS lat, round({west} + {width} * {share(1)}, 6) AS lon,
                   round(100 * {share(2)}, 2) AS value
            FROM range({ROWS})
        ) TO '{path}'"""
    )


def means(timing: Timing) -> dict[str, float]:
    rows = (line.split(",") for line in timing.stdout.splitlines()[1:])
    return {row[0]: float(row[1]) for row in rows}


def cells(timing: Timing) -> list[str]:
    return [f"{timing.wall_s:.2f} s", f"{timing.peak_mb:.0f} MB"]


def tally_rows(binary: Path, folder: Path) -> Iterator[list[str]]:
    points, longer = folder / "points.csv", folder / "longer.csv"
    flags = ["--zoom", "10", "--value", "value", "--stat", "mean"]
    for name, region in REGIONS.items():
        write_points(points, region)
        peer = median([sys.executable, "-c", PEER, QUERY, points])
        ours = median([binary, "tally", points, *flags])
        right, found = means(peer), means(ours)
        if right.keys() != found.keys() or any(abs(found[tile] - right[tile]) > 1e-9 for tile in right):
            raise SystemExit(f"the means over {name} are not DuckDB's")
        tiles = f"{len(found):,}"
        yield [f"Over {name}, by DuckDB", tiles, *cells(peer), ""]
        yield ["`tally`", tiles, *cells(ours), f"{peer.wall_s / ours.wall_s:.1f} times as fast"]
        cover = median([binary, "cover", points, "--zoom", "10", "--count"])
        yield ["`cover --count`", tiles, *cells(cover), f"{peer.wall_s / cover.wall_s:.1f} times as fast"]
        with longer.open("wb") as target:
            for _ in range(10):
                with points.open("rb") as source:
                    source.seek(len(source.readline()) if target.tell() else 0)
                    shutil.copyfileobj(source, target)
        long = measure([binary, "tally", longer, *flags])
        yield ["`tally` of ten times the rows", tiles, *cells(long), f"{long.peak_mb / ours.peak_mb:.2f} × the memory"]


def frame_rows(binary: Path, folder: Path) -> Iterator[list[str]]:
    path = folder / "tiles.csv"
    every_tile = f"SELECT 10 AS z, range // 1024 AS x, range % 1024 AS y, round(100 * {share(0)}) AS n FROM range(1 << 20)"
    duckdb.execute(f"COPY ({every_tile}) TO '{path}'")
    for name, view in VIEWS.items():
        plain: list[float] = []
        coloured: list[float] = []
        for _ in range(ROUNDS):
            for times_ms, more in [(plain, []), (coloured, ["--values", str(path)])]:
                times_ms += (frame.whole_ms for frame in timed_frames(binary, 30, ["--zoom", "10", *view, *more]))
        plain_ms, coloured_ms = statistics.fmean(plain), statistics.fmean(coloured)
        yield [name, f"{plain_ms:.0f} ms", f"{coloured_ms:.0f} ms", f"{coloured_ms / plain_ms:.2f}"]


def main() -> None:
    binary = binary_from_arguments()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        print_table(["Job", "Tiles", "Time", "Peak memory", "Ratio"], tally_rows(binary, folder))
        print_table(["Frame", "Plain", "With values", "Ratio"], frame_rows(binary, folder))


if __name__ == "__main__":
    main()
