"""The year that a fitted system would have, with the fit's uncertainty carried over."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from sunbench_fmu.units import KILOWATT
from sunbench_profiles.climates import Series
from sunbench_profiles.tables import HOURS_PER_YEAR

from ..annual.rated_electricity import PUMP_HOURS, rated_electricity_kwh
from ..annual.simulation import run_directly
from ..conditions.standard_cases import ERP_ROOM_C, KEYMARK_ROOM_C, Case
from ..engines.job import Progress
from ..errors import InputError
from ..notices import Kind, Notice
from ..system.description import System
from .estimation import Estimate
from .file import FreeParameter

ROOM_NOTICE = Notice(
    Kind.ASSUMED,
    f"The prediction takes the store's room at {KEYMARK_ROOM_C:g} °C for the Keymark sites, which "
    f"is recalled and not checked, and at {ERP_ROOM_C:g} °C for the ErP climates.",
)
ELECTRICITY_NOTICE = Notice(
    Kind.APPROXIMATED,
    f"The electricity is that of {PUMP_HOURS:g} pump hours (EN 12976), and is not simulated.",
)


class Figures(NamedTuple):
    """What is predicted of a year. The names are the JSON keys."""

    demand_kwh: float
    delivered_kwh: float
    solar_heat_kwh: float
    backup_heat_kwh: float
    solar_fraction: float
    auxiliary_electricity_kwh: float


@dataclass(frozen=True)
class PredictedYear:
    """A case's figures, and their 95 % margins."""

    climate: str
    load: str
    figures: Figures
    margins: Figures


def year_of(system: System, case: Case) -> tuple[Figures, list[Notice]]:
    """Return the figures of a system at 45° south, and what the case's conditions rest on."""
    climate, load, room = case
    conditions = system.conditions.model_copy(update={"room_temperature_c": room})
    collector = system.collector and system.collector.on_official_plane()
    system = system.model_copy(update={"conditions": conditions, "collector": collector})
    year = run_directly(system, climate, load, "None")
    annual = year.annual
    figures = Figures(
        demand_kwh=annual.load_kwh,
        delivered_kwh=annual.load_kwh - annual.unmet_kwh,
        solar_heat_kwh=annual.solar_heat_kwh,
        backup_heat_kwh=annual.backup_heat_kwh,
        solar_fraction=annual.solar_fraction,
        auxiliary_electricity_kwh=annual.auxiliary_electricity_kwh,
    )
    return figures, [each for each in year.notices if each.kind is Kind.CONDITIONS]


def predict(
    system_of: Callable[[Mapping[str, float]], System],
    free: list[FreeParameter],
    found: Estimate,
    cases: list[Case],
    progress: Progress,
) -> tuple[list[PredictedYear], list[Notice]]:
    """Return each case's figures with their 95 % margins.

    The year is run a standard deviation to either side, along each axis of the covariance. The
    margin of a figure y is t·√(Σ (yi − y)²/2) over those runs. This is the GUM's propagation of
    uncertainty (JCGM 100, 5.1), with differences for slopes since the model is not smooth.
    """
    names = [each.name for each in free]
    low, high = np.array([[each.min for each in free], [each.max for each in free]])
    variances, axes = np.linalg.eigh(found.covariance / np.outer(high - low, high - low))
    system = system_of(dict(zip(names, found.values.tolist(), strict=True)))

    def moved(shift: Series) -> System:
        values = np.clip(found.values + shift, low, high)
        try:
            return system_of(dict(zip(names, values.tolist(), strict=True)))
        except InputError:
            return system

    shifts = (axes * np.sqrt(np.maximum(variances, 0))).T * (high - low)
    sides = [moved(sign * shift) for shift in shifts for sign in (1, -1)]
    years = []
    notices = [ROOM_NOTICE]
    for case in cases:
        climate, load, _ = case
        figures, seen = year_of(system, case)
        changes = (
            np.reshape([year_of(each, case)[0] for each in sides], (-1, len(figures))) - figures
        )
        margins = found.coverage_factor * np.sqrt((changes**2).sum(axis=0) / 2)
        years.append(PredictedYear(climate, load, figures, Figures(*margins.tolist())))
        notices += seen
        progress(len(years), len(cases))
    return years, notices


def with_rated_electricity(year: PredictedYear, system: System) -> PredictedYear:
    """Put the rated electricity in place of the simulated.

    A test of the whole system says nothing of when its controller runs the pump. A circulation
    pump follows its schedule.
    """
    collector, loop, used = system.collector, system.loop, 0.0
    if collector and loop:
        used = rated_electricity_kwh(collector.area_m2, loop.pump_power_w, loop.controller_power_w)
    if circulation := system.circulation:
        running = float(np.mean(np.array(circulation.hourly_flow() or [circulation.flow_l_h]) > 0))
        used += KILOWATT.from_si(circulation.pump_power_w) * running * HOURS_PER_YEAR
    return replace(
        year,
        figures=year.figures._replace(auxiliary_electricity_kwh=used),
        margins=year.margins._replace(auxiliary_electricity_kwh=0.0),
    )
