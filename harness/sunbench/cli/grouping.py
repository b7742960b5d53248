"""The list of commands in `sunbench --help`, by task."""

from typing import Any

from typer.core import TyperGroup

TASKS = {
    "Describe a system": ("ui", "new", "show", "list"),
    "Simulate and design": ("run", "compare", "size", "cost", "batch"),
    "Test and rate": ("test", "rate", "hil"),
    "Fit a model to measurements": ("fit", "dst"),
    "Work with other programs": ("build", "export"),
    "Check Sunbench itself": ("validate",),
}


class ByTask(TyperGroup):
    """Commands under the headings of their tasks."""

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        """Write a section for each task. A command of no task is still listed."""
        placed = {name for names in TASKS.values() for name in names}
        others = tuple(name for name in self.commands if name not in placed)
        width = max(map(len, self.commands))
        for task, names in (TASKS | {"Other commands": others}).items():
            rows = [
                (name.ljust(width), self.commands[name].get_short_help_str(limit=200))
                for name in names
                if name in self.commands
            ]
            if rows:
                with formatter.section(task):
                    formatter.write_dl(rows)
