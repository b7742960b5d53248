"""Bounded least squares from several starts, and the uncertainty of what it finds."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np
from scipy import optimize, stats

from sunbench_profiles.climates import Series

from ..engines.job import Matrix, Progress
from ..errors import InputError, RunError
from .file import FreeParameter
from .setups import WHOLE_NUMBERS

Residuals = Callable[[Series], Series]
Map = Callable[[Residuals, Iterable[Series]], Iterable[Series]]
# As shares of a parameter's range. Layers and controllers make the model rough on a finer scale.
STEP = 0.002
ON_BOUND = 0.002
TOLERANCE = 1e-4
ROUGH_TOLERANCE = 5e-3
MOST_ITERATIONS = 40
BLOCKS = 20
SINGULAR = 1e-4
SAME_MINIMUM = 1.1  # times the least sum of squares
SAME_POINT = 0.05  # as a share of each range
RANGE_VARIANCE = 0.25  # the most that a value from 0 to 1 can have
CONFIDENCE = 0.95


@dataclass(frozen=True)
class Estimate:
    """The best values, in the parameters' own units."""

    values: Series
    covariance: Matrix
    is_blind: list[bool]  # the data say nothing of it, or only of its combination with others
    is_on_bound: list[bool]
    coverage_factor: float
    residuals: Series
    agreeing_starts: int
    has_converged: bool


def jackknife(jacobian: Matrix, residuals: Series) -> tuple[Matrix, list[bool], float]:
    """Return the covariance, which parameters are blind, and the factor for the interval.

    Residuals that are near in time are correlated, by the filter and by the model's faults. So the
    record is cut into blocks, and the linearised fit is repeated without each in turn:

        δk = (JᵀJ)⁻¹·Jᵀr over all blocks but k,    C = (n − 1)/n · Σ (δk − δmean)(δk − δmean)ᵀ

    for n blocks, with J the residuals' slopes. The factor is Student's t for n − 1 degrees of
    freedom. Efron and Tibshirani, An Introduction to the Bootstrap (1993), chapter 11.
    """
    norms = np.linalg.norm(jacobian, axis=0)
    norms[norms <= 1e-9 * norms.max()] = np.inf
    scaled = jacobian / norms
    _, strengths, directions = np.linalg.svd(scaled, full_matrices=False)
    is_blind = (directions[strengths < SINGULAR] ** 2).sum(axis=0) > 0.01
    normal, gradient = scaled.T @ scaled, scaled.T @ residuals
    blocks = np.array_split(np.arange(len(residuals)), min(BLOCKS, len(residuals)))
    shifts = np.array(
        [
            np.linalg.pinv(normal - scaled[rows].T @ scaled[rows], SINGULAR**2, hermitian=True)
            @ (gradient - scaled[rows].T @ residuals[rows])
            for rows in blocks
        ]
    )
    shifts = (shifts - shifts.mean(axis=0)) / norms
    covariance = shifts.T @ shifts * (len(blocks) - 1) / len(blocks)
    return covariance, is_blind.tolist(), float(stats.t.ppf(0.5 + CONFIDENCE / 2, len(blocks) - 1))


class _UnitCube:
    """The residuals over the unit cube of the parameters' ranges."""

    def __init__(
        self,
        residuals: Residuals,
        free: list[FreeParameter],
        apply: Map,
        tolerance: float = TOLERANCE,
    ) -> None:
        self.tolerance = tolerance
        self.low = np.array([each.min for each in free])
        self.span = np.array([each.max - each.min for each in free])
        self.first = (np.array([each.start for each in free]) - self.low) / self.span
        whole = np.array([each.name in WHOLE_NUMBERS for each in free])
        self._steps = np.minimum(np.maximum(STEP, whole / self.span), 0.5)
        self._residuals, self._apply = residuals, apply
        # At the user's own start a refusal is an error. Elsewhere it only turns the search back.
        self._last = self.first, residuals(self.values(self.first))
        if not np.isfinite(self._last[1]).all():
            raise RunError("The model gives no numbers at the parameters' starts.")
        if len(self._last[1]) < 2 * len(free):
            raise InputError(f"The logs hold too little flow to fit {len(free)} parameters.")
        self._refused = np.full_like(self._last[1], np.inf)

    def values(self, point: Series) -> Series:
        values: Series = self.low + self.span * point
        return values

    def _at(self, point: Series) -> Series:
        try:
            return self._residuals(self.values(point))
        except (InputError, RunError):
            return self._refused

    def at(self, point: Series) -> Series:
        if not np.array_equal(point, self._last[0]):
            self._last = point.copy(), self._at(point)
        return self._last[1]

    def slopes(self, point: Series, direction: int = 1) -> Matrix:
        here = self.at(point)
        steps = direction * self._steps
        steps = np.where((point + steps > 1) | (point + steps < 0), -steps, steps)
        moved = np.array(list(self._apply(self._at, point + np.diag(steps))))
        slopes: Matrix = np.nan_to_num((moved - here) / steps[:, None], posinf=0, neginf=0).T
        return slopes


