"""The sequence of each procedure on the bench."""

from collections.abc import Sequence

from sunbench_profiles.tapping import TappingProfile

from .bench import DAY, HOUR, IDLE_STEPS, Bench
from .device import Setting
from .draws import SHORTEST_DRAW, is_useful
from .evaluation import MIXED_C, days_of, draw_kinds, settled_periods

STATIC_TIME = 1800.0  # [s] F.1, step 1
LONGEST_START = 120.0  # [s]
# A heat pump's result rests on its standby power, and a good tank stands for days between cycles.
HEAT_PUMP_PAUSE = 21 * DAY


def _stabilise(bench: Bench) -> None:
    """G.1, steps 2 and 3: heat up, stand for 12 h, and go on to the next cut-out."""
    bench.stage = "preparing"
    bench.finish_heating()
    bench.wait_until(bench.time + 12 * HOUR)
    bench.await_cut_out()


def standing(bench: Bench) -> None:
    """Stand without draws for at least a day, from one cut-out to another (G2.10)."""
    bench.stage, bench.setting = "preparing", Setting()
    bench.await_cut_out()
    bench.stage = "standing"
    bench.wait_until(bench.time + DAY)
    bench.await_cut_out()


def mixed_water(bench: Bench, profile: TappingProfile) -> None:
    """From a cut-out, with the power off, draw at the profile's highest flow down to 40 °C."""
    bench.stage, bench.setting = "v40", Setting(powered=False)
    flow = max(draw.flow_l_min for draw in profile.draws)
    start = bench.time
    while bench.step(bench.step_s, flow).outlet_c >= MIXED_C and bench.time < start + DAY:
        pass
    # A single row from a tank that is not hot would look like a spike of the meter.
    while bench.time < start + SHORTEST_DRAW:
        bench.step(bench.step_s, flow)


def storage(bench: Bench, profile: TappingProfile, *, night_tariff: bool = False) -> None:
    """G.1: a day of draws from a cut-out, to the first cut-out after 24 h."""
    _stabilise(bench)
    bench.stage = "tapping"
    bench.whole_day(profile, night_tariff=night_tariff)
    bench.await_cut_out()


def heat_pump(bench: Bench, profile: TappingProfile) -> None:
    """G.4: the stages of G.1."""
    bench.longest_pause_s = HEAT_PUMP_PAUSE
    storage(bench, profile)


def solar_electric(bench: Bench, profile: TappingProfile) -> None:
    """F.2: a day of sun to heat up, then G.1 with sun on its day of draws."""
    bench.is_sunny = True
    bench.whole_day(None)
    bench.is_sunny = False
    _stabilise(bench)
    bench.stage, bench.is_sunny = "tapping", True
    bench.whole_day(profile)
    bench.is_sunny = False
    bench.await_cut_out()


def gas(bench: Bench, profile: TappingProfile) -> None:
    """G.2: from the burner's end after one day's last draw to the same on the next day."""
    bench.finish_heating()
    bench.midnight = bench.time
    for stage in ("preparing", "tapping"):
        bench.stage = stage
        bench.tap_day(profile)
        bench.finish_heating()
        bench.midnight += DAY


def off_mode(bench: Bench) -> None:
    """G2.11: an hour switched off."""
    bench.stage, bench.setting = "off", Setting(powered=False)
    bench.wait_until(bench.time + HOUR)


def solar_gas(bench: Bench, profile: TappingProfile) -> None:
    """G.3: days of sun and draws, until the gas consumption has settled."""
    bench.finish_heating()
    bench.stage, bench.is_sunny = "tapping", True
    while True:
        bench.whole_day(profile)
        days = days_of(bench.log().during("tapping"))
        if settled_periods([day.kwh(day.fuel_w) for day in days]):
            break
    bench.is_sunny = False


def instantaneous(bench: Bench, profile: TappingProfile) -> None:
    """F.1: a day of draws, which tells whether the heater can serve the profile."""
    bench.stage = "tapping"
    bench.whole_day(profile)


def static_and_start_up(bench: Bench, profile: TappingProfile) -> None:
    """F.1, steps 1 and 2: half an hour at full load, and a cold start for each kind of draw."""
    bench.stage = "static"
    # Twice the highest flow is meant to hold a modulating heater at full load.
    flow = 2 * max(draw.flow_l_min for draw in profile.draws)
    end = bench.time + STATIC_TIME
    while bench.time < end:
        bench.step(IDLE_STEPS * bench.step_s, flow)
    bench.stage = "start_up"
    for draw in draw_kinds(profile):
        bench.wait_until(bench.time + 6 * HOUR)
        end = bench.time + LONGEST_START
        while bench.time < end:
            if is_useful(bench.step(0.1 * bench.step_s, draw.flow_l_min).outlet_c, draw):
                break
        while bench.time < end:
            bench.step(bench.step_s, draw.flow_l_min)


def smart_weeks(bench: Bench, week: Sequence[TappingProfile | None]) -> None:
    """H2.2: a week to learn, and the same week again with smart control."""
    _stabilise(bench)
    for stage in ("learning", "smart"):
        bench.stage, bench.setting = stage, Setting(smart=stage == "smart")
        for profile in week:
            bench.whole_day(profile)
