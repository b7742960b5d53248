"""Tubes and unglazed collectors through a year."""

from importlib.resources import files

import numpy as np
import pandas as pd
import pvlib
import pytest
from pytest import approx

import sunbench
from sunbench.annual.stagnation import steady_stagnation
from sunbench.annual.weather_inputs import weather_inputs, weather_notices
from sunbench.conditions.lookup import find_climate
from sunbench.system.description import fmu_values
from sunbench_profiles.climates import SITES, Climate

TMY3 = files("pvlib") / "data" / "723170TYA.CSV"
ALONG = [1, 0.99, 0.98, 0.96, 0.92, 0.85, 0.7, 0.4, 0]
ACROSS = [1.02, 1.08, 1.18, 1.37, 1.4, 1.34, 1.24, 0.95, 0]
TUBES = {"transversal_modifiers": ACROSS, "longitudinal_modifiers": ALONG, "eta0": 0.5}
UNGLAZED = {"eta0": 0.9, "iam_50": 1, "bu_s_m": 0.05, "b1_w_m2_k": 10, "b2_j_m3_k": 2}


def system_with(keys, **more):
    return sunbench.load_system("swh-2", {f"collector.{k}": v for k, v in (keys | more).items()})


def across_by_pvlib(zenith, azimuth, tilt, facing, direction):
    """Return the angle from the plane's normal, seen along the tubes as along a tracker's axis."""
    project = pvlib.shading.projected_solar_zenith_angle
    if direction == "vertical":
        return np.abs(project(zenith, azimuth, tilt, facing))
    return np.abs(project(zenith, azimuth, 0, facing - 90) - tilt)


def greensboro():
    data = pvlib.iotools.read_tmy3(TMY3, coerce_year=2019)[0]
    sun = pvlib.solarposition.get_solarposition(data.index - pd.Timedelta("30min"), 36.1, -79.95)
    return data, sun.apparent_zenith.to_numpy(), sun.azimuth.to_numpy()


@pytest.mark.parametrize(
    ("tilt", "facing", "direction"), [(30, 180, "vertical"), (70, 110, "horizontal")]
)
def test_a_file_s_angle_across_the_tubes(tilt, facing, direction):
    system = system_with(TUBES, tilt_deg=tilt, azimuth_deg=facing, tube_direction=direction)
    climate = find_climate(TMY3, system)
    found = np.degrees(weather_inputs(system.collector, climate)["transversal_angle"])
    expected, lit = (
        across_by_pvlib(*greensboro()[1:], tilt, facing, direction),
        climate.beam_w_m2 > 5,
    )
    assert found[lit] == approx(expected[lit], abs=0.01)


