"""Modbus servers that share no code with pymodbus: pyModbusTCP's, and a small one for RTU."""

import os
import select
import socket
import struct
import threading
from collections import defaultdict
from contextlib import contextmanager

from pyModbusTCP.server import ModbusServer

HOST = "127.0.0.1"
READ = {
    name: {"address": address, "type": "int16", "table": "input", "scale": 0.01, "unit": unit}
    for address, (name, unit) in enumerate(
        {"loop_flow": "l/min", "loop_inlet": "degC", "loop_outlet": "degC"}.items()
    )
}
WRITE = {
    "power": {"address": 0, "type": "uint16", "unit": "W"},
    "enable": {"address": 10, "type": "uint16"},
    "heartbeat": {"address": 20, "type": "uint16"},
}
SET_POINT = {"address": 1, "type": "int16", "scale": 0.1, "unit": "degC"}
# What a fault may do with a request, other than answer it with an exception code.
CLOSE, LOSE, IGNORE = "close the connection", "obey without an answer", "answer without obeying"


def input_words(plant):
    return [round(100 * value) & 0xFFFF for value in plant.read().values()]


class Device:
    """A plant behind pyModbusTCP. `fault(function, address, request)` may spoil a request."""

    def __init__(self, plant):
        self.plant, self.powers = plant, []
        self.fault = lambda function, address, request: None
        self.power_w = lambda: self[0] * self[10]
        with socket.create_server((HOST, 0)) as probe:
            self.port = probe.getsockname()[1]
        self.server = ModbusServer(HOST, self.port, no_block=True)
        self.bank, self.obey = self.server.data_bank, self.server._internal_engine
        self.server._internal_engine = self.answer
        self.server.start()

    def __getitem__(self, address):
        return self.bank.get_holding_registers(address)[0]

    def answer(self, session):
        request = session.request.pdu.raw
        self.bank.set_input_registers(0, input_words(self.plant))
        fault = self.fault(*struct.unpack(">BH", request[:3]), request)
        if fault == CLOSE:
            raise ConnectionError
        if fault == IGNORE:
            session.response.pdu.raw = request[:5]
        elif isinstance(fault, int):
            session.response.pdu.build_except(request[0], fault)
        else:
            self.obey(session)
        self.plant.power = self.power_w()
        self.powers.append((self.plant.clock.now, self.plant.power))
        if fault == LOSE:
            self.plant.clock.sleep(1)
            session.response.mbap.transaction_id ^= 0x4000  # so that the client passes it over

    def table(self, read=(), write=WRITE, **keys):
        line = {"host": HOST, "port": self.port, "timeout_s": 0.3}
        return line | {"read": READ | dict(read), "write": write} | keys

    def close(self):
        # Stopping waits half a second for the server's next poll.
        threading.Thread(target=self.server.stop, daemon=True).start()


def with_checksum(frame):
    """Append the CRC of Modbus: reflected polynomial A001, from FFFF, low byte first."""
    remainder = 0xFFFF
    for byte in frame:
        remainder ^= byte
        for _ in range(8):
            remainder = remainder >> 1 ^ 0xA001 * (remainder & 1)
    return frame + struct.pack("<H", remainder)


class RtuBus:
    """Sensors on device 1 and a heater on device 2, which know functions 3, 4 and 6 alone."""

    def __init__(self, plant):
        self.plant, self.holding, self.is_open = plant, defaultdict(int), True
        self.spoil = lambda frame: frame

    def answer(self, frame):
        device, function, address, number = struct.unpack(">BBHH", frame[:6])
        inputs = input_words(self.plant)
        if (device, function) == (2, 6):
            self.holding[address] = number
            self.plant.power = self.holding[0] * self.holding[10]
            return frame[:6]
        if (device, function) in ((1, 4), (2, 3)):
            table = inputs if function == 4 else self.holding
            words = [table[address + index] for index in range(number)]
            return struct.pack(f">BBB{number}H", device, function, 2 * number, *words)
        return bytes([device, function | 0x80, 1])

    def serve(self, descriptor):
        while self.is_open:
            if select.select([descriptor], [], [], 0.05)[0]:
                if not (frame := os.read(descriptor, 256)):
                    return
                if with_checksum(frame[:-2]) == frame:
                    os.write(descriptor, self.spoil(with_checksum(self.answer(frame))))

    def accept(self, listener):
        while self.is_open:
            if select.select([listener], [], [], 0.05)[0]:
                with listener.accept()[0] as connection:
                    self.serve(connection.fileno())

    @contextmanager
    def running(self, work, argument):
        thread = threading.Thread(target=work, args=[argument], daemon=True)
        thread.start()
        try:
            yield
        finally:
            self.is_open = False
            thread.join()

    @contextmanager
    def on_a_terminal(self):
        ours, theirs = os.openpty()
        with self.running(self.serve, ours):
            yield {"serial": os.ttyname(theirs), "baud_rate": 115200}
        os.close(ours)
        os.close(theirs)

    @contextmanager
    def over_tcp(self):
        with socket.create_server((HOST, 0)) as listener, self.running(self.accept, listener):
            yield {"host": HOST, "port": listener.getsockname()[1], "framer": "rtu"}
