"""A collector's area and efficiency curve, from a library, an SRCC rating or a Keymark sheet."""

from pathlib import Path

import numpy as np

from sunbench_fmu.models.quantities import WATER_SPECIFIC_HEAT

from ...errors import InputError
from ...notices import Kind, Notice
from .entries import IN_FILE, Entries
from .library import rated_collector

USUAL_TEST_FLOW = 0.02  # [kg/(s m²)], which most of SAM's library was tested near
# [J/(kg K)]. The glycol's is the one that SAM reads its library with.
TEST_FLUIDS = {"water": WATER_SPECIFIC_HEAT, "glycol": 3400.0}
LEAST_SHARE = 0.3
NOTABLE_ERROR = 0.01


def _under(*keys: str) -> tuple[str, ...]:
    return tuple(f"collector.{key}" for key in keys)


NAME, LIBRARY = _under("name", "library")
AREA, MODULE, COUNT = _under("area_m2", "module_area_m2", "modules")
MEAN = _under("eta0", "a1_w_m2_k", "a2_w_m2_k2")
INLET = _under("inlet_eta0", "inlet_a1_w_m2_k", "inlet_a2_w_m2_k2")
TEST = FLOW, SPECIFIC_FLOW, FLUID = _under("test_flow_kg_s", "test_flow_kg_s_m2", "test_fluid")
PEAKS = (MEAN[0], INLET[0], "collector.eta0_hem")
FIELD = (
    *("library", "name", "area_m2", "modules", "tilt_deg", "azimuth_deg"),
    *("rows", "row_spacing_m", "slant_height_m"),
)


def look_up(entries: Entries) -> list[str]:
    """Enter the values of a library's collector, and return their keys.

    They rank just below its name, so that what is written beside the name counts.
    """
    entries.require(LIBRARY, NAME)
    entries.require(NAME, LIBRARY)
    if not entries.has(NAME):
        return []
    try:
        rated = rated_collector(Path(str(entries.get(LIBRARY))), str(entries.get(NAME)))
    except InputError as error:
        raise InputError(f"{entries.document.place(NAME)}: {error}") from None
    rank = entries.rank(NAME)
    if entries.rank(*PEAKS) == rank == IN_FILE:
        entries.choose(NAME, *PEAKS)
    if 0 < entries.rank(*PEAKS) < rank:
        # The file describes another collector, of which only the field's size and facing stay.
        own = _under(*(key for key in entries.document.data["collector"] if key not in FIELD))
        entries.drop(*(key for key in own if entries.rank(key) < rank))
    basis = rated.values.get("area_basis", "gross")
    for key in _under("area_basis", "coefficient_basis"):
        if str(entries.get(key) or basis).strip().lower() != basis:
            raise entries.refusal(key, f'must be "{basis}" for this collector from a library')
    values = {f"collector.{key}": value for key, value in rated.values.items()}
    for key, value in (values | {"collector.area_basis": basis}).items():
        if entries.rank(key) < rank:
            entries.store(key, value, rank - 0.5)
    data = entries.document.data
    if isinstance(text := data.get("description") or "", str):
        data["description"] = f"{text} (collector: {rated.name})" if text else rated.name
    return [key for key in values if entries.rank(key) < rank]


def field_area(entries: Entries) -> None:
    """Work out the field's area from that of one module and their count."""
    if entries.choose(AREA, COUNT) == AREA:
        # A library's module says nothing about the size of the field.
        if MODULE in entries.derived or entries.rank(MODULE) < entries.rank(AREA):
            return
        entries.choose(AREA, MODULE)
    entries.require(MODULE, COUNT)
    if entries.has(MODULE):
        area = entries.number(MODULE, 0) * entries.number_or_assume(COUNT, 1)
        entries.derive(AREA, area, MODULE, COUNT)


def on_mean_temperature(
    eta0: float, a1: float, a2: float, capacity_rate: float
) -> tuple[list[float], float]:
    """Return η0, a1 and a2 on the mean temperature, and the largest relative error in power.

    Tm = Tin + q/(2·C)
    with the power q [W/m²] and the test's capacity rate C [W/(m² K)]. A straight line on the inlet
    temperature is thus divided by 1 − a1/(2·C), exactly. A bent one has no exact twin, and is
    fitted at 400 to 1000 W/m² and up to 80 K above the air, as far as it keeps 30 % of its peak.
    """
    if not a2:
        factor = 1 / (1 - a1 / (2 * capacity_rate))
        return [eta0 * factor, a1 * factor, 0.0], 0.0
    sun = np.repeat(np.linspace(400, 1000, 4), 17)
    most_lost = (1 - LEAST_SHARE) * eta0 * sun
    reach = 2 * most_lost / (a1 + np.sqrt(a1**2 + 4 * a2 * most_lost))
    excess = np.minimum(reach, 80) * np.tile(np.linspace(0, 1, 17), 4)
    power = eta0 * sun - (a1 + a2 * excess) * excess
    mean = excess + power / (2 * capacity_rate)
    terms = np.column_stack([sun, -mean, -(mean**2)]) / power[:, None]
    weights = np.ones(len(terms))
    for _ in range(30):  # Lawson's reweighting, which makes the largest error least
        found = np.maximum(np.linalg.lstsq(terms * weights[:, None], weights)[0], 0)
        errors = abs(terms @ found - 1)
        weights *= np.sqrt((errors + 1e-9) / (errors.max() + 1e-9))
    return found.tolist(), float(errors.max())


def _test_flow(entries: Entries) -> float:
    """Return the flow of the test [kg/(s m²)]."""
    if entries.choose(FLOW, SPECIFIC_FLOW) != FLOW:
        return entries.number_or_assume(SPECIFIC_FLOW, USUAL_TEST_FLOW)
    bases = {str(entries.get(key)).lower() for key in _under("area_basis", "coefficient_basis")}
    if not entries.has(MODULE) or bases == {"gross", "aperture"}:
        raise entries.refusal(
            FLOW,
            "is the flow through one module, and needs module_area_m2 on the curve's own basis; "
            "or give test_flow_kg_s_m2",
        )
    return entries.number(FLOW, 0) / entries.number(MODULE, 1)


def inlet_curve(entries: Entries) -> None:
    """Convert a curve on the inlet temperature to the mean temperature."""
    entries.require(INLET[0], *INLET, *TEST)
    entries.require(INLET[1], INLET[0])
    if not entries.has(INLET[0]):
        return
    flow = _test_flow(entries)
    entries.assume(FLUID, "water")
    rate = flow * TEST_FLUIDS[str(entries.get(FLUID))]
    eta0, a1, a2 = (entries.number(key, 0) for key in INLET)
    # No collector loses more per kelvin at its inlet than its flow can carry.
    curve, error = on_mean_temperature(eta0, a1, a2, rate) if a1 < rate else ([], 0.0)
    if not curve or curve[0] > 1:
        raise entries.refusal(
            FLOW if entries.has(FLOW) else SPECIFIC_FLOW,
            f"is too low for this curve: at {flow:.2g} kg/(s m²), a collector with an intercept "
            f"of {eta0:g} and a slope of {a1:g} W/(m² K) would absorb more than all the sunlight. "
            "The flow may be that of a smaller module: give test_flow_kg_s_m2 from the rating",
        )
    for key, value in zip(MEAN, curve, strict=True):
        entries.derive(key, value, *INLET)
    if error > NOTABLE_ERROR:
        text = (
            "On the mean temperature, the collector's bent curve is met only within "
            f"{100 * error:.1f} % of its power."
        )
        entries.notices.append(Notice(Kind.APPROXIMATED, text))
