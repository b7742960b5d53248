"""A rig's readings and commands, in its Modbus registers."""

from collections.abc import Iterable, Mapping
from contextlib import suppress

from .file import Modbus
from .link import ILLEGAL_FUNCTION, ILLEGAL_VALUE, Link
from .registers import Register, decode, encode, in_our_unit, span
from .signals import COMMANDS, READINGS, SAFE, RefusalError

MOST_WORDS = 120  # in one request
OTHER_FUNCTION = {5: 15, 15: 5, 6: 16, 16: 6}
TEMPERATURES = ("set_point", "collector_sensor")
COLD_C = (5.0, 10.0, 15.0, 20.0)  # tried in turn, where a device refuses 0 °C


def _safe_values(registers: Mapping[str, Register]) -> dict[str, float]:
    """Return each output's safe value in our units, in the order in which they are written."""
    values = {}
    for name in (each for each in dict.fromkeys([*SAFE, *COMMANDS]) if each in registers):
        register, unit = registers[name], COMMANDS[name].unit
        if register.safe is not None:
            values[name] = in_our_unit(register, register.safe, unit)
        elif name in SAFE:
            lowest = span(register, unit)[0]
            values[name] = max(SAFE[name], lowest) if name in TEMPERATURES else SAFE[name]
    return values


class ModbusRig:
    """A `RigIO` that also reaches each register alone. It leaves retrying to its caller."""

    def __init__(self, settings: Modbus, timeout_s: float) -> None:
        self.link = Link(settings, timeout_s)
        self.inputs, self.outputs = settings.read, settings.write
        self.safe = _safe_values(self.outputs)
        self.adaptations: list[str] = []  # what was learnt of the device, in words
        self._functions: dict[str, int] = {
            name: each.function or (5 if each.table == "coil" else settings.function or 16)
            for name, each in self.outputs.items()
        }
        self._writes_alone = False
        self._shared_words: dict[tuple[int, int], int] = {}
        order = sorted(self.inputs, key=lambda name: self._place(self.inputs[name]))
        self._reads = self._blocks(self.inputs, order)

    def close(self) -> None:
        """End the connection."""
        self.link.close()

    def _place(self, register: Register) -> tuple[int, str, int]:
        return self.link.device_of(register), register.table, register.address

    def _blocks(self, registers: Mapping[str, Register], order: Iterable[str]) -> list[list[str]]:
        """Group the registers that follow one another, in this order, into requests."""
        blocks: list[list[str]] = []
        for name in order:
            this = registers[name]
            if blocks:
                first, last = registers[blocks[-1][0]], registers[blocks[-1][-1]]
                follows = (*self._place(last)[:2], last.end) == self._place(this)
                is_plain = not (this.is_flag or last.is_flag)
                if follows and is_plain and this.end - first.address <= MOST_WORDS:
                    blocks[-1].append(name)
                    continue
            blocks.append([name])
        return blocks

    def words(self, name: str) -> list[int]:
        """Return what the register of a reading or a command holds."""
        register = self.inputs.get(name) or self.outputs[name]
        return self.link.read(register, register.size, name)

    def read(self) -> dict[str, float]:
        """Return all mapped readings. A counter gives its count, in J or l."""
        registers, values = self.inputs, {}
        for block in self._reads:
            first, last = registers[block[0]], registers[block[-1]]
            try:
                words = self.link.read(first, last.end - first.address, ", ".join(block))
            except RefusalError as error:
                if len(block) == 1 or not error.is_lasting:
                    raise
                # This names the register at fault, and suits a device that gives one at a time.
                words = [word for name in block for word in self.words(name)]
            for name in block:
                each = registers[name]
                own = words[each.address - first.address : each.end - first.address]
                values[name] = decode(each, own, READINGS[name].unit)
        return values

    def encoded(self, name: str, value: float) -> list[int]:
        """Return the words for a command."""
        register, unit = self.outputs[name], COMMANDS[name].unit
        if name == "heartbeat" and register.is_flag:
            value %= 2
        elif name == "collector_sensor":  # it saturates, as the input of a controller does
            low, high = span(register, unit)
            value = min(max(value, low), high)
        return encode(register, value, unit)

    def _with_other_bits(self, name: str, bit: int, word: int) -> int:
        register = self.outputs[name]
        key = (self.link.device_of(register), register.address)
        try:
            self._shared_words[key] = self.words(name)[0]
        except OSError:
            # Switching off must not wait for a read.
            if key not in self._shared_words or word != self._safe_word(name):
                raise
        self._shared_words[key] = self._shared_words[key] & ~(1 << bit) | word
        return self._shared_words[key]

    def _safe_word(self, name: str) -> int | None:
        return self.encoded(name, self.safe[name])[0] if name in self.safe else None

    def _send(self, name: str, value: float, by_other_function: bool) -> None:
        register, words = self.outputs[name], self.encoded(name, value)
        if register.bit is not None:
            words = [self._with_other_bits(name, register.bit, words[0])]
        function = self._functions[name]
        function = OTHER_FUNCTION[function] if by_other_function else function
        try:
            self.link.write(register, words, function, name)
        except RefusalError as error:
            if error.code != ILLEGAL_FUNCTION or register.size > 1 or by_other_function:
                raise
            other = OTHER_FUNCTION[function]
            self.link.write(register, words, other, name)
            self._functions[name] = other
            self.adaptations.append(
                f"The rig refuses function {function} for {name}; {other} works"
            )

    def write_alone(self, name: str, value: float, by_other_function: bool = False) -> None:
        """Write one command in a request of its own."""
        is_cold = name in TEMPERATURES and value <= self.safe[name]
        may_vary = is_cold and self.outputs[name].safe is None
        warmer = [each for each in COLD_C if may_vary and each > value]
        for tried in (value, *warmer):
            try:
                self._send(name, tried, by_other_function)
            except RefusalError as error:
                if error.code != ILLEGAL_VALUE or tried == (value, *warmer)[-1]:
                    raise
                continue
            if tried != value:
                self.safe[name] = tried
                self.adaptations.append(
                    f"The rig refuses {value:g} °C for {name}; its safe value is now {tried:g} °C"
                )
            return

    def _write_block(self, block: list[str], values: Mapping[str, float]) -> None:
        is_whole = len(block) > 1 and all(self._functions[name] == 16 for name in block)
        if is_whole and not self._writes_alone:
            words = [word for name in block for word in self.encoded(name, values[name])]
            try:
                return self.link.write(self.outputs[block[0]], words, 16, ", ".join(block))
            except RefusalError as error:
                if not error.is_lasting:
                    raise
                self._writes_alone = True
        for name in block:
            self.write_alone(name, values[name])

    def write(self, commands: Mapping[str, float]) -> None:
        """Write the mapped ones of these commands. After a refusal, only safe values go out."""
        values = {
            name: commands[name] for name in COMMANDS if name in commands.keys() & self.outputs
        }
        if "set_point" in values:
            values["set_point"] = max(values["set_point"], self.safe["set_point"])
        try:
            for block in self._blocks(self.outputs, values):
                self._write_block(block, values)
        except RefusalError:
            for name in (each for each in values if values[each] == self.safe.get(each)):
                with suppress(OSError):
                    self.write_alone(name, values[name])
            raise
