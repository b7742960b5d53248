"""`.ci/run` runs the README's two installing commands; the tutorials have their own tests."""

import json
import re
import shutil
import sys
from importlib.resources import files

import pytest

import sunbench
from sunbench.bench.foreign_device import DeviceMap
from sunbench.files.toml import known_keys, read_toml
from sunbench.system.description import System
from support import ROOT, python
from support.hosts import built
from support.manual import RUN_ELSEWHERE, blocks, follow

PAGES = ["README.md", *(f"docs/{path.name}" for path in sorted((ROOT / "docs").glob("*.md")))]
pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the commands are a POSIX shell's")


@pytest.mark.parametrize(
    "page",
    [
        each
        for each in PAGES
        if blocks(each) and each not in RUN_ELSEWHERE and "tutorial" not in each
    ],
)
@pytest.mark.slow
def test_a_page_works_as_written(page, tmp_path):
    shutil.copy(files("pvlib") / "data" / "723170TYA.CSV", tmp_path / "weather.csv")
    if "coupling" in page:
        built("native")  # waits for the worker that compiles
    # The demo's line opens docs/rig.md too.
    follow(page, tmp_path, ("python3 -m venv", "sunbench hil demo --out demo "))
    if (tmp_path / "heater.toml").exists():
        document = read_toml(tmp_path / "heater.toml", page)
        document.override({"name": "heater"})
        assert document.parse(DeviceMap).fmu == "Heater.fmu"


def test_the_readme_s_demo_is_the_one_that_is_run():
    assert blocks("docs/rig.md")[0][1].startswith("sunbench hil demo --out demo\n")


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", (ROOT / page).read_text("utf-8")):
        path = (ROOT / page).parent / target if target else ROOT / page
        assert path.exists(), target
        headings = re.findall(r"(?m)^#+ (.*)", path.read_text("utf-8")) if anchor else [""]
        assert anchor in [
            re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings
        ]


def test_the_readme_s_table_lists_each_page_once():
    table = (ROOT / "README.md").read_text("utf-8").partition("\n## Manual\n")[2]
    assert sorted(re.findall(r"\((docs/[^)]*)\)", table)) == sorted(PAGES[1:])


@pytest.mark.slow
def test_the_site_is_whole_and_loads_nothing_from_elsewhere(tmp_path):
    pytest.importorskip("mkdocs")
    done = python("-m", "mkdocs", "build", "--strict", "-f", ROOT / "mkdocs.yml", "-d", tmp_path)
    assert done.returncode == 0, done.stderr
    for page in tmp_path.rglob("*.html"):
        html = page.read_text("utf-8")
        assert not re.findall(r'<(?:script|link|img)[^>]*(?:src|href)="(?:https?:)?//', html)
    index = json.loads((tmp_path / "search" / "search_index.json").read_text("utf-8"))
    places = {each["location"] for each in index["docs"]}
    assert {f"api.html#sunbench.{name}" for name in sunbench.__all__ if name[0] != "_"} <= places
    fit = next(each for each in index["docs"] if each["location"] == "api.html#sunbench.fit")
    assert "Fit a model to logs" in fit["text"]
    assert "files/examples/c_host.c.html" in (tmp_path / "hosts.html").read_text("utf-8")
    assert (tmp_path / "files" / "examples" / "c_host.c").exists()


def test_every_public_name_and_key_is_in_the_manual():
    text = "".join((ROOT / page).read_text("utf-8") for page in PAGES)
    keys = [
        re.sub(r"^(larger|(reference|smart)_week_fuel).*", "", key.split(".")[-1])
        for key in known_keys(System)
    ]
    assert [name for name in [*keys, *sunbench.__all__] if name.strip("_") not in text] == []


@pytest.mark.slow
def test_the_readme_s_picture_can_be_drawn(tmp_path):
    done = python(ROOT / "examples" / "tank_picture.py", tmp_path / "tank.svg")
    assert "<image" in (tmp_path / "tank.svg").read_text(), done.stderr
