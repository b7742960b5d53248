"""Our annual results beside those published for TRNSYS and SolTherm."""

from statistics import fmean
from typing import Any

from sunbench_profiles.systems import PublishedCase, published_cases

from .cosim.job import Progress
from .simulation import checked_engine, run

# What Sunbench holds itself to on water heaters [% of the load].
MEAN_LIMIT = 1.3
WORST_LIMIT = 3.0
CHOICE_NOTICE = (
    "The draw times and temperatures of the ErP loads are not published. "
    "Those assumed here were chosen on these same cases."
)


def _compare(case: PublishedCase, annual: dict[str, float]) -> dict[str, Any]:
    def deviation(backup_kwh: float) -> float:
        return 100 * (backup_kwh - case.trnsys_backup_kwh) / case.load_kwh

    return {
        "system": case.system,
        "climate": case.climate,
        "load": case.load,
        "load_kwh": annual["load_kwh"],
        "solar_heat_kwh": annual["solar_heat_kwh"],
        "backup_heat_kwh": annual["backup_heat_kwh"],
        "trnsys_solar_kwh": case.trnsys_solar_kwh,
        "trnsys_backup_kwh": case.trnsys_backup_kwh,
        "soltherm_backup_kwh": case.soltherm_backup_kwh,
        "deviation_percent": deviation(annual["backup_heat_kwh"]),
        "soltherm_deviation_percent": deviation(case.soltherm_backup_kwh),
    }


def validate(*, engine: str = "direct", progress: Progress | None = None) -> dict[str, Any]:
    """Run the published cases, and return the document that `sunbench validate --json` prints.

    A deviation is the backup heat less that of TRNSYS, in per cent of the load.
    `progress` is called with the cases done and the cases in all.
    """
    engine = checked_engine(engine)
    published = published_cases()
    cases = []
    notices = {CHOICE_NOTICE: None}
    for case in published:
        result = run(case.system, climate=case.climate, load=case.load, engine=engine)
        cases.append(_compare(case, result.annual))
        notices |= dict.fromkeys(result.notices)
        if progress:
            progress(len(cases), len(published))
    ours = [abs(case["deviation_percent"]) for case in cases]
    theirs = [abs(case["soltherm_deviation_percent"]) for case in cases]
    return {
        "engine": engine,
        "cases": cases,
        "water_heaters": {
            "mean_deviation_percent": fmean(ours),
            "worst_deviation_percent": max(ours),
            "mean_limit_percent": MEAN_LIMIT,
            "worst_limit_percent": WORST_LIMIT,
            "soltherm_mean_deviation_percent": fmean(theirs),
            "soltherm_worst_deviation_percent": max(theirs),
        },
        "passed": fmean(ours) <= MEAN_LIMIT and max(ours) <= WORST_LIMIT,
        "notices": list(notices),
    }
