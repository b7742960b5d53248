"""A DST-style test: its schedule, a virtual run of it, and the check of a lab's logs."""

from dataclasses import dataclass
from numbers import Real

import numpy as np
import tomli_w

from ..annual.logged_sky import felt_by
from ..annual.weather_inputs import weather_notices
from ..conditions.lookup import condition_notices, find_conditions
from ..errors import InputError
from ..notices import Notice, distinct, texts
from ..system.description import System
from ..system.names import Source
from ..system.notices import system_notices
from . import virtual
from .black_box import data_sheet, stored_volume_l
from .file import FORMAT
from .judging import Judge, JudgedDay
from .sequences import Day, Rules, RulesFile, read_rules, schedule_of
from .study import Study
from .virtual import LogColumns


@dataclass(frozen=True)
class Schedule:
    """The days of each sequence, for one system."""

    system: str
    rules: Rules
    sequences: dict[str, list[Day]]
    notices: tuple[Notice, ...]


@dataclass(frozen=True, eq=False)
class VirtualTest:
    """Each sequence's log by the name that the fit file gives it, and the text of that file."""

    logs: dict[str, LogColumns]
    fit_file: str


@dataclass(frozen=True)
class CheckedTest:
    """Every day of a test's logs, and what the test still lacks."""

    name: str
    days: tuple[JudgedDay, ...]
    missing: tuple[Notice, ...]
    notices: tuple[Notice, ...]

    @property
    def complete(self) -> bool:
        """Whether nothing is missing."""
        return not self.missing


def schedule_for(system: System, rules: Rules) -> dict[str, list[Day]]:
    """Return a system's sequences. One with no backup in its tank has no S-aux."""
    if not (system.collector and system.collector.area_m2):
        raise InputError(f"{system.name} has no collector area, which the sequences need.")
    schedule = schedule_of(rules, stored_volume_l(system), system.collector.area_m2)
    if system.water_backup.kind != "tank":
        del schedule["S-aux"]
    return schedule


def virtual_schedule(system: System, rules: Rules) -> dict[str, list[Day]]:
    """Return the sequences of a system that can be simulated through them."""
    if system.heat_pump:
        raise InputError(f"{system.name} has a heat pump, for which the sequences have no source.")
    return schedule_for(system, rules)


def plan_test(system: System, rules_file: RulesFile) -> Schedule:
    """Return the schedule that a lab would follow."""
    rules, notices = read_rules(rules_file)
    return Schedule(system.name, rules, schedule_for(system, rules), tuple(notices))


def _fit_file(system: System, logs: list[str], notice: str) -> str:
    """Return the fit file that a lab would write: it knows the data sheet, and no more."""
    heading = {
        "format": FORMAT,
        "name": f"{system.name:.180}, fitted",
        "model": "dst",
        "notice": notice,
    }
    # What is fitted to simulated logs is no product, and each of its results should say so.
    return tomli_w.dumps(heading | {"logs": logs, "set": {"invented": True, **data_sheet(system)}})


def simulate_test(
    system: System, climate: Source | None, step: float, seed: int | None, rules_file: RulesFile
) -> VirtualTest:
    """Take a system through its sequences. With a `seed` of None the logs have no noise."""
    if not (isinstance(step, Real) and 10 <= step <= 900):
        raise InputError(f"The step must be 10 to 900 s, not {step}.")
    if seed is not None and seed < 0:
        raise InputError(f"The seed must not be negative, as {seed} is.")
    rules, notices = read_rules(rules_file)
    schedule = virtual_schedule(system, rules)
    weather = find_conditions(system, climate, "None", "None")[0]
    true = virtual.simulate_sequences(system, weather, rules, schedule, step)
    random = np.random.default_rng(seed)
    logs = {
        f"{name}.csv": log if seed is None else virtual.with_noise(log, random)
        for name, log in true.items()
    }
    notices += [*condition_notices(weather), *system_notices(system)]
    if felt_by(system.collector):
        notices += weather_notices(system.collector, weather)
    return VirtualTest(logs, _fit_file(system, list(logs), " ".join(texts(notices))[:10_000]))


def check_test(study: Study, rules_file: RulesFile) -> CheckedTest:
    """Judge a study's logs by the rules of the sequences."""
    setup, origin = study.setup, study.document.origin
    if study.kind != "system" or not (setup and setup.given("collector.area_m2")):
        raise InputError(
            f'{origin}: the check needs the model "dst", or "system" with a collector.'
        )
    rules, notices = read_rules(rules_file)
    judge = Judge(rules, setup.volume_l, setup.given("collector.area_m2"))
    days, missing = judge.judge(study.logs, study.has_backup)
    notices += [notice for log in study.logs for notice in log.notices]
    return CheckedTest(study.file.name, tuple(days), tuple(missing), distinct(notices))
