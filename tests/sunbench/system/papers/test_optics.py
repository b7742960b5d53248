import math

import pytest
from pytest import approx

from sunbench import InputError, load_system
from sunbench.notices import Kind
from sunbench.system.description import fmu_values
from sunbench.system.notices import system_notices

CURVE = {"area_m2": 4, "eta0": 0.42, "a1_w_m2_k": 1.8, "a2_w_m2_k2": 0.0}
COSINES = [round(math.cos(math.radians(angle)), 4) for angle in range(10, 91, 10)]


def is_approximated(system):
    return Kind.APPROXIMATED in {notice.kind for notice in system_notices(system)}


@pytest.mark.parametrize(
    ("optics", "mean"),
    [({"b0": 0.1}, 1 / 1.1), ({"b0": 0.4}, 1 / 1.4), ({"beam_modifiers": COSINES}, 2 / 3)],
)
def test_a_missing_diffuse_modifier_is_the_beam_s_mean_over_the_sky(described, optics, mean):
    system = described(CURVE | optics)
    assert system.collector.diffuse_modifier == approx(mean, abs=0.003)
    assert "collector.diffuse_modifier" in system.assumed


def test_srcc_s_equation_of_a_tube(described):
    # SRCC 2012033A: K = 1 + 1.3766·S − 0.9294·S², which is 1.478 at 50° and 1.447 at 60°.
    whole = described(CURVE | {"b0": -1.3766, "b1": 0.9294})
    assert whole.collector.beam_modifiers[4:] == approx([1.478, 1.447, 0.965, 0.482, 0], abs=1e-3)
    halved = described(CURVE | {"b0": -1.3766})
    assert halved.collector.beam_modifiers == approx(whole.collector.beam_modifiers, abs=0.01)
    assert (is_approximated(whole), is_approximated(halved)) == (False, True)


@pytest.mark.parametrize("eta0", [0.3, 0.8])
def test_a_rising_modifier_creates_no_energy(described, eta0):
    table = described(CURVE | {"b0": -4, "eta0": eta0}).collector.beam_modifiers
    assert 1 < max(table) <= 1 / eta0 + 1e-4
    assert all(each * cosine <= 1.001 for each, cosine in zip(table, COSINES, strict=True))


TUBES = CURVE | {"transversal_modifiers": [1.2] * 9, "longitudinal_modifiers": COSINES}


def test_two_tables_reach_the_model_as_they_are(described):
    system = described(TUBES)
    values = fmu_values(system)
    assert values["collector.optics"] == 3
    assert values["collector.transversal_modifier_60"] == 1.2
    assert values["collector.beam_modifier_60"] == 0.5
    assert system.collector.tube_direction == "vertical"
    assert "collector.tube_direction" in system.assumed


def test_the_diffuse_modifier_of_tubes_is_the_mean_over_the_sky(described):
    # The mean of cos θL, weighted with cos θ over the hemisphere, is π/4.
    system = described(TUBES | {"transversal_modifiers": [1] * 9})
    assert system.collector.diffuse_modifier == approx(math.pi / 4, abs=0.004)


def test_two_tables_at_other_angles(described):
    keys = {"transversal_modifiers": [1.4, 1.1], "longitudinal_modifiers": [0.96, 0.6]}
    collector = described(CURVE | keys | {"modifier_angles_deg": [40, 70]}).collector
    assert collector.transversal_modifiers == approx([1.1, 1.2, 1.3, 1.4, 1.3, 1.2, 1.1, 0.55, 0])
    assert collector.longitudinal_modifiers[4] == approx(0.84)


def test_a_flat_plate_s_table_is_printed_twice(described):
    twice = TUBES | {"transversal_modifiers": COSINES}
    assert described(twice).collector.beam_modifiers == COSINES
    assert described(twice | {"tube_direction": "vertical"}).collector.beam_modifiers is None


def test_another_form_takes_the_place_of_both_tables(described):
    system = described(TUBES | {"tube_direction": "horizontal"})
    assert fmu_values(load_system(system, {"collector.b0": 0.1}))["collector.optics"] == 1


def test_a_table_at_other_angles(described):
    keys = {"beam_modifiers": [0.96, 0.6], "modifier_angles_deg": [40, 70]}
    expected = [0.99, 0.98, 0.97, 0.96, 0.84, 0.72, 0.6, 0.3, 0]
    assert described(CURVE | keys).collector.beam_modifiers == approx(expected)


def test_the_modifier_at_50_degrees_beside_kd_is_the_beam_s(described):
    collector = described(CURVE | {"iam_50": 0.9, "diffuse_modifier": 0.88}).collector
    assert (collector.b0, collector.diffuse_modifier) == approx((0.18, 0.88), abs=1e-4)


def test_setting_the_modifier_at_50_degrees_keeps_kd(described):
    system = described(CURVE | {"iam_50": 0.95, "diffuse_modifier": 0.88})
    collector = load_system(system, {"collector.iam_50": 0.9}).collector
    assert (collector.b0, collector.diffuse_modifier) == approx((0.18, 0.88), abs=1e-4)


def test_the_hemispherical_peak(described):
    hemispherical = CURVE | {"eta0": None, "eta0_hem": 0.776}
    beam = described(hemispherical | {"b0": 0.1, "diffuse_modifier": 0.8})
    assert beam.collector.eta0 == approx(0.8)  # 0.8·(0.85 + 0.15·0.8) = 0.776
    assert described(hemispherical | {"iam_50": 0.9}).collector.eta0 == 0.776


@pytest.mark.parametrize(
    ("optics", "cause"),
    [
        ({"transversal_modifiers": COSINES}, "longitudinal_modifiers is missing"),
        ({"longitudinal_modifiers": COSINES, "b0": 0.1}, "transversal_modifiers is missing"),
        ({"b0": 0.1, "tube_direction": "vertical"}, "transversal_modifiers is missing"),
        (TUBES | {"transversal_modifiers": [120] * 9}, "transversal_modifiers.*per cent"),
        ({"iam_50": 0.9, "b1": 0.1}, "b0 is missing"),
        ({"beam_modifiers": COSINES[:8]}, "8 values for 9 angles"),
        ({"beam_modifiers": [1, 0.9], "modifier_angles_deg": [50, 20]}, "should rise"),
        ({"beam_modifiers": "steep"}, "list of numbers"),
        ({"b0": "steep"}, "b0 should be a number"),
    ],
)
def test_incomplete_optics_are_refused(described, optics, cause):
    with pytest.raises(InputError, match=cause):
        described(CURVE | optics)
