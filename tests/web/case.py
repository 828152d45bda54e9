"""What the page's tests share. scripts/test-web names the folder and the desktop program."""

import io
import os
import subprocess
import tempfile
import unittest
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from browser import LAPTOP, Pixels, Server, Tab, chromium, pixels
from PIL import Image
from playwright.sync_api import Browser
from pmtiles.tile import Compression, TileType, zxy_to_tileid
from pmtiles.writer import Writer

FOLDER = Path(os.environ["TILEGLOBE_WEB"])
PROGRAM = Path(os.environ["TILEGLOBE_PROGRAM"]).resolve()
MAGENTA = (200, 0, 200)
# Two drivers smooth edges differently, and two JPEG decoders differ by a level or two.
ALIKE_LEVELS = 24
MOST_UNLIKE_SHARE = 0.002


def plain_png(colour: tuple[int, int, int]) -> bytes:
    file = io.BytesIO()
    Image.new("RGB", (256, 256), colour).save(file, "png")
    return file.getvalue()


def magenta_pmtiles(gap_bytes: int = 0) -> bytes:
    """Levels 0 to 3. A first tile that is padded by `gap_bytes` puts the others that far in."""
    file = io.BytesIO()
    writer = Writer(file)
    tiles = sorted(
        zxy_to_tileid(z, x, y) for z in range(4) for x in range(2**z) for y in range(2**z)
    )
    for number in tiles:
        writer.write_tile(number, plain_png(MAGENTA) + bytes(gap_bytes if number == 0 else 0))
    edges = {
        "min_lon_e7": -1800000000,
        "min_lat_e7": -850000000,
        "max_lon_e7": 1800000000,
        "max_lat_e7": 850000000,
    }
    writer.finalize({"tile_type": TileType.PNG, "tile_compression": Compression.NONE, **edges}, {})
    return file.getvalue()


def magenta_share(picture: Pixels) -> float:
    red, green, blue = np.moveaxis(picture, 2, 0)
    return float(((red > green + 80) & (blue > green + 80)).mean())


def unlike_share(first: Pixels, second: Pixels) -> float:
    return float((np.abs(first - second).max(axis=2) > ALIKE_LEVELS).mean())


class PageCase(unittest.TestCase):
    """Each test gets new profiles, and fails if a console has an error that it did not take away."""

    browser: Browser
    server: Server

    @classmethod
    def setUpClass(cls) -> None:
        cls.browser = cls.enterClassContext(chromium())
        cls.server = cls.enterClassContext(Server.of_page(FOLDER))

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def tab(self, screen: Mapping[str, Any] = LAPTOP) -> Tab:
        tab = Tab(self.browser, self.server, screen)
        self.addCleanup(lambda: self.assertEqual(tab.errors, []))
        self.addCleanup(tab.context.close)
        return tab

    def shot(self, *arguments: str | Path) -> Pixels:
        """The desktop program's picture."""
        path = self.folder / "shot.png"
        subprocess.run([PROGRAM, "shot", path, *arguments], check=True)
        return pixels(path.read_bytes())

    def assert_alike(self, first: Pixels, second: Pixels) -> None:
        self.assertEqual(first.shape, second.shape)
        self.assertLess(unlike_share(first, second), MOST_UNLIKE_SHARE)
        self.assertLess(np.abs(first - second).mean(), 1.0)
