/* FMI 2.0 Model Exchange as a sampled system, without continuous states. At each time event it
   takes the co-simulation step of fmi.c over the sample that has ended, on the inputs' means.
   It does not tell event mode from continuous-time mode, since importers mix their calls. */

#include "fmi2Functions.h"

/* These calls of fmi.c get other names, which are not exported, and are wrapped below. */
#undef fmi2Instantiate
#undef fmi2ExitInitializationMode
#undef fmi2DoStep
#undef fmi2GetReal
#undef fmi2SetReal
#undef fmi2SetInteger
#undef fmi2SetBoolean
#undef fmi2Terminate
#undef fmi2SerializedFMUstateSize
#undef fmi2SerializeFMUstate
#undef fmi2DeSerializeFMUstate
#define fmi2Instantiate shared_instantiate
#define fmi2ExitInitializationMode shared_exit_initialisation
#define fmi2DoStep shared_step
#define fmi2GetReal shared_get_real
#define fmi2SetReal shared_set_real
#define fmi2SetInteger shared_set_integer
#define fmi2SetBoolean shared_set_boolean
#define fmi2Terminate shared_terminate
#define fmi2SerializedFMUstateSize shared_state_size
#define fmi2SerializeFMUstate shared_serialise
#define fmi2DeSerializeFMUstate shared_deserialise
#include "fmi.c"
#undef fmi2Instantiate
#undef fmi2ExitInitializationMode
#undef fmi2GetReal
#undef fmi2SetReal
#undef fmi2SetInteger
#undef fmi2SetBoolean
#undef fmi2Terminate
#undef fmi2SerializedFMUstateSize
#undef fmi2SerializeFMUstate
#undef fmi2DeSerializeFMUstate

#include "sampling.h"

fmi2Component fmi2Instantiate(fmi2String name, fmi2Type type, fmi2String guid, fmi2String resources,
                              const fmi2CallbackFunctions *functions, fmi2Boolean visible,
                              fmi2Boolean logging) {
    Instance *instance =
        shared_instantiate(name, fmi2CoSimulation, guid, resources, functions, visible, logging);
    if (!instance || type == fmi2ModelExchange) return instance;
    refuse(instance, "this FMU is for Model Exchange only");
    fmi2FreeInstance(instance);
    return NULL;
}

fmi2Status fmi2ExitInitializationMode(fmi2Component component) {
    if (shared_exit_initialisation(component) != fmi2OK) return fmi2Error;
    State *state = &((Instance *)component)->state;
    Sampler *sampler = sampler_of(state);
    sampler->is_reopened = false;
    sampler->now = sampler->origin = state->time;
    sampler->next_sample = state->time + period_of(sampler);
    begin_sample(state);
    return fmi2OK;
}

/* OpenModelica sets the parameters after initialisation. Until time moves on, that opens the
   initialisation again. It is closed only when needed, since the parameters come in several calls. */

static void reopen(Instance *instance, const fmi2ValueReference references[], size_t count) {
    if (!instance || !references || instance->state.phase != STEPPING) return;
    State *state = &instance->state;
    Sampler *sampler = sampler_of(state);
    if (state->time != sampler->origin || sampler->now != sampler->origin) return;
    for (size_t index = 0; index < count; index++) {
        fmi2ValueReference each = references[index];
        bool is_parameter = each < VARIABLE_COUNT && VARIABLES[each].role == PARAMETER;
        if (is_parameter || each == SAMPLE_PERIOD_REFERENCE) {
            state->phase = INITIALISING;
            sampler->is_reopened = true;
        }
    }
}

static bool is_reopened(Instance *instance) {
    return instance && sampler_of(&instance->state)->is_reopened;
}

static bool resumes(Instance *instance) {
    return !is_reopened(instance) || fmi2ExitInitializationMode(instance) == fmi2OK;
}

fmi2Status fmi2SetInteger(fmi2Component component, const fmi2ValueReference references[],
                          size_t count, const fmi2Integer values[]) {
    reopen(component, references, count);
    return shared_set_integer(component, references, count, values);
}

fmi2Status fmi2SetBoolean(fmi2Component component, const fmi2ValueReference references[],
                          size_t count, const fmi2Boolean values[]) {
    reopen(component, references, count);
    return shared_set_boolean(component, references, count, values);
}

