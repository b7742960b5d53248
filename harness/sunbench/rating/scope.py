"""Which systems the monthly methods can stand for. The limits are our own judgement."""

from ..bench.setting_up import TEST_WIND_M_S
from ..notices import Kind, Notice, notices_of
from ..system.description import System

INSTEAD = "The methods hourly and label-hourly apply, and package with rating.q_nonsol_kwh"
THERMOSIPHON_NOTICE = Notice(
    Kind.APPROXIMATED,
    "The monthly correlation was fitted to pumped systems. It takes a thermosiphon as one without "
    "electricity, and knows neither its flow nor any reverse flow; the hourly methods do.",
)
TUBES = (
    "tubes' modifier at 50° is the longitudinal one times the transversal one. This rule is "
    "recalled and unchecked."
)
WIND = f"collector's η0 and a1 are those in the wind of a collector's test, {TEST_WIND_M_S:g} m/s."


def separate_store(system: System) -> bool:
    """Tell whether `[tank]` is a storage water heater of its own, behind a preheater."""
    return system.preheater is not None and system.water_backup.kind == "tank"


def monthly_obstacle(system: System) -> str | None:
    """Return why the f-chart correlation cannot stand for a solar part; None if it can."""
    circuit = system.thermosiphon
    if system.kind() == "integral":
        return "a collector-store loses its heat through the aperture day and night"
    if circuit and circuit.tank_above_m < 0 and not circuit.check_valve:
        return "a thermosiphon with a low tank and no check valve loses heat by reverse flow"
    if system.collector and system.collector.feels_sky():
        return "the collector loses heat to the sky by long-wave radiation"
    if system.preheater and not separate_store(system):
        return "the preheater's water passes a second tank that no backup heats"
    return None


def year_obstacle(system: System, has_heating: bool) -> str | None:
    """Return what else keeps method B from a building's year; None if nothing does."""
    if system.circulation:
        return "a circulation loop returns warm water to the tank"
    if system.preheater and has_heating:
        return "a preheater's heat reaches space heating only with the hot water that is drawn"
    return None


def collector_notices(system: System, opening: str = "The") -> list[Notice]:
    """Name what stands in for a certificate's further terms in a single curve."""
    collector = system.collector
    if collector is None:
        return []
    stand_ins = {TUBES: collector.tube_direction, WIND: collector.feels_wind()}
    return notices_of(
        Kind.APPROXIMATED, (f"{opening} {text}" for text, applies in stand_ins.items() if applies)
    )
