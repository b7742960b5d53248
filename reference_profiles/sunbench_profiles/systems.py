"""The reference systems and example devices, and the results published for the former."""

from dataclasses import dataclass
from pathlib import Path

from .tables import DATA, read_rows

SYSTEM_NAMES: tuple[str, ...] = (
    "swh-1",
    "swh-2",
    "swh-3",
    "swh-4",
    "swh-5",
    "combi-6",
    "combi-7",
    "combi-8",
    "task54",
)
SYSTEM_NAMES += ("electric-instantaneous", "electric-storage", "night-storage", "smart-storage")
SYSTEM_NAMES += ("gas-storage", "solar-electric", "solar-gas", "heat-pump")
SYSTEM_NAMES += ("thermosiphon", "collector-store", "two-tank")
SYSTEM_ALIASES = {f"Solar water heater: {number}": f"swh-{number}" for number in range(1, 6)}
CASE_FILES = (("soltherm_results.csv", False), ("soltherm_results_further.csv", True))


@dataclass(frozen=True)
class PublishedCase:
    """A year that the SolTherm report, Annex II, gives for TRNSYS and for SolTherm."""

    system: str
    climate: str
    load: str
    heating: str | None
    load_kwh: float
    trnsys_solar_kwh: float
    trnsys_backup_kwh: float
    soltherm_backup_kwh: float
    fchart_backup_kwh: float | None
    held_out: bool = False  # it had no part in the choice of the model and of the assumed loads


def system_path(name: str) -> Path:
    """Return the file of the system that `SYSTEM_NAMES` lists under a name."""
    return DATA / "systems" / f"{name}.toml"


def published_cases() -> list[PublishedCase]:
    """Return the published cases that ship with the package."""
    return [
        PublishedCase(
            row["system"],
            row["climate"],
            row["load"].partition("+")[0],
            row["load"].partition("+")[2] or None,
            float(row["load_kwh"]),
            float(row["trnsys_solar_kwh"]),
            float(row["trnsys_backup_kwh"]),
            float(row["soltherm_backup_kwh"]),
            float(row["fchart_backup_kwh"]) if row["fchart_backup_kwh"] else None,
            held_out,
        )
        for file, held_out in CASE_FILES
        for row in read_rows(file)
    ]
