"""A plan's cases into its table."""

import math
import pickle
from collections import deque
from collections.abc import Generator, Mapping
from concurrent.futures import Future
from contextlib import closing
from itertools import islice

from sunbench_build.files import source_digest

from ..engines.job import Progress, steps_per_hour
from ..notices import Kind, Notice
from .plan import Plan
from .pools import cluster, cores, local_pool
from .result import Batch, CaseFailure, Failure
from .rows import Block
from .table import NAME, ResultTable
from .worker import run_cases

LARGEST_TASK = 100  # hourly cases
TASKS_AHEAD = 4  # for each worker
MOST_FAILURES = 20  # named in the result
MOST_ROWS_KEPT = 2000  # in the result


def _blocks(
    plan: Plan, cases: range, scheduler: str | None, workers: int, progress: Progress
) -> Generator[Block, None, None]:
    """Yield some cases in order. Only a few tasks run ahead, so that memory stays flat."""
    if not cases:
        return
    shared = (pickle.dumps(plan), source_digest())
    done, end = cases.start, cases.stop
    if scheduler is None:
        # The first case loads or compiles the kernel once, for all the workers.
        yield run_cases(*shared, done, done + 1)
        done += 1
    with cluster(scheduler) if scheduler else local_pool(workers) as (submit, count):
        largest = max(LARGEST_TASK // steps_per_hour(plan.step_s), 1)
        waiting: deque[Future[Block]] = deque()
        first = done
        while done < end:
            while first < end and len(waiting) < TASKS_AHEAD * count:
                size = min(largest, math.ceil((end - first) / (TASKS_AHEAD * count)))
                waiting.append(submit(run_cases, *shared, first, first + size))
                first += size
            block = waiting.popleft().result()
            yield block
            done += block.count
            progress(done, plan.count)


def _summed_up(
    plan: Plan, table: ResultTable, resumed_after: int, kinds: Mapping[int, Failure]
) -> Batch:
    failures, failed, with_notices = {}, 0, 0
    for row in table.rows():
        failed += bool(row.error)
        with_notices += bool(row.notices)
        if row.error and failed <= MOST_FAILURES:
            failures[row.case] = CaseFailure(kinds.get(row.case, Failure.STORED), row.error)
    notices = table.notices
    if with_notices:
        text = f"{with_notices} cases have notices of their own in {NAME}."
        notices.append(Notice(Kind.QUOTED, text))
    return Batch(
        name=plan.name,
        parameters=tuple(plan.parameters),
        cases=plan.count,
        resumed_after=resumed_after,
        failed=failed,
        first_failures=failures,
        first_rows=tuple(islice(table.rows(), MOST_ROWS_KEPT)),
        rows=table.rows,
        notices=tuple(notices),
        further=plan.further_sums,
    )


def run_batch(
    plan: Plan,
    table: ResultTable,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Batch:
    """Fill a table with the cases that it lacks, on this machine's cores or on a cluster."""
    how = (scheduler, workers or cores(), progress or (lambda done, total: None))
    if table.unconfirmed is not None:
        with closing(_blocks(plan, range(min(table.unconfirmed, plan.count)), *how)) as blocks:
            table.confirm_or_set_aside(blocks)
    resumed_after = table.done
    kinds: dict[int, Failure] = {}
    with closing(_blocks(plan, range(resumed_after, plan.count), *how)) as blocks:
        for block in blocks:
            table.append(block)
            if len(kinds) < MOST_FAILURES:
                kinds |= block.failures
    table.save_state(finished=True)
    return _summed_up(plan, table, resumed_after, kinds)
