"""A system taken through the sequences in simulation, as a lab would log it."""

import datetime
import io
import math
from collections.abc import Iterator

import numpy as np

from sunbench_build.kernel import Kernel
from sunbench_fmu.models import SOLAR_SYSTEM
from sunbench_fmu.models.quantities import WATER_SPECIFIC_HEAT
from sunbench_fmu.units import CELSIUS
from sunbench_profiles.climates import Climate, Series
from sunbench_profiles.loads import COLD_WATER_C
from sunbench_profiles.tables import HOURS_PER_YEAR

from ..annual import logged_sky
from ..conditions.weather_sky import longwave_of_sky
from ..engines.compiling import compiling
from ..errors import InputError, RunError
from ..files.log_file import REMARK
from ..files.stamps import DAY
from ..system.description import System, fmu_values
from .models import scheduled_flow
from .quantities import CIRCULATION
from .sequences import Day, Draw, Rules

LogColumns = dict[str, Series]
START = datetime.datetime(2019, 6, 1)
DRAW_ROW_S = 30.0
MOST_DAYS = 60
ROOM_C = 20.0
# Two standard deviations: those of the 2008 draft, G1.4. Irradiance's is assumed.
UNCERTAINTY_K = {"inlet_c": 0.5, "outlet_c": 0.5, "outdoor_c": 1.0, "room_c": 1.0}
UNCERTAINTY_SHARE = {"flow_l_min": 0.01, "backup_w": 0.01}
UNCERTAINTY_SHARE |= {"irradiance_w_m2": 0.02, "diffuse_w_m2": 0.02}
INPUTS = (
    "irradiance",
    "diffuse_irradiance",
    "incidence_angle",
    "outdoor_temperature",
    "tank.hot_water.inlet.m_flow",
    "tank.water_backup.offered_heat_flow",
)
COLUMNS = ["time", "flow_l_min", "inlet_c", "outlet_c", "irradiance_w_m2", "diffuse_w_m2"]
COLUMNS += ["incidence_angle_deg", "outdoor_c", "room_c", "backup_w"]
OUTPUTS = ("tank.hot_water.energy", "tank.water_backup.energy")


def _between_hours(hourly: Series, times_s: Series) -> Series:
    return np.interp(times_s / 3600 - 0.5, np.arange(HOURS_PER_YEAR), hourly)


class _Sequence:
    """One sequence under way. Time counts from the year's start."""

    def __init__(self, system: System, climate: Climate, step: float, time: float) -> None:
        cold = CELSIUS.to_si(COLD_WATER_C)
        values = fmu_values(system) | {"tank.hot_water.inlet.forward.T": cold}
        values |= {"room_temperature": CELSIUS.to_si(ROOM_C), "tank.initial_temperature": cold + 15}
        values["preheater.initial_temperature"] = cold + 15
        self._sky = logged_sky.logged_in(climate, system.collector)
        self._circulation = system.circulation
        self.columns = [*COLUMNS, *self._sky]
        inputs = [*INPUTS, *(logged_sky.INPUTS[name] for name in logged_sky.in_si(self._sky))]
        if system.circulation:
            self.columns.append(f"{CIRCULATION}_l_min")
            inputs.append("tank.circulation.m_flow")
        with compiling():
            self._kernel = Kernel(SOLAR_SYSTEM, values, inputs, OUTPUTS)
        self._heater = system.water_backup.rated_power_w() * (system.water_backup.kind == "tank")
        self._climate, self._step, self.time = climate, step, time
        self._totals = np.zeros((1, len(OUTPUTS)))
        self.parts: list[Series] = []

    def _further(
        self, middles_s: Series, air_c: Series, day: Day
    ) -> tuple[list[Series], list[Series]]:
        """Return the columns and the inputs that only some systems have."""
        sky = {name: _between_hours(each, middles_s) for name, each in self._sky.items()}
        if day.covered and (longwave := logged_sky.HEADINGS["longwave"]) in sky:
            sky[longwave] = longwave_of_sky(air_c)  # the cover is as warm as the air
        columns = list(sky.values())
        inputs = list(logged_sky.as_inputs(logged_sky.in_si(sky), air_c).values())
        if self._circulation:
            inputs.append(scheduled_flow(self._circulation, middles_s))
            columns.append(60 * inputs[-1])
        return columns, inputs

    def run(self, duration: float, longest: float, flow_l_min: float, day: Day) -> float:
        """Log `duration` s in equal rows; return the outlet's temperature in the last [°C]."""
        count = math.ceil(duration / longest)
        step, climate = duration / count, self._climate
        ends = self.time + step * np.arange(1, count + 1)
        beam, diffuse, angle, air = (
            _between_hours(each, ends - step / 2)
            for each in (
                climate.beam_w_m2 * (not day.covered),
                climate.diffuse_w_m2 * (not day.covered),
                climate.incidence_angle_deg,
                climate.air_temperature_c,
            )
        )
        ones = np.ones(count)
        weather = (beam + diffuse, diffuse, np.radians(angle), air + CELSIUS.zero)
        logged, further = self._further(ends - step / 2, air, day)
        inputs = np.column_stack(
            [*weather, ones * flow_l_min / 60, ones * self._heater * day.backup, *further]
        )
        totals = np.empty((count, len(OUTPUTS)))
        if refusal := self._kernel.run(inputs, step, 1, totals):
            raise RunError(SOLAR_SYSTEM.refusals[refusal])
        drawn, backup = np.diff(totals, axis=0, prepend=self._totals).T / step
        self._totals, self.time = totals[-1:], float(ends[-1])
        rise = drawn / (flow_l_min / 60 * WATER_SPECIFIC_HEAT) if flow_l_min else 0 * ones
        water = (ones * flow_l_min, ones * COLD_WATER_C, COLD_WATER_C + rise)
        self.parts.append(
            np.column_stack(
                [ends, *water, beam + diffuse, diffuse, angle, air, ones * ROOM_C, backup, *logged]
            )
        )
        return COLD_WATER_C + float(rise[-1])

    def wait(self, until: float, day: Day) -> None:
        if until >= self.time + 1:
            self.run(until - self.time, self._step, 0.0, day)

    def draw(self, draw: Draw, flow_l_min: float, day: Day) -> None:
        # Whole seconds, as a log's stamps have them.
        left = round(60 * draw.volume_l / flow_l_min)
        least = round(60 * (draw.least_l or draw.volume_l) / flow_l_min)
        done = 0.0
        while left - done >= 1:
            piece = min(left - done, DRAW_ROW_S, self._step)
            outlet = self.run(piece, piece, flow_l_min, day)
            done += piece
            if done >= least and outlet < (draw.threshold_c or 0):
                break


