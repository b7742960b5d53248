"""A test on a rig as JSON and as content."""

from dataclasses import asdict
from functools import partial
from typing import TYPE_CHECKING

from ..hil.result import Energies, RigTest
from ..notices import texts
from . import plots
from .content import Content, Part, Picture, Sentences, Shown, Table, column, figures, listed
from .documents import stamp
from .words import fixed, words_and_unit

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FEWEST_DAYS_WIDE = 4
BRIEF_HEADINGS = {"electric_kwh": "Electricity"}


def _measured(energies: Energies | None) -> dict[str, float]:
    known = asdict(energies) if energies else {}
    return {key: value for key, value in known.items() if value is not None}


def _findings(test: RigTest) -> dict[str, object]:
    return {
        "name": test.rig.name,
        "system": test.system.name,
        "outcome": test.ending.outcome.value,
        "cause": test.ending.cause,
        "valid": test.is_valid,
        "delivered_share": test.delivered_share,
        "dry_run": test.dry_run,
        "solar_heat_kwh": test.solar_heat_kwh,
        **_measured(test.energies),
        "settled": test.settled,
    }


def document(test: RigTest) -> dict[str, object]:
    """Return what `sunbench hil run --json` prints."""
    return {
        **stamp(),
        **_findings(test),
        "days": list(map(_measured, test.days)),
        **asdict(test.timekeeping),
        "not_confirmed_off": test.ending.switch_off.unconfirmed,
        "events": list(map(asdict, test.events)),
        "notices": texts(test.notices),
        "rig_file": test.rig.model_dump(exclude_none=True),
        "system_file": test.system.model_dump(exclude_none=True),
    }


def _draw_days(axes: "Axes", test: RigTest) -> None:
    days = list(map(_measured, test.days))
    series = {
        words_and_unit(key)[0]: [day[key] for day in days] for key in days[0] if key != "hours"
    }
    plots.grouped_bars(axes, [str(index + 1) for index in range(len(days))], series, "Energy [kWh]")
    axes.set(xlabel="Day")
    if len(days) < FEWEST_DAYS_WIDE:  # or a single day's bars would fill the page
        axes.set_xlim(-0.5, FEWEST_DAYS_WIDE - 0.5)


def _days(test: RigTest) -> Table:
    rows = [{"day": number, **_measured(day)} for number, day in enumerate(test.days, start=1)]
    sums = {
        key: column(key, fixed(3), BRIEF_HEADINGS.get(key, "")) for key in _measured(test.days[0])
    }
    return listed("Days", rows, {"day": column("day"), **sums})


def _in_brief(test: RigTest) -> Sentences:
    rule = ", by G.3's stopping rule" if test.settled else ""
    kept = test.timekeeping
    lines = [
        f"System {test.system.name}",
        f"Solar heat {test.solar_heat_kwh:.3f} kWh{rule}",
        f"{kept.periods} periods, at worst {1000 * kept.worst_lateness_s:.1f} ms late",
    ]
    return Sentences(lines, Shown.TERMINAL)


def lead(test: RigTest) -> str:
    """Return how a test ended, and its result."""
    finished = "Finished." if test.is_valid else "Finished, but NOT VALID: see the heater's note."
    return f"{test.ending.cause or finished} Solar heat: {test.solar_heat_kwh:.3f} kWh."


def content(test: RigTest) -> Content:
    """Show a test on a rig."""
    results = figures("Results", _findings(test) | asdict(test.timekeeping), shown=Shown.IN_FILES)
    parts: list[Part] = [results]
    if test.days:
        parts = [Picture("Energy by day", partial(_draw_days, test=test)), results, _days(test)]
    if test.events:
        parts.append(listed("Events", list(map(asdict, test.events)), shown=Shown.IN_FILES))
    return Content(
        f"Rig test: {test.rig.name}",
        lead(test),
        test.notices,
        [*parts, _in_brief(test)],
    )
