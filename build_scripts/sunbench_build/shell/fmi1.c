/* FMI 1.0 co-simulation, as a thin layer over the calls of fmi.c. Its variables are the ports of
   model.h: a few real inputs and outputs, each a weighted sum of the model's variables. */

#include <stddef.h>

enum { MOST_TERMS = 6 };
typedef enum { PORT_INPUT, PORT_VALUE, PORT_RATE } PortKind;

typedef struct {
    PortKind kind;
    double zero; /* the SI value of the port's 0 */
    size_t term_count;
    struct {
        unsigned int reference;
        double weight;
    } terms[MOST_TERMS];
} Port;

/* Stand in for fmi2Functions.h, which would export the calls of FMI 2.0. */
#define fmi2Functions_h
#define fmi2Version "2.0"
#include "fmi2TypesPlatform.h"

#include "fmi2FunctionTypes.h"

#include "fmi.c"

#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT __attribute__((visibility("default")))
#endif

/* FMI 1.0 has the statuses and the logger of FMI 2.0, but its Boolean is one byte. */
typedef char Boolean;
typedef struct {
    fmi2CallbackLogger logger;
    void *allocate_memory, *free_memory, *step_finished;
} Callbacks;

typedef struct {
    Instance *instance;
    double rates[PORT_COUNT];
} Slave;

static Instance *inner(Slave *slave) { return slave ? slave->instance : NULL; }

/* References start at 1, since EnergyPlus takes 0 for "not found". */
static const Port *find_port(Slave *slave, fmi2ValueReference reference) {
    if (1 <= reference && reference <= PORT_COUNT) return &PORTS[reference - 1];
    refuse(slave->instance, "no Real variable has value reference %u", reference);
    return NULL;
}

static double sum_of(const Slave *slave, const Port *port) {
    double sum = 0;
    for (size_t index = 0; index < port->term_count; index++) {
        const Variable *variable = &VARIABLES[port->terms[index].reference];
        sum += port->terms[index].weight * given_value(&slave->instance->state, variable);
    }
    return sum;
}

EXPORT const char *NAMED(fmiGetTypesPlatform)(void) { return "standard32"; }

EXPORT const char *NAMED(fmiGetVersion)(void) { return "1.0"; }

EXPORT fmi2Status NAMED(fmiSetDebugLogging)(Slave *slave, Boolean on) {
    return slave ? fmi2OK : fmi2Error;
}

EXPORT Slave *NAMED(fmiInstantiateSlave)(fmi2String name, fmi2String guid, fmi2String location,
                                         fmi2String mime_type, double timeout, Boolean visible,
                                         Boolean interactive, Callbacks callbacks, Boolean logging) {
    Slave *slave = calloc(1, sizeof *slave);
    if (!slave) return NULL;
    fmi2CallbackFunctions functions = {.logger = callbacks.logger, .componentEnvironment = slave};
    slave->instance = fmi2Instantiate(name, fmi2CoSimulation, guid, NULL, &functions, 0, 0);
    if (slave->instance) return slave;
    free(slave);
    return NULL;
}

EXPORT void NAMED(fmiFreeSlaveInstance)(Slave *slave) {
    fmi2FreeInstance(inner(slave));
    free(slave);
}

EXPORT fmi2Status NAMED(fmiInitializeSlave)(Slave *slave, double start_time, Boolean has_stop_time,
                                            double stop_time) {
    Instance *instance = inner(slave);
    if (!allows(instance, "fmiInitializeSlave", INSTANTIATED)) return fmi2Error;
    if (fmi2SetupExperiment(instance, 0, 0, start_time, 0, 0) != fmi2OK) return fmi2Error;
    fmi2EnterInitializationMode(instance);
    return fmi2ExitInitializationMode(instance);
}

EXPORT fmi2Status NAMED(fmiTerminateSlave)(Slave *slave) { return fmi2Terminate(inner(slave)); }

EXPORT fmi2Status NAMED(fmiResetSlave)(Slave *slave) {
    if (slave) memset(slave->rates, 0, sizeof slave->rates);
    return fmi2Reset(inner(slave));
}