def _on_the_calendar(
    days: list[Day], climate: Climate, rules: Rules, first: int
) -> Iterator[tuple[int, Day]]:
    """Yield the days with their numbers in the year, repeating those that lacked sun."""
    sunshine = climate.irradiance_w_m2.reshape(-1, 24).sum(axis=1) * 3600 / 1e6
    number = first
    for day in days:
        while True:
            if number - first >= MOST_DAYS or number >= len(sunshine) - 1:
                raise InputError(
                    f"{climate.name} has too few sunny days from June on for the test."
                )
            yield number, day
            number += 1
            if not day.repeated or sunshine[number - 1] > rules.valid_irradiation_mj_m2:
                break


def simulate_sequences(
    system: System, climate: Climate, rules: Rules, schedule: dict[str, list[Day]], step: float
) -> dict[str, LogColumns]:
    """Return the true log of each sequence, one after the other from 1 June on."""
    logs = {}
    first = START.timetuple().tm_yday - 1
    for name, days in schedule.items():
        sequence = _Sequence(
            system, climate, step, DAY * first + 3600 * days[0].draws[0].hour - step
        )
        calendar = list(_on_the_calendar(days, climate, rules, first))
        for number, day in calendar:
            for draw in day.draws:
                sequence.wait(DAY * number + round(3600 * draw.hour), day)
                sequence.draw(draw, rules.flow_l_min, day)
            sequence.wait(
                sequence.time + step if number == calendar[-1][0] else DAY * (number + 1), day
            )
        first = int(sequence.time // DAY)
        first += sequence.time % DAY > 3600 * days[0].draws[0].hour - step
        logs[name] = dict(zip(sequence.columns, np.concatenate(sequence.parts).T, strict=True))
    return logs


def with_noise(log: LogColumns, random: np.random.Generator, memory_s: float = 0.0) -> LogColumns:
    """Return a log as sensors would give it. With a memory, errors carry over from row to row.

    e[i] = k·e[i−1] + √(1 − k²)·N(0, σ), with k = exp(−Δt/memory): a first-order Gauss-Markov
    process, whose deviation σ is half the sensor's uncertainty at any length of row Δt [s].
    """
    kept = (
        np.exp(-np.diff(log["time"], prepend=-np.inf) / memory_s) if memory_s else 0 * log["time"]
    )

    def wander(size: float) -> Series:
        errors: Series = random.normal(0, size / 2, len(kept)) * np.sqrt(1 - kept**2)
        for row in range(1, len(kept) if memory_s else 0):
            errors[row] += kept[row] * errors[row - 1]
        return errors

    noisy = {name: log[name] + wander(size) for name, size in UNCERTAINTY_K.items()}
    noisy |= {name: log[name] * (1 + wander(size)) for name, size in UNCERTAINTY_SHARE.items()}
    return log | noisy


def to_csv(log: LogColumns) -> bytes:
    """Return the file that `sunbench fit` reads with no map of its columns."""
    new_year = np.datetime64(START.replace(month=1, day=1), "ms")
    stamps = np.datetime_as_string(new_year + np.rint(1000 * log["time"]).astype("timedelta64[ms]"))
    text = io.StringIO()
    print(f"{REMARK}A log is of a virtual test, not measured.", ",".join(log), sep="\n", file=text)
    for stamp, *row in zip(stamps, *(log[name].tolist() for name in list(log)[1:]), strict=True):
        print(stamp.removesuffix(".000"), *(f"{value:z.3f}" for value in row), sep=",", file=text)
    return text.getvalue().encode()
