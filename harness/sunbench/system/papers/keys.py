"""The keys that a file may hold in place of a system's own. A `System` keeps none of them."""

from typing import Annotated

from pydantic import Field

from ...files.keys import TomlTable
from .collector_keys import CollectorPapers


class LoopPapers(TomlTable):
    """The pipes, as an installer knows them."""

    pipe_length_m: Annotated[float, Field(ge=0, le=1e4)] | None = None
    pipe_loss_w_m_k: Annotated[float, Field(ge=0, le=10)] | None = None
    pipe_diameter_mm: Annotated[float, Field(ge=2, le=1000)] | None = None
    insulation_mm: Annotated[float, Field(ge=0, le=500)] | None = None
    insulation_w_m_k: Annotated[float, Field(ge=0.001, le=1)] | None = None


class TankPapers(TomlTable):
    """What a tank's label states."""

    standing_loss_w: Annotated[float, Field(ge=0, le=1e6)] | None = None
    standing_loss_kwh_day: Annotated[float, Field(ge=0, le=1e4)] | None = None


class Papers(TomlTable):
    """All such keys of one file."""

    collector: CollectorPapers
    loop: LoopPapers
    tank: TankPapers
    preheater: TankPapers


TABLES: dict[str, type[TomlTable]] = {
    "collector": CollectorPapers,
    "loop": LoopPapers,
    "tank": TankPapers,
    "preheater": TankPapers,
}
