"""What a system and EnergyPlus give each other."""

import math
from dataclasses import dataclass, field

import numpy as np

from sunbench_fmu.units import CELSIUS
from sunbench_profiles.climates import AZIMUTH, TILT

from ..conditions.weather_sky import STEFAN_BOLTZMANN
from ..system.papers.wind import USUAL_WIND_SHARE
from .preparation import Setup
from .year import RECOVERABLE

ZONE = "TANK_ZONE"
PLANE = "Sunbench Collector"
ZONE_GAIN = "zone_gain"


@dataclass(frozen=True)
class Reading:
    """An output variable of EnergyPlus."""

    key: str
    variable: str


@dataclass(frozen=True)
class Formula:
    """Assignments in EnergyPlus's language Erl that end with `value`, and the readings they use."""

    unit: str
    steps: tuple[str, ...]
    readings: dict[str, Reading] = field(default_factory=dict)


OUTDOORS = Reading("Environment", "Site Outdoor Air Drybulb Temperature")
TOTAL = Reading(PLANE, "Surface Outside Face Incident Solar Radiation Rate per Area")
BEAM = Reading(PLANE, "Surface Outside Face Incident Beam Solar Radiation Rate per Area")
COSINE = Reading(PLANE, "Surface Outside Face Beam Solar Incident Angle Cosine Value")
TEMPERATURES = {
    "tank.top_temperature": "Tank Top Temperature",
    "tank.mean_temperature": "Tank Mean Temperature",
    "tank.bottom_temperature": "Tank Bottom Temperature",
}


def facing(setup: Setup) -> tuple[float, float]:
    """Return the collector's tilt and azimuth [°]."""
    tilt, azimuth = setup.system.facing()
    return TILT if tilt is None else tilt, AZIMUTH if azimuth is None else azimuth


def _across_tubes(azimuth_deg: float, is_vertical: bool) -> Formula:
    """Return θT from tan θT = s/cos θ, where s is the beam's component across the tubes.

    Along the plane's level edge s = cos h·sin Δ, with the sun's altitude h and its azimuth Δ from
    the plane's. Up the slope, s² is what that leaves of sin²θ.
    """
    steps = (
        "height = @DegToRad sun_altitude",
        f"turn = sun_azimuth - {azimuth_deg:.9g}",
        "turn = @DegToRad turn",
        "height = @Cos height",
        "turn = @Sin turn",
        "level = height * turn",
        "normal = @Max incidence_cosine 0.000001",
        "across = level * level" if is_vertical else "across = 1 - (level ^ 2) - (normal ^ 2)",
        "across = @Max across 0",
        "length = across + (normal ^ 2)",
        "share = normal / (length ^ 0.5)",
        "share = @Min share 1",
        "value = @ArcCos share",
    )
    readings = {
        "sun_altitude": Reading("Environment", "Site Solar Altitude Angle"),
        "sun_azimuth": Reading("Environment", "Site Solar Azimuth Angle"),
        "incidence_cosine": COSINE,
    }
    return Formula("rad", steps, readings)


def _collector_sources(setup: Setup) -> dict[str, Reading | Formula]:
    """Return the counterparts of `weather_inputs`, of which a system needs only some."""
    if not (collector := setup.system.collector):
        return {}
    tilt, azimuth = facing(setup)
    wind_share = USUAL_WIND_SHARE if collector.wind_share is None else collector.wind_share
    sky_share = (1 + math.cos(math.radians(tilt))) / 2
    sky = Reading("Environment", "Site Horizontal Infrared Radiation Rate per Area")
    return {
        "irradiance": TOTAL,
        "diffuse_irradiance": Formula(
            "W/m2",
            ("value = plane_total - plane_beam",),
            {"plane_total": TOTAL, "plane_beam": BEAM},
        ),
        "incidence_angle": Formula(
            "rad",
            (
                "normal = @Max incidence_cosine 0",
                "normal = @Min normal 1",
                "value = @ArcCos normal",
            ),
            {"incidence_cosine": COSINE},
        ),
        "transversal_angle": _across_tubes(azimuth, collector.tube_direction == "vertical"),
        "wind_speed": Formula(
            "m/s",
            (f"value = {wind_share:.9f} * site_wind",),
            {"site_wind": Reading("Environment", "Site Wind Speed")},
        ),
        "net_longwave": Formula(
            "W/m2",
            (
                f"air = outdoor_air + {CELSIUS.zero}",
                f"black = {STEFAN_BOLTZMANN:.17f} * (air ^ 4)",
                f"value = {sky_share:.9f} * (sky_longwave - black)",
            ),
            {"outdoor_air": OUTDOORS, "sky_longwave": sky},
        ),
    }


