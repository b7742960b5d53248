"""The workbench, driven by its labels and roles in a real browser."""

import re
import tomllib
import zipfile

import openpyxl
import pytest
from playwright.sync_api import expect

import sunbench
from sunbench.files.toml import flattened
from sunbench.ui.fields import fields_by_key
from support import document, require, weather_files
from support.logs import collector_log, save
from support.workbench import CHROMIUM, DATA_SHEETS, Tab, chromium, served

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("workbench")]
NAME = "<script>alert(1)</script> `${alert(2)}` {{ 1 + 1 }} <img src=x onerror=alert(3)>"


@pytest.fixture(scope="module")
def browser():
    require(CHROMIUM, "Chromium")
    with chromium() as started:
        yield started


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "mine.toml").write_text(DATA_SHEETS, encoding="utf-8")
    return path


@pytest.fixture
def opened(browser, tmp_path):
    """Give a function that opens tabs, in none of which anything may go wrong."""
    tabs = []
    yield lambda address: tabs.append(Tab(browser, address)) or tabs[-1]
    assert [each for tab in tabs for each in tab.mishaps] == []


def shows(tab, system, **overrides):
    """Wait until the page shows the year that `run` gives, and return its sums."""
    changes = {key.replace("__", "."): value for key, value in overrides.items()}
    annual = sunbench.run(system, engine="direct", overrides=changes).annual
    sums = (
        f"{annual[key]:.1f}" for key in ("irradiation_kwh", "solar_heat_kwh", "backup_heat_kwh")
    )
    expect(tab.page.get_by_role("row", name=" ".join(["Year", *sums]))).to_be_visible()
    return annual


def test_from_data_sheets_to_a_report_and_a_file_that_runs_alike(opened, file, tmp_path):
    weather = weather_files.saved(tmp_path, weather_files.epw(weather_files.year()), "site.epw")
    with served(tmp_path) as address:
        tab = opened(address)
        tab.enter("Glycol share", "")
        for key, value in flattened(tomllib.loads(DATA_SHEETS)).items():
            if field := fields_by_key().get(key):
                tab.enter(field.label, field.write(value))
        shows(tab, file)
        tab.field("Upload a weather file").set_input_files(weather)
        south = shows(tab, file, conditions__climate=str(weather))
        tab.press("Pin variant")
        tab.enter("Tilt", 30)
        tab.enter("Azimuth", 100)
        roof = {"collector__tilt_deg": 30, "collector__azimuth_deg": 100}
        east = shows(tab, file, conditions__climate=str(weather), **roof)
        tab.press("Pin variant")
        row = tab.go("Compare").get_by_role("row", name="Solar fraction").first
        fractions = (f"{100 * each['solar_fraction']:.1f}" for each in (south, east))
        expect(row).to_have_text(re.compile(r"\s*".join(fractions) + "$"))
        tab.enter("Client", "Family Example")
        report = tab.download("Download report", tmp_path).read_text(encoding="utf-8")
        workbook = openpyxl.load_workbook(tab.download("Download workbook", tmp_path))
        saved = tab.download("Download system file", tmp_path)
        tab.page.close()
    assert "Family Example" in report
    assert f"{east['backup_heat_kwh']:.1f}" in report
    assert "Months" in workbook.sheetnames
    assert "# from the Solar Keymark sheet" in saved.read_text(encoding="utf-8")
    assert document("run", saved, "--engine", "direct")["annual"] == east


