"""What a log can hold for each kind of model."""

from dataclasses import dataclass

from sunbench_fmu.models.connections import CONNECTIONS

from ..annual.logged_sky import FURTHER_SKY
from ..files.quantities import AIR, FLOW, FLUID, SKY, WATER, Quantity

# After the name of a port, a parameter of its sensors and not of the device.
OFFSET = "outlet_offset_k"
EXCLUDE = {"exclude": Quantity("flag", "1", "", 0, 1)}


@dataclass(frozen=True)
class Port:
    """Where heat is measured. Its quantities are `prefix` and flow, inlet and outlet."""

    name: str
    prefix: str
    sign: int  # 1 where heat counts as it leaves the device, −1 as it enters
    is_water: bool = True

    def quantities(self) -> dict[str, Quantity]:
        """Return the port's three quantities."""
        fluid = WATER if self.is_water else FLUID
        return {self.flow: FLOW, self.inlet: fluid, self.outlet: fluid}

    @property
    def flow(self) -> str:
        """Return the name of its flow."""
        return f"{self.prefix}flow"

    @property
    def inlet(self) -> str:
        """Return the name of the temperature that enters the device."""
        return f"{self.prefix}inlet"

    @property
    def outlet(self) -> str:
        """Return the name of the temperature that leaves it."""
        return f"{self.prefix}outlet"


PORTS = {
    "system": (Port("hot_water", "", 1),),
    "collector": (Port("loop", "loop_", 1, is_water=False),),
    "store": tuple(
        Port(name, f"{name}_", -1 if index < 3 else 1, name != "solar")
        for index, name in enumerate(CONNECTIONS)
    ),
}
CIRCULATION = "circulation_flow"
# These are read only for a device that feels them.
FURTHER = FURTHER_SKY | {CIRCULATION: FLOW}
AROUND = {
    "system": SKY | FURTHER | {"room": AIR, "backup": Quantity("power", "W", "_w", -50, 1e7)},
    "collector": SKY | FURTHER_SKY,
    "store": {"room": AIR},
}


def quantities_of(device: str) -> dict[str, Quantity]:
    """Return all that a log of a system, collector or store can hold, besides the time."""
    at_ports = {name: each for port in PORTS[device] for name, each in port.quantities().items()}
    return at_ports | AROUND[device] | EXCLUDE
