"""Packs Natural Earth's 1:10m lines into assets/map/, whose layout assets/README.md describes."""

import math
import struct
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from asset_tools import Array, Geometry, land_polygons, natural_earth, varints, write, zigzag

# These four are repeated in src/imagery/basemap/packed.rs.
UNITS_PER_DEGREE = 1000
COARSE_UNITS = 8
FINE_TOLERANCES_M = [0, 200, 500, 1100]
COARSE_TOLERANCES_M = [2500, 4000, 5500, 11000]

METRES_PER_UNIT = 111_320 / UNITS_PER_DEGREE
HALF_WORLD = np.array([180, 90]) * UNITS_PER_DEGREE
# Short lines can be skipped whole when they are out of view.
MAX_LINE_POINTS = 160
# Lines that part no land from water lose detail that is far finer than their accuracy.
INLAND_DETAIL_M = 80
STARTS_RING, IS_CUT = 0x80, 0x40


@dataclass
class Line:
    """Whole units east of 180° W and north of the South Pole, and the record's last two bytes."""

    points: Array
    size: int
    flags: int


def in_units(geometry: Geometry) -> Geometry:
    return shapely.transform(geometry, lambda points: points * UNITS_PER_DEGREE + HALF_WORLD)


def whole_points(geometry: Geometry) -> Array:
    points = np.rint(shapely.get_coordinates(geometry)).astype(np.int64)
    return points[np.r_[True, np.diff(points, axis=0).any(axis=1)]]


def squeeze(north: Array) -> Array:
    """The length of a unit of longitude, in units of latitude."""
    return np.sin(np.radians(north / UNITS_PER_DEGREE))


def size_code(points: Array) -> int:
    width, height = np.ptp(points, axis=0)
    size_m = max(width * squeeze(points[:, 1].mean()), height, 1) * METRES_PER_UNIT
    return round(8 * math.log2(size_m))


def pieces(points: Array) -> Iterator[Array]:
    count = math.ceil((len(points) - 1) / (MAX_LINE_POINTS - 1))
    ends = np.linspace(0, len(points) - 1, count + 1).round().astype(int)
    return (points[first : last + 1] for first, last in zip(ends, ends[1:]))


def merged_land() -> Geometry:
    parts = shapely.make_valid(in_units(land_polygons()), method="structure", keep_collapsed=False)
    land = shapely.set_precision(shapely.union_all(parts), 1)
    return shapely.orient_polygons(shapely.normalize(land))


def coasts(land: Geometry) -> Iterator[Line]:
    for ring in shapely.get_rings(shapely.get_parts(land)):
        points = whole_points(ring)
        on_edge = (points <= 0) | (points >= 2 * HALF_WORLD)
        is_cut = (on_edge[1:] & on_edge[:-1]).any(axis=1)
        ends = [0, *(np.flatnonzero(np.diff(is_cut)) + 1), len(is_cut)]
        size, flags = size_code(points), STARTS_RING
        for first, last in zip(ends, ends[1:]):
            for piece in pieces(points[first : last + 1]):
                yield Line(piece, size, flags | IS_CUT * int(is_cut[first]))
                flags = 0


def inland(geometries: Array, ranks: Array) -> Iterator[Line]:
    for rank in np.unique(ranks):
        parts = shapely.get_parts(in_units(geometries[ranks == rank]))
        joined = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(parts)))
        for points in map(whole_points, joined):
            if len(points) > 1:
                size = size_code(points)
                yield from (Line(piece, size, int(rank)) for piece in pieces(points))


