"""The `[collector]` table."""

import math
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from sunbench_fmu.fmi.declaration import Value
from sunbench_fmu.physics.collector import balance as collector
from sunbench_fmu.units import CELSIUS, Scale

from ..errors import InputError
from ..files.keys import KeyProblemError
from .papers.collector_keys import CollectorPapers
from .sections import Section, Sets, converted

Basis = Literal["aperture", "gross"]
Table = Annotated[list[float], Field(min_length=9, max_length=9)]
TABLES = {
    "beam_modifiers": "beam_modifier",
    "longitudinal_modifiers": "beam_modifier",
    "transversal_modifiers": "transversal_modifier",
}
FORMS = {
    "iam_50": collector.ONE_MODIFIER,
    "b0": collector.BY_B0,
    "beam_modifiers": collector.BY_TABLE,
    "transversal_modifiers": collector.BY_TWO_TABLES,
}
KILO = Scale("k", 1000.0)
ROW_KEYS = ("rows", "row_spacing_m", "slant_height_m")


@dataclass(frozen=True)
class Rows:
    """A field's rows: how many, from the foot of one to the next, and up a collector's slope."""

    count: int
    spacing_m: float
    slant_height_m: float

    def check_room(self, tilt_deg: float) -> None:
        """Refuse rows that overlap, as when the gap between them was given for their spacing."""
        depth = self.slant_height_m * math.cos(math.radians(tilt_deg))
        if self.spacing_m < depth - 1e-9:
            raise InputError(
                f"collector.row_spacing_m is {self.spacing_m:g}, but at a tilt of {tilt_deg:g}° "
                f"one row covers {depth:.2f} m. Measure from the foot of a row to that of the next."
            )


class Collector(Section):
    """The collector's data sheet, and how the field faces."""

    prefix: ClassVar = "collector."
    other_keys: ClassVar = tuple(CollectorPapers.model_fields)
    area_m2: Annotated[float, Sets("area")]
    area_basis: Basis | None = None
    coefficient_basis: Basis | None = None
    aperture_share: Annotated[float, Field(ge=0.1, le=1)] | None = None
    tilt_deg: Annotated[float, Field(ge=0, le=90)] | None = None
    azimuth_deg: Annotated[float, Field(ge=0, le=360)] | None = None
    rows: Annotated[int, Field(ge=1, le=10_000)] | None = None
    row_spacing_m: Annotated[float, Field(ge=0.1, le=100)] | None = None
    slant_height_m: Annotated[float, Field(ge=0.1, le=20)] | None = None
    eta0: Annotated[float, Sets("eta0")]
    a1_w_m2_k: Annotated[float, Sets("a1")]
    a2_w_m2_k2: Annotated[float, Sets("a2")]
    iam_50: Annotated[float | None, Sets("incidence_modifier")] = None
    b0: Annotated[float | None, Sets("b0")] = None
    beam_modifiers: Table | None = None
    transversal_modifiers: Table | None = None
    longitudinal_modifiers: Table | None = None
    tube_direction: Literal["vertical", "horizontal"] | None = None
    diffuse_modifier: Annotated[float | None, Sets("diffuse_modifier")] = None
    a3_j_m3_k: Annotated[float | None, Sets("a3")] = None
    a4: Annotated[float | None, Sets("a4")] = None
    a6_s_m: Annotated[float | None, Sets("a6")] = None
    a7_s_m: Annotated[float | None, Sets("a7")] = None
    reference_wind_m_s: Annotated[float | None, Sets("reference_wind")] = None
    wind_share: Annotated[float, Field(ge=0, le=2)] | None = None
    heat_capacity_kj_m2_k: Annotated[float | None, Sets("heat_capacity", KILO)] = None
    stagnation_c: Annotated[float | None, Field(gt=30), Sets("stagnation_temperature", CELSIUS)] = (
        None
    )

    def feels_wind(self) -> bool:
        """Return whether the wind changes its yield."""
        return bool(self.a3_j_m3_k or self.a6_s_m or self.a7_s_m)

    def feels_sky(self) -> bool:
        """Return whether long-wave irradiance changes its yield."""
        return bool(self.a4 or self.a7_s_m)

    def shading_rows(self) -> Rows | None:
        """Return the field's rows, if there are several."""
        if (self.rows or 1) == 1 or self.row_spacing_m is None or self.slant_height_m is None:
            return None
        return Rows(self.rows or 1, self.row_spacing_m, self.slant_height_m)

    def on_official_plane(self) -> "Collector":
        """Return it in the open at 45° south, where ratings and predictions put it."""
        return self.model_copy(update=dict.fromkeys(("tilt_deg", "azimuth_deg", *ROW_KEYS)))

    def _optics(self) -> dict[str, Value]:
        given = [key for key in FORMS if getattr(self, key) is not None]
        of_tubes = ("transversal_modifiers", "longitudinal_modifiers", "tube_direction")
        if stated := [key for key in of_tubes if getattr(self, key) is not None]:
            self.require(*of_tubes, reason=f"; {stated[0]} needs it")
        if len(given) > 1:
            raise KeyProblemError(given[1], f"cannot stand beside {given[0]}")
        if given in ([], ["iam_50"]):
            self.require("iam_50", reason="; or give b0 or beam_modifiers")
            if self.diffuse_modifier is not None:
                raise KeyProblemError("diffuse_modifier", "needs b0 or beam_modifiers, not iam_50")
            return {}
        self.require("diffuse_modifier", reason=f"; {given[0]} needs it")
        values: dict[str, Value] = {"collector.optics": FORMS[given[0]]}
        for key, variable in TABLES.items():
            for number, modifier in enumerate(getattr(self, key) or (), start=1):
                name = f"collector.{variable}_{10 * number}"
                values[name] = converted(key, modifier, name)
        return values

    def values(self) -> dict[str, Value]:
        """Return the variables that the section sets, with the coefficients on `area_m2`."""
        values = super().values() | self._optics()
        if self.rows != 1 and any(getattr(self, key) for key in ROW_KEYS):
            self.require(*ROW_KEYS, reason="; the shade between rows needs it")
        if self.coefficient_basis is not None:
            self.require("area_basis", reason="; coefficient_basis needs it")
        if self.coefficient_basis not in (None, self.area_basis):
            self.require("aperture_share", reason="; the two bases differ")
            factor = (self.aperture_share or 1) ** (1 if self.area_basis == "gross" else -1)
            given = (each for each in ("a3", "a4", "a6", "a7") if f"collector.{each}" in values)
            for each in ("eta0", "a1", "a2", "heat_capacity", *given):
                name = f"collector.{each}"
                values[name] = converted("aperture_share", factor * values.get(name, 0), name)
        return values
