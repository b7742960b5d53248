"""Seeded ordinary systems without a pump, with two tanks, or with a circulation loop."""

import math
import random
from pathlib import Path
from tempfile import TemporaryDirectory

import tomli_w

import sunbench

KINDS = (
    "jacket",
    "jacket with element",
    "direct thermosiphon",
    "low tank",
    "collector-store",
    "two tanks",
    "thermosiphon before a store",
    "circulation",
)
CLIMATES = ("ErP_AVG", "ErP_COLD", "ErP_WARM", "Imp_Davos", "Imp_Athens")
# With the litres of a tank that suits each.
LOADS = {"M": 180, "L": 300, "XL": 450, "ErP_SPS_I_L": 250, "SolKey-Athens-200": 280}
SERIAL = {"kind": "serial", "power_kw": 40}


def _heater(chance, level, is_element):
    on = chance.randint(55, 59)
    usual = {"kind": "tank", "on_c": on, "off_c": on + chance.randint(3, 6)}
    usual |= {"outlet_percent": level, "sensor_percent": level + chance.randint(3, 14)}
    if is_element:
        return usual | {"inlet_percent": level, "exchanger": "direct", "power_kw": 3}
    coil = {"inlet_percent": level + 27, "exchanger": "coil", "power_kw": 16}
    return usual | coil | {"exchanger_w_k": chance.randint(350, 800)}


def _thermosiphon(chance, kind, area, tank):
    is_direct = kind in ("direct thermosiphon", "low tank")
    if not is_direct or chance.random() < 0.5:
        del tank["height_m"]
        tank |= {"orientation": "lying", "location": "OUT"}
    above = chance.uniform(-0.9, -0.2) if kind == "low tank" else chance.uniform(0, 0.6)
    circuit = {"tank_above_m": above, "check_valve": chance.random() < 0.3}
    if chance.random() < 0.3:
        circuit |= {"pressure_drop_pa": chance.uniform(30, 200), "pressure_drop_flow_kg_s_m2": 0.02}
    solar = {"exchanger": "direct", "inlet_percent": chance.randint(50, 90)}
    if not is_direct:
        solar = {"exchanger": "jacket", "inlet_percent": chance.choice((50, 75, 100))}
        solar["exchanger_w_k"] = area * chance.uniform(35, 110)
    return {"thermosiphon": circuit, "solar": solar | {"outlet_percent": chance.randint(0, 7)}}


def tables_of(seed, number):
    chance, kind = random.Random(f"{seed}:{number}"), KINDS[number % len(KINDS)]
    load = chance.choice(sorted(LOADS))
    litres = round(LOADS[load] * chance.uniform(0.8, 1.3))
    area = litres / chance.uniform(45, 100)
    collector = {"area_m2": area, "eta0": chance.uniform(0.68, 0.82), "iam_50": 0.93}
    collector |= {"a1_w_m2_k": chance.uniform(2, 6.5), "a2_w_m2_k2": 0.012}
    tank = {"volume_l": litres, "height_m": 0.23 * litres ** (1 / 3), "location": "HS"}
    tank["loss_w_k"] = chance.uniform(0.09, 0.18) * math.sqrt(litres)
    tables = {"format": 1, "name": f"{kind} {seed}:{number}", "collector": collector, "tank": tank}
    tables["conditions"] = {"climate": chance.choice(CLIMATES), "load": load}
    tables["water_backup"] = SERIAL
    tables["hot_water"] = {"inlet_percent": 0, "outlet_percent": 100, "exchanger": "direct"}
    tables["hot_water"]["mixing_percent"] = chance.choice((0, 5, 15))
    if kind == "collector-store":
        collector |= {"a1_w_m2_k": chance.uniform(1.5, 5), "a2_w_m2_k2": 0}
        tank |= {"location": "OUT", "loss_w_k": chance.uniform(0, 1)}
        return tables | {"loop": {"kind": "integral"}}
    if chance.random() < 0.3:
        collector["heat_capacity_kj_m2_k"] = chance.uniform(5, 12)
    if kind in ("two tanks", "circulation"):
        tables["solar"] = {"exchanger": "coil", "inlet_percent": chance.randint(28, 44)}
    else:
        tables |= _thermosiphon(chance, kind, area, tank)
    if kind in ("jacket with element", "circulation"):
        is_element = kind != "circulation" or chance.random() < 0.4
        tables["water_backup"] = _heater(chance, chance.randint(48, 62), is_element)
    if kind == "circulation":
        loss = litres / chance.uniform(40, 150)
        tables["circulation"] = {"loss_w_k": loss, "flow_l_h": loss * chance.uniform(5, 20)}
        tables["circulation"]["return_percent"] = chance.randint(25, 85)
        if chance.random() < 0.6:
            tables["circulation"]["hours"] = [[6, 9], [17, 22]]
    if kind in ("two tanks", "thermosiphon before a store"):
        store = round(litres * chance.uniform(0.5, 0.9))
        tables["preheater"] = tank
        tables["tank"] = {"volume_l": store, "loss_w_k": 0.11 * math.sqrt(store)}
        tables["water_backup"] = _heater(chance, chance.randint(5, 20), chance.random() < 0.5)
    return tables


def installed_system(seed, number):
    """Return a system as its short file gives it, with all that is assumed for such a file."""
    with TemporaryDirectory() as folder:
        path = Path(folder) / "system.toml"
        path.write_text(tomli_w.dumps(tables_of(seed, number)), encoding="utf-8")
        return sunbench.load_system(path)


def finer_layers(system):
    return {f"{name}.layers": 64 for name in ("tank", "preheater") if getattr(system, name)}
