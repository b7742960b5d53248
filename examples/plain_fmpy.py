"""A year of SolarSystem with nothing but fmpy.

sunbench build swh-3 --out fmus
python examples/plain_fmpy.py fmus
"""

import sys
from pathlib import Path

import fmpy
from fmpy.util import read_csv

YEAR = 8760 * 3600

folder = Path(sys.argv[1])
totals = ["collector.energy", "tank.water_backup.energy"]
result = fmpy.simulate_fmu(
    str(folder / "SolarSystem.fmu"),
    stop_time=YEAR,
    output_interval=3600,
    input=read_csv(folder / "swh-3_inputs.csv"),
    output=totals,
)
# When a Python FMU refuses a step, fmpy returns what it has so far and raises nothing.
if result["time"][-1] < YEAR:
    sys.exit("The run ended early.")
for name in totals:
    print(f"{name} {result[name][-1] / 3.6e6:.3f} kWh")
