"""From a log's file to its checked stretches."""

import datetime
from pathlib import Path

import numpy as np

from sunbench_fmu.models.quantities import WATER_SPECIFIC_HEAT
from sunbench_fmu.units import CELSIUS
from sunbench_profiles.climates import Series

from ..bench.log import remarks
from ..files.columns import Column, Columns, read_columns, read_in_si
from ..files.quantities import WATER
from ..files.rows import Mask, name_lines, runs
from ..files.units import VOLUME_FLOWS
from ..notices import Kind, Notice, notices_of
from .faults import check_sensors
from .file import FitFile, LogFile
from .logs import Device, Log, Stretch
from .quantities import CIRCULATION, FURTHER, PORTS, Port, quantities_of

LONGEST_BRIDGED_S = 900.0
# A row this many times as long as both its neighbours stands for rows that were lost.
LONE_ROW = 5.0
SETTLING_S = 1800.0  # for a collector to forget its start
FLUSHED_VOLUMES = 2.0  # for a store to forget it


def _chosen_rows(columns: Columns, part: LogFile) -> Mask:
    def moment(given: str | float | None, otherwise: float) -> float:
        if given is None:
            return otherwise
        if isinstance(given, str) != columns.has_dates:
            kind = "dates" if columns.has_dates else "seconds"
            raise columns.sheet.error(f"counts time in {kind}, and so must its start and end")
        if not isinstance(given, str):
            return given
        try:
            stamp = datetime.datetime.fromisoformat(given)
            return (stamp - datetime.datetime(1970, 1, 1)).total_seconds()
        except (ValueError, TypeError):
            cause = (
                f"its start or end, {given}, is not a time like 2017-05-21 06:00, with no offset"
            )
            raise columns.sheet.error(cause) from None

    times = columns.times_s
    return (times >= moment(part.start, -np.inf)) & (times < moment(part.end, np.inf))


def _sun_angle(
    columns: Columns, file: FitFile, middles_s: Series, name: str, tubes: str | None
) -> Series:
    """Return the incidence angle θ, or the transversal angle θT of tubes [rad].

    tan θT = |s|/cos θ, with the part s of the unit vector to the sun that lies across the tubes.
    """
    import pandas as pd
    from pvlib import irradiance, solarposition

    site = file.site.model_copy(update={"utc_offset_h": columns.utc_offset_h})
    missing = [f"site.{key}" for key, value in site if value is None]
    if missing or not columns.has_dates:
        lacking = ", ".join(missing) if columns.has_dates else "dates in its time column"
        raise columns.sheet.error(f"has no {name}, and working that out needs {lacking}")
    moments = pd.to_datetime(middles_s - 3600 * (site.utc_offset_h or 0), unit="s", utc=True)
    sun = solarposition.get_solarposition(moments, site.latitude_deg, site.longitude_deg)
    if ((sun.apparent_zenith > 96).to_numpy() & (columns.values["irradiance"] > 100)).any():
        raise columns.sheet.error(
            "has sunshine at night; check site.utc_offset_h and the longitude"
        )
    angles = irradiance.aoi(site.tilt_deg, site.azimuth_deg, sun.apparent_zenith, sun.azimuth)
    incidence = np.array(np.radians(angles))
    if name == "incidence_angle":
        return incidence
    zenith, turn = np.radians([sun.apparent_zenith, sun.azimuth - site.azimuth_deg])
    across = abs(np.sin(zenith) * np.sin(turn))
    if tubes == "horizontal":
        across = np.sqrt(np.maximum(np.sin(incidence) ** 2 - across**2, 0))
    return np.array(np.arctan2(across, np.cos(incidence)))


def _from_the_sun(device: Device) -> list[str]:
    """Return the needed angles that the sun's position gives, if a log lacks them."""
    angles = ["incidence_angle", *(["transversal_angle"] if device.tube_direction else [])]
    return [name for name in angles if name in device.needs]


