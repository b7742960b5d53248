"""A system at other sizes of collector and tank, and the size whose heat costs least."""

import math
import os
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import product

import numpy as np

from ..annual.simulation import run_directly
from ..conditions.lookup import find_conditions
from ..engines.job import Progress
from ..errors import InputError, RunError
from ..notices import Kind, Notice, distinct
from ..system.description import System
from ..system.loading import SystemSource, load_system, variant
from ..system.names import Source
from ..system.papers.defaults import usual_pipe_loss_w_k, usual_pump_power_w
from .costing import GIVEN_KEYS, cost_beside, cost_system

MOST_SIZES = 50  # of each
# As multiples of the system's own size.
USUAL_SIZES = (0.4, 0.55, 0.7, 0.85, 1, 1.2, 1.4, 1.6, 1.8, 2)
# The shares of the investment that are assumed to follow the area and the volume.
AREA_SHARE, VOLUME_SHARE = 0.4, 0.25
# The power of the ratio of volumes that each key of a tank of the same shape follows.
WITH_VOLUME = {"height_m": 1 / 3, "loss_w_k": 2 / 3, "wall_capacity_kj_k": 2 / 3}
WITH_VOLUME |= {"layer_volumes_l": 1.0, "layer_losses_w_k": 2 / 3}
WITH_AREA = {"pipe_loss_w_k": usual_pipe_loss_w_k, "pump_power_w": usual_pump_power_w}
SCALING_NOTICE = Notice(
    Kind.ASSUMED,
    "At other sizes the tank keeps its shape, its insulation and the relative heights of its "
    "ports. The solar exchanger and the flow follow the area, and the pipes and the pump grow as "
    "the defaults do. The backup and the maintenance stay the same. Each size's saving is "
    "against the system as it was given, without its collector.",
)
NO_PRICES_NOTICE = Notice(
    Kind.LEFT_OUT, "The system has no [cost] table, so no size has a cost of heat or is the best."
)


@dataclass(frozen=True)
class Size:
    """One size. The names are the JSON keys; `overrides` makes it of the system."""

    area_m2: float
    volume_l: float
    overrides: dict[str, object]
    solar_fraction: float | None = None
    solar_heat_kwh: float | None = None
    backup_heat_kwh: float | None = None
    unmet_kwh: float | None = None
    investment_eur: float | None = None
    saved_energy_kwh: float | None = None
    cost_of_heat_eur_kwh: float | None = None
    error: str | None = None


@dataclass(frozen=True)
class Sizing:
    """Each volume for each area, in that order."""

    system: System
    areas_m2: list[float]
    volumes_l: list[float]
    cases: list[Size]
    best: Size | None
    notices: tuple[Notice, ...]


def _sizes(given: Sequence[float] | None, own: float, what: str) -> list[float]:
    if given is None:
        return [own if each == 1 else float(f"{own * each:.2g}") for each in USUAL_SIZES]
    sizes = sorted(set(map(float, given)))
    if not (0 < len(sizes) <= MOST_SIZES and all(0 < each < math.inf for each in sizes)):
        raise InputError(f"Give 1 to {MOST_SIZES} {what}, each above 0.")
    return sizes


def scaled(system: System, area_m2: float, volume_l: float) -> dict[str, object]:
    """Return the keys of a system at another size, by the rules of `SCALING_NOTICE`."""
    table, tank = "preheater" if system.preheater else "tank", system.solar_tank()
    own = system.collector.area_m2 if system.collector else area_m2
    keys: dict[str, object] = {"collector.area_m2": area_m2, f"{table}.volume_l": volume_l}
    for key, power in WITH_VOLUME.items():
        if value := getattr(tank, key):
            keys[f"{table}.{key}"] = (
                np.array(value) * (volume_l / tank.volume_l) ** power
            ).tolist()
    if (solar := system.solar) and solar.exchanger_w_k:
        # A rate that rises with the flow already follows the area in part.
        power = 1 - (solar.exchanger_flow_exponent or 0)
        keys["solar.exchanger_w_k"] = solar.exchanger_w_k * (area_m2 / own) ** power
    if loop := system.loop:
        for key, usual in WITH_AREA.items():
            if value := getattr(loop, key):
                keys[f"loop.{key}"] = value * usual(area_m2) / usual(own)
    if system.thermosiphon and system.thermosiphon.risers:
        keys["thermosiphon.risers"] = max(round(system.thermosiphon.risers * area_m2 / own), 1)
    return keys


