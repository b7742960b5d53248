"""An SSP 1.0 package of a system's FMUs, wired for a master that never iterates."""

from collections.abc import Collection, Iterable, Mapping
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from sunbench_fmu import __version__
from sunbench_fmu.fmi.declaration import Value, Variable
from sunbench_fmu.fmi.instance import TYPE_NAMES
from sunbench_fmu.models import SOLAR_SYSTEM, pair

from .archive import zipped
from .model_description import literal

STEP = "60"  # [s]
YEAR = "31536000"  # [s]
NAMESPACES = {
    "xmlns:ssd": "http://ssp-standard.org/SSP1/SystemStructureDescription",
    "xmlns:ssc": "http://ssp-standard.org/SSP1/SystemStructureCommon",
    "xmlns:ssv": "http://ssp-standard.org/SSP1/SystemStructureParameterValues",
    "xmlns:oms": "https://raw.githubusercontent.com/OpenModelica/OMSimulator/master/schema/oms.xsd",
    "xmlns:osp": "http://opensimulationplatform.com/SSP/OSPAnnotations",
}
BACKUP_OFFER = "tank.water_backup.offered_heat_flow"

# What a package takes and gives, as variables of `SolarSystem` with the inputs' start values.
Boundary = Mapping[str, Value | None]
# A connector, as its component and its name. The system's own have no component.
End = tuple[str | None, str]


def file_name(component: str) -> str:
    """Return the name of a component's FMU. A preheater is a tank with other start values."""
    return f"{'Preheater' if component == 'preheater' else pair.COMPONENTS[component].name}.fmu"


def connector_name(variable: str) -> str:
    """Return a system connector's name. OMSimulator would read a dot as the end of an element's."""
    return variable.replace(".", "_")


def start_values(values: Mapping[str, Value]) -> dict[str, dict[str, Value]]:
    """Return those of a system's components. The backup's offer caps a heat pump that makes it."""
    parts = pair.component_values(values)
    if "heat_pump" in parts and BACKUP_OFFER in values:
        parts["heat_pump"]["maximum_heat_flow"] = values[BACKUP_OFFER]
    return parts


def _places(variable: str, components: Collection[str]) -> list[End]:
    """Return the components' connectors that stand for a variable of `SolarSystem`."""
    if variable == BACKUP_OFFER and "heat_pump" in components:
        return [("heat_pump", "maximum_heat_flow")]
    parts = pair.by_component({variable: None})
    return [(component, name) for component in components for name in parts[component]]


def _wires(components: Collection[str]) -> list[tuple[End, End]]:
    heated = "preheater" if "preheater" in components else "tank"
    groups = [
        ("collector", heated, pair.LOOP_TO_TANK | pair.THERMOSIPHON_TO_TANK),
        (heated, "collector", pair.TANK_TO_LOOP | pair.TANK_TO_THERMOSIPHON),
        ("heat_pump", "tank", pair.HEAT_PUMP_TO_TANK),
        ("tank", "heat_pump", pair.TANK_TO_HEAT_PUMP),
        ("preheater", "tank", pair.PREHEATER_TO_TANK),
        ("tank", "preheater", pair.TANK_TO_PREHEATER),
    ]
    return [
        ((source, output), (target, signal))
        for source, target, wires in groups
        if source in components and target in components
        for output, signal in wires.items()
    ]


def _outer_wires(boundary: Boundary, components: Collection[str]) -> list[tuple[End, End]]:
    wires: list[tuple[End, End]] = []
    for name in boundary:
        own = (None, connector_name(name))
        is_input = SOLAR_SYSTEM.variable(name).causality == "input"
        wires += [(own, each) if is_input else (each, own) for each in _places(name, components)]
    return wires


def _add_connector(connectors: Element, name: str, variable: Variable, **more: str) -> Element:
    """Add a connector, and return the element of its type."""
    connector = SubElement(connectors, "ssd:Connector", more, name=name, kind=variable.causality)
    return SubElement(connector, f"ssc:{TYPE_NAMES[variable.quantity.type]}")


