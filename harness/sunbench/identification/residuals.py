"""Measured against modelled heat: low-pass filtered for the fit, and summed for a verdict."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter1d

from sunbench_fmu.units import KILOWATT_HOUR
from sunbench_profiles.climates import Series

from ..files.gaps import Gaps
from ..files.rows import name_lines, runs
from ..notices import Kind, Notice
from .logs import Log, Stretch
from .models import Heat, Simulate

SAMPLES_PER_FILTER = 4
# A Gaussian of this deviation [samples] averages over as long as a box of the filter's length.
WIDTH = SAMPLES_PER_FILTER / np.sqrt(2 * np.pi)
MARGIN = 6  # samples before and after a stretch, into which the filter reaches
# A port that carries less than this share of the log's largest gets no percentage.
MINOR_PORT = 0.02
OUTLYING = 8.0  # times the typical residual
NOTABLE_MISFIT = 0.25  # of the measured power


@dataclass(frozen=True)
class Energies:
    """The net heat through a port, and its error as a share of the measured."""

    measured_kwh: float
    modelled_kwh: float
    energy_error_percent: float | None  # None at a minor port


@dataclass(frozen=True, eq=False)
class Curves:
    """The filtered power at a port, from the log's start on."""

    time_h: Series
    measured_w: Series
    modelled_w: Series


@dataclass(frozen=True)
class Agreement:
    """How well the model follows a log. The mappings are by port."""

    log: str
    rms_w: float
    energies: dict[str, Energies]
    curves: dict[str, Curves]
    gaps: Gaps


class Filter:
    """Turns the heat in a stretch's counted rows into evenly spaced, smoothed powers [W]."""

    def __init__(self, stretch: Stretch, port: str, filter_s: float) -> None:
        self._spacing = filter_s / SAMPLES_PER_FILTER
        middles = stretch.ends_s - stretch.durations_s / 2
        self.samples = MARGIN + ((middles - middles[0]) // self._spacing).astype(int)
        self._counted = stretch.counted
        self.times_s = middles[0] + self._spacing * (
            np.arange(self.samples[-1] + MARGIN + 1) - MARGIN + 0.5
        )
        flowing = self.smooth(np.sign(stretch.capacity_rates_w_k[port]))
        self.informative = flowing > 0.01 * flowing.max()

    def smooth(self, heat_j: Series) -> Series:
        """Return the power [W] at each of `times_s`.

        P = g ∗ (ΣQ/Δt): the heat Q [J] in each sample of Δt [s], through a Gaussian g. This is our
        own choice, so that the fit follows the heat and not the exact moment at which it comes.
        """
        sums = np.bincount(self.samples, heat_j * self._counted, len(self.times_s))
        power: Series = gaussian_filter1d(sums / self._spacing, WIDTH, mode="constant")
        return power


@dataclass(frozen=True)
class Comparison:
    """A log, and a filter for each port of each of its stretches."""

    log: Log
    filters: list[dict[str, Filter]]

    @classmethod
    def of(cls, log: Log, filter_s: float) -> "Comparison":
        """Prepare the filters."""
        ports = [port.name for port in log.ports]
        return cls(log, [{p: Filter(each, p, filter_s) for p in ports} for each in log.stretches])

    def modelled(self, simulate: Simulate) -> list[Heat]:
        """Run the model on each stretch."""
        return [simulate(self.log, stretch) for stretch in self.log.stretches]

    def residuals(self, modelled: list[Heat]) -> Series:
        """Return modelled less measured power [W], where there was flow to measure."""
        parts = [
            each.smooth(heat[port] - stretch.heat_j[port])[each.informative]
            for stretch, heat, filters in zip(
                self.log.stretches, modelled, self.filters, strict=True
            )
            for port, each in filters.items()
        ]
        return np.concatenate(parts)

    def times_s(self) -> Series:
        """Return the time of each of the `residuals`, on the log's clock."""
        filters = (each for by_port in self.filters for each in by_port.values())
        return np.concatenate([each.times_s[each.informative] for each in filters])

    def _curves(self, modelled: list[Heat]) -> dict[str, Curves]:
        stretches = self.log.stretches
        start = stretches[0].ends_s[0] - stretches[0].durations_s[0]
        curves = {}
        for port in (each.name for each in self.log.ports):
            parts = [
                (
                    (filters[port].times_s - start) / 3600,
                    filters[port].smooth(stretch.heat_j[port]),
                    filters[port].smooth(heat[port]),
                )
                for stretch, heat, filters in zip(stretches, modelled, self.filters, strict=True)
            ]
            curves[port] = Curves(*map(np.concatenate, zip(*parts, strict=True)))
        return curves

    def _counted_kwh(self, heats: list[Heat], port: str) -> float:
        pairs = zip(heats, self.log.stretches, strict=True)
        counted = np.concatenate([heat[port][stretch.counted] for heat, stretch in pairs])
        return KILOWATT_HOUR.from_si(float(counted.sum()))

    def agreement(self, modelled: list[Heat]) -> Agreement:
        """Compare the model with the log. A port's error is (Qmodel − Qlog)/|Qlog|."""
        logged = [stretch.heat_j for stretch in self.log.stretches]
        measured = {port.name: self._counted_kwh(logged, port.name) for port in self.log.ports}
        minor = MINOR_PORT * max(map(abs, measured.values()))
        energies = {}
        for port, heat in measured.items():
            found = self._counted_kwh(modelled, port)
            error = 100 * (found - heat) / abs(heat) if abs(heat) > minor else None
            energies[port] = Energies(heat, found, error)
        rms = root_mean_square(self.residuals(modelled))
        return Agreement(self.log.name, rms, energies, self._curves(modelled), self.log.gaps)

    def outliers(self, modelled: list[Heat], typical_w: float) -> list[Notice]:
        """Name the rows that the model misses by far more than the rest, as at a failed sensor."""
        notices, stretches = [], self.log.stretches
        lines = np.concatenate([each.lines for each in stretches])
        for port, curves in self._curves(modelled).items():
            scale = max(abs(curves.measured_w).max(), abs(curves.modelled_w).max())
            limit = max(OUTLYING * typical_w, NOTABLE_MISFIT * scale)
            is_far = [
                (abs(by[port].smooth(heat[port] - each.heat_j[port])) > limit)[by[port].samples]
                & each.counted
                for each, heat, by in zip(stretches, modelled, self.filters, strict=True)
            ]
            if far := runs(np.concatenate(is_far)):
                text = (
                    f"{self.log.name}, {name_lines(lines, far, self.log.files)}: the model misses "
                    f"{port} by far more than elsewhere. Check the sensors there, and before."
                )
                notices.append(Notice(Kind.LOG, text))
        return notices


def root_mean_square(residuals: Series) -> float:
    """Return √(Σr²/n), in the residuals' unit."""
    return float(np.sqrt(np.mean(residuals**2)))


def robust_deviation(residuals: Series) -> float:
    """Return σ = median|r|/0.6745, which outliers hardly move (Huber, Robust Statistics, 1981)."""
    return float(np.median(abs(residuals))) / 0.6745
