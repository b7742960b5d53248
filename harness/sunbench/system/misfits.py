"""Values that are plausible one by one, but not together."""

import math
from collections.abc import Iterator

from sunbench_fmu.units import LITRE

from ..notices import Kind, Notice
from .description import System, fmu_values


def _lying_tanks(system: System) -> Iterator[str]:
    for name, tank in (("tank", system.tank), ("preheater", system.preheater)):
        if not (tank and tank.orientation == "lying"):
            continue
        per_height = 4 * LITRE.to_si(tank.volume_l) / (math.pi * tank.height_m)
        if (length := per_height / tank.height_m) < tank.height_m:
            yield (
                f"{name}.height_m = {tank.height_m:g} is a lying tank's diameter, and leaves it "
                f"only {length:.2g} m long. If it is the length, write height_m = "
                f"{math.sqrt(per_height):.2f}."
            )


def _short_pipes(system: System) -> Iterator[str]:
    if not (circuit := system.thermosiphon):
        return
    values = fmu_values(system)
    top, inlet, outlet = (
        values[f"{circuit.prefix}{name}_level"]
        for name in ("collector", "store_inlet", "store_outlet")
    )
    if circuit.pipe_length_m < (climb := abs(inlet - top) + abs(outlet)):
        yield (
            f"thermosiphon.pipe_length_m = {circuit.pipe_length_m:g} is less than the "
            f"{climb:.2f} m that the two pipes climb, so their friction is too low. Check it, "
            "loop.pipe_loss_w_k and thermosiphon.tank_above_m."
        )


def _glycol_in_the_tank(system: System) -> Iterator[str]:
    loop, solar = system.loop, system.solar
    if not (loop and loop.glycol_percent and solar and solar.exchanger == "direct"):
        return
    if system.kind() != "integral" and system.solar_tank().specific_heat_j_kg_k is None:
        yield (
            f'loop.glycol_percent = {loop.glycol_percent:g} is used as written, but a "direct" '
            "loop holds the tank's own water, and its frost is counted from 0 °C."
        )


def misfits(system: System) -> Iterator[Notice]:
    """Name the values that contradict each other, and are used as written."""
    for check in (_lying_tanks, _short_pipes, _glycol_in_the_tank):
        yield from (Notice(Kind.UNCERTAIN, text) for text in check(system))
    if system.circulation and system.hot_water.exchanger != "direct":
        text = (
            "The circulation takes the tank's own water at hot_water.outlet_percent, and does not "
            "pass the hot-water exchanger."
        )
        yield Notice(Kind.APPROXIMATED, text)
