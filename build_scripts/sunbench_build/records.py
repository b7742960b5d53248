"""A model's dataclasses as one block of memory, and its physics as functions numba can compile."""

import dataclasses
import importlib
import inspect
import pkgutil
from collections.abc import Mapping
from functools import cache
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from sunbench_fmu import numerics, physics
from sunbench_fmu.fmi.declaration import Model, Value

SCALARS: dict[Any, type[np.generic]] = {float: np.float64, int: np.int64, bool: np.bool_}

# Small functions on the path of every step, which LLVM would leave as calls.
INLINED = {
    "add_to_totals",
    "advise",
    "approached_share",
    "buoyancy",
    "check_further_inputs",
    "circulation_pace",
    "close_step",
    "collect_solar_heat",
    "correct_for_inlet",
    "could_pump_run",
    "covered_share",
    "demand_pace",
    "density",
    "draw_directly",
    "drop_noise",
    "feed_pace",
    "find_heated_zone",
    "fluid_fall",
    "follow_flow",
    "friction",
    "heat_flow",
    "is_settled",
    "least_pace",
    "likely_flow",
    "limit_spreads",
    "mass_holding_heat",
    "mass_warmer_than",
    "mean_temperature",
    "mean_water_temperature",
    "net_gain",
    "open_step",
    "outflow_temperature",
    "pass_collector",
    "pipe_excess",
    "plan_direct_draw",
    "plan_pump_off",
    "plan_pumping",
    "predict_return",
    "record_exchange",
    "return_offset",
    "serve_demand",
    "set_absorbed_irradiance",
    "set_layer_approach",
    "share_heat_among_layers",
    "solar_tank",
    "sweep",
    "take_substep",
    "tube_friction",
    "viscosity",
}


@cache
def record_type(declared: type) -> np.dtype[np.void]:
    """Return the NumPy record type of a dataclass, aligned as C would align it."""
    example = declared()
    fields: list[Any] = []
    for field in dataclasses.fields(example):
        value: Any = getattr(example, field.name)
        if isinstance(value, list):
            fields.append((field.name, np.float64, (len(value),)))
        elif dataclasses.is_dataclass(value):
            fields.append((field.name, record_type(cast(type, type(value)))))
        else:
            fields.append((field.name, SCALARS[field.type]))
    return np.dtype(fields, align=True)


@cache
def offsets(model: Model) -> dict[str, int]:
    """Return where in the record each variable lies [bytes]."""
    found = {}
    for variable in model.variables:
        part: Any = record_type(model.record)
        offset = 0
        for name in variable.path.split("."):
            if name.isdigit():
                offset += int(name) * part.base.itemsize
            else:
                part, start = part.fields[name]
                offset += start
        found[variable.name] = offset
    return found


def store(model: Model, memory: NDArray[np.float64], values: Mapping[str, Value]) -> None:
    """Write variables into a record's memory."""
    views = {kind: memory.view(scalar) for kind, scalar in SCALARS.items()}
    places = offsets(model)
    for name, value in values.items():
        view = views[model.variable(name).quantity.type]
        view[places[name] // view.itemsize] = value


@cache
def start_memory(model: Model) -> NDArray[np.float64]:
    """Return a record with the declared start values, to be copied."""
    memory = np.zeros(record_type(model.record).itemsize // 8)
    store(model, memory, {each.name: each.first_value for each in model.variables})
    memory.flags.writeable = False
    return memory


@cache
def register_physics() -> None:
    """Make every function of the physics callable from compiled code."""
    from numba.extending import register_jitable

    found = pkgutil.walk_packages(physics.__path__, f"{physics.__name__}.")
    for module in (numerics, *(importlib.import_module(each.name) for each in found)):
        for name, function in inspect.getmembers(module, inspect.isfunction):
            if function.__module__ == module.__name__ and not name.startswith("_"):
                register_jitable(_nrt=False, error_model="numpy", forceinline=name in INLINED)(
                    function
                )
