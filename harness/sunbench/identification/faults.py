"""Faults of a log's sensors that no single cell shows: wrong units, spikes and dead readings."""

from collections.abc import Callable, Sequence

import numpy as np

from sunbench_fmu.units import CELSIUS
from sunbench_profiles.climates import Series

from ..files.dead import DEAD_ROWS, Standstill, standstills
from ..files.gaps import Cause
from ..files.readings import Columns
from ..files.rows import Mask, runs
from ..files.strays import out_of_line, spike_heights
from .logs import Device
from .quantities import Port

DARK_W_M2 = 20.0
FLUSHED_K = 0.1
STILL_AIR_S = 7200.0  # for which the air may well keep its temperature
LONGEST_PLATEAU_S = 3 * 3600.0  # under a changing sun, however coarse the sensor
SPIKE_K = 3.0
SPIKE_W_M2 = 300.0
DROP_TO_ZERO_K = 10.0
IDLE_SHARE = 0.01  # of a collector's full flow; less is the meter's offset
BEYOND_PUMP = 4.0  # times the flow that a collector exceeds in a twentieth of its running time
BACKWARDS_KG_S = 0.05
# From a turnover of the store in four days to one in 20 s; for a collector, per m².
COLLECTOR_FLOWS, STORE_FLOWS = (5e-4, 0.3), (3e-6, 0.05)


def _unlikely(
    columns: Columns, name: str, row: int, span: tuple[float, float], unit: str
) -> Exception:
    return columns.sheet.error(
        f"{columns.headings.get(name, name)} peaks here at {columns.values[name][row]:.3g} {unit}, "
        f"where {span[0]:.3g} to {span[1]:.3g} would be expected; check its unit",
        int(columns.lines[row]),
    )


def _sustained(values: Series) -> float:
    """Return the highest value that lasts for four rows, which no spike does."""
    read = np.nan_to_num(values)
    lows = np.minimum.reduce([read[shift : len(read) - 3 + shift] for shift in range(4)])
    return float(lows.max()) if len(read) > 4 and lows.max() > 0 else float(read.max())


def _check_flow(columns: Columns, port: Port, device: Device) -> None:
    name, flow = port.flow, columns.values[port.flow]
    columns.check_unit(name, ~(abs(flow) <= 0.01 * _sustained(flow)))
    if device.size and (flow > 0).any():
        slowest, fastest = COLLECTOR_FLOWS if device.kind == "collector" else STORE_FLOWS
        span = (slowest * device.size, fastest * device.size)
        is_high = flow > span[1]
        # Stuck at one high value, it is a logger's own error code.
        is_stuck = len(np.unique(flow[is_high])) < 3 and (flow[~is_high] > span[0]).any()
        if np.nanmax(flow) < span[0] or (
            is_high.sum() > 0.25 * (flow > span[0]).sum() and not is_stuck
        ):
            raise _unlikely(columns, name, int(np.nanargmax(flow)), span, "kg/s")
        columns.mark(name, is_high, Cause.STRAY_VALUE)
        if device.kind == "collector" and (running := flow[flow > span[0]]).size:
            columns.mark(name, flow > BEYOND_PUMP * np.percentile(running, 95), Cause.STRAY_VALUE)
    full = _sustained(flow)
    is_backwards = flow < -max(BACKWARDS_KG_S, 0.05 * full)
    if is_backwards.sum() > max((flow > 0.05 * full).sum(), 0.02 * len(flow)) and not full > 0.05:
        cause = f"{columns.headings.get(name, name)} is mostly negative; check its sign"
        raise columns.sheet.error(cause, int(columns.lines[is_backwards.argmax()]))
    columns.mark(name, is_backwards, Cause.STRAY_VALUE)
    # A tap may well open for one row, but no pump gives twice its full flow.
    is_pumped = device.kind == "collector"
    heights = spike_heights(flow, 0.2 * full, 10, (flow > 0.05 * full) | is_pumped, 1)
    is_amid = np.roll(flow, 1) > 0.05 * full
    is_spike = (heights > 0) & ((is_amid & (heights > 0.5 * np.roll(flow, 1))) | (flow > 2 * full))
    columns.mark(name, is_spike | ((heights < 0) & (flow == 0)), Cause.SPIKE)


def idle_rows(flow: Series, device: Device) -> Mask:
    """Tell the rows in which nothing flows through a port."""
    return flow <= (IDLE_SHARE * _sustained(flow) if device.kind == "collector" else 0)


def _check_kilowatts(columns: Columns) -> None:
    """Tell kW from the offset of a covered pyranometer, and from a heater's standby power."""
    sun, power = (columns.values.get(name, np.zeros(2)) for name in ("irradiance", "backup"))
    read = sun[~np.isnan(sun)]
    is_faint = len(read) > 1 and 0.3 < read.max() < 1.8 and read.min() > -0.05
    if is_faint and np.abs(np.diff(read)).mean() < 0.2 * read.std():
        raise _unlikely(columns, "irradiance", int(np.nanargmax(sun)), (DARK_W_M2, 1800), "W/m²")
    read = power[~np.isnan(power)]
    if read.size and 0.2 < read.max() < 50 and np.median(read) < 0.02 * read.max():
        raise _unlikely(columns, "backup", int(np.nanargmax(power)), (50, 1e7), "W")


def _mark_dead(
    columns: Columns, name: str, where: Mask, test: Callable[[Standstill], bool]
) -> None:
    if name in columns.headings:
        is_dead = np.zeros(len(where), bool)
        for each in filter(test, standstills(columns.values[name], columns.times_s, where)):
            is_dead[each.rows] = True
        columns.mark(name, is_dead, Cause.DEAD_SENSOR)


