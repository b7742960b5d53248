"""Climates and loads, built in or from users' files."""

from sunbench_profiles.climates import ALBEDO, AZIMUTH, TILT, Climate, reference_climate
from sunbench_profiles.heating import reference_heating
from sunbench_profiles.loads import Load, reference_load

from ..errors import InputError
from ..notices import Kind, Notice
from ..system.conditions import Conditions
from ..system.description import System
from ..system.names import Source, daily_litres, locate
from .litres import Draws, daily_draws, load_of, with_own_temperatures

DEFAULTS = {"climate": "ErP_AVG", "load": "ErP_SPS_I_L", "heating": "None"}


def _on_open_plane(given: Source, system: System) -> Climate:
    found = locate("climate", given)
    if not isinstance(found, str):
        from .weather import read_weather

        return read_weather(*found, system)
    tilt, azimuth = system.facing()
    facing = (TILT if tilt is None else tilt, AZIMUTH if azimuth is None else azimuth)
    is_official = facing == (TILT, AZIMUTH)
    if is_official and not system.rows():
        return reference_climate(found)
    from sunbench_profiles.sky import climate_facing, with_profile_angle

    climate = reference_climate(found) if is_official else climate_facing(found, facing)
    return with_profile_angle(climate, facing) if system.rows() else climate


def find_climate(given: Source | Climate, system: System) -> Climate:
    """Return a year in the plane of a system's collector, less the shade between its rows."""
    if isinstance(given, Climate):
        return given
    climate = _on_open_plane(given, system)
    if not (rows := system.rows()):
        return climate
    from .shading import in_rows

    albedo = system.conditions.albedo
    return in_rows(climate, rows, ALBEDO if albedo is None else albedo)


def _load_or_draws(given: Source) -> Load | Draws:
    found = locate("load", given)
    if isinstance(found, str):
        litres = daily_litres(found)
        return reference_load(found) if litres is None else daily_draws(found, litres)
    from .load_files import read_load

    return read_load(*found)


def find_load(
    given: Source | Load, keys: Conditions | None = None, climate: Climate | None = None
) -> Load:
    """Return a hot-water load. Litres take their temperatures from the keys and the climate."""
    if isinstance(given, Load):
        return given
    found, keys = _load_or_draws(given), keys or Conditions()
    if isinstance(found, Load):
        return with_own_temperatures(found, keys)
    return load_of(found, keys, climate or reference_climate(DEFAULTS["climate"]))


def find_heating(given: Source | Load) -> Load | None:
    """Return a space-heating load."""
    if isinstance(given, Load):
        return given
    found = locate("heating", given)
    if isinstance(found, str):
        return None if found == "None" else reference_heating()
    from .sequences import read_heating

    return read_heating(*found)


def find_conditions(
    system: System,
    climate: Source | Climate | None = None,
    load: Source | Load | None = None,
    heating: Source | Load | None = None,
) -> tuple[Climate, Load, Load | None]:
    """Return the climate and loads that are given, or else the system's, or else the defaults."""
    own = {kind: getattr(system.conditions, kind) or name for kind, name in DEFAULTS.items()}
    weather = find_climate(own["climate"] if climate is None else climate, system)
    water = find_load(own["load"] if load is None else load, system.conditions, weather)
    warmth = find_heating(own["heating"] if heating is None else heating)
    if warmth and not system.space_heating:
        raise InputError(f"{system.name} has no [space_heating] table to serve {warmth.name}.")
    return weather, water, warmth


def condition_notices(*conditions: Climate | Load | None) -> list[Notice]:
    """Say what some climates and loads rest on."""
    return [Notice(Kind.CONDITIONS, text) for each in conditions if each for text in each.notices]
