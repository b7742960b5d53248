"""A row of a library of Solar Keymark certificates, under the headings that SunPeek gives them."""

import json
from collections.abc import Callable

from ...files.sheet import Row, Sheet, key
from .entries import is_number

Stated = float | str | list[float]
# By the key of `[collector]` that each column gives: its heading, and its highest value.
NUMBERS = {
    "eta0": ("eta0b", 1),
    "eta0_hem": ("eta0hem", 1),
    "a1_w_m2_k": ("a1", 50),
    "a2_w_m2_k2": ("a2", 0.5),
    "a3_j_m3_k": ("a3", 50),
    "a4": ("a4", 2),
    "a6_s_m": ("a6", 1),
    "a7_s_m": ("a7", 1),
    "a8_w_m2_k4": ("a8", 1e-5),
    "diffuse_modifier": ("kd", 2),
}
AREAS = {"gross": "area_gr", "aperture": "area_ap"}
CAPACITIES = {"kj": "heat_capacity_kj_m2_k", "jm": "heat_capacity_j_m2_k"}


class Certificate:
    """One row. `cell` gives its text under a heading, which is empty if there is no such column."""

    def __init__(self, sheet: Sheet, row: Row, cell: Callable[[str], str]) -> None:
        self._sheet, self._line, self._cell = sheet, row.line, cell

    def _number(self, heading: str, high: float) -> float:
        value = self._sheet.number(self._cell(heading), heading, self._line, "Put in a value")
        if not 0 <= value <= high:
            cause = f"{heading} = {value:g} is outside 0 to {high:g}; check its unit and sign"
            raise self._sheet.error(cause, self._line)
        return value

    def _lists(self, heading: str, most: int = 1) -> list[list[float]]:
        """Return the list of numbers in a cell, or the lists within its list."""
        try:
            found = json.loads(self._cell(heading))
        except (ValueError, RecursionError):
            found = None
        is_nested = isinstance(found, list) and found and isinstance(found[0], list)
        lists = found if is_nested else [found]
        if len(lists) > most or not all(
            isinstance(each, list) and each and all(map(is_number, each)) for each in lists
        ):
            raise self._sheet.error(f"{heading} should be a list such as [1, 0.9]", self._line)
        return list(lists)

    def _optics(self) -> dict[str, Stated]:
        if self._cell("iam_reference"):
            tables = self._lists("iam_reference", 2)
            axes = ["transversal", "longitudinal"] if len(tables) == 2 else ["beam"]
            named = zip((f"{axis}_modifiers" for axis in axes), tables, strict=True)
            return {"modifier_angles_deg": self._lists("aoi_reference")[0], **dict(named)}
        if self._cell("iam_args") and key(self._cell("iam_kind")) == "iamk50":
            return {"iam_50": self._lists("iam_args")[0][0]}
        return {"iam_50": self._number("k50", 2)}

    def _capacity(self) -> dict[str, Stated]:
        heading = next(filter(self._cell, ("a5", "ceff")), None)
        if heading is None:
            return {}
        if (name := CAPACITIES.get(key(self._cell(f"{heading}_unit"))[:2])) is None:
            raise self._sheet.error(f"{heading}_unit should be kJ/(m² K) or J/(m² K)", self._line)
        return {name: self._number(heading, 1e6)}

    def values(self) -> dict[str, Stated]:
        """Return its values by the keys of `[collector]`."""
        if (basis := key(self._cell("test_reference_area"))) not in AREAS:
            raise self._sheet.error("test_reference_area should be gross or aperture", self._line)
        values: dict[str, Stated] = {"area_basis": basis}
        values["module_area_m2"] = self._number(AREAS[basis], 1000)
        peak = "eta0hem" if self._cell("eta0hem") and not self._cell("eta0b") else "eta0b"
        for name, (heading, high) in NUMBERS.items():
            if heading in (peak, "a1", "a2") or (self._cell(heading) and "eta0" not in heading):
                values[name] = self._number(heading, high)
        return values | self._optics() | self._capacity()
