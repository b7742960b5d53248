import csv
import hashlib
import json
import re
import shlex
import shutil

import openpyxl
import pytest
from playwright.sync_api import sync_playwright
from pytest import approx

import sunbench
from support import document, require
from support.logs import collector_log, save
from support.rigs import Bare, bare_file

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("reports")]
NAME = '=1+1 <script>alert(1)</script> $\\frac$ "&'
PLOTS = {"run": 6, "test": 2, "rate": 3, "cost": 1, "fit": 1, "validate": 2, "batch": 2, "hil": 1}
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reports")
    named = {"name": NAME, "rating.backup_efficiency_percent": 70}
    sunbench.export(out=folder / "sequences")
    load = next((folder / "sequences").glob("*water*"))
    sunbench.run("task54", load=load, engine="direct", overrides=named).write(
        folder / "run", report=True
    )
    sunbench.bench_test(
        "electric-instantaneous", search=False, overrides=named, out=folder / "test"
    )
    sunbench.rate("swh-3", overrides=named, out=folder / "rate")
    sunbench.cost("task54", overrides=named, out=folder / "cost")
    sunbench.fit(save(folder, *collector_log()), overrides={"name": NAME}, out=folder / "fit")
    sunbench.validate(out=folder / "validate")
    (folder / "named.toml").write_text(sunbench.load_system("swh-3", named).to_toml(), "utf-8")
    grid = f"format = 1\nname = '{NAME}'\nsystems = ['named.toml', 'swh-1', '@SUM(1)']\n"
    (folder / "grid.toml").write_text(grid + "grid.collector.area_m2 = [2, 3.5]")
    sunbench.batch(folder / "grid.toml", out=folder / "batch", workers=1)
    sunbench.run_rig(bare_file(folder, name=NAME), io=Bare(), out=folder / "hil")
    return folder


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    require(program, "Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


def opened(browser, path):
    """Return a page, and all that it did besides showing itself."""
    page, events = browser.new_page(), []
    for kind in ("console", "pageerror", "dialog", "requestfailed"):
        page.on(kind, lambda event: events.append(event))
    page.on(
        "request", lambda sent: sent.url.startswith(("data:", path.as_uri())) or events.append(sent)
    )
    page.goto(path.as_uri(), wait_until="load")
    return page, events


@pytest.mark.parametrize("job", PLOTS)
def test_a_page_stands_alone_and_fits_the_paper(reports, browser, job):
    page, events = opened(browser, reports / job / "report.html")
    assert (
        page.eval_on_selector_all("img", "all => all.map(each => each.naturalWidth > 0)")
        == [True] * PLOTS[job]
    )
    assert page.locator("script").count() == 0
    assert job == "validate" or NAME in page.locator("h1").inner_text()
    notices = json.loads((reports / job / "result.json").read_text())["notices"]
    assert page.locator("aside li").all_inner_texts() == notices
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 680, "height": 1000})  # A4, less its margins
    assert page.evaluate("document.documentElement.scrollWidth") <= 680
    assert events == []


@pytest.mark.parametrize("job", PLOTS)
def test_a_workbook_has_numbers_with_units_and_no_formula(reports, job):
    book = openpyxl.load_workbook(reports / job / "report.xlsx")
    assert job == "validate" or NAME in book["About"]["B2"].value
    for sheet in book:
        headings = [cell.value for cell in sheet[1]]
        for heading, *cells in sheet.iter_cols():
            assert {cell.data_type for cell in cells} <= {"n", "s", "b", "inlineStr"}
            if any(cell.data_type == "n" and cell.value is not None for cell in cells):
                assert heading.value.endswith("]") or "Unit" in headings, (
                    sheet.title,
                    heading.value,
                )
            if heading.value.endswith("]"):
                assert all(cell.data_type == "n" or cell.value is None for cell in cells)


def test_the_workbook_holds_the_result(reports):
    found = json.loads((reports / "run" / "result.json").read_text())
    headings, *rows = openpyxl.load_workbook(reports / "run" / "report.xlsx")["Months"].values
    column = [row[headings.index("Solar heat [kWh]")] for row in rows]
    assert column == approx([month["solar_heat_kwh"] for month in found["monthly"]], rel=1e-14)


def test_a_batch_s_names_stay_text(reports):
    with (reports / "batch" / "results.csv").open(encoding="utf-8") as file:
        rows = list(csv.reader(file))
    assert (rows[1][1], rows[-1][1]) == (f"'{NAME}", "'@SUM(1)")
    assert not any(re.match(r"[=+@]|-\D", cell) for row in rows for cell in row)
    assert openpyxl.load_workbook(reports / "batch" / "report.xlsx")["Cases"]["B2"].value == NAME


@pytest.mark.parametrize(
    ("job", "key"),
    [("run", "annual"), ("rate", "methods"), ("test", "draws"), ("fit", "parameters")],
)
def test_a_report_holds_enough_to_repeat_its_job(reports, browser, tmp_path, job, key):
    page, _ = opened(browser, reports / job / "report.html")
    for text in page.locator("pre.file").all():
        (tmp_path / text.get_attribute("data-name")).write_text(text.text_content(), "utf-8")
    shutil.copy(reports / "log.csv", tmp_path)
    again = document(*shlex.split(page.locator("#command").inner_text())[1:], cwd=tmp_path)
    assert again[key] == json.loads((reports / job / "result.json").read_text())[key]
    for path in {"fit": [reports / "log.csv"], "run": reports.glob("sequences/*water*")}.get(
        job, ()
    ):
        assert hashlib.sha256(path.read_bytes()).hexdigest() in page.content()
