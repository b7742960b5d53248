"""A package of a water heater and a solar device (Regulation (EU) 812/2013, Annex IV, 4)."""

from dataclasses import dataclass

from sunbench_profiles.loads import SOLAR_SIZES
from sunbench_profiles.tapping import tapping_profile

from ..notices import Kind, Notice
from ..system.efficiency import CONVERSION
from . import fchart
from .label import classify, classify_tank, heater_alone, non_solar_energy
from .product import Product
from .regulation import NonSolarEnergy
from .working import Working, Worksheet

DAYS_OF_USE = 220  # 0.6·366, as the package's fiche rounds it
CLIMATE_SHARES = {"average": 0.0, "colder": -0.2, "warmer": 0.4}  # of the solar contribution
RESTATED_NOTICE = Notice(
    Kind.METHOD,
    "The package's equations are restated, and not checked against the Regulation's text.",
)
CHOICE_NOTICE = Notice(
    Kind.METHOD,
    "The method package is for a water heater and a solar device that are products of their own, "
    "put together by a dealer or installer. The method label is for a solar water heater that is "
    "sold as one unit.",
)
HEAT_PUMP_NOTICE = Notice(
    Kind.METHOD,
    "A package's colder and warmer efficiencies change only its solar contribution. They leave "
    "out that the heat pump's own efficiency changes with the climate.",
)
NO_GAIN_NOTICE = Notice(
    Kind.UNMET,
    "The solar contribution is negative: the solar device loses and uses more than it gains. The "
    "colder climate then comes out better than the warmer, which has no physical meaning.",
)


@dataclass(frozen=True)
class PackageTerms:
    """The entries of a package's fiche."""

    heater_percent: float  # I
    load_ratio: float  # II
    auxiliary_percent: float  # III

    @property
    def contribution_percent(self) -> float:
        """Return the solar contribution, (1.1·I − 10)·II − III − I."""
        heater = self.heater_percent
        backup = 100 * fchart.part_load_efficiency(heater / 100)
        return backup * self.load_ratio - self.auxiliary_percent - heater

    def efficiency_percent(self, climate: str) -> float:
        """Return I plus the solar contribution, of which a climate takes off or adds a share."""
        return self.heater_percent + (1 + CLIMATE_SHARES[climate]) * self.contribution_percent


@dataclass(frozen=True)
class Package:
    """A package's working in each climate, its terms, and the working of its heater alone."""

    climates: dict[str, Working]
    terms: PackageTerms
    heater: dict[str, Working]


def package_terms(heater_percent: float, needed: NonSolarEnergy, profile: str) -> PackageTerms:
    """Return I, II = 220·Qref/Qnonsol and III = 100·CC·Qaux/(220·Qref)."""
    load = DAYS_OF_USE * tapping_profile(profile).reference_energy_kwh
    auxiliary = 100 * CONVERSION * needed.electricity_kwh / load
    return PackageTerms(heater_percent, load / needed.heat_kwh, auxiliary)


def _solar_device(sheet: Worksheet, product: Product, profile: str) -> NonSolarEnergy:
    """Return Qnonsol and Qaux in the average climate: as declared, or else as for the label."""
    rating = product.rating
    if rating.q_nonsol_kwh:
        return NonSolarEnergy(
            sheet.year("backup_heat_kwh", "Qnonsol, declared", rating.q_nonsol_kwh),
            sheet.year("auxiliary_electricity_kwh", "Qaux, declared", rating.q_aux_kwh or 0),
        )
    needed = non_solar_energy(sheet, product, profile, "average")
    if needed.heat_kwh <= 0:
        raise product.refusal("needs no heat besides the sun's, so II has no value")
    return needed


def package(product: Product, profile: str) -> Package:
    """Work out the package's efficiency and class in the three climates."""
    if not product.has_solar_device:
        raise product.refusal(
            "has no solar device; a package needs a collector, or rating.q_nonsol_kwh and "
            "rating.q_aux_kwh"
        )
    if profile not in SOLAR_SIZES:
        raise product.refusal(f"a package's profiles are {', '.join(SOLAR_SIZES)}, not {profile}")
    sheets = {climate: Worksheet() for climate in CLIMATE_SHARES}
    average = sheets["average"]
    heater = {name: each.finished() for name, each in heater_alone(product, profile).items()}
    own = heater["average"]
    average.inputs |= own.inputs
    average.notices += own.notices
    percent = own.annual["efficiency_percent"]
    if percent < 10:
        raise product.refusal("the heater's efficiency is under 10 %, where a package has none")
    terms = package_terms(percent, _solar_device(average, product, profile), profile)
    average.notices += [RESTATED_NOTICE, CHOICE_NOTICE]
    if own.inputs.get("pes_w") is not None:
        average.notices.append(HEAT_PUMP_NOTICE)
    if terms.contribution_percent < 0:
        average.notices.append(NO_GAIN_NOTICE)
    for climate, sheet in sheets.items():
        sheet.year("backup_efficiency_percent", "I", terms.heater_percent)
        sheet.year("load_ratio", "II", terms.load_ratio)
        sheet.year("auxiliary_percent", "III", terms.auxiliary_percent)
        contribution = terms.contribution_percent
        sheet.year("solar_contribution_percent", "(1.1·I − 10)·II − III − I", contribution)
        classify(sheet, terms.efficiency_percent(climate) / 100, profile)
        classify_tank(sheet, product)
    return Package({climate: sheet.finished() for climate, sheet in sheets.items()}, terms, heater)
