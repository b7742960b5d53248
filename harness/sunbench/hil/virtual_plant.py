"""What a rig consists of, in simulation: heater, sensors and the appliance under test."""

import math
import random
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from sunbench_fmu.models import SOLAR_SYSTEM
from sunbench_fmu.models.quantities import WATER_SPECIFIC_HEAT
from sunbench_fmu.physics.collector.step import design_flow
from sunbench_fmu.units import CELSIUS

from ..bench.bench import Bench
from ..bench.device import COLD_WATER_C, ROOM_C, Setting
from ..bench.own_device import OwnDevice, own_device
from ..errors import InputError
from ..system.description import System, fmu_values
from ..system.loading import load_system
from .simulator import check_suits_a_rig

HEATER_LAG_S = 10.0
HEATER_W_M2 = 1200.0
ON_DIFFERENCE_K = 6.0  # for a system with no controller of its own
NOISE_K = 0.02
NOISE_SHARE = 0.002
TANK = ("solar.outlet.forward.T", "bottom_temperature", "solar.sensor_temperature")


class VirtualPlant:
    """The appliance's controller works its pump by the collector sensor that it is sent."""

    def __init__(self, system: System, device: OwnDevice, seed: int) -> None:
        self._device, self._random = device, random.Random(seed)
        self._loop = SOLAR_SYSTEM.create(fmu_values(system)).loop
        self._cutoff = system.solar.cutoff_c if system.solar else math.inf
        self._controller = system.controller
        heated = "preheater" if system.preheater else "tank"
        self._read_tank = device.plant.reader([f"{heated}.{name}" for name in TANK])
        self.flow_l_min = 60 * design_flow(self._loop)
        self.rated_w = HEATER_W_M2 * self._loop.collector.area
        self._heat_w = 0.0
        self._is_pumping = False
        self.readings: dict[str, float] = {}
        Bench(device, 1.0, lambda: None).finish_heating()
        self.step(1.0, {})

    def _switch_pump(self, sensor_c: float) -> None:
        returning, bottom, top = map(CELSIUS.from_si, self._read_tank())
        if controller := self._controller:
            is_warm = sensor_c - bottom > (
                controller.off_k if self._is_pumping else controller.on_k
            )
        elif self._is_pumping:
            # The rise at which method 3's ideal control stops.
            least = self._loop.minimum_gain_ratio * self._loop.pump_power
            is_warm = (sensor_c - returning) * self.flow_l_min / 60 * WATER_SPECIFIC_HEAT > least
        else:
            is_warm = sensor_c - bottom > ON_DIFFERENCE_K
        self._is_pumping = is_warm and top < self._cutoff

    def step(
        self, duration: float, commands: Mapping[str, float], is_blocked: bool = False
    ) -> None:
        """Run for `duration` s, and leave the means in `readings`.

        Our own stand-in for a heater is a lag τ [s] behind its drive D [W]: dQ/dt = (D − Q)/τ.
        Its mean over a step Δt from Q0 is D + (Q0 − D)·(1 − exp(−Δt/τ))·τ/Δt.
        """
        self._switch_pump(commands.get("collector_sensor", 0.0))
        flow = self.flow_l_min * (self._is_pumping and not is_blocked)
        drive = min(max(commands.get("power", 0.0), 0.0), self.rated_w)
        covered = -math.expm1(-duration / HEATER_LAG_S)
        heat = (drive + (self._heat_w - drive) * covered * HEATER_LAG_S / duration) * (flow > 0)
        self._heat_w += (drive - self._heat_w) * covered
        tap = commands.get("tap_set_point", 0.0)
        found = self._device.step(duration, Setting(tap, heat / self._loop.collector.area))

        # The pipes lose half of their heat on the way to the heater.
        rate = flow / 60 * WATER_SPECIFIC_HEAT or math.inf
        inlet = CELSIUS.from_si(self._read_tank()[0]) - (heat - found.solar_w) / (2 * rate)
        temperatures = {"loop_inlet": inlet, "loop_outlet": inlet + heat / rate, "room": ROOM_C}
        temperatures |= {"cold": COLD_WATER_C, "hot": found.outlet_c}
        others = {"loop_flow": flow, "tap_flow": tap, "solar": found.solar_w}
        others |= {"electric": found.electric_w, "fuel": found.fuel_w}
        gauss = self._random.gauss
        self.readings = {name: gauss(value, NOISE_K) for name, value in temperatures.items()}
        self.readings |= {name: value * gauss(1, NOISE_SHARE) for name, value in others.items()}


@contextmanager
def virtual_plant(system: System, profile: str, seed: int) -> Iterator[VirtualPlant]:
    """Put a system on a virtual rig, heated up as for G.3."""
    check_suits_a_rig(system)
    if not (system.collector and system.collector.area_m2):
        raise InputError(f"{system.name} has no collector to simulate.")
    # The heater stands in the loop as a collector that absorbs all and loses nothing.
    heater = {"area_m2": system.collector.area_m2, "eta0": 1, "a1_w_m2_k": 0, "a2_w_m2_k2": 0}
    changes: dict[str, object] = {"collector": heater | {"iam_50": 1}, "controller": None}
    changes |= {"loop.minimum_gain_ratio": 0, "loop.fluid_volume_l": None, "circulation": None}
    with own_device(load_system(system, changes), profile, native=False) as device:
        yield VirtualPlant(system, device, seed)
