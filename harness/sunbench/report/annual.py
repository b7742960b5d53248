"""A simulated year as JSON, as a time series and as content."""

import io
from collections.abc import Mapping
from dataclasses import asdict, astuple, replace
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from ..annual.check import COMPARED, ELECTRICITY_LIMIT, HEAT_LIMIT, Check
from ..annual.preparation import Setup
from ..annual.sums import FURTHER_SUMS, Sums
from ..annual.year import Year
from ..notices import Notice, texts
from ..system.description import System
from . import plots
from .content import (
    Column,
    Content,
    Part,
    Sentences,
    Shown,
    Table,
    column,
    figures,
    listed,
)
from .documents import stamp
from .words import Cell, fixed, number, words_and_unit

if TYPE_CHECKING:
    from ..rating.appraisal import Appraisal

Item = TypeVar("Item")
BRIEF_HEADINGS = {
    "irradiation_kwh": "",
    "solar_heat_kwh": "Solar",
    "backup_heat_kwh": "Backup",
    "load_kwh": "",
    "unmet_kwh": "",
    "tank_loss_kwh": "",
    "auxiliary_electricity_kwh": "Electricity",
    "pump_hours": "Pump",
}
MONTH_COLUMNS = {
    "month": column("month", lambda month: plots.MONTHS[month - 1]),
    **{key: column(key, fixed(1), brief) for key, brief in BRIEF_HEADINGS.items()},
    "heat_pump_electricity_kwh": column("heat_pump_electricity_kwh", fixed(1), "Heat pump"),
    "solar_fraction": column("solar_fraction", shown=Shown.WORKBOOK),
}
SOLAR_SUMS = {
    "irradiation_kwh",
    "solar_heat_kwh",
    "solar_fraction",
    "pump_hours",
    "collector_heat_kwh",
    "pipe_loss_kwh",
}
# How a system without a pump loses solar heat again.
RETURNED = {"thermosiphon": "by reverse flow", "integral": "through the aperture"}


def months(year: Year) -> list[dict[str, float]]:
    """Return each month's number and sums by their keys."""
    return [{"month": number, **vars(sums)} for number, sums in enumerate(year.monthly, start=1)]


def _names(year: Year) -> dict[str, str]:
    setup = year.setup
    return {
        "system": setup.system.name,
        "climate": setup.climate.name,
        "load": setup.load.name,
        "heating": setup.heating.name if setup.heating else "None",
    }


def notices(year: Year, check: Check | None) -> tuple[Notice, ...]:
    """Return the notices of a year and of its check."""
    return year.notices + (check.notices if check else ())


def document(year: Year, check: Check | None = None) -> dict[str, object]:
    """Return what `sunbench run --json` prints."""
    setup = year.setup
    return {
        **stamp(),
        **_names(year),
        "step_s": setup.step_s,
        "engine": setup.engine,
        "defaults": list(setup.defaults),
        "notices": texts(notices(year, check)),
        "annual": asdict(year.annual),
        "monthly": months(year),
        "layer_volumes_l": year.layer_volumes_l,
        **{f"{name}_layer_volumes_l": year.volumes_of(name) for name in year.tanks[:-1]},
        "system_file": setup.system.model_dump(exclude_none=True),
        **({"check": {**asdict(check), "within_limits": check.within_limits}} if check else {}),
    }


def time_series(year: Year) -> bytes:
    """Return `timeseries.csv`."""
    # Rounded, so that a spreadsheet shows 0 where the sums leave 1e-16.
    table = np.round(np.column_stack(list(year.hourly.values())), 9) + 0.0
    text = io.BytesIO()
    np.savetxt(text, table, "%.9g", ",", header=",".join(year.hourly), comments="")
    return text.getvalue()


def _choices(year: Year) -> Table:
    setup = year.setup
    chosen = _names(year) | {"step": f"{setup.step_s:.6g} s", "engine": setup.engine}
    origins = {
        name: " (the system's own)"
        if getattr(setup.system.conditions, name, None)
        else " (default)"
        for name in setup.defaults
    }
    rows = [
        [name.capitalize(), value + origins.get(name, "")]
        for name, value in chosen.items()
        if name != "heating" or setup.system.space_heating
    ]
    return Table("What was run", [Column(""), Column("")], lambda: rows, Shown.ON_SCREEN)


def _foreign_sums(setup: Setup) -> set[str]:
    """Return the keys of the sums that a system has no part for. Only the JSON has them."""
    system, foreign = setup.system, set(FURTHER_SUMS)
    if system.kind() in RETURNED:
        foreign ^= {"returned_heat_kwh", "pump_hours"}
        foreign |= set() if system.circulation else {"auxiliary_electricity_kwh"}
    if system.kind() == "integral":
        foreign.add("pipe_loss_kwh")
    if system.circulation:
        foreign.remove("circulation_loss_kwh")
    if system.preheater:
        foreign -= {"preheated_kwh", "preheater_loss_kwh"}
    if not system.collector:
        foreign |= SOLAR_SUMS | (set() if system.circulation else {"auxiliary_electricity_kwh"})
    if not setup.heating:
        foreign |= {"heating_load_kwh", "heating_unmet_kwh"}
    has_boiler = system.heating_backup and system.heating_backup.kind != "none"
    if not has_boiler:
        foreign.add("heating_backup_heat_kwh")
    if not has_boiler and system.water_backup.kind == "none":
        foreign.add("backup_heat_kwh")
    if not system.heat_pump:
        foreign.add("heat_pump_electricity_kwh")
    return foreign


