"""The exponential profile of a fluid along a pipe, a collector or a jacket."""

import math

# Between these numbers of transfer units, the exponential is needed.
FEW_UNITS = 1.0
MANY_UNITS = 16.0


def covered_share(units: float) -> float:
    """Return where a fluid's mean temperature lies between its inlet, 0, and its outlet, 1.

    λ = 1/(1 − exp(−N)) − 1/N
    for the exponential profile of N transfer units (Morrison and Braun, 1985). The mean of the
    difference that decays is then 1/(1 + N·λ) of its start. For a small N it is the series.
    """
    if units < FEW_UNITS:
        square = units * units
        return 0.5 + units * (1.0 / 12.0 - square * (1.0 / 720.0 - square * (1.0 / 30240.0)))
    return (1.0 if units > MANY_UNITS else -1.0 / math.expm1(-units)) - 1.0 / units


def approached_share(units: float) -> float:
    """Return 1 − exp(−N), the share of a difference that is gone after N transfer units.

    Our own form, N/(1 + N·λ) with the `covered_share` λ, which mostly needs no exponential.
    """
    return units / (1.0 + units * covered_share(units))
