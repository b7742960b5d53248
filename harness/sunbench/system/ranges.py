"""What real products' values lie between, and the slips of unit that lead outside.

The ranges are our own. They are wide enough for SAM's SRCC library and for Solar Keymark
certificates, from unglazed absorbers to tubes and troughs.
"""

from dataclasses import dataclass, replace
from typing import Literal


@dataclass(frozen=True)
class Slip:
    """What a value may have been meant as. It is (value − `zero`)·`factor` in the key's unit.

    `key` is the one of the same table that takes the value as it stands, if there is one.
    """

    meaning: str
    factor: float
    key: str | None = None
    zero: float = 0.0


@dataclass(frozen=True)
class Usual:
    """A key's plausible range: as it stands, or per m² of field or module, or per √l of tank."""

    low: float
    high: float
    slips: tuple[Slip, ...] = ()
    per: Literal["field", "module", "tank"] | None = None
    otherwise: str = "Check it and its unit."  # if no slip explains the value


def _in(unit: str, factor: float, key: str | None = None) -> Slip:
    return Slip(f"in {unit}", factor, key)


def _celsius(low: float, high: float) -> Usual:
    return Usual(low, high, (Slip("in kelvin", 1, zero=273.15), Slip("in °F", 5 / 9, zero=32)))


PER_CENT, FRACTION = _in("per cent", 0.01), Slip("a fraction of 1", 100)
SIGN = Slip("written with the sign of the sheet's equation", -1)
METRES, WATTS, KILOWATTS = _in("m", 1000), _in("W", 0.001), _in("kW", 1000)
FLOWS = (_in("kg/h or l/h", 1 / 3600), _in("l/min", 1 / 60), _in("g/s or ml/s", 0.001))
SPECIFIC_FLOWS = tuple(replace(each, meaning=f"{each.meaning} per m²") for each in FLOWS)

PEAK = Usual(0.2, 1, (PER_CENT,))
FIRST_ORDER = Usual(0.3, 30, (SIGN,))
SECOND_ORDER = Usual(0, 0.15, (SIGN, _in("mW/(m² K²)", 0.001)))
MODIFIER = Usual(0.6, 1.7, (PER_CENT,))
MODIFIERS = Usual(0.8, 2, (PER_CENT,))  # the highest of a table
WIND_LOSS = Usual(0, 12, (SIGN,))
SKY_SHARE = Usual(0, 1.1, (SIGN, PER_CENT))
PER_WIND = Usual(0, 0.15, (SIGN, PER_CENT))
VOLUME = Usual(5, 1e7, (_in("m³", 1000),))
SPECIFIC_HEAT = Usual(1500, 4400, (_in("kJ/(kg K)", 1000),))
DENSITY = Usual(700, 1400, (_in("kg/l", 1000),))
HEIGHT = Usual(1, 100, (FRACTION,))
PUMP = Usual(0.2, 150, (KILOWATTS,), "field")
EXCHANGER = Usual(20, 1e6, (_in("kW/K", 1000), Slip("a coil's surface in m²", 350)))
SOLAR_EXCHANGER = replace(EXCHANGER, low=8, high=5000, per="field")
# From well below class A+ to about twice the limit of class F; see `rating/classes.py`.
TANK_LOSS = Usual(0.02, 0.6, (), "tank")
STANDING_LOSS = Usual(0.9, 27, (), "tank")
IN_WATTS, IN_KWH = "the standing loss in W", "the standing loss in kWh a day"
HEATER = Usual(0.02, 25, (WATTS,), "tank")
TEST_FLOW = (
    "It may be that of a module of another size. Too low a test flow overstates the collector: "
    "give test_flow_kg_s_m2 from the rating."
)