fmi2Status fmi2Terminate(fmi2Component component) {
    return resumes(component) ? shared_terminate(component) : fmi2Error;
}

/* The sample period is the one variable that the model does not declare. */

fmi2Status fmi2GetReal(fmi2Component component, const fmi2ValueReference references[],
                       size_t count, fmi2Real values[]) {
    Instance *instance = component;
    if (!has(instance, "a get call", count == 0 || (references && values))) return fmi2Error;
    for (size_t index = 0; index < count; index++) {
        if (references[index] == SAMPLE_PERIOD_REFERENCE) {
            values[index] = period_of(sampler_of(&instance->state));
        } else if (shared_get_real(instance, &references[index], 1, &values[index]) != fmi2OK) {
            return fmi2Error;
        }
    }
    return fmi2OK;
}

static fmi2Status set_period(Instance *instance, double period) {
    Message why;
    Sampler *sampler = sampler_of(&instance->state);
    Phase phase = instance->state.phase;
    if (period == period_of(sampler)) return fmi2OK;
    if (phase >= STEPPING) {
        return refuse(instance, "setting %s is not allowed %s", SAMPLE_PERIOD.name, PHASE_WORDS[phase]);
    }
    if (objects(&SAMPLE_PERIOD, period, why)) return refuse(instance, "%s", why);
    sampler->period = period;
    return fmi2OK;
}

fmi2Status fmi2SetReal(fmi2Component component, const fmi2ValueReference references[],
                       size_t count, const fmi2Real values[]) {
    if (!has(component, "a set call", count == 0 || (references && values))) return fmi2Error;
    reopen(component, references, count);
    for (size_t index = 0; index < count; index++) {
        fmi2Status status = references[index] == SAMPLE_PERIOD_REFERENCE
                                ? set_period(component, values[index])
                                : shared_set_real(component, &references[index], 1, &values[index]);
        if (status != fmi2OK) return status;
    }
    return fmi2OK;
}

/* Time and events */

fmi2Status fmi2SetTime(fmi2Component component, fmi2Real time) {
    Instance *instance = component;
    if (!instance) return fmi2Error;
    if (!isfinite(time)) return refuse(instance, "the time is not a finite number");
    if (time != instance->state.time && !resumes(instance)) return fmi2Error;
    /* Older releases of OpenModelica give the start time in this way. */
    if (instance->state.phase < STEPPING) instance->state.time = time;
    sampler_of(&instance->state)->now = time;
    return fmi2OK;
}

/* Step the physics up to the present, if a sample is due. */
static fmi2Status handle_event(Instance *instance, const char *call) {
    if (!resumes(instance) || !allows(instance, call, STEPPING)) return fmi2Error;
    State *state = &instance->state;
    Sampler *sampler = sampler_of(state);
    double now = sampler->now, period = period_of(sampler);
    double slack = fmin(TIME_TOLERANCE + CLOCK_PRECISION * fabs(now), period / 4);
    add_point(state);
    if (now + slack < sampler->next_sample) return fmi2OK;

    const Point *end = &sampler->points[sampler->point_count - 1];
    for (size_t index = 0; index < INPUT_COUNT; index++) write_input(state, index, mean_of(end, index));
    fmi2Status status = shared_step(instance, state->time, now - state->time, fmi2True);
    for (size_t index = 0; index < INPUT_COUNT; index++) write_input(state, index, end->values[index]);
    if (status != fmi2OK) return status;

    state->time = now;
    double taken = floor((now + 2 * slack - sampler->origin) / period);
    sampler->next_sample = sampler->origin + (taken + 1) * period;
    begin_sample(state);
    return fmi2OK;
}

/* The step is taken at once, so that a set point changed at this event is for the next sample. */
fmi2Status fmi2EnterEventMode(fmi2Component component) { return handle_event(component, __func__); }

fmi2Status fmi2NewDiscreteStates(fmi2Component component, fmi2EventInfo *event) {
    if (!has(component, __func__, event)) return fmi2Error;
    fmi2Status status = handle_event(component, __func__);
    *event = (fmi2EventInfo){
        .terminateSimulation = status != fmi2OK,
        .nextEventTimeDefined = status == fmi2OK,
        .nextEventTime = sampler_of(&((Instance *)component)->state)->next_sample,
    };
    return status;
}

