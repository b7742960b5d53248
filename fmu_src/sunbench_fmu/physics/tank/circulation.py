"""A circulation loop, which keeps the pipes to the taps warm. The standards' tank has none."""

import math

from ...numerics import count_of
from ..location import ambient_temperature
from .direct import displace, outflow_temperature
from .record import SERIAL_BACKUP, Tank
from .stratification import limit_spreads


def circulate(tank: Tank, duration: float) -> None:
    """Lead tank water from the hot-water outlet round the loop to its return, for t = `duration` s.

    Q = m·c·t·(Tsupply − Ta)·(1 − exp(−H/(m·c)))
    is lost, with the flow's m·c and the pipes' loss H [W/K], and the air Ta [K] around them. Our
    own: the steady cooling along a pipe. A serial backup first raises the supply to the demand
    temperature, with the power that the taps have left it.
    """
    loop = tank.circulation
    port, backup = loop.port, tank.water_backup
    air = ambient_temperature(loop.location, tank.room_temperature, tank.outdoor_temperature)
    lost_share = -math.expm1(-loop.pipe_loss / (port.inlet_flow * tank.specific_heat))
    passes = count_of(port.inlet_flow / port.zone_mass, duration)
    passed = port.inlet_flow * duration / passes
    mass = min(passed, port.zone_mass)
    spare = max(backup.power * duration - tank.hot_water.topped_up, 0.0) / tank.specific_heat
    for _ in range(passes):
        limit_spreads(tank)
        outflow = outflow_temperature(tank, port, mass)
        rise = 0.0
        if backup.kind == SERIAL_BACKUP:
            wanted = max(tank.hot_water.demand_temperature - outflow, 0.0)
            rise = min(wanted, spare / (passes * passed))
            backup.step_heat += rise * passed * tank.specific_heat
        fall = lost_share * (outflow + rise - air)
        displace(tank, port, mass, outflow + (rise - fall) * passed / mass)
        port.step_heat += fall * passed * tank.specific_heat
    loop.electric_energy += loop.pump_power * duration