def _heat_pump_sources(setup: Setup) -> dict[str, Reading | Formula]:
    pump = setup.system.heat_pump
    if not pump or pump.source not in ("air", "exhaust"):
        return {}
    if pump.source == "air":
        return {"heat_pump.source_temperature": OUTDOORS}
    # The mixture is linear in outdoor air that is colder than the exhaust, and else that air.
    at_zero, at_one = pump.entering_c(np.array([0.0, 1.0]), setup.load.profile)
    steps = (
        f"mixed = {at_zero:.9f} + ({at_one - at_zero:.9f} * outdoor_air)",
        "value = @Max mixed outdoor_air",
    )
    return {"heat_pump.source_temperature": Formula("C", steps, {"outdoor_air": OUTDOORS})}


def sources(setup: Setup) -> dict[str, Reading | Formula]:
    """Return the inputs of `SolarSystem` that the system needs from the weather and the zone."""
    known = {"outdoor_temperature": OUTDOORS} | _collector_sources(setup)
    known |= _heat_pump_sources(setup)
    needed = {name: each for name, each in known.items() if name in setup.job.input_names}
    if zone_shares(setup):
        needed["room_temperature"] = Reading(ZONE, "Zone Mean Air Temperature")
    return needed


def scheduled(setup: Setup) -> list[str]:
    """Return the inputs that keep the system's own hourly values."""
    given = {"irradiance", *sources(setup)}
    return [name for name in setup.job.input_names if name not in given]


def zone_shares(setup: Setup) -> dict[str, float]:
    """Return the share of each loss that heats the zone, as `run` counts recoverable losses."""
    system, initial = setup.system, setup.initial
    places = (
        (True, "tank.loss_energy", initial.tank.location),
        (system.collector, "collector.pipe_loss_energy", initial.loop.collector.pipe_location),
        (system.preheater, "preheater.loss_energy", initial.preheater.location),
        (system.circulation, "tank.circulation.energy", initial.tank.circulation.location),
    )
    shares = {name: RECOVERABLE[place] for is_there, name, place in places if is_there}
    return {name: share for name, share in shares.items() if share}


def heat_flows(setup: Setup) -> dict[str, dict[str, float]]:
    """Return the sums of `run` that the system has, each as the weights of the model's totals."""
    added = {
        "solar_heat": ("collector.energy",) if setup.system.collector else (),
        "backup_heat": ("tank.water_backup.energy", "tank.heating_backup.energy"),
        "load": ("tank.hot_water.requested_energy", "tank.space_heating.requested_energy"),
        "unmet": ("tank.hot_water.unmet_energy", "tank.space_heating.unmet_energy"),
        "tank_loss": ("tank.loss_energy", "preheater.loss_energy"),
        "circulation_loss": ("tank.circulation.energy",),
        "auxiliary_electricity": ("collector.electric_energy", "tank.circulation.electric_energy"),
        "heat_pump_electricity": ("heat_pump.electric_energy",),
    }
    totals = setup.job.output_names
    flows = {flow: {name: 1.0 for name in names if name in totals} for flow, names in added.items()}
    flows["solar_heat"] |= {name: -1.0 for name in totals if name.endswith(".returned_energy")}
    flows[ZONE_GAIN] = zone_shares(setup)
    return {flow: terms for flow, terms in flows.items() if terms}
