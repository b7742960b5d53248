"""A thermosiphon's flow, against calculations from first principles."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq

from sunbench_fmu.models import COLLECTOR_LOOP
from support import kelvin
from support.blocks import Block

GRAVITY, SPECIFIC_HEAT = 9.81, 4186
# Water at 10 to 90 °C, as the textbooks table it.
CELSIUS = range(10, 100, 10)
density = CubicSpline(
    CELSIUS, [999.70, 998.21, 995.65, 992.22, 988.04, 983.20, 977.76, 971.79, 965.31]
)
viscosity = CubicSpline(
    CELSIUS, 1e-6 * np.array([1306, 1002, 797.2, 652.7, 546.5, 466.0, 403.5, 354.0, 314.2])
)
CIRCUIT = {
    "collector_level": 1.4,
    "store_inlet_level": 2.2,
    "store_outlet_level": 1.6,
    "riser_count": 8,
    "riser_bore": 0.006,
    "riser_length": 2,
    "header_bore": 0.02,
    "pipe_bore": 0.016,
    "pipe_length": 4,
    "hot_pipe_share": 0.5,
    "bends": 0,
    "local_loss": 0,
}
LOSSLESS = {"area": 2, "eta0": 0.8, "a1": 0, "pipe_loss": 0, "irradiance": 750}
LOSSY = LOSSLESS | {"a1": 5, "pipe_loss": 1.5}
NIGHT = LOSSY | {"irradiance": 0}
LOW_TANK = {"store_inlet_level": 1.2, "store_outlet_level": 0.2}
AIR = 10
WIDE = 0.032  # [m] a bore that keeps the flow laminar


def loop(collector, water, circuit=None):
    """Return a loop that started from rest. Each step's search refines the flow of the last."""
    values = {"kind": 1, "a2": 0, "incidence_modifier": 1, "pipe_location": 2} | collector
    values |= {f"thermosiphon.{name}": value for name, value in (CIRCUIT | (circuit or {})).items()}
    values |= {"outdoor_temperature": kelvin(AIR)} | tank_at(water)
    return Block(COLLECTOR_LOOP, values).step(600)


def tank_at(celsius):
    names = ("inlet.forward.T", "column_temperature", "port_temperature")
    return dict.fromkeys(names, kelvin(celsius))


def by_slices(collector, water, circuit=None, is_forward=True, slices=200):
    """Return flow, heat flow and the pipes' Reynolds number, with each slice's own properties."""
    c = CIRCUIT | (circuit or {})
    area, share, bore = collector["area"], c["hot_pipe_share"], c["pipe_bore"]
    pipes = c["pipe_length"] + 30 * c["bends"] * bore
    top, inlet, outlet = c["collector_level"], c["store_inlet_level"], c["store_outlet_level"]
    stagnation = AIR + collector["eta0"] * collector["irradiance"] / collector["a1"]
    # Rise, length, bore, tubes side by side, loss [W/K], and what the fluid tends to.
    legs = [
        (-outlet, pipes * (1 - share), bore, 1, collector["pipe_loss"] * (1 - share), AIR),
        (top, 2, c["riser_bore"], c["riser_count"], area * collector["a1"], stagnation),
        (inlet - top, pipes * share, bore, 1, collector["pipe_loss"] * share, AIR),
    ]
    sign = 1 if is_forward else -1
    along = (np.arange(slices) + 0.5) / slices

    def drop(flow, length, bore, celsius):
        speed = flow / (density(celsius) * math.pi * bore**2 / 4)
        factor = np.maximum(64 * viscosity(celsius) / (density(celsius) * speed * bore), 0.032)
        return np.mean(factor * length / bore * density(celsius) * speed**2 / 2)

    def go_round(flow):
        celsius = water
        pressure = sign * GRAVITY * density(water) * (inlet - outlet)
        for rise, length, tube, count, loss, goal in legs[::sign]:
            units = loss / (flow * SPECIFIC_HEAT)
            profile = goal + (celsius - goal) * np.exp(-units * along)
            pressure -= sign * GRAVITY * density(profile).mean() * rise
            pressure -= drop(flow / count, length, tube, profile)
            if count > 1:
                # The middle riser's path: half of each header, with the flow falling evenly.
                ends = (celsius, profile[-1])
                falling = flow * (1 - along)
                pressure -= sum(drop(falling, area / 2, c["header_bore"], end) for end in ends)
            celsius = goal + (celsius - goal) * math.exp(-units)
        speed = flow / (density(water) * math.pi * bore**2 / 4)
        return pressure - c["local_loss"] * density(water) * speed**2 / 2, celsius

    flow = brentq(lambda flow: go_round(flow)[0], 2e-3, 5)
    heat = flow * SPECIFIC_HEAT * (go_round(flow)[1] - water)
    return flow, heat, 4 * flow / (math.pi * bore * viscosity(water))


def by_hand(resistance, water):
    """Return the flow m at which the two columns' weights differ by resistance·ν·m.

    1200 W warm the fluid evenly along the collector's 1.4 m, and 0.8 m of hot pipe follow.
    """

    def surplus(flow):
        rise = 1200 / (flow * SPECIFIC_HEAT)
        cold, mean, hot = density([water, water + rise / 2, water + rise])
        lift = GRAVITY * (2.2 * cold - 1.4 * (cold + 4 * mean + hot) / 6 - 0.8 * hot)
        return lift - resistance * viscosity(water + rise / 2) / mean * flow

    flow = brentq(surplus, 0.005, 1)
    hottest = water + 1200 / (flow * SPECIFIC_HEAT)
    assert 4 * flow / (math.pi * WIDE * viscosity(hottest)) < 2000
    return flow


