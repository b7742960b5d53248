"""A result in a notebook."""

import nbformat
import pytest
from matplotlib.figure import Figure
from nbclient import NotebookClient
from pytest import approx

import sunbench
from support import ROOT


@pytest.fixture(scope="module")
def result():
    return sunbench.run("two-tank", engine="direct", overrides={"name": "<script>"})


def test_the_table_s_calendar_months_are_the_result_s(result):
    table = result.to_dataframe()
    assert list(map(str, table.index[[0, -1]])) == ["2001-01-01 00:00:00", "2001-12-31 23:00:00"]
    months = table["solar_heat_kwh"].resample("MS").sum()
    assert list(months) == approx([month["solar_heat_kwh"] for month in result.monthly])
    table.iloc[:, :] = 0
    assert result.hourly["load_kwh"].sum() == approx(2133, abs=1)  # 365 days of profile M


@pytest.mark.parametrize(
    ("kind", "title"),
    [
        ("months", "Heat by month"),
        ("balance", "The year's energy balance"),
        ("temperatures", "Tank temperature through the year"),
        ("tank", "The preheater and the tank"),
    ],
)
def test_a_plot_is_drawn_on_the_axes_given(result, kind, title):
    axes = Figure().subplots()
    assert result.plot(kind, axes=axes) is axes
    assert axes.get_title().startswith(title)
    assert axes.has_data()


def test_an_unknown_plot_is_refused(result):
    with pytest.raises(sunbench.InputError, match="months"):
        result.plot("pie")


def test_a_result_shows_its_answer_and_its_name_stays_text(result):
    assert f"solar fraction {100 * result.annual['solar_fraction']:.1f}" in repr(result)
    shown = result._repr_html_()
    assert all(words in shown for words in ("<svg", "Solar fraction", "is a surrogate year"))
    assert "&lt;script&gt;" in shown
    assert "<script" not in shown


def test_a_label_is_shown_with_its_notes():
    result = sunbench.run(
        "swh-3", engine="direct", overrides={"rating.backup_efficiency_percent": 70}
    )
    assert "SOLCAL is restated" in result._repr_html_()


@pytest.mark.slow
def test_the_example_notebook_runs(tmp_path):
    notebook = nbformat.read(ROOT / "examples" / "year.ipynb", as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [each.get("data", {}) for cell in notebook.cells for each in cell.get("outputs", ())]
    assert "Solar fraction" in shown[0]["text/html"]
    assert sum("image/png" in each for each in shown) == 3
    assert (tmp_path / "year" / "report.html").exists()
