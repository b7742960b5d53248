"""A fit's weeks or months, as JSON and as content."""

from functools import partial
from typing import TYPE_CHECKING, Any

from ..identification.fitting import Fit
from .content import Column, Part, Picture, Shown, column, listed
from .plots import SOLAR, WATER
from .words import fixed

if TYPE_CHECKING:
    from matplotlib.axes import Axes

COLUMNS = {
    "start": Column("From"),
    "use": Column("Use"),
    "measured_kwh": column("measured_kwh", fixed(0)),
    "modelled_kwh": column("modelled_kwh", fixed(0)),
    "energy_error_percent": column("energy_error_percent", fixed(1), "Error"),
}
MOST_LABELS = 12


def _use(fitted_share: float) -> str:
    # The filter carries a few samples over a period's edge.
    return "fitted" if fitted_share > 0.99 else "predicted" if fitted_share < 0.01 else "both"


def document(fit: Fit) -> list[dict[str, Any]]:
    """Return each period's heat, and the parameters that a fit to it alone would give."""
    names = [each.free.name for each in fit.parameters]
    return [
        {
            "start": each.start,
            "use": _use(each.fitted_share),
            "measured_kwh": each.measured_kwh,
            "modelled_kwh": each.modelled_kwh,
            "energy_error_percent": each.energy_error_percent,
            "minor": each.is_minor,
            "parameters": dict(zip(names, each.values, strict=True)),
        }
        for each in fit.periods
    ]


def _draw_errors(fit: Fit, axes: "Axes") -> None:
    judged = [(place, each) for place, each in enumerate(fit.periods) if not each.is_minor]
    for use, colour in (("fitted", WATER), ("both", "#56b4e9"), ("predicted", SOLAR)):
        if own := [(place, each) for place, each in judged if _use(each.fitted_share) == use]:
            errors = [each.energy_error_percent or 0 for _, each in own]
            axes.bar([place for place, _ in own], errors, color=colour, label=use.capitalize())
    places = range(0, len(fit.periods), -(-len(fit.periods) // MOST_LABELS))
    axes.set_xticks(places, [fit.periods[place].start for place in places], rotation=30)
    axes.set(ylabel="Modelled less measured heat [%]")
    axes.grid(axis="y")


def parts(fit: Fit) -> list[Part]:
    """Show the periods. The terminal has room for the first parameter alone."""
    if not fit.periods:
        return []
    columns = COLUMNS | {
        name: Column(
            name, "", "{:z.4g}".format, shown=Shown.IN_FILES if place else Shown.EVERYWHERE
        )
        for place, name in enumerate(each.free.name for each in fit.parameters)
    }
    rows = [entry | entry["parameters"] for entry in document(fit)]
    picture = Picture(
        "The model's error in each period with enough heat", partial(_draw_errors, fit)
    )
    return [listed("Periods", rows, columns), picture]
