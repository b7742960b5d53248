"""A system as separate FMUs, set and read by the names that `SolarSystem` has."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager

from sunbench_fmu.fmi.declaration import Value
from sunbench_fmu.models.pair import (
    COMPONENTS,
    HEAT_PUMP_TO_TANK,
    PREHEATER_TO_TANK,
    TANK_TO_HEAT_PUMP,
    TANK_TO_PREHEATER,
    by_component,
    component_values,
)
from sunbench_fmu.numerics import count_of

from .fmu import Fmu
from .pair import Pair
from .pool import borrowed

CAP = "tank.water_backup.offered_heat_flow"


class Series:
    """A pair whose tank preheats the cold water of another."""

    def __init__(self, pair: Pair, preheater: Fmu, tank: Fmu) -> None:
        self._pair = pair
        self._tank = tank
        self._plan = tank.writer(["hot_water.planned_step"])
        self._advice = tank.reader(["hot_water.planned_flow", "pace"])
        self._to_preheater = preheater.writer(list(TANK_TO_PREHEATER.values()))
        self._from_preheater = preheater.reader(list(PREHEATER_TO_TANK))
        self._to_tank = tank.writer(list(PREHEATER_TO_TANK.values()))

    def _feed(self, duration: float) -> float:
        """Give the preheater the flow that the tank will draw, and return the tank's pace."""
        self._plan([duration])
        flow, pace = self._advice()
        self._to_preheater([flow])
        return pace

    def pace(self) -> float:
        """Return the steps per second that the three ask for."""
        return max(self._feed(0.0), self._pair.pace())

    def step(self, duration: float) -> None:
        """Step the pair [s] on the water that the tank will draw, and the tank on its heat."""
        self._feed(duration)
        self._pair.step(duration)
        self._to_tank(self._from_preheater())
        self._tank.step(duration)


class HeatPumpBackup:
    """A heat pump as the tank's water backup. `cap` limits its offer [W]."""

    def __init__(self, pump: Fmu, tank: Fmu, values: Mapping[str, Value]) -> None:
        start = tank.get("water_backup.outlet.forward.T")
        pump.initialise({**values, "inlet.forward.T": start})
        self.cap: float = tank.get("water_backup.offered_heat_flow")
        self._pump = pump
        self._advice = pump.reader(["pace"])
        self._offer = pump.reader(list(HEAT_PUMP_TO_TANK))
        self._to_tank = tank.writer(list(HEAT_PUMP_TO_TANK.values()))
        self._wires = []
        for is_real in (True, False):
            names = [name for name in TANK_TO_HEAT_PUMP if tank.is_real(name) is is_real]
            signals = [TANK_TO_HEAT_PUMP[name] for name in names]
            self._wires.append((tank.reader(names), pump.writer(signals)))

    def pace(self) -> float:
        """Return the steps per second that the heat pump asks for."""
        return self._advice()[0]

    def step(self, pair: Pair | Series, duration: float) -> None:
        """Step the pair [s] on the heat pump's offer, and tell it what became of that."""
        heat_flow, booster, *limits = self._offer()
        self._to_tank([min(heat_flow, self.cap), min(booster, self.cap), *limits])
        pair.step(duration)
        for read, write in self._wires:
            write(read())
        self._pump.step(duration)


class Plant:
    """The loop, the tanks and any heat pump. They say themselves how short their steps must be."""

    def __init__(self, fmus: Mapping[str, Fmu], values: Mapping[str, Value]) -> None:
        self._fmus = fmus
        own = component_values(values)
        loop, tank, preheater = fmus["collector"], fmus["tank"], fmus.get("preheater")
        tank.initialise(own["tank"])
        if preheater:
            preheater.initialise(own["preheater"])
        heated = preheater or tank
        loop.initialise(own["collector"] | {"store_capacity": heated.get("solar.heat_capacity")})
        pair = Pair(loop, heated)
        self._pair = Series(pair, preheater, tank) if preheater else pair
        pump = fmus.get("heat_pump")
        self._backup = HeatPumpBackup(pump, tank, own["heat_pump"]) if pump else None

    def _by_fmu(self, names: Sequence[str]) -> list[tuple[Fmu, dict[str, int]]]:
        parts = by_component({name: column for column, name in enumerate(names)})
        return [(fmu, parts[name]) for name, fmu in self._fmus.items() if parts[name]]

    def writer(self, names: Sequence[str]) -> Callable[[Sequence[float]], None]:
        """Return a function that sets these real inputs."""
        capped = self._backup if CAP in names else None
        writers = [(fmu.writer(list(part)), part.values()) for fmu, part in self._by_fmu(names)]

        def write(values: Sequence[float]) -> None:
            if capped:
                capped.cap = values[names.index(CAP)]
            for writer, columns in writers:
                writer([values[column] for column in columns])

        return write

    def reader(self, names: Sequence[str]) -> Callable[[], list[float]]:
        """Return a function that reads these outputs, all of one type."""
        parts = self._by_fmu(names)
        readers = [fmu.reader(list(part)) for fmu, part in parts]
        columns = [column for _, part in parts for column in part.values()]
        order = [columns.index(column) for column in range(len(names))]

        def read() -> list[float]:
            found = [value for reader in readers for value in reader()]
            return [found[index] for index in order]

        return read

    def step(self, duration: float) -> None:
        """Take a step [s], in as many equal parts as the FMUs ask for."""
        pair, backup = self._pair, self._backup
        count = count_of(max(pair.pace(), backup.pace() if backup else 0.0), duration)
        for _ in range(count):
            if backup:
                backup.step(pair, duration / count)
            else:
                pair.step(duration / count)


@contextmanager
def assembled(values: Mapping[str, Value], native: bool) -> Iterator[Plant]:
    """Lend the FMUs of a system, initialised with values of `SolarSystem`."""
    with ExitStack() as stack:
        names = component_values(values)
        fmus = {name: stack.enter_context(borrowed(COMPONENTS[name], native)) for name in names}
        yield Plant(fmus, values)
