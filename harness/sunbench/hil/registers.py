"""A register of a rig, and the conversion between its words and our units."""

import math
import struct
from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from sunbench_fmu.units import KILOWATT_HOUR

from ..files.keys import KeyProblemError, TomlTable
from ..files.units import KINDS, SCALES, VOLUME_FLOWS, Unit

CODES = {"int16": "h", "uint16": "H", "int32": "i", "uint32": "I", "float32": "f", "float64": "d"}
CODES |= {"int64": "q", "uint64": "Q", "bool": "H"}
BIT_TABLES = ("coil", "discrete")
LAST_ADDRESS = 65535
JOULES = {"J": 1.0, "kJ": 1e3, "MJ": 1e6, "Wh": 3600.0, "kWh": KILOWATT_HOUR.size, "MWh": 3.6e9}
LITRES = {"l": 1.0, "m3": 1000.0}
COUNTED = {"electric": JOULES, "solar": JOULES, "fuel": JOULES | LITRES, "tap_flow": LITRES}
# Manuals put a digit for the table before a number that counts from 1.
FIRST_NUMBERS = {400001: "holding", 300001: "input", 40001: "holding", 30001: "input"}
FIRST_NUMBERS |= {100001: "discrete", 10001: "discrete"}
DeviceId = Annotated[int, Field(ge=0, le=255)]


def address_advice(address: int) -> str:
    """Return the likely reason why a device has no such address."""
    for first, table in FIRST_NUMBERS.items():
        if 0 <= address - first <= (LAST_ADDRESS if first > LAST_ADDRESS else 9998):
            return (
                f"A manual that counts from {first} means by {address}: "
                f'address = {address - first}, table = "{table}"'
            )
    if not address:
        return "Check the table and the device id"
    return f"Addresses count from 0: if the manual counts from 1, it means address {address - 1}"


