"""What the data say of each parameter: its interval, and whether it is determined."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from sunbench_profiles.climates import Series

from ..engines.job import Matrix
from ..notices import Kind, Notice
from .estimation import Estimate
from .file import FreeParameter
from .quantities import OFFSET
from .setups import WHOLE_NUMBERS

# A 95 % margin above both these shares leaves a parameter open.
LOOSE_SHARE_OF_VALUE = 0.5
LOOSE_SHARE_OF_RANGE = 0.05
ENTANGLED = 0.98  # a correlation


@dataclass(frozen=True)
class FittedParameter:
    """A parameter's best value and 95 % interval, in its own unit."""

    free: FreeParameter
    value: float
    standard_error: float | None  # None if the data are blind to it
    margin: float  # half the interval, before the bounds cut it
    low: float
    high: float
    determined: bool
    on_bound: bool
    scatter: float | None = None  # its standard deviation between periods, which the interval holds


def fitted_parameters(
    free: Sequence[FreeParameter], found: Estimate, scatter: Series | None = None
) -> tuple[FittedParameter, ...]:
    """Return each parameter with its interval x ± t·√Cxx, cut at its bounds."""
    errors = np.sqrt(np.diag(found.covariance)).tolist()
    parameters: list[FittedParameter] = []
    for each, best, error, is_blind, is_on_bound in zip(
        free, found.values.tolist(), errors, found.is_blind, found.is_on_bound, strict=True
    ):
        value = round(best) if each.name in WHOLE_NUMBERS else best
        margin = found.coverage_factor * error
        loose = max(LOOSE_SHARE_OF_VALUE * abs(value), LOOSE_SHARE_OF_RANGE * (each.max - each.min))
        parameters.append(
            FittedParameter(
                free=each,
                value=value,
                standard_error=None if is_blind else error,
                margin=margin,
                low=each.min if is_blind else max(value - margin, each.min),
                high=each.max if is_blind else min(value + margin, each.max),
                determined=not (is_blind or margin > loose),
                on_bound=is_on_bound,
                scatter=None if scatter is None else float(scatter[len(parameters)]),
            )
        )
    return tuple(parameters)


def correlation_of(covariance: Matrix) -> Matrix:
    """Return Pearson's ρij = Cij/√(Cii·Cjj); 0 beside a parameter that has no variance."""
    errors = np.sqrt(np.diag(covariance))
    scales = np.where(errors > 0, errors, np.inf)
    matrix: Matrix = np.clip(covariance / np.outer(scales, scales), -1, 1)
    np.fill_diagonal(matrix, 1)
    return matrix


def parameter_notices(
    parameters: Sequence[FittedParameter], correlation: Matrix
) -> Iterator[Notice]:
    """Name parameters that are open, on a bound or entangled, and sensors that read off."""
    for each in parameters:
        name = each.free.name
        if not each.determined:
            yield Notice(Kind.UNCERTAIN, f"The data do not determine {name}.")
        if name.endswith(OFFSET) and abs(each.value) > each.margin:
            yield Notice(
                Kind.LOG,
                f"The logs' energy balance closes only if {name} is {each.value:+.2f}. The "
                "modelled heat includes that, but the fitted system does not. Check the sensors.",
            )
        if each.on_bound:
            text = f"{name} sits on a bound, so its standard error is only a guide."
            yield Notice(Kind.UNCERTAIN, text)
    names = [each.free.name for each in parameters]
    for first, second in combinations(range(len(names)), 2):
        if abs(correlation[first, second]) > ENTANGLED:
            text = f"The data can hardly tell {names[first]} from {names[second]}."
            yield Notice(Kind.UNCERTAIN, text)
