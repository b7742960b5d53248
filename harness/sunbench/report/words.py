"""Keys in words, and numbers as people read them."""

import math
import re
from collections.abc import Callable

Cell = str | float | bool | None
# By the end of a key, the longest first.
UNITS = {
    "j_kg_k2": "J/(kg K²)", "w_m2_k2": "W/(m² K²)", "kj_m2_k": "kJ/(m² K)", "kg_s_m2": "kg/(s m²)",
    "eur_kwh": "€/kWh", "w_m2_k": "W/(m² K)", "j_kg_k": "J/(kg K)", "w_m_k": "W/(m K)",
    "kg_m3": "kg/m³", "mj_m2": "MJ/m²", "l_min": "l/min", "w_m2": "W/m²", "kj_k": "kJ/K",
    "mj_k": "MJ/K", "kg_h": "kg/h", "m3_h": "m³/h", "w_k": "W/K", "w_s": "W/s", "percent": "%",
    "j_m3_k": "J/(m³ K)", "l_h": "l/h", "m_s": "m/s", "s_m": "s/m", "mm": "mm", "pa": "Pa",
    "kwh": "kWh", "deg": "°", "eur": "€", "kw": "kW", "m2": "m²", "m3": "m³", "db": "dB",
    "c": "°C", "h": "h", "k": "K", "l": "l", "m": "m", "s": "s", "w": "W",
}  # fmt: skip
NAMES = {"trnsys": "TRNSYS", "soltherm": "SolTherm", "lcoh": "LCoH", "vat": "VAT", "cop": "COP"}
NAMES |= {"fchart": "f-chart", "q ref": "Qref", "q elec": "Qelec", "q fuel": "Qfuel"}
NAMES |= {"q cor": "Qcor", "v40": "V40", "x": "X", "y": "Y", "sha256": "SHA-256"}


def words_and_unit(key: str) -> tuple[str, str]:
    """Return a key in words, and the unit that it ends in."""
    suffix = next((each for each in UNITS if key.endswith(f"_{each}")), "")
    unit = "h" if key.endswith("hours") else UNITS.get(suffix, "")
    words = key.removesuffix(f"_{suffix}").replace("_", " ").replace(".", ": ")
    words = re.sub(rf"\b({'|'.join(NAMES)})\b", lambda found: NAMES[found[0]], words)
    return words[:1].upper() + words[1:], unit


def heading(key: str, is_number: bool = True) -> str:
    """Return a key in words, with its unit if it stands for numbers."""
    words, unit = words_and_unit(key)
    return f"{words} [{unit or '-'}]" if is_number or unit else words


def is_number(cell: object) -> bool:
    """Tell a number from text and from yes or no."""
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def number(value: float | None, decimals: int = 0) -> str:
    """Write a number with no minus sign on a zero, or nothing for None."""
    return "" if value is None else f"{value:z.{decimals}f}"


def fixed(decimals: int) -> Callable[[float], str]:
    """Return a function that writes numbers with so many decimals."""
    return lambda value: number(value, decimals)


def decimals_for(size: float) -> int:
    """Return the decimals that show about four digits of a number of this size."""
    return min(max(3 - math.floor(math.log10(size)), 0), 6) if size > 1e-7 else 0


def cell_text(cell: Cell, decimals: int | None = None) -> str:
    """Write any cell; a number with about four digits unless `decimals` are given."""
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        return number(cell, decimals_for(abs(cell)) if decimals is None else decimals)
    return "" if cell is None else str(cell)
