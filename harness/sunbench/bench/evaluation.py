"""From a log to Qelec and Qfuel, with each procedure's corrections."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple, replace
from statistics import fmean

import numpy as np

from sunbench_profiles.tapping import PROFILE_NAMES, Draw, TappingProfile, tapping_profile

from .draws import first_failure, judge_day
from .findings import (
    Energies,
    Failure,
    FailureKind,
    Findings,
    Flaw,
    FurtherFindings,
    InstantaneousLosses,
    SmartWeeks,
)
from .log import Log
from .matching import InvalidTestError, LogError
from .openings import openings_of
from .start_up import start_up_kwh
from .tolerances import HEAT_PUMP, TOLERANCE, Tolerances

DAY = 86400.0
MIXED_C = 40.0
SETTLED = 0.05
MOST_PERIODS = 6
LEAST_SAVING_PERCENT = 10.0


def days_of(log: Log) -> list[Log]:
    """Split a stage into its whole periods of 24 h."""
    numbers = (log.starts_s + 0.5 * log.duration_s) // DAY
    return [log[numbers == number] for number in range(int(log.hours / 24 + 0.001))]


def settled_periods(fuel_kwh: Sequence[float]) -> slice | None:
    """G.3: return the periods that count, or None if the test must go on.

    That is the second of two that differ by at most 5 %, or else the last three of six.
    """
    for index in range(1, min(len(fuel_kwh), MOST_PERIODS)):
        if abs(fuel_kwh[index] - fuel_kwh[index - 1]) <= SETTLED * fuel_kwh[index - 1]:
            return slice(index, index + 1)
    return slice(MOST_PERIODS - 3, MOST_PERIODS) if len(fuel_kwh) >= MOST_PERIODS else None


def draw_kinds(profile: TappingProfile) -> list[Draw]:
    """Return a profile's first draw of each flow and Tm."""
    kinds = {(draw.flow_l_min, draw.useful_temperature_c): draw for draw in reversed(profile.draws)}
    return sorted(kinds.values(), key=lambda draw: draw.start_s)


def lower_profile(profile: TappingProfile) -> TappingProfile:
    """Return the next smaller profile; 3XS has none, and stands for itself."""
    return tapping_profile(PROFILE_NAMES[max(PROFILE_NAMES.index(profile.name) - 1, 0)])


def _required_stage(log: Log, name: str, least_hours: float) -> Log:
    rows = log.during(name)
    if rows.hours < least_hours - 0.01:
        text = f"stage {name} covers {rows.hours:.2f} h, not the {least_hours:g} needed"
        if not rows.hours:
            raise LogError(f"its {text}")
        raise InvalidTestError(Flaw.LENGTH, f"The {text}.")
    return rows


def _metered(period: Log, useful_kwh: float, drawn_kwh: float) -> Energies:
    electric, fuel, solar = map(period.kwh, (period.electric_w, period.fuel_w, period.solar_w))
    stored = float(period.stored_change_kwh.sum())
    return Energies(useful_kwh, drawn_kwh, electric, fuel, solar, stored)


def unjudged(period: Log, failure: Failure) -> Findings:
    """Return what the meters show of a period whose draws cannot be judged."""
    return Findings(failure, _metered(period, 0.0, period.kwh(period.water_w)), period.hours, ())


def _as_measured(
    period: Log, profile: TappingProfile, flow_tolerance: float = Tolerances.flow
) -> Findings:
    """Return a period's draws and its consumption, uncorrected."""
    draws = judge_day(period, profile, flow_tolerance)
    useful, drawn = sum(draw.useful_kwh for draw in draws), sum(draw.drawn_kwh for draw in draws)
    return Findings(first_failure(draws), _metered(period, useful, drawn), period.hours, draws)


def _as_day(day: Log, profile: TappingProfile, place: str) -> Findings:
    """Return one day of several as measured. If its draws are not the profile's, name the day."""
    try:
        return _as_measured(day, profile)
    except InvalidTestError as error:
        raise InvalidTestError(error.flaw, f"{place} {error}") from None


def _with_q_elec(found: Findings, q_elec_kwh: float) -> Findings:
    return replace(found, energies=replace(found.energies, q_elec_kwh=q_elec_kwh))


def _scaled_to_reference(found: Findings, profile: TappingProfile) -> Findings:
    """G2.8 and G2.9: Q = Qmeasured · Qref / Quseful. A day over 2 % from Qref stays as measured."""
    used = found.energies
    if abs(used.useful_kwh / profile.reference_energy_kwh - 1) > TOLERANCE:
        return found
    factor = profile.reference_energy_kwh / used.useful_kwh
    scaled = replace(used, q_elec_kwh=used.q_elec_kwh * factor, q_fuel_kwh=used.q_fuel_kwh * factor)
    return replace(found, energies=scaled)


