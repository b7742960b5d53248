import numpy as np
import pytest
from pytest import approx

from sunbench_profiles.climates import SITES, reference_climate
from sunbench_profiles.heating import reference_heating
from sunbench_profiles.loads import reference_load
from sunbench_profiles.make_climates import make_year
from sunbench_profiles.sources import SOLAR_CYCLE, mixed_air_c, source_year
from sunbench_profiles.tables import MONTH_FIRST_HOURS
from sunbench_profiles.tapping import PROFILE_NAMES, tapping_profile

# Regulation (EU) 814/2013, Annex III [kWh].
REFERENCE_ENERGIES = (0.345, 2.1, 2.1, 2.1, 5.845, 11.655, 19.07, 24.53, 46.76, 93.52)
# Regulation (EU) 812/2013, Annex VII: irradiance [W/m²] and daytime temperature [°C].
ERP_MONTHS = {
    "ErP_AVG": (
        (70, 104, 149, 192, 221, 222, 232, 217, 176, 129, 80, 56),
        (2.8, 2.6, 7.4, 12.2, 16.3, 19.8, 21.0, 22.0, 17.0, 11.9, 5.6, 3.2),
    ),
    "ErP_COLD": (
        (22, 75, 124, 192, 234, 237, 238, 181, 120, 64, 23, 13),
        (-3.8, -4.1, -0.6, 5.2, 11.0, 16.5, 19.3, 18.4, 12.8, 6.7, 1.2, -3.5),
    ),
    "ErP_WARM": (
        (128, 137, 182, 227, 248, 268, 268, 263, 243, 175, 126, 109),
        (9.5, 10.1, 11.6, 15.3, 21.4, 26.5, 28.8, 27.9, 23.6, 19.0, 14.5, 10.4),
    ),
}


def test_tapping_profiles_sum_to_their_reference_energy():
    found = [tapping_profile(name).reference_energy_kwh for name in PROFILE_NAMES]
    assert found == approx(REFERENCE_ENERGIES)


@pytest.mark.parametrize("name", ERP_MONTHS)
def test_erp_years_meet_their_published_months(name):
    climate, (sun, air) = reference_climate(name), ERP_MONTHS[name]
    sunny, warm = (
        np.split(series, MONTH_FIRST_HOURS[1:-1])
        for series in (climate.irradiance_w_m2, climate.air_temperature_c)
    )
    assert [month.sum() / 732 for month in sunny] == approx(sun, rel=1e-3)
    assert [month.mean() for month in warm] == approx(air, abs=0.01)


@pytest.mark.parametrize("name", SITES)
def test_every_hour_is_possible(name):
    climate = reference_climate(name)
    days = climate.irradiance_w_m2.reshape(365, 24)
    assert 0 <= days.min() <= days.max() < 1361
    assert not days[:, [0, 1, 22, 23]].any()
    assert np.average(np.arange(24) + 0.5, weights=days.sum(axis=0)) == approx(12, abs=0.3)
    assert not climate.beam_w_m2[climate.incidence_angle_deg >= 90].any()


@pytest.mark.parametrize("name", SITES)
def test_the_script_regenerates_the_shipped_years(name):
    climate = reference_climate(name)
    air, beam, diffuse, *_ = make_year(SITES[name]).T
    assert climate.air_temperature_c == approx(air, abs=0.011)
    assert climate.irradiance_w_m2 == approx(beam + diffuse, abs=0.2)


@pytest.mark.parametrize(
    ("name", "kwh"),
    [("ErP_PH_I_L", 2797), ("ErP_PH_I_XL", 4411), ("ErP_SPS_I_L", 2791), ("ErP_SPS_I_XL", 4415)],
)
def test_loads_have_the_report_s_annual_sums(name, kwh):
    assert reference_load(name).heat_flow_w.sum() / 1000 == approx(kwh, abs=1)


@pytest.mark.parametrize(
    ("name", "kwh_m2", "celsius"),
    [
        ("Imp_Stockholm", 1157, 7.5),
        ("Imp_Wurzburg", 1229.8, 9.0),
        ("WB_S_45", 1229.8, 9.0),
        ("Imp_Davos", 1684, 3.2),
        ("Imp_Athens", 1736, 18.5),
    ],
)
def test_keymark_years_meet_their_annual_figures(name, kwh_m2, celsius):
    climate = reference_climate(name)
    assert climate.irradiance_w_m2.sum() / 1000 == approx(kwh_m2, rel=1e-3)
    assert climate.air_temperature_c.mean() == approx(celsius, rel=1e-3)


def test_a_keymark_load_draws_the_same_volume_from_seasonal_cold_water():
    load = reference_load("SolKey-Wurzburg-200")
    cold = 10 + 3 * np.sin(2 * np.pi * (np.arange(1, 366) - 137) / 365)
    assert load.cold_temperature_c[20::24] == approx(cold)
    assert load.heat_flow_w[20::24] * 3600 == approx(200 * 4180 * (45 - cold))
    assert np.count_nonzero(load.heat_flow_w) == 365


def test_the_heating_load_has_its_published_sum_and_hours():
    heat_flow = reference_heating().heat_flow_w
    assert heat_flow.sum() / 1000 == approx(9090)
    assert np.count_nonzero(heat_flow) == approx(3999 - 3002 / 19, abs=1)


def test_table_c5_s_day_periods_give_its_monthly_means():
    air = (3.44, 4.82, 6.88, 10.09, 14.75, 18.17, 20.06, 20.21, 15.67, 12.07, 7.42, 3.77)
    sun = (70, 104, 149, 192, 221, 222, 232, 217, 176, 129, 80, 56)
    # The day periods are printed to 0.1 K and 1 W/m².
    for column, means, rounding in (("air_c", air, 0.055), ("irradiance_w_m2", sun, 1)):
        months = np.split(source_year(column), MONTH_FIRST_HOURS[1:-1])
        assert [month.mean() for month in months] == approx(means, abs=rounding)


def test_the_solar_cycle():
    assert (len(SOLAR_CYCLE), sum(SOLAR_CYCLE)) == (24, 3895)


def test_exhaust_air_is_made_up_from_outdoors():
    outdoors = np.array([10.5, 25])
    assert mixed_air_c(outdoors, 159, 1) == approx([(141 * 10.5 + 159 * 20) / 300, 25])
    assert mixed_air_c(outdoors, 870, 1) == approx([20, 25])
