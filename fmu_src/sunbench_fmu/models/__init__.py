"""One module per FMU. A model listed here is built, checked and documented with the rest."""

from .collector_loop import COLLECTOR_LOOP
from .heat_pump import HEAT_PUMP
from .solar_system import SOLAR_SYSTEM
from .stratified_tank import STRATIFIED_TANK

__all__ = ["COLLECTOR_LOOP", "HEAT_PUMP", "MODELS", "SOLAR_SYSTEM", "STRATIFIED_TANK"]

MODELS = {model.name: model for model in (COLLECTOR_LOOP, STRATIFIED_TANK, HEAT_PUMP, SOLAR_SYSTEM)}
