"""Our results beside the published ones, as JSON and as content."""

from functools import partial

from ..notices import texts
from ..rating.validation import Comparison, Group, Validation
from . import certificates, plots
from .content import Column, Content, Picture, Sentences, Shown, column, figures, listed
from .documents import stamp
from .words import Cell, fixed

NAME_COLUMNS = {"system": Column("System"), "load": Column("Load")}
HOURLY_COLUMNS = NAME_COLUMNS | {
    key: column(key, fixed(decimals), brief)
    for key, decimals, brief in (
        ("backup_heat_kwh", 0, "Sunbench"),
        ("soltherm_backup_kwh", 0, "SolTherm"),
        ("trnsys_backup_kwh", 0, "TRNSYS"),
        ("deviation_percent", 2, "Sunbench"),
        ("soltherm_deviation_percent", 2, "SolTherm"),
    )
}
HELD_OUT_TITLE = "Hourly model, on cases held out of the choice of model"
FCHART_COLUMNS = NAME_COLUMNS | {
    key: column(key, fixed(decimals), brief)
    for key, decimals, brief in (
        ("fchart_backup_kwh", 0, "Sunbench"),
        ("published_fchart_backup_kwh", 0, "Published"),
        ("fchart_deviation_percent", 1, "Difference"),
    )
}
EXPLANATION = (
    "Each case gives the backup heat in a year, and its deviation as a share of the load:",
    "the hourly models' from TRNSYS, and our f-chart's from the published one.",
)


def _case_keys(case: Comparison) -> dict[str, Cell]:
    published = case.published
    return {
        "system": published.system,
        "climate": published.climate,
        "load": published.load,
        "heating": published.heating or "None",
        "load_kwh": case.simulated.load_kwh,
        "solar_heat_kwh": case.simulated.solar_heat_kwh,
        "backup_heat_kwh": case.simulated.backup_heat_kwh,
        "trnsys_solar_kwh": published.trnsys_solar_kwh,
        "trnsys_backup_kwh": published.trnsys_backup_kwh,
        "soltherm_backup_kwh": published.soltherm_backup_kwh,
        "deviation_percent": case.deviation_percent,
        "soltherm_deviation_percent": case.soltherm_deviation_percent,
        "fchart_backup_kwh": case.fchart_backup_kwh,
        "published_fchart_backup_kwh": published.fchart_backup_kwh,
        "fchart_deviation_percent": case.fchart_deviation_percent,
        "held_out": published.held_out,
    }


def _group_keys(group: Group) -> dict[str, float]:
    mean_limit = group.limits.mean_percent
    return {
        **({} if mean_limit is None else {"mean_limit_percent": mean_limit}),
        "worst_limit_percent": group.limits.worst_percent,
        "mean_deviation_percent": group.sunbench.mean_percent,
        "worst_deviation_percent": group.sunbench.worst_percent,
        "soltherm_mean_deviation_percent": group.soltherm.mean_percent,
        "soltherm_worst_deviation_percent": group.soltherm.worst_percent,
    }


def _groups(validation: Validation) -> dict[str, dict[str, float]]:
    return {
        "water_heaters": _group_keys(validation.water_heaters),
        "combi_systems": _group_keys(validation.combi_systems),
    }


def document(validation: Validation) -> dict[str, object]:
    """Return what `sunbench validate --json` prints."""
    certified = validation.certificates
    return {
        **stamp(),
        "engine": validation.engine,
        "cases": list(map(_case_keys, validation.cases)),
        **_groups(validation),
        **({"certificates": certificates.summary(certified)} if certified else {}),
        "passed": validation.passed,
        "notices": texts(validation.notices),
    }


def _short_name(case: Comparison) -> str:
    load = case.published.load.replace("ErP_", "").replace("_I_", " ").partition("_")[0]
    return f"{case.published.system} {load}{' (held out)' if case.published.held_out else ''}"


def _pictures(cases: tuple[Comparison, ...]) -> list[Picture]:
    bars = partial(plots.grouped_bars, names=list(map(_short_name, cases)))
    heats = {
        "Sunbench": [case.simulated.backup_heat_kwh for case in cases],
        "SolTherm": [case.published.soltherm_backup_kwh for case in cases],
        "TRNSYS": [case.published.trnsys_backup_kwh for case in cases],
    }
    deviations = {
        "Sunbench": [case.deviation_percent for case in cases],
        "SolTherm": [case.soltherm_deviation_percent for case in cases],
    }
    draw_heats = partial(bars, series=heats, label="Backup heat [kWh]")
    draw_deviations = partial(bars, series=deviations, label="Share of the load [%]")
    return [
        Picture("Backup heat in a year", draw_heats, 3.4),
        Picture("Deviation from TRNSYS", draw_deviations, 3.4),
    ]


def content(validation: Validation) -> Content:
    """Show our results beside the published ones."""
    cases, ours = list(map(_case_keys, validation.cases)), validation.water_heaters.sunbench
    return Content(
        "Sunbench against TRNSYS",
        f"{'Passed' if validation.passed else 'FAILED'}. The water heaters' backup heat differs "
        f"by {ours.mean_percent:.2f} % of the load on average, and "
        f"{ours.worst_percent:.2f} % at worst.",
        validation.notices,
        [
            *_pictures(validation.cases),
            Sentences(EXPLANATION),
            listed("Hourly model", [row for row in cases if not row["held_out"]], HOURLY_COLUMNS),
            listed(HELD_OUT_TITLE, [row for row in cases if row["held_out"]], HOURLY_COLUMNS),
            listed("F-chart method", cases, FCHART_COLUMNS),
            listed("Cases in full", cases, shown=Shown.WORKBOOK),
            *(certificates.parts(validation.certificates) if validation.certificates else ()),
        ],
        summary=[figures("Summary", _groups(validation))],
    )
