"""A key that has no effect is named in a notice, and one that is so named has no effect."""

import pytest
from pytest import approx

import sunbench
from sunbench.annual.preparation import set_up
from sunbench.notices import Kind
from sunbench_profiles.systems import SYSTEM_NAMES

DIRECT_SOLAR = {"solar.exchanger": "direct"}
THREE = {"tank.layers": 3}
SIPHON = {"loop.kind": "thermosiphon", "loop.flow_kg_s_m2": None}
DROP = SIPHON | {
    "thermosiphon.pressure_drop_pa": 99,
    "thermosiphon.pressure_drop_flow_kg_s_m2": 0.02,
}
STORE = {"loop.kind": "integral", "collector.a2_w_m2_k2": 0}
TWO = {"preheater.volume_l": 200, "preheater.loss_w_k": 1.5}
JACKET = {"solar.exchanger": "jacket"}
# A key, a value that would matter elsewhere, and a system in which it cannot.
IDLE = [
    ("collector.wind_share", 1, "swh-3", {}),
    ("collector.reference_wind_m_s", 0, "swh-3", {}),
    ("loop.flow_kg_s_m2", 0.002, "swh-3", SIPHON),
    ("loop.minimum_gain_ratio", 20, "swh-3", SIPHON),
    ("thermosiphon.pressure_drop_flow_kg_s_m2", 0.1, "swh-3", SIPHON),
    ("thermosiphon.risers", 2, "swh-3", DROP),
    ("thermosiphon.header_bore_mm", 8, "swh-3", DROP),
    ("loop.pipe_loss_w_k", 20, "swh-2", STORE),
    ("loop.glycol_percent", 50, "swh-2", STORE),
    ("solar.inlet_percent", 80, "swh-2", STORE),
    ("solar.exchanger", "coil", "swh-2", STORE),
    ("solar.mixing_percent", 50, "swh-2", STORE),
    ("tank.coil_conductivity_w_m_k", 20, "swh-2", STORE),
    ("solar.mixing_percent", 50, "swh-2", JACKET),
    ("solar.coil_model", "path", "swh-2", JACKET),
    ("tank.coil_conductivity_w_m_k", 20, "swh-2", JACKET),
    ("tank.coil_conductivity_w_m_k", 20, "swh-2", TWO),
    ("preheater.coil_conductivity_w_m_k", 20, "swh-3", TWO | DIRECT_SOLAR),
    ("preheater.wall_lag_h", 5, "swh-3", TWO),
    ("preheater_water.exchanger_w_k", 5, "swh-3", TWO | {"preheater_water.inlet_percent": 0}),
    (
        "hot_water.flow_l_min",
        30,
        "swh-3",
        TWO | {"preheater_water.exchanger": "coil", "preheater_water.exchanger_w_k": 300},
    ),
    ("conditions.albedo", 0.9, "swh-3", {}),
    ("conditions.latitude_deg", 10, "swh-3", {}),
    ("collector.stagnation_c", 60, "swh-3", {}),
    ("collector.aperture_share", 0.5, "swh-3", {}),
    ("loop.minimum_gain_ratio", 20, "task54", {"solar.coil_model": "even"}),
    ("loop.minimum_gain_ratio", 20, "swh-3", {"loop.pump_power_w": 0}),
    ("loop.density_kg_m3", 1500, "swh-3", {}),
    ("tank.wall_lag_h", 5, "swh-3", {}),
    ("tank.coil_conductivity_w_m_k", 20, "electric-storage", {}),
    ("tank.conductivity_w_m_k", 20, "swh-3", {"tank.layers": 1}),
    ("tank.conductivity_w_m_k", 20, "swh-3", THREE | {"tank.layer_conductivities_w_m_k": [1] * 3}),
    (
        "tank.initial_temperature_c",
        80,
        "swh-3",
        THREE | {"tank.layer_initial_temperatures_c": [30] * 3},
    ),
    ("solar.exchanger_w_k", 5, "swh-3", DIRECT_SOLAR),
    ("solar.exchanger_temperature_exponent", 0.5, "swh-3", DIRECT_SOLAR),
    ("solar.coil_model", "path", "swh-3", DIRECT_SOLAR),
    ("solar.mixing_percent", 50, "swh-3", {}),
    ("water_backup.off_c", 40, "swh-2", {}),
    ("water_backup.maximum_flow_c", 30, "swh-2", {}),
    ("water_backup.power_kw", 1, "swh-2", {"water_backup.kind": "none"}),
    ("water_backup.power_kw", 0.1, "swh-3", {"water_backup.hourly_power_kw": [5] * 24}),
    ("water_backup.flow_kg_h", 1, "electric-storage", {}),
    ("water_backup.mixing_percent", 50, "electric-storage", {}),
    ("water_backup.maximum_flow_c", 66, "electric-storage", {}),
    ("water_backup.exchanger_flow_exponent", 0.5, "combi-6", {"water_backup.flow_kg_h": 500}),
    ("heating_backup.on_c", 30, "combi-7", {}),
    ("hot_water.flow_l_min", 30, "swh-3", {}),
    ("hot_water.mixing_percent", 50, "combi-7", {}),
    ("space_heating.exchanger_w_k", 5, "combi-7", {}),
    ("heat_pump.exhaust_m3_h", 300, "heat-pump", {}),
    ("heat_pump.turndown_percent", 30, "heat-pump", {}),
    ("heat_pump.half_load_factor", 1.3, "heat-pump", {"heat_pump.load_percent": 50}),
]
CONTROLLER = {"controller.on_k": 6, "controller.off_k": 3, "controller.sensor_percent": 10}
USED = [
    ("collector.wind_share", 1, "swh-3", {"collector.a3_j_m3_k": 1}),
    ("preheater.coil_conductivity_w_m_k", 20, "swh-3", TWO),
    ("thermosiphon.risers", 20, "swh-3", SIPHON),
    ("collector.stagnation_c", 150, "task54", {}),
    ("collector.stagnation_c", 150, "swh-3", CONTROLLER),
    ("collector.stagnation_c", 150, "swh-3", {"loop.fluid_volume_l": 5}),
    ("collector.aperture_share", 0.9, "task54", {}),
    ("controller.lockout_c", 120, "swh-3", CONTROLLER),
    ("loop.minimum_gain_ratio", 20, "swh-3", {}),
    ("tank.wall_lag_h", 5, "swh-3", {"tank.wall_capacity_kj_k": 50}),
    ("solar.mixing_percent", 50, "swh-3", {"solar.exchanger": "external"}),
    ("water_backup.schedule", "nightly", "swh-2", {}),
    ("water_backup.maximum_flow_c", 70, "swh-3", {}),
    ("water_backup.flow_kg_h", 500, "combi-6", {}),
    ("hot_water.flow_l_min", 30, "swh-2", {}),
    ("hot_water.flow_l_min", 30, "combi-8", {}),
    ("heat_pump.turndown_percent", 60, "heat-pump", {"heat_pump.load_percent": 50}),
]


