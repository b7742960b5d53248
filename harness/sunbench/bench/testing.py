"""A device through a direct test, or a lab's log through the same evaluation."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from numbers import Real
from pathlib import Path

from sunbench_profiles.tapping import PROFILE_NAMES, TappingProfile, tapping_profile

from ..engines.interrupts import deferred_interrupt
from ..engines.job import Progress
from ..errors import InputError, one_of
from ..system.loading import SystemSource
from . import stages
from .bench import Bench
from .candidates import Candidate, candidate_of
from .draws import LogError
from .log import Log
from .log_map import read_mapped_log
from .log_reading import read_log
from .outcome import Outcome, Search, outcome_of
from .procedures import PROCEDURES, Stages, week_of


@dataclass(frozen=True)
class BenchRun:
    """A simulated test: what was on the bench, the log that it gave, and the outcome."""

    candidate: Candidate
    log: Log
    outcome: Outcome


def _simulate(candidate: Candidate, step: float, profile: TappingProfile, *parts: Stages) -> Log:
    with candidate.mount(profile.name) as device, deferred_interrupt() as check_interrupt:
        bench = Bench(device, step, check_interrupt)
        if not candidate.has_cycle:
            bench.longest_pause_s = 0.0
        for part in parts:
            part(bench, profile)
        return bench.log()


def _largest_served(serves: Callable[[str], bool], start: str, is_served: bool) -> str | None:
    """Go up from a profile that is served to the last that is, or down to the first."""
    index = PROFILE_NAMES.index(start)
    if not is_served:
        return next((name for name in PROFILE_NAMES[:index][::-1] if serves(name)), None)
    while index + 1 < len(PROFILE_NAMES) and serves(PROFILE_NAMES[index + 1]):
        index += 1
    return PROFILE_NAMES[index]


def _chosen_procedure(candidate: Candidate, given: str | None) -> str:
    name = one_of("procedure", given, tuple(PROCEDURES)) if given else candidate.default_procedure
    if name is None or name not in candidate.procedures:
        suited = ", ".join(candidate.procedures)
        cause = candidate.obstacles.get(str(name), "")
        advice = f"Choose a procedure that suits {candidate.name}: {suited}."
        raise InputError(f"{cause} {advice}".lstrip())
    return name


def _all_stages(candidate: Candidate, procedure: str, seed: int | None) -> list[Stages]:
    parts = [PROCEDURES[procedure].main]
    if procedure == "H":
        parts.append(lambda bench, profile: stages.smart_weeks(bench, week_of(profile, seed)))
    # V40 and off mode need the power off.
    if candidate.can_switch_off or procedure == "F.1":
        return [*parts, PROCEDURES[procedure].further]
    return [*parts, lambda bench, _: stages.standing(bench)]


def judge_log(
    path: str | os.PathLike[str],
    procedure: str,
    profile: str,
    columns: str | os.PathLike[str] | None = None,
) -> Outcome:
    """Evaluate a measured log, through a map of its `columns` if there is one."""
    procedure = one_of("procedure", procedure, tuple(PROCEDURES))
    draws = tapping_profile(one_of("profile", profile, PROFILE_NAMES))
    file = Path(path)
    read = read_log(file) if columns is None else read_mapped_log(file, Path(columns))
    try:
        outcome = outcome_of(read.log, file.name, procedure, draws, read.notices)
    except LogError as error:
        raise InputError(f"{path}: {error}.") from None
    return replace(outcome, gaps=read.gaps)


def run_test(
    device: SystemSource,
    *,
    procedure: str | None = None,
    profile: str = "M",
    step: float = 1.0,
    engine: str = "fmu",
    seed: int | None = None,
    search: bool = True,
    overrides: Mapping[str, object] | None = None,
    progress: Progress | None = None,
) -> BenchRun:
    """Put a device on the bench, and evaluate its log. The arguments are those of `bench_test`."""
    if not (isinstance(step, Real) and 0.1 <= step <= 10):
        raise InputError(f"The step must be 0.1 to 10 s, not {step}.")
    native = one_of("engine for tests", engine, ("fmu", "native")) == "native"
    draws = tapping_profile(one_of("profile", profile, PROFILE_NAMES))
    candidate = candidate_of(device, overrides, draws.name, native, procedure)
    name = _chosen_procedure(candidate, procedure)
    log = _simulate(candidate, step, draws, *_all_stages(candidate, name, seed))
    try:
        outcome = outcome_of(log, candidate.name, name, draws, candidate.notices)
    except LogError as error:
        raise InputError(f"{candidate.name}: {error}.") from None
    chosen = PROCEDURES[name]
    tried = [draws.name]

    def serves(other: str) -> bool:
        if progress:
            progress(len(tried), len(PROFILE_NAMES))
        tried.append(other)
        larger = tapping_profile(other)
        return chosen.serves(_simulate(candidate, step, larger, chosen.main), larger)

    if search:
        largest = _largest_served(serves, draws.name, chosen.serves(log, draws))
        outcome = replace(outcome, search=Search(largest))
    return BenchRun(candidate, log, outcome)
