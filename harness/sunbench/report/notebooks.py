"""A year as pandas and matplotlib hold it. Both are imported only when they are asked for."""

from typing import TYPE_CHECKING, TypeAlias

from ..annual.year import Year
from ..errors import one_of
from .year_pictures import pictures

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

Plot: TypeAlias = "Axes"  # for the API, which may not import matplotlib
# A simulated year has no number. This one has 365 days, and begins on a Monday.
FIRST_HOUR = "2001-01-01"
# By their places among a year's pictures; those of a preheater come before the tank's.
PLOTS = {"months": 0, "balance": 1, "temperatures": -3, "tank": -1}


def dataframe(year: Year) -> "DataFrame":
    """Return the hourly columns, with the start of each hour as the index."""
    import pandas as pd

    columns = {key: values for key, values in year.hourly.items() if key != "hour"}
    index = pd.date_range(FIRST_HOUR, periods=len(year.outputs), freq="h", name="time")
    return pd.DataFrame(columns, index, copy=True)


def plot(year: Year, kind: str, axes: "Axes | None") -> "Axes":
    """Draw one of the report's plots, on a new figure unless there are axes for it."""
    picture = pictures(year)[PLOTS[one_of("kind of plot", kind, tuple(PLOTS))]]
    from .page import WIDTH, draw

    if axes is None:
        from matplotlib import pyplot

        _, axes = pyplot.subplots(figsize=(WIDTH, picture.height + 0.4), layout="constrained")
    draw(picture, axes)
    axes.set_title(picture.title)
    return axes
