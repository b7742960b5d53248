"""Faults of a log's sensors that no single cell shows: dead readings, and unlikely sizes."""

import numpy as np

from sunbench_profiles.climates import Series

from ..files.columns import Columns
from ..files.rows import Lines, Mask, name_lines, runs
from ..files.sheet import Sheet
from .logs import Device, Log

DEAD_ROWS = 30
DEAD_SECONDS = 900.0
DARK_W_M2 = 20.0
FLUSHED_K = 0.1


def check_alive(
    sheet: Sheet, name: str, lines: Lines, durations: Series, values: Series, must_vary: bool
) -> None:
    """Refuse a reading that stands still, if it is lively elsewhere or `must_vary`."""
    is_same = np.diff(values) == 0
    for run in runs(is_same):
        rows = slice(run.start, run.stop + 1)
        if rows.stop - rows.start < DEAD_ROWS or durations[rows].sum() < DEAD_SECONDS:
            continue
        others = np.delete(is_same, run)
        if others.mean() < 0.5 if others.size >= DEAD_ROWS else must_vary:
            raise sheet.error(
                f"{name} does not change at all, as if its sensor were dead. Empty those cells, "
                "and they count as a gap",
                name_lines(lines, [rows]),
            )


def check_peak(
    sheet: Sheet, name: str, lines: Lines, values: Series, span: tuple[float, float], unit: str
) -> None:
    """Refuse a column whose largest value is out of all proportion to the device."""
    peak = int(values.argmax())
    if not span[0] <= values[peak] <= span[1]:
        raise sheet.error(
            f"{name} peaks here at {values[peak]:.3g} {unit}, where {span[0]:.3g} to {span[1]:.3g} "
            "would be expected; check its unit",
            int(lines[peak]),
        )


def check_sensors(columns: Columns, log: Log, device: Device, rows: Mask, spans: Series) -> None:
    """Refuse dead sensors and unlikely sizes in some `rows`. `spans` are all rows' lengths [s]."""
    sheet, values = columns.sheet, columns.values

    def alive(name: str, where: Mask, must_vary: bool = False) -> None:
        if heading := columns.headings.get(name):
            where = where & rows
            lines, read = columns.lines[where], values[name][where]
            check_alive(sheet, heading, lines, spans[where], read, must_vary)

    def peak(name: str, least: float, span: tuple[float, float], unit: str) -> None:
        if name in values and values[name][rows].max() > least:
            heading = columns.headings.get(name, name)
            check_peak(sheet, heading, columns.lines[rows], values[name][rows], span, unit)

    for port in log.ports:
        flow = values[port.flow]
        if device.size:
            # From a turnover of the store in four days to one in 20 s; for a collector, per m².
            slowest, fastest = (5e-4, 0.3) if device.kind == "collector" else (3e-6, 0.05)
            peak(port.flow, 0, (slowest * device.size, fastest * device.size), "kg/s")
        is_flowing = flow > 0.05 * flow[rows].max()
        # A store that is flushed cold from a perfectly steady inlet gives a steady outlet.
        inlet = values[port.inlet]
        is_flushed = (abs(values[port.outlet] - inlet) < FLUSHED_K) & (np.ptp(inlet[rows]) == 0)
        is_flushed &= not is_flushed[is_flowing & rows].all()
        alive(port.outlet, is_flowing & ~is_flushed, must_vary=True)
        alive(port.inlet, is_flowing)
        alive(port.flow, is_flowing)
    if _is_sun_in_kilowatts(values, rows):
        peak("irradiance", 0, (DARK_W_M2, 1800), "W/m²")
    if _is_heater_in_kilowatts(values, rows):
        peak("backup", 0.2, (50, 1e7), "W")
    if "irradiance" in values:
        alive("irradiance", values["irradiance"] > DARK_W_M2)
    for name in ("outdoor", "room"):
        alive(name, rows)


def _is_sun_in_kilowatts(values: dict[str, Series], rows: Mask) -> bool:
    """Tell an irradiance in kW/m² from the offset of a covered pyranometer."""
    sun = values.get("irradiance", np.zeros(len(rows)))[rows]
    is_smooth = np.abs(np.diff(sun)).mean() < 0.2 * sun.std()
    return bool(0.3 < sun.max() < 1.8 and sun.min() > -0.05 and is_smooth)


def _is_heater_in_kilowatts(values: dict[str, Series], rows: Mask) -> bool:
    """Tell a heater in kW from the standby power of one that stayed off."""
    power = values.get("backup", np.zeros(len(rows)))[rows]
    return bool(np.median(power) < 0.02 * power.max())
