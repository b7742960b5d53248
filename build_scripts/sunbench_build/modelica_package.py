"""`Sunbench.mo`: the imported Model Exchange FMUs with ports, and with every input supplied."""

import re
from collections.abc import Iterator, Mapping
from textwrap import indent

from sunbench_fmu import __version__
from sunbench_fmu.fmi.declaration import Model, Value, Variable
from sunbench_fmu.fmi.instance import TYPE_NAMES
from sunbench_fmu.models.connections import CONNECTIONS
from sunbench_fmu.physics.location import HEATED_SPACE

from .model_description import literal

FILE_NAME = "Sunbench.mo"
STREAM_PERIOD = 60.0  # [s] streams need shorter samples than heat flows do

# OpenModelica takes each output of an FMU to depend on all its inputs, and cannot solve that loop.
HOLD = """\
block Hold "An output of an FMU, read just after each sample, so that it may act on the inputs"
  parameter Real sample_period(unit="s") = 60;
  parameter Real y_start = 0 "Until it is first read";
  input Real u;
  discrete output Real y(start=y_start, fixed=true);
equation
  when sample(sample_period/1000, sample_period) then
    y = pre(u);
  end when;
end Hold;
"""
OUTLET = """\
block Outlet "A stream that leaves the FMU, and carries in total the heat that the FMU books"
  parameter Real sample_period(unit="s") = 60;
  parameter Real settling_time(unit="s") = 10*sample_period "In which a difference is made up";
  parameter Real largest_correction(unit="J/kg") = 42000 "About 10 K of water";
  input Real m_flow(unit="kg/s");
  input Real h_in(unit="J/kg") "What enters now";
  input Real h_sampled(unit="J/kg") "What left the FMU in the last sample";
  input Real booked_heat_flow(unit="W") "What the FMU gave the stream in the last sample";
  output Real h_out(unit="J/kg");
  output Real heat_flow(unit="W") "What the stream gains now";
  output Real energy(unit="J", start=0, fixed=true, nominal=1e6) "What it has gained in total";
  output Real owed(unit="J", start=0, fixed=true, nominal=1e5) "Booked, and not yet gained";
protected
  Real lagged(unit="W", start=0, fixed=true, nominal=1e3) "heat_flow, as late as the FMU's is";
equation
  h_out = h_sampled + max(-largest_correction, min(largest_correction,
    owed/(settling_time*max(m_flow, 1e-6))));
  heat_flow = m_flow*(h_out - h_in);
  der(energy) = heat_flow;
  sample_period*der(lagged) = heat_flow - lagged;
  der(owed) = booked_heat_flow - lagged;
end Outlet;
"""
MEDIUM = """\
replaceable package Medium = Modelica.Media.Water.ConstantPropertyLiquidWater
  constrainedby Modelica.Media.Interfaces.PartialMedium annotation(choicesAllMatching=true);
"""
FLUID_PORTS = """\
parameter Boolean use_{name} = false "Whether the ports of {name} are connected"
  annotation(Evaluate=true);
Modelica.Fluid.Interfaces.FluidPort_a {name}_in(redeclare package Medium = Medium)
  annotation(Placement(transformation(extent={{{{-110,{low}}},{{-90,{high}}}}})));
Modelica.Fluid.Interfaces.FluidPort_b {name}_out(redeclare package Medium = Medium)
  annotation(Placement(transformation(extent={{{{90,{low}}},{{110,{high}}}}})));
Outlet {name}(sample_period=sample_period);
Hold {name}_T(sample_period=sample_period, y_start=293.15, u=fmu.{inside}_outlet_forward_T);
"""
FLUID_EQUATIONS = """\
if use_{name} then
  {name}_in.m_flow + {name}_out.m_flow = 0;
  {name}_in.p = {name}_out.p;
  {name}.h_in = inStream({name}_in.h_outflow);
else
  {name}_in.p = Medium.p_default;
  {name}_out.p = Medium.p_default;
  {name}.h_in = {name}.h_sampled;
end if;
{name}.m_flow = {name}_in.m_flow;
{name}.h_sampled = Medium.specificEnthalpy_pTX({name}_in.p, {name}_T.y, Medium.X_default);
{name}.booked_heat_flow = if use_{name} then {sign}fmu.{inside}_heat_flow else 0;
{name}_out.h_outflow = {name}.h_out;
{name}_in.h_outflow = {name}.h_sampled;
"""
HEAT_PORT = """\
parameter Boolean use_room = false "Whether the port room is connected" annotation(Evaluate=true);
Modelica.Thermal.HeatTransfer.Interfaces.HeatPort_a room "The heated space"
  annotation(Placement(transformation(extent={{-10,90},{10,110}})));
Hold room_heat(sample_period=sample_period);
"""
HEAT_EQUATIONS = """\
room_heat.u = {losses};
if use_room then
  room.Q_flow = room_heat.y;
else
  room.T = room_temperature;
end if;
"""
ICON = """\
annotation(Icon(graphics={Rectangle(extent={{-100,-100},{100,100}}),
  Text(extent={{-80,-20},{80,20}}, textString="%name")}));
"""


