"""`results.csv`: a row for each case, in order, appended as they come, all from the same models."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from filelock import FileLock, Timeout

from ..errors import InputError, RunError
from ..files.ownership import Objection
from ..files.seals import checksum
from ..files.writing import UNASKED, Guard, check_replaceable, refusal, write_files, writing_to
from ..notices import Kind, Notice, notices_of, texts
from .plan import Plan
from .result import Row, columns_of
from .rows import Block, line_of, row_of
from .state import NAME as STATE_NAME
from .state import State, read_state, write_state

NAME = "results.csv"


class ResultTable:
    """A folder's table. `derived` names the files beside it that hold only as long as it does.

    Rows that other models left count as `unconfirmed`, and none may be appended to them until
    `confirm_or_set_aside` has judged them. So long, nothing in the folder is changed.
    """

    def __init__(
        self, folder: Path, plan: Plan, derived: Sequence[str] = (), force: bool = False
    ) -> None:
        self._folder, self._path, self._plan = folder, folder / NAME, plan
        self._heading = line_of(columns_of(list(plan.parameters), plan.further_sums))
        # The table comes last, so that a kill cannot leave the others without it.
        self._files = [folder / name for name in (*derived, NAME)]
        self._notices = dict.fromkeys(plan.notices)
        self._earlier_tables: tuple[str, ...] = ()
        self.done = 0
        self.unconfirmed: int | None = None
        state = read_state(folder)
        if state and state.is_of(plan) and self._path.exists():
            self._take_up(state)
        elif self._path.exists() and not (force or (state and state.finished)):
            raise InputError(
                f"{self._path}: is of another batch, which is not finished. Delete it, give "
                "another --out, or replace it with --force (force=True in Python)."
            )
        else:
            for path in self._files:
                path.unlink(missing_ok=True)
            self._start()

    def _start(self) -> None:
        self.save_state(finished=False)
        write_files(self._folder, {NAME: self._heading})

    def _take_up(self, state: State) -> None:
        self._earlier_tables = state.earlier_tables
        if state.models == self._plan.models_digest:
            self._notices |= dict.fromkeys(notices_of(Kind.QUOTED, state.notices))
            self.done = self._cut_torn_row()
        else:
            with self._path.open("rb") as file:
                self.unconfirmed = max(sum(line.endswith(b"\n") for line in file) - 1, 0)

    def _cut_torn_row(self) -> int:
        """Cut off a torn last row, and return the number of whole ones."""
        rows, size = -1, 0
        with self._path.open("r+b") as file:
            for line in file:
                if not line.endswith(b"\n"):
                    break
                rows += 1
                start = f"{rows},".encode() if rows else self._heading
                if not line.startswith(start) or rows > self._plan.count:
                    raise InputError(
                        f"{self._path}, line {rows + 1}: was changed. Delete the file."
                    )
                size += len(line)
            if rows < 0:
                raise InputError(f"{self._path}: was emptied. Delete the file.")
            file.truncate(size)
        return rows

    def confirm_or_set_aside(self, blocks: Iterable[Block]) -> None:
        """Compare the unconfirmed rows with the same cases from today's models.

        If all are equal as written, they count as done. Otherwise the table starts anew.
        """
        notices = dict(self._notices)
        with self._path.open("rb") as file:
            is_equal = file.readline() == self._heading
            for block in blocks if is_equal else ():
                notices |= dict.fromkeys(block.notices)
                if not (is_equal := file.read(len(block.lines)) == block.lines):
                    break
            is_equal = is_equal and not file.readline().endswith(b"\n")
        self.unconfirmed = None
        if is_equal:
            self._notices, self.done = notices, self._cut_torn_row()
            self.save_state(finished=False)
        else:
            self._set_aside()
            self._start()

    def _set_aside(self) -> None:
        """Give the table and its derived files names that no file has."""
        for number in count(1):
            moves = {
                path: path.with_stem(f"{path.stem}-earlier-{number}")
                for path in self._files
                if path.exists()
            }
            if not any(map(Path.exists, moves.values())):
                break
        for path, kept in moves.items():
            path.rename(kept)
        self._earlier_tables += (moves[self._path].name,)

    @property
    def notices(self) -> list[Notice]:
        """What holds for the plan, for its systems and conditions, and for earlier tables."""
        kept = (
            "Another version of the models had given other rows for this batch. They are kept in "
            f"{name}, and every row of {NAME} was worked out anew."
            for name in self._earlier_tables
        )
        return [*self._notices, *notices_of(Kind.LOG, kept)]

    def save_state(self, *, finished: bool) -> None:
        """Write `batch.json`."""
        plan, notices = self._plan, tuple(texts(self._notices))
        table = checksum(self._path) if finished else None
        state = State(
            plan.digest, plan.models_digest, finished, notices, self._earlier_tables, table
        )
        write_state(self._folder, state)

    def append(self, block: Block) -> None:
        """Add the next rows. Their notices are stored first, so that a kill cannot lose them."""
        if any(each not in self._notices for each in block.notices):
            self._notices |= dict.fromkeys(block.notices)
            self.save_state(finished=False)
        with self._path.open("ab") as file:
            file.write(block.lines)
        self.done += block.count

    def rows(self) -> Iterator[Row]:
        """Yield the rows from the disk."""
        with self._path.open(encoding="utf-8", newline="") as file:
            reader = csv.reader(file)
            next(reader)
            yield from (row_of(cells, len(self._plan.further_sums)) for cells in reader)


def _check_folder(folder: Path, plan: Plan, derived: Sequence[str], guard: Guard) -> None:
    """Refuse a folder in which a batch would replace a user's file."""
    check_replaceable(folder, (STATE_NAME, *derived), guard)
    state, table = read_state(folder), folder / NAME
    # The plan's own table is only added to or set aside, and an unfinished one is refused later.
    if state and (state.is_of(plan) or not state.finished):
        return
    check_replaceable(folder, [NAME], guard)
    if guard.force or not (state and state.table and table.exists()):
        return
    if checksum(table) != state.table:
        raise refusal(table, Objection.CHANGED)


@contextmanager
def locked_table(
    folder: Path, plan: Plan, derived: Sequence[str] = (), guard: Guard = UNASKED
) -> Iterator[ResultTable]:
    """Give a folder's table, and keep other batches out of the folder meanwhile."""
    with writing_to(folder):
        _check_folder(folder, plan, derived, guard)
    lock = FileLock(folder / ".batch.lock", timeout=2)
    with writing_to(folder), suppress(Timeout):
        folder.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    if not lock.is_locked:
        raise RunError(f"{folder}: another batch is writing there.")
    try:
        with writing_to(folder):
            yield ResultTable(folder, plan, derived, guard.force)
    finally:
        lock.release()
