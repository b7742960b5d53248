"""For each key of the system file, a change and the way in which it must move a year."""

from typing import NamedTuple

import sunbench

from . import ROOT

UP, DOWN = 1, -1
SOLAR, BACKUP, UNMET, LOSS = "solar_heat_kwh", "backup_heat_kwh", "unmet_kwh", "tank_loss_kwh"
SUN, PUMP, AUXILIARY = "irradiation_kwh", "pump_hours", "auxiliary_electricity_kwh"
STORED, HEATING = "stored_change_kwh", "heating_backup_heat_kwh"
ELECTRICITY, HOTTEST = "heat_pump_electricity_kwh", "hottest_collector_c"
PREHEATER, IN_TANK, COMBI, HEAT_PUMP = "swh-2", "swh-3", "combi-7", "heat-pump"
DYNAMIC = sunbench.load_system("task54", {"solar.coil_model": "even"})  # which is much quicker
SIPHON = sunbench.load_system(PREHEATER, {"loop.kind": "thermosiphon", "tank.orientation": "lying"})
TWO_TANKS = sunbench.load_system(IN_TANK, {"preheater.volume_l": 225, "preheater.loss_w_k": 1.67})
FLATS = sunbench.load_system(IN_TANK, {"circulation.loss_w_k": 3})
RETURNED, CIRCULATED, PREHEATED = "returned_heat_kwh", "circulation_loss_kwh", "preheated_kwh"
FIRST_LOSS, MASS = "preheater_loss_kwh", "circulated_kg"
GREENSBORO = "723170TYA.CSV"  # a TMY3 year that comes with pvlib: 36.1° N, 79.95° W, UTC-5


class Move(NamedTuple):
    """From the first value to the second, a figure must go up or down."""

    system: object
    first: object
    second: object
    figure: str
    direction: int
    beside: dict | None = None


def under(table, **keys):
    return {f"{table}.{key}": value for key, value in keys.items()}


def backup_moves(name):
    """Return the moves of a backup that alone heats the top of a tank, through a coil."""
    usual = sunbench.load_system(IN_TANK).water_backup.model_dump(exclude_none=True)

    def move(first, second, figure, direction, **keys):
        beside = {"water_backup.kind": "none"} | under(name, **usual | keys)
        return Move(IN_TANK, first, second, figure, direction, beside)

    direct = {"exchanger": "direct", "inlet_percent": 100}
    return under(
        name,
        kind=move("none", "tank", UNMET, DOWN),
        power_kw=move(0.2, 20, UNMET, DOWN),
        schedule=move("continuous", "nightly", UNMET, UP, power_kw=0.5),
        hourly_power_kw=move([0.2] * 24, [5] * 24, UNMET, DOWN),
        # A weak heater's water is of use at once only if it enters at the top.
        inlet_percent=move(62, 100, UNMET, DOWN, **direct, power_kw=0.3),
        outlet_percent=move(60, 10, LOSS, UP),
        mixing_percent=move(0, 50, LOSS, UP, **direct),
        exchanger=move("coil", "direct", UNMET, DOWN, exchanger_w_k=5),
        exchanger_w_k=move(5, 400, UNMET, DOWN),
        # The flow is below 1 kg/s, and the temperature above 1 °C.
        exchanger_flow_exponent=move(0, 1, UNMET, UP, exchanger_w_k=40, flow_kg_h=360),
        exchanger_temperature_exponent=move(0, 0.8, UNMET, DOWN, exchanger_w_k=5),
        flow_kg_h=move(5, 1000, UNMET, DOWN),
        maximum_flow_c=move(66, 95, UNMET, DOWN, exchanger_w_k=10),
        sensor_percent=move(60, 95, LOSS, DOWN, **direct),
        on_c=move(40, 64, LOSS, UP),
        off_c=move(61, 78, LOSS, UP),
    )


