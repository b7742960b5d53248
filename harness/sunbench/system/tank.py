"""The `[tank]` and `[preheater]` tables."""

import math
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from sunbench_fmu.fmi.declaration import Value
from sunbench_fmu.physics.tank import record as tank
from sunbench_fmu.units import CELSIUS, HOUR, LITRE, SAME

from ..files.keys import KeyProblemError
from .collector import KILO
from .papers.keys import TankPapers
from .sections import LOCATIONS, Location, Section, Sets, converted

PerLayer = Annotated[list[float], Field(min_length=1, max_length=tank.MAXIMUM_LAYERS)] | None
# Layer values typed to three or four digits need not add up exactly.
SUM_TOLERANCE = 0.005


class Tank(Section):
    """The tank's data sheet, and its layers from the bottom up if they are given by hand."""

    prefix: ClassVar = "tank."
    other_keys: ClassVar = tuple(TankPapers.model_fields)
    volume_l: Annotated[float, Sets("volume", LITRE)]
    height_m: Annotated[float, Sets("height")]
    orientation: Annotated[
        Literal["upright", "lying"] | None, Sets("lying", words={"upright": False, "lying": True})
    ] = None
    loss_w_k: Annotated[float, Sets("loss")]
    location: Annotated[Location, Sets("location", words=LOCATIONS)]
    initial_temperature_c: Annotated[float | None, Sets("initial_temperature", CELSIUS)] = None
    conductivity_w_m_k: Annotated[float | None, Sets("conductivity")] = None
    coil_conductivity_w_m_k: Annotated[float | None, Sets("coil_conductivity")] = None
    density_kg_m3: Annotated[float | None, Sets("density")] = None
    specific_heat_j_kg_k: Annotated[float | None, Sets("specific_heat")] = None
    wall_capacity_kj_k: Annotated[float | None, Sets("wall_capacity", KILO)] = None
    wall_lag_h: Annotated[float | None, Sets("wall_lag", HOUR)] = None
    layers: Annotated[int | None, Sets("layers")] = None
    layer_volumes_l: PerLayer = None
    layer_losses_w_k: PerLayer = None
    layer_conductivities_w_m_k: PerLayer = None
    layer_initial_temperatures_c: PerLayer = None

    def values(self) -> dict[str, Value]:
        """Return the variables that the section sets, those of single layers among them."""
        values = super().values()
        count = self.layers or len(self.layer_volumes_l or ())
        for key, variable, scale, total in (
            ("layer_volumes_l", "volume_share", SAME, "volume_l"),
            ("layer_losses_w_k", "loss_share", SAME, "loss_w_k"),
            ("layer_conductivities_w_m_k", "conductivity", SAME, None),
            ("layer_initial_temperatures_c", "initial_temperature", CELSIUS, None),
        ):
            given = getattr(self, key)
            if given is None:
                continue
            self._check_layers(key, given, count, total)
            for number, value in enumerate(given, start=1):
                name = f"{self.prefix}layer[{number}].{variable}"
                values[name] = converted(key, value, name, scale)
        return values

    def _check_layers(self, key: str, given: list[float], count: int, total: str | None) -> None:
        if not count:
            raise KeyProblemError(
                key, f"needs {self.prefix}layers or {self.prefix}layer_volumes_l beside it"
            )
        if len(given) != count:
            raise KeyProblemError(key, f"has {len(given)} values for {count} layers")
        if min(given) < 0 or (key == "layer_volumes_l" and min(given) == 0):
            raise KeyProblemError(key, f"holds {min(given):g}, which is too small")
        if total and not math.isclose(sum(given), getattr(self, total), rel_tol=SUM_TOLERANCE):
            raise KeyProblemError(
                key,
                f"adds up to {sum(given):g}, but {self.prefix}{total} is {getattr(self, total):g}",
            )


class Preheater(Tank):
    """A tank that the collector heats, and that the cold water passes on its way to `[tank]`."""

    prefix: ClassVar = "preheater."
