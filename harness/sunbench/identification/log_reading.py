"""From a log's rows to the stretches of one part of it."""

import datetime

import numpy as np

from sunbench_fmu.models.quantities import WATER_SPECIFIC_HEAT
from sunbench_fmu.units import CELSIUS
from sunbench_profiles.climates import Series

from ..files.gaps import counted, tally
from ..files.log_clock import local_to_utc_s
from ..files.readings import Columns
from ..files.rows import Mask, runs
from ..files.units import VOLUME_FLOWS
from ..notices import Kind, Notice, notices_of
from .file import FitFile, LogFile
from .log_source import LogSource
from .log_sun import add_sun_angles
from .logs import Device, Log, Stretch
from .quantities import Port, quantities_of

LONGEST_BRIDGED_S = 900.0
# A row this many times as long as both its neighbours stands for rows that were lost.
LONE_ROW = 5.0
SETTLING_S = 1800.0  # for a collector to forget its start
FLUSHED_VOLUMES = 2.0  # for a store to forget it
LEAST_ROWS = 100  # that must be left of a log which is mostly gaps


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
            local_s = (stamp - datetime.datetime(1970, 1, 1)).total_seconds()
        except (ValueError, TypeError):
            cause = (
                f"its start or end, {given}, is not a time like 2017-05-21 06:00, with no offset"
            )
            raise columns.sheet.error(cause) from None
        if columns.time_zone is None:
            return local_s
        utc_s = float(local_to_utc_s(np.array([local_s]), columns.time_zone)[0])
        return local_s if np.isnan(utc_s) else utc_s + 3600 * (columns.utc_offset_h or 0)

    times = columns.times_s
    return (times >= moment(part.start, -np.inf)) & (times < moment(part.end, np.inf))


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
    source: LogSource,
    log: Log,
    file: FitFile,
    device: Device,
    rows: slice,
    grid: tuple[Series, Series, Mask],
) -> Stretch:
    """Return some rows, with each port's heat Q = ±C·(Tout − Tin)·Δt [J], its energy balance."""
    columns, (ends, spans, is_whole) = source.columns, grid
    quantities, values = quantities_of(device.kind), {}
    for name, column in columns.values.items():
        known = ~np.isnan(column[rows])
        values[name] = (
            np.interp(ends, ends[known], column[rows][known]) if known.any() else 0 * ends
        )
        if name == "transversal_angle":
            values[name] = abs(values[name])
        elif quantities[name].low <= 0:
            values[name] = np.maximum(values[name], 0.0)
    rates = {port.name: _capacity_rate(values, port, file) for port in log.ports}
    heat = {
        port.name: port.sign * rates[port.name] * spans * (values[port.outlet] - values[port.inlet])
        for port in log.ports
    }
    first = max(rows.start - (file.stamps == "end"), 0)
    sensors = [
        float(next((v for v in each[first : rows.stop] if v == v), np.nan))
        for each in source.sensors_k
    ]
    if np.isnan(sensors).any():
        raise columns.sheet.error(
            "lacks a sensor's reading in the store", columns.sheet.name(columns.lines, [rows])
        )
    passed = np.sum([values[port.flow] for port in log.ports], axis=0) * spans
    counted = _is_settled(passed, np.cumsum(spans), device, bool(sensors)) & is_whole
    counted &= values.get("exclude", np.zeros(len(ends))) == 0
    return Stretch(columns.lines[rows], ends, spans, values, rates, heat, counted, sensors)


def _intervals(columns: Columns, file: FitFile) -> tuple[Series, Series, Mask]:
    """Return each row's end and length [s], and whether its interval holds lost rows."""
    times, is_lost = columns.times_s, columns.lost > 0
    if file.stamps == "end":
        return times, np.diff(times, prepend=times[0]), is_lost
    return np.r_[times[1:], times[-1]], np.diff(times, append=times[-1]), np.roll(is_lost, -1)


