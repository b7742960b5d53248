/* FMI 2.0 co-simulation for any declared model. It holds no physics and no global state, and
   keeps the rules of sunbench_fmu/fmi/instance.py: after a refusal no step succeeds until the host
   resets the instance or restores a state. */

#include <stdarg.h>
#include <stdlib.h>

#include "fmi2Functions.h"
#include "variables.h"

#include "saved_state.h"

typedef struct {
    State state;
    bool failed, warned[VARIABLE_COUNT];
    fmi2CallbackLogger logger;
    fmi2ComponentEnvironment environment;
    char name[NAME_SIZE];
} Instance;

static const char *const TYPE_NAMES[] = {"Real", "Integer", "Boolean", "String"};
static const char *const PHASE_WORDS[] = {"before initialisation", "during initialisation",
                                          "after initialisation", "after termination"};

/* Log a message, whether logging is on or not: a host may otherwise stop without a word. */
static void report(Instance *instance, fmi2Status status, const char *format, va_list arguments) {
    Message message;
    char escaped[2 * MESSAGE_SIZE], *next = escaped;
    vsnprintf(message, sizeof message, format, arguments);
    /* The logger reads % as printf does, and # as the start of a value reference. */
    for (const char *letter = message; *letter; letter++) {
        if (*letter == '%' || *letter == '#') *next++ = *letter;
        *next++ = *letter;
    }
    *next = 0;
    if (instance->logger) {
        const char *category = status == fmi2Error ? "logStatusError" : "logStatusWarning";
        instance->logger(instance->environment, instance->name, status, category, escaped);
    }
}

static fmi2Status refuse(Instance *instance, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(instance, fmi2Error, format, arguments);
    va_end(arguments);
    instance->failed = true;
    return fmi2Error;
}

/* The call still returns fmi2OK, since some hosts stop at anything else. */
static void warn(Instance *instance, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(instance, fmi2Warning, format, arguments);
    va_end(arguments);
}

/* Tell whether a call may go ahead in the instance's phase, and refuse it if not. */
static bool allows(Instance *instance, const char *call, Phase phase) {
    if (!instance) return false;
    if (instance->failed) {
        refuse(instance, "%s is not allowed after an earlier refusal", call);
    } else if (instance->state.phase != phase) {
        refuse(instance, "%s is not allowed %s", call, PHASE_WORDS[instance->state.phase]);
    }
    return !instance->failed;
}

/* Tell whether a call's pointers are all there, and refuse it if not. */
static bool has(Instance *instance, const char *call, bool pointers) {
    if (instance && !pointers) refuse(instance, "%s was given a null pointer", call);
    return instance && pointers;
}

const char *fmi2GetTypesPlatform(void) { return fmi2TypesPlatform; }

const char *fmi2GetVersion(void) { return fmi2Version; }

fmi2Status fmi2SetDebugLogging(fmi2Component component, fmi2Boolean on, size_t count,
                               const fmi2String categories[]) {
    return component ? fmi2OK : fmi2Error;
}

fmi2Component fmi2Instantiate(fmi2String name, fmi2Type type, fmi2String guid, fmi2String resources,
                              const fmi2CallbackFunctions *functions, fmi2Boolean visible,
                              fmi2Boolean logging) {
    Instance *instance = calloc(1, sizeof *instance);
    if (!instance) return NULL;
    snprintf(instance->name, sizeof instance->name, "%s", name ? name : MODEL_NAME);
    if (functions) {
        instance->logger = functions->logger;
        instance->environment = functions->componentEnvironment;
    }
    if (type != fmi2CoSimulation) refuse(instance, "this FMU is for co-simulation only");
    if (!guid || strcmp(guid, MODEL_GUID) != 0) {
        refuse(instance, "the GUID is not %s: the description belongs to another build", MODEL_GUID);
    }
    if (instance->failed) {
        free(instance);
        return NULL;
    }
    set_start_values(&instance->state);
    return instance;
}

void fmi2FreeInstance(fmi2Component component) { free(component); }

fmi2Status fmi2SetupExperiment(fmi2Component component, fmi2Boolean has_tolerance,
                               fmi2Real tolerance, fmi2Real start_time, fmi2Boolean has_stop_time,
                               fmi2Real stop_time) {
    Instance *instance = component;
    if (!allows(instance, __func__, INSTANTIATED)) return fmi2Error;
    if (!isfinite(start_time)) return refuse(instance, "the start time is not a finite number");
    instance->state.time = start_time;
    return fmi2OK;
}

