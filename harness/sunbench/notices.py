"""What a reader must know before relying on a result."""

from collections.abc import Mapping

from sunbench_fmu.physics.tank import Tank
from sunbench_fmu.physics.tank_layout import nearest_boundary
from sunbench_profiles.climates import Climate
from sunbench_profiles.loads import Load

from .system import System

NOTABLE_SHIFT = 0.01  # of the tank's height
NOTABLE_UNMET = 0.05  # [kWh]


def _moved_ports(tank: Tank) -> list[str]:
    moved = []
    for name in ("solar", "water_backup", "hot_water"):
        connection = getattr(tank, name)
        for port in ("inlet", "outlet") if connection.connected else ():
            height = getattr(connection, f"{port}_height")
            if abs(tank.boundary[nearest_boundary(tank, height)] - height) > NOTABLE_SHIFT:
                moved.append(f"{name}.{port}_percent")
    return moved


def input_notices(system: System, climate: Climate, load: Load, tank: Tank) -> tuple[str, ...]:
    """Name surrogate data, assumed values, and ports that the layers cannot resolve."""
    notices = [*climate.notices, *load.notices]
    if system.assumed:
        notices.append(f"Assumed values in {system.name}: {', '.join(system.assumed)}.")
    if moved := _moved_ports(tank):
        notices.append(
            f"No layer boundary lies at {', '.join(moved)}; the nearest one stands in. "
            "The automatic layout avoids this."
        )
    return tuple(notices)


def result_notices(annual: Mapping[str, float], coldest_c: float, hottest_c: float) -> list[str]:
    """Name unmet demand, and temperatures at which water would not stay liquid."""
    notices = []
    if annual["unmet_kwh"] >= NOTABLE_UNMET:
        share = annual["unmet_kwh"] / annual["load_kwh"]
        notices.append(f"{annual['unmet_kwh']:.1f} kWh of the load ({share:.1%}) was not met.")
    if coldest_c < 0:
        notices.append(f"The tank fell to {coldest_c:.1f} °C. Freezing is not modelled.")
    if hottest_c > 100.05:
        notices.append(f"The tank rose to {hottest_c:.1f} °C. Boiling is not modelled.")
    return notices
