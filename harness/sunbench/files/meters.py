"""Columns that hold a meter's count, or gas by volume, in place of a power or a flow."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from sunbench_fmu.units import KILOWATT_HOUR
from sunbench_profiles.climates import Series

from ..errors import InputError
from .columns import Column
from .quantities import COUNT, Quantity
from .readings import Columns
from .units import KINDS, VOLUME_FLOWS, Unit

LITRES = {"l": 1.0, "m3": 1000.0}
JOULES = {"J": 1.0, "kJ": 1e3, "MJ": 1e6, "Wh": 3600.0, "kWh": KILOWATT_HOUR.size}


class Meter(Column):
    """A column that may also count energy or volume. Gas needs its gross calorific value."""

    unit: Unit | Literal["kJ", "MJ", "Wh", "l", "m3"] | None = None  # type: ignore[assignment]
    calorific_value_kwh_m3: Annotated[float, Field(ge=1, le=40)] | None = None


def source_of(meter: Meter, quantity: Quantity, name: str, place: str) -> tuple[Column, Quantity]:
    """Return what `read_columns` must read for a quantity: itself, or a count in J or in l."""
    unit = meter.unit or ""
    counts = {"power": JOULES, "flow": LITRES}.get(quantity.kind, {})
    gases = [*LITRES, *VOLUME_FLOWS] if name == "fuel" else []
    if unit not in (units := [*KINDS[quantity.kind], *counts, *gases]):
        raise InputError(f"{place} needs a unit of {', '.join(units)}.")
    calorific = meter.calorific_value_kwh_m3
    if unit in gases and calorific is None:
        raise InputError(f"{place} is gas by volume, and needs calorific_value_kwh_m3.")
    if calorific is not None:
        if unit not in gases:
            raise InputError(f"{place} takes no calorific value; that is for fuel by volume.")
        per_litre = KILOWATT_HOUR.to_si(calorific) / 1000
        if unit in VOLUME_FLOWS:
            scale = meter.scale * VOLUME_FLOWS[unit] * per_litre
            return Column(column=meter.column, value=meter.value, unit="W", scale=scale), quantity
        counts = {unit: LITRES[unit] * per_litre}
    if unit not in counts:
        return meter, quantity
    if meter.column is None:
        raise InputError(f"{place} is a count in {unit}, which cannot be a constant.")
    return Column(column=meter.column, unit="1", scale=meter.scale * counts[unit]), COUNT


def counted_rate(columns: Columns, name: str, counts: Series) -> Series:
    """Return a count's rise per second, from each row to the next."""
    if (back := np.flatnonzero(np.diff(counts) < 0)).size:
        raise columns.sheet.error(
            f"{columns.headings[name]} counts backwards. If the meter was reset, add its last "
            "reading to the rows from here on. If it is no counter, give the unit of a rate",
            int(columns.lines[back[0] + 1]),
        )
    return np.diff(counts) / np.diff(columns.times_s)
