"""The energy label: a water heater's efficiency and class in the three climates."""

from dataclasses import replace

import numpy as np

from sunbench_profiles.loads import SOLAR_SIZES
from sunbench_profiles.tables import DAYS_PER_YEAR

from ..annual.simulation import run_directly
from ..notices import Kind, Notice
from ..system.connections import HotWater, WaterBackup
from ..system.description import System
from ..system.papers.resolving import STANDING_DIFFERENCE_K
from ..system.tank import Tank
from . import classes, regulation, scope
from .measured_day import measured_days
from .product import Product
from .regulation import Measured, NonSolarEnergy
from .working import MonthlyHeat, Working, Worksheet

HOURLY_NOTICE = Notice(
    Kind.METHOD,
    "Qnonsol is from Sunbench's hourly simulation, scaled to 366 days. The regulations do not "
    "name this method.",
)
AVERAGE_BACKUP_NOTICE = Notice(
    Kind.METHOD,
    "A solar water heater's heat pump counts with its average climate's efficiency in all three "
    "climates, as the regulations define ηwh,nonsol.",
)
STORE_NOTICE = Notice(
    Kind.METHOD,
    "Qnonsol and the tank's figures are those of the preheater. The loss of the store behind it "
    "belongs to the water heater's own efficiency.",
)
NO_TANK_NOTICE = Notice(
    Kind.LEFT_OUT,
    "A collector-store is no storage tank of its own, so it has no standing loss or tank class.",
)
NO_SOLCAL_NOTICE = Notice(
    Kind.METHOD,
    "SOLCAL does not apply to a collector-store, so its Qnonsol is simulated. That often gives a "
    "far higher efficiency than SOLCAL does: compare it only with figures of label-hourly.",
)
AMPLE_BACKUP = WaterBackup(kind="serial", power_kw=100)
CLASS_SOURCE = "812/2013, Annex II"
WITHOUT_SMART = ("efficiency_without_smart_percent", "ηwh with smart = 0")


def store_notices(product: Product) -> list[Notice]:
    """Say where the loss of a store behind a preheater counts."""
    return [STORE_NOTICE] if scope.separate_store(product.system) else []


def _solar_device(system: System) -> System:
    """Return the system without a separate store, whose loss ηwh,nonsol holds already."""
    if not scope.separate_store(system):
        return system
    passage = system.preheater_water
    ports = {"inlet_percent": 0, "outlet_percent": 100, "exchanger": "direct"}
    return system.model_copy(
        update={
            "tank": Tank.model_validate(system.solar_tank().model_dump(exclude_none=True)),
            "hot_water": HotWater.model_validate(
                passage.model_dump(exclude_none=True) if passage else ports
            ),
            "water_backup": AMPLE_BACKUP,
            **dict.fromkeys(("preheater", "preheater_water", "heat_pump", "space_heating")),
        }
    )


def _simulated(sheet: Worksheet, product: Product, profile: str, climate: str) -> NonSolarEnergy:
    if profile not in SOLAR_SIZES:
        raise product.refusal(f"the hourly ErP loads are {', '.join(SOLAR_SIZES)}, not {profile}")
    system = _solar_device(product.system)
    load = f"ErP_{'SPS' if system.water_backup.kind == 'tank' else 'PH'}_I_{profile}"
    # The regulation's collector faces 45° south. Its tank stands at 20 °C, with the declared loss.
    system = system.model_copy(
        update={
            "collector": system.collector and system.collector.on_official_plane(),
            "conditions": system.conditions.model_copy(
                update={"room_temperature_c": regulation.INDOORS_C}
            ),
            "preheater" if system.preheater else "tank": system.solar_tank().model_copy(
                update={"loss_w_k": product.tank_loss_w_k(), "layer_losses_w_k": None}
            ),
            "heating_backup": None,
            "circulation": None,
        }
    )
    year = run_directly(system, regulation.CLIMATES[climate], load, "None")
    sheet.inputs["load"] = load
    sheet.notices += [HOURLY_NOTICE, *year.notices]
    rows = [
        (month.load_kwh, month.solar_heat_kwh, month.backup_heat_kwh + month.unmet_kwh)
        for month in year.monthly
    ]
    asked, solar, backup = regulation.DAYS / DAYS_PER_YEAR * np.array(rows).T
    sheet.heat = heat = MonthlyHeat(
        sheet.months("load_kwh", "simulated", asked),
        sheet.months("solar_heat_kwh", "simulated", solar),
        sheet.months("backup_heat_kwh", "Qnonsol", backup),
    )
    electricity = regulation.note_auxiliary_electricity(sheet, product.solar_device)
    return NonSolarEnergy(float(heat.backup_heat_kwh.sum()), electricity)


