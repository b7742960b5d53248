"""The codes of refusals."""

from sunbench_fmu.models import COLLECTOR_LOOP, SOLAR_SYSTEM
from sunbench_fmu.physics import status


def test_only_success_is_false():
    codes = {name: code for name, code in vars(status).items() if name.isupper()}
    assert [name for name, code in codes.items() if not code] == ["OK"]


def test_no_two_refusals_of_a_system_share_a_code():
    """A tank has nine for each connection, five of layers and six of its kind, as has a preheater.

    The loop has six in a system, and the heat pump four.
    """
    assert len(SOLAR_SYSTEM.refusals) == 2 * (5 * 9 + 5 + 6) + 6 + 4
    assert len(COLLECTOR_LOOP.refusals) == 7
