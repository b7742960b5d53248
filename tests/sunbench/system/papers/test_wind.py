"""Each form of certificate gives the power of its own equation."""

import pytest
from pytest import approx

from sunbench import InputError, load_system
from sunbench.system.description import fmu_values
from sunbench.system.notices import system_notices
from sunbench_fmu.models import COLLECTOR_LOOP
from sunbench_fmu.models.pair import split
from sunbench_fmu.physics.collector.balance import net_gain, set_absorbed_irradiance

BARE = {"area_m2": 1, "eta0": 0.9, "iam_50": 1}
CURVE = BARE | {"a1_w_m2_k": 12, "a2_w_m2_k2": 0}
ISO_2017 = CURVE | {"a3_j_m3_k": 2, "a4": 0.5, "a6_s_m": 0.04, "a7_s_m": 0.02}
QUASI_DYNAMIC = CURVE | {"c3_j_m3_k": 2, "c4": 0.5, "c6_s_m": 0.04}
STEADY = BARE | {"bu_s_m": 0.05, "b1_w_m2_k": 12, "b2_j_m3_k": 2}


def power(system, excess=10):
    """Return the gain at 800 W/m², a wind of 2 m/s and a net long-wave irradiance of -100 W/m²."""
    collector = COLLECTOR_LOOP.create(split(fmu_values(system))[0]).collector
    collector.irradiance, collector.wind_speed, collector.net_longwave = 800, 2, -100
    collector.outdoor_temperature, collector.pipe_loss = 300, 0
    set_absorbed_irradiance(collector)
    return net_gain(collector, 300 + excess)


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        (ISO_2017, 720 - 120 + 2 * 10 - 50 + 0.04 * 800 - 0.02 * 100),  # u' = -1 m/s
        (QUASI_DYNAMIC, 720 - 120 - 2 * 2 * 10 - 50 - 0.04 * 2 * 800),
        (STEADY, 0.9 * (1 - 0.05 * 2) * (800 - 85) - (12 + 2 * 2) * 10),
        (STEADY | {"emittance_ratio": 1}, 0.9 * (1 - 0.05 * 2) * 700 - 160),
        (STEADY | {"eta0": None, "eta0_hem": 0.9}, 0.81 * 715 - 160),
    ],
)
def test_the_power_is_the_certificate_s(described, keys, expected):
    assert power(described(keys)) == approx(expected)


def test_all_terms_follow_the_area_s_basis(described):
    bases = {"area_basis": "gross", "coefficient_basis": "aperture", "aperture_share": 0.8}
    assert power(described(STEADY | bases)) == approx(0.8 * power(described(STEADY)))


def test_the_steady_form_replaces_a_whole_curve():
    keys = {f"collector.{key}": value for key, value in STEADY.items()}
    assert power(load_system("swh-3", keys)) == approx(0.81 * 715 - 160)


def test_what_is_assumed(described):
    assert {"collector.wind_share", "collector.emittance_ratio"} <= set(described(STEADY).assumed)
    assert "collector.wind_share" not in described(CURVE | {"a4": 0.5}).assumed


def test_a2_stands_in_for_a8(described):
    system = described(CURVE | {"a1_w_m2_k": 1, "a8_w_m2_k4": 1e-7})
    assert power(system, 80) == approx(720 - 80 - 1e-7 * 80**4)
    assert any("a8" in notice.text for notice in system_notices(system))


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        (QUASI_DYNAMIC | {"a7_s_m": 0.01}, "cannot stand beside a7_s_m"),
        (QUASI_DYNAMIC | {"reference_wind_m_s": 3}, "cannot stand beside reference_wind"),
        (STEADY | {"c4": 0.5}, "of another standard"),
        (STEADY | {"a1_w_m2_k": 12}, "cannot stand beside a1"),
        (STEADY | {"b2_j_m3_k": None}, "b2_j_m3_k is missing"),
        (STEADY | {"b1_w_m2_k": None, "b1": 12}, "write collector.b1_w_m2_k = 12"),
        (ISO_2017 | {"a6_s_m": 4}, "per cent"),
    ],
)
def test_refusals(described, keys, cause):
    with pytest.raises(InputError, match=cause):
        described(keys)


def test_a_library_passes_the_terms_on(described, tmp_path):
    (tmp_path / "pool.csv").write_text(
        "name,test_reference_area,area_gr,eta0b,a1,a2,a3,a4,a6,a7,k50\n"
        "Mat,gross,1,0.9,12,0,2,0.5,0.04,0.02,1\n"
    )
    looked_up = described({"library": "pool.csv", "name": "mat"})
    assert power(looked_up) == approx(power(described(ISO_2017)))
