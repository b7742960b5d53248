"""Systems without a pump, as blocks."""

import math

from sunbench_fmu.models import SOLAR_SYSTEM

from .blocks import Block, ideal_layers


def under(prefix, values):
    return {f"{prefix}.{name}": value for name, value in values.items()}


def collector_store(layers_c, area, litres, eta0, a1, others):
    collector = {"kind": 2, "area": area, "eta0": eta0, "a1": a1, "a2": 0, "incidence_modifier": 1}
    tank = ideal_layers(layers_c, litres) | {"location": 2, "solar.cutoff_temperature": 423.15}
    return Block(SOLAR_SYSTEM, under("collector", collector) | under("tank", tank) | others)


def forward_flow(plant, duration, inputs=None):
    """Take a step, and return its mean flow up the collector [kg/s]."""
    before = plant["collector.circulated_mass"]
    return (plant.step(duration, inputs)["collector.circulated_mass"] - before) / duration


def placed(length, tilt_deg, tank_above, tank_height, exchanger):
    """Return a thermosiphon's levels, with ports at the tank's top and bottom."""
    top = length * math.sin(math.radians(tilt_deg))
    circuit = {
        "riser_length": length,
        "collector_level": top,
        "store_outlet_level": top + tank_above,
        "store_inlet_level": top + tank_above + tank_height,
        "store_exchanger": exchanger,
    }
    solar = {"inlet_height": 1, "outlet_height": 0, "exchanger": exchanger}
    return (
        {"collector.kind": 1, "tank.height": tank_height}
        | under("collector.thermosiphon", circuit)
        | under("tank.solar", solar)
    )
