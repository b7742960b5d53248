"""The answer of a rating in words."""

from ..rating.results import LoadNames, Rated, Ratings
from .words import number

# Side by side, a label is the answer if there is one, and else the simulated year.
LEADING = (("label", "package"), ("hourly",), ("solcal",))


def _sentence(method: str, rated: Rated) -> str:
    findings, demand = rated.findings, rated.findings.demand
    headline = findings.working.headline
    answers = []
    if headline.water_heater_class:
        answers.append(f"class {headline.water_heater_class}")
    if headline.efficiency_percent is not None:
        answers.append(f"an efficiency of {number(headline.efficiency_percent, 1)} %")
    else:
        heats = {"solar": headline.solar_heat_kwh, "backup": headline.backup_heat_kwh}
        answers += (f"{number(heat)} kWh of {name} heat" for name, heat in heats.items() if heat)
    if isinstance(demand, LoadNames):
        where = f"for {demand.hot_water} in {findings.climate}"
    else:
        where = f"on profile {demand}"
        where += "" if method == "draft" else f" in the {findings.climate} climate"
    return f"The method {method} gives {' and '.join(answers) or 'its working'}, {where}."


def lead(ratings: Ratings) -> str:
    """Return the class and the efficiency, or the year's heat where there are none."""
    rated = ratings.by_method
    choices = ([name for name in names if name in rated] for names in LEADING)
    chosen = next(filter(None, choices), list(rated)[:1])
    return "\n".join(_sentence(name, rated[name]) for name in chosen)
