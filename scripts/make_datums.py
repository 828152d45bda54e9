"""Derives assets/datums.tsv from the EPSG dataset in PROJ's database.

Run it as `scripts/python scripts/make_datums.py`, with Debian's proj-data installed. A row is a
datum: its names, semi-major axis, inverse flattening, area of use, the codes of the systems that
rest on it (with `g` if their angles are grads), and its shifts to WGS84, the best first. A shift is
`AREA:PARAMETERS` in PROJ's `towgs84` order, and `same` stands for none needed.
"""

import math
import re
import sqlite3
from collections import defaultdict
from pathlib import Path
from typing import Any

DATABASE = "file:/usr/share/proj/proj.db?mode=ro"
OUTPUT = Path(__file__).resolve().parent.parent / "assets" / "datums.tsv"
WORST_ACCURACY_M = 3
WGS84_A_M = 6378137
DEGREES, GRAD = (9102, 9122), 9105
TRANSLATION, POSITION_VECTOR, COORDINATE_FRAME = 9603, 9606, 9607
ARC_SECOND = math.radians(1 / 3600)
WORLD = (-180.0, -90.0, 180.0, 90.0)

Area = tuple[float, ...]

db = sqlite3.connect(DATABASE, uri=True)
db.row_factory = sqlite3.Row


def rows(query: str, *values: object) -> list[Any]:
    return db.execute(query, values).fetchall()


FACTORS = {
    int(row["code"]): row["conv_factor"]
    for row in rows("SELECT * FROM unit_of_measure WHERE auth_name = 'EPSG'")
}


def area_of(table: str, code: object) -> Area:
    found = rows(
        """SELECT west_lon, south_lat, east_lon, north_lat FROM usage JOIN extent
        ON extent.auth_name = extent_auth_name AND extent.code = extent_code
        WHERE object_table_name = ? AND object_auth_name = 'EPSG' AND object_code = ?""",
        table,
        code,
    )
    return tuple(found[0]) if found and found[0][0] is not None else WORLD


def size(area: Area) -> float:
    west, south, east, north = area
    return ((east - west) % 360 or 360) * (north - south)


def numbers(values: tuple[float, ...]) -> str:
    return ",".join(f"{round(value, 6) + 0.0:.10g}" for value in values)


def key(name: str) -> str:
    """As the program spells a datum's name to look it up."""
    return re.sub(r"[^a-z0-9+]", "", name.lower().removeprefix("d_"))


def parameters(row: Any) -> tuple[float, ...]:
    moves = tuple(row[name] * FACTORS[row["translation_uom_code"]] for name in ("tx", "ty", "tz"))
    if row["method_code"] == TRANSLATION:
        return moves
    sign = -1 if row["method_code"] == COORDINATE_FRAME else 1
    seconds = sign * FACTORS[row["rotation_uom_code"]] / ARC_SECOND
    scale_ppm = row["scale_difference"] * FACTORS[row["scale_difference_uom_code"]] * 1e6
    return (*moves, *(row[name] * seconds for name in ("rx", "ry", "rz")), scale_ppm)


def is_apart(systems: list[int]) -> bool:
    """Whether a datum lies metres from another on WGS84's ellipsoid, as Israel's grids do."""
    return any(
        rows(
            """SELECT 1 FROM helmert_transformation t JOIN geodetic_crs c ON c.auth_name = 'EPSG'
            AND c.code = t.source_crs_code + t.target_crs_code - ?1
            JOIN geodetic_datum d ON d.auth_name = 'EPSG' AND d.code = c.datum_code
            WHERE ?1 IN (t.source_crs_code, t.target_crs_code) AND d.ellipsoid_code IN (7019, 7030)
            AND translation_uom_code = 9001 AND tx * tx + ty * ty + tz * tz > 25""",
            system,
        )
        for system in systems
    )


def shifts_of(systems: list[int], datum_area: Area, is_modern: bool) -> str:
    """Of one datum's geographic systems. It is empty if none is good enough."""
    # A system on the meridian of Paris or Ferro has the shifts of its twin on Greenwich.
    twins = [
        row[0]
        for system in systems
        for row in rows(
            """SELECT target_crs_code FROM other_transformation WHERE auth_name = 'EPSG'
            AND method_code = 9601 AND source_crs_code = ? AND NOT deprecated""",
            system,
        )
        if row[0] != 4326
    ]
    # Where there are two twins, nothing tells which is meant.
    twins = twins if len(set(twins)) == 1 else []
    found = [
        (row, area_of("helmert_transformation", row["code"]))
        for system in systems + twins
        for row in rows(
            """SELECT * FROM helmert_transformation WHERE auth_name = 'EPSG' AND NOT deprecated
            AND source_crs_code = ? AND target_crs_code = 4326 AND code NOT IN
            (SELECT superseded_code FROM supersession WHERE same_source_target_crs
                AND superseded_table_name = 'helmert_transformation'
                AND replacement_table_name = 'helmert_transformation')""",
            system,
        )
    ]
    if not found:
        is_worldwide = datum_area == WORLD
        return "same" if is_modern and (is_worldwide or not is_apart(systems)) else ""
    widest = max(size(area) for _, area in found)
    usable = [
        (row["accuracy"] or 0, -size(area), -row["code"], area, parameters(row))
        for row, area in found
        if row["method_code"] in (TRANSLATION, POSITION_VECTOR, COORDINATE_FRAME)
    ]
    if is_modern and any(-less == widest and not any(shift) for _, less, _, _, shift in usable):
        return "same"
    good = sorted(entry for entry in usable if entry[0] <= WORST_ACCURACY_M)
    shifts: dict[Area, tuple[float, ...]] = {}
    for *_, area, shift in good:
        shifts.setdefault(area, shift)
    # The shift for the whole country also serves the sea round it.
    national = [area for area in shifts if size(area) >= 0.9 * max(widest, size(datum_area) / 2)]
    if national:
        shifts[WORLD] = shifts.pop(national[0]) if len(shifts) == 1 else shifts[national[0]]
    return ";".join(f"{numbers(area)}:{numbers(shift)}" for area, shift in shifts.items())


