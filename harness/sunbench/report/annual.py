"""A simulated year as JSON, as a time series and as content."""

import io
from collections.abc import Mapping
from dataclasses import asdict, astuple
from functools import partial
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from sunbench_profiles.climates import Series
from sunbench_profiles.tables import DAYS_PER_YEAR, MONTH_FIRST_HOURS

from ..annual.check import COMPARED, ELECTRICITY_LIMIT, HEAT_LIMIT, Check
from ..annual.sums import FURTHER_SUMS, Sums
from ..annual.year import Year
from ..notices import Notice, texts
from ..system.description import System
from . import plots
from .content import (
    Column,
    Content,
    Diagram,
    Part,
    Picture,
    Sentences,
    Shown,
    Table,
    column,
    figures,
    listed,
)
from .diagram import system_diagram
from .documents import stamp
from .plots import BACKUP, FAULT, GREY, SOLAR, WATER
from .words import fixed, number

if TYPE_CHECKING:
    from matplotlib.axes import Axes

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
    "solar_fraction": column("solar_fraction", shown=Shown.IN_FILES),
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


def _balance(annual: Sums) -> dict[str, list[tuple[str, float, str]]]:
    # A preheater that gains from its surroundings is not shown apart.
    preheater = max(annual.preheater_loss_kwh, 0)
    loss, stored = annual.tank_loss_kwh - preheater, annual.stored_change_kwh
    supplied = [
        ("Solar", annual.solar_heat_kwh, SOLAR),
        ("Backup", annual.backup_heat_kwh, BACKUP),
    ]
    supplied += [("From the room", -loss, GREY), ("From the tank", -stored, "black")]
    supplied += [("From the circulation", -annual.circulation_loss_kwh, plots.PALETTE[8])]
    heating = annual.heating_load_kwh - annual.heating_unmet_kwh
    water = annual.load_kwh - annual.unmet_kwh - heating
    used = [("Hot water", water, WATER), ("Space heating", heating, plots.PALETTE[2])]
    used += [("Circulation loss", annual.circulation_loss_kwh, plots.PALETTE[8])]
    used += [("Preheater loss", preheater, "#c4c4c4"), ("Tank loss", loss, GREY)]
    used += [("Lost by the collector", -annual.solar_heat_kwh, SOLAR), ("Stored", stored, "black")]
    return {
        "In": supplied,
        "Out": used,
        **({"Not met": [("Unmet", annual.unmet_kwh, FAULT)]} if annual.unmet_kwh > 0.5 else {}),
    }


def _boundaries(year: Year, name: str) -> Series:
    """Return the edges of a tank's layers, as shares of its height."""
    tank = getattr(year.setup.initial, name)
    return np.array(tank.boundary[: tank.count + 1])


def _pictures(year: Year) -> list[Picture]:
    july = MONTH_FIRST_HOURS[6] // 24

    def temperatures(name: str, days: range, axes: "Axes") -> None:
        plots.tank_temperatures(axes, year.temperatures_of(name), _boundaries(year, name), days)

    def tank(axes: "Axes") -> None:
        from .tank_drawing import tank_drawing

        layers = {
            name: (_boundaries(year, name), year.temperatures_of(name).mean(axis=1))
            for name in year.tanks
        }
        tank_drawing(axes, year.setup.system, layers)

    periods = {
        "through the year, as daily means": range(DAYS_PER_YEAR),
        "in the first week of July": range(july, july + 7),
    }
    balance = partial(plots.stacks, bars=_balance(year.annual), unit="Heat [kWh]")
    return [
        Picture("Heat by month", partial(plots.monthly_energy, months=months(year))),
        Picture("The year's energy balance", balance, 1.8),
        *(
            Picture(f"{name.title()} temperature {words}", partial(temperatures, name, days), 2.3)
            for name in year.tanks
            for words, days in periods.items()
        ),
        Picture(f"The {' and the '.join(year.tanks)}, with each layer's mean temperature", tank, 4),
    ]


def _choices(year: Year) -> Table:
    setup = year.setup
    chosen = _names(year) | {"step": f"{setup.step_s:.6g} s", "engine": setup.engine}
    rows = [
        [name.capitalize(), value + " (default)" * (name in setup.defaults)]
        for name, value in chosen.items()
    ]
    return Table("What was run", [Column(""), Column("")], lambda: rows, Shown.ON_SCREEN)


def _foreign_sums(system: System) -> set[str]:
    """Return the keys of the sums that a system has no part for. Only the JSON has them."""
    foreign = set(FURTHER_SUMS)
    if system.kind() in RETURNED:
        foreign ^= {"returned_heat_kwh", "pump_hours"}
        foreign |= set() if system.circulation else {"auxiliary_electricity_kwh"}
    if system.kind() == "integral":
        foreign.add("pipe_loss_kwh")
    if system.circulation:
        foreign.remove("circulation_loss_kwh")
    if system.preheater:
        foreign -= {"preheated_kwh", "preheater_loss_kwh"}
    return foreign


def _findings(annual: Sums, system: System) -> Sentences:
    lines = [f"Solar fraction {100 * annual.solar_fraction:.1f} %"]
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


def content(year: Year, check: Check | None = None) -> Content:
    """Show a year."""
    annual, setup = year.annual, year.setup
    foreign = _foreign_sums(setup.system)

    def own(values: Mapping[str, Item]) -> dict[str, Item]:
        return {key: value for key, value in values.items() if key not in foreign}

    heating = f" and {setup.heating.name}" if setup.heating else ""
    return Content(
        f"A year of {setup.system.name}",
        f"In {setup.climate.name}, with {setup.load.name}{heating}: "
        f"{annual.solar_heat_kwh:.0f} kWh of solar heat and {annual.backup_heat_kwh:.0f} kWh "
        f"of backup heat, for a load of {annual.load_kwh:.0f} kWh.",
        notices(year, check),
        [
            Diagram("The system", partial(system_diagram, setup.system)),
            _choices(year),
            *_pictures(year),
            figures("Year", own(asdict(annual)), shown=Shown.IN_FILES),
            listed(
                "Months", months(year), own(MONTH_COLUMNS), total={"month": "Year", **vars(annual)}
            ),
            _findings(annual, setup.system),
            *(_check_parts(check) if check else ()),
            listed("Months in full", list(map(own, months(year))), shown=Shown.WORKBOOK),
        ],
    )
