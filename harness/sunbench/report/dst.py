"""A DST-style test's schedule, and the check of its logs, as JSON and as content."""

from dataclasses import asdict

from ..identification.dst import CheckedTest, Schedule
from ..identification.sequences import Day
from ..notices import texts
from .content import Column, Content, Sentences, Table, column, text_table
from .words import fixed

DAY_COLUMNS = [
    *map(Column, ("Log", "Day", "Kind", "Verdict")),
    column("draws"),
    column("irradiation_mj_m2", fixed(1)),
    column("backup_kwh", fixed(1)),
]


def schedule_document(schedule: Schedule) -> dict[str, object]:
    """Return what `sunbench dst schedule --json` prints."""
    return {
        "system": schedule.system,
        "flow_l_min": schedule.rules.flow_l_min,
        "valid_irradiation_mj_m2": schedule.rules.valid_irradiation_mj_m2,
        "sequences": {
            name: [asdict(day) | {"kind": day.kind.value} for day in days]
            for name, days in schedule.sequences.items()
        },
        "notices": texts(schedule.notices),
    }


def _draws_in_words(day: Day) -> str:
    if not day.draws:
        return ""
    first = day.draws[0]  # a day's draws differ only in their time
    times = (divmod(round(60 * each.hour), 60) for each in day.draws)
    words = f"{first.volume_l:.0f} l at " + " ".join(f"{h:02}:{m:02}" for h, m in times)
    if first.threshold_c:
        words += f"; after {first.least_l:g} l, stop below {first.threshold_c:g} °C"
    return words


def schedule_content(schedule: Schedule) -> Content:
    """Show each day of each sequence."""
    rules = schedule.rules
    headings = ["Sequence", "Day", "Kind", "Collector", "Backup", "Draws"]
    rows = [
        (
            name,
            number,
            day.kind.value,
            "covered" if day.covered else "open",
            "on" if day.backup else "off",
            _draws_in_words(day),
        )
        for name, days in schedule.sequences.items()
        for number, day in enumerate(days, start=1)
    ]
    least = rules.valid_irradiation_mj_m2
    return Content(
        f"A DST-style test of {schedule.system}",
        f"The test takes {len(rows)} days, if all are valid. "
        f"Run all draws at {rules.flow_l_min:g} l/min.",
        schedule.notices,
        [
            text_table("Schedule", headings, rows),
            Sentences([f"Repeat a day with an open collector until it has over {least:g} MJ/m²."]),
        ],
    )


def check_document(test: CheckedTest) -> dict[str, object]:
    """Return what `sunbench dst check --json` prints."""
    days = [
        {
            "log": day.log,
            "day": day.day,
            "kind": day.kind.value,
            "valid": day.valid,
            "fault": day.fault.text if day.fault else None,
            "draws": day.draws,
            "irradiation_mj_m2": day.irradiation_mj_m2,
            "backup_kwh": day.backup_kwh,
        }
        for day in test.days
    ]
    return {
        "days": days,
        "missing": texts(test.missing),
        "complete": test.complete,
        "notices": texts(test.notices),
    }


def check_content(test: CheckedTest) -> Content:
    """Show each day's verdict, and what the test lacks."""
    rows = [
        (
            day.log,
            day.day,
            day.kind.value,
            day.fault.text if day.fault else "valid",
            day.draws,
            day.irradiation_mj_m2,
            day.backup_kwh,
        )
        for day in test.days
    ]
    lacking = Sentences(texts(test.missing))
    days = Table("Days", DAY_COLUMNS, lambda: rows)
    valid = f"{sum(day.valid for day in test.days)} of {len(test.days)} days are valid."
    lead = f"The test is {'complete' if test.complete else 'not complete'}. {valid}"
    return Content(f"Check of the logs: {test.name}", lead, test.notices, [lacking, days])
