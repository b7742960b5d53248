"""`compare` and `size`."""

from collections.abc import Mapping, Sequence

from ..engines.job import Progress
from ..files.writing import Folder, check_writable
from ..rating.comparing import compare_systems
from ..rating.sizing import size_system
from ..report import variants as report
from ..report.record import Call
from ..system.loading import SystemSource
from ..system.names import Source
from .answer import REPORT_FILES, Answer, guarding, returning_document, write_answer


def answer_compare(
    systems: Sequence[SystemSource],
    *,
    climate: Source | None = None,
    load: Source | None = None,
    heating: Source | None = None,
    overrides: Mapping[str, object] | None = None,
    out: Folder = None,
    force: bool = False,
) -> Answer:
    """Simulate 2 to 10 systems, and return the document that `sunbench compare --json` prints.

    The climate, the loads and `overrides` hold for all of them. Without those, each has its own.
    """
    guard = guarding(*systems, climate, load, heating, force=force)
    check_writable(out, REPORT_FILES, guard)
    found = compare_systems(systems, climate, load, heating, overrides)
    answer = Answer(report.comparison_document(found), lambda: report.comparison_content(found))
    compared = [each.year.setup.system for each in found.entries]
    texts = {f"system{number}.toml": each.to_toml() for number, each in enumerate(compared, 1)}
    read = [name for each in compared for name in each.named_conditions()]
    options = {"climate": climate, "load": load, "heating": heating}
    write_answer(out, answer, Call(["compare", *texts], options, texts, read), None, guard)
    return answer


def answer_size(
    system: SystemSource,
    *,
    areas: Sequence[float] | None = None,
    volumes: Sequence[float] | None = None,
    climate: Source | None = None,
    load: Source | None = None,
    heating: Source | None = None,
    overrides: Mapping[str, object] | None = None,
    out: Folder = None,
    force: bool = False,
    progress: Progress | None = None,
) -> Answer:
    """Simulate a system at other sizes, and return what `sunbench size --json` prints.

    `areas` [m²] and `volumes` [l] default to ten each, from 0.4 to 2 times the system's own.
    `progress` is called with the sizes done and the sizes in all.
    """
    guard = guarding(system, climate, load, heating, force=force)
    check_writable(out, REPORT_FILES, guard)
    moved = progress or (lambda done, total: None)
    found = size_system(system, areas, volumes, (climate, load, heating), overrides, moved)
    answer = Answer(report.sizing_document(found), lambda: report.sizing_content(found))
    sizes = {"area": found.areas_m2, "volume": found.volumes_l}
    options = {"climate": climate, "load": load, "heating": heating, **sizes}
    write_answer(out, answer, Call.on("size", found.system, options), None, guard)
    return answer


compare = returning_document(answer_compare)
size = returning_document(answer_size)
