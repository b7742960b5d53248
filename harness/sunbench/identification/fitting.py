"""From a study to parameters, their uncertainty, a verification and a prediction."""

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from sunbench_profiles.climates import Series

from ..conditions.standard_cases import standard_cases
from ..engines.choice import checked_engine
from ..engines.job import Matrix, Progress
from ..errors import InputError
from ..notices import Kind, Notice, distinct
from ..system.description import System
from ..system.notices import system_notices
from . import prediction
from .estimation import Estimate, Map, Residuals, estimate, slopes_at
from .field import ROWS_NOTICE, in_field
from .file import FitFile
from .models import Configure
from .parameters import FittedParameter, correlation_of, fitted_parameters, parameter_notices
from .periods import Calendar, Period, by_period, drift_notices, season_notices
from .prediction import PredictedYear
from .residuals import Agreement, Comparison, robust_deviation, root_mean_square
from .setups import FILTER_H, FitSetup
from .study import Study, check_counted
from .thinning import thinned

INTERVAL_NOTICE = Notice(
    Kind.METHOD,
    "The intervals cover the scatter in the logs. They do not cover a sensor's calibration, or a "
    "fault of the model that is the same throughout.",
)
DST_NOTICE = Notice(
    Kind.METHOD,
    "This is a DST-style fit. It does not claim to conform to ISO 9459-5, and its parameters do "
    "not suit that standard's own program.",
)


@dataclass(frozen=True, eq=False)
class Fit:
    """What a fit found, and how well the model then follows the logs."""

    file: FitFile
    files_read: tuple[Path, ...]
    engine: str
    filter_h: float
    parameters: tuple[FittedParameter, ...]
    correlation: Matrix
    rms_w: float
    fitted: tuple[Agreement, ...]
    verified: tuple[Agreement, ...]  # with the logs that the fit did not see
    system: System | None  # None for a foreign FMU
    notices: tuple[Notice, ...]
    prediction: tuple[PredictedYear, ...] = ()
    periods: tuple[Period, ...] = ()

    @property
    def worst_verified_error_percent(self) -> float:
        """The largest error in the energy at any port of a verified log."""
        ports = (port for log in self.verified for port in log.energies.values())
        return max((abs(port.energy_error_percent or 0) for port in ports), default=0)


def _residuals(study: Study, configure: Configure, comparisons: list[Comparison]) -> Residuals:
    names = [each.name for each in study.free]

    def residuals(values: Series) -> Series:
        simulate = configure(dict(zip(names, values.tolist(), strict=True)))
        return np.concatenate([each.residuals(each.modelled(simulate)) for each in comparisons])

    return residuals


def estimate_parameters(
    study: Study,
    configure: Configure,
    comparisons: list[Comparison],
    threads: int,
    progress: Progress,
    rough: Sequence[Comparison] = (),
) -> Estimate:
    """Fit the study's free parameters, on any `rough` logs first. With none, the model stands."""
    residuals = _residuals(study, configure, comparisons)
    if not study.free:
        return Estimate(np.empty(0), np.empty((0, 0)), [], [], 0.0, np.zeros(1), 1, True)
    with ThreadPoolExecutor(threads) as pool:
        apply: Map = pool.map if threads > 1 else map
        file, first = study.file, _residuals(study, configure, list(rough)) if rough else None
        return estimate(residuals, study.free, file.starts, file.seed, apply, progress, first)


def _slopes(
    study: Study, configure: Configure, comparisons: list[Comparison], found: Estimate, threads: int
) -> Matrix:
    """Return the slopes of all logs' residuals at the fitted values."""
    if not study.free:
        return np.empty((sum(len(each.times_s()) for each in comparisons), 0))
    residuals = _residuals(study, configure, comparisons)
    with ThreadPoolExecutor(threads) as pool:
        return slopes_at(residuals, study.free, found.values, pool.map if threads > 1 else map)


def _study_notices(study: Study) -> Iterator[Notice]:
    if study.file.notice:
        yield Notice(Kind.QUOTED, study.file.notice)
    if study.file.model == "dst":
        yield DST_NOTICE
    yield from study.notices


def _search_notices(study: Study, found: Estimate) -> Iterator[Notice]:
    if study.free:
        yield INTERVAL_NOTICE
    if not found.has_converged:
        text = "The search stopped before it settled; start it from these values."
        yield Notice(Kind.UNCERTAIN, text)
    if study.free and study.file.starts > 1 and found.agreeing_starts == 1:
        yield Notice(Kind.UNCERTAIN, "Only one start reached this minimum; try more starts.")


