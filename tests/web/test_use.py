"""Starting, resting, typing, touching, and a whole lesson."""

from browser import PHONE, SUB_PATH, UNFOLD_BUTTON, Tab
from case import PageCase

# The answers to the lesson on XYZ, by step: a text to type, or a point in the tile to click.
ANSWERS: dict[int, str | tuple[int, int]] = {
    2: "1024",
    3: (20, 112),
    4: "3/7/4",
    5: "-90",
    6: "13/4400/2686",
    7: "3/4/5",
    9: (48, -124),
}
# On a phone.
SEARCH_BOX = (200, 202)


class Starting(PageCase):
    def test_the_first_globe_fetches_little_and_then_rests(self) -> None:
        self.server.asked.clear()
        tab = self.tab().open()
        late = ("places/", "-fine", "earth.jpg", "rivers", "states")
        self.assertEqual(
            [path for path in self.server.asked if any(part in path for part in late)], []
        )
        self.assertLess(sum(len(self.server.files[path]) for path in self.server.asked), 8_000_000)
        tab.page.wait_for_timeout(500)
        self.assertGreater(tab.page.evaluate("drawCount"), 0)
        self.assertEqual(tab.draws_in(2000), 0)

    def test_the_lessons_are_listed_and_started_before_any_names_are_fetched(self) -> None:
        tab = self.tab().open().press("l")
        self.assertEqual([url for url in tab.requests if "places/" in url], [])
        self.assertEqual(tab.press("Enter").view()["lesson"], "mercator")

    def test_progress_shows_while_it_loads(self) -> None:
        tab = self.tab()
        tab.page.route("**/coasts.bin.gz", lambda _: None)
        tab.page.goto(tab.address)
        tab.page.wait_for_function("progress.value > 0.9")
        self.assertTrue(tab.page.is_visible("progress"))
        self.assertEqual(tab.page.get_attribute("body", "data-state"), "loading")

    def test_it_says_when_there_is_no_webgl_2(self) -> None:
        tab = self.tab()
        tab.context.add_init_script("HTMLCanvasElement.prototype.getContext = () => null")
        with self.assertRaisesRegex(RuntimeError, "this browser has no WebGL 2"):
            tab.open()
        self.assertEqual(tab.page.get_attribute("body", "data-state"), "failed")

    def test_a_part_that_fails_to_arrive_is_fetched_again(self) -> None:
        tab = self.tab().open()
        path = next(path for path in self.server.files if path.endswith("names.bin.gz"))
        self.assertTrue(path.startswith(SUB_PATH))
        content = self.server.files.pop(path)
        try:
            tab.page.keyboard.type("/Berlin\n", delay=100)
            self.assertIn("404", tab.wait_for_message("names.bin"))
        finally:
            self.server.files[path] = content
        tab.page.wait_for_function("location.hash.includes('Berlin')")
        self.assertNotIn("404", tab.settle().message())
        tab.errors[:] = [line for line in tab.errors if "404" not in line]


class Typing(PageCase):
    def test_the_search_box_takes_keys_and_pastes(self) -> None:
        tab = self.tab()
        tab.context.grant_permissions(["clipboard-read", "clipboard-write"])
        tab.open().press("/").page.keyboard.type("14/8800/53722")
        self.assertEqual(tab.press("Backspace").press("Enter").view()["goto"], "xyz:14/8800/5372")
        for text, key, expected in [
            ("here:377894440", "scheme", "here"),
            ("https://example.org/#lesson=s2&step=2", "lesson", "s2"),
        ]:
            tab.page.evaluate("text => navigator.clipboard.writeText(text)", text)
            self.assertEqual(tab.press("/").press("Control+v").press("Enter").view()[key], expected)

    def test_a_lesson_is_played_to_its_end(self) -> None:
        tab = self.tab({"viewport": {"width": 1280, "height": 1000}}).open("lesson=xyz")
        for step in range(1, 10):
            self.assertEqual(tab.view().get("step", "1"), str(step))
            self.answer(tab, step)
            solved = sum(number <= step for number in ANSWERS)
            self.assertIn(f"Tasks solved: {solved} of {len(ANSWERS)}", tab.message())
            if step < 9:
                tab.press("PageDown")
        # Finish.
        tab.page.mouse.click(1200, 975)
        self.assertNotIn("lesson", tab.settle().view())

    def answer(self, tab: Tab, step: int) -> None:
        match ANSWERS.get(step):
            case str(text):
                tab.page.keyboard.type(text)
                tab.press("Enter")
            case (lat, lon):
                tab.page.evaluate(f"location.hash = 'lesson=xyz&step={step}&lat={lat}&lon={lon}'")
                tab.settle().page.mouse.click(420, 500)
                tab.settle()


class Phone(PageCase):
    def test_fingers_drag_pinch_and_tap(self) -> None:
        tab = self.tab(PHONE).open("zoom=3&lat=0&lon=0&height=20000km")
        tab.touch(*([(195 - 15 * step, 400)] for step in range(5)))
        dragged = tab.view()
        self.assertGreater(float(dragged["lon"]), 3)
        tab.touch(*([(165 - 10 * step, 370), (225 + 10 * step, 370)] for step in range(4)))
        self.assertAlmostEqual(
            float(tab.view()["height"]) / float(dragged["height"]), 0.5, delta=0.05
        )
        self.assertNotIn("select", tab.view())
        self.assertEqual(tab.touch([(200, 340)]).view()["select"], "xyz:3/4/3")

    def test_the_panel_unfolds_and_takes_text_from_a_soft_keyboard(self) -> None:
        tab = self.tab(PHONE).open("scheme=xyz")
        tab.touch([UNFOLD_BUTTON]).touch([SEARCH_BOX])
        self.assertEqual(tab.page.evaluate("document.activeElement.tagName"), "INPUT")
        # Such a keyboard sends no keys for letters, and rewrites the word as it grows.
        session = tab.context.new_cdp_session(tab.page)
        for text in ("Z", "Zu", "Zür"):
            session.send(
                "Input.imeSetComposition",
                {"text": text, "selectionStart": len(text), "selectionEnd": len(text)},
            )
        tab.page.keyboard.insert_text("Zürich")
        self.assertIn("Zürich", tab.settle().press("Enter").view()["mark"])
