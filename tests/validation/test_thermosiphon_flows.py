"""Two published thermosiphons, both known at second hand. `pytest -s` prints the figures.

What the sources leave open was fixed once, before comparing. The manual lists it.
"""

import math

import numpy as np
from pytest import approx

from sunbench.system.description import fmu_values
from sunbench.system.loading import load_system
from sunbench_fmu.models import SOLAR_SYSTEM
from support import kelvin
from support.blocks import Block, stream
from support.passive import forward_flow, placed, under

STEP = 900
HOURS = (np.arange(0, 86400, STEP) + STEP / 2) / 3600
AIR = 15 + 5 * np.cos(2 * np.pi * (HOURS - 15) / 24)
SUN = np.maximum(np.sin(np.pi * (HOURS - 6) / 12), 0)
COLD = 15
PIPE_LOSS = 0.25  # [W/(m K)]
ASSUMED = {
    "collector.incidence_modifier": 1,
    "collector.pipe_location": 2,
    "tank.initial_temperature": kelvin(COLD),
    "tank.loss": 2,
    "tank.solar.cutoff_temperature": kelvin(100),
}
# The tank's bottom above the collector's top [m]: peak flow [l/h], and heat lost by morning [%].
LBL = {1.83: (171, 0), 0.61: (149, 0), 0: (131, 1), -0.61: (104, 10), -1.22: (68, 21)}
LBL_DENSITY = 1.03  # [kg/l]


def day(plant, peak_w_m2, litres):
    """Return a day's flows [kg/h] and rises [K]. Water is drawn evenly from 7 to 22 h."""
    flows, rises = [], []
    for hour, air, sun in zip(HOURS, AIR, SUN, strict=True):
        draw = stream("tank.hot_water", litres / (15 * 3600) * (7 < hour < 22), COLD)
        weather = {"irradiance": peak_w_m2 * sun, "outdoor_temperature": kelvin(air)}
        flow = forward_flow(plant, STEP, weather | draw)
        flows.append(3600 * flow)
        gain = plant["tank.solar.heat_flow"]
        rises.append(flow and gain / (flow * plant["collector.specific_heat"]))
    return np.array(flows), np.array(rises)


def lbl(tank_above):
    """Return the third day's peak flow [l/h], and the share of its heat that flows back [%]."""
    circuit = {"riser_count": 18, "riser_bore": 0.0095, "header_bore": 0.0268, "bends": 10}
    circuit |= {"pipe_bore": 0.026, "pipe_length": 4.54, "hot_pipe_share": 0.5, "glycol_share": 0.6}
    collector = {"area": 3.9, "eta0": 0.9 * 0.86, "a1": 4.2, "a2": 0, "specific_heat": 3400}
    collector |= {"pipe_loss": PIPE_LOSS * 4.54} | under("thermosiphon", circuit)
    values = placed(1.75, 45, tank_above, 1.52, 3 * math.pi * 0.05 * 1.52 * 170)
    values |= {"tank.volume": 0.302, "tank.solar.follows_path": True}
    plant = Block(SOLAR_SYSTEM, ASSUMED | values | under("collector", collector))
    for _ in range(3):
        gained, returned = plant["collector.energy"], plant["tank.solar.returned_energy"]
        flows, _ = day(plant, 20.08e6 / (SUN.sum() * STEP), 278)
    lost = (plant["tank.solar.returned_energy"] - returned) / (plant["collector.energy"] - gained)
    return flows.max() / LBL_DENSITY, 100 * lost


def test_lbls_flow_falls_and_its_loss_rises_as_the_tank_is_lowered():
    flows, losses = np.transpose([lbl(height) for height in LBL])
    for height, flow, loss in zip(LBL, flows, losses, strict=True):
        print(f"\n{height:+.2f} m: {flow:.0f} l/h, {loss:.1f} %; LBL {LBL[height]}", end="")
    assert all(np.diff(flows) < 0)
    assert all(np.diff(losses) > 0)
    assert losses[-1] > 10
    assert flows == approx([flow for flow, _ in LBL.values()], rel=0.3)


def test_ingolstadts_flow_and_rise_around_noon():
    circuit = {"riser_count": 10, "riser_bore": 0.007, "header_bore": 0.016, "bends": 4}
    circuit |= {"pipe_bore": 0.02, "pipe_length": 2.64, "hot_pipe_share": 0.2, "glycol_share": 0.4}
    collector = {"area": 1.89, "eta0": 0.8, "a1": 3.5, "a2": 0.015, "specific_heat": 3800}
    collector |= {"pipe_loss": PIPE_LOSS * 2.64} | under("thermosiphon", circuit)
    tank = {"volume": 0.18, "lying": True, "location": 2, "solar.jacket": True}
    values = placed(1.9, 38, 0, 0.48, 200) | under("tank", tank) | under("collector", collector)
    flows, rises = day(Block(SOLAR_SYSTEM, ASSUMED | values), 900, 0)
    noon = abs(HOURS - 12) < 2
    flows, rises = flows[noon], rises[noon]
    print(f"\nIngolstadt: {flows.min():.0f} to {flows.max():.0f} kg/h,", end=" ")
    print(f"{rises.min():.0f} to {rises.max():.0f} K; measured 35 to 45 kg/h, 20 to 30 K")
    assert 35 < flows.mean() < 45
    assert 20 < rises.mean() < 30


def test_a_system_file_places_the_tank_as_these_comparisons_do():
    changes = {"thermosiphon.tank_above_m": -0.3, "thermosiphon.collector_length_m": 2}
    changes |= {"collector.tilt_deg": 30, "tank.height_m": 0.5, "solar.exchanger_w_k": 250}
    changes |= {"solar.inlet_percent": 100, "solar.outlet_percent": 0}
    values = fmu_values(load_system("thermosiphon", changes))
    expected = placed(2, 30, -0.3, 0.5, 250)
    assert expected["collector.thermosiphon.store_inlet_level"] == approx(1.2)
    assert {name: values[name] for name in expected} == approx(expected)
