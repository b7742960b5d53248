"""The tab that fits a model to uploaded logs."""

import asyncio
from functools import partial
from pathlib import Path

from ..errors import InputError
from ..files.units import KINDS
from . import fit_file
from .controls import FileControl, Setting, tag
from .fields import Field, Holds
from .jobs import answered
from .task_view import JobTab
from .tasks import Job


class FitTab(JobTab):
    """Logs, the columns that hold each quantity, and what is known of the tested product."""

    title, verb, doing = "Fit", "Run the fit", "Fitting"
    introduction = (
        "Find a model's parameters from test logs, and see measured against modelled heat. "
        "Upload one log, or several with the same columns."
    )

    def add_controls(self) -> None:
        """Add the model and the upload. The rest follows from those."""
        desk = self.desk
        self._built_for: object = None
        self._columns: dict[str, tuple[Setting, Setting]] = {}
        with tag("div", classes="settings"):
            self._model = Setting(desk, Field("model", "Model", choices=fit_file.MODELS), "dst")
        with tag("div", classes="actions"):
            self._upload = FileControl(desk, "Upload logs", "log", self._use, multiple=True)
            self._names = tag("span")
        self._fields = tag("div")

    async def _use(self, paths: list[Path]) -> None:
        found = [await asyncio.to_thread(fit_file.headings_of, each) for each in paths]
        desk = self.desk
        desk.headings = list(dict.fromkeys(heading for each in found for heading in each))
        desk.chosen["logs"] = paths
        for key, heading in list(desk.settings.items()):
            if key.endswith(".column") and heading not in desk.headings:
                del desk.settings[key]
        desk.changed()

    def _chosen_model(self) -> str:
        return str(self._model.value() or "dst")

    def _add_column(self, name: str, kind: str) -> None:
        words = fit_file.QUANTITY_WORDS.get(name, name.replace("_", " ").capitalize())
        headings = {each: each for each in self.desk.headings}
        units = {each: each for each in KINDS[kind]}
        column = Field(f"columns.{name}.column", f"{words}: column", "", "", Holds.TEXT, headings)
        unit = Field(f"columns.{name}.unit", f"{words}: unit", "", "", Holds.TEXT, units)
        with tag("div", classes="pair"):
            self._columns[name] = (Setting(self.desk, column), Setting(self.desk, unit))
        self._columns[name][1].set_visibility(len(units) > 1)

    def _build(self, model: str) -> None:
        desk = self.desk
        tag("h3", "Columns")
        tag("p", "A column in brackets was recognised. Leave out what was not logged.", "note")
        with tag("div", classes="settings pairs"):
            for name, quantity in fit_file.quantities(model).items():
                self._add_column(name, quantity.kind)
        tag("h3", "The test")
        with tag("div", classes="settings"):
            fields = [*fit_file.declared_fields(model), *fit_file.ON_THE_LOG]
            fields += fit_file.FLUID if model == "collector" else ()
            self.settings = [Setting(desk, each) for each in fields]

    def refresh_controls(self) -> None:
        """Show the fields that suit the model and the logs."""
        model, logs = self._chosen_model(), self.desk.chosen.get("logs", [])
        if self._built_for != (model, logs):
            self._built_for, self._columns, self.settings = (model, logs), {}, []
            self._fields.clear()
            if logs:
                with self._fields:
                    self._build(model)
        self._model.refresh("dst")
        self._upload.refresh()
        self._names.set_text(", ".join(each.name for each in logs))
        quantities = fit_file.quantities(model)
        for name, (column, unit) in self._columns.items():
            own = fit_file.own_heading(name, quantities[name], self.desk.headings)
            column.refresh(own)
            is_own = own and not column.value() and name != "time"
            unit.refresh(
                quantities[name].unit if is_own else "dates" * (name == "time" and not own)
            )
        for each in self.settings:
            each.refresh("end" if each.field.key == "stamps" else "")

    def _values(self) -> dict[str, object]:
        """Return the fit file's values by their dotted keys."""
        model = self._chosen_model()
        values = {"model": model} | {each.field.key: each.value() for each in self.settings}
        quantities = fit_file.quantities(model)
        for name, (column, unit) in self._columns.items():
            own = fit_file.own_heading(name, quantities[name], self.desk.headings)
            if heading := column.value() or (unit.value() and own):
                units = list(unit.field.choices)
                only = units[0] if len(units) == 1 else None
                values |= {column.field.key: heading, unit.field.key: unit.value() or only}
        return {key: value for key, value in values.items() if value is not None}

    def basis(self) -> object:
        """Return the logs and the values; for a store, also the system that it starts from."""
        system = self.desk.draft.data if self._chosen_model() == "store" else None
        return (self.desk.chosen.get("logs"), self._values(), system)

    async def job(self) -> Job:
        """Return the fit."""
        if not (logs := self.desk.chosen.get("logs")):
            raise InputError("Upload a log first.")
        values = self._values()
        for name, (column, unit) in self._columns.items():
            if name != "time" and column.field.key in values and unit.field.key not in values:
                raise InputError(f"{unit.field.label} is not chosen.")
        for each in self.settings:
            if each.field.key.startswith("set.") and each.field.unit and each.value() is None:
                raise InputError(f"{each.field.label} is missing.")
        system = await self.desk.system() if values["model"] == "store" else None
        fitted = partial(fit_file.answer_logs, values, logs, system)
        return partial(answered, fitted, tells=True, writes=True)
