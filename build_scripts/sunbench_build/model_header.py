"""`model.h`: a model's declarations as the tables that the C shell works from."""

import json
import math
from collections.abc import Mapping

from sunbench_fmu.fmi import declaration, instance, saved_state
from sunbench_fmu.fmi.declaration import Model, Value, Variable

from .records import offsets, record_type

TYPES = {float: "REAL", int: "INTEGER", bool: "BOOLEAN"}
CAUSALITIES = {
    "parameter": "PARAMETER",
    "calculatedParameter": "DERIVED",
    "input": "INPUT",
    "output": "RESULT",
    "local": "RESULT",
}


def _constant(value: float | str) -> str:
    if isinstance(value, str):
        return json.dumps(value)
    return repr(value) if math.isfinite(value) else f"{'-' if value < 0 else ''}DBL_MAX"


def _row(model: Model, variable: Variable, start: Value) -> str:
    quantity = variable.quantity
    numbers = (float(start), quantity.minimum, quantity.maximum, quantity.noise, quantity.leak)
    first, second, *_ = *model.users_of(variable), -1, -1
    fields = (
        _constant(variable.name),
        _constant(quantity.suffix),
        TYPES[quantity.type],
        "ADVICE" if variable.is_advice else CAUSALITIES[variable.causality],
        str(offsets(model)[variable.name]),
        *map(_constant, numbers),
        str(int(variable.is_set_point)),
        f"{{{first}, {second}}}",
    )
    return f"    {{{', '.join(fields)}}},"


def model_header(model: Model, start_values: Mapping[str, Value], guid: str) -> str:
    """Return the header, with `start_values` in place of the declared ones."""
    means = [str(index) for index, each in enumerate(model.variables) if each.is_mean]
    constants: dict[str, float | str] = {
        "MODEL_NAME": model.name,
        "MODEL_GUID": guid,
        "RECORD_BYTES": record_type(model.record).itemsize,
        "VARIABLE_COUNT": len(model.variables),
        "INPUT_COUNT": sum(each.causality == "input" for each in model.variables),
        "MEAN_COUNT": len(means),
        "SHORTEST_STEP": declaration.SHORTEST_STEP,
        "LONGEST_STEP": declaration.LONGEST_STEP,
        "LONGEST_DIVIDED_STEP": declaration.LONGEST_DIVIDED_STEP,
        "NEGLIGIBLE": declaration.NEGLIGIBLE,
        "TIME_TOLERANCE": instance.TIME_TOLERANCE,
        "CLOCK_PRECISION": instance.CLOCK_PRECISION,
        "UNSET": instance.UNSET,
        "STATE_MAGIC": saved_state.MAGIC.decode(),
        "STATE_FORMAT": saved_state.FORMAT,
    }
    lines = [
        *(f"#define {name} {_constant(value)}" for name, value in constants.items()),
        "static const Variable VARIABLES[] = {",
        *(
            _row(model, each, start_values.get(each.name, each.first_value))
            for each in model.variables
        ),
        "};",
        f"static const uint32_t MEANS[] = {{{', '.join(means)}}};",
        "static const Refusal REFUSALS[] = {",
        *(f"    {{{code}, {_constant(text)}}}," for code, text in model.refusals.items()),
        '    {0, "the model refused"},',
        "};",
    ]
    return "\n".join(lines) + "\n"
