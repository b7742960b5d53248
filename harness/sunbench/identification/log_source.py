"""A log's file or folder, read and checked once for all the parts of it that a fit names."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from sunbench_fmu.units import CELSIUS
from sunbench_profiles.climates import Series

from ..files.columns import Column, read_raw_columns
from ..files.gaps import Cause, tally
from ..files.log_table import Clock
from ..files.quantities import WATER, Quantity
from ..files.readings import Columns
from ..files.strays import spike_heights
from .faults import SPIKE_K, idle_rows, mark_faults
from .file import FitFile
from .logs import Device
from .quantities import CIRCULATION, FURTHER, PORTS, Port, quantities_of


@dataclass(frozen=True)
class LogSource:
    """All rows of a log, with its faults as gaps."""

    columns: Columns
    ports: tuple[Port, ...]
    sensors_k: list[Series]
    unused: list[str]  # `FURTHER` quantities that it has, and the model does not feel
    angles: list[str]  # that are needed and not logged, so that the sun's position must give them


def _from_the_sun(device: Device) -> list[str]:
    """Return what is needed and follows from the sun's position, if a log lacks it."""
    angles = ["incidence_angle", *(["transversal_angle"] if device.tube_direction else [])]
    angles.append("diffuse")
    return [name for name in angles if name in device.needs]


def _ports(columns: Columns, device: Device) -> tuple[Port, ...]:
    values = columns.values
    ports = tuple(port for port in PORTS[device.kind] if port.flow in values)
    needed = [name for port in ports or PORTS[device.kind][-2:][:1] for name in port.quantities()]
    for name in (*needed, *(each for each in device.needs if each not in _from_the_sun(device))):
        if name not in values:
            suffix = quantities_of(device.kind)[name].suffix
            raise columns.sheet.error(f"has no column {name}{suffix}; or map columns.{name}")
    return ports


def _with_offset(quantity: Quantity) -> Quantity:
    """Let a meter read below zero. How far a flow may do so depends on its size."""
    lows = {"flow": -quantity.high, "speed": -1.0}
    return replace(quantity, low=lows.get(quantity.kind, quantity.low))


def _fill_idle(columns: Columns, port: Port, device: Device) -> None:
    """Let a temperature be missing at a port through which nothing flows."""
    is_idle = idle_rows(columns.values[port.flow], device)
    for name in (each for each in (port.inlet, port.outlet) if each in columns.causes):
        is_missing, causes = np.isnan(columns.values[name]) & is_idle, columns.causes[name]
        columns.values[name][is_missing] = CELSIUS.to_si(20)
        columns.values[port.flow][is_missing] = 0.0
        causes[is_missing & (causes == Cause.EMPTY_CELL)] = 0


def _take_out(columns: Columns, name: str) -> Series:
    for each in (columns.headings, columns.causes, columns.outside):
        each.pop(name, None)
    return columns.values.pop(name)


def read_source(path: Path, file: FitFile, device: Device) -> LogSource:
    """Read a log, and refuse it if a column is missing, in a wrong unit, or all gaps."""
    sensors = {
        f"sensor {number}": Column(column=each.column, unit=each.unit)
        for number, each in enumerate(file.sensors)
    }
    known = {name: _with_offset(each) for name, each in quantities_of(device.kind).items()}
    felt = {*device.needs, *([CIRCULATION] if device.circulation else [])}
    idle = [name for name in FURTHER if name in known and name not in felt]
    mapped = {name: each for name, each in file.columns.items() if name not in idle}
    clock = Clock(file.site.utc_offset_h, file.site.time_zone, file.date_order)
    columns = read_raw_columns(path, known | dict.fromkeys(sensors, WATER), mapped | sensors, clock)
    unused = [name for name in idle if name in file.columns or name in columns.values]
    for name in columns.values.keys() & idle:
        _take_out(columns, name)
    for name in sensors:
        columns.check_unit(name)
        heights = spike_heights(columns.values[name], SPIKE_K, 5, columns.lines > 0)
        columns.mark(name, heights != 0, Cause.SPIKE)
    sensors_k = [_take_out(columns, name) for name in sensors]

    ports = _ports(columns, device)
    mark_faults(columns, ports, device)
    for port in ports:
        _fill_idle(columns, port, device)
    for name, heading in columns.headings.items():
        if (columns.causes[name] == Cause.EMPTY_CELL).all():
            raise columns.sheet.error(f"{heading} is empty in every row")
        if np.isnan(columns.values[name]).all():
            gaps = (each for each in columns.gaps().places if each.column in (heading, None))
            raise columns.sheet.error(f"{heading} has no usable reading: {tally(gaps)}")
    is_scheduled = (
        device.circulation and device.circulation.hours and CIRCULATION not in columns.values
    )
    if is_scheduled and not columns.has_dates:
        raise columns.sheet.error(
            f"has no column {CIRCULATION}_l_min, and following circulation.hours needs dates "
            "in its time column"
        )
    angles = [name for name in _from_the_sun(device) if name not in columns.values]
    return LogSource(columns, ports, sensors_k, unused, angles)