@pytest.mark.parametrize("direction", ["vertical", "horizontal"])
@pytest.mark.parametrize(
    ("name", "tilt", "facing"), [("Imp_Athens", 45, 180), ("ErP_AVG", 25, 240)]
)
def test_a_built_in_climate_s_angle_across_the_tubes(name, tilt, facing, direction):
    system = system_with(TUBES, tilt_deg=tilt, azimuth_deg=facing, tube_direction=direction)
    climate, hours = find_climate(name, system), np.arange(8760)
    latitude, turn = np.radians(SITES[name].latitude), np.radians(15 * (hours % 24 - 11.5))
    declination = pvlib.solarposition.declination_spencer71(hours // 24 + 1)
    zenith = pvlib.solarposition.solar_zenith_analytical(latitude, turn, declination)
    azimuth = pvlib.solarposition.solar_azimuth_analytical(latitude, turn, declination, zenith)
    expected = across_by_pvlib(*np.degrees([zenith, azimuth]), tilt, facing, direction)
    found = np.degrees(weather_inputs(system.collector, climate)["transversal_angle"])
    # An hour's mean is set beside its middle, and the sun moves by 15° in it.
    assert np.average(np.abs(found - expected), weights=climate.beam_w_m2) < 1.5


def year_at_20_c(keys):
    """Return the heat per m² [kWh] of a collector that a vast tank and flow hold at 20 °C."""
    held = {"tank.volume_l": 1e7, "tank.height_m": 20, "tank.layers": 1, "tank.loss_w_k": 0}
    held |= {"tank.initial_temperature_c": 20, "solar.exchanger": "direct"}
    held |= {"loop.flow_kg_s_m2": 1, "loop.pipe_loss_w_k": 0, "loop.pump_power_w": 0}
    system = sunbench.load_system(system_with(keys, area_m2=0.2, tilt_deg=35), held)
    result = sunbench.run(system, climate=TMY3, load="None", engine="direct")
    return result.annual["solar_heat_kwh"] / 0.2


def plane_by_pvlib(data, zenith, azimuth):
    light = (data[name].to_numpy() for name in ("dni", "ghi", "dhi"))
    above = pvlib.irradiance.get_extra_radiation(data.index.day_of_year.to_numpy())
    plane = pvlib.irradiance.get_total_irradiance(
        35, 180, zenith, azimuth, *light, above, albedo=0.2, model="perez"
    )
    return np.nan_to_num(plane["poa_direct"]), np.nan_to_num(plane["poa_diffuse"])


def gained(power, data, sun):
    """Return the sum [kWh/m²] under ideal control, which pumps only by daylight."""
    return power.clip(0)[sum(plane_by_pvlib(data, *sun)) > 0].sum() / 1000


def test_a_year_of_tubes_against_pvlib():
    data, *sun = greensboro()
    beam, diffuse = plane_by_pvlib(data, *sun)
    for direction, table in (("vertical", ACROSS), ("horizontal", ALONG)):
        angles = across_by_pvlib(*sun, 35, 180, direction)
        beam = beam * np.interp(angles, np.arange(0, 91, 10), [1, *table])
    power = 0.5 * (beam + 1.1 * diffuse) - 1.2 * (20 - data.temp_air.to_numpy())
    found = year_at_20_c(TUBES | {"diffuse_modifier": 1.1, "a1_w_m2_k": 1.2, "a2_w_m2_k2": 0})
    assert found == approx(gained(power, data, sun), rel=0.003)


def test_a_year_of_an_unglazed_collector_against_its_equation():
    data, *sun = greensboro()
    air, speed = data.temp_air.to_numpy(), 0.5 * data.wind_speed.to_numpy()
    cloud, dew = data["OpqCld (tenths)"].to_numpy(), data.temp_dew.to_numpy() + 273.15
    sky = 0.787 + 0.764 * np.log(dew / 273)
    sky *= 1 + 0.0224 * cloud - 0.0035 * cloud**2 + 0.00028 * cloud**3
    net = np.cos(np.radians(35 / 2)) ** 2 * (sky - 1) * 5.67e-8 * (air + 273.15) ** 4
    light = sum(plane_by_pvlib(data, *sun)) + 0.85 * net
    power = 0.9 * (1 - 0.05 * speed) * light - (10 + 2 * speed) * (20 - air)
    assert year_at_20_c(UNGLAZED) == approx(gained(power, data, sun), rel=0.005)


@pytest.mark.slow
@pytest.mark.parametrize("keys", [TUBES, UNGLAZED, UNGLAZED | {"heat_capacity_kj_m2_k": 15}])
def test_the_engines_agree(keys):
    direct, coupled = (
        sunbench.run(system_with(keys), climate=TMY3, engine=engine).annual["solar_heat_kwh"]
        for engine in ("direct", "fmu")
    )
    assert coupled == approx(direct, rel=0.002)


def test_what_is_assumed_is_said():
    def said(keys):
        system = system_with(keys)
        notices = weather_notices(system.collector, find_climate("ErP_AVG", system))
        return " ".join(notice.text for notice in notices)

    assert "3 m/s at 10 m is assumed" in said(UNGLAZED)
    assert "half covered" in said(UNGLAZED)
    assert said(TUBES) == said({}) == ""


def test_stagnation_follows_wind_and_sky():
    one, system = np.ones(1), system_with(UNGLAZED, tilt_deg=0)
    weather = {"wind_m_s": 4 * one, "longwave_w_m2": (418.766 - 100) * one}
    climate = Climate("hour", 20 * one, 800 * one, 0 * one, 0 * one, **weather)
    found = steady_stagnation(fmu_values(system), climate, 0 * one, system.collector)
    assert found.highest_c == approx(20 + 0.81 * 715 / 14, abs=1e-3)
