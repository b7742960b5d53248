"""A system as separate FMUs, set and read by the names that `SolarSystem` has."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager

import numpy as np

from sunbench_build import master
from sunbench_build.files import MASTER
from sunbench_build.loading import has_library
from sunbench_fmu.fmi.declaration import Value
from sunbench_fmu.models.pair import COMPONENTS, by_component, component_values

from .compiling import compiling
from .fmu import Fmu
from .job import HOUR, Job, Matrix
from .masters import CompiledMaster, PythonMaster
from .pool import borrowed
from .wiring import Wire, wires_of

CAP = "tank.water_backup.offered_heat_flow"
NO_COLUMNS = np.empty((1, 0))


def _initialise(fmus: Mapping[str, Fmu], values: Mapping[str, Value]) -> None:
    own = component_values(values)
    for name in ("tank", "preheater") if "preheater" in fmus else ("tank",):
        fmus[name].initialise(own[name])
    capacity = fmus.get("preheater", fmus["tank"]).get("solar.heat_capacity")
    fmus["collector"].initialise(own["collector"] | {"store_capacity": capacity})
    if pump := fmus.get("heat_pump"):
        start = fmus["tank"].get("water_backup.outlet.forward.T")
        pump.initialise({**own["heat_pump"], "inlet.forward.T": start})


class Plant:
    """The loop, the tanks and any heat pump. They say themselves how short their steps must be."""

    def __init__(
        self, fmus: Mapping[str, Fmu], values: Mapping[str, Value], is_compiled: bool = False
    ) -> None:
        _initialise(fmus, values)
        self._fmus = fmus
        self._numbers = {"collector": master.LOOP, "heat_pump": master.PUMP}
        self._numbers["tank"] = master.BEHIND if "preheater" in fmus else master.HEATED
        self._numbers["preheater"] = master.HEATED
        units = {self._numbers[name]: fmu for name, fmu in fmus.items()}
        self._master = own = (CompiledMaster if is_compiled else PythonMaster)(units)
        kind = {
            "has_pump": not fmus["collector"].get("kind"),
            "has_preheater": "preheater" in fmus,
            "has_heat_pump": "heat_pump" in fmus,
        }
        hottest = fmus["collector"].maximum("inlet.forward.T")
        own.set(**kind, hottest_inlet=hottest, is_enabled=True, steps_per_row=1)
        own.set(cap_place=master.CAP)
        for number, wire in wires_of(**kind).items():
            own.connect(number, wire)
        own.values[master.RETURN] = units[master.HEATED].get("solar.outlet.forward.T")
        own.values[master.STORE] = units[master.HEATED].get("control_temperature")
        own.values[master.CAP] = fmus["tank"].get(CAP.removeprefix("tank."))

    def _by_fmu(self, names: Sequence[str]) -> dict[str, dict[str, int]]:
        parts = by_component({name: column for column, name in enumerate(names)})
        return {name: parts[name] for name in self._fmus if parts[name]}

    def writer(self, names: Sequence[str]) -> Callable[[Sequence[float]], None]:
        """Return a function that sets these real inputs."""
        parts = self._by_fmu(names).items()
        writers = [(self._fmus[name].writer(list(part)), part.values()) for name, part in parts]
        cap = names.index(CAP) if CAP in names else None

        def write(values: Sequence[float]) -> None:
            if cap is not None:
                self._master.values[master.CAP] = values[cap]
            for writer, columns in writers:
                writer([values[column] for column in columns])

        return write

    def reader(self, names: Sequence[str]) -> Callable[[], list[float]]:
        """Return a function that reads these outputs, all of one type."""
        parts = self._by_fmu(names)
        readers = [self._fmus[name].reader(list(part)) for name, part in parts.items()]
        columns = [column for part in parts.values() for column in part.values()]
        order = [columns.index(column) for column in range(len(names))]

        def read() -> list[float]:
            found = [value for reader in readers for value in reader()]
            return [found[index] for index in order]

        return read

    def step(self, duration: float) -> None:
        """Take a step [s], in as many equal parts as the FMUs ask for."""
        self._master.run(duration, NO_COLUMNS, NO_COLUMNS)

    def _connect_table(
        self, action: str, names: Sequence[str], number: int, place: int
    ) -> tuple[list[int], int]:
        """Add a transfer for each FMU; return the columns in their order, and the next number."""
        columns: list[int] = []
        for name, part in self._by_fmu(names).items():
            wire = Wire(self._numbers[name], action, list(part), place + len(columns))
            self._master.connect(number, wire)
            columns += part.values()
            number += 1
        return columns, number

    def run(self, job: Job, stride: int, done: Callable[[int], None]) -> Matrix:
        """Run a whole job in place of single steps. `done` hears of each `stride` hours."""
        given, inputs_end = self._connect_table(
            "SetReal", job.input_names, master.TABLE, master.ROW
        )
        first = master.ROW + len(given)
        wanted, outputs_end = self._connect_table("GetReal", job.output_names, inputs_end, first)
        own = self._master
        own.set(input_count=len(given), inputs_end=inputs_end, steps_per_row=job.steps_per_hour)
        own.set(output_count=len(wanted), outputs_end=outputs_end)
        if CAP in job.input_names:
            own.set(cap_place=master.ROW + given.index(job.input_names.index(CAP)))
        inputs = np.ascontiguousarray(job.inputs[:, given])
        outputs = np.empty((len(inputs), len(wanted)))
        for hour in range(0, len(inputs), stride):
            rows = slice(hour, hour + stride)
            own.run(HOUR / job.steps_per_hour, inputs[rows], outputs[rows])
            done(min(hour + stride, len(inputs)))
        return outputs.take([wanted.index(n) for n in range(len(job.output_names))], axis=1)

    def close(self) -> None:
        """Let go of the FMUs."""
        self._master.close()


@contextmanager
def assembled(values: Mapping[str, Value], native: bool) -> Iterator[Plant]:
    """Lend the FMUs of a system, initialised with values of `SolarSystem`."""
    with ExitStack() as stack:
        names = component_values(values)
        fmus = {name: stack.enter_context(borrowed(COMPONENTS[name], native)) for name in names}
        with compiling():
            is_compiled = native and has_library(MASTER)
        yield stack.enter_context(closing(Plant(fmus, values, is_compiled)))
