"""A fit as JSON, as curves in a file and as content."""

from dataclasses import asdict
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ..identification.fitting import Fit
from ..identification.parameters import FittedParameter
from ..identification.residuals import Agreement
from ..notices import texts
from . import gaps, periods, prediction
from .content import Column, Content, Part, Picture, Sentences, Shown, Table, column, listed
from .documents import stamp
from .plots import PALETTE
from .words import Cell, fixed, words_and_unit

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_CURVES = 24


def _four_digits(value: float) -> str:
    return f"{value:z.4g}"


PARAMETER_COLUMNS = {
    "name": Column("Parameter"),
    "unit": Column("Unit", shown=Shown.IN_FILES),
    "value": Column("Value", write=_four_digits),
    "standard_error": Column("Standard error", write=_four_digits),
    "scatter": Column("Scatter between periods", write=_four_digits, shown=Shown.IN_FILES),
    "low": Column("95 % from", write=_four_digits),
    "high": Column("95 % to", write=_four_digits),
    "determined": Column("Determined", shown=Shown.IN_FILES),
    "on_bound": Column("On bound", shown=Shown.IN_FILES),
    "doubt": Column("", shown=Shown.TERMINAL),
    "start": Column("Start", write=_four_digits, shown=Shown.IN_FILES),
    "min": Column("Min", write=_four_digits, shown=Shown.IN_FILES),
    "max": Column("Max", write=_four_digits, shown=Shown.IN_FILES),
}
ENERGY_COLUMNS = {
    "log": Column("Log"),
    "use": Column("Use"),
    "connection": Column("Connection"),
    "measured_kwh": column("measured_kwh", fixed(2)),
    "modelled_kwh": column("modelled_kwh", fixed(2)),
    "energy_error_percent": column("energy_error_percent", fixed(2), "Error"),
    "rms_w": column("rms_w", fixed(1)),
}


def _parameter_entry(parameter: FittedParameter) -> dict[str, Cell]:
    return {
        "value": parameter.value,
        "standard_error": parameter.standard_error,
        "scatter": parameter.scatter,
        "low": parameter.low,
        "high": parameter.high,
        "determined": parameter.determined,
        "on_bound": parameter.on_bound,
        "start": parameter.free.start,
        "min": parameter.free.min,
        "max": parameter.free.max,
    }


def _log_entry(agreement: Agreement) -> dict[str, object]:
    connections = {port: asdict(each) for port, each in agreement.energies.items()}
    entry = {"log": agreement.log, "rms_w": agreement.rms_w, "connections": connections}
    return entry | {"gaps": gaps.document(agreement.gaps)}


def document(fit: Fit) -> dict[str, object]:
    """Return what `sunbench fit --json` prints."""
    entries = stamp() | {
        "name": fit.file.name,
        "model": fit.file.model,
        "engine": fit.engine,
        "filter_h": fit.filter_h,
        "parameters": {each.free.name: _parameter_entry(each) for each in fit.parameters},
        "correlation": fit.correlation.tolist(),
        "rms_w": fit.rms_w,
        "logs": list(map(_log_entry, fit.fitted)),
    }
    if fit.verified:
        entries["verification"] = {
            "energy_error_percent": fit.worst_verified_error_percent,
            "logs": list(map(_log_entry, fit.verified)),
        }
    if fit.periods:
        entries["periods"] = periods.document(fit)
    if fit.system:
        entries["system_file"] = fit.system.model_dump(exclude_none=True)
    if fit.prediction:
        entries["prediction"] = list(map(prediction.document, fit.prediction))
    entries["notices"] = texts(fit.notices)
    entries["fit_file"] = fit.file.model_dump(exclude_none=True)
    return entries


def comparison_csv(fit: Fit) -> bytes:
    """Return `comparison.csv`."""
    lines = ["log,connection,time_h,measured_w,modelled_w"]
    for number, agreement in enumerate((*fit.fitted, *fit.verified), start=1):
        for port, each in agreement.curves.items():
            rows = np.column_stack([each.time_h, each.measured_w, each.modelled_w]).tolist()
            lines += (f"{number},{port},{t:.4f},{a:z.2f},{b:z.2f}" for t, a, b in rows)
    return "\n".join([*lines, ""]).encode()


def _doubt(parameter: FittedParameter) -> str:
    return "on a bound" if parameter.on_bound else "" if parameter.determined else "not determined"


def _parameters(fit: Fit) -> Table:
    rows = [
        {"name": each.free.name, "unit": words_and_unit(each.free.name)[1] or "-"}
        | _parameter_entry(each)
        | {"doubt": _doubt(each)}
        for each in fit.parameters
    ]
    columns = {k: each for k, each in PARAMETER_COLUMNS.items() if k != "scatter" or fit.periods}
    return listed("Parameters", rows, columns)


def _correlation(fit: Fit) -> Table:
    numbered = list(enumerate(fit.parameters, start=1))
    columns = [Column("Parameter"), *(Column(str(number), "-", fixed(2)) for number, _ in numbered)]
    rows = [
        [f"{number}. {each.free.name}", *row]
        for (number, each), row in zip(numbered, fit.correlation.tolist(), strict=True)
    ]
    return Table("Correlation", columns, lambda: rows)


def _energies(fit: Fit) -> Table:
    rows = [
        {"log": each.log, "use": use, "connection": port, **asdict(energies), "rms_w": each.rms_w}
        for use, agreements in (("fitted", fit.fitted), ("predicted", fit.verified))
        for each in agreements
        for port, energies in each.energies.items()
    ]
    return listed("Energies", rows, ENERGY_COLUMNS)


def _draw_power(agreement: Agreement, axes: "Axes") -> None:
    for index, (port, each) in enumerate(agreement.curves.items()):
        plot = partial(axes.plot, each.time_h, color=PALETTE[index])
        plot(each.measured_w, lw=2.5, alpha=0.45, label=f"{port}, measured")
        plot(each.modelled_w, lw=0.8, label=f"{port}, modelled")
    axes.set(xlabel="Time [h]", ylabel="Power [W]")
    axes.grid()


def _power_pictures(fit: Fit) -> list[Picture]:
    pictures = []
    for number, each in enumerate((*fit.fitted, *fit.verified), start=1):
        use = " (not fitted)" if number > len(fit.fitted) else ""
        title = f"Filtered power in log {number}. {each.log}{use}"
        pictures.append(Picture(title, partial(_draw_power, each), 2.3))
    return pictures[-MOST_CURVES:]


def _lead(fit: Fit) -> str:
    count, model = len(fit.parameters), f"the model {fit.file.model}"
    settled = sum(not _doubt(each) for each in fit.parameters)
    lead = f"The logs determine {settled} of {count} parameters of {model}."
    lead = lead if count else f"No parameter of {model} was free."
    if fit.verified:
        lead += f" The worst error in predicted energy is {fit.worst_verified_error_percent:.2f} %."
    return lead


def content(fit: Fit) -> Content:
    """Show the parameters, how the model follows each log, and any prediction."""
    parts: list[Part] = [_parameters(fit), _correlation(fit)] if fit.parameters else []
    parts.append(Sentences([f"The model ran on the engine {fit.engine}."]))
    parts += [_energies(fit), *periods.parts(fit)]
    parts += gaps.parts([(each.log, each.gaps) for each in (*fit.fitted, *fit.verified)])
    parts += _power_pictures(fit)
    if fit.prediction:
        parts += prediction.parts(fit.prediction)
    return Content(f"Fit: {fit.file.name}", _lead(fit), fit.notices, parts)
