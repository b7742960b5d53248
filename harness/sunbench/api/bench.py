"""`bench_test` and `evaluate_log`: the direct tests."""

import os
from collections.abc import Mapping
from pathlib import Path

from ..bench.outcome import Outcome
from ..bench.testing import judge_log, run_test
from ..engines.job import Progress
from ..files.log_text import source_of_log
from ..files.writing import check_writable
from ..report import bench as report
from ..report.record import Call
from ..system.loading import SystemSource
from .answer import REPORT_FILES, Answer, guarding, returning_document, write_answer


def _answer_of(outcome: Outcome) -> Answer:
    return Answer(report.document(outcome), lambda: report.content(outcome), outcome.passed)


def answer_evaluate_log(
    log: str | os.PathLike[str],
    *,
    procedure: str,
    profile: str,
    columns: str | os.PathLike[str] | None = None,
    out: str | os.PathLike[str] | None = None,
    force: bool = False,
) -> Answer:
    """Evaluate a measured log, and return the document that `sunbench test --json` prints.

    `columns` is a TOML file that maps the log's own headings and units.
    """
    files = source_of_log(Path(log)).files
    guard = guarding(*files, columns, force=force)
    check_writable(out, REPORT_FILES, guard)
    outcome = judge_log(log, procedure, profile, columns)
    answer = _answer_of(outcome)
    options = {"procedure": outcome.procedure, "profile": outcome.profile.name, "columns": columns}
    write_answer(out, answer, Call(["test", os.fspath(log)], options, read=files), None, guard)
    return answer


def answer_bench_test(
    device: SystemSource,
    *,
    procedure: str | None = None,
    profile: str = "M",
    step: float = 1.0,
    engine: str = "fmu",
    seed: int | None = None,
    search: bool = True,
    overrides: Mapping[str, object] | None = None,
    out: str | os.PathLike[str] | None = None,
    force: bool = False,
    progress: Progress | None = None,
) -> Answer:
    """Test a device, and return the document that `sunbench test --json` prints.

    `device` is a system, or the TOML map of a foreign FMU. `step` is in seconds during draws. A
    `seed` shuffles the days of H. `search` also finds the largest profile that is passed. `out` is
    a folder for the log and the result. `progress` is called with the tests done and their limit.
    """
    guard = guarding(device, force=force)
    check_writable(out, ("log.csv", *REPORT_FILES), guard)
    run = run_test(
        device,
        procedure=procedure,
        profile=profile,
        step=step,
        engine=engine,
        seed=seed,
        search=search,
        overrides=overrides,
        progress=progress,
    )
    answer = _answer_of(run.outcome)
    if out is not None:
        options = {
            "procedure": run.outcome.procedure,
            "profile": run.outcome.profile.name,
            "step": step,
            "engine": engine,
            "seed": seed,
            "no-search": not search,
        }
        texts = {"device.toml": run.candidate.text}
        call = Call(["test", *texts], options, texts, run.candidate.read)
        write_answer(out, answer, call, {"log.csv": run.log.to_csv()}, guard)
    return answer


evaluate_log = returning_document(answer_evaluate_log)
bench_test = returning_document(answer_bench_test)
