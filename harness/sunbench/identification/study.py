"""A fit file opened: its model, its logs, and its free parameters."""

import filecmp
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from ..errors import InputError, LimitError
from ..files.columns import check_map
from ..files.gaps import tally
from ..files.toml import read_toml
from ..notices import Kind, Notice
from .file import FORMAT, FitFile, FreeParameter, LogFile
from .foreign import check_mapping, foreign_model
from .log_reading import SETTLING_S, log_part
from .log_source import LogSource, read_source
from .logs import Device, Log
from .models import Configure, check_separable, needed_quantities, own_model, with_offsets
from .quantities import PORTS, quantities_of
from .setups import FitSetup, read_setup

LEAST_HEATER_W = 50.0
Paths = Sequence[str | os.PathLike[str]]


def _is_same(first: tuple[Path, LogFile], second: tuple[Path, LogFile]) -> bool:
    try:
        is_whole = second[1].start is second[1].end is None
        return is_whole and (
            first[0].samefile(second[0]) or filecmp.cmp(first[0], second[0], False)
        )
    except OSError:
        return False  # reported when it is read


def _check_bounds(setup: FitSetup, free: list[FreeParameter]) -> None:
    """Refuse a bound beyond a key's own limits. Any other refusal only turns the search back."""
    starts = {each.name: each.start for each in free}
    for each in free:
        for bound in (each.min, each.max):
            try:
                setup.system(starts | {each.name: bound})
            except LimitError:
                raise
            except InputError:
                continue


