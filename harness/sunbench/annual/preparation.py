"""From what a user asks for to the job that an engine runs."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from numbers import Real
from typing import Any

import numpy as np

from sunbench_fmu.fmi.declaration import LONGEST_STEP, Value
from sunbench_fmu.models import SOLAR_SYSTEM
from sunbench_fmu.units import CELSIUS
from sunbench_profiles.climates import Climate, Series
from sunbench_profiles.loads import Load
from sunbench_profiles.sources import source_year
from sunbench_profiles.tables import HOURS_PER_YEAR

from ..conditions.lookup import find_conditions
from ..engines.choice import ENGINES, checked_engine
from ..engines.compiling import compiling
from ..engines.job import HOUR, Job, Matrix, steps_per_hour
from ..errors import InputError
from ..notices import Notice
from ..system.description import System, fmu_values, variable_of
from ..system.loading import SystemSource, load_system
from ..system.names import Source
from ..system.notices import source_notices
from ..system.sections import Keyed
from .held_back import backups_with_exchanger
from .notices import input_notices
from .weather_inputs import weather_inputs, weather_needs

DEFAULT_SYSTEM = "swh-3"
SHORTEST_STEP = 1.0  # [s]
TOTALS = (
    "collector.irradiation",
    "collector.energy",
    "collector.pipe_loss_energy",
    "collector.electric_energy",
    "collector.pump_time",
    "tank.loss_energy",
    "tank.water_backup.energy",
    "tank.hot_water.requested_energy",
    "tank.hot_water.unmet_energy",
)
HEATING_TOTALS = (
    "tank.heating_backup.energy",
    "tank.space_heating.requested_energy",
    "tank.space_heating.unmet_energy",
)


@dataclass(frozen=True)
class Setup:
    """What is run. `defaults` names the options that the user left out."""

    system: System
    climate: Climate
    load: Load
    heating: Load | None
    step_s: float
    engine: str
    notices: tuple[Notice, ...]
    initial: Any  # the record of `SolarSystem` at the start; shared, and not to be changed
    job: Job
    given: Mapping[str, object] = field(default_factory=dict)  # the conditions, as they were named
    defaults: tuple[str, ...] = ()


def _demand(prefix: str, load: Load, has_own_flow: bool) -> dict[str, Series]:
    inputs = {
        "requested_heat_flow": load.heat_flow_w,
        "inlet.forward.T": load.cold_temperature_c + CELSIUS.zero,
        "demand_temperature": load.demand_temperature_c + CELSIUS.zero,
    }
    if not has_own_flow and load.flow_kg_s.any():
        inputs["running_flow"] = load.flow_kg_s
    return {f"tank.{prefix}.{name}": series for name, series in inputs.items()}


@lru_cache(maxsize=16)
def _inputs(
    demands: Keyed[System], climate: Climate, load: Load, heating: Load | None
) -> tuple[tuple[str, ...], Matrix, tuple[Notice, ...]]:
    """Return the names of a year's inputs, their table, and its notices."""
    system = demands.item
    inputs = weather_inputs(system.collector, climate)
    inputs |= _demand("hot_water", load, system.hot_water.flow_l_min is not None)
    if heating:
        inputs |= _demand("space_heating", heating, False)
    for backup in (system.water_backup, system.heating_backup):
        if backup and (power := backup.hourly_power_w()):
            inputs[f"{backup.prefix}offered_heat_flow"] = np.resize(power, HOURS_PER_YEAR)
    if system.circulation and (flow := system.circulation.hourly_flow()):
        inputs["tank.circulation.m_flow"] = np.resize(flow, HOURS_PER_YEAR)
    notices = []
    if pump := system.heat_pump:
        is_air = pump.source in ("air", "exhaust")
        outside = climate.air_temperature_c if is_air else source_year(f"{pump.source}_c")
        entering = pump.entering_c(outside, load.profile)
        inputs["heat_pump.source_temperature"] = entering + CELSIUS.zero
        notices = source_notices(system, entering)
    return tuple(inputs), np.column_stack(list(inputs.values())), tuple(notices)


def _demands(system: System) -> Keyed[System]:
    """Return a system by all that `_inputs` reads of it, so that its variants share a table."""
    backups = (system.water_backup, system.heating_backup)
    key = (
        weather_needs(system.collector),
        system.hot_water.flow_l_min is None,
        tuple(tuple((each and each.hourly_power_w()) or ()) for each in backups),
        system.heat_pump and system.heat_pump.model_dump_json(),
        system.circulation and tuple(system.circulation.hourly_flow() or ()),
    )
    return Keyed(key, system)


