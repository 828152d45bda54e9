"""Derive docs/examples/brazil.geojson from Natural Earth's 1:110m countries.

Run it as `scripts/python scripts/make_brazil.py`. It needs npm.
"""

import json
from pathlib import Path

from asset_tools import npm_files, topology_arcs

OUTLINE: Path = Path(__file__).resolve().parent.parent / "docs/examples/brazil.geojson"


def main() -> None:
    topology = json.loads(npm_files("world-atlas@2.0.2", "countries-110m.json")[0])
    countries = topology["objects"]["countries"]["geometries"]
    (arcs,) = next(each["arcs"] for each in countries if each["properties"]["name"] == "Brazil")
    all_arcs = topology_arcs(topology)
    ring: list[list[float]] = []
    for index in arcs:
        arc = all_arcs[max(index, ~index)].tolist()
        ring[-1:] = arc if index >= 0 else arc[::-1]
    positions = [[round(lon, 4), round(lat, 4)] for lon, lat in reversed(ring)]
    feature = {
        "type": "Feature",
        "properties": {"source": "Natural Earth 1:110m (public domain), via world-atlas 2.0.2"},
        "geometry": {"type": "Polygon", "coordinates": [positions]},
    }
    OUTLINE.write_text(json.dumps(feature, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