def said(system, overrides=None, **options):
    notices = set_up(system, overrides=overrides, engine="direct", **options).notices
    return " ".join(each.text for each in notices if each.kind is Kind.NO_EFFECT)


@pytest.mark.parametrize(("key", "value", "system", "beside"), IDLE)
def test_an_idle_key_is_named_and_really_idle(key, value, system, beside):
    assert key in said(system, beside | {key: value})
    without, given = (
        sunbench.run(system, engine="direct", overrides=each).annual
        for each in (beside, beside | {key: value})
    )
    assert given == approx(without, abs=1e-6)


@pytest.mark.parametrize(("key", "value", "system", "beside"), USED)
def test_a_key_in_use_is_not_named(key, value, system, beside):
    assert not said(system, beside | {key: value})


@pytest.mark.parametrize("name", [name for name in SYSTEM_NAMES if "instantaneous" not in name])
def test_built_in_systems_have_no_idle_key(name):
    assert not said(name)


def test_a_file_in_the_collectors_plane_cannot_be_tilted(tmp_path):
    path = tmp_path / "plane.txt"
    rows = (f"{hour}; 10; {500 * (9 <= hour % 24 < 15)}" for hour in range(8760))
    path.write_text("\n".join(("Hour; Tamb; Isol", *rows)), "utf-8")
    assert not said("swh-3", {"collector.tilt_deg": 45})
    assert "collector.tilt_deg" in said("swh-3", {"collector.tilt_deg": 20}, climate=path)
    for needs_tilt in (SIPHON, {"collector.a4": 0.4}):
        assert not said("swh-3", needs_tilt | {"collector.tilt_deg": 20}, climate=path)


def test_space_heating_without_a_load_is_named_unless_that_was_asked_for():
    assert "[space_heating]" in said("combi-7", {"conditions.heating": None})
    assert not said("combi-7", {"conditions.heating": None}, heating="SH_LP")
    assert not said("combi-7", heating="None")
