"""The page draws what `shot` draws, and saves it."""

from urllib.parse import urlencode
from xml.etree import ElementTree

from browser import Tab, pixels
from case import MOST_UNLIKE_SHARE, PageCase, unlike_share

SMALL = {"viewport": {"width": 800, "height": 500}}
SCENES = [
    {"scheme": "here", "zoom": "3", "hide": "fill,labels"},
    {"zoom": "8"},
    {"goto": "30/576746611/352114319"},
    {"goto": "here:377894440", "title": "<b>Berlin</b> & more"},
    {"goto": "Lisbon", "zoom": "11", "tilt": "50", "heading": "30"},
    {"scheme": "h3", "zoom": "2", "compare": "s2", "lat": "40", "lon": "15", "height": "6000km"},
    {"flat": "1", "zoom": "3", "theme": "print", "show": "tissot", "box": "-10,35,30,60"},
]


class Pictures(PageCase):
    def test_the_page_matches_shot(self) -> None:
        for scene in SCENES:
            with self.subTest(scene):
                tab = self.tab(SMALL).open(urlencode({**scene, "panel": "none"}))
                flags = [f"--{key}={value}" for key, value in scene.items()]
                self.assert_alike(tab.picture(), self.shot(*flags, "--size=800x500"))
                tab.context.close()

    def test_the_comparison_tells_a_neighbouring_tile_apart(self) -> None:
        first, second = (self.shot(f"--goto=14/{x}/5372", "--size=800x500") for x in (8800, 8801))
        self.assertGreater(unlike_share(first, second), 2 * MOST_UNLIKE_SHARE)

    def test_the_picture_follows_the_size_and_the_density(self) -> None:
        tab = self.tab({**SMALL, "device_scale_factor": 2}).open("zoom=3&panel=none")
        self.assert_alike(tab.picture(), self.shot("--zoom=3", "--size=800x500", "--scale=2"))
        tab.page.set_viewport_size({"width": 360, "height": 600})
        self.assert_alike(
            tab.settle().picture(), self.shot("--zoom=3", "--size=360x600", "--scale=2")
        )

    def test_pictures_download(self) -> None:
        tab = self.tab().open("goto=Lisbon&zoom=9")
        with tab.page.expect_download() as saved:
            tab.page.keyboard.press("Control+s")
        self.assertEqual(saved.value.suggested_filename, "tileglobe-xyz-z9.png")
        # It holds its scene, which the desktop program draws again.
        self.assert_alike(pixels(saved.value.path().read_bytes()), self.shot(saved.value.path()))

        tab.settle().press("Control+e").page.mouse.click(*SVG_BUTTON)
        with tab.settle().page.expect_download() as saved:
            tab.page.mouse.click(*SAVE_BUTTON)
        svg = ElementTree.parse(saved.value.path())
        self.assertIn("Lisbon", [text.text for text in svg.iterfind(".//{*}text")])

    def test_a_lost_context_brings_back_the_view_and_its_files(self) -> None:
        tab = self.tab(SMALL).open("scheme=here&panel=none")
        tab.drop({"line.wkt": b"LINESTRING(13 52, 14 53)"})
        before = tab.picture()
        self.assertIn("opened again", lose_context(tab).message())
        tab.page.focus("canvas")
        self.assert_alike(tab.press("Escape").picture(), before)
        self.assertEqual(tab.page.evaluate("indexedDB.databases()"), [])

    def test_a_lost_context_brings_back_a_lesson_that_names_a_town(self) -> None:
        step = b'[[step]]\ntitle = "Our town"\nscene = { select = "Lisbon" }\n'
        lesson = b'version = 1\ntitle = "Mine"\n' + step
        tab = lose_context(self.tab(SMALL).open().drop({"mine.toml": lesson}))
        tab.page.focus("canvas")
        self.assertIn("Our town", tab.press("Escape").message())


def lose_context(tab: Tab) -> Tab:
    with tab.page.expect_navigation(wait_until="load"):
        tab.page.evaluate(
            "globe.getContext('webgl2').getExtension('WEBGL_lose_context').loseContext()"
        )
    return tab.settle()


# In the export dialog, at a laptop's size.
SVG_BUTTON = (690, 395)
SAVE_BUTTON = (755, 494)
