"""The ready set-ups: which system a set of parameter values stands for."""

import copy
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sunbench_fmu.models.quantities import WATER_SPECIFIC_HEAT
from sunbench_profiles.dst import setup_template

from ..errors import InputError
from ..files.toml import Document, flattened
from ..system.description import System
from ..system.loading import checked_system, load_system
from ..system.names import built_in_name
from .black_box import WEATHER_TERMS, on_effective_area, take_kind
from .file import FitFile, FreeParameter
from .quantities import OFFSET, PORTS

FILTER_H = {"dst": 4.0, "system": 4.0, "store": 1 / 6, "collector": 1 / 6}
OPTICS = ("iam_50", "b0", "beam_modifiers", "transversal_modifiers")
WHOLE_NUMBERS = ("tank.layers", "preheater.layers", "thermosiphon.risers", "thermosiphon.bends")
# A collector-store loses up to about this through its aperture [W/(m² K)], day and night.
APERTURE_LOSS = 10.0
MEGAJOULES_PER_LITRE_KELVIN = WATER_SPECIFIC_HEAT / 1e6
# Ac*, uc*, Us, Cs, faux and the two of mixing, each with the key that it chiefly sets.
DST_KEYS = {
    "effective_area_m2": "collector.area_m2",
    "collector_loss_w_m2_k": "collector.a1_w_m2_k",
    "store_loss_w_k": "tank.loss_w_k",
    "store_capacity_mj_k": "tank.volume_l",
    "backup_fraction": "water_backup.inlet_percent",
    "draw_mixing_percent": "hot_water.mixing_percent",
    "stratification_k": "loop.flow_kg_s_m2",
}
# Where there are two tanks, the black box's store is the preheater.
ON_PREHEATER = {
    "tank.loss_w_k": "preheater.loss_w_k",
    "tank.volume_l": "preheater.volume_l",
    "hot_water.mixing_percent": "preheater_water.mixing_percent",
}
# What each set-up must be told, unless it starts from a system.
DECLARED = {
    "dst": ("collector.area_m2", "tank.volume_l"),
    "store": ("tank.volume_l", "tank.height_m"),
    "collector": ("collector.area_m2",),
}


def dst_values(given: Mapping[str, float]) -> dict[str, float]:
    """Return the keys of a system whose collector gains Ac*·max(0, G − uc*·(T − Ta)).

    T is the collector's mean temperature. Water comes from the bottom of the store, and returns
    to the top of the solar part, warmer by `stratification_k` at 1000 W/m² and no loss.
    Ac* [m²] and uc* [W/(m² K)] are named after ISO 9459-5; the mapping onto a system is our own.
    """
    area, loss, store_loss, capacity, backup, mixing, rise = (given[name] for name in DST_KEYS)
    heater = 100 * (1 - backup)
    volume = capacity / MEGAJOULES_PER_LITRE_KELVIN
    flow = 1000 / (WATER_SPECIFIC_HEAT * max(rise, 1e-3))
    chief = (area, loss, store_loss, volume, heater, mixing, flow)
    beside = ("solar.inlet_percent", "water_backup.outlet_percent", "water_backup.sensor_percent")
    return dict(zip(DST_KEYS.values(), chief, strict=True)) | dict.fromkeys(beside, heater)


def _usual_loss_w_k(volume_l: float) -> float:
    return float(0.16 * volume_l**0.5)


