"""The built-in thermosiphon against its EN 12976 results (ITW 10SYS82-1, at second hand)."""

import numpy as np

import sunbench

# Demand and delivered solar heat [MJ a year], by site and litres a day.
PUBLISHED = {
    ("Stockholm", 200): (11103, 5030),
    ("Stockholm", 250): (13879, 5676),
    ("Stockholm", 300): (16655, 6096),
    ("Stockholm", 400): (22206, 6373),
    ("Athens", 200): (8263, 6726),
    ("Athens", 250): (10329, 7871),
    ("Athens", 300): (12395, 8825),
    ("Athens", 400): (16526, 10031),
}


def test_the_delivered_solar_heat_is_within_ten_per_cent_and_six_on_average():
    errors = []
    for (site, litres), (demand, delivered) in PUBLISHED.items():
        conditions = {"climate": f"Imp_{site}", "load": f"SolKey-{site}-{litres}"}
        year = sunbench.run("thermosiphon", engine="direct", **conditions).annual
        assert abs(3.6 * year["load_kwh"] / demand - 1) < 0.01
        solar = year["load_kwh"] - year["backup_heat_kwh"] - year["unmet_kwh"]
        errors.append(abs(3.6 * solar / delivered - 1))
        assert year["pump_hours"] == year["auxiliary_electricity_kwh"] == 0
    assert max(errors) < 0.1
    assert np.mean(errors) < 0.06
