"""The energy saved and its cost, as JSON and as content."""

from functools import partial

from ..notices import texts
from ..rating.costing import EDITION, Costing, HeatCost
from . import plots
from .condition_words import place_of
from .content import Column, Content, Diagram, Part, Picture, Sentences, Shown, Table, figures
from .diagram import system_diagram
from .documents import stamp
from .plots import BACKUP, GREY, SOLAR
from .rating import load_keys
from .words import Cell, fixed


def _costs(costing: Costing) -> dict[str, HeatCost | None]:
    return {
        "solar": costing.solar,
        "sun_alone": costing.sun_alone,
        "conventional": costing.conventional,
        "overall": costing.overall,
    }


def _results(costing: Costing) -> dict[str, object]:
    costs = {}
    for name, cost in _costs(costing).items():
        costs[f"lcoh_{name}_eur_kwh"] = cost and cost.levelised_eur_kwh
        costs[f"lcoh_{name}_with_vat_eur_kwh"] = cost and cost.levelised_with_vat_eur_kwh
        costs[f"{name}_running_cost_eur"] = cost and cost.running_eur
    reference = costing.reference
    return {
        "system": costing.system.name,
        "edition": EDITION,
        "climate": costing.climate,
        **load_keys(costing.loads),
        "reference_energy_kwh": costing.reference_energy_kwh,
        "backup_energy_kwh": costing.backup_energy_kwh,
        "saved_energy_kwh": costing.saved_energy_kwh,
        "saved_by_sun_kwh": costing.saved_by_sun_kwh,
        "saved_by_tank_kwh": costing.saved_by_tank_kwh,
        "net_saving_by_sun_eur": costing.net_saving_by_sun_eur,
        "fractional_savings_percent": costing.fractional_savings_percent,
        "solar_electricity_kwh": costing.solar_electricity_kwh,
        "conventional_energy_kwh": costing.conventional_energy_kwh,
        **costs,
        "reference_tank": reference and reference.tank.model_dump(exclude_none=True),
    }


def document(costing: Costing) -> dict[str, object]:
    """Return what `sunbench cost --json` prints."""
    return {
        **stamp(),
        **_results(costing),
        "notices": texts(costing.notices),
        "system_file": costing.system.model_dump(exclude_none=True),
    }


def _picture(costing: Costing) -> Picture:
    bars = {
        "Conventional": [("Reference", costing.reference_energy_kwh, GREY)],
        "Solar": [
            ("Backup", costing.backup_energy_kwh, BACKUP),
            ("Saved", costing.saved_energy_kwh, SOLAR),
        ],
    }
    draw = partial(plots.stacks, bars=bars, unit="Final energy [kWh]")
    return Picture("Final energy in a year", draw, 1.8)


def _energy_table(costing: Costing) -> Table:
    rows: list[list[Cell]] = [
        ["Final energy of the conventional reference", costing.reference_energy_kwh, "kWh"],
        ["Final energy of the backup", costing.backup_energy_kwh, "kWh"],
        ["Saved", costing.saved_energy_kwh, "kWh"],
        ["Saved by the sun", costing.saved_by_sun_kwh, "kWh"],
        ["Saved by having another tank", costing.saved_by_tank_kwh, "kWh"],
        ["Fractional savings", costing.fractional_savings_percent, "%"],
        ["Electricity of the solar part", costing.solar_electricity_kwh, "kWh"],
        ["Final energy of the conventional part", costing.conventional_energy_kwh, "kWh"],
    ]
    columns = [Column("Quantity"), Column("Value", write=fixed(1)), Column("Unit")]
    return Table("Energy in a year", columns, lambda: rows, Shown.ON_SCREEN)


def _cost_table(costing: Costing) -> Table:
    rows: list[list[Cell]] = [
        [
            name.capitalize().replace("_", " "),
            cost.running_eur,
            cost.levelised_eur_kwh,
            cost.levelised_with_vat_eur_kwh,
        ]
        for name, cost in _costs(costing).items()
        if cost
    ]
    columns = [Column("Part"), Column("Running cost", "€/year", fixed(0))]
    columns += [Column(words, "€/kWh", fixed(3)) for words in ("Cost of heat", "With VAT")]
    return Table("Costs", columns, lambda: rows, Shown.ON_SCREEN)


def _saving(energy_kwh: float, cost: HeatCost) -> str:
    price = cost.levelised_eur_kwh
    priced = "" if price is None else f", at {price:.3f} €/kWh without VAT"
    return f"{energy_kwh:z.0f} kWh a year{priced}"


def content(costing: Costing) -> Content:
    """Show the energy saved and its cost."""
    loads = costing.loads
    heating = f" and {loads.heating}" if loads.heating else ""
    parts: list[Part] = [
        Sentences([f"In {place_of(costing.climate)}, with the load {loads.hot_water}{heating}"]),
        _picture(costing),
        _energy_table(costing),
        _cost_table(costing),
        figures("Results", _results(costing), shown=Shown.WORKBOOK),
    ]
    if reference := costing.reference:
        tank = reference.tank.model_dump(exclude_none=True)
        parts.append(figures("The reference's tank", tank, shown=Shown.PAGE))
    lead = (
        f"It saves {_saving(costing.saved_energy_kwh, costing.solar)}, against the conventional "
        f"system of {EDITION}."
    )
    if costing.system.collector:
        lead += f" The sun alone saves {_saving(costing.saved_by_sun_kwh, costing.sun_alone)}."
        if (money := costing.net_saving_by_sun_eur) is not None:
            lead += f" After the running costs, that is worth {money:z.0f} € a year."
    return Content(
        f"Cost of heat from {costing.system.name}",
        lead,
        costing.notices,
        parts,
        summary=[Diagram("The system", partial(system_diagram, costing.system))],
    )