def demand_moves(name, system, figure):
    """Return the moves of a demand's exchanger: a worse one leaves more to a serial backup."""
    coil = under(name, exchanger="coil", exchanger_w_k=60)
    return under(
        name,
        exchanger=Move(system, "direct", "coil", figure, UP, coil),
        exchanger_w_k=Move(system, 60, 2000, figure, DOWN, coil),
        exchanger_flow_exponent=Move(system, 0, 0.5, figure, UP, coil),
        exchanger_temperature_exponent=Move(system, 0, 0.5, figure, DOWN, coil),
    )


def heat_pump_points(cop):
    return [[2, 35, 2, cop], [2, 65, 2, cop - 1], [15, 35, 2, cop + 1], [15, 65, 2, cop]]


WEATHER = {"conditions.climate": GREENSBORO}
SOUTH_WALL = WEATHER | {"collector.tilt_deg": 90}
# Left to itself, the reader would mend the false clocks that are tried on this wall.
EAST_WALL = SOUTH_WALL | {"collector.azimuth_deg": 90, "conditions.follow_sun": False}
GROSS = under("collector", area_basis="gross", coefficient_basis="aperture", aperture_share=0.8)
FIELD = under("collector", rows=4, row_spacing_m=3, slant_height_m=2)
OVERSIZED = {"collector.area_m2": 12, "solar.cutoff_c": 70}
TRICKLE = {"loop.flow_kg_s_m2": 0.002}
LOW_FLOW = {"loop.flow_kg_s_m2": 0.004} | under("solar", exchanger="direct", inlet_percent=90)
SMALL = {"tank.volume_l": 80}
THREE = {"tank.layers": 3}
WEAK_COIL = {"solar.exchanger_w_k": 80}
COOL = {"solar.cutoff_c": 50}
BOOSTED = under("heat_pump", maximum_sink_c=45, booster_kw=2)
PART_LOAD = under("heat_pump", load_percent=50, turndown_percent=50, half_load_factor=1.3)
EXHAUST = under("heat_pump", source="exhaust", nominal_kw=1)
MODULES = under("collector", module_area_m2=2, modules=2)
RATED = under("collector", inlet_eta0=0.7, inlet_a1_w_m2_k=5, test_flow_kg_s_m2=0.005)
BY_MODULE = MODULES | under("collector", inlet_eta0=0.7, inlet_a1_w_m2_k=5)
BIAXIAL = under("collector", transversal_modifiers=[1] * 9, longitudinal_modifiers=[0.9] * 9)
RISING = BIAXIAL | {"collector.transversal_modifiers": [1 + n / 10 for n in range(9)]}
WINDY = under("collector", a3_j_m3_k=2, wind_share=1, reference_wind_m_s=0)
UNGLAZED = under("collector", bu_s_m=0.03, b1_w_m2_k=8, b2_j_m3_k=1)
FALLING = {"collector.beam_modifiers": [0.9, 0.5]}
PIPES = {"loop.pipe_length_m": 20}
GLYCOL = TRICKLE | {"loop.glycol_percent": 50}
LIBRARY = ROOT / "tests" / "sunbench" / "system" / "papers" / "library.csv"
LOOKED_UP = under("collector", library=str(LIBRARY), name="Acme Plate 20")
DROP = under("thermosiphon", pressure_drop_pa=300, pressure_drop_flow_kg_s_m2=0.02)
SMALL_FIRST, THREE_FIRST = {"preheater.volume_l": 80}, {"preheater.layers": 3}
CONDUCTING = {"preheater.conductivity_w_m_k": 5}
WALL = SMALL_FIRST | {"preheater.wall_capacity_kj_k": 400}

