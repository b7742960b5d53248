"""The `[rating]` and `[cost]` tables."""

from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from ..files.keys import KeyProblemError, Text, TomlTable

Profile = Literal["3XS", "XXS", "XS", "S", "M", "L", "XL", "XXL", "3XL", "4XL"]
Amount = Annotated[float, Field(ge=0, le=1e9)] | None
Positive = Annotated[float, Field(ge=1e-3, le=1e9)] | None
Percent = Annotated[float, Field(ge=0, le=100)] | None
Rate = Annotated[float, Field(ge=-50, le=100)] | None
Years = Annotated[int, Field(ge=1, le=100)] | None
WEEKS = (
    "reference_week_elec_kwh",
    "reference_week_fuel_kwh",
    "smart_week_elec_kwh",
    "smart_week_fuel_kwh",
)
OTHER_CLIMATES = ("colder", "warmer")
COP_RANGE = (0.5, 10)


def _in_watts(power: float) -> float:
    # Many certificates print Pes in kW.
    if 0 < power < 1:
        raise ValueError("should be in W, and looks like kW")
    return power


Cop = Annotated[float, Field(ge=COP_RANGE[0], le=COP_RANGE[1])] | None
Standby = Annotated[float, Field(ge=0, le=1e4), AfterValidator(_in_watts)] | None
Sound = Annotated[float, Field(ge=0, le=150)] | None
Factor = Annotated[float, Field(ge=-10, le=10)]
Factors = Annotated[list[Factor], Field(min_length=6, max_length=6)] | None


@dataclass(frozen=True)
class HeatPumpDay:
    """What is declared of a heat pump in the colder or the warmer climate."""

    q_elec_kwh: float | None
    cop_dhw: float | None
    pes_w: float | None


class Rating(TomlTable):
    """What the monthly methods and the regulations need beyond the system's own values."""

    profile: Profile | None = None
    backup_volume_l: Amount = None
    tank_class: Literal["A+", "A", "B", "C", "D", "E", "F"] | None = None
    standing_loss_w: Amount = None
    controlled_pump: bool | None = None
    other_electricity_kwh: Amount = None
    default_loop: bool | None = None
    correction_factor: Annotated[float, Field(ge=0.5, le=1.5)] | None = None
    store_c: Annotated[float, Field(ge=30, le=95)] | None = None
    tank_loss_formula: Literal["A", "B"] | None = None
    backup_efficiency_percent: Annotated[float, Field(ge=10, le=1000)] | None = None
    q_elec_kwh: Amount = None
    q_fuel_kwh: Amount = None
    q_elec_colder_kwh: Positive = None
    q_elec_warmer_kwh: Positive = None
    heat_pump_standby_w: Amount = None
    smart_factor: Annotated[float, Field(ge=0, lt=1)] | None = None
    reference_week_elec_kwh: Amount = None
    reference_week_fuel_kwh: Amount = None
    smart_week_elec_kwh: Amount = None
    smart_week_fuel_kwh: Amount = None
    cop_dhw: Cop = None
    cop_dhw_colder: Cop = None
    cop_dhw_warmer: Cop = None
    pes_w: Standby = None
    pes_colder_w: Standby = None
    pes_warmer_w: Standby = None
    v40_l: Positive = None
    backup_energy: Literal["electric", "fuel"] | None = None
    q_nonsol_kwh: Annotated[float, Field(ge=1, le=1e5)] | None = None
    q_aux_kwh: Annotated[float, Field(ge=0, le=1e4)] | None = None
    supplier: Annotated[Text, Field(max_length=200)] | None = None
    thermostat_c: Annotated[float, Field(ge=20, le=95)] | None = None
    sound_indoors_db: Sound = None
    sound_outdoors_db: Sound = None
    off_peak: bool | None = None
    precautions: Text | None = None
    direct_floor: bool | None = None
    floor_factors: Factors = None
    tank_factors: Factors = None

    def in_climate(self, climate: str) -> HeatPumpDay:
        """Return a heat pump's values in one of the other climates."""
        return HeatPumpDay(
            getattr(self, f"q_elec_{climate}_kwh"),
            getattr(self, f"cop_dhw_{climate}"),
            getattr(self, f"pes_{climate}_w"),
        )

    @model_validator(mode="after")
    def _heat_pump_agrees(self) -> Self:
        self.refuse_together("heat_pump_standby_w", "pes_w")
        for key in ("q_elec_kwh", "q_fuel_kwh", "backup_efficiency_percent"):
            self.refuse_together(key, "cop_dhw")
        self.refuse_together("backup_efficiency_percent", "pes_w")
        days = ["cop_dhw"]
        for climate in OTHER_CLIMATES:
            used, cop = f"q_elec_{climate}_kwh", f"cop_dhw_{climate}"
            self.refuse_together(used, cop)
            for key in (used, cop):
                self.refuse_together("backup_efficiency_percent", key)
            given = self.in_climate(climate)
            if given.pes_w is not None and not given.q_elec_kwh:
                self.require(cop, reason=f"; pes_{climate}_w needs it")
            # Without Qelec, a test may give the standby power.
            days += [used, cop] if self.q_elec_kwh else []
        for key in days:
            if getattr(self, key) and self.heat_pump_standby_w is None:
                self.require("pes_w", reason=f"; {key} needs it")
        return self

    @model_validator(mode="after")
    def _agree(self) -> Self:
        self.refuse_together("tank_class", "standing_loss_w")
        for key in ("q_elec_kwh", "q_fuel_kwh"):
            self.refuse_together("backup_efficiency_percent", key)
        for key, other in (
            ("q_nonsol_kwh", "q_aux_kwh"),
            ("q_aux_kwh", "q_nonsol_kwh"),
            ("backup_energy", "backup_efficiency_percent"),
            ("floor_factors", "direct_floor"),
        ):
            if getattr(self, key) is not None:
                self.require(other, reason=f"; {key} needs it")
        for key in (key for key in WEEKS if getattr(self, key) is not None):
            self.refuse_together("smart_factor", key)
            week, _, rest = key.partition("_")
            other = f"{'smart' if week == 'reference' else 'reference'}_{rest}"
            self.require(other, reason=f"; {key} needs it")
            if not (self.reference_week_elec_kwh or self.reference_week_fuel_kwh):
                raise KeyProblemError(key, "belongs to a reference week that used no energy")
        return self


