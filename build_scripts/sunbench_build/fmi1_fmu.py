"""The contents of a native FMU of FMI 1.0 co-simulation, which shows only some ports of a model."""

import json
import math
import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from sunbench_fmu import __version__
from sunbench_fmu.fmi.declaration import Model, Value
from sunbench_fmu.units import CELSIUS, KELVIN, WATT

from .model_description import DAY, guid, literal
from .model_header import model_header
from .native_fmu import binaries


@dataclass(frozen=True)
class Port:
    """A real variable of the FMU, from the model's variables and their weights in `terms`.

    An input sets its one term. A value is the sum of its terms, and a rate is the mean rate [W] at
    which that sum of energies grew in the last step. Temperatures are in °C.
    """

    kind: Literal["input", "value", "rate"]
    name: str
    terms: Mapping[str, float]
    description: str


def _unit(model: Model, port: Port) -> tuple[str, float]:
    """Return the name of a port's unit, and the SI value of its 0."""
    if port.kind == "rate":
        return WATT.name, 0.0
    unit = model.variable(next(iter(port.terms))).quantity.unit
    assert unit
    return (CELSIUS.name, CELSIUS.zero) if unit == KELVIN else (unit.name, 0.0)


def _description(
    model: Model, start_values: Mapping[str, Value], ports: Sequence[Port], identity: str
) -> bytes:
    root = Element(
        "fmiModelDescription",
        fmiVersion="1.0",
        modelName=model.name,
        modelIdentifier=model.name,
        guid=identity,
        description=model.description,
        version=__version__,
        generationTool=f"Sunbench {__version__}",
        variableNamingConvention="structured",
        numberOfContinuousStates="0",
        numberOfEventIndicators="0",
    )
    SubElement(root, "DefaultExperiment", startTime="0.0", stopTime=literal(DAY))
    variables = SubElement(root, "ModelVariables")
    for reference, port in enumerate(ports, start=1):
        element = SubElement(
            variables,
            "ScalarVariable",
            name=port.name,
            valueReference=str(reference),
            description=port.description,
            causality="input" if port.kind == "input" else "output",
        )
        unit, zero = _unit(model, port)
        typed = SubElement(element, "Real", unit=unit)
        if port.kind != "input":
            SubElement(element, "DirectDependency")  # on no input
            continue
        variable = model.variable(next(iter(port.terms)))
        start = start_values.get(variable.name, variable.first_value)
        limits = variable.quantity
        for key, value in (("min", limits.minimum), ("max", limits.maximum), ("start", start)):
            if math.isfinite(value):
                typed.set(key, f"{value - zero:.12g}")
    SubElement(
        SubElement(SubElement(root, "Implementation"), "CoSimulation_StandAlone"),
        "Capabilities",
        canHandleVariableCommunicationStepSize="true",
        canHandleEvents="true",
        canNotUseMemoryManagementFunctions="true",
    )
    indent(root)
    text: bytes = tostring(root, "UTF-8", xml_declaration=True)
    return text


def _row(model: Model, port: Port) -> str:
    terms = ", ".join(f"{{{model.references[name]}, {by}}}" for name, by in port.terms.items())
    kind, zero = f"PORT_{port.kind.upper()}", _unit(model, port)[1]
    return f"    {{{kind}, {zero}, {len(port.terms)}, {{{terms or '{0}'}}}}},"


def fmi1_contents(
    model: Model, start_values: Mapping[str, Value], ports: Sequence[Port]
) -> dict[str, bytes]:
    """Return the FMU's files by their paths in the archive. Its parameters are fixed."""
    content = f"{guid(model, start_values, 'native')} {ports}"
    identity = f"{{{uuid.uuid5(uuid.NAMESPACE_OID, content)}}}"
    names = ", ".join(json.dumps(port.name) for port in ports)
    lines = [
        f"#define NAMED(call) {model.name}_##call",
        f"#define PORT_COUNT {len(ports)}",
        f"static const char *const PORT_NAMES[] = {{{names}}};",
        "static const Port PORTS[] = {",
        *(_row(model, port) for port in ports),
        "};\n",
    ]
    header = model_header(model, start_values, identity) + "\n".join(lines)
    description = _description(model, start_values, ports, identity)
    return {"modelDescription.xml": description} | binaries(model, header, "fmi1.c")