MOVES = {
    **under(
        "conditions",
        climate=Move(IN_TANK, "ErP_COLD", "ErP_WARM", SOLAR, UP),
        load=Move(IN_TANK, "ErP_SPS_I_M", "ErP_SPS_I_XL", BACKUP, UP),
        heating=Move(COMBI, "None", "SH_LP", BACKUP, UP),
        room_temperature_c=Move(IN_TANK, 10, 25, LOSS, DOWN),
        cold_water_c=Move(IN_TANK, 5, 20, BACKUP, DOWN, {"conditions.load": "150l"}),
        hot_water_c=Move(IN_TANK, 40, 55, BACKUP, UP, {"conditions.load": "150l"}),
        latitude_deg=Move(IN_TANK, 30, 42, SUN, UP, SOUTH_WALL),
        # Each of these three puts the sun further west for the same readings.
        longitude_deg=Move(IN_TANK, -84, -76, SUN, DOWN, EAST_WALL),
        utc_offset_h=Move(IN_TANK, -5, -5.5, SUN, DOWN, EAST_WALL),
        stamps=Move(IN_TANK, "end", "middle", SUN, DOWN, EAST_WALL),
        albedo=Move(IN_TANK, 0.1, 0.8, SUN, UP, WEATHER),
        sky_model=Move(IN_TANK, "isotropic", "perez", SUN, UP, WEATHER),
    ),
    **under(
        "collector",
        area_m2=Move(IN_TANK, 2, 6, SOLAR, UP),
        area_basis=Move(IN_TANK, "gross", "aperture", SOLAR, UP, GROSS),
        coefficient_basis=Move(IN_TANK, "aperture", "gross", SOLAR, UP, GROSS),
        aperture_share=Move(IN_TANK, 0.7, 0.95, SOLAR, UP, GROSS),
        tilt_deg=Move(IN_TANK, 30, 90, SUN, DOWN, WEATHER),
        azimuth_deg=Move(IN_TANK, 180, 0, SUN, DOWN, WEATHER),
        rows=Move(IN_TANK, 2, 10, SUN, DOWN, FIELD),
        row_spacing_m=Move(IN_TANK, 2.5, 6, SUN, UP, FIELD),
        slant_height_m=Move(IN_TANK, 1, 2.5, SUN, DOWN, FIELD),
        eta0=Move(IN_TANK, 0.6, 0.85, SOLAR, UP),
        a1_w_m2_k=Move(IN_TANK, 1.5, 6, SOLAR, DOWN),
        a2_w_m2_k2=Move(IN_TANK, 0, 0.04, SOLAR, DOWN),
        iam_50=Move(IN_TANK, 0.8, 1, SOLAR, UP),
        b0=Move(DYNAMIC, 0.05, 0.4, SOLAR, DOWN),
        beam_modifiers=Move(DYNAMIC, [0.7] * 9, [1] * 9, SOLAR, UP, {"collector.b0": None}),
        diffuse_modifier=Move(DYNAMIC, 0.7, 1, SOLAR, UP),
        heat_capacity_kj_m2_k=Move(DYNAMIC, 2, 40, SOLAR, DOWN),
        stagnation_c=Move(DYNAMIC, 110, 200, HOTTEST, UP, OVERSIZED),
        name=Move(IN_TANK, "Acme Pool 40", "Acme Plate 20", SOLAR, UP, LOOKED_UP),
        library=Move(IN_TANK, str(LIBRARY), str(LIBRARY.with_stem("better")), SOLAR, UP, LOOKED_UP),
        module_area_m2=Move(IN_TANK, 1, 3, SOLAR, UP, MODULES),
        modules=Move(IN_TANK, 1, 3, SOLAR, UP, MODULES),
        eta0_hem=Move(DYNAMIC, 0.6, 0.8, SOLAR, UP),
        heat_capacity_j_m2_k=Move(DYNAMIC, 2000, 40000, SOLAR, DOWN),
        inlet_eta0=Move(IN_TANK, 0.5, 0.7, SOLAR, UP, RATED),
        inlet_a1_w_m2_k=Move(IN_TANK, 2, 6, SOLAR, DOWN, RATED),
        inlet_a2_w_m2_k2=Move(IN_TANK, 0, 0.03, SOLAR, DOWN, RATED),
        # The same rating at a weaker flow takes a better collector.
        test_flow_kg_s_m2=Move(IN_TANK, 0.005, 0.05, SOLAR, DOWN, RATED),
        test_flow_kg_s=Move(IN_TANK, 0.01, 0.1, SOLAR, DOWN, BY_MODULE),
        test_fluid=Move(IN_TANK, "water", "glycol", SOLAR, UP, RATED),
        b1=Move(DYNAMIC, 0, 0.3, SOLAR, DOWN),
        transversal_modifiers=Move(DYNAMIC, [1] * 9, [1.2] * 9, SOLAR, UP, BIAXIAL),
        longitudinal_modifiers=Move(DYNAMIC, [0.7] * 9, [0.9] * 9, SOLAR, UP, BIAXIAL),
        # A south roof sees the sun from the side more than from above or below.
        tube_direction=Move(DYNAMIC, "horizontal", "vertical", SOLAR, UP, RISING),
        a3_j_m3_k=Move(IN_TANK, 0, 3, SOLAR, DOWN, WINDY),
        a4=Move(IN_TANK, 0, 0.7, SOLAR, DOWN),
        a6_s_m=Move(IN_TANK, 0, 0.04, SOLAR, DOWN, WINDY),
        # Wind takes away a part of the loss to the sky.
        a7_s_m=Move(IN_TANK, 0, 0.1, SOLAR, UP, WINDY | {"collector.a4": 0.7}),
        a8_w_m2_k4=Move(IN_TANK, 0, 1e-6, SOLAR, DOWN),
        reference_wind_m_s=Move(IN_TANK, 0, 3, SOLAR, UP, WINDY),
        wind_share=Move(IN_TANK, 0.2, 1, SOLAR, DOWN, WINDY),
        c3_j_m3_k=Move(IN_TANK, 0, 3, SOLAR, DOWN),
        c4=Move(IN_TANK, 0, 0.7, SOLAR, DOWN),
        c6_s_m=Move(IN_TANK, 0, 0.04, SOLAR, DOWN),
        bu_s_m=Move(IN_TANK, 0, 0.06, SOLAR, DOWN, UNGLAZED),
        b1_w_m2_k=Move(IN_TANK, 6, 15, SOLAR, DOWN, UNGLAZED),
        b2_j_m3_k=Move(IN_TANK, 0, 4, SOLAR, DOWN, UNGLAZED),
        emittance_ratio=Move(IN_TANK, 0.2, 1, SOLAR, DOWN, UNGLAZED),
        modifier_angles_deg=Move(DYNAMIC, [20, 40], [50, 70], SOLAR, UP, FALLING),
    ),
    **under(
        "loop",
        kind=Move(IN_TANK, "pumped", "thermosiphon", AUXILIARY, DOWN),
        flow_kg_s_m2=Move(IN_TANK, 0.002, 0.02, SOLAR, UP),
        pipe_loss_w_k=Move(IN_TANK, 1, 10, SOLAR, DOWN),
        pipe_location=Move(IN_TANK, "HS", "OUT", SOLAR, DOWN, {"conditions.climate": "ErP_COLD"}),
        pump_power_w=Move(IN_TANK, 10, 60, AUXILIARY, UP),
        controller_power_w=Move(IN_TANK, 1, 8, AUXILIARY, UP),
        specific_heat_j_kg_k=Move(IN_TANK, 2500, 4186, SOLAR, UP, TRICKLE),
        specific_heat_slope_j_kg_k2=Move(IN_TANK, 0, 10, SOLAR, UP, TRICKLE),
        minimum_gain_ratio=Move(IN_TANK, 1, 20, PUMP, DOWN),
        pipe_length_m=Move(IN_TANK, 5, 50, SOLAR, DOWN),
        pipe_loss_w_m_k=Move(IN_TANK, 0.1, 0.5, SOLAR, DOWN, PIPES),
        pipe_diameter_mm=Move(IN_TANK, 12, 35, SOLAR, DOWN, PIPES),
        insulation_mm=Move(IN_TANK, 0, 30, SOLAR, UP, PIPES),
        insulation_w_m_k=Move(IN_TANK, 0.02, 0.08, SOLAR, DOWN, PIPES),
        glycol_percent=Move(IN_TANK, 10, 60, SOLAR, DOWN, TRICKLE),
        glycol=Move(IN_TANK, "propylene", "ethylene", SOLAR, DOWN, GLYCOL),
        fluid_volume_l=Move(DYNAMIC, 0, 60, SOLAR, DOWN),
        density_kg_m3=Move(DYNAMIC, 600, 1800, SOLAR, DOWN, {"loop.fluid_volume_l": 40}),
    ),
    **under(
        "controller",
        on_k=Move(DYNAMIC, 5, 30, SOLAR, DOWN),
        off_k=Move(DYNAMIC, 1, 6, PUMP, DOWN),
        sensor_percent=Move(DYNAMIC, 10, 70, SOLAR, DOWN),
        lockout_c=Move(DYNAMIC, 75, 250, SOLAR, UP, OVERSIZED),
    ),
    **under(
        "thermosiphon",
        tank_above_m=Move(SIPHON, -1, 0.5, RETURNED, DOWN),
        # With one pressure drop for both, the longer collector is only the taller one.
        collector_length_m=Move(SIPHON, 1, 3, MASS, UP, DROP | {"thermosiphon.pipe_length_m": 5}),
        risers=Move(SIPHON, 4, 30, MASS, UP),
        riser_bore_mm=Move(SIPHON, 4, 10, MASS, UP),
        header_bore_mm=Move(SIPHON, 10, 30, MASS, UP),
        pressure_drop_pa=Move(SIPHON, 50, 1000, MASS, DOWN, DROP),
        pressure_drop_flow_kg_s_m2=Move(SIPHON, 0.005, 0.04, MASS, UP, DROP),
        pipe_bore_mm=Move(SIPHON, 10, 25, MASS, UP),
        pipe_length_m=Move(SIPHON, 4, 30, MASS, DOWN),
        hot_pipe_percent=Move(SIPHON, 10, 90, SOLAR, DOWN, {"loop.pipe_loss_w_k": 5}),
        bends=Move(SIPHON, 0, 30, MASS, DOWN),
        local_loss=Move(SIPHON, 0, 80, MASS, DOWN),
        check_valve=Move(SIPHON, False, True, RETURNED, DOWN),
    ),
    **under(
        "preheater",
        volume_l=Move(TWO_TANKS, 80, 400, SOLAR, UP),
        height_m=Move(TWO_TANKS, 0.5, 2.5, PREHEATED, UP, CONDUCTING),
        orientation=Move(TWO_TANKS, "upright", "lying", PREHEATED, DOWN, CONDUCTING),
        loss_w_k=Move(TWO_TANKS, 1, 4, FIRST_LOSS, UP),
        standing_loss_w=Move(TWO_TANKS, 50, 100, FIRST_LOSS, UP),
        standing_loss_kwh_day=Move(TWO_TANKS, 1, 3, FIRST_LOSS, UP),
        location=Move(TWO_TANKS, "HS", "OUT", FIRST_LOSS, UP),
        initial_temperature_c=Move(TWO_TANKS, 10, 80, STORED, DOWN),
        conductivity_w_m_k=Move(TWO_TANKS, 0.5, 10, PREHEATED, DOWN),
        coil_conductivity_w_m_k=Move(TWO_TANKS, 0, 20, PREHEATED, DOWN),
        density_kg_m3=Move(TWO_TANKS, 800, 1200, SOLAR, UP, SMALL_FIRST),
        specific_heat_j_kg_k=Move(TWO_TANKS, 3000, 4500, SOLAR, UP, SMALL_FIRST),
        wall_capacity_kj_k=Move(TWO_TANKS, 0, 400, SOLAR, UP, SMALL_FIRST),
        wall_lag_h=Move(TWO_TANKS, 0.5, 24, SOLAR, DOWN, WALL),
        layers=Move(TWO_TANKS, 1, 20, PREHEATED, UP),
        layer_volumes_l=Move(TWO_TANKS, [215, 5, 5], [75, 75, 75], PREHEATED, UP),
        layer_losses_w_k=Move(
            TWO_TANKS, [1.47, 0.1, 0.1], [0.1, 0.1, 1.47], FIRST_LOSS, UP, THREE_FIRST
        ),
        layer_conductivities_w_m_k=Move(
            TWO_TANKS, [0.5] * 3, [20] * 3, PREHEATED, DOWN, THREE_FIRST
        ),
        layer_initial_temperatures_c=Move(
            TWO_TANKS, [10] * 3, [40, 60, 80], STORED, DOWN, THREE_FIRST
        ),
    ),
    **demand_moves("preheater_water", TWO_TANKS, BACKUP),
    **under(
        "preheater_water",
        inlet_percent=Move(TWO_TANKS, 0, 60, PREHEATED, DOWN),
        outlet_percent=Move(TWO_TANKS, 100, 20, PREHEATED, DOWN),
        mixing_percent=Move(TWO_TANKS, 0, 50, PREHEATED, DOWN),
    ),
    **under(
        "circulation",
        flow_l_h=Move(FLATS, 5, 100, CIRCULATED, UP),
        loss_w_k=Move(FLATS, 1, 5, CIRCULATED, UP),
        location=Move(FLATS, "HS", "OUT", CIRCULATED, UP),
        # The warm return spoils the cold bottom, unless it enters above it and calmly.
        return_percent=Move(FLATS, 0, 80, SOLAR, UP),
        mixing_percent=Move(FLATS, 0, 50, SOLAR, DOWN),
        pump_power_w=Move(FLATS, 5, 30, AUXILIARY, UP),
        hours=Move(FLATS, [[6, 9]], [[6, 22]], CIRCULATED, UP),
    ),
    **under(
        "tank",
        # A lying tank's layers are thin and wide, and conduct more.
        orientation=Move(IN_TANK, "upright", "lying", BACKUP, UP),
        volume_l=Move(PREHEATER, 80, 400, SOLAR, UP),
        # A taller tank conducts less from its hot top to its cold bottom.
        height_m=Move(IN_TANK, 0.5, 2.5, BACKUP, DOWN, {"tank.conductivity_w_m_k": 5}),
        loss_w_k=Move(IN_TANK, 1, 4, LOSS, UP),
        standing_loss_w=Move(IN_TANK, 50, 100, LOSS, UP),
        standing_loss_kwh_day=Move(IN_TANK, 1, 3, LOSS, UP),
        location=Move(IN_TANK, "HS", "OUT", LOSS, UP),
        initial_temperature_c=Move(IN_TANK, 10, 80, STORED, DOWN),
        conductivity_w_m_k=Move(IN_TANK, 0.5, 10, BACKUP, UP),
        coil_conductivity_w_m_k=Move(IN_TANK, 0, 20, BACKUP, UP),
        density_kg_m3=Move(PREHEATER, 800, 1200, SOLAR, UP, SMALL),
        specific_heat_j_kg_k=Move(PREHEATER, 3000, 4500, SOLAR, UP, SMALL),
        wall_capacity_kj_k=Move(PREHEATER, 0, 400, SOLAR, UP, SMALL),
        wall_lag_h=Move(PREHEATER, 0.5, 24, SOLAR, DOWN, SMALL | {"tank.wall_capacity_kj_k": 400}),
        layers=Move(PREHEATER, 1, 20, BACKUP, DOWN),
        layer_volumes_l=Move(PREHEATER, [215, 5, 5], [75, 75, 75], BACKUP, DOWN),
        layer_losses_w_k=Move(IN_TANK, [1.47, 0.1, 0.1], [0.1, 0.1, 1.47], LOSS, UP, THREE),
        layer_conductivities_w_m_k=Move(IN_TANK, [0.5] * 3, [20] * 3, BACKUP, UP, THREE),
        layer_initial_temperatures_c=Move(IN_TANK, [10] * 3, [40, 60, 80], STORED, DOWN, THREE),
    ),
    **under(
        "solar",
        # A low flow gives hot water, which stratifies if it enters calmly, far from the bottom.
        # At the very top, the morning's lukewarm water would undo that.
        inlet_percent=Move(PREHEATER, 10, 50, BACKUP, DOWN, LOW_FLOW),
        mixing_percent=Move(PREHEATER, 0, 50, BACKUP, UP, LOW_FLOW),
        coil_model=Move(PREHEATER, "even", "path", BACKUP, DOWN, {"loop.flow_kg_s_m2": 0.004}),
        outlet_percent=Move(PREHEATER, 0, 45, SOLAR, DOWN),
        exchanger=Move(PREHEATER, "external", "direct", SOLAR, UP, WEAK_COIL),
        exchanger_w_k=Move(PREHEATER, 80, 800, SOLAR, UP),
        exchanger_flow_exponent=Move(PREHEATER, 0, 0.5, SOLAR, DOWN),
        exchanger_temperature_exponent=Move(PREHEATER, 0, 0.5, SOLAR, UP, WEAK_COIL),
        sensor_percent=Move(IN_TANK, 10, 100, SOLAR, DOWN, COOL),
        cutoff_c=Move(PREHEATER, 45, 90, SOLAR, UP),
        cutoff_hysteresis_k=Move(PREHEATER, 1, 25, SOLAR, DOWN, COOL),
    ),
    **backup_moves("water_backup"),
    **backup_moves("heating_backup"),
    **demand_moves("hot_water", PREHEATER, BACKUP),
    **under(
        "hot_water",
        inlet_percent=Move(PREHEATER, 0, 60, SOLAR, DOWN),
        outlet_percent=Move(IN_TANK, 100, 50, UNMET, UP),
        mixing_percent=Move(PREHEATER, 0, 50, BACKUP, UP),
        flow_l_min=Move(PREHEATER, 2, 20, UNMET, UP, {"water_backup.power_kw": 10}),
        minimum_c=Move(PREHEATER, 0, 50, BACKUP, UP),
    ),
    **demand_moves("space_heating", COMBI, HEATING),
    **under(
        "space_heating",
        # The lukewarm return spoils the cold bottom, unless it enters above it and calmly.
        inlet_percent=Move("combi-6", 0, 26, SOLAR, UP),
        mixing_percent=Move("combi-6", 0, 50, SOLAR, DOWN),
        outlet_percent=Move(COMBI, 49, 95, HEATING, DOWN),
    ),
    **under(
        "heat_pump",
        source=Move(HEAT_PUMP, "air", "exhaust", ELECTRICITY, DOWN, EXHAUST),
        nominal_kw=Move(HEAT_PUMP, 0.3, 5, ELECTRICITY, UP, EXHAUST),
        exhaust_m3_h=Move(HEAT_PUMP, 0, 300, ELECTRICITY, DOWN, EXHAUST),
        points=Move(HEAT_PUMP, heat_pump_points(2.5), heat_pump_points(4), ELECTRICITY, DOWN),
        maximum_sink_c=Move(HEAT_PUMP, 45, 65, ELECTRICITY, DOWN, BOOSTED),
        booster_kw=Move(HEAT_PUMP, 0, 2, UNMET, DOWN, BOOSTED),
        load_percent=Move(HEAT_PUMP, 10, 100, UNMET, DOWN),
        half_load_factor=Move(HEAT_PUMP, 0.8, 1.3, ELECTRICITY, DOWN, PART_LOAD),
        turndown_percent=Move(HEAT_PUMP, 50, 100, ELECTRICITY, UP, PART_LOAD),
        auxiliary_power_w=Move(HEAT_PUMP, 0, 100, ELECTRICITY, UP),
    ),
}
