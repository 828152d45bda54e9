"""The text commands beside utiles and mercantile, and how covers scale."""

import json
import math
import os
import random
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from timing import Timing, binary_from_arguments, measure, median, print_table

BRAZIL = Path(__file__).resolve().parent.parent / "docs/examples/brazil.geojson"
PEERS = Path(sys.executable).parent
COUNT_LINES = ["wc", "-l"]
TILE_COUNT = 500_000
POINT_COUNT = 100_000


def write_scattered_tiles(path: Path, level: int) -> None:
    """Tiles from all over the world, in no order."""
    rng = random.Random(1)
    tiles = ([rng.randrange(2**level), rng.randrange(2**level), level] for _ in range(TILE_COUNT))
    path.write_text("".join(f"{tile}\n" for tile in tiles))


def write_coast(path: Path, vertices: int) -> None:
    """A ragged ring, whose outline grows with its vertices as a real coast's does."""
    rng = random.Random(2)
    ring = []
    for index in range(vertices):
        angle, radius = math.tau * index / vertices, 20 + 0.05 * rng.random()
        ring.append([round(radius * math.cos(angle), 6), round(radius * math.sin(angle), 6)])
    path.write_text(json.dumps({"type": "Polygon", "coordinates": [[*ring, ring[0]]]}))


def seconds(timing: Timing) -> str:
    return f"{timing.wall_s:.3g} s"


def beside_peers(binary: Path, folder: Path) -> Iterator[list[str]]:
    europe, tiles = folder / "europe.json", folder / "tiles.json"
    europe.write_text("[-10, 35, 30, 60]\n")
    write_scattered_tiles(tiles, 14)
    # These hardly share an edge, which is the slow case for `shapes`.
    write_scattered_tiles(deep_tiles := folder / "deep.json", 24)
    # Each job: its name, its input, our arguments, and utiles' if mercantile has no such command.
    jobs = [
        ("`tiles 14` of [-10, 35, 30, 60]", europe, ["tiles", "14"], None),
        ("`quadkey` of 500,000 tiles", tiles, ["quadkey"], None),
        ("`shapes` of 500,000 tiles", tiles, ["shapes"], None),
        ("The same at z24", deep_tiles, ["shapes"], None),
        ("`cover` of Brazil at z14", BRAZIL, ["cover", "--zoom", "14"], ["burn", "14"]),
    ]
    for name, source, arguments, utiles_only in jobs:
        ours = median([binary, *arguments], 7, stdin=source, pipe_to=COUNT_LINES)
        utiles_command: list[str | Path] = [PEERS / "utiles", *(utiles_only or arguments)]
        utiles = median(utiles_command, stdin=source, pipe_to=COUNT_LINES)
        peers = [utiles]
        if not utiles_only:
            peers.append(
                measure([PEERS / "mercantile", *arguments], stdin=source, pipe_to=COUNT_LINES)
            )
        # utiles takes edges to be straight in Mercator, so its cover differs a little.
        tolerance = 0.001 if utiles_only else 0
        for peer in peers:
            if not math.isclose(int(peer.stdout), int(ours.stdout), rel_tol=tolerance):
                sys.exit(f"{name}: {int(ours.stdout)} lines, but a peer wrote {int(peer.stdout)}")
        yield [
            name,
            f"{int(ours.stdout):,}",
            seconds(ours),
            f"{ours.peak_mb:.0f} MB",
            seconds(utiles),
            f"{utiles.wall_s / ours.wall_s:.1f}",
            "none" if utiles_only else seconds(peers[1]),
        ]


def counts(binary: Path, folder: Path) -> Iterator[list[str]]:
    jobs: list[tuple[str, list[str | Path]]] = [
        ("Brazil at z20", [BRAZIL, "--zoom", "20"]),
        ("Brazil at z24", [BRAZIL, "--zoom", "24"]),
        ("A box at z30", ["--box", "-10,35,30,60", "--zoom", "30"]),
    ]
    for vertices in (20_000, 200_000, 2_000_000):
        coast = folder / f"coast-{vertices}.geojson"
        write_coast(coast, vertices)
        jobs.append((f"A coast of {vertices:,} vertices at z14", [coast, "--zoom", "14"]))
    for name, arguments in jobs:
        timing = median([binary, "cover", *arguments, "--count"])
        tiles = int(timing.stdout.split()[1])
        yield [name, f"{tiles:,}", seconds(timing), f"{timing.peak_mb:.0f} MB"]


def info_of_points(binary: Path, folder: Path) -> Iterator[list[str]]:
    """Beside another build of the program, if TILEGLOBE_BASELINE names one."""
    rng, points = random.Random(3), folder / "points.txt"
    pairs = ((rng.uniform(-85, 85), rng.uniform(-180, 180)) for _ in range(POINT_COUNT))
    points.write_text("".join(f"{lat:.6f}, {lon:.6f}\n" for lat, lon in pairs))

    def timed(program: str | Path) -> Timing:
        timing = median([program, "info", "-", "--json"], 5, stdin=points, pipe_to=COUNT_LINES)
        if int(timing.stdout) != POINT_COUNT:
            sys.exit(f"{program} answered {int(timing.stdout)} of {POINT_COUNT} points")
        return timing

    ours, beside = timed(binary), ["none", ""]
    if baseline := os.environ.get("TILEGLOBE_BASELINE"):
        theirs = timed(baseline)
        beside = [seconds(theirs), f"{ours.wall_s / theirs.wall_s:.2f}"]
    yield [f"{POINT_COUNT:,} points", seconds(ours), f"{ours.peak_mb:.0f} MB", *beside]


def main() -> None:
    binary = binary_from_arguments()
    with tempfile.TemporaryDirectory() as folder:
        header = ["Job", "Lines", "tileglobe", "Memory", "utiles", "Times faster", "mercantile"]
        print_table(header, beside_peers(binary, Path(folder)))
        print_table(["`cover --count` of", "Tiles", "Time", "Memory"], counts(binary, Path(folder)))
        header = ["`info --json` of", "Time", "Memory", "Baseline", "Times as long"]
        print_table(header, info_of_points(binary, Path(folder)))


if __name__ == "__main__":
    main()
