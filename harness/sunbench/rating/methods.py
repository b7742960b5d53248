"""A product by one rating method, or by all of them side by side."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from sunbench_profiles.tapping import PROFILE_NAMES

from ..annual.simulation import run_directly
from ..annual.sums import FURTHER_SUMS
from ..conditions.lookup import condition_notices
from ..errors import InputError, one_of
from ..notices import Kind, Notice, distinct
from ..system.description import System
from ..system.loading import SystemSource, load_declaration
from ..system.names import Source
from . import regulation, scope
from .draft import draft
from .ecodesign import unmet_notices
from .fiche import package_fiche, product_fiche
from .label import label, store_notices
from .method_b import Arrangement, by_month, method_b
from .package import CHOICE_NOTICE, package
from .product import Product, lowest_backup_share
from .request import Request
from .results import ALL, Findings, LoadNames, Rated, Ratings
from .tested import read_test
from .working import MonthlyHeat, Working, Worksheet

STANDARD_NOTICE = Notice(
    Kind.METHOD, "The standard's text was not available; no conformance is claimed."
)
DECLARED_DEVICE_NOTICE = Notice(
    Kind.NO_EFFECT, "rating.q_nonsol_kwh and rating.q_aux_kwh count only in the method package."
)
REGULATIONS = "Regulations (EU) 812/2013 and 814/2013"


def _on_hourly_conditions(request: Request, working: Working) -> Findings:
    climate, load, heating = request.conditions
    return Findings(climate.name, LoadNames(load.name, heating.name if heating else None), working)


def _arrangement(system: System) -> Arrangement:
    has_pump = system.loop is None or system.loop.has_pump
    if not system.preheater:
        return Arrangement(has_pump)
    loss = system.tank.loss_w_k * (1 - lowest_backup_share(system))
    return Arrangement(has_pump, loss, system.tank.location)


def _fchart(request: Request, revised: bool) -> Findings:
    product, conditions = request.product, request.conditions
    if obstacle := scope.year_obstacle(product.system, conditions[2] is not None):
        raise product.refusal(f"{obstacle}, which method B leaves out. The method hourly applies")
    room = product.system.conditions.room_temperature_c
    year = by_month(*conditions, regulation.INDOORS_C if room is None else room)
    part, arrangement = product.solar_part, _arrangement(product.system)
    working = method_b(part, year, product.rating, revised=revised, arrangement=arrangement)
    added = (STANDARD_NOTICE, *product.solar_notices(), *condition_notices(*conditions))
    return _on_hourly_conditions(request, replace(working, notices=working.notices + added))


def _hourly(request: Request) -> Findings:
    year = run_directly(request.product.system, *request.conditions)
    sheet, months = Worksheet(), year.monthly
    sheet.notices += year.notices
    sheet.heat = MonthlyHeat(
        sheet.months("load_kwh", "simulated", [each.load_kwh for each in months]),
        sheet.months("solar_heat_kwh", "simulated", [each.solar_heat_kwh for each in months]),
        sheet.months("backup_heat_kwh", "simulated", [each.backup_heat_kwh for each in months]),
        unmet_kwh=sheet.months("unmet_kwh", "simulated", [each.unmet_kwh for each in months]),
    )
    sheet.months("tank_loss_kwh", "simulated", [each.tank_loss_kwh for each in months])
    for key in FURTHER_SUMS:
        if any(values := [getattr(each, key) for each in months]):
            sheet.months(key, "simulated", values)
    electricity = [each.auxiliary_electricity_kwh for each in months]
    sheet.months("auxiliary_electricity_kwh", "simulated", electricity)
    return _on_hourly_conditions(request, sheet.finished())


def _solcal(request: Request) -> Findings:
    product, climate = request.product, request.erp_climate()
    profile, sheet = request.declared_profile(), Worksheet()
    regulation.solcal(sheet, product.solar_part, profile, climate)
    sheet.notices += product.solar_notices() + store_notices(product)
    return Findings(climate, profile, sheet.finished())


def _label(request: Request, hourly: bool) -> Findings:
    climate, profile = request.erp_climate(), request.declared_profile()
    product = request.product
    workings = label(product, profile, hourly=hourly)
    if climate not in workings:
        raise product.refusal(
            f"rating.q_elec_{climate}_kwh is missing; give it, or rating.cop_dhw_{climate}"
        )
    advice = [CHOICE_NOTICE] if product.has_solar_device else []
    advice += [DECLARED_DEVICE_NOTICE] if product.rating.q_nonsol_kwh else []
    average = workings["average"]
    workings["average"] = replace(average, notices=(*average.notices, *advice))
    fiche = product_fiche(product, profile, workings)
    return Findings(climate, profile, workings[climate], workings, fiche)


def _package(request: Request) -> Findings:
    climate, profile = request.erp_climate(), request.declared_profile()
    rated = package(request.product, profile)
    fiche = package_fiche(request.product, profile, rated)
    return Findings(climate, profile, rated.climates[climate], rated.climates, fiche)


def _draft(request: Request) -> Findings:
    product = request.product
    report = product.declared.data_report
    if report is None:
        raise product.refusal("data_report is missing; the draft's model needs that table")
    if request.profile not in (None, report.profile):
        raise product.refusal(f"data_report.profile is not {request.profile}")
    return Findings("Table C5", report.profile, draft(product, report))


@dataclass(frozen=True)
class Method:
    """What a method follows, the options that it has a use for, and how it is worked."""

    edition: str
    options: tuple[str, ...]
    apply: Callable[[Request], Findings]


YEAR = ("climate", "load", "heating", "profile")
ERP = ("climate", "load", "profile")
METHODS = {
    "fchart": Method(
        "EN 15316-4-3, method B, as revised (2013 proposal; 2017 edition)",
        YEAR,
        partial(_fchart, revised=True),
    ),
    "fchart-2007": Method("EN 15316-4-3:2007, method B", YEAR, partial(_fchart, revised=False)),
    "hourly": Method("Sunbench's hourly simulation (EN 15316-4-3, method 3)", YEAR, _hourly),
    "solcal": Method(f"SOLCAL, for {REGULATIONS}", ERP, _solcal),
    "label": Method(REGULATIONS, (*ERP, "test"), partial(_label, hourly=False)),
    "label-hourly": Method(
        f"{REGULATIONS}, with a simulated Qnonsol", (*ERP, "test"), partial(_label, hourly=True)
    ),
    "package": Method(
        "Regulation (EU) 812/2013, a package of water heater and solar device",
        (*ERP, "test"),
        _package,
    ),
    "draft": Method("Ecodesign draft of 29 June 2008, Annex IV", ("profile", "test"), _draft),
}


def _by_one_method(name: str, request: Request) -> Rated:
    findings = METHODS[name].apply(request)
    notices = [notice for each in findings.by_climate.values() for notice in each.notices]
    notices += unmet_notices(findings.fiche.ecodesign) if findings.fiche else []
    if METHODS[name].options != YEAR:  # only those methods take a year of the user's choice
        notices += request.product.plane_notices() + request.product.building_notices()
    return Rated(METHODS[name].edition, findings, distinct(notices + request.product.notices()))


def _by_every_method(request: Request) -> tuple[dict[str, Rated], dict[str, Notice]]:
    rated, left_out = {}, {}
    if request.product.described:
        _ = request.conditions  # one that cannot be read is an error, not a method left out
    for name in METHODS:
        try:
            rated[name] = _by_one_method(name, request)
        except InputError as error:
            left_out[name] = Notice(Kind.LEFT_OUT, str(error))
    if not rated:
        raise InputError("\n".join(cause.text for cause in distinct(left_out.values())))
    return rated, left_out


def rate_system(
    system: SystemSource,
    *,
    method: str,
    climate: Source | None = None,
    load: Source | None = None,
    heating: Source | None = None,
    profile: str | None = None,
    test: str | os.PathLike[str] | None = None,
    overrides: Mapping[str, object] | None = None,
) -> Ratings:
    """Rate a system by a method, or by all for which its values suffice."""
    method = one_of("method", method, (*METHODS, ALL))
    given = {"climate": climate, "load": load, "heating": heating, "test": test}
    for option, value in given.items():
        if method != ALL and value is not None and option not in METHODS[method].options:
            raise InputError(f"The method {method} has no use for --{option}.")
    declared = load_declaration(system, overrides)
    origin = system.name if isinstance(system, System) else os.fspath(system)
    if test is not None:
        read_test(Path(test))
    product = Product(declared, origin, None if test is None else Path(test))
    size = None if profile is None else one_of("profile", profile, PROFILE_NAMES)
    request = Request(product, climate, load, heating, size)
    if method == ALL:
        return Ratings(declared, method, size, *_by_every_method(request))
    return Ratings(declared, method, size, {method: _by_one_method(method, request)}, {})