def _started(values: dict[str, Value], is_direct: bool) -> tuple[int, Any]:
    """Return any refusal, and the model's record at the start."""
    if is_direct:
        from sunbench_build.kernel import started

        with compiling():
            return started(SOLAR_SYSTEM, values)
    record = SOLAR_SYSTEM.create(values)
    if not (refusal := SOLAR_SYSTEM.configure(record)):
        SOLAR_SYSTEM.start(record)
    return refusal, record


def _outputs(system: System, initial: Any, has_heating: bool) -> tuple[str, ...]:
    """Return the variables that a year's sums need. The layers of `[tank]` come last."""
    outputs = [*TOTALS, *(HEATING_TOTALS if system.heating_backup or has_heating else ())]
    if system.heat_pump:
        outputs.append("heat_pump.electric_energy")
    outputs += (f"{each.prefix}held_back_time" for each in backups_with_exchanger(system).values())
    if initial.loop.capacity > 0:
        outputs.append("collector.mean_temperature")
    if system.loop and not system.loop.has_pump:
        outputs.append(variable_of(system, "tank.solar.returned_energy"))
    if system.thermosiphon:
        outputs.append("collector.circulated_mass")
    if system.circulation:
        outputs += ("tank.circulation.energy", "tank.circulation.electric_energy")
    if system.preheater:
        outputs += ("preheater.loss_energy", "preheater.hot_water.energy")
    for name in ("preheater", "tank") if system.preheater else ("tank",):
        tank = getattr(initial, name)
        if tank.wall_capacity > 0:
            outputs.append(f"{name}.wall_energy")
        outputs += (f"{name}.layer[{index + 1}].temperature" for index in range(tank.count))
    return tuple(outputs)


@lru_cache(maxsize=16)
def _prepared(
    keyed: Keyed[System],
    climate: Climate,
    load: Load,
    heating: Load | None,
    step: float,
    is_direct: bool,
) -> tuple[Job, Any, tuple[Notice, ...]]:
    """Return a year's job, its first record and its notices. Runs share them, unchanged."""
    system = keyed.item
    values = fmu_values(system)
    refusal, initial = _started(values, is_direct)
    if refusal:
        raise InputError(f"{system.name}: {SOLAR_SYSTEM.refusals[refusal]}.")
    names, table, notices = _inputs(_demands(system), climate, load, heating)
    job = Job(values, names, table, steps_per_hour(step), _outputs(system, initial, bool(heating)))
    return job, initial, input_notices(system, climate, load, heating, initial.tank) + notices


def prepare(
    system: System, climate: Climate, load: Load, heating: Load | None, step: float, engine: str
) -> Setup:
    """Return the year of a checked system in conditions that have been read."""
    if system.supply and system.supply.instantaneous:
        raise InputError(f"{system.name} heats only while a tap runs: use `sunbench test` for it.")
    keyed = Keyed(system.model_dump_json(), system)
    job, initial, notices = _prepared(keyed, climate, load, heating, step, engine == "direct")
    return Setup(
        system, climate, load, heating, HOUR / job.steps_per_hour, engine, notices, initial, job
    )


def set_up(
    system: SystemSource | None = None,
    *,
    climate: Source | Climate | None = None,
    load: Source | Load | None = None,
    heating: Source | Load | None = None,
    step: float | None = None,
    engine: str | None = None,
    overrides: Mapping[str, object] | None = None,
) -> Setup:
    """Check and resolve what `run` is given."""
    conditions = {"climate": climate, "load": load, "heating": heating}
    given = {"system": system, **conditions, "step": step, "engine": engine}
    step = LONGEST_STEP if step is None else step
    if not (isinstance(step, Real) and SHORTEST_STEP <= step <= LONGEST_STEP):
        raise InputError(f"The step must be {SHORTEST_STEP:g} to {LONGEST_STEP:g} s, not {step}.")
    engine = checked_engine(ENGINES[0] if engine is None else engine)
    system = load_system(DEFAULT_SYSTEM if system is None else system, overrides)
    setup = prepare(system, *find_conditions(system, climate, load, heating), step, engine)
    defaults = tuple(name for name, value in given.items() if value is None)
    return replace(setup, given=conditions, defaults=defaults)
