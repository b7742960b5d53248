"""The periods of a test: read, check, log, compute, write. However it ends, the heater goes off."""

import time
from collections.abc import Callable, Mapping

from sunbench_fmu.models.quantities import WATER_SPECIFIC_HEAT

from ..bench.draws import LEAST_FLOW
from .file import RigFile
from .log import LogWriter
from .pacing import Pacer, trigger_of
from .result import Timekeeping
from .safety import Guard
from .signals import HEARTBEATS, READINGS, SAFE, RigIO, Trip, TripError
from .simulator import Simulator
from .weather import COLUMNS

Watch = Callable[[Mapping[str, float]], None]
OWN_COLUMNS = (*COLUMNS, "model_w", "command_w", "collector_c")
ATTEMPTS_TO_SWITCH_OFF = 2


def log_columns(readings: Mapping[str, float]) -> list[str]:
    """Return the log's columns for a rig that has these readings."""
    names = (name for name in READINGS if name in readings or name == "solar")
    return [*filter(None, (READINGS[name].column for name in names)), *OWN_COLUMNS]


def _as_columns(readings: Mapping[str, float]) -> dict[str, float]:
    """Return readings by their columns in the log.

    Without a heat meter, the solar heat [W] is the loop's energy balance ṁ·c·(Tout − Tin), with
    the flow ṁ [kg/s] at 1 kg/l, and water's specific heat c [J/(kg K)].
    """
    row = {
        READINGS[name].column: value for name, value in readings.items() if READINGS[name].column
    }
    rate = max(row["loop_flow_l_min"], 0) / 60 * WATER_SPECIFIC_HEAT
    row.setdefault("solar_w", rate * (row["loop_outlet_c"] - row["loop_inlet_c"]))
    return row


def switch_off(io: RigIO) -> bool:
    """Try to set all that heats or draws to zero; tell whether the rig took it."""
    for _ in range(ATTEMPTS_TO_SWITCH_OFF):
        try:
            io.write(SAFE)
        except Exception:  # whatever it is, there is nothing better to do than to try again
            continue
        return True
    return False


class Loop:
    """A test under way. `log` is None in a dry run, which also writes nothing to the rig."""

    def __init__(
        self, rig: RigFile, simulator: Simulator, io: RigIO, log: LogWriter | None
    ) -> None:
        self._rig, self._simulator, self._io, self._log = rig, simulator, io, log
        self._guard = Guard(rig.limits, rig.timing.period_s)
        self._is_triggered = trigger_of(rig.timing.trigger)
        self._planned = dict.fromkeys(
            (*OWN_COLUMNS, *simulator.further_columns, "tap_set_point"), 0.0
        )
        self._step = 0.0  # the length of the step that the rig is in; 0 between triggers
        self._has_planned = False
        self.timekeeping = Timekeeping()

    def _read(self) -> Mapping[str, float]:
        try:
            readings = self._io.read()
        except Exception as error:
            raise TripError(Trip.CONNECTION, f"the connection is lost: {error}") from error
        self._guard.check(readings)
        return readings

    def _close_step(self, measured: Mapping[str, float]) -> None:
        row = {**measured, **self._planned}
        end = self._simulator.time + self._step
        self._simulator.observe(end, row)
        if self._log:
            self._log.add_period(end, self._step, row, row.get("flow_l_min", 0) > LEAST_FLOW)
        self._step = 0.0

    def _commands(
        self, readings: Mapping[str, float], measured: Mapping[str, float]
    ) -> dict[str, float]:
        timing, simulator = self._rig.timing, self._simulator
        if self._is_triggered(readings):
            self._step, self._planned = simulator.plan(measured)
            self._has_planned = True
        planned = self._planned
        heated_for = self._step if timing.lockstep else timing.period_s
        power = planned["command_w"] = self._guard.allow(planned["model_w"], readings, heated_for)
        rate = readings["loop_flow"] / 60 * WATER_SPECIFIC_HEAT
        # Between triggers no water is drawn, since none of it would be logged.
        tap = planned["tap_set_point"] if self._step else 0.0
        commands = {
            "power": power,
            "enable": float(power > 0),
            "set_point": readings["loop_inlet"] + power / rate if power else 0.0,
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

    def _write(self, commands: Mapping[str, float]) -> None:
        try:
            self._io.write(commands)
        except Exception as error:
            raise TripError(
                Trip.CONNECTION, f"the commands did not reach the rig: {error}"
            ) from error

    def run(self, stop_requests: list[str], watch: Watch) -> None:
        """Go on until the test is over or a stop is asked for. The caller switches off."""
        timing = self._rig.timing
        overrun = self._rig.limits.overrun_s or timing.period_s
        pacer, late = Pacer(timing.period_s, overrun, timing.lockstep), 0.0
        while True:
            readings = self._read()
            started = time.perf_counter()
            measured = _as_columns(readings)
            if self._step:
                self._close_step(measured)
            if stop_requests or self._simulator.is_over():
                return
            commands = self._commands(readings, measured)
            if self._log and self._log.is_new and not self.timekeeping.periods:
                self._log.write_row(self._simulator.time, measured | self._planned)
            compute = time.perf_counter() - started
            pacer.check()
            if self._log:
                self._write(commands)
            self.timekeeping = self.timekeeping.with_period(late, compute)
            times = {"time_s": self._simulator.time, "lateness_s": late, "compute_s": compute}
            watch(times | measured | self._planned)
            late = pacer.wait()
