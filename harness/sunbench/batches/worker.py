"""Cases through the compiled kernel, with as little Python around each as the checks allow."""

import math
import pickle
from collections.abc import Hashable, Mapping
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from sunbench_build.files import source_digest
from sunbench_fmu.units import CELSIUS
from sunbench_profiles.climates import Climate
from sunbench_profiles.loads import Load

from ..annual.limits import TankExtremes, edge_layers, tank_extremes
from ..annual.preparation import Setup, prepare
from ..annual.stagnation import Stagnation, dynamic_stagnation
from ..annual.year import Year
from ..conditions.lookup import find_conditions
from ..engines.direct import run_to_the_end
from ..engines.job import Matrix
from ..errors import InputError, RunError
from ..notices import Notice, distinct, texts
from ..system.description import System
from ..system.loading import load_system, variant
from .plan import Plan, Run
from .result import FIGURES, CaseFailure, Failure
from .rows import Block, line_of

MOST_REMEMBERED = 64
COLLECTOR = "collector.mean_temperature"


class YearInBrief(NamedTuple):
    """All that a batch keeps of a simulated year."""

    setup: Setup
    last_row: Matrix
    extremes: TankExtremes
    stagnation: Stagnation | None  # a steady collector's would cost a third of a year's time


class Worker:
    """Runs one plan's cases, and remembers what they share."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._conditions: dict[Hashable, tuple[Climate, Load, Load | None] | InputError] = {}

    def _find_conditions(self, run: Run, system: System) -> tuple[Climate, Load, Load | None]:
        # A weather file is read anew for each plane and site.
        site = system.conditions.model_copy(update={"room_temperature_c": None})
        key = (run, system.facing(), system.rows(), site, system.space_heating is None)
        if (found := self._conditions.get(key)) is None:
            kinds = ("climate", "load", "heating")
            sources = (
                name and self._plan.source(kind, name)
                for kind, name in zip(kinds, run[1:], strict=True)
            )
            try:
                found = find_conditions(system, *sources)
            except InputError as error:
                found = error
            if len(self._conditions) >= MOST_REMEMBERED:
                self._conditions.clear()
            self._conditions[key] = found
        if isinstance(found, InputError):
            raise found.with_traceback(None)
        return found

    def _set_up(self, run: Run, values: Mapping[str, object]) -> Setup | CaseFailure:
        """Return a case's year, or why there is none."""
        base = self._plan.systems[run.system]
        if isinstance(base, CaseFailure):
            return base
        try:
            try:
                system = variant(base, values)
                conditions = self._find_conditions(run, system)
                return prepare(system, *conditions, self._plan.step_s, "direct")
            except ValueError:
                load_system(base, values)  # words a refusal of the system in the file's keys
                raise
        except Exception as error:  # one case must not cost the others
            return _failure(error)

    def run(self, first: int, end: int) -> Block:
        """Simulate the cases from index `first` to just before `end`."""
        cases = [self._plan.case(index) for index in range(first, end)]
        # In three rounds, since Python is several times slower just after the kernel has run.
        setups = [self._set_up(*case) for case in cases]
        years = [_simulate(each) if isinstance(each, Setup) else each for each in setups]
        lines, notices, failures = [], list[Notice](), {}
        for number, (run, values), setup, year in zip(count(first + 1), cases, setups, years):
            names = [each or "" for each in run]
            if isinstance(setup, Setup):
                parts = (setup.system, setup.climate, setup.load, setup.heating)
                names = [each.name if each else "None" for each in parts]
                notices += setup.notices
            if isinstance(year, CaseFailure):
                failures[number] = year.kind
            cells = _last_cells(year, (*FIGURES, *self._plan.further_sums))
            lines.append(line_of([number, *names, *values.values(), *cells]))
        return Block(b"".join(lines), distinct(notices), failures)


def _last_cells(year: YearInBrief | CaseFailure, keys: tuple[str, ...]) -> list[float | str | None]:
    """Return a case's figures, its own notices and its error."""
    if isinstance(year, CaseFailure):
        return [*(None for _ in keys), "", year.text]
    summed = Year(year.setup, year.last_row)
    notices = summed.notices_with(year.extremes, year.stagnation)
    return [*(getattr(summed.annual, key) for key in keys), " ".join(texts(notices)), ""]


def _failure(error: Exception) -> CaseFailure:
    if isinstance(error, InputError):
        return CaseFailure(Failure.INPUT, str(error))
    if isinstance(error, RunError):
        return CaseFailure(Failure.SIMULATION, str(error))
    return CaseFailure(Failure.UNEXPECTED, repr(error))


def _simulate(setup: Setup) -> YearInBrief | CaseFailure:
    """Return a case's year, or why it failed."""
    names = setup.job.output_names
    watched = [*edge_layers(setup.initial), *({COLLECTOR} & set(names))]
    try:
        last_row, hourly = run_to_the_end(setup.job, watched)
    except RunError as error:
        return _failure(error)
    if not math.isfinite(last_row.sum()):
        return CaseFailure(Failure.SIMULATION, "The simulation lost its numbers to NaN.")
    columns = dict(zip(watched, hourly.T, strict=True))
    stagnation = None
    if COLLECTOR in columns:
        stagnation = dynamic_stagnation(columns[COLLECTOR] - CELSIUS.zero)
    return YearInBrief(setup, last_row, tank_extremes(setup.initial, columns), stagnation)


@lru_cache(maxsize=2)
def _worker(pickled_plan: bytes) -> Worker:
    return Worker(pickle.loads(pickled_plan))


def run_cases(pickled_plan: bytes, models: str, first: int, end: int) -> Block:
    """Run some cases, in any process. `models` is the digest of the sender's own models."""
    if models != source_digest():
        raise RunError("A worker has another version of Sunbench.")
    return _worker(pickled_plan).run(first, end)
