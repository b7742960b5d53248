"""A heater in a loop, on a clock that only pretends to wait."""

import math
import random
from collections import deque

from sunbench.hil import checking, connecting, loop, outages, pacing, switching_off
from sunbench.hil.running import run_test
from support.rigs import bare_file

NOON_W = 702.285  # G.3's equations for solar-gas from 30 °C at 3 l/min; see test_simulator.py
LIMITS = {"power_w": 3000, "ramp_w_s": 500, "overrun_s": 1, "retry_s": 10}
TICK_S = 0.25


class Clock:
    """Stands in for the module `time`."""

    def __init__(self, monkeypatch):
        self.now = 0.0
        for module in (checking, connecting, loop, outages, pacing, switching_off):
            monkeypatch.setattr(module, "time", self)
        monkeypatch.setattr("sunbench.hil.link.time", self)

    def monotonic(self):
        return self.now

    perf_counter = monotonic

    def sleep(self, seconds):
        self.now += seconds


class Plant:
    """A `RigIO`. Each trait is a number, or a function of the time."""

    def __init__(self, clock, **traits):
        self.clock, self.time, self.random = clock, clock.now, random.Random(0)
        usual = {"flow": 3, "inlet": 30, "gain": 1, "stuck_w": 0, "lag": 1, "delay": 0}
        usual |= {"noise": 0.03, "bias": 0, "meter": 1, "swapped": 0, "frozen": 0, "most_w": 1e9}
        self.traits = usual | traits
        self.power, self.written, self.readings, self.joules = 0.0, [], None, 0.0
        self.outlet = traits.get("outlet", self["inlet"])
        self.pipe = deque([self.outlet] * int(self["delay"] / TICK_S + 1))

    def __getitem__(self, name):
        trait = self.traits[name]
        return trait(self.time) if callable(trait) else trait

    def advance(self):
        while self.time + TICK_S <= self.clock.now:
            self.time += TICK_S
            heat = min(self["gain"] * self.power + self["stuck_w"], self["most_w"])
            self.joules += heat * TICK_S
            aim = self["inlet"] + heat / (max(self["flow"], 1) / 60 * 4186)
            self.outlet += (aim - self.outlet) * -math.expm1(-TICK_S / self["lag"])
            self.pipe.append(self.outlet)
            self.pipe.popleft()

    def read(self):
        self.advance()
        if not self["frozen"]:
            pair = (self["inlet"], self.pipe[0] + self["bias"])[:: -1 if self["swapped"] else 1]
            inlet, outlet = (round(self.random.gauss(each, self["noise"]), 1) for each in pair)
            flow = self["flow"] * self["meter"]
            self.readings = {"loop_flow": flow, "loop_inlet": inlet, "loop_outlet": outlet}
        return self.readings

    def write(self, commands):
        self.advance()
        self.power = commands["power"]
        self.written.append(dict(commands))


def real_time_file(folder, seconds, start_h=12, limits=(), cycle=(), **tables):
    """Write a rig file with periods of a second."""
    timing = {"period_s": 1, "time_scale": 1, "lockstep": False}
    cycle = {"start_h": start_h, "hours": seconds / 3600} | dict(cycle)
    return bare_file(folder, timing=timing, cycle=cycle, limits=LIMITS | dict(limits), **tables)


def run_for(folder, seconds, io=None, watch=None, resume=False, **tables):
    file = real_time_file(folder, seconds, **tables)
    return run_test(file, folder / "log.csv", io=io, watch=watch, resume=resume)
