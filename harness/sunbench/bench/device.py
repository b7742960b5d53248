"""What the bench does to a device, and what it measures."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

COLD_WATER_C = 10.0
ROOM_C = 20.0


@dataclass(frozen=True, slots=True)
class Setting:
    """The bench's side of one step."""

    flow_l_min: float = 0.0
    irradiance_w_m2: float = 0.0
    powered: bool = True
    smart: bool = False


@dataclass(frozen=True, slots=True)
class Reading:
    """Means over a step."""

    outlet_c: float
    electric_w: float
    fuel_w: float
    solar_w: float
    stored_kwh: float  # at the step's end; 0 throughout if it is not known
    has_heated: bool  # at some time in the step
    is_heating: bool  # still, at its end
    preheated_w: float | None = None  # what a preheater passes on to the store behind it


class Device(Protocol):
    """A water heater that was filled with cold water at time 0."""

    def choose_source(self, sources_c: Mapping[str, float]) -> None:
        """Give a heat pump the temperature [°C] for its kind of source, in place of G.4's."""

    def step(self, duration: float, setting: Setting) -> Reading:
        """Take a step [s]."""
