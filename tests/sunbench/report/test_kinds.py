"""The annual report of systems other than the pumped single tank."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx

import sunbench
from sunbench.annual.simulation import run_directly
from sunbench.report import annual
from sunbench.report.content import Picture
from sunbench.report.terminal import terminal_text
from support.kinds import CIRCULATION

WORDS = ("Pump", "by reverse flow", "through the aperture", "preheater passes", "loop loses")


def year_of(name, keys=None):
    return run_directly(sunbench.load_system(name, keys), "ErP_WARM", "M", "None")


def drawn(year, words):
    parts = annual.content(year).parts
    (picture,) = (each for each in parts if isinstance(each, Picture) and words in each.title)
    picture.draw(axes := Figure().subplots())
    return axes


@pytest.mark.parametrize(
    ("name", "keys", "said", "shown"),
    [
        ("swh-3", {}, {"Pump"}, "Solar: "),
        ("thermosiphon", {}, {"by reverse flow"}, "no pump"),
        ("collector-store", {}, {"through the aperture"}, "Aperture of 3 m²"),
        ("two-tank", {}, {"Pump", "preheater passes"}, "Preheater: 150 l"),
        ("swh-3", CIRCULATION, {"Pump", "loop loses"}, "Circulation: returns"),
    ],
)
def test_a_report_names_only_what_the_system_has(name, keys, said, shown):
    year = year_of(name, keys)
    text = terminal_text(annual.content(year))
    assert {words for words in WORDS if words in text} == said
    assert shown in " ".join(drawn(year, "mean temperature").get_legend_handles_labels()[1])
    assert ("preheater_layer_volumes_l" in annual.document(year)) == (name == "two-tank")


def test_the_balance_closes_with_a_preheater_and_a_circulation():
    bars = drawn(year_of("two-tank", CIRCULATION), "balance").patches
    supplied, used = (
        sum(bar.get_width() for bar in bars if round(bar.get_center()[1]) == row) for row in (0, 1)
    )
    assert used == approx(supplied, rel=2e-3)


def test_a_lying_tank_s_layers_are_drawn_with_their_shares_of_the_volume():
    year = year_of("thermosiphon")
    volumes = np.array(year.layer_volumes_l)
    areas = []
    for layer in drawn(year, "mean temperature").collections[: len(volumes)]:
        x, y = layer.get_paths()[0].vertices.T
        areas.append(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)))
    assert np.array(areas) / sum(areas) == approx(volumes / volumes.sum(), rel=0.01)
