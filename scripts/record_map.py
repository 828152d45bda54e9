"""Records what other programs make of the map's sources, for the tests to compare with.

Run it as `scripts/python scripts/record_map.py`. It writes five files in tests/data/, and needs
Debian 12's apt-get and its package fonts-noto-core.
"""

import json
import math
import random
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import shapely
import uharfbuzz
from asset_tools import ASSETS, ROOT, geonames, land_polygons
from pyproj import Geod

DATA = ROOT / "tests" / "data"
ELLIPSOID = Geod(ellps="WGS84")
METRES_PER_DEGREE = 111_320
# Distances to the shore are measured up to this.
MAX_CLEARANCE_M = 50_000

FONTS = {
    "Inter": str(ASSETS / "inter-medium.ttf"),
    **{
        script: f"/usr/share/fonts/truetype/noto/NotoSans{script}-Regular.ttf"
        for script in ("Arabic", "Hebrew", "Devanagari", "Thai")
    },
}
# Each text, and its runs from left to right as the Unicode bidirectional algorithm orders them.
TITLES = {
    "Zürich 14/8580/5737 – Hà Nội": [("Inter", "Zürich 14/8580/5737 – Hà Nội")],
    "Naz\u0327ar Ki\u0307\u0304rtipur": [("Inter", "Naz\u0327ar Ki\u0307\u0304rtipur")],
    "القاهرة": [("Arabic", "القاهرة")],
    "الإسْكَنْدَرِيَّة": [("Arabic", "الإسْكَنْدَرِيَّة")],
    "יְרוּשָׁלַיִם": [("Hebrew", "יְרוּשָׁלַיִם")],
    "नई दिल्ली": [("Devanagari", "नई"), ("Inter", " "), ("Devanagari", "दिल्ली")],
    "Zक्षेत्रफल": [("Inter", "Z"), ("Devanagari", "क्षेत्रफल")],
    "แม่น้ำเจ้าพระยา": [("Thai", "แม่น้ำเจ้าพระยา")],
    "Map of תל אביב 2": [
        ("Inter", "Map of 2 "),
        ("Hebrew", "אביב"),
        ("Inter", " "),
        ("Hebrew", "תל"),
    ],
    # Right to left, a closing bracket is drawn as an opening one.
    "(חיפה),": [("Inter", ",("), ("Hebrew", "חיפה"), ("Inter", ")")],
    "(مصر)": [("Inter", "("), ("Arabic", "مصر"), ("Inter", ")")],
    "خريطة XYZ 14": [("Inter", "XYZ 14 "), ("Arabic", "خريطة")],
}

Point = tuple[float, float]


def write_table(name: str, header: str, rows: Iterable[Sequence[object]]) -> None:
    separator = "," if name.endswith(".csv") else "\t"
    lines = (separator.join(map(str, row)) + "\n" for row in [header.split(), *rows])
    (DATA / name).write_text("".join(lines), encoding="utf-8")


def anywhere(rng: random.Random, count: int) -> list[Point]:
    """Points spread evenly, and more along the antimeridian and at the poles."""
    lons = [rng.uniform(-180, 180) for _ in range(count)]
    points = [(lon, math.degrees(math.asin(rng.uniform(-1, 1)))) for lon in lons]
    lats = [-84.5, -30, -17.5, -16.8, -16.5, 0, 52, 65.1, 67, 71.2]
    points += [(lon, lat) for lon in (-180, -179.97, 179.97, 180) for lat in lats]
    return points + [(lon, lat) for lon in (-180, 0, 77) for lat in (-90, -88, 0, 88, 90)]


def beside(rng: random.Random, point: Sequence[float], least_m: float, most_m: float) -> Point:
    distance_m = least_m * (most_m / least_m) ** rng.random()
    lon, lat, _ = ELLIPSOID.fwd(point[0], point[1], rng.uniform(0, 360), distance_m)
    return lon, lat


def land_rows(rng: random.Random) -> Iterator[Sequence[object]]:
    polygons = land_polygons()
    shapely.prepare(polygons)
    tree = shapely.STRtree(polygons)
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(polygons)]
    edges = np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])
    edges = edges[(np.abs(edges) < [179.9999, 89.9]).all(axis=2).any(axis=1)]
    shores = shapely.STRtree(shapely.linestrings(edges))
    middles = edges.mean(axis=1)
    at_date_line = middles[np.abs(middles[:, 0]) > 179.8]
    starts = [middles[rng.randrange(len(middles))] for _ in range(3600)]
    starts += [at_date_line[rng.randrange(len(at_date_line))] for _ in range(200)]
    points = [beside(rng, start, 60, 8000) for start in starts] + anywhere(rng, 800)
    for lon, lat in ((round(lon, 5), round(lat, 5)) for lon, lat in points):
        # The source's polygons stop a hair short of the map's edges.
        inner = shapely.Point(np.clip([lon, lat], [-179.9999, -89.99], [179.9999, 89.99]))
        is_land = shapely.contains(polygons[tree.query(inner)], inner).any()
        scale = np.array([math.cos(math.radians(lat)), 1]) * METRES_PER_DEGREE
        clearance_m = MAX_CLEARANCE_M
        for here in np.array([[lon + turn, lat] for turn in (-360, 0, 360)]):
            reach = MAX_CLEARANCE_M / scale
            close = edges[shores.query(shapely.box(*(here - reach), *(here + reach)))]
            if len(close):
                lines = shapely.linestrings((close - here) * scale)
                clearance_m = min(clearance_m, shapely.distance(lines, shapely.Point(0, 0)).min())
        yield lon, lat, int(is_land), round(clearance_m)


