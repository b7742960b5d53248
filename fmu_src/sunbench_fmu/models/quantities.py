"""Quantities that several models share. Their limits catch °C given for K, and reverse flow."""

from dataclasses import replace

from .. import units
from ..fmi.declaration import real, whole
from ..physics.location import HEATED_SPACE, OUTDOORS
from ..physics.noise import FLOW_NOISE, HEAT_NOISE
from ..physics.tank.layout import LOWEST_TEMPERATURE

celsius = units.CELSIUS.to_si

TEMPERATURE_NOISE = 0.5  # [K]

AIR_TEMPERATURE = real(units.KELVIN, LOWEST_TEMPERATURE, celsius(80))
WATER_TEMPERATURE = real(units.KELVIN, celsius(0), celsius(150), TEMPERATURE_NOISE)
FLUID_TEMPERATURE = real(units.KELVIN, LOWEST_TEMPERATURE, celsius(400), TEMPERATURE_NOISE)
FORWARD_FLOW = real(units.MASS_FLOW, 0, 1000, FLOW_NOISE)
# A pump at rest that a solver leaves a little above 0 would carry heat all year.
STREAM = replace(FORWARD_FLOW, leak=FLOW_NOISE)
RATED_HEAT_FLOW = real(units.WATT, 0, 1e8, HEAT_NOISE)
# Every draw, however small, moves the tank's water and blurs its fronts.
REQUESTED_HEAT_FLOW = replace(RATED_HEAT_FLOW, leak=0.1)
SHARE = real(units.SHARE, 0, 1, 1e-3)
SPECIFIC_HEAT = real(units.SPECIFIC_HEAT, 500, 10000)
LOCATION = whole(HEATED_SPACE, OUTDOORS)
LOCATIONS = "0 heated space, 1 unheated space (midway between room and outdoors), 2 outdoors"

TEMPERATURE = real(units.KELVIN)
FLOW = real(units.MASS_FLOW)
POWER = real(units.WATT)
ENERGY = real(units.JOULE)
PACE = real(units.PER_SECOND)

WATER_SPECIFIC_HEAT = 4186.0
