"""The figures of a product's fiche and of a package's (Regulation (EU) 812/2013, Annex IV)."""

from collections.abc import Mapping
from dataclasses import dataclass

from . import ecodesign
from .ecodesign import Requirement
from .package import Package, PackageTerms
from .product import Product
from .working import Working

GJ_PER_KWH = 0.0036


@dataclass(frozen=True)
class ClimateFigures:
    """A heater or a package in one climate. A figure is None where it is not known."""

    efficiency_percent: float
    water_heater_class: str | None
    annual_electricity_kwh: float | None
    annual_fuel_gj: float | None
    q_nonsol_kwh: float | None


@dataclass(frozen=True)
class CollectorFigures:
    """A collector on its aperture, and the electricity of its loop."""

    area_m2: float
    eta0: float
    a1_w_m2_k: float
    a2_w_m2_k2: float
    iam_50: float
    pump_power_w: float
    controller_power_w: float


@dataclass(frozen=True)
class TankFigures:
    """A hot water storage tank."""

    volume_l: float
    standing_loss_w: float
    tank_class: str | None


@dataclass(frozen=True)
class PackageFigures:
    """What a package's fiche adds to its heater's."""

    terms: PackageTerms
    climates: Mapping[str, ClimateFigures]


@dataclass(frozen=True)
class Fiche:
    """A water heater, with or without a collector; or a package, whose heater is then alone."""

    profile: str
    heater: Mapping[str, ClimateFigures]
    smart: bool | None
    collector: CollectorFigures | None
    q_aux_kwh: float | None
    tank: TankFigures | None
    ecodesign: tuple[Requirement, ...]
    package: PackageFigures | None


def _gigajoules(energy_kwh: float | None) -> float | None:
    return None if energy_kwh is None else GJ_PER_KWH * energy_kwh


def _by_climate(workings: Mapping[str, Working]) -> dict[str, ClimateFigures]:
    return {
        climate: ClimateFigures(
            each.annual["efficiency_percent"],
            each.classes["class"],
            each.annual.get("annual_electricity_kwh"),
            _gigajoules(each.annual.get("annual_fuel_kwh")),
            each.annual.get("backup_heat_kwh"),
        )
        for climate, each in workings.items()
    }


def _collector(product: Product) -> CollectorFigures | None:
    if not product.is_solar:
        return None
    part = product.solar_device
    return CollectorFigures(
        part.area_m2,
        part.eta0,
        part.a1_w_m2_k,
        part.a2_w_m2_k2,
        part.iam_50,
        part.pump_power_w,
        part.controller_power_w,
    )


def _fiche(
    product: Product,
    profile: str,
    heater: Mapping[str, Working],
    whole: Working,
    package: PackageFigures | None,
) -> Fiche:
    tank, average = None, heater["average"]
    if "standing_loss_w" in whole.annual:
        volume = product.system.solar_tank().volume_l
        tank = TankFigures(volume, whole.annual["standing_loss_w"], whole.classes["tank_class"])
    # A package's tank is the solar device's, and tells nothing of its heater.
    stored = tank.volume_l if tank and not package else None
    if stored and product.system.preheater:
        stored += product.system.tank.volume_l
    tested = average.inputs.get("v40_l")
    v40 = tested if isinstance(tested, float) else product.rating.v40_l
    smart = average.annual.get("smart")
    return Fiche(
        profile,
        _by_climate(heater),
        None if smart is None else bool(smart),
        _collector(product),
        whole.annual.get("auxiliary_electricity_kwh"),
        tank,
        ecodesign.requirements(average, profile, stored, v40),
        package,
    )


def product_fiche(product: Product, profile: str, climates: Mapping[str, Working]) -> Fiche:
    """Return the fiche of a label's workings."""
    return _fiche(product, profile, climates, climates["average"], None)


def package_fiche(product: Product, profile: str, rated: Package) -> Fiche:
    """Return the fiche of a package."""
    figures = PackageFigures(rated.terms, _by_climate(rated.climates))
    return _fiche(product, profile, rated.heater, rated.climates["average"], figures)
