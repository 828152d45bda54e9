"""Records what mercantile 1.2.1 prints, for tests/suite/mercantile.rs to compare with.

Run as: scripts/python scripts/record_mercantile.py
"""

import json
import random
import subprocess
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

RECORDING = Path(__file__).parent.parent / "tests/data/mercantile.jsonl"
MERCANTILE = Path(sys.executable).parent / "mercantile"

SHAPES_FLAGS = [
    "",
    "--compact",
    "--indent 2",
    "--indent 1 --compact --collect",
    "--indent 0 --seq",
    "--indent -1 --bbox",
    "--collect --bbox --extents --seq",
    "--mercator --bbox",
    "--mercator --buffer 0.5 --precision 2",
    "--extents --seq",
    "--extents --precision 0",
    "--extents --precision 4",
    "--buffer -1e-3 --precision 5",
    "--bbox --feature --mercator --geographic --compact --no-compact --extents --no-extents",
    "--feature --bbox --geographic --mercator --no-compact --compact --precision 9 --precision 1",
]


def lines(values: Iterable[object]) -> str:
    return "".join(json.dumps(value, ensure_ascii=False) + "\n" for value in values)


def cases(rng: random.Random) -> Iterator[tuple[str, str]]:
    """Arguments and input, away from the edges and poles where mercantile is wrong."""

    def tile(level: int) -> list[int]:
        return [rng.randrange(1, 2**level - 1), rng.randrange(2**level), level]

    def box(size: float) -> list[float]:
        west, south = rng.uniform(-179, 170), rng.uniform(-84, 75)
        return [west, south, west + size * rng.random(), south + size * rng.random()]

    tiles = lines(tile(level) for level in range(2, 29, 2))
    properties = {"é\n🌍\x7f": [1e22, 1.5e-7, 10**30, {}], "a": None, "title": True}
    described = {"tile": [486, 332, 10, 0], "id": 1.50, "properties": properties}
    shapes = lines([[0, 0, 0], [2**27, 2**27 - 1, 28], described, {"tile": tile(17)}])
    for flags in SHAPES_FLAGS:
        yield f"shapes {flags}", shapes
    for command in ["shapes --extents", "shapes --extents --mercator", "neighbors", "children"]:
        yield command, tiles
    yield "shapes --collect", ""
    yield "neighbors", lines([[0, 0, 0], [0, 0, 1], [1, 0, 1], [0, 1, 1], [1, 1, 1]])
    yield "children --depth 3", "\n[486,332,10]\r\n\n"
    for command in ["children --depth 0", "parent", "parent --depth 2", "quadkey"]:
        yield command, tiles
    yield "quadkey", "[0, 0, 0]\n0313102310\n\n  3  \n[ 3, 5, 3, 7 ]\n000"
    yield "quadkey 0313102310", ""
    yield "parent [486,332,10]", ""

    line = {"type": "LineString", "coordinates": [[-105.05, 39.95], [-105, 40.2, 1600]]}
    point = {"type": "Point", "coordinates": [-104.9, 39.7]}
    features = [{"type": "Feature", "geometry": part, "properties": {}} for part in (line, point)]
    objects = [line, point, features[0], {"type": "FeatureCollection", "features": features}]
    objects.append({**features[1], "bbox": [13.3, 52.5, 13.4, 52.6]})
    sequence = "".join(f"\x1e{json.dumps(value, indent=1)}\n" for value in objects)
    for command in ["tiles 10", "bounding-tile"]:
        yield command, lines([*objects, [13.36937, 52.52507]])
        yield f"{command} --lf --seq", sequence
        yield f"{command} [-105.05,39.95,-105,40] --seq --lf", ""
    for level in [0, 5, 12, 19, 26]:
        boxes = lines(box(min(9, 900 / 2**level)) for _ in range(5))
        yield f"tiles {level}", boxes
        yield "bounding-tile", boxes
    yield "tiles 5", "[176, -19, -178, -16]\n"


def main() -> None:
    with RECORDING.open("w", encoding="utf-8") as recording:
        for arguments, stdin in cases(random.Random(1)):
            stdout = subprocess.check_output([MERCANTILE, *arguments.split()], input=stdin.encode())
            case = {"arguments": arguments.split(), "stdin": stdin, "stdout": stdout.decode()}
            print(json.dumps(case), file=recording)


if __name__ == "__main__":
    main()
