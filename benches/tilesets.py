"""A million-tile archive beside a small one: the first picture, and the summary."""

import gzip
import json
import sqlite3
import struct
import tempfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from timing import binary_from_arguments, median, print_table

SMALL_LEVEL = 4  # 341 tiles
LARGE_LEVEL = 10  # 1,398,101 tiles
LEAF_ENTRIES = 4096


def png(shade: int) -> bytes:
    """A 256-pixel tile of one colour, so that a million of them fit in a temporary folder."""

    def chunk(kind: bytes, body: bytes) -> bytes:
        return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))

    return (
        b"\x89PNG\r\n\x1a\n"
        + chunk(b"IHDR", struct.pack(">IIBBBBB", 256, 256, 1, 3, 0, 0, 0))
        + chunk(b"PLTE", bytes([shade, 120, 255 - shade]))
        + chunk(b"IDAT", zlib.compress(bytes(33 * 256)))
        + chunk(b"IEND", b"")
    )


TILES = [png(shade) for shade in range(0, 256, 16)]


def tile_count(max_level: int) -> int:
    return ((1 << 2 * (max_level + 1)) - 1) // 3


def write_mbtiles(path: Path, max_level: int) -> None:
    database = sqlite3.connect(path)
    database.execute("CREATE TABLE tiles (zoom_level INT, tile_column INT, tile_row INT, tile_data BLOB)")
    rows = (
        (z, x, y, TILES[(x + y) % len(TILES)])
        for z in range(max_level + 1)
        for x in range(1 << z)
        for y in range(1 << z)
    )
    database.executemany("INSERT INTO tiles VALUES (?, ?, ?, ?)", rows)
    database.execute("CREATE UNIQUE INDEX place ON tiles (zoom_level, tile_column, tile_row)")
    database.commit()
    database.close()


def directory(ids: Sequence[int], run: int, lengths: Sequence[int]) -> bytes:
    """A PMTiles directory whose contents lie one after another from offset 0."""
    steps = [after - before for before, after in zip([0, *ids], ids)]
    packed = bytearray()
    for number in [len(ids), *steps, *[run] * len(ids), *lengths, 1, *[0] * (len(ids) - 1)]:
        while number >= 0x80:
            packed.append(number & 0x7F | 0x80)
            number >>= 7
        packed.append(number)
    return gzip.compress(packed)


def write_pmtiles(path: Path, max_level: int) -> None:
    """Every tile has an entry of its own: there are no runs to shorten the count."""
    count = tile_count(max_level)
    contents = [TILES[index % len(TILES)] for index in range(LEAF_ENTRIES)]
    starts = range(0, count, LEAF_ENTRIES)
    groups = [range(start, min(start + LEAF_ENTRIES, count)) for start in starts]
    leaves = [directory(ids, 1, [len(tile) for tile in contents[: len(ids)]]) for ids in groups]
    root = directory(starts, 0, [len(leaf) for leaf in leaves])
    sections = [root, gzip.compress(b"{}"), b"".join(leaves), b"".join(contents)]
    header, offset = b"PMTiles\x03", 127
    for section in sections:
        header += struct.pack("<QQ", offset, len(section))
        offset += len(section)
    header += struct.pack("<QQQ6B", count, count, LEAF_ENTRIES, 0, 2, 1, 2, 0, max_level)
    header += struct.pack("<4iB2i", -1800000000, -850511288, 1800000000, 850511288, 0, 0, 0)
    path.write_bytes(header + b"".join(sections))


def rows(binary: Path, folder: Path) -> Iterator[list[str]]:
    writers: dict[str, Callable[[Path, int], None]] = {"MBTiles": write_mbtiles, "PMTiles": write_pmtiles}
    for kind, write in writers.items():
        small, large = folder / f"small.{kind}", folder / f"large.{kind}"
        write(small, SMALL_LEVEL)
        write(large, LARGE_LEVEL)
        small_s, large_s = (
            median([binary, "shot", folder / "out.png", "--imagery", archive], 5).wall_s for archive in (small, large)
        )
        summary = median([binary, "tileset", large, "--json"])
        if json.loads(summary.stdout)["tiles"] != tile_count(LARGE_LEVEL):
            raise SystemExit(f"the summary of {kind} has the wrong count")
        yield [
            kind,
            f"{small_s:.2f} s",
            f"{large_s:.2f} s",
            f"{large_s / small_s:.2f}",
            f"{summary.wall_s:.2f} s",
            f"{summary.peak_mb:.0f} MB",
        ]


def main() -> None:
    small, large = (f"{tile_count(level):,} tiles" for level in (SMALL_LEVEL, LARGE_LEVEL))
    header = ["Archive", f"Picture, {small}", f"Picture, {large}", "Ratio", f"Summary, {large}", "Its memory"]
    with tempfile.TemporaryDirectory() as folder:
        print_table(header, rows(binary_from_arguments(), Path(folder)))


if __name__ == "__main__":
    main()
