"""The iterating master's steps. It knows its FMUs only by numbers, and so it stays compilable.

It runs as Python over Python FMUs, and compiled over native ones. `sunbench.engines.wiring` says
which variables each transfer moves. Calls cost more than the physics, so none is made that would
only repeat what an FMU holds.
"""

from dataclasses import dataclass, field
from typing import Any

from sunbench_fmu.numerics import Search, begin_search, count_of, is_settled

from .master_calls import ROLL_BACK, SAVE, STEP, TRANSFER, call

ROUNDING = 1e-12

# The FMUs. The loop heats the preheater if there is one, and else the tank.
LOOP, HEATED, BEHIND, PUMP = range(4)

# The transfers. Those of a table's inputs and outputs follow, from `TABLE` on.
TO_LOOP, LOOP_ADVICE, ENABLE, DISABLE, GET_OFFER, SET_OFFER, GET_COLUMNS, SET_COLUMNS = range(8)
FROM_TANK, TANK_ADVICE, PLAN, GET_DRAW, SET_DRAW, GET_FEED, SET_FEED = range(8, 15)
PUMP_ADVICE, GET_BACKUP, SET_BACKUP, GET_USE, SET_USE, GET_FLAGS, SET_FLAGS, TABLE = range(15, 23)

# Places in `Master.values`. What one transfer moves stands together, in its order.
INLET, REFUSED, STORE, LOOP_PACE, RETURN, UNWANTED, CONTROL = range(7)
TANK_PACE, SUNNY_PACE, COLDEST, PLANNED, DRAW, BEHIND_PACE, FEED, PUMP_PACE, CAP = range(7, 16)
OFFER_SIZE = 5
OFFER, LAST_OFFER, COLUMNS, BACKUP, USE, ROW = 16, 24, 32, 40, 48, 56
MOST_COLUMNS = 512


@dataclass(slots=True)
class Master:
    """What a system consists of, the values on its wires, and what its FMUs now hold."""

    links: int = 0  # as Python, the functions themselves; compiled, the address of `Links`
    has_failed: bool = False
    has_pump: bool = False
    has_preheater: bool = False
    has_heat_pump: bool = False
    hottest_inlet: float = 0.0

    is_enabled: bool = False
    is_resting: bool = False  # the tank holds the offer of a loop that is not enabled
    could_pump: bool = False
    search: Search = field(default_factory=Search)
    values: list[float] = field(default_factory=lambda: [0.0] * (ROW + MOST_COLUMNS))

    # A table's rows: their widths, the ends of their transfers, and where the heat pump's cap is.
    steps_per_row: int = 0
    input_count: int = 0
    output_count: int = 0
    inputs_end: int = 0
    outputs_end: int = 0
    cap_place: int = 0


def enable(master: Master, is_enabled: bool) -> None:
    """Let the loop's pump run, or hold it."""
    if is_enabled != master.is_enabled:
        call(master, TRANSFER, ENABLE if is_enabled else DISABLE, 0.0)
        master.is_enabled = is_enabled


def feed_loop(master: Master, inlet: float, refused: float) -> None:
    """Give the loop an inlet temperature [K], and the heat flow [W] that the tank refuses."""
    master.values[INLET] = min(inlet, master.hottest_inlet)
    master.values[REFUSED] = refused
    call(master, TRANSFER, TO_LOOP, 0.0)


def step_loop(master: Master, refused: float, duration: float) -> None:
    """Step the loop [s] from the search's guess."""
    feed_loop(master, master.search.guess, refused)
    call(master, STEP, LOOP, duration)


def step_tank(master: Master, duration: float) -> None:
    """Step the heated tank [s] on the loop's offer, and read its answer."""
    call(master, TRANSFER, SET_OFFER, 0.0)
    call(master, STEP, HEATED, duration)
    call(master, TRANSFER, FROM_TANK, 0.0)


def takes_new_offer(master: Master) -> bool:
    """Read the loop's offer, and tell whether it differs from the last."""
    call(master, TRANSFER, GET_OFFER, 0.0)
    values = master.values
    is_new = False
    for index in range(OFFER_SIZE):
        is_new = is_new or values[OFFER + index] != values[LAST_OFFER + index]
        values[LAST_OFFER + index] = values[OFFER + index]
    return is_new


def rest(master: Master, duration: float) -> None:
    """Take a step [s] in which the pump stays off."""
    enable(master, False)
    call(master, STEP, LOOP, duration)
    if not master.is_resting:
        call(master, TRANSFER, GET_OFFER, 0.0)
        call(master, TRANSFER, SET_OFFER, 0.0)
        master.is_resting = True
    call(master, STEP, HEATED, duration)
    call(master, TRANSFER, FROM_TANK, 0.0)


