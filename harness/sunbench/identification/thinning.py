"""A log with its idle rows joined, on which the search finds its way at a fraction of the cost."""

from dataclasses import replace

import numpy as np

from sunbench_profiles.climates import Series

from .logs import Log, Stretch

JOINED_S = 900.0


def _thinned(stretch: Stretch) -> Stretch:
    is_idle = ~np.any(list(stretch.capacity_rates_w_k.values()), axis=0)
    # Rows with flow stay as they are, since the heat is measured in them.
    kinds = np.column_stack([(stretch.ends_s - 1e-6) // JOINED_S, stretch.counted])
    continues = is_idle[1:] & is_idle[:-1] & (kinds[1:] == kinds[:-1]).all(axis=1)
    firsts = np.flatnonzero(np.r_[True, ~continues])
    durations = np.add.reduceat(stretch.durations_s, firsts)

    def means(columns: dict[str, Series]) -> dict[str, Series]:
        return {
            name: np.add.reduceat(each * stretch.durations_s, firsts) / durations
            for name, each in columns.items()
        }

    return replace(
        stretch,
        lines=stretch.lines[firsts],
        ends_s=stretch.ends_s[np.r_[firsts[1:] - 1, -1]],
        durations_s=durations,
        values=means(stretch.values),
        capacity_rates_w_k=means(stretch.capacity_rates_w_k),
        heat_j={name: np.add.reduceat(each, firsts) for name, each in stretch.heat_j.items()},
        counted=stretch.counted[firsts],
    )


def thinned(logs: list[Log]) -> list[Log]:
    """Return the logs with fewer rows; or none, if that would not at least halve them."""
    thin = [replace(log, stretches=list(map(_thinned, log.stretches))) for log in logs]
    before, after = (
        sum(len(stretch.lines) for log in each for stretch in log.stretches)
        for each in (logs, thin)
    )
    return thin if 2 * after <= before else []
