"""A system through a reference year."""

from collections.abc import Mapping
from functools import lru_cache
from numbers import Real
from typing import Any

import numpy as np

from sunbench_fmu.declaration import LONGEST_STEP, Value
from sunbench_fmu.models import SOLAR_SYSTEM
from sunbench_fmu.units import CELSIUS
from sunbench_profiles.climates import Climate
from sunbench_profiles.loads import Load

from .cosim.job import HOUR, Job, Progress, Table, steps_per_hour
from .errors import InputError, suggestion
from .names import find_climate, find_load
from .notices import input_notices
from .result import TOTALS, Result, Setup
from .system import System, fmu_values
from .system_file import SystemSource, load_system

DEFAULT_SYSTEM = "swh-3"
DEFAULT_CLIMATE = "ErP_AVG"
DEFAULT_LOAD = "ErP_SPS_I_L"
DEFAULT_ENGINE = "fmu"
ENGINES = ("fmu", "native", "direct")
SHORTEST_STEP = 1.0  # [s]


def execute(job: Job, engine: str, progress: Progress | None = None) -> Table:
    """Run a job on an engine, importing only that one."""
    report = progress or (lambda done, total: None)
    if engine == "direct":
        from .cosim.direct import run_direct

        return run_direct(job, report)
    from .cosim.coupled import run_coupled

    return run_coupled(job, engine == "native", report)


@lru_cache(maxsize=32)
def _started(system_json: str) -> tuple[dict[str, Value], Any]:
    """Return a system's variables and its record at the start. Neither may be changed."""
    system = System.model_validate_json(system_json)
    values = fmu_values(system)
    initial = SOLAR_SYSTEM.create(values)
    if refusal := SOLAR_SYSTEM.configure(initial):
        raise InputError(f"{system.name}: {SOLAR_SYSTEM.refusals[refusal]}.")
    SOLAR_SYSTEM.start(initial)
    return values, initial


def prepare(system: System, climate: Climate, load: Load, step: float) -> tuple[Job, Any]:
    """Return the job for a year, and the model's record as it is at the start."""
    values, initial = _started(system.model_dump_json())
    inputs = {
        "irradiance": climate.irradiance_w_m2,
        "outdoor_temperature": climate.air_temperature_c + CELSIUS.zero,
        "tank.hot_water.requested_heat_flow": load.heat_flow_w,
        "tank.hot_water.inlet.forward.T": load.cold_temperature_c + CELSIUS.zero,
        "tank.hot_water.demand_temperature": load.demand_temperature_c + CELSIUS.zero,
    }
    layers = (f"tank.layer[{index + 1}].temperature" for index in range(initial.tank.count))
    table = np.column_stack(list(inputs.values()))
    return Job(values, tuple(inputs), table, steps_per_hour(step), (*TOTALS, *layers)), initial


def checked_engine(engine: str) -> str:
    """Return an engine's proper name."""
    if engine.lower() not in ENGINES:
        raise InputError(
            f"There is no engine {engine!r}, only {', '.join(ENGINES)}."
            f"{suggestion(engine, ENGINES)}"
        )
    return engine.lower()


def set_up(
    system: SystemSource | None = None,
    *,
    climate: str | None = None,
    load: str | None = None,
    step: float | None = None,
    engine: str | None = None,
    overrides: Mapping[str, object] | None = None,
) -> tuple[Setup, Job, Any]:
    """Check what `run` is given. Return it resolved, as a job, and as a record at the start."""
    given = {"system": system, "climate": climate, "load": load, "step": step, "engine": engine}
    step = LONGEST_STEP if step is None else step
    if not (isinstance(step, Real) and SHORTEST_STEP <= step <= LONGEST_STEP):
        raise InputError(f"The step must be {SHORTEST_STEP:g} to {LONGEST_STEP:g} s, not {step}.")
    engine = checked_engine(DEFAULT_ENGINE if engine is None else engine)
    system = load_system(DEFAULT_SYSTEM if system is None else system, overrides)
    weather = find_climate(
        (system.conditions.climate or DEFAULT_CLIMATE) if climate is None else climate
    )
    demand = find_load((system.conditions.load or DEFAULT_LOAD) if load is None else load)

    job, initial = prepare(system, weather, demand, step)
    setup = Setup(
        system=system,
        climate=weather,
        load=demand,
        step_s=HOUR / job.steps_per_hour,
        engine=engine,
        defaults=tuple(name for name, value in given.items() if value is None),
        notices=input_notices(system, weather, demand, initial.tank),
    )
    return setup, job, initial


def run(
    system: SystemSource | None = None,
    *,
    climate: str | None = None,
    load: str | None = None,
    step: float | None = None,
    engine: str | None = None,
    overrides: Mapping[str, object] | None = None,
    progress: Progress | None = None,
) -> Result:
    """Simulate a year.

    `system` and `overrides` are as for `load_system`. Climate and load default to the system's
    own, or else to ErP_AVG and ErP_SPS_I_L. `step` is in seconds, from 1 to the default of 3600,
    and is shortened until it divides the hour. `progress` is called with the hours done and the
    hours in all. Raises `InputError` for bad input and `RunError` for a run that fails.
    """
    setup, job, initial = set_up(
        system, climate=climate, load=load, step=step, engine=engine, overrides=overrides
    )
    return Result(setup, initial.tank, execute(job, setup.engine, progress))