def test_mistakes_a_reload_and_a_second_tab_lose_nothing(opened, file, tmp_path):
    (wrong := tmp_path / "letter.txt").write_text("Dear customer,\n")
    with served(tmp_path, file) as address:
        first, second = opened(address), opened(address)
        first.enter("System name", NAME)
        second.enter("Tilt", 20)
        shows(first, file, collector__tilt_deg=20)
        for label in ("Open a system file", "Upload a weather file"):
            first.field(label).set_input_files(wrong)
            refusal = first.field(label).locator("..").get_by_role("alert")
            expect(refusal).to_have_text(re.compile(r"^letter\.txt"))
        first.enter("Tank volume", "3,5")
        expect(second.field("Tank volume")).to_have_value("3,5")
        first.page.reload()
        expect(first.field("Tank volume")).to_have_accessible_description(re.compile("decimal"))
        expect(first.page.get_by_text("last good one")).to_be_visible()
        expect(first.page.get_by_role("heading", name=NAME)).to_be_visible()
        shows(first, file, collector__tilt_deg=20)
        first.press("Save")
        expect(first.page.get_by_text("The form has an error")).to_be_visible()
        assert file.read_text(encoding="utf-8") == DATA_SHEETS

        # From here on by the keyboard alone.
        second.field("Tank volume").focus()
        for keys in ("Control+a", "4", "0", "0", "Tab", "Tab", "9", "0", "Tab", "Tab", "ArrowDown"):
            second.page.keyboard.press(keys)
        typed = {"tank__volume_l": 400, "tank__standing_loss_w": 90, "tank__location": "NHS"}
        year = shows(first, file, collector__tilt_deg=20, **typed)
        second.page.get_by_role("tab", name="Year").focus()
        for keys in ("ArrowRight", "Enter"):
            second.page.keyboard.press(keys)
        second.field("Week").select_option("10")
        expect(second.page.get_by_role("tabpanel")).to_contain_text("7 Mar")
        second.page.get_by_role("button", name="Save").press("Enter")
        expect(first.page.get_by_text(f"Saved {file}")).to_be_visible()

        first.enter("Start from", "new heat-pump")
        expect(first.figure("Electricity")).to_be_visible()
        expect(first.field("Tank height")).to_have_accessible_description(re.compile("assumed"))
        first.press("Undo")
        expect(second.field("System name")).to_have_value(NAME)
        first.page.close()
        second.page.close()
    assert "volume_l = 400  # nominal" in file.read_text(encoding="utf-8")
    assert sunbench.run(file, engine="direct").annual == year


def test_the_long_jobs_answer_as_the_commands_do_and_can_be_cancelled(opened, file, tmp_path):
    log, _ = collector_log()
    log["Meter 1"] = 60 * log.pop("loop_flow_l_min")
    save(tmp_path, log | dict.fromkeys(("diffuse_w_m2", "incidence_angle_deg"), [0] * 600), {})
    with served(tmp_path, file) as address:
        tab = opened(address)
        panel = tab.go("Size")
        tab.enter("Areas", "3, 6")
        tab.enter("Volumes", "200, 400")
        tab.press("Size the system")
        best = sunbench.size(file, areas=[3, 6], volumes=[200, 400])["best"]
        expect(panel).to_contain_text(f"{best['cost_of_heat_eur_kwh']:.3f} €/kWh")
        assert "Sizes of" in tab.download("Download this report", tmp_path).read_text("utf-8")
        tab.enter("Declared profile", "L")
        tab.enter("Water-heating efficiency ηwh", 80)
        expect(panel.get_by_text("before your last change")).to_be_visible()

        panel = tab.go("Label")
        tab.press("Rate the system")
        assert "fiche" in tab.download("Download this product fiche", tmp_path).read_text("utf-8")
        assert (
            "StratifiedTank.fmu"
            in zipfile.ZipFile(tab.download("Download FMUs", tmp_path)).namelist()
        )

        tab.enter("Start from", "electric-storage")
        panel = tab.go("Direct test")
        tab.enter("Find the largest profile", "true")
        tab.press("Run the test")
        expect(panel.get_by_role("progressbar")).to_be_visible()
        tab.press("Cancel")
        expect(panel).to_contain_text("Cancelled.")
        tab.enter("Find the largest profile", "false")
        tab.press("Run the test")
        expect(panel.get_by_role("heading", name="G.1")).to_be_visible()

        panel = tab.go("Fit")
        tab.enter("Model", "collector")
        tab.field("Upload logs").set_input_files(tmp_path / "log.csv")
        tab.enter("Loop flow: column", "Meter 1")
        tab.enter("Tested collector area", 2)
        tab.enter("Starts of the search", 1)
        tab.press("Run the fit")
        expect(panel.get_by_role("alert")).to_have_text("Loop flow: unit is not chosen.")
        tab.enter("Loop flow: unit", "l/h")
        tab.press("Run the fit")
        expect(panel.get_by_role("img").first).to_be_visible()
        fitted = sunbench.load_system(tab.download("Download this fitted system", tmp_path))
        assert fitted.collector.eta0 == pytest.approx(0.78, rel=0.01)
        tab.page.close()
