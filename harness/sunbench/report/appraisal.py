"""The working behind a year's savings and label, for the engineer."""

from collections.abc import Iterator
from functools import partial

from ..notices import texts
from ..rating.appraisal import Appraisal, Label
from ..rating.costing import EDITION, Costing
from .content import Column, Part, Picture, Sentences, Shown, Table, text_table
from .label_drawing import label_drawing
from .words import Cell, fixed


def _cost_rows(costing: Costing) -> list[list[Cell]]:
    own, usual = costing.sun_alone.levelised_eur_kwh, costing.solar.levelised_eur_kwh
    return [
        ["Running cost of the solar part", costing.sun_alone.running_eur, "€/year"],
        ["Money saved by the sun, after running costs", costing.net_saving_by_sun_eur, "€/year"],
        ["Cost of the heat saved by the sun", own, "€/kWh"],
        [f"Saved against the conventional system of {EDITION}", costing.saved_energy_kwh, "kWh"],
        ["Cost of the heat saved against that system", usual, "€/kWh"],
    ]


def _written(value: float) -> str:
    return fixed(3 if 0 < abs(value) < 10 else 0)(value)


def _label_parts(label: Label) -> Iterator[Part]:
    rated = label.product
    profile = str(rated.findings.demand)
    climates = {name: each.headline for name, each in rated.findings.label_climates.items()}
    draw = partial(label_drawing, profile=profile, climates=climates)
    yield Picture(f"The label's class on profile {profile}, after {rated.edition}", draw, 2.8)
    rows: list[list[Cell]] = [
        [name, profile, each.efficiency_percent, each.water_heater_class]
        for name, each in climates.items()
    ]
    columns = [Column("Climate"), Column("Profile"), Column("Efficiency", "%"), Column("Class")]
    yield Table("Label", columns, lambda: rows, Shown.WORKBOOK)
    notes = texts(
        dict.fromkeys((*rated.notices, *(label.package.notices if label.package else ())))
    )
    yield Sentences(notes, title="Notes on the label")
    yield text_table("Notes on the label", ["Text"], list(zip(notes)), Shown.WORKBOOK)


def parts(appraisal: Appraisal) -> Iterator[Part]:
    """Yield the savings as numbers, and the label with its own notices."""
    if saving := appraisal.saving:
        name = "Saved by the sun, against the same system without it"
        rows: list[list[Cell]] = [[name, saving.energy_kwh, "kWh"]]
        rows += _cost_rows(saving.costing) if saving.costing else []
        given = [row for row in rows if row[1] is not None]
        columns = [Column("Quantity"), Column("Value", write=_written), Column("Unit")]
        shown = Shown.IN_FILES if saving.costing else Shown.WORKBOOK
        yield Table("Savings", columns, lambda: given, shown)
    if appraisal.label:
        yield from _label_parts(appraisal.label)
