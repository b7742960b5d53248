"""What is rated: a system's values as the rating methods need them."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from sunbench_fmu.models import SOLAR_SYSTEM
from sunbench_fmu.physics.collector import balance as optics
from sunbench_fmu.physics.tank.exchanger import exchange_rate
from sunbench_fmu.physics.tank.record import Tank as TankRecord
from sunbench_fmu.physics.tank.shape import share_below
from sunbench_fmu.units import CELSIUS
from sunbench_profiles.climates import AZIMUTH, TILT

from ..bench.setting_up import CIRCULATION_NOTICE, TEST_WIND_M_S
from ..errors import InputError
from ..notices import Kind, Notice
from ..system.description import Declaration, System, fmu_values
from ..system.notices import system_notices
from ..system.papers.resolving import STANDING_DIFFERENCE_K
from ..system.rating import Rating
from ..system.tank import Tank
from . import classes, scope
from .fchart import SolarPart
from .tested import Tested, read_tested, run_on_bench

# A rate that varies with temperature is taken where the f-chart's hot water is.
EXCHANGER_C = 40.0
PLANE_NOTICE = Notice(
    Kind.METHOD,
    "This rating is defined on its own plane, 45° south, so collector.tilt_deg and "
    "collector.azimuth_deg have no effect on it.",
)
ROWS_NOTICE = Notice(Kind.METHOD, "This rating leaves out the shade between collector.rows.")
GROSS_AREA_NOTICE = Notice(
    Kind.APPROXIMATED, "The gross area stands in for the aperture: give collector.aperture_share."
)


def volume_share_below(tank: Tank, height_percent: float) -> float:
    """Return the share of a tank's water below a height."""
    return share_below(TankRecord(lying=tank.orientation == "lying"), height_percent / 100)


def _modifier_at_50(panel: optics.Collector) -> float:
    """Return K50; for tubes KL(50°)·KT(50°), a rule that is recalled and unchecked."""
    if panel.optics == optics.ONE_MODIFIER:
        return panel.incidence_modifier
    angle = math.radians(50)
    if panel.optics == optics.BY_TWO_TABLES:
        tables = (panel.beam_modifiers, panel.transversal_modifiers)
        return math.prod(optics.tabled_modifier(each, angle) for each in tables)
    return optics.beam_modifier(replace(panel, incidence_angle=angle))


def _curve_in_test_wind(panel: optics.Collector) -> tuple[float, float]:
    """Return η0 and a1 [W/(m² K)] in the wind of a collector's test."""
    unit_sun = replace(panel, optics=optics.ONE_MODIFIER, incidence_modifier=1.0, irradiance=1.0)
    unit_sun.wind_speed, unit_sun.net_longwave = TEST_WIND_M_S, 0.0
    optics.set_absorbed_irradiance(unit_sun)
    return unit_sun.absorbed, panel.a1 + unit_sun.wind_loss


def lowest_backup_share(system: System) -> float:
    """Return the share of `[tank]` that lies below where the backups heat it; 1 if none does."""
    backups = (system.water_backup, system.heating_backup)
    heights = [
        min(backup.inlet_percent or 0, backup.outlet_percent or 0)
        for backup in backups
        if backup and backup.kind == "tank"
    ]
    return volume_share_below(system.tank, min(heights, default=100))


