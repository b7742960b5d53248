"""Fields, edits and drafts, without a browser."""

import asyncio
import io
import tomllib
import zipfile
from dataclasses import replace

import pytest

import sunbench
from sunbench.errors import InputError
from sunbench.files.toml import flattened
from sunbench.system.description import System
from sunbench.system.starters import STARTERS
from sunbench.ui import draft as drafts
from sunbench.ui.edits import with_part, with_value
from sunbench.ui.evaluation import evaluate
from sunbench.ui.fields import HEADING, fields_by_key, groups, schema_of
from sunbench.ui.fit_file import headings_of
from sunbench.ui.rewriting import rewritten
from sunbench.ui.saving import bundle, save
from sunbench.ui.uploads import Uploads
from sunbench_profiles.systems import SYSTEM_NAMES
from support import weather_files

COMMENTED = """# My roof
format = 1
name = "No # comment"

[Tank]  # from its label
Volume_L = 300  # nominal
standing_loss_w = 70  # class C
"""


def edited(draft, **values):
    for key, value in values.items():
        draft = replace(draft, data=with_value(draft.data, key.replace("__", "."), value))
    return draft


def test_every_key_of_the_schema_has_a_field_with_a_label_of_its_own():
    tables = {group.table for group in groups()} - {HEADING}
    keys = {f"{table}.{key}" for table in tables for key in schema_of(table)}
    keys |= System.model_fields.keys() - tables - {"format", "assumed", "data_report"}
    assert keys == fields_by_key().keys()
    assert len({each.label for each in fields_by_key().values()}) == len(keys)


@pytest.mark.parametrize(
    "draft",
    [*map(drafts.from_kind, STARTERS), *map(drafts.from_built_in, SYSTEM_NAMES)],
    ids=lambda draft: draft.start,
)
def test_a_system_is_shown_and_saved_as_it_is(draft, tmp_path):
    for key, value in flattened(draft.data).items():
        if field := fields_by_key().get(key):
            assert field.read(field.write(value)) == value
    assert draft.text() == draft.original
    changed = edited(draft, tank__volume_l=222.5, tank__wall_capacity_kj_k=9)
    (file := tmp_path / draft.name).write_text(changed.text(), encoding="utf-8")
    assert sunbench.load_system(file) == changed.system()
    assert changed.system().tank.volume_l == 222.5


@pytest.mark.parametrize(
    ("key", "typed", "value"),
    [
        ("tank.volume_l", " .5 ", 0.5),
        ("tank.volume_l", "1,500", "1,500"),
        ("tank.volume_l", "nan", "nan"),
        ("tank.volume_l", "2020-01-01", "2020-01-01"),
        ("name", "300", "300"),
        ("collector.beam_modifiers", "1 0.9\t0.8", [1, 0.9, 0.8]),
        ("collector.beam_modifiers", "0,9 0,8", "0,9 0,8"),
        ("circulation.hours", "6, 9\n17 22\n", [[6, 9], [17, 22]]),
    ],
)
def test_what_is_typed_is_never_guessed_at(key, typed, value):
    assert fields_by_key()[key].read(typed) == value


def test_comments_outlive_changes_and_removals():
    data = {"format": 1, "name": "Other", "tank": {"volume_l": 400, "loss_w_k": 2}}
    text = rewritten(COMMENTED, data)
    assert text.startswith("# My roof\n")
    assert "[Tank]  # from its label\nVolume_L = 400  # nominal\nloss_w_k = 2\n" in text
    assert text.endswith("removed:\n# class C\n")


@pytest.mark.parametrize(
    "text",
    [
        "tank = { volume_l = 1 }  # kept\n",
        "tank.volume_l = 1  # kept\n[loop]\nkind = 'pumped'\n",
        "[tank]\nvolume_l = 1  # kept",
    ],
)
def test_any_layout_takes_new_keys_and_tables(text):
    data = tomllib.loads(text) | {"name": "New", "cost": {"years": 3}, "controller": {}}
    data["tank"]["height_m"] = 2
    assert tomllib.loads(rewritten(text, data)) == data
    assert "# kept" in rewritten(text, data)


@pytest.mark.parametrize(
    ("start", "key", "value"),
    [
        ("new boiler", "collector.area_m2", 7),
        ("new boiler", "collector.b0", 0.2),
        ("new boiler", "collector.heat_capacity_kj_m2_k", 9),
        ("new boiler", "loop.pipe_loss_w_k", 9),
        ("new boiler", "hot_water.flow_l_min", 9),
        ("new boiler", "loop.kind", "thermosiphon"),
        ("new thermosiphon", "loop.kind", "pumped"),
        ("task54", "tank.standing_loss_w", 60),
        ("task54", "tank.orientation", "lying"),
    ],
)
def test_an_edit_gives_the_year_that_set_gives(start, key, value):
    kind = start.removeprefix("new ")
    draft = drafts.from_built_in(start) if kind == start else drafts.from_kind(kind)
    expected = sunbench.run(draft.system(), engine="direct", overrides={key: value})
    assert evaluate(edited(draft, **{key: value})).result.annual == expected.annual


