"""EN 15316-4-3, method B: as of 2007, and as revised. Numbers are the 2013 proposal's."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace

import numpy as np

from sunbench_fmu.physics.location import ambient_temperature
from sunbench_profiles.climates import Climate, Series
from sunbench_profiles.loads import Load
from sunbench_profiles.tables import HOURS_PER_YEAR, MONTH_FIRST_HOURS

from ..notices import Kind, Notice
from ..system.papers.defaults import usual_pipe_loss_w_k
from ..system.rating import Rating
from ..system.sections import LOCATIONS
from . import fchart
from .fchart import SolarPart
from .working import MonthlyHeat, Working, Worksheet, ratio

HOURS = np.diff(MONTH_FIRST_HOURS).astype(float)
CORRECTION_FACTOR = 1.08
LOOP_EFFICIENCY_2007 = 0.9
HEATING_REFERENCE_2007_C = 100.0
HEATING_BASE_C = 20.0
CONTROLLED_PUMP_SHARE = 0.5
RECALLED_NOTICE = Notice(
    Kind.ASSUMED,
    "Recalled, and not checked against the standard: the sharing of the collector between hot "
    "water and space heating, and the 2007 edition's reference temperature for space heating.",
)
FLOOR_NOTICE = Notice(
    Kind.ASSUMED,
    "The direct solar floor's factors a to f are recalled, and not checked against the standard. "
    "Give your own in rating.floor_factors.",
)
NO_FLOOR_NOTICE = Notice(
    Kind.NO_EFFECT, "rating.direct_floor has no effect, since there is no space heating load."
)


@dataclass(frozen=True)
class Service:
    """Hot water or space heating by month. Temperatures are means weighted by the load."""

    name: str
    load_kwh: Series
    cold_c: Series  # the cold water, or the return
    hot_c: Series


@dataclass(frozen=True)
class Arrangement:
    """What method B needs of a system beyond its solar part."""

    has_pump: bool = True
    store_loss_w_k: float = 0.0  # of the heated part of a store behind the solar tank
    store_location: str = "HS"


ONE_PUMPED_TANK = Arrangement()


@dataclass(frozen=True)
class MonthlyConditions:
    """The conditions by month."""

    hours: Series
    irradiance_w_m2: Series
    outdoor_c: Series
    room_c: float
    services: tuple[Service, ...]

    @property
    def load_kwh(self) -> Series:
        """The load of all the services."""
        total: Series = np.sum([each.load_kwh for each in self.services], axis=0)
        return total

    def around_c(self, location: str) -> Series:
        """Return the air around a tank: the room's, the outdoor air, or their mean."""
        place = LOCATIONS[location]
        return np.array([ambient_temperature(place, self.room_c, each) for each in self.outdoor_c])


def _monthly_sums(hourly: Series) -> Series:
    return np.add.reduceat(hourly, MONTH_FIRST_HOURS[:-1])


def _service(name: str, load: Load) -> Service:
    heat = _monthly_sums(load.heat_flow_w)
    cold, hot = (
        np.where(
            heat > 0,
            ratio(_monthly_sums(each * load.heat_flow_w), heat),
            _monthly_sums(each) / HOURS,
        )
        for each in (load.cold_temperature_c, load.demand_temperature_c)
    )
    return Service(name, heat / 1000, cold, hot)


def by_month(
    climate: Climate, load: Load, heating: Load | None, room_c: float
) -> MonthlyConditions:
    """Return the monthly means of hourly conditions."""
    services = (_service("water", load), *([_service("heating", heating)] if heating else []))
    weather = (
        _monthly_sums(climate.irradiance_w_m2) / HOURS,
        _monthly_sums(climate.air_temperature_c) / HOURS,
    )
    return MonthlyConditions(HOURS, *weather, room_c, services)


def _factors(sheet: Worksheet, service: Service, rating: Rating) -> Sequence[float]:
    """Return a to f. A direct solar floor takes the space heating; hot water still has its tank."""
    if service.name == "heating" and rating.direct_floor:
        factors = rating.floor_factors or fchart.FLOOR_FACTORS
        if not rating.floor_factors:
            sheet.notices.append(FLOOR_NOTICE)
    elif rating.tank_factors:
        factors = rating.tank_factors
    else:
        return fchart.TANK_FACTORS
    sheet.inputs[f"{service.name}_factors"] = dict(zip("abcdef", factors, strict=True))
    return factors


