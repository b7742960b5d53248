"""Values that no real product has, and the likely slip behind each."""

import math
from collections.abc import Callable, Iterator
from functools import lru_cache

from ..files.toml import flattened
from ..notices import Kind, Notice
from .description import Declaration, reading_of
from .papers.entries import is_number
from .ranges import USUAL

# Gives the value of a dotted key, or None.
Values = Callable[[str], object]
SIZES = {
    "field": ("collector.area_m2", "data_report.solar.area_m2"),
    "module": ("collector.module_area_m2",),
    "tank": ("tank.volume_l", "data_report.solar.volume_l"),
}
# A heater's power and the like do not shrink with the smallest products.
LEAST_SIZES = {"field": 2.0, "module": 0.01, "tank": 20.0}
MOST_SLIPS = 2


def _number(value: object) -> float | None:
    return float(value) if isinstance(value, int | float) and is_number(value) else None


def _judged(value: object) -> float | None:
    """Return a number, a table's highest, or the highest capacity among a heat pump's points."""
    if not isinstance(value, list):
        return _number(value)
    items = (each[2] if isinstance(each, list) and each[2:] else each for each in value)
    return max((each for each in map(_number, items) if each is not None), default=None)


@lru_cache(maxsize=256)
def _rounded(limit: float, outwards: Callable[[float], int]) -> float:
    """Keep one digit, so that the cases of a batch share their notices."""
    unit = 10.0 ** math.floor(math.log10(limit)) if limit > 0 else 1.0
    return float(f"{outwards(round(limit / unit, 9)) * unit:.1g}")


def _range(key: str, values: Values) -> tuple[float, float] | None:
    """Return a range at this system's size; None if there is no size to go by."""
    usual = USUAL[key]
    if usual.per is None:
        return usual.low, usual.high
    sizes = ("preheater.volume_l",) if key.startswith("preheater.") else SIZES[usual.per]
    size = next(filter(None, (_number(values(each)) for each in sizes)), 0)
    if size < 1e-9:
        return None
    power = 0.5 if usual.per == "tank" else 1
    low, high = usual.low * size**power, usual.high * max(size, LEAST_SIZES[usual.per]) ** power
    return _rounded(low, math.floor), _rounded(high, math.ceil)


def _slips(key: str, given: object, value: float, low: float, high: float) -> Iterator[str]:
    table, _, own = key.rpartition(".")
    for slip in USUAL[key].slips:
        meant = (value - slip.zero) * slip.factor
        if not low <= meant <= high:
            continue
        if isinstance(given, list):
            yield f" If {value:g} is {slip.meaning}, write {meant:.4g}, and the others likewise."
        elif slip.key:
            yield f" If it is {slip.meaning}, write {table}.{slip.key} = {value:g} in its place."
        else:
            yield f" If it is {slip.meaning}, write {own} = {meant:.4g}."


def _doubt(key: str, given: object, values: Values) -> tuple[float, float, float, str] | None:
    """Return a value that lies outside its range, that range, and advice."""
    # Zero is an idealisation, and the same in every unit.
    if not (key in USUAL and (value := _judged(given)) and (ends := _range(key, values))):
        return None
    if ends[0] <= value <= ends[1]:
        return None
    return value, *ends, "".join(list(_slips(key, given, value, *ends))[:MOST_SLIPS])


def slip_advice(values: Values, key: str) -> str:
    """Return sentences on the likely slip behind a value that was refused, or nothing."""
    doubt = _doubt(key, values(key), values)
    return doubt[-1] if doubt else ""


def implausible(system: Declaration) -> Iterator[Notice]:
    """Name the values that lie outside their plausible ranges, by the keys that stated them."""
    reading = reading_of(system)
    own = flattened(system.model_dump(exclude_none=True))
    values = (own | dict(reading.stated)).get
    stated = {key: own[key] for key in own if key in USUAL and key not in reading.derived}
    if values("supply.instantaneous"):
        del stated["tank.volume_l"]  # the water in the heater
    for key, given in (stated | dict(reading.stated)).items():
        if not (doubt := _doubt(key, given, values)):
            continue
        # With exponents, an exchanger's rate is only the factor of a power law.
        table = key.removesuffix("_w_k")
        if values(f"{table}_flow_exponent") or values(f"{table}_temperature_exponent"):
            continue
        value, low, high, advice = doubt
        size = f" for this {per}'s size" if (per := USUAL[key].per) else ""
        subject = (
            f"{key} holds {value:g}, which" if isinstance(given, list) else f"{key} = {value:g}"
        )
        text = f"{subject} is outside the plausible range{size}, {low:g} to {high:g}."
        yield Notice(Kind.UNCERTAIN, text + (advice or f" {USUAL[key].otherwise}"))
