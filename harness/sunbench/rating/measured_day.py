"""A water heater's day for the label: declared, certified, from a stored test, or on the bench."""

from dataclasses import replace

from sunbench_profiles.tapping import tapping_profile

from ..bench.setting_up import without_solar_part
from ..notices import Kind, Notice
from ..system.efficiency import CONVERSION, primary_kwh
from ..system.rating import OTHER_CLIMATES
from . import regulation
from .product import Product
from .regulation import Measured
from .tested import HEAT_PUMP_PROCEDURES, LIKE_EN_16147

BENCH_NOTICE = Notice(
    Kind.BENCH_DRAFT,
    "Qelec and Qfuel come from `sunbench test`, whose procedures are the 2008 draft's. A "
    "declaration needs a test to the harmonised standard.",
)
EN_16147_NOTICE = Notice(
    Kind.METHOD,
    "Qelec and Pes come from `sunbench test`, in the manner of EN 16147 as it is recalled. A "
    "declaration needs a test to the standard itself.",
)
STANDBY_NOTICE = Notice(
    Kind.METHOD,
    "rating.heat_pump_standby_w counts as Pstby in primary energy, which is 2.5 times the electric "
    "standby power. If it is a certificate's Pes, give it as rating.pes_w instead.",
)
REPLACED_NOTICE = Notice(
    Kind.NO_EFFECT, "The test's standby power takes the place of the one in [rating]."
)


def _declared(product: Product, profile: str) -> Measured:
    rating = product.rating
    factor = rating.smart_factor or 0.0
    if week := primary_kwh(
        rating.reference_week_fuel_kwh or 0, rating.reference_week_elec_kwh or 0
    ):
        smart = primary_kwh(rating.smart_week_fuel_kwh or 0, rating.smart_week_elec_kwh or 0)
        factor = regulation.smart_control_factor(week, smart)
    used = rating.q_elec_kwh or 0.0
    if rating.cop_dhw:
        used = regulation.certified_electricity_kwh(profile, rating.cop_dhw)
    standby = rating.heat_pump_standby_w if rating.pes_w is None else CONVERSION * rating.pes_w
    return Measured(used, rating.q_fuel_kwh or 0.0, factor, standby, rating.v40_l)


def _from_test(product: Product, profile: str, notices: list[Notice]) -> Measured:
    system = product.described and without_solar_part(product.system)
    tested = product.tested(profile, system, for_label=True)
    if tested is None:
        other = " or rating.backup_efficiency_percent" if product.has_solar_device else ""
        raise product.refusal(
            f"rating.q_elec_kwh and rating.q_fuel_kwh are missing; give them{other}, or --test, "
            "or a [supply] table, or a heat pump's rating.cop_dhw and rating.pes_w"
        )
    if tested.solar_heat_kwh:
        raise product.refusal(
            f"{product.test_file} is of a test with solar heat, which only the draft knows; the "
            "label needs the heater's test without it"
        )
    notices.append(EN_16147_NOTICE if tested.procedure == LIKE_EN_16147 else BENCH_NOTICE)
    notices += tested.notices
    measured = replace(_declared(product, profile), q_elec_kwh=tested.q_elec_kwh)
    measured = replace(measured, q_fuel_kwh=tested.q_fuel_kwh, v40_l=measured.v40_l or tested.v40_l)
    if tested.smart_saving_percent is not None:
        measured = replace(measured, smart_factor=tested.smart_saving_percent / 100)
    if tested.procedure in HEAT_PUMP_PROCEDURES and tested.standby_elec_kwh is not None:
        if measured.heat_pump_standby_w is not None:
            notices.append(REPLACED_NOTICE)
        standby = CONVERSION * 1000 * tested.standby_elec_kwh / 24
        measured = replace(measured, heat_pump_standby_w=standby)
    return measured


def _check_standby(product: Product, day: Measured, key: str) -> None:
    used = (day.q_elec_kwh + day.q_fuel_kwh) * (1 - day.smart_factor)
    if 24 * (day.pes_w or 0) / 1000 >= used:
        raise product.refusal(f"{key} takes more in a day than the test")


def measured_day(product: Product, profile: str, notices: list[Notice]) -> Measured:
    """Return the declared values, or else a test's, if they are those of a possible heater."""
    rating, measured = product.rating, _declared(product, profile)
    if not (measured.q_elec_kwh or measured.q_fuel_kwh):
        measured = _from_test(product, profile, notices)
    standby = measured.heat_pump_standby_w
    if standby is not None:
        key = "the standby power" if rating.pes_w is None else "rating.pes_w"
        if standby == rating.heat_pump_standby_w:
            key = "rating.heat_pump_standby_w"
            notices.append(STANDBY_NOTICE)
        _check_standby(product, measured, key)
    elif product.described and product.system.heat_pump:
        raise product.refusal("rating.pes_w is missing; a heat pump needs it")
    elif (
        measured.q_elec_kwh + measured.q_fuel_kwh
        < 0.99 * tapping_profile(profile).reference_energy_kwh
    ):
        raise product.refusal(
            f"rating.q_elec_kwh and rating.q_fuel_kwh are together less than Qref of {profile}; "
            "for a heat pump, give rating.pes_w"
        )
    return measured


def measured_days(product: Product, profile: str, notices: list[Notice]) -> dict[str, Measured]:
    """Return the day in each climate: a heat pump's where it is given, and any other's in all."""
    average = measured_day(product, profile, notices)
    days = {"average": average}
    for climate in OTHER_CLIMATES:
        given = product.rating.in_climate(climate)
        used = given.q_elec_kwh
        if given.cop_dhw:
            used = regulation.certified_electricity_kwh(profile, given.cop_dhw)
        if average.pes_w is None:
            if used:
                raise product.refusal(f"rating.pes_w is missing; the {climate} climate needs it")
            days[climate] = average
        elif used:
            day, key = replace(average, q_elec_kwh=used), f"rating.pes_{climate}_w"
            if given.pes_w is None:
                text = f"The average climate's standby power stands in for {key}."
                notices.append(Notice(Kind.APPROXIMATED, text))
                key = f"the standby power in the {climate} climate"
            else:
                day = replace(day, heat_pump_standby_w=CONVERSION * given.pes_w)
            _check_standby(product, day, key)
            days[climate] = day
    return days
