"""The loop's heat loss from its pipes, and its fluid's properties from the share of glycol."""

import math

from ..glycols import GLYCOLS, glycol_property
from .entries import Entries

LOSS, LENGTH, PER_METRE = "loop.pipe_loss_w_k", "loop.pipe_length_m", "loop.pipe_loss_w_m_k"
# The pipe's outer diameter, and its insulation's thickness and conductivity, with their defaults.
BUILD = {"loop.pipe_diameter_mm": 18, "loop.insulation_mm": 20, "loop.insulation_w_m_k": 0.04}
SURFACE_W_M2_K = 10.0  # our own round figure for convection and radiation in calm air
SHARE, KIND = "loop.glycol_percent", "loop.glycol"


def pipe_loss_w_m_k(diameter_mm: float, insulation_mm: float, conductivity: float) -> float:
    """Return the loss of a metre of pipe [W/(m K)].

    U = π / (ln(D/d)/(2·λ) + 1/(h·D))
    with the pipe's and the insulation's outer diameters d and D [m], its conductivity λ [W/(m K)]
    and the surface's coefficient h [W/(m² K)]: steady conduction through a cylindrical shell.
    """
    inner, outer = diameter_mm / 1000, (diameter_mm + 2 * insulation_mm) / 1000
    return math.pi / (math.log(outer / inner) / (2 * conductivity) + 1 / (SURFACE_W_M2_K * outer))


def pipes(entries: Entries) -> None:
    """Work out the loss of the pipes from their length and insulation."""
    entries.require(LENGTH, PER_METRE, *BUILD)
    if not entries.has(LENGTH) or entries.rank(LOSS) > entries.rank(LENGTH, PER_METRE, *BUILD):
        return
    if entries.choose(PER_METRE, max(BUILD, key=entries.rank)) == PER_METRE:
        per_metre = entries.number(PER_METRE, 0)
    else:
        per_metre = pipe_loss_w_m_k(*(entries.number_or_assume(*each) for each in BUILD.items()))
    entries.derive(LOSS, entries.number(LENGTH, 0) * per_metre, LENGTH, PER_METRE, *BUILD)


def fluid(entries: Entries) -> None:
    """Look up the properties of water with glycol, unless they are given beside it."""
    entries.require(SHARE, KIND)
    if not entries.has(SHARE):
        return
    entries.assume(KIND, "propylene")
    if entries.word(KIND) not in GLYCOLS:
        return  # refused with the system
    names = ["specific_heat_j_kg_k", "specific_heat_slope_j_kg_k2"]
    # The density only weighs the fluid's volume.
    for name in names + ["density_kg_m3"] * entries.has("loop.fluid_volume_l"):
        if entries.rank(f"loop.{name}") < (rank := entries.rank(SHARE, KIND)):
            value = glycol_property(name, entries.word(KIND), entries.number(SHARE, 0))
            entries.store(f"loop.{name}", value, rank)
