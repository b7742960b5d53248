import pytest
from pytest import approx

from sunbench.hil.registers import Register, decode, encode


@pytest.mark.parametrize(
    ("register", "value", "unit", "words"),
    [
        ({"type": "float32", "unit": "W"}, 1.5, "W", [0x3FC0, 0]),
        ({"type": "float32", "unit": "kW", "word_order": "little"}, 1500, "W", [0, 0x3FC0]),
        ({"type": "int16", "unit": "degC", "scale": 0.1}, -1.5, "degC", [0xFFF1]),
        ({"type": "uint16", "unit": "K", "scale": 0.01}, 20, "degC", [29315]),
        ({"type": "int16", "unit": "l/min", "scale": -0.01}, 3, "l/min", [65536 - 300]),
        ({"type": "uint16", "unit": "W", "scale": 0.1875, "offset": -750}, 1500, "W", [12000]),
        ({"type": "uint16", "unit": "%", "scale": 0.1, "full_scale": 3000}, 750, "W", [250]),
        ({"type": "bool", "bit": 4}, 1, "1", [16]),
        ({"type": "uint32", "unit": "l/h"}, 2000, "l/min", [1, 120_000 - 65536]),
    ],
)
def test_registers_as_their_types_define_them(register, value, unit, words):
    register = Register(address=0, **register)
    assert encode(register, value, unit) == words
    assert decode(register, words, unit) == approx(value)
