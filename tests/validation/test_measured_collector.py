"""A month of a collector field in Graz, from its certificate alone. `pytest -s` prints the errors.

Data: SOLID Solar Energy Systems GmbH, CC BY-SA 4.0.
"""

import numpy as np
import pandas as pd
from pvlib import irradiance, solarposition

from sunbench_fmu.models import COLLECTOR_LOOP
from support import shared
from support.blocks import Block

AREA = 515.66
BEAM_MODIFIERS = (1, 0.99, 0.97, 0.94, 0.90, 0.82, 0.65, 0.32, 0)
CERTIFICATE = {"area": AREA, "eta0": 0.745, "a1": 2.067, "a2": 0.009, "diffuse_modifier": 0.93}
CERTIFICATE |= {f"beam_modifier_{10 * n}": each for n, each in enumerate(BEAM_MODIFIERS, start=1)}


def fluid(name):
    table = pd.read_csv(shared(f"measured/collector/fluid_{name}.csv"))
    return np.poly1d(np.polyfit(table.X, table.Y, 1 if name == "heat_capacity" else 2))


def test_the_dynamic_collector_follows_the_field_better_than_the_steady_one():
    path = shared("measured/collector/graz_2017_05.csv")
    log = pd.read_csv(path, sep=";", index_col=0, parse_dates=True).tz_localize("UTC").dropna()
    density, heat_capacity = fluid("density"), 1000 * fluid("heat_capacity")
    flow = log.vf.clip(lower=0) * density(log.te_in - 273.15)
    rise = log.te_out - log.te_in
    measured = flow * heat_capacity(log.te_in + rise / 2 - 273.15) * rise
    sun = solarposition.get_solarposition(log.index, 47.0472, 15.4364)
    inputs = pd.DataFrame(
        {
            "irradiance": log.rd_gti.clip(lower=0),
            "diffuse_irradiance": log.rd_dti.clip(lower=0),
            "incidence_angle": np.radians(
                irradiance.aoi(30, 180, sun.apparent_zenith, sun.azimuth)
            ),
            "outdoor_temperature": log.te_amb,
            "inlet.forward.T": log.te_in,
            "inlet.m_flow": flow,
        }
    ).to_dict("records")
    steady = CERTIFICATE | {"optics": 2, "external_pump": True, "pipe_loss": 0}
    steady |= {"specific_heat": heat_capacity(20), "specific_heat_slope": heat_capacity[1]}
    dynamic = steady | {
        "heat_capacity": 7313,
        "pipe_capacity": 0.472 * density(60) * heat_capacity(60),
    }

    hours = log.index.floor("h")
    is_usable = (log["is shadowed"] == 0).groupby(hours).sum() == 60
    expected = measured.groupby(hours).mean()[is_usable]
    errors = {}
    for name, values in (("steady", steady), ("dynamic", dynamic)):
        loop = Block(COLLECTOR_LOOP, values)
        power = pd.Series([loop.step(60, row)["heat_flow"] for row in inputs], log.index)
        error = (power.groupby(hours).mean()[is_usable] - expected) / expected.mean()
        errors[name] = error.mean(), np.sqrt((error**2).mean())
        print(f"{name}: bias {errors[name][0]:.1%}, rms {errors[name][1]:.1%}", end=" ")
        print(f"of {expected.mean() / AREA:.0f} W/m², in {len(expected)} hours")

    bias, rms = errors["dynamic"]
    assert len(expected) > 150
    assert 0 < bias < 0.1  # a real field runs some per cent under its certificate
    assert rms < min(errors["steady"][1], 0.15)
