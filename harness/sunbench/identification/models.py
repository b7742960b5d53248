"""A device's model driven by a stretch of a log, on any engine."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager

import numpy as np

from sunbench_fmu.fmi.declaration import Model, Value
from sunbench_fmu.models import COLLECTOR_LOOP, SOLAR_SYSTEM, STRATIFIED_TANK
from sunbench_fmu.models.pair import split
from sunbench_fmu.models.quantities import WATER_SPECIFIC_HEAT, WATER_TEMPERATURE
from sunbench_fmu.physics import location
from sunbench_fmu.physics.collector.record import PUMPED
from sunbench_fmu.physics.tank import record as tank
from sunbench_fmu.units import CELSIUS
from sunbench_profiles.climates import Series

from ..annual.logged_sky import as_inputs, felt_by
from ..engines.compiling import compiling
from ..engines.fmu import Fmu
from ..engines.interrupts import deferred_interrupt
from ..engines.job import Matrix
from ..engines.plant import Plant, assembled
from ..engines.pool import borrowed
from ..errors import InputError, RunError
from ..system.circulation import Circulation
from ..system.description import System, fmu_values
from .logs import Log, Stretch
from .quantities import CIRCULATION, OFFSET, Port

# The heat [J] in each row of a stretch, by port.
Heat = dict[str, Series]
Simulate = Callable[[Log, Stretch], Heat]
# The model with certain parameter values.
Configure = Callable[[Mapping[str, float]], Simulate]
MODELS = {"system": SOLAR_SYSTEM, "store": STRATIFIED_TANK, "collector": COLLECTOR_LOOP}
AROUND = {
    "irradiance": "irradiance",
    "diffuse": "diffuse_irradiance",
    "incidence_angle": "incidence_angle",
    "outdoor": "outdoor_temperature",
    "room": "room_temperature",
}
HOTTEST = WATER_TEMPERATURE.maximum


def check_separable(device: str, system: System, place: str) -> None:
    """Refuse a system of which the store or the collector cannot be tested alone."""
    if device == "collector" and not system.collector:
        raise InputError(f"{place}: it has no collector to fit.")
    if device != "system" and system.kind() == "integral":
        raise InputError(
            f"{place}: a collector-store has no {device} that could be tested alone. "
            'Use the model "system" or "dst".'
        )
    if device == "store" and system.preheater:
        raise InputError(
            f'{place}: it has two tanks, and the model "store" is of one. Describe the tested '
            'one as [tank], or use the model "system".'
        )


def _places(system: System) -> set[str]:
    """Return where a system's tanks and pipes are."""
    parts = (system.tank, system.preheater, system.circulation)
    places: set[str] = {each.location for each in parts if each}
    return places | ({system.loop.pipe_location} if system.loop else set())


def needed_quantities(
    device: str, system: System | None, free: Collection[str] = ()
) -> tuple[str, ...]:
    """Return what a log must hold beside its ports, if the `free` keys are to be fitted."""
    if system is None:
        return ()
    if device == "store":
        return ("room",)
    needs = ["room"] if device == "system" and _places(system) != {"OUT"} else []
    if system.collector:
        needs += ["irradiance", "outdoor"]
        needs += ["diffuse", "incidence_angle"] if system.collector.iam_50 is None else []
    elif _places(system) != {"HS"} and (system.circulation or "room" not in needs):
        needs += ["outdoor"]
    return (*needs, *felt_by(system.collector, free))