def town_rows(rng: random.Random) -> Iterator[Sequence[object]]:
    for town in rng.sample(geonames("cities1000"), 600):
        letters = unicodedata.normalize("NFD", town["name"])
        plain = "".join(letter for letter in letters if not unicodedata.combining(letter)).lower()
        facts = (town[key] for key in ("countrycode", "latitude", "longitude", "population"))
        yield town["name"], plain, *facts


def nearest_rows(rng: random.Random) -> Iterator[Sequence[object]]:
    towns = geonames("cities1000")
    positions = np.array([[town["longitude"], town["latitude"]] for town in towns])
    lons, lats = np.radians(positions.T)
    close = [beside(rng, positions[rng.randrange(len(towns))], 300, 20_000) for _ in range(150)]
    for lon, lat in ((round(lon, 5), round(lat, 5)) for lon, lat in close + anywhere(rng, 100)):
        across = np.cos(lats) * math.cos(math.radians(lat)) * np.cos(lons - math.radians(lon))
        candidates = np.argsort(-np.sin(lats) * math.sin(math.radians(lat)) - across)[:100]
        ways = [(ELLIPSOID.inv(positions[i, 0], positions[i, 1], lon, lat), i) for i in candidates]
        (way, index), (runner_up, _) = sorted(ways, key=lambda pair: pair[0][2])[:2]
        # Rounding could decide between two towns that are all but equally far.
        if runner_up[2] - way[2] > 20 + way[2] * 1e-4:
            yield lat, lon, towns[index]["name"], round(way[2], 1), round(way[0] % 360, 3)


def shaped(runs: list[tuple[str, str]]) -> dict[str, object]:
    """HarfBuzz's glyphs, each with its position in ems to the right and up."""
    glyphs, pen_em = [], 0.0
    for font_name, text in runs:
        face = uharfbuzz.Face(uharfbuzz.Blob.from_file_path(FONTS[font_name]))
        buffer = uharfbuzz.Buffer()
        buffer.add_str(text)
        buffer.guess_segment_properties()
        uharfbuzz.shape(uharfbuzz.Font(face), buffer)
        for glyph, at in zip(buffer.glyph_infos, buffer.glyph_positions):
            x_em, y_em = pen_em + at.x_offset / face.upem, at.y_offset / face.upem
            glyphs.append([glyph.codepoint, round(x_em, 4), round(y_em, 4)])
            pen_em += at.x_advance / face.upem
    return {"width_em": round(pen_em, 4), "glyphs": glyphs}


def coast_rows(rng: random.Random) -> Iterator[Sequence[object]]:
    """Points spread evenly over a few coasts: each coast's middle and half its width in degrees."""
    land = shapely.STRtree(land_polygons())
    for lat, lon, half_deg in [(22.28, 114.1, 0.11), (60.3, 5.2, 0.55), (-33.9, 18.45, 0.2), (-16.75, 179.95, 0.11)]:
        for _ in range(300):
            y = round(lat + rng.uniform(-1, 1) * half_deg, 5)
            x = round((lon + rng.uniform(-1.3, 1.3) * half_deg + 180) % 360 - 180, 5)
            yield lat, lon, y, x, int(len(land.query(shapely.Point(x, y), "intersects")) > 0)


def main() -> None:
    write_table("coasts.csv", "view_lat view_lon lat lon is_land", coast_rows(random.Random(4)))
    write_table("land.csv", "lon lat is_land shore_m", land_rows(random.Random(1)))
    write_table("towns.tsv", "name plain country lat lon population", town_rows(random.Random(2)))
    write_table("nearest.tsv", "lat lon name distance_m bearing", nearest_rows(random.Random(3)))
    titles = ({"text": text, **shaped(runs)} for text, runs in TITLES.items())
    lines = (json.dumps(title, ensure_ascii=False) + "\n" for title in titles)
    (DATA / "shaping.jsonl").write_text("".join(lines), encoding="utf-8")


if __name__ == "__main__":
    main()
