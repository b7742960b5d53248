"""The Model Exchange FMUs as files, and a host that makes OpenModelica's calls."""

from ctypes import byref
from functools import cache

import fmpy
from filelock import FileLock
from fmpy import fmi2

import sunbench
from sunbench_build.files import cache_folder

from .hosts import Host


@cache
def exchanged(system):
    with FileLock(cache_folder() / "test-native.lock"):
        folder = cache_folder() / f"test-openmodelica-{system}"
        return {path.stem: path for path in sunbench.build(system, host="openmodelica", out=folder)}


class ExchangeHost(Host):
    def __init__(self, folder, kind=fmi2.fmi2ModelExchange):
        self.description = description = fmpy.read_model_description(folder, validate=False)
        self.variables = {each.name: each for each in description.modelVariables}
        self.log = []
        self.slave = fmi2.FMU2Model(
            guid=description.guid,
            unzipDirectory=str(folder),
            modelIdentifier=description.modelExchange.modelIdentifier,
        )
        self.callbacks = fmi2.fmi2CallbackFunctions(
            logger=fmi2.fmi2CallbackLoggerTYPE(lambda *given: self.log.append(given[4].decode()))
        )
        self.slave.component = self.slave.fmi2Instantiate(
            b"instance", kind, description.guid.encode(), None, byref(self.callbacks), False, True
        )

    def initialise(self, values=None, start=0.0):
        self.set(values or {})
        self.slave.setupExperiment(startTime=start)
        self.slave.enterInitializationMode()
        self.slave.exitInitializationMode()
        self.next_event = self.slave.newDiscreteStates()[-1]
        self.slave.enterContinuousTimeMode()
        return self

    def evaluate(self, time, values=None):
        """Report a point, accepted or not, as a completed step; tell whether an event is wanted."""
        self.slave.setTime(time)
        self.set(values or {})
        return self.slave.completedIntegratorStep()[0]

    def event(self, values=None):
        self.slave.enterEventMode()
        self.set(values or {})
        self.next_event = self.slave.newDiscreteStates()[-1]
        self.slave.enterContinuousTimeMode()

    def sample(self, values=None, times=1):
        """Hold some inputs from the last event on, for some samples."""
        self.event(values)
        for _ in range(times):
            self.evaluate(self.next_event)
            self.event()
        return self
