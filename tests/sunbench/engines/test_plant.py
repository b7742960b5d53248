"""The master, against `SolarSystem` and against FMUs that it knows nothing about."""

import pytest
from pytest import approx

import sunbench
from sunbench.engines.fmu import Fmu
from sunbench.engines.plant import assembled
from sunbench.system.description import fmu_values
from sunbench_fmu.models import SOLAR_SYSTEM
from support import HOUR, KWH
from support.blocks import Block

INPUTS = ("irradiance", "tank.hot_water.requested_heat_flow", "tank.water_backup.offered_heat_flow")
TOTALS = ("collector.energy", "tank.water_backup.energy", "tank.loss_energy")
DAY = [
    (max(900 - 150 * abs(hour - 12), 0), 2500 * (hour in (7, 13, 20)), 900) for hour in range(24)
]


def values_of(name):
    return fmu_values(sunbench.load_system(name))


@pytest.mark.parametrize("name", ["swh-3", "solar-electric", "heat-pump"])
def test_separate_fmus_give_the_day_of_the_single_block(name):
    block = Block(SOLAR_SYSTEM, values_of(name))
    with assembled(values_of(name), native=False) as plant:
        write = plant.writer(INPUTS)
        for inputs in DAY:
            write(inputs)
            plant.step(HOUR)
            block.step(HOUR, dict(zip(INPUTS, inputs, strict=True)))
        found = plant.reader(TOTALS)()
    assert found == approx([block[total] for total in TOTALS], abs=0.02 * KWH)


def test_the_master_takes_the_steps_that_an_fmu_asks_for(monkeypatch):
    transfer, step, taken = Fmu.transfer, Fmu.step, []

    def hurried(fmu, action, names, values):
        call = transfer(fmu, action, names, values)
        return (lambda: [call(), values.__setitem__(0, 1 / 500)]) if "solar.pace" in names else call

    monkeypatch.setattr(Fmu, "transfer", hurried)
    monkeypatch.setattr(
        Fmu, "step", lambda fmu, seconds: [taken.append(seconds), step(fmu, seconds)]
    )
    with assembled(values_of("swh-1"), native=False) as plant:
        plant.step(HOUR)
    assert taken == [450] * 16  # eight steps each, for the loop and the tank
