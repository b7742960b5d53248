"""Water with glycol.

From the correlations of Å. Melinder, Properties of Secondary Working Fluids for Indirect Systems,
IIR, 2010: values at 20 °C, the specific heat's mean slope from there to 80 °C, and where ice forms.
"""

import numpy as np

PERCENTS = (0, 10, 20, 30, 40, 50, 60)  # by mass
GLYCOLS = {
    "propylene": {
        "specific_heat_j_kg_k": (4187, 4076, 3977, 3857, 3707, 3530, 3340),
        "specific_heat_slope_j_kg_k2": (0.18, 1.41, 2.08, 2.59, 3.15, 3.83, 4.49),
        "density_kg_m3": (999, 1006, 1015, 1024, 1032, 1039, 1043),
        "freezing_c": (0, -2.9, -7.2, -12.8, -20.6, -32.2, -50.0),
    },
    "ethylene": {
        "specific_heat_j_kg_k": (4186, 4046, 3896, 3718, 3519, 3312, 3098),
        "specific_heat_slope_j_kg_k2": (0.17, 1.02, 1.81, 2.66, 3.58, 4.49, 5.21),
        "density_kg_m3": (997, 1011, 1024, 1038, 1052, 1065, 1077),
        "freezing_c": (0, -3.4, -7.9, -14.6, -23.8, -36.0, -51.2),
    },
}


def glycol_property(name: str, glycol: str, percent: float) -> float:
    """Return a property in the unit that ends its name, linear between the tabled shares."""
    return float(np.interp(percent, PERCENTS, GLYCOLS[glycol][name]))
