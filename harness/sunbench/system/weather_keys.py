"""The keys of `[conditions]` that say how to read a weather file."""

from typing import Annotated, Literal

from pydantic import Field

from ..files.keys import Text, TomlTable

# A heading, or a position counted from 1.
ColumnName = Text | Annotated[int, Field(ge=1, le=10_000)]


class WeatherKeys(TomlTable):
    """The site, the sky and the columns, where the file does not state them."""

    latitude_deg: Annotated[float, Field(ge=-90, le=90)] | None = None
    longitude_deg: Annotated[float, Field(ge=-180, le=180)] | None = None
    utc_offset_h: Annotated[float, Field(ge=-12, le=14)] | None = None
    stamps: Literal["start", "middle", "end"] | None = None
    albedo: Annotated[float, Field(ge=0, le=1)] | None = None
    sky_model: Literal["perez", "haydavies", "isotropic"] | None = None
    local_utc_offset_h: Annotated[float, Field(ge=-12, le=14)] | None = None
    follow_sun: bool | None = None
    weather_year: Annotated[int, Field(ge=1800, le=2200)] | None = None
    date_column: ColumnName | None = None
    time_column: ColumnName | None = None
    air_column: ColumnName | None = None
    ghi_column: ColumnName | None = None
    dni_column: ColumnName | None = None
    dhi_column: ColumnName | None = None
    bhi_column: ColumnName | None = None
    plane_column: ColumnName | None = None
    wind_column: ColumnName | None = None
    longwave_column: ColumnName | None = None
    wind_unit: Text | None = None
    air_unit: Text | None = None
    irradiance_unit: Text | None = None
