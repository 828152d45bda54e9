"""Packs GeoNames' towns and countries into assets/places/, as assets/README.md describes."""

import math
import re
import struct
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from asset_tools import Array, Record, geonames, natural_earth, varints, write, zigzag
from make_countries import countries
from pyproj import Transformer
from scipy.spatial import KDTree

# These five, and `Town.importance`, are repeated in src/places/.
UNITS_PER_DEGREE = 10_000
BLOCK_TOWNS = 64
TIER_STARTS = [0, 32, 160, 672]
BOX_UNIT_M = 200
CITY_POPULATION = 100_000

# Romanisations of other scripts, which let 東京 match, are kept for the largest cities only.
ROMANISED_POPULATION = 5_000_000
# A city reaches this far for the square root of its population: 10 km for a million people.
REACH_M = 10
MAX_REACH_M = 30_000
# A city has at least this many times the people of any of its districts.
CITY_RATIO = 1.5
# How far apart GeoNames and Natural Earth may put one town.
SAME_TOWN_M = 20_000
IS_CAPITAL = 0x80
TO_CARTESIAN = Transformer.from_crs("EPSG:4979", "EPSG:4978", always_xy=True)


@dataclass(eq=False)
class Town:
    record: Record
    is_capital: bool
    # Longitude and latitude in whole units, and Earth-centred metres.
    position: tuple[int, int]
    xyz_m: list[float]
    city: "Town | None" = None
    # Whether an earlier town of the source has the same name and population.
    is_repeat: bool = False

    @property
    def population(self) -> int:
        return int(self.record["population"])

    def importance(self) -> int:
        if self.is_capital:
            return 4 * max(self.population, CITY_POPULATION // 2)
        return self.population // 4 if self.city else self.population


def fold(name: str) -> str:
    """Lower-case letters and digits without accents, as the program compares names."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", name).lower() if c.isalnum())
    return re.sub("^saint", "st", plain)


def find_capital(name: str, towns: list[Record]) -> Record | None:
    named = [town for town in towns if fold(town["name"]) == fold(name)]
    named = named or [town for town in towns if name in town["alternatenames"]]
    return max(named, key=lambda town: town["population"]) if name and named else None


def shown_name(town: Record) -> str:
    """The name, less what the typeface lacks: Arabic mixed into it, and lines under letters."""
    return re.sub("[\u0331\u0332\u0600-\u06ff]", "", town["name"]).strip(" ,")


def other_names(name: str, others: list[str]) -> str:
    folded = {fold(other) for other in others} - {fold(name)}
    return ",".join(sorted(other for other in folded if other and other.isascii()))


def other_town_names(town: Town) -> str:
    names = town.record["alternatenames"]
    if town.population < ROMANISED_POPULATION:
        # Romanisations are in lower case, and airport codes in capitals.
        names = [name for name in names if name[:1].isupper() and not name.isupper()]
    return other_names(town.record["name"], names)


def cartesian(lons: Array, lats: Array) -> Array:
    return np.transpose(TO_CARTESIAN.transform(lons, lats, np.zeros(len(lons))))


def read_towns(capitals: list[Record]) -> list[Town]:
    """The most populous first."""
    capital_ids = {town["geonameid"] for town in capitals}
    by_id = {town["geonameid"]: town for town in [*capitals, *geonames("cities1000")]}
    records = sorted(by_id.values(), key=lambda town: (-town["population"], town["geonameid"]))
    degrees = np.array([[round(t["longitude"], 4), round(t["latitude"], 4)] for t in records])
    units = np.rint(degrees * UNITS_PER_DEGREE).astype(int).tolist()
    towns = [
        Town(record, record["geonameid"] in capital_ids, (lon, lat), xyz_m)
        for record, (lon, lat), xyz_m in zip(records, units, cartesian(*degrees.T).tolist())
    ]
    firsts: dict[tuple[str, int], Town] = {}
    for town in towns:
        town.is_repeat = firsts.setdefault((town.record["name"], town.population), town) is not town
    return towns


def find_districts(towns: list[Town]) -> None:
    """Gives a town the city that it lies deepest within the reach of, in its own state.

    The source does not say what is a district. Capitals are not, nor are the towns that Natural
    Earth puts on a map of the world.
    """
    tree = KDTree([town.xyz_m for town in towns])
    _, listed = natural_earth("populated_places_simple")
    independent = {town for town in towns if town.is_capital}
    around = tree.query_ball_point(cartesian(listed["longitude"], listed["latitude"]), SAME_TOWN_M)
    for name, indices in zip(listed["name"], around):
        namesakes = (i for i in sorted(indices) if fold(towns[i].record["name"]) == fold(name))
        independent.update(towns[index] for index in list(namesakes)[:1])

    def shares_state(town: Record, city: Record) -> bool:
        states = {town["admin1code"], city["admin1code"]} - {"", "00"}
        return town["countrycode"] == city["countrycode"] and len(states) < 2

    depths: dict[Town, float] = {}
    for city in towns:
        if city.population <= CITY_POPULATION or city.city:
            continue
        reach_m = min(REACH_M * math.sqrt(city.population), MAX_REACH_M)
        for town in (towns[index] for index in tree.query_ball_point(city.xyz_m, reach_m)):
            depth = 1 - math.dist(town.xyz_m, city.xyz_m) / reach_m
            if (
                town not in independent
                and town.population * CITY_RATIO <= city.population
                and shares_state(town.record, city.record)
                and depth > depths.get(town, 0)
            ):
                town.city, depths[town] = city, depth


def in_tree_order(towns: list[Town], leaf: int) -> Iterator[Town]:
    """Halves the towns across their widest spread, again and again, into leaves of a size."""
    if len(towns) <= leaf:
        yield from in_tree_order(towns, 4) if leaf > 4 else towns
        return
    axis = int(np.ptp([town.xyz_m for town in towns], axis=0).argmax())
    towns = sorted(towns, key=lambda town: town.xyz_m[axis])
    middle = math.ceil(len(towns) / leaf) // 2 * leaf
    yield from in_tree_order(towns[:middle], leaf)
    yield from in_tree_order(towns[middle:], leaf)


def write_towns(towns: list[Town], country_codes: list[str]) -> None:
    ranked = sorted(towns, key=lambda town: -town.importance())
    starts = [start * BLOCK_TOWNS for start in TIER_STARTS]
    tiers = (ranked[start:end] for start, end in zip(starts, [*starts[1:], len(ranked)]))
    towns = [town for tier in tiers for town in in_tree_order(tier, BLOCK_TOWNS)]
    numbers_of = {town: number for number, town in enumerate(towns, 1)}
    blocks, names, numbers, tags = bytearray(), bytearray(), bytearray(), bytearray()
    for start in range(0, len(towns), BLOCK_TOWNS):
        block = towns[start : start + BLOCK_TOWNS]
        hundredths = np.array([town.position for town in block]) * 100 / UNITS_PER_DEGREE
        space = np.array([town.xyz_m for town in block]) / BOX_UNIT_M
        for points in (hundredths, space):
            blocks += np.r_[np.floor(points.min(0)), np.ceil(points.max(0))].astype("<i2").tobytes()
        largest = max(town.population for town in block)
        blocks += struct.pack("<4I", largest, len(names), len(numbers), len(tags))
        last = (0, 0)
        for town in block:
            record = town.record
            names += shown_name(record).encode() + b"\t"
            moves = [zigzag(now - before) for now, before in zip(town.position, last)]
            numbers += varints([*moves, town.population])
            last = town.position
            city_number = numbers_of[town.city] if town.city else 0
            tags.append(country_codes.index(record["countrycode"]))
            tags += varints([4 * city_number + 2 * town.is_repeat + town.is_capital])
            if record["countrycode"] == "US":
                tags += struct.pack("2s", record["admin1code"].encode())
    for name, content in dict(blocks=blocks, names=names, numbers=numbers, tags=tags).items():
        write(f"places/{name}.bin", content)
    major = (town for town in towns if town.is_capital or town.population > CITY_POPULATION)
    rows = (f"{numbers_of[town] - 1}\t{other_town_names(town)}\n" for town in major)
    write("places/other-names.tsv", "".join(rows).encode())


def country_row(country: Record) -> str:
    degrees = [f"{angle:.4f}" for angle in (*country["position"], *country["label"])]
    others = other_names(country["name"], country["others"])
    fields = [country["name"], country["iso"], *degrees, country["population"], country["areakm2"]]
    return "\t".join(map(str, [*fields, others])) + "\n"


def write_places() -> None:
    # The smaller towns help to place countries, and a few of them are capitals.
    towns_by_country: dict[str, list[Record]] = {}
    for town in geonames("cities500"):
        towns_by_country.setdefault(town["countrycode"], []).append(town)
    table = list(countries(towns_by_country))
    write("places/countries.tsv", "".join(map(country_row, table)).encode())
    capitals = (
        find_capital(country["capital"].strip(), towns_by_country.get(country["iso"], []))
        for country in table
    )
    towns = read_towns([capital for capital in capitals if capital])
    find_districts(towns)
    write_towns(towns, [country["iso"] for country in table])
