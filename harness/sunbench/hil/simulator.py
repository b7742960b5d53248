"""The test itself: the collector's heat, the draws and the stopping rule, in the test's time."""

import math
from collections import deque
from collections.abc import Iterable, Mapping

import numpy as np

from sunbench_fmu.fmi.declaration import Value
from sunbench_fmu.models.pair import split
from sunbench_fmu.models.quantities import WATER_SPECIFIC_HEAT
from sunbench_fmu.units import CELSIUS, KILOWATT_HOUR
from sunbench_profiles.tapping import tapping_profile

from ..annual import logged_sky
from ..bench.bench import DAY, INSTANT
from ..bench.evaluation import settled_periods
from ..bench.own_device import source_c
from ..engines.fmu import Fmu
from ..errors import InputError
from ..system.description import System, fmu_values
from .delivery import Delivery
from .file import RigFile
from .tapping import Tapper
from .weather import COLUMNS, Weather

INPUTS = ("irradiance", "diffuse_irradiance", "incidence_angle", "outdoor_temperature")
ENERGIES = {"solar_w": "solar_heat_kwh", "command_w": "commanded_kwh", "model_w": "modelled_kwh"}
ENERGIES |= {"fuel_w": "fuel_kwh", "electric_w": "electric_kwh"}
SHORTEST_S = 0.2  # the last step of a draw, in lockstep
REPLAYED_ROWS = 2000  # enough for a collector to forget how it started
WITHOUT_PUMP = {
    "thermosiphon": "a thermosiphon's flow comes from the height and friction of its own collector",
    "integral": "a collector-store is its own collector, and has no loop",
}


def check_suits_a_rig(system: System) -> None:
    """Refuse a system whose collector a heater in a pumped loop cannot stand in for."""
    if not system.collector:
        raise InputError(f"{system.name} has no collector to simulate.")
    if cause := WITHOUT_PUMP.get(system.kind() or ""):
        raise InputError(
            f"{system.name} cannot go on the rig, whose heater stands in for a pumped collector: "
            f"{cause}. Test it whole, as `sunbench dst schedule` lays out."
        )


def collector_values(rig: RigFile, system: System, weather: Weather) -> dict[str, Value]:
    """Return the collector alone. Pipes, pump and controller are the rig's own."""
    values = split(fmu_values(system))[0]
    values |= {"external_pump": True, "differential": False, "pipe_loss": 0.0, "pipe_capacity": 0.0}
    values |= {"specific_heat": WATER_SPECIFIC_HEAT, "specific_heat_slope": 0.0}
    if rig.model == "steady":
        values["heat_capacity"] = 0.0
    elif not values.get("heat_capacity"):
        raise InputError(f"{system.name}: the dynamic model needs collector.heat_capacity_kj_m2_k.")
    if not (rig.cycle.climate or rig.cycle.measured):
        values |= {"optics": 0, "incidence_modifier": 1.0}  # G.3, equation 2, has no modifier
    return values | {
        "outdoor_temperature": CELSIUS.to_si(weather.at(0)[0][COLUMNS.index("outdoor_c")])
    }


