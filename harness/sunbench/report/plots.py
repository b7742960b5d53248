"""The plots. Users' text is drawn as it is, never as mathematics."""

from __future__ import annotations

import calendar
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from sunbench_profiles.climates import Series
from sunbench_profiles.tables import MONTH_FIRST_HOURS

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SOLAR, BACKUP, WATER, GREY, FAULT = "#e69f00", "#a0503c", "#0072b2", "#8a8a8a", "#cc0033"
PALETTE = (
    WATER,
    SOLAR,
    "#009e73",
    BACKUP,
    "#cc79a7",
    "#56b4e9",
    "#222222",
    GREY,
    "#7b52ab",
    "#9a9a00",
)
MONTHS = calendar.month_abbr[1:]
LONGEST_LABEL = 40


def short(text: str) -> str:
    """Return a name that fits a legend, which would skip one that starts with an underscore."""
    return " " + (text if len(text) <= LONGEST_LABEL else text[: LONGEST_LABEL - 1] + "…")


def monthly_energy(axes: Axes, months: Sequence[Mapping[str, float]]) -> None:
    """Draw the heat supplied in each month, against the load."""
    top = np.zeros(len(months))
    for key, label, colour in (
        ("solar_heat_kwh", "Solar", SOLAR),
        ("heat_pump_heat_kwh", "Heat pump", PALETTE[2]),
        ("backup_heat_kwh", "Backup", BACKUP),
        ("unmet_kwh", "Unmet", FAULT),
    ):
        values = np.array([month.get(key, 0) for month in months])
        if abs(values).sum() > 0.5:
            axes.bar(MONTHS, values, bottom=np.where(values < 0, 0, top), color=colour, label=label)
            top += np.maximum(values, 0)
    axes.plot(
        MONTHS, [month["load_kwh"] for month in months], "o-", color="black", ms=3, label="Load"
    )
    axes.set(ylabel="Heat [kWh]")
    axes.set_ylim(top=max(axes.get_ylim()[1], 1.05 * top.max()))
    axes.grid(axis="y")


def stacks(axes: Axes, bars: Mapping[str, Sequence[tuple[str, float, str]]], unit: str) -> None:
    """Draw lying bars, each of named parts with their values and colours."""
    for number, parts in enumerate(bars.values()):
        left, total = 0.0, sum(max(value, 0) for _, value, _ in parts)
        for label, value, colour in (each for each in parts if each[1] > 5e-4 * total):
            axes.barh(number, value, left=left, color=colour, label=f"{label}: {value:.0f}")
            left += value
    axes.set_yticks(range(len(bars)), list(bars))
    axes.invert_yaxis()
    axes.set(xlabel=unit)
    axes.grid(axis="x")


def tank_temperatures(axes: Axes, layers_c: Series, boundaries: Series, days: range) -> None:
    """Draw the layers' temperatures over some days, hour by hour; a whole year by daily means."""
    shown = layers_c[:, 24 * days.start : 24 * days.stop]
    is_year = len(days) > 31
    shown = shown.reshape(len(shown), -1, 24).mean(axis=2) if is_year else shown
    edges = np.linspace(days.start, days.stop, shown.shape[1] + 1)
    low, high = layers_c.min(), layers_c.max()
    mesh = axes.pcolormesh(
        edges, 100 * boundaries, shown, cmap="RdYlBu_r", vmin=low, vmax=high, rasterized=True
    )
    axes.figure.colorbar(mesh, label="Temperature [°C]")
    if is_year:
        axes.set_xticks(np.array(MONTH_FIRST_HOURS[:-1]) / 24 + 15, MONTHS)
    else:
        axes.set_xticks(list(days), [f"{day - days.start + 1}" for day in days])
        axes.set(xlabel="Day")
    axes.set(ylabel="Height [%]")


def grouped_bars(
    axes: Axes, names: Sequence[str], series: Mapping[str, ArrayLike], label: str
) -> None:
    """Draw some values side by side for each name."""
    width = 0.8 / len(series)
    for number, (name, values) in enumerate(series.items()):
        places = np.arange(len(names)) + (number + 0.5) * width - 0.4
        axes.bar(places, values, width, label=name, color=PALETTE[number])
    axes.set_xticks(range(len(names)), names, rotation=90 if len(names) > 8 else 0)
    axes.axhline(0, color="black", lw=0.6)
    axes.set(ylabel=label)
    axes.grid(axis="y")


def lines(
    axes: Axes,
    series: Mapping[str, tuple[ArrayLike, ArrayLike]],
    labels: tuple[str, str],
    style: str,
) -> None:
    """Draw named lines or points."""
    for number, (name, (across, up)) in enumerate(series.items()):
        colour = PALETTE[number % len(PALETTE)]
        axes.plot(across, up, style, color=colour, label=short(name), lw=1, ms=3)
    axes.set(xlabel=labels[0], ylabel=labels[1])
    axes.grid()
