"""One module per FMU. A model listed here is built, checked and documented with the rest."""

from .collector_loop import COLLECTOR_LOOP
from .solar_system import SOLAR_SYSTEM
from .stratified_tank import STRATIFIED_TANK

__all__ = ["COLLECTOR_LOOP", "MODELS", "SOLAR_SYSTEM", "STRATIFIED_TANK"]

MODELS = {model.name: model for model in (COLLECTOR_LOOP, STRATIFIED_TANK, SOLAR_SYSTEM)}
