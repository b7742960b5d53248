"""The working of a rating: every value with its equation, for an auditor."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sunbench_profiles.climates import Series

MONTHS = 12


def ratio(top: ArrayLike, bottom: ArrayLike) -> Series:
    """Divide, with 0 where there is nothing to divide by."""
    bottom = np.asarray(bottom, float)
    return np.where(bottom > 0, np.asarray(top) / np.where(bottom > 0, bottom, 1.0), 0.0)


@dataclass
class Working:
    """Values by name, in the order in which they were worked out."""

    inputs: dict[str, Any] = field(default_factory=dict)
    annual: dict[str, Any] = field(default_factory=dict)
    monthly: dict[str, Series] = field(default_factory=dict)
    equations: dict[str, str] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)

    def year(self, name: str, equation: str, value: float) -> float:
        """Record a single value, and return it."""
        self.annual[name] = float(value)
        self.equations[name] = equation
        return float(value)

    def months(self, name: str, equation: str, values: ArrayLike) -> Series:
        """Record twelve values, and return them. Energies are also summed over the year."""
        self.monthly[name] = np.broadcast_to(values, MONTHS) + 0.0
        self.equations[name] = equation
        if name.endswith("_kwh"):
            self.annual[name] = float(self.monthly[name].sum())
        return self.monthly[name]

    def to_dict(self) -> dict[str, Any]:
        """Return the working as part of a JSON document."""
        monthly = [
            {"month": month + 1} | {name: float(row[month]) for name, row in self.monthly.items()}
            for month in range(MONTHS if self.monthly else 0)
        ]
        return {
            "notices": list(dict.fromkeys(self.notices)),
            "inputs": self.inputs,
            "annual": self.annual,
            "monthly": monthly,
            "equations": self.equations,
        }