def non_solar_energy(
    sheet: Worksheet, product: Product, profile: str, climate: str, *, hourly: bool = False
) -> NonSolarEnergy:
    """Work out Qnonsol and Qaux: by SOLCAL, or hourly on request and for a collector-store.

    No other system changes its method unasked: a worse variant would then get the better class.
    """
    is_integral = product.is_solar and product.system.kind() == "integral"
    if is_integral and not hourly:
        sheet.notices.append(NO_SOLCAL_NOTICE)
    if hourly or is_integral:
        needed = _simulated(sheet, product, profile, climate)
        # The fiche states one curve for the collector, whichever way Qnonsol was found.
        sheet.notices += scope.collector_notices(product.system, "On the fiche, the")
    else:
        needed = regulation.solcal(sheet, product.solar_part, profile, climate)
        sheet.notices += product.solar_notices()
    sheet.notices += store_notices(product)
    return needed


def classify(sheet: Worksheet, efficiency: float, profile: str) -> None:
    """Note an efficiency, given as a fraction, and its class."""
    percent = sheet.year("efficiency_percent", "ηwh", 100 * efficiency)
    found = classes.water_heater_class(percent, profile)
    sheet.energy_class("class", CLASS_SOURCE, found)
    if found is None:
        text = f"Regulation 812/2013 has no label for profile {profile}."
        sheet.notices.append(Notice(Kind.LEFT_OUT, text))
    elif found != classes.water_heater_class(int(percent + 0.5), profile):
        text = (
            f"The class is that of the unrounded {percent:.2f} %. Rounded to a whole per cent, the "
            "efficiency would reach the next class."
        )
        sheet.notices.append(Notice(Kind.METHOD, text))


def _declared_share(product: Product) -> float | None:
    """Return 1 for an electric heater and 0 for a fuel-fired one, if the file tells which it is."""
    system, energy = product.described, product.rating.backup_energy
    if energy is None and system:
        energy = "electric" if system.heat_pump else system.supply.energy if system.supply else None
    return None if energy is None else float(energy == "electric")


def _days(product: Product, profile: str, notices: list[Notice]) -> dict[str, Measured]:
    """Return the heater's day in each climate that has one; none if its efficiency is declared."""
    rating = product.rating
    if product.test_file:
        for key in ("q_elec_kwh", "q_fuel_kwh", "backup_efficiency_percent", "cop_dhw"):
            if getattr(rating, key):
                raise product.refusal(f"rating.{key} cannot stand beside --test")
    return {} if rating.backup_efficiency_percent else measured_days(product, profile, notices)


def _without_smart(day: Measured | None, profile: str) -> float | None:
    """Return a smart heater's ηwh with smart = 0, on which Ecodesign sets a limit of its own."""
    if day is None or not day.rated(profile).is_smart:
        return None
    return replace(day, smart_factor=0.0).rated(profile).fraction


