import csv
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import sunbench
from sunbench import InputError, load_system
from sunbench.notices import Kind
from sunbench.system.notices import system_notices
from sunbench.system.plausible import implausible
from sunbench_fmu.physics.collector import balance
from support import shared

RATED = {"module_area_m2": 2, "modules": 3, "inlet_eta0": 0.7, "inlet_a1_w_m2_k": 4.186, "b0": 0.1}


def power_w_m2(collector, sun, excess, capacity_rate):
    """Return what the model gives at normal incidence, with its inlet `excess` above the air."""
    record = balance.Collector(1, collector.eta0, collector.a1_w_m2_k, collector.a2_w_m2_k2)
    record.absorbed = collector.eta0 * sun
    return balance.heat_flow(record, excess, capacity_rate)


def rows(name):
    with shared(f"collectors/{name}").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_a_straight_curve_by_hand(described):
    # 0.02 kg/s through 2 m² carry 41.86 W/(m² K), so the curve is divided by 1 − 0.05.
    collector = described(RATED, collector__test_flow_kg_s=0.02).collector
    assert collector.area_m2 == 6
    assert (collector.eta0, collector.a1_w_m2_k) == approx((0.7 / 0.95, 4.186 / 0.95))
    assert collector.a2_w_m2_k2 == 0


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.floats(0.4, 0.78), st.floats(1, 6), st.floats(0, 0.03), st.floats(0.01, 0.06))
def test_a_converted_curve_gives_the_original_s_power_at_its_test_flow(eta0, a1, a2, flow):
    keys = {"inlet_eta0": eta0, "inlet_a1_w_m2_k": a1, "inlet_a2_w_m2_k2": a2}
    keys["test_flow_kg_s_m2"] = flow
    system = load_system("swh-3", {f"collector.{key}": keys[key] for key in keys})
    errors = [
        power_w_m2(system.collector, sun, excess, flow * 4186)
        / (eta0 * sun - a1 * excess - a2 * excess**2)
        - 1
        for sun, excess in ((1000, 0), (1000, 30), (800, 20), (450, 10), (900, 35))
    ]
    is_admitted = Kind.APPROXIMATED in {notice.kind for notice in system_notices(system)}
    assert max(map(abs, errors)) < 0.01 or (is_admitted and a2 > 0)


# SRCC's bent curves of AET's AE-21 and AE-21E, each tested at 0.02 kg/(s m²).
@pytest.mark.parametrize("curve", [(0.691, 3.396, 0.01968), (0.638, 4.2645, 0.0297)])
def test_a_published_bent_curve_keeps_its_power(described, curve):
    eta0, a1, a2 = curve
    keys = {"inlet_eta0": eta0, "inlet_a1_w_m2_k": a1, "inlet_a2_w_m2_k2": a2}
    collector = described(RATED | keys).collector
    for sun, excess in ((1000, 0), (1000, 65), (700, 45), (400, 0), (400, 30)):
        original = eta0 * sun - a1 * excess - a2 * excess**2
        assert power_w_m2(collector, sun, excess, 0.02 * 4186) == approx(original, rel=0.01)


def test_a_missing_test_flow_is_assumed(described):
    system = described(RATED)
    assert {"collector.test_flow_kg_s_m2", "collector.test_fluid"} <= set(system.assumed)
    assert system.collector.eta0 == approx(0.7 / 0.975)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"test_flow_kg_s": 0.002}, "test_flow_kg_s is too low for this curve"),
        ({"test_flow_kg_s": 0.003}, "test_flow_kg_s is too low for this curve"),
        ({"test_flow_kg_s": 0.04, "test_flow_kg_s_m2": 0.02}, "cannot stand beside"),
        ({"eta0": 0.7}, "inlet_eta0 cannot stand beside eta0"),
        ({"area_m2": 6}, "modules cannot stand beside area_m2"),
        ({"area_m2": 6, "modules": None}, "module_area_m2 cannot stand beside area_m2"),
        ({"module_area_m2": None}, "module_area_m2 is missing; modules needs it"),
        ({"inlet_a1_w_m2_k": None}, "inlet_a1_w_m2_k is missing"),
        ({"inlet_a1_w_m2_k": -4.2}, r"line \d+: .*sign.*inlet_a1_w_m2_k = 4\.2"),
        ({"modules": 2.5}, "whole number"),
        (
            {"module_area_m2": None, "modules": None, "area_m2": 6, "test_flow_kg_s": 0.04},
            "flow through one module",
        ),
    ],
)
def test_what_cannot_be_converted_is_refused(described, keys, cause):
    with pytest.raises(InputError, match=cause):
        described(RATED | keys)


