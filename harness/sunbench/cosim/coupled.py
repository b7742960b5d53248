"""The `fmu` and `native` engines: loop and tank as two FMUs under an iterating master."""

import numpy as np

from sunbench_fmu.declaration import bulk_accessors
from sunbench_fmu.models import COLLECTOR_LOOP, SOLAR_SYSTEM, STRATIFIED_TANK
from sunbench_fmu.models.pair import split
from sunbench_fmu.physics import coupling
from sunbench_fmu.physics.solar_system import sunny_substeps

from .fmu import Fmu
from .interrupts import deferred_interrupt
from .job import HOUR, Job, Progress, Table
from .pool import borrowed

HOTTEST_INLET = COLLECTOR_LOOP.variable("inlet.forward.T").quantity.maximum


class Pair:
    """The two FMUs, wired by a heat flow one way and a return temperature the other."""

    def __init__(self, loop: Fmu, tank: Fmu) -> None:
        self.loop = loop
        self.tank = tank
        self._to_loop = loop.writer(["inlet.forward.T", "refused_heat_flow"])
        self._from_loop = loop.reader(["heat_flow", "outlet.m_flow"])
        self._to_tank = tank.writer(["solar.offered_heat_flow", "solar.running_flow"])
        self._from_tank = tank.reader(
            ["solar.outlet.forward.T", "solar.refused_heat_flow", "bottom_temperature"]
        )
        self._search = coupling.Search()
        self._return_temperature, _, self.bottom_temperature = self._from_tank()

    def _step_loop(self, inlet: float, refused: float, duration: float) -> list[float]:
        self._to_loop([min(inlet, HOTTEST_INLET), refused])
        self.loop.step(duration)
        return self._from_loop()

    def _step_tank(self, offer: list[float], duration: float) -> list[float]:
        self._to_tank(offer)
        self.tank.step(duration)
        *answers, self.bottom_temperature = self._from_tank()
        return answers

    def rest(self, duration: float) -> None:
        """Take a step [s] in which the loop cannot run, even on the tank's coldest water."""
        offer = self._step_loop(self.bottom_temperature, 0.0, duration)
        self._return_temperature, _ = self._step_tank(offer, duration)

    def step(self, duration: float) -> None:
        """Take a step [s], and repeat it until both agree on the return temperature."""
        search = self._search
        self.loop.save()
        self.tank.save()
        coupling.begin(search, self._return_temperature)
        offer = self._step_loop(search.guess, 0.0, duration)
        answer, refused = self._step_tank(offer, duration)
        while not coupling.is_settled(search, answer):
            self.loop.roll_back()
            previous, offer = offer, self._step_loop(search.guess, 0.0, duration)
            if offer != previous:
                self.tank.roll_back()
                answer, refused = self._step_tank(offer, duration)
        if refused > 0.0:
            self.loop.roll_back()
            self._step_loop(search.guess, refused, duration)
        self._return_temperature = answer


def _columns(names: tuple[str, ...]) -> tuple[dict[str, int], dict[str, int]]:
    return split({name: column for column, name in enumerate(names)})


def run_coupled(job: Job, native: bool, progress: Progress) -> Table:
    """Run a job on the Python or the native FMUs, and return its outputs."""
    # This record is never stepped. It tells how finely `SolarSystem` would divide each step.
    system = SOLAR_SYSTEM.create(job.values)
    SOLAR_SYSTEM.configure(system)
    _, set_inputs = bulk_accessors(SOLAR_SYSTEM.variable(name) for name in job.input_names)
    duration = HOUR / job.steps_per_hour
    loop_inputs, tank_inputs = _columns(job.input_names)
    loop_rows = job.inputs[:, list(loop_inputs.values())]
    tank_rows = job.inputs[:, list(tank_inputs.values())]
    loop_outputs, tank_outputs = _columns(job.output_names)
    outputs = job.empty_outputs()

    with (
        borrowed(COLLECTOR_LOOP, native) as loop,
        borrowed(STRATIFIED_TANK, native) as tank,
        deferred_interrupt() as check_interrupt,
    ):
        for fmu, values in zip((loop, tank), split(job.values), strict=True):
            fmu.initialise(values)
        pair = Pair(loop, tank)
        to_loop, to_tank = loop.writer(list(loop_inputs)), tank.writer(list(tank_inputs))
        from_loop, from_tank = loop.reader(list(loop_outputs)), tank.reader(list(tank_outputs))
        for hour in range(len(outputs)):
            to_loop(loop_rows[hour].tolist())
            to_tank(tank_rows[hour].tolist())
            set_inputs(system, job.inputs[hour].tolist())
            for _ in range(job.steps_per_hour):
                count = sunny_substeps(system, pair.bottom_temperature, duration)
                if count == 0:
                    pair.rest(duration)
                for _ in range(count):
                    pair.step(duration / count)
            outputs[hour] = from_loop() + from_tank()
            check_interrupt()
            progress(hour + 1, len(outputs))
    return outputs[:, np.argsort([*loop_outputs.values(), *tank_outputs.values()])]
