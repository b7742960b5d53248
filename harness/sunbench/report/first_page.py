"""A year for a client: the answer, the system and its conditions, and what the figures rest on."""

from collections.abc import Iterator, Sequence
from functools import partial

from sunbench_profiles.climates import SITES

from ..annual.sums import Sums
from ..annual.year import Year
from ..notices import Kind, Notice
from ..rating.appraisal import Appraisal, Label, Saving, needs_bench
from ..rating.costing import backup_energy
from ..system.description import System
from .condition_words import demand_in_words, place_of, site_in_words
from .content import Diagram, KeyFigure, KeyFigures, Part, Sentences, Shown
from .diagram import system_diagram
from .system_words import system_in_words
from .words import number

NOTABLE_UNMET_SHARE = 0.01
MARKS = {
    Kind.INVENTED: "an invented example",
    Kind.ASSUMED: "assumed values",
    Kind.EXTRAPOLATED: "data used beyond their range",
    Kind.QUOTED: "figures that were given and not simulated",
}


def _percent(share: float) -> str:
    # Neither "all" nor "none" may come from rounding.
    return f"{number(100 * share, 0 if 0.005 < abs(share) < 0.995 else 1)} %"


def _is_short(annual: Sums) -> bool:
    return annual.unmet_kwh > max(NOTABLE_UNMET_SHARE * annual.load_kwh, 0.5)


def lead(year: Year) -> str:
    """Return a year's answer in a sentence or two."""
    annual, setup = year.annual, year.setup
    use = "hot water and space heating" if setup.heating else "hot water"
    place = place_of(setup.climate.name)
    if setup.system.collector:
        words = (
            f"In {place}, the sun supplies {_percent(annual.solar_fraction)} of the heat for "
            f"{use}: {number(annual.solar_heat_kwh)} kWh a year"
        )
        backup = number(annual.backup_heat_kwh)
        words += "." if backup == "0" else f", beside {backup} kWh of backup heat."
    else:
        words = (
            f"In {place}, the system needs {number(annual.backup_heat_kwh)} kWh of heat a year, "
            f"for a demand of {number(annual.load_kwh)} kWh of {use}."
        )
    if _is_short(annual):
        words += f" It leaves {_percent(annual.unmet_kwh / annual.load_kwh)} of the demand unmet."
    return words


def _saved_form(system: System, saving: Saving) -> str:
    """Name the energy that is saved."""
    if energy := backup_energy(system):
        return "electricity" if energy == "electric" else "fuel"
    if system.heat_pump:
        return f"electricity and {'fuel' if saving.efficiency else 'backup heat'}"
    return "bought energy" if saving.efficiency else "backup heat"


def _saving_figures(system: System, saving: Saving) -> Iterator[KeyFigure]:
    meaning = f"of {_saved_form(system, saving)} a year, by the sun"
    yield KeyFigure("Energy saved", f"{number(saving.energy_kwh)} kWh", meaning)
    if not (costing := saving.costing):
        return
    if (money := costing.net_saving_by_sun_eur) is not None:
        yield KeyFigure("Money saved", f"{number(money)} €", "a year, after running costs")
    if (price := costing.sun_alone.levelised_eur_kwh) is not None:
        yield KeyFigure("Cost of heat", f"{price:.3f} €", "for each kWh that the sun saves")


def _key_figures(year: Year, appraisal: Appraisal) -> Iterator[KeyFigure]:
    annual, system = year.annual, year.setup.system
    if system.collector:
        meaning = "of the heat comes from the sun"
        yield KeyFigure("Solar fraction", _percent(annual.solar_fraction), meaning)
    else:
        delivered = number(annual.load_kwh - annual.unmet_kwh)
        yield KeyFigure("Heat delivered", f"{delivered} kWh", "a year")
    if appraisal.saving:
        yield from _saving_figures(system, appraisal.saving)
    if not (appraisal.saving and appraisal.saving.costing):
        if system.heat_pump:
            used = number(annual.heat_pump_electricity_kwh)
            yield KeyFigure("Electricity", f"{used} kWh", "a year, for the heat pump")
        elif annual.backup_heat_kwh >= 0.5:
            needed = number(annual.backup_heat_kwh)
            yield KeyFigure("Backup heat", f"{needed} kWh", "a year, from the heaters")
    if appraisal.label:
        findings = appraisal.label.product.findings
        letter = str(findings.working.headline.water_heater_class)
        yield KeyFigure("Energy label", letter, f"calculated, on profile {findings.demand}")