def _has_stopped(still: Standstill) -> bool:
    """Tell a dead sensor from a plateau, and from a controller that holds its set points."""
    share = still.changing_share or 0.0
    return (still.is_lively and share > 0.5) or (still.is_abrupt and share > 0.1)


def _has_stopped_in_air(still: Standstill) -> bool:
    return _has_stopped(still) and (still.seconds > STILL_AIR_S or still.jump > SPIKE_K)


def _mark_port(columns: Columns, port: Port, device: Device, is_running: Mask) -> None:
    values = columns.values
    flow, inlet, outlet = (values[name] for name in port.quantities())
    sun = values.get("irradiance", 0 * flow)
    is_flowing = flow > 0.05 * _sustained(flow)
    # An outlet does follow a sudden change of the sun, the flow or the inlet.
    is_driven = abs(np.diff(sun, prepend=sun[0])) > SPIKE_W_M2 / 3
    is_driven |= abs(np.diff(flow, prepend=flow[0])) > 0.2 * flow
    for name in (port.inlet, port.outlet):
        is_zero = values[name] == CELSIUS.zero
        is_code = out_of_line(values[name], is_zero, DROP_TO_ZERO_K) & is_running
        columns.mark(name, is_code, Cause.ERROR_CODE)
    at_inlet, at_outlet = (spike_heights(each, SPIKE_K, 5, is_running) for each in (inlet, outlet))
    columns.mark(port.inlet, at_inlet != 0, Cause.SPIKE)
    is_spike = abs(at_outlet) > np.where(is_driven, 5 * SPIKE_K, 0)
    for run in runs(at_outlet != 0):
        is_spike[run] = is_spike[run.start]
    columns.mark(port.outlet, is_spike, Cause.SPIKE)

    def has_outlet_stopped(still: Standstill) -> bool:
        if still.changing_share is None:
            return True
        is_long = device.kind == "collector" and still.seconds > LONGEST_PLATEAU_S
        return _has_stopped(still) or (is_long and _swing(sun[still.rows]) > SPIKE_W_M2)

    # A store that is flushed cold from a perfectly steady inlet gives a steady outlet.
    is_flushed = (abs(outlet - inlet) < FLUSHED_K) & (_swing(inlet) == 0)
    is_flushed &= not is_flushed[is_flowing].all()
    _mark_dead(columns, port.outlet, is_flowing & ~is_flushed, has_outlet_stopped)
    _mark_dead(columns, port.inlet, is_flowing, _has_stopped)
    # A pump starts and stops abruptly, and is steady between.
    _mark_dead(
        columns, port.flow, is_flowing, lambda it: it.is_lively and (it.changing_share or 0) > 0.5
    )
    if device.kind == "collector" and "outdoor" in values and "irradiance" in values:
        # Heat that the air cannot have given shows that the dark is the pyranometer's.
        gains = is_flowing & (outlet > inlet + 2) & (outlet > values["outdoor"] + 5)
        for run in runs(is_flowing & (sun < DARK_W_M2)):
            seconds = columns.times_s[run.stop - 1] - columns.times_s[run.start]
            if gains[run].sum() >= DEAD_ROWS and gains[run].mean() > 0.5 and seconds > 3600:
                is_dead = np.zeros(len(sun), bool)
                is_dead[run] = True
                columns.mark("irradiance", is_dead, Cause.DEAD_SENSOR)


def _swing(values: Series) -> float:
    read = values[~np.isnan(values)]
    return float(np.ptp(read)) if read.size else 0.0


def _mark_sun(columns: Columns, ports: Sequence[Port]) -> None:
    """Clouds make real dips and peaks, so only those under a calm sky are faults."""
    values, anywhere = columns.values, np.ones(len(columns.lines), bool)
    for name in (each for each in ("irradiance", "diffuse") if each in values):
        heights = spike_heights(values[name], SPIKE_W_M2, 20, anywhere, 1)
        is_felt = ~anywhere
        for port in ports:
            is_felt |= heights * spike_heights(values[port.outlet], 0.5, 3, anywhere, 1) > 0
        is_spike = ((heights > 0) & ~is_felt) | ((heights < 0) & (values[name] <= 0))
        columns.mark(name, is_spike, Cause.SPIKE)
        _mark_dead(columns, name, values[name] > DARK_W_M2, _has_stopped)


def mark_faults(columns: Columns, ports: Sequence[Port], device: Device) -> None:
    """Make gaps of spikes and of dead stretches, and refuse a column in a wrong unit."""
    values, anywhere = columns.values, np.ones(len(columns.lines), bool)
    at_ports = {name for port in ports for name in port.quantities()}
    for name in (each for each in values if each not in at_ports):
        is_lit = ~(values[name] < DARK_W_M2) if name in ("irradiance", "diffuse") else anywhere
        columns.check_unit(name, is_lit if np.count_nonzero(is_lit) > len(is_lit) / 20 else True)
    _check_kilowatts(columns)
    for port in ports:
        _check_flow(columns, port, device)
    _mark_sun(columns, ports)
    for port in ports:
        # In stagnation a collector's sensors may leave their range, and nothing depends on them.
        is_running = ~idle_rows(values[port.flow], device)
        columns.check_unit(port.inlet, is_running)
        columns.check_unit(port.outlet, is_running)
        _mark_port(columns, port, device, is_running)
    for name in (each for each in ("outdoor", "room") if each in values):
        columns.mark(name, spike_heights(values[name], SPIKE_K, 5, anywhere) != 0, Cause.SPIKE)
        _mark_dead(columns, name, anywhere, _has_stopped_in_air)
