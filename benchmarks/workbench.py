"""The worksheet in a real Chromium, at 10,000 lines and at 100.

Each figure is from the key or click until the answer is on the page.
"""

import shutil
import subprocess
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.generator import workbook
from benchmarks.measure import Cost, compare, fmea, heading, in_turns, run, timed

SMALL, ROUNDS = 100, 5
_CELL = '[row-index="0"] [col-id="{}"]'
_READS = "([at, text]) => document.querySelector(at)?.textContent.startsWith(text)"


@contextmanager
def served(folder: Path, lines: int) -> Iterator[str]:
    """S1, the first line, is rated so that its RPN is known."""
    database = folder / f"{lines}.db"
    run(fmea(database, "import", workbook(folder, lines), "-p", "p"))
    run(fmea(database, "set", "S1", "--detection", 1))
    command = list(map(str, fmea(database, "serve", "--port", 0, "--no-browser")))
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            assert server.stdout
            yield f"{server.stdout.readline().decode().strip()}/worksheet"
        finally:
            server.terminate()


def until(page: Page, selector: str, text: str) -> None:
    page.wait_for_function(_READS, arg=[selector, text])


def opening(page: Page, _: int) -> Cost:
    return timed(lambda: (page.reload(), until(page, _CELL.format("line"), "S1")))


def rating(key: str, other: str, page: Page, _: int) -> Cost:
    known = int(page.inner_text(_CELL.format(other)))
    value = int(page.inner_text(_CELL.format(key))) % 9 + 1
    page.click(_CELL.format(key))
    page.keyboard.type(str(value))
    page.wait_for_selector(".editor")
    rpn = _CELL.format("rpn")
    cost = timed(lambda: (page.keyboard.press("Enter"), until(page, rpn, str(known * value))))
    page.wait_for_timeout(2000)
    return cost


def sorting(page: Page, _: int) -> Cost:
    header = page.locator('.ag-header-cell[col-id="mode"]')
    cost = timed(
        lambda: (header.press("Enter"), page.evaluate("new Promise(requestAnimationFrame)"))
    )
    for _ in range(2):
        header.press("Enter")
    return cost


def filtering(page: Page, _: int) -> Cost:
    field = page.get_by_label("Filter the lines")
    cost = timed(lambda: (field.fill("Calibration shim"), until(page, ".count", "1 of")))
    field.fill("")
    until(page, _CELL.format("line"), "S1")
    return cost


WORK: dict[str, Callable[[Page, int], Cost]] = {
    "open the worksheet": opening,
    "rate an occurrence": partial(rating, "occurrence", "severity"),
    "rate an end effect": partial(rating, "severity", "occurrence"),
    "sort by a text": sorting,
    "filter (with a pause of 0.2 s for typing)": filtering,
}


def measure(folder: Path, lines: int) -> None:
    with ExitStack() as stack, sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        pages = []
        for size in (lines // 10, SMALL):
            pages.append(page := browser.new_page(viewport={"width": 1280, "height": 720}))
            page.goto(stack.enter_context(served(folder, size)))
        heading(f"The worksheet at {lines // 10:,} lines, against {SMALL}")
        for name, work in WORK.items():
            large, small = in_turns(ROUNDS, *(partial(work, page) for page in pages))
            compare(name, large.seconds, small.seconds, None)
