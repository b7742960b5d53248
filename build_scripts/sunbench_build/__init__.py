"""Turns the declared models into FMUs and a compiled kernel. Internal: see `sunbench.build`."""
