"""What passes between the simulator and a rig."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import Protocol


@dataclass(frozen=True)
class Signal:
    """A signal's unit on the Python side, its column in the log, and what is plausible for it."""

    unit: str
    column: str = ""
    low: float = -1e30
    high: float = 1e30


# A meter at rest reads a little below zero, by its noise and its drift.
READINGS = {
    "loop_flow": Signal("l/min", "loop_flow_l_min", -0.5, 1e4),
    "loop_inlet": Signal("degC", "loop_inlet_c", 1, 200),
    "loop_outlet": Signal("degC", "loop_outlet_c", 1, 200),
    "tap_flow": Signal("l/min", "flow_l_min", -1, 500),
    "cold": Signal("degC", "inlet_c", 0, 110),
    "hot": Signal("degC", "outlet_c", 0, 110),
    "electric": Signal("W", "electric_w", -500, 1e7),
    "fuel": Signal("W", "fuel_w", -500, 1e7),
    "solar": Signal("W", "solar_w", -1e4, 1e7),
    "room": Signal("degC", "room_c", -30, 60),
    "counter": Signal("1"),
    "trigger": Signal("1"),
}
NEEDED = ("loop_flow", "loop_inlet", "loop_outlet")
FOR_TAPPING = ("tap_flow", "cold", "hot")
# In the order in which they are written: what cuts the heat first, what steps a virtual rig last.
COMMANDS = {
    "power": Signal("W"),
    "enable": Signal("1"),
    "set_point": Signal("degC"),
    "collector_sensor": Signal("degC"),
    "valve": Signal("1"),
    "tap_set_point": Signal("l/min"),
    "source": Signal("degC"),
    "heartbeat": Signal("1"),
    "clock": Signal("s"),
}
NO_HEAT = {"power": 0.0, "enable": 0.0, "set_point": 0.0}
# A cold collector makes the appliance's controller stop its pump.
SAFE = NO_HEAT | {"valve": 0.0, "tap_set_point": 0.0, "collector_sensor": 0.0}
HEARTBEATS = 30_000  # it counts from 1 to this, which every type of register holds


class RigIO(Protocol):
    """A rig's inputs and outputs. An `OSError` is retried; any other exception trips at once.

    Values are in °C, l/min, W and s. A read and a write together should fit into a period.
    """

    def read(self) -> Mapping[str, float]:
        """Return the present readings: loop_flow, loop_inlet, loop_outlet, and any others."""

    def write(self, commands: Mapping[str, float]) -> None:
        """Apply the commands that the rig has a use for. The last call sets `power` to 0."""


class RefusalError(ConnectionError):
    """A device answered with an exception code. One that `is_lasting` is about the request."""

    def __init__(self, text: str, code: int, is_lasting: bool) -> None:
        super().__init__(text)
        self.code, self.is_lasting = code, is_lasting


class Trip(Enum):
    """Why a test tripped."""

    CONNECTION = auto()  # a read or a write failed
    IMPLAUSIBLE = auto()
    OVER_TEMPERATURE = auto()
    LOW_FLOW = auto()
    STALE = auto()
    HEATER_STUCK = auto()
    HEATER_DEAD = auto()
    SENSORS_SWAPPED = auto()
    OVERRUN = auto()
    MODEL = auto()  # it gave no number
    EXCEPTION = auto()
    NOT_SWITCHED_OFF = auto()  # all was well until the rig did not take the last commands


class TripError(Exception):
    """The heater must go off, and stay off until someone has looked."""

    def __init__(self, kind: Trip, text: str) -> None:
        super().__init__(text)
        self.kind = kind