@dataclass(frozen=True)
class FitSetup:
    """A system's keys before the fit, and the parameters that change them."""

    file: FitFile
    origin: str
    data: dict[str, Any]
    declared: frozenset[str] = frozenset()  # the keys that `[set]` changed in the file's system
    kind: str = "pumped"  # of the product that a black box stands for

    @property
    def volume_l(self) -> Any:
        """The volume of the tank and any preheater before the fit, or None."""
        tank, preheater = (self.given(f"{name}.volume_l") for name in ("tank", "preheater"))
        return tank + preheater if tank and preheater else tank

    @property
    def _offsets(self) -> list[str]:
        return [f"{port.name}.{OFFSET}" for port in PORTS.get(self.file.model, PORTS["system"])]

    def given(self, key: str) -> Any:
        """Return a key's value before the fit, or None."""
        value = Document(self.origin, self.data).get(key)
        return None if isinstance(value, dict) else value

    def _dst_spans(self) -> dict[str, tuple[float, float, float]]:
        area = self.given("collector.area_m2")
        volume = self.given("preheater.volume_l") or self.given("tank.volume_l")
        capacity, loss = volume * MEGAJOULES_PER_LITRE_KELVIN, _usual_loss_w_k(volume)
        aperture = APERTURE_LOSS * area * (self.kind == "integral")
        ranges = [(0.6 * area, 0.1 * area, 1.1 * area), (8, 0.5, 30)]
        ranges += [(loss + aperture / 4, 0.01 * aperture, 6 * loss + aperture)]
        ranges += [(capacity, 0.5 * capacity, 1.5 * capacity), (0.4, 0.05, 0.9), (5, 0, 40)]
        return dict(zip(DST_KEYS, [*ranges, (10, 2, 50)], strict=True))

    def _idle_dst_parameters(self) -> list[str]:
        """Return those of `DST_KEYS` for which this kind of product has no part."""
        idle = ["backup_fraction"] if self.given("preheater.volume_l") else []
        return idle + ["collector_loss_w_m2_k", "stratification_k"] * (self.kind == "integral")

    def _black_box(self, changes: dict[str, Any]) -> dict[str, Any]:
        """Return the system's keys for the black box's parameters, and any others."""
        for name in changes.keys() & self._idle_dst_parameters():
            raise InputError(f"{self.origin}: this kind of system has no {name}.")
        own = {name: changes.pop(name, span[0]) for name, span in self._dst_spans().items()}
        keys: dict[str, Any] = dst_values(own)
        area = max(own["effective_area_m2"], 1e-6)
        if self.kind == "integral":
            # It gains Ac*·G in all its layers, and loses Us through the aperture, day and night.
            keys |= {"loop.kind": "integral", "collector.a1_w_m2_k": own["store_loss_w_k"] / area}
            keys |= {"tank.loss_w_k": 0, "solar.inlet_percent": 0, "loop.flow_kg_s_m2": None}
        if self.given("preheater.volume_l"):
            keys = {
                ON_PREHEATER.get(key, key): value
                for key, value in keys.items()
                if not key.startswith("water_backup.")
            }
            keys["solar.inlet_percent"] = 100 * (self.kind != "integral")
            keys |= changes
        else:
            keys |= changes
            # A declared thermostat keeps its height, unless the heater is found above it.
            sensor = "water_backup.sensor_percent"
            keys[sensor] = max(keys[sensor], self.given(sensor) or 0)
        for key in WEATHER_TERMS:
            if isinstance(term := keys.get(key, self.given(key)), int | float):
                keys[key] = on_effective_area(key, term, self.given("collector.area_m2") / area)
        return keys

    def ready_parameters(self, ports: set[str], has_backup: bool) -> list[FreeParameter]:
        """Return the set-up's own parameters, as far as the logs have ports and backup heat."""
        volume = self.given("tank.volume_l")
        spans: dict[str, tuple[float, float, float]]
        if self.file.model == "dst":
            idle = self._idle_dst_parameters() + ["backup_fraction"] * (not has_backup)
            spans = {name: span for name, span in self._dst_spans().items() if name not in idle}
            if self.given("preheater.volume_l"):
                loss = _usual_loss_w_k(volume)
                spans["tank.loss_w_k"] = (loss, 0, 6 * loss)
                if self.given("hot_water.exchanger") == "direct":
                    spans["hot_water.mixing_percent"] = (5, 0, 40)
        elif self.file.model == "collector":
            spans = {
                "eta0": (0.75, 0.2, 1),
                "diffuse_modifier": (0.9, 0.5, 1.3),
                "b0": (0.15, 0, 0.8),
            }
            spans |= {"a1_w_m2_k": (3, 0.1, 20), "a2_w_m2_k2": (0.01, 0, 0.1)}
            spans |= {"heat_capacity_kj_m2_k": (10, 1, 80)}
            unused = [
                key for key in ("b0", "diffuse_modifier") if self.given(f"collector.{key}") is None
            ]
            spans = {f"collector.{key}": span for key, span in spans.items() if key not in unused}
            for key in filter(self.given, WEATHER_TERMS):
                spans[key] = (self.given(key), 0, on_effective_area(key, self.given(key), 3))
            if self.given("collector.a3_j_m3_k"):
                spans["collector.a1_w_m2_k"] = (10, 0.1, 40)
        else:
            loss = _usual_loss_w_k(volume)
            spans = {"tank.volume_l": (volume, volume / 2, 1.5 * volume)}
            spans |= {"tank.loss_w_k": (loss, 0, 6 * loss), "tank.conductivity_w_m_k": (1.5, 0, 10)}
            water = volume * WATER_SPECIFIC_HEAT / 1000
            spans["tank.wall_capacity_kj_k"] = (0.05 * water, 0, 0.4 * water)
            spans["tank.wall_lag_h"] = (1, 0.05, 10)
            for port in sorted(ports):
                for key in (f"{port}.inlet_percent", f"{port}.outlet_percent"):
                    height = self.given(key) or 0
                    # A port at the very top or bottom would only trade against the volume.
                    if 0 < height < 100:
                        spans[key] = (height, max(height - 25, 0), min(height + 25, 100))
                if rate := self.given(f"{port}.exchanger_w_k"):
                    spans[f"{port}.exchanger_w_k"] = (rate, rate / 5, 5 * rate)
                if self.given(f"{port}.exchanger") not in ("coil", "jacket"):
                    spans[f"{port}.mixing_percent"] = (5, 0, 40)
            # The energy balance shows how the ports' sensors read against those of the first.
            for port in [each.name for each in PORTS["store"] if each.name in ports][1:]:
                spans[f"{port}.{OFFSET}"] = (0, -1, 1)
        return [
            FreeParameter(name=name, start=start, min=low, max=high)
            for name, (start, low, high) in spans.items()
        ]

    def keys_of(self, names: list[str]) -> list[str]:
        """Return the system's keys that these parameters chiefly set."""
        moved = ON_PREHEATER if self.given("preheater.volume_l") else {}
        black_box = {name: moved.get(key, key) for name, key in DST_KEYS.items()}
        return [
            black_box.get(name) or name.partition("[")[0]
            for name in names
            if name not in self._offsets
        ]

    def system(self, values: Mapping[str, float], as_a_whole: bool = True) -> System:
        """Return the system that has these parameter values."""
        changes: dict[str, Any] = {
            name: value for name, value in values.items() if name not in self._offsets
        }
        if self.file.model == "dst":
            changes = self._black_box(changes)
        document = Document(self.origin, copy.deepcopy(self.data))
        for name, value in changes.items():
            if entry := re.fullmatch(r"(.+)\[(\d+)\]", name):
                items = flattened(document.data).get(entry[1])
                if not (isinstance(items, list) and 1 <= int(entry[2]) <= len(items)):
                    raise InputError(f"{self.origin}: the system has no {name}.")
                items[int(entry[2]) - 1] = value
            else:
                document.override({name: round(value) if name in WHOLE_NUMBERS else value})
        return checked_system(document, [self.declared] if self.declared else [], as_a_whole)