COLLECTOR = {
    "area_m2": Usual(0.2, 1e5),
    "module_area_m2": Usual(0.2, 20, (_in("ft²", 0.0929), _in("cm²", 1e-4))),
    "aperture_share": Usual(0.3, 1, (PER_CENT,)),
    "eta0": PEAK,
    "eta0_hem": PEAK,
    "row_spacing_m": Usual(0.5, 30, (_in("cm", 0.01),)),
    "slant_height_m": Usual(0.4, 7, (_in("ft", 0.3048),)),
    "inlet_eta0": PEAK,
    "a1_w_m2_k": FIRST_ORDER,
    "inlet_a1_w_m2_k": FIRST_ORDER,
    "a2_w_m2_k2": SECOND_ORDER,
    "inlet_a2_w_m2_k2": SECOND_ORDER,
    "iam_50": MODIFIER,
    "diffuse_modifier": Usual(0.1, 1.8, (PER_CENT,)),
    "b0": Usual(-5, 1, (PER_CENT,)),
    "beam_modifiers": MODIFIERS,
    "transversal_modifiers": replace(MODIFIERS, high=2.5),
    "longitudinal_modifiers": MODIFIERS,
    # The factor 0 offers the other key for any value.
    "b1": Usual(-5, 5, (Slip("an unglazed collector's loss", 0, "b1_w_m2_k"),)),
    "b1_w_m2_k": FIRST_ORDER,
    "a3_j_m3_k": WIND_LOSS,
    "c3_j_m3_k": WIND_LOSS,
    "b2_j_m3_k": WIND_LOSS,
    "a4": SKY_SHARE,
    "c4": SKY_SHARE,
    "emittance_ratio": Usual(0.05, 1.2, (PER_CENT,)),
    "a6_s_m": PER_WIND,
    "c6_s_m": PER_WIND,
    "a7_s_m": PER_WIND,
    "bu_s_m": PER_WIND,
    "a8_w_m2_k4": Usual(0, 1e-6, (SIGN,)),
    "reference_wind_m_s": Usual(0, 4, (_in("km/h", 1 / 3.6),)),
    "wind_share": Usual(0.1, 1, (PER_CENT,)),
    "heat_capacity_kj_m2_k": Usual(1, 200, (_in("J/(m² K)", 0.001, "heat_capacity_j_m2_k"),)),
    "heat_capacity_j_m2_k": Usual(1000, 2e5, (_in("kJ/(m² K)", 1000, "heat_capacity_kj_m2_k"),)),
    "stagnation_c": _celsius(45, 360),
    "test_flow_kg_s": Usual(0.004, 0.1, FLOWS, "module", TEST_FLOW),
    "test_flow_kg_s_m2": Usual(0.004, 0.1, SPECIFIC_FLOWS, None, TEST_FLOW),
}
LOOP = {
    "flow_kg_s_m2": Usual(0.001, 0.15, SPECIFIC_FLOWS),
    "pipe_loss_w_k": Usual(0.02, 25, (), "field"),
    "pipe_length_m": Usual(0.02, 100, (_in("mm", 0.001),), "field"),
    "pipe_loss_w_m_k": Usual(0.05, 2, (Slip("in W/m at 45 K", 1 / 45),)),
    "pipe_diameter_mm": Usual(6, 400, (METRES, _in("inches", 25.4))),
    "insulation_mm": Usual(4, 200, (METRES, _in("inches", 25.4))),
    "insulation_w_m_k": Usual(0.01, 0.1, (_in("mW/(m K)", 0.001),)),
    "glycol_percent": Usual(5, 60, (FRACTION,)),
    "pump_power_w": PUMP,
    "controller_power_w": Usual(0.1, 100, (KILOWATTS,)),
    "specific_heat_j_kg_k": SPECIFIC_HEAT,
    "density_kg_m3": DENSITY,
    "fluid_volume_l": Usual(0.02, 20, (_in("m³", 1000),), "field"),
}
TANK = {
    "volume_l": VOLUME,
    "height_m": Usual(0.02, 0.4, (_in("mm", 0.001), _in("cm", 0.01)), "tank"),
    "loss_w_k": replace(TANK_LOSS, slips=(Slip(IN_WATTS, 1 / 45, "standing_loss_w"),)),
    "standing_loss_w": replace(
        STANDING_LOSS,
        slips=(
            Slip(IN_KWH, 1000 / 24, "standing_loss_kwh_day"),
            _in("W/K", 45, "loss_w_k"),
            _in("Wh a day", 1 / 24),
        ),
    ),
    "standing_loss_kwh_day": replace(
        TANK_LOSS, slips=(Slip(IN_WATTS, 0.024, "standing_loss_w"), _in("kWh a year", 1 / 365))
    ),
    "initial_temperature_c": _celsius(0, 100),
    "specific_heat_j_kg_k": SPECIFIC_HEAT,
    "density_kg_m3": DENSITY,
    "wall_capacity_kj_k": Usual(0, 200, (_in("J/K", 0.001),), "tank"),
}
LENGTHS = (_in("mm", 0.001), _in("cm", 0.01))
BORES = (METRES, _in("inches", 25.4))
THERMOSIPHON = {
    "tank_above_m": Usual(-2, 8, LENGTHS[::-1]),
    "collector_length_m": Usual(0.4, 8, LENGTHS),
    "risers": Usual(1, 150, (), "field", "Count those of all collectors together."),
    "riser_bore_mm": Usual(3, 60, BORES),
    "header_bore_mm": Usual(8, 150, BORES),
    "pressure_drop_pa": Usual(10, 2e4, (_in("mbar", 100), _in("kPa", 1000), _in("bar", 1e5))),
    "pressure_drop_flow_kg_s_m2": Usual(0.001, 0.15, SPECIFIC_FLOWS),
    "pipe_bore_mm": Usual(8, 150, BORES),
    "pipe_length_m": Usual(0.3, 60, LENGTHS),
    "hot_pipe_percent": Usual(2, 95, (FRACTION,)),
    "bends": Usual(0, 40),
    "local_loss": Usual(0, 100),
}
CIRCULATION = {
    "flow_l_h": Usual(5, 2e4, (_in("m³/h", 1000), _in("l/min", 60))),
    "loss_w_k": Usual(0.005, 3, (Slip("in W at 40 K above the air", 1 / 40),), "tank"),
    "return_percent": Usual(2, 100, (FRACTION,)),
    "pump_power_w": Usual(1, 2000, (KILOWATTS,)),
}
CONNECTION = {"inlet_percent": HEIGHT, "exchanger_w_k": EXCHANGER}
BACKUP = CONNECTION | {
    "sensor_percent": HEIGHT,
    "power_kw": HEATER,
    "flow_kg_h": Usual(20, 1e6, (_in("m³/h", 1000), _in("l/min", 60), _in("kg/s", 3600))),
    "on_c": _celsius(15, 95),
    "off_c": _celsius(15, 95),
    "maximum_flow_c": _celsius(30, 130),
}
TABLES = {
    "conditions": {"room_temperature_c": _celsius(-10, 45), "hot_water_c": _celsius(20, 95)},
    "collector": COLLECTOR,
    "loop": LOOP,
    "controller": {"sensor_percent": HEIGHT, "lockout_c": _celsius(60, 220)},
    "thermosiphon": THERMOSIPHON,
    "tank": TANK,
    "preheater": TANK,
    "preheater_water": {"outlet_percent": Usual(2, 100, (FRACTION,)), "exchanger_w_k": EXCHANGER},
    "circulation": CIRCULATION,
    "solar": CONNECTION
    | {"exchanger_w_k": SOLAR_EXCHANGER, "sensor_percent": HEIGHT, "cutoff_c": _celsius(25, 110)},
    "water_backup": BACKUP,
    "heating_backup": BACKUP,
    "hot_water": {
        "outlet_percent": Usual(2, 100, (FRACTION,)),
        "exchanger_w_k": EXCHANGER,
        "flow_l_min": Usual(0.05, 12, (_in("l/h", 1 / 60),), "tank"),
        "minimum_c": _celsius(0, 80),
    },
    "space_heating": {"outlet_percent": HEIGHT, "exchanger_w_k": EXCHANGER},
    "heat_pump": {
        "points": Usual(0.005, 8, (WATTS,), "tank"),  # the highest capacity
        "maximum_sink_c": _celsius(30, 100),
        "booster_kw": HEATER,
        "nominal_kw": Usual(0.005, 8, (WATTS,), "tank"),
        "auxiliary_power_w": Usual(0.5, 1e5, (KILOWATTS,)),
        "load_percent": Usual(2, 100, (FRACTION,)),
        "turndown_percent": Usual(2, 100, (FRACTION,)),
    },
    "supply": {"efficiency": Usual(0.3, 1, (PER_CENT,))},
    "rating": {
        "standing_loss_w": replace(STANDING_LOSS, slips=(Slip(IN_KWH, 1000 / 24), _in("W/K", 45))),
        "backup_volume_l": VOLUME,
        "backup_efficiency_percent": Usual(10, 1000, (FRACTION,)),
    },
    "cost": {
        "backup_efficiency": Usual(0.3, 1.2, (PER_CENT,)),
        "electricity_eur_kwh": Usual(0, 2, (_in("cents", 0.01),)),
        "fuel_eur_kwh": Usual(0, 2, (_in("cents", 0.01),)),
        "reference_loss_w_k": replace(TANK_LOSS, low=0, slips=(Slip(IN_WATTS, 1 / 45),)),
    },
    "data_report.solar": {
        "eta0": PEAK,
        "a1_w_m2_k": FIRST_ORDER,
        "a2_w_m2_k2": SECOND_ORDER,
        "iam_50": MODIFIER,
        "volume_l": VOLUME,
        "exchanger_w_k": EXCHANGER,
        "pipe_loss_w_m_k": LOOP["pipe_loss_w_m_k"],
        "tank_loss_w_k": replace(TANK_LOSS, slips=(Slip(IN_WATTS, 1 / 45),)),
        "pump_power_w": PUMP,
    },
}
USUAL = {f"{name}.{key}": usual for name, table in TABLES.items() for key, usual in table.items()}
