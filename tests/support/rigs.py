"""Rigs for tests: the virtual one in a process of its own, and a bare one in Python."""

import json
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress

import tomli_w
from pymodbus.client import ModbusTcpClient

from sunbench.hil.registers import decode
from sunbench.hil.virtual_rig import FAULT_ADDRESS, HEATER, HOST, WRITE

WATCHDOG_S = 1.0


def start(*arguments):
    return subprocess.Popen(
        [sys.executable, "-m", "sunbench", "hil", *map(str, arguments), "--json"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )


def until(is_so):
    deadline = time.monotonic() + 120
    while not is_so():
        assert time.monotonic() < deadline
        time.sleep(0.01)


class Served:
    """A virtual rig, and a second client that watches it."""

    def __init__(self, folder, port=0):
        options = ("--port", port, "--watchdog", WATCHDOG_S, "--out", folder, "--until-eof")
        self.process = start("rig", *options)
        self.port = json.loads(self.process.stdout.readline())["port"]
        self.text = (folder / "rig.toml").read_text().replace("system.toml", "solar-gas")
        self.client = ModbusTcpClient(HOST, port=self.port, timeout=60)

    def value(self, name):
        register = HEATER if name == "heater" else WRITE[name]
        count = register.end - register.address
        words = self.client.read_holding_registers(register.address, count=count).registers
        return decode(register, words, register.unit)

    def inject(self, fault):
        assert not self.client.write_register(FAULT_ADDRESS, fault).isError()

    def close(self):
        self.client.close()
        self.process.kill()
        self.process.communicate()


@contextmanager
def cable(port):
    """Forward a port of our own to the rig's; give that, and a function that cuts the line."""
    listener, ends = socket.create_server((HOST, 0)), []

    def pump(source, target):
        with suppress(OSError):
            while data := source.recv(4096):
                target.sendall(data)

    def accept():
        with suppress(OSError):
            while True:
                pair = listener.accept()[0], socket.create_connection((HOST, port))
                ends.extend(pair)
                for each in (pair, pair[::-1]):
                    threading.Thread(target=pump, args=each, daemon=True).start()

    def cut(for_good):
        for each in [listener] * for_good + ends[:]:
            with suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)

    threading.Thread(target=accept, daemon=True).start()
    yield listener.getsockname()[1], cut
    cut(True)
    for each in (listener, *ends):
        each.close()


class Bare:
    """A `RigIO` whose water always comes at 30 °C and 3 l/min, and takes all of the power."""

    def __init__(self, **readings):
        self.written, self.readings = [], readings

    def read(self):
        power = self.written[-1]["power"] if self.written else 0
        usual = {"loop_flow": 3.0, "loop_inlet": 30.0, "loop_outlet": 30 + power / (0.05 * 4186)}
        return usual | {"counter": len(self.written)} | self.readings

    def write(self, commands):
        self.written.append(dict(commands))


def bare_file(folder, **tables):
    """Write a rig file for an hour from noon, in sixty steps."""
    limits = {"power_w": 5000, "ramp_w_s": 1e4, "least_flow_l_min": 1, "temperature_c": 95}
    described = {
        "cycle": {"start_h": 12, "hours": 1},
        "timing": {"period_s": 0.001, "time_scale": 60_000, "lockstep": True},
        "limits": limits | {"overrun_s": 60, "retry_s": 0.3},
    }
    for name, table in tables.items():
        described[name] = described.get(name, {}) | table if isinstance(table, dict) else table
    (folder / "rig.toml").write_text(
        tomli_w.dumps({"format": 1, "system": "solar-gas"} | described)
    )
    return folder / "rig.toml"
