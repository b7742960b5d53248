"""A solar system against its conventional reference: energy saved, and what that costs."""

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from sunbench_fmu.units import LITRE
from sunbench_profiles.climates import Climate
from sunbench_profiles.loads import Load

from ..annual.simulation import run_directly
from ..annual.sums import Sums
from ..bench.setting_up import is_without_pump
from ..conditions.lookup import find_conditions
from ..errors import InputError
from ..notices import Kind, Notice
from ..system.description import System
from ..system.loading import SystemSource, load_system
from ..system.names import Source
from ..system.papers.defaults import SLENDERNESS
from ..system.rating import Cost
from .levelised_cost import Part, Terms, levelised_cost_eur_kwh
from .product import volume_share_below
from .results import LoadNames

EDITION = "IEA SHC Task 54, INFO sheet A08 (2018)"
NOTABLE_SAVING_KWH = 0.5
# Not zero: a system with no area is solved differently, and the sun would be credited with that.
VANISHING_AREA_M2 = 1e-6
NOTABLE_TANK_SHARE = 0.1  # of the saving
NO_SAVING_NOTICE = Notice(
    Kind.LEFT_OUT, "The solar part saves no energy, so its heat has no levelised cost."
)
# Keys of `[cost]` that stand in for what is otherwise simulated.
GIVEN_KEYS = ("saved_energy_kwh", "solar_electricity_kwh", "backup_heat_kwh")
# What the reference keeps of the system. Its boiler serves space heating without a tank.
KEPT = ("format", "name", "conditions", "water_backup", "hot_water", "heat_pump", "circulation")
# Stands in for the pipe between a circulation's return and a heater that has no tank.
JUNCTION = {"volume_l": 20, "height_m": 0.5, "loss_w_k": 0, "location": "HS", "layers": 1}


@dataclass(frozen=True)
class HeatCost:
    """What a part's heat costs; None where it gives no energy."""

    levelised_eur_kwh: float | None
    levelised_with_vat_eur_kwh: float | None
    running_eur: float  # in the first year


@dataclass(frozen=True)
class Costing:
    """A year's final energies, and the cost of heat. Without its prices, a part has no cost.

    `saved_by_tank_kwh` is what the system would save without sun, since the reference has another
    tank or none. `sun_alone` shares the solar part's whole cost over the rest of the saving.
    """

    system: System
    reference: System | None
    climate: str
    loads: LoadNames
    reference_energy_kwh: float
    backup_energy_kwh: float
    saved_energy_kwh: float
    saved_by_tank_kwh: float
    solar_electricity_kwh: float
    conventional_energy_kwh: float
    solar: HeatCost
    sun_alone: HeatCost
    conventional: HeatCost | None
    overall: HeatCost | None
    notices: tuple[Notice, ...]

    @property
    def saved_by_sun_kwh(self) -> float:
        """The saved energy less the tank's part."""
        return self.saved_energy_kwh - self.saved_by_tank_kwh

    @property
    def backup_price_eur_kwh(self) -> float | None:
        """The price of the fuel, or else that of electricity if no backup uses anything else."""
        system, prices = self.system, self.system.cost
        if prices is None or prices.fuel_eur_kwh is not None:
            return prices.fuel_eur_kwh if prices else None
        return prices.electricity_eur_kwh if backup_energy(system) == "electric" else None

    @property
    def net_saving_by_sun_eur(self) -> float | None:
        """The first year's worth of the sun's saving, less the solar part's running cost."""
        if (price := self.backup_price_eur_kwh) is None:
            return None
        return price * self.saved_by_sun_kwh - self.sun_alone.running_eur

    @property
    def fractional_savings_percent(self) -> float:
        """The saved energy as a share of the reference's."""
        needed = self.reference_energy_kwh
        return 100 * self.saved_energy_kwh / needed if needed > 0 else 0.0


def backup_energy(system: System) -> str | None:
    """Return "electric" or "fuel" if the file says that all its backups run on that."""
    if system.heating_backup and system.heating_backup.kind != "none":
        return None
    if system.heat_pump:
        return "electric"
    return system.supply.energy if system.supply else None


def _kept(system: System) -> dict[str, Any]:
    data = system.model_dump(include=set(KEPT), exclude_none=True)
    data["conditions"].pop("heating", None)
    return data


def _as_reference(data: dict[str, Any]) -> System:
    return load_system(System.model_validate(data), {"name": f"reference of {data['name']}"[:200]})