def _fitted_system(setup: FitSetup, parameters: Sequence[FittedParameter]) -> System:
    system = setup.system({each.free.name: each.value for each in parameters})
    # What the data left open is as good as assumed, and each later result should say so.
    left_open = [each.free.name for each in parameters if not each.determined]
    assumed = [*(system.assumed or ()), *setup.keys_of(left_open)]
    return system.model_copy(update={"assumed": assumed or None})


def _with_prediction(fit: Fit, setup: FitSetup, found: Estimate, progress: Progress) -> Fit:
    system = _fitted_system(setup, fit.parameters)
    free = [each.free for each in fit.parameters]
    years, notices = prediction.predict(setup.system, free, found, standard_cases(), progress)
    notices += system_notices(system)
    if fit.file.model == "dst":
        years = [prediction.with_rated_electricity(year, system) for year in years]
        notices += [prediction.ELECTRICITY_NOTICE] if setup.kind == "pumped" else []
    return replace(fit, prediction=tuple(years), notices=distinct([*fit.notices, *notices]))


def fit_study(study: Study, engine: str | None, predict: bool, progress: Progress) -> Fit:
    """Fit the model to the study's logs. `predict` adds the standard years."""
    setup, file, origin = study.setup, study.file, study.document.origin
    engine = checked_engine(engine or ("direct" if setup else "fmu"))
    if not setup and engine != "fmu":
        raise InputError(f"{origin}: a foreign FMU runs only on the engine fmu.")
    if predict and not (setup and (file.system or file.model == "dst")):
        raise InputError(f"{origin}: a prediction needs the model dst, or a system to put it in.")
    logs, fitted_count = [*study.logs, *study.verified], len(study.logs)
    check_counted(logs)
    filter_h = file.filter_h or FILTER_H[file.model]
    comparisons = [Comparison.of(log, 3600 * filter_h) for log in logs]
    calendar = Calendar.of(comparisons, file.model == "collector")
    starts = {each.name: each.start for each in study.free}
    has_rows = bool(setup and file.model != "store" and setup.system(starts).rows())
    # Only our own model is known to give nearly the same at longer steps.
    thin = thinned(study.logs) if setup and file.model in ("dst", "system") else []
    rough = [Comparison.of(log, 3600 * filter_h) for log in thin]
    with study.model(engine) as configure:
        if setup and has_rows:
            configure = in_field(configure, setup.system, logs + thin)
        threads = min(os.cpu_count() or 1, len(study.free) or 1) if engine == "direct" else 1
        fitted = comparisons[:fitted_count]
        found = estimate_parameters(study, configure, fitted, threads, progress, rough)
        names = (each.name for each in study.free)
        simulate = configure(dict(zip(names, found.values.tolist(), strict=True)))
        modelled = [(each, each.modelled(simulate)) for each in comparisons]
        periods: tuple[Period, ...] = ()
        scatter, narrow = None, found
        if calendar:
            slopes = _slopes(study, configure, comparisons, found, threads)
            periods, scatter, found = by_period(
                calendar, modelled, fitted_count, slopes, study.free, found
            )

    # Whether the data determine a parameter is apart from how the device changes with time.
    parameters = tuple(
        replace(wide, determined=each.determined)
        for wide, each in zip(
            fitted_parameters(study.free, found, scatter),
            fitted_parameters(study.free, narrow),
            strict=True,
        )
    )
    correlation = correlation_of(narrow.covariance)
    notices = [*_study_notices(study), *parameter_notices(parameters, correlation)]
    notices += [ROWS_NOTICE] * has_rows + list(drift_notices(periods))
    if file.model == "collector" and study.free:
        notices += season_notices(comparisons)
    typical_w = robust_deviation(found.residuals)
    for each, heat in modelled:
        notices += [*each.log.notices, *each.outliers(heat, typical_w)]
    agreements = tuple(each.agreement(heat) for each, heat in modelled)
    fit = Fit(
        file=file,
        files_read=study.files_read(),
        engine=engine,
        filter_h=filter_h,
        parameters=parameters,
        correlation=correlation,
        rms_w=root_mean_square(found.residuals),
        fitted=agreements[:fitted_count],
        verified=agreements[fitted_count:],
        system=_fitted_system(setup, parameters) if setup else None,
        notices=distinct([*notices, *_search_notices(study, found)]),
        periods=periods,
    )
    return _with_prediction(fit, setup, found, progress) if predict and setup else fit
