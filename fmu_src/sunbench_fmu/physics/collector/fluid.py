"""Density and viscosity of water with glycol, for natural circulation.

The coefficients are our own fits, up to 100 °C, to IAPWS water and to the correlations of
Å. Melinder, Properties of Secondary Working Fluids for Indirect Systems, IIR, 2010, both as
CoolProp computes them. The density's slope is within 0.01 kg/(m³ K), and the viscosity within 7 %.
"""

import math
from dataclasses import dataclass

ZERO_CELSIUS = 273.15
SHARE_STEP = 0.1
# For 0, 10, ... 60 % by mass: d0 to d3 of `density`, and v0 and v1 of `viscosity`.
WATER = (1000.18, 1.17, -57.9, 15.13, -10.374, 485.81)
PROPYLENE = (
    WATER,
    (1009.31, -4.92, -56.58, 17.7, -10.396, 539.2),
    (1020.08, -17.54, -47.97, 15.29, -10.541, 609.23),
    (1031.56, -31.34, -40.36, 13.57, -10.764, 695.29),
    (1042.35, -44.05, -34.19, 12.51, -11.008, 786.24),
    (1050.94, -53.91, -29.89, 12.14, -11.182, 864.01),
    (1055.98, -59.7, -27.88, 12.43, -11.185, 915.78),
)
ETHYLENE = (
    WATER,
    (1013.62, -6.69, -43.85, 6.54, -10.313, 510.46),
    (1029.06, -17.54, -37.34, 5.13, -10.259, 540.09),
    (1044.97, -28.46, -31.82, 4.71, -10.21, 570.01),
    (1060.39, -37.24, -27.99, 5.3, -10.169, 601.45),
    (1074.62, -43.44, -26.54, 6.88, -10.114, 632.73),
    (1087.85, -48.33, -28.16, 9.45, -10.025, 660.4),
)
VOGEL_OFFSET = 120.0  # [K]
# Beyond these the fits would turn round [°C].
COLDEST = -30.0
HOTTEST = 180.0


@dataclass(slots=True)
class Fluid:
    """The mixture, and the coefficients that `set_fluid` derives from it."""

    glycol_share: float = 0.0
    is_ethylene: bool = False
    d0: float = 0.0
    d1: float = 0.0
    d2: float = 0.0
    d3: float = 0.0
    v0: float = 0.0
    v1: float = 0.0
    densest: float = 0.0  # [°C]


def set_fluid(fluid: Fluid) -> None:
    """Interpolate the coefficients between the tabled shares of glycol. Our own."""
    fluid.d0 = fluid.d1 = fluid.d2 = fluid.d3 = fluid.v0 = fluid.v1 = 0.0
    position = fluid.glycol_share / SHARE_STEP
    for d0, d1, d2, d3, v0, v1 in ETHYLENE if fluid.is_ethylene else PROPYLENE:
        weight = max(1.0 - abs(position), 0.0)
        fluid.d0 += weight * d0
        fluid.d1 += weight * d1
        fluid.d2 += weight * d2
        fluid.d3 += weight * d3
        fluid.v0 += weight * v0
        fluid.v1 += weight * v1
        position -= 1.0
    root = math.sqrt(fluid.d2 * fluid.d2 - 3.0 * fluid.d1 * fluid.d3)
    fluid.densest = max(100.0 * fluid.d1 / (root - fluid.d2), COLDEST)


def density(fluid: Fluid, temperature: float) -> float:
    """Return the density ρ [kg/m³] at a temperature [K].

    ρ = d0 + d1·u + d2·u² + d3·u³,  u = ϑ/100 °C
    Our own fit. Below its peak it stays there, since freezing is not modelled.
    """
    u = 0.01 * min(max(temperature - ZERO_CELSIUS, fluid.densest), HOTTEST)
    return fluid.d0 + u * (fluid.d1 + u * (fluid.d2 + u * fluid.d3))


def viscosity(fluid: Fluid, temperature: float) -> float:
    """Return the dynamic viscosity μ [Pa s] at a temperature [K].

    ln μ = v0 + v1/(ϑ + 120 °C)
    Our own fit, in the form of Vogel's equation.
    """
    celsius = max(temperature - ZERO_CELSIUS, COLDEST)
    return math.exp(fluid.v0 + fluid.v1 / (celsius + VOGEL_OFFSET))
