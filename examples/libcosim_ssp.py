"""A year of the coupled pair from its SSP package, under libcosim's fixed-step master.

sunbench build swh-3 --native --out fmus
python examples/libcosim_ssp.py fmus/swh-3.ssp
"""

import csv
import sys
from pathlib import Path

from libcosimpy.CosimExecution import CosimExecution
from libcosimpy.CosimManipulator import CosimManipulator
from libcosimpy.CosimObserver import CosimObserver

STEPS_PER_HOUR = 60  # the package asks for steps of 60 s

package = Path(sys.argv[1]).resolve()
execution = CosimExecution.from_ssp_file(str(package))
manipulator = CosimManipulator.create_override()
observer = CosimObserver.create_last_value()
execution.add_manipulator(manipulator)
execution.add_observer(observer)

# The table of inputs names them as SolarSystem does: the weather, for both, has no prefix.
places = {}
for component in (each.name.decode() for each in execution.slave_infos()):
    index = execution.slave_index_from_instance_name(component)
    for variable in execution.slave_variables(index):
        for name in (variable.name.decode(), f"{component}.{variable.name.decode()}"):
            places.setdefault(name, []).append((index, [variable.reference]))
# A preheater takes the cold water in the tank's place.
places["tank.hot_water.inlet.forward.T"] += places.get("preheater.hot_water.inlet.forward.T", [])
# A heat pump makes the backup's offer, so the table's schedule caps the heat pump instead.
if "heat_pump.maximum_heat_flow" in places:
    places["tank.water_backup.offered_heat_flow"] = places["heat_pump.maximum_heat_flow"]

with package.with_name(f"{package.stem}_hourly_inputs.csv").open() as file:
    for row in csv.DictReader(file):
        del row["time"]
        for name, value in row.items():
            for place in places[name]:
                manipulator.slave_real_values(*place, [float(value)])
        if not execution.step(STEPS_PER_HOUR):
            sys.exit("A step failed.")

totals = {"collector.energy", "tank.solar.energy", "tank.water_backup.energy"}
for name in sorted(totals | {"heat_pump.electric_energy"} & set(places)):
    print(f"{name} {observer.last_real_values(*places[name][0])[0] / 3.6e6:.3f} kWh")
