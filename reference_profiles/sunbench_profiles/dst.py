"""The rules of the DST-style test sequences, and the systems that ready fits start from."""

import tomllib
from typing import Any

from .tables import DATA

RULES = DATA / "dst_rules.toml"


def setup_template(model: str) -> dict[str, Any]:
    """Return the keys of the system that a fit of a "dst", "store" or "collector" starts from."""
    templates = tomllib.loads((DATA / "fit_setups.toml").read_text(encoding="utf-8"))
    return {"format": 1, **templates[model]}