def _notices(source: LogSource, log: Log) -> list[Notice]:
    notices = notices_of(Kind.QUOTED, source.columns.remarks)
    notices += notices_of(Kind.LOG, (f"{log.path.name}: {each}." for each in source.columns.notes))
    if "diffuse" in source.angles:
        text = (
            f"{log.path.name} has no diffuse irradiance, so that is estimated from the total by "
            "Erbs' correlation. The optics are then less certain than their intervals say."
        )
        notices.append(Notice(Kind.ASSUMED, text))
    if unused := " or ".join(source.unused):
        text = f"The model has no term for {unused}, so the logs' values are not used."
        notices.append(Notice(Kind.NOT_MODELLED, text))
    return notices


def _usable_rows(columns: Columns, log: Log, is_gap: Mask, spans: Series) -> Mask:
    """Return the rows outside long gaps, and name all gaps in the log's notices."""
    usable, bridged, broken = np.ones(len(spans), bool), list[slice](), list[slice]()
    for gap in runs(is_gap):
        usable[gap] = is_short = spans[gap].sum() <= LONGEST_BRIDGED_S
        (bridged if is_short else broken).append(gap)
    for gaps, words in (
        (bridged, "a short gap, bridged"),
        (broken, "a gap; the model starts afresh"),
    ):
        if gaps:
            text = f"{log.name}, {columns.sheet.name(columns.lines, gaps)}: {words}."
            log.notices.append(Notice(Kind.LOG, text))
    return usable


def _check_enough(columns: Columns, chosen: Mask, is_whole: Mask, file: FitFile) -> None:
    left, rows = int((chosen & is_whole).sum()), int(chosen.sum())
    if left < min(LEAST_ROWS, rows / 2):
        causes = tally(columns.gaps(chosen).places)
        causes = causes or f"the others are longer than longest_row_s = {file.longest_row_s:g}"
        raise columns.sheet.error(
            f"too little is left, with {counted(left, 'whole row')} of {rows}: {causes}"
        )


def log_part(source: LogSource, part: LogFile, file: FitFile, device: Device) -> Log:
    """Return a part of a log. Short gaps are bridged; after a long one the model starts afresh."""
    columns, path = source.columns, source.columns.sheet.path
    ends, spans, is_lost = _intervals(columns, file)
    span = "".join(
        f" {word} {each}" for word, each in (("from", part.start), ("to", part.end)) if each
    )
    named = _chosen_rows(columns, part)
    if not (chosen := named & (spans > 0)).any():
        raise columns.sheet.error(f"has no rows{span}")
    if source.angles:
        middles = ends - spans / 2
        add_sun_angles(columns, file.site, middles, chosen, source.angles, device.tube_direction)
    is_lone = spans > LONE_ROW * np.maximum(np.r_[spans[1:], np.inf], np.r_[np.inf, spans[:-1]])
    flows = np.nan_to_num([columns.values[port.flow] for port in source.ports])
    is_whole = (spans <= file.longest_row_s) & ~is_lost & ~(is_lone & flows.any(axis=0))
    for values in columns.values.values():
        is_whole &= ~np.isnan(values)
    _check_enough(columns, chosen, is_whole, file)
    gaps = columns.gaps(named)
    ports = tuple(
        port
        for port, flow in zip(source.ports, flows, strict=True)
        if flow[chosen & is_whole].max() > 0
    )
    if not ports:
        cause = f" outside its gaps: {tally(gaps.places)}" if gaps.places else " at all"
        raise columns.sheet.error(
            f"shows no flow{cause}", columns.sheet.name(columns.lines, runs(chosen))
        )
    offset_h = columns.utc_offset_h if columns.has_dates else None
    log = Log(
        path,
        path.name + span,
        columns.has_dates,
        ports,
        site=file.site,
        to_utc_s=None if offset_h is None else lambda times_s: times_s - 3600 * offset_h,
        gaps=gaps,
        files=columns.sheet.names,
    )
    log.notices.extend(_notices(source, log))
    usable = chosen & _usable_rows(columns, log, chosen & ~is_whole, spans)
    for rows in (each for each in runs(usable) if is_whole[each].any()):
        grid = (ends[rows], spans[rows], is_whole[rows])
        log.stretches.append(_stretch(source, log, file, device, rows, grid))
    return log
