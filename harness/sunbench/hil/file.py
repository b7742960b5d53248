"""The TOML file that describes a rig and its test."""

from collections.abc import Mapping
from contextlib import suppress
from itertools import product
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from ..errors import InputError, suggestion
from ..files.keys import KeyProblemError, Text, TomlTable
from ..files.toml import Document, read_toml
from ..system.rating import Profile
from .registers import DeviceId, Register, unit_problem
from .signals import COMMANDS, NEEDED, READINGS

FORMAT = 1
RETRY_S = 10.0
LONGEST_STEP = 300.0  # [s]
Seconds = Annotated[float, Field(ge=0.001, le=3600)]
Factor = Annotated[float, Field(ge=0.01, le=1e5)]


class Modbus(TomlTable):
    """The rig's server or serial line, and its registers."""

    host: Text = "127.0.0.1"
    port: Annotated[int, Field(ge=1, le=65535)] = 502
    framer: Literal["tcp", "rtu"] | None = None
    serial: Annotated[Text, Field(min_length=1)] | None = None
    baud_rate: Annotated[int, Field(ge=300, le=4_000_000)] | None = None
    parity: Literal["none", "even", "odd"] | None = None
    stop_bits: Literal[1, 2] | None = None
    device_id: DeviceId = 1
    function: Literal[6, 16] | None = None
    timeout_s: Seconds | None = None
    read: dict[str, Register]
    write: dict[str, Register]

    @property
    def place(self) -> str:
        """Where the rig is, in words."""
        return f"the serial port {self.serial}" if self.serial else f"{self.host}, port {self.port}"

    @model_validator(mode="before")
    @classmethod
    def _retries_go_by_time(cls, given: Any) -> Any:
        if isinstance(given, dict) and "retries" in given:
            raise KeyProblemError(
                "retries", "is not a key; requests are retried for limits.retry_s"
            )
        return given

    @model_validator(mode="after")
    def _one_line(self) -> Self:
        if self.serial and self.framer == "tcp":
            raise KeyProblemError("framer", 'must be "rtu" on a serial line')
        for key in ("baud_rate", "parity", "stop_bits"):
            if getattr(self, key) and not self.serial:
                raise KeyProblemError(key, "needs serial, the name of the port")
        return self

    def _output_problem(self, name: str, register: Register) -> str | None:
        if register.table not in ("holding", "coil"):
            return "must be a holding register or a coil, to be written"
        if (register.function or self.function) == 6 and register.size > 1:
            return f"cannot take function 6, which writes half of a {register.type}"
        if register.safe is not None and name in ("heartbeat", "clock"):
            return "takes no safe value, since it stops"
        if register.safe and COMMANDS[name].unit != "degC":
            return "is safe only at 0; say with scale and offset which number that is"
        return None

    @model_validator(mode="after")
    def _registers_suit(self) -> Self:
        taken: dict[tuple[int, str, int, int], str] = {}
        for side, known in (("read", READINGS), ("write", COMMANDS)):
            registers: dict[str, Register] = getattr(self, side)
            for name, register in registers.items():
                key = f"{side}.{name}"
                if name not in known:
                    raise KeyProblemError(
                        key, f"is not known.{suggestion(name, known)}".rstrip(".?")
                    )
                problem = unit_problem(name, register, known[name].unit)
                if side == "write":
                    problem = problem or self._output_problem(name, register)
                elif register.safe is not None or register.function:
                    problem = "is read, so it takes neither safe nor function"
                if problem:
                    raise KeyProblemError(key, problem)
                device = self.device_id if register.device_id is None else register.device_id
                bits = range(16) if register.bit is None else [register.bit]
                for address, bit in product(range(register.address, register.end), bits):
                    other = taken.setdefault((device, register.table, address, bit), key)
                    if other != key:
                        raise KeyProblemError(key, f"shares address {address} with {other}")
        for name in (each for each in NEEDED if each not in self.read):
            raise KeyProblemError(f"read.{name}", "is missing")
        if not {"power", "set_point"} & self.write.keys():
            raise KeyProblemError("write.power", "is missing; a thermostat takes write.set_point")
        return self