def scheduled_flow(circulation: Circulation, middles_s: Series) -> Series:
    """Return a circulation's flow [kg/s] at times that count from a midnight."""
    hourly = circulation.hourly_flow() or [circulation.flow_l_h / 3600]
    return np.asarray(np.take(hourly, (middles_s // 3600).astype(int) % len(hourly)))


def _surroundings(stretch: Stretch) -> Heat:
    values = stretch.values
    inputs = {AROUND[name]: each for name, each in values.items() if name in AROUND}
    if "outdoor" in values:
        inputs |= as_inputs(values, values["outdoor"] - CELSIUS.zero)
    return inputs


def _always_calling(backup: str) -> dict[str, Value]:
    return {f"{backup}.on_temperature": HOTTEST, f"{backup}.off_temperature": HOTTEST}


def _drive_system(
    values: dict[str, Value], stretch: Stretch, circulation: Circulation | None
) -> tuple[dict[str, Value], Heat]:
    """Drive a whole system by its draws. Logged backup heat takes the place of the thermostat."""
    cold = stretch.values["inlet"]
    inputs = {"tank.hot_water.inlet.m_flow": stretch.values["flow"]}
    inputs["tank.hot_water.inlet.forward.T"] = cold
    # Water is metered as it leaves the tank, before any backup in series.
    if values["tank.water_backup.kind"] == tank.SERIAL_BACKUP:
        values = values | {"tank.water_backup.offered_heat_flow": 0.0}
    elif "backup" in stretch.values and values["tank.water_backup.kind"] == tank.TANK_BACKUP:
        values = values | _always_calling("tank.water_backup") | {"has_heat_pump": False}
        inputs["tank.water_backup.offered_heat_flow"] = stretch.values["backup"]
    if circulation:
        scheduled = scheduled_flow(circulation, stretch.ends_s - stretch.durations_s / 2)
        inputs["tank.circulation.m_flow"] = stretch.values.get(CIRCULATION, scheduled)
    if values.get("has_preheater"):
        values = values | {"preheater.initial_temperature": float(cold[0])}
    return values | {"tank.initial_temperature": float(cold[0])}, inputs


def _initial_layers(
    values: dict[str, Value], heights_m: list[float], read: list[float]
) -> dict[str, Value]:
    """Return the layers' first temperatures, between the sensors' readings."""
    record = STRATIFIED_TANK.create(values)
    STRATIFIED_TANK.configure(record)
    edges = np.array(record.boundary[: record.count + 1]) * record.height
    heights, temperatures = np.array(sorted(zip(heights_m, read, strict=True))).T
    # Each layer is the mean over its height, so that a front inside it keeps its heat.
    inside = edges[:-1, None] + np.diff(edges)[:, None] * np.linspace(0.1, 0.9, 5)
    layers = np.interp(inside, heights, temperatures).mean(axis=1)
    found: dict[str, Value] = {"layers": record.count}
    return found | {f"layer[{n}].initial_temperature": float(t) for n, t in enumerate(layers, 1)}


def _drive_store(
    values: dict[str, Value], stretch: Stretch, ports: tuple[Port, ...], heights_m: list[float]
) -> tuple[dict[str, Value], Heat]:
    """Drive a store by the streams at its ports, with no thermostat."""
    values = split(values)[1] | {"location": location.HEATED_SPACE}
    values |= {"circulation.connected": False, "circulation.m_flow": 0.0}
    values |= {"solar.cutoff_temperature": HOTTEST, "solar.specific_heat": WATER_SPECIFIC_HEAT}
    for backup in ("water_backup", "heating_backup"):
        values |= _always_calling(backup) | {f"{backup}.offered_heat_flow": 0.0}
    values["initial_temperature"] = float(stretch.values["room"][0])
    if stretch.sensors_k:
        values |= _initial_layers(values, heights_m, stretch.sensors_k)
    inputs = {}
    for port in ports:
        flow = stretch.capacity_rates_w_k[port.name] / WATER_SPECIFIC_HEAT
        inputs[f"{port.name}.inlet.m_flow"] = flow
        inputs[f"{port.name}.inlet.forward.T"] = stretch.values[port.inlet]
    return values, inputs


def _drive_collector(values: dict[str, Value], stretch: Stretch) -> tuple[dict[str, Value], Heat]:
    """Drive a collector by its flow, as water of the same capacity rate."""
    fluid = {"specific_heat": WATER_SPECIFIC_HEAT, "specific_heat_slope": 0.0}
    inputs = {"inlet.m_flow": stretch.capacity_rates_w_k["loop"] / WATER_SPECIFIC_HEAT}
    inputs["inlet.forward.T"] = stretch.values["loop_inlet"]
    pump: dict[str, Value] = {"kind": PUMPED, "external_pump": True, "differential": False}
    return split(values)[0] | fluid | pump, inputs


@contextmanager
def _as_fmus(model: Model, values: dict[str, Value], native: bool) -> Iterator[Plant | Fmu]:
    if model is SOLAR_SYSTEM:
        with assembled(values, native) as plant:
            yield plant
    else:
        with borrowed(model, native) as fmu:
            fmu.initialise(values)
            yield fmu


def _run_rows(
    model: Model,
    engine: str,
    values: dict[str, Value],
    inputs: Heat,
    names: list[str],
    steps: Series,
) -> Matrix:
    """Return the named outputs after each row."""
    table = np.column_stack(list(inputs.values()))
    totals = np.empty((len(table), len(names)))
    if engine == "direct":
        from sunbench_build.kernel import Kernel

        with compiling():
            kernel = Kernel(model, values, list(inputs), names)
        if refusal := kernel.run(table, steps, 1, totals):
            raise RunError(model.refusals[refusal])
        return totals
    first: dict[str, Value] = dict(zip(inputs, table[0].tolist(), strict=True))
    with _as_fmus(model, values | first, engine == "native") as fmus, deferred_interrupt() as check:
        write, read = fmus.writer(list(inputs)), fmus.reader(names)
        for row, (given, step) in enumerate(zip(table.tolist(), steps.tolist(), strict=True)):
            write(given)
            fmus.step(step)
            totals[row] = read()
            check()
    return totals


def own_model(device: str, system: System, engine: str, heights_m: list[float]) -> Simulate:
    """Return Sunbench's model of a system, or of its store or collector alone."""
    model, constants = MODELS[device], fmu_values(system)
    if heights_m and max(heights_m) > system.tank.height_m:
        raise InputError(f"{system.name}: a sensor's height_m is above tank.height_m.")

    def simulate(log: Log, stretch: Stretch) -> Heat:
        if device == "system":
            values, inputs = _drive_system(constants, stretch, system.circulation)
            names = ["tank.hot_water.energy"]
        elif device == "collector":
            (values, inputs), names = _drive_collector(constants, stretch), ["energy"]
        else:
            values, inputs = _drive_store(constants, stretch, log.ports, heights_m)
            names = [f"{port.name}.energy" for port in log.ports]
        inputs |= _surroundings(stretch)
        totals = _run_rows(model, engine, values, inputs, names, stretch.durations_s)
        heat = np.diff(totals, axis=0, prepend=0.0).T
        return {port.name: each for port, each in zip(log.ports, heat, strict=True)}

    return simulate


def with_offsets(simulate: Simulate, values: Mapping[str, float]) -> Simulate:
    """Return what the sensors would show, if a port's outlet reads high by a parameter.

    Q' = Q ± C·δ·Δt [J], for an offset δ [K] and a capacity rate C [W/K]: the port's energy balance.
    """

    def as_read(log: Log, stretch: Stretch) -> Heat:
        heat = simulate(log, stretch)
        for port in log.ports:
            if offset := values.get(f"{port.name}.{OFFSET}"):
                passed = stretch.capacity_rates_w_k[port.name] * stretch.durations_s
                heat[port.name] = heat[port.name] + port.sign * offset * passed
        return heat

    return as_read
