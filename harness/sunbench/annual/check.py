"""A year repeated with finer steps and layers, to show its numerical error."""

from dataclasses import dataclass

from sunbench_fmu.physics.tank.record import MAXIMUM_LAYERS

from ..engines.job import Progress
from ..notices import Kind, Notice
from ..system.loading import variant
from .preparation import Setup, prepare
from .simulation import simulate
from .sums import Sums
from .year import Year

FINE_STEP = 60.0  # [s]
HEAT_LIMIT = 0.01  # of the load
ELECTRICITY_LIMIT = 0.02  # of the heat pump's electricity
LEAST_DIFFERENCE = 0.05  # [kWh] less is shown as none
ELECTRICITY = "heat_pump_electricity_kwh"
COMPARED = {
    "solar_heat_kwh": "solar heat",
    "backup_heat_kwh": "backup heat",
    "unmet_kwh": "unmet load",
    "tank_loss_kwh": "tank loss",
    ELECTRICITY: "heat-pump electricity",
}


@dataclass(frozen=True)
class Difference:
    """One annual sum of both years. The difference is the finer year's less the first's."""

    result_kwh: float
    finer_kwh: float
    difference_kwh: float
    difference_of_load_percent: float | None  # None without a load
    within_limit: bool


@dataclass(frozen=True)
class Check:
    """How the finer year was run, and its differences by the keys of `Sums`."""

    step_s: float
    layers: int
    own_layers: bool  # the system sets its layers, so they were kept
    differences: dict[str, Difference]

    @property
    def within_limits(self) -> bool:
        """Whether every difference is small enough to rely on the first year."""
        return all(each.within_limit for each in self.differences.values())

    @property
    def notices(self) -> tuple[Notice, ...]:
        """Name the differences that are too large, and how to get the finer figures."""
        large = [
            f"{COMPARED[key]} is {each.finer_kwh:.1f} kWh, not {each.result_kwh:.1f}"
            for key, each in self.differences.items()
            if not each.within_limit
        ]
        if not large:
            return ()
        layers = "" if self.own_layers else f" and tank.layers = {self.layers}"
        text = (
            f"This year has not converged: with a step of {self.step_s:.6g} s{layers}, "
            f"{'; '.join(large)}. Prefer those settings for this system."
        )
        return (Notice(Kind.UNCERTAIN, text),)


def differences(result: Sums, finer: Sums) -> dict[str, Difference]:
    """Compare two years. Without a load, heat is judged against the heat supplied."""
    load = result.load_kwh
    heat_limit = HEAT_LIMIT * (load or finer.solar_heat_kwh + finer.backup_heat_kwh)
    found = {}
    for key in COMPARED:
        first, second = getattr(result, key), getattr(finer, key)
        change = second - first
        limit = ELECTRICITY_LIMIT * second if key == ELECTRICITY else heat_limit
        percent = 100 * change / load if load else None
        is_within = abs(change) <= max(limit, LEAST_DIFFERENCE)
        found[key] = Difference(first, second, change, percent, is_within)
    return found


def _automatic_tanks(setup: Setup) -> list[str]:
    """Return the tables of the tanks whose layers the system leaves open."""
    tanks = {"tank": setup.system.tank, "preheater": setup.system.preheater}
    return [
        name for name, each in tanks.items() if each and not (each.layers or each.layer_volumes_l)
    ]


def finer_setup(setup: Setup) -> Setup:
    """Return the same year at no more than half the step, and with the most layers.

    Layers that the system sets are part of its model, and stay.
    """
    layers = {f"{name}.layers": MAXIMUM_LAYERS for name in _automatic_tanks(setup)}
    system = variant(setup.system, layers)
    step = min(FINE_STEP, setup.step_s / 2)
    return prepare(system, setup.climate, setup.load, setup.heating, step, "direct")


def simulate_and_check(setup: Setup, progress: Progress | None = None) -> tuple[Year, Check]:
    """Simulate a year, and then its finer twin. `progress` counts the hours of both."""
    report = progress or (lambda done, total: None)
    year = simulate(setup, lambda done, total: report(done, 2 * total))
    fine = finer_setup(setup)
    finer = simulate(fine, lambda done, total: report(total + done, 2 * total))
    found = differences(year.annual, finer.annual)
    own_layers = "tank" not in _automatic_tanks(setup)
    return year, Check(fine.step_s, len(finer.layer_volumes_l), own_layers, found)
