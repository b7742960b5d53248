"""A draft's year, or what is wrong with it and in which field."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache

from sunbench_profiles.climates import Climate

from ..annual.preparation import set_up
from ..annual.simulation import simulate
from ..api.annual import Result, answer_of
from ..conditions.lookup import find_climate
from ..errors import InputError, RunError
from ..files.keys import KeyProblemError
from ..report.annual import content
from ..system.description import System
from ..system.names import existing_files
from ..system.sections import Keyed
from .draft import Draft
from .fields import fields_by_key, groups
from .year_view import YearView, year_view

ENGINE = "direct"
DOTTED_KEY = re.compile(r"\b[a-z_]+\.[a-z0-9_]+")


@dataclass(frozen=True)
class Evaluation:
    """As much as could be made of a draft. `problems` are by key, or under "" if they have none."""

    draft: Draft
    system: System | None = None
    result: Result | None = None
    view: YearView | None = None
    problems: Mapping[str, str] = field(default_factory=dict)


def in_words(message: str) -> str:
    """Return a message with the form's labels in place of the file's keys."""
    fields = fields_by_key()
    message = re.sub(r", or --[a-z]+\b", "", message)  # an option of the command line
    message = message.replace("`sunbench test`", "the tab Direct test")
    for group in groups():
        message = message.replace(f"[{group.table}] table", f"“{group.title}”")
    return DOTTED_KEY.sub(lambda key: fields[key[0]].label if key[0] in fields else key[0], message)


def _problems(message: str, draft: Draft, edited: str) -> dict[str, str]:
    """Put each line of a refusal beside the field that it names, or else the one last edited."""
    found: dict[str, str] = {}
    for whole in message.splitlines():
        line, keys = whole.removeprefix(f"{draft.name}: "), []
        for key, name in draft.names().items():
            if (file := draft.file_name(name)) and str(draft.files[file]) in line:
                line = line.replace(str(draft.files[file]), file)
                keys.append(key)
        named = [line.partition(" ")[0], *DOTTED_KEY.findall(line)]
        keys += [key for key in named if key in fields_by_key()]
        for key in {keys[0], *({edited} & {*keys})} if keys else {edited}:
            found[key] = f"{found.get(key, '')} {in_words(line)}".strip()
    return found


@lru_cache(maxsize=4)
def _read_weather(keyed: Keyed[System]) -> Climate:
    return find_climate(keyed.item.conditions.climate or "", keyed.item)


def _weather(system: System) -> Climate | None:
    """Return a weather file's year. Reading it takes longer than a run, so it is kept."""
    if not (files := existing_files([system.conditions.climate])):
        return None
    state = files[0].stat()
    read_by = (system.conditions.model_dump_json(), system.facing(), system.rows())
    return _read_weather(Keyed((*read_by, state.st_mtime_ns, state.st_size), system))


def evaluate(draft: Draft, edited: str = "") -> Evaluation:
    """Check a draft and simulate its year. `edited` is the key that was changed last."""
    system = None
    try:
        system = draft.system()
        year = simulate(set_up(system, climate=_weather(system), engine=ENGINE))
        result = Result(year)
        return Evaluation(draft, system, result, year_view(result, content(year)))
    except KeyProblemError as error:
        return Evaluation(draft, problems={error.key: str(error)})
    except (InputError, RunError) as error:
        return Evaluation(draft, system, problems=_problems(str(error), draft, edited))
    except Exception as error:  # the draft must outlive even a fault of ours
        return Evaluation(draft, problems={"": f"Sunbench failed on this system: {error!r}."})


def appraised(found: Evaluation) -> Evaluation:
    """Add the savings and the label, which take up to three more years to work out."""
    if found.result is None:
        return found
    try:
        return replace(found, view=year_view(found.result, answer_of(found.result).content()))
    except Exception as error:  # as above
        return replace(found, problems={"": f"Sunbench failed on the savings: {error!r}."})
