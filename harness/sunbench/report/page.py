"""A result's content as one HTML page that needs nothing else."""

import base64
import io
import warnings
from dataclasses import replace
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .content import Content, Part, Picture, Shown
from .markup import for_template, opening, templates
from .plots import PALETTE
from .record import Record

WIDTH = 8.5  # [inch]
STYLE: Any = {
    "font.size": 9,
    "text.parse_math": False,
    "svg.hashsalt": "sunbench",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": "#e4e4e4",
    "legend.frameon": False,
}


def draw(picture: Picture, axes: Axes) -> None:
    """Draw a picture and its legend."""
    picture.draw(axes)
    axes.set_axisbelow(True)
    if 1 < len(axes.get_legend_handles_labels()[1]) <= len(PALETTE):
        axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1))


def svg(picture: Picture) -> bytes:
    """Return a picture as SVG."""
    with mpl.rc_context(STYLE), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of letters in a name that the font lacks
        figure = Figure((WIDTH, picture.height), layout="constrained")
        draw(picture, figure.subplots())
        drawn = io.BytesIO()
        figure.savefig(drawn, format="svg", dpi=150, metadata={"Date": None, "Creator": None})
    return drawn.getvalue()


def _with_pictures(part: Part) -> dict[str, object]:
    if isinstance(part, Picture):
        return {"title": part.title, "svg": base64.b64encode(svg(part)).decode()}
    return for_template(part)


def page(content: Content, record: Record) -> bytes:
    """Return the page."""
    detail = replace(content, summary=())
    text = (
        templates()
        .get_template("page.html")
        .render(
            opening(content),
            parts=list(map(_with_pictures, detail.at(Shown.PAGE))),
            record=record,
            appendix=list(map(for_template, record.tables)),
        )
    )
    return text.encode(errors="replace")
