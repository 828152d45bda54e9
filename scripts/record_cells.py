"""Records what h3, s2sphere and pygeohash say of some cells, for src/grid to be held against.

Areas come from pyproj and covers from shapely, on outlines that follow great circles.
Run as: scripts/python scripts/record_cells.py
"""

import itertools
import json
import math
import random
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import h3
import numpy as np
import pygeohash
import pyproj
import s2sphere
import shapely

DATA = Path(__file__).parent.parent / "tests/data"
ALPHABET = "0123456789bcdefghjkmnpqrstuvwxyz"
LEVELS = {"h3": range(16), "s2": range(31), "geohash": range(1, 13)}
CUBE_CORNER_LAT = math.degrees(math.atan(math.sqrt(0.5)))
AWKWARD = [(13.36937, 52.52507), (10, 90), (-100, -90), (180, 7), (-180, -33), (0, 0)]
SHAPES = [
    "POLYGON ((-21 -13, 31 -19, 43 37, 7 11, -17 51, -21 -13), (-9 -7, 19 -9, 3 7, -9 -7))",
    "POLYGON ((151 -41, 203 -29, 189 13, 151 -41))",
    "POLYGON ((-180 71, 0 79, 180 71, 180 90, -180 90, -180 71))",
    "LINESTRING (-121 33, -71 61, -69 -47)",
]

Point = tuple[float, float]
Record = dict[str, Any]


def s2_cell(token: str) -> Any:
    return s2sphere.CellId.from_token(token)


def s2_position(point: Any) -> Point:
    position = s2sphere.LatLng.from_point(point)
    return position.lng().degrees, position.lat().degrees


def cell_at(grid: str, point: Point, level: int) -> str:
    lon, lat = point
    if grid == "h3":
        return str(h3.latlng_to_cell(lat, lon, level))
    if grid == "s2":
        leaf = s2sphere.CellId.from_lat_lng(s2sphere.LatLng.from_degrees(lat, lon))
        return str(leaf.parent(level).to_token())
    return str(pygeohash.encode(lat, lon, level))


def corners(grid: str, cell: str) -> list[Point]:
    if grid == "h3":
        return [(lon, lat) for lat, lon in h3.cell_to_boundary(cell)]
    if grid == "s2":
        return [s2_position(s2sphere.Cell(s2_cell(cell)).get_vertex(k)) for k in range(4)]
    south, west, north, east = pygeohash.get_bounding_box(cell)
    return [(west, south), (east, south), (east, north), (west, north)]


def geohash_neighbors(cell: str) -> Iterator[str]:
    lat, lon, half_height, half_width = pygeohash.decode_exactly(cell)
    for east, north in itertools.product((-2, 0, 2), repeat=2):
        if abs(lat + north * half_height) < 90:
            turned = (lon + east * half_width + 180) % 360 - 180
            yield cell_at("geohash", (turned, lat + north * half_height), len(cell))


def relatives(grid: str, cell: str, level: int) -> Record:
    is_root, is_leaf = level == LEVELS[grid][0], level == LEVELS[grid][-1]
    if grid == "h3":
        lat, lon = h3.cell_to_latlng(cell)
        parent = None if is_root else h3.cell_to_parent(cell)
        children = [] if is_leaf else h3.cell_to_children(cell)
        neighbors = h3.grid_disk(cell, 1)
        spellings = [str(h3.str_to_int(cell))]
    elif grid == "s2":
        own = s2_cell(cell)
        lon, lat = s2_position(own.to_point())
        parent = None if is_root else own.parent().to_token()
        children = [] if is_leaf else [child.to_token() for child in own.children()]
        neighbors = [other.to_token() for other in own.get_all_neighbors(level)]
        path = "".join(str(own.parent(at).id() >> (61 - 2 * at) & 3) for at in range(1, level + 1))
        spellings = [str(own.id()), str(own.id() - (own.id() >> 63 << 64)), f"{own.face()}/{path}"]
    else:
        lat, lon, _, _ = pygeohash.decode_exactly(cell)
        parent = cell[:-1] or None
        children = [] if is_leaf else [cell + character for character in ALPHABET]
        neighbors = list(geohash_neighbors(cell))
        spellings = []
    return {
        "center": [lon, lat],
        "parent": parent,
        "children": " ".join(sorted(children)),
        "neighbors": " ".join(sorted(set(neighbors) - {cell})),
        "spellings": spellings,
    }


