"""The collector loop and the tank as two FMUs under an iterating master."""

from dataclasses import dataclass
from typing import ClassVar

from sunbench_fmu.models.pair import LOOP_TO_TANK, TANK_TO_THERMOSIPHON, THERMOSIPHON_TO_TANK
from sunbench_fmu.numerics import Search, begin_search, is_settled

from .fmu import Fmu

TO_LOOP = ("inlet.forward.T", "refused_heat_flow", "store_temperature")
ROUNDING = 1e-12


@dataclass(slots=True)
class TankAnswer:
    """What the master reads from the tank after each step."""

    NAMES: ClassVar = (
        "solar.outlet.forward.T",
        "solar.refused_heat_flow",
        "control_temperature",
    )
    return_temperature: float
    refused_heat_flow: float
    control_temperature: float


class Pair:
    """The two FMUs, wired by a heat flow one way and a return temperature the other.

    Calls cost more than the physics, so none is made that would only repeat what an FMU holds.
    """

    def __init__(self, loop: Fmu, tank: Fmu) -> None:
        self._loop = loop
        self._tank = tank
        has_pump = not loop.get("kind")
        offers = LOOP_TO_TANK if has_pump else LOOP_TO_TANK | THERMOSIPHON_TO_TANK
        self._columns = None
        if not has_pump:
            wires = TANK_TO_THERMOSIPHON
            self._columns = tank.reader(list(wires)), loop.writer(list(wires.values()))
        self._to_loop = loop.writer(TO_LOOP)
        self._from_loop = loop.reader(list(offers))
        self._loop_advice = loop.reader(["pace"])
        self._to_tank = tank.writer(list(offers.values()))
        self._from_tank = tank.reader(TankAnswer.NAMES)
        self._tank_advice = tank.reader(["pace", "solar.pace", "solar.coldest_return"])
        self._hottest_inlet = loop.maximum("inlet.forward.T")
        self._search = Search()
        self._is_enabled = True
        self._is_resting = False  # the tank holds the offer of a loop that is not enabled
        self._could_pump = False
        self._answer = TankAnswer(*self._from_tank())

    def pace(self) -> float:
        """Return the steps per second that the two ask for, on the inputs that they now have."""
        pace, sunny_pace, coldest_return = self._tank_advice()
        self._feed_loop(coldest_return, 0.0)
        (loop_pace,) = self._loop_advice()
        self._could_pump = loop_pace > 0.0
        return max(pace, sunny_pace, loop_pace) if self._could_pump else pace

    def step(self, duration: float) -> None:
        """Take one of the steps [s] that `pace` asked for."""
        if self._could_pump:
            self._iterate(duration)
        else:
            self._rest(duration)

    def _enable(self, is_enabled: bool) -> None:
        if is_enabled != self._is_enabled:
            self._loop.set({"enabled": is_enabled})
            self._is_enabled = is_enabled

    def _feed_loop(self, inlet: float, refused: float) -> None:
        self._to_loop([min(inlet, self._hottest_inlet), refused, self._answer.control_temperature])

    def _step_loop(self, inlet: float, refused: float, duration: float) -> None:
        self._feed_loop(inlet, refused)
        self._loop.step(duration)

    def _step_tank(self, offer: list[float], duration: float) -> TankAnswer:
        self._to_tank(offer)
        self._tank.step(duration)
        return TankAnswer(*self._from_tank())

    def _rest(self, duration: float) -> None:
        """Take a step [s] in which the pump stays off."""
        self._enable(False)
        self._loop.step(duration)
        if not self._is_resting:
            self._to_tank(self._from_loop())
            self._is_resting = True
        self._tank.step(duration)
        self._answer = TankAnswer(*self._from_tank())

    def _iterate(self, duration: float) -> None:
        """Take a step [s], and repeat it until both agree on the return temperature."""
        search = self._search
        self._is_resting = False
        self._enable(True)
        if self._columns:
            read, write = self._columns
            write(read())
        self._loop.save()
        self._tank.save()
        begin_search(search, self._answer.return_temperature)
        self._step_loop(search.guess, 0.0, duration)
        offer = self._from_loop()
        answer = self._step_tank(offer, duration)
        while not is_settled(search, answer.return_temperature):
            self._loop.roll_back()
            self._step_loop(search.guess, 0.0, duration)
            previous, offer = offer, self._from_loop()
            if offer != previous:
                self._tank.roll_back()
                answer = self._step_tank(offer, duration)
        if answer.refused_heat_flow > 0.0:
            self._loop.roll_back()
            # A tank that takes nothing is at its cut-off, and the collector stagnates.
            self._enable(answer.refused_heat_flow < offer[0] * (1 - ROUNDING))
            refused = answer.refused_heat_flow if self._is_enabled else 0.0
            self._step_loop(search.guess, refused, duration)
        self._answer = answer