def imported_name(name: str) -> str:
    """Return what OpenModelica's importer calls a variable."""
    return re.sub(r"[.\[\]]", "_", name)


def _fluid_connections(model: Model) -> dict[str, str]:
    """Map each connection that takes a stream to the start of its variables' names."""
    return {
        name: prefix + name
        for name in CONNECTIONS
        for prefix in ("", "tank.")
        if f"{prefix}{name}.inlet.m_flow" in model.references
    }


def _losses(model: Model) -> list[str]:
    """Return, for each tank, the heat flow into the port: less its loss if it stands inside."""
    tanks = [each for each in ("", "tank.", "preheater.") if f"{each}location" in model.references]
    return [
        f"(if fmu.{imported_name(each)}location == {HEATED_SPACE} "
        f"then -fmu.{imported_name(each)}loss_heat_flow else 0)"
        for each in tanks
        if f"{each}loss_heat_flow" in model.references
    ]


def _from_ports(model: Model) -> Iterator[tuple[str, str, str]]:
    """Yield the inputs that ports supply, each with its switch and its expression."""
    if _losses(model):
        yield "room_temperature", "use_room", "room.T"
    for name, inside in _fluid_connections(model).items():
        temperature = f"Medium.temperature_phX({name}_in.p, {name}.h_in, Medium.X_default)"
        yield f"{inside}.inlet.m_flow", f"use_{name}", f"{name}.m_flow"
        yield f"{inside}.inlet.forward.T", f"use_{name}", temperature
        # A connection takes a stream or a heat flow, and the system may have set the latter.
        for power in (f"{inside}.offered_heat_flow", f"{inside}.requested_heat_flow"):
            if power in model.references:
                yield power, f"use_{name}", "0"


def _input(variable: Variable, value: Value) -> str:
    quantity = variable.quantity
    unit = f'(unit="{quantity.unit.name}")' if quantity.unit else ""
    description = variable.description.replace('"', "'")
    return (
        f"input {TYPE_NAMES[quantity.type]} {imported_name(variable.name)}{unit} = "
        f'{literal(quantity.type(value))}\n  "{description}" annotation(Dialog(group="Inputs"));\n'
    )


def _wrapper(model: Model, values: Mapping[str, Value]) -> str:
    connections, losses = _fluid_connections(model), _losses(model)
    declarations = [
        f'parameter Real sample_period(unit="s") = {STREAM_PERIOD:g} "The FMU\'s step";\n',
        f"{model.name}_me_FMU fmu(sample_period=sample_period);\n",
        MEDIUM if connections else "",
        HEAT_PORT if losses else "",
    ]
    equations = [HEAT_EQUATIONS.format(losses="\n  + ".join(losses)) if losses else ""]
    for place, (name, inside) in enumerate(connections.items()):
        low = 40 * place - 90
        sign = "-" if f"{inside}.offered_heat_flow" in model.references else ""
        names = {"name": name, "inside": imported_name(inside)}
        declarations.append(FLUID_PORTS.format(**names, low=low, high=low + 20))
        equations.append(FLUID_EQUATIONS.format(**names, sign=sign))
    ported = {name: f"if {switch} then {given} else " for name, switch, given in _from_ports(model)}
    for variable in model.variables:
        if variable.causality == "input":
            name = imported_name(variable.name)
            declarations.append(_input(variable, values.get(variable.name, variable.first_value)))
            given = f"if {name} then 1 else 0" if variable.quantity.type is bool else name
            equations.append(f"fmu.{name} = {ported.get(variable.name, '')}{given};\n")
    return (
        f'model {model.name} "{model.description}"\n{indent("".join(declarations), "  ")}'
        f"equation\n{indent(''.join(equations) + ICON, '  ')}end {model.name};\n"
    )


def modelica_package(models: Mapping[Model, Mapping[str, Value]]) -> bytes:
    """Return the package for some models, each with the values at which its inputs rest."""
    classes = [HOLD, OUTLET, *(_wrapper(model, values) for model, values in models.items())]
    return (
        f'package Sunbench "Ports for the Model Exchange FMUs of Sunbench {__version__}"\n'
        f"{indent(chr(10).join(classes), '  ')}"
        '  annotation(uses(Modelica(version="4.0.0")));\nend Sunbench;\n'
    ).encode()
