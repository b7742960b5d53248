"""Whether a test was valid: its conditions, its energy balance, and the state in which it ended."""

from collections.abc import Iterator

import numpy as np

from sunbench_fmu.units import KILOWATT_HOUR
from sunbench_profiles.climates import Series
from sunbench_profiles.tapping import TappingProfile

from ..notices import Kind, Notice
from .device import COLD_WATER_C, ROOM_C
from .findings import Failure, Findings, Flaw
from .log import LEAST_PEAK_POWER, Log
from .openings import openings_of, weighted_median
from .tolerances import TOLERANCE, Band, Heater, Tolerances

DRAWING_STAGES = ("tapping", "learning", "smart")
FLUSHED_L = 5.0  # after a smaller draw, the inlet's sensor may still feel the room
BALANCE = 0.03  # 2 % on the heat and 1 % on the input (G1.4)
# The rest are our own.
HIGHEST_COP = 7.0
LEAST_DEFICIT_KWH = 0.05
COOLED = 0.05  # of the input: what a store may have lost since its heater last ran
SLOT = 300.0  # [s] long enough to even out a meter's pulses
HEATING_W = 25.0  # above the lowest slot
NO_CYCLE_H = 119.9  # the day, and the 96 h for which the bench waits for a thermostat
AFTERRUN = 600.0  # [s] after a draw


def _inlet_c(period: Log) -> Series:
    """Return the cold water's median over the period, and in each large draw."""
    draws = [(each.rows.inlet_c, each.litres) for each in openings_of(period)]
    if not draws:
        return np.empty(0)
    inlets, litres = zip(*draws, strict=True)
    large = (draw for draw in draws if draw[1].sum() >= FLUSHED_L)
    whole = (np.concatenate(inlets), np.concatenate(litres))
    return np.array([weighted_median(*each) for each in (whole, *large)])


