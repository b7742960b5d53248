"""The first page of a year: its figures agree with the other jobs, and its words with the file."""

import pytest
from pytest import approx

import sunbench
from sunbench.api.annual import answer_of
from sunbench.api.rating import answer_rate
from sunbench.report.content import Cover, KeyFigures, Sentences, Shown, Table
from sunbench.report.terminal import terminal_text

PRICES = {
    "cost.investment_eur": 4000,
    "cost.years": 20,
    "cost.maintenance_eur": 50,
    "cost.electricity_eur_kwh": 0.3,
    "cost.backup_efficiency": 0.8,
}
FUEL = {"cost.fuel_eur_kwh": 0.1}


def shown(name, keys=None, cover=None, **conditions):
    result = sunbench.run(name, engine="direct", overrides=keys, **conditions)
    return answer_of(result, cover).content()


def figures(content):
    (part,) = (each for each in content.summary if isinstance(each, KeyFigures))
    return {each.words: each.text for each in part.figures}


def words(content):
    parts = (each for each in content.summary if isinstance(each, Sentences))
    return " ".join([content.lead, *(line for each in parts for line in each.lines)])


def amount(text):
    return float(text.split()[0])


@pytest.mark.parametrize(
    ("name", "keys", "price", "conditions"),
    [
        ("swh-3", PRICES | FUEL, 0.1, {"climate": "ErP_COLD", "load": "150l"}),
        ("combi-7", PRICES | FUEL, 0.1, {}),
        ("two-tank", PRICES | {"circulation.loss_w_k": 3}, 0.3, {}),  # an electric backup
    ],
)
def test_the_savings_are_those_of_the_cost_job(name, keys, price, conditions):
    cost = sunbench.cost(name, overrides=keys, **conditions)
    found = figures(shown(name, keys, **conditions))
    money = price * cost["saved_by_sun_kwh"] - 50 - 0.3 * cost["solar_electricity_kwh"]
    assert amount(found["Energy saved"]) == approx(cost["saved_by_sun_kwh"], abs=0.5)
    assert amount(found["Money saved"]) == approx(money, abs=0.5)
    assert cost["net_saving_by_sun_eur"] == approx(money)
    assert amount(found["Cost of heat"]) == approx(cost["lcoh_sun_alone_eur_kwh"], abs=5e-4)


def test_without_prices_the_saving_is_the_backup_s_heat():
    content = shown("swh-3")
    fuel = sunbench.cost("swh-3", overrides=PRICES)["saved_by_sun_kwh"]
    assert amount(figures(content)["Energy saved"]) == approx(0.8 * fuel, abs=0.5)
    assert list(figures(content)) == ["Solar fraction", "Energy saved", "Backup heat"]
    assert "a boiler's own losses are not counted" in words(content)
    assert not any(each in words(content) for each in ("€", "label"))


def test_fuel_is_not_priced_as_electricity():
    assert "Money saved" not in figures(shown("solar-gas", PRICES))


def test_prices_that_do_not_suffice_are_named_and_stop_no_report():
    content = shown("swh-3", {"cost.investment_eur": 4000, "cost.years": 20})
    assert "cost.backup_efficiency is missing" in words(content)
    assert "Energy saved" in figures(content)


def test_a_saving_that_was_given_is_marked():
    content = shown("swh-3", PRICES | {"cost.saved_energy_kwh": 1000})
    assert "Given, and not simulated: cost.saved_energy_kwh" in words(content)


def test_the_label_is_that_of_the_rate_job_whatever_the_site():
    keys = {"rating.backup_efficiency_percent": 70, "rating.profile": "L"}
    product, package = (
        sunbench.rate("combi-6", method=method, overrides=keys)["annual"]["class"]
        for method in ("label", "package")
    )
    content = shown("combi-6", keys, climate="ErP_WARM", load="M")
    assert product != package
    assert figures(content)["Energy label"] == product
    assert f"package, the class is {package}." in words(content)
    assert "SOLCAL is restated" in terminal_text(content)


def test_only_a_report_waits_for_a_simulated_test():
    keys = {"rating.profile": "M"}
    assert "Energy label" not in figures(shown("electric-storage", keys))
    assert "from a simulated test" in words(shown("electric-storage", keys, Cover()))


@pytest.mark.parametrize(
    ("name", "absent"),
    [
        ("swh-3", ("heating", "heat pump", "unmet")),
        ("electric-storage", ("solar", "pump", "irradiation", "saved", "sun ")),
    ],
)
def test_a_page_has_no_row_for_a_part_that_is_not_there(name, absent):
    content = shown(name)
    tables = [each.written(99) for each in content.at(Shown.PAGE) if isinstance(each, Table)]
    cells = [cell for table in tables for row in table.rows for cell in row]
    cells += [column.words for table in tables for column in table.columns]
    text = " ".join([*cells, *figures(content), content.lead]).lower()
    assert [each for each in absent if each in text] == []


def test_the_system_site_and_demand_are_in_words():
    keys = {"collector.tilt_deg": 30, "conditions.hot_water_c": 50, "conditions.cold_water_c": 12}
    text = words(shown("swh-3", keys, climate="Imp_Wurzburg", load="150l"))
    assert text.startswith("In Würzburg, the sun supplies")
    for each in ("4.02 m²", "250 litres", "taken as tilted 30° and facing south"):
        assert each in text
    assert "about 150 litres a day at 50 °C, from cold water at 12 °C" in text
    assert "rest on surrogate weather and assumed values" in text


@pytest.mark.parametrize(("load", "litres"), [("30000l", 30000), ("SolKey-Athens-600", 600)])
def test_a_large_demand_has_the_litres_of_its_name(load, litres):
    assert f"about {litres} litres a day" in words(shown("electric-storage", load=load))


def test_unmet_demand_is_in_the_lead():
    assert "of the demand unmet" in shown("swh-1", {"water_backup.kind": "none"}).lead
    assert "unmet" not in shown("swh-1").lead


def test_a_rating_leads_with_its_class():
    answer = answer_rate("swh-3", overrides={"rating.backup_efficiency_percent": 70})
    letter = answer.document["methods"]["label"]["annual"]["class"]
    assert answer.content().lead.startswith(f"The method label gives class {letter} and")