def _prices(system: System, area_m2: float, volume_l: float) -> tuple[float, float, list[Notice]]:
    """Return what a further m² and a further litre cost [€], and what is assumed of that."""
    if not (cost := system.cost):
        return 0.0, 0.0, [NO_PRICES_NOTICE]
    prices, notices = [], []
    for key, unit, share, size in (
        ("collector_eur_m2", "m²", AREA_SHARE, area_m2),
        ("tank_eur_l", "litre", VOLUME_SHARE, volume_l),
    ):
        if (price := getattr(cost, key)) is None:
            price = share * cost.investment_eur / size
            text = (
                f"A further {unit} is assumed to cost {price:.3g} €, as if {share:.0%} of the "
                f"investment went by it. The best size depends on that: give cost.{key}."
            )
            notices.append(Notice(Kind.ASSUMED, text))
        prices.append(price)
    return prices[0], prices[1], notices


def _best_notices(best: Size | None, areas: list[float], volumes: list[float]) -> list[Notice]:
    sides = ((best.area_m2, areas), (best.volume_l, volumes)) if best else ()
    if any(len(sizes) > 1 and size in (sizes[0], sizes[-1]) for size, sizes in sides):
        text = "The best size lies at the edge of those tried, so one beyond it may be better."
        return [Notice(Kind.UNCERTAIN, text)]
    return []


def size_system(
    source: SystemSource,
    areas: Sequence[float] | None,
    volumes: Sequence[float] | None,
    conditions: tuple[Source | None, Source | None, Source | None],
    overrides: Mapping[str, object] | None,
    progress: Progress,
) -> Sizing:
    """Simulate each size in a climate with its loads, and price all beside one reference."""
    system = load_system(source, overrides)
    if not (system.collector and system.collector.area_m2):
        raise InputError(f"{system.name} has no collector to size.")
    area, volume = system.collector.area_m2, system.solar_tank().volume_l
    areas, volumes = _sizes(areas, area, "areas"), _sizes(volumes, volume, "volumes")
    weather, water, warmth = find_conditions(system, *conditions)
    # Without its data-sheet keys, so that nothing is derived anew. Given savings hold for one size.
    data = system.model_dump(exclude_none=True, exclude={"cost": set(GIVEN_KEYS)})
    plain = System.model_validate(data)
    own = run_directly(plain, weather, water, warmth or "None")
    per_m2, per_l, notices = _prices(plain, area, volume)
    base = plain.cost and cost_system(plain, climate=weather, load=water, heating=warmth or "None")

    def at(size: tuple[float, float]) -> Size:
        keys = scaled(plain, *size)
        try:
            try:
                year = run_directly(variant(plain, keys), weather, water, warmth or "None").annual
            except ValueError:
                load_system(plain, keys)  # words a refusal in the file's keys
                raise
        except (InputError, RunError) as error:
            return Size(*size, keys, error=str(error))
        heat = year.solar_fraction, year.solar_heat_kwh, year.backup_heat_kwh, year.unmet_kwh
        if not (base and plain.cost):
            return Size(*size, keys, *heat)
        price = plain.cost.investment_eur + per_m2 * (size[0] - area) + per_l * (size[1] - volume)
        if price <= (plain.cost.subsidy_eur or 0) < plain.cost.investment_eur:
            return Size(*size, keys, *heat, error="The prices leave nothing to pay at this size.")
        return Size(*size, keys, *heat, price, *cost_beside(base, own.annual, year, price))

    sizes, cases = list(product(areas, volumes)), []
    pool = ThreadPoolExecutor(os.cpu_count())
    try:
        for case in pool.map(at, sizes):
            cases.append(case)
            progress(len(cases), len(sizes))
    finally:
        pool.shutdown(cancel_futures=True)
    if all(each.solar_fraction is None for each in cases):
        raise InputError(f"None of the sizes could be simulated. The first: {cases[0].error}")
    priced = [each for each in cases if each.cost_of_heat_eur_kwh is not None]
    best = min(priced, key=lambda each: each.cost_of_heat_eur_kwh or 0, default=None)
    if failed := [each for each in cases if each.error]:
        text = f"{len(failed)} of the sizes have no full result. The first: {failed[0].error}"
        notices.append(Notice(Kind.LEFT_OUT, text))
    if best and best.unmet_kwh is not None:
        chosen = variant(plain, best.overrides)
        met = run_directly(chosen, weather, water, warmth or "None")
        own_notices = met.notices[len(met.setup.notices) :]
        notices += (Notice(each.kind, f"At the best size: {each.text}") for each in own_notices)
    notices += [*_best_notices(best, areas, volumes), SCALING_NOTICE, *own.setup.notices]
    return Sizing(system, areas, volumes, cases, best, distinct(notices))
