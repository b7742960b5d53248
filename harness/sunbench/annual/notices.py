"""What a reader must know about a simulated year: what went in, and what it met."""

from collections.abc import Iterable

from sunbench_fmu.models import SOLAR_SYSTEM
from sunbench_fmu.physics.tank.layout import nearest_boundary
from sunbench_fmu.physics.tank.record import Tank
from sunbench_profiles.climates import Climate
from sunbench_profiles.loads import Load

from ..conditions.lookup import condition_notices
from ..notices import Kind, Notice
from ..system.description import System, fmu_values
from ..system.notices import idle_notices, system_notices
from .limits import TankExtremes, extreme_notices, frost_notices
from .stagnation import STAGNATING_C, Stagnation
from .sums import Sums
from .weather_inputs import weather_notices

NOTABLE_SHIFT = 0.01  # of the tank's height
NOTABLE_UNMET = 0.05  # [kWh]
NEAR_SINK_LIMIT = 5.0  # [K] our own: about what the sink lies above the water that it heats


def _is_moved(tank: Tank, height: float) -> bool:
    is_own_layout = bool(tank.requested_layers or tank.given_volume[0])
    shift = abs(tank.boundary[nearest_boundary(tank, height)] - height)
    return is_own_layout and shift > NOTABLE_SHIFT


def _moved_ports(system: System, tank: Tank) -> list[str]:
    """Return the keys of the ports that lie away from every boundary of a tank's own layers."""
    names = ("solar", "water_backup", "heating_backup", "hot_water", "space_heating")
    connections = [(name, tank, getattr(tank, name)) for name in names]
    if system.preheater and (system.preheater.layers or system.preheater.layer_volumes_l):
        record = SOLAR_SYSTEM.create(fmu_values(system))
        SOLAR_SYSTEM.configure(record)
        first = record.preheater
        connections += [("solar", first, first.solar), ("preheater_water", first, first.hot_water)]
    moved = [
        f"{name}.{port}_percent"
        for name, holder, connection in connections
        for port in ("inlet", "outlet")
        if connection.connected and _is_moved(holder, getattr(connection, f"{port}_height"))
    ]
    if system.circulation and _is_moved(tank, tank.circulation.port.inlet_height):
        moved.append("circulation.return_percent")
    return moved


def _booster_notices(system: System) -> list[Notice]:
    pump, off_c = system.heat_pump, system.water_backup.off_c
    if not (pump and pump.booster_kw and off_c and off_c > pump.maximum_sink_c - NEAR_SINK_LIMIT):
        return []
    text = (
        f"water_backup.off_c ({off_c:g}) is near or above heat_pump.maximum_sink_c "
        f"({pump.maximum_sink_c:g}), so the booster may finish the charges. The heat pump's "
        "electricity then hangs on tenths of a kelvin, and finer steps and layers can move it by "
        "about 5 %."
    )
    return [Notice(Kind.UNCERTAIN, text)]


def input_notices(
    system: System, climate: Climate, load: Load, heating: Load | None, tank: Tank
) -> tuple[Notice, ...]:
    """Name surrogate data, assumed values, idle keys, and ports that the layers cannot resolve."""
    notices = condition_notices(climate, load, heating) + weather_notices(system.collector, climate)
    notices += system_notices(system) + idle_notices(system, climate, heating is not None)
    notices += _booster_notices(system) + frost_notices(system, climate)
    if moved := _moved_ports(system, tank):
        text = (
            f"No layer boundary lies at {', '.join(moved)}; the nearest one stands in. "
            "The automatic layout avoids this."
        )
        notices.append(Notice(Kind.APPROXIMATED, text))
    return tuple(notices)


def result_notices(
    annual: Sums,
    causes: Iterable[Notice],
    extremes: TankExtremes,
    stagnation: Stagnation | None,
) -> list[Notice]:
    """Name stagnation, unmet demand with its `causes`, and water that would not stay liquid."""
    notices = []
    if stagnation and (hours := round(stagnation.hours)):
        text = (
            f"The collector stagnated above {STAGNATING_C} °C for about {hours} h, and reached "
            f"{stagnation.highest_c:.0f} °C. Evaporation is not modelled."
        )
        if stagnation.is_steady:
            text += (
                " With no heat capacity given, it is taken to heat up as soon as its pump stops."
            )
        notices.append(Notice(Kind.NOT_MODELLED, text))
    if annual.unmet_kwh >= NOTABLE_UNMET:
        share = annual.unmet_kwh / annual.load_kwh
        text = f"{annual.unmet_kwh:.1f} kWh of the load ({share:.1%}) was not met."
        notices.append(Notice(Kind.UNMET, text))
        notices += causes
    return notices + extreme_notices(extremes)