def _room_c(period: Log) -> Series:
    """Return the room's mean in each hour."""
    if period.room_c is None or not period.hours:
        return np.empty(0)
    hours = np.minimum(period.starts_s // 3600, max(round(period.hours) - 1, 0)).astype(int)
    seconds = np.bincount(hours, period.duration_s)
    return np.bincount(hours, period.room_c * period.duration_s)[seconds > 0] / seconds[seconds > 0]


def condition_faults(log: Log, limits: Tolerances) -> Iterator[Failure | Notice]:
    """Yield what lay outside its band: as a notice, if the sensor's uncertainty may explain it."""
    periods = [log.during(stage) for stage in DRAWING_STAGES]
    conditions: list[tuple[Flaw, str, float, Band, list[Series]]] = [
        (Flaw.INLET, "cold water", COLD_WATER_C, limits.inlet, list(map(_inlet_c, periods))),
        (
            Flaw.ROOM,
            "room",
            ROOM_C,
            limits.room,
            [*map(_room_c, [*periods, log.during("standing")])],
        ),
    ]
    for flaw, name, nominal, band, readings in conditions:
        worst = max(np.concatenate(readings), key=lambda it: abs(it - nominal), default=nominal)
        beyond = round(abs(worst - nominal) - band.deviation_k, 2)
        text = f"The {name} was {worst:.1f} °C, outside {nominal:g} ± {band.deviation_k:g} °C."
        if beyond >= band.uncertainty_k:
            yield Failure(flaw, text)
        elif beyond > 0:
            yield Notice(Kind.LOG, text)


def _balance(supplied: float, drawn: float, heater: Heater) -> Failure | None:
    """No more heat can be drawn than went in [kWh]."""
    if drawn * (1 - BALANCE) <= supplied * (HIGHEST_COP if heater is Heater.HEAT_PUMP else 1):
        return None
    text = f"{drawn:.3f} kWh of heat were drawn, but only {supplied:.3f} kWh went in"
    if heater is Heater.HEAT_PUMP:
        text += f", which is a COP above {HIGHEST_COP:g}"
    cause = "A" if heater is Heater.INSTANTANEOUS else "The tank was not recharged, or a"
    return Failure(Flaw.ENERGY_BALANCE, f"{text}. {cause} meter or its unit is wrong.")


def _balances(log: Log, found: Findings, heater: Heater) -> Iterator[Failure | None]:
    is_solar = heater in (Heater.SOLAR_ELECTRIC, Heater.SOLAR_GAS)
    if is_solar and not log.solar_w.any():
        return
    if heater is Heater.SOLAR_GAS:
        # Only the counted days: the first may live on the heat that the tank started with.
        used = found.energies
        supplied = used.q_elec_kwh + used.q_fuel_kwh + used.solar_heat_kwh
        yield _balance(supplied - used.stored_change_kwh, used.drawn_kwh, heater)
        return
    for rows in map(log.during, (*DRAWING_STAGES, "static")):
        supplied = rows.kwh(rows.electric_w + rows.fuel_w + rows.solar_w)
        if drawn := rows.kwh(rows.water_w):
            yield _balance(supplied, drawn + float(rows.stored_change_kwh.sum()), heater)


def _to_the_end_kwh(period: Log, power_w: Series) -> Series:
    """Return the energy from each row on."""
    return np.cumsum((power_w * period.duration_s)[::-1])[::-1] / KILOWATT_HOUR.size


def _rest_s(period: Log) -> float:
    """Return for how long the heater had been off when the period ended, to a slot."""
    left = _to_the_end_kwh(period, period.electric_w + period.fuel_w)
    end = 3600 * period.hours
    edges = np.interp(np.arange(end, -1, -SLOT), np.r_[period.starts_s, end], np.r_[left, 0])
    watts = np.diff(edges) * KILOWATT_HOUR.size / SLOT
    return SLOT * float(np.argmax(watts > watts.min() + HEATING_W)) if watts.size else 0.0


def _cooling_kwh(period: Log, rest_s: float) -> float:
    """Return what a store lost in its last rest, at the rate before, and was not given back."""
    rests = period.starts_s + period.duration_s / 2 >= 3600 * period.hours - rest_s
    before, rest = period[~rests], period[rests]
    loss_kw = before.kwh(before.electric_w - before.water_w) / max(before.hours, 1)
    return loss_kw * rest.hours - rest.kwh(rest.electric_w)


def _heat_per_input(period: Log, ends_heating: bool) -> float:
    """Return a COP that a heat pump does not exceed: 1.2 times that with a loss of 3.3 kWh."""
    used = period.kwh(period.electric_w)
    if ends_heating or used <= 0:
        return HIGHEST_COP
    return min(HIGHEST_COP, 1.2 * (period.kwh(period.water_w) + 3.3) / used)


def _heats_only_draws(period: Log) -> bool:
    """Tell whether a solar tank's backup is an instantaneous heater, with nothing to recharge."""
    idle = period[(period.flow_l_min <= 0) & (period.solar_w <= 0)]
    return bool(period.solar_w.any()) and not (idle.electric_w >= LEAST_PEAK_POWER).any()


def _end_state(period: Log, profile: TappingProfile, heater: Heater) -> Failure | None:
    """A store ends at a cut-out (G1.6, G2.7), so all that was drawn since any time is made up."""
    if heater in (Heater.INSTANTANEOUS, Heater.SOLAR_GAS) or not 0 < period.hours < NO_CYCLE_H:
        return None
    rest = _rest_s(period)
    ends_in_time = rest <= SLOT
    if heater is Heater.GAS:
        ends_in_time |= bool(period.flow_l_min[period.starts_s > 3600 * period.hours - SLOT].any())
    is_solar = heater is Heater.SOLAR_ELECTRIC
    if is_solar and _heats_only_draws(period):
        return None
    # A change in a heat content that was measured gets a notice. The sun fills a tank beyond its
    # thermostat.
    if ends_in_time and (is_solar or period.stored_change_kwh.any()):
        return None
    gain = _heat_per_input(period, ends_in_time) if heater is Heater.HEAT_PUMP else 1.0
    drawn = _to_the_end_kwh(period, period.water_w)
    supplied = _to_the_end_kwh(period, gain * period.electric_w + period.fuel_w + period.solar_w)
    allowed = max(TOLERANCE * profile.reference_energy_kwh, LEAST_DEFICIT_KWH)
    row = np.argmax(drawn * (1 - BALANCE) - supplied)
    if drawn[row] * (1 - BALANCE) - supplied[row] > allowed:
        cause = (
            f"in the last {period.hours - period.starts_s[row] / 3600:.1f} h, {drawn[row]:.2f} kWh "
            f"were drawn and at most {supplied[row]:.2f} kWh put back"
        )
    elif heater is Heater.ELECTRIC_STORE and (
        _cooling_kwh(period, rest) > max(allowed, COOLED * supplied[0])
    ):
        cause = f"it cooled for the last {rest / 3600:.1f} h"
    else:
        return None
    text = f"The tank was not recharged: {cause}. Log until the thermostat cuts out."
    return Failure(Flaw.END_STATE, text)


def _length(period: Log, profile: TappingProfile, heater: Heater) -> Failure | None:
    """G2.7: only a heater that takes nothing between draws may be measured for under a day."""
    if heater not in (Heater.INSTANTANEOUS, Heater.GAS) or not 0 < period.hours < 23:
        return None
    middles, is_drawing = period.starts_s + period.duration_s / 2, period.flow_l_min > 0
    since = middles - np.maximum.accumulate(np.where(is_drawing, middles, 0))
    idle = period[(since > AFTERRUN) & (middles < middles[is_drawing].max(initial=0))]
    if not idle.hours:
        return None
    idle_kw = idle.kwh(idle.electric_w + idle.fuel_w) / idle.hours
    if idle_kw * (24 - period.hours) <= TOLERANCE / 2 * profile.reference_energy_kwh:
        return None
    return Failure(
        Flaw.LENGTH,
        f"The measured period is {period.hours:.1f} h. A device that takes {1000 * idle_kw:.0f} W "
        "between draws must be measured for 24 h.",
    )


def energy_flaw(
    log: Log, found: Findings, profile: TappingProfile, heater: Heater
) -> Failure | None:
    """Return why the metered energy is not that of a day of the profile, if it is not."""
    period = log.during("tapping")
    flaws = (
        *_balances(log, found, heater),
        _end_state(period, profile, heater),
        _length(period, profile, heater),
    )
    return next(filter(None, flaws), None)
