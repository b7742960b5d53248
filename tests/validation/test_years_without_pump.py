"""Years of the built-in systems, against what can be worked out by hand."""

import math

import pytest
from pytest import approx

import sunbench

pytestmark = pytest.mark.slow


def year(name, overrides):
    return sunbench.run(name, overrides=overrides, engine="direct").to_dict()["annual"]


@pytest.mark.parametrize(
    ("hours", "per_day"), [([[0, 24]], 24), ([[6, 9], [17, 22]], 8), ([[22, 3], [2, 4]], 6)]
)
def test_a_circulation_loop_loses_its_heat_in_its_hours(hours, per_day):
    """Without sun, a strong element holds the tank at 60 °C, in a room at 20 °C."""
    loop = {"flow_l_h": 100, "loss_w_k": 4, "location": "HS", "return_percent": 50}
    loop |= {"pump_power_w": 10, "hours": hours}
    held = {"water_backup.power_kw": 100, "water_backup.on_c": 59.9, "water_backup.off_c": 60}
    held |= {"conditions.room_temperature_c": 20, "collector.area_m2": 0}
    without = year("two-tank", held)
    found = year("two-tank", held | {f"circulation.{key}": value for key, value in loop.items()})
    rate = 100 / 3600 * 4186
    kwh = rate * -math.expm1(-4 / rate) * 40 * per_day * 365 / 1000
    assert found["circulation_loss_kwh"] == approx(kwh, rel=0.005)
    assert found["backup_heat_kwh"] - without["backup_heat_kwh"] == approx(kwh, rel=0.02)
    pumping = found["auxiliary_electricity_kwh"] - without["auxiliary_electricity_kwh"]
    assert pumping == approx(10 * per_day * 365 / 1000)


def test_tanks_without_losses_pass_on_all_the_solar_heat():
    found = year("two-tank", {"preheater.loss_w_k": 0, "tank.loss_w_k": 0})
    # The preheater can keep no more than it holds between the cold water and its cut-off.
    assert abs(found["solar_heat_kwh"] - found["preheated_kwh"]) < 150 * 4186 * 75 / 3.6e6
    given = found["load_kwh"] - found["unmet_kwh"] + found["stored_change_kwh"]
    assert found["solar_heat_kwh"] + found["backup_heat_kwh"] == approx(given, rel=1e-9)