def _template(file: FitFile, declared: Mapping[str, object], origin: str) -> dict[str, Any]:
    sizes = {}
    for key in DECLARED[file.model]:
        size = declared.get(key)
        if not isinstance(size, int | float) or size <= 0:
            raise InputError(f"{origin}: set.{key} is missing, or not a number above 0.")
        sizes[key] = size
    data = setup_template(file.model)
    if file.model == "dst" and any(key.startswith("preheater") for key in declared):
        size = declared.get("preheater.volume_l")
        if not isinstance(size, int | float) or size <= 0:
            raise InputError(f"{origin}: set.preheater.volume_l is missing, or not above 0.")
        data |= {"preheater": data["tank"], "preheater_water": dict(data["hot_water"])}
        data["tank"] = {"loss_w_k": _usual_loss_w_k(sizes["tank.volume_l"])}
        data["assumed"].append("preheater.height_m")
    if file.model == "collector":
        data["tank"]["volume_l"] = max(75.0 * sizes["collector.area_m2"], 10.0)
    if file.model == "store" and any(key.startswith("solar.") for key in declared):
        # A system file has no solar connection without a collector, which here has no area.
        part = setup_template("collector")
        data |= {name: part[name] for name in ("collector", "loop", "solar")}
        data["collector"]["area_m2"] = 0.0
        data["assumed"] += ["collector", "loop"]
    return data


def _tilt_as_tested(data: dict[str, Any], file: FitFile, place: str) -> None:
    """Give a thermosiphon or a field of rows the site's tilt, on which it depends."""
    tilt, collector = file.site.tilt_deg, data.get("collector", {})
    has_rows = collector.get("rows") not in (None, 1)
    if tilt is None or not (has_rows or (file.model == "system" and data.get("thermosiphon"))):
        return
    if (own := collector.setdefault("tilt_deg", tilt)) != tilt:
        what = "the shade between rows" if has_rows else "a thermosiphon's flow"
        raise InputError(
            f"{place}: site.tilt_deg is {tilt:g}, but collector.tilt_deg is {own}, and {what} "
            "depends on it. Give the tested tilt in [set]."
        )
    if has_rows and file.site.azimuth_deg is not None:
        collector.setdefault("azimuth_deg", file.site.azimuth_deg)


def read_setup(document: Document, file: FitFile, folder: Path) -> FitSetup:
    """Return the system before the fit: the file's own or the set-up's, with `[set]` applied."""
    declared = flattened(file.set)
    origin = document.place("set")
    kind = take_kind(declared, origin) if file.model == "dst" else "pumped"
    if file.system is None:
        data = _template(file, declared, origin)
    elif file.model == "dst":
        raise InputError(f'{document.place("system")}: "dst" is a model of its own; use [set].')
    else:
        source = built_in_name("system", file.system) or folder / file.system
        data = load_system(source).model_dump(exclude_none=True)
    start = Document(origin, data | {"name": file.name})
    start.override(declared)
    data = start.data
    data["assumed"] = [key for key in data.get("assumed", ()) if key not in declared]
    collector = data.get("collector", {})
    # Declared optics take the place of the set-up's own.
    if file.system is None and {f"collector.{key}" for key in OPTICS} & declared.keys():
        for key in (*OPTICS, *(("diffuse_modifier",) if "collector.iam_50" in declared else ())):
            if f"collector.{key}" not in declared:
                collector.pop(key, None)
    _tilt_as_tested(data, file, document.place("site.tilt_deg"))
    changed = frozenset(start.overridden if file.system else ())
    return FitSetup(file, document.place("free"), data, changed, kind)
