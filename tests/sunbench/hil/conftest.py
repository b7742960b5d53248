import pytest

from support.devices import Device
from support.plants import Clock, Plant


@pytest.fixture
def clock(monkeypatch):
    return Clock(monkeypatch)


@pytest.fixture
def device(clock):
    made = Device(Plant(clock))
    yield made
    made.close()