def _findings(annual: Sums, system: System) -> Sentences:
    lines = [f"Solar fraction {100 * annual.solar_fraction:.1f} %"] if system.collector else []
    if way := RETURNED.get(system.kind() or ""):
        returned = number(annual.returned_heat_kwh, 1)
        lines.append(f"The solar heat is net of {returned} kWh lost again {way}")
    if system.preheater:
        lines.append(
            f"The preheater passes on {number(annual.preheated_kwh, 1)} kWh, and "
            f"{number(annual.preheater_loss_kwh, 1)} kWh of the tank loss is its own"
        )
    if system.circulation:
        lines.append(f"The circulation loop loses {number(annual.circulation_loss_kwh, 1)} kWh")
    if annual.heating_load_kwh:
        lines.append(
            f"Space heating is {annual.heating_load_kwh:.1f} kWh of the load, and its backup "
            f"gives {annual.heating_backup_heat_kwh:.1f} kWh"
        )
    if annual.heat_pump_electricity_kwh:
        lines.append(f"Heat pump electricity {annual.heat_pump_electricity_kwh:.1f} kWh")
    recoverable = number(annual.recoverable_loss_kwh, 1)
    lines.append(f"Recoverable losses of tank and pipes {recoverable} kWh")
    lines.append(f"Energy balance error {abs(annual.balance_error_kwh):.1e} kWh")
    return Sentences(lines)


def _check_parts(check: Check) -> list[Part]:
    columns = [
        Column("Quantity"),
        *(Column(words, "kWh", fixed(1)) for words in ("Result", "Finer", "Difference")),
        Column("Difference", "% of load", fixed(2)),
        Column("Within limit"),
    ]
    rows = [[COMPARED[key].capitalize(), *astuple(each)] for key, each in check.differences.items()]
    layers = f"{check.layers} layer{'s' * (check.layers > 1)}"
    if check.own_layers:
        layers = f"the system's own {layers}, which the check does not refine"
    lines = [
        f"The finer year ran on the direct engine, with steps of {check.step_s:.6g} s and {layers}",
        f"The limit is {100 * HEAT_LIMIT:g} % of the load, and for a heat pump's electricity "
        f"{100 * ELECTRICITY_LIMIT:g} % of itself",
    ]
    return [
        Table("Check", columns, lambda: rows),
        Sentences(lines),
        Table("Method of the check", [Column("Text")], lambda: zip(lines), Shown.WORKBOOK),
    ]


def _year_table(annual: Sums, foreign: set[str]) -> Table:
    """Return the year's sums in whole units, without the error of the balance."""
    values = asdict(annual) | {"solar_fraction": 100 * annual.solar_fraction}
    rows: list[list[Cell]] = []
    for key, value in values.items():
        if key not in foreign and key != "balance_error_kwh":
            words, unit = words_and_unit(key)
            rows.append([words, value, unit or "%"])
    columns = [Column("Quantity"), Column("Value", write=fixed(0)), Column("Unit")]
    return Table("Year", columns, lambda: rows, Shown.PAGE)


def content(
    year: Year, check: Check | None = None, appraisal: "Appraisal | None" = None
) -> Content:
    """Show a year, with as much of its savings and label as has been worked out."""
    # None of these is needed for the JSON document.
    from ..rating.appraisal import Appraisal
    from . import first_page
    from .appraisal import parts as appraisal_parts
    from .year_pictures import pictures

    annual, setup = year.annual, year.setup
    appraisal, found = appraisal or Appraisal(), notices(year, check)
    foreign = _foreign_sums(setup)
    idle = {key for key in ("unmet_kwh", "heating_unmet_kwh") if getattr(annual, key) < 0.05}

    def own(values: Mapping[str, Item]) -> dict[str, Item]:
        return {key: value for key, value in values.items() if key not in foreign}

    columns = {
        key: replace(each, shown=Shown.WORKBOOK) if key in idle else each
        for key, each in own(MONTH_COLUMNS).items()
    }
    if "solar_fraction" in columns:
        columns["solar_percent"] = Column("Solar fraction", "%", fixed(0), shown=Shown.PAGE)
    rows = [
        row | {"solar_percent": 100 * row["solar_fraction"]}
        for row in (*months(year), vars(annual))
    ]
    heat, balance, *temperatures = pictures(year)
    return Content(
        f"A year of {setup.system.name}",
        first_page.lead(year),
        found,
        [
            heat,
            listed("Months", rows[:-1], columns, total={"month": "Year", **rows[-1]}),
            balance,
            _findings(annual, setup.system),
            _year_table(annual, foreign | idle),
            figures("Year", own(asdict(annual)), shown=Shown.WORKBOOK),
            *appraisal_parts(appraisal),
            _choices(year),
            *(_check_parts(check) if check else ()),
            *temperatures,
            listed("Months in full", list(map(own, months(year))), shown=Shown.WORKBOOK),
        ],
        summary=first_page.summary(year, found, appraisal),
        detail="The year in detail",
    )
