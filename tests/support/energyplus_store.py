"""An integral collector-store in EnergyPlus, through which cold water is drawn."""

from importlib.resources import files
from pathlib import Path

import pandas as pd

AREA_M2, LITRES, COLD_C = 3, 160, 15
DRAW_KG_H = 25
DRAW_HOURS = (6, 7, 8, 17, 18, 19, 20, 21)
STEPS_PER_HOUR = 12
OUTPUTS = {
    "air": ("Environment", "Site Outdoor Air Drybulb Temperature"),
    "light": ("Plane", "Surface Outside Face Incident Solar Radiation Rate per Area"),
    "absorbed_share": ("Store", "Solar Collector Transmittance Absorptance Product"),
    "water": ("Store", "Solar Collector Storage Water Temperature"),
    "drawn": ("Store", "Solar Collector Heat Transfer Rate"),
    "kept": ("Store", "Solar Collector Storage Heat Transfer Rate"),
    "flow": ("Store in", "System Node Mass Flow Rate"),
    "cold": ("Store in", "System Node Temperature"),
}


def run(city, folder):
    """Return a year of hourly means, in a typical year that comes with EnergyPlus."""
    from pyenergyplus.api import EnergyPlusAPI

    model = Path(folder) / "store.idf"
    model.write_text(described())
    epw = next((files("pyenergyplus") / "data" / "weather").glob(f"*{city}*.epw"))
    api = EnergyPlusAPI()
    state = api.state_manager.new_state()
    api.runtime.set_console_output_status(state, False)
    failed = api.runtime.run_energyplus(state, ["-w", str(epw), "-d", str(folder), str(model)])
    api.state_manager.delete_state(state)
    assert not failed, (Path(folder) / "eplusout.err").read_text()
    table = pd.read_csv(Path(folder) / "eplusout.csv")
    assert len(table) == 8760
    columns = {name.split(" [")[0].lower(): name for name in table}
    return pd.DataFrame(
        {name: table[columns[":".join(key).lower()]] for name, key in OUTPUTS.items()}
    )


def described():
    """Return the input file: one glass cover and a selective absorber, 45° to the south."""
    flow = DRAW_KG_H / 3600 / 999.9
    hours = ", ".join(str(int(hour in DRAW_HOURS)) for hour in range(24))
    outputs = "\n".join(
        f"Output:Variable, {key}, {name}, Hourly;" for key, name in OUTPUTS.values()
    )
    side = 1.5 * 0.5**0.5
    return f"""
Building, Site, 0, Country, , , FullExterior, 1, 1;
Timestep, {STEPS_PER_HOUR};
ConvergenceLimits, {60 // STEPS_PER_HOUR};
RunPeriod, Year, 1, 1, 2019, 12, 31, 2019, , No, No, No, No, No;
Site:HeightVariation, , , 0;
GlobalGeometryRules, UpperLeftCorner, Counterclockwise, World;
Shading:Site:Detailed, Plane, , 4, 0,{side},{3 + side}, 0,0,3, 2,0,3, 2,{side},{3 + side};
! EnergyPlus runs this collector only beside a zone.
Zone, Shed, 0, 0, 0, 0, 1, 1, 2, 2;
Material, Slab, Rough, 0.1, 1, 1000, 1000;
Construction, Floor, Slab;
BuildingSurface:Detailed, Ground, Floor, Floor, Shed, , Adiabatic, , NoSun, NoWind, , 4,
  0,0,0, 0,1,0, 1,1,0, 1,0,0;
Schedule:Day:Hourly, Day, , {hours};
Schedule:Week:Compact, Week, AllDays, Day;
Schedule:Year, Drawing, , Week, 1, 1, 12, 31;
Schedule:Constant, Always, , 1;
Schedule:Constant, Cold, , {COLD_C};

SolarCollectorPerformance:IntegralCollectorStorage, Box, RectangularTank, {AREA_M2},
  {LITRES / 1000}, 0.4, 0.6, 0.75, 0.1, 0, 1, 0.05, 1.526, 0.045, 0.88, , , , 0.96, 0.1;
SolarCollector:IntegralCollectorStorage, Store, Box, Plane, AmbientAir, ,
  Store in, Store out, {flow};
PlantComponent:TemperatureSource, Mains, Mains in, Mains out, {flow}, Constant, {COLD_C};
Pump:ConstantSpeed, Pump, Pump in, Mains in, {flow}, 0, 0, 1, 0, Continuous;

PlantLoop, Loop, Water, , Schemes, Mains out, 200, -50, {flow}, 0, 0,
  Pump in, Mains out, Supply, , Store in, Store out, Demand, , , Switches;
BranchList, Supply, Supply branch;
Branch, Supply branch, , Pump:ConstantSpeed, Pump, Pump in, Mains in,
  PlantComponent:TemperatureSource, Mains, Mains in, Mains out;
BranchList, Demand, Demand branch;
Branch, Demand branch, , SolarCollector:IntegralCollectorStorage, Store, Store in, Store out;
PlantEquipmentOperationSchemes, Schemes, PlantEquipmentOperation:Uncontrolled, Scheme, Always;
PlantEquipmentOperation:Uncontrolled, Scheme, Equipment;
PlantEquipmentList, Equipment, PlantComponent:TemperatureSource, Mains;
SetpointManager:Scheduled, Setpoint, Temperature, Cold, Mains out;
AvailabilityManagerAssignmentList, Switches, AvailabilityManager:Scheduled, Switch;
AvailabilityManager:Scheduled, Switch, Drawing;
OutputControl:Files, Yes;
{outputs}
"""
