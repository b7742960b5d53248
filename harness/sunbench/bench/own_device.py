"""A system file as a device, on Sunbench's FMUs."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import numpy as np

from sunbench_fmu.fmi.declaration import Value
from sunbench_fmu.models.quantities import WATER_SPECIFIC_HEAT
from sunbench_fmu.units import CELSIUS, HOUR, KILOWATT_HOUR
from sunbench_profiles.sources import SOLAR_CYCLE_AIR_C, TEST_SOURCES_C

from ..engines.plant import Plant, assembled
from ..errors import InputError
from ..system.appliance import Supply
from ..system.description import System, fmu_values, variable_of
from .device import COLD_WATER_C, ROOM_C, Reading, Setting
from .setting_up import TEST_WIND_M_S, is_without_pump, places

WEEK = 7 * 24 * HOUR.size
SERIAL_OUTLET_C = 55.0
WHOLE_STEP = 1 - 1e-6
LEAST_HEAT_FLOW = 1e-3  # [W] less is rounding
# G.3's simulator is steady and has no modifier.
BENCH: dict[str, Value] = {
    "room_temperature": CELSIUS.to_si(ROOM_C),
    "outdoor_temperature": CELSIUS.to_si(SOLAR_CYCLE_AIR_C),
    "wind_speed": TEST_WIND_M_S,
    "net_longwave": 0.0,
    "collector.optics": 0,
    "collector.incidence_modifier": 1.0,
    "collector.heat_capacity": 0.0,
    "tank.initial_temperature": CELSIUS.to_si(COLD_WATER_C),
    "tank.hot_water.inlet.forward.T": CELSIUS.to_si(COLD_WATER_C),
}
SOURCE = "heat_pump.source_temperature"
INPUTS = ("tank.hot_water.inlet.m_flow", "irradiance", "tank.water_backup.offered_heat_flow")


def _meters(system: System) -> dict[str, str]:
    """Return the counters [J] that a system has, by what they count."""
    meters = {
        "drawn": "tank.hot_water.energy",
        "backup": "tank.water_backup.energy",
        "solar": "collector.energy",
        "loop": "collector.electric_energy",
    }
    if system.heat_pump:
        meters["heat_pump"] = "heat_pump.electric_energy"
    if is_without_pump(system):
        meters["returned"] = variable_of(system, "tank.solar.returned_energy")
    if system.preheater:
        meters["preheated"] = "preheater.hot_water.energy"
    return meters


class LearningThermostat:
    """Notes when water is drawn. Once smart, it heats only ahead of last week's draws."""

    def __init__(self, lead_h: float) -> None:
        self._lead = HOUR.to_si(lead_h)
        self._draws: list[float] = []
        self._was_drawing = False

    def permits(self, time: float, setting: Setting) -> bool:
        """Tell whether the heater may run at a time [s]."""
        is_drawing = setting.flow_l_min > 0
        if is_drawing and not self._was_drawing:
            self._draws.append(time)
        self._was_drawing = is_drawing
        coming = bisect_right(self._draws, time - WEEK + 1)
        is_due = coming < len(self._draws) and self._draws[coming] <= time - WEEK + self._lead
        return is_due or not setting.smart


