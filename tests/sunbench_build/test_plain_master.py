"""The pair of FMUs under a master that neither iterates nor rolls back."""

import pytest
from pytest import approx

from sunbench_fmu.models.pair import LOOP_TO_TANK, TANK_TO_LOOP
from sunbench_profiles.climates import reference_climate
from support import HOUR, kelvin
from support.blocks import demand


@pytest.mark.parametrize("step", [3600, 600])
def test_energy_is_conserved(host, step):
    loop = host("CollectorLoop").initialise()
    tank = host("StratifiedTank").initialise({"volume": 0.1, "solar.cutoff_temperature": 340})
    initial = tank["stored_energy"]
    refused = 0
    for irradiance in reference_climate("ErP_AVG").irradiance_w_m2[181 * 24 : 191 * 24]:
        for _ in range(int(HOUR / step)):
            to_tank = {target: loop[source] for source, target in LOOP_TO_TANK.items()}
            to_loop = {target: tank[source] for source, target in TANK_TO_LOOP.items()}
            loop.step(step, to_loop | {"irradiance": irradiance})
            tank.step(step, to_tank | demand(150))
            refused += tank["solar.refused_heat_flow"]
            assert tank["top_temperature"] <= 340 + 1e-9
    assert refused > 0
    assert tank["top_temperature"] > kelvin(40)
    # The days end in the dark, so no heat is still on its way.
    used = tank["hot_water.energy"] + tank["loss_energy"] + tank["stored_energy"] - initial
    assert loop["energy"] == approx(used, rel=1e-9)
