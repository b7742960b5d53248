"""How a device differs from one week or month of its logs to the next."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from sunbench_fmu.units import KILOWATT_HOUR
from sunbench_profiles.climates import Series

from ..engines.job import Matrix
from ..notices import Kind, Notice
from .estimation import CONFIDENCE, SINGULAR, Estimate
from .file import FreeParameter
from .models import Heat
from .residuals import Comparison

Numbers = NDArray[np.int64]
DAY = 86400.0
LEAST_DAYS_FOR_MONTHS = 85
LEAST_DAYS_FOR_WEEKS = 20
LEAST_PERIODS = 3
# A period with less than this share of the mean period's heat is shown, but not judged.
MINOR = 0.25
# Where a period says little of a parameter, this share of a mean period holds it in place.
ANCHOR = 0.05
NOTABLE_DRIFT = 2.0  # [%]
SEASONS_DAYS = 300


@dataclass(frozen=True)
class Period:
    """A week or month: its heat, and the parameters that a fit to it alone would give."""

    start: str
    fitted_share: float  # of its days
    measured_kwh: float
    modelled_kwh: float
    is_minor: bool
    values: tuple[float, ...]

    @property
    def energy_error_percent(self) -> float | None:
        """(Qmodel − Qlog)/|Qlog|."""
        measured = self.measured_kwh
        return 100 * (self.modelled_kwh - measured) / abs(measured) if measured else None


@dataclass(frozen=True)
class Calendar:
    """The days on which anything is compared, and how they fall into periods."""

    days: Numbers  # since 1970, in order
    is_monthly: bool

    @classmethod
    def of(cls, comparisons: Sequence[Comparison], is_collector: bool) -> "Calendar | None":
        """Return None for too short logs. The weeks of a lab's test differ by design."""
        if not all(each.log.has_dates for each in comparisons):
            return None
        days = np.unique(np.concatenate([each.times_s() for each in comparisons]) // DAY)
        is_monthly = len(days) >= LEAST_DAYS_FOR_MONTHS
        if is_monthly or (is_collector and len(days) >= LEAST_DAYS_FOR_WEEKS):
            return cls(days.astype(np.int64), is_monthly)
        return None

    def starts(self, times_s: Series) -> Numbers:
        """Return the first day of the period that each time lies in."""
        days = np.clip(times_s // DAY, self.days[0], self.days[-1]).astype(np.int64)
        if self.is_monthly:
            months = days.astype("datetime64[D]").astype("datetime64[M]")
            return months.astype("datetime64[D]").astype(np.int64)
        return np.asarray(days - (days - self.days[0]) % 7)


def _heat_kwh(
    calendar: Calendar, starts: Numbers, modelled: Sequence[tuple[Comparison, list[Heat]]]
) -> Matrix:
    """Return each period's measured and modelled heat, at the ports through which it leaves."""
    sums = np.zeros((2, len(starts)))
    for comparison, heats in modelled:
        log = comparison.log
        ports = [port.name for port in log.ports if port.sign > 0] or [log.ports[0].name]
        for stretch, heat in zip(log.stretches, heats, strict=True):
            own = calendar.starts(stretch.ends_s - stretch.durations_s / 2)
            rows = stretch.counted & np.isin(own, starts)
            places = np.searchsorted(starts, own[rows])
            for port in ports:
                for side, each in zip(sums, (stretch.heat_j[port], heat[port]), strict=True):
                    side += np.bincount(places, each[rows], len(starts))
    return sums / KILOWATT_HOUR.size


def _refit(
    slopes: Matrix, residuals: Series, days: Series, anchor: Matrix
) -> tuple[Series, Matrix]:
    """Return the step δ = −(JᵀJ + anchor)⁻¹·Jᵀr of a linearised fit, and its covariance by days."""
    inverse = np.linalg.pinv(slopes.T @ slopes + anchor, SINGULAR**2, hermitian=True)
    step = -inverse @ (slopes.T @ residuals)
    _, day = np.unique(days, return_inverse=True)
    pulls = np.zeros((day.max() + 1, len(step)))
    np.add.at(pulls, day, slopes * (residuals + slopes @ step)[:, None])
    return step, inverse @ pulls.T @ pulls @ inverse * len(pulls) / max(len(pulls) - 1, 1)


def _between(steps: Matrix, noises: Matrix, weights: Series) -> Matrix:
    """Return the covariance between periods: Σ w·(δ·δᵀ − V)/(1 − Σ w²), less any negative part.

    The steps δ count from the fitted values, and V is what the scatter of days explains of each.
    This is the method of moments for a random effect, with weights w that follow the heat.
    """
    weights = weights / weights.sum()
    spread = np.einsum("k,ki,kj->ij", weights, steps, steps) / (1 - weights @ weights)
    sizes, axes = np.linalg.eigh(spread - np.einsum("k,kij->ij", weights, noises))
    return np.asarray((axes * np.maximum(sizes, 0)) @ axes.T)


def by_period(
    calendar: Calendar,
    modelled: Sequence[tuple[Comparison, list[Heat]]],
    fitted_count: int,
    slopes: Matrix,
    free: Sequence[FreeParameter],
    found: Estimate,
) -> tuple[tuple[Period, ...], Series, Estimate]:
    """Return the periods, each parameter's deviation between them, and an estimate that holds it.

    `slopes` are those of all logs' residuals. The first `fitted_count` logs were fitted.
    """
    times = [each.times_s() for each, _ in modelled]
    is_fitted = np.repeat(np.arange(len(times)) < fitted_count, [len(each) for each in times])
    moments = np.concatenate(times)
    residuals = np.concatenate([each.residuals(heat) for each, heat in modelled])
    own = calendar.starts(moments)
    starts = np.unique(own)
    measured, found_kwh = _heat_kwh(calendar, starts, modelled)
    is_minor = abs(measured) < MINOR * abs(measured).mean()

    norms = np.linalg.norm(slopes, axis=0)
    norms[np.array(found.is_blind, bool) | np.array(found.is_on_bound, bool) | (norms == 0)] = (
        np.inf
    )
    scaled = slopes / norms
    anchor = ANCHOR * scaled.T @ scaled / len(starts)
    masks = [own == start for start in starts]
    refits = [_refit(scaled[rows], residuals[rows], moments[rows] // DAY, anchor) for rows in masks]
    steps, noises = (np.array(each) for each in zip(*refits, strict=True))
    values = np.clip(found.values + steps / norms, [p.min for p in free], [p.max for p in free])
    periods = tuple(
        Period(
            str(np.datetime64(int(start), "D")),
            float(is_fitted[masks[index]].mean()),
            float(measured[index]),
            float(found_kwh[index]),
            bool(is_minor[index]),
            tuple(values[index].tolist()),
        )
        for index, start in enumerate(starts)
    )
    if (judged := int((~is_minor).sum())) < LEAST_PERIODS or not free:
        return periods, np.zeros(len(free)), found
    between = _between(steps, noises, abs(measured) * ~is_minor) / np.outer(norms, norms)
    # Few periods give the scatter only roughly, and so it gets their own Student's factor.
    widening = stats.t.ppf(0.5 + CONFIDENCE / 2, judged - 1) / found.coverage_factor
    wider = replace(found, covariance=found.covariance + widening**2 * between)
    return periods, np.sqrt(np.diag(between)), wider


def drift_notices(periods: Sequence[Period]) -> Iterator[Notice]:
    """Warn where the measured heat moves against the model's: steadily, or to and fro."""
    judged = [each for each in periods if not each.is_minor and each.modelled_kwh]
    if len(judged) < LEAST_PERIODS:
        return
    yields = np.array([100 * (each.measured_kwh / each.modelled_kwh - 1) for each in judged])
    days = np.array([each.start for each in judged], "datetime64[D]").astype(float)
    line = stats.linregress(days, yields)
    change = line.slope * np.ptp(days)
    if abs(change) > NOTABLE_DRIFT and line.pvalue < 1 - CONFIDENCE:
        cause = "soiling" if change < 0 else "a pyranometer that gets dirty"
        yield Notice(
            Kind.UNCERTAIN,
            f"The device drifts: against the model, its heat {'falls' if change < 0 else 'rises'} "
            f"by {abs(change):.1f} % from the period of {judged[0].start} to that of "
            f"{judged[-1].start}. The cause may be {cause}, or a sensor that drifts.",
        )
    elif np.ptp(yields) > 2 * NOTABLE_DRIFT:
        best, worst = judged[int(yields.argmax())], judged[int(yields.argmin())]
        yield Notice(
            Kind.UNCERTAIN,
            f"The device drifts to and fro: against the model, its heat is {yields.max():+.1f} % "
            f"in the period of {best.start}, and {yields.min():+.1f} % in that of {worst.start}. "
            "The cause may be soiling and cleaning, snow, or shade that the model lacks.",
        )


def season_notices(comparisons: Sequence[Comparison]) -> Iterator[Notice]:
    """Say that a collector's short log cannot show how it changes over a year."""
    days = sum(len(np.unique(each.times_s() // DAY)) for each in comparisons)
    if days < SEASONS_DAYS:
        yield Notice(
            Kind.UNCERTAIN,
            f"The logs cover only {days} days, so the intervals cannot hold what soiling and the "
            "seasons do. In a field, that moves the heat by some per cent. Logs of other months "
            "under verify widen the intervals, and leave the values as they are.",
        )