def importance_m(lines: list[Line]) -> list[Array]:
    """For each point, the Douglas-Peucker tolerance at which it would be dropped."""
    points = np.concatenate([line.points for line in lines]).astype(float)
    ends = np.cumsum([len(line.points) for line in lines])
    result = np.zeros(len(points))
    result[np.r_[0, ends[:-1], ends - 1]] = np.inf
    # Each round splits every span between kept points at its farthest point.
    undecided = np.flatnonzero(result == 0)
    while len(undecided):
        kept = np.flatnonzero(result)
        span = np.searchsorted(kept, undecided)
        first, last = kept[span - 1], kept[span]
        scale = np.c_[squeeze(points[undecided, 1]), np.ones(len(span))] * METRES_PER_UNIT
        along, offset = ((points[to] - points[first]) * scale for to in (last, undecided))
        share = (along * offset).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-9)
        error_m = np.hypot(*(offset - share.clip(0, 1)[:, None] * along).T)
        starts = np.flatnonzero(np.diff(span, prepend=-1))
        worst_m = np.repeat(np.maximum.reduceat(error_m, starts), np.diff(np.r_[starts, len(span)]))
        farthest = np.flatnonzero((error_m == worst_m) & (worst_m >= INLAND_DETAIL_M))
        farthest = farthest[np.diff(span[farthest], prepend=-1) > 0]
        ceiling_m = np.minimum(result[first[farthest]], result[last[farthest]])
        result[undecided[farthest]] = np.minimum(error_m[farthest], ceiling_m)
        undecided = undecided[(result[undecided] == 0) & (worst_m >= INLAND_DETAIL_M)]
    return list(np.split(result, ends[:-1]))


def steps(points: Array, metres: Array, corner: Array, tolerances_m: list[int]) -> bytearray:
    kept = metres >= tolerances_m[0]
    grades = np.searchsorted(tolerances_m, metres[kept], side="right") - 1
    moves = np.diff(points[kept], axis=0, prepend=[corner])
    return varints(
        number
        for (east, north), grade in zip(moves.tolist(), grades.tolist())
        for number in (zigzag(east) << 1 | grade >> 1, zigzag(north) << 1 | grade & 1)
    )


def write_lines(name: str, lines: list[Line], detail_m: int) -> None:
    records, coarse, fine = bytearray(), bytearray(), bytearray()
    for line, metres in zip(lines, importance_m(lines)):
        points, metres = line.points[metres >= detail_m], metres[metres >= detail_m]
        low, high = points.min(axis=0) // COARSE_UNITS, -(-points.max(axis=0) // COARSE_UNITS)
        records += struct.pack("<4H2B", *low, *high, line.size, line.flags)
        records += struct.pack("<2I", len(coarse), len(fine))
        rounded = (points + COARSE_UNITS // 2) // COARSE_UNITS
        coarse += steps(rounded, metres, low, COARSE_TOLERANCES_M)
        fine += steps(points, metres, low * COARSE_UNITS, FINE_TOLERANCES_M)
    records += struct.pack("<10x2I", len(coarse), len(fine))
    write(f"map/{name}.bin", struct.pack("<I", len(records)) + records + coarse)
    write(f"map/{name}-fine.bin", bytes(fine))


def write_map() -> None:
    land = merged_land()
    write_lines("coasts", list(coasts(land)), 0)

    borders, columns = natural_earth("admin_0_boundary_lines_land")
    not_borders = ["Overlay limit", "Lease limit", "ForgetMagics"]
    borders = borders[~np.isin(columns["featurecla"], not_borders)]
    write_lines("borders", list(inland(borders, np.zeros(len(borders)))), INLAND_DETAIL_M)

    states, columns = natural_earth("admin_1_states_provinces_lines")
    write_lines("states", list(inland(states, np.rint(columns["min_zoom"]))), INLAND_DETAIL_M)

    # A river's line through a lake is kept only where the map does not have the lake.
    rivers, columns = natural_earth("rivers_lake_centerlines")
    shapely.prepare(land)
    kept = ~shapely.is_missing(rivers)
    for index in np.flatnonzero(kept & (columns["featurecla"] != "River")):
        points = shapely.get_coordinates(in_units(rivers[index]))
        kept[index] = shapely.contains_xy(land, points).mean() > 0.5
    write_lines("rivers", list(inland(rivers[kept], columns["scalerank"][kept])), INLAND_DETAIL_M)
