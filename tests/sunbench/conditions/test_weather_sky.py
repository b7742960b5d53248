"""Wind and sky from weather files, against pvlib's readers and EnergyPlus's own estimate."""

import json
from dataclasses import replace
from importlib.resources import files

import numpy as np
import pandas as pd
import pvlib
import pytest
from pytest import approx

from sunbench import InputError, load_system
from sunbench.conditions.lookup import find_climate
from sunbench.conditions.weather_sky import dew_point, net_longwave, wind
from sunbench_profiles.climates import Climate
from support import shared, weather_files

DATA = files("pvlib") / "data"
HOURS = np.arange(8760)
BLACK_AT_20_C = 418.77  # [W/m²]


def read(path, **conditions):
    keys = {f"conditions.{key}": value for key, value in conditions.items()}
    return find_climate(path, load_system("swh-3", keys))


def test_tmy3():
    data, climate = pvlib.iotools.read_tmy3(DATA / "703165TY.csv")[0], read(DATA / "703165TY.csv")
    assert climate.wind_m_s == approx(data.wind_speed.to_numpy())
    assert climate.dew_point_c == approx(data.temp_dew.to_numpy())
    assert climate.cloud_share == approx(data["OpqCld (tenths)"].to_numpy() / 10)


def test_tmy2():
    data, climate = pvlib.iotools.read_tmy2(str(DATA / "12839.tm2"))[0], read(DATA / "12839.tm2")
    assert climate.wind_m_s == approx(data.Wspd.to_numpy() / 10)
    assert climate.dew_point_c == approx(data.DewPoint.to_numpy() / 10)
    assert climate.cloud_share == approx(data.OpqCld.to_numpy() / 10)


def test_epw_whose_infrared_energyplus_made_from_dew_point_and_cloud():
    pytest.importorskip("pyenergyplus")
    path = files("pyenergyplus") / "data" / "weather" / "USA_CO_Golden-NREL.724666_TMY3.epw"
    data, climate = pvlib.iotools.read_epw(path)[0], read(path)
    assert climate.wind_m_s == approx(data.wind_speed.to_numpy())
    assert climate.longwave_w_m2 == approx(data.ghi_infrared.to_numpy())
    estimated = net_longwave(replace(climate, longwave_w_m2=None), 0)[0]
    assert np.abs(estimated - net_longwave(climate, 0)[0]).mean() < 1


def test_pvgis():
    path = shared("weather/PVGIS_TMY_Bolzano.csv")
    data, climate = pvlib.iotools.read_pvgis_tmy(path)[0], read(path)
    # The file is in UTC, and Bolzano an hour ahead.
    speeds = data.wind_speed.where(data.wind_speed >= 0)
    assert climate.wind_m_s == approx(np.roll(speeds, 1), nan_ok=True)
    assert climate.longwave_w_m2 == approx(np.roll(data.iloc[:, 5], 1))


def test_the_nsrdb_s_wind_is_at_2_m():
    path = shared("weather/NSRDB_Athens_2019_15min.csv")
    expected = pd.read_csv(path, skiprows=2)["Wind Speed"].mean() * np.log(678 - 5.42) / 4.87
    assert read(path).wind_m_s.mean() == approx(expected, rel=1e-3)


def test_dwd():
    path = shared("weather/DWD_TRY2015_Mannheim.dat")
    rows = path.read_text("latin-1").split("***")[1].strip().splitlines()
    speed, sky = np.loadtxt(rows, usecols=(8, 14), unpack=True)
    climate = read(path, latitude_deg=49.5, longitude_deg=8.5)
    assert (climate.wind_m_s, climate.longwave_w_m2) == (approx(speed), approx(sky))


def test_open_meteo(tmp_path):
    document = json.loads(weather_files.open_meteo_json(weather_files.year()))
    for name, unit, value in (("wind_speed_10m", "km/h", 18), ("cloud_cover", "%", 5)):
        document["hourly"][name], document["hourly_units"][name] = [value] * 8760, unit
    climate = read(weather_files.saved(tmp_path, json.dumps(document)))
    assert (climate.wind_m_s, climate.cloud_share) == (approx(5), approx(0.05))


def test_nasa_power(tmp_path):
    document = json.loads(weather_files.nasa_power_json(weather_files.year()))
    columns = document["properties"]["parameter"]
    for name, unit, value in (("WS10M", "m/s", 5), ("ALLSKY_SFC_LW_DWN", "MJ/hr", 1.08)):
        columns[name] = dict.fromkeys(columns["T2M"], value)
        document["parameters"][name] = {"units": unit}
    climate = read(weather_files.saved(tmp_path, json.dumps(document)))
    assert (climate.wind_m_s, climate.longwave_w_m2) == (approx(5), approx(300))