def axes(system: Any) -> list[Any]:
    return rows(
        """SELECT * FROM axis WHERE coordinate_system_auth_name = 'EPSG'
        AND coordinate_system_code = ? ORDER BY coordinate_system_order""",
        system["coordinate_system_code"],
    )


def codes_by_datum() -> tuple[dict[int, list[int]], dict[int, dict[int, str]]]:
    """Each datum's geographic systems, and all its systems with the mark of their unit."""
    geographic: dict[int, list[int]] = defaultdict(list)
    codes: dict[int, dict[int, str]] = defaultdict(dict)
    datum_of = {}
    for system in rows("SELECT * FROM geodetic_crs WHERE auth_name = 'EPSG' AND type LIKE 'geog%'"):
        code, datum, unit = system["code"], system["datum_code"], axes(system)[0]["uom_code"]
        datum_of[code] = datum
        geographic[datum].append(code)
        if unit in (*DEGREES, GRAD):
            codes[datum][code] = "g" if unit == GRAD else ""
    for system in rows("SELECT * FROM projected_crs WHERE auth_name = 'EPSG'"):
        if (datum := datum_of.get(system["geodetic_crs_code"])) is not None:
            datum_of[system["code"]] = datum
            # Programs disagree on the order and signs of axes that point west.
            is_eastward = all(axis["orientation"] != "west" for axis in axes(system))
            # GDAL takes a retired code for its successor, which may be another map.
            if is_eastward and not system["deprecated"]:
                codes[datum][system["code"]] = ""
    for system in rows("SELECT * FROM compound_crs WHERE auth_name = 'EPSG'"):
        flat = system["horiz_crs_code"]
        if (datum := datum_of.get(flat)) is not None and flat in codes[datum]:
            codes[datum][system["code"]] = codes[datum][flat]
    return geographic, codes


def runs(codes: dict[int, str]) -> str:
    """Such as `4326 32601-32660`."""
    spans: list[list[int]] = []
    for code in sorted(code for code, mark in codes.items() if not mark and code < 65536):
        if spans and spans[-1][1] == code - 1:
            spans[-1][1] = code
        else:
            spans.append([code, code])
    words = [str(first) if first == last else f"{first}-{last}" for first, last in spans]
    return " ".join(words + [f"{code}{mark}" for code, mark in codes.items() if mark])


def main() -> None:
    geographic, codes = codes_by_datum()
    lines = []
    for datum in rows(
        """SELECT d.code, d.name, semi_major_axis a, semi_minor_axis b, inv_flattening, uom_code
        FROM geodetic_datum d JOIN ellipsoid e ON e.auth_name = 'EPSG' AND e.code = ellipsoid_code
        WHERE d.auth_name = 'EPSG' ORDER BY d.code"""
    ):
        code, a_m = datum["code"], datum["a"] * FACTORS[datum["uom_code"]]
        if datum["a"] == datum["b"]:
            continue
        inverse_flattening = datum["inv_flattening"] or datum["a"] / (datum["a"] - datum["b"])
        is_modern = a_m == WGS84_A_M and abs(inverse_flattening - 298.257) < 0.001
        area = area_of("geodetic_datum", code)
        shifts = shifts_of(geographic[code], area, is_modern)
        # An unknown datum on this ellipsoid passes for WGS84, so the exceptions are listed.
        if not shifts and not is_modern:
            continue
        aliases = rows(
            "SELECT alt_name FROM alias_name WHERE table_name = 'geodetic_datum' AND code = ?", code
        )
        names = [datum["name"].removesuffix(" ensemble"), *(alias[0] for alias in aliases)]
        cells = [
            " ".join(dict.fromkeys(filter(None, map(key, names)))),
            numbers((a_m,)),
            numbers((inverse_flattening,)),
            numbers(area),
            runs(codes[code]),
            shifts,
        ]
        lines.append("\t".join(cells) + "\n")
    OUTPUT.write_text("".join(lines))


if __name__ == "__main__":
    main()
