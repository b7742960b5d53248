"""A direct test as JSON and as content."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from functools import partial
from math import nan
from typing import TYPE_CHECKING

from ..bench.findings import Failure, JudgedDraw, Verdict
from ..bench.outcome import Outcome
from ..notices import texts
from . import bench_particulars, gaps
from .content import Column, Content, Picture, Sentences, Shown, Table, column, figures, listed
from .documents import stamp
from .plots import FAULT, SOLAR, WATER
from .words import Cell, cell_text, fixed, words_and_unit

if TYPE_CHECKING:
    from matplotlib.axes import Axes

DRAW_COLUMNS = {
    "time": Column("Time", brief="Draw"),
    "required_kwh": column("required_kwh", fixed(3)),
    "useful_kwh": column("useful_kwh", fixed(3)),
    "drawn_kwh": column("drawn_kwh", fixed(3), shown=Shown.IN_FILES),
    "flow_l_min": column("flow_l_min", fixed(2)),
    "duration_s": column("duration_s", fixed(1), "Time"),
    "peak_c": column("peak_c", fixed(1)),
    "useful_temperature_c": column("useful_temperature_c", fixed(0), "Tm"),
    "required_peak_c": column("required_peak_c", fixed(0), "Tp"),
    "failure": Column("Failure"),
}
UNDECLARED = (
    "q_elec_kwh",
    "q_fuel_kwh",
    "smart_saving_percent",
    "smart_control",
    "cop_dhw",
    "efficiency_percent",
)
# For the keys that do not speak for themselves.
LABELS = {
    "useful_kwh": "Useful energy",
    "drawn_kwh": "Drawn energy",
    "standby_elec_kwh": "Standing, electricity in 24 h",
    "standby_fuel_kwh": "Standing, fuel in 24 h",
    "off_elec_kwh": "Off mode in 24 h",
    "start_up_kwh": "Start-up losses",
    "v40_l": "Mixed water at 40 °C",
    "smart_saving_percent": "Saving by smart control",
    **bench_particulars.LABELS,
}


def _text_of(failure: Failure | None) -> str | None:
    return failure.text if failure else None


def _draw_rows(outcome: Outcome) -> list[dict[str, Cell]]:
    return [
        {key: getattr(draw, key) for key in DRAW_COLUMNS} | {"failure": _text_of(draw.failure)}
        for draw in outcome.findings.draws
    ]


def _declared(outcome: Outcome, values: dict[str, object]) -> dict[str, object]:
    """Return some results, with None for those that a test cannot give unless it is valid."""
    if outcome.verdict is not Verdict.NOT_VALID:
        return values
    unknown = UNDECLARED if outcome.findings.draws else (*UNDECLARED, "useful_kwh")
    return {key: None if key in unknown else value for key, value in values.items()}


def _period(outcome: Outcome) -> dict[str, object]:
    """Return the keys that every test has."""
    found = outcome.findings
    return {
        "device": outcome.device,
        "procedure": outcome.procedure,
        "profile": outcome.profile.name,
        "q_ref_kwh": outcome.profile.reference_energy_kwh,
        "passed": outcome.passed,
        "valid": outcome.verdict is not Verdict.NOT_VALID,
        "verdict": outcome.verdict.name.lower(),
        "failure": _text_of(found.failure),
        "failure_kind": found.failure.kind.name.lower() if found.failure else None,
        **_declared(outcome, asdict(found.energies)),
        "measured_hours": found.measured_hours,
    }


def _particulars(outcome: Outcome) -> dict[str, object]:
    """Return the keys that depend on the procedure and on the log's stages."""
    found = outcome.findings
    values = {
        "period_fuel_kwh": found.period_fuel_kwh,
        **(asdict(found.losses) if found.losses else {}),
        "day_profile": found.day_profile,
        **(asdict(found.weeks) if found.weeks else {}),
        **bench_particulars.values(found),
        **asdict(outcome.further),
    }
    return {
        key: list(value) if isinstance(value, tuple) else value
        for key, value in _declared(outcome, values).items()
        if value is not None
    }


def _search(outcome: Outcome) -> dict[str, object]:
    return asdict(outcome.search) if outcome.search else {}


