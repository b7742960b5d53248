"""A comparison of systems, and a sizing, as JSON and as content."""

from dataclasses import asdict
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from ..notices import texts
from ..rating.comparing import Comparison, Entry
from ..rating.sizing import Size, Sizing
from . import plots
from .content import Column, Content, Part, Picture, Sentences, Shown, Table, listed
from .documents import stamp
from .words import Cell, cell_text, number

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Each figure's words, unit, factor and decimals.
FIGURES = {
    "solar_fraction": ("Solar fraction", "%", 100, 1),
    "solar_heat_kwh": ("Solar heat", "kWh", 1, 0),
    "backup_heat_kwh": ("Backup heat", "kWh", 1, 0),
    "load_kwh": ("Load", "kWh", 1, 0),
    "unmet_kwh": ("Unmet load", "kWh", 1, 0),
    "tank_loss_kwh": ("Tank loss", "kWh", 1, 0),
    "auxiliary_electricity_kwh": ("Electricity of pumps and controller", "kWh", 1, 0),
    "heat_pump_electricity_kwh": ("Electricity of the heat pump", "kWh", 1, 0),
    "saved_energy_kwh": ("Bought energy saved by the sun", "kWh", 1, 0),
    "investment_eur": ("Investment", "€", 1, 0),
    "cost_of_heat_eur_kwh": ("Cost of solar heat, without VAT", "€/kWh", 1, 3),
}
MOST_DIFFERENCES_ON_SCREEN = 20
MOST_WRITTEN_CELLS = 150


def _figures(entry: Entry) -> dict[str, Any]:
    costing, prices = entry.costing, entry.year.setup.system.cost
    return {
        "saved_energy_kwh": costing and costing.saved_by_sun_kwh,
        "investment_eur": prices and prices.investment_eur,
        "cost_of_heat_eur_kwh": costing and costing.sun_alone.levelised_eur_kwh,
    }


def comparison_document(comparison: Comparison) -> dict[str, object]:
    """Return what `sunbench compare --json` prints."""
    systems = [
        {
            "name": each.name,
            "climate": each.year.setup.climate.name,
            "load": each.year.setup.load.name,
            "annual": asdict(each.year.annual),
            **_figures(each),
            "system_file": each.year.setup.system.model_dump(exclude_none=True),
        }
        for each in comparison.entries
    ]
    own = {"systems": systems, "differences": comparison.differences}
    return stamp() | own | {"notices": texts(comparison.notices)}


def _written(key: str, value: float | None) -> str:
    _, _, factor, decimals = FIGURES[key]
    return number(None if value is None else factor * value, decimals)


def _cell(value: object) -> Cell:
    return f"{value:g}" if isinstance(value, float) else None if value is None else str(value)


def comparison_content(comparison: Comparison) -> Content:
    """Show the systems in columns."""
    entries = comparison.entries
    names = [each.name for each in entries]
    figures = [asdict(each.year.annual) | _figures(each) for each in entries]
    rows: list[list[Cell]] = [
        [words, unit, *(None if each[key] is None else factor * each[key] for each in figures)]
        for key, (words, unit, factor, _) in FIGURES.items()
        if any(float(_written(key, each[key]) or 0) for each in figures)
    ]
    decimals = {words: places for words, _, _, places in FIGURES.values()}
    rounded = [
        [*row[:2], *(cell_text(each, decimals[str(row[0])]) for each in row[2:])] for row in rows
    ]
    rounded += [
        [words, "", *(getattr(each.year.setup, key).name for each in entries)]
        for key, words in (("climate", "Climate"), ("load", "Hot water"))
    ]
    columns = [Column("Figure"), Column("Unit"), *map(Column, names)]
    keys = [[key, *map(_cell, values)] for key, values in comparison.differences.items()]
    shown = Shown.EVERYWHERE if len(keys) <= MOST_DIFFERENCES_ON_SCREEN else Shown.IN_FILES
    backup = {
        plots.short(each.name): [month.backup_heat_kwh for month in each.year.monthly]
        for each in entries
    }
    draw = partial(plots.grouped_bars, names=plots.MONTHS, series=backup, label="Heat [kWh]")
    parts: list[Part] = [
        Table("The year", columns, lambda: rounded, Shown.ON_SCREEN),
        Table("The year", columns, lambda: rows, Shown.WORKBOOK),
        Picture("Backup heat by month", draw),
    ]
    if keys:
        parts.append(Table("What differs", [Column("Key"), *columns[2:]], lambda: keys, shown))
    least = min(entries, key=lambda it: it.year.annual.backup_heat_kwh + it.year.annual.unmet_kwh)
    annual = least.year.annual
    lead = (
        f"{least.name} leaves the least heat to a backup: "
        f"{annual.backup_heat_kwh + annual.unmet_kwh:.0f} kWh a year, at a solar fraction of "
        f"{100 * annual.solar_fraction:.0f} %."
    )
    costs = [
        (each["cost_of_heat_eur_kwh"], name) for each, name in zip(figures, names, strict=True)
    ]
    if len(priced := [each for each in costs if each[0] is not None]) > 1:
        lead += f" {min(priced)[1]} has the cheapest solar heat, at {min(priced)[0]:.3f} €/kWh."
    return Content(f"Comparison of {len(entries)} systems", lead, comparison.notices, parts)


