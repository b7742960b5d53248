"""The `fmu` engine: `CollectorLoop` and `StratifiedTank` as two FMUs under an iterating master."""

from collections.abc import Mapping

import numpy as np

from sunbench_fmu.declaration import Value, bulk_accessors
from sunbench_fmu.models import COLLECTOR_LOOP, SOLAR_SYSTEM, STRATIFIED_TANK
from sunbench_fmu.physics import coupling
from sunbench_fmu.physics.location import ambient_temperature
from sunbench_fmu.physics.solar_system import sunny_substeps

from .fmu import Fmu
from .interrupts import deferred_interrupt
from .job import HOUR, Job, Progress, Table
from .pool import borrowed

HOTTEST_INLET = COLLECTOR_LOOP.variable("inlet.forward.T").quantity.maximum


def is_of_tank(name: str) -> bool:
    """Tell whether a variable of `SolarSystem` belongs to the tank, or else to the loop."""
    return name.startswith("tank.")


def own_name(name: str) -> str:
    """Return the name that a variable of `SolarSystem` has in the FMU that it belongs to."""
    return name.removeprefix("tank.") if is_of_tank(name) else name.removeprefix("collector.")


def split_values(values: Mapping[str, Value]) -> tuple[dict[str, Value], dict[str, Value]]:
    """Divide values of `SolarSystem` between the loop and the tank."""
    loop = {own_name(name): value for name, value in values.items() if not is_of_tank(name)}
    tank = {own_name(name): value for name, value in values.items() if is_of_tank(name)}
    tank.pop("location", None)
    if "specific_heat" in loop:
        tank["solar.specific_heat"] = loop["specific_heat"]
    return loop, tank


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


def _columns(names: tuple[str, ...], of_tank: bool) -> tuple[list[int], list[str]]:
    columns = [index for index, name in enumerate(names) if is_of_tank(name) == of_tank]
    return columns, [own_name(names[index]) for index in columns]


def _air_around_tank(job: Job, location: int, room: float) -> list[float]:
    outdoors = job.inputs[:, job.input_names.index("outdoor_temperature")].tolist()
    return [ambient_temperature(location, room, outdoor) for outdoor in outdoors]


def run_coupled(job: Job, progress: Progress) -> Table:
    """Run a job and return its outputs."""
    # This record is never stepped. It tells how finely `SolarSystem` would divide each step.
    system = SOLAR_SYSTEM.create(job.values)
    SOLAR_SYSTEM.configure(system)
    _, set_inputs = bulk_accessors(SOLAR_SYSTEM.variable(name) for name in job.input_names)
    duration = HOUR / job.steps_per_hour
    air = _air_around_tank(job, system.tank_location, system.loop.collector.room_temperature)
    loop_columns, loop_inputs = _columns(job.input_names, of_tank=False)
    tank_columns, tank_inputs = _columns(job.input_names, of_tank=True)
    loop_rows = job.inputs[:, loop_columns]
    tank_rows = np.column_stack([job.inputs[:, tank_columns], air])
    loop_columns, loop_outputs = _columns(job.output_names, of_tank=False)
    tank_columns, tank_outputs = _columns(job.output_names, of_tank=True)
    outputs = job.empty_outputs()

    with (
        deferred_interrupt() as check_interrupt,
        borrowed(COLLECTOR_LOOP) as loop,
        borrowed(STRATIFIED_TANK) as tank,
    ):
        for fmu, values in zip((loop, tank), split_values(job.values), strict=True):
            fmu.initialise(values)
        pair = Pair(loop, tank)
        to_loop = loop.writer(loop_inputs)
        to_tank = tank.writer([*tank_inputs, "ambient_temperature"])
        from_loop, from_tank = loop.reader(loop_outputs), tank.reader(tank_outputs)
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
    return outputs[:, np.argsort(loop_columns + tank_columns)]
