"""The units in which users' logs, registers and FMUs may give a quantity."""

import math
from typing import Literal

from sunbench_fmu.units import CELSIUS, HOUR, KILOWATT, KILOWATT_HOUR, SAME, Scale

Unit = Literal[
    "K", "degC", "degF", "kg/s", "kg/h", "l/s", "l/min", "l/h", "m3/h", "m3/s",
    "W", "kW", "J", "kWh", "W/m2", "kW/m2", "rad", "deg", "s", "min", "h", "m/s", "1",
]  # fmt: skip

# To SI. A volume flow becomes l/s, which is kg/s for water.
VOLUME_FLOWS = {"l/s": 1.0, "l/min": 1 / 60, "l/h": 1 / 3600, "m3/h": 1 / 3.6, "m3/s": 1000.0}
KINDS: dict[str, dict[str, Scale]] = {
    "temperature": {"K": SAME, "degC": CELSIUS, "degF": Scale("degF", 5 / 9, 459.67 * 5 / 9)},
    "flow": {"kg/s": SAME, "kg/h": Scale("kg/h", 1 / 3600)}
    | {name: Scale(name, size) for name, size in VOLUME_FLOWS.items()},
    "power": {"W": SAME, "kW": KILOWATT},
    "energy": {"J": SAME, "kWh": KILOWATT_HOUR},
    "irradiance": {"W/m2": SAME, "kW/m2": KILOWATT},
    "angle": {"rad": SAME, "deg": Scale("deg", math.pi / 180)},
    "time": {"s": SAME, "min": Scale("min", 60.0), "h": HOUR},
    "speed": {"m/s": SAME},
    "flag": {"1": SAME},
}
SCALES = {name: scale for scales in KINDS.values() for name, scale in scales.items()}
