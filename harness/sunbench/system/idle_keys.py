"""Keys that a system gives, but that its other values leave without effect on a year."""

from collections.abc import Iterable, Iterator

from .appliance import HeatPump
from .connections import Connection, Solar, WaterBackup
from .description import System
from .sections import Section
from .thermosiphon import RISER_KEYS

# Some keys of one table, and why they have no effect.
Rule = tuple[Iterable[str], str]

EXCHANGER = ("exchanger_w_k", "exchanger_flow_exponent", "exchanger_temperature_exponent")
POWER = ("power_kw", "schedule", "hourly_power_kw")
BACKUP = tuple(key for key in WaterBackup.model_fields if key != "kind")
IN_TANK = tuple(key for key in BACKUP if key not in POWER)
OF_TANK = ("water_backup", "heating_backup", "hot_water", "space_heating")
CONNECTIONS = ("solar", *OF_TANK, "preheater_water")
FLUID = ("specific_heat_j_kg_k", "specific_heat_slope_j_kg_k2", "glycol_percent", "glycol")


def _is_in_tank(connection: Connection) -> bool:
    return not isinstance(connection, WaterBackup) or connection.kind == "tank"


def _is_immersion_heater(connection: Connection) -> bool:
    return (
        isinstance(connection, Solar | WaterBackup)
        and connection.exchanger == "direct"
        and connection.inlet_percent == connection.outlet_percent
    )


def _connection(connection: Connection) -> Iterator[Rule]:
    if connection.exchanger == "direct":
        yield EXCHANGER, 'a "direct" connection has no exchanger'
    if connection.exchanger == "coil" or _is_immersion_heater(connection):
        yield ["mixing_percent"], "no water enters the tank from a coil or an immersion heater"


def _backup(backup: WaterBackup, is_heat_pump: bool) -> Iterator[Rule]:
    if backup.kind == "none":
        yield BACKUP, 'the backup is of kind "none"'
        return
    if backup.hourly_power_kw is not None:
        yield ["power_kw"], "hourly_power_kw takes its place"
    if backup.kind == "serial":
        yield IN_TANK, "a serial backup heats the water after the tank, to the demand temperature"
        return
    yield from _connection(backup)
    if backup.exchanger == "direct":
        yield ["maximum_flow_c"], 'a "direct" connection has no exchanger'
    if _is_immersion_heater(backup) and not is_heat_pump:
        yield ["flow_kg_h"], "nothing flows through an immersion heater"


def _connections_of(system: System, table: str) -> list[Connection]:
    names = ["preheater_water"] if table == "preheater" else list(OF_TANK)
    if getattr(system, table) is system.solar_tank() and system.kind() != "integral":
        names.append("solar")
    return [each for name in names if (each := getattr(system, name))]


def _tank(system: System, table: str) -> Iterator[Rule]:
    tank = getattr(system, table)
    conductivities = ["conductivity_w_m_k", "coil_conductivity_w_m_k"]
    connections = _connections_of(system, table)
    if (tank.layers or len(tank.layer_volumes_l or ())) == 1:
        yield [*conductivities, "layer_conductivities_w_m_k"], "the tank has only one layer"
    elif tank.layer_conductivities_w_m_k:
        yield conductivities, f"{table}.layer_conductivities_w_m_k is used instead"
    elif not any(each.exchanger == "coil" and _is_in_tank(each) for each in connections):
        yield ["coil_conductivity_w_m_k"], "the tank has no coil"
    if tank.layer_initial_temperatures_c:
        yield ["initial_temperature_c"], f"{table}.layer_initial_temperatures_c is used instead"
    if not tank.wall_capacity_kj_k:
        yield ["wall_lag_h"], f"the wall has no heat capacity ({table}.wall_capacity_kj_k)"


def _heat_pump(pump: HeatPump) -> Iterator[Rule]:
    if pump.source != "exhaust":
        yield ["nominal_kw", "exhaust_m3_h"], 'the source is not "exhaust"'
    load = 100 if pump.load_percent is None else pump.load_percent
    turndown = 100 if pump.turndown_percent is None else pump.turndown_percent
    if turndown < load:
        yield ["turndown_percent"], "the heat pump always runs above it, at heat_pump.load_percent"
    if max(load, turndown) == 100:
        reason = (
            "the compressor runs at full load unless load_percent and turndown_percent are less"
        )
        yield ["half_load_factor"], reason


