"""Single Modbus requests, over TCP or a serial line, and their failures in plain words."""

import logging
import math
import time
from collections.abc import Callable, Sequence
from functools import partial

from pymodbus import FramerType
from pymodbus.client import ModbusSerialClient, ModbusTcpClient
from pymodbus.exceptions import ModbusIOException
from pymodbus.pdu import ModbusPDU

from .file import Modbus
from .registers import BIT_TABLES, Register, address_advice
from .signals import RefusalError

ILLEGAL_FUNCTION, ILLEGAL_ADDRESS, ILLEGAL_VALUE = 1, 2, 3
EXCEPTIONS = {
    ILLEGAL_FUNCTION: "illegal function",
    ILLEGAL_ADDRESS: "illegal data address",
    ILLEGAL_VALUE: "illegal data value",
    4: "server device failure",
    5: "acknowledge",
    6: "server device busy",
    7: "negative acknowledge",
    8: "memory parity error",
    10: "gateway path unavailable",
    11: "gateway target device failed to respond",
}
# pymodbus would print each failure, which we report in our own words.
logging.getLogger("pymodbus").addHandler(logging.NullHandler())
logging.getLogger("pymodbus").propagate = False


def _refusal(code: int, action: str, register: Register) -> RefusalError:
    text = f"the rig refuses to {action}: Modbus exception {code}"
    text += f", {EXCEPTIONS[code]}" if code in EXCEPTIONS else ""
    text += f". {address_advice(register.address)}" if code == ILLEGAL_ADDRESS else ""
    return RefusalError(text, code, code in (ILLEGAL_FUNCTION, ILLEGAL_ADDRESS, ILLEGAL_VALUE))


class Link:
    """A connection that opens again after a failure. Each failure is an `OSError`."""

    def __init__(self, settings: Modbus, timeout_s: float) -> None:
        self._settings, self.timeout_s = settings, timeout_s
        self._is_rtu = bool(settings.serial) or settings.framer == "rtu"
        self._failed_at = -math.inf
        self.write_lost_at = -math.inf  # when a write last went unanswered
        self._client: ModbusSerialClient | ModbusTcpClient
        if settings.serial:
            self._client = ModbusSerialClient(
                settings.serial,
                baudrate=settings.baud_rate or 19200,
                parity=(settings.parity or "none")[0].upper(),
                stopbits=settings.stop_bits or 1,
                timeout=timeout_s,
                retries=0,
            )
        else:
            framer = FramerType.RTU if self._is_rtu else FramerType.SOCKET
            self._client = ModbusTcpClient(
                settings.host, port=settings.port, framer=framer, timeout=timeout_s, retries=0
            )

    def close(self) -> None:
        """End the connection. The next request opens another."""
        self._client.close()  # type: ignore[no-untyped-call]

    def device_of(self, register: Register) -> int:
        """Return the id of the device that holds a register."""
        return self._settings.device_id if register.device_id is None else register.device_id

    def _failure(self, text: str) -> ConnectionError:
        self._failed_at = time.monotonic()
        self.close()  # so that a late answer is not taken for the next one
        return ConnectionError(text)

    def _ask(
        self, request: Callable[[], ModbusPDU], function: int, action: str, register: Register
    ) -> ModbusPDU:
        if not self._client.connect():
            raise ConnectionRefusedError(f"no rig answers at {self._settings.place}")
        try:
            answer = request()
        except ModbusIOException:
            raise self._failure(
                f"no answer within {self.timeout_s:g} s to the request to {action}"
            ) from None
        except Exception:  # sockets, serial ports and decoders each have errors of their own
            raise self._failure(f"the connection broke at the request to {action}") from None
        if answer.function_code & 0x7F != function:
            raise self._failure(f"a stray answer came to the request to {action}")
        if answer.isError():
            raise _refusal(answer.exception_code, action, register)
        return answer

    def read(self, first: Register, count: int, names: str) -> list[int]:
        """Return `count` words or bits, from a register on."""
        if self._is_rtu and (left := self._failed_at + self.timeout_s - time.monotonic()) > 0:
            # An RTU answer does not say which request it is for, so let a late one pass.
            time.sleep(left)
            self.close()
        client, action = self._client, f"read {names}"
        function, ask = {
            "coil": (1, client.read_coils),
            "discrete": (2, client.read_discrete_inputs),
            "holding": (3, client.read_holding_registers),
            "input": (4, client.read_input_registers),
        }[first.table]
        device = self.device_of(first)
        answer = self._ask(
            lambda: ask(first.address, count=count, device_id=device), function, action, first
        )
        words = [*map(int, answer.bits[:count])] if first.table in BIT_TABLES else answer.registers
        if len(words) != count:
            raise self._failure(f"{len(words)} words for {count} came to the request to {action}")
        return list(words)

    def write(self, first: Register, words: Sequence[int], function: int, names: str) -> None:
        """Write words or a coil, from a register on. Function 6 takes a request for each word."""
        client, device = self._client, self.device_of(first)

        def send(address: int) -> ModbusPDU:
            if function == 5:
                return client.write_coil(address, bool(words[0]), device_id=device)
            if function == 15:
                return client.write_coils(address, [bool(words[0])], device_id=device)
            if function == 6:
                word = words[address - first.address]
                return client.write_register(address, word, device_id=device)
            return client.write_registers(address, list(words), device_id=device)

        for address in range(first.address, first.address + (len(words) if function == 6 else 1)):
            try:
                answer = self._ask(partial(send, address), function, f"write {names}", first)
            except (RefusalError, ConnectionRefusedError):
                raise
            except ConnectionError:
                self.write_lost_at = time.monotonic()
                raise
            if answer.address != address:
                raise self._failure(f"a stray answer came to the request to write {names}")