@dataclass(frozen=True)
class Product:
    """A system file's contents, where they came from, and any result of `sunbench test`."""

    declared: Declaration
    origin: str
    test_file: Path | None = None
    # Several methods need the same run on the bench.
    _benched: dict[tuple[str, str, bool], Tested] = field(default_factory=dict, compare=False)

    @property
    def rating(self) -> Rating:
        """Return the `[rating]` table, which may be empty."""
        return self.declared.rating or Rating()

    @property
    def described(self) -> System | None:
        """Return the system, unless the file only declares values."""
        return self.declared if isinstance(self.declared, System) else None

    @property
    def system(self) -> System:
        """Return the system, for a method that needs one."""
        if self.described is None:
            raise self.refusal("tank is missing; this method needs the system's own tables")
        return self.described

    @property
    def is_solar(self) -> bool:
        """Return whether there is any collector area."""
        collector = self.described and self.described.collector
        return bool(collector and collector.area_m2)

    @property
    def has_solar_device(self) -> bool:
        """Return whether there is a collector, or a solar device's declared Qnonsol."""
        return self.is_solar or self.rating.q_nonsol_kwh is not None

    def refusal(self, cause: str) -> InputError:
        """Return an error that names the file."""
        return InputError(f"{self.origin}: {cause}.")

    def refuse_missing(self, table: str, **values: object) -> None:
        """Raise an error that names each key of a table whose value is None."""
        if missing := [f"{table}.{key}" for key, value in values.items() if value is None]:
            raise self.refusal(f"{', '.join(missing)} {'are' if missing[1:] else 'is'} missing")

    def notices(self) -> list[Notice]:
        """Name what is invented or assumed."""
        return system_notices(self.declared)

    def tested(
        self, profile: str, system: System | None, *, for_label: bool = False
    ) -> Tested | None:
        """Return the given test's result, or else that of a system which can go on the bench."""
        if self.test_file:
            return read_tested(self.test_file, profile)
        if not (system and system.supply):
            return None
        key = (profile, system.to_toml(), for_label)
        if key not in self._benched:
            self._benched[key] = run_on_bench(system, profile, for_label=for_label)
        return self._benched[key]

    def tank_loss_w_k(self) -> float:
        """Return the solar tank's loss: from a declared class or standing loss, else its own."""
        rating, tank = self.rating, self.system.solar_tank()
        for key in ("tank_class", "standing_loss_w") if self.system.kind() == "integral" else ():
            if getattr(rating, key) is not None:
                cause = "is for a tank of its own; a collector-store's loss is collector.a1_w_m2_k"
                raise self.refusal(f"rating.{key} {cause}")
        if rating.tank_class:
            return classes.tank_loss_w_k(rating.tank_class, tank.volume_l)
        if rating.standing_loss_w is not None:
            return rating.standing_loss_w / STANDING_DIFFERENCE_K
        return tank.loss_w_k

    def _solar_volume_l(self) -> float:
        volume, declared = self.system.solar_tank().volume_l, self.rating.backup_volume_l
        if self.system.preheater:
            if declared:
                raise self.refusal(
                    "rating.backup_volume_l is the part of the solar tank that a backup heats, and "
                    "a preheater has none"
                )
            return volume
        if declared is not None and declared > volume:
            raise self.refusal("rating.backup_volume_l is more than tank.volume_l")
        solar = volume * lowest_backup_share(self.system) if declared is None else volume - declared
        if self.is_solar and solar <= 0:
            raise self.refusal(
                "the backup heats the whole tank, which leaves a monthly method no solar volume; "
                "give a smaller rating.backup_volume_l"
            )
        return solar

    @property
    def monthly_obstacle(self) -> str | None:
        """Return why no monthly method applies; None if they do."""
        return scope.monthly_obstacle(self.system) if self.is_solar else None

    def refuse_monthly(self, obstacle: str | None) -> None:
        """Raise an error if there is an obstacle to a monthly method."""
        if obstacle:
            raise self.refusal(f"{obstacle}, which this monthly method leaves out. {scope.INSTEAD}")

    @cached_property
    def solar_part(self) -> SolarPart:
        """Return the values of collector, loop and solar tank, for a monthly method."""
        self.refuse_monthly(self.monthly_obstacle)
        return replace(self.solar_device, solar_volume_l=self._solar_volume_l())

    @cached_property
    def solar_device(self) -> SolarPart:
        """Return those values as if the tank had no backup."""
        system = self.system
        record = SOLAR_SYSTEM.create(fmu_values(system))
        panel, given = record.loop.collector, system.collector
        aperture = (given.aperture_share or 1) if given and given.area_basis == "gross" else 1
        tank, heated = system.solar_tank(), record.preheater if system.preheater else record.tank
        eta0, a1 = _curve_in_test_wind(panel)
        warm, flow = CELSIUS.to_si(EXCHANGER_C), record.loop.specific_flow * panel.area
        return SolarPart(
            area_m2=panel.area * aperture,
            eta0=eta0 / aperture,
            a1_w_m2_k=a1 / aperture,
            a2_w_m2_k2=panel.a2 / aperture,
            iam_50=_modifier_at_50(panel),
            pipe_loss_w_k=panel.pipe_loss,
            exchanger_w_k=exchange_rate(heated.solar, flow, warm, warm) or None,
            volume_l=tank.volume_l,
            solar_volume_l=tank.volume_l,
            tank_loss_w_k=self.tank_loss_w_k(),
            location=tank.location,
            pump_power_w=system.loop.pump_power_w if system.loop else 0.0,
            controller_power_w=system.loop.controller_power_w if system.loop else 0.0,
        )

    def plane_notices(self) -> list[Notice]:
        """Say that a method with an official sun ignores the collector's own plane."""
        tilt, azimuth = self.described.facing() if self.described else (None, None)
        is_official = tilt in (None, TILT) and azimuth in (None, AZIMUTH)
        has_rows = bool(self.described and self.described.rows())
        return [PLANE_NOTICE] * (not is_official) + [ROWS_NOTICE] * has_rows

    def building_notices(self) -> list[Notice]:
        """Say that a product's rating leaves out a circulation loop."""
        return [CIRCULATION_NOTICE] if self.described and self.described.circulation else []

    def solar_notices(self) -> list[Notice]:
        """Name what stands in for values that the monthly methods ask for."""
        given = self.system.collector
        notices = scope.collector_notices(self.system)
        if given and given.area_basis == "gross" and not given.aperture_share:
            notices.append(GROSS_AREA_NOTICE)
        return [*notices, *([scope.THERMOSIPHON_NOTICE] if self.system.thermosiphon else [])]