class Limits(TomlTable):
    """Beyond these the heater is held back, or tripped."""

    power_w: Annotated[float, Field(gt=0, le=1e7)]
    ramp_w_s: Annotated[float, Field(gt=0, le=1e7)]
    least_flow_l_min: Annotated[float, Field(gt=0, le=1e4)]
    temperature_c: Annotated[float, Field(ge=20, le=180)]
    most_flow_l_min: Annotated[float, Field(gt=0, le=1e4)] | None = None
    pump_cycles: bool = False
    stale_s: Seconds | None = None
    overrun_s: Seconds | None = None
    retry_s: Annotated[float, Field(ge=0, le=120)] = RETRY_S
    heater_lag_s: Annotated[float, Field(ge=1, le=1800)] = 60.0
    sensor_error_k: Annotated[float, Field(ge=0.05, le=20)] = 0.6
    heat_tolerance: Annotated[float, Field(ge=0.01, le=0.5)] = 0.1


class Timing(TomlTable):
    """How the test's time follows the wall clock."""

    period_s: Annotated[float, Field(ge=0.001, le=10)] = 1.0
    time_scale: Factor = 1.0
    draw_time_scale: Factor | None = None
    lockstep: bool = False
    trigger: Literal["enter", "register"] | None = None

    @model_validator(mode="after")
    def _steps_are_usable(self) -> Self:
        if self.draw_time_scale and not self.lockstep:
            raise KeyProblemError("draw_time_scale", "needs lockstep")
        if self.period_s * max(self.time_scale, self.draw_time_scale or 0) > LONGEST_STEP:
            raise KeyProblemError("time_scale", f"makes a step of over {LONGEST_STEP:g} s")
        return self


class Cycle(TomlTable):
    """The weather, the draws, and when the test ends. By default the weather is G.3's."""

    climate: Text | None = None
    measured: Text | None = None
    first_day: Annotated[int, Field(ge=1, le=365)] = 1
    start_h: Annotated[float, Field(ge=0, lt=24)] = 0.0
    profile: Profile | None = None
    hours: Annotated[float, Field(gt=0, le=8760)] | None = None
    source_c: Annotated[float, Field(ge=-30, le=60)] | None = None

    @model_validator(mode="after")
    def _one_weather(self) -> Self:
        self.refuse_together("climate", "measured")
        if self.hours is None and (self.start_h or not self.profile):
            raise KeyProblemError("hours", "is missing; G.3's rule needs a profile, from 0 h")
        return self


class RigFile(TomlTable):
    """A rig."""

    format: Literal[1]
    name: Annotated[Text, Field(min_length=1, max_length=200)]
    system: Text
    set: dict[str, Any] = Field(default_factory=dict)
    model: Literal["steady", "dynamic"] = "steady"
    engine: Literal["fmu", "native"] = "fmu"
    notice: Text | None = None
    cycle: Cycle
    timing: Timing = Timing()
    limits: Limits
    modbus: Modbus | None = None

    @model_validator(mode="after")
    def _can_be_commanded(self) -> Self:
        written = self.modbus.write if self.modbus else COMMANDS
        if self.timing.lockstep and "clock" not in written:
            raise KeyProblemError("modbus.write.clock", "is missing; lockstep needs it")
        if self.cycle.profile and not {"valve", "tap_set_point"} & written.keys():
            raise KeyProblemError("modbus.write.valve", "is missing; a profile needs it")
        return self


def read_rig(path: Path, overrides: Mapping[str, object] | None) -> tuple[Document, RigFile]:
    """Return a checked rig file."""
    document = read_toml(path, str(path))
    document.data.setdefault("name", path.stem)
    document.override(overrides or {})
    document.check_format("a rig file", FORMAT)
    rig = document.parse(RigFile)
    if rig.limits.most_flow_l_min and rig.limits.most_flow_l_min <= rig.limits.least_flow_l_min:
        raise InputError(f"{document.place('limits.most_flow_l_min')}: it is not above the least.")
    return document, rig


def read_modbus(path: Path, overrides: Mapping[str, object] | None) -> Modbus | None:
    """Return a rig's registers, whatever is wrong with the rest of its file or the overrides."""
    for changes in (overrides or {}, {}):
        with suppress(ValueError):
            document = read_toml(path, str(path))
            document.override(changes)
            return Modbus.model_validate(document.get("modbus"))
    return None
