"""What a batch found."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from ..notices import Notice


class Failure(Enum):
    """Why a case has no figures."""

    INPUT = auto()  # its system, values or conditions were refused
    SIMULATION = auto()  # its year could not be carried to the end
    UNEXPECTED = auto()  # any other exception
    STORED = auto()  # it failed before the batch was resumed, and the table keeps only the words


@dataclass(frozen=True)
class CaseFailure:
    """A failure, with its cause in words."""

    kind: Failure
    text: str


class Names(NamedTuple):
    """A case's system and conditions."""

    system: str
    climate: str
    load: str
    heating: str


class Figures(NamedTuple):
    """Those of a year's `Sums` that a batch keeps."""

    irradiation_kwh: float
    solar_heat_kwh: float
    backup_heat_kwh: float
    load_kwh: float
    unmet_kwh: float
    tank_loss_kwh: float
    auxiliary_electricity_kwh: float
    pump_hours: float
    heating_load_kwh: float
    heating_backup_heat_kwh: float
    heat_pump_electricity_kwh: float
    solar_fraction: float


FIGURES = Figures._fields
NO_FIGURES = (None,) * len(FIGURES)


def columns_of(parameters: Sequence[str], further: Sequence[str] = ()) -> list[str]:
    """Return the table's headings, with the `further` sums that only some systems have."""
    return ["case", *Names._fields, *parameters, *FIGURES, *further, "notices", "error"]


@dataclass(frozen=True, slots=True)
class Row:
    """A case as the table holds it. One that failed has an `error` and no figures."""

    case: int
    names: Names
    values: tuple[float | str, ...]  # of the grid's parameters
    figures: Figures | None
    notices: str
    error: str
    further: tuple[float | None, ...] = ()

    def cells(self) -> list[float | str | None]:
        """Return a value for each column."""
        figures = (*(self.figures or NO_FIGURES), *self.further)
        return [self.case, *self.names, *self.values, *figures, self.notices, self.error]


@dataclass(frozen=True)
class Batch:
    """A finished batch. Only its first rows are in memory; `rows` reads them all from the disk."""

    name: str
    parameters: tuple[str, ...]
    cases: int
    resumed_after: int  # the cases that were there already
    failed: int
    first_failures: Mapping[int, CaseFailure]  # by case
    first_rows: tuple[Row, ...]
    rows: Callable[[], Iterator[Row]]
    notices: tuple[Notice, ...]
    further: tuple[str, ...] = ()  # the sums that follow the `Figures`

    @property
    def columns(self) -> list[str]:
        """The table's headings."""
        return columns_of(self.parameters, self.further)
