"""The `[circulation]` table."""

from typing import Annotated, ClassVar

from pydantic import Field

from sunbench_fmu.fmi.declaration import Value
from sunbench_fmu.units import PERCENT, Scale
from sunbench_profiles.tables import HOURS_PER_DAY

from ..files.keys import KeyProblemError
from .sections import LOCATIONS, Location, Section, Sets

LITRE_PER_HOUR = Scale("l/h", 1 / 3600)
Hour = Annotated[int, Field(ge=0, le=HOURS_PER_DAY)]
Period = Annotated[list[Hour], Field(min_length=2, max_length=2)]


class Circulation(Section):
    """A loop that keeps the pipes to the taps warm."""

    prefix: ClassVar = "tank.circulation."
    flow_l_h: Annotated[float, Sets("m_flow", LITRE_PER_HOUR)]
    loss_w_k: Annotated[float, Sets("pipe_loss")]
    location: Annotated[Location, Sets("location", words=LOCATIONS)]
    return_percent: Annotated[float, Sets("return_height", PERCENT)]
    mixing_percent: Annotated[float | None, Sets("mixing_length", PERCENT)] = None
    pump_power_w: Annotated[float, Sets("pump_power")]
    hours: Annotated[list[Period], Field(min_length=1, max_length=HOURS_PER_DAY)] | None = None

    def hourly_flow(self) -> list[float] | None:
        """Return the flow [kg/s] in each hour of a day; None if it never changes."""
        if self.hours is None:
            return None
        running = {
            hour % HOURS_PER_DAY
            for start, end in self.hours
            for hour in range(start, end if end > start else end + HOURS_PER_DAY)
        }
        flow = LITRE_PER_HOUR.to_si(self.flow_l_h)
        return [flow * (hour in running) for hour in range(HOURS_PER_DAY)]

    def values(self) -> dict[str, Value]:
        """Return the variables that the section sets."""
        for start, end in self.hours or ():
            if start == end:
                cause = f"has a period from {start} to {end}; the whole day is [0, 24]"
                raise KeyProblemError("hours", cause)
        return super().values() | {f"{self.prefix}connected": True}
