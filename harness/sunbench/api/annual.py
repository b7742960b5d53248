"""`run` and its `Result`."""

import os
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sunbench_profiles.climates import Series

from ..annual.check import Check, simulate_and_check
from ..annual.preparation import set_up
from ..annual.simulation import simulate
from ..annual.year import Year
from ..engines.job import Progress
from ..files.writing import Folder, Guard, check_writable
from ..notices import texts
from ..report import annual as report
from ..report.content import Content, Cover
from ..report.record import Call
from ..system.loading import SystemSource
from ..system.names import Source
from .answer import REPORT_FILES, Answer, guarding, write_answer

if TYPE_CHECKING:
    from pandas import DataFrame

    from ..rating.appraisal import Appraisal, Label
    from ..report.notebooks import Plot

TIME_SERIES = "timeseries.csv"


class Result:
    """What `run` returns. `annual`, `monthly`, `hourly` and `notices` hold the findings."""

    def __init__(self, year: Year, check: Check | None = None) -> None:
        self._year = year
        self._check = check
        # Noted now, since the working folder may be another by the time of `write`.
        named = (*year.setup.given.values(), *year.setup.system.named_conditions())
        self._inputs = guarding(*named, force=False).inputs

    @cached_property
    def annual(self) -> dict[str, float]:
        """The year's sums; each key ends in its unit."""
        return dict(vars(self._year.annual))

    @cached_property
    def monthly(self) -> list[dict[str, float]]:
        """The same sums for each month, with its number as `month`."""
        return report.months(self._year)

    @cached_property
    def hourly(self) -> dict[str, Series]:
        """Columns with a row an hour: its weather, its sums, and the layers at its end."""
        return self._year.hourly

    @cached_property
    def notices(self) -> list[str]:
        """Surrogate data, assumed values, unmet demand, and limits of the model that were met."""
        return texts(report.notices(self._year, self._check))

    @cached_property
    def _saving(self) -> "Appraisal":
        from ..rating.appraisal import appraise_saving

        return appraise_saving(self._year)

    @cached_property
    def _label(self) -> "Label | None":
        from ..rating.appraisal import label_of

        return label_of(self._year.setup.system)

    def __repr__(self) -> str:
        setup, annual = self._year.setup, self._year.annual
        solar = f"solar fraction {annual.solar_fraction:z.1%}, " if setup.system.collector else ""
        unmet = f", unmet {annual.unmet_kwh:.0f} kWh" if annual.unmet_kwh > 0.5 else ""
        return (
            f"<Result of {setup.system.name!r} in {setup.climate.name}: {solar}backup heat "
            f"{annual.backup_heat_kwh:z.0f} kWh, load {annual.load_kwh:.0f} kWh{unmet}; "
            f"notices: {len(self.notices)}>"
        )

    def _repr_html_(self) -> str:
        """Return the report's first page, which a notebook shows."""
        from ..report.markup import fragment

        return fragment(_content(self))

    def to_dataframe(self) -> "DataFrame":
        """Return `hourly` as a pandas table, indexed by the start of each hour.

        The index is in local standard time, and its year, 2001, stands for any of 365 days.
        """
        from ..report.notebooks import dataframe

        return dataframe(self._year)

    def plot(self, kind: str = "months", *, axes: "Plot | None" = None) -> "Plot":
        """Draw months, balance, temperatures or tank with matplotlib, and return the axes."""
        from ..report.notebooks import plot

        return plot(self._year, kind, axes)

    def to_dict(self) -> dict[str, Any]:
        """Return the document that `sunbench run --json` prints."""
        return report.document(self._year, self._check)

    def write(
        self,
        folder: str | os.PathLike[str],
        *,
        report: bool = False,
        force: bool = False,
        title: str | None = None,
        client: str | None = None,
        logo: str | os.PathLike[str] | None = None,
    ) -> list[Path]:
        """Write `timeseries.csv` and `result.json` into a folder, and return the paths.

        `report` adds `report.html` and `report.xlsx`. `force` also replaces files of those names
        that Sunbench did not write, or that were changed since. `title`, `client` and `logo` head
        the report, and so imply it. A logo is a PNG, JPEG or SVG file of at most 2 MB.
        """
        from ..report.cover import checked_cover

        cover = checked_cover(title, client, logo)
        with_report = report or cover != Cover()
        return _write(self, folder, cover if with_report else None, Guard(self._inputs, force))


def _content(result: Result, cover: Cover | None = None, is_brief: bool = False) -> Content:
    from ..rating.appraisal import Appraisal, needs_bench

    system = result._year.setup.system
    appraisal = Appraisal() if is_brief and not system.cost else result._saving
    if cover or not needs_bench(system):
        appraisal = replace(appraisal, label=result._label)
    plain = report.content(result._year, result._check, appraisal)
    return replace(plain, title=cover.title or plain.title, cover=cover) if cover else plain


def answer_of(result: Result, cover: Cover | None = None, *, is_brief: bool = False) -> Answer:
    """Return a result as it is shown.

    Only a report, which has a `cover`, waits for a label that needs a simulated direct test.
    A brief answer has savings only with `[cost]`, since they need the `direct` engine compiled.
    """
    return Answer(result.to_dict(), lambda: _content(result, cover, is_brief))


def _write(
    result: Result, folder: str | os.PathLike[str], cover: Cover | None, guard: Guard
) -> list[Path]:
    setup = result._year.setup
    options = {**setup.given, "step": setup.step_s, "engine": setup.engine}
    options["check"] = result._check is not None
    if cover:
        options |= {"title": cover.title, "client": cover.client, "logo": cover.logo}
    call = Call.on("run", setup.system, options) if cover else None
    files = {TIME_SERIES: report.time_series(result._year)}
    return write_answer(folder, answer_of(result, cover), call, files, guard)


def check_folder(out: Folder, *inputs: Source | None, force: bool) -> None:
    """Refuse before the run a folder that its result and report could not be written into."""
    check_writable(out, (TIME_SERIES, *REPORT_FILES), guarding(*inputs, force=force))


def run(
    system: SystemSource | None = None,
    *,
    climate: Source | None = None,
    load: Source | None = None,
    heating: Source | None = None,
    step: float | None = None,
    engine: str | None = None,
    check: bool = False,
    overrides: Mapping[str, object] | None = None,
    progress: Progress | None = None,
) -> Result:
    """Simulate a year.

    `system` and `overrides` are as for `load_system`. Climate, hot-water load and space heating are
    names or files. They default to the system's own, or else to ErP_AVG, ErP_SPS_I_L and none.
    `step` is in seconds, from 1 to the default of 3600, and is shortened until it divides the hour.
    `check` repeats the year with finer steps and layers; `to_dict()` then has the key `check`.
    `progress` is called with the hours done and the hours in all. Raises `InputError` for bad input
    and `RunError` for a run that fails.
    """
    setup = set_up(
        system,
        climate=climate,
        load=load,
        heating=heating,
        step=step,
        engine=engine,
        overrides=overrides,
    )
    if check:
        return Result(*simulate_and_check(setup, progress))
    return Result(simulate(setup, progress))
