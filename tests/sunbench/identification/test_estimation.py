import numpy as np
from pytest import approx
from scipy.signal import lfilter

from sunbench.identification.estimation import estimate, jackknife
from sunbench.identification.file import FreeParameter


def test_the_jackknife_of_a_mean_gives_its_standard_error():
    # Twenty values of ±1 have s²/n = 1/19, and Student's t for 19 degrees is 2.093.
    covariance, is_blind, factor = jackknife(np.ones((20, 1)), np.resize([1.0, -1.0], 20))
    assert (covariance[0, 0], factor) == approx((1 / 19, 2.093), rel=1e-4)
    assert is_blind == [False]


def test_parameters_that_act_alike_or_not_at_all_are_blind():
    times = np.linspace(0, 1, 100)
    slopes = np.column_stack([times, 2 * times, 0 * times, np.cos(9 * times)])
    assert jackknife(slopes, np.sin(50 * times))[1] == [True, True, True, False]


def test_intervals_cover_the_truth_under_correlated_noise():
    times = np.linspace(0, 1, 2000)
    shapes = np.column_stack([np.ones_like(times), np.sin(40 * times)])
    parameters = [FreeParameter(name=name, start=0, min=-20, max=20) for name in "ab"]
    covered = []
    for seed in range(100):
        noise = lfilter([1], [1, -0.9], np.random.default_rng(seed).normal(size=len(times)))
        measured = shapes @ [1, 2] + noise
        found = estimate(
            lambda x, y=measured: shapes @ x - y, parameters, 1, 0, map, lambda *_: None
        )
        margins = found.coverage_factor * np.sqrt(np.diag(found.covariance))
        covered.append(abs(found.values - [1, 2]) <= margins)
    assert 0.88 <= np.mean(covered) <= 0.99


def test_several_starts_leave_a_local_minimum():
    parameters = [FreeParameter(name="x", start=1, min=0, max=10)]
    times = np.linspace(0, 3, 200)

    def from_starts(count):
        return estimate(
            lambda x: np.sin(x * times) - np.sin(5 * times),
            parameters,
            count,
            0,
            map,
            lambda *_: None,
        ).values[0]

    assert from_starts(1) != approx(5, abs=0.5)
    assert from_starts(6) == approx(5, abs=0.01)


def two_valleys(calls):
    """Residuals with a shallow minimum near x = 2, and the true one at x = 8."""

    def residuals(values):
        calls.append(values[0])
        (x,) = values
        return np.tile([(x - 2) * (x - 8), 0.3 * (x - 8)], 20)

    return residuals


def test_a_start_in_a_shallow_valley_does_not_end_the_search():
    free = [FreeParameter(name="x", start=3.5, min=0, max=16)]
    found = estimate(two_valleys([]), free, 4, 0, map, lambda *_: None)
    assert found.values == approx([8], abs=1e-3)


def test_starts_that_agree_are_not_repeated():
    free, counts = [FreeParameter(name="x", start=9, min=6, max=16)], []
    for starts in (1, 40):
        calls = []
        found = estimate(two_valleys(calls), free, starts, 0, map, lambda *_: None)
        counts.append(len(calls))
    assert found.agreeing_starts == 21
    assert counts[1] < 15 * counts[0]


def test_a_rough_search_ends_on_the_true_residuals():
    free, true = [FreeParameter(name="x", start=9, min=6, max=16)], two_valleys([])
    found = estimate(true, free, 4, 0, map, lambda *_: None, lambda values: true(values - 0.5))
    assert found.values == approx([8], abs=1e-3)