def iterate(master: Master, duration: float) -> None:
    """Take a step [s], and repeat it until loop and tank agree on the return temperature."""
    values = master.values
    master.is_resting = False
    enable(master, True)
    if not master.has_pump:
        call(master, TRANSFER, GET_COLUMNS, 0.0)
        call(master, TRANSFER, SET_COLUMNS, 0.0)
    call(master, SAVE, LOOP, 0.0)
    call(master, SAVE, HEATED, 0.0)
    begin_search(master.search, values[RETURN])
    step_loop(master, 0.0, duration)
    takes_new_offer(master)
    step_tank(master, duration)
    while not is_settled(master.search, values[RETURN]):
        call(master, ROLL_BACK, LOOP, 0.0)
        step_loop(master, 0.0, duration)
        if takes_new_offer(master):
            call(master, ROLL_BACK, HEATED, 0.0)
            step_tank(master, duration)
    if values[UNWANTED] > 0.0:
        call(master, ROLL_BACK, LOOP, 0.0)
        # A tank that takes nothing is at its cut-off, and the collector stagnates.
        enable(master, values[UNWANTED] < values[OFFER] * (1.0 - ROUNDING))
        step_loop(master, values[UNWANTED] if master.is_enabled else 0.0, duration)


def feed_preheater(master: Master, duration: float) -> None:
    """Give the preheater the flow that the tank behind it will draw in `duration` s."""
    master.values[PLANNED] = duration
    call(master, TRANSFER, PLAN, 0.0)
    call(master, TRANSFER, GET_DRAW, 0.0)
    call(master, TRANSFER, SET_DRAW, 0.0)


def pace(master: Master) -> float:
    """Return the steps per second that the FMUs ask for, on the inputs that they now have."""
    values = master.values
    if master.has_preheater:
        feed_preheater(master, 0.0)
    call(master, TRANSFER, TANK_ADVICE, 0.0)
    feed_loop(master, values[COLDEST], 0.0)
    call(master, TRANSFER, LOOP_ADVICE, 0.0)
    if master.has_heat_pump:
        call(master, TRANSFER, PUMP_ADVICE, 0.0)
    master.could_pump = values[LOOP_PACE] > 0.0
    sunny = max(values[SUNNY_PACE], values[LOOP_PACE]) if master.could_pump else 0.0
    return max(values[TANK_PACE], values[BEHIND_PACE], values[PUMP_PACE], sunny)


def take_substep(master: Master, duration: float) -> None:
    """Take one of the steps [s] that `pace` asked for.

    A heat pump makes its offer first, and hears last what became of it. A preheater steps on the
    water that the tank behind it will draw, and that tank then on its heat.
    """
    values = master.values
    if master.has_heat_pump:
        call(master, TRANSFER, GET_BACKUP, 0.0)
        values[BACKUP] = min(values[BACKUP], values[CAP])
        values[BACKUP + 1] = min(values[BACKUP + 1], values[CAP])
        call(master, TRANSFER, SET_BACKUP, 0.0)
    if master.has_preheater:
        feed_preheater(master, duration)
    if master.could_pump:
        iterate(master, duration)
    else:
        rest(master, duration)
    values[STORE] = values[CONTROL]
    if master.has_preheater:
        call(master, TRANSFER, GET_FEED, 0.0)
        call(master, TRANSFER, SET_FEED, 0.0)
        call(master, STEP, BEHIND, duration)
    if master.has_heat_pump:
        for transfer in range(GET_USE, TABLE):
            call(master, TRANSFER, transfer, 0.0)
        call(master, STEP, PUMP, duration)


def run_rows(master: Master, rows: int, duration: float, inputs: Any, outputs: Any) -> None:
    """Hold each row of a flat table for some steps of `duration` s, and fill a row of outputs."""
    values, width, count = master.values, master.input_count, master.output_count
    for row in range(rows):
        for column in range(width):
            values[ROW + column] = inputs[row * width + column]
        values[CAP] = values[master.cap_place]
        for transfer in range(TABLE, master.inputs_end):
            call(master, TRANSFER, transfer, 0.0)
        for _ in range(master.steps_per_row):
            parts = count_of(pace(master), duration)
            for _ in range(parts):
                take_substep(master, duration / parts)
        for transfer in range(master.inputs_end, master.outputs_end):
            call(master, TRANSFER, transfer, 0.0)
        if master.has_failed:
            return
        for column in range(count):
            outputs[row * count + column] = values[ROW + width + column]
