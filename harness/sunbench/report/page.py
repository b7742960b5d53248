"""A result's content as one HTML page that needs nothing else."""

import base64
import io
import warnings
from importlib.resources import files
from typing import Any

import jinja2
import matplotlib as mpl
from matplotlib.figure import Figure

from ..notices import texts
from .content import Content, Diagram, KeyFigures, Part, Picture, Sentences, Shown
from .plots import PALETTE
from .record import Record

MOST_ROWS = 200
WIDTH = 8.5  # [inch]
STYLE: Any = {
    "font.size": 9,
    "text.parse_math": False,
    "svg.hashsalt": "sunbench",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#e4e4e4",
    "legend.frameon": False,
}


def svg(picture: Picture) -> bytes:
    """Draw a picture."""
    with mpl.rc_context(STYLE), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of letters in a name that the font lacks
        figure = Figure((WIDTH, picture.height), layout="constrained")
        axes = figure.subplots()
        picture.draw(axes)
        if 1 < len(axes.get_legend_handles_labels()[1]) <= len(PALETTE):
            axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1))
        drawn = io.BytesIO()
        figure.savefig(drawn, format="svg", dpi=150, metadata={"Date": None, "Creator": None})
    return drawn.getvalue()


def _for_template(part: Part) -> dict[str, object]:
    if isinstance(part, Sentences):
        return {"lines": part.lines}
    if isinstance(part, KeyFigures):
        return {"figures": part.figures}
    if isinstance(part, Diagram):
        return {"diagram": part.svg()}
    if isinstance(part, Picture):
        return {"title": part.title, "svg": base64.b64encode(svg(part)).decode()}
    table = part.written(MOST_ROWS)
    headings = zip((each.heading for each in table.columns), table.holds_numbers, strict=True)
    return {
        "title": part.title,
        "headings": list(headings),
        "rows": table.rows,
        "is_cut": table.is_cut,
    }


def page(content: Content, record: Record) -> bytes:
    """Return the page."""
    source = (files(__package__) / "page.html").read_text(encoding="utf-8")
    template = jinja2.Environment(autoescape=True, trim_blocks=True).from_string(source)
    return template.render(
        content=content,
        notices=texts(content.notices),
        parts=list(map(_for_template, content.at(Shown.PAGE))),
        record=record,
        appendix=list(map(_for_template, record.tables)),
    ).encode(errors="replace")
