"""Usual values for thermosiphons and collector-stores. All of them are our own."""

import math

from sunbench_profiles.climates import TILT

from .entries import Entries

KIND = "loop.kind"
RISERS_PER_METRE = 8
PIPE_LOSS_W_M_K = 0.25
GLYCOL_PERCENT = 40
SIDEWAYS_M = 0.5  # of each pipe, beyond what it has to climb
PORT_LOSSES = 1.5  # 0.5 for leaving the tank and 1 for entering it
CHECK_VALVE_LOSS = 5.0


def kind_of(entries: Entries) -> str:
    """Return the loop's kind, which a `[thermosiphon]` table implies."""
    table = entries.document.data.get("thermosiphon")
    if isinstance(table, dict) and not entries.has(KIND):
        rank = entries.rank(*(f"thermosiphon.{key}" for key in table))
        entries.store(KIND, "thermosiphon", max(rank, 1))
    if isinstance(table, dict) and entries.word(KIND) in ("pumped", "integral"):
        raise entries.refusal("thermosiphon", 'needs loop.kind "thermosiphon"')
    return entries.word(KIND) if entries.has(KIND) else "pumped"


def _settle(entries: Entries, **values: object) -> None:
    """Give keys the values that the kind implies, unless they were set along with it or later."""
    for name, value in values.items():
        key = name.replace("__", ".")
        if entries.rank(key) < entries.rank(KIND):
            entries.store(key, value, 0)


def assume_glycol(entries: Entries) -> None:
    """Assume antifreeze in a thermosiphon that has an exchanger, unless its share is given."""
    is_direct = entries.word("solar.exchanger") == "direct"
    if kind_of(entries) != "thermosiphon" or is_direct or entries.has("loop.glycol_percent"):
        return
    entries.assume("loop.glycol_percent", GLYCOL_PERCENT)
    # Above that of a missing key, so that the properties follow, and below that of the file.
    entries.ranks["loop.glycol_percent"] = 0.5


def _circuit(entries: Entries, area: float, tank: str) -> None:
    def number(key: str, default: float) -> float:
        return entries.number_or_assume(f"thermosiphon.{key}", default)

    length = max(number("collector_length_m", 2.0), 0.1)
    above = number("tank_above_m", 0.1)
    if not entries.has("thermosiphon.pressure_drop_pa"):
        risers = max(round(RISERS_PER_METRE * area / length), 1)
        entries.assume_all("thermosiphon", risers=risers, riser_bore_mm=7, header_bore_mm=20)
    height = entries.number(f"{tank}.height_m", 0.5, 0, 50)
    inlet, outlet = (
        above + height * entries.number(f"solar.{port}_percent", 0, 0, 100) / 100
        for port in ("inlet", "outlet")
    )
    tilt = math.radians(entries.number("collector.tilt_deg", TILT, 0, 90))
    hot = abs(inlet) + SIDEWAYS_M
    cold = math.hypot(length * math.cos(tilt), length * math.sin(tilt) + outlet) + SIDEWAYS_M
    if entries.rank("loop.pipe_length_m") > entries.rank("thermosiphon.pipe_length_m"):
        given = max(entries.number("loop.pipe_length_m", 0), 0.1)
        entries.store("thermosiphon.pipe_length_m", given, 0)
    pipes = number("pipe_length_m", round(hot + cold, 2))
    has_valve = entries.get("thermosiphon.check_valve") is True
    entries.assume_all(
        "thermosiphon",
        hot_pipe_percent=round(100 * hot / (hot + cold)),
        pipe_bore_mm=round(10 * math.sqrt(max(area, 2))),
        bends=4,
        local_loss=PORT_LOSSES + CHECK_VALVE_LOSS * has_valve,
        check_valve=False,
    )
    entries.assume_all("loop", pipe_loss_w_k=PIPE_LOSS_W_M_K * pipes, pipe_location="OUT")


def thermosiphon(entries: Entries, area: float, tank: str) -> None:
    """Assume what is missing from a thermosiphon, whose tank has the table `tank`."""
    _settle(entries, loop__pump_power_w=0, loop__controller_power_w=0)
    is_direct = entries.word("solar.exchanger") == "direct"
    inlet = 65 if is_direct else 100
    entries.assume_all("solar", exchanger="jacket", inlet_percent=inlet, outlet_percent=0)
    entries.assume_all("solar", sensor_percent=100, cutoff_c=100)
    _circuit(entries, area, tank)


def collector_store(entries: Entries, tank: str) -> None:
    """Settle what an integral collector-store, whose tank has the table `tank`, does not have."""
    _settle(entries, loop__pump_power_w=0, loop__controller_power_w=0, loop__pipe_loss_w_k=0)
    _settle(entries, loop__pipe_location="OUT", **{f"{tank}__location": "OUT"})
    _settle(entries, solar__exchanger="direct", solar__inlet_percent=0, solar__outlet_percent=0)
    for key, value in (("solar.sensor_percent", 100), ("collector.a2_w_m2_k2", 0)):
        if not entries.has(key):
            entries.store(key, value, 0)
    entries.assume("solar.cutoff_c", 100)
    entries.assume(f"{tank}.loss_w_k", 0)
