"""The contents of an FMI 2.0 Model Exchange FMU, which samples the compiled physics."""

import uuid
from collections.abc import Mapping, Sequence
from html import escape
from xml.etree.ElementTree import Element, SubElement, fromstring, indent, tostring

from sunbench_fmu.fmi.declaration import LONGEST_STEP, Model, Value, Variable, parameter, real
from sunbench_fmu.units import SECOND

from .documentation import documentation_page
from .model_description import add_units, guid, literal, model_description
from .model_header import model_header
from .native_fmu import binaries
from .platforms import NATIVE_TARGETS, Target
from .records import record_type

SAMPLE_PERIOD = parameter(
    "sample_period", real(SECOND, 0.1, LONGEST_STEP), 300, "Time between two steps of the model"
)
# Far from the declared variables, so that it stays where it is when they become more.
SAMPLE_PERIOD_REFERENCE = 1_000_000
SAMPLER_BYTES_PER_INPUT = 1024  # room to spare; shell/sampling.h checks it
SAMPLING = (
    f"FMI 2.0 Model Exchange. The model takes one step every {SAMPLE_PERIOD.name} seconds "
    f"({SAMPLE_PERIOD.start:g} unless set), on the means of its inputs since the last one."
)


def _guid(model: Model, start_values: Mapping[str, Value]) -> str:
    return f"{{{uuid.uuid5(uuid.UUID(guid(model, start_values, 'native')), 'ModelExchange')}}}"


def _carriers(model: Model, variable: Variable) -> list[int]:
    """Return the variables by whose sum an input's mean is weighted, as a temperature by flow."""
    if not variable.name.endswith("running_flow"):
        return model.users_of(variable)
    connection = variable.name.removesuffix("running_flow")
    powers = (f"{connection}{kind}_heat_flow" for kind in ("offered", "requested"))
    return [model.references[name] for name in powers if name in model.references]


def _header(model: Model, start_values: Mapping[str, Value]) -> str:
    rows = []
    for reference, variable in enumerate(model.variables):
        if variable.causality == "input":
            first, second, *_ = *_carriers(model, variable), -1, -1
            rows.append(f"    {{{reference}, {{{first}, {second}}}}},")
    limits = SAMPLE_PERIOD.quantity
    lines = [
        f"#define PHYSICS_BYTES {record_type(model.record).itemsize}",
        "#define BOOLEANS_AS_INTEGERS",
        "#undef RECORD_BYTES",
        f"#define RECORD_BYTES (PHYSICS_BYTES + {SAMPLER_BYTES_PER_INPUT} * INPUT_COUNT)",
        f"#define SAMPLE_PERIOD_REFERENCE {SAMPLE_PERIOD_REFERENCE}",
        f'static const Variable SAMPLE_PERIOD = {{.name = "{SAMPLE_PERIOD.name}",',
        f'    .unit = "{limits.suffix}", .start = {SAMPLE_PERIOD.start},',
        f"    .minimum = {limits.minimum}, .maximum = {limits.maximum}}};",
        "static const struct { uint32_t reference; int32_t carriers[2]; } INPUTS[] = {",
        *rows,
        "};\n",
    ]
    return model_header(model, start_values, _guid(model, start_values)) + "\n".join(lines)


def _add_sample_period(units: Element, variables: Element) -> None:
    if units.find(f"Unit[@name='{SECOND.name}']") is None:
        add_units(units, (SAMPLE_PERIOD,))
    element = SubElement(
        variables,
        "ScalarVariable",
        name=SAMPLE_PERIOD.name,
        valueReference=str(SAMPLE_PERIOD_REFERENCE),
        description=SAMPLE_PERIOD.description,
        causality="parameter",
        variability="fixed",
    )
    limits = SAMPLE_PERIOD.quantity
    numbers = {"min": limits.minimum, "max": limits.maximum, "start": SAMPLE_PERIOD.first_value}
    texts = {key: literal(number) for key, number in numbers.items()}
    SubElement(element, "Real", texts, unit=SECOND.name)


def _as_integer(boolean: Element) -> None:
    """Declare a Boolean as 0 or 1. OpenModelica 1.27 reads Booleans as bytes, and mixes them."""
    boolean.tag = "Integer"
    boolean.attrib.update(min="0", max="1")
    if "start" in boolean.attrib:
        boolean.set("start", str(int(boolean.get("start") == "true")))


def exchange_description(model: Model, start_values: Mapping[str, Value]) -> bytes:
    """Return the co-simulation FMU's description, turned into that for Model Exchange."""
    root = fromstring(model_description(model, start_values, "native"))
    root.set("guid", _guid(model, start_values))
    root.set("numberOfEventIndicators", "0")
    parts = {element.tag: element for element in root}
    parts["CoSimulation"].tag = "ModelExchange"
    del parts["CoSimulation"].attrib["canHandleVariableCommunicationStepSize"]
    parts["DefaultExperiment"].set("stepSize", literal(SAMPLE_PERIOD.first_value))
    for variable, element in zip(model.variables, parts["ModelVariables"], strict=True):
        if variable.causality in ("output", "local") and not variable.is_advice:
            element.set("variability", "discrete")
    for boolean in root.findall("ModelVariables/*/Boolean"):
        _as_integer(boolean)
    _add_sample_period(parts["UnitDefinitions"], parts["ModelVariables"])
    indent(root)
    text: bytes = tostring(root, "UTF-8", xml_declaration=True)
    return text


def exchange_contents(
    model: Model, start_values: Mapping[str, Value], targets: Sequence[Target] = NATIVE_TARGETS
) -> dict[str, bytes]:
    """Return the files of a model's Model Exchange FMU by their paths in the archive."""
    page = documentation_page(model, start_values)
    return {
        "modelDescription.xml": exchange_description(model, start_values),
        "documentation/index.html": page.replace(
            b"FMI 2.0 co-simulation.", escape(SAMPLING).encode()
        ),
    } | binaries(model, _header(model, start_values), "model_exchange.c", targets)
