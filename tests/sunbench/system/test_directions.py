"""Every key of the system file moves a year in the direction that physics demands."""

from pathlib import Path

import pytest

import sunbench
from sunbench.files.toml import known_keys
from support.moves import GREENSBORO, HOTTEST, MASS, MOVES

LEAST_MOVE = 0.001  # of the figure, so that no direction is won by rounding

NOT_IN_A_YEAR = {
    "format": "the file's version",
    "name": "text",
    "description": "text",
    "invented": "gives a notice",
    "assumed": "gives a notice",
    "rating": "only `rate` reads it",
    "data_report": "only `rate` reads it",
    "cost": "only `cost` reads it",
    "supply": "only `test` reads it",
}

# They say how to read a weather file, and are tested with the readers.
READING = {
    f"conditions.{key}"
    for key in (
        *(
            f"{name}_column"
            for name in ("date", "time", "air", "ghi", "dni", "dhi", "bhi", "plane")
        ),
        *("air_unit", "irradiance_unit", "weather_year", "local_utc_offset_h", "follow_sun"),
        *("wind_column", "wind_unit", "longwave_column"),
    )
}


def needs_weather(move):
    return (move.beside or {}).get("conditions.climate") == GREENSBORO


def figure_with(key, value, move):
    overrides = (move.beside or {}) | {key: value}
    if needs_weather(move):
        import pvlib

        overrides["conditions.climate"] = str(Path(pvlib.__file__).parent / "data" / GREENSBORO)
    result = sunbench.run(move.system, engine="direct", overrides=overrides)
    if move.figure == HOTTEST:
        return result.hourly["collector_c"].max()
    if move.figure == MASS:
        return result.hourly["loop_flow_kg_h"].sum()
    return result.annual[move.figure]


def test_every_key_has_a_move_or_a_reason():
    keys = known_keys(sunbench.System)
    tables = {key.partition(".")[0] for key in keys if "." in key}
    in_a_year = {key for key in keys if key.partition(".")[0] not in NOT_IN_A_YEAR} - tables
    assert in_a_year == MOVES.keys() | READING
    assert NOT_IN_A_YEAR.keys() <= set(keys)


@pytest.mark.parametrize(
    "key",
    [pytest.param(key, marks=[pytest.mark.slow] * needs_weather(MOVES[key])) for key in MOVES],
)
def test_a_key_moves_the_year_as_physics_demands(key):
    move = MOVES[key]
    first, second = (figure_with(key, value, move) for value in (move.first, move.second))
    assert move.direction * (second - first) > LEAST_MOVE * max(abs(first), abs(second), 100)
