"""The plots of a simulated year."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from sunbench_profiles.climates import Series
from sunbench_profiles.tables import DAYS_PER_YEAR, MONTH_FIRST_HOURS

from ..annual.sums import Sums
from ..annual.year import Year
from . import plots
from .content import Picture
from .plots import BACKUP, FAULT, GREY, SOLAR, WATER

if TYPE_CHECKING:
    from matplotlib.axes import Axes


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


def pictures(year: Year) -> list[Picture]:
    """Return the heat by month, the balance, and the tanks' temperatures."""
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
        Picture(
            "Heat by month", partial(plots.monthly_energy, months=list(map(vars, year.monthly)))
        ),
        Picture("The year's energy balance", balance, 1.8),
        *(
            Picture(f"{name.title()} temperature {words}", partial(temperatures, name, days), 2.3)
            for name in year.tanks
            for words, days in periods.items()
        ),
        Picture(f"The {' and the '.join(year.tanks)}, with each layer's mean temperature", tank, 4),
    ]
