"""The `fmu` and `native` engines: loop and tank as two FMUs under an iterating master."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from sunbench_fmu.declaration import bulk_accessors
from sunbench_fmu.models import COLLECTOR_LOOP, SOLAR_SYSTEM, STRATIFIED_TANK
from sunbench_fmu.models.pair import LOOP_TO_TANK, split
from sunbench_fmu.physics import coupling
from sunbench_fmu.physics.solar_system import sunny_substeps

from .fmu import Fmu
from .interrupts import deferred_interrupt
from .job import HOUR, Job, Progress, Table
from .pool import borrowed

HOTTEST_INLET = COLLECTOR_LOOP.variable("inlet.forward.T").quantity.maximum


@dataclass(slots=True)
class TankAnswer:
    """What the master reads from the tank after each step."""

    NAMES: ClassVar = (
        "solar.outlet.forward.T",
        "solar.heat_flow",
        "solar.refused_heat_flow",
        "bottom_temperature",
        "control_temperature",
    )
    return_temperature: float
    heat_flow: float
    refused_heat_flow: float
    bottom_temperature: float
    control_temperature: float


class Pair:
    """The two FMUs, wired by a heat flow one way and a return temperature the other."""

    def __init__(self, loop: Fmu, tank: Fmu) -> None:
        self.loop = loop
        self.tank = tank
        self._to_loop = loop.writer(["inlet.forward.T", "refused_heat_flow", "store_temperature"])
        self._from_loop = loop.reader([*LOOP_TO_TANK, "mean_temperature"])
        self._to_tank = tank.writer(list(LOOP_TO_TANK.values()))
        self._from_tank = tank.reader(TankAnswer.NAMES)
        self._search = coupling.Search()
        self._is_enabled = True
        self.answer = TankAnswer(*self._from_tank())
        self.collector_temperature = self._from_loop()[-1]

    def _enable(self, is_enabled: bool) -> None:
        if is_enabled != self._is_enabled:
            self.loop.set({"enabled": is_enabled})
            self._is_enabled = is_enabled

    def _step_loop(self, inlet: float, refused: float, duration: float) -> list[float]:
        self._to_loop([min(inlet, HOTTEST_INLET), refused, self.answer.control_temperature])
        self.loop.step(duration)
        *offer, self.collector_temperature = self._from_loop()
        return offer

    def _step_tank(self, offer: list[float], duration: float) -> TankAnswer:
        self._to_tank(offer)
        self.tank.step(duration)
        return TankAnswer(*self._from_tank())

    def rest(self, duration: float) -> None:
        """Take a step [s] in which the pump stays off."""
        self._enable(False)
        offer = self._step_loop(self.answer.return_temperature, 0.0, duration)
        self.answer = self._step_tank(offer, duration)

    def step(self, duration: float) -> None:
        """Take a step [s], and repeat it until both agree on the return temperature."""
        search = self._search
        self._enable(True)
        self.loop.save()
        self.tank.save()
        coupling.begin(search, self.answer.return_temperature)
        offer = self._step_loop(search.guess, 0.0, duration)
        answer = self._step_tank(offer, duration)
        while not coupling.is_settled(search, answer.return_temperature):
            self.loop.roll_back()
            previous, offer = offer, self._step_loop(search.guess, 0.0, duration)
            if offer != previous:
                self.tank.roll_back()
                answer = self._step_tank(offer, duration)
        if answer.refused_heat_flow > 0.0:
            self.loop.roll_back()
            # A tank that takes nothing is at its cut-off, and the collector stagnates.
            self._enable(answer.heat_flow > 0.0)
            refused = answer.refused_heat_flow if self._is_enabled else 0.0
            self._step_loop(search.guess, refused, duration)
        self.answer = answer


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
                system.loop.mean_temperature = pair.collector_temperature
                count = sunny_substeps(system, pair.answer.bottom_temperature, duration)
                if count == 0:
                    pair.rest(duration)
                for _ in range(count):
                    pair.step(duration / count)
            outputs[hour] = from_loop() + from_tank()
            check_interrupt()
            progress(hour + 1, len(outputs))
    return outputs[:, np.argsort([*loop_outputs.values(), *tank_outputs.values()])]
