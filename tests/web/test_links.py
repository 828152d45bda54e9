"""The address, the browser's history, and links from strangers."""

import subprocess
from urllib.parse import urlencode

from browser import Server
from case import MAGENTA, PROGRAM, PageCase, magenta_share, plain_png

CORS = {"Access-Control-Allow-Origin": "*"}
TILES = {
    f"/{z}/{x}/{y}.png": plain_png(MAGENTA)
    for z in range(4)
    for x in range(2**z)
    for y in range(2**z)
}
# On the card that asks, at a laptop's size.
AGREE_BUTTON = (905, 147)


class Links(PageCase):
    def test_a_link_survives_a_reload_and_opens_on_the_desktop(self) -> None:
        tab = self.tab({"viewport": {"width": 800, "height": 500}}).open("panel=none")
        tab.press("h").press("4").page.mouse.move(400, 250)
        tab.page.mouse.down()
        tab.page.mouse.move(300, 280, steps=3)
        tab.page.mouse.up()
        view, before = tab.settle().view(), tab.picture()
        self.assertEqual((view["scheme"], view["zoom"], view["panel"]), ("here", "4", "none"))
        self.assertIn("lat", view)
        tab.page.reload()
        self.assertEqual(tab.settle().view(), view)
        self.assert_alike(tab.picture(), before)
        self.assert_alike(self.shot(tab.page.url, "--size=800x500"), before)

    def test_back_and_forward_work(self) -> None:
        tab = self.tab().open("zoom=3")
        first = tab.picture()
        tab.press("h").press("5")
        tab.page.go_back()
        self.assertEqual(tab.settle().view(), {"version": "1", "scheme": "here", "zoom": "3"})
        tab.page.go_back()
        self.assertEqual(tab.settle().view(), {"zoom": "3"})
        self.assert_alike(tab.picture()[:, 320:], first[:, 320:])
        tab.page.go_forward()
        tab.settle().page.go_forward()
        self.assertEqual(tab.settle().press("]").view()["zoom"], "6")

    def test_a_link_from_the_desktop_is_the_one_that_the_page_copies(self) -> None:
        tab = self.tab()
        tab.context.grant_permissions(["clipboard-read", "clipboard-write"])
        command = [str(PROGRAM), "link", "--page", tab.address, "--goto", "here:377894440"]
        link = subprocess.check_output(command, text=True).strip()
        tab.open(link.partition("#")[2]).press("k")
        self.assertEqual(tab.page.evaluate("navigator.clipboard.readText()"), link)

    def test_a_bad_link_shows_the_default_globe_and_its_mistake(self) -> None:
        tab = self.tab().open("sheme=<img src=x onerror=alert(1)>")
        self.assertIn('did you mean "scheme"?', tab.message())
        self.assertEqual(tab.press("]").view(), {"version": "1", "scheme": "xyz", "zoom": "3"})
        tab.page.evaluate("location.hash = 'scheme=here&goto=<img src=x>'")
        self.assertIn("img src=x", tab.wait_for_message("goto: "))
        self.assertEqual(tab.settle().press("]").view()["scheme"], "xyz")
        self.assertEqual(tab.page.locator("img").count(), 1)

    def test_a_server_is_contacted_only_once_the_user_agrees(self) -> None:
        tiles = self.enterContext(Server(TILES, CORS))
        tab = self.tab().open(urlencode({"imagery": tiles.origin + "/{z}/{x}/{y}.png#levels=0-3"}))
        self.assertEqual(tiles.asked, [])
        self.assertTrue(all(url.startswith(self.server.origin) for url in tab.requests))
        tab.page.mouse.click(*AGREE_BUTTON)
        self.assertGreater(magenta_share(tab.settle().picture()), 0.25)

    def test_a_key_does_not_stay_in_the_address(self) -> None:
        tab = self.tab().open(
            urlencode({"imagery": "http://127.0.0.1:9/{z}/{x}/{y}.png?key=s3cret"})
        )
        self.assertIn("127.0.0.1:9", tab.view()["imagery"])
        self.assertNotIn("s3cret", tab.page.url)
