"""A day of a Modelica house on a stream from SolarSystem, with the same heat on both sides.

pip install rumoca
sunbench build combi-6 --out fmus
python examples/modelica_house.py fmus

The house sends its flow and its return temperature, and takes the heat flow that the tank gave.
"""

import sys
import tempfile
from pathlib import Path

import fmpy
import rumoca
from fmpy.util import read_csv

STEP, DAY = 60, 60  # [s], and the day of the year
HEATING = "tank.space_heating."
STORES = {"T_return": "C_radiator", "T_room": "C_room"}

folder = Path(sys.argv[1])
hours = read_csv(folder / "combi-6_hourly_inputs.csv")[24 * DAY : 24 * (DAY + 1)]
# The house takes the place of the table's heating load.
given = [name for name in hours.dtype.names[1:] if not name.startswith(HEATING)]

house = rumoca.Session().load(str(Path(__file__).with_name("HeatedHouse.mo")), model="HeatedHouse")
# At a usual tolerance, the pump's flow dips below zero as it runs down. The FMU takes that as 0.
solver = rumoca.SimConfig(dt=STEP, rtol=1e-4, atol=1e-4)
first = {"m_flow": 0.0, "T_return": 298.15, "T_room": 292.15, "Q_lost": 0.0}
capacities = {"C_radiator": 1.5e5, "C_room": 8e6}  # [J/K]

with tempfile.TemporaryDirectory() as unpacked:
    description = fmpy.read_model_description(fmpy.extract(folder / "SolarSystem.fmu", unpacked))
    references = {each.name: each.valueReference for each in description.modelVariables}
    system = fmpy.instantiate_fmu(unpacked, description)
    system.setupExperiment(startTime=0)
    system.enterInitializationMode()
    system.exitInitializationMode()

    state, lowest_flow = first, 0.0
    for time in range(0, 24 * 3600, STEP):
        hour = time // 3600
        inputs = {name: hours[name][hour] for name in given}
        inputs[HEATING + "inlet.m_flow"] = state["m_flow"]
        inputs[HEATING + "inlet.forward.T"] = state["T_return"]
        system.setReal([references[name] for name in inputs], list(inputs.values()))
        system.doStep(time, STEP)

        around = {
            "Q_flow": system.getReal([references[HEATING + "heat_flow"]])[0],
            "T_outdoor": float(inputs["outdoor_temperature"]),
            "T_wanted": 294.15 if 5 <= hour < 10 or 14 <= hour < 22 else 289.15,
        }
        result = house.simulate((0, STEP), config=solver, start=state, params=capacities | around)
        state = {name: float(result[name][-1]) for name in state}
        lowest_flow = min(lowest_flow, state["m_flow"])

    gave = system.getReal([references[HEATING + "energy"]])[0]
    system.terminate()
    system.freeInstance()

stored = sum(capacities[store] * (state[name] - first[name]) for name, store in STORES.items())
print(f"tank.gave {gave / 3.6e6:.3f} kWh")
print(f"house.got {(stored + state['Q_lost']) / 3.6e6:.3f} kWh")
print(f"house.room {state['T_room'] - 273.15:.1f} degC")
print(f"pump.lowest_flow {lowest_flow:.3g} kg/s")
