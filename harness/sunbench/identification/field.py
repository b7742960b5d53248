"""The shade between a field's rows, taken off the light that a log measured in the open."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from sunbench_profiles.climates import ALBEDO, Series
from sunbench_profiles.sky import profile_angle

from ..conditions.shading import shaded_light
from ..errors import InputError
from ..notices import Kind, Notice
from ..system.collector import Rows
from ..system.description import System
from .logs import Log, Stretch
from .models import Configure, Heat, Simulate
from .sun import diffuse_in_plane, sun_position

ROWS_NOTICE = Notice(
    Kind.METHOD,
    "The logged irradiance is taken to be that of an open plane, as on top of the first row. The "
    "model gets the mean light on all rows, which are taken to be long and on level ground. "
    "Without a column of diffuse irradiance, that part is estimated.",
)


class _Light:
    """A stretch's light in the open, and the last that was worked out for some rows."""

    def __init__(self, log: Log, stretch: Stretch) -> None:
        site = log.site
        place = (site.latitude_deg, site.longitude_deg, site.tilt_deg, site.azimuth_deg)
        known = [each for each in place if each is not None]
        if len(known) < len(place) or log.to_utc_s is None:
            raise InputError(
                f"{log.path}: the shade of collector.rows needs dates in its time column, and the "
                "latitude, longitude, tilt, azimuth and clock in [site]."
            )
        latitude, longitude, self._tilt, facing = known
        self._stretch, values = stretch, stretch.values
        self._is_day = is_day = values["irradiance"] > 0
        middles = log.to_utc_s(stretch.ends_s - stretch.durations_s / 2)[is_day]
        sun = sun_position(middles, latitude, longitude)
        total = values["irradiance"][is_day]
        if "diffuse" in values:
            diffuse = np.minimum(values["diffuse"][is_day], total)
        else:
            diffuse = diffuse_in_plane(total, sun, self._tilt, facing)
        self._open = total - diffuse, diffuse
        self._angles = sun.incidence(self._tilt, facing), profile_angle(*sun[:2], facing)
        self._last: tuple[Rows, Stretch] | None = None

    def on(self, rows: Rows) -> Stretch:
        if (last := self._last) and last[0] == rows:
            return last[1]
        rows.check_room(self._tilt)
        beam, diffuse = shaded_light(rows, self._tilt, ALBEDO, self._open, *self._angles)
        light: dict[str, Series] = {}
        for name, by_day in (("irradiance", beam + diffuse), ("diffuse", diffuse)):
            light[name] = np.zeros(len(self._is_day))
            light[name][self._is_day] = by_day
        shaded = replace(self._stretch, values=self._stretch.values | light)
        self._last = rows, shaded
        return shaded


def in_field(
    configure: Configure, system_of: Callable[[Mapping[str, float]], System], logs: list[Log]
) -> Configure:
    """Return a model that gets the light on its system's rows, which may be fitted too."""
    lights = {id(each): _Light(log, each) for log in logs for each in log.stretches}

    def configured(values: Mapping[str, float]) -> Simulate:
        simulate, rows = configure(values), system_of(values).rows()

        def shaded(log: Log, stretch: Stretch) -> Heat:
            return simulate(log, lights[id(stretch)].on(rows) if rows else stretch)

        return shaded

    return configured
