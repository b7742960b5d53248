import math

import pytest
from pytest import approx

from sunbench import InputError


@pytest.mark.parametrize(
    ("keys", "per_metre"),
    [
        ({"pipe_loss_w_m_k": 0.3}, 0.3),
        ({"pipe_diameter_mm": 22, "insulation_mm": 0}, 10 * math.pi * 0.022),
        # ln 3/(2π·0.035) = 4.9957 and 1/(10π·0.06) = 0.5305 m K/W
        ({"pipe_diameter_mm": 20, "insulation_mm": 20, "insulation_w_m_k": 0.035}, 1 / 5.5262),
    ],
)
def test_pipes_by_length_and_insulation(described, keys, per_metre):
    system = described(loop=keys | {"pipe_length_m": 30})
    assert system.loop.pipe_loss_w_k == approx(30 * per_metre, rel=1e-4)


# From the program SecondaryCoolantProps 1.5, at shares and a temperature that the table lacks.
@pytest.mark.parametrize(
    ("glycol", "percent", "at_20_c", "at_60_c", "density"),
    [("Propylene", 35, 3786, 3901, 1028), ("ethylene", 47, 3374, 3554, 1061)],
)
def test_glycol_by_per_cent(described, glycol, percent, at_20_c, at_60_c, density):
    loop = described(loop={"glycol": glycol, "glycol_percent": percent, "fluid_volume_l": 5}).loop
    warm = loop.specific_heat_j_kg_k + 40 * loop.specific_heat_slope_j_kg_k2
    found = (loop.specific_heat_j_kg_k, warm, loop.density_kg_m3)
    assert found == approx((at_20_c, at_60_c, density), rel=0.004)


def test_a_specific_heat_beside_the_glycol_counts(described):
    loop = described(loop={"glycol_percent": 40, "specific_heat_j_kg_k": 3600}).loop
    assert (loop.specific_heat_j_kg_k, loop.glycol_percent) == (3600, 40)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"insulation_mm": 20}, "pipe_length_m is missing"),
        ({"pipe_length_m": 20, "pipe_loss_w_k": 4}, "cannot stand beside pipe_loss_w_k"),
        ({"pipe_length_m": 20, "pipe_loss_w_m_k": 0.2, "insulation_mm": 9}, "cannot stand beside"),
        ({"glycol": "ethylene"}, "glycol_percent is missing"),
    ],
)
def test_a_loop_described_twice_or_by_half_is_refused(described, keys, cause):
    with pytest.raises(InputError, match=cause):
        described(loop=keys)
