"""The 2008 Ecodesign draft: completing a data report's solar and heat pump sections (Annex B)."""

import math
from dataclasses import asdict, fields, replace

from pydantic import ValidationError

from sunbench_fmu.models import HEAT_PUMP
from sunbench_fmu.physics.heat_pump import step as heat_pump
from sunbench_fmu.physics.heat_pump.record import HeatPump
from sunbench_fmu.units import CELSIUS

from ..notices import Kind, Notice
from ..system.data_report import HeatPumpReport, SolarReport
from .draft_indirect import SOURCES, HeatPumpPart
from .fchart import SolarPart
from .product import Product
from .working import Value, Worksheet

# Table B4's normative a1 and modifier.
COLLECTORS = {
    "glazed": (6.0, 0.94),
    "unglazed": (20.0, 1.0),
    "evacuated-flat": (3.0, 0.97),
    "evacuated-circular": (3.0, 1.0),
}
PIPE_LOSS_W_M_K = 0.3
NOMINAL_SOURCES_C = {"brine": 0, "water": 10, "air": 7}
NOMINAL_SINK_C = 45
TYPES = {"brine": 1, "water": 2, "air": 3, "exhaust": 3}
SOLAR_TABLE = "data_report.solar"
LOCATIONS = {"indoors": "HS", "outdoors": "OUT"}


def _normative_values(product: Product, given: SolarReport) -> dict[str, float]:
    """Return the defaults of Table B4, by the names of `SolarPart`."""
    area, volume = given.area_m2, given.volume_l
    product.refuse_missing(SOLAR_TABLE, area_m2=area, volume_l=volume, position=given.position)
    assert area is not None
    assert volume is not None
    defaults = {"eta0": 0.6, "a2_w_m2_k2": 0.0, "exchanger_w_k": 40 * area}
    defaults |= {"tank_loss_w_k": 0.16 * math.sqrt(volume), "pump_power_w": 50 + 5 * area}
    if given.a1_w_m2_k is None or given.iam_50 is None:
        product.refuse_missing(SOLAR_TABLE, collector_type=given.collector_type)
        defaults["a1_w_m2_k"], defaults["iam_50"] = COLLECTORS[str(given.collector_type)]
    return defaults


def complete_solar_part(sheet: Worksheet, product: Product, given: SolarReport) -> SolarPart:
    """Return section 15. What it leaves out comes from the system, or else from Table B4."""
    stated = given.model_dump(exclude_none=True)
    if product.is_solar:
        if obstacle := product.monthly_obstacle:
            raise product.refusal(
                f"{obstacle}, which the draft's indirect method leaves out. Its direct method "
                "applies: leave out data_report.backup"
            )
        own = product.solar_part
        place = "OUT" if own.location == "OUT" else "HS"
        values = asdict(replace(own, volume_l=own.solar_volume_l, location=place))
        defaults = {}
        sheet.notices += product.solar_notices()
    else:
        values, defaults = {}, _normative_values(product, given)
    values |= stated
    if not product.is_solar or {"pipe_length_m", "pipe_loss_w_m_k"} & stated.keys():
        product.refuse_missing(SOLAR_TABLE, pipe_length_m=given.pipe_length_m)
        defaults["pipe_loss_w_m_k"] = PIPE_LOSS_W_M_K
        values["pipe_loss_w_k"] = values["pipe_length_m"] * (defaults | values)["pipe_loss_w_m_k"]
    if taken := [key for key in defaults if key not in values]:
        text = f"The normative defaults of Table B4 stand in for {', '.join(taken)}."
        sheet.notices.append(Notice(Kind.ASSUMED, text))
    if given.position:
        values["location"] = LOCATIONS[given.position]
    values = defaults | values | {"solar_volume_l": values["volume_l"]}
    part = SolarPart(
        **{key.name: values[key.name] for key in fields(SolarPart) if key.name in values}
    )
    sheet.inputs["solar"] = asdict(part)
    return part


def _nominal_point(product: Product, kind: int, points: list[list[float]]) -> list[float]:
    nominal = [NOMINAL_SOURCES_C[SOURCES[kind]], NOMINAL_SINK_C]
    for point in points:
        if point[:2] == nominal:
            return point
    raise product.refusal(
        f"the heat pump's points lack the nominal one of its type, {nominal[0]}/{nominal[1]} °C"
    )


def _own_heat_pump(product: Product, given: HeatPumpReport) -> dict[str, Value]:
    """Return what the system's tables say of section 16."""
    pump = product.described and product.system.heat_pump
    if not pump:
        return {}
    values: dict[str, Value] = {
        "type": TYPES[pump.source],
        "exhaust_air": pump.source == "exhaust",
        "half_load_factor": pump.half_load_factor or 1.0,
        "maximum_sink_c": pump.maximum_sink_c,
        "auxiliary_power_w": pump.auxiliary_power_w or 0.0,
        "volume_l": product.system.tank.volume_l,
    }
    if given.points is None:
        *_, power, cop = _nominal_point(product, TYPES[pump.source], pump.points)
        points = [[*point[:2], point[2] / power, point[3] / cop] for point in pump.points]
        values |= {"nominal_kw": power, "nominal_cop": cop, "points": points}
    return values


def complete_heat_pump_part(
    sheet: Worksheet, product: Product, given: HeatPumpReport
) -> HeatPumpPart:
    """Return section 16. What it leaves out comes from the system."""
    values: dict[str, Value] = {"exhaust_air": False, **_own_heat_pump(product, given)}
    values |= given.model_dump(exclude_none=True)
    keys = [each.name for each in fields(HeatPumpPart) if each.name != "factors"]
    needed = {key: values.get(key) for key in (*keys, "points")}
    product.refuse_missing("data_report.heat_pump", **needed)
    try:
        whole = HeatPumpReport.model_validate(values)
    except ValidationError as error:
        problem = error.errors()[0]
        key = getattr(problem.get("ctx", {}).get("error"), "key", None) or problem["loc"][0]
        cause = problem["msg"].removeprefix("Value error, ").removeprefix("Input ")
        raise product.refusal(f"for the data report, heat_pump.{key} {cause}") from None
    points = whole.points or []
    if _nominal_point(product, whole.type or 0, points)[2:] != [1, 1]:
        raise product.refusal("data_report.heat_pump.points must have factors of 1 at the nominal")
    factors = HeatPump()
    for index, (source, sink, power, cop) in enumerate(points):
        factors.point_source[index] = CELSIUS.to_si(source)
        factors.point_sink[index] = CELSIUS.to_si(sink)
        factors.point_capacity[index], factors.point_cop[index] = power, cop
    if refusal := heat_pump.configure(factors):
        cause = HEAT_PUMP.refusals[refusal].replace("point[i]", "data_report.heat_pump.points")
        raise product.refusal(cause)
    sheet.inputs["heat_pump"] = values
    return HeatPumpPart(**whole.model_dump(include=set(keys)), factors=factors)
