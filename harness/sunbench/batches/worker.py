"""Cases through the compiled kernel, with as little Python around each as the checks allow."""

import pickle
from functools import lru_cache
from typing import Any

from sunbench_build.files import source_digest
from sunbench_profiles.climates import Climate
from sunbench_profiles.loads import Load

from ..conditions import find_conditions
from ..errors import InputError, RunError
from ..preparation import prepare
from ..result import Result
from ..simulation import execute
from ..system import System
from ..system_file import load_system, variant
from .plan import Plan, Run
from .table import FIGURES, line_of

MOST_REMEMBERED = 64


class Worker:
    """Runs one plan's cases, and remembers what they share."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._conditions: dict[Any, tuple[Climate, Load, Load | None] | InputError] = {}

    def _find(self, run: Run, system: System) -> tuple[Climate, Load, Load | None]:
        # A weather file is read anew for each plane and site.
        site = system.conditions.model_copy(update={"room_temperature_c": None})
        key = (run, system.facing(), site, system.space_heating is None)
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

    def _year(
        self, run: Run, values: dict[str, Any], names: list[str], general: dict[str, None]
    ) -> list[Any]:
        base = self._plan.systems[run.system]
        if isinstance(base, str):
            raise InputError(base)
        try:
            system = variant(base, values)
            conditions = self._find(run, system)
            setup = prepare(system, *conditions, self._plan.step_s, "direct")
        except (ValueError, RunError):
            load_system(base, values)  # words the refusal in the file's keys, if it is the system's
            raise
        names[:] = (system.name, *(each.name if each else "None" for each in conditions))
        result = Result(setup, execute(setup.job, "direct"))
        general |= dict.fromkeys(setup.notices)
        return [
            *(result.annual[key] for key in FIGURES),
            " ".join(result.notices[len(setup.notices) :]),
            "",
        ]

    def lines(self, first: int, end: int) -> tuple[str, list[str]]:
        """Return the table's rows for some cases, and the notices that they have in common."""
        rows, general = [], dict[str, None]()
        for index in range(first, end):
            run, values = self._plan.case(index)
            names = [each or "" for each in run]
            try:
                findings = self._year(run, values, names, general)
            except Exception as error:  # one case must not cost the others
                cause = str(error) if isinstance(error, InputError | RunError) else repr(error)
                findings = [*[None] * len(FIGURES), "", cause]
            rows.append(line_of([index + 1, *names, *values.values(), *findings]))
        return "".join(rows), list(general)


@lru_cache(maxsize=2)
def _worker(pickled_plan: bytes) -> Worker:
    return Worker(pickle.loads(pickled_plan))


def run_cases(pickled_plan: bytes, models: str, first: int, end: int) -> tuple[str, list[str]]:
    """Run some cases, in any process. `models` is the digest of the sender's own models."""
    if models != source_digest():
        raise RunError("A worker has another version of Sunbench.")
    return _worker(pickled_plan).lines(first, end)