def _read_columns(path: Path, file: FitFile, device: Device) -> tuple[Columns, list[str]]:
    """Return a log's columns, and those `FURTHER` ones that it has but the model does not feel."""
    known = quantities_of(device.kind)
    felt = {*device.needs, *([CIRCULATION] if device.circulation else [])}
    idle = [name for name in FURTHER if name in known and name not in felt]
    columns = read_columns(
        path,
        {name: each for name, each in known.items() if name not in idle},
        {name: each for name, each in file.columns.items() if name not in idle},
        file.site.utc_offset_h,
    )
    return columns, [
        name
        for name in idle
        if name in file.columns or columns.table.index([name + known[name].suffix]) is not None
    ]


def _complete(columns: Columns, file: FitFile, device: Device, middles_s: Series) -> None:
    """Add the sun's angles, and refuse a log that cannot follow a circulation's schedule."""
    values = columns.values
    for name in (each for each in _from_the_sun(device) if each not in values):
        values[name] = _sun_angle(columns, file, middles_s, name, device.tube_direction)
    if "transversal_angle" in values:
        values["transversal_angle"] = abs(values["transversal_angle"])
    is_scheduled = device.circulation and device.circulation.hours and CIRCULATION not in values
    if is_scheduled and not columns.has_dates:
        raise columns.sheet.error(
            f"has no column {CIRCULATION}_l_min, and following circulation.hours needs dates "
            "in its time column"
        )


def _ports(columns: Columns, device: Device) -> tuple[Port, ...]:
    values = columns.values
    ports = tuple(port for port in PORTS[device.kind] if port.flow in values)
    needed = [name for port in ports or PORTS[device.kind][-2:][:1] for name in port.quantities()]
    for name in (*needed, *(each for each in device.needs if each not in _from_the_sun(device))):
        if name not in values:
            suffix = quantities_of(device.kind)[name].suffix
            raise columns.sheet.error(f"has no column {name}{suffix}; or map columns.{name}")
    return ports


def _capacity_rate(values: dict[str, Series], port: Port, file: FitFile) -> Series:
    """Return C = m·c [W/K], with the fluid's c [J/(kg K)] at the mean of inlet and outlet.

    A volume flow V is measured at the inlet, so m = V·ρ(Tin) [kg/s]. It replaces V in `values`.
    """
    if port.is_water or file.fluid is None:
        return values[port.flow] * WATER_SPECIFIC_HEAT
    inlet, outlet = (values[name] - CELSIUS.zero for name in (port.inlet, port.outlet))
    density, specific_heat = (
        np.array(sorted(curve)).T
        for curve in (file.fluid.density_kg_m3, file.fluid.specific_heat_j_kg_k)
    )
    mapped = file.columns.get(port.flow)
    if mapped is None or mapped.unit in VOLUME_FLOWS:
        values[port.flow] = values[port.flow] * np.interp(inlet, density[0], density[1]) / 1000
    rate: Series = values[port.flow] * np.interp((inlet + outlet) / 2, *specific_heat)
    return rate


def _is_settled(stretch_flow_kg: Series, elapsed_s: Series, device: Device, sensed: bool) -> Mask:
    """Return the rows at which the model no longer depends on a state that nobody measured."""
    if device.kind == "collector":
        return elapsed_s > SETTLING_S
    if sensed or not device.size:
        return np.full(len(elapsed_s), True)
    is_flushed = np.cumsum(stretch_flow_kg) >= FLUSHED_VOLUMES * device.size
    return np.logical_or.accumulate(is_flushed & (stretch_flow_kg <= 1e-3 * stretch_flow_kg.max()))


def _stretch(
    columns: Columns,
    log: Log,
    file: FitFile,
    device: Device,
    rows: slice,
    grid: tuple[Series, ...],
    sensors_k: list[Series],
) -> Stretch:
    """Return some rows, with each port's heat Q = ±C·(Tout − Tin)·Δt [J], its energy balance."""
    ends, spans, is_whole = (each[rows] for each in grid)
    values = {}
    for name, column in columns.values.items():
        known = ~np.isnan(column[rows])
        values[name] = (
            np.interp(ends, ends[known], column[rows][known]) if known.any() else 0 * ends
        )
        if quantities_of(device.kind)[name].low < 0:
            values[name] = np.maximum(values[name], 0.0)
    rates = {port.name: _capacity_rate(values, port, file) for port in log.ports}
    heat = {
        port.name: port.sign * rates[port.name] * spans * (values[port.outlet] - values[port.inlet])
        for port in log.ports
    }
    first = max(rows.start - (file.stamps == "end"), 0)
    sensors = [
        float(next((v for v in each[first : rows.stop] if v == v), np.nan)) for each in sensors_k
    ]
    if np.isnan(sensors).any():
        raise columns.sheet.error(
            "lacks a sensor's reading in the store", name_lines(columns.lines, [rows])
        )
    passed = np.sum([values[port.flow] for port in log.ports], axis=0) * spans
    counted = _is_settled(passed, np.cumsum(spans), device, bool(sensors)) & (is_whole > 0)
    counted &= values.get("exclude", np.zeros(len(ends))) == 0
    return Stretch(columns.lines[rows], ends, spans, values, rates, heat, counted, sensors)


