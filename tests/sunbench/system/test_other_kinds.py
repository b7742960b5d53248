"""Thermosiphons, collector-stores, preheaters and circulation loops, as users write them."""

import math

import pytest
from pytest import approx

import sunbench
from sunbench import InputError, load_system
from sunbench.annual.preparation import set_up
from sunbench.notices import Kind
from sunbench.system.description import fmu_values
from sunbench.system.loading import variant

COLLECTOR = "format = 1\n[collector]\narea_m2 = 4\neta0 = 0.75\na1_w_m2_k = 4\niam_50 = 0.93\n"
CURVED = COLLECTOR + "a2_w_m2_k2 = 0.01\n"
TANK = "[tank]\nvolume_l = 300\nloss_w_k = 2.5\n"
JACKET = CURVED + '[loop]\nkind = "thermosiphon"\n' + TANK + 'orientation = "lying"\n'
STORE = COLLECTOR + '[loop]\nkind = "integral"\n[tank]\nvolume_l = 160\n'
DROP = JACKET + "[thermosiphon]\npressure_drop_pa = 100\n"
FLATS = CURVED + TANK + "[circulation]\nloss_w_k = 5\n"
TWO = CURVED + TANK + "[preheater]\nvolume_l = 200\nstanding_loss_w = 60\n"
FILES = {
    "jacket": JACKET,
    "direct": JACKET + '[solar]\nexchanger = "direct"\n',
    "drop": DROP + "pressure_drop_flow_kg_s_m2 = 0.02\n",
    "store": STORE,
    "flats": FLATS + "hours = [[6, 22]]\n",
    "two": TWO,
}


@pytest.fixture
def read(tmp_path):
    def read(text, overrides=None):
        path = tmp_path / "own.toml"
        path.write_text(text, "utf-8")
        return load_system(path, overrides)

    return read


def said(system, *kinds):
    notices = set_up(system, engine="direct").notices
    return " ".join(each.text for each in notices if each.kind in kinds)


@pytest.mark.parametrize("name", FILES)
def test_a_short_file_runs_and_is_shown_as_the_same_system(read, name):
    system = read(FILES[name])
    shown = read(system.to_toml())
    assert shown.model_dump() == system.model_dump()
    assert not said(shown, Kind.NO_EFFECT, Kind.UNCERTAIN)
    annual = sunbench.run(shown, engine="direct").annual
    assert 0 < annual["solar_heat_kwh"] < 0.75 * annual["irradiation_kwh"]
    assert annual["balance_error_kwh"] == approx(0, abs=1e-5)


def test_all_that_a_thermosiphon_leaves_out_is_listed(read):
    system = read(JACKET)
    filled = {f"thermosiphon.{key}" for key in system.thermosiphon.model_dump(exclude_none=True)}
    assert filled | {"tank.height_m", "solar.exchanger", "loop.glycol_percent"} <= {*system.assumed}
    # 300 l in a cylinder of 2.5 diameters, and 8 risers a metre across 2 m.
    assert (system.tank.height_m, system.tank.location) == (0.53, "OUT")
    assert system.thermosiphon.risers == 16
    assert read(FILES["direct"]).loop.glycol_percent is None


@pytest.mark.parametrize("table", ["tank", "preheater"])
def test_the_levels_follow_from_the_tilt_and_the_heated_tank(read, table):
    given = {"collector.tilt_deg": 30, "thermosiphon.collector_length_m": 3}
    given |= {"thermosiphon.tank_above_m": 0.2, f"{table}.height_m": 0.6}
    given |= {"solar.inlet_percent": 75, "solar.outlet_percent": 10}
    values = fmu_values(read(TWO if table == "preheater" else JACKET, given))
    names = ("collector", "store_inlet", "store_outlet")
    levels = [values[f"collector.thermosiphon.{name}_level"] for name in names]
    assert levels == approx([1.5, 1.5 + 0.2 + 0.45, 1.5 + 0.2 + 0.06])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (JACKET + '[solar]\nexchanger = "external"\n', "line 15: solar.exchanger cannot be"),
        (JACKET + "[solar]\ninlet_percent = 0\n", "line 15: solar.inlet_percent must be above"),
        (JACKET + "[controller]\non_k = 6\n", "line 14: controller has no pump"),
        (JACKET.replace("[loop]", "[loop]\npump_power_w = 9"), "line 9: loop.pump_power_w must"),
        (DROP, "line 14: thermosiphon.pressure_drop_flow_kg_s_m2 is missing"),
        (STORE + "[thermosiphon]\nbends = 2\n", "line 11: thermosiphon needs loop.kind"),
        (STORE + 'location = "HS"\n', 'line 11: tank.location must be "OUT"'),
        (STORE.replace(COLLECTOR, CURVED), "line 7: collector.a2_w_m2_k2 must be 0"),
        (STORE.replace("[loop]", "[loop]\nfluid_volume_l = 5"), "line 8: loop.fluid_volume_l must"),
        (FLATS + "hours = [[6, 6]]\n", "line 13: circulation.hours has a period"),
        (FLATS.replace("loss_w_k = 5", "flow_l_h = 50"), "line 11: circulation.loss_w_k is miss"),
        (FLATS + "[preheater_water]\n", "preheater is missing"),
    ],
    ids=lambda each: "" if "\n" in each else each,
)
def test_a_contradiction_is_refused_with_its_line(read, text, cause):
    with pytest.raises(InputError, match=f"own.toml.*{cause}"):
        read(text)


