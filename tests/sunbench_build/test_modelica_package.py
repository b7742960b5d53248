"""`Sunbench.mo` under rumoca, with stand-ins for the standard library and for the import."""

from pathlib import Path

import fmpy
import pytest
from pytest import approx

from sunbench_build.model_description import literal
from sunbench_build.modelica_package import imported_name, modelica_package
from sunbench_fmu.fmi.instance import TYPE_NAMES
from sunbench_fmu.models import MODELS
from support.exchange import ExchangeHost, exchanged

rumoca = pytest.importorskip("rumoca")

WATER = 4184  # [J/(kg K)] the stand-in medium's


def imported(model, outputs):
    """Declare what OpenModelica's importer would, with outputs that stay as they are."""
    lines = [f"model {model.name}_me_FMU", "parameter Real sample_period = 300;"]
    for each in model.variables:
        if each.causality in ("input", "output", "parameter") and "[" not in each.name:
            number = float if each.quantity.type is float else int
            value = literal(number(outputs.get(each.name, each.first_value)))
            binding = "" if each.causality == "input" else f" = {value}"
            kind = TYPE_NAMES[number]
            lines.append(f"{each.causality} {kind} {imported_name(each.name)}{binding};")
    return "\n".join([*lines, f"end {model.name}_me_FMU;\n"])


def compiled(name, text="", values=None, outputs=None):
    source = Path(__file__).with_name("StandIns.mo").read_text()
    source += "".join(imported(model, outputs or {}) for model in MODELS.values())
    source += modelica_package(dict.fromkeys(MODELS.values(), values or {})).decode()
    return rumoca.Session().loads(source + text, model=name)


@pytest.mark.parametrize("name", MODELS)
def test_a_wrapper_that_is_left_alone_supplies_every_input(name):
    model = MODELS[name]
    assert len({imported_name(each) for each in model.references}) == len(model.variables)
    text = f"model Alone Sunbench.{name} it; Real x(start=0); equation der(x) = 1; end Alone;"
    result = compiled("Alone", text).simulate(t=(0, 60), dt=60)
    for each in model.variables:
        if each.causality == "input":
            assert result[f"it.fmu.{imported_name(each.name)}"][-1] == float(each.start)


@pytest.mark.parametrize(
    ("name", "prefix", "connection", "booked", "gain"),
    [
        ("SolarSystem", "tank.", "space_heating", 2500, 2500),
        ("SolarSystem", "tank.", "water_backup", 500, -500),
        ("StratifiedTank", "", "hot_water", 1500, 1500),
    ],
)
def test_ports_feed_the_fmu_and_give_the_heat_that_it_books(name, prefix, connection, booked, gain):
    inside = prefix + connection
    power = f"{inside}.{'requested' if gain > 0 else 'offered'}_heat_flow"
    outputs = {
        # The temperature alone would give 200 W too much.
        f"{inside}.outlet.forward.T": 303.15 + (gain + 200) / (0.05 * WATER),
        f"{inside}.heat_flow": booked,
        f"{prefix}loss_heat_flow": 80,
    }
    text = f"""model Plant
      Sunbench.{name} it(use_{connection}=true, use_room=true, outdoor_temperature=270 + time/1e3);
      Radiator radiator;
    equation
      connect(it.{connection}_out, radiator.supply);
      connect(radiator.back, it.{connection}_in);
      connect(it.room, radiator.air);
    end Plant;"""
    result = compiled("Plant", text, {power: 3000}, outputs).simulate(t=(0, 1e4), dt=1e3)
    given = {
        f"{inside}.inlet.m_flow": 0.05,
        f"{inside}.inlet.forward.T": 303.15,
        power: 0,
        "room_temperature": 291.15,
        "outdoor_temperature": 280,
    }
    assert {each: result[f"it.fmu.{imported_name(each)}"][-1] for each in given} == approx(given)
    assert result["radiator.gain"][-1] == approx(gain, rel=1e-3)
    assert result["radiator.air.Q_flow"][-1] == approx(80)


@pytest.mark.slow
@pytest.mark.xdist_group("native")
def test_a_house_gets_the_heat_that_the_real_fmu_gives(tmp_path):
    house = compiled("House")
    host = ExchangeHost(fmpy.extract(exchanged("swh-3")["SolarSystem"], tmp_path))
    heating = "tank.space_heating"
    host.initialise(
        {"sample_period": 60, "tank.initial_temperature": 333.15, f"{heating}.connected": True}
    )
    names = ("m_flow", "T_radiator", "outlet.energy", "outlet.owed", "outlet.lagged")
    state = {}
    for start in range(0, 3 * 3600, 60):
        given = {
            "start_time": start,
            "T_sampled": host[f"{heating}.outlet.forward.T"],
            "booked": host[f"{heating}.heat_flow"],
        }
        result = house.simulate(t=(0, 60), dt=30, start=state, params=given)
        for time, flow, back in zip(result.time, *map(result.__getitem__, names[:2]), strict=True):
            stream = {f"{heating}.inlet.m_flow": flow, f"{heating}.inlet.forward.T": back}
            host.evaluate(start + time, stream)
        host.event()
        state = {name: float(result[name][-1]) for name in names}
    assert state["outlet.energy"] > 1e7
    assert state["outlet.energy"] == approx(host[f"{heating}.energy"], rel=0.005)