def reference_system(system: System, prices: Cost) -> System | None:
    """Return the same backup on a tank of its own; None if it heats without one.

    By default the tank is the part that the backup heats, and loses 0.16·√V (EN 15316-4-3:2007).
    Behind a preheater it is the system's own store.
    """
    backup, tank = system.water_backup, system.tank
    if backup.kind != "tank":
        return None
    lowest = min(backup.inlet_percent or 0, backup.outlet_percent or 0, 99)
    lowest = 0 if system.preheater else lowest
    share = 1 - volume_share_below(tank, lowest)
    volume = prices.reference_volume_l or max(share * tank.volume_l, 1.0)
    loss = prices.reference_loss_w_k
    data = _kept(system)
    if system.preheater and prices.reference_volume_l is None and loss is None:
        return _as_reference(data | {"tank": tank.model_dump(exclude_none=True)})
    data["tank"] = {
        key: value for key, value in tank if value is not None and not key.startswith("layer")
    } | {
        "volume_l": volume,
        "height_m": max(tank.height_m * (volume / tank.volume_l) ** (1 / 3), 0.1),
        "loss_w_k": 0.16 * math.sqrt(volume) if loss is None else loss,
    }
    if is_without_pump(system) and not system.preheater and tank.location == "OUT":
        data["tank"]["location"] = "HS"  # only the collector put it on the roof
    if data["tank"].pop("orientation", None) == "lying":
        height = (4 * LITRE.to_si(volume) * SLENDERNESS**2 / math.pi) ** (1 / 3)
        data["tank"]["height_m"] = height
    for table in (data["water_backup"], data["hot_water"], data.get("circulation", {})):
        for key in (key for key in table if key.endswith("_percent")):
            above = volume_share_below(tank, table[key]) - volume_share_below(tank, lowest)
            table[key] = min(100 * max(above, 0) / share, 100.0)
    return _as_reference(data)


def _tankless_reference(system: System) -> System:
    """Return an ample heater without a tank, which keeps the system's circulation warm."""
    data = _kept(system) | {"tank": JUNCTION, "water_backup": {"kind": "serial", "power_kw": 1e4}}
    del data["hot_water"]
    return _as_reference(data)


def without_sun(system: System) -> System | None:
    """Return the system with a vanishing collector; None if it has none to take away."""
    if not (system.collector and system.collector.area_m2):
        return None
    # A collector-store's aperture is also its tank's wall, and goes on losing heat in the dark.
    dark = {"eta0": 0.0} if system.kind() == "integral" else {"area_m2": VANISHING_AREA_M2}
    collector = system.collector.model_copy(update=dark)
    return system.model_copy(update={"collector": collector})


def _tank_notices(saved_kwh: float, by_tank_kwh: float) -> list[Notice]:
    if abs(by_tank_kwh) <= max(NOTABLE_TANK_SHARE * abs(saved_kwh), NOTABLE_SAVING_KWH):
        return []
    text = (
        f"The sun saves {saved_kwh - by_tank_kwh:z.0f} kWh a year, not {saved_kwh:z.0f} kWh. "
        f"Without any sun, the system would use {abs(by_tank_kwh):.0f} kWh "
        f"{'less' if by_tank_kwh > 0 else 'more'} than the reference, which does not have its "
        "tank. Task 54's saving and cost of solar heat include that difference."
    )
    return [Notice(Kind.METHOD, text)]


def final_kwh(annual: Sums, efficiency: float) -> float:
    """Return the energy bought for heat. What is left unmet has to be made up by the boiler."""
    if pumped := annual.heat_pump_electricity_kwh:
        return pumped + (annual.heating_backup_heat_kwh + annual.unmet_kwh) / efficiency
    return (annual.backup_heat_kwh + annual.unmet_kwh) / efficiency


def _efficiency(system: System, prices: Cost, origin: str) -> float:
    if prices.backup_efficiency:
        return prices.backup_efficiency
    if supply := system.supply:
        return supply.efficiency or 1.0
    raise InputError(f"{origin}: cost.backup_efficiency is missing.")


def _heat_cost(part: Part, prices: Cost) -> HeatCost:
    terms = Terms(
        prices.years,
        (prices.discount_percent or 0) / 100,
        (prices.inflation_percent or 0) / 100,
        (prices.tax_percent or 0) / 100,
        prices.depreciation_years,
    )
    vat = (prices.vat_percent or 0) / 100
    return HeatCost(
        levelised_cost_eur_kwh(part, terms),
        levelised_cost_eur_kwh(part, terms, vat),
        part.running_eur,
    )


def _heat_costs(
    prices: Cost, saved_kwh: float, bought_kwh: float, electricity_kwh: float
) -> tuple[HeatCost, HeatCost | None, HeatCost | None]:
    """Return the costs of the solar part, of the conventional part, and of both."""
    price = prices.electricity_eur_kwh or 0
    solar = Part(
        prices.investment_eur,
        (prices.maintenance_eur or 0) + price * electricity_kwh,
        saved_kwh if saved_kwh > NOTABLE_SAVING_KWH else 0.0,
        prices.subsidy_eur or 0,
        prices.residual_value_eur or 0,
    )
    if prices.conventional_investment_eur is None:
        return _heat_cost(solar, prices), None, None
    running = (prices.conventional_maintenance_eur or 0) + (prices.fuel_eur_kwh or 0) * bought_kwh
    running += price * (prices.conventional_electricity_kwh or 0)
    conventional = Part(prices.conventional_investment_eur, running, bought_kwh)
    # A solar part that costs energy still takes it off the whole.
    overall = solar + conventional + Part(0, 0, saved_kwh - solar.energy_kwh)
    return _heat_cost(solar, prices), _heat_cost(conventional, prices), _heat_cost(overall, prices)


