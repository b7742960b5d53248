"""The periods of a test: read, check, log, compute, write."""

import math
import time
from collections.abc import Callable, Mapping
from contextlib import suppress

from sunbench_fmu.models.quantities import WATER_SPECIFIC_HEAT

from ..bench.draws import LEAST_FLOW
from .balance import Balance
from .connecting import Hardware
from .counters import counters_of
from .file import RigFile
from .log import LogWriter, as_columns, now_text
from .outages import Outages
from .pacing import Pacer, trigger_of
from .result import Event, Timekeeping
from .safety import Guard
from .signals import HEARTBEATS, NO_HEAT, Trip, TripError
from .simulator import Simulator
from .stillness import Stillness
from .weather import COLUMNS

Values = Mapping[str, float]
Watch = Callable[[Values], None]
OWN_COLUMNS = (*COLUMNS, "model_w", "command_w", "collector_c")
BLIND_S = 3.0  # without readings for longer, the heater is told to go off


class _StopError(Exception):
    """A stop was asked for during an outage."""


class Loop:
    """A test under way. `log` is None in a dry run, which also writes nothing to the rig."""

    def __init__(
        self, rig: RigFile, simulator: Simulator, hardware: Hardware, log: LogWriter | None
    ) -> None:
        self._rig, self._simulator, self._hardware, self._log = rig, simulator, hardware, log
        limits, timing = rig.limits, rig.timing
        self._guard = Guard(limits, timing.period_s, self.tell)
        self._outages = Outages(limits.retry_s, self.tell)
        self._counters = counters_of(hardware.counters, self.tell)
        self._balance = Balance(limits, hardware.is_thermostat, 5 if timing.lockstep else 2)
        self._stillness = Stillness(limits, timing.period_s, self.tell)
        self._is_triggered = trigger_of(timing.trigger)
        self._planned = dict.fromkeys(
            (*OWN_COLUMNS, *simulator.further_columns, "tap_set_point"), 0.0
        )
        self._step = 0.0  # the length of the step that the rig is in; 0 between triggers
        self._has_planned = False
        self._sent: Values = NO_HEAT  # the last commands that the rig took
        self._stop_requests: list[str] = []
        self.timekeeping = Timekeeping()
        self.events: list[Event] = []

    def tell(self, text: str) -> None:
        """Record something that the test went on through."""
        self.events.append(Event(self._simulator.time, now_text(), f"{text}."))
        if self._log:
            self._log.event(self.events[-1])

    def _failed(self, what: str, error: Exception, began: float) -> None:
        cause = f"{what}: {str(error) or type(error).__name__}"
        if not isinstance(error, OSError):
            raise TripError(Trip.CONNECTION, cause) from error
        self._outages.note(cause, began)
        self._balance.allow_for_a_gap()
        if self._stop_requests:
            raise _StopError
        self._outages.pause()

    def _read(self) -> dict[str, float]:
        """Return readings that are within the limits. Counters still hold their counts."""
        began = time.perf_counter()
        while True:
            try:
                readings = dict(self._hardware.io.read())
            except Exception as error:
                self._failed("the readings did not come", error, began)
                if self._log and self._sent["power"] and time.perf_counter() - began > BLIND_S:
                    with suppress(OSError):
                        self._hardware.io.write({**self._sent, **NO_HEAT})
                        self._sent = {**self._sent, **NO_HEAT}
                continue
            self._guard.check({n: v for n, v in readings.items() if n not in self._counters})
            return readings

    def _write(self, commands: Values) -> None:
        while True:
            began = time.perf_counter()
            try:
                self._hardware.io.write(commands)
                break
            except Exception as error:
                self._failed("the commands did not reach the rig", error, began)
            commands = {**commands, **self._heat(commands["power"], self._read())}
        self._sent = commands
        while self._hardware.adaptations:
            self.tell(self._hardware.adaptations.pop(0))

    def _close_step(self, measured: Values) -> None:
        row = {**measured, **self._planned}
        end = self._simulator.time + self._step
        self._simulator.observe(end, row)
        if self._log:
            self._log.add_period(end, self._step, row, row.get("flow_l_min", 0) > LEAST_FLOW)
        self._step = 0.0

    def _take_in(self, readings: dict[str, float], periods: int) -> dict[str, float]:
        """Account for the periods since the last readings, and return these by their columns."""
        timing, simulator = self._rig.timing, self._simulator
        self._guard.check_fresh(readings)
        duration = (timing.lockstep and self._step) or periods * timing.period_s
        for name, counter in self._counters.items():
            readings[name] = counter.rate(readings[name], duration)
        measured = as_columns(readings)
        is_stepping = bool(self._step)
        if is_stepping:
            self._close_step(measured)
        # The real tank did not wait during an outage, so the test's time does not either.
        for _ in range(0 if timing.trigger or not is_stepping else periods - 1):
            if not simulator.is_over():
                self._step, planned = simulator.plan(measured)
                self._planned = planned | {"command_w": self._sent["power"]}
                self._close_step(measured)
        if self._log and (is_stepping or not timing.lockstep):
            self._balance.check(readings, self._sent["power"], duration)
        return measured

    def _heat(self, wanted_w: float, readings: Values) -> dict[str, float]:
        """Return the heater's commands. In an outage, none of them rises."""
        timing, is_held = self._rig.timing, self._outages.is_open
        wanted_w = min(wanted_w, self._sent["power"] if is_held else math.inf)
        heated_for = self._step if timing.lockstep else timing.period_s
        power = self._planned["command_w"] = self._guard.allow(wanted_w, readings, heated_for)
        rate = readings["loop_flow"] / 60 * WATER_SPECIFIC_HEAT
        set_point = readings["loop_inlet"] + power / rate if power else 0.0
        set_point = min(set_point, self._sent["set_point"] if is_held else math.inf)
        return {"power": power, "enable": float(power > 0), "set_point": set_point}

    def _commands(self, readings: Values, measured: Values) -> dict[str, float]:
        rig, simulator = self._rig, self._simulator
        if self._is_triggered(readings):
            self._step, self._planned = simulator.plan(measured)
            self._has_planned = True
        planned, wanted = self._planned, self._planned["model_w"]
        if self._log and not ("counter" in readings or rig.limits.stale_s or rig.timing.lockstep):
            wanted = self._stillness.adjusted(wanted, self._sent["power"], readings)
        # Between triggers no water is drawn, since none of it would be logged.
        tap = planned["tap_set_point"] if self._step else 0.0
        commands = self._heat(wanted, readings) | {
            "valve": float(tap > 0),
            "tap_set_point": tap,
            "heartbeat": self.timekeeping.periods % HEARTBEATS + 1,
            "clock": simulator.time + self._step,
        }
        if self._has_planned:
            commands["collector_sensor"] = planned["collector_c"]
            if (source := simulator.source_c(planned["outdoor_c"])) is not None:
                commands["source"] = source
        return commands

    def _excuse_the_rig(self, pacer: Pacer, began: float) -> int:
        """Return how many periods are lost to a rig that was asked at `began`."""
        if pacer.is_overrun() and not self._outages.has_struck:
            self._outages.note("the rig answers too slowly for a period", began, Trip.OVERRUN)
        return pacer.skip() if self._outages.has_struck else 0

    def _run(self, watch: Watch) -> None:
        timing = self._rig.timing
        overrun = self._rig.limits.overrun_s or timing.period_s
        pacer, late, lost = Pacer(timing.period_s, overrun, timing.lockstep), 0.0, 0
        while True:
            began = time.perf_counter()
            readings = self._read()
            lost += self._excuse_the_rig(pacer, began)
            started = time.perf_counter()
            measured = self._take_in(readings, 1 + lost)
            if self._stop_requests or self._simulator.is_over():
                return
            commands = self._commands(readings, measured)
            if self._log and self._log.is_new and not self.timekeeping.periods:
                self._log.write_row(self._simulator.time, measured | self._planned)
            compute = time.perf_counter() - started
            pacer.check(compute)
            if self._log:
                self._write(commands)
            lost = self._excuse_the_rig(pacer, began)
            took = time.perf_counter() - began - compute
            if took > timing.period_s and not (timing.lockstep or self._outages.has_struck):
                self.tell(f"The rig took {took:.2f} s to answer, which is over a period")
            self._outages.end_period()
            self.timekeeping = self.timekeeping.with_period(late, compute)
            times = {"time_s": self._simulator.time, "lateness_s": late, "compute_s": compute}
            watch(times | measured | self._planned)
            late = pacer.wait()

    def run(self, stop_requests: list[str], watch: Watch) -> None:
        """Go on until the test is over or a stop is asked for. The caller switches off."""
        self._stop_requests = stop_requests
        with suppress(_StopError):
            self._run(watch)