class Register(TomlTable):
    """A value is its register's number times `scale`, plus `offset`, in `unit`."""

    address: Annotated[int, Field(ge=0)]
    type: Literal[
        "int16", "uint16", "int32", "uint32", "int64", "uint64", "float32", "float64", "bool"
    ]
    table: Literal["holding", "input", "coil", "discrete"] = "holding"
    word_order: Literal["big", "little"] = "big"
    scale: Annotated[float, Field(ge=-1e9, le=1e9)] = 1.0
    offset: Annotated[float, Field(ge=-1e12, le=1e12)] | None = None
    unit: Unit | Literal["%", "kJ", "MJ", "Wh", "MWh", "l", "m3"] | None = None
    full_scale: Annotated[float, Field(gt=0, le=1e9)] | None = None  # 100 %, in our unit
    calorific_value_kwh_m3: Annotated[float, Field(ge=1, le=40)] | None = None
    bit: Annotated[int, Field(ge=0, le=15)] | None = None
    device_id: DeviceId | None = None
    function: Literal[5, 6, 15, 16] | None = None
    safe: float | None = None  # in `unit`

    @model_validator(mode="before")
    @classmethod
    def _a_bit_needs_no_type(cls, given: Any) -> Any:
        if isinstance(given, dict) and ("bit" in given or given.get("table") in BIT_TABLES):
            return {"type": "bool"} | given
        return given

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        if self.end > LAST_ADDRESS + 1:
            advice = address_advice(self.address)
            raise KeyProblemError("address", f"runs past {LAST_ADDRESS}. {advice}")
        if abs(self.scale) < 1e-9:
            raise KeyProblemError("scale", "cannot be 0")
        is_coil = self.table in BIT_TABLES
        if is_coil and self.type != "bool":
            raise KeyProblemError("type", f'must be "bool" in the {self.table} table')
        if self.bit is not None and (is_coil or self.type not in ("bool", "uint16")):
            raise KeyProblemError("bit", 'needs a "bool" in the holding or input table')
        if self.function and (self.function in (5, 15)) != is_coil:
            raise KeyProblemError("function", "must be 5 or 15 for a coil, and else 6 or 16")
        if self.function == 6 and self.size > 1:
            raise KeyProblemError("function", f"cannot be 6, which writes half of a {self.type}")
        if self.unit == "%":
            self.require("full_scale", reason=": say what 100 % is, in W, l/min or degC")
        elif self.full_scale is not None:
            raise KeyProblemError("full_scale", 'needs unit = "%"')
        return self

    @property
    def size(self) -> int:
        """The number of its words."""
        return struct.calcsize(">" + CODES[self.type]) // 2

    @property
    def end(self) -> int:
        """The address after its last word."""
        return self.address + self.size

    @property
    def is_flag(self) -> bool:
        """Whether it holds only 0 or 1."""
        return self.type == "bool" or self.bit is not None

    @property
    def is_counter(self) -> bool:
        """Whether it counts an energy or a volume."""
        return self.unit in JOULES or self.unit in LITRES

    @property
    def numbers(self) -> tuple[float, float]:
        """The least and the greatest number that it holds."""
        if self.is_flag:
            return 0, 1
        if self.type.startswith("float"):
            return -3.4e38, 3.4e38
        count = 1 << 16 * self.size
        return (0, count - 1) if self.type.startswith("u") else (-count // 2, count // 2 - 1)


def unit_problem(name: str, register: Register, unit: str) -> str | None:
    """Return why a register's unit does not suit a signal whose own unit is `unit`."""
    gases = [*LITRES, *VOLUME_FLOWS] if name == "fuel" else []
    rates = next(each for each in KINDS.values() if unit in each)
    units = dict.fromkeys([*rates, *COUNTED.get(name, ()), *gases, *["%"] * (unit != "1")])
    if (register.unit or "1") not in units:
        return f"needs a unit of {', '.join(units)}"
    if register.is_flag and unit != "1":
        return "is a quantity, which one bit cannot hold"
    if register.unit in gases and register.calorific_value_kwh_m3 is None:
        return "is gas by volume, and needs calorific_value_kwh_m3"
    if register.unit not in gases and register.calorific_value_kwh_m3:
        return "takes no calorific value; that is for fuel by volume"
    return None


def in_our_unit(register: Register, value: float, unit: str) -> float:
    """Convert from a register's unit to ours. A counter gives J, or l of water."""
    given = register.unit or "1"
    if register.full_scale:
        return value / 100 * register.full_scale
    if calorific := register.calorific_value_kwh_m3:
        return value * (LITRES | VOLUME_FLOWS)[given] * KILOWATT_HOUR.to_si(calorific) / 1000
    if register.is_counter:
        return value * (JOULES | LITRES)[given]
    return SCALES[unit].from_si(SCALES[given].to_si(value))


def value_of(register: Register, number: float, unit: str) -> float:
    """Return what a register's number means, in one of our units."""
    return in_our_unit(register, number * register.scale + (register.offset or 0), unit)


def span(register: Register, unit: str) -> tuple[float, float]:
    """Return the least and the greatest value that a register holds, in one of our units."""
    low, high = sorted(value_of(register, each, unit) for each in register.numbers)
    return low, high


def number_of(register: Register, words: Sequence[int]) -> float:
    """Return the number that a register's words hold."""
    if register.is_flag:
        return int(bool(words[0] if register.bit is None else words[0] >> register.bit & 1))
    ordered = words if register.word_order == "big" else words[::-1]
    data = struct.pack(f">{register.size}H", *ordered)
    number: float = struct.unpack(">" + CODES[register.type], data)[0]
    return number


def decode(register: Register, words: Sequence[int], unit: str) -> float:
    """Return a register's value in one of our units."""
    return value_of(register, number_of(register, words), unit)


def encode(register: Register, value: float, unit: str) -> list[int]:
    """Return the words for a value in one of our units. One that does not fit is an error."""
    if register.full_scale:
        given = 100 * value / register.full_scale
    else:
        given = SCALES[register.unit or "1"].from_si(SCALES[unit].to_si(value))
    number = (given - (register.offset or 0)) / register.scale + 0.0  # never minus zero
    if math.isfinite(number) and not register.type.startswith("float"):
        number = round(number)
    low, high = register.numbers
    if not (low <= number <= high or (math.isnan(number) and register.type.startswith("float"))):
        amount = f"{value:g}" if unit == "1" else f"{value:g} {unit}"
        raise ValueError(f"{amount} does not fit the {register.type} at address {register.address}")
    if register.bit is not None:
        return [int(number) << register.bit]
    words = struct.unpack(f">{register.size}H", struct.pack(">" + CODES[register.type], number))
    return list(words if register.word_order == "big" else words[::-1])
