"""The cost of a frame, of a dive in the window, of long flights and of an idle window. Linux only."""

import io
import os
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import NamedTuple

from PIL import Image

from pictures import HARD_VIEWS
from timing import binary_from_arguments, measure, print_table

BARE = ["--hide", "grid,fill,labels,coastlines,shading,atmosphere,caption"]
DIVE = ["--window", "--animate", "dive", "--goto", "Berlin", "--zoom", "22"]
# These frames compile shaders and load the imagery.
WARM_UP_FRAMES = 10
ROUNDS = 3
IDLE_S = 10


class Frame(NamedTuple):
    """The fields of `FrameCost` in src/viewer/measure.rs."""

    whole_ms: float
    systems_ms: float
    displaced_ms: float


def timed_frames(binary: Path, frames: int, view: list[str]) -> list[Frame]:
    lines = measure([binary, "measure", "--frames", str(frames), *view]).stdout.splitlines()
    return [Frame(*map(float, line.split())) for line in lines[WARM_UP_FRAMES:]]


def frame_rows(binary: Path) -> Iterator[list[str]]:
    # Each view, and the one that it is compared with.
    views = {
        "A bare textured globe": (BARE, "A bare textured globe"),
        "z2": ([], "A bare textured globe"),
        "z3": (["--zoom", "3"], "A bare textured globe"),
        **{name: (view, "z2") for name, view in HARD_VIEWS.items()},
        "Unrolling z2": (["--animate", "unroll"], "z2"),
    }
    # The views take turns, so that a slow spell of the machine falls on them all.
    samples: dict[str, list[float]] = {name: [] for name in views}
    for _ in range(ROUNDS):
        for name, (view, _) in views.items():
            samples[name] += (frame.whole_ms for frame in timed_frames(binary, 60, view))
    costs_ms = {name: statistics.fmean(times) for name, times in samples.items()}
    for name, (_, base) in views.items():
        ratio = "" if name == base else f"{costs_ms[name] / costs_ms[base]:.2f} × {base.lower()}"
        yield [name, f"{costs_ms[name]:.0f} ms", ratio]


@contextmanager
def virtual_display() -> Iterator[None]:
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x800x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        assert server.stdout
        os.environ["DISPLAY"] = f":{server.stdout.readline().strip()}"
        try:
            yield
        finally:
            server.terminate()


@contextmanager
def tile_server() -> Iterator[tuple[str, list[str]]]:
    """Serves one image for every tile. Gives its template, and the paths that were asked for."""
    image, paths = io.BytesIO(), []
    Image.radial_gradient("L").save(image, "png")

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            paths.append(self.path)
            self.wfile.write(b"HTTP/1.0 200 OK\r\nCache-Control: no-store\r\n\r\n" + image.getvalue())

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{{z}}/{{x}}/{{y}}.png", paths
        server.shutdown()


def idle_share(binary: Path) -> float:
    def cpu_s(pid: int) -> float:
        fields = Path(f"/proc/{pid}/stat").read_text().rsplit(") ", 1)[1].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    with subprocess.Popen([binary]) as window:
        time.sleep(5)
        before_s = cpu_s(window.pid)
        time.sleep(IDLE_S)
        used_s = cpu_s(window.pid) - before_s
        if window.poll() is not None:
            raise SystemExit("the window closed by itself")
        window.terminate()
    return used_s / IDLE_S


def window_rows(binary: Path) -> Iterator[list[str]]:
    dive = timed_frames(binary, 600, DIVE)
    for name, times_ms in [
        ("Main-thread systems in a dive from orbit to z22", [frame.systems_ms - frame.displaced_ms for frame in dive]),
        ("The same, with the time that other threads had the core", [frame.systems_ms for frame in dive]),
    ]:
        cuts_ms = statistics.quantiles(times_ms, n=100)
        yield [name, f"median {cuts_ms[49]:.1f} ms, 99th percentile {cuts_ms[98]:.1f} ms"]
    peaks = [measure([binary, "measure", "--frames", str(frames), *DIVE]).peak_mb for frames in (150, 1500)]
    yield ["Peak memory of that dive in 150 frames, and in 1,500", f"{peaks[0]:.0f} MB, {peaks[1]:.0f} MB"]
    with tile_server() as (template, paths):
        flight = ["--window", "--animate", "spin", "--height", "30km", "--imagery", template]
        for frames in (100, 1000):
            paths.clear()
            peak_mb = measure([binary, "measure", "--frames", str(frames), *flight]).peak_mb
            yield [f"Peak memory over a tile server, {frames:,} frames", f"{peak_mb:.0f} MB, {len(paths):,} tiles"]
    yield ["An idle window", f"{idle_share(binary):.1%} of a core"]


def main() -> None:
    binary = binary_from_arguments()
    print_table(["Frame", "Mean time", "Ratio"], frame_rows(binary))
    with virtual_display(), tempfile.TemporaryDirectory() as folder:
        os.environ.update(XDG_DATA_HOME=folder, TILEGLOBE_CACHE_DIR=folder, no_proxy="127.0.0.1")
        print_table(["In the window", "Result"], window_rows(binary))


if __name__ == "__main__":
    main()