def cost_beside(
    base: Costing, base_year: Sums, year: Sums, investment_eur: float
) -> tuple[float, float | None]:
    """Return the saving [kWh] and its cost [€/kWh] for another size, against `base` without sun."""
    system = base.system
    if system.cost is None:
        raise ValueError("a costing has prices")
    prices = system.cost.model_copy(update={"investment_eur": investment_eur})
    used = final_kwh(year, _efficiency(system, prices, system.name))
    more = year.auxiliary_electricity_kwh - base_year.auxiliary_electricity_kwh
    saved = base.saved_by_sun_kwh + base.backup_energy_kwh - used
    cost = _heat_costs(prices, saved, used, base.solar_electricity_kwh + more)[0]
    return saved, cost.levelised_eur_kwh


def cost_system(
    system: SystemSource,
    *,
    climate: Source | Climate | None = None,
    load: Source | Load | None = None,
    heating: Source | Load | None = None,
    overrides: Mapping[str, object] | None = None,
) -> Costing:
    """Simulate a system and its reference, and price the energy that it saves."""
    origin = system.name if isinstance(system, System) else os.fspath(system)
    system = load_system(system, overrides)
    prices = system.cost
    if prices is None:
        raise InputError(
            f"{origin}: cost is missing. `sunbench show task54` has an example of that table."
        )
    efficiency = _efficiency(system, prices, origin)
    weather, water, warmth = find_conditions(system, climate, load, heating)
    year = run_directly(system, weather, water, warmth or "None")
    annual, notices = year.annual, [*year.notices]

    direct_kwh = annual.load_kwh
    stored_kwh = circulating_kwh = 0.0
    reference = reference_system(system, prices)
    if reference or system.circulation:
        usual = run_directly(
            reference or _tankless_reference(system), weather, water, "None"
        ).annual
        direct_kwh, stored_kwh = annual.heating_load_kwh, final_kwh(usual, efficiency)
        # The circulation's pump would run without the sun too.
        circulating_kwh = usual.auxiliary_electricity_kwh if system.circulation else 0.0
    needed = stored_kwh + direct_kwh / efficiency
    used = final_kwh(annual, efficiency)
    has_pump = system.loop is not None and system.loop.has_pump
    electricity = annual.auxiliary_electricity_kwh - circulating_kwh if has_pump else 0.0
    if circulating_kwh and prices.conventional_investment_eur is not None:
        other = (prices.conventional_electricity_kwh or 0) + circulating_kwh
        prices = prices.model_copy(update={"conventional_electricity_kwh": other})
    if prices.backup_heat_kwh is not None:
        used = prices.backup_heat_kwh / efficiency
    if prices.solar_electricity_kwh is not None:
        electricity = prices.solar_electricity_kwh
    by_tank = None
    if sunless := without_sun(system):
        dark = run_directly(sunless, weather, water, warmth or "None").annual
        by_tank = needed - final_kwh(dark, efficiency)
    saved = needed - used
    if prices.saved_energy_kwh is not None:
        saved, needed = prices.saved_energy_kwh, used + prices.saved_energy_kwh
    by_tank = saved if by_tank is None else by_tank
    if given := [f"cost.{key}" for key in GIVEN_KEYS if getattr(prices, key) is not None]:
        notices.append(Notice(Kind.QUOTED, f"Given, and not simulated: {', '.join(given)}."))
    if saved <= NOTABLE_SAVING_KWH:
        notices.append(NO_SAVING_NOTICE)
    notices += _tank_notices(saved, by_tank)
    if prices.electricity_eur_kwh is None and (electricity or prices.conventional_electricity_kwh):
        raise InputError(f"{origin}: cost.electricity_eur_kwh is missing.")

    bought = used + (prices.other_heat_kwh or 0) / efficiency
    solar, conventional, overall = _heat_costs(prices, saved, bought, electricity)
    return Costing(
        system=system,
        reference=reference,
        climate=weather.name,
        loads=LoadNames(water.name, warmth.name if warmth else None),
        reference_energy_kwh=needed,
        backup_energy_kwh=used,
        saved_energy_kwh=saved,
        saved_by_tank_kwh=by_tank,
        solar_electricity_kwh=electricity,
        conventional_energy_kwh=bought,
        solar=solar,
        sun_alone=_heat_costs(prices, saved - by_tank, bought, electricity)[0],
        conventional=conventional,
        overall=overall,
        notices=tuple(notices),
    )