class Cost(TomlTable):
    """Prices without VAT, and the conventional system that the solar part is compared with."""

    investment_eur: Annotated[float, Field(ge=0, le=1e9)]
    years: Annotated[int, Field(ge=1, le=100)]
    maintenance_eur: Amount = None
    electricity_eur_kwh: Amount = None
    fuel_eur_kwh: Amount = None
    subsidy_eur: Amount = None
    residual_value_eur: Amount = None
    discount_percent: Rate = None
    inflation_percent: Rate = None
    tax_percent: Percent = None
    depreciation_years: Years = None
    vat_percent: Percent = None
    backup_efficiency: Annotated[float, Field(ge=0.1, le=1.2)] | None = None
    reference_volume_l: Annotated[float, Field(ge=1, le=1e6)] | None = None
    reference_loss_w_k: Annotated[float, Field(ge=0, le=1e3)] | None = None
    conventional_investment_eur: Amount = None
    conventional_maintenance_eur: Amount = None
    conventional_electricity_kwh: Amount = None
    other_heat_kwh: Amount = None
    saved_energy_kwh: Amount = None
    solar_electricity_kwh: Amount = None
    backup_heat_kwh: Amount = None
    collector_eur_m2: Amount = None
    tank_eur_l: Amount = None

    @model_validator(mode="after")
    def _agree(self) -> Self:
        if (self.depreciation_years or 0) > self.years:
            raise KeyProblemError("depreciation_years", "is more than cost.years")
        if (self.subsidy_eur or 0) > self.investment_eur * (1 + (self.vat_percent or 0) / 100):
            raise KeyProblemError("subsidy_eur", "is more than the investment")
        if self.conventional_investment_eur is not None:
            self.require("fuel_eur_kwh", reason="; conventional_investment_eur needs it")
        return self
