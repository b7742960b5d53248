"""The SI units of FMU variables, and the data-sheet units in which people read them."""

import math
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Scale:
    """A data-sheet unit: SI value = `size` · value + `zero`."""

    name: str
    size: float = 1.0
    zero: float = 0.0

    def to_si(self, value: float) -> float:
        """Convert from this unit."""
        return self.size * value + self.zero

    def from_si(self, value: float) -> float:
        """Convert to this unit."""
        return (value - self.zero) / self.size


@dataclass(frozen=True)
class Unit:
    """An FMI unit: its exponents of the base units, and how a host should display it."""

    name: str
    exponents: dict[str, int] = field(default_factory=dict, compare=False)
    display: Scale | None = None
    relative: bool = False


SAME = Scale("")
CELSIUS = Scale("degC", zero=273.15)
KILOWATT = Scale("kW", 1000.0)
KILOWATT_HOUR = Scale("kWh", 3.6e6)
HOUR = Scale("h", 3600.0)
LITRE = Scale("l", 0.001)
DEGREE = Scale("deg", math.pi / 180)
PERCENT = Scale("%", 0.01)

ONE = Unit("1")
SHARE = Unit("1", display=PERCENT)
KELVIN = Unit("K", {"K": 1}, CELSIUS)
KELVIN_DIFFERENCE = Unit("K", {"K": 1}, relative=True)
SECOND = Unit("s", {"s": 1}, HOUR)
PER_SECOND = Unit("1/s", {"s": -1})
RADIAN = Unit("rad", {"rad": 1}, DEGREE)
METRE = Unit("m", {"m": 1})
SQUARE_METRE = Unit("m2", {"m": 2})
CUBIC_METRE = Unit("m3", {"m": 3}, LITRE)
KILOGRAM = Unit("kg", {"kg": 1})
MASS_FLOW = Unit("kg/s", {"kg": 1, "s": -1}, Scale("kg/h", 1 / 3600))
MASS_FLOW_PER_AREA = Unit("kg/(s.m2)", {"kg": 1, "m": -2, "s": -1})
DENSITY = Unit("kg/m3", {"kg": 1, "m": -3})
JOULE = Unit("J", {"kg": 1, "m": 2, "s": -2}, KILOWATT_HOUR)
SPECIFIC_HEAT = Unit("J/(kg.K)", {"m": 2, "s": -2, "K": -1})
SPECIFIC_HEAT_SLOPE = Unit("J/(kg.K2)", {"m": 2, "s": -2, "K": -2})
HEAT_CAPACITY = Unit("J/K", {"kg": 1, "m": 2, "s": -2, "K": -1})
AREAL_HEAT_CAPACITY = Unit("J/(m2.K)", {"kg": 1, "s": -2, "K": -1})
WATT = Unit("W", {"kg": 1, "m": 2, "s": -3}, KILOWATT)
IRRADIANCE = Unit("W/m2", {"kg": 1, "s": -3})
CONDUCTANCE = Unit("W/K", {"kg": 1, "m": 2, "s": -3, "K": -1})
CONDUCTIVITY = Unit("W/(m.K)", {"kg": 1, "m": 1, "s": -3, "K": -1})
LINEAR_LOSS = Unit("W/(m2.K)", {"kg": 1, "s": -3, "K": -1})
QUADRATIC_LOSS = Unit("W/(m2.K2)", {"kg": 1, "s": -3, "K": -2})
SPEED = Unit("m/s", {"m": 1, "s": -1})
PER_SPEED = Unit("s/m", {"m": -1, "s": 1})
WIND_LOSS = Unit("J/(m3.K)", {"kg": 1, "m": -1, "s": -2, "K": -1})
PRESSURE = Unit("Pa", {"kg": 1, "m": -1, "s": -2})
PRESSURE_PER_KELVIN = Unit("Pa/K", {"kg": 1, "m": -1, "s": -2, "K": -1})
