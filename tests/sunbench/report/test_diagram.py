"""The schematic names each part of a system, with the size that its file gives."""

from xml.etree import ElementTree

import pytest

import sunbench
from sunbench.report.diagram import system_diagram

CIRCULATION = {"flow_l_h": 100, "loss_w_k": 2, "location": "HS", "return_percent": 70}
ROWS = {"rows": 3, "row_spacing_m": 4, "slant_height_m": 2, "tilt_deg": 30, "azimuth_deg": 225}


def words(name, overrides=None):
    root = ElementTree.fromstring(system_diagram(sunbench.load_system(name, overrides)))
    return list(root.itertext())


@pytest.mark.parametrize(
    ("name", "shown", "absent"),
    [
        ("swh-3", {"Collector, 4.02 m²", "Tank, 250 l", "pump"}, {"Space heating"}),
        ("swh-1", {"Backup heater", "24 kW"}, {"Heating element"}),
        ("combi-7", {"Space heating", "Heating backup", "Tank, 889 l"}, {"circulation"}),
        ("heat-pump", {"Heat pump", "from outdoor air"}, {"pump", "Backup heater"}),
        ("electric-storage", {"Heating element", "2 kW", "Tank, 100 l"}, {"pump"}),
        ("thermosiphon", {"thermosiphon, no pump", "lying, outdoors"}, {"pump"}),
        ("collector-store", {"Collector-store, 160 l", "Aperture, 3 m²"}, {"pump"}),
        ("two-tank", {"Preheater, 150 l", "Tank, 100 l"}, {"Heat pump"}),
    ],
)
def test_each_kind_shows_its_own_parts(name, shown, absent):
    found = set(words(name))
    assert shown <= found
    assert not absent & found


def test_rows_roof_and_circulation_are_shown():
    overrides = {f"collector.{key}": value for key, value in ROWS.items()}
    overrides |= {f"circulation.{key}": value for key, value in CIRCULATION.items()}
    found = set(words("swh-3", overrides | {"circulation.pump_power_w": 5}))
    assert {"in 3 rows", "tilted 30°", "facing south-west", "circulation"} <= found


def test_a_name_stays_text():
    name = "</title><script>alert(1)</script> & co"
    assert words("swh-3", {"name": name})[0] == f"Schematic of {name}"