@pytest.mark.parametrize("change", [load_system, variant])
def test_a_kind_that_is_set_leaves_the_former_kind_s_values_behind(read, change):
    shown = read(read(JACKET).to_toml())
    pumped = change(shown, {"loop.kind": "pumped"})
    assert pumped.thermosiphon is None
    assert pumped.loop.pump_power_w == 25 + 2 * 4
    assert "loop.pump_power_w" in pumped.assumed
    assert not any(key.startswith("thermosiphon.") for key in pumped.assumed)
    assert change(shown, {"solar.exchanger": "direct"}).loop.specific_heat_j_kg_k is None
    assert change(load_system("task54"), {"loop.kind": "thermosiphon"}).controller is None
    looped = change(read(read(STORE).to_toml()), {"loop.kind": "pumped"})
    assert (looped.solar.exchanger, looped.loop.pipe_loss_w_k) == ("coil", 5 + 0.5 * 4)


@pytest.mark.parametrize("change", [load_system, variant])
def test_a_tank_that_is_laid_down_does_not_keep_its_height(change):
    upright = load_system("swh-3")
    lying = change(upright, {"tank.orientation": "lying"})
    volume = math.pi / 4 * 2.5 * lying.tank.height_m**3
    assert volume == approx(upright.tank.volume_l / 1000, rel=0.04)
    assert "tank.height_m" in lying.assumed
    assert change(upright, {"tank.orientation": "upright"}).tank.height_m == upright.tank.height_m
    given = {"tank.orientation": "lying", "tank.height_m": 0.4}
    assert change(upright, given).tank.height_m == 0.4


def test_a_value_that_was_set_is_never_left_behind(read):
    with pytest.raises(InputError, match="thermosiphon needs"):
        read(JACKET, {"loop.kind": "pumped", "thermosiphon.bends": 2})


def test_a_length_of_pipe_that_is_set_reaches_the_friction(read):
    shown = read(JACKET).to_toml()
    assert read(shown, {"loop.pipe_length_m": 9}).thermosiphon.pipe_length_m == 9


def test_a_period_may_pass_midnight(read):
    flow = read(FLATS + "flow_l_h = 36\nhours = [[22, 2], [6, 7]]\n").circulation.hourly_flow()
    assert flow == approx([0.01 * (hour in (22, 23, 0, 1, 6)) for hour in range(24)])


@pytest.mark.parametrize(
    ("name", "key", "value", "advice"),
    [
        ("jacket", "tank.height_m", 1.8, "write height_m = 0.46"),
        ("jacket", "thermosiphon.pipe_length_m", 1, "that the two pipes climb"),
        ("jacket", "thermosiphon.tank_above_m", 15, "write tank_above_m = 0.15"),
        ("drop", "thermosiphon.pressure_drop_pa", 1.5, "write pressure_drop_pa = 150"),
        ("direct", "loop.glycol_percent", 30, "the tank's own water"),
        ("flats", "circulation.flow_l_h", 0.2, "write flow_l_h = 200"),
        ("flats", "circulation.loss_w_k", 200, "write loss_w_k = 5"),
        ("two", "preheater.loss_w_k", 15, "preheater.standing_loss_w = 15"),
    ],
)
def test_a_likely_slip_is_named(read, name, key, value, advice):
    assert advice in said(read(FILES[name], {key: value}), Kind.UNCERTAIN)


def test_a_bore_in_metres_is_refused_with_advice(read):
    with pytest.raises(InputError, match="write pipe_bore_mm = 20"):
        read(JACKET, {"thermosiphon.pipe_bore_mm": 0.02})


def test_ports_between_own_layers_are_named(read):
    two = said(read(TWO, {"preheater.layers": 1, "solar.inlet_percent": 30}), Kind.APPROXIMATED)
    assert "solar.inlet_percent" in two
    assert "circulation.return_percent" in said(read(FLATS, {"tank.layers": 1}), Kind.APPROXIMATED)
    assert not said(read(TWO), Kind.APPROXIMATED)
