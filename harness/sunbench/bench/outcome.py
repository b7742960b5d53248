"""A test's outcome: all that its log gives, with the notices on it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from sunbench_profiles.tapping import TappingProfile

from ..files.gaps import Gaps
from ..notices import Kind, Notice, distinct, notices_of
from .cleaning import cleaned
from .evaluation import further_stages, unjudged
from .findings import SPOILT_MARK, Failure, Findings, Flaw, FurtherFindings, Verdict
from .log import LEAST_PEAK_POWER, Log
from .matching import InvalidTestError, LogError
from .openings import openings_of
from .procedures import PROCEDURES
from .tolerances import TOLERANCE, TOLERANCES, Heater
from .validity import condition_faults, energy_flaw

LONGEST_START_ROW = 2.0  # [s]
DRAFT_NOTICE = Notice(
    Kind.BENCH_DRAFT,
    "This follows the 2008 Ecodesign draft, not the regulation in force or a standard.",
)
NOT_VALID = Notice(
    Kind.LEFT_OUT,
    "The test was not valid. It says nothing of the device, and no Qelec or Qfuel is declared.",
)


@dataclass(frozen=True)
class Search:
    """The search for the largest profile that is passed, which may find none."""

    largest_profile: str | None


@dataclass(frozen=True)
class Outcome:
    """The result of a test, simulated or measured."""

    device: str
    procedure: str
    profile: TappingProfile
    findings: Findings
    further: FurtherFindings
    notices: tuple[Notice, ...]
    search: Search | None = None
    gaps: Gaps | None = None  # of a log that was read from a file

    @property
    def passed(self) -> bool:
        """Whether nothing failed."""
        return self.findings.failure is None

    @property
    def verdict(self) -> Verdict:
        """Whether the device passed or failed, or the test was not valid."""
        if self.findings.failure is None:
            return Verdict.PASSED
        return Verdict.NOT_VALID if _is_flawed(self.findings) else Verdict.FAILED


def _is_flawed(found: Findings) -> bool:
    return found.failure is not None and isinstance(found.failure.kind, Flaw)


def _doubts(found: Findings, procedure: str, profile: TappingProfile, log: Log) -> Iterator[str]:
    """Yield what a lab's log leaves open."""
    hidden = sum(draw.doubts.hidden_kwh for draw in found.draws)
    if abs(hidden) > TOLERANCE / 4 * profile.reference_energy_kwh:
        yield (
            "The rows are too long to show when each draw starts to count. The valve was taken to "
            f"shut at the right energy, which changes the useful energy by {hidden:+.3f} kWh."
        )
    if unknown := sum(draw.doubts.is_flow_unknown for draw in found.draws):
        yield f"The rows are too long to check the flow of {unknown} of the draws."
    is_solar = TOLERANCES[procedure].heater in (Heater.SOLAR_ELECTRIC, Heater.SOLAR_GAS)
    if is_solar and not log.solar_w.any():
        yield "The log has no solar heat, so its energy balance was not checked."
    starts = [each.rows for each in openings_of(log.during("start_up")) if each.are_clocked]
    if any(rows.duration_s[0] > LONGEST_START_ROW for rows in starts):
        yield "F.1 times a start to 0.1 s. These rows are too long, so its loss is an estimate."
    period = log.during("tapping")
    if procedure == "G.1-night" and found.draws:
        drawing = period.flow_l_min.nonzero()[0]
        day = period[drawing[0] + 1 : drawing[-1]]
        if (heated := day.kwh(day.electric_w * (day.electric_w > LEAST_PEAK_POWER))) > (
            TOLERANCE * profile.reference_energy_kwh
        ):
            yield (
                f"The heater took {heated:.2f} kWh between the first draw and the last, when a "
                "night tariff has no power. The result is that of G.1."
            )


def _notices(
    found: Findings, procedure: str, profile: TappingProfile, log: Log
) -> Iterator[Notice]:
    if procedure != "EN16147":  # which names its own source
        yield DRAFT_NOTICE
    if _is_flawed(found):
        yield NOT_VALID
    elif any(draw.failure for draw in found.draws):
        yield Notice(
            Kind.UNMET, "The device fails this profile, so Qelec and Qfuel cannot be declared."
        )
    stored = found.energies.stored_change_kwh
    if abs(stored) > TOLERANCE * profile.reference_energy_kwh:
        yield Notice(
            Kind.LOG,
            f"The tank's heat content changed by {stored:+.2f} kWh in the "
            "measured period, over 2 % of Qref. The procedure does not correct for that.",
        )
    if procedure in ("F.1", "H1", "G.2") and abs(found.measured_hours - 24) > 1:
        yield Notice(
            Kind.LOG,
            f"The measured period is {found.measured_hours:.1f} h, not 24. The result holds "
            "only for a device that consumes nothing between draws.",
        )
    yield from notices_of(Kind.LOG, _doubts(found, procedure, profile, log))


def _findings(log: Log, procedure: str, profile: TappingProfile) -> Findings:
    """Evaluate a log. A device that misses a draw has failed, in whatever state it ends."""
    try:
        found = PROCEDURES[procedure].evaluate(log, profile)
    except InvalidTestError as error:
        return unjudged(log.during("tapping"), Failure(error.flaw, str(error)))
    used = found.energies
    is_fuel = PROCEDURES[procedure].energy == "fuel"
    needed, energy = ("q_fuel_kwh", used.q_fuel_kwh) if is_fuel else ("q_elec_kwh", used.q_elec_kwh)
    if not energy and not used.solar_heat_kwh:
        raise LogError(f"{procedure} measures {needed}, but none of that energy was used")
    if any(draw.failure for draw in found.draws):
        return found
    flaw = energy_flaw(log, found, profile, TOLERANCES[procedure].heater)
    return replace(found, failure=flaw or found.failure)


def outcome_of(
    log: Log, device: str, procedure: str, profile: TappingProfile, notices: Sequence[Notice] = ()
) -> Outcome:
    """Evaluate a log, and add `notices` to its own. Raises `LogError` if it cannot be judged."""
    log, repairs = cleaned(log)
    found = _findings(log, procedure, profile)
    faults = list(condition_faults(log, TOLERANCES[procedure]))
    faults += (
        Failure(Flaw.RIG_HEATER, each.text.removeprefix(SPOILT_MARK))
        for each in notices
        if each.kind is Kind.QUOTED and each.text.startswith(SPOILT_MARK)
    )
    if not _is_flawed(found):
        flaws = (each for each in faults if isinstance(each, Failure))
        found = replace(found, failure=next(flaws, found.failure))
    conditions = notices_of(Kind.LOG, (each.text for each in faults if each != found.failure))
    own = (*_notices(found, procedure, profile, log), *repairs, *conditions)
    told = distinct((*own, *notices, *found.notices))
    return Outcome(device, procedure, profile, found, further_stages(log), told)
