"""The figures of a month or a year."""

from dataclasses import dataclass

# These are 0 unless the system has a reverse flow or an aperture, a circulation or a preheater.
FURTHER_SUMS = ("returned_heat_kwh", "circulation_loss_kwh", "preheated_kwh", "preheater_loss_kwh")


@dataclass(frozen=True)
class Sums:
    """The names are the JSON keys, which docs/results.md explains; each ends in its unit."""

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
    heating_unmet_kwh: float
    heat_pump_electricity_kwh: float
    collector_heat_kwh: float
    pipe_loss_kwh: float
    recoverable_loss_kwh: float
    stored_change_kwh: float
    balance_error_kwh: float
    solar_fraction: float
    returned_heat_kwh: float = 0.0
    circulation_loss_kwh: float = 0.0
    preheated_kwh: float = 0.0
    preheater_loss_kwh: float = 0.0
