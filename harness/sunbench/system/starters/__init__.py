"""Short, commented system files to start from, put together from the parts beside this module."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib.resources import files


@dataclass(frozen=True)
class Starter:
    """A kind of system: its parts, and the whole numbers in which it differs from them."""

    description: str
    parts: tuple[str, ...]
    sizes: Mapping[str, int] = field(default_factory=dict)
    heating: str | None = None

    def text(self) -> str:
        """Return the system file."""
        heading, *tables = (
            (files(__name__) / f"{part}.toml").read_text(encoding="utf-8")
            for part in ("heading", *self.parts)
        )
        if self.heating:
            heading += f'heating = "{self.heating}"  # space heating: a name or a file\n'
        text = "\n".join([f"# {self.description}.\n{heading}", *tables])
        for key, size in self.sizes.items():
            text = re.sub(rf"(?m)^{key} = \d+", f"{key} = {size}", text)
        return text


STARTERS = {
    "boiler": Starter(
        "Solar water heater with two coils and a boiler", ("keymark", "loop", "tank", "boiler")
    ),
    "electric": Starter(
        "Solar water heater with an immersion heater", ("keymark", "loop", "tank", "immersion")
    ),
    "preheater": Starter(
        "Solar tank before an instantaneous heater", ("keymark", "loop", "tank", "serial")
    ),
    "srcc": Starter(
        "Solar water heater with an SRCC-rated collector", ("srcc", "loop", "tank", "immersion")
    ),
    "combi": Starter(
        "Solar hot water and space heating",
        ("keymark", "loop", "tank", "boiler", "heating"),
        {"modules": 6, "volume_l": 900, "standing_loss_w": 130, "on_c": 62, "off_c": 67},
        heating="SH_LP",
    ),
    "thermosiphon": Starter(
        "Thermosiphon with a lying jacket tank on the roof", ("keymark", "thermosiphon", "serial")
    ),
    "collector-store": Starter(
        "Integral collector-store before an instantaneous heater", ("collector_store", "serial")
    ),
    "two-tank": Starter(
        "Solar preheater before an electric store",
        ("keymark", "loop", "preheater", "tank", "immersion"),
        {"inlet_percent": 10, "outlet_percent": 10},
    ),
    "heat-pump": Starter("Heat-pump water heater, with no collector", ("tank", "heat_pump")),
}