EXPORT fmi2Status NAMED(fmiDoStep)(Slave *slave, double time, double duration, Boolean is_new) {
    if (!allows(inner(slave), "fmiDoStep", STEPPING)) return fmi2Error;
    double before[PORT_COUNT];
    for (size_t index = 0; index < PORT_COUNT; index++) before[index] = sum_of(slave, &PORTS[index]);
    fmi2Status status = fmi2DoStep(slave->instance, time, duration, fmi2True);
    if (status != fmi2OK || duration < SHORTEST_STEP) return status;
    for (size_t index = 0; index < PORT_COUNT; index++) {
        slave->rates[index] = (sum_of(slave, &PORTS[index]) - before[index]) / duration;
    }
    return fmi2OK;
}

EXPORT fmi2Status NAMED(fmiGetReal)(Slave *slave, const fmi2ValueReference references[],
                                    size_t count, double values[]) {
    if (!has(inner(slave), "fmiGetReal", count == 0 || (references && values))) return fmi2Error;
    for (size_t index = 0; index < count; index++) {
        const Port *port = find_port(slave, references[index]);
        if (!port) return fmi2Error;
        bool is_rate = port->kind == PORT_RATE;
        values[index] = is_rate ? slave->rates[port - PORTS] : sum_of(slave, port) - port->zero;
    }
    return fmi2OK;
}

EXPORT fmi2Status NAMED(fmiSetReal)(Slave *slave, const fmi2ValueReference references[],
                                    size_t count, const double values[]) {
    if (!has(inner(slave), "fmiSetReal", count == 0 || (references && values))) return fmi2Error;
    for (size_t index = 0; index < count; index++) {
        const Port *port = find_port(slave, references[index]);
        if (!port) return fmi2Error;
        if (port->kind != PORT_INPUT) {
            return refuse(slave->instance, "%s is calculated, and cannot be set",
                          PORT_NAMES[port - PORTS]);
        }
        double value = values[index] + port->zero;
        fmi2Status status = fmi2SetReal(slave->instance, &port->terms[0].reference, 1, &value);
        if (status != fmi2OK) return status;
    }
    return fmi2OK;
}

/* All ports are real. */

#define WITHOUT_VARIABLES(call)                                                                  \
    EXPORT fmi2Status NAMED(call)(Slave *slave, const void *references, size_t count,            \
                                  const void *values) {                                          \
        if (!slave) return fmi2Error;                                                            \
        return count ? refuse(slave->instance, #call " finds no variable of its type") : fmi2OK; \
    }

WITHOUT_VARIABLES(fmiGetInteger)
WITHOUT_VARIABLES(fmiSetInteger)
WITHOUT_VARIABLES(fmiGetBoolean)
WITHOUT_VARIABLES(fmiSetBoolean)
WITHOUT_VARIABLES(fmiGetString)
WITHOUT_VARIABLES(fmiSetString)

/* Steps are synchronous, and there are no derivatives. */

EXPORT fmi2Status NAMED(fmiSetRealInputDerivatives)(Slave *slave, const void *references,
                                                    size_t count, const int orders[],
                                                    const double values[]) {
    return unsupported(inner(slave), "fmiSetRealInputDerivatives");
}

EXPORT fmi2Status NAMED(fmiGetRealOutputDerivatives)(Slave *slave, const void *references,
                                                     size_t count, const int orders[],
                                                     double values[]) {
    return unsupported(inner(slave), "fmiGetRealOutputDerivatives");
}

EXPORT fmi2Status NAMED(fmiCancelStep)(Slave *slave) {
    return unsupported(inner(slave), "fmiCancelStep");
}

EXPORT fmi2Status NAMED(fmiGetRealStatus)(Slave *slave, fmi2StatusKind kind, double *value) {
    return fmi2GetRealStatus(inner(slave), kind, value);
}

#define WITHOUT_STATUS(call) \
    EXPORT fmi2Status NAMED(call)(Slave *slave, int kind, void *value) { return fmi2Discard; }

WITHOUT_STATUS(fmiGetStatus)
WITHOUT_STATUS(fmiGetIntegerStatus)
WITHOUT_STATUS(fmiGetBooleanStatus)
WITHOUT_STATUS(fmiGetStringStatus)
