"""Which parts of a system go on the bench, where they stand, and what is said of that."""

from sunbench_fmu.fmi.declaration import Value
from sunbench_fmu.physics import location
from sunbench_profiles.sources import SOLAR_CYCLE_AIR_C

from ..notices import Kind, Notice
from ..system.description import System

SUNNY_PROCEDURES = ("F.2", "G.3")
TEST_WIND_M_S = 3.0  # of a collector's test (EN 12975-2, as G.3 sums it up)
SOLAR_TABLES = (
    *("collector", "loop", "controller", "solar"),
    *("thermosiphon", "preheater", "preheater_water"),
)
CIRCULATION_NOTICE = Notice(
    Kind.NO_EFFECT,
    "[circulation] belongs to the building and not to the water heater, so it is left out here. "
    "A simulated year counts it: see `sunbench run`.",
)
WEATHER_NOTICE = Notice(
    Kind.METHOD,
    f"The collector meets the wind of a collector's test, {TEST_WIND_M_S:g} m/s, and a sky as warm "
    "as the air, as under a solar simulator. A real sky is colder.",
)


def is_without_pump(system: System) -> bool:
    """Tell whether the system is a thermosiphon or a collector-store."""
    return system.kind() not in (None, "pumped")


def has_external_backup(system: System) -> bool:
    """Tell whether the backup heats the water only after it has left the solar tank."""
    return system.preheater is not None or system.water_backup.kind != "tank"


def without_solar_part(system: System) -> System:
    """Return the water heater alone.

    A tank that only the sun heated loses its loss, or it would preheat the water from the room.
    """
    update: dict[str, object] = dict.fromkeys((*SOLAR_TABLES, "circulation"))
    if system.collector and system.water_backup.kind == "serial":
        update["tank"] = system.tank.model_copy(update={"loss_w_k": 0.0, "layer_losses_w_k": None})
    return system.model_copy(update=update)


def _loses_solar_part(system: System, procedure: str) -> bool:
    """Without sun, a preheater would take heat from the room, and an open loop lose some."""
    return procedure not in SUNNY_PROCEDURES and bool(system.preheater or is_without_pump(system))


def as_tested(system: System, procedure: str) -> System:
    """Return the parts that a procedure tests."""
    return without_solar_part(system) if _loses_solar_part(system, procedure) else system


def _is_tank_outdoors(system: System) -> bool:
    return is_without_pump(system) and system.solar_tank().location == "OUT"


def places(system: System) -> dict[str, Value]:
    """Return where tanks and pipes stand.

    A pumped system is in the test room with its collector simulator (G.3). Any other is installed
    as its maker says (F.2), so what is meant for outdoors stands in the solar cycle's air.
    """
    tanks = ("preheater", "tank") if system.preheater else ("tank",)
    names = [*(f"{name}.location" for name in tanks), "collector.pipe_location"]
    found: dict[str, Value] = dict.fromkeys(names, location.HEATED_SPACE)
    if _is_tank_outdoors(system):
        found[names[0]] = location.OUTDOORS
    if system.loop and is_without_pump(system) and system.loop.pipe_location == "OUT":
        found["collector.pipe_location"] = location.OUTDOORS
    return found


def _configuration(system: System, procedure: str) -> str | None:
    """Name the configuration, by the list in the preface of F2."""
    is_external, kind = has_external_backup(system), system.kind()
    name = {"thermosiphon": "a thermosiphon", "integral": "an integral collector-store"}.get(
        str(kind), "forced circulation"
    )
    if procedure == "G.3":
        text = f"G.3 is meant for forced circulation. It allows {name} as a preheater in principle."
        return text if is_without_pump(system) else None
    parts = f"{name} with an {'external' if is_external else 'internal'} electric backup"
    if kind == "integral":
        return f"This is {parts}. F.2 does not list it, and it is tested as a thermosiphon is."
    number = (1 if kind == "thermosiphon" else 3) + (not is_external)
    return f"This is configuration {number} of F.2: {parts}."


def set_up_notices(system: System, procedure: str) -> list[Notice]:
    """Say how a system stands on the bench in a procedure, and what is left out."""
    notices = [CIRCULATION_NOTICE] if system.circulation else []
    if _loses_solar_part(system, procedure):
        text = f"{procedure} has no sun, so the water heater is tested without its solar part."
        return [*notices, Notice(Kind.METHOD, text)]
    collector = system.collector
    if procedure not in SUNNY_PROCEDURES or collector is None:
        return notices
    if configuration := _configuration(system, procedure):
        notices.append(Notice(Kind.METHOD, configuration))
    if _is_tank_outdoors(system):
        text = f"The solar tank stands outdoors, in the solar cycle's {SOLAR_CYCLE_AIR_C:g} °C."
        notices.append(Notice(Kind.METHOD, text))
    if collector.feels_wind() or collector.feels_sky():
        notices.append(WEATHER_NOTICE)
    return notices
