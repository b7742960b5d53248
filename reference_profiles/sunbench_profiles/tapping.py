"""The ten tapping profiles of Regulation (EU) 814/2013, Annex III."""

from dataclasses import dataclass
from functools import cache

from .tables import read_rows

PROFILE_NAMES = ("3XS", "XXS", "XS", "S", "M", "L", "XL", "XXL", "3XL", "4XL")


@dataclass(frozen=True)
class Draw:
    """One draw: heat counts from `useful_temperature_c` (Tm), and must reach the peak (Tp)."""

    start_s: int
    energy_kwh: float
    flow_l_min: float
    useful_temperature_c: float
    peak_temperature_c: float | None


@dataclass(frozen=True)
class TappingProfile:
    """A day of draws."""

    name: str
    draws: tuple[Draw, ...]

    @property
    def reference_energy_kwh(self) -> float:
        """Return Qref, the useful energy of the day."""
        return sum(draw.energy_kwh for draw in self.draws)


def _draw(row: dict[str, str]) -> Draw:
    hours, minutes = row["time"].split(":")
    return Draw(
        start_s=3600 * int(hours) + 60 * int(minutes),
        energy_kwh=float(row["q_tap_kwh"]),
        flow_l_min=float(row["flow_l_min"]),
        useful_temperature_c=float(row["t_m_c"]),
        peak_temperature_c=float(row["t_p_c"]) if row["t_p_c"] else None,
    )


@cache
def tapping_profile(name: str) -> TappingProfile:
    """Return the profile that `PROFILE_NAMES` lists under a name."""
    rows = read_rows("tapping_profiles.csv")
    return TappingProfile(name, tuple(_draw(row) for row in rows if row["profile"] == name))
