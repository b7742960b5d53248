"""What a reader must know about a system's own values."""

from sunbench_profiles.climates import SITES, Climate, Series

from ..notices import Kind, Notice
from .appliance import HeatPump
from .description import Declaration, System, reading_of
from .idle_keys import idle_keys
from .misfits import misfits
from .plausible import implausible


def _test_point_notices(pump: HeatPump) -> list[Notice]:
    notices = []
    sources, sinks, *_ = map(set, zip(*pump.points, strict=True))
    if len(pump.points) < len(sources) + len(sinks) - 1:
        text = (
            "The heat pump's test points cannot tell the source's effect from the sink's. The "
            "draft's rule shares it out, which may be far from the truth: add a test point."
        )
        notices.append(Notice(Kind.UNCERTAIN, text))
    if pump.maximum_sink_c > max(sinks):
        text = f"The heat pump is extrapolated above a sink of {max(sinks):g} °C."
        notices.append(Notice(Kind.EXTRAPOLATED, text))
    return notices


def system_notices(system: Declaration) -> list[Notice]:
    """Name a system's implausible, invented, assumed and extrapolated values."""
    notices = [*implausible(system), *reading_of(system).notices]
    if isinstance(system, System):
        notices += misfits(system)
    if system.invented:
        text = f"{system.name} is an invented example, not a product."
        notices.append(Notice(Kind.INVENTED, text))
    if system.assumed:
        text = f"Assumed values in {system.name}: {', '.join(system.assumed)}."
        notices.append(Notice(Kind.ASSUMED, text))
    if isinstance(system, System) and system.heat_pump:
        notices += _test_point_notices(system.heat_pump)
    return notices


def idle_notices(system: System, climate: Climate, has_heating: bool) -> list[Notice]:
    """Name the keys that a year in a climate makes no use of, and say why."""
    notices = []
    for reason, keys in idle_keys(system, climate.name in SITES, climate.has_beam).items():
        verb = "has" if len(keys) == 1 else "have"
        text = f"{', '.join(keys)} {verb} no effect on the simulated year's sums: {reason}."
        notices.append(Notice(Kind.NO_EFFECT, text))
    if system.space_heating and not has_heating and system.conditions.heating is None:
        text = "[space_heating] serves no load: name one in conditions.heating."
        notices.append(Notice(Kind.NO_EFFECT, text))
    return notices


def source_notices(system: System, source_c: Series) -> list[Notice]:
    """Name source temperatures that lie beyond a heat pump's test points."""
    tested = [point[0] for point in system.heat_pump.points] if system.heat_pump else []
    if not tested or min(tested) - 1e-6 <= source_c.min() <= source_c.max() <= max(tested) + 1e-6:
        return []
    text = (
        f"The heat pump is extrapolated: its test points cover sources of {min(tested):g} to "
        f"{max(tested):g} °C, and it meets {source_c.min():.1f} to {source_c.max():.1f} °C."
    )
    return [Notice(Kind.EXTRAPOLATED, text)]