fmi2Status fmi2EnterInitializationMode(fmi2Component component) {
    Instance *instance = component;
    if (!allows(instance, __func__, INSTANTIATED)) return fmi2Error;
    instance->state.phase = INITIALISING;
    return fmi2OK;
}

fmi2Status fmi2ExitInitializationMode(fmi2Component component) {
    Instance *instance = component;
    if (!allows(instance, __func__, INITIALISING)) return fmi2Error;
    const char *refusal = start(&instance->state);
    if (refusal) return refuse(instance, "%s", refusal);
    instance->state.phase = STEPPING;
    return fmi2OK;
}

fmi2Status fmi2Terminate(fmi2Component component) {
    Instance *instance = component;
    /* Hosts terminate on their way out of a failed run, where a second error hides the first. */
    if (instance && instance->failed) return fmi2OK;
    if (!allows(instance, __func__, STEPPING)) return fmi2Error;
    instance->state.phase = TERMINATED;
    return fmi2OK;
}

fmi2Status fmi2Reset(fmi2Component component) {
    Instance *instance = component;
    if (!instance) return fmi2Error;
    set_start_values(&instance->state);
    instance->failed = false;
    memset(instance->warned, 0, sizeof instance->warned);
    return fmi2OK;
}

fmi2Status fmi2DoStep(fmi2Component component, fmi2Real time, fmi2Real duration,
                      fmi2Boolean is_final) {
    Instance *instance = component;
    if (!allows(instance, __func__, STEPPING)) return fmi2Error;
    if (!(0 <= duration && duration <= LONGEST_DIVIDED_STEP)) {
        return refuse(instance, "the step size %.9g s is outside its limits, 0 to %.9g s", duration,
                      LONGEST_DIVIDED_STEP);
    }
    double now = instance->state.time;
    if (!(fabs(time - now) <= TIME_TOLERANCE + CLOCK_PRECISION * fabs(now))) {
        return refuse(instance, "the step starts at %.12g s, but the model is at %.12g s", time, now);
    }
    if (duration >= SHORTEST_STEP) {
        Message why;
        if (objects_to_inputs(&instance->state, why)) return refuse(instance, "%s", why);
        const char *refusal = step_in_parts(&instance->state, duration);
        if (refusal) return refuse(instance, "%s", refusal);
    }
    instance->state.time = time + duration;
    return fmi2OK;
}

#include "values.h"

#include "states.h"

/* Steps are synchronous, and there are no derivatives. */

static fmi2Status unsupported(Instance *instance, const char *call) {
    return instance ? refuse(instance, "%s is not supported", call) : fmi2Error;
}

fmi2Status fmi2GetDirectionalDerivative(fmi2Component component,
                                        const fmi2ValueReference unknowns[], size_t unknown_count,
                                        const fmi2ValueReference knowns[], size_t known_count,
                                        const fmi2Real seeds[], fmi2Real values[]) {
    return unsupported(component, __func__);
}

fmi2Status fmi2SetRealInputDerivatives(fmi2Component component,
                                       const fmi2ValueReference references[], size_t count,
                                       const fmi2Integer orders[], const fmi2Real values[]) {
    return unsupported(component, __func__);
}

fmi2Status fmi2GetRealOutputDerivatives(fmi2Component component,
                                        const fmi2ValueReference references[], size_t count,
                                        const fmi2Integer orders[], fmi2Real values[]) {
    return unsupported(component, __func__);
}

fmi2Status fmi2CancelStep(fmi2Component component) { return unsupported(component, __func__); }

fmi2Status fmi2GetRealStatus(fmi2Component component, const fmi2StatusKind kind, fmi2Real *value) {
    Instance *instance = component;
    if (!has(instance, __func__, value)) return fmi2Error;
    if (kind != fmi2LastSuccessfulTime) return fmi2Discard;
    *value = instance->state.time;
    return fmi2OK;
}

fmi2Status fmi2GetBooleanStatus(fmi2Component component, const fmi2StatusKind kind,
                                fmi2Boolean *value) {
    if (!has(component, __func__, value)) return fmi2Error;
    if (kind != fmi2Terminated) return fmi2Discard;
    *value = fmi2False;
    return fmi2OK;
}

fmi2Status fmi2GetStatus(fmi2Component component, const fmi2StatusKind kind, fmi2Status *value) {
    return fmi2Discard;
}

fmi2Status fmi2GetIntegerStatus(fmi2Component component, const fmi2StatusKind kind,
                                fmi2Integer *value) {
    return fmi2Discard;
}

fmi2Status fmi2GetStringStatus(fmi2Component component, const fmi2StatusKind kind,
                               fmi2String *value) {
    return fmi2Discard;
}
