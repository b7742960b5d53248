"""A virtual rig behind a real Modbus server, with a watchdog and faults to rehearse."""

import asyncio
import math
import socket
import time
from collections.abc import Callable
from typing import Any

import tomli_w
from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

from ..errors import RunError
from ..system.description import System
from .file import FORMAT, LONGEST_STEP
from .registers import Register, decode, encode
from .signals import COMMANDS, READINGS, SAFE, Signal
from .stops import stop_requests
from .virtual_plant import VirtualPlant, virtual_plant

HOST = "127.0.0.1"
TICK_S = 0.02
FAULT_ADDRESS = 200  # 1 blocked flow, 2 over-temperature, 3 frozen readings, 4 a broken sensor
HEATER = Register(address=202, type="float32", unit="W")  # what the heater is driven with
SYSTEM_FILE = "system.toml"  # beside the rig file
WATCHDOG = {name: value for name, value in SAFE.items() if name != "collector_sensor"}
NOTICE = "The rig is virtual: nothing here was measured."


def _laid_out(signals: dict[str, Signal], address: int) -> dict[str, Register]:
    registers = {}
    for name, signal in signals.items():
        kind = "float64" if name == "clock" else "uint16" if signal.unit == "1" else "float32"
        described = {"address": address, "type": kind, "unit": signal.unit}
        registers[name] = Register.model_validate(described)
        address = registers[name].end
    return registers


READ = _laid_out(READINGS, 0)
WRITE = _laid_out(COMMANDS, 100)


class VirtualRig:
    """In lockstep it runs up to each `clock` that it is sent, and otherwise in real time."""

    def __init__(self, plant: VirtualPlant, lockstep: bool, watchdog_s: float) -> None:
        self._plant, self._lockstep, self._watchdog = plant, lockstep, watchdog_s
        self._commands = dict.fromkeys(COMMANDS, 0.0)
        self._beat_at = -math.inf
        self._ticked_at = time.perf_counter()
        self._counter = self._fault = 0

    def _applied(self) -> dict[str, float]:
        is_alive = time.perf_counter() - self._beat_at <= self._watchdog
        return self._commands if is_alive else self._commands | WATCHDOG

    def _step(self, duration: float) -> None:
        self._counter = (self._counter + 1) % 65536
        if 0 < duration <= LONGEST_STEP + 1e-6:
            self._plant.step(duration, self._applied(), self._fault == 1)

    def tick(self) -> None:
        """Let the time since the last tick pass."""
        before, self._ticked_at = self._ticked_at, time.perf_counter()
        self._step(0.0 if self._lockstep else self._ticked_at - before)

    def _take_commands(self, words: list[int]) -> None:
        before = self._commands
        self._commands = {
            name: decode(each, words[each.address : each.end], COMMANDS[name].unit)
            for name, each in WRITE.items()
        }
        self._fault = words[FAULT_ADDRESS]
        if self._commands["heartbeat"] != before["heartbeat"]:
            self._beat_at = time.perf_counter()
        if self._lockstep:
            self._step(self._commands["clock"] - before["clock"])

    def _publish_readings(self, words: list[int]) -> None:
        words[HEATER.address : HEATER.end] = encode(HEATER, self._applied()["power"], "W")
        faults = {1: {"loop_flow": 0.0}, 2: {"loop_outlet": 130.0}, 4: {"loop_inlet": math.nan}}
        values = self._plant.readings | {"counter": self._counter} | faults.get(self._fault, {})
        for name, value in values.items() if self._fault != 3 else ():
            words[READ[name].address : READ[name].end] = encode(
                READ[name], value, READINGS[name].unit
            )

    async def on_request(
        self, _: int, __: int, address: int, count: int, words: list[int], written: Any
    ) -> None:
        """Act on a request, before the server answers it."""
        if written:
            words[address : address + count] = written
            self._take_commands(words)
        else:
            self._publish_readings(words)


def _rig_file(plant: VirtualPlant, profile: str, port: int, lockstep: bool) -> str:
    timing: dict[str, object] = {"period_s": 0.5}
    limits = {"power_w": plant.rated_w, "ramp_w_s": plant.rated_w / 5, "temperature_c": 110}
    limits |= {"least_flow_l_min": round(plant.flow_l_min / 4, 3), "pump_cycles": True}
    modbus: dict[str, object] = {"host": HOST, "port": port}
    if lockstep:
        timing = {
            "period_s": 0.002,
            "time_scale": 30_000,
            "draw_time_scale": 2500,
            "lockstep": True,
        }
        # Both processes share the machine, and neither runs ahead of the other.
        limits |= {"stale_s": 10, "overrun_s": 10}
        modbus["timeout_s"] = 10
    heading = {"format": FORMAT, "name": "Virtual rig", "system": SYSTEM_FILE, "notice": NOTICE}
    tables = {"cycle": {"profile": profile}, "timing": timing, "limits": limits, "modbus": modbus}
    lines = [tomli_w.dumps(heading | tables)]
    for side, registers in (("read", READ), ("write", WRITE)):
        lines.append(f"[modbus.{side}]")
        lines += (
            f'{name} = {{ address = {each.address}, type = "{each.type}", unit = "{each.unit}" }}'
            for name, each in registers.items()
        )
        lines.append("")
    return "\n".join(lines)


async def _serve(rig: VirtualRig, port: int, ready: Callable[[int], None], stop: list[str]) -> None:
    memory = SimData(0, count=HEATER.end, values=0, datatype=DataType.REGISTERS)
    server = ModbusTcpServer(SimDevice(0, memory, action=rig.on_request), address=(HOST, port))
    try:
        await server.serve_forever(background=True)
    except RuntimeError:
        raise RunError(f"Port {port} of {HOST} is not free.") from None
    listening: socket.socket = server.transport.sockets[0]  # type: ignore[attr-defined]
    try:
        ready(listening.getsockname()[1])
        while not stop:
            await asyncio.sleep(TICK_S)
            rig.tick()
    finally:
        await server.shutdown()  # type: ignore[no-untyped-call]


def serve_rig(
    system: System,
    *,
    profile: str,
    port: int,
    lockstep: bool,
    watchdog_s: float,
    ready: Callable[[str, int], None],
    stop: list[str] | None = None,
) -> None:
    """Serve a virtual rig on loopback until stopped. `ready` gets its rig file's text and port."""
    with stop_requests(stop) as asked, virtual_plant(system, profile, seed=0) as plant:

        def announce(chosen: int) -> None:
            ready(_rig_file(plant, profile, chosen, lockstep), chosen)

        asyncio.run(_serve(VirtualRig(plant, lockstep, watchdog_s), port, announce, asked))
