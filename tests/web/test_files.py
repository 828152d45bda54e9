"""The user's files, and tile servers."""

import sqlite3
from urllib.parse import urlencode

from browser import Server, Tab, pixels
from case import PageCase, magenta_pmtiles, magenta_share
from test_links import AGREE_BUTTON, CORS, TILES

SMALL = {"viewport": {"width": 800, "height": 500}}
FILES = {
    "area.geojson": b'{"type": "Polygon", "coordinates": [[[5, 47], [15, 47], [10, 55], [5, 47]]]}',
    "hits.csv": "\ufefftile;hits\r\n3/4/2;10\r\n3/3/2;400\r\n3/4/3;70\r\n".encode(),
    "world.pmtiles": magenta_pmtiles(),
}


class Files(PageCase):
    def test_a_dropped_file_is_drawn_as_on_the_desktop_and_sent_nowhere(self) -> None:
        for name, content in FILES.items():
            with self.subTest(name):
                (self.folder / name).write_bytes(content)
                tab = self.tab(SMALL).open("panel=none").drop({name: content})
                self.assert_alike(tab.picture(), self.shot(self.folder / name, "--size=800x500"))
                self.assertNotIn(name, tab.page.url)
                own = tab.address.removesuffix("index.html")
                self.assertEqual([url for url in tab.requests if not url.startswith(own)], [])
                tab.context.close()

    def test_a_large_archive_is_picked_and_read_in_parts(self) -> None:
        large = self.folder / "large.pmtiles"
        large.write_bytes(magenta_pmtiles(gap_bytes=3_000_000))
        table = self.folder / "large.csv"
        table.write_text("lon,lat\n" + "1,2\n" * 600_000)
        tab = self.tab()
        # Playwright takes a moment to start listening, and would miss a quick picker.
        tab.page.on("filechooser", lambda _: None)
        tab.open()
        for path in (large, table):
            with path.open("r+b") as file:
                file.truncate(300_000_000)
            with tab.page.expect_file_chooser() as chooser:
                tab.page.keyboard.press("Control+o")
            chooser.value.set_files(path)
            if path == large:
                tab.page.wait_for_function("location.hash.includes('scheme')")
                self.assertGreater(magenta_share(tab.settle().picture()), 0.25)
        self.assertIn("desktop program", tab.wait_for_message("over 256 MB"))

    def test_sqlite_is_refused_in_one_line(self) -> None:
        database = sqlite3.connect(":memory:")
        database.execute("CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data)")
        tab = self.tab().open().drop({"city.mbtiles": database.serialize()})
        self.assertRegex(tab.message(), r"^city.mbtiles: .*SQLite.*desktop program$")

    def test_advice_leads_to_a_format_that_a_page_reads(self) -> None:
        tab = self.tab().open().drop({"roads.fgb": b"fgb\x03fgb\x00" + bytes(40)})
        self.assertIn("`ogr2ogr out.geojson roads.fgb`", tab.message())


class Servers(PageCase):
    def agree_to(self, imagery: str) -> Tab:
        tab = self.tab().open(urlencode({"imagery": imagery}))
        tab.page.mouse.click(*AGREE_BUTTON)
        return tab.settle()

    def test_a_remote_archive_is_drawn_and_saved(self) -> None:
        server = self.enterContext(
            Server({"/a.pmtiles": magenta_pmtiles(gap_bytes=2_000_000)}, CORS)
        )
        tab = self.agree_to(f"{server.origin}/a.pmtiles")
        self.assertGreater(magenta_share(tab.picture()), 0.25)
        with tab.page.expect_download() as saved:
            tab.page.keyboard.press("Control+s")
        self.assert_alike(
            pixels(saved.value.path().read_bytes()),
            self.shot(saved.value.path(), "--allow-network"),
        )

    def test_a_server_that_allows_no_other_origin_is_named_as_such(self) -> None:
        server = self.enterContext(Server({**TILES, "/a.pmtiles": magenta_pmtiles()}))
        for path in ("/a.pmtiles", "/{z}/{x}/{y}.png"):
            tab = self.agree_to(server.origin + path)
            self.assertIn("does not allow cross-origin requests", tab.message())
            # The browser itself logs each refusal.
            tab.errors[:] = [
                line for line in tab.errors if "CORS" not in line and "ERR_FAILED" not in line
            ]
