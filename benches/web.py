"""The web page: what it fetches, how long it keeps the browser busy, and whether it rests.

Usage: web.py FOLDER, where FOLDER is from scripts/web.
"""

import gzip
import json
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from statistics import median
from typing import Any

sys.path.append(str(Path(__file__).parent.parent / "tests/web"))

from browser import LAPTOP, PHONE, Server, Tab, chromium
from playwright.sync_api import Browser
from timing import binary_from_arguments, print_table

RUNS = 5
IDLE_MS = 2000
VIEWS: list[tuple[str, str, Mapping[str, Any]]] = [
    ("The first globe", "", LAPTOP),
    ("The same on a phone", "", PHONE),
    ("A lesson", "lesson=heretile", LAPTOP),
    ("A continent, with the full image", "zoom=5&lat=45&lon=10&height=7000km", LAPTOP),
    ("A street, with the map and its names", "goto=here:377894440", LAPTOP),
    ("A town by its name", "goto=Lisbon&zoom=11", LAPTOP),
]


def longest_step_ms(events: list[dict[str, Any]]) -> tuple[float, float]:
    """The most processor time, and the most time in all, of any task on the page's thread."""
    names = (event for event in events if event["name"] == "thread_name")
    threads = {
        (name["pid"], name["tid"]) for name in names if name["args"]["name"] == "CrRendererMain"
    }
    tasks = [
        event for event in events if "dur" in event and (event["pid"], event["tid"]) in threads
    ]
    return max(task.get("tdur", 0) for task in tasks) / 1000, max(
        task["dur"] for task in tasks
    ) / 1000


def load(browser: Browser, server: Server, fragment: str, screen: Mapping[str, Any]) -> list[float]:
    """Megabytes gzipped, seconds until it is drawn, the longest step both ways, and idle draws."""
    tab = Tab(browser, server, screen)
    server.asked.clear()
    browser.start_tracing(page=tab.page, categories=["toplevel"])
    ready_ms = tab.open(fragment).page.evaluate("performance.now()")
    events = json.loads(browser.stop_tracing())["traceEvents"]
    draws = tab.draws_in(IDLE_MS)
    tab.context.close()
    fetched = (server.files[path] for path in server.asked)
    gzipped = sum(min(len(content), len(gzip.compress(content))) for content in fetched)
    return [gzipped / 1e6, ready_ms / 1000, *longest_step_ms(events), draws]


def rows(browser: Browser, server: Server) -> Iterator[list[str]]:
    for name, fragment, screen in VIEWS:
        runs = [load(browser, server, fragment, screen) for _ in range(RUNS)]
        size_mb, ready_s, script_ms, step_ms, _ = map(median, zip(*runs))
        draws = max(run[-1] for run in runs)
        yield [
            name,
            f"{size_mb:.2f} MB",
            f"{ready_s:.1f} s",
            f"{script_ms:.0f} ms",
            f"{step_ms:.0f} ms",
            f"{draws:.0f}",
        ]


def main() -> None:
    header = [
        "View",
        "Fetched",
        "Drawn after",
        "Longest step: script",
        "With its waits",
        "Idle draws",
    ]
    with chromium() as browser, Server.of_page(binary_from_arguments()) as server:
        print_table(header, rows(browser, server))


if __name__ == "__main__":
    main()
