"""The files of a system's inputs, in a host that interpolates between their rows."""

import fmpy
import numpy as np
import pytest
from fmpy.util import read_csv
from pytest import approx

import sunbench
from sunbench.annual.preparation import set_up
from support import HOUR
from support.hosts import built

YEAR = 8760 * HOUR
TOTALS = {"collector.energy": "solar_heat_kwh", "tank.water_backup.energy": "backup_heat_kwh"}


def simulated(kind, system, step, stop, outputs):
    files = built(kind, system)
    result = fmpy.simulate_fmu(
        str(files["SolarSystem"]),
        stop_time=stop,
        output_interval=step,
        input=read_csv(files[f"{system}_inputs"]),
        output=list(outputs),
    )
    assert result["time"][-1] == stop
    return result[-1]


@pytest.mark.parametrize("system", ["combi-6", "night-storage"])
def test_each_hour_holds_from_its_start_to_its_end(system):
    job = set_up(system, engine="direct").job
    files = built("python", system)
    table, hourly = (read_csv(files[f"{system}{form}_inputs"]) for form in ("", "_hourly"))
    starts = HOUR * np.arange(8760)
    assert (table["time"][0], table["time"][-1]) == (0, YEAR)
    assert np.array_equal(hourly["time"], starts)
    for name, expected in zip(job.input_names, job.inputs.T, strict=True):
        np.testing.assert_allclose(hourly[name], expected, rtol=1e-9)
        for seconds in (1, 1800, 3599):
            between = np.interp(starts + seconds, table["time"], table[name])
            np.testing.assert_allclose(between, expected, rtol=1e-9)


@pytest.mark.parametrize("step", [60, 1000, 2700, 7200])
def test_fmpy_asks_for_the_load_at_any_step(step):
    job = set_up("swh-3", engine="direct").job
    load = job.inputs[:48, job.input_names.index("tank.hot_water.requested_heat_flow")].sum() * HOUR
    name = "tank.hot_water.requested_energy"
    assert simulated("python", "swh-3", step, 48 * HOUR, [name])[name] == approx(load)


@pytest.mark.slow
def test_fmpy_gives_the_year_of_a_run_in_quarters_of_an_hour():
    found = simulated("native", "swh-3", 900, YEAR, TOTALS)
    expected = sunbench.run("swh-3", engine="direct", step=900).annual
    for name, key in TOTALS.items():
        assert found[name] / 3.6e6 == approx(expected[key], rel=1e-6)


@pytest.mark.parametrize("system", ["heat-pump", "collector-store"])
def test_a_second_build_replaces_the_first(system, tmp_path):
    first = sunbench.build(system, out=tmp_path)
    assert sunbench.build(system, out=tmp_path, overrides={"conditions.load": "M"}) == first
