"""What the evaluation of a log finds. Energies are in kWh."""

from dataclasses import dataclass
from enum import Enum, auto

from ..notices import Notice
from .particulars import HeatPumpFigures, PowerControl


class FailureKind(Enum):
    """Why a device fails. Code decides on this, and never on the text."""

    DRAW_ENERGY = auto()  # too little or too much came at Tm or above
    PEAK_TEMPERATURE = auto()  # Tp was not reached
    DURATION = auto()  # a draw was too short
    FLOW = auto()  # a draw was too slow
    DAY_ENERGY = auto()  # each draw is within its tolerance, but their sum is not
    SMART_SAVING = auto()  # the heater serves the profile, but smart control saves too little
    POWER_CONTROL = auto()  # the heater serves the profile, but its power misses the flow (H1)


class Flaw(Enum):
    """Why a test was not valid, so that it says nothing of the device."""

    MISSING_DRAW = auto()
    EXTRA_DRAW = auto()
    DRAW_TIMES = auto()  # the draws were not at the profile's times
    OVERDRAWN = auto()  # the valve was shut too late
    NOT_SLOWED = auto()  # a draw was not slowed to last 15 s
    LONG_ROWS = auto()  # the log is too coarse to judge a draw
    INLET = auto()  # the cold water's temperature
    ROOM = auto()
    LENGTH = auto()  # a stage was too short, or ended before it had settled
    ENERGY_BALANCE = auto()  # more heat was drawn than went in
    END_STATE = auto()  # the tank was not recharged
    RIG_HEATER = auto()  # the collector simulator did not give the heat that it was told to


# Starts the remark by which a rig marks its log as spoilt.
SPOILT_MARK = "The test is not valid. "


class Verdict(Enum):
    """What a test comes to."""

    PASSED = auto()
    FAILED = auto()
    NOT_VALID = auto()


@dataclass(frozen=True)
class Failure:
    """A failure's kind, and its words for the reader."""

    kind: FailureKind | Flaw
    text: str


@dataclass(frozen=True)
class Doubts:
    """What a logger's rows were too long to show of a draw."""

    hidden_kwh: float = 0.0  # the useful energy, less that of the rows' means
    is_flow_unknown: bool = False
    is_logged: bool = False  # by the clock, as a lab does, and not by the bench or the rig


@dataclass(frozen=True)
class JudgedDraw:
    """A draw as it was measured, beside what the profile asks of it."""

    time: str  # HH:MM, in the profile
    required_kwh: float
    useful_kwh: float  # at Tm or above
    drawn_kwh: float
    flow_l_min: float
    duration_s: float
    peak_c: float
    useful_temperature_c: float  # Tm
    required_peak_c: float | None  # Tp
    failure: Failure | None
    doubts: Doubts = Doubts()


@dataclass(frozen=True)
class Energies:
    """What went into a device in a period, and what came out."""

    useful_kwh: float
    drawn_kwh: float
    q_elec_kwh: float
    q_fuel_kwh: float
    solar_heat_kwh: float
    stored_change_kwh: float


@dataclass(frozen=True)
class InstantaneousLosses:
    """The losses of F.1."""

    static_efficiency: float
    start_up_kwh: float  # of all the day's draws


@dataclass(frozen=True)
class SmartWeeks:
    """The two weeks of H."""

    smart_saving_percent: float
    learning_week_kwh: float
    smart_week_kwh: float
    week_profiles: tuple[str, ...]  # of the days with draws


@dataclass(frozen=True)
class Findings:
    """A procedure's measured period, and what only some procedures add."""

    failure: Failure | None
    energies: Energies
    measured_hours: float
    draws: tuple[JudgedDraw, ...]
    period_fuel_kwh: tuple[float, ...] | None = None  # G.3: of every day, counted or not
    losses: InstantaneousLosses | None = None
    day_profile: str | None = None  # H, where a day of its weeks stands in for the period
    weeks: SmartWeeks | None = None
    heat_pump: HeatPumpFigures | None = None  # EN16147
    control: PowerControl | None = None  # H1
    notices: tuple[Notice, ...] = ()  # the procedure's own


@dataclass(frozen=True)
class FurtherFindings:
    """Consumption in 24 h without draws, and V40. Each is None if the log lacks its stage."""

    standby_elec_kwh: float | None
    standby_fuel_kwh: float | None
    off_elec_kwh: float | None
    v40_l: float | None
