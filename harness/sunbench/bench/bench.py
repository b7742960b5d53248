"""The test bench: it opens the tap, switches the power, plays the sun, and writes the log."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from sunbench_fmu.models.quantities import WATER_SPECIFIC_HEAT
from sunbench_fmu.units import KILOWATT_HOUR
from sunbench_profiles.sources import SOLAR_CYCLE
from sunbench_profiles.tapping import Draw, TappingProfile

from ..errors import RunError
from .device import COLD_WATER_C, Device, Reading, Setting
from .draws import SHORTEST_DRAW, is_useful, plan_draw
from .log import Log

HOUR = 3600.0
DAY = 24 * HOUR
IDLE_STEPS = 30  # a step between draws, in steps during them
LONGEST_HEATING = 48 * HOUR
LONGEST_PAUSE = 96 * HOUR  # a thermostat that stays off this long has no cycle to wait for
LONG_STEP = 600.0  # [s] of a wait that goes on beyond that
PAUSE_BETWEEN_DRAWS = 60.0  # [s] G2.6
PATIENCE = 120.0  # [s] of water that does not count, before a draw is given up
TARIFF_END = 7 * HOUR
INSTANT = 1e-6  # [s]


class Bench:
    """One device's test. `step_s` is the step during draws."""

    def __init__(self, device: Device, step_s: float, on_step: Callable[[], None]) -> None:
        self.stage = "preparing"
        self.setting = Setting()
        self.time = 0.0
        self.midnight = 0.0  # when the present day of draws or sun began
        self.is_sunny = False
        self.topped_up_c: float | None = None  # a Tp that an imagined heater makes up for
        self.longest_pause_s = LONGEST_PAUSE
        self.step_s = step_s
        self.device = device
        self._on_step = on_step
        self._stages: list[str] = []
        self._rows: list[tuple[float, ...]] = []
        self._preheated: list[float] = []
        self._last: Reading | None = None
        self._expected_c = 60.0

    def log(self) -> Log:
        """Return all that was measured so far."""
        duration, flow, outlet, electric, fuel, solar, stored = np.array(self._rows).T
        inlet = np.full(len(flow), COLD_WATER_C)
        change = np.diff(stored, prepend=stored[0])
        log = Log(
            duration, np.array(self._stages), flow, inlet, outlet, electric, fuel, solar, change
        )
        return replace(log, preheated_w=np.array(self._preheated)) if self._preheated else log

    def step(self, duration: float, flow_l_min: float = 0.0) -> Reading:
        """Take one step [s]."""
        hour = int((self.time + 0.5 * duration - self.midnight) // HOUR) % 24
        sun = SOLAR_CYCLE[hour] if self.is_sunny else 0.0
        setting = replace(self.setting, flow_l_min=flow_l_min, irradiance_w_m2=sun)
        self._last = found = self.device.step(duration, setting)
        self.time += duration
        self._stages.append(self.stage)
        powers = (found.electric_w, found.fuel_w, found.solar_w)
        self._rows.append((duration, flow_l_min, found.outlet_c, *powers, found.stored_kwh))
        if found.preheated_w is not None:
            self._preheated.append(found.preheated_w)
        self._on_step()
        return found

    def wait_until(self, time: float) -> None:
        """Leave the tap closed until a time [s]."""
        while time - self.time > INSTANT:
            to_the_hour = HOUR - (self.time + INSTANT - self.midnight) % HOUR + INSTANT
            self.step(min(IDLE_STEPS * self.step_s, time - self.time, to_the_hour))

    def finish_heating(self) -> None:
        """If the heater runs, wait for its thermostat to cut out."""
        deadline = self.time + LONGEST_HEATING
        while self._last is None or self._last.is_heating:
            if self.time > deadline:
                raise RunError(
                    f"The device has not reached its thermostat after {LONGEST_HEATING / HOUR:g} h "
                    "of heating, so the test cannot go on."
                )
            self.step(IDLE_STEPS * self.step_s)

    def await_cut_out(self) -> None:
        """Wait for the thermostat's next cut-out, unless it stays off for days."""
        start = self.time
        while self.time - start < self.longest_pause_s and not (
            self._last and self._last.is_heating
        ):
            is_long = self.time - start > LONGEST_PAUSE
            if self.step(LONG_STEP if is_long else IDLE_STEPS * self.step_s).has_heated:
                break
        self.finish_heating()

    def tap(self, draw: Draw, deadline: float) -> None:
        """Draw until the useful energy is there, or cannot come by a time [s]."""
        left = KILOWATT_HOUR.to_si(draw.energy_kwh)
        useful_time = waited = 0.0
        outlet = self._expected_c
        duration = 0.1 * self.step_s
        topped_c = self.topped_up_c if draw.peak_temperature_c == self.topped_up_c else None
        added = 0.0  # [J] by the imagined heater, as long as Tp is not reached
        while left - added > 1.0 and waited < PATIENCE and self.time < deadline:
            rise = (topped_c or outlet) - COLD_WATER_C
            flow, needed = plan_draw(draw, left - added, rise, useful_time)
            duration = max(min(duration, needed), 1e-4)
            outlet = self.step(duration, flow).outlet_c
            if topped_c and outlet < topped_c:
                added += WATER_SPECIFIC_HEAT / 60 * flow * (topped_c - outlet) * duration
            else:
                topped_c, added = None, 0.0
            counts = is_useful(outlet, draw)
            if counts:
                left -= WATER_SPECIFIC_HEAT / 60 * flow * (outlet - COLD_WATER_C) * duration
                useful_time += duration
                self._expected_c = outlet
            waited = 0.0 if counts and outlet > COLD_WATER_C + 1 else waited + duration
            # Short steps find the moment from which the water counts.
            duration = self.step_s * (1.0 if counts or waited > SHORTEST_DRAW else 0.1)

    def tap_day(self, profile: TappingProfile | None, *, night_tariff: bool = False) -> None:
        """Make a profile's draws, counted from `midnight`, and stop after the last."""
        draws = profile.draws if profile else ()
        if night_tariff:
            self.wait_until(self.midnight + TARIFF_END)
            self.setting = replace(self.setting, powered=False)
        for index, draw in enumerate(draws):
            self.wait_until(self.midnight + draw.start_s)
            following = draws[index + 1].start_s if index + 1 < len(draws) else draw.start_s + HOUR
            self.tap(draw, self.midnight + following - PAUSE_BETWEEN_DRAWS)
        self.setting = replace(self.setting, powered=True)

    def whole_day(self, profile: TappingProfile | None, *, night_tariff: bool = False) -> None:
        """Run 24 h of a profile from now."""
        self.midnight = self.time
        self.tap_day(profile, night_tariff=night_tariff)
        self.wait_until(self.midnight + DAY)
