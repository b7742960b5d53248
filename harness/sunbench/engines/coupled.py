"""The `fmu` and `native` engines."""

from .interrupts import deferred_interrupt
from .job import Job, Matrix, Progress
from .plant import assembled

# Between calls, Ctrl-C is heard and progress is shown.
PYTHON_STEPS_PER_CALL = 24
NATIVE_STEPS_PER_CALL = 2400


def run_coupled(job: Job, native: bool, progress: Progress) -> Matrix:
    """Run a job on the Python or the native FMUs, and return its outputs."""
    steps = NATIVE_STEPS_PER_CALL if native else PYTHON_STEPS_PER_CALL
    with assembled(job.values, native) as plant, deferred_interrupt() as check_interrupt:

        def done(hours: int) -> None:
            check_interrupt()
            progress(hours, len(job.inputs))

        return plant.run(job, max(steps // job.steps_per_hour, 1), done)