def _with_sun(product: Product, profile: str, hourly: bool) -> dict[str, Worksheet]:
    backup = Worksheet()
    # ηwh,nonsol is the average climate's in all three (814/2013, Annex I, 37).
    day = _days(product, profile, backup.notices).get("average")
    efficiency = (product.rating.backup_efficiency_percent or 0) / 100
    if day:
        efficiency = regulation.water_heating_efficiency(backup, day, profile)
        if efficiency < 0.1:
            raise product.refusal("the backup's efficiency is under 10 %, where Qtota has no value")
        if day.pes_w is not None:
            backup.notices.append(AVERAGE_BACKUP_NOTICE)
    backup.year("backup_efficiency_percent", "ηwh,nonsol", 100 * efficiency)
    sheets = {climate: Worksheet() for climate in regulation.CLIMATES}
    for climate, sheet in sheets.items():
        needed = non_solar_energy(sheet, product, profile, climate, hourly=hourly)
        sheet.include(backup)
        if needed.heat_kwh + needed.electricity_kwh <= 0:
            raise product.refusal(f"uses no energy in the {climate} climate, so ηwh has no value")
        share = day.electric_share if day else _declared_share(product)
        found = regulation.solar_efficiency(sheet, needed, efficiency, profile, share)
        classify(sheet, found, profile)
        if plain := _without_smart(day, profile):
            plain = regulation.solar_efficiency(Worksheet(), needed, max(plain, 0.1), profile)
            sheet.year(*WITHOUT_SMART, 100 * plain)
    return sheets


def heater_alone(product: Product, profile: str) -> dict[str, Worksheet]:
    """Work out the water heater without any solar input, in each climate that has values."""
    notices: list[Notice] = []
    days = _days(product, profile, notices)
    sheets = {climate: Worksheet() for climate in days or regulation.CLIMATES}
    for climate, sheet in sheets.items():
        sheet.notices += notices
        if day := days.get(climate):
            classify(sheet, regulation.water_heating_efficiency(sheet, day, profile), profile)
            regulation.note_day_consumption(sheet, day, profile)
            if plain := _without_smart(day, profile):
                sheet.year(*WITHOUT_SMART, 100 * plain)
        else:
            efficiency = (product.rating.backup_efficiency_percent or 0) / 100
            classify(sheet, efficiency, profile)
            if (share := _declared_share(product)) is not None:
                used = regulation.annual_load_kwh(profile) / efficiency
                regulation.note_consumption(sheet, used, share)
    return sheets


def classify_tank(sheet: Worksheet, product: Product) -> None:
    """Note the standing loss and the class of the tank, if there is one."""
    system = product.described
    if system is None or (system.supply and system.supply.instantaneous):
        return
    if system.kind() == "integral":
        sheet.notices.append(NO_TANK_NOTICE)
        return
    volume = system.solar_tank().volume_l
    loss = sheet.year("standing_loss_w", "S", STANDING_DIFFERENCE_K * product.tank_loss_w_k())
    letter = product.rating.tank_class or classes.tank_class(loss, volume)
    sheet.energy_class("tank_class", CLASS_SOURCE, letter)
    if volume > classes.LARGEST_LABELLED_TANK_L:
        text = (
            f"Only tanks of up to {classes.LARGEST_LABELLED_TANK_L} l carry a label of their own."
        )
        sheet.notices.append(Notice(Kind.METHOD, text))


def label(product: Product, profile: str, *, hourly: bool) -> dict[str, Working]:
    """Work out the label in each climate for which the values suffice."""
    if hourly and not product.is_solar:
        raise product.refusal("has no collector, so there is no Qnonsol to simulate")
    if product.is_solar:
        sheets = _with_sun(product, profile, hourly)
    else:
        sheets = heater_alone(product, profile)
    for sheet in sheets.values():
        for climate in (each for each in regulation.CLIMATES if each not in sheets):
            keys = f"rating.cop_dhw_{climate} or rating.q_elec_{climate}_kwh"
            text = f"A heat pump's class in the {climate} climate needs {keys}."
            sheet.notices.append(Notice(Kind.LEFT_OUT, text))
        classify_tank(sheet, product)
    return {climate: sheet.finished() for climate, sheet in sheets.items()}