def storage(log: Log, profile: TappingProfile) -> Findings:
    """G.1, equations 5 to 8, and F.2, where solar heat is one more input to the loss.

    Qelec = Qref + (Qdrawn − Quseful) + Qloss − Qsolar [kWh], over a period of t hours with
    Qloss = (Qmeasured + Qsolar − Qdrawn) · 24 / t. Qsolar is what the sun gave the heated tank: the
    heat that a preheater passed on, or else the loop's. What the loop takes back is a loss.
    """
    period = _required_stage(log, "tapping", 24)
    found = _as_measured(period, profile)
    gain_w = np.maximum(period.solar_w, 0) if period.preheated_w is None else period.preheated_w
    drawn, solar = found.energies.drawn_kwh, period.kwh(gain_w)
    loss = (found.energies.q_elec_kwh + solar - drawn) * 24 / found.measured_hours
    withdrawal = profile.reference_energy_kwh + drawn - found.energies.useful_kwh
    q_elec = withdrawal + loss - solar
    if solar and (period.preheated_w is not None or q_elec < 0):
        # Our own: sun that lifts the store above its thermostat earns no electricity back.
        day = days_of(period)[0]
        q_elec = max(q_elec, day.kwh(day.electric_w) + withdrawal - drawn)
    return _with_q_elec(found, q_elec)


def heat_pump(log: Log, profile: TappingProfile) -> Findings:
    """G.4: Qelec = (Qmeasured − Pstanding · (t − 24 h)) · Qref / Quseful [kWh].

    This is our own, since equation 8 would also shrink the heat from the source.
    """
    found = _as_measured(_required_stage(log, "tapping", 24), profile, HEAT_PUMP.flow)
    if (extra_hours := found.measured_hours - 24) > 0.01:
        idle = _required_stage(log, "standing", 24)
        standing = idle.kwh(idle.electric_w) * extra_hours / idle.hours
        found = _with_q_elec(found, found.energies.q_elec_kwh - standing)
    return _scaled_to_reference(found, profile)


def gas(log: Log, profile: TappingProfile) -> Findings:
    """G.2. Without consumption between draws, the period may start at the first."""
    return _scaled_to_reference(_as_measured(log.during("tapping"), profile), profile)


def solar_gas(log: Log, profile: TappingProfile) -> Findings:
    """G.3: the settled period, or the mean of the last three."""
    days = days_of(_required_stage(log, "tapping", 48))
    fuel = tuple(day.kwh(day.fuel_w) for day in days)
    counted = settled_periods(fuel)
    if counted is None:
        text = f"The {len(days)} periods have not settled within 5 %: go on, up to six."
        raise InvalidTestError(Flaw.LENGTH, text)
    periods = [
        _scaled_to_reference(_as_day(day, profile, f"Day {number}."), profile)
        for number, day in enumerate(days[counted], start=counted.start + 1)
    ]
    shown = next((period for period in periods if period.failure), periods[-1])
    means = map(fmean, zip(*(astuple(period.energies) for period in periods), strict=True))
    return replace(shown, energies=Energies(*means), period_fuel_kwh=fuel)


def instantaneous(log: Log, profile: TappingProfile) -> Findings:
    """F.1: Qelec = Qref + (1 − η) · Qref + Σ P · tstart [kWh], summed over the day's draws.

    η is the static efficiency, tstart a cold start's time to Tm, and P the power at its end.
    A log with neither of those stages counts as measured.
    """
    found = _as_measured(log.during("tapping"), profile)
    static = log.during("static")
    starts = openings_of(log.during("start_up"))
    if not (static.hours or starts):
        return _scaled_to_reference(found, profile)
    kinds = draw_kinds(profile)
    if len(starts) != len(kinds) or not static.kwh(static.electric_w):
        raise LogError(f"F.1 needs a stage static, and {len(kinds)} draws in the stage start_up")
    static = static[static.starts_s >= 1800 * static.hours]  # its second half
    efficiency = static.kwh(static.water_w) / static.kwh(static.electric_w)
    start_up = {
        (draw.flow_l_min, draw.useful_temperature_c): start_up_kwh(draw, start)
        for draw, start in zip(kinds, starts, strict=True)
    }
    q_start = sum(start_up[draw.flow_l_min, draw.useful_temperature_c] for draw in profile.draws)
    q_elec = q_start + (2 - efficiency) * profile.reference_energy_kwh
    return replace(_with_q_elec(found, q_elec), losses=InstantaneousLosses(efficiency, q_start))


