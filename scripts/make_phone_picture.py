"""Three screens of the web page on a phone, side by side. Usage: make_phone_picture.py FOLDER OUT."""

import io
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parent.parent / "tests/web"))

from browser import PHONE, UNFOLD_BUTTON, Server, Tab, chromium
from PIL import Image

# Each link, and whether the panel is unfolded.
SCREENS = [
    ("scheme=here&zoom=3", False),
    ("goto=Lisbon&zoom=9", True),
    ("lesson=xyz&step=3", False),
]
GAP_PX = 24


def main() -> None:
    folder, out = map(Path, sys.argv[1:])
    pictures = []
    with chromium() as browser, Server.of_page(folder) as server:
        for fragment, is_unfolded in SCREENS:
            tab = Tab(browser, server, PHONE)
            # The mark of an earlier visit keeps the pointer to the lessons out of the picture.
            tab.context.add_init_script("localStorage.setItem('tileglobe-started', '')")
            tab.open(fragment)
            if is_unfolded:
                tab.touch([UNFOLD_BUTTON])
            pictures.append(Image.open(io.BytesIO(tab.page.screenshot())))
    width, height = pictures[0].size
    sheet = Image.new("RGB", (len(pictures) * (width + GAP_PX) - GAP_PX, height), "white")
    for place, picture in enumerate(pictures):
        sheet.paste(picture, (place * (width + GAP_PX), 0))
    sheet.reduce(2).save(out, quality=88)


if __name__ == "__main__":
    main()