def outline(grid: str, ends: Sequence[Point], steps: int) -> Any:
    """Points along the edges, as rows of longitude and latitude."""
    shares = np.linspace(0, 1, steps, endpoint=False)[:, None]
    points = np.array(ends)
    if grid != "geohash":
        lon, lat = np.radians(points).T
        points = np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], 1)
    between = np.concatenate([a + (b - a) * shares for a, b in zip(points, np.roll(points, -1, 0))])
    if grid == "geohash":
        return between
    x, y, z = between.T
    return np.degrees(np.stack([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))], 1))


def cell_records(grid: str, points: Sequence[Point]) -> Iterator[Record]:
    rng = random.Random(1)
    levels = LEVELS[grid]
    for point in points:
        for level in (levels[0], levels[1], rng.choice(levels[2:-1]), levels[-1]):
            yield cell_record(grid, point, level)
    for level in levels:
        yield cell_record(grid, (rng.uniform(-180, 180), rng.uniform(-90, 90)), level)


def cell_record(grid: str, point: Point, level: int) -> Record:
    cell = cell_at(grid, point, level)
    ends = corners(grid, cell)
    area_m2, _ = pyproj.Geod(ellps="WGS84").polygon_area_perimeter(*outline(grid, ends, 200).T)
    facts = {"grid": grid, "point": point, "level": level, "id": cell, "corners": ends}
    return {**facts, "area_m2": area_m2, **relatives(grid, cell, level)}


def all_cells(grid: str, level: int) -> list[str]:
    if grid == "h3":
        return list(h3.uncompact_cells(h3.get_res0_cells(), level))
    if grid == "s2":
        return [cell.to_token() for cell in s2sphere.CellId.walk(level)]
    return ["".join(word) for word in itertools.product(ALPHABET, repeat=level)]


def ground(grid: str, cell: str) -> Any:
    """A cell as a shape in degrees, with a copy a turn either side."""
    lon, lat = outline(grid, corners(grid, cell), 64).T
    lon, lat = np.unwrap(np.append(lon, lon[0]), period=360), np.append(lat, lat[0])
    ring = list(zip(lon, lat))
    if abs(lon[-1] - lon[0]) > 180:
        ring += [(lon[-1], math.copysign(90, lat[0])), (lon[0], math.copysign(90, lat[0]))]
    copies = (shapely.Polygon(np.array(ring) + (turn, 0)) for turn in (-360, 0, 360))
    return shapely.union_all([shapely.make_valid(copy) for copy in copies])


def cover_records(grid: str, level: int) -> Iterator[Record]:
    grounds = {cell: ground(grid, cell) for cell in all_cells(grid, level)}
    for text in SHAPES:
        shape = shapely.from_wkt(text)
        met = (cell for cell, area in grounds.items() if area.intersects(shape))
        cells = sorted(cell for cell in met if not grounds[cell].touches(shape))
        yield {"grid": grid, "level": level, "shape": text, "cells": " ".join(cells)}


def write(name: str, records: Iterator[Record]) -> None:
    (DATA / name).write_text("".join(json.dumps(record) + "\n" for record in records))


def main() -> None:
    pentagons = [h3.cell_to_latlng(cell)[::-1] for cell in h3.get_pentagons(0)]
    # Halfway between two pentagons, a cell lies across an edge of the icosahedron.
    on_edge = tuple(outline("h3", pentagons[:2], 2)[1])
    cube_corners = [(45.000001, CUBE_CORNER_LAT - 1e-6), (-134.999999, -CUBE_CORNER_LAT)]
    special = {"h3": [*pentagons[::3], on_edge], "s2": cube_corners, "geohash": [(-45, -22.5)]}
    cells = (cell_records(grid, [*AWKWARD, *special[grid]]) for grid in LEVELS)
    write("cells.jsonl", itertools.chain(*cells))
    covers = (cover_records(grid, level) for grid, level in [("h3", 2), ("s2", 4), ("geohash", 2)])
    write("cell-covers.jsonl", itertools.chain(*covers))


if __name__ == "__main__":
    main()
