"""Collectors by name from SAM's library of SRCC ratings, or one of Keymark certificates."""

from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache
from pathlib import Path
from unicodedata import normalize

from ...errors import InputError
from ...files.sheet import Row, Sheet, key
from .keymark_library import Certificate, Stated

# By the key of `[collector]` that each column gives: its headings, and its limits.
COLUMNS = {
    "module_area_m2": (("Area", "area_coll"), 0.01, 1000),
    "inlet_eta0": (("FRta",), 0.01, 1),
    "inlet_a1_w_m2_k": (("FRUL",), 0, 50),
    "b0": (("IAM", "b0"), -5, 1),
    "test_flow_kg_s": (("Test Flow Rate", "test_flow"), 0, 10),
}
FLUIDS = {"0": "water", "1": "glycol", "water": "water", "glycol": "glycol"}
PEAKS = {"frta", "eta0b", "eta0hem"}
MOST_SUGGESTIONS = 5


@dataclass(frozen=True)
class Rated:
    """A collector's full name, and its values by the keys of `[collector]`."""

    name: str
    values: dict[str, Stated]


class Library:
    """A library's rows. Only the row that is asked for has to be sound."""

    def __init__(self, path: Path) -> None:
        self._sheet = Sheet(path)
        start = self._sheet.find(lambda cells: "name" in cells and bool(PEAKS & set(cells)))
        if start is None:
            raise self._sheet.error(
                "is no collector library: it needs the columns Name, Area, FRta, FRUL and IAM, "
                "or name, eta0b, a1 and the others of SunPeek's list"
            )
        self._heading = self._sheet.rows[start]
        self._rows: dict[str, list[Row]] = {}
        self._names: dict[str, str] = {}
        name_at, number_at = self._index("Name"), self._index("SRCC Number")
        for row in self._sheet.rows[start + 1 :]:
            name = " ".join(_cell(row, name_at).split())
            # SAM's own files have two more lines of heading, for units and variables.
            if name and key(name) not in ("name", "units", "0"):
                self._names[_plain(name)] = name
                for each in {_plain(name), _plain(_cell(row, number_at))} - {""}:
                    self._rows.setdefault(each, []).append(row)

    def _index(self, *headings: str) -> int | None:
        wanted = set(map(key, headings))
        found = [index for index, cell in enumerate(self._heading.cells) if key(cell) in wanted]
        if len(found) > 1:
            raise self._sheet.error(f"has the column {headings[0]} twice", self._heading.line)
        return found[0] if found else None

    def _nearest(self, name: str) -> list[str]:
        words = [key(word) for word in name.split()]
        holding = [each for each in self._names if all(word in key(each) for word in words)]
        # A short name is compared with the ends of the long ones, where the model stands.
        ends = {each[-len(_plain(name)) - 2 :]: each for each in self._names}
        near = [ends[end] for end in get_close_matches(_plain(name), ends, MOST_SUGGESTIONS)]
        whole = get_close_matches(_plain(name), self._names, MOST_SUGGESTIONS, cutoff=0.8)
        found = dict.fromkeys(sorted(holding, key=len) or [*whole, *near])
        return [self._names[each] for each in found][:MOST_SUGGESTIONS]

    def _values(self, row: Row) -> dict[str, Stated]:
        if len(row.cells) > len(self._heading.cells):
            cause = "has more cells than headings; a comma in a name or number needs quotes"
            raise self._sheet.error(cause, row.line)
        if self._index("FRta") is None:
            return Certificate(
                self._sheet, row, lambda name: _cell(row, self._index(name))
            ).values()
        values: dict[str, Stated] = {}
        for name, (headings, low, high) in COLUMNS.items():
            index = self._index(*headings)
            if name == "test_flow_kg_s" and not _cell(row, index):
                continue
            if index is None:
                raise self._sheet.error(f"has no column {headings[0]}", self._heading.line)
            value = self._sheet.number(_cell(row, index), headings[0], row.line, "Put in a value")
            if not low <= value <= high:
                cause = f"{headings[0]} = {value:g} is outside {low:g} to {high:g}"
                raise self._sheet.error(f"{cause}; check its unit and sign", row.line)
            # A test flow of 0 is the library's mark for one that is not known.
            if value or name != "test_flow_kg_s":
                values[name] = value
        if fluid := _cell(row, self._index("Test Fluid")):
            word = fluid.casefold().replace(",", ".").removesuffix(".0")
            if word not in FLUIDS:
                cause = f"Test Fluid is {fluid[:40]!r}, not 0 for water or 1 for glycol"
                raise self._sheet.error(cause, row.line)
            values["test_fluid"] = FLUIDS[word]
        return values

    def find(self, name: str) -> Rated:
        """Return the collector of this name or SRCC number, in any letter case and spacing."""
        rows = self._rows.get(_plain(name))
        if not rows:
            nearest = " or ".join(f'"{each}"' for each in self._nearest(name[:200]))
            hint = f" Did you mean {nearest}?" if nearest else ""
            raise InputError(f'{self._sheet.path} has no collector "{name[:200]}".{hint}')
        values = self._values(rows[0])
        for other in rows[1:]:
            if self._values(other) != values:
                lines = f"lines {rows[0].line} and {other.line}"
                raise self._sheet.error(f'"{name}" stands twice, with different values', lines)
        return Rated(" ".join(_cell(rows[0], self._index("Name")).split()), values)


def _cell(row: Row, index: int | None) -> str:
    return row.cells[index] if index is not None and index < len(row.cells) else ""


def _plain(name: str) -> str:
    return "".join(normalize("NFKC", name).casefold().split())


@lru_cache(maxsize=4)
def _library(path: Path, _version: object) -> Library:
    return Library(path)


def rated_collector(path: Path, name: str) -> Rated:
    """Return a collector from a library, which is read once for all the cases of a batch."""
    try:
        status = path.stat()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
    return _library(path, (status.st_ino, status.st_mtime_ns, status.st_size)).find(name)