@pytest.mark.slow
def test_every_srcc_rating_keeps_its_power_and_runs_a_year(written):
    library = str(shared("collectors/SAM_SRCC_Collectors.csv"))
    ratings = rows("SAM_SRCC_Collectors.csv")
    assert len(ratings) == 438
    for row in ratings:
        area, eta0, a1 = (float(row[key]) for key in ("Area", "FRta", "FRUL"))
        flow = float(row["Test Flow Rate"]) / area or 0.02
        rate = flow * (3400 if row["Test Fluid"] == "1" else 4186)
        path = written({"library": library, "name": row["Name"], "area_m2": 4})
        if eta0 > 1 - a1 / (2 * rate):
            with pytest.raises(InputError, match="more than all the sunlight"):
                load_system(path)
            continue
        system = load_system(path)
        for sun, excess in ((1000, 0), (700, 20)):
            found = power_w_m2(system.collector, sun, excess, rate)
            assert found == approx(eta0 * sun - a1 * excess, rel=0.01)
        # One family is listed with its smallest module's flow, even at six times the area.
        assert bool(list(implausible(system))) == ("tisun" in row["Name"].lower() and area > 6)
        year = sunbench.run(system, engine="direct").annual
        assert 0.05 < year["solar_heat_kwh"] / year["irradiation_kwh"] < 0.7


def as_on_its_sheet(row):
    capacity = row["a5"] or row["ceff"]
    unit = "kj" if (row["a5_unit"] or row["ceff_unit"]).startswith("kJ") else "j"
    numbers = {"eta0": row["eta0b"], "eta0_hem": row["eta0hem"], "diffuse_modifier": row["kd"]}
    numbers |= {"a1_w_m2_k": row["a1"], "a2_w_m2_k2": row["a2"]}
    numbers |= {f"heat_capacity_{unit}_m2_k": capacity}
    numbers["iam_50"] = row["k50"] or row["iam_args"].strip("[]")
    numbers["module_area_m2"] = row[
        "area_gr" if row["test_reference_area"] == "gross" else "area_ap"
    ]
    keys = {key: float(value) for key, value in numbers.items() if value}
    if table := json.loads(row["iam_reference"] or "[]"):
        keys["modifier_angles_deg"] = json.loads(row["aoi_reference"])
        axes = ["transversal_modifiers", "longitudinal_modifiers"]
        keys |= zip(axes, table, strict=True) if len(table) == 2 else {"beam_modifiers": table}
    return keys | {"area_basis": row["test_reference_area"]}


def test_a_certificate_by_name_is_the_one_on_its_sheet(described):
    library = str(shared("collectors/SunPeek_Keymark_collectors.csv"))
    for row in rows("SunPeek_Keymark_collectors.csv"):
        looked_up = described({"library": library, "name": row["name"]})
        assert looked_up.collector == described(as_on_its_sheet(row)).collector


@pytest.mark.slow
def test_every_certificate_runs_a_year_as_it_is_stated(described):
    certificates = rows("SunPeek_Keymark_collectors.csv")
    assert len(certificates) == 23
    for row in certificates:
        system = described(as_on_its_sheet(row))
        assert not list(implausible(system))
        year = sunbench.run(system, engine="direct").annual
        assert 0.05 < year["solar_heat_kwh"] / year["irradiation_kwh"] < 0.75