class OwnDevice:
    """The FMUs, with the supply's consumption added around them."""

    def __init__(self, plant: Plant, system: System, supply: Supply, profile: str) -> None:
        self.plant = plant
        self._system = system
        self._profile = profile
        self._supply = supply
        self._has_heat_pump = system.heat_pump is not None
        self._rated = system.water_backup.rated_power_w() * (system.water_backup.kind != "none")
        self._thermostat = LearningThermostat(supply.smart_lead_h) if supply.smart_lead_h else None
        self._time = 0.0
        self._write = plant.writer(INPUTS)
        self._needs_power = not is_without_pump(system)
        self._meters = _meters(system)
        self._read_totals = plant.reader(list(self._meters.values()))
        self._read_preheater = plant.reader(["preheater.stored_energy"] if system.preheater else [])
        self._read_state = plant.reader(
            (
                "tank.stored_energy",
                "tank.water_backup.refused_heat_flow",
                "tank.water_backup.sensor_temperature",
                "tank.water_backup.held_back_time",
            )
        )
        self._read_limited = plant.reader(["tank.water_backup.return_is_highest"])
        self._held_back_s = 0.0
        self._on_point = CELSIUS.to_si(system.water_backup.on_c or -273.15) * (
            system.water_backup.kind == "tank"
        )
        self._totals = self._read_totals()

    def choose_source(self, sources_c: Mapping[str, float]) -> None:
        """Give a heat pump the temperature [°C] for its kind of source, in place of G.4's."""
        if (source := source_c(self._system, self._profile, sources_c)) is not None:
            self.plant.writer([SOURCE])([CELSIUS.to_si(source)])

    def step(self, duration: float, setting: Setting) -> Reading:
        """Take a step [s]."""
        supply = self._supply
        may_heat = setting.powered and (setting.flow_l_min > 0 or not supply.instantaneous)
        if self._thermostat:
            may_heat = self._thermostat.permits(self._time, setting) and may_heat
        flow = setting.flow_l_min / 60
        # Taking the sun away stops a pump that has no power. Natural circulation goes on.
        sun = setting.irradiance_w_m2 * (setting.powered or not self._needs_power)
        self._write([flow, sun, self._rated * may_heat])
        self.plant.step(duration)
        self._time += duration
        before, self._totals = self._totals, self._read_totals()
        watts = {
            name: (now - then) / duration
            for name, now, then in zip(self._meters, self._totals, before, strict=True)
        }
        drawn, heat = watts["drawn"], watts["backup"]
        stored, refused, sensor, held_back_s = self._read_state()
        was_held_back = held_back_s - self._held_back_s > WHOLE_STEP * duration
        self._held_back_s = held_back_s

        consumed = 0.0 if self._has_heat_pump else heat / (supply.efficiency or 1)
        running = (supply.running_power_w or 0) * heat / self._rated if heat else 0.0
        idle = (
            (supply.standby_power_w or 0) + (watts["loop"] + watts.get("heat_pump", 0.0))
            if setting.powered
            else supply.off_power_w or 0
        )
        has_heated = heat > LEAST_HEAT_FLOW
        # A heat pump that its sink temperature has stopped has not reached the thermostat.
        is_stalled = may_heat and not has_heated and sensor < self._on_point - 1
        # An exchanger or a sink limit also refuses heat, before the thermostat is reached.
        is_unsatisfied = has_heated and (
            refused < LEAST_HEAT_FLOW or was_held_back or self._read_limited()[0] > 0
        )
        return Reading(
            outlet_c=COLD_WATER_C + (drawn / (flow * WATER_SPECIFIC_HEAT) if flow else 0.0),
            electric_w=idle + running + consumed * (supply.energy == "electric"),
            fuel_w=consumed * (supply.energy == "fuel"),
            solar_w=watts["solar"] - watts.get("returned", 0.0),
            stored_kwh=KILOWATT_HOUR.from_si(stored + sum(self._read_preheater())),
            has_heated=has_heated,
            is_heating=is_unsatisfied or is_stalled,
            preheated_w=watts.get("preheated"),
        )


def source_c(
    system: System, profile: str, sources_c: Mapping[str, float] = TEST_SOURCES_C
) -> float | None:
    """Return the temperature [°C] at which a system's heat pump is tested, by default in G.4."""
    pump = system.heat_pump
    if pump is None:
        return None
    return float(pump.entering_c(np.array(sources_c[pump.source]), profile))


@contextmanager
def own_device(system: System, profile: str, native: bool) -> Iterator[OwnDevice]:
    """Put a system on the bench."""
    if system.supply is None:
        raise InputError(
            f'{system.name} needs a [supply] table, with energy = "electric" or "fuel".'
        )
    if system.water_backup.hourly_power_w():
        raise InputError(
            f"{system.name} has a backup schedule. On the bench, use G.1-night instead."
        )
    product = system.model_copy(update={"circulation": None})
    values = {name: value for name, value in fmu_values(product).items() if "].initial" not in name}
    values |= BENCH | places(system)
    if system.preheater:
        values["preheater.initial_temperature"] = CELSIUS.to_si(COLD_WATER_C)
    values["tank.hot_water.demand_temperature"] = CELSIUS.to_si(
        system.supply.outlet_c or SERIAL_OUTLET_C
    )
    if (source := source_c(system, profile)) is not None:
        values[SOURCE] = CELSIUS.to_si(source)
    with assembled(values, native) as plant:
        yield OwnDevice(plant, system, system.supply, profile)
