"""A workbench of its own process, and a browser that notes all that should not happen."""

import re
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
LAPTOP = {"width": 1366, "height": 768}
PATIENCE_MS = 180_000
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
DATA_SHEETS = """# From the data sheets
format = 1
name = "Two flat plates and 300 l"
invented = true
conditions = { climate = "Imp_Wurzburg", load = "SolKey-Wurzburg-200" }
loop = { pipe_loss_w_k = 5, pipe_location = "NHS", pump_power_w = 25, controller_power_w = 2 }
[collector]
area_m2 = 5.02
area_basis = "gross"
eta0 = 0.757
a1_w_m2_k = 3.52
a2_w_m2_k2 = 0.014
heat_capacity_kj_m2_k = 5.96
beam_modifiers = [1.00, 0.99, 0.98, 0.97, 0.94, 0.89, 0.79, 0.48, 0.00]
diffuse_modifier = 0.92
stagnation_c = 196
[tank]
volume_l = 300  # nominal
height_m = 1.6
loss_w_k = 1.58
location = "HS"
[solar]
inlet_percent = 40
outlet_percent = 5
exchanger = "coil"
exchanger_w_k = 500
sensor_percent = 20
cutoff_c = 80
[water_backup]
kind = "tank"
inlet_percent = 82
outlet_percent = 60
exchanger = "coil"
exchanger_w_k = 400
power_kw = 18
sensor_percent = 70
on_c = 50
off_c = 55
[cost]
investment_eur = 4200
years = 20
maintenance_eur = 60
electricity_eur_kwh = 0.30
backup_efficiency = 0.9
fuel_eur_kwh = 0.12
"""


@contextmanager
def served(folder, *arguments):
    """Give the address. The server must end quietly, with nothing on standard error."""
    command = [sys.executable, "-m", "sunbench", "ui", "--no-browser", *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    server = subprocess.Popen(command, cwd=folder, **pipes)
    try:
        if address := re.search(r"http://\S+", server.stdout.readline()):
            yield address[0]
    finally:
        server.send_signal(signal.SIGINT)
        try:
            errors = server.communicate(timeout=60)[1]
        finally:
            server.kill()
        errors = [line for line in errors.splitlines() if not line.startswith("Compiling")]
        assert (server.returncode, errors) == (0, []), "\n".join(errors)


@contextmanager
def chromium():
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


class Tab:
    """A page of the workbench, driven by its labels and roles."""

    def __init__(self, browser, address):
        self.page = page = browser.new_page(viewport=LAPTOP)
        self.mishaps = mishaps = []
        own = (address.partition("/?")[0] + "/", "data:", "blob:")
        page.set_default_timeout(PATIENCE_MS)
        page.on("console", lambda said: said.type in ("error", "warning") and mishaps.append(said))
        page.on("pageerror", lambda error: mishaps.append(error))
        page.on("dialog", lambda dialog: mishaps.append(dialog))
        page.on("request", lambda sent: sent.url.startswith(own) or mishaps.append(sent))
        page.on("websocket", lambda sent: own[0][4:] in sent.url or mishaps.append(sent))
        page.goto(address)
        page.wait_for_function("window.did_handshake")

    def field(self, label):
        return self.page.get_by_label(re.compile(rf"^{re.escape(label)}( \(.*\))?$"))

    def enter(self, label, value):
        """Type or choose a value, after unfolding the groups that hide its field."""
        field = self.field(label).and_(self.page.locator("input, select, textarea"))
        field.wait_for(state="attached")
        folded = field.locator("xpath=ancestor::details[not(@open)]/summary")
        while folded.count():
            folded.first.click()
        if field.evaluate("it => it.tagName") == "SELECT":
            field.select_option(str(value))
        else:
            field.fill(str(value))
            field.press("Tab")

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def go(self, title):
        self.page.get_by_role("tab", name=title).click()
        return self.page.get_by_role("tabpanel", name=title)

    def figure(self, words):
        year = self.page.get_by_role("tabpanel", name="Year")
        return year.locator(f"dt:text-is('{words}') + dd").first

    def download(self, name, folder):
        with self.page.expect_download() as started:
            self.press(name)
        started.value.save_as(path := folder / started.value.suggested_filename)
        return path
