/* Drives a Model Exchange library for valgrind: trial points, saved states and calls out of turn.
   Arguments: the GUID, and the value references of a demand and of its total, which is printed. */

#include <stdio.h>
#include <stdlib.h>

#include "fmi2Functions.h"

#define EXPECT(status, call) \
    if ((call) != (status)) return fprintf(stderr, "line %d\n", __LINE__), 1

int main(int count, char **arguments) {
    fmi2ValueReference demand = atoi(arguments[2]), total = atoi(arguments[3]);
    fmi2Component fmu = fmi2Instantiate("a", fmi2ModelExchange, arguments[1], NULL, NULL, 0, 0);
    fmi2Boolean wants_event, wants_end;
    fmi2EventInfo event;
    fmi2Real value = 1000;
    EXPECT(NULL, fmi2Instantiate("b", fmi2CoSimulation, arguments[1], NULL, NULL, 0, 0));
    EXPECT(fmi2Error, fmi2EnterEventMode(NULL));
    EXPECT(fmi2Error, fmi2CompletedIntegratorStep(fmu, 1, &wants_event, &wants_end));
    EXPECT(fmi2Error, fmi2NewDiscreteStates(fmu, NULL));
    EXPECT(fmi2Error, fmi2GetDerivatives(fmu, NULL, 1));
    EXPECT(fmi2OK, fmi2Reset(fmu));
    EXPECT(fmi2OK, fmi2SetReal(fmu, &demand, 1, &value));
    EXPECT(fmi2OK, fmi2EnterInitializationMode(fmu));
    EXPECT(fmi2OK, fmi2ExitInitializationMode(fmu));
    EXPECT(fmi2OK, fmi2NewDiscreteStates(fmu, &event));
    for (int time = 5; time <= 3000; time += 5) {
        double trials[] = {time + 1000, time % 200 ? time + 1 : time - 150, time};
        for (int index = 0; index < 3; index++) {
            EXPECT(fmi2OK, fmi2SetTime(fmu, trials[index]));
            EXPECT(fmi2OK, fmi2CompletedIntegratorStep(fmu, 1, &wants_event, &wants_end));
        }
        if (time < event.nextEventTime) continue;

        fmi2FMUstate state = NULL;
        size_t size;
        EXPECT(fmi2OK, fmi2GetFMUstate(fmu, &state));
        EXPECT(fmi2OK, fmi2SerializedFMUstateSize(fmu, state, &size));
        char *bytes = malloc(size);
        EXPECT(fmi2Error, fmi2SerializeFMUstate(fmu, state, bytes + 1, size - 1));
        EXPECT(fmi2OK, fmi2SerializeFMUstate(fmu, state, bytes, size));
        EXPECT(fmi2OK, fmi2FreeFMUstate(fmu, &state));
        EXPECT(fmi2Error, fmi2DeSerializeFMUstate(fmu, bytes, 10, &state));
        EXPECT(fmi2Error, fmi2DeSerializeFMUstate(fmu, bytes + 1, size - 1, &state));
        EXPECT(fmi2OK, fmi2DeSerializeFMUstate(fmu, bytes, size, &state));
        EXPECT(fmi2OK, fmi2SetFMUstate(fmu, state));
        EXPECT(fmi2OK, fmi2FreeFMUstate(fmu, &state));
        free(bytes);

        EXPECT(fmi2OK, fmi2EnterEventMode(fmu));
        EXPECT(fmi2OK, fmi2NewDiscreteStates(fmu, &event));
        EXPECT(fmi2OK, fmi2EnterContinuousTimeMode(fmu));
    }
    EXPECT(fmi2OK, fmi2GetReal(fmu, &total, 1, &value));
    EXPECT(fmi2OK, fmi2Terminate(fmu));
    fmi2FreeInstance(fmu);
    printf("%.12g\n", value);
    return 0;
}
