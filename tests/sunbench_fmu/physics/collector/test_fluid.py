"""Density and viscosity against CoolProp 7: IAPWS water, and Melinder's mixtures."""

import pytest
from pytest import approx

from sunbench_fmu.physics.collector.fluid import Fluid, density, set_fluid, viscosity
from support import kelvin


def fluid(share, is_ethylene=False):
    mixture = Fluid(share, is_ethylene)
    set_fluid(mixture)
    return mixture


@pytest.mark.parametrize(
    ("share", "is_ethylene", "cold", "warm"),
    [
        (0, False, (20, 998.3, 1.0015e-3), (60, 983.3, 4.661e-4)),
        (0.35, False, (20, 1028.2, 3.607e-3), (70, 996.8, 9.305e-4)),
        (0.5, True, (0, 1074.6, 7.93e-3), (50, 1047.1, 1.678e-3)),
    ],
)
def test_published_properties(share, is_ethylene, cold, warm):
    mixture = fluid(share, is_ethylene)
    for celsius, kg_m3, pa_s in (cold, warm):
        assert density(mixture, kelvin(celsius)) == approx(kg_m3, abs=0.5)
        assert viscosity(mixture, kelvin(celsius)) == approx(pa_s, rel=0.07)
    # Only differences of density drive the flow.
    lighter = density(mixture, kelvin(cold[0])) - density(mixture, kelvin(warm[0]))
    assert lighter == approx(cold[1] - warm[1], rel=0.015)


@pytest.mark.parametrize("is_ethylene", [False, True])
@pytest.mark.parametrize("share", [0, 0.05, 0.2, 0.47, 0.6])
def test_warmer_fluid_is_never_heavier_or_thicker(share, is_ethylene):
    mixture = fluid(share, is_ethylene)
    for measure in (density, viscosity):
        values = [measure(mixture, kelvin(celsius)) for celsius in range(-70, 400, 2)]
        assert values == approx(sorted(values, reverse=True), rel=1e-4)
        assert values[-1] > 0