fmi2Status fmi2EnterContinuousTimeMode(fmi2Component component) {
    if (!resumes(component) || !allows(component, __func__, STEPPING)) return fmi2Error;
    add_point(&((Instance *)component)->state);
    return fmi2OK;
}

fmi2Status fmi2CompletedIntegratorStep(fmi2Component component, fmi2Boolean is_final,
                                       fmi2Boolean *wants_event, fmi2Boolean *wants_end) {
    Instance *instance = component;
    if (!has(instance, __func__, wants_event && wants_end)) return fmi2Error;
    *wants_event = *wants_end = fmi2False;
    if (is_reopened(instance)) return fmi2OK;
    if (!allows(instance, __func__, STEPPING)) return fmi2Error;
    add_point(&instance->state);
    /* OpenModelica does not ask for the first time event unless it starts at 0 s. */
    const Sampler *sampler = sampler_of(&instance->state);
    *wants_event = sampler->now > sampler->next_sample;
    return fmi2OK;
}

/* There are no continuous states and no event indicators. */

static fmi2Status none(Instance *instance, const char *call, size_t count) {
    if (!instance) return fmi2Error;
    return count ? refuse(instance, "%s was given a size other than 0", call) : fmi2OK;
}

fmi2Status fmi2SetContinuousStates(fmi2Component component, const fmi2Real states[], size_t count) {
    return none(component, __func__, count);
}

fmi2Status fmi2GetContinuousStates(fmi2Component component, fmi2Real states[], size_t count) {
    return none(component, __func__, count);
}

fmi2Status fmi2GetNominalsOfContinuousStates(fmi2Component component, fmi2Real nominals[],
                                             size_t count) {
    return none(component, __func__, count);
}

fmi2Status fmi2GetDerivatives(fmi2Component component, fmi2Real derivatives[], size_t count) {
    return none(component, __func__, count);
}

fmi2Status fmi2GetEventIndicators(fmi2Component component, fmi2Real indicators[], size_t count) {
    return none(component, __func__, count);
}

/* A serialised state is that of co-simulation, then the sampler, then the sampler's checksum. */

enum { TAIL_SIZE = sizeof(Sampler) + CHECKSUM_SIZE };

fmi2Status fmi2SerializedFMUstateSize(fmi2Component component, fmi2FMUstate state, size_t *size) {
    if (shared_state_size(component, state, size) != fmi2OK) return fmi2Error;
    *size += TAIL_SIZE;
    return fmi2OK;
}

fmi2Status fmi2SerializeFMUstate(fmi2Component component, fmi2FMUstate state, fmi2Byte bytes[],
                                 size_t size) {
    size_t room = size < TAIL_SIZE ? 0 : size - TAIL_SIZE;
    if (shared_serialise(component, state, bytes, room) != fmi2OK) return fmi2Error;
    uint32_t checksum = crc32((const char *)sampler_of(state), sizeof(Sampler));
    size_t position = put(bytes, serialise(state, NULL), sampler_of(state), sizeof(Sampler));
    put(bytes, position, &checksum, sizeof checksum);
    return fmi2OK;
}

fmi2Status fmi2DeSerializeFMUstate(fmi2Component component, const fmi2Byte bytes[], size_t size,
                                   fmi2FMUstate *handle) {
    static const char DAMAGED[] = "the saved state cannot be restored: it is truncated, damaged "
                                  "or not from this Model Exchange FMU";
    Sampler sampler;
    uint32_t checksum;
    if (!has(component, __func__, bytes && handle)) return fmi2Error;
    if (size < TAIL_SIZE) return refuse(component, DAMAGED);
    const char *tail = bytes + size - TAIL_SIZE;
    memcpy(&sampler, tail, sizeof sampler);
    memcpy(&checksum, tail + sizeof sampler, sizeof checksum);
    if (checksum != crc32(tail, sizeof sampler) || sampler.point_count > POINT_COUNT) {
        return refuse(component, DAMAGED);
    }
    if (shared_deserialise(component, bytes, size - TAIL_SIZE, handle) != fmi2OK) return fmi2Error;
    State *state = *handle;
    *sampler_of(state) = sampler;
    if (state->phase < STEPPING || sampler.point_count > 0) return fmi2OK;
    fmi2FreeFMUstate(component, handle);
    return refuse(component, DAMAGED);
}
