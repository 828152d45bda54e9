"""Chromium on a built page, for its tests and its benchmark. It talks only to loopback."""

import io
import re
import shutil
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from mimetypes import guess_type
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlsplit

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from playwright.sync_api import Browser, Page, sync_playwright

FLAGS = [
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    "--disable-quic",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
# Only a hung page takes this long, even when it draws in software.
PATIENCE_MS = 120_000
# The page must work under any path.
SUB_PATH = "/some/where/"
LAPTOP: dict[str, Any] = {"viewport": {"width": 1280, "height": 800}}
PHONE: dict[str, Any] = {
    "viewport": {"width": 390, "height": 740},
    "device_scale_factor": 2,
    "has_touch": True,
    "is_mobile": True,
}
UNFOLD_BUTTON = (34, 34)
COUNT_DRAWS = """
window.drawCount = 0;
for (const name of ["drawArrays", "drawElements", "drawArraysInstanced", "drawElementsInstanced"]) {
  const draw = WebGL2RenderingContext.prototype[name];
  WebGL2RenderingContext.prototype[name] = function (...all) {
    window.drawCount++;
    return draw.apply(this, all);
  };
}
"""

Pixels = NDArray[np.int16]


class Server(ThreadingHTTPServer):
    """A plain file server that knows ranges, and notes each path that it is asked for."""

    def __init__(
        self, files: Mapping[str, bytes], headers: Mapping[str, str] | None = None
    ) -> None:
        super().__init__(("127.0.0.1", 0), Handler)
        self.files, self.extra_headers = dict(files), headers or {}
        self.asked: list[str] = []
        self.origin = f"http://127.0.0.1:{self.server_port}"
        threading.Thread(target=self.serve_forever, daemon=True).start()

    @classmethod
    def of_page(cls, folder: Path) -> "Server":
        paths = (path for path in folder.rglob("*") if path.is_file())
        return cls(
            {SUB_PATH + path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}
        )

    def __exit__(self, *_: object) -> None:
        self.shutdown()
        self.server_close()


class Handler(BaseHTTPRequestHandler):
    server: Server

    def do_HEAD(self) -> None:
        self.send_head()

    def do_GET(self) -> None:
        self.wfile.write(self.send_head())

    def send_head(self) -> bytes:
        path = urlsplit(self.path).path
        self.server.asked.append(path)
        whole = self.server.files.get(path)
        body, headers = whole or b"", dict(self.server.extra_headers)
        asked = re.fullmatch(r"bytes=(\d+)-(\d+)", self.headers.get("Range", ""))
        if asked:
            first = int(asked[1])
            size, body = len(body), body[first : int(asked[2]) + 1]
            headers["Content-Range"] = f"bytes {first}-{first + len(body) - 1}/{size}"
        kind, packing = guess_type(path)
        headers["Content-Type"] = kind if kind and not packing else "application/octet-stream"
        self.send_response(404 if whole is None else 206 if asked else 200)
        for name, value in {**headers, "Content-Length": str(len(body))}.items():
            self.send_header(name, value)
        self.end_headers()
        return body

    def log_message(self, format: str, *args: object) -> None:
        pass


@contextmanager
def chromium() -> Iterator[Browser]:
    program = shutil.which("chromium")
    if program is None:
        raise FileNotFoundError("chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=FLAGS)


def pixels(png: bytes) -> Pixels:
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), dtype=np.int16)


class Tab:
    """The page in a new profile, with the errors of its console."""

    def __init__(
        self, browser: Browser, server: Server, screen: Mapping[str, Any] = LAPTOP
    ) -> None:
        self.address = f"{server.origin}{SUB_PATH}index.html"
        self.context = browser.new_context(**screen)
        self.context.set_default_timeout(PATIENCE_MS)
        self.context.add_init_script(COUNT_DRAWS)
        self.page: Page = self.context.new_page()
        self.errors: list[str] = []
        self.requests: list[str] = []
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on(
            "console", lambda line: self.errors.append(line.text) if line.type == "error" else None
        )
        self.page.on("request", lambda request: self.requests.append(request.url))

    def open(self, fragment: str = "") -> "Tab":
        self.page.goto(self.address + (fragment and f"#{fragment}"))
        return self.settle()

    def settle(self) -> "Tab":
        """Waits until input has been handled, and the view is completely drawn."""
        frames = (
            "async () => { for (let n = 0; n < 4; n++) await new Promise(requestAnimationFrame); }"
        )
        self.page.evaluate(frames)
        self.page.wait_for_function("document.body.dataset.state != 'loading'", polling=50)
        if self.page.get_attribute("body", "data-state") != "ready":
            raise RuntimeError(self.page.inner_text("#message"))
        return self

    def view(self) -> dict[str, str]:
        """The keys of the address."""
        return dict(parse_qsl(self.page.evaluate("location.hash.slice(1)")))

    def message(self) -> str:
        """The message or the lesson's step, as a screen reader gets it."""
        return self.page.text_content("#announcement") or ""

    def wait_for_message(self, part: str) -> str:
        has = "part => document.getElementById('announcement').textContent.includes(part)"
        self.page.wait_for_function(has, arg=part, polling=50)
        return self.message()

    def press(self, key: str) -> "Tab":
        self.page.keyboard.press(key)
        return self.settle()

    def picture(self) -> Pixels:
        return pixels(self.page.screenshot())

    def drop(self, files: Mapping[str, bytes]) -> "Tab":
        drop = """files => {
          const dataTransfer = new DataTransfer();
          for (const [name, bytes] of files) dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
          const event = new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true });
          document.querySelector("canvas").dispatchEvent(event);
        }"""
        self.page.evaluate(drop, [[name, list(content)] for name, content in files.items()])
        return self.settle()

    def touch(self, *moments: Sequence[tuple[float, float]]) -> "Tab":
        """Puts fingers down, moves them through each list of places, and lifts them."""
        session = self.context.new_cdp_session(self.page)
        kinds = ["touchStart", *["touchMove"] * (len(moments) - 1), "touchEnd"]
        for kind, fingers in zip(kinds, [*moments, []]):
            points = [{"id": number, "x": x, "y": y} for number, (x, y) in enumerate(fingers)]
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
            self.page.evaluate("new Promise(requestAnimationFrame)")
        return self.settle()

    def draws_in(self, time_ms: int) -> int:
        """The count of WebGL draw calls in a time with no input."""
        before: int = self.page.evaluate("drawCount")
        self.page.wait_for_timeout(time_ms)
        return int(self.page.evaluate("drawCount")) - before
