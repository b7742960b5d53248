"""A product's ratings as JSON and as content."""

import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from functools import partial

from ..files.toml import flattened
from ..notices import texts
from ..rating.fiche import Fiche
from ..rating.results import ALL, LoadNames, Rated, Ratings
from ..rating.working import MONTHS, Headline, MonthlyHeat, Working
from . import plots
from .content import Column, Content, Part, Picture, Sentences, Shown, Table, column, listed
from .documents import stamp
from .label_drawing import label_drawing
from .rating_lead import lead
from .terminal import WIDTH
from .words import Cell, fixed, words_and_unit

SUMMARY_COLUMNS = {
    "method": Column("Method"),
    "climate": Column("Climate"),
    "on": Column("On", brief="Load"),
    "load_kwh": column("load_kwh", fixed(1)),
    "solar_heat_kwh": column("solar_heat_kwh", fixed(1), "Solar"),
    "backup_heat_kwh": column("backup_heat_kwh", fixed(1), "Backup"),
    "auxiliary_electricity_kwh": column("auxiliary_electricity_kwh", fixed(1), "Electricity"),
    "primary_energy_kwh": column("primary_energy_kwh", fixed(1), "Primary"),
    "efficiency_percent": column("efficiency_percent", fixed(1)),
    "water_heater_class": Column("Class"),
    "tank_class": Column("Tank class"),
}
USE_COLUMNS = {
    "annual_electricity_kwh": column("annual_electricity_kwh", fixed(0), "Electricity"),
    "annual_fuel_kwh": column("annual_fuel_kwh", fixed(0), "Fuel"),
}
# The terminal names a quantity by its JSON key, which ends in its unit.
KEY = Column("Quantity", shown=Shown.TERMINAL)
WORDS = Column("Quantity", shown=Shown.IN_FILES)
UNIT = Column("Unit", shown=Shown.IN_FILES)
SOURCE = Column("From")


def _annual(working: Working) -> dict[str, Cell]:
    values: dict[str, Cell] = {**working.annual, **working.classes}
    return {name: values[name] for name in working.equations if name in values}


def _monthly(working: Working) -> list[dict[str, float]]:
    return [
        {"month": month + 1, **{name: float(row[month]) for name, row in working.monthly.items()}}
        for month in range(MONTHS if working.monthly else 0)
    ]


def _working_document(working: Working) -> dict[str, object]:
    return {
        "inputs": dict(working.inputs),
        "annual": _annual(working),
        "monthly": _monthly(working),
        "equations": dict(working.equations),
    }


def load_keys(loads: LoadNames) -> dict[str, str]:
    """Return the names of the hourly loads as a document holds them."""
    return {"load": loads.hot_water, "heating": "None" if loads.heating is None else loads.heating}


def _fiche_document(fiche: Fiche) -> dict[str, object]:
    checks = [{**asdict(each), "met": each.met} for each in fiche.ecodesign]
    return {**asdict(fiche), "ecodesign": checks}


def _method_document(name: str, rated: Rated) -> dict[str, object]:
    findings, demand = rated.findings, rated.findings.demand
    climates = {key: _working_document(each) for key, each in findings.label_climates.items()}
    return {
        "method": name,
        "edition": rated.edition,
        "climate": findings.climate,
        **(load_keys(demand) if isinstance(demand, LoadNames) else {"profile": demand}),
        "notices": texts(rated.notices),
        **_working_document(findings.working),
        **({"climates": climates} if climates else {}),
        **({"fiche": _fiche_document(findings.fiche)} if findings.fiche else {}),
    }


def document(ratings: Ratings) -> dict[str, object]:
    """Return what `sunbench rate --json` prints."""
    methods = {name: _method_document(name, each) for name, each in ratings.by_method.items()}
    side_by_side: dict[str, object] = {
        "method": ALL,
        "methods": methods,
        "left_out": {name: cause.text for name, cause in ratings.left_out.items()},
        "notices": texts(ratings.notices),
    }
    return {
        **stamp(),
        "system": ratings.declared.name,
        **(side_by_side if ratings.method == ALL else methods[ratings.method]),
        "system_file": ratings.declared.model_dump(exclude_none=True),
    }


def _headline_cells(headline: Headline, is_label: bool) -> dict[str, Cell]:
    """Return the figures that a method gives. A label has a class, even if it is empty."""
    always = ("water_heater_class",) if is_label else ()
    return {
        key: cell for key, cell in asdict(headline).items() if cell is not None or key in always
    }


def _summary(ratings: Ratings) -> Table:
    rows: list[dict[str, Cell]] = []
    for name, rated in ratings.by_method.items():
        findings, demand = rated.findings, rated.findings.demand
        load = demand.hot_water if isinstance(demand, LoadNames) else demand
        for climate, working in findings.by_climate.items():
            cells = _headline_cells(working.headline, bool(findings.label_climates))
            rows.append({"method": name, "climate": climate, "on": load, **cells})
    return listed("Summary", rows, {key: SUMMARY_COLUMNS[key] for row in rows for key in row})