def sizing_document(sizing: Sizing) -> dict[str, object]:
    """Return what `sunbench size --json` prints."""
    return stamp() | {
        "system": sizing.system.name,
        "areas_m2": sizing.areas_m2,
        "volumes_l": sizing.volumes_l,
        "cases": list(map(asdict, sizing.cases)),
        "best": sizing.best and asdict(sizing.best),
        "notices": texts(sizing.notices),
        "system_file": sizing.system.model_dump(exclude_none=True),
    }


def _by_area(sizing: Sizing) -> list[list[Size]]:
    count = len(sizing.volumes_l)
    return [sizing.cases[first : first + count] for first in range(0, len(sizing.cases), count)]


def _grid(sizing: Sizing, key: str) -> Table:
    rows: list[list[Cell]] = [
        [
            f"{cases[0].area_m2:g} m²",
            *("*" * (each is sizing.best) + _written(key, getattr(each, key)) for each in cases),
        ]
        for cases in _by_area(sizing)
    ]
    columns = [Column("Area"), *(Column(f"{volume:g} l") for volume in sizing.volumes_l)]
    return Table("{} [{}]".format(*FIGURES[key]), columns, lambda: rows, Shown.TERMINAL)


def _draw_grid(sizing: Sizing, key: str, axes: "Axes") -> None:
    values = np.array([[getattr(each, key) for each in row] for row in _by_area(sizing)], float)
    colours = "YlOrBr" if key == "solar_fraction" else "Blues"
    low, high = np.nanmin(values), np.nanmax(values)
    # The darkest colours are left out, so that black figures stay readable.
    axes.pcolormesh(values, cmap=colours, vmin=low, vmax=high + 0.8 * (high - low))
    for row, cases in enumerate(_by_area(sizing)):
        for column, each in enumerate(cases):
            if values.size <= MOST_WRITTEN_CELLS:
                text = _written(key, getattr(each, key))
                axes.text(column + 0.5, row + 0.5, text, ha="center", va="center", size=8)
            if each is sizing.best:
                corners = column + np.array([0, 1, 1, 0, 0]), row + np.array([0, 0, 1, 1, 0])
                axes.plot(*corners, color=plots.FAULT, lw=2, clip_on=False)
    for sizes, set_ticks in (
        (sizing.volumes_l, axes.set_xticks),
        (sizing.areas_m2, axes.set_yticks),
    ):
        places = range(0, len(sizes), -(-len(sizes) // 12))
        set_ticks([place + 0.5 for place in places], [f"{sizes[place]:g}" for place in places])
    axes.set(xlabel="Volume of the solar tank [l]", ylabel="Collector area [m²]")


def sizing_content(sizing: Sizing) -> Content:
    """Show the solar fraction and the cost of heat over area and volume, with the best marked."""
    best, parts = sizing.best, list[Part]()
    fractions = [each.solar_fraction for each in sizing.cases if each.solar_fraction is not None]
    if best:
        lead = (
            f"Solar heat is cheapest with {best.area_m2:g} m² and {best.volume_l:g} l: "
            f"{best.cost_of_heat_eur_kwh:.3f} €/kWh without VAT, at a solar fraction of "
            f"{100 * (best.solar_fraction or 0):.0f} % and for {best.investment_eur:.0f} €."
        )
        parts.append(Sentences(["A star or a red frame marks that size."]))
    else:
        lead = (
            f"The solar fraction runs from {100 * min(fractions):.0f} to "
            f"{100 * max(fractions):.0f} % over these sizes."
        )
    for key in ("solar_fraction", "cost_of_heat_eur_kwh")[: 1 + bool(best)]:
        table = _grid(sizing, key)
        parts += [table, Picture(table.title, partial(_draw_grid, sizing, key), 3.2)]
    rows = [
        {key: value for key, value in vars(each).items() if key != "overrides"}
        | {"best": each is best}
        for each in sizing.cases
    ]
    parts.append(listed("Sizes", rows, shown=Shown.WORKBOOK))
    return Content(f"Sizes of {sizing.system.name}", lead, sizing.notices, parts)