def read_log(path: Path, part: LogFile, file: FitFile, device: Device) -> Log:
    """Read and check a log. Short gaps are bridged; after a long one the model starts afresh."""
    columns, idle = _read_columns(path, file, device)
    sensors_k = [
        read_in_si(columns.table, Column(column=each.column, unit=each.unit), WATER)
        for each in file.sensors
    ]
    ports, lines, times = _ports(columns, device), columns.lines, columns.times_s
    if file.stamps == "end":
        ends, spans = times, np.diff(times, prepend=times[0])
    else:
        ends, spans = np.r_[times[1:], times[-1]], np.diff(times, append=times[-1])
    _complete(columns, file, device, ends - spans / 2)

    # A temperature may be missing at a port through which nothing flows.
    for port in ports:
        for name in (port.inlet, port.outlet):
            is_idle = np.isnan(columns.values[name]) & (columns.values[port.flow] <= 0)
            columns.values[name][is_idle] = CELSIUS.to_si(20)
    chosen = _chosen_rows(columns, part) & (spans > 0)
    is_lone = spans > LONE_ROW * np.maximum(np.r_[spans[1:], np.inf], np.r_[np.inf, spans[:-1]])
    is_whole = ~np.isnan(list(columns.values.values())).any(axis=0) & (spans <= file.longest_row_s)
    flows = np.nan_to_num([columns.values[port.flow] for port in ports])
    is_whole &= ~(is_lone & flows.any(axis=0))
    for name, heading in columns.headings.items():
        if np.isnan(columns.values[name]).all():
            raise columns.sheet.error(f"{heading} is empty in every row")
    if not (chosen & is_whole).any():
        raise columns.sheet.error(
            f"has no whole row, no longer than longest_row_s = {file.longest_row_s:g}, to be used"
        )
    ports = tuple(port for port, flow in zip(ports, flows, strict=True) if flow[chosen].max() > 0)
    if not ports:
        raise columns.sheet.error("shows no flow at all", name_lines(lines, runs(chosen)))
    span = "".join(
        f" {word} {each}" for word, each in (("from", part.start), ("to", part.end)) if each
    )
    offset_h = columns.utc_offset_h if columns.has_dates else None
    to_utc_s = None if offset_h is None else lambda times_s: times_s - 3600 * offset_h
    log = Log(path, path.name + span, columns.has_dates, ports, site=file.site, to_utc_s=to_utc_s)
    log.notices.extend(notices_of(Kind.QUOTED, remarks(path)))
    if idle:
        text = f"The model has no term for {' or '.join(idle)}, so the logs' values are not used."
        log.notices.append(Notice(Kind.NOT_MODELLED, text))
    check_sensors(columns, log, device, chosen & is_whole, spans)

    usable, bridged, broken = chosen.copy(), list[slice](), list[slice]()
    for gap in runs(chosen & ~is_whole):
        is_short = spans[gap].sum() <= LONGEST_BRIDGED_S
        (bridged if is_short else broken).append(gap)
        usable[gap] = is_short
    for gaps, words in (
        (bridged, "a short gap, bridged"),
        (broken, "a gap; the model starts afresh"),
    ):
        if gaps:
            log.notices.append(Notice(Kind.LOG, f"{log.name}, {name_lines(lines, gaps)}: {words}."))
    grid = (ends, spans, is_whole.astype(float))
    for rows in (each for each in runs(usable) if is_whole[each].any()):
        log.stretches.append(_stretch(columns, log, file, device, rows, grid, sensors_k))
    return log