def _profile_drawn(day: Log, profile: TappingProfile) -> TappingProfile:
    """Tell a day of the profile from one of the next smaller: by its draws, then by its energy."""
    count = len(openings_of(day))
    drawn = day.kwh(day.water_w)
    return min(
        (profile, lower_profile(profile)),
        key=lambda each: (abs(len(each.draws) - count), abs(each.reference_energy_kwh - drawn)),
    )


def _days_with_draws(week: Log, name: str, profile: TappingProfile) -> Iterator[Findings]:
    for number, day in enumerate(days_of(week), start=1):
        if openings_of(day):
            drawn = _profile_drawn(day, profile)
            place = f"Day {number} of the {name} week."
            found = _as_day(day, drawn, place)
            if failure := found.failure:
                failure = Failure(failure.kind, f"{place} {failure.text}")
            yield replace(found, failure=failure, day_profile=drawn.name)


def smart(log: Log, profile: TappingProfile) -> Findings:
    """H2.2: the saving is 1 − Qsmart / Qlearning, of the two weeks' electricity.

    Heat that a week leaves in the tank, or takes from it, is no saving (Annex I).
    """
    used: dict[str, float] = {}
    days: list[Findings] = []
    profiles: dict[str, list[str]] = {}
    for name in ("learning", "smart"):
        week = _required_stage(log, name, 7 * 24)
        used[name] = week.kwh(week.electric_w) - float(week.stored_change_kwh.sum())
        drawn = list(_days_with_draws(week, name, profile))
        profiles[name] = [str(day.day_profile) for day in drawn]
        days += drawn
    full = next((day for day in days if day.day_profile == profile.name), None)
    if full is None or used["learning"] <= 0:
        raise LogError(f"its weeks hold no day of profile {profile.name}, or no electricity")
    if sorted(profiles["learning"]) != sorted(profiles["smart"]):
        first, second = (", ".join(each) or "none" for each in profiles.values())
        text = f"The smart week's days of draws ({second}) are not the learning week's ({first})."
        raise InvalidTestError(Flaw.MISSING_DRAW, text)
    shown = next((day for day in days if day.failure), full)
    saving = 100 * (1 - used["smart"] / used["learning"])
    failure = shown.failure
    if not failure and saving < LEAST_SAVING_PERCENT:
        text = f"Smart control saves {saving:.1f} %, under {LEAST_SAVING_PERCENT:g} %."
        failure = Failure(FailureKind.SMART_SAVING, text)
    # H2.3: Qelec is that of a test without smart control.
    base = storage(log, profile) if log.during("tapping").hours else shown
    return replace(
        base,
        failure=base.failure or failure,
        draws=(shown if shown.failure else base).draws,
        weeks=SmartWeeks(saving, used["learning"], used["smart"], tuple(profiles["smart"])),
    )


def hot_part(drawn: Log) -> Log:
    """Return the rows of V40's draw from when the outlet reaches 40 °C until it falls below."""
    drawn = drawn[drawn.flow_l_min > 0]
    drawn = drawn[np.logical_or.accumulate(drawn.outlet_c >= MIXED_C)]
    return drawn[np.logical_and.accumulate(drawn.outlet_c >= MIXED_C)]


def _mixed_water_l(drawn: Log) -> float:
    """Return V40 = ∫ flow · (Tout − Tin) / (40 °C − Tin) dt, until Tout first falls below 40 °C."""
    hot = hot_part(drawn)
    gain = (hot.outlet_c - hot.inlet_c) / (MIXED_C - hot.inlet_c)
    return float(hot.flow_l_min * gain @ hot.duration_s) / 60


def further_stages(log: Log) -> FurtherFindings:
    """Return standby and off mode for 24 h (G2.10, G2.11), and V40, as far as a log has them."""
    idle, off, drawn = map(log.during, ("standing", "off", "v40"))
    return FurtherFindings(
        standby_elec_kwh=24 * idle.kwh(idle.electric_w) / idle.hours if idle.hours else None,
        standby_fuel_kwh=24 * idle.kwh(idle.fuel_w) / idle.hours if idle.hours else None,
        off_elec_kwh=24 * off.kwh(off.electric_w) / off.hours if off.hours else None,
        v40_l=_mixed_water_l(drawn) if drawn.hours else None,
    )
