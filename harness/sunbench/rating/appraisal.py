"""What a simulated year is worth to its owner, and the system's label.

The figures come from the jobs `cost` and `rate`, so that a year's report agrees with them.
"""

from dataclasses import dataclass

from ..annual.preparation import prepare
from ..annual.simulation import simulate
from ..annual.year import Year
from ..errors import InputError, RunError
from ..notices import Kind, Notice
from ..system.description import System
from .costing import Costing, cost_system, final_kwh, without_sun
from .results import Rated

DECLARED_KEYS = ("backup_efficiency_percent", "q_elec_kwh", "q_fuel_kwh", "cop_dhw")


@dataclass(frozen=True)
class Saving:
    """What the backups need less in a year than they would without the sun.

    With no `efficiency` known for them, that is heat, and not the fuel that would give it.
    """

    energy_kwh: float
    efficiency: float | None
    costing: Costing | None = None


@dataclass(frozen=True)
class Label:
    """A system rated as one product, and as a package if it has a solar device."""

    product: Rated
    package: Rated | None


@dataclass(frozen=True)
class Appraisal:
    """As much as applies to a system. The notices say why a saving is missing or only quoted."""

    saving: Saving | None = None
    notices: tuple[Notice, ...] = ()
    label: Label | None = None


def _efficiency(system: System) -> float | None:
    if system.cost and system.cost.backup_efficiency:
        return system.cost.backup_efficiency
    return (system.supply.efficiency or 1.0) if system.supply else None


def _unpriced(year: Year, sunless: System) -> Saving:
    """Run the dark year on the same engine, so that a plain run needs nothing to be compiled."""
    setup, efficiency = year.setup, _efficiency(year.setup.system)
    conditions = setup.climate, setup.load, setup.heating
    dark = simulate(prepare(sunless, *conditions, setup.step_s, setup.engine))
    without, used = (final_kwh(each.annual, efficiency or 1.0) for each in (dark, year))
    return Saving(without - used, efficiency)


def appraise_saving(year: Year) -> Appraisal:
    """Return what the sun saves in a year's conditions, with its price if `[cost]` gives one."""
    setup, system, notices = year.setup, year.setup.system, []
    if not (sunless := without_sun(system)):
        return Appraisal()
    if system.cost:
        try:
            costing = cost_system(
                system, climate=setup.climate, load=setup.load, heating=setup.heating or "None"
            )
        except (InputError, RunError) as error:
            notices.append(Notice(Kind.LEFT_OUT, f"The costs are left out. {error}"))
        else:
            quoted = tuple(each for each in costing.notices if each.kind is Kind.QUOTED)
            return Appraisal(Saving(costing.saved_by_sun_kwh, _efficiency(system), costing), quoted)
    try:
        return Appraisal(_unpriced(year, sunless), tuple(notices))
    except (InputError, RunError) as error:
        return Appraisal(None, (Notice(Kind.LEFT_OUT, f"The saving is left out. {error}"),))


def needs_bench(system: System) -> bool:
    """Tell whether a label would rest on a simulated direct test, which takes seconds."""
    return not any(getattr(system.rating, key, None) for key in DECLARED_KEYS)


def _rated(system: System, method: str) -> Rated | None:
    from .methods import rate_system

    try:
        rated = rate_system(system, method=method).by_method[method]
    except (InputError, RunError):
        return None  # `sunbench rate` says what it lacks
    return rated if rated.findings.working.headline.water_heater_class else None


def label_of(system: System) -> Label | None:
    """Return the label of a system whose `[rating]` suffices for one."""
    product = _rated(system, "label") if system.rating else None
    return Label(product, _rated(system, "package")) if product else None
