"""Where layers begin and end."""

from itertools import accumulate

import numpy as np
import pytest
from pytest import approx

from sunbench_fmu.fmi.snapshot import RefusalError
from sunbench_fmu.models import STRATIFIED_TANK
from support.blocks import Block, heater, ports


def boundaries(tank):
    volumes = (tank[f"layer[{n + 1}].volume"] for n in range(tank["layer_count"]))
    return [0, *(total / tank["volume"] for total in accumulate(volumes))]


def test_every_port_and_sensor_gets_a_boundary():
    values = ports("solar", 0.36, 0.03, 500, sensor_height=0.2) | heater(0.77, 55, 60, 0)
    found = boundaries(Block(STRATIFIED_TANK, values))
    for height in (0.36, 0.03, 0.2, 0.77, 1):
        assert min(abs(each - height) for each in found) < 1e-12


@pytest.mark.parametrize("count", [1, 2, 7, 64])
def test_a_requested_count_is_kept(count):
    found = boundaries(Block(STRATIFIED_TANK, {"layers": count}))
    assert len(found) == count + 1
    assert found[-1] == approx(1)


def lone_coil(inlet, outlet, layers=0):
    values = ports("solar", inlet, outlet, 500) | {"layers": layers}
    return boundaries(Block(STRATIFIED_TANK, values))


def test_automatic_layers_are_the_fewest_of_at_most_an_eighth():
    assert lone_coil(0.5, 0) == approx(np.linspace(0, 1, 9))
    assert lone_coil(0.3, 0) == approx([0, 0.1, 0.2, *np.linspace(0.3, 1, 7)])


def test_a_short_zone_gets_two_automatic_layers_but_no_sliver():
    assert lone_coil(0.3, 0.2)[:5] == approx([0, 0.1, 0.2, 0.25, 0.3])
    assert lone_coil(0.504, 0.5) == approx(
        [*np.linspace(0, 0.504, 6), *np.linspace(0.504, 1, 5)[1:]]
    )


@pytest.mark.parametrize(
    ("inlet", "outlet", "expected"),
    [
        (0.3, 0.2, [0, 0.3, 1]),
        (0.8, 0.7, [0, 0.7, 1]),
        (0.3, 0.2, [0, 0.2, 0.3, 1]),
        (0.3, 0.2, [0, 0.2, 0.3, 0.65, 1]),
        (0.3, 0.2, [0, 0.1, 0.2, 0.3, 0.475, 0.65, 0.825, 1]),
    ],
)
def test_a_requested_count_joins_the_thinnest_sections_or_divides_the_thickest(
    inlet, outlet, expected
):
    assert lone_coil(inlet, outlet, len(expected) - 1) == approx(expected)


def test_only_sources_in_use_have_a_boundary_at_their_sensor():
    values = ports("solar", 0.15, 0, 500, sensor_height=0.33) | {
        "control_height": 0.07,
        "layers": 10,
    }
    values |= ports("water_backup", 0.9, 0.9, kind=2, sensor_height=0.94)
    values |= ports("heating_backup", 0.6, 0.6, kind=2, sensor_height=0.71)
    values |= ports("hot_water", 0, 0.83) | ports("space_heating", 0.45, 1, connected=True)
    expected = [0, 0.07, 0.15, 0.33, 0.45, 0.6, 0.71, 0.83, 0.9, 0.94, 1]
    assert boundaries(Block(STRATIFIED_TANK, values)) == approx(expected)
    fewer = {"heating_backup.kind": 0, "layers": 8}
    assert boundaries(Block(STRATIFIED_TANK, values | fewer)) == approx(expected[:5] + expected[7:])


@pytest.mark.parametrize("requested", [0, 3])
@pytest.mark.parametrize("scale", [1e-3, 1, 1e3])
def test_given_shares_count_in_proportion(requested, scale):
    shares = {
        f"layer[{n + 1}].volume_share": scale * each for n, each in enumerate((3, 0.001, 4.999))
    }
    found = boundaries(Block(STRATIFIED_TANK, shares | {"layers": requested}))
    assert found == approx([0, 0.375, 0.375125, 1])


@pytest.mark.parametrize(
    ("shares", "requested", "words"),
    [
        ((1, 0, 1), 0, "every layer"),
        ((1, 1), 3, "every layer"),
        ((1, 1), 1, "every layer"),
        ((8, 0.0007), 0, "a layer under"),
    ],
)
def test_shares_that_make_no_stack_are_refused(shares, requested, words):
    values = {f"layer[{n + 1}].volume_share": each for n, each in enumerate(shares)}
    with pytest.raises(RefusalError, match=words):
        Block(STRATIFIED_TANK, values | {"layers": requested})
