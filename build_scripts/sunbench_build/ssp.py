"""An SSP 1.0 package of a system's FMUs, wired for a master that never iterates."""

from collections.abc import Collection, Mapping
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from sunbench_fmu import __version__
from sunbench_fmu.fmi.instance import TYPE_NAMES
from sunbench_fmu.models import pair

from .archive import zipped

STEP = "60"  # [s]
YEAR = "31536000"  # [s]
NAMESPACES = {
    "xmlns:ssd": "http://ssp-standard.org/SSP1/SystemStructureDescription",
    "xmlns:ssc": "http://ssp-standard.org/SSP1/SystemStructureCommon",
    "xmlns:oms": "https://raw.githubusercontent.com/OpenModelica/OMSimulator/master/schema/oms.xsd",
    "xmlns:osp": "http://opensimulationplatform.com/SSP/OSPAnnotations",
}


def file_name(component: str) -> str:
    """Return the name of a component's FMU. A preheater is a tank with other start values."""
    return f"{'Preheater' if component == 'preheater' else pair.COMPONENTS[component].name}.fmu"


def _wires(components: Collection[str]) -> list[tuple[str, str, dict[str, str]]]:
    heated = "preheater" if "preheater" in components else "tank"
    wires = [
        ("collector", heated, pair.LOOP_TO_TANK | pair.THERMOSIPHON_TO_TANK),
        (heated, "collector", pair.TANK_TO_LOOP | pair.TANK_TO_THERMOSIPHON),
        ("heat_pump", "tank", pair.HEAT_PUMP_TO_TANK),
        ("tank", "heat_pump", pair.TANK_TO_HEAT_PUMP),
        ("preheater", "tank", pair.PREHEATER_TO_TANK),
        ("tank", "preheater", pair.TANK_TO_PREHEATER),
    ]
    return [each for each in wires if each[0] in components and each[1] in components]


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
            connector = SubElement(
                connectors, "ssd:Connector", name=variable.name, kind=variable.causality
            )
            SubElement(connector, f"ssc:{TYPE_NAMES[variable.quantity.type]}")


def _annotate(parent: Element, tool: str, *tags: str) -> Element:
    element = SubElement(SubElement(parent, "ssd:Annotations"), "ssc:Annotation", type=tool)
    for tag in tags:
        element = SubElement(element, tag)
    return element


def system_structure(description: str, components: Collection[str]) -> bytes:
    """Return `SystemStructure.ssd`. Weather and demand are inputs that the host sets."""
    root = Element(
        "ssd:SystemStructureDescription",
        NAMESPACES,
        version="1.0",
        name="Sunbench",
        description=description,
        generationTool=f"Sunbench {__version__}",
    )
    system = SubElement(root, "ssd:System", name="system")
    elements = SubElement(system, "ssd:Elements")
    for name in components:
        _add_component(elements, name)
    connections = SubElement(system, "ssd:Connections")
    for source, target, wires in _wires(components):
        for output, signal in wires.items():
            ends = {"startElement": source, "startConnector": output}
            ends |= {"endElement": target, "endConnector": signal}
            SubElement(connections, "ssd:Connection", ends)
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


def package(description: str, fmus: Mapping[str, bytes]) -> bytes:
    """Return the archive, given the zipped FMUs by their components' names."""
    resources = {f"resources/{file_name(name)}": content for name, content in fmus.items()}
    return zipped({"SystemStructure.ssd": system_structure(description, fmus)} | resources)
