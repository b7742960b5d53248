"""How soon the workbench answers in a real browser: `python benchmarks/workbench.py`."""

import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import expect

from peer import print_machine, verdict

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support import weather_files
from support.workbench import DATA_SHEETS, Tab, chromium, served

EDITS, GRIDS = 21, 5
# From the event of a finished edit, or a click, to the frame after the page has changed.
TIMED = """([control, value]) => new Promise(resolve => {
    const panel = document.querySelector("[role=tabpanel]:not(.hidden)");
    const shown = () => [...panel.querySelectorAll(".content")].map(each => each.innerHTML).join();
    const before = shown();
    const start = performance.now();
    new MutationObserver((_, observer) => {
        if (shown() === before) return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    }).observe(panel, { childList: true, subtree: true });
    if (value === null) return control.click();
    control.value = value;
    for (const kind of ["input", "change"]) control.dispatchEvent(new Event(kind));
})"""


def edits(tab: Tab, title: str, label: str, first: float) -> None:
    """Time edits of one field, each to a value that has not been simulated before."""
    control = tab.field(label).element_handle()
    times = []
    for step in range(EDITS):
        expect(tab.figure("Money saved")).to_be_visible()  # the edit before is wholly done
        times.append(tab.page.evaluate(TIMED, [control, str(first + step)]))
    median = statistics.median(times)
    verdict(f"{title}: {label.lower()}", median, "ms at the median", "300 ms", median <= 300)


def grids(tab: Tab, title: str, count: int) -> None:
    """Time the default grid of 10 by 10 sizes, each around another tank."""
    times = []
    for step in range(count):
        tab.go("Year")
        tab.page.evaluate(TIMED, [tab.field("Tank volume").element_handle(), str(260 + 20 * step)])
        expect(tab.figure("Money saved")).to_be_visible()
        tab.go("Size")
        button = tab.page.get_by_role("button", name="Size the system").element_handle()
        times.append(tab.page.evaluate(TIMED, [button, None]) / 1000)
        expect(tab.page.get_by_role("button", name="Download this report")).to_be_visible()
    median = statistics.median(times)
    verdict(f"{title}: 100 sizes", median, "s at the median", "2 s", median <= 2)
    tab.go("Year")


def main() -> None:
    """Print each figure beside its target."""
    print_machine()
    with tempfile.TemporaryDirectory() as name, chromium() as browser:
        folder = Path(name)
        (folder / "sheets.toml").write_text(DATA_SHEETS, encoding="utf-8")
        weather = weather_files.saved(folder, weather_files.epw(weather_files.year()), "site.epw")
        with served(folder, "sheets.toml") as address:
            tab = Tab(browser, address)
            expect(tab.figure("Money saved")).to_be_visible()
            edits(tab, "Data sheets", "Tank volume", 301)
            edits(tab, "Data sheets", "Tilt", 20)
            grids(tab, "Data sheets", GRIDS)
            tab.field("Upload a weather file").set_input_files(weather)
            expect(tab.page.get_by_role("tabpanel")).to_contain_text("site.epw")
            edits(tab, "Data sheets on an EPW file", "Tank volume", 301)
            tab.enter("Start from", "task54")
            expect(tab.page.get_by_role("heading", name="task54")).to_be_visible()
            edits(tab, "task54", "Tank volume", 301)
            grids(tab, "task54", 1)
            tab.page.close()


if __name__ == "__main__":
    main()