def _share_of_service(
    sheet: Worksheet,
    part: SolarPart,
    year: MonthlyConditions,
    service: Service,
    rating: Rating,
    loop: float,
    revised: bool,
) -> tuple[Series, Series]:
    """Return one service's solar and backup heat [kWh], at a loop efficiency `loop`.

    Qsol = fcor·F·Q − Qloss,sol from 0 to Q (11), and Qbu = Q − Qsol + Qloss,bu (10b). The 2007
    edition has neither the factor nor the tank's losses.
    """

    def note(name: str, equation: str, values: Series) -> Series:
        return sheet.months(f"{service.name}_{name}", equation, values)

    total = year.load_kwh
    is_water = service.name == "water"
    load = note("load_kwh", "input", service.load_kwh)
    share = note("share", "6.3.3.1", np.where(total > 0, ratio(load, total), float(is_water)))
    if is_water:
        reference = fchart.water_reference_c(service.cold_c, year.outdoor_c)
    elif revised:
        reference = 0.75 * service.cold_c + 55
    else:
        reference = np.full_like(load, HEATING_REFERENCE_2007_C)
    note("reference_c", "B.4", reference)

    # A share of the system on its share of the load has the X and Y of the whole on the whole.
    whole = total * (load > 0)
    x = np.maximum(fchart.loss_term(part, loop, reference - year.outdoor_c, year.hours, whole), 0)
    y = fchart.gain_term(part, loop, year.irradiance_w_m2, year.hours, whole)
    factors = _factors(sheet, service, rating)
    fraction = fchart.correlation(x, y, sheet.notices, factors)
    if revised:
        x, y = np.minimum(x, fchart.LARGEST_X), np.minimum(y, fchart.LARGEST_Y)
        fraction = fchart.correlation(x, y, sheet.notices, factors)
    note("x", "12", x)
    note("y", "15", y)
    note("f", "11", fraction)

    lost = standing = np.zeros_like(load)
    if revised:
        fraction = fraction * (rating.correction_factor or CORRECTION_FACTOR)
        note("uncorrected_kwh", "11", fraction * load)
        store = rating.store_c or fchart.STORE_C
        span = (service.cold_c, store) if is_water else (HEATING_BASE_C, service.hot_c)
        around = year.around_c(part.location)
        formula, loss = rating.tank_loss_formula or "B", share * part.tank_loss_w_k
        if part.area_m2:
            lost = fchart.solar_tank_loss_kwh(
                formula, loss * part.solar_share, fraction, span, around, year.hours
            )
        note("solar_tank_loss_kwh", "11b" if formula == "B" else "5.2, formula A", lost)
        standing = fchart.tank_heat_kwh(loss * (1 - part.solar_share), span[1] - around, year.hours)
        note("backup_tank_loss_kwh", "10b", standing)
    solar = note("solar_heat_kwh", "11", np.clip(fraction * load - lost, 0, load))
    return solar, note("backup_heat_kwh", "10b", np.maximum(load - solar + standing, 0))


def _note_electricity(
    sheet: Worksheet,
    part: SolarPart,
    year: MonthlyConditions,
    rating: Rating,
    revised: bool,
    has_pump: bool,
) -> None:
    running = fchart.pump_hours(year.irradiance_w_m2 * year.hours) * (has_pump and part.area_m2 > 0)
    used = sheet.months("pump_hours", "16", running) * part.pump_power_w / 1000
    if revised:
        used *= CONTROLLED_PUMP_SHARE if rating.controlled_pump else 1.0
        other = (rating.other_electricity_kwh or 0) / HOURS_PER_YEAR
        used += (part.controller_power_w / 1000 + other) * year.hours
    sheet.months("auxiliary_electricity_kwh", "16", used)


def method_b(
    part: SolarPart,
    year: MonthlyConditions,
    rating: Rating,
    *,
    revised: bool,
    arrangement: Arrangement = ONE_PUMPED_TANK,
) -> Working:
    """Work out solar heat, backup heat and auxiliary electricity by month."""
    if rating.default_loop:
        area = part.area_m2
        part = replace(part, pipe_loss_w_k=usual_pipe_loss_w_k(area), exchanger_w_k=100 * area)
    sheet = Worksheet(asdict(part))
    sheet.months("irradiance_w_m2", "input", year.irradiance_w_m2)
    sheet.months("outdoor_c", "input", year.outdoor_c)
    loop = LOOP_EFFICIENCY_2007
    if revised:
        gain = part.eta0 * part.area_m2 * part.a1_w_m2_k
        loop = fchart.loop_efficiency(gain, part.exchanger_w_k, sheet.notices)
        sheet.inputs["correction_factor"] = rating.correction_factor or CORRECTION_FACTOR
        sheet.inputs["store_c"] = rating.store_c or fchart.STORE_C
        sheet.months("around_tank_c", "10b", year.around_c(part.location))
    sheet.year("loop_efficiency", "B.2", loop)
    sheet.year("storage_factor", "B.3", fchart.storage_factor(part))

    heats = [
        _share_of_service(sheet, part, year, each, rating, loop, revised) for each in year.services
    ]
    solar, backup = np.sum(heats, axis=0)
    if revised and arrangement.store_loss_w_k:
        sheet.inputs["store_loss_w_k"] = arrangement.store_loss_w_k
        excess = (rating.store_c or fchart.STORE_C) - year.around_c(arrangement.store_location)
        standing = fchart.tank_heat_kwh(arrangement.store_loss_w_k, excess, year.hours)
        backup = backup + sheet.months("store_loss_kwh", "10b", standing)
    sheet.heat = MonthlyHeat(
        sheet.months("load_kwh", "input", year.load_kwh),
        sheet.months("solar_heat_kwh", "11", solar),
        sheet.months("backup_heat_kwh", "10b", backup),
    )
    _note_electricity(sheet, part, year, rating, revised, arrangement.has_pump)
    if revised and rating.backup_efficiency_percent:
        efficiency = rating.backup_efficiency_percent / 100
        sheet.months("backup_input_kwh", "19.b", fchart.generator_input_kwh(backup, efficiency))
    keys = ["correction_factor", "store_c", "tank_loss_formula"] if revised else []
    keys += ["tank_factors", "floor_factors"] if rating.direct_floor else ["tank_factors"]
    if own := [f"rating.{key}" for key in keys if getattr(rating, key)]:
        text = f"Set in place of the method's own value: {', '.join(own)}."
        sheet.notices.append(Notice(Kind.METHOD, text))
    if len(year.services) > 1:
        sheet.notices.append(RECALLED_NOTICE)
    elif rating.direct_floor:
        sheet.notices.append(NO_FLOOR_NOTICE)
    return sheet.finished()
