"""modelDescription.xml of FMI 2.0, from a model's declarations."""

import math
import uuid
from collections.abc import Mapping
from typing import Literal
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from sunbench_fmu import __version__
from sunbench_fmu.fmi.declaration import LONGEST_STEP, Model, Value, Variable
from sunbench_fmu.fmi.instance import TYPE_NAMES

from .files import source_digest
from .start_up import initial_dependencies

DAY = 86400.0
Kind = Literal["python", "native"]


def guid(model: Model, start_values: Mapping[str, Value], kind: Kind) -> str:
    """Return a GUID that changes with an FMU's content alone. Some hosts cache FMUs by it."""
    content = f"{model.name} {kind} {source_digest()} {sorted(start_values.items())}"
    return f"{{{uuid.uuid5(uuid.NAMESPACE_OID, content)}}}"


def literal(value: Value) -> str:
    """Write a value as XML Schema does."""
    return str(value).lower() if isinstance(value, bool) else repr(value)


def add_units(definitions: Element, variables: tuple[Variable, ...]) -> None:
    """Define each unit that the variables use, with its display units."""
    elements: dict[str, Element] = {}
    for unit in dict.fromkeys(each.quantity.unit for each in variables if each.quantity.unit):
        if unit.name not in elements:
            elements[unit.name] = SubElement(definitions, "Unit", name=unit.name)
            exponents = {base: str(power) for base, power in unit.exponents.items()}
            SubElement(elements[unit.name], "BaseUnit", exponents)
        if unit.display:
            SubElement(
                elements[unit.name],
                "DisplayUnit",
                name=unit.display.name,
                factor=literal(1 / unit.display.size),
                offset=literal(unit.display.from_si(0.0)),
            )


def _add_variable(parent: Element, reference: int, variable: Variable, start: Value | None) -> None:
    quantity = variable.quantity
    if variable.causality in ("parameter", "calculatedParameter"):
        variability = "tunable" if variable.is_set_point else "fixed"
    else:
        variability = "continuous" if quantity.type is float else "discrete"
    element = SubElement(
        parent,
        "ScalarVariable",
        name=variable.name,
        valueReference=str(reference),
        description=variable.description,
        causality=variable.causality,
        variability=variability,
    )
    typed = SubElement(element, TYPE_NAMES[quantity.type])
    if quantity.unit:
        typed.set("unit", quantity.unit.name)
        if quantity.unit.display:
            typed.set("displayUnit", quantity.unit.display.name)
        if quantity.unit.relative:
            typed.set("relativeQuantity", "true")
    for key, limit in (("min", quantity.minimum), ("max", quantity.maximum)):
        if math.isfinite(limit):
            typed.set(key, literal(quantity.type(limit)))
    if start is not None:
        typed.set("start", literal(quantity.type(start)))


def model_description(model: Model, start_values: Mapping[str, Value], kind: Kind) -> bytes:
    """Describe a model, with `start_values` in place of the declared ones."""
    root = Element(
        "fmiModelDescription",
        fmiVersion="2.0",
        modelName=model.name,
        guid=guid(model, start_values, kind),
        description=model.description,
        version=__version__,
        generationTool=f"Sunbench {__version__}",
        variableNamingConvention="structured",
    )
    SubElement(
        root,
        "CoSimulation",
        modelIdentifier=model.name,
        needsExecutionTool="false",
        canHandleVariableCommunicationStepSize="true",
        canNotUseMemoryManagementFunctions="true",
        canGetAndSetFMUstate="true",
        canSerializeFMUstate="true",
    )
    add_units(SubElement(root, "UnitDefinitions"), model.variables)
    categories = SubElement(root, "LogCategories")
    SubElement(categories, "Category", name="logStatusError", description="Why a call is refused")
    SubElement(categories, "Category", name="logStatusWarning", description="Noise on an input")
    SubElement(
        root,
        "DefaultExperiment",
        startTime="0.0",
        stopTime=literal(DAY),
        stepSize=literal(LONGEST_STEP / 60),
    )
    variables = SubElement(root, "ModelVariables")
    structure = SubElement(root, "ModelStructure")
    outputs = SubElement(structure, "Outputs")
    initial = SubElement(structure, "InitialUnknowns")
    for reference, variable in enumerate(model.variables):
        _add_variable(
            variables, reference, variable, start_values.get(variable.name, variable.start)
        )
        if variable.causality == "output":
            # Only a step changes an output, so coupled FMUs form no algebraic loop.
            SubElement(outputs, "Unknown", index=str(reference + 1), dependencies="")
        if variable.causality in ("output", "calculatedParameter"):
            knowns = " ".join(str(each + 1) for each in initial_dependencies(model)[variable.name])
            SubElement(initial, "Unknown", index=str(reference + 1), dependencies=knowns)
    indent(root)
    text: bytes = tostring(root, "UTF-8", xml_declaration=True)
    return text