def test_type_99(tmp_path):
    head, rows = weather_files.type_99(weather_files.year()).split("<data>\n")
    head += "<var> WSPEED <col> 5 <mult> 0.1 <samp> 0\n<var> RHUM <col> 6 <samp> 0\n<data>\n"
    text = head + "".join(f"{row} 50 100\n" for row in rows.splitlines())
    climate = read(weather_files.saved(tmp_path, text))
    assert (climate.wind_m_s, climate.dew_point_c) == (approx(5), approx(climate.air_temperature_c))


def table(folder, **columns):
    light = np.maximum(-800 * np.cos((HOURS + 0.5) * np.pi / 12), 0).round()
    data = {"hour": HOURS, "temp_air": 20, "poa_global": light} | columns
    pd.DataFrame(data).to_csv(folder / "plain.csv", index=False)
    return folder / "plain.csv"


@pytest.mark.parametrize(
    ("heading", "value", "keys"),
    [
        ("wind_speed", 5, {}),
        ("Wind Speed (km/h)", 18, {}),
        ("wind_speed_10m (kn)", 9.7192, {}),
        ("WS2M", 3.74, {}),
        ("Vent [km/h]", 18, {"wind_column": "Vent"}),
        ("Vent", 11.1847, {"wind_column": 4, "wind_unit": "mph"}),
    ],
)
def test_the_wind_s_headings_and_units(tmp_path, heading, value, keys):
    assert read(table(tmp_path, **{heading: value}), **keys).wind_m_s == approx(5, abs=1e-4)


@pytest.mark.parametrize("heading", ["wind_direction", "wind_speed_100m", "wind (Beaufort)"])
def test_other_columns_are_not_taken_for_the_wind(tmp_path, heading):
    speeds, text = wind(read(table(tmp_path, **{heading: 7})))
    assert speeds == approx(3)
    assert "3 m/s at 10 m is assumed" in text


def test_a_named_column_must_be_there(tmp_path):
    with pytest.raises(InputError, match="wind_column"):
        read(table(tmp_path), wind_column="Vent")


@pytest.mark.parametrize("full", [1, 8, 10, 100])
def test_the_cloud_s_scale_is_told_from_its_values(tmp_path, full):
    climate = read(table(tmp_path, cloud_cover=full * (HOURS % 3) / 2))
    assert climate.cloud_share[:3] == approx([0, 0.5, 1])


def test_a_share_with_its_sign_in_each_cell(tmp_path):
    assert read(table(tmp_path, cloud_cover="5 %")).cloud_share == approx(0.05)


def test_bad_cells_are_gaps_and_change_nothing_else(tmp_path):
    clean = read(table(tmp_path))
    bad = ["", "calm", -999, 999, "1e999", "#N/A"]
    climate = read(table(tmp_path, wind=bad + [4] * 8754, longwave=bad + [300] * 8754))
    assert climate.notices == clean.notices
    assert (climate.irradiance_w_m2 == clean.irradiance_w_m2).all()
    speeds, text = wind(climate)
    assert speeds == approx(4)
    assert "in 6 hours" in text
    net, text = net_longwave(climate, 0)
    assert net[6:] == approx(300 - BLACK_AT_20_C, abs=0.01)
    assert np.isfinite(net).all()
    assert "in 6 hours" in text


def test_a_sky_temperature(tmp_path):
    assert read(table(tmp_path, t_sky_k=250)).longwave_w_m2 == approx(221.5, abs=0.01)


@pytest.mark.parametrize(("tilt", "view"), [(0, 1), (60, 0.75), (90, 0.5)])
def test_a_tilted_plane_sees_less_sky(tilt, view):
    ones = np.ones(24)
    climate = Climate("day", 20 * ones, ones, ones, ones, longwave_w_m2=300 * ones)
    assert net_longwave(climate, tilt)[0] == approx(view * (300 - BLACK_AT_20_C), abs=0.01)


def test_the_dew_point():
    air, humidity = np.meshgrid([-10.0, 10, 35], [0.2, 0.6, 1])
    expected = pvlib.atmosphere.tdew_from_rh(air, 100 * humidity)
    assert dew_point(air, humidity) == approx(expected, abs=0.05)