def _heat_picture(name: str, heat: MonthlyHeat) -> Picture:
    months = [
        {
            "load_kwh": heat.load_kwh[month],
            "solar_heat_kwh": heat.solar_heat_kwh[month],
            "heat_pump_heat_kwh": heat.heat_pump_heat_kwh[month],
            "backup_heat_kwh": heat.backup_heat_kwh[month],
            "unmet_kwh": heat.unmet_kwh[month],
        }
        for month in range(MONTHS)
    ]
    return Picture(f"{name}: heat by month", partial(plots.monthly_energy, months=months))


def _pictures(ratings: Ratings) -> Iterator[Picture]:
    heats = {}
    for name, rated in ratings.by_method.items():
        findings, profile = rated.findings, rated.findings.demand
        if name == "package" and ratings.method == ALL:
            continue  # its heat is SOLCAL's, and its fiche has the scale of classes
        if findings.working.headline.water_heater_class and isinstance(profile, str):
            climates = {key: each.headline for key, each in findings.label_climates.items()}
            draw = partial(label_drawing, profile=profile, climates=climates)
            yield Picture(f"{name}: the class on profile {profile}", draw, 3.2)
        if findings.working.heat:
            heats[name] = findings.working.heat
    series = {
        name: (plots.MONTHS, heat.backup_heat_kwh)
        for name, heat in heats.items()
        if not heat.includes_distribution
    }
    if len(series) > 1:
        draw = partial(plots.lines, series=series, labels=("", "Backup heat [kWh]"), style="o-")
        yield Picture("Backup heat by month", draw)
    for name, heat in heats.items():
        if heat.includes_distribution or len(series) == 1:
            yield _heat_picture(name, heat)


def _left_out(ratings: Ratings) -> Iterator[Part]:
    """Yield the causes; on the terminal as sentences, since they are too long for its tables."""
    causes = {name: cause.text for name, cause in ratings.left_out.items()}
    if causes:
        rows = [{"method": name, "cause": cause} for name, cause in causes.items()]
        yield listed("Left out", rows, shown=Shown.IN_FILES)
        wrap = partial(textwrap.fill, width=WIDTH, subsequent_indent="    ")
        lines = [wrap(f"Not by {name}: {cause}") for name, cause in causes.items()]
        yield Sentences(lines, Shown.TERMINAL)


def _values_table(
    title: str, values: Mapping[str, object], equations: Mapping[str, str] | None, shown: Shown
) -> Table:
    rows: list[list[Cell]] = []
    for key, value in flattened(values).items():
        if value is not None:
            words, unit = words_and_unit(key)
            cell = value if isinstance(value, str | int | float) else str(value)
            rows.append([key, words, cell, unit, *([equations[key]] if equations else [])])
    columns = [KEY, WORDS, Column("Value", write="{:z.6g}".format), UNIT]
    return Table(title, [*columns, SOURCE] if equations else columns, lambda: rows, shown)


def _months_table(title: str, working: Working, months: slice, shown: Shown) -> Table:
    rows = [
        [key, *words_and_unit(key), working.equations[key], *values[months].tolist()]
        for key, values in working.monthly.items()
    ]
    columns = [Column(month, write="{:z.5g}".format) for month in plots.MONTHS[months]]
    return Table(title, [KEY, WORDS, UNIT, SOURCE, *columns], lambda: rows, shown)


def _working_tables(title: str, working: Working, details: bool) -> Iterator[Table]:
    shown = Shown.EVERYWHERE if details else Shown.IN_FILES
    if working.inputs:
        yield _values_table(f"{title}: inputs", working.inputs, None, shown)
    yield _values_table(f"{title}: year", _annual(working), working.equations, shown)
    if working.monthly:
        title = f"{title}: months"
        yield _months_table(title, working, slice(None), Shown.PAGE)
        # A terminal is too narrow for twelve months.
        for half in (slice(6), slice(6, None)) if details else ():
            yield _months_table(title, working, half, Shown.TERMINAL)
        yield listed(title, _monthly(working), shown=Shown.WORKBOOK)


def _consumption(ratings: Ratings) -> Iterator[Table]:
    """Yield a label's annual electricity and fuel, where they are known."""
    rows: list[dict[str, Cell]] = [
        {"method": name, "climate": climate, **{key: each.annual[key] for key in USE_COLUMNS}}
        for name, rated in ratings.by_method.items()
        for climate, each in rated.findings.label_climates.items()
        if USE_COLUMNS.keys() <= each.annual.keys()
    ]
    if rows:
        names = {key: SUMMARY_COLUMNS[key] for key in ("method", "climate")}
        yield listed("Annual consumption", rows, names | USE_COLUMNS)


def content(ratings: Ratings, *, details: bool = False) -> Content:
    """Show one method, or all side by side. `details` puts the working on the terminal too."""
    editions = [f"{name}: {each.edition}" for name, each in ratings.by_method.items()]
    parts: list[Part] = [*_consumption(ratings), Sentences(editions, title="Methods")]
    parts += [*_pictures(ratings), *_left_out(ratings)]
    for name, rated in ratings.by_method.items():
        for climate, working in rated.findings.by_climate.items():
            title = f"{name} {climate}" if rated.findings.label_climates else name
            parts += _working_tables(title, working, details)
    title = f"Rating of {ratings.declared.name}"
    return Content(title, lead(ratings), ratings.notices, parts, summary=[_summary(ratings)])
