"""The countries' table: their names, sizes and positions."""

import json
import math
from collections.abc import Iterator

import numpy as np
import shapely
from asset_tools import Array, Geometry, Record, geonames, npm_files, topology_arcs, write

DISSOLVED_COUNTRIES = {"AN", "CS"}
# The package has one English name a country.
OTHER_COUNTRY_NAMES = {
    "AE": ["UAE"],
    "AT": ["Österreich"],
    "BR": ["Brasil"],
    "CD": ["DR Congo", "DRC", "Congo"],
    "CG": ["Congo"],
    "CH": ["Schweiz", "Suisse"],
    "CI": ["Côte d'Ivoire"],
    "CV": ["Cape Verde"],
    "CZ": ["Czech Republic"],
    "DE": ["Deutschland"],
    "ES": ["España"],
    "GB": ["UK", "Great Britain", "Britain"],
    "IT": ["Italia"],
    "KP": ["Korea"],
    "KR": ["Korea"],
    "MM": ["Burma"],
    "MO": ["Macau"],
    "NL": ["Netherlands", "Nederland", "Holland"],
    "PS": ["Palestine"],
    "SZ": ["Swaziland"],
    "TL": ["East Timor"],
    "TR": ["Türkiye"],
    "US": ["USA", "United States of America"],
}

# Antarctica has no town to stand for it, and a Mercator map has no pole to label.
SOUTH_POLE: Record = {"latitude": -90.0, "longitude": 0.0}
ANTARCTICA_LABEL = (45.0, -78.0)
# A label keeps this share of the greatest distance that it could have from the country's edge.
LABEL_CLEARANCE = 0.7
# The outlines are too coarse for a smaller country, whose label goes on its central town.
LEAST_OUTLINED_KM2 = 1000


def direction(lat_deg: float, lon_deg: float) -> tuple[float, float, float]:
    lat, lon = math.radians(lat_deg), math.radians(lon_deg)
    return math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat)


def central_town(towns: list[Record]) -> Record:
    """The town nearest the mean of the 1° cells that have a town, so it is in the country."""
    cells = {(t["latitude"] // 1, t["longitude"] // 1): t for t in towns}
    directions = [direction(t["latitude"], t["longitude"]) for t in cells.values()]
    mean = [sum(axis) / len(directions) for axis in zip(*directions)]
    return min(towns, key=lambda t: math.dist(direction(t["latitude"], t["longitude"]), mean))


def outlines() -> dict[int | str, list[Geometry]]:
    """Each country's polygons, by ISO number or else by name. Longitudes may run past 180°."""
    atlas, licence = npm_files("world-atlas@2.0.2", "countries-50m.json", "LICENSE")
    write("licenses/world-atlas.txt", licence)
    topology = json.loads(atlas)
    arcs = topology_arcs(topology)

    def ring(indices: list[int]) -> Array:
        points = np.concatenate([arcs[i] if i >= 0 else arcs[~i][::-1] for i in indices])
        return np.c_[np.unwrap(points[:, 0], period=360), points[:, 1]]

    found: dict[int | str, list[Geometry]] = {}
    for country in topology["objects"]["countries"]["geometries"]:
        parts = [country["arcs"]] if country["type"] == "Polygon" else country["arcs"]
        key = int(country["id"]) if "id" in country else country["properties"]["name"]
        polygons = (shapely.Polygon(ring(part[0]), list(map(ring, part[1:]))) for part in parts)
        found.setdefault(key, []).extend(polygon.buffer(0) for polygon in polygons)
    return found


def label_position(polygons: list[Geometry], towns: list[Record]) -> tuple[float, float]:
    """Near the centroid of the main land, which is large and lived in, and clear of its edge."""
    columns = ("longitude", "latitude", "population")
    lons, lats, people = (np.array([town[key] for town in towns]) for key in columns)

    def weight(polygon: Geometry) -> float:
        inside = shapely.contains_xy(polygon, lons + [[-360], [0], [360]], lats).any(axis=0)
        return float(polygon.area * math.sqrt(1 + people[inside].sum()))

    main = max(polygons, key=weight)
    scale = np.array([math.cos(math.radians(main.centroid.y)), 1])
    flat = shapely.transform(main, lambda points: points * scale)
    core = flat.buffer(-LABEL_CLEARANCE * shapely.maximum_inscribed_circle(flat).length)
    lon, lat = shapely.get_coordinates(shapely.shortest_line(core, flat.centroid))[0] / scale
    return (lon + 180) % 360 - 180, lat


def countries(towns_by_country: dict[str, list[Record]]) -> Iterator[Record]:
    """The countries that have a town, and Antarctica, the largest first."""
    polygons_by_key = outlines()
    for country in sorted(geonames("countries"), key=lambda c: (-c["areakm2"], c["iso"])):
        code, name = country["iso"], country["name"].strip()
        towns = towns_by_country.get(code, [])
        if (not towns and code != "AQ") or code in DISSOLVED_COUNTRIES:
            continue
        centre = central_town(towns) if towns else SOUTH_POLE
        position = label = centre["longitude"], centre["latitude"]
        polygons = polygons_by_key.get(country["isonumeric"], polygons_by_key.get(name))
        if code == "AQ":
            label = ANTARCTICA_LABEL
        elif polygons and country["areakm2"] >= LEAST_OUTLINED_KM2:
            label = label_position(polygons, towns)
        others = OTHER_COUNTRY_NAMES.get(code, [])
        yield {**country, "name": name, "position": position, "label": label, "others": others}