class _JoinedError(Exception):
    """A search has come to a minimum that an earlier one found, which is its argument."""


def _agreeing(found: list[Any]) -> int:
    least = min(each.cost for each in found)
    return sum(bool(each.cost <= SAME_MINIMUM * least + 1e-9) for each in found)


def _descend(problem: _UnitCube, start: Series, known: list[Any], tick: Callable[[], None]) -> Any:
    """Return the minimum below a start: a new one, or a `known` one as soon as it is near."""

    def slopes(point: Series) -> Matrix:
        tick()
        cost = 0.5 * np.sum(problem.at(point) ** 2)
        for each in known:
            if abs(point - each.x).max() < SAME_POINT and cost >= each.cost:
                raise _JoinedError(each)
        return problem.slopes(point)

    options = {"ftol": problem.tolerance, "xtol": TOLERANCE, "max_nfev": MOST_ITERATIONS}
    try:
        return optimize.least_squares(problem.at, start, slopes, (0, 1), **options)
    except _JoinedError as joined:
        return joined.args[0]


def _search(problem: _UnitCube, points: list[Series], progress: Progress) -> list[Any]:
    """Return the minimum from each start, until most of them agree on the best."""
    found: list[Any] = []
    for number, point in enumerate(points):
        done = count(number * MOST_ITERATIONS)

        def tick(done: Iterator[int] = done) -> None:
            progress(next(done), len(points) * MOST_ITERATIONS)

        start = np.clip(point, 1e-9, 1 - 1e-9)
        if np.isfinite(problem.at(start)).all():
            found.append(_descend(problem, start, found, tick))
            if 2 * _agreeing(found) > len(points):
                break
    return found


def slopes_at(
    residuals: Residuals, free: list[FreeParameter], values: Series, apply: Map
) -> Matrix:
    """Return how the residuals change with each parameter, in its own unit, around some values."""
    there = zip(free, values.tolist(), strict=True)
    problem = _UnitCube(residuals, [p.model_copy(update={"start": x}) for p, x in there], apply)
    return np.asarray(problem.slopes(problem.first) / problem.span)


def estimate(
    residuals: Residuals,
    free: list[FreeParameter],
    starts: int,
    seed: int,
    apply: Map,
    progress: Progress,
    rough: Residuals | None = None,
) -> Estimate:
    """Minimise the residuals from the given start, and from a seeded spread of others.

    If cheaper `rough` ones are given, the starts search those, and only the best goes on.
    """
    problem = _UnitCube(residuals, free, apply)
    others = stats.qmc.LatinHypercube(len(free), seed=seed).random(starts - 1)
    points = [problem.first, *(0.5 * (others + problem.first))]
    searched = _UnitCube(rough, free, apply, ROUGH_TOLERANCE) if rough else problem
    found = _search(searched, points, progress)
    best = min(found, key=lambda each: each.cost)
    if rough:
        start = best.x if np.isfinite(problem.at(best.x)).all() else points[0].clip(1e-9, 1 - 1e-9)
        best = _descend(problem, start, [], lambda: None)
    central = (best.jac + problem.slopes(best.x, -1)) / 2
    covariance, is_blind, factor = jackknife(central, best.fun)
    # However little the data say, a parameter lies within its range.
    blind = np.array(is_blind)
    covariance = np.where(blind[:, None] | blind, 0, covariance) + np.diag(1e6 * blind)
    covariance = RANGE_VARIANCE * np.linalg.solve(
        covariance + RANGE_VARIANCE * np.eye(len(free)), covariance
    )
    covariance = (covariance + covariance.T) / 2 * np.outer(problem.span, problem.span)
    return Estimate(
        problem.values(best.x),
        covariance,
        is_blind,
        (np.minimum(best.x, 1 - best.x) < ON_BOUND).tolist(),
        factor,
        best.fun,
        _agreeing(found),
        best.status > 0,
    )
