"""The rig with systems other than a flat plate on a single tank."""

import pytest
from pytest import approx

import sunbench
from sunbench import InputError
from sunbench.hil.virtual_plant import virtual_plant
from support.kinds import CIRCULATION, TUBES, UNGLAZED
from support.rigs import Bare, bare_file

DAY = {"measured": "day.csv"}


def heat_w(absorbed_w_m2, loss_w_m2_k, air_c):
    """Return the heat of 2.5 m² with a linear loss, from 30 °C at 3 l/min."""
    return 2.5 * (absorbed_w_m2 - loss_w_m2_k * (30 - air_c)) / (1 + 2.5 * loss_w_m2_k / 418.6)


def rig_file(folder, keys, columns, **tables):
    columns = {"irradiance_w_m2": 800, "outdoor_c": 20} | columns
    row = ",".join(map(str, columns.values()))
    lines = [",".join(["time", *columns]), *(f"2020-07-01 {hour}:00,{row}" for hour in (12, 13))]
    (folder / "day.csv").write_text("\n".join(lines))
    path = folder / "own.toml"
    path.write_text(sunbench.load_system("solar-gas", keys).to_toml(), encoding="utf-8")
    return bare_file(folder, system=path.name, **tables)


@pytest.mark.parametrize(
    ("name", "words"), [("thermosiphon", "height and friction"), ("collector-store", "no loop")]
)
def test_a_system_without_a_pump_is_refused_with_the_reason(tmp_path, name, words):
    with pytest.raises(InputError, match=words):
        sunbench.run_rig(bare_file(tmp_path, system=name), io=Bare())
    with pytest.raises(InputError, match=words), virtual_plant(sunbench.load_system(name), "M", 0):
        pass


def test_an_unglazed_collector_feels_the_measured_wind_and_sky_also_when_resumed(tmp_path):
    keys, sky = UNGLAZED | {"collector.iam_50": 1}, {"wind_m_s": 2, "longwave_w_m2": 350}
    with pytest.raises(InputError, match="no column wind_m_s"):
        sunbench.run_rig(rig_file(tmp_path, keys, {}, cycle=DAY), io=Bare())
    sunbench.run_rig(rig_file(tmp_path, keys, sky, cycle=DAY | {"hours": 0.5}), io=Bare())
    found = sunbench.run_rig(rig_file(tmp_path, keys, sky, cycle=DAY), io=Bare(), resume=True)
    absorbed = (0.8 - 0.03 * 2) * 800 + 0.6 * (350 - 5.670374e-8 * 293.15**4)
    assert 1000 * found["modelled_kwh"] == approx(heat_w(absorbed, 12 + 2.5 * 2, 20), rel=1e-4)


def test_tubes_feel_the_angle_across_them(tmp_path):
    sun = {"diffuse_w_m2": 0, "incidence_angle_deg": 40, "transversal_angle_deg": -40}
    file = rig_file(tmp_path, TUBES | {"collector.a2_w_m2_k2": 0}, sun, cycle=DAY)
    found = sunbench.run_rig(file, io=Bare())
    assert 1000 * found["modelled_kwh"] == approx(heat_w(0.8 * 1.27 * 800, 3.5, 20), rel=1e-4)


@pytest.mark.parametrize(
    ("cycle", "words"), [({}, "has no wind or sky"), ({"climate": "ErP_WARM"}, "no usable wind")]
)
def test_what_is_assumed_or_left_out_is_named(tmp_path, cycle, words):
    file = rig_file(tmp_path, UNGLAZED | TUBES | CIRCULATION, {}, cycle=cycle)
    found = sunbench.run_rig(file, io=Bare())
    assert found["outcome"] == "finished"
    assert words in " ".join(found["notices"])
    assert "circulation loop" in " ".join(found["notices"])


@pytest.mark.parametrize("keys", [{}, UNGLAZED | TUBES | CIRCULATION])
def test_the_virtual_rig_heats_the_preheater(keys):
    with virtual_plant(sunbench.load_system("two-tank", keys), "M", 0) as plant:
        for _ in range(5):
            plant.step(60, {"collector_sensor": 40, "power": 1000})
    # The store behind it is at 60 °C, where the pump would not start.
    assert plant.readings["loop_inlet"] < 25
    assert plant.readings["solar"] == approx(1000, rel=0.03)
