"""Thermosiphons, collector-stores, two tanks, circulation and further collectors, when rated."""

import math

import pytest
from pytest import approx

import sunbench
from sunbench import InputError
from sunbench.rating.costing import reference_system
from sunbench.system.rating import Cost

ELEMENT = {"kind": "tank", "power_kw": 2, "exchanger": "direct", "on_c": 58, "off_c": 63}
ELEMENT |= {"inlet_percent": 25, "outlet_percent": 25, "sensor_percent": 50}
DECLARED = {"rating.backup_efficiency_percent": 37}
PRICES = {"investment_eur": 2000, "years": 20, "electricity_eur_kwh": 0.3}
CIRCULATION = {"circulation": {"loss_w_k": 2, "flow_l_h": 100, "pump_power_w": 10}}
# The segment below a quarter of a circle's diameter spans 120°.
BELOW_A_QUARTER = (2 * math.pi / 3 - math.sqrt(3) / 2) / (2 * math.pi)


def rate(system, method, overrides=None):
    return sunbench.rate(system, method=method, profile="M", overrides=overrides)


def test_a_preheater_is_the_solar_tank(product):
    part = product("two-tank").solar_part
    assert (part.volume_l, part.solar_volume_l, part.tank_loss_w_k) == (150, 150, 1.3)
    assert part.exchanger_w_k == 400
    with pytest.raises(InputError, match="a preheater has none"):
        _ = product("two-tank", rating__backup_volume_l=50).solar_part


def test_method_b_adds_the_loss_of_the_store_behind_it():
    low, high = (
        rate("two-tank", "fchart", {"tank.loss_w_k": loss, "conditions.room_temperature_c": 20})
        for loss in (1, 2)
    )
    added = high["annual"]["backup_heat_kwh"] - low["annual"]["backup_heat_kwh"]
    assert added == approx(0.9 * 40 * 8.76)


def test_a_lying_tank_is_divided_by_volume_and_its_jacket_is_an_exchanger(product):
    given = {"tank__volume_l": 300, "solar__exchanger_w_k": 250, "water_backup": ELEMENT}
    part = product("thermosiphon", **given).solar_part
    assert (part.solar_volume_l, part.exchanger_w_k) == approx((300 * BELOW_A_QUARTER, 250))


def test_a_thermosiphon_has_no_pump_hours():
    found = rate("thermosiphon", "fchart")
    assert not any(month["pump_hours"] for month in found["monthly"])
    assert found["annual"]["auxiliary_electricity_kwh"] == 0


def test_tubes_and_wind_enter_the_single_curve(product):
    tubes = {"area_m2": 4, "eta0": 0.7, "a1_w_m2_k": 2, "a2_w_m2_k2": 0, "diffuse_modifier": 1}
    tubes |= {"transversal_modifiers": [1.3] * 9, "longitudinal_modifiers": [0.9] * 9}
    tubes |= {"tube_direction": "vertical", "a3_j_m3_k": 0.5, "a6_s_m": 0.01}
    part = product(collector=tubes | {"reference_wind_m_s": 0}).solar_part
    assert (part.iam_50, part.eta0, part.a1_w_m2_k) == approx((1.17, 0.67, 3.5))


@pytest.mark.parametrize(
    ("system", "overrides", "method", "cause"),
    [
        ("collector-store", {}, "solcal", "through the aperture"),
        ("collector-store", {}, "fchart-2007", "through the aperture"),
        ("swh-3", {"collector.a4": 0.5}, "fchart", "to the sky"),
        ("swh-3", {"collector.a4": 0.5} | DECLARED, "label", "to the sky"),
        ("swh-3", CIRCULATION, "fchart", "circulation loop"),
        ("two-tank", {"water_backup": {"kind": "serial", "power_kw": 20}}, "solcal", "second tank"),
        (
            "thermosiphon",
            {"thermosiphon.tank_above_m": -0.5, "thermosiphon.check_valve": False},
            "solcal",
            "reverse flow",
        ),
    ],
)
def test_a_monthly_method_says_why_it_does_not_apply(system, overrides, method, cause):
    with pytest.raises(InputError, match=f"{cause}.*hourly"):
        rate(system, method, overrides)


def test_a_collector_store_is_labelled_hourly_and_has_no_tank_class():
    label, hourly, package = (
        rate("collector-store", method, DECLARED) for method in ("label", "label-hourly", "package")
    )
    needed = hourly["annual"]["backup_heat_kwh"]
    assert label["annual"]["backup_heat_kwh"] == package["annual"]["backup_heat_kwh"] == needed
    expected = 100 * 0.6 * 366 * 5.845 * (1.1 * 0.37 - 0.1) / needed
    assert label["annual"]["efficiency_percent"] == approx(expected)
    assert label["fiche"]["tank"] is None
    assert any("SOLCAL does not apply" in notice for notice in label["notices"])


def test_the_label_leaves_the_store_s_loss_and_the_circulation_out_of_qnonsol():
    plain = rate("two-tank", "label-hourly", DECLARED)
    other = rate("two-tank", "label-hourly", DECLARED | CIRCULATION | {"tank.loss_w_k": 3})
    assert other["annual"] == plain["annual"]
    assert plain["annual"]["standing_loss_w"] == approx(1.3 * 45)
    assert any("[circulation]" in notice for notice in other["notices"])


def test_a_serial_heater_s_own_efficiency_is_that_of_electricity():
    annual = rate("thermosiphon", "label")["annual"]
    assert annual["backup_efficiency_percent"] == approx(100 / 2.5, abs=0.05)


def test_a_heated_collector_store_is_a_poor_tank_in_the_dark():
    found = sunbench.cost("collector-store", overrides={"cost": PRICES, "water_backup": ELEMENT})
    assert found["saved_by_tank_kwh"] < 0


def test_the_reference_of_two_tanks_is_their_store():
    system = sunbench.load_system("two-tank")
    reference = reference_system(system, Cost(**PRICES))
    assert (reference.tank, reference.water_backup) == (system.tank, system.water_backup)
    assert reference.preheater is None


def test_the_reference_of_a_tank_on_the_roof_stands_indoors():
    system = sunbench.load_system("thermosiphon", {"water_backup": ELEMENT, "tank.volume_l": 300})
    tank = reference_system(system, Cost(**PRICES)).tank
    assert (tank.location, tank.orientation) == ("HS", None)
    assert tank.volume_l == approx(300 * (1 - BELOW_A_QUARTER))


@pytest.mark.parametrize(("system", "supply_c"), [("collector-store", 55), ("two-tank", 60.5)])
def test_the_reference_has_the_circulation_too(system, supply_c):
    given = {"cost": PRICES, "conditions.room_temperature_c": 20}
    plain, looped = (
        sunbench.cost(system, load="ErP_SPS_I_M", overrides=given | more)
        for more in ({}, CIRCULATION)
    )
    # The loop runs all year, at the load's temperature or within the thermostat's band.
    added = looped["reference_energy_kwh"] - plain["reference_energy_kwh"]
    assert added == approx(2 * (supply_c - 20) * 8.76, rel=0.06)
    assert looped["solar_electricity_kwh"] == approx(plain["solar_electricity_kwh"], abs=5)