class Simulator:
    """All that a test remembers. Every part of it can be rebuilt from the log."""

    def __init__(self, rig: RigFile, system: System, weather: Weather, fmu: Fmu) -> None:
        self._rig, self._system, self._weather, self._fmu = rig, system, weather, fmu
        fmu.initialise(collector_values(rig, system, weather))
        self.further_columns = weather.further
        further = (logged_sky.INPUTS[name] for name in logged_sky.felt_by(system.collector))
        self._write = fmu.writer([*INPUTS, "inlet.forward.T", "inlet.m_flow", *further])
        self._read = fmu.reader(["heat_flow", "sensor_temperature"])
        self.time = self._start = 3600 * rig.cycle.start_h
        profile = rig.cycle.profile
        timing = rig.timing
        shortest = SHORTEST_S if timing.lockstep else timing.period_s * timing.time_scale
        self._tapper = Tapper(tapping_profile(profile), self.time, shortest) if profile else None
        self.days: list[dict[str, float]] = []
        self.counted: slice | None = None
        self.delivery = Delivery()

    def _step_collector(self, row: Mapping[str, float], duration: float) -> tuple[float, float]:
        """Step the collector; return its power [W] and its sensor's reading [°C]."""
        sun, diffuse, angle, air = (row[name] for name in COLUMNS)
        flow = (
            row["loop_flow_l_min"]
            if row["loop_flow_l_min"] >= self._rig.limits.least_flow_l_min
            else 0
        )
        fluid = (CELSIUS.to_si(row["loop_inlet_c"]), flow / 60)
        sky = logged_sky.in_si({name: row[name] for name in self.further_columns})
        further = map(float, logged_sky.as_inputs(sky, air).values())
        self._write([sun, diffuse, math.radians(angle), CELSIUS.to_si(air), *fluid, *further])
        self._fmu.step(duration)
        power, sensor = self._read()
        return power, CELSIUS.from_si(sensor)

    def source_c(self, outdoor_c: float) -> float | None:
        """Return the heat pump's source: as given, else the weather's air, else that of G.4."""
        cycle, pump = self._rig.cycle, self._system.heat_pump
        if cycle.source_c is not None or pump is None:
            return cycle.source_c
        if (cycle.climate or cycle.measured) and pump.source in ("air", "exhaust"):
            return float(pump.entering_c(np.array(outdoor_c), cycle.profile or ""))
        return source_c(self._system, cycle.profile or "")

    def plan(self, measured: Mapping[str, float]) -> tuple[float, dict[str, float]]:
        """Return the next step [s], with its weather, the collector's answer and the tap's flow."""
        timing, hours = self._rig.timing, self._rig.cycle.hours
        flow, tap_lasts = self._tapper.plan(self.time) if self._tapper else (0.0, math.inf)
        row, lasts = self._weather.at(self.time)
        step = timing.period_s * ((flow and timing.draw_time_scale) or timing.time_scale)
        if timing.lockstep:
            to_the_end = self._start + 3600 * hours - self.time if hours else math.inf
            step = max(
                min(
                    step, tap_lasts, lasts, DAY - (self.time + INSTANT) % DAY + INSTANT, to_the_end
                ),
                0.001,
            )
        planned = dict(zip((*COLUMNS, *self.further_columns), row, strict=True))
        power, sensor = self._step_collector({**measured, **planned}, step)
        power = max(power, 0.0)  # a heater cannot cool
        return step, planned | {"model_w": power, "collector_c": sensor, "tap_set_point": flow}

    def observe(self, end: float, row: Mapping[str, float]) -> None:
        """Take in the means of the interval from `time` to `end`."""
        duration = end - self.time
        day = int((self.time + duration / 2) // DAY)
        while len(self.days) <= day:
            self.days.append(
                {"hours": 0.0} | {key: 0.0 for name, key in ENERGIES.items() if name in row}
            )
        self.days[day]["hours"] += duration / 3600
        for name, key in ENERGIES.items():
            if name in row:
                self.days[day][key] += KILOWATT_HOUR.from_si(row[name] * duration)
        timing = self._rig.timing
        self.delivery.observe(day, row, duration / (1 if timing.lockstep else timing.time_scale))
        if self._tapper:
            self._tapper.observe(end, duration, row["flow_l_min"], row["inlet_c"], row["outlet_c"])
        self.time = end

    def is_over(self) -> bool:
        """Tell whether the hours are up, or else G.3's stopping rule is met."""
        if hours := self._rig.cycle.hours:
            return self.time >= self._start + 3600 * hours - 1e-3
        whole = self.days[: int((self.time + 1e-3) // DAY)]
        self.counted = settled_periods(
            [day.get("fuel_kwh", day.get("electric_kwh", 0)) for day in whole]
        )
        return self.counted is not None

    def replay(self, rows: Iterable[Mapping[str, float]]) -> None:
        """Take up a test where its log ends."""
        recent: deque[tuple[Mapping[str, float], float]] = deque(maxlen=REPLAYED_ROWS)
        for row in rows:
            if row["time_s"] > self.time:
                recent.append((row, row["time_s"] - self.time))
                self.observe(row["time_s"], row)
        for row, duration in recent:
            self._step_collector(row, duration)