def poiseuille(length, bore, count=1):
    return 128 * length / (math.pi * count * bore**4)


@pytest.mark.parametrize("water", [15, 30, 45])
def test_a_laminar_flow_equals_the_hand_calculation(water):
    flow = by_hand(poiseuille(2, 0.005, 8) + poiseuille(1 + 4, WIDE), water)
    found = loop(LOSSLESS, water, {"riser_bore": 0.005, "header_bore": WIDE, "pipe_bore": WIDE})
    print(f"\nLaminar at {water} °C: {found['outlet.m_flow'] * 3600:.1f}, {flow * 3600:.1f} kg/h")
    assert found["outlet.m_flow"] == approx(flow, rel=0.01)
    assert found["heat_flow"] == approx(1200)
    rise = found.celsius("outlet.forward.T") - water
    assert rise * found["outlet.m_flow"] * SPECIFIC_HEAT == approx(1200)
    assert found["circulated_mass"] == approx(600 * found["outlet.m_flow"])
    assert (found["electric_energy"], found["pump_time"]) == (0, 0)


@pytest.mark.parametrize("water", [15, 30])
def test_a_measured_drop_takes_the_place_of_risers_and_headers(water):
    """The drop is that of a collector in the Modelica Buildings Library."""
    resistance = 94 / (0.0194 * 2 * viscosity(20) / density(20)) + poiseuille(4, WIDE)
    measured = {"measured_drop": 94, "measured_flow": 0.0194, "riser_bore": 0.001}
    found = loop(LOSSLESS, water, measured | {"pipe_bore": WIDE})
    assert found["outlet.m_flow"] == approx(by_hand(resistance, water), rel=0.01)


@pytest.mark.parametrize(
    "circuit",
    [{}, {"bends": 8, "local_loss": 12}, {"hot_pipe_share": 0.1}, {"riser_bore": 0.004}, LOW_TANK],
)
@pytest.mark.parametrize(("water", "irradiance"), [(15, 400), (45, 900)])
def test_flow_and_heat_with_losses(circuit, water, irradiance):
    collector = LOSSY | {"irradiance": irradiance}
    flow, heat, _ = by_slices(collector, water, circuit)
    found = loop(collector, water, circuit)
    assert found["outlet.m_flow"] == approx(flow, rel=0.03)
    assert found["heat_flow"] == approx(heat, rel=0.005)


def test_a_turbulent_flow():
    collector = LOSSY | {"area": 12, "irradiance": 1000}
    circuit = {"riser_count": 60, "riser_bore": 0.01, "header_bore": 0.05, "pipe_bore": 0.025}
    circuit |= {"store_inlet_level": 5, "store_outlet_level": 4, "pipe_length": 10, "bends": 4}
    flow, heat, reynolds = by_slices(collector, 50, circuit)
    found = loop(collector, 50, circuit)
    assert reynolds > 8000
    assert found["outlet.m_flow"] == approx(flow, rel=0.01)
    assert found["heat_flow"] == approx(heat, rel=0.002)


@pytest.mark.parametrize("water", [45, 70])
def test_a_low_tank_drives_the_flow_backwards_at_night(water):
    circuit = {"store_inlet_level": 0.6, "store_outlet_level": -0.4}
    flow, heat, _ = by_slices(NIGHT, water, circuit, is_forward=False)
    found = loop(NIGHT, water, circuit)
    assert (found["outlet.m_flow"], found["heat_flow"]) == (0, 0)
    assert found["reverse.m_flow"] == approx(flow, rel=0.03)
    fall = water - found.celsius("reverse.T")
    assert fall * found["reverse.m_flow"] * SPECIFIC_HEAT == approx(-heat, rel=0.01)


def test_a_check_valve_stops_the_reverse_flow_alone():
    valve = LOW_TANK | {"check_valve": True}
    assert loop(NIGHT, 60, LOW_TANK)["reverse.m_flow"] > 0
    assert loop(NIGHT, 60, valve)["reverse.m_flow"] == 0
    assert loop(LOSSY, 30, valve)["outlet.m_flow"] == loop(LOSSY, 30, LOW_TANK)["outlet.m_flow"] > 0


def test_a_high_tank_with_insulated_pipes_loses_next_to_nothing_at_night():
    """Fluid that the collector has cooled would have to climb the cold pipe."""
    found = loop(NIGHT | {"pipe_loss": 0}, 60)
    assert (found["outlet.m_flow"], found["reverse.m_flow"]) == (0, 0)


def test_nothing_flows_forwards_from_a_collector_that_stagnates_below_the_tank():
    assert loop(LOSSY | {"irradiance": 300}, 60)["outlet.m_flow"] == 0


@pytest.mark.parametrize("circuit", [{}, LOW_TANK])
@pytest.mark.parametrize("irradiance", [0, 330, 900])
@pytest.mark.parametrize("before", [(0, 90), (1200, 10), (150, 30)])
def test_the_forward_flow_does_not_depend_on_the_step_before(circuit, irradiance, before):
    fresh = loop(LOSSY | {"irradiance": irradiance}, 50, circuit)
    used = loop(LOSSY | {"irradiance": before[0]}, before[1], circuit)
    used.step(600, {"irradiance": irradiance} | tank_at(50))
    assert used["outlet.m_flow"] == approx(fresh["outlet.m_flow"], rel=0.02, abs=1e-5)
    assert (used["reverse.m_flow"] > 0) == (fresh["reverse.m_flow"] > 0)