class Study:
    """All that a fit needs, checked. A log that is to be verified is left out of the fit."""

    def __init__(
        self,
        path: Path,
        overrides: Mapping[str, object] | None = None,
        logs: Paths = (),
        verify: Paths = (),
    ) -> None:
        self.folder = path.parent
        self.notices: list[Notice] = []
        self.document = document = read_toml(path, str(path))
        document.data.setdefault("name", path.stem)
        document.override(overrides or {})
        document.check_format("a fit file", FORMAT)
        self.file = file = document.parse(FitFile)
        self.kind = "system" if file.model == "dst" else file.model
        check_map(document, file.columns, quantities_of(self.kind), f"the model {file.model}")
        self.setup: FitSetup | None = None if file.fmu else read_setup(document, file, self.folder)
        device = self._device()

        def listed(paths: Paths, own: list[LogFile]) -> list[tuple[Path, LogFile]]:
            given = [(Path(each), LogFile(file="")) for each in paths]
            return given or [(self.folder / each.file, each) for each in own]

        held = listed(verify, file.verify)
        fitted = [
            each
            for each in listed(logs, file.logs)
            if not any(_is_same(each, other) for other in held)
        ]
        sources: dict[str, LogSource] = {}

        def read(path: Path, part: LogFile) -> Log:
            if (real := os.path.realpath(path)) not in sources:
                sources[real] = read_source(path, file, device)
            return log_part(sources[real], part, file, device)

        self.verified = [read(*each) for each in held]
        self.logs = [read(*each) for each in fitted]
        self.has_backup = bool(self.setup and self.setup.given("water_backup.kind") == "tank")
        self.free = self._free_parameters()
        if not self.logs and (self.free or not self.verified):
            raise InputError(f"{document.place('logs')}: there is no log to fit; list one in logs.")

    def _device(self) -> Device:
        if self.setup is None:
            mapped = self.file.fmu.variables if self.file.fmu else []
            return Device(self.kind, None, tuple(each.quantity for each in mapped))
        system = self.setup.system({each.name: each.start for each in self.file.free or ()})
        check_separable(self.kind, system, self.document.place("system"))
        is_collector = self.kind == "collector"
        return Device(
            self.kind,
            self.setup.given("collector.area_m2") if is_collector else self.setup.volume_l,
            needed_quantities(self.kind, system, [each.name for each in self.file.free or ()]),
            system.collector.tube_direction if system.collector else None,
            system.circulation if self.kind == "system" else None,
        )

    def _free_parameters(self) -> list[FreeParameter]:
        file, setup = self.file, self.setup
        if file.fmu:
            path = self.folder / file.fmu.file
            check_mapping(self.document, file.fmu, path, self.kind, file.free or [])
        if setup is None:
            return file.free or []
        self._check_ports(setup)
        is_heated = self._settle_backup(setup)
        free = file.free
        if free is None:
            ports = {port.name for log in self.logs for port in log.ports}
            free = setup.ready_parameters(ports, is_heated and self.has_backup)
        _check_bounds(setup, free)
        return free

    def _check_ports(self, setup: FitSetup) -> None:
        for log in (*self.logs, *self.verified) if self.kind == "store" else ():
            for port in (each.name for each in log.ports):
                is_outside = setup.given(f"{port}.kind") in ("none", "serial")
                if is_outside or setup.given(f"{port}.exchanger") is None:
                    raise InputError(f"{log.path}: has flow at {port}, which the store lacks.")

    def _settle_backup(self, setup: FitSetup) -> bool:
        """Make the set-up's backup agree with the logs, and tell whether they have backup heat."""
        file = self.file
        heated = [
            each.values["backup"].max() if "backup" in each.values else None
            for log in self.logs
            for each in log.stretches
        ]
        is_heated = any(power and power > LEAST_HEATER_W for power in heated)
        if is_heated and None in heated:
            raise InputError(f"{self.document.origin}: only some logs have the backup's power.")
        if is_heated and not self.has_backup and setup.given("water_backup.kind") != "serial":
            raise InputError(f"{self.document.origin}: the logs have backup heat, but it has none.")
        if file.model == "dst" and self.has_backup and not is_heated:
            setup.data["water_backup"]["kind"] = "serial"
            text = "No log has backup heat, so a backup is taken to be in series."
            self.notices.append(Notice(Kind.ASSUMED, text))
        if file.model == "system" and self.has_backup and None in heated:
            text = "With no backup heat logged, the backup follows its thermostat."
            self.notices.append(Notice(Kind.ASSUMED, text))
        is_serial = setup.given("water_backup.kind") == "serial"
        if self.kind == "system" and is_serial and setup.given("circulation.loss_w_k"):
            text = "The serial backup is taken to be off in the logs, for the circulation too."
            self.notices.append(Notice(Kind.ASSUMED, text))
        return is_heated

    def files_read(self) -> tuple[Path, ...]:
        """Return the logs, and what else the fit file may name as a file beside it."""
        beside = (self.file.system, self.file.fmu and self.file.fmu.file)
        every = (*self.logs, *self.verified)
        logs = dict.fromkeys(log.path / name for log in every for name in log.files or [""])
        return (*logs, *(self.folder / name for name in beside if name))

    @contextmanager
    def model(self, engine: str) -> Iterator[Configure]:
        """Lend the model, as a function of the parameters' values."""
        if self.file.fmu:
            with foreign_model(self.file.fmu, self.folder / self.file.fmu.file) as configure:
                yield configure
        elif setup := self.setup:
            heights = [each.height_m for each in self.file.sensors]
            # The engine of a whole system checks it anyway, and far faster.
            is_part = self.kind != "system"
            setup.system({each.name: each.start for each in self.free})
            yield lambda values: with_offsets(
                own_model(self.kind, setup.system(values, is_part), engine, heights), values
            )


def _why_uncounted(log: Log) -> str:
    """Say why no row with flow is compared."""
    flowing = [np.any(list(each.capacity_rates_w_k.values()), axis=0) for each in log.stretches]
    excluded = [each.values.get("exclude", 0 * each.ends_s) > 0 for each in log.stretches]
    if all(out[flows].all() for out, flows in zip(excluded, flowing, strict=True)):
        return "Every row with flow is excluded: the column exclude is 1 there, and must be 0."
    if log.ports[0] in PORTS["collector"]:
        cause = f"A collector counts only {SETTLING_S / 60:g} min after the start or a long gap"
    else:
        cause = (
            "Unless sensors give a store's first state, a log starts by drawing twice its volume "
            "or more, and counts only after that"
        )
    cause += ", and not where it is excluded" * any(each.any() for each in excluded)
    return f"{cause}. It has gaps: {tally(log.gaps.places)}." if log.gaps.places else f"{cause}."


def check_counted(logs: list[Log]) -> None:
    """Refuse a log in which there is nothing to compare."""
    for log in logs:
        flows = (
            rate[each.counted]
            for each in log.stretches
            for rate in each.capacity_rates_w_k.values()
        )
        if not any(flow.any() for flow in flows):
            name = log.path.parent / log.name
            raise InputError(f"{name}: holds nothing to compare. {_why_uncounted(log)}")