def _without_pump(system: System) -> Iterator[tuple[str, Rule]]:
    yield "loop", (["flow_kg_s_m2", "minimum_gain_ratio"], "the system has no pump")
    if system.thermosiphon and system.thermosiphon.pressure_drop_pa is not None:
        yield "thermosiphon", (RISER_KEYS, "thermosiphon.pressure_drop_pa is used instead")
    elif system.thermosiphon:
        reason = "thermosiphon.pressure_drop_pa is not given"
        yield "thermosiphon", (["pressure_drop_flow_kg_s_m2"], reason)
    elif system.loop and system.solar:
        # A collector-store is shown with these values, which say that it has no loop.
        for name, shown in (
            ("loop", {"pipe_loss_w_k": 0, "pipe_location": "OUT"} | dict.fromkeys(FLUID)),
            ("solar", {"exchanger": "direct", "inlet_percent": 0, "outlet_percent": 0}),
            ("solar", dict.fromkeys((*EXCHANGER, "mixing_percent", "coil_model"))),
        ):
            keys = [key for key in shown if getattr(getattr(system, name), key) != shown[key]]
            yield name, (keys, "a collector-store has no loop: the sun heats its water directly")


def _solar_part(system: System) -> Iterator[tuple[str, Rule]]:
    collector, loop, solar = system.collector, system.loop, system.solar
    if not (collector and loop and solar):
        return
    if not (collector.heat_capacity_kj_m2_k or loop.fluid_volume_l or system.controller):
        reason = "the collector is steady (collector.heat_capacity_kj_m2_k is 0)"
        yield "collector", (["stagnation_c"], reason)
    # Ratings need the share of a gross area in any case.
    if collector.area_basis != "gross" and collector.coefficient_basis != "gross":
        yield "collector", (["aperture_share"], "neither area nor coefficients are gross")
    if collector.rows == 1:
        yield "collector", (["row_spacing_m", "slant_height_m"], "a single row has no shade")
    if not collector.feels_wind():
        reason = "the collector has no term for the wind"
        yield "collector", (["wind_share", "reference_wind_m_s"], reason)
    if not loop.has_pump:
        yield from _without_pump(system)
    elif system.controller:
        yield "loop", (["minimum_gain_ratio"], "[controller] switches the pump instead")
    elif not loop.pump_power_w:
        yield "loop", (["minimum_gain_ratio"], "it multiplies loop.pump_power_w, which is 0")
    if not loop.fluid_volume_l:
        yield "loop", (["density_kg_m3"], "it only weighs loop.fluid_volume_l, which is 0")
    if solar.exchanger == "jacket":
        yield "solar", (["mixing_percent"], "no water enters the tank from a jacket")
    if solar.exchanger != "coil":
        yield "solar", (["coil_model"], "the solar connection has no coil")


def _rules(system: System) -> Iterator[tuple[str, Rule]]:
    """Yield the rules that hold for a system, each with the name of its table."""
    yield from _solar_part(system)
    for name in ("tank", "preheater") if system.preheater else ("tank",):
        yield from ((name, rule) for rule in _tank(system, name))
    for name in CONNECTIONS:
        table = getattr(system, name)
        if isinstance(table, WaterBackup):
            is_heat_pump = name == "water_backup" and system.heat_pump is not None
            yield from ((name, rule) for rule in _backup(table, is_heat_pump))
        elif table:
            yield from ((name, rule) for rule in _connection(table))
    if system.hot_water.exchanger == "direct" and system.water_backup.kind != "serial":
        yield "hot_water", (["flow_l_min"], "only an exchanger or a serial backup feels the flow")
    if system.heat_pump:
        yield from (("heat_pump", rule) for rule in _heat_pump(system.heat_pump))


def _weather_rules(system: System, is_built_in: bool, has_beam: bool) -> Iterator[tuple[str, Rule]]:
    reason = "the climate is already in the collector's plane"
    if is_built_in or not has_beam:
        yield "conditions", (["albedo", "sky_model"], reason)
    if is_built_in:
        yield "conditions", (["latitude_deg", "longitude_deg", "utc_offset_h", "stamps"], reason)
    elif not has_beam:
        # The tilt also sets a thermosiphon's levels, and how much sky the collector sees.
        needs_tilt = system.thermosiphon or (system.collector and system.collector.feels_sky())
        yield "collector", (["azimuth_deg"] if needs_tilt else ["tilt_deg", "azimuth_deg"], reason)


def idle_keys(system: System, is_built_in_climate: bool, has_beam: bool) -> dict[str, list[str]]:
    """Return the dotted keys that are given but change no sum of a year, by their reasons."""
    found: dict[str, list[str]] = {}
    named: set[str] = set()
    weather = _weather_rules(system, is_built_in_climate, has_beam)
    for name, (keys, reason) in (*weather, *_rules(system)):
        table: Section | None = getattr(system, name)
        for key in keys:
            if table and getattr(table, key) is not None and f"{name}.{key}" not in named:
                named.add(f"{name}.{key}")
                found.setdefault(reason, []).append(f"{name}.{key}")
    return found