def _saving_basis(year: Year, saving: Saving) -> Iterator[str]:
    system = year.setup.system
    sunless = "with no sun on it" if system.kind() == "integral" else "without its collector"
    words = f"The energy saved is against the same system {sunless}"
    if system.heat_pump and _saved_form(system, saving) == "electricity":
        words += "."
    elif saving.efficiency:
        words += f", with a backup that is {100 * saving.efficiency:.3g} % efficient."
    else:
        words += ". It is heat, so a boiler's own losses are not counted."
    if _is_short(year.annual) or system.water_backup.kind == "none":
        words += " Unmet demand counts as if a heater made it up."
    if system.kind() == "pumped":
        words += " The solar pump's electricity is not taken off this figure."
    yield words
    if not ((costing := saving.costing) and (prices := system.cost)):
        return
    if (price := costing.backup_price_eur_kwh) is not None:
        yield (
            f"The money saved is that energy at {price:g} €/kWh, less "
            f"{number(costing.sun_alone.running_eur)} € a year for the solar part's maintenance "
            "and electricity. It is before the investment, and without VAT."
        )
        is_electric = "electricity" in _saved_form(system, saving)
        if is_electric and prices.electricity_eur_kwh not in (None, price):
            yield "The electricity saved is priced by cost.fuel_eur_kwh, as all backup energy is."
    if costing.sun_alone.levelised_eur_kwh is not None:
        subsidy = f", less a subsidy of {prices.subsidy_eur:.0f} €," if prices.subsidy_eur else ""
        rate = f", discounted at {prices.discount_percent:g} %" if prices.discount_percent else ""
        yield (
            f"The cost of heat spreads the investment of {prices.investment_eur:.0f} €{subsidy} "
            f"and the running costs over the energy saved in {prices.years} years{rate}, "
            "without VAT."
        )


def _label_basis(system: System, label: Label) -> str:
    findings = label.product.findings
    words = (
        "The label is that of a water heater sold as one unit, on the EU's profile "
        f"{findings.demand} and average climate, not on this demand and site. It is calculated"
        f"{' from a simulated test' * needs_bench(system)}, and is no certificate."
    )
    if label.package:
        letter = label.package.findings.working.headline.water_heater_class
        words += f" As an installer's package, the class is {letter}."
    return words


def _basis(year: Year, appraisal: Appraisal) -> Iterator[str]:
    words = "The figures come from a simulated year, and are not measured."
    if year.setup.system.collector:
        words += " The solar fraction is the sun's share of all heat needed, losses included."
    yield words
    if appraisal.saving:
        yield from _saving_basis(year, appraisal.saving)
    yield from (each.text for each in appraisal.notices)
    if appraisal.label:
        yield _label_basis(year.setup.system, appraisal.label)


def _marks(year: Year, notices: Sequence[Notice]) -> Iterator[Sentences]:
    """Name the weak ground beside the figures, since a long list of notices may leave the page."""
    kinds = {each.kind for each in notices}
    marks = ["surrogate weather"] * (year.setup.climate.name in SITES)
    marks += (words for kind, words in MARKS.items() if kind in kinds)
    if marks:
        listed = " and ".join(filter(None, (", ".join(marks[:-1]), marks[-1])))
        yield Sentences([f"These figures rest on {listed}: see the notes."], Shown.PAGE)


def summary(year: Year, notices: Sequence[Notice], appraisal: Appraisal) -> list[Part]:
    """Return the parts of the first page."""
    setup = year.setup
    described = [
        system_in_words(setup.system),
        site_in_words(setup),
        demand_in_words(setup, year.annual),
    ]
    of_label = appraisal.label.product.notices if appraisal.label else ()
    is_appraised = appraisal != Appraisal()
    return [
        KeyFigures(list(_key_figures(year, appraisal))),
        *_marks(year, [*notices, *appraisal.notices, *of_label]),
        Diagram("The system", partial(system_diagram, setup.system)),
        Sentences(described, Shown.PAGE, "The system, its site and the demand"),
        Sentences(
            list(_basis(year, appraisal)),
            Shown.ON_SCREEN if is_appraised else Shown.PAGE,
            "What the figures rest on",
        ),
    ]
