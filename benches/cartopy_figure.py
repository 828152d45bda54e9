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
STEP_DEG = 0.008
IS_CUT = 0x40
LEAST_ISLAND_M = 90_000


def varints(packed: bytes) -> Iterator[int]:
    value = shift = 0
    for byte in packed:
        value, shift = value | (byte & 0x7F) << shift, shift + 7
        if byte < 0x80:
            yield value
            value = shift = 0


def outlines() -> Iterator[list[tuple[float, float]]]:
    """Coasts and borders at their coarsest, in the format that assets/README.md describes."""
    for name in ("coasts", "borders"):
        packed = (ASSETS / f"map/{name}.bin").read_bytes()
        points_at = 8 + struct.unpack_from("<I", packed)[0]
        records = list(struct.iter_unpack("<4H2B2I", packed[8:points_at]))
        for (x, y, _, _, size, flags, start, _), following in zip(records, records[1:]):
            if flags & IS_CUT or name == "coasts" and 2 ** (size / 8) < LEAST_ISLAND_M:
                continue
            numbers, line = varints(packed[points_at + start : points_at + following[6]]), []
            for east, north in zip(numbers, numbers):
                x, y = (at + (step >> 2 ^ -(step >> 1 & 1)) for at, step in ((x, east), (y, north)))
                if east & north & 1:
                    line.append((x * STEP_DEG - 180, y * STEP_DEG - 90))
            yield line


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