def test_a_given_value_is_no_longer_assumed_and_a_slip_costs_no_other():
    draft = drafts.from_built_in("task54")
    key = next(each for each in draft.data["assumed"] if each in fields_by_key())
    assert key not in with_value(draft.data, key, 1)["assumed"]
    assert edited(drafts.from_kind("boiler"), collector__area_m2="x").get("collector.modules") == 2


def test_without_its_collector_a_system_still_runs():
    draft = drafts.from_built_in("task54")
    bare = replace(draft, data=with_part(draft.data, "collector", False))
    assert evaluate(bare).result.annual["solar_heat_kwh"] == 0


def test_each_error_finds_its_field():
    draft = edited(drafts.from_kind("boiler"), tank__volume_l="3,5", collector__tilt_deg=200)
    problems = evaluate(draft, "name").problems
    assert problems.keys() == {"tank.volume_l", "collector.tilt_deg"}
    assert problems["tank.volume_l"].startswith("Tank volume should be a number")


def test_only_files_that_were_chosen_are_read_and_they_go_along(tmp_path):
    weather = next(p for p in sunbench.export(out=tmp_path / "data") if "climate" in p.name.lower())
    file = tmp_path / "mine.toml"
    file.write_text(f'{COMMENTED}[conditions]\nclimate = "{weather.as_posix()}"\n')
    assert "Upload" in evaluate(drafts.from_upload(file)).problems["conditions.climate"]
    chosen = drafts.from_command_line(str(file))
    zipfile.ZipFile(io.BytesIO(bundle(chosen))).extractall(tmp_path / "away")
    weather.rename(gone := weather.with_name("gone"))
    moved = sunbench.run(tmp_path / "away" / "mine.toml", engine="direct")
    gone.rename(weather)
    assert moved.annual == evaluate(chosen).result.annual


def test_a_weather_file_is_read_anew_for_each_edit_that_bears_on_it(tmp_path):
    weather = weather_files.saved(tmp_path, weather_files.epw(weather_files.year()), "site.epw")
    draft = replace(drafts.from_kind("boiler"), files={"site.epw": weather})
    rows = {"collector.rows": 3, "collector.row_spacing_m": 2.5, "collector.slant_height_m": 2}
    for edit in (
        {"conditions.climate": "site.epw"},
        {"collector.azimuth_deg": 90},
        {"conditions.albedo": 0.6},
        rows,
    ):
        draft = edited(draft, **edit)
        assert evaluate(draft).result.annual == sunbench.run(draft.system(), engine="direct").annual


def test_saving_keeps_line_ends_and_replaces_nothing_that_it_has_not_seen(tmp_path):
    file = tmp_path / "mine.toml"
    file.write_bytes(seen := COMMENTED.replace("\n", "\r\n").encode())
    draft = edited(drafts.from_command_line(str(file)), tank__volume_l=400)
    assert save(draft, file, seen) == file.read_bytes() == seen.replace(b"300", b"400")
    with pytest.raises(InputError, match="changed by another program"):
        save(edited(draft, tank__volume_l=500), file, seen)
    (tmp_path / "year.epw").write_text("The user's own")
    named = replace(edited(draft, conditions__climate="year.epw"), files={"year.epw": file})
    with pytest.raises(InputError, match="differs from your upload"):
        save(named, file, file.read_bytes())
    assert file.read_bytes() == seen.replace(b"300", b"400")


def test_an_upload_stays_in_its_folder_and_within_its_limit(tmp_path):
    async def chunks(count):
        for _ in range(count):
            yield bytes(100_000)

    uploads = Uploads(tmp_path)
    with pytest.raises(InputError, match="limit of 1 MB"):
        asyncio.run(uploads.receive("system", "large.toml", chunks(11)))
    path = uploads.path(asyncio.run(uploads.receive("system", "../../mine.toml", chunks(10))))
    assert [each for each in tmp_path.rglob("*") if each.is_file()] == [path]


def test_a_log_offers_its_names_and_not_its_title_or_units(tmp_path):
    rows = "".join(f"01.06.2021 10:0{minute};1,5;20,1\n" for minute in range(5))
    (log := tmp_path / "log.csv").write_text(f"Logger 7\nZeit;V;T ein\n;l/min;°C\n{rows}", "utf-8")
    assert headings_of(log) == ["Zeit", "V", "T ein"]
    log.write_text(COMMENTED)
    with pytest.raises(InputError, match="is no log"):
        headings_of(log)
