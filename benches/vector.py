"""Vector tiles: weighing layers beside tippecanoe-decode, comparing, and a picture of dense tiles."""

import json
import random
import sqlite3
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from timing import Timing, binary_from_arguments, measure, median, print_table

LEVEL = 13
# Six tiles by five, from 13/4096/4091 to the equator.
WIDTH_DEG, HEIGHT_DEG = (count * 360 / 2**LEVEL for count in (6, 5))
# For each layer, its features a tile and their corners. The tiles come to about 40 kB unpacked.
LAYERS = {"road": (400, 12), "landuse": (150, 4), "building": (400, 4), "poi": (50, 1)}


def features() -> Iterator[dict[str, object]]:
    rng = random.Random(1)
    for name, (count, corners) in LAYERS.items():
        for number in range(30 * count):
            x, y = rng.uniform(0.01, 0.98) * WIDTH_DEG, rng.uniform(0.01, 0.98) * HEIGHT_DEG
            side = rng.uniform(0.0004, 0.002 if name == "landuse" else 0.0008)
            geometry: dict[str, object] = {"type": "Point", "coordinates": [x, y]}
            if corners == 4:
                ring = [[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]]
                geometry = {"type": "Polygon", "coordinates": [ring]}
            elif corners > 1:
                walk = [(step * side - 6 * side, rng.uniform(0, 0.0002)) for step in range(corners)]
                line = [[x + a, y + b] if number % 2 else [x + b, y + a] for a, b in walk]
                geometry = {"type": "LineString", "coordinates": line}
            properties = {"class": f"class {number % 12}", "name": f"{name} {number % 97}"}
            yield {"type": "Feature", "tippecanoe": {"layer": name}, "properties": properties, "geometry": geometry}


def write_city(path: Path) -> None:
    lines = "".join(json.dumps(feature) + "\n" for feature in features())
    box = f"--clip-bounding-box=0.001,0.001,{WIDTH_DEG - 0.001},{HEIGHT_DEG - 0.001}"
    subprocess.run(["tippecanoe", "-q", f"-Z{LEVEL}", f"-z{LEVEL}", "-b0", box, "-o", str(path)], input=lines.encode(), check=True)


def write_copies(city: Path, path: Path, count: int) -> None:
    """The city's tiles, over and over."""
    tiles = [row[0] for row in sqlite3.connect(city).execute("SELECT tile_data FROM tiles")]
    database = sqlite3.connect(path)
    database.execute("CREATE TABLE metadata (name TEXT, value TEXT)")
    database.execute("CREATE TABLE tiles (zoom_level INT, tile_column INT, tile_row INT, tile_data BLOB)")
    rows = ((LEVEL, 4096 + at // 100, 4096 + at % 100, tiles[at % len(tiles)]) for at in range(count))
    database.executemany("INSERT INTO tiles VALUES (?, ?, ?, ?)", rows)
    database.execute("CREATE UNIQUE INDEX place ON tiles (zoom_level, tile_column, tile_row)")
    database.commit()
    database.close()


def row(name: str, timing: Timing, ratio: str = "") -> list[str]:
    return [name, f"{timing.wall_s:.2f} s", f"{timing.cpu_s:.2f} s", f"{timing.peak_mb:.0f} MB", ratio]


def rows(binary: Path, folder: Path) -> Iterator[list[str]]:
    city, small, large = (folder / f"{name}.mbtiles" for name in ("city", "small", "large"))
    write_city(city)
    write_copies(city, small, 3000)
    write_copies(city, large, 12_000)
    peer = measure(["tippecanoe-decode", "--stats", small])
    yield row("`tippecanoe-decode --stats`, 3,000 tiles", peer)
    own = median([binary, "tileset", small, "--layers", "--json"])
    counted = sum(layer["features"] for layer in json.loads(own.stdout)["layers"])
    layers = [layer for tile in json.loads(peer.stdout) for layer in tile["layers"].values()]
    assert counted == sum(layer[kind] for layer in layers for kind in ("points", "lines", "polygons"))
    yield row("`tileset --layers`, the same", own, f"{peer.wall_s / own.wall_s:.1f} times as fast")
    yield row("`tileset --layers`, 12,000 tiles", measure([binary, "tileset", large, "--layers"]))
    yield row("`diff` of the two", measure([binary, "diff", small, large]))
    shot: list[str | Path] = [binary, "shot", folder / "out.png"]
    base, dense = median([*shot, "--zoom", "3"], 5), median([*shot, city], 5)
    yield row("A z3 picture", base)
    yield row("A picture of 30 dense tiles", dense, f"{dense.wall_s / base.wall_s:.2f} × z3")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print_table(["Vector tiles", "Time", "Processor", "Memory", "Ratio"], rows(binary_from_arguments(), Path(scratch)))