def _add_component(elements: Element, name: str) -> None:
    component = SubElement(
        elements,
        "ssd:Component",
        name=name,
        type="application/x-fmu-sharedlibrary",
        source=f"resources/{file_name(name)}",
    )
    connectors = SubElement(component, "ssd:Connectors")
    for variable in pair.COMPONENTS[name].variables:
        if variable.causality in ("input", "output") and "[" not in variable.name:
            _add_connector(connectors, variable.name, variable)


def _nest(element: Element, *tags: str) -> Element:
    for tag in tags:
        element = SubElement(element, tag)
    return element


def _add_boundary(system: Element, boundary: Boundary) -> None:
    """Give the system its connectors. An input that is not bound would start at 0, also in K."""
    connectors = SubElement(system, "ssd:Connectors")
    tags = ("ssd:ParameterBindings", "ssd:ParameterBinding", "ssd:ParameterValues")
    bound = SubElement(_nest(system, *tags), "ssv:ParameterSet", version="1.0", name="start")
    parameters = SubElement(bound, "ssv:Parameters")
    for name, start in boundary.items():
        variable, own = SOLAR_SYSTEM.variable(name), connector_name(name)
        quantity = variable.quantity
        typed = _add_connector(connectors, own, variable, description=variable.description)
        if quantity.unit:
            typed.set("unit", quantity.unit.name)
        if start is not None:
            parameter = SubElement(parameters, "ssv:Parameter", name=own)
            value = literal(quantity.type(start))
            SubElement(parameter, f"ssv:{TYPE_NAMES[quantity.type]}", value=value)


def _add_units(parent: Element, variables: Iterable[str]) -> None:
    units = (SOLAR_SYSTEM.variable(name).quantity.unit for name in variables)
    for name, unit in {each.name: each for each in units if each}.items():
        exponents = {base: str(power) for base, power in unit.exponents.items()}
        SubElement(SubElement(parent, "ssc:Unit", name=name), "ssc:BaseUnit", exponents)


def _annotate(parent: Element, tool: str, *tags: str) -> Element:
    annotation = SubElement(SubElement(parent, "ssd:Annotations"), "ssc:Annotation", type=tool)
    return _nest(annotation, *tags)


def system_structure(description: str, components: Collection[str], boundary: Boundary) -> bytes:
    """Return `SystemStructure.ssd`. With no boundary, the host sets the components' own inputs."""
    root = Element(
        "ssd:SystemStructureDescription",
        NAMESPACES,
        version="1.0",
        name="Sunbench",
        description=description,
        generationTool=f"Sunbench {__version__}",
    )
    system = SubElement(root, "ssd:System", name="system")
    if boundary:
        _add_boundary(system, boundary)
        _add_units(SubElement(root, "ssd:Units"), boundary)
    elements = SubElement(system, "ssd:Elements")
    for name in components:
        _add_component(elements, name)
    connections = SubElement(system, "ssd:Connections")
    for wire in _wires(components) + _outer_wires(boundary, components):
        connection = SubElement(connections, "ssd:Connection")
        for side, (component, connector) in zip(("start", "end"), wire, strict=True):
            if component:
                connection.set(f"{side}Element", component)
            connection.set(f"{side}Connector", connector)
    # SSP 1.0 has no step size, so each tool reads its own annotation.
    tags = ("oms:Annotations", "oms:SimulationInformation", "oms:FixedStepMaster")
    _annotate(system, "org.openmodelica", *tags).attrib.update(
        description="oms-ma", stepSize=STEP, absoluteTolerance="1e-4", relativeTolerance="1e-4"
    )
    experiment = SubElement(root, "ssd:DefaultExperiment", startTime="0", stopTime=YEAR)
    tags_of_libcosim = ("osp:Algorithm", "osp:FixedStepAlgorithm")
    _annotate(experiment, "com.opensimulationplatform", *tags_of_libcosim).set("baseStepSize", STEP)
    indent(root)
    text: bytes = tostring(root, "UTF-8", xml_declaration=True)
    return text


def package(description: str, fmus: Mapping[str, bytes], boundary: Boundary | None = None) -> bytes:
    """Return the archive, given the zipped FMUs by their components' names.

    libcosim refuses a package with a boundary: it wants a component at both ends of a connection.
    """
    resources = {f"resources/{file_name(name)}": content for name, content in fmus.items()}
    structure = system_structure(description, fmus, boundary or {})
    return zipped({"SystemStructure.ssd": structure} | resources)