def document(outcome: Outcome) -> dict[str, object]:
    """Return what `sunbench test --json` prints."""
    return {
        **stamp(),
        **_period(outcome),
        "draws": _draw_rows(outcome),
        **_particulars(outcome),
        **bench_particulars.rows(outcome.findings),
        **({"gaps": gaps.document(outcome.gaps)} if outcome.gaps else {}),
        "notices": texts(outcome.notices),
        **_search(outcome),
    }


def _plot_bars(axes: "Axes", draws: Sequence[JudgedDraw], heights: Sequence[float]) -> None:
    for has_failed, label, colour in ((False, "Passed", WATER), (True, "Failed", FAULT)):
        if places := [n for n, draw in enumerate(draws) if bool(draw.failure) == has_failed]:
            axes.bar(places, [heights[n] for n in places], color=colour, label=label, alpha=0.75)
    axes.set_xticks(range(len(draws)), [draw.time for draw in draws], rotation=90)


def _plot_limits(axes: "Axes", limits: Sequence[float], label: str, colour: str) -> None:
    axes.plot(limits, "_", color=colour, ms=14, mew=2, label=label)


def _plot_energies(draws: Sequence[JudgedDraw], axes: "Axes") -> None:
    _plot_bars(axes, draws, [draw.useful_kwh for draw in draws])
    _plot_limits(axes, [draw.required_kwh for draw in draws], "Required", "black")
    axes.set(ylabel="Useful energy [kWh]")


def _plot_temperatures(draws: Sequence[JudgedDraw], axes: "Axes") -> None:
    _plot_bars(axes, draws, [draw.peak_c for draw in draws])
    _plot_limits(axes, [draw.useful_temperature_c for draw in draws], "Tm", "black")
    _plot_limits(axes, [draw.required_peak_c or nan for draw in draws], "Tp", SOLAR)
    axes.set(ylabel="Peak temperature [°C]")


def _numbers(results: Mapping[str, object]) -> Table:
    """Return the results that are numbers; on screen, the others stand in sentences."""
    rows: list[list[Cell]] = []
    for key, value in results.items():
        if isinstance(value, float):
            words, unit = words_and_unit(key)
            rows.append([LABELS.get(key, words), value, unit])
    columns = [Column("Quantity"), Column("Value", write=fixed(3)), Column("Unit")]
    return Table("Results", columns, lambda: rows, Shown.ON_SCREEN)


def _sentences(outcome: Outcome) -> list[Sentences]:
    found, lines = outcome.findings, []
    if found.period_fuel_kwh:
        lines.append(f"Fuel in each period: {', '.join(map(cell_text, found.period_fuel_kwh))} kWh")
    if found.weeks:
        lines.append(f"Profiles of the week: {', '.join(found.weeks.week_profiles)}")
    if found.day_profile:
        lines.append(f"The figures are those of a day of profile {found.day_profile}")
    if outcome.search:
        lines.append(f"Largest profile passed: {outcome.search.largest_profile or 'none'}")
    return [Sentences(lines)] if lines else []


def content(outcome: Outcome) -> Content:
    """Show a direct test."""
    found = outcome.findings
    electric, fuel = found.energies.q_elec_kwh, found.energies.q_fuel_kwh
    used = f"Qelec is {electric:.3f} kWh, and Qfuel {fuel:.3f} kWh"
    word = "TEST NOT VALID" if outcome.verdict is Verdict.NOT_VALID else "FAILED"
    verdict = f"{word}. {found.failure.text}" if found.failure else f"Passed: {used}."
    results = _period(outcome) | _particulars(outcome) | _search(outcome)
    plots = {"energy": _plot_energies, "temperature": _plot_temperatures}
    return Content(
        f"Test {outcome.procedure} of {outcome.device}",
        f"{verdict}\nProfile {outcome.profile.name}.",
        outcome.notices,
        [
            *(
                Picture(f"Each draw's {name} against its limit", partial(plot, found.draws), 2.6)
                for name, plot in plots.items()
                if found.draws
            ),
            _numbers(results),
            figures("Results", results, shown=Shown.WORKBOOK),
            *_sentences(outcome),
            *bench_particulars.tables(found),
            *([listed("Draws", _draw_rows(outcome), DRAW_COLUMNS)] if found.draws else []),
            *gaps.parts([(outcome.device, outcome.gaps)] if outcome.gaps else []),
        ],
    )
