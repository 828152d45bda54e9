"""The figure of `tileglobe shot --zoom 3`, drawn by cartopy from the same data. Its argument is the PNG."""

import struct
import sys
from collections.abc import Iterator
from pathlib import Path

import cartopy.crs as ccrs
import matplotlib
import matplotlib.pyplot as plt
import mercantile
import numpy as np
from cartopy.mpl.geoaxes import GeoAxes
from shapely import MultiLineString

ASSETS = Path(__file__).resolve().parent.parent / "assets"
SEGMENTS = 20


def outlines() -> Iterator[list[tuple[float, float]]]:
    """Reads the format that src/imagery/outlines.rs describes."""
    packed, start = (ASSETS / "outlines.bin").read_bytes(), 0
    while start < len(packed):
        end = start + 2 + 5 * packed[start + 1]
        points = struct.iter_unpack("<HHB", packed[start + 2 : end])
        yield [(lon / 65535 * 360 - 180, lat / 65535 * 180 - 90) for lon, lat, _ in points]
        start = end


def main() -> None:
    matplotlib.use("agg")
    degrees, globe = ccrs.PlateCarree(), ccrs.NearsidePerspective(22, 32, 21.4e6)
    figure = plt.figure(figsize=(16, 10), dpi=100, facecolor="#0b1019")
    axes: GeoAxes = figure.add_axes((0, 0.06, 1, 0.88), projection=globe)
    axes.set_global()
    earth = plt.imread(ASSETS / "earth.jpg")
    axes.imshow(earth, transform=degrees, extent=(-180, 180, -90, 90), regrid_shape=880)
    axes.add_geometries([MultiLineString(list(outlines()))], degrees, facecolor="none", edgecolor="w", lw=0.4)
    for tile in mercantile.tiles(-180, -85, 180, 85, 3):
        west, south, east, north = mercantile.bounds(tile)
        corners = [(west, south), (east, south), (east, north), (west, north), (west, south)]
        ring = np.concatenate([np.linspace(*edge, SEGMENTS + 1) for edge in zip(corners, corners[1:])])
        axes.plot(*ring.T, transform=degrees, color=f"C{(tile.x + tile.y) % 8}")
        center = mercantile.ul(2 * tile.x + 1, 2 * tile.y + 1, 4)
        x, y = globe.transform_point(*center, degrees)
        if np.isfinite(x):
            axes.text(x, y, f"3/{tile.x}/{tile.y}", color="w", ha="center")
    figure.savefig(sys.argv[1])


if __name__ == "__main__":
    main()
