"""The cases of a batch, each worked out from its number so that none need be kept."""

import hashlib
import json
import math
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from sunbench_build.files import source_digest
from sunbench_fmu import __version__

from ..errors import InputError
from ..notices import Notice
from ..system.description import System
from ..system.loading import load_system
from ..system.names import built_in_name, existing_files
from .result import CaseFailure, Failure

MOST_CASES = 1_000_000  # a sheet's rows
FIRST_RELEASE_MODELS = "8c852a86944994b7"  # the `source_digest()` of release 0.1.0


class Run(NamedTuple):
    """A system in its conditions, each as it was named; None stands for the system's own."""

    system: str
    climate: str | None = None
    load: str | None = None
    heating: str | None = None


@dataclass(frozen=True)
class Steps:
    """Evenly spaced values."""

    first: float
    last: float
    count: int

    def __len__(self) -> int:
        return self.count

    def __getitem__(self, index: int) -> float:
        value = float(
            f"{self.first + (self.last - self.first) * index / max(self.count - 1, 1):.12g}"
        )
        return int(value) if value.is_integer() else value


Axis = list[object] | Steps  # a parameter's values, as the batch file gives them


@dataclass(frozen=True)
class Plan:
    """Every run with every combination of the parameters' values. The last changes fastest."""

    name: str
    folder: Path  # where the files that it names lie
    runs: Sequence[Run]
    fixed: Mapping[str, object] = field(default_factory=dict)
    parameters: dict[str, Axis] = field(default_factory=dict)
    step_s: float = 3600.0
    notices: tuple[Notice, ...] = ()

    @cached_property
    def count(self) -> int:
        """Return the number of cases."""
        return len(self.runs) * math.prod(map(len, self.parameters.values()))

    def case(self, index: int) -> tuple[Run, Mapping[str, object]]:
        """Return a case's run and its parameters' values."""
        values = {}
        for key, axis in reversed(self.parameters.items()):
            index, place = divmod(index, len(axis))
            values[key] = axis[place]
        return self.runs[index], dict(reversed(values.items()))

    def source(self, kind: str, name: str) -> str:
        """Return a built-in name, or else the path of a file."""
        return built_in_name(kind, name) or os.fspath(self.folder / name)

    @cached_property
    def systems(self) -> dict[str, System | CaseFailure]:
        """Return each system with the fixed values, or why it cannot be had."""
        found: dict[str, System | CaseFailure] = {}
        for name in dict.fromkeys(run.system for run in self.runs):
            try:
                found[name] = load_system(self.source("system", name), self.fixed)
            except InputError as error:
                found[name] = CaseFailure(Failure.INPUT, str(error))
        return found

    @cached_property
    def further_sums(self) -> tuple[str, ...]:
        """Return the sums that only some systems have, if any case may. Each gets a column."""
        systems = [each for each in self.systems.values() if isinstance(each, System)]
        tables = {key.partition(".")[0] for key in self.parameters}
        tables |= {name for each in systems for name, table in each if table}
        lacks_pump = "loop.kind" in self.parameters or "thermosiphon" in tables
        applies = {
            "returned_heat_kwh": lacks_pump or any(each.kind() == "integral" for each in systems),
            "circulation_loss_kwh": "circulation" in tables,
            "preheated_kwh": "preheater" in tables,
            "preheater_loss_kwh": "preheater" in tables,
        }
        return tuple(key for key, is_needed in applies.items() if is_needed)

    def files(self) -> list[Path]:
        """Return the files that the cases read."""
        named = {(kind, name) for run in self.runs for kind, name in run._asdict().items() if name}
        sources: Iterable[str | None] = [
            *(self.source(*each) for each in sorted(named)),
            *(
                name
                for each in self.systems.values()
                if isinstance(each, System)
                for name in each.named_conditions()
            ),
        ]
        return existing_files(sources)

    def _system_texts(self) -> list[str]:
        systems = self.systems.values()
        return [each.to_toml() if isinstance(each, System) else each.text for each in systems]

    def _hash_with_files(self, text: str) -> str:
        hashed = hashlib.sha256(text.encode())
        for path in self.files():
            hashed.update(path.read_bytes())
        return hashed.hexdigest()[:16]

    @cached_property
    def digest(self) -> str:
        """Return a hash of what the user asked for. It must be the same in every release."""
        axes = [
            [key, asdict(axis) if isinstance(axis, Steps) else axis]
            for key, axis in self.parameters.items()
        ]
        asked = [self.runs, dict(self.fixed), axes, float(self.step_s)]
        return self._hash_with_files(json.dumps(asked, sort_keys=True, default=str))

    @cached_property
    def models_digest(self) -> str:
        """Return a hash of what a release adds: the models, and its reading of the systems."""
        added = [__version__, source_digest(), self._system_texts()]
        return hashlib.sha256(json.dumps(added).encode()).hexdigest()[:16]

    def digest_of_first_release(self) -> str:
        """Return the one hash of plan and models that release 0.1.0 stored.

        It rests on the `repr` of `Run` and `Steps`, and on the text of the systems.
        """
        both = [self.runs, self.parameters, self.step_s, self._system_texts(), FIRST_RELEASE_MODELS]
        return self._hash_with_files(repr(both))
